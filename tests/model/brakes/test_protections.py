"""Roll-away and reverse movement protection, and standstill supervision. D_NVROLL is 2 m by default."""

import pytest

from etcs_spec.driver.dialogue import Acknowledgement
from etcs_spec.supervision.brake_causes import BrakeCause
from etcs_spec.train.signals import Controller
from etcs_spec.vocabulary import Level, Mode
from support.bench import Bench, full_supervision
from support.packets import national_values, tsr


def creep(bench, distance):
    bench.run_to(bench.position + distance, kmh=2, stride=0.5)
    return bench.braking


def unfitted(controller):
    bench = Bench().start(Level.L0)
    bench.signal(controller=controller)
    return bench


def reversing_in_fs():
    bench = full_supervision()
    bench.run_to(100)
    bench.stop()
    bench.signal(controller=Controller.BACKWARD)
    return bench


def standby():
    return Bench().prepare()


def case(name, make, way, cause, *clauses):
    return pytest.param(make, way, cause, id=name, marks=pytest.mark.clauses(*clauses))


ROLL_AWAY = BrakeCause.ROLL_AWAY, "3.14.2.2", "3.14.2.3", "3.14.2.4", "3.14.2.6", "3.14.2.7"
REVERSE = BrakeCause.REVERSE_MOVEMENT, "3.14.3.1", "3.14.3.2", "3.14.3.4", "3.14.3.5"
STANDSTILL = BrakeCause.STANDSTILL, "3.14.4.1", "3.14.4.2", "3.14.4.4", "3.14.4.5"


@pytest.mark.clauses(
    "3.14.1.5",
    "3.14.1.8",
    "EVC-SIMULATOR:11.3.1",
    "EVC-SIMULATOR:11.3.3",
    "EVC-SIMULATOR:11.3.4",
    "EVC-SIMULATOR:11.3.5",
    "EVC-SIMULATOR:11.3.6",
    "OPENETCS-ARCHITECTURE:4.2.11.1",
)
@pytest.mark.parametrize(
    ("make", "way", "cause"),
    [
        case("back in forward", lambda: unfitted(Controller.FORWARD), -1, *ROLL_AWAY),
        case("on in backward", lambda: unfitted(Controller.BACKWARD), 1, *ROLL_AWAY),
        case("on in neutral", lambda: unfitted(Controller.NEUTRAL), 1, *ROLL_AWAY),
        case("back in neutral", lambda: unfitted(Controller.NEUTRAL), -1, *ROLL_AWAY),
        case("against the MA", reversing_in_fs, -1, *REVERSE),
        case("on in standby", standby, 1, *STANDSTILL),
        case("back in standby", standby, -1, *STANDSTILL),
    ],
)
def test_an_unwanted_movement_is_braked_until_acknowledged_at_standstill(make, way, cause):
    bench = make()
    for _ in range(2):
        assert not creep(bench, 1.9 * way)
        assert creep(bench, 0.2 * way)
        assert (bench.out.dmi.brake_causes, bench.out.dmi.acknowledge) == ((cause,), None)
        creep(bench, 3 * way)
        bench.stop()
        bench.wait(2)
        assert (bench.braking, bench.out.dmi.acknowledge) == (True, Acknowledgement.BRAKE_RELEASE)
        bench.acknowledge()
        assert (bench.braking, bench.out.dmi.brake_causes) == (False, ())


@pytest.mark.clauses("3.14.2.2", "EVC-SIMULATOR:11.3.5")
@pytest.mark.parametrize(("controller", "way"), [(Controller.FORWARD, 1), (Controller.BACKWARD, -1)])
def test_the_selected_direction_is_free(controller, way):
    assert not creep(unfitted(controller), 20 * way)


@pytest.mark.clauses("3.14.2.4", "EVC-SIMULATOR:11.3.5")
def test_rolling_back_counts_from_the_furthest_point_whatever_the_controller_does():
    bench = unfitted(Controller.FORWARD)
    creep(bench, 20)
    assert not creep(bench, -1.5)
    bench.signal(controller=Controller.NEUTRAL)
    assert creep(bench, -0.6)


@pytest.mark.clauses("3.14.3.2", "EVC-SIMULATOR:11.3.6")
@pytest.mark.parametrize(("d_nvroll", "braked"), [(7, True), (9, False), (32767, False)])
def test_the_distance_is_a_national_value(d_nvroll, braked):
    bench = full_supervision(Level.L1, national_values(D_NVROLL=d_nvroll))
    assert creep(bench, -8) == braked


@pytest.mark.clauses("3.14.3.6")
def test_balises_passed_in_reverse_movement_give_no_information():
    bench = full_supervision(Level.L1, national_values(D_NVROLL=32767))
    bench.run_to(200)
    bench.pass_group(2, tsr(0, 1000, 20), at=150, linked=False)
    assert bench.run_to(300).supervision.mrsp_kmh == pytest.approx(160)


def post_trip():
    bench = full_supervision(Level.L1, eoa=300)
    bench.run_to(320)
    bench.stop()
    bench.acknowledge()
    assert (bench.mode, bench.braking) == (Mode.PT, False)
    return bench


@pytest.mark.clauses("3.14.3.1")
def test_in_post_trip_the_forbidden_way_is_forwards():
    bench = post_trip()
    assert creep(bench, 2.1)
    assert bench.out.dmi.brake_causes == (BrakeCause.REVERSE_MOVEMENT,)


@pytest.mark.clauses("3.14.1.7.4", "4.4.14.1.3", "4.4.14.1.3.2", "OPENETCS-ARCHITECTURE:4.2.11.2")
def test_in_post_trip_the_train_may_back_200_m_and_no_further():
    bench = post_trip()
    bench.signal(controller=Controller.BACKWARD)
    bench.run_to(320 - 199.9)
    assert not bench.braking
    for _ in range(2):
        assert creep(bench, -0.2)
        assert (bench.out.train.service_brake, bench.out.train.emergency_brake) == (True, False)
        assert bench.stop().dmi.brake_causes == (BrakeCause.POST_TRIP_DISTANCE,)
        bench.acknowledge()
        assert not bench.wait().train.service_brake
