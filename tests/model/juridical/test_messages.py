"""Each juridical message on its trigger, against bits worked out from SUBSET-027."""

import copy

import pytest

from etcs_model.interfaces import driver
from etcs_model.interfaces.euroradio import DataIndication, DataRequest
from etcs_model.interfaces.inputs import Cab, Clock, ColdMovement, LoopMessage
from etcs_spec.driver.dialogue import Choice
from etcs_spec.supervision import equipment
from etcs_spec.supervision.equipment import BrakeEquipment, Influence
from etcs_spec.train.data import TractionSystem
from etcs_spec.train.signals import Controller, SpecialBrake, TrainDataEntry
from etcs_spec.vocabulary import Level, Mode
from support import packets
from support.bench import TRAIN, Bench, telegram
from support.juridical import HEADER_BITS, bits, body, switched_off, under_way
from support.packets import COUNTRY, RBC

OFF, ON = body((0, 1)), body((1, 1))
THE_RBC = (COUNTRY, 10), (RBC, 14)
ALL_BRAKES = {
    "regenerative": Influence.BOTH,
    "eddy_current": Influence.SERVICE,
    "magnetic_shoe": Influence.EMERGENCY,
    "electro_pneumatic": Influence.BOTH,
}


def cites(*messages, also=()):
    names = [f"SUBSET-027:4.2.4.{number}" for number in messages]
    return pytest.mark.clauses(*names, "SUBSET-027:4.3.1.1", "SUBSET-027:4.2.1.1", *also)


@cites(1, also=["3.20.1.2", *(f"SUBSET-027:4.2.3.{n}" for n in (1, 2, 5, 6, 7, 8, 9, 10, 11))])
@pytest.mark.clauses("SUBSET-027:4.2.2.1", "SUBSET-027:4.2.2.2", "SUBSET-027:4.1.1.2")
def test_the_general_message_is_the_header_alone():
    bench, tape = under_way()
    bench.speed = 47 / 3.6
    while not tape.whole(1):
        bench.step(move=0.0)
    unknown_time = (127, 7), (0, 4), (0, 5), (31, 5), (63, 6), (63, 6), (31, 5)
    position = (1, 2), (COUNTRY, 10), (1, 14), (10, 15), (1, 2), (1, 2), (12, 15), (12, 15)
    driver_id = int.from_bytes(b"4711" + bytes(12)), 128
    rest = (47, 10), driver_id, (1, 24), (0b010_0000, 7), (2, 3), (0, 4), (0, 4)
    assert tape.whole(1) == [bits((1, 8), (39, 11), *unknown_time, *position, *rest)]


@cites(1, also=["SUBSET-027:4.1.1.1", "EVC-SIMULATOR:8.3.3"])
def test_a_general_message_comes_every_five_seconds_and_nothing_without_power():
    bench, tape = switched_off()
    times = [bench.time_ms for _ in range(120) if any(m[:2] == "01" for m in bench.step().juridical)]
    assert times == [100, 5100, 10100]
    assert tape.whole(1)[0][132:270] == bits((1023, 10), (int.from_bytes(b"?" * 16), 128))
    assert bench.signal(powered=False).juridical == ()
    bench.wait(6)
    assert len(tape.whole(1)) == 3
    bench.signal(powered=True)
    assert len(tape[15]) == 2


def test_nothing_is_recorded_unless_a_device_is_configured():
    assert Bench().step().juridical == ()


def test_a_copy_records_the_same():
    bench, tape = under_way(Level.L2, eoa=400)
    twin = copy.deepcopy(bench)
    bench.run_to(450, kmh=80), twin.run_to(450, kmh=80)
    assert tape.messages == twin.evc.messages != []


@cites(1, 26)
def test_level_ntc_names_its_system():
    bench, tape = switched_off()
    bench.start(Level.NTC)
    assert tape[26] == [body((1, 8))]
    assert [message[301:308] for message in tape.whole(1)] == ["0000110", "0010110", "0011101"]


@cites(2)
def test_the_train_data_of_a_lambda_train():
    brakes = BrakeEquipment(
        traction_cut_off_s=1.5, rotating_mass_percent=7, electro_pneumatic=Influence.SERVICE
    )
    bench, tape = switched_off(brakes=brakes, traction_systems=(TractionSystem(0), TractionSystem(1, 33)))
    bench.prepare()
    delay = round((3 + 1.5 * 2 + 0.1 * 2**2) / 0.05), 12  # A.3.9.1 for 200 m
    expected = body(
        *((40, 7), (0, 4), (0, 15), (200, 12), (150, 12), (0, 2), (7, 5), (0, 2), (0, 2), (0, 2), (1, 2)),
        *((1, 1), (1, 1), (0, 1), (0, 1), (135, 8), (2, 4), (0, 3), delay, (0b100, 3), delay),
        *((1, 8), (4, 10), (0, 7), (2, 5), (0, 4), (1, 4), (33, 10), (1, 5), (1, 8), (0, 2)),
    )
    assert tape[2] == [expected]
    bench.enter_train_data(TRAIN)
    assert tape[2] == [expected, expected]


@cites(2)
def test_the_train_data_of_a_gamma_train_with_sixteen_configurations():
    kdry = tuple(1 - 0.05 * level for level in range(10))
    step = equipment.EmergencyStep(from_kmh=0, decel_ms2=1.1, kdry=kdry, kwet=0.9)
    service = [equipment.DecelerationStep(from_kmh=v, decel_ms2=a) for v, a in ((0, 0.8), (160, 0.7))]
    shoe = equipment.BuildUpTime(time_s=2, brakes=(SpecialBrake.MAGNETIC_SHOE,))
    models = equipment.BrakingModels(
        emergency=(equipment.EmergencyModel(steps=(step,)),),
        service=(equipment.ServiceModel(steps=tuple(service)),),
        emergency_build_up=(equipment.BuildUpTime(time_s=3), shoe),
        service_build_up=(equipment.BuildUpTime(time_s=4),),
    )
    bench, tape = switched_off(brakes=BrakeEquipment(models=models, **ALL_BRAKES))
    bench.prepare(train=driver.EnterTrainData(length_m=200, max_speed_kmh=200))
    (content,) = tape[2]
    assert content[38:73] == bits(
        (100, 12), (0, 2), (16, 5), (3, 2), (2, 2), (1, 2), (2, 2), (0b1101, 4), (0, 4)
    )
    sections = (1, 3), (0, 10), (110, 8), *((20 - level, 5) for level in range(10)), (18, 5)
    sections += (80, 12), (2, 3), (0, 10), (80, 8), (160, 10), (70, 8)
    expected = [bits((active, 4), (40 if active & 4 else 60, 12), *sections) for active in range(16)]
    width = len(expected[0])
    assert sorted(content[73 + n * width :][:width] for n in range(16)) == expected


@cites(3, 4, 43, also=["SUBSET-027:4.1.1.4", "SUBSET-027:4.1.1.5", "EVC-SIMULATOR:8.3.2"])
def test_commands_are_recorded_in_the_cycle_that_changes_them():
    bench, tape = under_way(eoa=2000)
    bench.speed, before = 100 / 3.6, bench.out.train
    while bench.mode != Mode.TR:
        after = bench.step().train
        numbers = [int(message[:2], 16) for message in bench.out.juridical]
        for number, name in ((3, "emergency_brake"), (4, "service_brake"), (43, "traction_cut_off")):
            assert (number in numbers) == (getattr(before, name) != getattr(after, name))
        assert len({message[5:77] for message in bench.out.juridical}) <= 1
        before = after
    bench.stop(), bench.acknowledge(), bench.wait()
    assert tape[3] == tape[4] == tape[43] == [ON, OFF]


@cites(6, 7, 12)
def test_telegrams_are_recorded_as_they_came_and_so_is_the_error_of_a_group():
    bench, tape = under_way()
    first = telegram(7, balises=2)
    bench.step(balises=(first,), loops=(LoopMessage(bench.time_ms, "A5F"),))
    bench.run_to(60)
    assert tape[6] == [body(then=first)]
    assert tape[7] == [body(then="A5F")]
    assert tape[12] == [body((COUNTRY, 10), (7, 14), (1, 8))]


@pytest.mark.parametrize(("sent", "kept"), [("F" * 9000, "F" * 4017), ("12zz", "12"), ("", "")])
def test_any_bits_at_all_fit_a_message(sent, kept):
    bench, tape = under_way()
    bench.step(balises=(sent, None))
    assert tape[6] == [body(then=kept)]
    assert int(tape.whole(6)[0][8:19], 2) * 8 == HEADER_BITS + len(tape[6][0])


@cites(9, 10, 13)
def test_radio_messages_and_errors_name_the_rbc():
    bench, tape = under_way(Level.L2)
    message = bench.message(24, M_ACK=1)
    (answer,) = bench.step(radio=(DataIndication(1, message),)).radio
    assert isinstance(answer, DataRequest)
    assert tape[9] == [body(*THE_RBC, then=message)]
    assert tape[10] == [body(*THE_RBC, then=answer.hex)]
    bench.step(radio=(DataIndication(1, message),))
    bench.step(radio=(DataIndication(1, "1800"),))
    bench.send(24, packets.national_values(T_NVCONTACT=2))
    bench.wait(3)
    assert tape[13] == [body(*THE_RBC, (m_error, 8)) for m_error in (4, 3, 5)]


@cites(11, 24)
def test_a_start_of_mission_leaves_the_drivers_actions_and_data():
    bench, tape = switched_off()
    bench.start(Level.L2)
    bench.select(Choice.EXIT_SHUNTING)
    assert tape[11] == [body((code, 8)) for code in (0b100100, 0b10100, 0b10101, 0b10011, 0b11)]
    assert tape[24][0] == body((1, 1), (0xFFFFFF, 24), (0, 2), (0xFFFFFFFF, 32))
    contact = (2, 2), *THE_RBC, (0x123F_FFFF_FFFF_FFFF, 64)
    assert tape[24][-1] == body((1, 1), (0xFFFFFF, 24), *contact, (0x1234FFFF, 32))


@cites(25)
def test_only_accepted_sr_limits_are_recorded():
    bench, tape = switched_off()
    bench.start()
    for speed in (-5, 25):
        bench.select(Choice.SR_LIMITS)
        bench.step(driver.EnterSrLimits(speed, 1234))
    assert tape[25] == [body((1234, 17), (25, 10))]


@cites(28, 29)
def test_covers_that_the_driver_sets_and_removes():
    bench, tape = switched_off()
    bench.prepare()
    bench.step(driver.EnterCover(300, 9, 0))
    bench.step(driver.EnterCover(300, 9, None))
    assert tape[28] == [body((9, 6), (300, 10), (0, 8))]
    assert tape[29] == [body((300, 10), (9, 6))]


@cites(27)
@pytest.mark.parametrize("sleeping", [True, False])
def test_a_fault_is_recorded_once_and_only_in_a_slave_engine(sleeping):
    bench, tape = switched_off()
    bench.signal(cab=None, sleeping=sleeping), bench.wait()
    bench.diagnose(safety_fault=True), bench.wait()
    assert tape[27] == [body()] * sleeping


@cites(15)
@pytest.mark.parametrize(("seen", "code"), [("not_moved", 0), ("moved", 1), ("not_available", 2)])
def test_cold_movement_at_start_up(seen, code):
    bench, tape = switched_off()
    bench.signal(cold_movement=ColdMovement(seen)), bench.signal(cold_movement=ColdMovement.MOVED)
    assert tape[15] == [body((code, 2))]


def _signal(number, change, before, after, *also):
    return pytest.param(number, change, before, after, marks=cites(number, also=also), id=str(number))


@pytest.mark.parametrize(
    ("number", "change", "before", "after"),
    [
        _signal(30, {"sleeping": True}, OFF, ON),
        _signal(31, {"passive_shunting": True}, OFF, ON),
        _signal(32, {"non_leading": True}, OFF, ON),
        _signal(33, {"active_special_brakes": (SpecialBrake.REGENERATIVE,)}, OFF, ON),
        _signal(34, {"active_special_brakes": (SpecialBrake.MAGNETIC_SHOE,)}, ON, OFF),
        _signal(35, {"active_special_brakes": (SpecialBrake.EDDY_CURRENT,)}, OFF, ON),
        _signal(36, {"active_special_brakes": (SpecialBrake.ELECTRO_PNEUMATIC,)}, OFF, ON),
        _signal(37, {"additional_brake_active": True}, OFF, ON),
        _signal(38, {"cab": None}, body((0b110, 3)), body((0b010, 3))),
        _signal(39, {"controller": Controller.BACKWARD}, body((2, 2)), body((1, 2))),
        _signal(40, {"traction_on": True}, OFF, ON, "SUBSET-034:2.5.4.1"),
        _signal(
            41,
            {"train_data_entry": TrainDataEntry.SWITCHABLE},
            body((1, 2)),
            body((2, 2)),
            "SUBSET-034:2.6.1.1",
        ),
        _signal(
            42, {"isolated_systems": (1,)}, body((1, 8), (1, 1)), body((1, 8), (0, 1)), "SUBSET-034:2.7.1.1"
        ),
    ],
)
def test_a_signal_is_recorded_at_start_up_and_when_it_changes(number, change, before, after):
    bench, tape = switched_off(brakes=BrakeEquipment(adhesion_independent_brake=True, **ALL_BRAKES))
    bench.wait()
    count = len(tape.messages)
    bench.signal(**change), bench.wait()
    assert tape[number] == [before, after]
    assert [n for m in tape.messages[count:] if 30 <= (n := int(m[:8], 2)) <= 42] == [number]


@cites(38, 39, 41)
def test_the_desk_is_recorded_when_it_opens_and_a_brake_only_with_an_interface():
    bench, tape = switched_off()
    bench.signal(cab=None)
    assert tape[39] == tape[41] == []
    bench.signal(cab=Cab.B, active_special_brakes=tuple(SpecialBrake), additional_brake_active=True)
    assert (tape[38][-1], tape[39], tape[41]) == (body((0b011, 3)), [body((2, 2))], [body((1, 2))])
    assert not any(tape[number] for number in range(33, 38))


def _text(nid_packet, **variables):
    always = {"D_TEXTDISPLAY": 0, "M_MODETEXTDISPLAY": 15, "M_LEVELTEXTDISPLAY": 5, "L_TEXTDISPLAY": 32767}
    until = {"T_TEXTDISPLAY": 1023, "M_MODETEXTDISPLAY_2": 15, "M_LEVELTEXTDISPLAY_2": 5}
    confirmed = {"Q_TEXTCONFIRM": 1, "Q_CONFTEXTDISPLAY": 0, "Q_TEXTREPORT": 0}
    return packets.scaled(
        nid_packet, Q_TEXTCLASS=1, Q_TEXTDISPLAY=0, **always | until | confirmed | variables
    )


@cites(11, 16, 17, 18, 19)
@pytest.mark.parametrize(
    ("text", "shown", "content", "action"),
    [
        (_text(76, Q_TEXT=1), 16, body((1, 8)), 0b11000),
        (_text(72, X_TEXT_k=[{"X_TEXT": 0x48}, {"X_TEXT": 0xE9}]), 18, body((2, 8), (0x48E9, 16)), 0b10111),
    ],
)
def test_a_text_from_its_display_to_its_acknowledgement(text, shown, content, action):
    bench, tape = under_way(Level.L2)
    bench.send(24, text), bench.wait()
    assert (tape[shown], tape[shown + 1], tape[22]) == ([content], [], [body((0b001, 3))])
    bench.acknowledge()
    assert (tape[shown], tape[shown + 1], tape[11]) == ([content], [content], [body((action, 8))])


@cites(20, 22)
def test_the_gauges_and_sounds_of_ceiling_speed_monitoring():
    bench, tape = under_way(eoa=20000)
    bench.run_to(300, kmh=100)
    tape.messages.clear()
    bench.run_to(400, kmh=162), bench.run_to(500, kmh=166)
    nothing_ahead = (1023, 10), (32767, 15), (1023, 10)
    # dV_sbi is 7.75 km/h at 160 km/h (3.13.9.2.5).
    assert tape[20] == [body((0, 2), (status, 3), (160, 10), (168, 10), *nothing_ahead) for status in (2, 3)]
    assert tape[22] == [body((0b100, 3))]


@cites(20, 21, 22, 23)
def test_the_display_on_the_way_to_a_trip():
    bench, tape = under_way(eoa=6000)
    bench.run_to(300, kmh=100)
    tape.messages.clear()
    bench.run_to(6100, kmh=100), bench.stop()
    assert list(dict.fromkeys(content[:2] for content in tape[20]))[:2] == ["01", "10"]
    assert tape[22][:3] == [body((sound, 3)) for sound in (0b001, 0b010, 0b100)]
    assert tape.last_bitset(21, 86) == {3, 19, 20, 38}  # LE03, MO04, MO05, ST01
    assert tape.last_bitset(23, 23) == {12}


@cites(11)
def test_scrolling_is_recorded_while_the_display_is_on():
    bench, tape = under_way()
    bench.step(driver.Scroll(up=True)), bench.step(driver.Scroll(up=False))
    bench.signal(cab=None), bench.step(driver.Scroll(up=True))
    assert tape[11] == [body((0b101001, 8)), body((0b101010, 8))]


@cites(23)
def test_a_movement_during_the_entry_of_train_data_is_a_runaway():
    bench, tape = under_way()
    bench.select(Choice.TRAIN_DATA)
    bench.run_to(15, kmh=5, stride=1)
    assert tape.last_bitset(23, 23) - {4} == {6}  # Bit 4 is the entry into FS.


@pytest.mark.clauses("SUBSET-027:4.2.3.3", "SUBSET-027:4.2.3.4", "SUBSET-027:4.1.1.3")
def test_the_stamp_is_utc_in_steps_of_50_ms():
    bench, tape = switched_off()
    bench.clock = Clock(utc_at_zero_ms=1_330_559_999_890, local_offset_min=60)  # 2012-02-29 23:59:59.89
    bench.wait(5.1)
    assert [message[19:57] for message in tape.whole(1)] == [
        bits((12, 7), (2, 4), (29, 5), (23, 5), (59, 6), (59, 6), (19, 5)),
        bits((12, 7), (3, 4), (1, 5), (0, 5), (0, 6), (4, 6), (19, 5)),
    ]


@cites(5, 8)
def test_messages_of_a_radio_infill_unit_name_it():
    bench, tape = under_way()
    unit = {"NID_C": COUNTRY, "NID_RIU": 77, "NID_RADIO": 0x2FFF_FFFF_FFFF_FFFF}
    order = packets.scaled(133, Q_RIU=1, D_INFILL=0, NID_C_2=COUNTRY, NID_BG=9, **unit)
    bench.pass_group(2, order, packets.linking((900, 9)), at=50), bench.wait(1)
    assert [content[:32] for content in tape[5][:1] + tape[8][:1]] == [
        bits((COUNTRY, 10), (77, 14), (nid_message, 8)) for nid_message in (155, 32)
    ]
    assert tape[9] == tape[10] == []


@cites(21)
def test_the_symbols_of_a_track_condition():
    area = {"Q_TRACKINIT": 0, "D_TRACKCOND": 1000, "L_TRACKCOND": 300, "M_TRACKCOND": 3}
    bench, tape = under_way(Level.L1, packets.scaled(68, **area))
    bench.run_to(1100, kmh=60)
    assert tape.last_bitset(21, 86) == {3, 26, 44}  # LE03, MO11, TC01
