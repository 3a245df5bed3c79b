"""A level that changes while a procedure waits for something that only the old level can give."""

import pytest

from etcs_model.interfaces.driver import EnterLevel
from etcs_spec.driver.dialogue import Acknowledgement, Choice
from etcs_spec.procedures.start_of_mission import START_OF_MISSION, StartFacts, StartStep
from etcs_spec.procedures.train_trip import TRAIN_TRIP, TripFacts, TripStep
from etcs_spec.vocabulary import Level, Mode
from support import packets
from support.bench import TRAIN, Bench, full_supervision
from support.missions import forget, nothing_holds, offers, steps


def order_now(bench, level):
    """Have a group order a level, and answer what that asks of the driver."""
    bench.step(balises=bench.group(9, packets.level_order(None, level)))
    bench.wait()
    if bench.out.dmi.acknowledge == Acknowledgement.LEVEL_TRANSITION:
        bench.acknowledge()
    assert bench.level == level


@pytest.mark.clauses("5.4.3.2")
@pytest.mark.parametrize(
    ("left", "entered", "mode"),
    [
        (Level.L2, Level.L1, Mode.SR),
        (Level.L1, Level.L0, Mode.UN),
        (Level.L1, Level.NTC, Mode.SN),
        (Level.L0, Level.L1, Mode.SR),
        (Level.NTC, Level.L0, Mode.UN),
    ],
)
def test_start_is_selected_again_for_the_level_that_is_ordered_after_it(left, entered, mode):
    bench = Bench().prepare(left)
    bench.select(Choice.START)
    order_now(forget(bench), entered)
    assert (steps(bench), bench.out.dmi.acknowledge) == ("S10", None)
    assert bench.begin().mode == mode


@pytest.mark.clauses("5.4.3.2")
def test_train_data_needs_no_acknowledgement_once_level_2_is_left():
    bench = Bench().prepare(Level.L2)
    bench.answered.remove(129)
    bench.enter_train_data(TRAIN)
    order_now(bench, Level.L1)
    assert bench.begin().mode == Mode.SR


@pytest.mark.clauses("5.4.3.2")
def test_a_withdrawn_proposal_asks_the_rbc_again():
    facts = nothing_holds(StartFacts, mode=Mode.SB, level=Level.L2, desk_open=True, session_open=True)
    assert START_OF_MISSION.fire(StartStep.S25, facts).row.target == "S21"


@pytest.mark.clauses("5.4.3.3")
def test_the_last_rbc_is_valid_again_if_its_session_was_open_all_along():
    bench = Bench().prepare(Level.L2)
    bench.step(EnterLevel(Level.L2))
    bench.select(Choice.LAST_RBC)
    bench.wait(1)
    bench.begin().step(EnterLevel(Level.L3))
    bench.hang_up()
    forget(bench).step(EnterLevel(Level.L2))
    assert (bench.wait(1).dmi.enter, len(bench.messages(155))) == (None, 1)


def tripped_before(border, left, entered):
    """In Post Trip at 130 m, with a border announced."""
    bench = full_supervision(left, packets.level_order(border, entered), eoa=100)
    bench.run_to(130)
    bench.stop()
    bench.acknowledge()
    assert (bench.mode, bench.level) == (Mode.PT, left)
    return bench


def roll_over(bench, entered):
    forget(bench).run_to(131.5, kmh=1)
    bench.stop()
    assert (bench.mode, bench.level) == (Mode.PT, entered)


@pytest.mark.clauses("5.11.2.2")
def test_post_trip_stops_waiting_for_the_rbc_in_level_1():
    bench = tripped_before(131, Level.L2, Level.L1)
    roll_over(bench, Level.L1)
    assert bench.begin().mode == Mode.SR


@pytest.mark.clauses("5.11.2.2")
@pytest.mark.parametrize("started", [False, True])
def test_post_trip_starts_to_wait_for_the_rbc_in_level_2(started):
    bench = tripped_before(131, Level.L1, Level.L2)
    if started:
        bench.select(Choice.START)
    roll_over(bench, Level.L2)
    assert (steps(bench, "train trip"), offers(bench), bench.out.dmi.acknowledge) == (
        "A115 S120",
        False,
        None,
    )


@pytest.mark.clauses("5.11.2.2")
def test_post_trip_in_level_0_is_left_by_shunting():
    bench = tripped_before(131, Level.L1, Level.L0)
    bench.select(Choice.START)
    roll_over(bench, Level.L0)
    assert (offers(bench), bench.out.dmi.acknowledge) == (False, None)
    assert bench.select(Choice.SHUNTING).mode == Mode.SH


@pytest.mark.clauses("5.11.2.2")
@pytest.mark.parametrize("step", [TripStep.S130, TripStep.S150, TripStep.S170])
def test_no_step_of_the_train_trip_waits_for_an_rbc_outside_its_levels(step):
    facts = nothing_holds(TripFacts, post_trip=True, stops_pending=True)
    assert TRAIN_TRIP.fire(step, facts).row.target == "S140"
