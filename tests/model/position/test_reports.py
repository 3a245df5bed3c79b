"""The position as the RBC is told it, and the co-ordinate system of single balises."""

import pytest
from msgspec import structs

from etcs_model.interfaces.inputs import Cab
from etcs_spec.vocabulary import Level, etcs_id
from support.balises import accepted, doubts, last_report, lrbg, pass_balises, to_eoa, unfitted
from support.bench import CONFIG, UNKNOWN_LRBG, Bench, full_supervision, telegram
from support.packets import COUNTRY, linking, plain_track, radio_authority, scaled, session, tsr

REVERSE, NOMINAL, UNKNOWN = 0, 1, 2
REPORT_NOW = scaled(58, T_CYCLOC=255, D_CYCLOC=32767, M_LOC=0)


def named(number):
    return etcs_id(COUNTRY, number)


def report(bench):
    """Ask for a report."""
    bench.send(24, REPORT_NOW)
    return last_report(bench)


def directions(packet):
    return packet["Q_DIRLRBG"], packet["Q_DLRBG"], packet["Q_DIRTRAIN"]


def in_session(*options, **more):
    """A bench in level 0, free to move both ways, with group 1 at 0 m and a session."""
    bench = unfitted(*options, **more)
    bench.pass_group(1, session(), at=0)
    bench.stop()
    bench.wait(2)
    return bench


def turned_round(config):
    """A bench in level 2 that has run 100 m beyond group 1, and has started again from cab B."""
    bench = Bench(config).start(Level.L2)
    bench.pass_group(1, at=0)
    bench.run_to(100)
    bench.stop()
    bench.signal(cab=None)
    bench.send(24, session(establish=False))
    bench.wait(2)
    bench.signal(cab=Cab.B)
    return bench.start(Level.L2)


def pass_single(bench, number, at):
    pass_balises(bench, at, telegram(number))
    bench.lrbg = named(number)
    bench.stop()


@pytest.mark.clauses("3.6.2.2.2.1")
def test_position_is_unknown_before_the_first_group():
    packet = last_report(Bench().start(Level.L2))
    assert (packet["NID_LRBG"], packet["D_LRBG"], packet["L_DOUBTOVER"]) == (UNKNOWN_LRBG, 32767, 32767)
    assert directions(packet) == (UNKNOWN, UNKNOWN, UNKNOWN)


@pytest.mark.clauses("3.6.1.3", "3.6.1.6", "3.6.5.1.1", "3.6.5.1.2")
@pytest.mark.parametrize(("reverse", "way"), [(False, NOMINAL), (True, REVERSE)])
def test_front_end_is_reported_from_the_lrbg(reverse, way):
    bench = in_session(structs.replace(CONFIG, antenna_to_cab_a_m=5.0), doubt=0.05)
    bench.pass_group(2, at=100, reverse=reverse)
    bench.run_to(300)
    bench.stop()
    packet = report(bench)
    assert (packet["NID_PACKET"], packet["NID_LRBG"], packet["Q_SCALE"]) == (0, named(2), 1)
    assert (packet["D_LRBG"], packet["L_DOUBTOVER"], packet["L_DOUBTUNDER"]) == (205, 22, 22)
    assert directions(packet) == (way, way, way)


@pytest.mark.clauses("3.6.5.1.2")
def test_backing_behind_the_lrbg_changes_side_and_movement_but_not_orientation():
    bench = in_session()
    bench.run_to(-40)
    bench.stop()
    packet = report(bench)
    assert (packet["D_LRBG"], directions(packet)) == (40, (NOMINAL, REVERSE, REVERSE))


@pytest.mark.clauses("3.6.5.1.2")
@pytest.mark.parametrize(
    ("at", "expected"), [(100.4, (1, 100, 12, 13)), (32766, (1, 32766, 12, 12)), (40003, (2, 4000, 1, 2))]
)
def test_reported_interval_contains_the_one_on_board(at, expected):
    bench = in_session()
    bench.run_to(at, stride=5000)
    bench.stop()
    packet = report(bench)
    assert tuple(packet[name] for name in ("Q_SCALE", "D_LRBG", "L_DOUBTOVER", "L_DOUBTUNDER")) == expected


@pytest.mark.clauses("5.12.2.5", "3.6.1.5")
def test_other_cab_becomes_the_front_end():
    bench = turned_round(structs.replace(CONFIG, antenna_to_cab_a_m=3.0, antenna_to_cab_b_m=17.0))
    packet = last_report(bench)
    assert (packet["NID_LRBG"], packet["D_LRBG"]) == (named(1), 100 - 17)
    assert directions(packet)[:2] == (REVERSE, NOMINAL)


@pytest.mark.clauses("3.6.2.2.2.1")
def test_invalid_position_is_deleted_by_a_start_and_a_group_restores_it():
    bench = full_supervision()
    bench.signal(powered=False)
    bench.signal(powered=True)
    assert lrbg(bench) == 1
    bench.start(Level.L1)
    assert lrbg(bench) is None
    bench.pass_group(2, at=50)
    assert lrbg(bench) == 2


@pytest.mark.clauses("3.4.2.3.3.1", "3.4.2.3.3.2")
def test_single_balise_is_reported_with_the_previous_lrbg():
    bench = in_session()
    pass_single(bench, 2, 100)
    bench.run_to(130)
    bench.stop()
    packet = report(bench)
    assert (packet["NID_PACKET"], packet["NID_LRBG"], packet["NID_PRVLRBG"]) == (1, named(2), named(1))
    assert (packet["D_LRBG"], directions(packet)) == (30, (NOMINAL, NOMINAL, NOMINAL))


@pytest.mark.clauses("3.4.2.3.3.3")
def test_first_single_balise_has_no_directions():
    bench = Bench().start(Level.L2)
    pass_single(bench, 2, 100)
    packet = last_report(bench)
    assert (packet["NID_LRBG"], packet["NID_PRVLRBG"]) == (named(2), UNKNOWN_LRBG)
    assert directions(packet) == (UNKNOWN, UNKNOWN, UNKNOWN)


@pytest.mark.clauses("3.4.2.3.3.4")
def test_turning_back_loses_the_previous_lrbg():
    bench = in_session()
    bench.run_to(200)
    pass_single(bench, 2, 100)
    packet = report(bench)
    assert (packet["NID_PRVLRBG"], directions(packet)) == (UNKNOWN_LRBG, (UNKNOWN, UNKNOWN, UNKNOWN))


@pytest.mark.clauses("3.4.2.3.3.5")
def test_meeting_the_lrbg_again_keeps_the_previous_one():
    bench = in_session()
    pass_single(bench, 2, 100)
    bench.run_to(120)
    pass_single(bench, 2, 100)
    bench.run_to(90)
    bench.stop()
    packet = report(bench)
    assert (packet["NID_PRVLRBG"], directions(packet)) == (named(1), (NOMINAL, REVERSE, REVERSE))


@pytest.mark.clauses("3.4.2.3.3.6", "3.6.3.1.1")
@pytest.mark.parametrize("way", [NOMINAL, REVERSE])
def test_rbc_assigns_a_co_ordinate_system(way):
    bench = Bench().start(Level.L2)
    bench.pass_group(1, at=0)
    pass_single(bench, 2, 100)
    bench.send(24, tsr(500, 100, 40, Q_DIR=way))
    assert accepted(bench, "tsr") == 0
    bench.send(45, Q_ORIENTATION=way)
    bench.send(24, tsr(500, 100, 40, Q_DIR=way))
    packet = report(bench)
    assert (accepted(bench, "tsr"), packet["NID_PACKET"], packet["Q_DIRLRBG"]) == (1, 0, way)


@pytest.mark.clauses("3.4.2.3.3.7", "3.4.2.3.3.8")
def test_assignment_is_rejected_after_reports_with_different_previous_lrbgs():
    bench = Bench().start(Level.L2)
    bench.pass_group(1, at=0)
    for number, at in ((2, 100), (3, 200), (2, 300)):
        pass_single(bench, number, at)
    bench.send(45, Q_ORIENTATION=NOMINAL)
    assert report(bench)["NID_PACKET"] == 1


@pytest.mark.clauses("3.7.3.1", "5.12.2.5")
def test_lrbg_ahead_of_a_turned_train_is_expected_again():
    bench = turned_round(CONFIG)
    links = linking((150, 1), (500, 2), accuracy=2, Q_LINKORIENTATION=REVERSE)
    bench.send(33, radio_authority(2000), links, *plain_track(), Q_SCALE=1, D_REF=150)
    assert to_eoa(bench) == pytest.approx(2000 - 50)
    bench.pass_group(1, at=0, reverse=True)
    assert doubts(bench) == pytest.approx((2, 2))
    assert to_eoa(bench) == pytest.approx(2000 - 150)
