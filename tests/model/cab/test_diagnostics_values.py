"""The values that the EVC's events carry."""

import pytest

from etcs_model.interfaces.euroradio import DataIndication
from etcs_model.interfaces.outputs import EventKind
from etcs_model.onboard import recorder
from etcs_spec.train.signals import Controller
from etcs_spec.vocabulary import Level
from support import packets
from support.bench import CONNECTION, full_supervision


def last(bench, kind):
    """The clause and the values of the last event of a kind."""
    event = [event for event in bench.events if event.kind is kind][-1]
    return event.clause, dict(event.values)


def test_a_brake_at_the_ceiling_gives_the_speed_and_the_limit():
    """A.3.1: up to 110 km/h, dV_sbi is 5.5 km/h and dV_ebi 7.5 km/h."""
    bench = full_supervision(track=packets.plain_track(100))
    bench.run_to(50, kmh=106)
    common = {"mrsp_kmh": 100, "monitoring": "CSM"}
    service = common | {"speed_kmh": 106, "condition": "t4", "ceiling_sbi_kmh": 105.5}
    assert last(bench, EventKind.SERVICE_BRAKE) == ("3.13.10.3.3", service)
    bench.run_to(90, kmh=108)
    emergency = common | {"speed_kmh": 108, "condition": "t5", "ceiling_ebi_kmh": 107.5}
    assert last(bench, EventKind.EMERGENCY_BRAKE) == ("3.13.10.3.3", emergency)


def test_an_emergency_brake_in_place_of_the_service_brake_says_so():
    bench = full_supervision(track=packets.plain_track(100))
    bench.signal(service_brake_failed=True)
    bench.run_to(50, kmh=106)
    clause, values = last(bench, EventKind.EMERGENCY_BRAKE)
    assert (clause, values["service_brake_failed"], values["ceiling_sbi_kmh"]) == ("3.14.1.2", True, 105.5)


def test_a_roll_away_gives_the_distance_and_its_national_value():
    """A.3.2: D_NVROLL is 2 m."""
    bench = full_supervision()
    bench.signal(controller=Controller.NEUTRAL)
    bench.run_to(13, kmh=2, stride=1.5)
    values = last(bench, EventKind.SERVICE_BRAKE)[1]
    assert (values["moved_m"], values["allowed_m"], values["controller"]) == (3, 2, "neutral")


def test_a_trip_gives_the_end_of_authority_that_it_deletes():
    bench = full_supervision(Level.L2, eoa=300)
    start = bench.out.position.front_m - bench.position
    bench.run_to(330, kmh=5, stride=2)
    clause, values = last(bench, EventKind.MODE)
    assert (clause, values["condition"], values["front_past_eoa"], values["level"]) == (
        "4.6.2",
        "16",
        True,
        "2",
    )
    assert values["eoa_at_m"] - start == pytest.approx(300)
    assert 0 < values["min_safe_front_at_m"] - values["eoa_at_m"] <= 2


def test_a_rejected_packet_gives_its_cell_and_what_its_exception_read():
    """Exception [4] of 4.8.3: the track description ends before the authority."""
    bench = full_supervision(Level.L2, eoa=1000, track=packets.plain_track(length=2000))
    bench.send(3, packets.radio_authority(3000))
    values = {"packet": 15, "source": "rbc", "level": "2", "mode": "FS", "exception": 4, "uncovered": True}
    assert last(bench, EventKind.REJECTED) == ("4.8.3.1", values)


def test_a_message_out_of_sequence_gives_both_time_stamps():
    bench = full_supervision(Level.L2)
    stamp = bench.time_ms // 10
    bench.send(24, T_TRAIN=stamp)
    bench.step(radio=(DataIndication(CONNECTION, bench.message(24, T_TRAIN=stamp - 1)),))
    clause, values = last(bench, EventKind.REJECTED)
    assert (clause, values["T_TRAIN"], values["last_T_TRAIN"]) == ("3.16.3.3.3", stamp - 1, stamp)


def test_a_missed_group_gives_its_window():
    bench = full_supervision(Level.L1, packets.linking((200, 2), accuracy=5))
    start = bench.out.position.front_m - bench.position
    bench.run_to(260)
    clause, values = last(bench, EventKind.BALISE_GROUP)
    assert (clause, values["expected_at_m"] - start, values["accuracy_m"]) == ("3.16.2.3.1", 200, 5)


def test_values_are_gathered_once_and_not_while_the_brake_holds(monkeypatch):
    bench, gathered = full_supervision(track=packets.plain_track(100)), []
    monkeypatch.setattr(recorder, "_plain", lambda grounds: gathered.append(grounds) or ())
    bench.run_to(200, kmh=90)
    assert gathered == []
    bench.run_to(400, kmh=106)
    assert len(gathered) == 1
