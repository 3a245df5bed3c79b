"""Track conditions on the display and at the train interface. The train is 200 m long; 72 km/h is 20 m/s."""

import pytest
from msgspec import structs

from etcs_spec.driver.dialogue import Choice
from etcs_spec.track.conditions import Condition, Setting
from etcs_spec.vocabulary import Level, Mode, SystemVersion
from support import packets
from support.bench import CONFIG, TRAIN, Bench, full_supervision
from support.packets import scaled

clauses = pytest.mark.clauses
NON_STOPPING, TUNNEL, HORN, PANTOGRAPH, HOLE, AIR = range(6)


def area(start, length, m_trackcond, *more):
    rest = [{"D_TRACKCOND": d, "L_TRACKCOND": n, "M_TRACKCOND": m} for d, n, m in more]
    first = {"D_TRACKCOND": start, "L_TRACKCOND": length, "M_TRACKCOND": m_trackcond}
    return scaled(68, Q_TRACKINIT=0, D_TRACKCOND_k=rest, **first)


def shown(bench):
    return " ".join(each.stage for each in bench.out.dmi.track_conditions)


def along(bench, *places, kmh=72):
    return [bench.run_to(place, kmh, stride=50) and shown(bench) for place in places]


def doubtful(*content, **options):
    """A train whose safe front ends stay 12 m, the default Q_NVLOCACC, from the estimated one."""
    bench = full_supervision(Level.L2, *content, **options)
    assert bench.out.position.max_front_m - bench.out.position.front_m == pytest.approx(12)
    return bench


def lingers(bench):
    bench.stop()
    before = bench.wait(4.8) and shown(bench)
    return before, bench.wait(0.3) and shown(bench)


@clauses(
    *(f"5.18.2.{n}" for n in ("2", "2.1", "2.2", "3", "5", "5.1", "6")),
    "5.18.1.1",
    "3.12.1.2.1.3",
    "EVC-SIMULATOR:9.3.7",
)
@clauses(*(f"5.18.3.{n}" for n in ("2", "2.1", "2.2", "3", "4", "4.1", "5")))
@pytest.mark.parametrize("automatic", [False, True])
@pytest.mark.parametrize(
    ("code", "kind"), [(3, Condition.LOWER_PANTOGRAPH), (9, Condition.MAIN_POWER_SWITCH_OFF)]
)
def test_a_powerless_section_ends_at_the_min_safe_front_end(code, kind, automatic):
    config = structs.replace(CONFIG, automatic_conditions=(kind,) * automatic)
    bench = doubtful(area(1000, 300, code), config=config)
    assert along(bench, 787, 789) == ["", "announced"]
    assert [(i.setting.condition, i.automatic) for i in bench.out.dmi.track_conditions] == [(kind, automatic)]
    assert along(bench, 987, 989, 1311, 1313) == ["announced", "active", "active", "ended"]
    assert bench.out.dmi.track_conditions[0].automatic == automatic
    bench.run_to(1511, 72)
    assert lingers(bench) == ("ended", "ended")
    bench.run_to(1513, 72)
    assert lingers(bench) == ("ended", "")


@clauses(*(f"5.18.6.{n}" for n in ("2", "2.1", "2.2", "3", "4", "4.1", "5")), "3.12.1.2.1")
def test_the_air_intake_stays_closed_until_the_min_safe_rear_end_is_out():
    bench = doubtful(area(1000, 300, AIR), config=structs.replace(CONFIG, condition_action_time_s=5))
    assert along(bench, 887, 889, 989) == ["", "announced", "active"]
    assert not bench.out.dmi.track_conditions[0].automatic
    assert along(bench, 1511, 1513) == ["active", "ended"]
    assert lingers(bench) == ("ended", "")


@clauses("5.18.7.3", "5.18.7.3.1", "5.18.7.3.2", "5.18.7.4", "5.18.7.5")
@pytest.mark.parametrize(
    ("code", "name"),
    [(6, "regenerative"), (7, "eddy_current_service"), (8, "magnetic_shoe"), (10, "eddy_current_emergency")],
)
def test_a_brake_is_inhibited_under_the_whole_train(code, name):
    bench = doubtful(area(1000, 300, code))
    assert along(bench, 787, 789, 989, 1511) == ["", "announced", "active", "active"]
    assert [(i.setting.condition, i.automatic) for i in bench.out.dmi.track_conditions] == [
        (f"no_{name}_brake", False)
    ]
    assert along(bench, 1513) == [""]
    assert [order.stage for order in bench.out.track_orders] == ["ended"]


@clauses("5.18.5.2", "5.18.5.3")
def test_a_radio_hole_is_not_announced():
    assert along(doubtful(area(1000, 300, HOLE)), 987, 989, 1511, 1513) == ["", "active", "active", ""]


@clauses("5.18.9.2", "5.18.9.2.1", "5.18.9.3", "3.12.1.2.1.4")
def test_the_horn_is_asked_for_4_s_ahead_by_the_estimated_front_end():
    assert along(doubtful(area(1000, 50, HORN)), 919, 921, 1049, 1051) == ["", "active", "active", ""]


@clauses("5.18.10.2", "5.18.10.3", "5.18.10.4", "5.18.10.5", "5.18.10.6", "3.7.3.1", "3.12.1.2")
def test_a_change_of_traction_system_replaces_any_other():
    bench = doubtful(scaled(39, D_TRACTION=500, M_VOLTAGE=0))
    bench.send(24, scaled(39, D_TRACTION=1000, M_VOLTAGE=1, NID_CTRACTION=12))
    assert along(bench, 600, 787, 789, 989, 1213) == ["", "", "announced", "active", "active"]
    (indication,) = bench.out.dmi.track_conditions
    assert (indication.setting, indication.automatic) == (Setting(Condition.TRACTION_SYSTEM, 1, 12), False)
    assert lingers(bench) == ("active", "")


def test_version_1_packets_have_the_same_effect():
    content = scaled(239, D_TRACTION=900, M_VOLTAGE=2, NID_CTRACTION=19), area(500, 100, PANTOGRAPH)
    orders = full_supervision(Level.L1, *content, version=SystemVersion(1, 1)).out.track_orders
    assert [o.setting for o in orders] == [
        Setting(Condition.LOWER_PANTOGRAPH),
        Setting(Condition.TRACTION_SYSTEM, 2, 19),
    ]


@clauses(
    "3.12.1.1",
    "3.12.1.2",
    "3.12.1.5",
    "3.12.1.6",
    "EVC-SIMULATOR:9.3.7",
    "OPENETCS-ARCHITECTURE:4.2.11.3",
    "OPENETCS-ARCHITECTURE:4.2.11.7",
)
def test_the_train_is_told_of_what_it_must_act_on_with_the_remaining_distance():
    bench = doubtful()
    assert (bench.out.track_orders, shown(bench)) == ((), "")
    platform = scaled(69, Q_TRACKINIT=0, D_TRACKCOND=1050, L_TRACKCOND=100, M_PLATFORM=7, Q_PLATFORM=1)
    internal = [(0, 100, code) for code in (NON_STOPPING, TUNNEL, HORN, HOLE)]
    bench.send(
        24, area(1000, 300, PANTOGRAPH, *internal), scaled(40, D_CURRENT=1020, M_CURRENT=150), platform
    )
    assert [(o.setting, o.stage) for o in bench.out.track_orders] == [
        (Setting(Condition.LOWER_PANTOGRAPH), "ahead"),
        (Setting(Condition.ALLOWED_CURRENT, current_a=1500), "ahead"),
        (Setting(Condition.PLATFORM, m_platform=7, q_platform=1), "ahead"),
    ]
    orders = bench.run_to(900, 72).track_orders
    assert [o.to_start_m for o in orders] == pytest.approx([88, 108, 138])
    assert orders[0].to_end_m == pytest.approx(412)
    assert not {"allowed_current", "platform"} & {i.setting.condition for i in bench.out.dmi.track_conditions}
    bench.send(24, scaled(69, Q_TRACKINIT=1, D_TRACKINIT=0), scaled(40, D_CURRENT=1020, M_CURRENT=1023))
    assert [o.setting for o in bench.out.track_orders][1:] == [Setting(Condition.ALLOWED_CURRENT)]


@clauses("A.3.5.1")
def test_nothing_is_taken_back_by_slowing_rolling_back_or_a_repetition_in_pieces():
    bench = doubtful(area(1000, 600, PANTOGRAPH))
    assert along(bench, 800) + along(bench, 801, kmh=5) == ["announced", "announced"]
    assert along(bench, 988.5, 987.5, 1100, kmh=5) == ["active"] * 3
    bench.pass_group(2, at=1110)
    bench.send(24, area(0, 490, PANTOGRAPH))
    assert along(bench, 1130, 1400, 1612.5, 1611.5) == ["active", "active", "ended", "ended"]


def test_the_pantograph_is_not_raised_within_the_next_section():
    bench = doubtful(area(1000, 100, PANTOGRAPH, (110, 100, PANTOGRAPH)))
    assert along(bench, 1150) == ["active"]
    assert [order.stage for order in bench.out.track_orders] == ["active"]


def test_a_shorter_authority_and_a_closed_desk_withdraw_a_change_of_traction_system():
    bench = doubtful(scaled(39, D_TRACTION=3000, M_VOLTAGE=0), scaled(40, D_CURRENT=500, M_CURRENT=1))
    bench.send(3, packets.radio_authority(2000))
    assert [order.setting.condition for order in bench.out.track_orders] == [Condition.ALLOWED_CURRENT]
    bench.signal(cab=None)
    assert bench.wait().track_orders == ()


@clauses("4.4.15.3.1")
def test_a_non_leading_engine_passes_on_the_orders_but_not_the_horn():
    bench = Bench().prepare(Level.L1)
    bench.signal(non_leading=True)
    bench.select(Choice.NON_LEADING)
    bench.pass_group(1, area(500, 100, PANTOGRAPH, (0, 100, HORN)), at=0)
    assert (along(bench, 550), bench.mode) == (["active"], Mode.NL)
    assert [order.stage for order in bench.out.track_orders] == ["active"]


@clauses("5.18.4.2", "5.18.4.3", "5.18.4.4", "5.18.4.5")
def test_a_non_stopping_area_is_shown_while_the_service_brake_would_stop_the_train_in_it():
    bench = doubtful(area(2000, 300, NON_STOPPING, (1000, 100, NON_STOPPING)))
    assert along(bench, 1000, 1900) == ["", "announced"]
    assert along(bench, 1901, kmh=0) == [""]
    assert along(bench, 1987.9, 1988.1, kmh=5) == ["announced", "active"]
    assert along(bench, 2450) + along(bench, 2451, kmh=5) == ["", "active"]
    assert along(bench, 2511, 2513, kmh=0) == ["active", ""]
    assert along(bench, 2900) == ["announced"]


@clauses("5.18.8.2", "5.18.8.3", "5.18.8.4", "5.18.8.5")
def test_the_first_tunnel_stopping_area_that_can_be_stopped_in_is_shown_on_request():
    bench = doubtful(area(1000, 400, TUNNEL, (1000, 400, TUNNEL)))
    assert shown(bench) == ""
    assert bench.select(Choice.SHOW_TUNNEL_STOPS).dmi.track_conditions[0].distance_m == pytest.approx(990)
    assert along(bench, 999, 1001, 1350, kmh=10) == ["announced", "active", "active"]
    assert bench.run_to(1351, 72).dmi.track_conditions[0].distance_m == pytest.approx(649)
    assert bench.select(Choice.HIDE_TUNNEL_STOPS).dmi.track_conditions == ()


@clauses(
    "3.15.10.1",
    "3.15.10.2",
    "3.15.10.3",
    "3.15.10.4",
    "EVC-SIMULATOR:5.3.5",
    "OPENETCS-ARCHITECTURE:4.2.11.5",
)
def test_the_overview_counts_each_distance_from_the_front_end_that_it_is_supervised_with():
    conditions = area(500, 100, PANTOGRAPH, (200, 50, HORN), (100, 50, TUNNEL), (3200, 50, AIR))
    bench = doubtful(
        conditions,
        packets.tsr(2000, 200, 40, Q_FRONT=1),
        packets.tsr(4000, 100, 20, NID_TSR=2),
        eoa=3000,
        train=structs.replace(TRAIN, max_speed_kmh=100),
    )
    assert bench.out.dmi.overview is None
    overview = bench.select(Choice.SHOW_OVERVIEW).dmi.overview
    assert [at for at, _ in overview.speeds] == pytest.approx([1978, 2202])
    assert overview.speeds[0][1] == pytest.approx(40)
    assert [each.distance_m for each in overview.conditions] == pytest.approx([478, 602, 690])
    assert (overview.stop_m, overview.gradients[-1][1]) == pytest.approx((2990, 2990))
    ahead, speed = overview.indication_m, overview.ceiling_kmh
    assert bench.run_to(10 + ahead - 60, speed).supervision.status == "normal"
    assert bench.run_to(10 + ahead + 110, speed).supervision.status == "indication"
    assert bench.out.dmi.overview.indication_m is None
    assert bench.select(Choice.HIDE_OVERVIEW).dmi.overview is None


@clauses("OPENETCS-ARCHITECTURE:4.2.10")
@pytest.mark.parametrize("enabled", [False, True])
def test_a_target_at_the_border_spares_the_intervention_that_stricter_values_would_bring(enabled):
    stricter = packets.national_values(D_VALIDNV=2000, A_NVMAXREDADH1=4, A_NVMAXREDADH2=4, A_NVMAXREDADH3=4)
    slippery = scaled(71, D_ADHESION=0, L_ADHESION=5000, M_ADHESION=0)
    bench = doubtful(stricter, slippery, eoa=4500, config=structs.replace(CONFIG, border_target=enabled))
    while bench.position < 2020:
        bench.run_to(bench.position + 10, bench.out.supervision.permitted_kmh - 1)
    assert bench.braking != enabled
