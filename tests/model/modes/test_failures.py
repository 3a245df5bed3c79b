"""Faults that the equipment reports, and failures of the EVC's own code."""

import copy

import pytest

from etcs_model.interfaces.driver import Select
from etcs_model.interfaces.inputs import Cab, Inputs, Odometry
from etcs_model.interfaces.outputs import EventKind
from etcs_model.onboard.breakdown import InternalErrorWarning
from etcs_model.onboard.limitation.manager import Limitation
from etcs_model.scenario import run
from etcs_spec.driver.dialogue import Choice, Entry
from etcs_spec.vocabulary import Level, Mode
from support.balises import errors
from support.bench import full_supervision
from support.modes import last_transition
from support.recorded import work_site
from support.states import in_mode

SAFETY_CRITICAL_FAILURE = 6


@pytest.mark.clauses("4.4.5.1.1", "4.4.5.1.2", "4.4.5.3.1")
def test_a_passing_fault_brakes_the_train_until_the_power_goes():
    bench = full_supervision()
    bench.diagnose(safety_fault=True)
    assert last_transition(bench) == "FS -> SF [13]"
    bench.diagnose()
    out = bench.wait(2)
    assert (out.mode, out.dmi.mode, out.train.emergency_brake) == (Mode.SF, Mode.SF, True)
    assert bench.signal(powered=False).mode == Mode.NP
    bench.signal(powered=True)
    assert (bench.wait().mode, bench.braking) == (Mode.SB, False)


@pytest.mark.parametrize(
    ("mode", "leaving"),
    [
        pytest.param(Mode.SL, {"sleeping": False}, marks=pytest.mark.clauses("4.4.6.1.6")),
        pytest.param(Mode.NL, {"non_leading": False}, marks=pytest.mark.clauses("4.4.15.1.5")),
        pytest.param(Mode.PS, {"cab": Cab.B}, marks=pytest.mark.clauses("4.4.20.1.10")),
    ],
)
def test_a_slave_engine_runs_on_and_fails_when_it_stops_being_one(mode, leaving):
    bench = in_mode(mode)
    bench.diagnose(safety_fault=True, fault_contained=mode == Mode.PS)
    bench.diagnose()
    bench.run_to(200)
    assert (bench.stop().mode, bench.braking) == (mode, False)
    bench.signal(**leaving)
    out = bench.step()
    assert (out.mode, out.train.emergency_brake) == (Mode.SF, True)


@pytest.mark.clauses("4.4.20.1.10")
def test_passive_shunting_fails_with_a_fault_that_is_not_contained():
    bench = in_mode(Mode.PS)
    bench.diagnose(safety_fault=True)
    assert last_transition(bench) == "PS -> SF [13]"


@pytest.mark.clauses("4.4.6.1.6", "4.4.6.1.10", "4.4.15.1.5")
@pytest.mark.parametrize("mode", [Mode.SL, Mode.NL])
@pytest.mark.parametrize("in_session", [True, False])
def test_a_slave_engine_tells_the_rbc_once_and_calls_it_if_need_be(mode, in_session):
    bench = in_mode(mode, Level.L2)
    if not in_session:
        bench.hang_up()
    calls = len(bench.messages(155))
    bench.diagnose(safety_fault=True)
    bench.wait(2)
    assert errors(bench) == [SAFETY_CRITICAL_FAILURE]
    assert len(bench.messages(155)) - calls == (not in_session)


def broken(monkeypatch):
    monkeypatch.setattr(Limitation, "step", lambda self: 1 / 0)


def step(evc, bench, *driver):
    return evc.step(
        Inputs(time_ms=bench.time_ms, odometry=Odometry(bench.odometer()), train=bench.train, driver=driver)
    )


@pytest.mark.clauses("4.4.5.1.1")
def test_an_exception_brakes_the_train_and_is_told_loudly(monkeypatch):
    bench = full_supervision()
    broken(monkeypatch)
    with pytest.warns(InternalErrorWarning, match="ZeroDivisionError"):
        out = step(bench.evc, bench)
    monkeypatch.undo()
    assert (out.mode, out.dmi.mode, out.train.emergency_brake) == (Mode.SF, Mode.SF, True)
    assert [event.kind for event in out.events] == [EventKind.INTERNAL_ERROR, EventKind.MODE]
    out = bench.wait()
    assert (out.mode, out.train.emergency_brake, out.events) == (Mode.SF, True, ())

    out = step(copy.deepcopy(bench.evc), bench, Select(Choice.ISOLATE))
    assert (out.mode, out.train.isolated, out.train.emergency_brake) == (Mode.IS, True, False)

    assert bench.signal(powered=False).train.emergency_brake
    bench.signal(powered=True)
    out = bench.wait()
    assert (out.mode, out.level, out.dmi.enter) == (Mode.SB, None, Entry.DRIVER_ID)


def test_an_exception_fails_any_test(monkeypatch):
    bench = full_supervision()
    broken(monkeypatch)
    with pytest.raises(InternalErrorWarning):
        step(copy.deepcopy(bench.evc), bench)
    with pytest.warns(InternalErrorWarning), pytest.raises(AssertionError, match="ZeroDivisionError"):
        bench.step()


def test_an_exception_is_a_violation_in_a_run(monkeypatch):
    broken(monkeypatch)
    with pytest.warns(InternalErrorWarning):
        summary = run(work_site())
    assert [violation.monitor for violation in summary.violations] == ["internal_error"]
