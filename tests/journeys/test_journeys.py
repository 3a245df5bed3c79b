"""Each mode transition by each of its conditions, and each step of each procedure, through `Evc.step`."""

import re
from itertools import pairwise

import pytest
from msgspec import structs

from etcs_model.onboard.evc import Evc
from etcs_proofs.journeys import journeys
from etcs_proofs.journeys.expectations import unmet
from etcs_spec.procedures.shunting_request import SHUNTING_REQUEST
from etcs_spec.procedures.start_of_mission import START_OF_MISSION
from etcs_spec.procedures.train_data_change import TRAIN_DATA_CHANGE
from etcs_spec.procedures.train_trip import TRAIN_TRIP
from etcs_spec.vocabulary import Mode
from support import printed
from support.missions import steps
from support.modes import last_transition
from support.watching import complaints

JOURNEYS = journeys()


def assert_honest(inputs):
    for before, after in pairwise(inputs):
        seconds = (after.time_ms - before.time_ms) / 1000
        speeds = before.odometry.speed_mps, after.odometry.speed_mps
        moved = after.odometry.odometer.nominal_m - before.odometry.odometer.nominal_m
        assert moved == sum(speeds) / 2 * seconds
        assert abs(speeds[1] - speeds[0]) <= seconds


@pytest.mark.parametrize(
    "journey", [pytest.param(j, id=j.id, marks=pytest.mark.clauses(*j.clauses)) for j in JOURNEYS]
)
def test_journey(journey):
    rig = journey.run()
    assert rig.expectations
    assert unmet(rig.expectations, rig.outputs) == []
    if journey.condition:
        assert last_transition(rig) == "{} -> {} [{}]".format(*journey.path, journey.condition)
    else:
        procedure = journey.automaton.replace("_", " ")
        first = next(event.detail for event in rig.events if event.detail.startswith(procedure)).split()[-3]
        assert " ".join(journey.path) in f"{first} {steps(rig, procedure)}"
    assert_honest(rig.inputs)
    assert complaints(rig.inputs, rig.outputs) == []


def test_each_printed_condition_of_each_transition_has_a_journey(shared):
    header, *rows = next(t for t in printed.tables(shared, "4.06") if t[0][0].startswith("to"))
    due = {
        (source, row[0], condition)
        for row in rows
        for source, cell in zip(header[1:], row[1:], strict=True)
        for condition in re.findall(r"\d+", cell.partition("-p")[0])
    }
    assert len({(source, target) for source, target, _ in due}) == 129
    assert {(*j.path, j.condition) for j in JOURNEYS if j.condition} == due


@pytest.mark.parametrize(
    "machine", [START_OF_MISSION, SHUNTING_REQUEST, TRAIN_TRIP, TRAIN_DATA_CHANGE], ids=lambda m: m.name
)
def test_each_step_of_a_procedure_has_a_journey(machine):
    assert {step for j in JOURNEYS if j.automaton == machine.name for step in j.path} == set(machine.states)


def test_each_has_its_own_id_and_says_what_it_hunts():
    assert len({j.id for j in JOURNEYS}) == len(JOURNEYS)
    assert all(j.hunts.endswith(".") for j in JOURNEYS)


def test_the_record_is_all_that_a_run_needs():
    rig = JOURNEYS[-1].run()
    assert list(map(Evc(rig.config).step, rig.inputs)) == rig.outputs


def test_an_evc_that_misses_the_transition_is_noticed():
    rig = next(j for j in JOURNEYS if j.id == "modes.FS-TR-12").run()
    stuck = [structs.replace(out, mode=Mode.FS) if out.mode == Mode.TR else out for out in rig.outputs]
    [fault] = unmet(rig.expectations, stuck)
    assert "modes is" in fault
