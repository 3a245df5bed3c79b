"""Random lines, trains and odometry errors: the true front end never passes the supervised location.

The SRS promises this under two assumptions (3.13.9.4.8.1), and the runs keep to both:

- The SvL lies beyond the trip location, so that the on-board calculates a release speed above zero.
- The train does not accelerate in release speed monitoring. The driver is reckless everywhere else.
"""

import random

import pytest

from etcs_model.scenario import Driver, Journey, Line
from etcs_model.trackside.composing import Group
from etcs_model.train.drivers import Controls
from etcs_model.train.vehicle import Vehicle
from etcs_spec.supervision.states import Monitoring
from etcs_spec.train.data import BrakePosition
from etcs_spec.vocabulary import Level, LevelChoice, Mode

END = 4000


class HoldsHisSpeedAtTheEnd(Controls):
    def effort(self, outputs, speed, gravity, extension):
        if outputs.supervision and outputs.supervision.monitoring is Monitoring.RSM:
            return -gravity
        return super().effort(outputs, speed, gravity, extension)


def random_line(chance):
    eoa = chance.randrange(900, 2200)
    svl = eoa + chance.randrange(120, 400)
    places = [50, *range(chance.randrange(200, 500), eoa - 50, chance.randrange(200, 500)), END]
    first, *_ = groups = [Group(number, at) for number, at in enumerate(places, start=1)]
    slopes = {start: chance.randint(-20, 15) for start in range(0, END, chance.randrange(150, 700))}
    packets = (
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
    )
    balises = (*first.balises(*packets), *(balise for group in groups[1:] for balise in group.balises()))
    return Line(name="random", level=LevelChoice(Level.L1), train=train, balises=balises), eoa, svl


def stop_of(seed):
    """Where the train comes to rest, as a share of the way from the EOA to the SvL."""
    line, eoa, svl = random_line(random.Random(seed))
    journey = Journey(line, odometry_seed=seed)
    journey._controls = HoldsHisSpeedAtTheEnd(Driver.RECKLESS, line.train)
    for cycle in journey:
        supervision = cycle.outputs.supervision
        at_the_end = supervision is not None and supervision.monitoring is Monitoring.RSM
        if at_the_end:
            assert supervision.release_kmh > 0
        if (at_the_end or cycle.outputs.mode is Mode.TR) and cycle.truth.speed_mps == 0:
            break
    return (cycle.truth.front_m - eoa) / (svl - eoa)


@pytest.mark.clauses("3.13.9.4.8.2")
def test_the_true_front_end_never_passes_the_svl():
    stops = {seed: stop_of(seed) for seed in range(16)}
    assert {seed: share for seed, share in stops.items() if share > 1} == {}
    assert max(stops.values()) > 0.1, "no run went well past the EOA, so none tested the release speed"
