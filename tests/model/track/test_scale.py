"""Every distance of every packet goes by Q_SCALE: the same track in each unit is stored alike."""

import pytest

from etcs_spec.modes.stored_data import Data
from etcs_spec.vocabulary import Level
from support import packets, track
from support.bench import full_supervision
from support.packets import END
from support.track import ends, stored, stretches

pytestmark = [
    pytest.mark.clauses("7.5.1.129"),
    pytest.mark.parametrize(("q_scale", "units"), [(0, 100), (1, 10), (2, 1)], ids=["10cm", "1m", "10m"]),
]

# `n` is the raw value of ten metres. Each packet has an element from 1000 m to 1200 m.
PROFILES = {
    Data.STATIC_SPEED: lambda n, **q: packets.static_speed((100 * n, 80), (120 * n, END), **q),
    Data.GRADIENT: lambda n, **q: packets.gradient((100 * n, 5), (120 * n, END), **q),
    Data.AXLE_LOAD_SPEED: lambda n, **q: track.axle_loads(
        track.axle_load(50 * n, n, {0: 40}), track.axle_load(50 * n, 20 * n, {0: 40}), **q
    ),
    Data.TSR: lambda n, **q: packets.tsr(100 * n, 20 * n, 40, **q),
    Data.TRACK_CONDITIONS: lambda n, **q: track.conditions((50 * n, n, 6), (50 * n, 20 * n, 6), **q),
    Data.TRACK_ADHESION: lambda n, **q: track.adhesion(100 * n, 20 * n, **q),
    Data.LEVEL_CROSSINGS: lambda n, **q: track.crossing(100 * n, 20 * n, **q),
}


@pytest.mark.parametrize("name", PROFILES)
def test_profiles(name, q_scale, units):
    bench = full_supervision(Level.L2)
    bench.send(24, PROFILES[name](units, Q_SCALE=q_scale))
    assert stretches(bench, name)[-1] == (1000, 1200)


@pytest.mark.parametrize(("name", "nid_packet"), [(Data.AXLE_LOAD_SPEED, 51), (Data.TRACK_CONDITIONS, 68)])
def test_initial_states(name, nid_packet, q_scale, units):
    bench = full_supervision(Level.L2, PROFILES[name](10))
    bench.send(24, track.lifted(nid_packet, 110 * units, Q_SCALE=q_scale))
    assert stretches(bench, name)[-1] == (1000, 1100)


def test_stopping_area_and_route_suitability(q_scale, units):
    demand = {"D_SUITABILITY": 100 * units, "Q_SUITABILITY": 1, "M_AXLELOADCAT": 0}
    route = track.listed(70, demand, demand, Q_TRACKINIT=0, Q_SCALE=q_scale)
    bench = full_supervision(
        Level.L2, route, track.crossing(300 * units, stop_within=5 * units, Q_SCALE=q_scale)
    )
    assert stretches(bench, Data.ROUTE_SUITABILITY) == [(1000, 1000), (2000, 2000)]
    assert stored(bench, Data.LEVEL_CROSSINGS).segments[0].value.stopping_length == 50


def test_mode_profile(q_scale, units):
    area = track.mode_area(100 * units, 20 * units, window=5 * units)
    bench = full_supervision(Level.L2, track.mode_profile(area, area, Q_SCALE=q_scale))
    assert stretches(bench, Data.MODE_PROFILE) == [(1000, 1200), (2000, 2200)]
    assert {each.value.acknowledgement_length for each in stored(bench, Data.MODE_PROFILE).segments} == {50}


def test_national_values(q_scale, units):
    distances = {"D_VALIDNV": 10, "D_NVROLL": 1, "D_NVOVTRP": 2, "D_NVPOTRP": 3, "D_NVSTFF": 4}
    raw = {name: tens * units for name, tens in distances.items()}
    bench = full_supervision(Level.L2, packets.national_values(Q_SCALE=q_scale, **raw))
    bench.run_to(99)
    assert stored(bench, Data.NATIONAL_VALUES).d_nvroll == 2
    bench.run_to(101)
    found = stored(bench, Data.NATIONAL_VALUES)
    assert (found.d_nvroll, found.d_nvovtrp, found.d_nvpotrp, found.d_nvstff) == (10, 20, 30, 40)
    assert found.q_nvlocacc == 12


@pytest.mark.parametrize("level", [Level.L1, Level.L2])
def test_movement_authority(level, q_scale, units):
    variables = {
        "Q_SCALE": q_scale,
        "L_SECTION_k": [track.section(100 * units, **track.section_timer(100, 10 * units))],
        **track.section_timer(100, 20 * units),
        **track.end_timer(100, 30 * units),
        **track.danger_point(5 * units),
        **track.overlap(20 * units, before_end=40 * units),
    }
    bench = full_supervision(level, eoa=150 * units, authority=variables)
    found = stored(bench, Data.AUTHORITY)
    assert ends(bench) == (2500, 2700)
    assert [(each.start, each.timer_stop) for each in found.sections] == [(0, 100), (1000, 1200)]
    assert (found.end_timer.start_location, found.overlap_timer.start_location) == (2200, 2100)
    assert found.danger_point.location == 2550


def test_conditional_emergency_stop(q_scale, units):
    bench = full_supervision(Level.L2)
    bench.send(15, NID_EM=1, Q_SCALE=q_scale, D_REF=10 * units, Q_DIR=2, D_EMERGENCYSTOP=90 * units)
    assert ends(bench) == (1000, 1000)
