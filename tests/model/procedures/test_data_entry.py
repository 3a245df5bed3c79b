"""What the driver enters, and what the RBC may set in the driver's place."""

import math

import pytest
from msgspec import structs

from etcs_model.interfaces import driver
from etcs_model.interfaces.outputs import EventKind
from etcs_spec.driver.dialogue import Acknowledgement, Choice, Entry, Notice
from etcs_spec.driver.entries import out_of_range
from etcs_spec.language.record import record
from etcs_spec.train.data import TractionSystem
from etcs_spec.vocabulary import Level, Mode
from support import packets
from support.bench import CONFIG, TRAIN, Bench, full_supervision
from support.missions import CONTACT, RUNNING_NUMBER, at_level_entered, forget, offers, steps


def viewed(bench):
    data = bench.select(Choice.SHOW_DATA).dmi.data
    bench.select(Choice.HIDE_DATA)
    return data


def trips_between(bench, before, after):
    return bench.run_to(before).mode == Mode.SR and bench.run_to(after).mode == Mode.TR


@pytest.mark.clauses("3.18.3.2", "3.18.3.2.1", "3.18.3.2.2")
def test_train_data_joins_the_entry_with_the_configuration():
    config = structs.replace(CONFIG, axles=36, traction_systems=(TractionSystem(1, 9),))
    train = structs.replace(TRAIN, nc_cdtrain=2, nc_train=4, m_loadinggauge=3, m_axleloadcat=7, airtight=True)
    (message,) = Bench(config).prepare(Level.L2, train).messages(129)
    sent = message.packets[-1]
    expected = {"L_TRAIN": 200, "V_MAXTRAIN": 40, "NC_CDTRAIN": 2, "NC_TRAIN": 4, "M_LOADINGGAUGE": 3}
    assert sent.values.items() >= (expected | {"M_AXLELOADCAT": 7, "M_AIRTIGHT": 1, "N_AXLE": 36}).items()
    assert [turn["NID_CTRACTION"] for turn in sent.iteration("M_VOLTAGE")] == [9]
    assert [turn["NID_NTC"] for turn in sent.iteration("NID_NTC")] == [1]


@pytest.mark.clauses("3.18.3.2", "3.13.3.2.2")
@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("length_m", 0),
        ("length_m", 4096),
        ("length_m", math.nan),
        ("length_m", 901),
        ("max_speed_kmh", -5),
        ("max_speed_kmh", math.inf),
        ("max_speed_kmh", 205),
        ("brake_percentage", 29),
        ("brake_percentage", None),
        ("nc_cdtrain", 11),
        ("nc_train", 8),
        ("m_loadinggauge", 5),
        ("m_axleloadcat", 13),
    ],
)
def test_impossible_train_data_is_refused_by_name_and_the_old_kept(name, value):
    bench = full_supervision()
    forget(bench).select(Choice.TRAIN_DATA)
    dmi = bench.step(structs.replace(TRAIN, **{name: value})).dmi
    assert (dmi.enter, dmi.notices) == (Entry.TRAIN_DATA, (Notice.ENTRY_REFUSED,))
    assert name in bench.noted(EventKind.REJECTED)[0]
    bench.select(Choice.CANCEL_ENTRY)
    assert viewed(bench).train == TRAIN


@pytest.mark.clauses("5.4.3.2")
def test_train_data_that_is_cancelled_in_start_of_mission_is_still_needed_to_start():
    bench = at_level_entered(Level.L1)
    forget(bench).select(Choice.TRAIN_DATA)
    assert bench.select(Choice.CANCEL_ENTRY).dmi.enter is None
    assert (steps(bench), offers(bench), offers(bench, Choice.SHUNTING)) == ("S12 S10", False, True)


@pytest.mark.clauses("5.4.5.3")
@pytest.mark.parametrize("level", [Level.L1, Level.L2])
def test_a_cancelled_second_entry_leaves_the_train_ready_to_start(level):
    bench = Bench().prepare(level)
    bench.select(Choice.TRAIN_DATA)
    bench.select(Choice.CANCEL_ENTRY)
    assert (viewed(bench).train, bench.begin().mode) == (TRAIN, Mode.SR)


@pytest.mark.clauses("5.4.3.2")
def test_what_start_of_mission_cannot_do_without_cannot_be_cancelled():
    bench = at_level_entered(Level.L1)
    bench.enter_train_data(TRAIN)
    assert bench.select(Choice.CANCEL_ENTRY).dmi.enter == Entry.RUNNING_NUMBER
    bench.step(RUNNING_NUMBER)
    bench.select(Choice.LEVEL)
    assert bench.select(Choice.CANCEL_ENTRY).dmi.enter == Entry.LEVEL


def malformed(clause, action, *values):
    return [pytest.param(action(value), marks=pytest.mark.clauses(clause)) for value in values]


@pytest.mark.parametrize(
    "entry",
    [
        *malformed("3.18.4.1.1", driver.EnterDriverId, "", "  ", "1" * 17, "a\x1b[2J"),
        *malformed("3.18.4.5.1", driver.EnterRunningNumber, "", "123456789", "12A", "١٢", "1\n"),
        driver.EnterCover(1, 64, 1),
    ],
)
def test_a_malformed_entry_is_refused(entry):
    bench = Bench()
    bench.step()
    dmi = bench.step(entry).dmi
    assert (dmi.enter, dmi.notices) == (Entry.DRIVER_ID, (Notice.ENTRY_REFUSED,))


@pytest.mark.clauses("3.18.4.3.2")
@pytest.mark.parametrize("values", [(1024, 1, "1"), (1, 16383, "1"), (1, 1, "+31"), (1, None, "1")])
def test_a_malformed_contact_is_not_called(values):
    out = at_level_entered(Level.L2).step(driver.EnterRbcContact(*values))
    assert (out.dmi.enter, out.radio) == (Entry.RBC_CONTACT, ())


@pytest.mark.clauses("3.18.3.3", "3.18.3.7")
@pytest.mark.parametrize(
    ("change", "eoa"),
    [
        ({"max_speed_kmh": 100}, 5000),
        ({"length_m": 300}, 5000),
        ({"nc_cdtrain": 1}, 10),
        ({"nc_train": 4}, 10),
        ({"m_axleloadcat": 1}, 10),
        ({"m_loadinggauge": 2}, 10),
    ],
)
def test_a_change_of_category_withdraws_the_authority(change, eoa):
    bench = full_supervision()
    bench.select(Choice.TRAIN_DATA)
    out = bench.step(structs.replace(TRAIN, **change))
    assert out.dmi.enter is None
    assert out.supervision.eoa_m - out.position.front_m == pytest.approx(eoa - 10)


@pytest.mark.clauses("3.18.3.3", "3.18.4.2.4")
def test_train_data_and_level_need_standstill():
    bench = full_supervision()
    bench.run_to(50)
    out = bench.step(structs.replace(TRAIN, max_speed_kmh=50), driver.EnterLevel(Level.L0))
    assert (bench.level, out.supervision.mrsp_kmh) == (Level.L1, pytest.approx(160))
    bench.stop()
    assert bench.step(driver.EnterLevel(Level.L0)).mode == Mode.UN


@pytest.mark.clauses("3.18.3.3.1", "4.4.11.1.5.1")
@pytest.mark.parametrize("choice", [Choice.TRAIN_DATA, Choice.SR_LIMITS])
def test_each_movement_during_an_entry_is_braked_until_standstill_and_acknowledgement(choice):
    bench = Bench().start()
    bench.select(choice)
    for place in (-9, -8):
        bench.run_to(place, kmh=2)
        assert bench.braking
        assert bench.stop().dmi.acknowledge == Acknowledgement.BRAKE_RELEASE
        bench.acknowledge()
        assert not bench.braking
    bench.select(Choice.CANCEL_ENTRY)
    bench.run_to(0, kmh=2)
    assert not bench.braking


@pytest.mark.clauses("3.18.4.1.1", "3.18.4.1.2")
@pytest.mark.parametrize(("allowed", "shown"), [(1, "next"), (0, "4711")])
def test_the_driver_id_changes_on_the_move_if_a_national_value_allows(allowed, shown):
    bench = full_supervision(Level.L1, packets.national_values(M_NVDERUN=allowed))
    bench.run_to(50)
    bench.step(driver.EnterDriverId("next"))
    assert viewed(bench).driver_id == shown


@pytest.mark.clauses("3.18.4.1.3", "3.18.4.5.2")
def test_a_non_leading_engine_takes_driver_id_and_running_number():
    bench = at_level_entered(Level.L1)
    bench.signal(non_leading=True)
    assert bench.select(Choice.NON_LEADING).mode == Mode.NL
    bench.step(driver.EnterDriverId("banker"), driver.EnterRunningNumber("77"))
    data = viewed(bench)
    assert (data.driver_id, data.running_number) == ("banker", "77")


@pytest.mark.clauses("3.18.4.5.1", "3.18.4.5.3")
def test_the_running_number_changes_on_the_move_and_only_the_drivers_is_sent():
    def sent():
        return [
            p["NID_OPERATIONAL"] for message in bench.sent for p in message.packets if p["NID_PACKET"] == 5
        ]

    bench = forget(full_supervision(Level.L2))
    bench.run_to(50)
    bench.send(24, packets.packet(140, NID_OPERATIONAL=0x0815_FFFF))
    assert (viewed(bench).running_number, sent()) == ("0815", [])
    bench.step(driver.EnterRunningNumber("42"))
    assert sent() == [0x42FF_FFFF]


@pytest.mark.clauses(
    "3.18.4.6.2.1",
    "3.18.4.6.2.3",
    "3.18.4.6.3",
    "3.18.4.6.4",
    "EVC-SIMULATOR:5.3.7",
    "OPENETCS-ARCHITECTURE:4.2.5",
)
def test_the_driver_sets_slippery_rail_while_a_national_value_allows():
    bench = full_supervision()
    assert not bench.step(driver.EnterAdhesion(True)).dmi.slippery
    bench.pass_group(2, packets.national_values(Q_NVDRIVER_ADHES=1))
    assert bench.step(driver.EnterAdhesion(True)).dmi.slippery
    bench.pass_group(3, packets.national_values(), at=50)
    assert not bench.step().dmi.slippery


@pytest.mark.clauses("3.18.4.3.3", "5.10.3.15.2")
def test_after_a_manual_change_to_level_2_the_rbc_is_asked_for_in_post_trip():
    bench = Bench().start(Level.L0)
    assert Entry.RBC_CONTACT not in bench.out.dmi.editable
    out = bench.step(driver.EnterLevel(Level.L2))
    assert (out.mode, out.dmi.enter) == (Mode.TR, None)
    assert bench.acknowledge().dmi.enter == Entry.RBC_CONTACT
    bench.step(CONTACT)
    assert Entry.RBC_CONTACT not in bench.wait(1).dmi.editable
    assert len(bench.messages(159)) == 1


@pytest.mark.clauses("3.15.9.2", "3.15.9.4", "3.15.9.5")
@pytest.mark.parametrize(("days", "mode"), [(1, Mode.SR), (None, Mode.FS), (0, Mode.FS)])
def test_the_drivers_last_word_on_a_cover_counts(days, mode):
    bench = Bench()
    bench.step()
    bench.step(driver.EnterCover(packets.COUNTRY, 5, 3))
    bench.step(driver.EnterCover(packets.COUNTRY, 5, days))
    marker = record(NID_PACKET=0, NID_VBCMK=5)
    bench.start().pass_group(1, marker, packets.balise_authority(500), *packets.plain_track(), at=0)
    assert bench.mode == mode


@pytest.mark.clauses("3.6.5.2.2")
def test_the_driver_confirms_integrity_at_standstill():
    bench = full_supervision(Level.L2)
    bench.run_to(300)
    assert not offers(bench, Choice.CONFIRM_INTEGRITY)
    bench.stop()
    forget(bench).select(Choice.CONFIRM_INTEGRITY)
    assert bench.messages(136)[0].packets[0]["Q_LENGTH"] == 2


@pytest.mark.clauses("4.4.11.1.5", "5.8.3.5", "4.4.11.1.6.3", "4.4.11.1.6.4", "4.4.11.1.3.1")
def test_the_driver_sets_the_limits_of_staff_responsible():
    bench = Bench().start()
    bench.run_to(100)
    assert bench.step(driver.EnterSrLimits(60, 300), move=0).supervision.mrsp_kmh == pytest.approx(40)
    bench.stop()
    assert bench.step(driver.EnterSrLimits(60, 300)).supervision.mrsp_kmh == pytest.approx(60)
    assert trips_between(bench, 399, 401)


@pytest.mark.clauses("3.6.4.6", "4.4.11.1.6.2", "4.4.11.1.3.1")
@pytest.mark.parametrize(("q_scale", "d_sr"), [(0, 2000), (1, 200), (2, 20)])
def test_the_rbcs_distance_counts_from_the_front_end(q_scale, d_sr):
    bench = Bench(position=0).prepare(Level.L2)
    bench.select(Choice.START)
    bench.send(2, Q_SCALE=q_scale, D_SR=d_sr)
    bench.acknowledge()
    assert trips_between(bench, 199, 201)


@pytest.mark.clauses("4.4.11.1.6", "4.4.11.1.6.3", "4.4.11.1.6.4")
def test_start_in_staff_responsible_asks_for_a_further_distance():
    assert not offers(Bench().start(Level.L1))
    bench = Bench(position=0).start(Level.L2)
    bench.step(driver.EnterSrLimits(25, 50))
    forget(bench).select(Choice.START)
    assert len(bench.messages(132)) == 1
    assert bench.send(2, Q_SCALE=1, D_SR=300).supervision.mrsp_kmh == pytest.approx(25)
    assert trips_between(bench, 299, 301)


@pytest.mark.clauses("4.4.11.1.6.6", "EVC-SIMULATOR:11.3.1", "OPENETCS-ARCHITECTURE:4.2.7")
@pytest.mark.parametrize(("second", "mode"), [(None, Mode.SR), ([2], Mode.SR), ([1], Mode.TR), ([], Mode.TR)])
def test_each_authorisation_replaces_the_list_of_groups(second, mode):
    bench = Bench().start(Level.L2)
    bench.pass_group(9, at=0)
    for groups in ([1], second):
        turns = [{"Q_NEWCOUNTRY": 0, "NID_BG": number} for number in groups or ()]
        listed = () if groups is None else (packets.packet(63, Q_NEWCOUNTRY_k=turns),)
        bench.send(2, *listed, Q_SCALE=1, D_SR=32767)
    assert bench.pass_group(2, at=50).mode == mode


@pytest.mark.clauses("3.18.3.2")
@pytest.mark.parametrize(
    ("name", "highest"),
    [
        ("nid_c", 1023),
        ("nid_rbc", 16382),
        ("nid_vbcmk", 63),
        ("days", 255),
        ("speed_kmh", 600),
        ("distance_m", 327660),
    ],
)
def test_the_other_entries_have_the_ranges_of_their_variables(name, highest):
    refused = [out_of_range(**{name: value}) is not None for value in (-1, 0, highest, highest + 1)]
    assert refused == [True, False, False, True]


@pytest.mark.clauses("3.18.4.2.2")
def test_no_mission_starts_without_a_level():
    bench = Bench()
    bench.wait()
    bench.step(driver.EnterDriverId("1"))
    bench.select(Choice.START)
    assert (bench.wait(1).dmi.enter, bench.mode, bench.level) == (Entry.LEVEL, Mode.SB, None)
