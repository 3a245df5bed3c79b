"""Lines and timings on which a trackside easily strands a train, brakes it, or lets it run too fast."""

import pytest

from etcs_model.scenario import installed_monitors, load, run
from etcs_model.trackside.description import LineDescription
from etcs_model.trackside.world import World
from etcs_spec.trackside.exchange import HeldRoute, RouteRelease, TrainPosition
from etcs_spec.trackside.routes import RouteKind


def outcome(line, **keys):
    summary = run(load({"cycle_ms": 250, "line": line, **keys}), monitors=installed_monitors)
    assert summary.violations == []
    return summary


def undisturbed(summary):
    return all(train.arrived and not train.brakes for train in (summary, *summary.other_trains))


def held_at_a_joint(leader_stops_at_m, *events):
    """A follows B in level 3, and has to wait with its front end near the end of a section, at 300 m."""
    line = {"length_m": 1000, "level": 3, "signals": [{"at_m": 200}]}
    trains = [{"traction_mps2": 1, "start_s": 20}, {"traction_mps2": 1}]
    stop = {"train": "B", "do": "stop", "stop_at_m": leader_stops_at_m, "for_s": 110}
    return outcome(line, trains=trains, events=[stop, *events])


def test_a_train_just_past_a_joint_does_not_wait_for_itself():
    assert undisturbed(held_at_a_joint(579))


def test_a_train_just_short_of_a_joint_does_not_take_lost_wagons_for_itself():
    summary = held_at_a_joint(576, {"train": "B", "at_s": 180, "do": "lose_integrity", "parted_m": 50})
    assert (round(summary.end_m), summary.other_trains[0].arrived) == (299, True)


def test_a_route_that_passes_from_one_train_to_the_next_in_one_cycle_is_not_released_between():
    world = World(LineDescription(length_m=2600, level=3))
    books = world.rbcs[1].books
    route = next(each for each in books.layout.routes if each.start == 200)

    def report(engine, front, *routes):
        place = {"min_front": front, "max_front": front, "rear": front - 100}
        books.note(TrainPosition(engine=engine, time=0, speed=0, length=100, routes=routes, **place))

    held = HeldRoute(route.number, RouteKind.NORMAL)
    report(1, 2250, held)
    report(1, 2350)
    report(2, 180, held)
    assert books.outbox == [RouteRelease(route.number, 200)]


def test_an_rbc_does_not_hand_back_a_train_that_has_returned_to_it():
    areas = [{"from_m": 600, "level": 2, "rbc": 2}, {"from_m": 1400, "level": 2, "rbc": 1}]
    line = {"length_m": 3000, "level": 2, "areas": areas, "signal_spacing_m": 400, "authority_m": 500}
    assert undisturbed(outcome(line, trains=[{"traction_mps2": 1, "config": {"mobile_terminals": 2}}]))


def test_the_first_radio_authority_is_no_shorter_than_that_of_level_1():
    signals = [{"at_m": 200}, {"at_m": 600}]
    line = {"length_m": 2200, "areas": [{"from_m": 600, "level": 2}], "signals": signals, "authority_m": 500}
    assert undisturbed(outcome(line, trains=[{"traction_mps2": 1}]))


def test_a_driver_comes_out_of_level_0_no_faster_than_the_line_allows():
    speeds = [{"from_m": 1250, "speed_kmh": 50}]
    line = {"length_m": 1800, "level": 0, "areas": [{"from_m": 1200, "level": 2}], "speeds": speeds}
    assert undisturbed(outcome(line, trains=[{"traction_mps2": 1}]))


@pytest.mark.parametrize("lost", [24, 3])
def test_a_repeated_message_does_not_lift_a_tsr_that_was_imposed_again(lost):
    works = {"name": "works", "from_m": 900, "to_m": 1000, "speed_kmh": 40}
    events = [
        {"at_m": 300, "do": "lose_message", "message": lost},
        {"then": True, "do": "revoke_tsr", "name": "works"},
        *[{"then": True, "do": "set_route", "signal": "S2"}] * (lost == 3),
        {"then": True, "after_s": 2, "do": "impose_tsr", **works},
    ]
    signals = [{"at_m": 200}, {"at_m": 1300, "automatic": False}]
    line = {"length_m": 1600, "level": 2, "signals": signals, "tsrs": [works]}
    expect = [{"holds": "always", "mrsp_kmh": 40, "from_m": 900, "to_m": 1000}]
    summary = outcome(line, trains=[{"traction_mps2": 1}], events=events, expect=expect, duration_s=110)
    assert all(event.done for event in summary.events)


def test_a_slow_braking_train_is_not_still_pulling_when_a_short_authority_ends_staff_responsible():
    signals = [{"at_m": at} for at in (200, 600, 1400)]
    line = {"length_m": 1600, "level": 1, "system_version": "1.1", "speed_kmh": 130, "signals": signals}
    trains = [{"traction_mps2": 0.5}, {"brake_position": "freight_G", "brake_percentage": 126}]
    assert undisturbed(outcome(line | {"authority_m": 6000, "national_values": {}}, trains=trains))


def test_a_train_that_misses_the_group_of_a_border_is_not_told_of_the_next_border_in_its_place():
    """Its authority is extended between the border at 600 m and the announced one at 700 m."""
    areas = [{"from_m": 600, "level": 3, "rbc": 2}, {"from_m": 1400, "level": 2, "rbc": 1}]
    line = {
        "length_m": 2400,
        "level": 1,
        "linking_reaction": "no_reaction",
        "authority_m": 500,
        "areas": areas,
    }
    line["signals"] = [{"at_m": at} for at in (200, 1130, 1400, 2000)]
    events = [
        {"do": "drive", "at_m": 450, "speed_kmh": 15},
        {"do": "miss_balise", "at_m": 590},
        {"do": "drive", "at_m": 800, "speed_kmh": 80},
    ]
    summary = outcome(line, events=events)
    assert [state.level for state in summary.states][-3:] == ["1", "3", "2"]
    assert undisturbed(summary)
