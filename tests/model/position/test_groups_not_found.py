"""What the EVC remembers of announced groups that did not come as announced."""

import pytest

from etcs_model.interfaces.inputs import Cab, ColdMovement
from etcs_spec.driver.dialogue import Choice
from etcs_spec.vocabulary import Level, Mode
from support.balises import NO_REACTION, TRIP, doubts, errors, linked, lrbg
from support.packets import linking, plain_track, radio_authority


@pytest.mark.clauses("3.16.2.3.2")
def test_wrong_direction_trips_in_rear_of_the_window_too():
    bench = linked((500, 2), reaction=NO_REACTION)
    bench.pass_group(2, at=400, reverse=True)
    assert (bench.mode, lrbg(bench)) == (Mode.TR, 1)


@pytest.mark.clauses("3.16.2.7.1.1")
def test_two_missed_groups_count_though_each_was_announced_alone():
    bench = linked((200, 2), reaction=NO_REACTION, level=Level.L2)
    bench.run_to(300)
    bench.send(24, linking((500, 3), reaction=NO_REACTION))
    bench.run_to(550)
    assert (errors(bench), bench.out.train.service_brake) == ([0, 0, 7], True)


@pytest.mark.clauses("3.16.2.7.1.1")
def test_group_that_comes_after_its_window_was_detected_all_the_same():
    bench = linked((200, 2), (500, 3), (900, 4), reaction=NO_REACTION, level=Level.L2)
    bench.pass_group(2, at=250)
    bench.run_to(550)
    assert (lrbg(bench), errors(bench), bench.braking) == (1, [0, 0], False)


@pytest.mark.clauses("3.16.2.7.1.1")
def test_group_that_was_missed_before_the_power_was_off_does_not_count():
    bench = linked((200, 2), reaction=NO_REACTION, level=Level.L2)
    bench.run_to(300)
    bench.stop()
    bench.signal(powered=False)
    bench.signal(powered=True, cold_movement=ColdMovement.NOT_MOVED)
    bench.prepare(Level.L2).select(Choice.START)
    bench.send(3, radio_authority(3000), *plain_track(), linking((500, 3), reaction=NO_REACTION))
    bench.run_to(550)
    assert (bench.mode, errors(bench), bench.braking) == (Mode.FS, [0, 0], False)


def tripped_by_missing_a_group():
    """In PT at 520 m. Group 2 was announced at 500 m."""
    bench = linked((500, 2), reaction=TRIP, level=Level.L2)
    bench.run_to(520)
    bench.stop()
    bench.wait()
    bench.acknowledge()
    bench.wait()
    bench.send(6)
    assert bench.mode == Mode.PT
    return bench


def authorise(bench, *groups):
    bench.stop()
    bench.select(Choice.START)
    bench.send(3, radio_authority(3000), *plain_track(), linking(*groups))
    bench.wait()
    assert bench.mode == Mode.FS


@pytest.mark.clauses("3.4.4.4.2", "3.7.3.1")
def test_missed_group_is_expected_again_once_the_train_has_backed_behind_it():
    bench = tripped_by_missing_a_group()
    bench.run_to(450, kmh=10)
    authorise(bench, (500, 2), (900, 3))
    bench.pass_group(2, at=500)
    assert (lrbg(bench), doubts(bench)) == (2, pytest.approx((1, 1)))


@pytest.mark.clauses("3.16.2.7.1.1")
def test_one_group_that_is_missed_twice_is_not_two_in_a_row():
    bench = tripped_by_missing_a_group()
    bench.run_to(450, kmh=10)
    authorise(bench, (500, 2), (900, 3))
    bench.run_to(520)
    assert (bench.mode, errors(bench)) == (Mode.TR, [0, 0])


@pytest.mark.clauses("3.7.3.1")
def test_missed_group_that_is_still_behind_does_not_trip_again():
    bench = tripped_by_missing_a_group()
    authorise(bench, (500, 2), (900, 3))
    bench.pass_group(3, at=900)
    assert (lrbg(bench), bench.mode) == (3, Mode.FS)


@pytest.mark.clauses("3.4.4.4.2", "3.7.3.1")
def test_missed_group_is_expected_again_on_the_way_back():
    bench = linked((500, 2), reaction=NO_REACTION, level=Level.L2)
    bench.run_to(700)
    bench.stop()
    bench.signal(cab=None)
    bench.hang_up()
    bench.signal(cab=Cab.B)
    bench.prepare(Level.L2).select(Choice.START)
    back = linking((300, 2), (800, 1), Q_LINKORIENTATION=1)
    bench.send(33, radio_authority(3000), *plain_track(), back, Q_SCALE=1, D_REF=800)
    bench.wait()
    assert bench.mode == Mode.FS
    bench.pass_group(2, at=500)
    assert lrbg(bench) == 2
