"""Which brake is commanded, and when it is released."""

import pytest
from msgspec import structs

from etcs_model.interfaces.outputs import EventKind
from etcs_spec.authority.deletion import Situation
from etcs_spec.driver.dialogue import Choice
from etcs_spec.supervision.brake_causes import BrakeCause
from etcs_spec.supervision.brake_release import CAUSES, cut_at_standstill, released
from etcs_spec.supervision.equipment import BrakeEquipment
from etcs_spec.vocabulary import Level, Mode
from support.bench import CONFIG, Bench, full_supervision
from support.packets import linking, national_values


def brakes(bench):
    return bench.out.train.service_brake, bench.out.train.emergency_brake


def ahead(bench):
    return bench.out.supervision.eoa_m - bench.out.position.front_m


def with_a_missed_group(**options):
    bench = full_supervision(Level.L1, linking((100, 2), reaction=1), **options)
    bench.run_to(150)
    return bench


@pytest.mark.clauses("3.14.1.6", "3.16.2.6.2", "EVC-SIMULATOR:4.3.6", "EVC-SIMULATOR:10.3.2")
def test_a_linking_error_brakes_to_a_stand_and_takes_the_authority_back():
    bench = with_a_missed_group()
    bench.run_to(300, kmh=1)
    assert (brakes(bench), ahead(bench)) == ((True, False), pytest.approx(4700))
    bench.stop()
    bench.step()
    assert (brakes(bench), ahead(bench)) == ((False, False), pytest.approx(0))


@pytest.mark.clauses("3.14.1.2", "EVC-SIMULATOR:11.3.7")
def test_the_emergency_brake_stands_in_for_a_failed_service_brake_as_long_as_that_is_wanted():
    bench = with_a_missed_group()
    bench.signal(service_brake_failed=True)
    assert (brakes(bench), bench.events[-1].clause) == ((True, True), "3.14.1.2")
    bench.signal(service_brake_failed=False)
    assert brakes(bench) == (True, True)
    bench.stop()
    assert brakes(bench) == (False, False)


@pytest.mark.clauses("3.14.1.2")
def test_it_stands_in_for_speed_monitoring_too_but_not_while_no_brake_is_wanted():
    bench = full_supervision()
    bench.signal(service_brake_failed=True)
    bench.run_to(100, kmh=160)
    assert brakes(bench) == (False, False)
    # At 160 km/h, dV_sbi is 7.75 km/h and dV_ebi 11.25 km/h.
    bench.run_to(200, kmh=169)
    assert brakes(bench) == (True, True)


@pytest.mark.clauses("3.14.1.2")
def test_without_a_service_brake_interface_the_emergency_brake_is_used():
    config = structs.replace(CONFIG, brakes=BrakeEquipment(service_brake_interface=False))
    assert brakes(with_a_missed_group(config=config)) == (False, True)


def out_of_contact():
    bench = full_supervision(Level.L2, national_values(M_NVCONTACT=1, T_NVCONTACT=5))
    bench.run_to(20, kmh=20)
    bench.wait(6)
    assert brakes(bench) == (True, False)
    return bench


@pytest.mark.clauses("3.14.1.7")
def test_a_new_message_releases_the_brake_for_lost_contact():
    bench = out_of_contact()
    bench.send(24)
    assert brakes(bench) == (False, False)
    bench.stop()
    assert ahead(bench) > 4000


@pytest.mark.clauses("3.14.1.7", "3.16.3.4.5")
def test_so_does_standstill_but_then_the_authority_is_gone():
    bench = out_of_contact()
    bench.stop()
    bench.wait(1)
    assert (brakes(bench), ahead(bench)) == ((False, False), pytest.approx(0))


@pytest.mark.clauses("3.14.1.3", "4.4.13.1.2", "4.4.14.1.2", "EVC-SIMULATOR:11.3.7")
def test_a_trip_brakes_until_it_is_acknowledged_at_standstill():
    bench = full_supervision(Level.L2)
    bench.run_to(100)
    bench.send(16, NID_EM=1)
    assert (bench.mode, brakes(bench), bench.wait().dmi.acknowledge) == (Mode.TR, (False, True), None)
    bench.stop()
    assert bench.wait(5).train.emergency_brake
    bench.acknowledge()
    assert brakes(bench) == (False, False)
    assert bench.noted(EventKind.EMERGENCY_BRAKE) == ["mode TR"]


@pytest.mark.clauses("3.14.1.5", "4.4.4.1.2")
def test_no_power_brakes_and_forgets_every_other_cause():
    bench = Bench().prepare()
    bench.run_to(0)
    bench.stop()
    bench.signal(powered=False)
    assert (bench.mode, brakes(bench)) == (Mode.NP, (False, True))
    bench.signal(powered=True)
    assert (bench.mode, brakes(bench)) == (Mode.SB, (False, False))


@pytest.mark.clauses("4.4.3.1.1")
def test_isolation_takes_the_equipment_off_the_brakes():
    bench = with_a_missed_group()
    bench.select(Choice.ISOLATE)
    assert (bench.mode, brakes(bench), bench.out.train.isolated) == (Mode.IS, (False, False), True)


@pytest.mark.parametrize(
    ("cause", "once_gone"),
    [
        pytest.param(BrakeCause.REVERSING_DISTANCE, True, marks=pytest.mark.clauses("3.14.1.7.1")),
        pytest.param(BrakeCause.TRAIN_DATA_CHANGED, False, marks=pytest.mark.clauses("3.14.1.7.2")),
        pytest.param(
            BrakeCause.MOVED_DURING_TRAIN_DATA_ENTRY, False, marks=pytest.mark.clauses("3.14.1.7.3")
        ),
        pytest.param(BrakeCause.MOVED_DURING_SR_ENTRY, False, marks=pytest.mark.clauses("3.14.1.7.3")),
    ],
)
def test_these_causes_need_both_standstill_and_an_acknowledgement(cause, once_gone):
    assert released(cause, standstill=True, acknowledged=True, gone=False)
    assert not released(cause, standstill=True, acknowledged=False, gone=False)
    assert not released(cause, standstill=False, acknowledged=True, gone=False)
    assert released(cause, standstill=False, acknowledged=False, gone=True) == once_gone


# The clause that commands the brake, what ends the command (3.14.1), and the item of A.3.4.1.2.
STAND, ACK, GONE = "standstill", "acknowledgement at standstill", "cause gone"
AS_PRINTED = {
    BrakeCause.ROLL_AWAY: ("3.14.2.4", {ACK}, None),
    BrakeCause.REVERSE_MOVEMENT: ("3.14.3.2", {ACK}, None),
    BrakeCause.STANDSTILL: ("3.14.4.2", {ACK}, None),
    BrakeCause.POST_TRIP_DISTANCE: ("4.4.14.1.3", {ACK}, None),
    BrakeCause.REVERSING_DISTANCE: ("3.15.4.8", {ACK, GONE}, None),
    BrakeCause.LINKING: ("3.16.2.6.2", {STAND, ACK}, "h"),
    BrakeCause.LINKED_GROUP: ("3.16.2.4.4", {STAND, ACK}, "m"),
    BrakeCause.UNLINKED_GROUP: ("3.16.2.5.1", {STAND, ACK}, "g"),
    BrakeCause.GROUPS_MISSED: ("3.16.2.7.1.1", {STAND, ACK}, "l"),
    BrakeCause.CROSS_TALK: ("3.16.2.7.2.2", {STAND, ACK}, "l"),
    BrakeCause.RADIO_CONTACT: ("3.16.3.4.5", {STAND, ACK, GONE}, "i"),
    BrakeCause.TRAIN_DATA_CHANGED: ("5.17.2.2", {ACK}, None),
    BrakeCause.MOVED_DURING_TRAIN_DATA_ENTRY: ("3.18.3.3.1", {ACK}, None),
    BrakeCause.MOVED_DURING_SR_ENTRY: ("4.4.11.1.5.1", {ACK}, None),
    BrakeCause.TEXT_SERVICE_BRAKE: ("3.12.3.4.7", {GONE}, None),
    BrakeCause.TEXT_EMERGENCY_BRAKE: ("3.12.3.4.7", {GONE}, None),
    BrakeCause.LEVEL_NOT_ACKNOWLEDGED: ("5.10.4.2", {GONE}, None),
    BrakeCause.MODE_NOT_ACKNOWLEDGED: ("5.9.3.8", {GONE}, None),
    BrakeCause.NATIONAL_SERVICE_BRAKE: ("4.4.17.1.1", {GONE}, None),
    BrakeCause.NATIONAL_EMERGENCY_BRAKE: ("4.4.17.1.1", {GONE}, None),
    BrakeCause.NATIONAL_SYSTEM_FAILED: ("4.4.17.3.1", {GONE}, None),
}


@pytest.mark.clauses("3.14.1.5", "3.14.1.6", "3.14.1.7")
@pytest.mark.parametrize("cause", AS_PRINTED)
def test_each_cause_has_its_brake_its_release_and_its_deletion(cause):
    clause, ends, item = AS_PRINTED[cause]
    events = {STAND: (True, False, False), ACK: (True, True, False), GONE: (False, False, True)}
    assert {name for name, event in events.items() if released(cause, *event)} == ends
    assert not released(cause, standstill=False, acknowledged=True, gone=False)
    assert cut_at_standstill(cause) == (item and Situation(item))
    emergency = "emergency" in cause or cause in ("reversing_distance", "national_system_failed")
    assert CAUSES.cell(cause, "brake") == ("emergency" if emergency else "service")
    assert CAUSES.cell(cause, "clause") == clause


@pytest.mark.clauses("3.14.1.5")
@pytest.mark.parametrize(("choice", "held"), [(Choice.OVERRIDE, True), (Choice.NON_LEADING, False)])
def test_a_roll_away_brake_outlasts_its_mode_unless_another_engine_leads(choice, held):
    bench = full_supervision(Level.L1)
    bench.signal(non_leading=True)
    bench.run_to(5)
    bench.stop()
    bench.select(choice)
    assert (bench.mode != Mode.FS, bench.braking) == (True, held)
