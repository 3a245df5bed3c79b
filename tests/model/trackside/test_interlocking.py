"""Routes, points and signals, with trains that are moved by hand."""

import msgspec
import pytest

from etcs_model.trackside.commands import Command
from support.railway import world_of

pytestmark = pytest.mark.clauses("EURO-INTERLOCKING:5.2.4.1")


class Yard:
    """Home H at 1000, a loop from 1200 to 2200 with starters M and L at 2100, and X at 3000."""

    def __init__(self, starter=None, **keys):
        signals = [
            {"name": "H", "at_m": 1000},
            {"name": "M", "at_m": 2100},
            {"name": "L", "at_m": 2100, "track": "loop", **(starter or {})},
            {"name": "X", "at_m": 3000},
        ]
        self.world = world_of(
            length_m=5000,
            tracks=[{"name": "loop", "from_m": 1200, "to_m": 2200}],
            signals=[signal | {"automatic": False} for signal in signals],
            **keys,
        )
        self.time_ms = 0

    def wait(self, seconds=1):
        for _ in range(seconds):
            self.time_ms += 1000
            self.world.step(self.time_ms)

    def do(self, do, signal, **keys):
        self.world.command(msgspec.convert({"do": do, "signal": signal, **keys}, Command))
        self.wait()

    def move(self, name, to):
        self.world.move(name, to)
        self.wait()

    def aspect(self, name):
        return next(each.aspect for each in self.world.snapshot().signals if each.name == name)

    def route(self, name):
        return next((each for each in self.world.snapshot().routes if each.name == name), None)


@pytest.mark.clauses("EURO-INTERLOCKING:5.1.5.1")
def test_a_route_throws_and_locks_its_points_and_is_released_behind_the_train():
    yard = Yard()
    yard.world.add_train("A", 900)
    assert yard.aspect("H") == "stop"
    yard.do("set_route", "H", via="loop")
    facing = yard.world.snapshot().points[0]
    assert (yard.aspect("H"), facing.reversed, facing.locked) == ("proceed", True, True)
    yard.move("A", 1300)
    assert (yard.aspect("H"), yard.world.snapshot().trains[0].track) == ("stop", "loop")
    yard.do("set_route", "H")
    assert yard.aspect("H") == "stop", "its rear is on the points"
    yard.move("A", 2000)
    assert yard.route("H-L via loop").from_m == 1200
    assert (yard.aspect("H"), yard.world.snapshot().points[0].reversed) == ("proceed", False)


def test_two_routes_onto_one_track_exclude_each_other():
    yard = Yard()
    yard.do("set_route", "L")
    yard.do("set_route", "M")
    assert (yard.aspect("L"), yard.aspect("M")) == ("proceed", "stop")
    yard.do("cancel_route", "L")
    assert (yard.aspect("L"), yard.aspect("M")) == ("stop", "proceed")


def test_a_train_in_the_overlap_keeps_the_signal_before_at_stop():
    yard = Yard()
    yard.world.add_train("A", 3250)
    yard.do("set_route", "M")
    assert yard.aspect("M") == "stop"
    yard.move("A", 3301)
    assert yard.aspect("M") == "proceed"


def test_an_overlap_over_points_is_held_until_its_time_is_up():
    yard = Yard(starter={"overlap_m": 200, "overlap_release_s": 40})
    yard.world.add_train("A", 900)
    yard.do("set_route", "H", via="loop")
    yard.do("set_route", "M")
    yard.move("A", 1800)
    yard.wait(60)
    yard.move("A", 2000)
    yard.wait(37)
    assert (yard.aspect("M"), yard.route("H-L via loop").overlap_m) == ("stop", 200)
    yard.wait(4)
    assert (yard.aspect("M"), yard.route("H-L via loop").overlap_m) == ("proceed", 0)


@pytest.fixture
def cancelled():
    yard = Yard(cancellation_s=30)
    yard.world.add_train("A", 500)
    yard.do("set_route", "H", via="loop")
    yard.do("cancel_route", "H")
    return yard


def test_a_route_cancelled_before_a_train_stays_locked_for_a_time(cancelled):
    cancelled.do("set_route", "H")
    cancelled.wait(26)
    assert (cancelled.aspect("H"), cancelled.world.snapshot().points[0].reversed) == ("stop", True)
    cancelled.wait(4)
    assert (cancelled.aspect("H"), cancelled.route("H-L via loop")) == ("proceed", None)


def test_a_cancelled_route_stays_locked_under_a_train_that_could_not_stop(cancelled):
    cancelled.move("A", 1050)
    cancelled.wait(60)
    assert cancelled.route("H-L via loop").state == "used"


def test_a_cancelled_route_can_be_set_again_at_once(cancelled):
    cancelled.do("set_route", "H", via="loop")
    cancelled.wait(60)
    assert cancelled.aspect("H") == "proceed"


@pytest.mark.parametrize(
    ("kind", "shown"), [("normal", "stop"), ("on_sight", "on_sight"), ("shunting", "shunt")]
)
def test_only_on_sight_and_shunting_routes_lead_into_occupied_track(kind, shown):
    yard = Yard()
    yard.world.add_train("A", 2000)
    yard.do("set_route", "H", kind=kind)
    assert yard.aspect("H") == shown


def test_a_route_under_moving_block_stays_open_behind_a_train_until_it_is_cancelled():
    yard = Yard(level=3)
    yard.world.add_train("A", 2900)
    yard.do("set_route", "X")
    yard.move("A", 3500)
    assert yard.route("X-end").state == "followed"
    yard.do("cancel_route", "X")
    assert yard.route("X-end").state == "used"
    yard.do("set_route", "X")
    yard.world.remove_train("A")
    assert yard.route("X-end") is None


def test_trains_collide_only_on_one_track():
    world = Yard().world
    world.add_train("A", 1800)
    world.add_train("B", 1800, track="loop")
    world.add_train("C", 1500)
    assert (world.collisions(), world.sight("C").train_m, world.sight("C").stop_m) == ((), 1600, 2100)
    assert (world.is_clear(1700, 1900), world.is_clear(100, 300)) == (False, True)
    world.move("C", 1601)
    assert world.collisions() == (("A", "C"),)


def test_an_antenna_meets_the_same_balises_backwards():
    world = Yard().world
    world.add_train("A")
    forwards = [each for step in range(1, 400) for each in world.move("A", step * 7.0)]
    backwards = world.move("A", 0)
    assert [each.position_m for each in forwards] == [each.position_m for each in reversed(backwards)]
    assert {"H", "M"} <= {each.group for each in forwards}
    assert "L" not in {each.group for each in forwards}
