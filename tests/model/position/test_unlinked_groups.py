"""What a group marked as unlinked gives counts from that group, with a confidence interval of its own."""

import pytest

from etcs_spec.modes.stored_data import Data
from etcs_spec.vocabulary import Level, Mode
from support import track
from support.balises import linked, unfitted
from support.packets import balise_authority, level_order, linking, plain_track, tsr
from support.track import ceiling


def restricted(bench, *places):
    return [bench.run_to(place).supervision.mrsp_kmh == pytest.approx(60) for place in places]


@pytest.mark.clauses("3.6.4.1", "3.6.4.7.1", "3.6.4.7.2")
def test_the_interval_of_an_unlinked_group_may_be_wider_than_that_of_the_lrbg():
    """The LRBG is placed to 1 m by linking; the unlinked group only to the 12 m of A.3.2."""
    bench = linked((100, 2), (3000, 3))
    bench.pass_group(2, at=100)
    bench.pass_group(9, tsr(500, 200, 60), at=300, linked=False)
    assert restricted(bench, 787, 789, 1011, 1013) == [False, True, True, False]


@pytest.mark.clauses("3.6.4.7.1", "3.6.4.7.2")
def test_it_grows_from_the_unlinked_group_and_starts_again_at_the_next():
    """12 m + 5 %. From the group at 2000 m: 2200 is met at 2179.05. From that at 2400: 2600 at 2623.2."""
    bench = linked((4000, 2), doubt=0.05)
    bench.pass_group(8, tsr(200, 400, 60), at=2000, linked=False)
    assert restricted(bench, 2178.5, 2179.5) == [False, True]
    bench.pass_group(9, at=2400, linked=False)
    assert restricted(bench, 2622.5, 2623.5) == [True, False]


@pytest.mark.clauses("3.6.4.3", "3.6.4.7.2")
@pytest.mark.parametrize("error", [-8, 8])
def test_the_correction_at_the_next_lrbg_moves_only_what_linking_covers(error):
    """The odometer is off at group 2, which is then the reference, to 1 m."""
    bench = linked((400, 2), (4000, 3))
    bench.pass_group(9, tsr(500, 200, 60), track.crossing(2000), at=300, linked=False)
    bench.pass_group(2, at=400 + error)
    front = bench.wait().position.front_m
    assert track.stop_ahead(bench)[0] - front == pytest.approx(2300 - bench.position)
    assert bench.out.position.front_m == pytest.approx(bench.position - error)
    assert restricted(bench, 798.5, 799.5, 1000.5, 1001.5) == [False, True, True, False]


@pytest.mark.clauses("3.6.4.3")
def test_a_restriction_from_the_lrbg_takes_the_correction_beside_one_that_does_not():
    bench = linked((100, 2), (400, 3), (4000, 4), accuracy=10)
    bench.pass_group(2, tsr(500, 50, 60), at=100)
    bench.pass_group(9, tsr(500, 50, 60, NID_TSR=2), at=300, linked=False)
    bench.pass_group(3, at=408)
    assert restricted(bench, 597, 599, 789, 791) == [False, True, False, True]


@pytest.mark.clauses("3.6.4.3")
def test_a_buffered_restriction_keeps_its_distance_from_its_group():
    bench = unfitted()
    announcement = level_order(600, Level.L1), balise_authority(5000), linking((4000, 2)), *plain_track()
    bench.pass_group(1, *announcement, at=0)
    bench.pass_group(9, track.axle_loads(track.axle_load(700, 100, {0: 60})), at=300, linked=False)
    bench.run_to(987)
    assert (bench.mode, ceiling(bench)) == (Mode.FS, 160)
    assert restricted(bench, 989, 1111, 1113) == [True, True, False]


@pytest.mark.clauses("3.6.4.7.1", "3.6.4.7.2")
@pytest.mark.parametrize(("place", "mode"), [(787, Mode.SF), (789, Mode.FS), (911, Mode.FS), (913, Mode.SF)])
def test_the_antenna_may_be_over_metal_within_the_interval_of_the_unlinked_group(place, mode):
    bench = linked((100, 2), (3000, 3))
    bench.pass_group(2, at=100)
    bench.pass_group(9, track.listed(67, {"D_TRACKCOND": 500, "L_TRACKCOND": 100}), at=300, linked=False)
    bench.run_to(place, stride=100)
    bench.stop()
    assert bench.diagnose(balise_alarm=True).mode == mode


DISTANCE = {"D_PBD": 900, "Q_GDIR": 1, "G_PBDSR": 0, "Q_PBDSR": 0, "D_PBDSR": 2000, "L_PBDSR": 50}
DEMAND = {"D_SUITABILITY": 2000, "Q_SUITABILITY": 1, "M_AXLELOADCAT": 0}


@pytest.mark.clauses("3.6.4.3", "3.6.4.7.2")
@pytest.mark.parametrize(
    ("name", "content"),
    [
        (Data.AXLE_LOAD_SPEED, track.axle_loads(track.axle_load(2000, 50, {0: 60}))),
        (Data.BRAKING_DISTANCE, track.listed(52, DISTANCE, Q_TRACKINIT=0)),
        (Data.BIG_METAL_MASSES, track.listed(67, {"D_TRACKCOND": 2000, "L_TRACKCOND": 50})),
        (Data.TRACK_ADHESION, track.adhesion(2000, 50)),
        (Data.ROUTE_SUITABILITY, track.listed(70, DEMAND, Q_TRACKINIT=0)),
    ],
    ids=lambda value: value if isinstance(value, Data) else "",
)
def test_other_areas_keep_their_measured_distance_too(name, content):
    bench = linked((400, 2), (4000, 3))
    bench.pass_group(9, content, at=300, linked=False)
    bench.pass_group(2, at=408)
    ((start, _),) = track.stretches(bench, name)
    assert start - bench.out.position.front_m == pytest.approx(2300 - 411)
