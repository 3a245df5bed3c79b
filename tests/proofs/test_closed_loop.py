"""The closed loop through `Evc.step`: the theorem's conclusion, and the findings, on the EVC as a whole.

The train is that of `support.supervision`: 1 m/s² after a T_be of 2 s. The service brake is not allowed, so
the EBI limit alone stops it. A cycle is 0.1 s.
"""

import pytest

from support.supervision import emergency_model, equipment, models, place, towards_decrease, towards_stop

CYCLE = 0.1
SVL = 5000
NO_SERVICE_BRAKE = {"Q_NVSBTSMPERM": 0}
STARTS = [3000 + 0.7 * n for n in range(5)]
"""They shift the cycles against the EBI limit."""


def drive(bench, start, speed, gaining, build_up_cycles, deceleration=1.0):
    """The place and speed in each cycle of a driver who never brakes, up to standstill."""
    bench.acceleration = gaining
    place(bench, start, speed * 3.6)
    commanded_for, run = 0, []
    while not run or bench.speed > 0:
        commanded_for = commanded_for + 1 if bench.out.train.emergency_brake else 0
        bench.acceleration = -deceleration if commanded_for > build_up_cycles else gaining
        speed = max(bench.speed + bench.acceleration * CYCLE, 0.0)
        move = (speed + bench.speed) / 2 * CYCLE if speed else bench.speed**2 / (2 * deceleration)
        bench.speed = speed
        bench.step(move=move)
        run.append((bench.position, speed))
    return run


def stops_at(start, gaining, build_up_cycles):
    bench = towards_stop(release=0, national=NO_SERVICE_BRAKE)
    return drive(bench, start + 1600, 20.0, gaining, build_up_cycles)[-1][0]


@pytest.mark.parametrize("gaining", [0.0, 0.4])
def test_a_train_whose_t_be_covers_a_cycle_stops_just_before_the_svl(gaining):
    """It is early by no more than what a cycle adds to its braking distance."""
    for start in STARTS:
        assert SVL - 3.5 <= stops_at(start, gaining, build_up_cycles=19) <= SVL + 1e-6


def test_a_train_that_needs_all_of_t_be_overruns_by_up_to_a_cycle():
    for start in STARTS[1:]:
        assert SVL < stops_at(start, 0.0, build_up_cycles=20) <= SVL + 20.0 * CYCLE


@pytest.mark.parametrize("speed", [26.0, 35.0])
def test_a_speed_reduction_is_passed_within_dv_ebi_and_the_gain_of_the_build_up(speed):
    """90 km/h, 7.5 km/h and 0.4 m/s² for 2 s. The slower train is braked late, and needs that gain."""
    start = 4960 if speed < 27 else 4500
    run = drive(towards_decrease(national=NO_SERVICE_BRAKE), start, speed, 0.4, build_up_cycles=19)
    fastest = max(speed for location, speed in run if location >= 5000)
    assert fastest <= 97.5 / 3.6 + 0.8
    assert (fastest > 97.5 / 3.6) == (speed < 27)


def test_a_given_release_speed_lets_the_train_pass_the_svl():
    """It is tripped at the EOA, and needs 20 m to react and 50 m to brake from 10 m/s."""
    run = drive(towards_stop(release=9, national=NO_SERVICE_BRAKE), 4900, 10.0, 0.0, build_up_cycles=19)
    assert run[-1][0] == pytest.approx(SVL + 70, abs=1)


def test_a_driver_who_starts_again_after_an_intervention_passes_the_svl():
    bench = towards_stop(release=0, national=NO_SERVICE_BRAKE)
    stopped = drive(bench, 4900.5, 10.0, 0.0, build_up_cycles=19)[-1][0]
    assert stopped <= SVL
    assert not bench.out.train.emergency_brake
    assert drive(bench, stopped, 0.0, 0.4, build_up_cycles=19)[-1][0] > SVL


def test_a_weak_train_gets_beyond_its_ebd_in_ceiling_speed_monitoring():
    """At 0.05 m/s², 45.4 km/h needs 356 m more than 40 km/h, and the pre-indication gives 178 m."""
    weak = equipment(models=models(emergency=(emergency_model(0.05),)))
    bench = towards_stop(release=0, speeds=((0, 40),), brakes=weak, national=NO_SERVICE_BRAKE)
    state = place(bench, 3500, 45.4)
    assert (state.monitoring, bench.braking) == ("CSM", False)
    assert SVL < 3500 + (45.4 / 3.6) ** 2 / (2 * 0.05)
