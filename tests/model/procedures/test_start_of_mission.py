"""Every branch of the Start of Mission flowchart. The expected paths are read off Figure 1 of chapter 5."""

import pytest

from etcs_model.interfaces import driver
from etcs_model.interfaces.euroradio import DisconnectIndication, RegisterIndication, RegisterRequest
from etcs_model.interfaces.inputs import Cab, ColdMovement
from etcs_spec.driver.dialogue import Acknowledgement, Choice, Entry, Notice
from etcs_spec.vocabulary import Level, Mode
from support import packets
from support.bench import TRAIN, Bench
from support.missions import (
    CONTACT,
    DRIVER_ID,
    RUNNING_NUMBER,
    at_level_entered,
    awakened,
    forget,
    offers,
    on_sight_here,
    steps,
)

pytestmark = pytest.mark.clauses("5.4.3.2")

INVALID, VALID, UNKNOWN = 0, 1, 2  # Q_STATUS


def reported_status(bench):
    return [message.header["Q_STATUS"] for message in bench.messages(157)]


def end_session(bench):
    bench.send(24, packets.session(establish=False))
    bench.wait()


def at_position_report():
    """Level 2, with an invalid position reported and no answer yet."""
    bench = awakened(Level.L2)
    bench.answered.remove(157)
    at_level_entered(Level.L2, bench).step(CONTACT)
    bench.wait(1)
    assert reported_status(bench) == [INVALID]
    assert not offers(bench, Choice.TRAIN_DATA)
    return forget(bench)


def with_valid_position():
    """Level 2, at S20."""
    return forget(awakened(Level.L2, ColdMovement.NOT_MOVED).prepare(Level.L2))


@pytest.mark.clauses("4.4.7.1.3", "3.18.4.2.1", "5.4.3.2.1")
@pytest.mark.parametrize(
    ("level", "step", "request_", "mode"),
    [
        (Level.L0, "S23", Acknowledgement.UNFITTED, Mode.UN),
        (Level.NTC, "S22", Acknowledgement.NATIONAL_SYSTEM, Mode.SN),
        (Level.L1, "S24", Acknowledgement.STAFF_RESPONSIBLE, Mode.SR),
    ],
)
def test_without_radio(level, step, request_, mode):
    bench = Bench().prepare(level)
    assert bench.select(Choice.START).dmi.acknowledge == request_
    assert bench.mode == Mode.SB
    assert bench.acknowledge().mode == mode
    assert steps(bench) == f"S1 D2 S2 S10 S12 D12 S13 D10 S20 {step} S0"
    assert bench.sent == []


@pytest.mark.clauses("3.18.4.3.2", "OPENETCS-ARCHITECTURE:4.2.11.3")
@pytest.mark.parametrize("level", [Level.L2, Level.L3])
def test_with_radio_and_unknown_position(level):
    bench = Bench().start(level)
    assert steps(bench) == "S1 D2 S2 S3 A31 D31 D32 A34 D33 A24 S10 S12 D12 S13 D10 D11 S11 S20 S21 S24 S0"
    sent = [message.header["NID_MESSAGE"] for message in bench.sent]
    assert [each for each in sent if each != 136] == [155, 159, 157, 129, 132]
    assert reported_status(bench) == [UNKNOWN]
    assert bench.mode == Mode.SR


def test_it_waits_for_an_open_desk():
    bench = Bench()
    assert bench.signal(cab=None).dmi.enter is None
    assert bench.signal(cab=Cab.A).dmi.enter == Entry.DRIVER_ID


def test_it_waits_for_the_old_session_to_end():
    bench = Bench().start(Level.L2)
    bench.signal(cab=None)
    bench.signal(cab=Cab.A)
    assert bench.wait().dmi.enter is None
    end_session(bench)
    assert bench.out.dmi.enter == Entry.DRIVER_ID


@pytest.mark.clauses("5.4.3.3")
def test_a_running_number_given_at_once_is_not_asked_for():
    bench = Bench()
    bench.step()
    assert bench.step(RUNNING_NUMBER).dmi.enter == Entry.DRIVER_ID
    assert steps(bench.prepare()) == "S1 D2 S2 S10 S12 D12 D10 S20"


def test_valid_position_and_level_skip_their_entry():
    bench = awakened(Level.L1, ColdMovement.NOT_MOVED)
    bench.step(DRIVER_ID)
    assert steps(bench) == "S1 D2 D3 S10"


def test_a_valid_position_is_reported_and_no_answer_awaited():
    bench = awakened(Level.L2, ColdMovement.NOT_MOVED)
    bench.answered.remove(157)
    bench.step(DRIVER_ID)
    bench.wait(1)
    assert steps(bench) == "S1 D2 D3 D7 A31 D31 D32 A33 S10"
    assert reported_status(bench) == [VALID]


@pytest.mark.clauses("5.4.3.3")
def test_an_unknown_position_casts_doubt_on_a_valid_level():
    bench = Bench().start(Level.L1)
    bench.signal(cab=None)
    assert bench.signal(cab=Cab.A).dmi.level is not None
    dmi = bench.step(DRIVER_ID).dmi
    assert (dmi.enter, dmi.level) == (Entry.LEVEL, None)


def test_no_network_for_the_stored_level():
    bench = awakened(Level.L2, ColdMovement.NOT_MOVED)
    bench.step(radio=(RegisterIndication(False),))
    assert bench.step(DRIVER_ID).dmi.notices == (Notice.NETWORK_REGISTRATION_FAILED,)
    assert steps(bench) == "S1 D2 D3 D7 A29 S10"


def test_no_network_to_choose():
    bench = at_level_entered(Level.L2)
    assert bench.step(radio=(RegisterIndication(False),)).dmi.enter is None
    assert bench.select(Choice.RADIO_NETWORK).dmi.notices == (Notice.NETWORK_REGISTRATION_FAILED,)
    assert steps(bench).endswith("S3 A29 S10")


@pytest.mark.clauses("5.4.3.3", "3.18.4.3.2", "3.5.6.1")
def test_another_network_is_registered_and_makes_the_last_rbc_unknown():
    networks = (0x204FFF, 0x26210F)
    bench = at_level_entered(Level.L2, awakened(Level.L2))
    bench.step(radio=(RegisterIndication(True, networks),))
    assert bench.select(Choice.RADIO_NETWORK).dmi.networks == networks
    assert bench.step(driver.EnterRadioNetwork(0x111FFF)).dmi.enter == Entry.RADIO_NETWORK
    out = bench.step(driver.EnterRadioNetwork(0x26210F))
    assert (out.radio, out.dmi.enter) == ((RegisterRequest(0x26210F),), None)
    assert bench.wait().dmi.enter == Entry.RBC_CONTACT
    assert not offers(bench, Choice.LAST_RBC)
    assert bench.prepare(Level.L2).select(Choice.SHOW_DATA).dmi.data.network == 0x26210F


def test_the_last_rbc_is_offered_only_if_one_is_stored():
    assert not offers(at_level_entered(Level.L2), Choice.LAST_RBC)
    bench = at_level_entered(Level.L2, awakened(Level.L2))
    bench.select(Choice.LAST_RBC)
    bench.wait(1)
    assert steps(bench).endswith("S3 A31 D31 D32 A34 D33 A24 S10")


def test_the_short_number():
    bench = at_level_entered(Level.L2)
    (call,) = bench.step(driver.EnterRbcContact()).radio
    assert call.called is None
    bench.wait(1)
    assert reported_status(bench) == [UNKNOWN]


@pytest.mark.clauses("5.4.5.3")
def test_without_a_session_the_driver_may_still_start_in_staff_responsible():
    bench = at_level_entered(Level.L2)
    bench.reachable = False
    bench.step(CONTACT)
    assert Notice.SESSION_FAILED in bench.wait(2).dmi.notices
    assert not offers(bench)
    bench.prepare(Level.L2).select(Choice.START)
    assert bench.acknowledge().mode == Mode.SR
    assert steps(bench).endswith("A31 D31 A32 S10 S12 D12 S13 D10 D11 S10 S24 S0")


@pytest.mark.clauses("5.4.3.3")
@pytest.mark.parametrize(("answer", "path", "kept"), [(43, "A35 S10", True), (41, "A24 S10", False)])
def test_the_rbc_settles_an_invalid_position(answer, path, kept):
    bench = at_position_report()
    bench.send(answer)
    assert steps(bench) == path
    assert bench.step().position.lrbg == (bench.lrbg if kept else None)


@pytest.mark.clauses("5.4.3.3")
def test_the_rbc_rejects_the_train():
    bench = at_position_report()
    assert bench.send(40).dmi.notices == (Notice.TRAIN_REJECTED,)
    assert steps(bench) == "A39 A40 S10"
    assert len(bench.messages(156)) == 1
    assert bench.step().position.lrbg is None


def test_start_waits_for_the_rbc_to_acknowledge_each_entry_of_train_data():
    bench = with_valid_position()
    bench.answered.remove(129)
    bench.select(Choice.TRAIN_DATA)
    bench.step(TRAIN)
    bench.wait(1)
    assert not offers(bench)
    bench.send(8, T_TRAIN_2=bench.messages(129)[-1].header["T_TRAIN"])
    assert offers(bench)
    assert steps(bench) == "S12 D12 D10 D11 S11 S20"


def test_an_ma_starts_the_mission_in_full_supervision():
    bench = with_valid_position()
    bench.select(Choice.START)
    assert bench.send(3, packets.radio_authority(2000), *packets.plain_track()).mode == Mode.FS
    assert steps(bench) == "S21 S0"


def test_an_ma_with_a_mode_profile_is_proposed():
    bench = with_valid_position()
    bench.select(Choice.START)
    out = bench.send(3, packets.radio_authority(2000), *packets.plain_track(), on_sight_here())
    assert (out.mode, out.dmi.acknowledge) == (Mode.SB, Acknowledgement.ON_SIGHT)
    assert bench.acknowledge().mode == Mode.OS
    assert steps(bench) == "S21 S25 S0"


@pytest.mark.clauses("5.4.5.1")
@pytest.mark.parametrize("progress", ["S20", "S21", "S24"])
def test_a_session_lost_beyond_the_train_data_leads_back_to_the_menu(progress):
    bench = with_valid_position()
    if progress != "S20":
        bench.select(Choice.START)
    if progress == "S24":
        bench.send(2, Q_SCALE=1, D_SR=100)
    end_session(forget(bench))
    assert steps(bench) == "S10"
    assert bench.out.dmi.acknowledge is None


@pytest.mark.clauses("4.4.11.1.6.2")
def test_a_start_without_the_rbc_does_not_inherit_its_distance():
    bench = with_valid_position()
    bench.select(Choice.START)
    bench.send(2, Q_SCALE=1, D_SR=100)
    end_session(bench)
    bench.select(Choice.START)
    bench.acknowledge()
    assert bench.run_to(200).mode == Mode.SR


@pytest.mark.clauses("5.4.5.1")
def test_a_session_lost_before_the_rbc_answers_leads_to_the_menu():
    bench = at_position_report()
    bench.reachable = False
    bench.cycle_ms = 10_000
    bench.step(radio=(DisconnectIndication(1),))
    bench.wait(400)
    assert steps(bench) == "S10"


@pytest.mark.clauses("5.4.5.3", "5.4.3.3")
@pytest.mark.parametrize("selected_first", [True, False])
def test_the_level_can_be_entered_again(selected_first):
    bench = forget(Bench().prepare(Level.L1))
    if selected_first:
        assert bench.select(Choice.LEVEL).dmi.level is None
    assert bench.step(driver.EnterLevel(Level.L0)).dmi.level.level == Level.L0
    bench.select(Choice.START)
    assert steps(bench) == "S2 S10 S23"


@pytest.mark.clauses("5.4.5.3")
def test_the_menu_is_open_at_two_steps_only():
    further = {
        Entry.DRIVER_ID,
        Entry.RUNNING_NUMBER,
        Entry.LEVEL,
        Entry.TRAIN_DATA,
        Entry.COVER,
        Entry.LANGUAGE,
    }
    bench = at_level_entered(Level.L1)
    assert set(bench.out.dmi.editable) == further
    assert bench.select(Choice.TRAIN_DATA).dmi.editable == (Entry.TRAIN_DATA, Entry.LANGUAGE)
    assert bench.step(TRAIN).dmi.editable == (Entry.RUNNING_NUMBER, Entry.LANGUAGE)
    assert set(bench.step(RUNNING_NUMBER).dmi.editable) == further
    assert bench.select(Choice.START).dmi.editable == (Entry.LANGUAGE,)
    assert not offers(bench, Choice.SHUNTING)


@pytest.mark.clauses("5.4.5.3")
def test_override_from_stand_by_needs_radio_level_and_train_data():
    assert not offers(Bench().prepare(Level.L1), Choice.OVERRIDE)
    bench = at_level_entered(Level.L2)
    bench.step(CONTACT)
    bench.wait(1)
    assert not offers(bench, Choice.OVERRIDE)
    assert bench.prepare(Level.L2).select(Choice.OVERRIDE).mode == Mode.SR


@pytest.mark.clauses("5.4.3.3", "5.4.5.3")
@pytest.mark.parametrize(
    ("choice", "mode"), [(Choice.SHUNTING, Mode.SH), (Choice.NON_LEADING, Mode.NL), (Choice.START, Mode.SR)]
)
def test_a_position_that_is_still_invalid_is_deleted_on_leaving(choice, mode):
    bench = awakened(Level.L1).prepare(Level.L1)
    assert not offers(bench, Choice.NON_LEADING)
    bench.signal(non_leading=True)
    if bench.select(choice).dmi.acknowledge:
        bench.acknowledge()
    assert bench.mode == mode
    bench.signal(powered=False)
    bench.signal(powered=True, cold_movement=ColdMovement.NOT_MOVED)
    assert bench.step().position.lrbg is None


@pytest.mark.clauses("5.4.3.2.1")
def test_closing_the_desk_ends_it_with_its_session_and_its_data():
    bench = with_valid_position()
    bench.signal(cab=None)
    assert len(bench.messages(156)) == 1
    bench.signal(cab=Cab.A)
    bench.wait()
    bench.step(DRIVER_ID)
    bench.wait(1)
    assert steps(bench) == "S0 S1 D2 D3 D7 A31 D31 D32 A33 S10"
    assert not offers(bench)
