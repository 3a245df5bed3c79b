"""Random lines, trains and odometry errors: the true front end never passes the supervised location.

Balise groups are linked, the odometry errs by up to 5 m + 5 %, and the on-board calculates the release speed.
The SRS promises a stop in rear of the SvL under these assumptions (3.13.9.4.8.1), and the runs keep to them:

- The SvL lies beyond the trip location, so that the on-board calculates a release speed above zero.
- The train does not accelerate in release speed monitoring, by traction or by gravity, until it is braked.
  The driver is reckless everywhere else.
- The brakes do what the train data say, and the true gradient is nowhere under the one sent (3.13.1.1.1).

The default correction factors leave a third of the braking distance in hand, which would hide most faults.
So most runs have factors of 1, and no allowance for the speed, which is measured exactly.
"""

import random

import pytest

from etcs_model.scenario import Driver, Journey, Line
from etcs_model.train.drivers import Controls
from etcs_model.train.vehicle import Vehicle
from etcs_spec.supervision.states import Monitoring
from etcs_spec.train.data import BrakePosition
from etcs_spec.units import kmh
from etcs_spec.vocabulary import Level, LevelChoice, Mode
from support import packets
from support.composing import Group

END = 4000
FACTORS_OF_ONE = {
    "Q_NVINHSMICPERM": 1,
    "Q_NVKINT": 1,
    "Q_NVKVINTSET": 0,
    "V_NVKVINT": 0,
    "M_NVKVINT": 50,
    "Q_NVKVINTSET_k": [
        {"Q_NVKVINTSET": 1, "A_NVP12": 20, "A_NVP23": 30, "V_NVKVINT": 0, "M_NVKVINT": 50, "M_NVKVINT_2": 50}
    ],
    "L_NVKRINT": 0,
    "M_NVKRINT": 20,
    "M_NVKTINT": 20,
}


class HoldsHisSpeedAtTheEnd(Controls):
    """He does not help the emergency brake after the trip either."""

    def effort(self, outputs, speed, gravity, extension):
        supervision = outputs.supervision
        if outputs.mode is Mode.TR or (supervision and supervision.monitoring is Monitoring.RSM):
            return -gravity
        return super().effort(outputs, speed, gravity, extension)


class RidesTheReleaseSpeed(HoldsHisSpeedAtTheEnd):
    """The worst case: he comes to the EOA as fast as he can without an intervention."""

    def effort(self, outputs, speed, gravity, extension):
        supervision = outputs.supervision
        if supervision and supervision.release_kmh and supervision.monitoring is Monitoring.TSM:
            return kmh(supervision.release_kmh - 0.2) - speed - gravity
        return super().effort(outputs, speed, gravity, extension)


def random_line(chance, factors):
    eoa = chance.randrange(900, 2200)
    svl = eoa + chance.randrange(120, 400)
    places = [50, *range(chance.randrange(200, 500), eoa - 50, chance.randrange(200, 500)), END]
    first, *_ = groups = [Group(number, at) for number, at in enumerate(places, start=1)]
    slopes = {start: chance.randint(-20, 15) for start in range(0, END, chance.randrange(150, 700))}
    values = packets.national_values(NID_C=1, Q_NVSBTSMPERM=chance.randrange(2), **factors)
    authority = (
        first.authority(eoa, svl, signal_kmh=160),
        first.linking(groups),
        first.speeds({0: chance.choice((60, 100, 160))}, END),
        first.gradients(slopes, END),
    )
    train = Vehicle(
        length_m=chance.randrange(50, 750),
        brake_position=chance.choice(list(BrakePosition)),
        brake_percentage=chance.randrange(70, 200),
        service_brake_interface=chance.random() < 0.5,
        traction_cut_off_interface=chance.random() < 0.5,
        traction_mps2=chance.choice((0.3, 0.6, 1.0)),
    )
    later = (balise for group in groups[1:] for balise in group.balises())
    balises = (*Group(0, 20).balises(values), *first.balises(*authority), *later)
    return Line(name="random", level=LevelChoice(Level.L1), train=train, balises=balises), eoa, svl


def stop_of(seed, factors, driver):
    """Where the train comes to rest, as a share of the way from the EOA to the SvL."""
    line, eoa, svl = random_line(random.Random(seed), factors)
    journey = Journey(line, odometry_seed=seed)
    journey.train.conduct.controls = driver(Driver.RECKLESS, line.train)
    for cycle in journey:
        supervision = cycle.outputs.supervision
        at_the_end = supervision is not None and supervision.monitoring is Monitoring.RSM
        if at_the_end:
            assert supervision.release_kmh > 0
        if (at_the_end or cycle.outputs.mode is Mode.TR) and cycle.truth.speed_mps == 0:
            break
    return (cycle.truth.front_m - eoa) / (svl - eoa)


@pytest.mark.clauses("3.13.9.4.8.2")
@pytest.mark.parametrize(
    ("factors", "driver", "seeds", "furthest"),
    [
        ({}, HoldsHisSpeedAtTheEnd, range(6), 0.1),
        (FACTORS_OF_ONE, HoldsHisSpeedAtTheEnd, range(6, 14), 0.3),
        (FACTORS_OF_ONE, RidesTheReleaseSpeed, range(14, 22), 0.7),
    ],
    ids=["default factors", "factors of one", "at the release speed"],
)
def test_the_true_front_end_never_passes_the_svl(factors, driver, seeds, furthest):
    stops = {seed: stop_of(seed, factors, driver) for seed in seeds}
    assert {seed: share for seed, share in stops.items() if share > 1} == {}
    assert max(stops.values()) > furthest, "no run went well past the EOA, so none tested the release speed"
