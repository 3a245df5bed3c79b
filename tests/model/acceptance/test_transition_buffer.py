"""Information that waits for a level transition."""

import pytest
from msgspec import structs

from etcs_model.interfaces.driver import EnterLevel
from etcs_model.interfaces.outputs import EventKind
from etcs_spec.vocabulary import Level, Mode
from support.bench import TRAIN, Bench
from support.packets import balise_authority, level_order, plain_track, radio_authority, session, tsr


def approaching_level_2():
    """In UN, with a session and a border at 500 m."""
    bench = Bench().start(Level.L0)
    bench.pass_group(1, session(), level_order(500, Level.L2), at=0)
    bench.wait(1)
    return bench


def cross(bench):
    bench.run_to(510, kmh=10)
    return bench.level, bench.mode


@pytest.mark.clauses(
    "4.8.5.1",
    "4.8.5.5",
    "4.8.5.6",
    "5.10.1.7",
    "EVC-SIMULATOR:9.3.5",
    "OPENETCS-ARCHITECTURE:4.2.6",
    "OPENETCS-ARCHITECTURE:4.2.12",
)
def test_an_ma_acts_at_the_border_and_not_before():
    bench = approaching_level_2()
    bench.send(3, radio_authority(3000), *plain_track(60))
    assert bench.run_to(490).supervision.mrsp_kmh == pytest.approx(100)
    assert cross(bench) == (Level.L2, Mode.FS)
    assert bench.out.supervision.mrsp_kmh == pytest.approx(60)


@pytest.mark.clauses("4.8.3.1")
def test_without_an_order_nothing_is_kept():
    bench = Bench().start(Level.L0)
    bench.pass_group(1, session(), at=0)
    bench.wait(1)
    bench.send(3, radio_authority(3000), *plain_track())
    bench.send(24, level_order(500, Level.L2))
    assert cross(bench) == (Level.L2, Mode.TR)


@pytest.mark.clauses("4.8.5.1", "4.8.5.3")
@pytest.mark.parametrize(("later_messages", "mode"), [(2, Mode.FS), (3, Mode.TR)])
def test_a_fourth_message_pushes_out_the_first(later_messages, mode):
    bench = approaching_level_2()
    bench.send(3, radio_authority(3000), *plain_track())
    for identity in range(later_messages):
        bench.send(24, tsr(2000, 100, 40, NID_TSR=identity))
    assert cross(bench) == (Level.L2, mode)


@pytest.mark.clauses("4.8.5.6")
def test_messages_are_released_in_the_order_they_came():
    bench = approaching_level_2()
    bench.send(3, radio_authority(3000), *plain_track(60))
    bench.send(3, radio_authority(2000), *plain_track(80))
    cross(bench)
    supervision = bench.out.supervision
    assert supervision.eoa_m - bench.out.position.front_m == pytest.approx(2000 - 510)
    assert supervision.mrsp_kmh == pytest.approx(80)


@pytest.mark.clauses("4.8.5.4")
@pytest.mark.parametrize(("between", "mode"), [(Level.L2, Mode.FS), (Level.L3, Mode.TR)])
def test_an_order_for_another_level_empties_the_buffer(between, mode):
    bench = approaching_level_2()
    bench.send(3, radio_authority(3000), *plain_track())
    bench.send(24, level_order(500, between))
    bench.send(24, level_order(500, Level.L2))
    assert cross(bench) == (Level.L2, mode)


@pytest.mark.clauses("4.8.5.4")
def test_the_end_of_the_session_empties_the_buffer():
    bench = approaching_level_2()
    bench.send(3, radio_authority(3000), *plain_track())
    bench.send(24, session(establish=False))
    assert cross(bench) == (Level.L2, Mode.TR)


@pytest.mark.clauses("3.18.3.7")
@pytest.mark.parametrize(("change", "mode"), [({"length_m": 100}, Mode.FS), ({"m_axleloadcat": 3}, Mode.TR)])
def test_so_does_a_change_of_the_trains_category(change, mode):
    bench = approaching_level_2()
    bench.send(3, radio_authority(3000), *plain_track())
    bench.stop()
    bench.enter_train_data(structs.replace(TRAIN, **change))
    assert cross(bench) == (Level.L2, mode)


@pytest.mark.clauses("4.8.5.7")
def test_a_buffered_stop_is_judged_by_where_the_train_was_when_it_came():
    bench = approaching_level_2()
    bench.send(3, radio_authority(3000), *plain_track())
    bench.send(15, NID_EM=1, Q_SCALE=1, D_REF=0, Q_DIR=2, D_EMERGENCYSTOP=300)
    assert bench.messages(147) == []
    assert cross(bench) == (Level.L2, Mode.TR)
    assert [message.header["Q_EMERGENCYSTOP"] for message in bench.messages(147)] == [0]


@pytest.mark.clauses("4.8.1.3", "4.8.1.3.1")
def test_with_an_immediate_order_the_message_is_filtered_under_the_old_level_first():
    bench = Bench().start(Level.L0)
    bench.pass_group(1, balise_authority(3000), *plain_track(), level_order(None, Level.L1), at=0)
    assert (bench.level, bench.mode) == (Level.L1, Mode.FS)
    assert "movement_authority [1]" in bench.noted(EventKind.BUFFERED)


@pytest.mark.clauses("4.8.1.3.1")
def test_what_only_the_old_level_takes_is_kept_through_an_immediate_order():
    bench = Bench().start(Level.L1)
    bench.pass_group(1, level_order(None, Level.NTC), tsr(100, 100, 20), at=0)
    assert bench.level == Level.NTC
    assert "tsr" in bench.noted(EventKind.ACCEPTED)


@pytest.mark.clauses("4.8.5.5")
@pytest.mark.parametrize(("entered", "mode"), [(Level.L2, Mode.FS), (Level.L3, Mode.TR)])
def test_the_driver_releases_the_buffer_by_entering_the_announced_level_and_no_other(entered, mode):
    bench = approaching_level_2()
    bench.send(3, radio_authority(3000), *plain_track())
    bench.stop()
    assert bench.step(EnterLevel(entered)).mode == mode
