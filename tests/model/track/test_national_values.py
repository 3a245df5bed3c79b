"""When national values apply, where they are lost, and what each variable of packet 3 means."""

import math

import pytest
from msgspec import structs

from etcs_model.interfaces.driver import EnterAdhesion
from etcs_model.interfaces.inputs import Cab
from etcs_spec.driver.dialogue import Choice
from etcs_spec.language.record import Record
from etcs_spec.modes.stored_data import Data
from etcs_spec.track.national_values import Reaction
from etcs_spec.vocabulary import VERSION_1_0, Level, Mode
from support.bench import Bench, full_supervision
from support.packets import COUNTRY, national_values, packet
from support.track import ceiling, stored

NOW = 32767
ABROAD, ELSEWHERE = 5, 9


def unfitted(kmh, **variables):
    return national_values(V_NVUNFIT=kmh // 5, **variables)


def running(*content):
    bench = Bench().start(Level.L0)
    bench.pass_group(1, *content, at=0)
    return bench


def values(bench):
    return stored(bench, Data.NATIONAL_VALUES)


@pytest.mark.clauses(
    "3.6.4.6", "3.18.2.2", "3.18.2.3", "3.18.2.5", "EVC-SIMULATOR:9.3.6", "EVC-SIMULATOR:10.3.4"
)
def test_a_set_applies_at_once_or_where_the_front_end_reaches_its_start_and_then_for_good():
    assert ceiling(running(unfitted(60, D_VALIDNV=NOW))) == 60
    bench = running(unfitted(60, D_VALIDNV=300))
    bench.run_to(299.5)
    assert ceiling(bench) == 100
    bench.run_to(300.5)
    assert ceiling(bench) == 60
    bench.run_to(299)
    assert ceiling(bench) == 60


@pytest.mark.clauses("3.18.2.3")
@pytest.mark.parametrize(("distance", "kmh"), [(NOW, 25), (0, 25), (1, 40)])
def test_a_train_without_a_position_takes_only_a_set_that_needs_none(distance, kmh):
    bench = Bench().start(Level.L2)
    bench.send(24, national_values(V_NVSTFF=5, D_VALIDNV=distance))
    bench.run_to(50, kmh=20)
    assert ceiling(bench) == kmh


@pytest.mark.clauses("3.18.2.3")
def test_a_shunting_engine_counts_the_distance_the_way_it_crosses_the_group():
    bench = Bench().prepare()
    bench.select(Choice.SHUNTING)
    bench.pass_group(1, national_values(V_NVSHUNT=3, D_VALIDNV=100), at=-50, kmh=10)
    bench.run_to(-149, kmh=10)
    assert (bench.mode, ceiling(bench)) == (Mode.SH, 30)
    bench.run_to(-151, kmh=10)
    assert ceiling(bench) == 15


@pytest.mark.clauses("3.18.2.3")
def test_an_announced_set_stays_at_its_place_when_the_train_faces_the_other_way():
    bench = running(unfitted(60, D_VALIDNV=300))
    bench.stop()
    bench.signal(cab=None)
    bench.signal(cab=Cab.B)
    bench.run_to(-400)
    bench.run_to(299)
    assert values(bench).countries == ()
    bench.run_to(301)
    assert values(bench).countries == (COUNTRY,)


@pytest.mark.clauses("3.18.2.9", "OPENETCS-ARCHITECTURE:4.2.7")
@pytest.mark.parametrize("distance", [NOW, 400])
def test_a_new_set_deletes_the_announced_one(distance):
    bench = running(unfitted(60, D_VALIDNV=300))
    bench.pass_group(2, unfitted(80, D_VALIDNV=distance), at=100)
    bench.run_to(400)
    assert ceiling(bench) == (80 if distance == NOW else 100)


@pytest.mark.clauses("3.18.2.7", "3.18.2.9")
def test_switching_off_keeps_the_applicable_set_and_deletes_the_announced_one():
    bench = running(unfitted(60))
    bench.pass_group(2, unfitted(80, D_VALIDNV=100), at=100)
    bench.stop()
    bench.signal(powered=False)
    bench.signal(powered=True)
    bench.start(Level.L0).run_to(300)
    assert ceiling(bench) == 60


@pytest.mark.clauses("3.18.2.4", "3.18.2.5", "3.18.2.10", "EVC-SIMULATOR:9.3.6")
def test_a_group_of_a_country_that_is_not_listed_deletes_the_set():
    bench = running(unfitted(60, NID_C_k=[{"NID_C": ABROAD}]))
    bench.pass_group(2, at=100, NID_C=ABROAD)
    assert ceiling(bench) == 60
    bench.pass_group(3, at=200, NID_C=ELSEWHERE, linked=False)
    assert ceiling(bench) == 100
    bench.pass_group(4, at=300)
    assert ceiling(bench) == 100


@pytest.mark.clauses("3.18.2.8.1", "3.18.2.4")
def test_a_set_for_the_next_country_overwrites_that_of_the_last():
    bench = running(unfitted(60))
    bench.pass_group(2, unfitted(80, NID_C=ABROAD), at=100)
    bench.pass_group(3, at=200, NID_C=ABROAD)
    assert ceiling(bench) == 80


def version_1(**variables):
    newer = national_values(**variables).values
    same = {name: raw for name, raw in newer.items() if name not in ("NID_C", "Q_NVSBTSMPERM")}
    return Record({**same, "Q_NVSRBKTRG": 1}, {"NID_C": (Record({"NID_C": newer["NID_C"]}),)})


@pytest.mark.clauses("3.18.2.5", "3.18.2.8.1", "6.6.3.2.3")
def test_what_version_1_does_not_send_stays_with_its_own_countries():
    both = [{"NID_C": ABROAD}]
    bench = running(unfitted(60, Q_NVLOCACC=3, Q_NVGUIPERM=1, NID_C_k=both))
    bench.pass_group(2, version_1(V_NVUNFIT=16, NID_C=ELSEWHERE), at=100, version=VERSION_1_0)
    assert (ceiling(bench), values(bench).q_nvlocacc, values(bench).q_nvguiperm) == (80, 3, True)
    bench.pass_group(3, at=200, NID_C=ELSEWHERE, version=VERSION_1_0)
    assert (ceiling(bench), values(bench).q_nvlocacc, values(bench).q_nvguiperm) == (80, 12, False)


@pytest.mark.clauses("6.6.3.2.3")
def test_under_version_1_the_values_of_version_2_go_back_to_their_defaults():
    bench = running(unfitted(60, Q_NVLOCACC=3, V_NVLIMSUPERV=10, Q_NVGUIPERM=1))
    bench.pass_group(2, packet(2, M_VERSION=16), at=100)
    bench.pass_group(3, version_1(), at=200, version=VERSION_1_0)
    assert (values(bench).q_nvlocacc, values(bench).q_nvguiperm) == (12, True)
    assert values(bench).v_nvlimsuperv == pytest.approx(100 / 3.6)


MEANINGS = {
    "V_NVSHUNT": (1, 5 / 3.6),
    "V_NVSTFF": (2, 10 / 3.6),
    "V_NVONSIGHT": (3, 15 / 3.6),
    "V_NVLIMSUPERV": (4, 20 / 3.6),
    "V_NVUNFIT": (9, 45 / 3.6),
    "V_NVREL": (6, 30 / 3.6),
    "D_NVROLL": (32767, math.inf),
    "Q_NVSBTSMPERM": (0, False),
    "Q_NVEMRRLS": (1, True),
    "Q_NVGUIPERM": (1, True),
    "Q_NVSBFBPERM": (1, True),
    "Q_NVINHSMICPERM": (1, True),
    "V_NVALLOWOVTRP": (7, 35 / 3.6),
    "V_NVSUPOVTRP": (8, 40 / 3.6),
    "D_NVOVTRP": (32767, 32767),
    "T_NVOVTRP": (255, 255),
    "D_NVPOTRP": (17, 17),
    "M_NVCONTACT": (1, Reaction.SERVICE_BRAKE),
    "T_NVCONTACT": (254, 254),
    "M_NVDERUN": (0, False),
    "D_NVSTFF": (900, 900),
    "Q_NVDRIVER_ADHES": (1, True),
    "A_NVMAXREDADH1": (63, 3.15),
    "A_NVMAXREDADH2": (10, 0.5),
    "A_NVMAXREDADH3": (3, 0.15),
    "Q_NVLOCACC": (63, 63),
    "M_NVAVADH": (20, 1.0),
    "M_NVEBCL": (3, 99.9),
}


@pytest.mark.clauses("3.18.2.2")
def test_each_variable_has_the_unit_and_special_values_of_chapter_7():
    found = values(running(national_values(**{name: raw for name, (raw, _) in MEANINGS.items()})))
    assert {name: getattr(found, name.lower()) for name in MEANINGS} == pytest.approx(
        {name: meaning for name, (_, meaning) in MEANINGS.items()}
    )


FREIGHT = {"Q_NVKVINTSET": 0, "V_NVKVINT": 0, "M_NVKVINT": 45}
PASSENGER = {
    "Q_NVKVINTSET": 1,
    "A_NVP12": 16,
    "A_NVP23": 24,
    "V_NVKVINT": 0,
    "M_NVKVINT": 50,
    "M_NVKVINT_2": 40,
    "V_NVKVINT_k": [{"V_NVKVINT": 18, "M_NVKVINT": 30, "M_NVKVINT_2": 25}],
}
BY_LENGTH_AND_TIME = {
    "Q_NVKINT": 1,
    "L_NVKRINT": 0,
    "M_NVKRINT": 20,
    "L_NVKRINT_k": [{"L_NVKRINT": 5, "M_NVKRINT": 19}, {"L_NVKRINT": 31, "M_NVKRINT": 16}],
    "M_NVKTINT": 24,
}


@pytest.mark.clauses("3.18.2.2")
@pytest.mark.parametrize(("first", "second"), [(FREIGHT, PASSENGER), (PASSENGER, FREIGHT)])
def test_the_integrated_correction_factors_are_steps_for_each_kind_of_train(first, second):
    found = values(running(national_values(**BY_LENGTH_AND_TIME, **first, Q_NVKVINTSET_k=[second])))
    assert found.kv_int_freight == ((0, 0.9),)
    assert found.kv_int_passenger == ((0, 1.0, 0.8), (25, 0.6, 0.5))
    assert (found.a_nvp12, found.a_nvp23, found.kt_int) == (0.8, 1.2, 1.2)
    assert found.kr_int == ((0, 1.0), (150, 0.95), (2700, 0.8))


@pytest.mark.clauses("3.18.2.5")
def test_correction_factors_that_a_set_lacks_take_their_defaults():
    bench = running(national_values(**BY_LENGTH_AND_TIME, **PASSENGER))
    assert values(bench).kv_int_freight == ((0, 0.7),)
    bench.pass_group(2, national_values(), at=100)
    defaults = values(Bench().start())
    assert (
        structs.replace(values(bench), countries=(), braking_countries=(), version_2_countries=()) == defaults
    )


@pytest.mark.clauses("3.18.2.11")
def test_a_running_override_keeps_its_start_and_takes_the_new_time():
    bench = Bench().start()
    bench.select(Choice.OVERRIDE)
    began = bench.time_ms
    bench.wait(10)
    bench.pass_group(1, national_values(T_NVOVTRP=20), at=0, kmh=20)
    bench.stop()
    bench.wait(19.5 - (bench.time_ms - began) / 1000)
    assert bench.out.dmi.override
    assert not bench.wait(1).dmi.override


@pytest.mark.clauses("3.18.2.11")
def test_the_distance_in_staff_responsible_keeps_its_start_and_takes_the_new_length():
    bench = Bench(position=0).start()
    bench.pass_group(1, national_values(D_NVSTFF=500), at=300, kmh=20)
    bench.run_to(490, kmh=5)
    assert bench.mode == Mode.SR
    bench.run_to(510, kmh=5)
    assert bench.mode == Mode.TR


@pytest.mark.clauses("3.18.2.11")
def test_the_silence_of_the_rbc_keeps_its_start_and_takes_the_new_time():
    bench = full_supervision(Level.L2)
    bench.send(24)
    began = bench.time_ms
    bench.wait(10)
    bench.pass_group(2, national_values(T_NVCONTACT=20, M_NVCONTACT=0), at=30)
    bench.stop()
    assert bench.wait(19.5 - (bench.time_ms - began) / 1000).mode == Mode.FS
    assert bench.wait(1).mode == Mode.TR


@pytest.mark.clauses("3.18.4.6.2.1")
def test_the_drivers_slippery_rail_is_reset_once_the_national_values_forbid_it():
    bench = full_supervision(Level.L2, national_values(Q_NVDRIVER_ADHES=1))
    bench.step(EnterAdhesion(slippery=True))
    assert bench.send(24, national_values(Q_NVDRIVER_ADHES=1, V_NVREL=3)).dmi.slippery
    assert not bench.send(24, national_values(Q_NVDRIVER_ADHES=0)).dmi.slippery


@pytest.mark.clauses("A.3.2")
def test_the_defaults_are_what_a_packet_with_the_printed_values_gives():
    bench = full_supervision(Level.L2)
    defaults = stored(bench, Data.NATIONAL_VALUES)
    bench.send(24, national_values())
    given = stored(bench, Data.NATIONAL_VALUES)
    assert given.countries != defaults.countries
    names = [name for name in given.__struct_fields__ if "_nv" in name and "int" not in name]
    assert len(names) >= 25
    assert [getattr(defaults, name) for name in names] == [
        pytest.approx(getattr(given, name)) for name in names
    ]
