"""The train interface's frames against bits worked out by the rules of unaligned PER, and what they mean."""

import pytest
from hypothesis import given
from hypothesis import strategies as st
from msgspec import structs

from etcs_model.interfaces.inputs import Cab, ColdMovement, OutsideTrainData, TrainSignals
from etcs_model.links.streams import LinkError
from etcs_model.links.tiu_commands import Commands
from etcs_model.links.tiu_frames import TO_EVC, TO_TRAIN, decode, encode
from etcs_model.links.tiu_signals import signalled
from etcs_spec.driver.dialogue import Choice
from etcs_spec.track.conditions import Condition
from etcs_spec.train.data import BrakePosition, TractionSystem
from etcs_spec.train.signals import Controller, SpecialBrake, TrainDataEntry
from etcs_spec.vocabulary import Level
from support.bench import Bench, full_supervision
from support.linked import status
from support.packets import scaled

clauses = pytest.mark.clauses
UNKNOWN = "info-not-available"
AT_1000_MS = f"00000001 1 {1000:048b}"  # The version, the choice `ms`, and the stamp.


def packed(bits):
    digits = bits.replace(" ", "")
    digits += "0" * (-len(digits) % 8)
    return int(digits, 2).to_bytes(len(digits) // 8)


def after(*messages):
    signals = TrainSignals()
    for message in decode(TO_EVC, encode(TO_EVC, None, list(messages))[2:])[1]:
        signals = signalled(signals, message)
    return signals


@clauses("OPENETCS-API:5.1")
def test_a_frame_to_the_evc():
    # Two messages: choice 0 with its seven signals, and choice 2 with a pressure of 5.0 bar.
    body = packed(f"{AT_1000_MS} 0010  000 10 10 10 010 10 10 10  010 1 110010")
    messages = [status(), ("brake-pressure", ("pressure", 50))]
    assert (decode(TO_EVC, body), encode(TO_EVC, 1000, messages)) == ((1000, messages), b"\x00\x0c" + body)
    assert decode(TO_EVC, bytes.fromhex("0100")) == (None, [])


@clauses("OPENETCS-API:5.1")
def test_a_frame_to_the_train():
    # Two messages: choice 1 with service brake released and emergency brake applied, and choice 6 with
    # 800 A from 12.5 m on.
    body = packed(f"{AT_1000_MS} 000010  001 10 01  110 1 {1250:032b} 1 {80:010b}")
    messages = [
        ("brake-command", {"m-servicebrake-cm": "release-brake", "m-emergencybrake-cm": "apply-brake"}),
        (
            "change-of-allowed-current-consumption",
            {"d-test-current": ("distance", 1250), "m-current": ("restriction", 80)},
        ),
    ]
    assert (decode(TO_TRAIN, body), encode(TO_TRAIN, 1000, messages)[2:]) == ((1000, messages), body)


@pytest.mark.parametrize(
    ("bits", "cause"),
    [
        ("00000010 0 0000", "has version 2"),
        ("00000001 0 0001 010 1 111101", "cannot be decoded"),  # 6.1 bar
        ("00000001 0 0001 111", "cannot be decoded"),  # There is no eighth message.
        ("00000001 0 0001 000 10", "cannot be decoded"),
        ("00000001 0 0000 000 11111111", "content ends after 2"),
    ],
)
def test_a_malformed_frame_is_refused(bits, cause):
    with pytest.raises(LinkError, match=cause):
        decode(TO_EVC, packed(bits))


@given(st.integers(0, 7), st.binary(max_size=24))
def test_any_bytes_are_signals_or_refused(choice, rest):
    outcomes = []
    for length in range(len(rest) + 1):
        try:
            [message] = decode(TO_EVC, bytes([1, 0b0_0001_000 | choice]) + rest[:length])[1]
            outcomes.append(signalled(TrainSignals(), message))
        except LinkError:
            continue
    assert len(outcomes) <= 1, "only one length can be right"


@clauses("EVC-SIMULATOR:C", "SUBSET-034:2.3.2.1", "SUBSET-034:2.5.4.1", "SUBSET-034:2.6.1.1")
def test_every_signal_can_be_given():
    brakes = dict.fromkeys(
        ("regenerative", "eddycurrent", "magneticshoe", "electropneumatic", "additional"), "is-active"
    )
    data = {
        "l-train": 400,
        "v-maxtrain": 32,
        "brake-position": "freight-G",
        "brake-percentage": 90,
        "nc-cdtrain": 2,
        "nc-train": 4,
        "m-loadinggauge": 3,
        "m-axleloadcat": 5,
        "airtight": True,
        "n-axle": 16,
        "traction-systems": [("dc-600-750V", 7), ("ac-25kV-50Hz", 1)],
        "running-number": "0815",
    }
    signals = after(
        status(
            sleeping="signal-active",
            passiveshunting="passive-shunting-permitted",
            nonleading="non-leading-permitted",
            cab="desk-B-is-open",
            directioncontroller="direction-controller-in-backward",
            trainintegrity="train-is-not-integer",
            traction="traction-on",
        ),
        ("brake-status", {f"m-{name}brake-st": value for name, value in brakes.items()}),
        ("brake-pressure", ("pressure", 35)),
        ("train-data-entry-type", "switchable-entry-type"),
        ("train-data-info", data),
        ("national-system-isolation", [20]),
        ("equipment-status", {"powered": False, "cold-movement": "moved", "service-brake-failed": True}),
    )
    assert signals == TrainSignals(
        powered=False,
        cab=Cab.B,
        controller=Controller.BACKWARD,
        sleeping=True,
        passive_shunting=True,
        non_leading=True,
        cold_movement=ColdMovement.MOVED,
        integrity=False,
        service_brake_failed=True,
        brake_pressure_kpa=350,
        active_special_brakes=tuple(SpecialBrake),
        additional_brake_active=True,
        train_data=OutsideTrainData(
            length_m=400,
            max_speed_kmh=160,
            brake_position=BrakePosition.FREIGHT_G,
            brake_percentage=90,
            nc_cdtrain=2,
            nc_train=4,
            m_loadinggauge=3,
            m_axleloadcat=5,
            airtight=True,
            axles=16,
            traction_systems=(TractionSystem(5, 7), TractionSystem(1, 1)),
        ),
        running_number="0815",
        traction_on=True,
        train_data_entry=TrainDataEntry.SWITCHABLE,
        isolated_systems=(20,),
    )
    for record in (signals, signals.train_data):
        unset = [
            name for name, value in structs.asdict(type(record)()).items() if getattr(record, name) == value
        ]
        assert unset == [], "a new signal needs a place in the ASN.1 module"


def test_what_is_not_available_permits_nothing():
    unknown = ("train-status", dict.fromkeys(status()[1], UNKNOWN))
    given_before = status(sleeping="signal-active"), ("brake-pressure", ("pressure", 1))
    assert after(*given_before, unknown, ("brake-pressure", (UNKNOWN, None))) == TrainSignals()
    with pytest.raises(LinkError, match="both desks are open"):
        after(status(cab="both-desks-are-open"))


class Told:
    """What a train interface unit has been told of a bench's outputs, through real frames."""

    def __init__(self, bench, automatic=()):
        self._bench, self._commands, self.state = bench, Commands(automatic), {}

    def news(self):
        frame = encode(TO_TRAIN, self._bench.time_ms, self._commands.messages(self._bench.out))
        news = dict(decode(TO_TRAIN, frame[2:])[1])
        self.state |= news
        return news

    def at(self, position, message, field):
        self._bench.run_to(position, kmh=72, stride=50)
        self.news()
        return self.state[message][field]


def area(start, length, m_trackcond):
    return scaled(68, Q_TRACKINIT=0, D_TRACKCOND=start, L_TRACKCOND=length, M_TRACKCOND=m_trackcond)


@clauses("EVC-SIMULATOR:C", *(f"SUBSET-034:{n}" for n in ("2.2.4.1", "2.3.1.1", "2.3.3.1")))
def test_brakes_and_isolation_are_sent_at_first_and_when_they_change():
    bench = Bench()
    told, _ = Told(bench), bench.signal(powered=False)
    first = told.news()
    assert first["brake-command"] == {
        "m-servicebrake-cm": "release-brake",
        "m-emergencybrake-cm": "apply-brake",
    }
    assert first["isolation-status"] == "on-board-equipment-is-not-isolated"
    assert (bench.step() and told.news()) == {}
    bench.signal(powered=True)
    assert told.news() == {"brake-command": dict.fromkeys(first["brake-command"], "release-brake")}
    bench.select(Choice.ISOLATE)
    assert told.news() == {"isolation-status": "on-board-equipment-is-isolated"}
    bench = full_supervision()
    told, _ = Told(bench), bench.run_to(100, kmh=170)  # dV_sbi is 7.75 km/h at 160 km/h, and dV_ebi 11.25.
    assert told.news()["brake-command"] == {
        "m-servicebrake-cm": "apply-brake",
        "m-emergencybrake-cm": "release-brake",
    }


@clauses("SUBSET-034:2.4.9.1")
def test_traction_is_cut_off_on_the_way_to_a_stop():
    told = Told(full_supervision(eoa=1000))
    orders = [told.at(place, "type-I-train-commands", "m-traction-cutoff-cm") for place in (100, 950)]
    assert orders == ["release-traction-cutoff", "apply-traction-cutoff"]


@clauses("3.12.1.5", *(f"SUBSET-034:{n}" for n in ("2.3.5.2", "2.4.3.1", "2.4.5.1", "2.4.8.1")))
@pytest.mark.parametrize(
    ("m_trackcond", "field", "on", "off"),
    [
        (3, "m-pantograph-cm", "lower-pantograph", "raise-pantograph"),
        (5, "m-airtightness-cm", "tunnel-condition-active", "tunnel-condition-not-active"),
        (9, "m-mainpowerswitch-cm", "open-main-power-switch", "close-main-power-switch"),
        (6, "m-regenerativebrake-cm", "inhibit-brake", "do-not-inhibit-brake"),
        (8, "m-magneticshoebrake-cm", "inhibit-brake", "do-not-inhibit-brake"),
        (
            7,
            "m-eddycurrentbrake-cm",
            "inhibit-for-service-brake",
            "do-not-inhibit-for-both-service-emergency-brake",
        ),
        (
            10,
            "m-eddycurrentbrake-cm",
            "inhibit-for-emergency-brake",
            "do-not-inhibit-for-both-service-emergency-brake",
        ),
    ],
)
def test_a_condition_is_commanded_from_its_announcement_to_its_end(m_trackcond, field, on, off):
    """At 20 m/s and 10 s for the action, an area from 1000 m to 1100 m is announced at 800 m."""
    bench = full_supervision(Level.L2, area(1000, 100, m_trackcond))
    told, manual = Told(bench, tuple(Condition)), Told(bench)
    message = "brake-inhibition" if "brake" in field else "type-I-train-commands"
    assert [told.at(place, message, field) for place in (750, 820, 1050)] == [off, on, on]
    assert manual.at(1050, message, field) == UNKNOWN
    assert told.at(1400, message, field) == off
    assert told.state["type-I-train-and-brake-inhibition"][0] == "empty-profile-initial-state-to-be-resumed"


@clauses("SUBSET-034:2.4.3.1")
def test_a_national_system_s_order_needs_no_configuration():
    bench = Bench().start(Level.NTC)
    told, words = Told(bench), []
    for orders in ((), (Condition.LOWER_PANTOGRAPH,), ()):
        bench.national_says(orders=orders)
        told.news()
        words.append(told.state["type-I-train-commands"]["m-pantograph-cm"])
    assert words == [UNKNOWN, "lower-pantograph", "raise-pantograph"]


@clauses("EVC-SIMULATOR:C")
def test_distances_count_from_the_max_safe_front_end():
    """That is at 22 m: the train stands at 10 m, and Q_NVLOCACC is 12 m."""
    packets = (
        area(1000, 100, 3),
        scaled(39, D_TRACTION=1050, M_VOLTAGE=2, NID_CTRACTION=9),
        scaled(40, D_CURRENT=1200, M_CURRENT=60),
        scaled(69, Q_TRACKINIT=0, D_TRACKCOND=2000, L_TRACKCOND=400, M_PLATFORM=3, Q_PLATFORM=1),
    )
    news = Told(full_supervision(Level.L2, *packets)).news()
    assert news["type-I-train-and-brake-inhibition"][1] == {
        "d-test-trackcond": ("distance", 97_800),
        "l-test-trackcond": ("distance", 10_000),
        "m-trackcond": "powerless-section-lower-pantograph",
        "n-iter": [],
    }
    assert news["change-traction-system"] == {
        "d-test-traction": ("distance", 102_800),
        "m-voltage": ("ac-15kV-16-7Hz", 9),
    }
    assert news["change-of-allowed-current-consumption"] == {
        "d-test-current": ("distance", 117_800),
        "m-current": ("restriction", 60),
    }
    [platform] = news["passenger-door-control-info"]
    assert list(platform.values()) == [("distance", 197_800), ("distance", 40_000), 3, 1]
