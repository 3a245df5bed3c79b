"""The least that is stored at once, the most, and what a long journey leaves behind."""

import gc

import pytest

from etcs_model.interfaces.outputs import EventKind
from etcs_spec.language.record import record
from etcs_spec.modes.stored_data import Data
from etcs_spec.vocabulary import Level, Mode
from support import packets, track
from support.balises import lrbg
from support.bench import full_supervision, telegram
from support.packets import END, packet, scaled
from support.texts import fixed, plain
from support.track import stored, stretches

minimum = pytest.mark.clauses("OPENETCS-ARCHITECTURE:4.2.9")


def spread(count):
    return [(1000 + 100 * n, n) for n in range(count)]


def in_two(profile, value):
    """50 elements, of which a packet holds no more than 32."""
    steps = [(at, value(n)) for at, n in spread(50)]
    return [profile(*steps[:30]), profile(*steps[30:], (30000, END))]


def braking_distances(count):
    element = {"D_PBD": 900, "Q_GDIR": 1, "G_PBDSR": 0, "Q_PBDSR": 0, "D_PBDSR": 100, "L_PBDSR": 50}
    return track.listed(52, *[element] * count, Q_TRACKINIT=0)


DEMANDS = (
    {"D_SUITABILITY": 1000, "Q_SUITABILITY": 0, "M_LINEGAUGE": 1},
    {"D_SUITABILITY": 100, "Q_SUITABILITY": 1, "M_AXLELOADCAT": 0},
    {"D_SUITABILITY": 100, "Q_SUITABILITY": 2, "M_VOLTAGE": 0},
)
PROFILES = {
    Data.GRADIENT: (50, in_two(packets.gradient, lambda n: 1 + n % 2)),
    Data.STATIC_SPEED: (50, in_two(packets.static_speed, lambda n: 100 + 5 * (n % 2))),
    Data.TSR: (30, [packets.tsr(at, 50, 40, NID_TSR=n) for at, n in spread(30)]),
    Data.AXLE_LOAD_SPEED: (30, [track.axle_loads(*[track.axle_load(100, 50, {0: 60})] * 30)]),
    Data.BRAKING_DISTANCE: (5, [braking_distances(5)]),
    Data.LEVEL_CROSSINGS: (10, [track.crossing(at, NID_LX=n) for at, n in spread(10)]),
    Data.TRACK_CONDITIONS: (20, [track.conditions(*[(100, 50, 6)] * 20)]),
    Data.ROUTE_SUITABILITY: (3, [track.listed(70, *DEMANDS, Q_TRACKINIT=0)]),
}


@minimum
def test_all_profiles_at_their_minimum_at_once():
    sections = {"L_SECTION_k": [track.section(500)] * 5}
    areas = track.mode_profile(*[track.mode_area(600, 50)] * 6)
    bench = full_supervision(Level.L2, areas, authority=sections)
    for _, content in PROFILES.values():
        for each in content:
            bench.send(24, each)
    metal = track.listed(67, *[{"D_TRACKCOND": 100, "L_TRACKCOND": 10}] * 5)
    bench.pass_group(2, metal, at=20)
    least = {name: count for name, (count, _) in PROFILES.items()}
    least |= {Data.MODE_PROFILE: 6, Data.BIG_METAL_MASSES: 5}
    assert {name: sum(start > 0 for start, _ in stretches(bench, name)) for name in least} == least
    assert (bench.mode, len(stored(bench, Data.AUTHORITY).sections)) == (Mode.FS, 6)


@minimum
def test_twenty_conditions_beside_a_change_of_power_a_platform_and_a_current_limit():
    bench = full_supervision(Level.L2, track.conditions(*[(100, 50, 6)] * 20))
    platform = scaled(69, Q_TRACKINIT=0, D_TRACKCOND=2600, L_TRACKCOND=100, M_PLATFORM=7, Q_PLATFORM=1)
    bench.send(
        24, scaled(39, D_TRACTION=2500, M_VOLTAGE=0), platform, scaled(40, D_CURRENT=2800, M_CURRENT=9)
    )
    assert len(bench.out.track_orders) == 23


@minimum
def test_thirty_linked_groups():
    bench = full_supervision(Level.L2, packets.linking(*[(30 * n, n) for n in range(2, 32)]))
    for number in range(2, 31):
        bench.pass_group(number, at=30 * number)
    assert (bench.mode, lrbg(bench), bench.run_to(960).mode) == (Mode.FS, 30, Mode.TR)


@minimum
def test_five_texts_of_each_kind():
    bench = full_supervision(Level.L2)
    for n in range(5):
        bench.send(24, plain(f"Text {n}"), fixed(T_TEXTDISPLAY=100 + n))
    assert len(bench.wait().dmi.texts) == 10


@minimum
def test_ten_covers():
    bench = full_supervision()
    bench.pass_group(2, *(packet(6, Q_VBCO=1, NID_VBCMK=n, NID_C=1, T_VBC=1) for n in range(10)))
    for n in range(11):
        assert lrbg(bench) == 2
        bench.step(balises=(telegram(3, record(NID_PACKET=0, NID_VBCMK=n)),))
    assert lrbg(bench) == 3


@minimum
def test_fifteen_places_to_report_at():
    bench = full_supervision(Level.L2)
    places = [{"D_LOC": 50, "Q_LGTLOC": 1}] * 15
    bench.send(24, scaled(58, T_CYCLOC=255, D_CYCLOC=32767, M_LOC=2, D_LOC_k=places))
    bench.sent.clear()
    bench.run_to(1000)
    assert len(bench.messages(136)) == 15


def restrictions(n):
    return [packets.tsr(100 + 50 * n + k, 5, 40, NID_TSR=255) for k in range(50)]


def slopes(n):
    return [packets.gradient(*[(100 + 40 * n + k, 1 + k % 2) for k in range(30)])]


@minimum
@pytest.mark.parametrize(
    ("flood", "room"), [(restrictions, 10), (slopes, 16), (lambda n: [plain(str(n), D_TEXTDISPLAY=900)], 500)]
)
def test_a_trackside_that_sends_without_end_stops_the_train(flood, room):
    bench = full_supervision(Level.L2, eoa=50)
    for n in range(room):
        bench.send(24, *flood(n))
    assert bench.mode == Mode.FS
    bench.send(24, *flood(room))
    assert (bench.mode, bench.out.train.emergency_brake) == (Mode.SF, True)
    assert "no room" in bench.noted(EventKind.FAULT)[0]
    bench.signal(powered=False)
    bench.signal(powered=True)
    assert bench.wait().mode == Mode.SB


def test_so_do_more_balises_than_can_wait_their_turn():
    bench = full_supervision()
    assert bench.step(balises=(telegram(2), telegram(3)) * 251).mode == Mode.SF


@pytest.mark.clauses("A.3.6.1.1")
@pytest.mark.parametrize("level", [Level.L1, Level.L2])
def test_memory_is_flat_on_a_long_journey(level):
    """The last 64 LRBGs are kept, so the first measure is taken after 70."""
    bench, sizes = full_supervision(level), []
    authority = packets.balise_authority if level == Level.L1 else packets.radio_authority
    for km in range(1, 141):
        route = (
            authority(5000),
            packets.static_speed((0, 120 + 5 * (km % 2)), (6000, END)),
            packets.gradient((0, km % 2), (6000, END)),
            packets.linking((1000, km + 2), (2000, km + 3)),
            packets.tsr(200, 100, 80, NID_TSR=255),
            track.conditions((300, 50, 6), (100, 50, 0)),
            track.adhesion(100, 100),
        )
        bench.run_to(1000 * km, stride=250)
        bench.pass_group(km + 1, plain(L_TEXTDISPLAY=100), *(route if level == Level.L1 else ()))
        if level == Level.L2:
            bench.send(3, *route)
        if km in (70, 140):
            sizes.append(size_of(bench.evc))
    assert (bench.mode, bench.braking) == (Mode.FS, False)
    assert sizes[1] <= sizes[0]


def size_of(root):
    """The number of references within all that an object holds."""
    seen, waiting, references = set(), [root], 0
    while waiting:
        each = waiting.pop()
        if id(each) not in seen and not isinstance(each, type) and not callable(each):
            seen.add(id(each))
            held = gc.get_referents(each)
            references += len(held)
            waiting += held
    return references


@pytest.mark.clauses("A.3.6.1.1")
@pytest.mark.parametrize(
    ("name", "content", "gone_at"),
    [
        (Data.BRAKING_DISTANCE, braking_distances(1), 150 + 500),
        (Data.BIG_METAL_MASSES, track.listed(67, {"D_TRACKCOND": 100, "L_TRACKCOND": 50}), 150 + 500),
        (Data.DRIVER_TRACK_CONDITIONS, track.conditions((100, 50, 0)), 150 + 200),
        (Data.ROUTE_SUITABILITY, track.listed(70, DEMANDS[1] | {"D_SUITABILITY": 150}, Q_TRACKINIT=0), 150),
        (Data.MODE_PROFILE, track.mode_profile(track.mode_area(0, 150)), 150),
    ],
    ids=lambda value: value if isinstance(value, Data) else "",
)
def test_other_data_goes_with_the_front_end_the_rear_end_or_300_m_later(name, content, gone_at):
    bench = full_supervision()
    bench.pass_group(2, packets.balise_authority(4000), content, at=20)
    bench.run_to(20 + gone_at + track.DOUBT - 1)
    assert stretches(bench, name)
    bench.run_to(20 + gone_at + track.DOUBT + 1)
    assert not stretches(bench, name)


@pytest.mark.clauses("3.18.3.8")
def test_a_longer_train_knows_no_speed_limit_in_rear_of_its_former_end():
    """40 km/h up to 300 m, for the whole train. The min safe rear end has left it, at 338 m."""
    slow = packets.static_speed((0, 40), (300, 160), (9000, END), train_length_delay=True)
    bench = full_supervision(track=(slow, packets.gradient((0, 0), (9000, END))))
    bench.run_to(550)
    bench.stop()
    bench.step(track.train(length_m=400))
    out = bench.wait()
    assert (track.ceiling(bench), out.dmi.entering) == (160, True)
    assert {stretches(bench, name)[0][0] for name in (Data.STATIC_SPEED, Data.GRADIENT)} == {338}
