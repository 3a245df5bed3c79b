"""Each packet and message that version 1 lays out otherwise has the effect that 6.6.3 gives it."""

import pytest

from etcs_spec.driver.dialogue import Choice, Notice
from etcs_spec.vocabulary import VERSION_1_0, Level, Mode
from support.bench import Bench, full_supervision
from support.bits import bits
from support.older import older_track
from support.packets import COUNTRY, balise_authority, scaled
from support.track import ceiling, ends

pytestmark = pytest.mark.clauses("6.6.3.1.2")


def passed(*content, to=200):
    """A train of category A and 80 mm that has passed a group of version 1.0, at 100 m."""
    bench = full_supervision()
    bench.pass_group(2, *content, at=100, version=VERSION_1_0)
    bench.run_to(to)
    return bench


@pytest.mark.parametrize(("category", "kmh"), [(1, 60), (0, 100)])
def test_a_speed_for_a_cant_deficiency(category, kmh):
    """NC_DIFF 1 is for 80 mm, and 0 for 275 mm."""
    end = {"D_STATIC": 9000, "V_STATIC": 127, "Q_FRONT": 1}
    special = [{"NC_DIFF": category, "V_DIFF": 12}]
    profile = scaled(27, D_STATIC=0, V_STATIC=20, Q_FRONT=1, NC_DIFF_k=special, D_STATIC_k=[end])
    assert ceiling(passed(profile)) == kmh


@pytest.mark.parametrize(("m_traction", "expected"), [(6, [(4, 1)]), (4, [])])
def test_a_change_of_traction_system(m_traction, expected):
    orders = passed(scaled(39, D_TRACTION=110, M_TRACTION=m_traction)).out.track_orders
    assert [(each.setting.m_voltage, each.setting.nid_ctraction) for each in orders] == expected


@pytest.mark.parametrize(("half_tonnes", "kmh"), [(32, 55), (33, 160)])
def test_a_speed_for_an_axle_load(half_tonnes, kmh):
    loads = [{"M_AXLELOAD": half_tonnes, "V_AXLELOAD": 11}]
    profile = scaled(51, Q_TRACKINIT=0, D_AXLELOAD=0, L_AXLELOAD=900, Q_FRONT=1, M_AXLELOAD_k=loads)
    assert ceiling(passed(profile)) == kmh


@pytest.mark.parametrize("code", [0, 1, 2])
def test_a_tunnel_or_a_bridge_is_a_non_stopping_area(code):
    bench = passed(scaled(68, Q_TRACKINIT=0, D_TRACKCOND=0, L_TRACKCOND=900, M_TRACKCOND=code))
    assert [each.setting.condition for each in bench.out.dmi.track_conditions] == ["non_stopping_area"]


@pytest.mark.parametrize(
    ("demand", "notices"),
    [
        ({"Q_SUITABILITY": 2, "M_TRACTION": 6}, (Notice.UNSUITABLE_TRACTION,)),
        ({"Q_SUITABILITY": 2, "M_TRACTION": 4}, ()),
        ({"Q_SUITABILITY": 1, "M_AXLELOAD": 2}, ()),
    ],
)
def test_only_a_listed_traction_system_makes_a_route_unsuitable(demand, notices):
    assert passed(scaled(70, Q_TRACKINIT=0, D_SUITABILITY=900, **demand)).out.dmi.notices == notices


def test_a_text_ends_with_its_acknowledgement():
    start = {"D_TEXTDISPLAY": 0, "M_MODETEXTDISPLAY": 15, "M_LEVELTEXTDISPLAY": 5}
    end = {"L_TEXTDISPLAY": 900, "T_TEXTDISPLAY": 1023, "M_MODETEXTDISPLAY_2": 15, "M_LEVELTEXTDISPLAY_2": 5}
    text = {"Q_TEXTCLASS": 1, "Q_TEXTDISPLAY": 0, "Q_TEXTCONFIRM": 1, "X_TEXT_k": [{"X_TEXT": 0x48}]}
    bench = passed(scaled(72, **start, **end, **text))
    assert [each.text for each in bench.out.dmi.texts] == ["H"]
    assert bench.acknowledge().dmi.texts == ()


@pytest.mark.parametrize(("raw", "shown"), [(7000, 7100), (2**20 - 1, None)])
def test_a_geographical_position_or_its_end(raw, shown):
    bench = passed(scaled(79, Q_NEWCOUNTRY=0, NID_BG=2, D_POSOFF=0, Q_MPOSITION=1, M_POSITION=raw))
    bench.stop()
    assert bench.select(Choice.SHOW_POSITION).dmi.geographical_m == shown


def test_a_mode_profile():
    area = scaled(80, D_MAMODE=0, M_MAMODE=0, V_MAMODE=5, L_MAMODE=900, L_ACKMAMODE=0)
    bench = passed(balise_authority(999), area, to=110)
    assert (bench.mode, ceiling(bench)) == (Mode.OS, 25)


def test_a_conditional_stop_counts_from_the_lrbg():
    bench = full_supervision(Level.L2, track=older_track(160), version=VERSION_1_0)
    bench.send(15, NID_EM=4, Q_SCALE=1, Q_DIR=2, D_EMERGENCYSTOP=900)
    assert (ends(bench)[0], bench.messages(147)[-1].header["Q_EMERGENCYSTOP"]) == (900, 0)


def test_a_request_for_track_ahead_free_counts_from_the_lrbg():
    bench = Bench(version=VERSION_1_0).start(Level.L2)
    bench.pass_group(1, at=0)
    bench.send(34, Q_SCALE=1, Q_DIR=2, D_TAFDISPLAY=50, L_TAFDISPLAY=100)
    assert [bench.run_to(place).dmi.track_ahead_free for place in (49, 51, 151)] == [False, True, False]


@pytest.mark.clauses("6.5.1.5.4")
@pytest.mark.parametrize("permitted", [0, 1])
def test_national_values_say_whether_the_service_brake_is_used_before_a_target(permitted):
    header = (1, 1), (16, 7), (0, 9), (255, 8), (COUNTRY, 10), (2, 14), (1, 1)
    start = (3, 8), (2, 2), (186, 13), (1, 2), (0, 15), (1, 5), (COUNTRY, 10)
    speeds = (6, 7), (8, 7), (6, 7), (20, 7), (8, 7)
    rest = (
        (0, 1),
        (0, 7),
        (6, 7),
        (200, 15),
        (60, 8),
        (200, 15),
        (2, 2),
        (255, 8),
        (1, 1),
        (32767, 15),
        (0, 1),
    )
    bench = full_supervision(eoa=2000)
    bench.step(balises=(bits(*header, *start, *speeds, (2, 15), (permitted, 1), *rest, (255, 8)),))
    while not bench.braking:
        bench.run_to(bench.position + 10, kmh=100)
    assert (bench.out.train.service_brake, bench.out.train.emergency_brake) == (permitted, not permitted)
