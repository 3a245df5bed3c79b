"""The ways through the procedures that a driver or an RBC seldom takes."""

from itertools import product

import pytest

from etcs_model.interfaces.driver import EnterLevel
from etcs_model.interfaces.euroradio import ConnectRequest
from etcs_model.interfaces.inputs import Cab
from etcs_model.interfaces.outputs import EventKind
from etcs_model.onboard.modes.automaton_run import settle
from etcs_spec.driver.dialogue import Acknowledgement, Choice, Entry, Notice
from etcs_spec.procedures.start_of_mission import START_OF_MISSION, StartFacts, StartStep
from etcs_spec.procedures.train_trip import TRAIN_TRIP, TripFacts, TripStep
from etcs_spec.vocabulary import Level, Mode
from support import packets
from support.bench import TRAIN, Bench, full_supervision
from support.missions import (
    CONTACT,
    RUNNING_NUMBER,
    at_level_entered,
    forget,
    nothing_holds,
    on_sight_here,
    steps,
)
from support.modes import last_transition, listed
from support.states import in_mode


@pytest.mark.clauses("5.4.3.2.1")
@pytest.mark.parametrize(
    ("mode", "desk_open"),
    [(Mode.SB, False), (Mode.SH, True), (Mode.SR, True), (Mode.TR, True), (Mode.SF, True)],
)
def test_no_step_of_the_start_of_mission_outlasts_stand_by_or_the_desk(mode, desk_open):
    facts = nothing_holds(StartFacts, mode=mode, level=Level.L2, desk_open=desk_open)
    assert {START_OF_MISSION.fire(step, facts).row.target for step in StartStep if step != "S0"} == {"S0"}


@pytest.mark.clauses("5.11.2.2")
def test_no_step_of_the_train_trip_outlasts_its_modes():
    facts = nothing_holds(TripFacts)
    assert {settle(TRAIN_TRIP, step, set(), lambda _: facts, lambda _: None) for step in TripStep} == {"S010"}


@pytest.mark.clauses("5.11.2.2")
@pytest.mark.parametrize(
    ("step", "mode", "following"),
    [
        (TripStep.S050, "post_trip", "D080"),
        (TripStep.S050, "unfitted", "D080"),
        (TripStep.S170, "post_trip", "S150"),
    ],
)
def test_the_train_trip_catches_up_with_the_mode_and_with_a_withdrawn_proposal(step, mode, following):
    facts = nothing_holds(TripFacts, radio_level=mode == "post_trip", **{mode: True})
    assert TRAIN_TRIP.fire(step, facts).row.target == following


def in_session():
    bench = at_level_entered(Level.L2, Bench(position=0.0))
    bench.wait()
    bench.step(CONTACT)
    bench.wait(1)
    return forget(bench)


@pytest.mark.clauses("5.4.3.2", "5.4.5.3")
@pytest.mark.parametrize(
    ("ready", "step"), [(in_session, "S10"), (lambda: forget(Bench().prepare(Level.L2)), "S20")]
)
def test_a_request_for_shunting_leaves_the_start_of_mission_where_it_is(ready, step):
    bench = ready()
    bench.select(Choice.SHUNTING)
    assert (steps(bench), len(bench.messages(130))) == (step, 1)


@pytest.mark.clauses("5.4.5.3")
def test_train_data_and_level_can_be_entered_again():
    bench = forget(Bench().prepare())
    assert bench.select(Choice.TRAIN_DATA).dmi.enter == Entry.TRAIN_DATA
    bench = forget(at_level_entered(Level.L1))
    assert bench.select(Choice.LEVEL).dmi.enter == Entry.LEVEL


@pytest.mark.clauses("5.4.3.2")
def test_start_follows_a_change_of_level_with_the_train_data_in_hand():
    bench = Bench().prepare()
    bench.step(EnterLevel(Level.NTC, 1))
    assert forget(bench).select(Choice.START).dmi.acknowledge == Acknowledgement.NATIONAL_SYSTEM
    assert steps(bench) == "S22"

    bench = Bench().prepare()
    bench.step(EnterLevel(Level.L2))
    bench.wait()
    bench.step(CONTACT)
    bench.wait(1)
    forget(bench).select(Choice.START)
    assert (steps(bench), len(bench.messages(132))) == ("S21", 1)


def proposing_on_sight():
    bench = Bench(position=0.0).prepare(Level.L2)
    bench.pass_group(1, at=0)
    bench.stop()
    bench.acknowledge()
    bench.select(Choice.START)
    bench.send(3, packets.radio_authority(1000), on_sight_here(), *packets.plain_track())
    assert bench.out.dmi.acknowledge == Acknowledgement.ON_SIGHT
    return forget(bench)


@pytest.mark.clauses("5.4.3.2")
def test_a_proposal_goes_when_its_mode_cannot_be_entered():
    bench = proposing_on_sight()
    bench.pass_group(2, packets.level_order(None, Level.L0), at=3.5, kmh=1)
    assert steps(bench) == "S10"
    assert bench.out.dmi.acknowledge != Acknowledgement.ON_SIGHT


@pytest.mark.clauses("5.4.5.1")
def test_a_session_that_ends_late_leads_back_to_the_menu():
    bench = proposing_on_sight()
    bench.hang_up()
    assert steps(bench) == "S10"

    bench = in_session()
    bench.answered.remove(129)
    bench.enter_train_data(TRAIN)
    bench.step(RUNNING_NUMBER)
    bench.hang_up()
    assert steps(bench).endswith("S11 S10")


@pytest.mark.clauses("5.5.4.1.2")
def test_a_session_that_is_not_open_yet_is_given_up_with_the_mission():
    bench = Bench().start(Level.L1)
    bench.answered.remove(155)
    bench.pass_group(1, packets.session(), at=0)
    bench.stop()
    bench.wait()
    assert len(bench.messages(155)) == 1
    bench.signal(cab=None)
    bench.send(32, M_VERSION=0x20)
    bench.wait()
    assert (bench.messages(159), bench.messages(150)) == ([], [])


@pytest.mark.clauses("5.6.2.2")
def test_a_request_for_shunting_ends_with_its_mode_or_its_session():
    bench = full_supervision(Level.L2)
    bench.select(Choice.SHUNTING)
    bench.select(Choice.OVERRIDE)
    assert bench.send(28, T_TRAIN_2=bench.messages(130)[-1].header["T_TRAIN"]).mode == Mode.SR

    bench = full_supervision(Level.L2)
    bench.select(Choice.SHUNTING)
    assert bench.hang_up().dmi.notices == (Notice.SHUNTING_NOT_ANSWERED,)


@pytest.mark.clauses("5.8.3.6")
@pytest.mark.parametrize("content", [(), (packets.packet(132, Q_ASPECT=0),)])
def test_override_passes_the_border_of_a_shunting_area(content):
    bench = full_supervision(Level.L2)
    bench.select(Choice.SHUNTING)
    bench.send(28, packets.packet(49, **listed(2)), T_TRAIN_2=bench.messages(130)[-1].header["T_TRAIN"])
    bench.select(Choice.OVERRIDE)
    assert bench.pass_group(2 if content else 3, *content, at=20, kmh=10).mode == Mode.SH


@pytest.mark.clauses("5.8.3.6")
@pytest.mark.parametrize(("overrides", "transition"), [(True, "UN -> SR [44]"), (False, "UN -> TR [67]")])
def test_override_passes_a_signal_at_danger_at_the_border(overrides, transition):
    bench = in_mode(Mode.UN)
    if overrides:
        bench.select(Choice.OVERRIDE)
    at_danger = packets.balise_authority(100, signal_kmh=0)
    bench.pass_group(1, packets.level_order(None, Level.L1), at_danger, *packets.plain_track(), at=0, kmh=10)
    assert last_transition(bench) == transition


@pytest.mark.clauses("5.10.2.5", "5.10.4.4")
@pytest.mark.parametrize(("left", "entered"), list(product((None, *Level), Level)))
def test_an_order_leads_from_any_level_to_any(left, entered):
    bench = Bench(position=0.0) if left is None else Bench(position=0.0).start(left)
    bench.step()
    bench.pass_group(1, packets.level_order(None, entered), at=0)
    asked = left not in (None, entered) and (Level.NTC in (left, entered) or entered == Level.L0)
    assert (bench.level, bench.out.dmi.acknowledge == Acknowledgement.LEVEL_TRANSITION) == (entered, asked)


@pytest.mark.clauses("5.10.4.2")
def test_an_acknowledgement_in_time_spares_the_brake():
    bench = in_mode(Mode.SR)
    bench.pass_group(1, packets.level_order(None, Level.L0), at=0)
    bench.wait(4.5)
    bench.acknowledge()
    bench.wait(2)
    assert not bench.noted(EventKind.SERVICE_BRAKE)


@pytest.mark.clauses("5.12.3.3.3", "5.14.2.3", "3.6.5.1.4")
@pytest.mark.parametrize("left", [Mode.SL, Mode.SH])
def test_stand_by_is_reported_although_the_start_of_mission_begins_with_it(left):
    bench = in_mode(left, Level.L2)
    bench.hang_up()
    forget(bench)
    if left == Mode.SL:
        bench.signal(cab=Cab.A)
    else:
        bench.select(Choice.EXIT_SHUNTING)
    assert bench.wait(1).dmi.enter == Entry.DRIVER_ID
    assert [message.header["NID_MESSAGE"] for message in bench.sent] == [155, 159, 136]


@pytest.mark.clauses("5.12.3.3.4", "5.4.3.2")
@pytest.mark.parametrize("left", [Mode.SL, Mode.SH])
def test_a_report_of_stand_by_that_nobody_answers_does_not_bar_the_start_of_mission(left):
    bench = in_mode(left, Level.L2)
    bench.hang_up()
    bench.reachable = False
    bench.signal(sleeping=False, cab=None)
    bench.wait(5)
    assert any(isinstance(each, ConnectRequest) for each in bench.out.radio)
    assert bench.signal(cab=Cab.A).dmi.enter == Entry.DRIVER_ID
    assert bench.wait(1).radio == ()
    assert bench.start(Level.L1).mode == Mode.SR


@pytest.mark.clauses("3.18.4.2.5")
def test_a_national_system_that_is_not_on_offer_is_refused_in_another():
    bench = Bench().start(Level.NTC)
    assert bench.step(EnterLevel(Level.NTC, 5)).dmi.notices == (Notice.ENTRY_REFUSED,)
