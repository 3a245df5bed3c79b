"""Temporary speed restrictions: their identities, their revocation and the ban on those from balises."""

import pytest

from etcs_model.interfaces.inputs import Cab
from etcs_spec.modes.stored_data import Data
from etcs_spec.vocabulary import Level, Mode
from support.bench import Bench, full_supervision
from support.packets import packet, session, tsr
from support.track import ceiling, mrsp_ahead, stretches

NON_REVOCABLE = 255


def revocation(nid_tsr):
    return packet(66, NID_TSR=nid_tsr)


@pytest.mark.clauses("3.11.5.1", "3.11.5.3")
@pytest.mark.parametrize(("q_front", "increase"), [(1, 1300), (0, 1500)])
def test_the_trackside_says_whether_the_rear_end_must_leave_it(q_front, increase):
    bench = full_supervision(Level.L1, tsr(1000, 300, 40, Q_FRONT=q_front))
    assert mrsp_ahead(bench) == [(1000, 40), (increase, 160)]


@pytest.mark.clauses("3.11.5.2", "3.11.5.4", "3.11.5.5", "3.11.5.7")
def test_of_overlapping_ones_the_lowest_counts_and_each_outlives_the_other():
    bench = full_supervision(Level.L2, tsr(1000, 1000, 80, NID_TSR=1))
    bench.send(24, tsr(1500, 1000, 40, NID_TSR=2))
    assert mrsp_ahead(bench) == [(1000, 80), (1500, 40), (2500, 160)]
    bench.send(24, revocation(2))
    assert mrsp_ahead(bench) == [(1000, 80), (2000, 160)]


@pytest.mark.clauses("3.11.5.5", "3.11.5.8")
def test_only_its_own_revocation_lifts_it_and_then_from_under_the_train():
    bench = full_supervision(Level.L2, tsr(100, 100, 40, Q_FRONT=0))
    bench.run_to(250)
    bench.send(24, revocation(2))
    assert ceiling(bench) == 40
    bench.send(24, revocation(1))
    assert ceiling(bench) == 160


@pytest.mark.clauses("3.11.5.9")
def test_one_of_the_same_identity_replaces_it():
    bench = full_supervision(Level.L2, tsr(1000, 100, 40))
    bench.send(24, tsr(2000, 100, 60))
    assert mrsp_ahead(bench) == [(2000, 60), (2100, 160)]


@pytest.mark.clauses("3.11.5.6", "3.11.5.9")
def test_non_revocable_ones_add_up_and_stay():
    bench = full_supervision(Level.L2, tsr(1000, 100, 40, NID_TSR=NON_REVOCABLE))
    for _ in range(2):
        bench.send(24, tsr(2000, 100, 60, NID_TSR=NON_REVOCABLE))
    bench.send(24, revocation(NON_REVOCABLE))
    assert mrsp_ahead(bench) == [(1000, 40), (1100, 160), (2000, 60), (2100, 160)]
    assert len(stretches(bench, Data.TSR)) == 2


@pytest.mark.clauses("3.11.5.1")
@pytest.mark.parametrize(("level", "mode"), [(Level.L0, Mode.UN), (Level.L1, Mode.SR)])
def test_it_holds_without_an_authority_too(level, mode):
    bench = Bench().start(level)
    bench.pass_group(1, tsr(100, 100, 20), at=0)
    bench.run_to(150, kmh=10)
    assert (bench.mode, ceiling(bench)) == (mode, 20)


@pytest.mark.clauses("3.11.5.10")
def test_a_change_of_cab_deletes_it():
    bench = full_supervision(Level.L1, tsr(1000, 100, 40, NID_TSR=NON_REVOCABLE))
    bench.signal(cab=None)
    bench.signal(cab=Cab.B)
    assert stretches(bench, Data.TSR) == []


@pytest.mark.clauses("3.11.5.12", "3.11.5.13")
def test_the_ban_rejects_only_revocable_ones_that_balises_send_after_it():
    bench = full_supervision(Level.L2)
    bench.pass_group(2, tsr(900, 50, 40, NID_TSR=1), at=100)
    bench.send(24, packet(64), tsr(1900, 50, 40, NID_TSR=130))
    bench.pass_group(3, tsr(2800, 50, 40, NID_TSR=2), tsr(3800, 50, 40, NID_TSR=NON_REVOCABLE), at=200)
    assert [start for start, kmh in mrsp_ahead(bench) if kmh == 40] == [1000, 2000, 4000]


@pytest.mark.clauses("3.11.5.14")
def test_the_ban_ends_with_the_session():
    bench = full_supervision(Level.L2)
    bench.send(24, packet(64))
    bench.send(24, session(establish=False))
    bench.wait(1)
    bench.pass_group(2, tsr(900, 50, 40), at=100)
    assert mrsp_ahead(bench) == [(1000, 40), (1050, 160)]
