"""What the display shows and takes, mode by mode."""

import msgspec
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from etcs_model.interfaces import driver
from etcs_model.interfaces.display import DmiState, Planning
from etcs_model.interfaces.inputs import Cab, OutsideTrainData
from etcs_model.interfaces.outputs import EventKind
from etcs_spec.driver.by_mode import INPUTS, OUTPUTS
from etcs_spec.driver.dialogue import Acknowledgement, Choice, Entry, Notice
from etcs_spec.train.data import TractionSystem
from etcs_spec.vocabulary import Level, Mode
from support import packets
from support.bench import TRAIN, Bench, full_supervision
from support.missions import CONTACT, DRIVER_ID, RUNNING_NUMBER, forget, on_sight_here
from support.modes import mode_areas

BLANK = DmiState(offered=(Choice.ISOLATE,))


def shunting():
    bench = Bench().prepare()
    bench.select(Choice.SHUNTING)
    return bench


@pytest.mark.clauses("4.7.2")
def test_the_tables_are_those_of_the_srs(shared):
    text = (shared / "standards/subset-026-v3.3.0/4.07-dmi-depending-on-modes.md").read_text("utf-8")
    lines = [line for line in text.splitlines() if line.startswith("| ") and "| NP |" not in line]
    printed = [[cell.strip() for cell in line.split("|")[2:-1]] for line in lines]
    marks = {".": "", "N": "grey"}
    ours = [[table.cell(row, mode) for mode in Mode] for table in (INPUTS, OUTPUTS) for row in table.rows]
    assert [[marks.get(cell, cell) for cell in row] for row in ours] == printed


@pytest.mark.clauses("4.7.2", "4.7.2.1.2", "4.4.7.1.4", "EVC-SIMULATOR:5.3.6")
@pytest.mark.parametrize("signals", [{"powered": False}, {"cab": None}, {"cab": None, "sleeping": True}])
def test_a_dark_desk_takes_isolation_alone(signals):
    bench = Bench()
    bench.signal(**signals)
    assert bench.step(DRIVER_ID).dmi == BLANK
    assert len(bench.noted(EventKind.REJECTED)) == 1
    dmi = bench.select(Choice.ISOLATE).dmi
    assert (dmi.mode, dmi.speed_kmh) == (Mode.IS, None)


@pytest.mark.clauses("4.4.13.1.6")
def test_a_trip_cannot_be_acknowledged_at_a_closed_desk():
    bench = full_supervision(eoa=100)
    bench.run_to(130)
    bench.stop()
    assert bench.signal(cab=None).dmi == BLANK
    assert bench.step(driver.Acknowledge(Acknowledgement.TRAIN_TRIP)).mode == Mode.TR
    bench.signal(cab=Cab.A)
    assert bench.acknowledge().mode == Mode.PT


@pytest.mark.clauses("4.7.2", "EVC-SIMULATOR:5.3.7")
@pytest.mark.parametrize("what", list(Acknowledgement))
def test_an_answer_to_no_question_does_nothing(what):
    bench = forget(Bench().prepare())
    assert bench.step(driver.Acknowledge(what)).mode == Mode.SB
    assert len(bench.noted(EventKind.REJECTED)) == 1


@pytest.mark.clauses(
    "4.7.2", "4.7.2.1.1", "4.4.9.1.6", "EVC-SIMULATOR:5.3.2", "OPENETCS-ARCHITECTURE:4.2.11.5"
)
def test_full_supervision_passes_the_supervision_on_untouched():
    bench = full_supervision(eoa=2000)
    for place in range(100, 2000, 150):
        out = bench.run_to(place, kmh=36, stride=150)
        assert out.dmi.speed_kmh == pytest.approx(36)
        for name in ("status", "permitted_kmh", "floi_kmh", "target_kmh", "target_distance_m", "release_kmh"):
            assert getattr(out.dmi, name) == getattr(out.supervision, name)
    assert out.dmi.target_kmh == 0


@pytest.mark.clauses("4.4.8.1.10", "4.4.11.1.7", "4.4.12.1.4")
@pytest.mark.parametrize(("mode", "kmh"), [(Mode.SH, 30), (Mode.SR, 40), (Mode.OS, 30)])
def test_running_on_sight_shows_the_limits_on_request(mode, kmh):
    bench = shunting() if mode == Mode.SH else Bench().start()
    if mode == Mode.OS:
        bench.pass_group(1, packets.balise_authority(2000), *packets.plain_track(), on_sight_here(), at=0)
    dmi = bench.stop().dmi
    assert (dmi.mode, dmi.speed_kmh, dmi.permitted_kmh) == (mode, 0, None)
    assert bench.select(Choice.SHOW_LIMITS).dmi.permitted_kmh == pytest.approx(kmh)
    assert bench.select(Choice.HIDE_LIMITS).dmi.permitted_kmh is None


@pytest.mark.clauses("4.4.19.1.4")
def test_limited_supervision_shows_the_permitted_speed_where_the_track_lowers_it():
    area = packets.scaled(80, D_MAMODE=0, M_MAMODE=2, V_MAMODE=16, L_MAMODE=4000, L_ACKMAMODE=0, Q_MAMODE=0)
    bench = Bench().start()
    bench.pass_group(
        1, packets.balise_authority(5000), *packets.plain_track(), area, packets.tsr(2000, 200, 60), at=0
    )
    assert (bench.acknowledge().mode, bench.out.dmi.permitted_kmh) == (Mode.LS, None)
    assert bench.run_to(2100, stride=100).dmi.permitted_kmh == pytest.approx(60)


@pytest.mark.clauses("4.4.19.1.4")
@pytest.mark.parametrize(("kmh", "shown"), [(60, None), (140, 120)])
def test_limited_supervision_that_is_acknowledged_early_has_the_speed_of_its_area(kmh, shown):
    area = mode_areas((Mode.LS, 1000, 1000, 900), kmh=kmh)
    bench = full_supervision(Level.L1, area, track=packets.plain_track(120))
    bench.run_to(200)
    assert (bench.acknowledge().mode, bench.out.dmi.permitted_kmh) == (Mode.LS, pytest.approx(shown))


@pytest.mark.clauses("4.7.2", "4.4.10.1.4")
def test_unfitted_shows_the_speed_and_no_limit():
    out = Bench().start(Level.L0).run_to(0, kmh=50)
    assert (out.dmi.speed_kmh, out.dmi.permitted_kmh, out.dmi.planning) == (pytest.approx(50), None, None)
    assert out.supervision.permitted_kmh == pytest.approx(100)


@pytest.mark.clauses("4.7.2")
def test_the_planning_is_kept_until_the_track_changes():
    track = packets.static_speed((0, 120), (6000, None)), packets.gradient((0, 4), (700, -9), (6000, None))
    bench = full_supervision(Level.L2, track=track)
    before, zero = bench.out.dmi.planning, bench.out.position.front_m - 10
    assert before.gradient_permille[1:] == ((zero + 700, -9), (zero + 5000, None))
    assert before.mrsp_kmh[1:] == ((zero + 5000, None),)
    assert bench.run_to(100).dmi.planning is before
    after = bench.send(24, packets.tsr(1000, 200, 40)).dmi.planning
    assert [each for step in after.mrsp_kmh[1:3] for each in step] == pytest.approx(
        [zero + 1000, 40, zero + 1200, 120]
    )
    assert msgspec.json.decode(msgspec.json.encode(after), type=Planning) == after


@pytest.mark.clauses("4.4.9.1.4", "3.18.3.8")
def test_entry_is_shown_until_the_whole_train_is_on_known_track():
    bench = full_supervision()
    doubt = bench.out.position.front_m - bench.out.position.min_front_m
    assert bench.run_to(199 + doubt).dmi.entering
    assert not bench.run_to(201 + doubt).dmi.entering
    bench.run_to(400)
    bench.stop()
    bench.step(msgspec.structs.replace(TRAIN, length_m=300))
    assert bench.run_to(499).dmi.entering
    assert not bench.run_to(501).dmi.entering


@pytest.mark.clauses("3.18.4.6.2.3")
def test_slippery_rail_from_the_trackside():
    bench = full_supervision(Level.L1, packets.scaled(71, D_ADHESION=100, L_ADHESION=100, M_ADHESION=0))
    assert [bench.run_to(place).dmi.slippery for place in (99, 101, 201)] == [False, True, False]


@pytest.mark.clauses("3.10.2.6")
def test_an_emergency_stop_is_shown_until_it_is_revoked():
    bench = full_supervision(Level.L2)
    stop = {"NID_EM": 3, "Q_SCALE": 1, "D_REF": 0, "Q_DIR": 2, "D_EMERGENCYSTOP": 900}
    assert bench.send(15, **stop).dmi.emergency_stop
    assert not bench.send(18, NID_EM=3).dmi.emergency_stop


@pytest.mark.clauses("5.8.3.7")
def test_override_is_shown():
    bench = full_supervision()
    assert not bench.out.dmi.override
    assert bench.select(Choice.OVERRIDE).dmi.override


@pytest.mark.clauses("4.7.2", "OPENETCS-ARCHITECTURE:4.2.11.5")
def test_one_request_at_a_time_the_urgent_one_first():
    bench = Bench().prepare()
    bench.select(Choice.START)
    bench.run_to(0, kmh=3)
    assert bench.stop().dmi.acknowledge == Acknowledgement.BRAKE_RELEASE
    assert bench.step(driver.Acknowledge(Acknowledgement.STAFF_RESPONSIBLE)).mode == Mode.SB
    assert bench.acknowledge().dmi.acknowledge == Acknowledgement.STAFF_RESPONSIBLE


@pytest.mark.clauses("4.7.2")
def test_a_notice_has_its_time():
    bench = Bench(cycle_ms=1000)
    bench.step()
    bench.step(driver.EnterDriverId(""))
    assert bench.wait(30).dmi.notices == (Notice.ENTRY_REFUSED,)
    assert bench.wait(1).dmi.notices == ()


@pytest.mark.clauses("3.18.6.1", "3.18.6.2", "EVC-SIMULATOR:12.3.3")
def test_only_valid_data_can_be_viewed_and_not_during_an_entry():
    bench = Bench().start(Level.L1)
    data = bench.select(Choice.SHOW_DATA).dmi.data
    assert (data.driver_id, data.running_number, data.train) == ("4711", "1234", TRAIN)
    bench.signal(cab=None)
    dmi = bench.signal(cab=Cab.A).dmi
    assert (dmi.enter, dmi.data) == (Entry.DRIVER_ID, None)
    bench.step(DRIVER_ID)
    data = bench.step(driver.EnterLevel(Level.L1)).dmi.data
    assert (data.driver_id, data.running_number, data.train) == ("4711", None, None)


@pytest.mark.clauses("3.18.6.1")
def test_train_data_that_only_the_train_can_change_is_viewed_too():
    bench, systems = Bench(), (TractionSystem(1, 12),)
    bench.signal(train_data=OutsideTrainData(axles=44, traction_systems=systems))
    data = bench.start(Level.L1).select(Choice.SHOW_DATA).dmi.data
    assert (data.axles, data.traction_systems) == (44, systems)


ACTIONS = [
    *(driver.Select(choice) for choice in Choice if choice != Choice.ISOLATE),
    *map(driver.Acknowledge, Acknowledgement),
    *(driver.EnterLevel(level, 1 if level == Level.NTC else None) for level in Level),
    *(DRIVER_ID, RUNNING_NUMBER, CONTACT, TRAIN, driver.EnterSrLimits(30, 20), driver.EnterAdhesion(True)),
]


@settings(max_examples=40, deadline=None)
@given(st.sampled_from(Level), st.lists(st.lists(st.sampled_from(ACTIONS), max_size=8), max_size=20))
def test_whatever_the_driver_presses_the_display_asks_only_for_what_it_takes(level, cycles):
    bench = Bench().prepare(level)
    for actions in cycles:
        dmi = bench.step(*actions).dmi
        assert dmi.enter is None or dmi.enter in dmi.editable
        assert msgspec.json.decode(msgspec.json.encode(dmi), type=DmiState) == dmi
