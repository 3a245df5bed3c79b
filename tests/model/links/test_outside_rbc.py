"""Someone else's RBC, played here in bytes, stands in for ours."""

import logging
import socket

import pytest

from etcs_model.codec import Kind, decode, encode
from etcs_model.errors import InputError
from etcs_model.interfaces import euroradio as radio
from etcs_model.links import Links
from etcs_model.links.ports import Address
from etcs_model.links.radio import RadioLink
from etcs_model.onboard.config import Config
from etcs_model.scenario import Simulation, load, run
from etcs_spec.language.record import Message, record
from etcs_spec.vocabulary import Mode
from support.linked import Peer, readable, reserved_port, until

# RBC 1 of country 1 is 004001, and its number is 100001. The train is engine 1.
CALL = bytes.fromhex(f"01 01 06 00 313030303031 {'00' * 10} 01 004001 02 000001 10 0000")
LINE = {"line": {"length_m": 3000, "level": 2, "nid_c": 1}}


class Stand:
    """A simulated train, and the test's end of its link."""

    def __init__(self, listener):
        self.listener, self.simulation, self.heard = listener, Simulation(load(LINE)), []
        self.links = Links(self.simulation, rbc=listener.getsockname()[1])

    def step(self):
        self.cycle = self.simulation.step()["A"]
        self.heard += self.cycle.inputs.radio

    def accept(self):
        until(self.step, lambda: readable(self.listener, 0.001))
        self.peer = Peer(self.listener.accept()[0])

    def frame(self):
        until(self.step, lambda: readable(self.peer.socket, 0.001))
        return self.peer.frame()

    def hears(self, kind):
        self.heard.clear()
        return until(self.step, lambda: [each for each in self.heard if isinstance(each, kind)])[0]

    def message(self, identifier):
        frame = self.frame()
        assert frame[:7] == b"\x05" + bytes.fromhex(identifier) + (len(frame) - 7).to_bytes(2)
        return decode(Kind.RADIO, frame[7:].hex()).header["NID_MESSAGE"]

    def says(self, identifier, nid_message, primitive="06", **variables):
        header = record(
            NID_MESSAGE=nid_message,
            T_TRAIN=self.simulation.time_ms // 10,
            M_ACK=0,
            NID_LRBG=2**24 - 1,
            **variables,
        )
        bits = encode(Kind.RADIO, Message(header, ()))
        self.peer.send(f"{7 + len(bits) // 2:04x} {primitive} {identifier} {len(bits) // 2:04x} {bits}")

    def open_session(self, identifier="CAFE0001"):
        self.accept()
        assert self.frame() == CALL
        self.peer.send(f"0009 04 {identifier} 01 004001")
        assert self.message(identifier) == 155
        self.says(identifier, 32, M_VERSION=0x20)
        assert [self.message(identifier), self.message(identifier)] == [159, 157]


@pytest.fixture
def listener():
    with socket.create_server(("127.0.0.1", 0)) as opened:
        yield opened


@pytest.fixture
def stand(listener):
    stand = Stand(listener)
    with stand.links:
        yield stand
    stand.peer.socket.close()


@pytest.mark.clauses("EVC-SIMULATOR:7.3.1", "EVC-SIMULATOR:7.3.4")
@pytest.mark.parametrize("identifier", ["CAFE0001", "00000000"])
def test_a_start_of_mission_and_an_emergency_stop(stand, identifier):
    stand.open_session(identifier)
    stand.says(identifier, 41)
    assert until(lambda: None, lambda: {stand.message(identifier)} - {136}) == {129}
    stand.says(identifier, 16, primitive="0C", NID_EM=1)
    stand.hears(radio.HighPriorityDataIndication)
    assert stand.cycle.outputs.mode == Mode.TR
    stand.links.close()
    until(lambda: None, lambda: not stand.peer.socket.recv(4096))


@pytest.mark.clauses("3.5.4.2", "OPENETCS-API:4.5")
@pytest.mark.parametrize(
    ("sent", "cause"),
    [
        (None, "it closed the connection"),
        ("0001 63", "0x63 is not the identity of a primitive"),
        ("FFFF", "a frame states a length of 65535 bytes"),
        ("0005 07 CAFE0001", "disconnect_request: is for an EVC to send"),
        ("0009 04 CAFE0001 01 004001", "is already up"),
        ("0008 06 00000009 0001 00" * 1000, "more than the limit of 200 messages in one cycle"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_rubbish_loses_the_safe_connection_and_the_evc_calls_again(stand, caplog, sent, cause):
    stand.open_session()
    old = stand.peer
    old.send(sent) if sent else old.socket.shutdown(socket.SHUT_WR)
    stand.hears(radio.DisconnectIndication)
    assert cause in caplog.text
    assert "its safe connections are lost" in caplog.text
    old.socket.close()
    stand.accept()
    assert stand.frame() == CALL
    stand.peer.send("0009 04 CAFE0001 01 004001")
    stand.hears(radio.ConnectConfirm)
    assert "session" not in str(stand.cycle.outputs.events), "the session outlives its connection"


def test_a_sound_frame_with_a_corrupt_message_is_for_the_evc_to_reject(stand, caplog):
    stand.open_session()
    stand.peer.send("000A 06 CAFE0001 0003 FFFFFF")
    assert stand.hears(radio.DataIndication).hex == "ffffff"
    assert any(event.clause.startswith("3.16.3") for event in stand.cycle.outputs.events)
    assert "lost" not in caplog.text


def test_a_call_that_is_refused_or_never_answered_fails(stand, caplog):
    stand.accept()
    assert stand.frame() == CALL
    stand.peer.send("0007 08 00000000 03 01")
    assert stand.hears(radio.DisconnectIndication) == radio.DisconnectIndication(None, 3, 1, terminal=0)
    assert stand.frame() == CALL
    called_ms = stand.simulation.time_ms
    stand.hears(radio.DisconnectIndication)
    assert 29_000 < stand.simulation.time_ms - called_ms <= 30_000
    assert stand.frame() == bytes.fromhex("07 00000000")
    assert "the call to 100001 is not answered" in caplog.text


def test_an_rbc_calls_a_terminal_that_is_free(listener):
    link, came = RadioLink("A", Config(mobile_terminals=1), Address(*listener.getsockname())), []
    until(lambda: link.exchange(0, ()), lambda: link.dialler.stream)
    with Peer(listener.accept()[0]) as peer:
        peer.send(
            "0010 03 00000005 02 000001 01 004001 10 0000  0010 03 00000006 02 000001 01 004002 10 0000"
        )
        until(lambda: came.extend(link.exchange(0, ())[1]), lambda: peer.has_news)
        assert peer.frame() == bytes.fromhex("07 00000006")
        [call] = came
        assert (call.calling, call.terminal) == (0x4001, 0)
        link.exchange(100, (radio.ConnectResponse(call.connection, 1),))
        assert peer.frame() == bytes.fromhex("02 00000005 02 000001")
    link.close()


def test_without_an_rbc_the_log_says_so_once_and_infill_units_still_answer(caplog):
    def steps(simulation):
        with reserved_port() as port, Links(simulation, rbc=port):
            while not simulation.over:
                yield simulation.step()

    with caplog.at_level(logging.INFO, "etcs_model"):
        summary = run(load("radio-infill-1"), steps=steps)
    assert (summary.violations, any(each.nid_message == 37 for each in summary.received)) == ([], True)
    assert [record.message.partition(" (")[0].split()[-3:] for record in caplog.records] == [
        ["does", "not", "answer"]
    ]


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"rbc": "127.0.0.1"}, "neither PORT nor HOST:PORT"),
        ({"rbc": 70000}, "up to 65535"),
        ({"rbc": 0}, "port 0 cannot be called"),
        ({"interlocking": 1}, "needs the address of the RBC"),
        ({"line_balises": True}, "only with sensors"),
    ],
)
def test_bad_addresses_are_refused(options, cause):
    with pytest.raises(InputError, match=cause):
        Links(Simulation(load(LINE)), **options)


def test_lock_step_gives_up_an_rbc_that_hangs(listener, monkeypatch, caplog):
    monkeypatch.setattr("etcs_model.links.wiring.PATIENCE_S", 0.0)
    with reserved_port() as port:
        links = Links(Simulation(load(LINE)), rbc=port, interlocking=listener.getsockname()[1])
        with links:
            assert until(links.cycles(speed=None).__next__, lambda: "it has not answered" in caplog.text)


def test_a_port_in_use_is_refused_and_none_is_left_open(listener):
    with reserved_port() as port:
        with pytest.raises(
            InputError, match=r"Sensors: cannot listen on 127\.0\.0\.1:\d+: Address already in use"
        ):
            Links(Simulation(load(LINE)), tiu=port, sensors=listener.getsockname()[1])
        with pytest.raises(ConnectionRefusedError):
            Peer.to(("127.0.0.1", port))
