"""What is proved is what runs: one change to the specification shows in the proofs and in a run."""

import json
import subprocess
import sys
from contextlib import ExitStack
from itertools import islice

import pytest
from click.testing import CliRunner
from msgspec.structs import replace

from etcs_model.cli.main import main
from etcs_model.scenario import Journey, installed_monitors, load, run
from etcs_proofs.api import Status, theorems
from etcs_proofs.monitors import monitors
from etcs_proofs.mutation.grids import cell_set, row_set
from etcs_proofs.mutation.rules import rule_changes
from etcs_proofs.prover import prove
from etcs_spec.fixed_values import FIXED_VALUES
from etcs_spec.modes.transitions import MODES
from etcs_spec.position.confidence import confidence_interval
from etcs_spec.supervision import brake_release, ceiling, displayed
from etcs_spec.vocabulary import Mode

SVL = "the_train_stops_at_or_before_the_svl"


def changed(rule, description):
    return next(c for c in rule_changes([rule.__code__]) if description in str(c)).applied()


def entering(source, target, instead):
    row = next(row for row in MODES.rows if (row.source, row.target) == (source, target))
    return row_set(MODES, row, row._replace(target=instead))


def without_mrsp():
    return changed(displayed.permitted_speed, "v_mrsp)` -> `max(v_p_mrdt, v_target)`")


def without_emergency_brake():
    return changed(brake_release.emergency_brake, "mode != Mode.IS` -> `mode == Mode.IS`")


def without_brakes():
    stack = ExitStack()
    stack.enter_context(without_emergency_brake())
    stack.enter_context(changed(brake_release.service_brake, "mode != Mode.IS` -> `mode == Mode.IS`"))
    return stack


def status_of(name):
    [claim] = theorems([name])
    return prove(claim).status


def test_one_formula_changes_a_run_and_refutes_its_theorem():
    def permitted():
        return [sample.permitted_kmh for sample in run(load("demo")).samples]

    before = permitted()
    with without_mrsp():
        assert permitted() != before
        assert status_of("permitted_speed_within_mrsp") == Status.REFUTED
    assert status_of("permitted_speed_within_mrsp") == Status.PROVED


def test_zeroing_dv_ebi_moves_the_curves_and_refutes_a_theorem():
    def curves():
        result = CliRunner().invoke(main, ["curves", "junction", "--json"])
        assert result.exit_code == 0, result.output
        return json.loads(result.stdout)

    before = curves()
    with (
        cell_set(FIXED_VALUES, "dV_ebi_min", "value", "0"),
        cell_set(FIXED_VALUES, "dV_ebi_max", "value", "0"),
    ):
        assert curves() != before
        assert status_of("ceiling_limits_keep_their_order") == Status.REFUTED
    assert curves() == before


def violated(driver="reckless", seed=None):
    summary = run(load("demo"), driver=driver, odometry_seed=seed, monitors=installed_monitors())
    return {violation.monitor for violation in summary.violations}


@pytest.mark.parametrize(("driver", "seed"), [("obedient", None), ("reckless", None), ("reckless", 1)])
def test_no_monitor_fires_on_the_specification_as_it_is(driver, seed):
    assert violated(driver, seed) == set()


@pytest.mark.parametrize(
    ("expected", "change", "seed"),
    [
        ({"permitted_speed_within_mrsp"}, without_mrsp, None),
        (
            {"limits_keep_their_order"},
            lambda: changed(ceiling.ceiling_limits, "-> `speed - dv_sbi(speed)`"),
            None,
        ),
        ({"a_trip_brakes", SVL}, without_brakes, None),
        (
            {"the_mode_suits_the_level", "no_supervision_without_authority"},
            lambda: entering(Mode.SB, Mode.UN, Mode.FS),
            None,
        ),
        (
            {"the_train_stays_in_its_interval"},
            lambda: changed(confidence_interval, "-> `estimated - since.under_reading`"),
            1,
        ),
    ],
)
def test_monitor_fires_on_a_changed_specification(expected, change, seed):
    with change():
        assert expected <= violated(seed=seed)


@pytest.fixture(scope="module")
def overrun():
    """A run in which nothing brakes, up to well past the SvL."""
    with without_brakes():
        return list(islice(Journey(load("demo"), "reckless"), 6000))


def faults(cycles):
    *_, interval, svl = monitors()
    found = {m.__name__ for c in cycles for m in (interval, svl) if m(c.inputs, c.outputs, c.truth)}
    return found, svl.excuse


def test_odometry_out_of_its_bounds_excuses_the_evc(overrun):
    assert faults(overrun)[0] == {SVL}
    slipping = [replace(c, truth=replace(c.truth, front_m=c.truth.front_m * 1.5)) for c in overrun]
    assert faults(slipping) == (set(), "the odometry is out of its bounds")


def test_an_svl_that_is_pulled_behind_the_train_excuses_the_evc(overrun):
    last = next(n for n, cycle in enumerate(overrun) if cycle.truth.front_m > 2000)
    outputs = overrun[last].outputs
    pulled = replace(outputs, supervision=replace(outputs.supervision, svl_m=outputs.position.front_m - 100))
    cycles = [*overrun[:last], replace(overrun[last], outputs=pulled)]
    assert faults(cycles) == (set(), "the SvL has come into the braking distance")


def test_the_monitors_do_not_load_a_solver():
    code = "import sys, etcs_model.scenario as s; print(len(s.installed_monitors()), 'z3' in sys.modules)"
    printed = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout
    assert printed.split() == [str(len(monitors())), "False"]
