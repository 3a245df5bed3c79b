"""The simulated train: motion, brakes and odometry."""

from itertools import pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st

from etcs_model.interfaces.outputs import TrainCommands
from etcs_model.trackside.terrain import Terrain
from etcs_model.train.dynamics import Dynamics
from etcs_model.train.odometer import Sensors
from etcs_model.train.vehicle import Vehicle

FREE = TrainCommands()


def moving(speed, terrain=None, **vehicle):
    train = Dynamics(Vehicle(**vehicle), terrain or Terrain(), 0.0)
    while train.state.speed_mps < speed - 1e-9:
        train.advance(9, FREE, 0.1)
    return train


def test_traction_is_limited_to_that_of_the_train():
    # 0.4 m/s² for 50 s: 20 m/s after 0.4 * 50² / 2 = 500 m.
    assert moving(20).state.front_m == pytest.approx(500)


@pytest.mark.parametrize("command", ["traction_cut_off", "service_brake", "emergency_brake"])
def test_traction_is_cut_one_second_after_a_command(command):
    train = moving(20)
    pulls = [train.advance(9, TrainCommands(**{command: True}), 0.1).acceleration_mps2 for _ in range(12)]
    assert pulls == [0.4] * 10 + [0] * 2


# A.3.7.4 at 135 %: 0.0075 * 135 + 0.076 = 1.0885 m/s². At 200 m in P, A.3.8.1 gives
# 2.3 + 0.17 * 4² = 5.02 s, and A.3.9.1 gives 3 + 1.5 * 2 + 0.1 * 2² = 6.4 s.
@pytest.mark.parametrize(("brake", "build_up"), [("emergency_brake", 5.02), ("service_brake", 6.4)])
@pytest.mark.parametrize("speed", [2, 10, 36])
def test_the_brakes_are_at_least_as_good_as_declared_and_not_much_better(brake, build_up, speed):
    train = moving(speed)
    start = train.state.front_m
    while train.state.speed_mps:
        train.advance(0, TrainCommands(**{brake: True}), 0.1)
    declared = speed * build_up + speed**2 / (2 * 1.0885)
    assert 0.75 * declared < train.state.front_m - start <= declared


def test_gravity_acts_on_the_part_of_the_train_that_is_on_the_slope():
    terrain = Terrain([(1000, -20)])
    whole, half = (Dynamics(Vehicle(), terrain, front).gravity for front in (1300, 1100))
    # Between what 3.13.4.3.2 gives for a rotating mass of 15 % and of 2 %.
    assert 9.81 * 20 / 1150 < whole < 9.81 * 20 / 1020
    assert half == pytest.approx(whole / 2)


def test_a_train_rolls_back_on_a_slope_unless_it_is_held():
    train = Dynamics(Vehicle(), Terrain([(-1000, 20)]), 0.0)
    assert train.advance(0, FREE, 0.1).speed_mps < 0
    for _ in range(20):
        held = train.advance(-9, FREE, 0.1)
    assert (held.speed_mps, held.acceleration_mps2) == (0, 0)
    assert train.advance(-9, FREE, 0.1).front_m == held.front_m


@given(st.integers(), st.lists(st.floats(-50, 400), min_size=2, max_size=30))
def test_the_odometer_is_within_five_percent_and_its_bounds_hold_the_truth(seed, moves):
    sensors, front, readings = Sensors(0.0, seed), 0.0, []
    for move in moves:
        front += move
        readings.append((front, sensors.odometer(front)))
    for (start, first), (end, second) in pairwise(readings):
        true = end - start
        assert abs(second.nominal_m - first.nominal_m - true) <= 0.05 * abs(true) + 1e-9
        assert second.min_m - first.min_m - 1e-9 <= true <= second.max_m - first.max_m + 1e-9


@given(st.integers())
def test_balises_are_detected_in_order_and_within_five_metres(seed):
    places = [start + offset for start in range(0, 400, 16) for offset in (0, 3)]
    detected = Sensors(0.0, seed).detected_at(places)
    errors = [seen - place for seen, place in zip(detected, places, strict=True)]
    assert detected == sorted(detected)
    assert 0 < max(map(abs, errors)) <= 5 + 1e-9
    assert all(abs(one - other) <= 5 + 1e-9 for one, other in pairwise(errors))
