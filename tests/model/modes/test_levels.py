"""Level transitions, by order and by the driver."""

import pytest
from msgspec import structs

from etcs_model.interfaces.euroradio import DataIndication
from etcs_model.interfaces.inputs import Cab
from etcs_model.interfaces.outputs import EventKind
from etcs_spec.driver.dialogue import Acknowledgement, Choice
from etcs_spec.vocabulary import Level, LevelChoice, Mode
from support.bench import CONFIG, CONNECTION, Bench, actions, full_supervision, telegram
from support.modes import last_transition, transitions
from support.packets import (
    balise_authority,
    conditional_level_order,
    level_order,
    plain_track,
    radio_authority,
    scaled,
    session,
)

L0, NTC, L1, L2, L3 = Level
ASKED = Acknowledgement.LEVEL_TRANSITION


def approaching(*levels, window=100):
    """In level 1 and FS, at 103 m, with a border announced at 1000 m."""
    bench = full_supervision()
    bench.pass_group(2, level_order(900, *levels, acknowledgement=window), at=100)
    return bench


def change_level(bench, level, nid_ntc=None):
    bench.select(Choice.LEVEL)
    return bench.step(actions.EnterLevel(level, nid_ntc))


@pytest.mark.clauses(
    "5.10.1.2", "5.10.1.3", "5.10.1.5", "EVC-SIMULATOR:12.3.5", "OPENETCS-ARCHITECTURE:4.2.11.4"
)
@pytest.mark.parametrize(("q_scale", "distance"), [(0, 9000), (1, 900), (2, 90)])
def test_the_border_counts_from_the_group_in_its_scale_and_is_passed_by_the_estimated_front(
    q_scale, distance
):
    bench = full_supervision(doubt=0.05)
    order = level_order(distance, L0, acknowledgement=distance // 9, Q_SCALE=q_scale)
    assert bench.pass_group(2, order, at=100).dmi.announced_level == LevelChoice(L0)
    # The max safe front end is 12 m + 5 % of the run ahead: it is at 900 m when the train is at 850.5 m.
    assert bench.run_to(850).dmi.acknowledge is None
    assert bench.run_to(851).dmi.acknowledge == ASKED
    assert bench.run_to(999.9).level.level == L1
    out = bench.run_to(1000.1)
    assert (out.level.level, out.mode, out.dmi.announced_level) == (L0, Mode.UN, None)


@pytest.mark.clauses("5.10.1.3")
def test_an_order_that_keeps_the_level_is_not_announced():
    bench = approaching(L1, L0)
    assert bench.out.dmi.announced_level is None
    out = bench.run_to(1100)
    assert (out.mode, out.dmi.acknowledge, bench.noted(EventKind.LEVEL)) == (Mode.FS, None, ["unknown -> 1"])


@pytest.mark.clauses(
    "5.10.1.6", "EVC-SIMULATOR:12.3.1", "OPENETCS-ARCHITECTURE:4.2.7", "OPENETCS-ARCHITECTURE:4.2.11.3"
)
def test_only_the_last_order_is_carried_out():
    bench = approaching(L0)
    bench.pass_group(3, level_order(1000, NTC), at=500)
    assert bench.run_to(1499).mode == Mode.FS
    assert bench.run_to(1501).level == LevelChoice(NTC, 1)
    assert last_transition(bench) == "FS -> SN [56]"


@pytest.mark.clauses(
    "5.10.2.1",
    "5.10.2.2",
    "5.10.2.3",
    "5.10.2.4",
    "5.10.2.4.1",
    "5.10.2.5",
    "5.10.2.6",
    "EVC-SIMULATOR:12.3.5",
)
@pytest.mark.parametrize(
    ("radio_levels", "systems", "selected", "window"),
    [
        ((), (5,), LevelChoice(NTC, 5), 200),
        ((), (6,), LevelChoice(L1), None),
        ((L2,), (), LevelChoice(L2), None),
    ],
)
def test_the_examples_of_the_table_of_priority(radio_levels, systems, selected, window):
    """5.10.2.4.2: level 2, NTC X, level 1, NTC Y. Each has an acknowledgement area of its own."""
    later = [
        {"M_LEVELTR": 1, "NID_NTC": 5, "L_ACKLEVELTR": 200},
        {"M_LEVELTR": 2, "L_ACKLEVELTR": 300},
        {"M_LEVELTR": 1, "NID_NTC": 6, "L_ACKLEVELTR": 400},
    ]
    bench = Bench(structs.replace(CONFIG, radio_levels=radio_levels, national_systems=systems)).start(L0)
    bench.pass_group(1, scaled(41, D_LEVELTR=1000, M_LEVELTR=3, L_ACKLEVELTR=100, M_LEVELTR_k=later), at=0)
    assert bench.out.dmi.announced_level == selected
    assert bench.run_to(787).dmi.acknowledge is None
    assert bench.run_to(789).dmi.acknowledge == (ASKED if window else None)
    assert bench.run_to(1001).level == selected


@pytest.mark.clauses("5.10.2.7")
def test_without_a_usable_level_the_last_is_taken():
    bench = full_supervision(config=structs.replace(CONFIG, radio_levels=()))
    assert bench.pass_group(2, level_order(None, L3, NTC, L2, nid_ntc=9)).level == LevelChoice(L2)


@pytest.mark.clauses("5.10.3.14.1", "5.10.3.14.2")
@pytest.mark.parametrize("levels", [(L1,), (L1, L0), (L2, L1, L0), (L0, NTC, L1)])
def test_a_conditional_order_leaves_a_level_that_is_anywhere_in_its_list(levels):
    bench = full_supervision()
    out = bench.pass_group(2, conditional_level_order(*levels))
    assert (out.level.level, out.mode, out.dmi.acknowledge) == (L1, Mode.FS, None)


@pytest.mark.clauses("5.10.3.14.3", "5.10.4.1")
def test_a_conditional_order_without_the_level_is_an_immediate_order():
    out = full_supervision().pass_group(2, conditional_level_order(L0, NTC))
    assert (out.level.level, out.mode, out.dmi.acknowledge) == (L0, Mode.UN, ASKED)


@pytest.mark.clauses("5.10.3.14.3")
def test_another_national_system_is_another_level():
    bench = Bench(structs.replace(CONFIG, national_systems=(1, 2))).start(NTC)
    out = bench.pass_group(1, conditional_level_order(NTC, nid_ntc=2))
    assert (out.level, out.mode, out.dmi.acknowledge) == (LevelChoice(NTC, 2), Mode.SN, ASKED)


@pytest.mark.clauses("4.8.1.3.1", "5.10.3.4.1", "5.10.3.8.1")
@pytest.mark.parametrize("level", [L0, NTC])
@pytest.mark.parametrize(
    ("content", "outcome"),
    [
        ((balise_authority(1000), *plain_track()), "FS [25]"),
        ((), "TR [39]"),
        ((balise_authority(0, signal_kmh=0),), "TR [67]"),
    ],
)
def test_the_group_at_the_border_can_bring_the_authority(level, content, outcome):
    bench = Bench().start(level)
    assert bench.pass_group(1, level_order(None, L1), *content, at=0).level == LevelChoice(L1)
    assert last_transition(bench).endswith(outcome)


@pytest.mark.clauses("4.8.1.3.1")
def test_the_rest_of_the_message_is_filtered_under_the_old_level():
    bench = full_supervision()
    bench.pass_group(2, level_order(None, L2), balise_authority(100), *plain_track(), at=100)
    assert bench.level == L2
    assert bench.out.supervision.eoa_m - bench.out.position.front_m == pytest.approx(97)


@pytest.mark.clauses("5.10.3.2.3", "5.10.3.7.3")
@pytest.mark.parametrize("level", [L0, NTC])
@pytest.mark.parametrize("authorised", [True, False])
def test_level_2_needs_its_authority_before_the_border(level, authorised):
    bench = Bench().start(level)
    before = bench.mode
    bench.pass_group(1, session(), level_order(500, L2), at=0)
    bench.wait(1)
    if authorised:
        bench.send(3, radio_authority(2000), *plain_track())
    assert bench.run_to(499).mode == before
    bench.run_to(501)
    assert last_transition(bench) == f"{before} -> " + ("FS [25]" if authorised else "TR [39]")


@pytest.mark.clauses("5.10.3.1.4", "5.10.3.3.2", "EVC-SIMULATOR:12.3.5")
@pytest.mark.parametrize(("left", "entered"), [(L1, L2), (L2, L1)])
def test_the_old_authority_holds_between_levels_1_and_2(left, entered):
    bench = full_supervision(left, eoa=600)
    out = bench.pass_group(2, level_order(None, entered), at=100)
    assert (out.level.level, out.mode, out.dmi.acknowledge) == (entered, Mode.FS, None)
    assert bench.run_to(611).mode == Mode.FS
    assert bench.run_to(613).mode == Mode.TR


@pytest.mark.clauses("5.10.4.2", "5.10.4.3")
def test_five_seconds_after_the_border_the_brake_comes_until_the_driver_answers():
    bench = approaching(L0)
    bench.run_to(999.9, kmh=10, stride=5)
    bench.step()
    assert bench.level == L0
    assert not bench.wait(5).train.service_brake
    assert bench.step().train.service_brake
    bench.stop()
    assert bench.wait().train.service_brake
    out = bench.acknowledge()
    assert (out.train.service_brake, out.dmi.acknowledge) == (False, None)


@pytest.mark.clauses("5.10.4.1")
def test_the_group_at_the_border_does_not_ask_again():
    bench = approaching(L0)
    bench.run_to(950)
    assert bench.acknowledge().dmi.acknowledge is None
    assert bench.level == L1
    bench.pass_group(3, level_order(None, L0), at=990)
    assert (bench.level, bench.wait(6).dmi.acknowledge, bench.braking) == (L0, None, False)


@pytest.mark.clauses("5.10.1.6")
def test_an_immediate_order_is_carried_out_before_the_next_one_of_its_cycle_replaces_it():
    bench = full_supervision(L2)
    bench.run_to(100)
    bench.step(balises=[telegram(2, level_order(None, L3), n_pig=0, balises=2)])
    later = DataIndication(CONNECTION, bench.message(24, level_order(600, L0)))
    assert bench.step(balises=[telegram(2, n_pig=1, balises=2)], radio=[later]).level.level == L3
    assert (bench.run_to(590).level.level, bench.run_to(610).level.level) == (L3, L0)


@pytest.mark.clauses("5.10.4.1", "5.10.1.6")
@pytest.mark.parametrize("answered", [True, False])
def test_a_border_that_is_moved_away_is_acknowledged_there(answered):
    bench = approaching(L0)
    bench.run_to(900)
    if answered:
        bench.acknowledge()
    assert bench.pass_group(3, level_order(1000, L0, acknowledgement=100), at=950).dmi.acknowledge is None
    assert bench.run_to(1900).dmi.acknowledge == ASKED


@pytest.mark.clauses("5.10.4.1.1")
@pytest.mark.parametrize("mode", [Mode.NL, Mode.SL])
def test_an_engine_that_does_not_lead_changes_level_without_its_driver(mode):
    bench = Bench().prepare()
    if mode == Mode.NL:
        bench.signal(non_leading=True)
        bench.select(Choice.NON_LEADING)
    else:
        bench.signal(cab=None, sleeping=True)
    bench.pass_group(1, level_order(None, L0), at=0)
    out = bench.wait(6)
    assert (out.mode, bench.level, out.dmi.acknowledge, bench.braking) == (mode, L0, None, False)


@pytest.mark.clauses("4.4.8.1.5", "5.10.1.6.1", "OPENETCS-ARCHITECTURE:4.2.6")
@pytest.mark.parametrize(
    ("last", "level"),
    [(level_order(None, NTC), NTC), (conditional_level_order(L0, L1), L1), (level_order(10, NTC), L0)],
)
def test_shunting_keeps_the_last_immediate_order_for_afterwards(last, level):
    bench = Bench().prepare()
    bench.select(Choice.SHUNTING)
    bench.pass_group(1, level_order(None, L0), at=0, kmh=20)
    bench.pass_group(2, last, at=50, kmh=20)
    bench.run_to(100, kmh=20)
    assert bench.stop().level == LevelChoice(L1)
    bench.select(Choice.EXIT_SHUNTING)
    assert bench.step().level.level == level


@pytest.mark.clauses("5.10.1.5")
def test_a_tripped_train_still_passes_the_border():
    bench = approaching(L0)
    bench.pass_group(3, balise_authority(0, signal_kmh=0), at=980)
    assert bench.run_to(1010).level == LevelChoice(L0)
    bench.stop()
    bench.acknowledge()
    bench.acknowledge()
    assert transitions(bench)[-2:] == ["FS -> TR [18]", "TR -> UN [62]"]


@pytest.mark.clauses("5.10.3.15.1", "3.18.4.2.4", "EVC-SIMULATOR:5.3.6", "OPENETCS-ARCHITECTURE:4.2.11.4")
def test_the_driver_changes_the_level_at_standstill_only():
    bench = full_supervision()
    bench.run_to(50)
    assert change_level(bench, L0).level == LevelChoice(L1)
    bench.stop()
    out = change_level(bench, L0)
    assert (out.level.level, out.mode, out.dmi.acknowledge) == (L0, Mode.UN, None)
    change_level(bench, L1)
    assert last_transition(bench) == "UN -> TR [39]"


@pytest.mark.clauses("3.18.4.2.5", "5.10.2.8", "5.10.3.14.4")
@pytest.mark.parametrize("order", [level_order(None, L1, NTC), conditional_level_order(NTC, L1)])
def test_the_driver_chooses_among_the_levels_of_the_line(order):
    bench = full_supervision()
    bench.pass_group(2, order)
    bench.stop()
    assert change_level(bench, L0).level == LevelChoice(L1)
    assert change_level(bench, NTC, 1).level == LevelChoice(NTC, 1)


@pytest.mark.clauses("3.18.4.2.5")
@pytest.mark.parametrize("nid_ntc", [None, 2])
def test_without_a_table_the_driver_chooses_among_the_levels_of_the_equipment(nid_ntc):
    assert change_level(full_supervision(), NTC, nid_ntc).level == LevelChoice(L1)


@pytest.mark.clauses("4.6.3")
def test_stand_by_does_not_start_full_supervision_in_level_0():
    bench = Bench().start(L2)
    bench.pass_group(1, at=0)
    bench.stop()
    bench.signal(cab=None)
    bench.wait(1)
    bench.send(24, session(establish=False))
    bench.wait(1)
    bench.signal(cab=Cab.A)
    bench.prepare(L2).select(Choice.START)
    bench.send(3, radio_authority(2000), level_order(None, L0), *plain_track())
    assert "movement_authority" in bench.noted(EventKind.ACCEPTED)
    assert (bench.wait().mode, bench.level) == (Mode.SB, L0)


@pytest.mark.clauses("4.4.20.1.11")
def test_passive_shunting_keeps_an_order_through_shunting():
    bench = Bench().prepare()
    bench.select(Choice.SHUNTING)
    bench.select(Choice.CONTINUE_SHUNTING)
    assert bench.signal(cab=None, passive_shunting=True).mode == Mode.PS
    bench.pass_group(1, level_order(None, L0), at=0)
    bench.stop()
    bench.signal(cab=Cab.A)
    assert (bench.wait().mode, bench.level) == (Mode.SH, L1)
    bench.select(Choice.EXIT_SHUNTING)
    assert bench.step().level == LevelChoice(L0)


@pytest.mark.clauses("3.18.4.2.1")
@pytest.mark.parametrize("level", Level)
def test_the_driver_enters_the_level_in_start_of_mission(level):
    bench = Bench().prepare(level)
    assert (bench.mode, bench.level) == (Mode.SB, level)
