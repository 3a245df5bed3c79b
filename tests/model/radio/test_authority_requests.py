"""When and why the train asks for a movement authority."""

import pytest

from etcs_model.interfaces.outputs import EventKind
from etcs_spec.driver.dialogue import Choice
from etcs_spec.supervision.states import Monitoring
from etcs_spec.vocabulary import VERSION_1_0, Level, etcs_id
from support import packets
from support.bench import full_supervision
from support.radio import RadioBench, in_session, supervised, unconnected

START, END_AHEAD, TIMER, DELETION, TRACK_FREE = (1 << bit for bit in range(5))
SECTION_TIMER = {"Q_SECTIONTIMER": 1, "T_SECTIONTIMER": 100, "D_SECTIONTIMERSTOPLOC": 900}
LOA_TIMER = {"V_LOA": 8, "T_LOA": 100}


def parameters(**variables):
    return packets.packet(57, **{"T_MAR": 255, "T_TIMEOUTRQST": 1023, "T_CYCRQST": 255} | variables)


def reasons(bench):
    return [message.header["Q_MARQSTREASON"] for message in bench.messages(132)]


def started(*content):
    bench = RadioBench().prepare(Level.L2)
    if content:
        bench.send(24, *content)
    bench.forget().select(Choice.START)
    return bench


@pytest.mark.clauses("3.8.2.1", "3.8.2.6", "3.8.2.7", "3.8.2.8")
def test_start_asks_every_minute_until_it_is_answered():
    bench = started()
    start = bench.now
    bench.skip(130)
    bench.send(2, Q_SCALE=1, D_SR=500)
    bench.skip(70)
    assert (bench.times(132, start), reasons(bench)) == ([0, 60, 120], [START] * 3)


@pytest.mark.clauses("3.8.2.2", "3.8.2.4", "3.8.2.5", "EVC-SIMULATOR:9.3.2", "OPENETCS-ARCHITECTURE:4.2.7")
@pytest.mark.parametrize(("t_cycrqst", "times"), [(30, [0, 30, 60]), (255, [0])])
def test_the_latest_parameters_set_the_repetition(t_cycrqst, times):
    bench = started(parameters(T_CYCRQST=5))
    start = bench.now
    bench.send(24, parameters(T_CYCRQST=t_cycrqst))
    bench.skip(70)
    assert bench.times(132, start) == times


def first_place(bench, happened):
    while not happened(bench):
        assert bench.position < 4900
        bench.run_to(bench.position + 10, kmh=160)
    return bench.position


@pytest.mark.clauses("3.8.2.3", "3.8.2.3.1", "3.8.2.8", "EVC-SIMULATOR:9.3.2")
@pytest.mark.parametrize("t_mar", [0, 20])
def test_the_request_comes_a_time_at_warning_speed_before_the_pre_indication(t_mar):
    bench = supervised(parameters(T_MAR=t_mar))
    asked = first_place(bench, reasons)
    indicated = first_place(bench, lambda b: b.out.supervision.monitoring != Monitoring.CSM)
    # The warning speed is 5 km/h over the ceiling of 160 km/h.
    assert indicated - asked == pytest.approx(t_mar * 165 / 3.6, abs=10)
    assert reasons(bench) == [END_AHEAD]


@pytest.mark.clauses("3.8.2.4")
def test_an_ma_ends_the_requests_only_if_it_reaches_far_enough():
    bench = supervised(parameters(T_MAR=10, T_CYCRQST=10), eoa=900)
    start = bench.now
    bench.skip(3)
    bench.send(3, packets.radio_authority(900))
    bench.skip(10)
    bench.send(3, packets.radio_authority(1000))
    bench.skip(2)
    bench.send(3, packets.radio_authority(9000))
    bench.skip(30)
    assert bench.times(132, start) == [10, 13]


@pytest.mark.clauses("3.8.2.3", "3.8.2.3.1", "3.8.2.8")
@pytest.mark.parametrize("timer", [SECTION_TIMER, LOA_TIMER])
def test_the_request_comes_a_time_before_a_timer_runs_out(timer):
    bench = supervised(parameters(T_TIMEOUTRQST=30), authority=timer)
    start = bench.now
    bench.skip(90)
    assert (bench.times(132, start), reasons(bench)) == ([70], [TIMER])


@pytest.mark.clauses("3.8.2.3")
def test_nothing_is_asked_without_parameters_or_with_both_switched_off():
    for given in ((), (parameters(T_CYCRQST=5),)):
        bench = supervised(*given, eoa=200, authority=SECTION_TIMER)
        bench.skip(99)
        assert reasons(bench) == []


@pytest.mark.clauses("3.8.2.7.3", "3.8.2.8")
def test_a_deletion_joins_the_reasons_that_hold():
    bench = supervised(parameters(T_TIMEOUTRQST=30), authority=SECTION_TIMER)
    bench.skip(102)
    assert reasons(bench) == [TIMER, TIMER | DELETION]


@pytest.mark.clauses("3.8.2.7.3")
def test_a_deletion_that_the_rbc_has_caused_is_no_reason():
    bench = supervised()
    eoa = bench.out.supervision.eoa_m
    bench.send(3, packets.radio_authority(4000))
    bench.send(15, NID_EM=1, Q_SCALE=1, D_REF=0, Q_DIR=1, D_EMERGENCYSTOP=3000)
    assert (bench.wait().supervision.eoa_m, reasons(bench)) == (pytest.approx(eoa - 2000), [])


@pytest.mark.clauses("3.8.2.7.3")
@pytest.mark.parametrize(("described_to", "expected"), [(3000, [START]), (3001, [START, DELETION])])
def test_only_a_deletion_of_track_description_is_a_reason(described_to, expected):
    """The LOA at 3000 m times out, which deletes all beyond it: linking, and perhaps a metre of track."""
    bench = full_supervision(
        Level.L2,
        packets.linking((2, 4000)),
        eoa=3000,
        track=packets.plain_track(length=described_to),
        authority={"V_LOA": 8, "T_LOA": 2},
    )
    bench.wait(3)
    assert (bench.noted(EventKind.DELETED), reasons(bench)) == (["loa_timeout"], expected)


@pytest.mark.clauses("6.6.3.4.4")
def test_an_older_rbc_is_told_only_whether_track_data_was_deleted():
    bench = supervised(parameters(T_TIMEOUTRQST=30), authority=SECTION_TIMER, version=VERSION_1_0)
    bench.skip(102)
    assert [message.header["Q_TRACKDEL"] for message in bench.messages(132)] == [0, 1]


def announce_free_track(bench, **group):
    bench.order(packets.level_order(900, Level.L2))
    bench.order(packets.packet(90, NID_BG=44, **group))
    return bench


@pytest.mark.clauses("3.8.2.7.1", "3.8.2.7.2", "3.8.2.8")
@pytest.mark.parametrize(
    ("group", "country"), [({"Q_NEWCOUNTRY": 0}, 1), ({"Q_NEWCOUNTRY": 1, "NID_C": 9}, 9)]
)
def test_a_free_track_up_to_the_border_is_passed_on_until_an_ma_comes(group, country):
    bench = announce_free_track(in_session(), **group)
    bench.skip(60)
    bench.send(3, packets.radio_authority(2000), *packets.plain_track())
    bench.skip(70)
    assert reasons(bench) == [TRACK_FREE] * 2
    assert {message.packets[1]["NID_LTRBG"] for message in bench.messages(132)} == {etcs_id(country, 44)}


@pytest.mark.clauses("3.8.2.7.1")
def test_it_is_not_kept_for_a_later_session():
    bench = announce_free_track(unconnected(), Q_NEWCOUNTRY=0)
    bench.order(packets.session())
    assert (159 in bench.numbers, reasons(bench)) == (True, [])
