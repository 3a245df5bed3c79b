"""A national system as the EVC's peer. Its border lies at 2000 m."""

import pytest

from etcs_model.interfaces.national import NationalData, NationalOrders
from etcs_model.interfaces.outputs import EventKind
from etcs_model.links.tiu_commands import Commands
from etcs_model.onboard.config import Config
from etcs_spec.driver.dialogue import Choice
from etcs_spec.track.conditions import Condition
from etcs_spec.vocabulary import Level, LevelChoice, Mode
from support.bench import Bench, full_supervision
from support.missions import steps
from support.modes import last_transition
from support.packets import balise_authority, level_order, national_values, packet, plain_track, tsr
from support.track import mrsp_ahead

TWO_SYSTEMS = Config(national_systems=(1, 2), antenna_to_cab_a_m=0.0, antenna_to_cab_b_m=0.0)
SPEEDS = {"max_speed_kmh": 80, "system_speed_kmh": 60, "system_distance_m": 300}


def announced():
    return full_supervision(Level.L1, level_order(2000, Level.NTC))


def ceiling_at(bench, place):
    supervision = bench.run_to(place, stride=100).supervision
    return supervision and supervision.mrsp_kmh


@pytest.mark.clauses("3.15.6.1", "4.4.17.1.1")
def test_it_is_told_of_its_border_and_when_it_is_in_charge():
    bench = announced()
    assert bench.out.national == NationalOrders(announced=1)
    assert bench.run_to(2001, stride=100).national == NationalOrders(active=1)
    bench.stop()
    assert bench.signal(cab=None).national == NationalOrders()


@pytest.mark.clauses("4.8.3.2", "4.8.4", "3.11.2.2")
def test_its_speeds_hold_around_the_border_until_it_withdraws_them():
    bench = announced()
    bench.national_says(**SPEEDS)
    assert [ceiling_at(bench, place) for place in (1680, 1700, 1990, 2100)] == [160, 60, 60, 80]
    assert bench.mode == Mode.SN
    assert bench.national_says().supervision is None


@pytest.mark.clauses("4.8.3.2")
@pytest.mark.parametrize(("order", "nid_ntc"), [((), 1), ((level_order(2000, Level.NTC),), 2)])
def test_speeds_count_only_from_the_system_that_is_announced(order, nid_ntc):
    bench = full_supervision(Level.L1, *order, config=TWO_SYSTEMS)
    before = mrsp_ahead(bench)
    bench.national_says(nid_ntc, **SPEEDS)
    bench.wait()
    assert mrsp_ahead(bench) == before
    assert sum("national system" in detail for detail in bench.noted(EventKind.REJECTED)) == 2


@pytest.mark.clauses("4.8.3.2")
def test_speeds_go_with_the_announcement():
    bench = announced()
    bench.national_says(**SPEEDS)
    bench.pass_group(2, level_order(3000, Level.L1), at=100)
    assert [ceiling_at(bench, place) for place in (1900, 2100)] == [160, 160]


@pytest.mark.clauses("4.8.3.2", "5.10.2.5")
def test_from_one_system_to_the_next_only_the_maximum_speed_counts():
    bench = Bench(TWO_SYSTEMS).start(Level.NTC)
    bench.pass_group(1, level_order(2000, Level.NTC, nid_ntc=2), at=0)
    assert bench.national_says(2, **SPEEDS).national == NationalOrders(active=1, announced=2)
    assert [ceiling_at(bench, place) for place in (1900, 2100)] == [None, 80]
    assert bench.out.level == LevelChoice(Level.NTC, 2)


@pytest.mark.clauses("4.8.3.2")
def test_the_system_in_charge_gives_no_speed():
    assert Bench().start(Level.NTC).national_says(**SPEEDS).supervision is None


@pytest.mark.clauses("4.4.17.1.1")
@pytest.mark.parametrize(
    ("report", "brakes"),
    [
        ({"service_brake": True}, (True, False)),
        ({"emergency_brake": True}, (False, True)),
        ({"available": False}, (False, True)),
    ],
)
def test_only_the_active_system_has_the_brakes(report, brakes):
    bench = Bench(TWO_SYSTEMS).start(Level.NTC)
    commands = bench.national_says(**report).train
    assert (commands.service_brake, commands.emergency_brake) == brakes
    bench.national_says(2, **report)
    assert not bench.braking
    bench = announced()
    bench.national_says(**report)
    assert not bench.braking


@pytest.mark.clauses("4.4.17.1.2", "4.8.4")
def test_national_values_are_taken_under_a_national_system_but_no_text_or_stop():
    bench = Bench().start(Level.NTC)
    bench.pass_group(1, national_values(V_NVSHUNT=4), packet(137, Q_SRSTOP=0), at=0)
    assert bench.noted(EventKind.REJECTED) == ["stop_if_in_sr"]
    bench.stop()
    assert bench.select(Choice.SHUNTING).supervision.mrsp_kmh == pytest.approx(20)


@pytest.mark.clauses("4.4.17.3.1")
def test_the_evc_supervises_nothing_under_a_national_system():
    bench = Bench().start(Level.NTC)
    bench.pass_group(1, balise_authority(100, signal_kmh=0), *plain_track(40), tsr(0, 500, 20), at=0)
    assert bench.run_to(300, kmh=250).supervision is None
    bench.run_to(200)
    assert (bench.mode, bench.braking) == (Mode.SN, False)


@pytest.mark.clauses("4.6.3", "5.6.2.2")
@pytest.mark.parametrize(
    ("tripped", "transition", "path"),
    [
        (True, "SN -> TR [35]", "D020 D030 A030 E015"),
        (False, "SN -> SH [5]", "D020 D030 A050 D040 A100 E015"),
    ],
)
def test_shunting_is_no_way_out_of_a_national_trip(tripped, transition, path):
    bench = Bench().start(Level.NTC)
    bench.national_says(tripped=tripped)
    bench.select(Choice.SHUNTING)
    assert (last_transition(bench), steps(bench, "shunting request")) == (transition, path)


@pytest.mark.clauses("4.6.3")
@pytest.mark.parametrize(("tripped", "transition"), [(True, "SN -> TR [38]"), (False, "SN -> UN [21]")])
def test_a_national_trip_goes_on_over_the_border(tripped, transition):
    bench = Bench().start(Level.NTC)
    bench.national_says(tripped=tripped)
    bench.pass_group(1, level_order(None, Level.L0), at=0)
    assert last_transition(bench) == transition


@pytest.mark.clauses("5.10.2.4.1")
@pytest.mark.parametrize(
    ("terminal_failed", "available", "expected"),
    [
        (False, True, LevelChoice(Level.L2)),
        (True, True, LevelChoice(Level.NTC, 1)),
        (True, False, LevelChoice(Level.L1)),
    ],
)
def test_a_level_is_passed_over_if_its_equipment_has_failed(terminal_failed, available, expected):
    bench = Bench().start(Level.L0)
    bench.diagnose(mobile_terminal_failed=terminal_failed)
    bench.national_says(available=available)
    out = bench.pass_group(1, level_order(500, Level.L2, Level.NTC, Level.L1, Level.L0), at=0)
    assert out.dmi.announced_level == expected


@pytest.mark.clauses("3.15.6.5")
def test_data_for_a_national_system_is_handed_on_once():
    bench, data = (
        Bench().start(Level.NTC),
        {"OTHER_DATA_k": [{"OTHER_DATA": 0xA5}], "OTHER_BIT_k": [{"OTHER_BIT": 1}]},
    )
    out = bench.pass_group(
        1, packet(44, NID_XUSER=102, NID_NTC=1, **data), packet(44, NID_XUSER=7, **data), at=0
    )
    assert out.national_data == (NationalData(1, "101001011"),)
    assert bench.step().national_data == ()


def _order(condition, clause, signal, word):
    return pytest.param(Condition(condition), signal, word, marks=pytest.mark.clauses(f"SUBSET-034:{clause}"))


@pytest.mark.parametrize(
    ("order", "signal", "word"),
    [
        _order("no_regenerative_brake", "2.3.5.2", "regenerativebrake", "inhibit-brake"),
        _order("no_magnetic_shoe_brake", "2.3.5.2", "magneticshoebrake", "inhibit-brake"),
        _order("no_eddy_current_service_brake", "2.3.5.2", "eddycurrentbrake", "inhibit-for-service-brake"),
        _order(
            "no_eddy_current_emergency_brake", "2.3.5.2", "eddycurrentbrake", "inhibit-for-emergency-brake"
        ),
        _order("lower_pantograph", "2.4.3.1", "pantograph", "lower-pantograph"),
        _order("air_tightness", "2.4.5.1", "airtightness", "tunnel-condition-active"),
        _order("main_power_switch_off", "2.4.8.1", "mainpowerswitch", "open-main-power-switch"),
    ],
)
def test_its_orders_reach_the_train_at_once_and_only_while_it_is_in_charge(order, signal, word):
    def seen(out):
        told = dict(Commands((order,)).messages(out))
        words = told["brake-inhibition"] | told["type-I-train-commands"]
        return out.train.national_orders, words[f"m-{signal}-cm"] == word

    bench = announced()
    assert seen(bench.national_says(orders=(order, Condition.SOUND_HORN))) == ((), False)
    assert seen(bench.run_to(2001, stride=200)) == ((order,), True)
    assert seen(bench.national_says()) == ((), False)


@pytest.mark.clauses("SUBSET-034:2.4.9.1")
def test_it_may_cut_the_traction():
    bench = Bench().start(Level.NTC)
    cuts = [bench.national_says(traction_cut_off=cut).train.traction_cut_off for cut in (True, False)]
    assert cuts == [True, False]


@pytest.mark.clauses("SUBSET-034:2.7.1.2")
@pytest.mark.parametrize("report", [{"available": False}, {"emergency_brake": True}])
def test_an_isolated_system_does_not_hold_the_train(report):
    bench = Bench().start(Level.NTC)
    bench.national_says(**report)
    braked = [bench.signal(isolated_systems=each).train.emergency_brake for each in ((2,), (1,), ())]
    assert braked == [True, False, True]


@pytest.mark.clauses("SUBSET-034:2.7.1.2")
@pytest.mark.parametrize(("isolated", "level"), [((), Level.NTC), ((1,), Level.L0)])
def test_a_level_order_passes_an_isolated_system_over(isolated, level):
    bench = full_supervision()
    bench.signal(isolated_systems=isolated)
    assert bench.pass_group(2, level_order(None, Level.NTC, Level.L0)).level.level == level
