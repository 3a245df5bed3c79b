"""Position reports, train integrity, train data and the running number."""

import pytest
from msgspec import structs

from etcs_model.interfaces import driver
from etcs_model.interfaces.outputs import EventKind
from etcs_spec.driver.dialogue import Choice
from etcs_spec.train.data import TractionSystem
from etcs_spec.vocabulary import VERSION_1_0, Level, Mode, etcs_id
from support import packets
from support.bench import CONFIG, TRAIN, UNKNOWN_LRBG
from support.radio import RadioBench, in_session, supervised, unconnected

NOW, AT_GROUPS, NOT_AT_GROUPS = range(3)
REAR, FRONT = range(2)


def parameters(*locations, **variables):
    turns = [{"D_LOC": distance, "Q_LGTLOC": end} for distance, end in locations]
    never = {"T_CYCLOC": 255, "D_CYCLOC": 32767, "M_LOC": NOT_AT_GROUPS}
    return packets.scaled(58, D_LOC_k=turns, **never | variables)


def distances(bench):
    return [report["D_LRBG"] for report in bench.reports]


@pytest.mark.clauses("3.6.5.1.2", "3.6.5.1.5", "8.4.4.7.1", "EVC-SIMULATOR:3.3.2")
def test_the_content_of_a_report():
    bench = supervised(doubt=0.05)
    bench.run_to(200, kmh=80)
    bench.speed = 80 / 3.6
    bench.cycle_ms = 900
    bench.send(24, parameters(M_LOC=NOW))
    (report,) = bench.reports
    # 220 m from the group, in doubt by its default 12 m and 5 % of the way.
    assert report.values == {
        "NID_PACKET": 0,
        "L_PACKET": 114,
        "Q_SCALE": 1,
        "NID_LRBG": etcs_id(1, 1),
        "D_LRBG": 220,
        "Q_DIRLRBG": 1,
        "Q_DLRBG": 1,
        "L_DOUBTOVER": 23,
        "L_DOUBTUNDER": 23,
        "Q_LENGTH": 0,
        "V_TRAIN": 16,
        "Q_DIRTRAIN": 1,
        "M_MODE": 0,
        "M_LEVEL": 3,
    }


@pytest.mark.clauses("3.6.5.1.4")
def test_without_parameters_each_lrbg_and_each_standstill_is_reported():
    bench = supervised()
    bench.pass_group(2, at=100)
    bench.pass_group(3, at=200, linked=False)
    bench.run_to(250)
    bench.stop()
    bench.skip(100)
    seen = [(report["NID_LRBG"], report["D_LRBG"], report["V_TRAIN"]) for report in bench.reports]
    assert seen == [(etcs_id(1, 2), 3, 6), (etcs_id(1, 2), 150, 0)]


@pytest.mark.clauses("3.6.5.1.4", "3.6.5.1.5", "EVC-SIMULATOR:9.3.3", "OPENETCS-ARCHITECTURE:4.2.11.6")
@pytest.mark.parametrize(("m_loc", "reports"), [(AT_GROUPS, 1), (NOT_AT_GROUPS, 0), (NOW, 0)])
def test_with_parameters_groups_are_reported_only_on_request(m_loc, reports):
    bench = supervised(parameters(M_LOC=m_loc))
    bench.pass_group(2, at=100)
    assert len(bench.reports) == reports


@pytest.mark.clauses("3.6.5.1.5", "3.6.5.1.7")
def test_reports_come_periodically_until_other_parameters_do():
    bench = supervised(parameters(T_CYCLOC=6))
    start = bench.now
    bench.skip(20)
    bench.send(24, parameters(T_CYCLOC=10))
    bench.skip(21)
    assert bench.times(136, start) == [6, 12, 18, 30, 40]


@pytest.mark.clauses("3.6.5.1.4", "3.6.5.1.5")
@pytest.mark.parametrize(("q_scale", "hundred"), [(0, 1000), (1, 100), (2, 10)])
def test_reports_come_by_distance_and_at_locations_in_every_scale(q_scale, hundred):
    bench = supervised(parameters(Q_SCALE=q_scale, D_CYCLOC=hundred))
    bench.run_to(350, stride=5)
    assert distances(bench) == [110, 210, 310]
    # 400 m with the max safe front end, 12 m ahead; 500 m with the min safe rear end, 212 m behind.
    bench.send(24, parameters((4 * hundred, FRONT), (hundred, REAR), Q_SCALE=q_scale))
    bench.run_to(360)
    bench.forget().run_to(900, stride=5)
    assert distances(bench) == [390, 715]


@pytest.mark.clauses("3.6.5.1.4", "3.6.5.1.4.1", "3.6.5.1.8", "5.10.3.2.5", "5.10.3.7.5", "5.10.3.1.5")
@pytest.mark.parametrize("level", [Level.L0, Level.NTC, Level.L1])
def test_a_level_transition_gives_one_report_with_the_level_and_its_mode(level):
    bench = in_session(level)
    bench.send(24, packets.level_order(100, Level.L2))
    bench.send(3, packets.radio_authority(2000), *packets.plain_track())
    bench.run_to(50)
    bench.forget().run_to(120)
    assert [(report["M_LEVEL"], report["M_MODE"]) for report in bench.reports] == [(3, 0)]


@pytest.mark.clauses("3.6.5.1.4")
def test_a_fresh_session_and_each_change_of_mode_are_reported():
    bench = unconnected(Level.NTC)
    bench.order(packets.session())
    assert [(r["M_LEVEL"], r["NID_NTC"], r["M_MODE"]) for r in bench.reports] == [(1, 1, 13)]
    bench = supervised()
    bench.send(16, NID_EM=1)
    bench.wait()
    bench.acknowledge()
    assert [report["M_MODE"] for report in bench.reports] == [7, 8]


@pytest.mark.clauses("3.6.5.1.4", "3.18.3.4", "3.6.2.2.2.3")
def test_a_start_of_mission_reports_its_unknown_position_once_and_sends_train_data_last():
    bench = RadioBench().prepare(Level.L2)
    assert bench.numbers == [155, 159, 157, 136, 129]
    assert "train_accepted" in bench.noted(EventKind.ACCEPTED)
    start = bench.sent[2]
    assert (start.header["Q_STATUS"], start.packets[0]["NID_LRBG"]) == (2, UNKNOWN_LRBG)
    assert bench.sent[3].packets[1]["NID_OPERATIONAL"] == 0x1234FFFF


@pytest.mark.clauses("4.4.15.1.4")
def test_a_non_leading_engine_reports_as_requested():
    bench = supervised(parameters(T_CYCLOC=10))
    bench.signal(non_leading=True)
    bench.select(Choice.NON_LEADING)
    bench.forget().skip(20)
    assert (bench.mode, bench.numbers) == (Mode.NL, [136, 136])


@pytest.mark.clauses("3.18.3.4", "5.10.3.1.3")
def test_it_keeps_its_train_data_to_itself():
    bench = unconnected(Level.L1)
    bench.signal(non_leading=True)
    bench.select(Choice.NON_LEADING)
    bench.order(packets.session())
    assert (bench.mode, bench.numbers) == (Mode.NL, [155, 159, 136])


def integrity(bench):
    return [(report["Q_LENGTH"], report.get("L_TRAININT")) for report in bench.reports]


@pytest.mark.clauses("3.6.5.1.4", "3.6.5.2.1", "3.6.5.2.3", "3.6.5.2.4", "3.6.5.2.5")
def test_the_safe_length_grows_from_where_the_driver_confirmed():
    bench = supervised()
    bench.select(Choice.CONFIRM_INTEGRITY)
    bench.run_to(110)
    bench.stop()
    assert integrity(bench) == [(2, 200 + 12), (2, 200 + 12 + 100)]


@pytest.mark.clauses("3.6.5.2.2")
def test_the_driver_cannot_confirm_on_the_move():
    bench = supervised()
    bench.run_to(50)
    bench.select(Choice.CONFIRM_INTEGRITY)
    bench.stop()
    assert integrity(bench) == [(0, None)]


@pytest.mark.clauses("3.6.5.1.4", "3.6.5.2.1", "3.6.5.2.3", "3.6.5.2.5")
def test_a_device_confirms_all_the_time_and_its_alarm_is_reported_once():
    bench = supervised()
    bench.signal(integrity=True)
    bench.run_to(110)
    bench.stop()
    bench.signal(integrity=None)
    bench.run_to(160)
    bench.stop()
    bench.signal(integrity=False)
    bench.wait()
    assert integrity(bench) == [(1, 212), (1, 262), (3, None)]


@pytest.mark.clauses("3.6.5.2.4")
def test_a_confirmation_does_not_hold_for_another_train():
    bench = supervised()
    bench.select(Choice.CONFIRM_INTEGRITY)
    bench.enter_train_data(structs.replace(TRAIN, length_m=400))
    assert bench.messages(129)[0].packets[0]["Q_LENGTH"] == 0


@pytest.mark.clauses("3.18.3.4", "5.10.3.1.3", "5.10.3.2.2", "5.10.3.7.2", "OPENETCS-ARCHITECTURE:4.2.11.6")
@pytest.mark.parametrize("level", [Level.L0, Level.NTC, Level.L1])
def test_a_fresh_session_is_given_the_train_data(level):
    config = structs.replace(CONFIG, axles=16, traction_systems=(TractionSystem(0), TractionSystem(2, 19)))
    categories = {"nc_cdtrain": 3, "nc_train": 4, "m_loadinggauge": 2, "m_axleloadcat": 5, "airtight": True}
    bench = unconnected(level, structs.replace(TRAIN, length_m=200.4, **categories), config=config)
    bench.order(packets.session())
    ((_, data),) = (message.packets for message in bench.messages(129))
    expected = {"NC_CDTRAIN": 3, "NC_TRAIN": 4, "L_TRAIN": 201, "V_MAXTRAIN": 40, "M_LOADINGGAUGE": 2}
    expected |= {"M_AXLELOADCAT": 5, "M_AIRTIGHT": 1, "N_AXLE": 16}
    assert {name: data[name] for name in expected} == expected
    assert [t.values for t in data.iteration("M_VOLTAGE")] == [
        {"M_VOLTAGE": 0},
        {"M_VOLTAGE": 2, "NID_CTRACTION": 19},
    ]
    assert [turn["NID_NTC"] for turn in data.iteration("NID_NTC")] == [1]


def takes_an_authority(bench):
    bench.events.clear()
    bench.send(3, packets.radio_authority(3000), *packets.plain_track())
    return "movement_authority" in bench.noted(EventKind.ACCEPTED)


@pytest.mark.clauses("3.18.3.4")
def test_each_entry_is_sent_and_only_the_acknowledgement_of_the_last_counts():
    bench = supervised()
    bench.answered.discard(129)
    for _ in range(2):
        bench.enter_train_data(TRAIN)
    first, last = (message.header["T_TRAIN"] for message in bench.messages(129))
    bench.send(8, T_TRAIN_2=first)
    assert not takes_an_authority(bench)
    bench.send(8, T_TRAIN_2=last)
    assert takes_an_authority(bench)


@pytest.mark.clauses("3.18.3.4.2")
@pytest.mark.parametrize(("acknowledged", "sendings"), [(True, 1), (False, 2)])
def test_unacknowledged_train_data_is_sent_again_over_the_next_connection(acknowledged, sendings):
    bench = supervised()
    if not acknowledged:
        bench.answered.discard(129)
    bench.enter_train_data(TRAIN)
    bench.drop()
    bench.wait()
    assert len(bench.messages(129)) == sendings


def running_numbers(bench):
    carriers = [(m, p) for m in bench.sent for p in m.packets if "NID_OPERATIONAL" in p.values]
    return [(message.header["NID_MESSAGE"], packet["NID_OPERATIONAL"]) for message, packet in carriers]


@pytest.mark.clauses("3.18.4.5.4", "3.18.4.5.4.1", "6.6.3.4.2", "6.6.3.4.3")
@pytest.mark.parametrize(("options", "carrier"), [({}, 136), ({"version": VERSION_1_0}, 129)])
def test_the_running_number_is_sent_unless_it_came_from_the_rbc(options, carrier):
    bench = unconnected(Level.L1, **options)
    bench.order(packets.session())
    bench.step(driver.EnterRunningNumber("87654321"))
    bench.wait()
    assert running_numbers(bench) == [(carrier, 0x1234FFFF), (carrier, 0x87654321)]
    bench.order(packets.level_order(None, Level.L2))
    bench.forget().send(24, packets.packet(140, NID_OPERATIONAL=0x55FFFFFF))
    bench.wait()
    assert "running_number" in bench.noted(EventKind.ACCEPTED)
    assert bench.sent == []
