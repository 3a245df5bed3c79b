"""Conditional and unconditional emergency stops, their answers and their revocation."""

import pytest

from etcs_spec.vocabulary import Level, Mode
from support.bench import Bench, full_supervision
from support.packets import plain_track, radio_authority
from support.track import DOUBT, danger_point, described_to, ends, release_speed, section, section_timer

NEW_EOA, SAME_EOA, UNCONDITIONAL, REJECTED = range(4)


def stop_at(bench, location, nid_em=1):
    return bench.send(15, NID_EM=nid_em, Q_SCALE=1, D_REF=0, Q_DIR=2, D_EMERGENCYSTOP=location)


def answers(bench):
    bench.wait()
    return [(each.header["NID_EM"], each.header["Q_EMERGENCYSTOP"]) for each in bench.messages(147)]


def takes_an_ma(bench):
    bench.send(3, radio_authority(7000), *plain_track())
    return ends(bench) == (7000, 7000)


@pytest.mark.clauses(
    "A.3.4.1.3", "A.3.4.1.2", "3.10.1.2", "3.10.1.4", "3.10.2.1", "3.10.2.2", "EVC-SIMULATOR:9.3.9"
)
@pytest.mark.parametrize("end", [danger_point(100, 40), {"V_LOA": 16}])
@pytest.mark.parametrize("location", [600, 1000])
def test_a_stop_up_to_the_eoa_becomes_eoa_and_svl_without_release_speed(location, end):
    bench = full_supervision(Level.L2, eoa=1000, authority=end)
    stop_at(bench, location, nid_em=11)
    assert (ends(bench), described_to(bench)) == ((location, location), {location})
    assert answers(bench) == [(11, NEW_EOA)]
    assert release_speed(bench) is None


@pytest.mark.clauses("3.10.2.2", "A.3.4.1.3")
@pytest.mark.parametrize(("location", "svl", "release"), [(1050, 1050, None), (2000, 1100, 40)])
def test_a_stop_beyond_the_eoa_is_accepted_and_deletes_only_what_lies_beyond_it(location, svl, release):
    bench = full_supervision(Level.L2, eoa=1000, authority=danger_point(100, 40))
    stop_at(bench, location)
    assert (ends(bench), described_to(bench), answers(bench)) == ((1000, svl), {location}, [(1, SAME_EOA)])
    assert release_speed(bench) == release


@pytest.mark.clauses("3.10.1.4", "3.10.2.2")
@pytest.mark.parametrize(
    ("behind", "answer"), [(-DOUBT + 1, NEW_EOA), (DOUBT - 1, NEW_EOA), (DOUBT + 1, REJECTED)]
)
def test_only_a_stop_that_the_min_safe_front_end_has_passed_is_rejected(behind, answer):
    bench = full_supervision(Level.L2)
    bench.run_to(500)
    bench.stop()
    stop_at(bench, 500 - behind)
    assert answers(bench) == [(1, answer)]
    assert ends(bench)[0] == (5000 if answer == REJECTED else 500 - behind)
    assert takes_an_ma(bench) == (answer == REJECTED)


@pytest.mark.clauses("3.10.2.2")
def test_the_timer_of_a_section_in_rear_of_the_stop_runs_on():
    bench = full_supervision(Level.L2, authority={"L_SECTION_k": [section(500)], **section_timer(3, 100)})
    stop_at(bench, 800)
    bench.wait(3)
    assert ends(bench) == (500, 500)


@pytest.mark.clauses("3.10.1.4", "3.10.2.1", "3.10.2.3", "EVC-SIMULATOR:9.3.9")
def test_an_unconditional_stop_trips_the_train_in_the_same_cycle():
    bench = full_supervision(Level.L2)
    out = bench.send(16, NID_EM=3)
    assert (out.mode, out.train.emergency_brake, answers(bench)) == (Mode.TR, True, [(3, UNCONDITIONAL)])


@pytest.mark.clauses("3.10.1.4")
def test_a_stop_that_the_mode_rejects_is_answered_too():
    bench = Bench().start(Level.L2)
    bench.pass_group(1, at=0)
    stop_at(bench, 500, nid_em=4)
    assert (bench.mode, answers(bench)) == (Mode.SR, [(4, REJECTED)])


@pytest.mark.clauses("3.10.2.4", "3.10.2.6", "3.10.3.1", "3.10.3.3", "EVC-SIMULATOR:9.3.9")
def test_no_ma_is_taken_and_the_driver_is_told_until_each_stop_is_revoked():
    bench = full_supervision(Level.L2)
    stop_at(bench, 3000, nid_em=1)
    stop_at(bench, 2000, nid_em=2)
    for nid_em in (2, 9):
        assert bench.send(18, NID_EM=nid_em).dmi.emergency_stop
        assert not takes_an_ma(bench)
    assert not bench.send(18, NID_EM=1).dmi.emergency_stop
    assert ends(bench) == (2000, 2000)
    assert takes_an_ma(bench)


@pytest.mark.clauses("3.10.1.3", "3.10.1.3.1", "3.10.1.4")
def test_a_stop_of_the_same_identity_replaces_the_first_and_never_lengthens_the_ma():
    bench = full_supervision(Level.L2)
    stop_at(bench, 2000)
    stop_at(bench, 3000)
    assert (ends(bench), answers(bench)) == ((2000, 2000), [(1, NEW_EOA), (1, SAME_EOA)])
    bench.send(18, NID_EM=1)
    assert takes_an_ma(bench)


@pytest.mark.clauses("3.10.3.2")
def test_a_revocation_gets_the_general_acknowledgement_and_no_other():
    bench = full_supervision(Level.L2)
    stop_at(bench, 2000)
    bench.send(18, NID_EM=1, M_ACK=1)
    assert (len(answers(bench)), len(bench.messages(146))) == (1, 1)


@pytest.mark.clauses("3.10.1.4")
def test_a_stop_for_the_other_direction_is_answered_as_rejected():
    bench = full_supervision(Level.L2)
    bench.send(15, NID_EM=4, Q_SCALE=1, D_REF=0, Q_DIR=0, D_EMERGENCYSTOP=900)
    assert (answers(bench), ends(bench)) == ([(4, REJECTED)], (5000, 5000))
    assert takes_an_ma(bench)


@pytest.mark.clauses("3.10.1.4")
@pytest.mark.parametrize("q_dir", range(3))
def test_a_stop_for_a_train_of_unknown_position_is_answered_as_rejected(q_dir):
    bench = Bench().start(Level.L2)
    bench.send(15, NID_EM=4, Q_SCALE=1, D_REF=0, Q_DIR=q_dir, D_EMERGENCYSTOP=900)
    assert answers(bench) == [(4, REJECTED)]
