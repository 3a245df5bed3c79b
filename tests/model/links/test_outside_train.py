"""A train of the test's own drives the EVC over TCP."""

import json
import signal
import socket
import subprocess
import sys
from contextlib import ExitStack, contextmanager

import pytest
from click.testing import CliRunner

from etcs_model.cli.main import main
from etcs_model.links import Links
from etcs_model.links.pace import Pace
from etcs_model.links.streams import LinkError, Stream, lines
from etcs_model.scenario import Simulation, load, replay, run
from etcs_spec.vocabulary import Mode
from support import packets
from support.bench import telegram
from support.linked import PATIENCE_S, Peer, odometry, readable, running, status, until

clauses = pytest.mark.clauses
LINE = {"line": {"length_m": 1000, "level": 1, "speed_kmh": 100, "signals": [{"at_m": 50}]}}
POWER = {"cold-movement": "info-not-available", "service-brake-failed": False}


class Rig:
    """Both units of a train. `tick` is one cycle in lock-step; `step` is one that waits for nobody."""

    def __init__(self, links, simulation, stack):
        self.links, self.simulation, self._stack = links, simulation, stack
        self._cycles, self.commands = links.cycles(speed=None), {}

    def connect(self, unit):
        peer = self._stack.enter_context(Peer.to(self.links.addresses[unit]))
        setattr(self, unit, peer)
        return peer

    @property
    def next_ms(self):
        return self.simulation.time_ms + 100

    def cycle(self):
        self.last = next(self._cycles)["A"]
        return self.last

    def tick(self, *messages, **inputs):
        time_ms = self.next_ms
        self.tiu.signal(time_ms, *messages)
        self.sensors.say(time_ms=time_ms, inputs=inputs)
        self.cycle()
        stamp, news = self.tiu.commands()
        self.commands |= news
        self.line = self.sensors.line()
        assert stamp == self.line["time_ms"] == time_ms
        return self.last.outputs

    def step(self):
        self.last = self.simulation.step()["A"]

    @property
    def emergency_brake(self):
        return self.commands["brake-command"]["m-emergencybrake-cm"] == "apply-brake"


@contextmanager
def rigged(connected=True, **options):
    simulation = Simulation(load(LINE))
    with Links(simulation, tiu=0, sensors=0, **options) as links, ExitStack() as stack:
        rig = Rig(links, simulation, stack)
        if connected:
            rig.connect("tiu")
            rig.connect("sensors")
            assert rig.tick(status(), odometry=odometry(7000)).mode == Mode.SB
        yield rig


@pytest.fixture
def rig():
    with rigged() as opened:
        yield opened


def drive(rig, balises, until_s):
    """A train that pulls at 1 m/s² up to 10 m/s, and stops only when told. Its odometer began at 7000 m."""
    until(rig.tick, lambda: rig.last.outputs.mode == Mode.SR)
    at, speed, modes = 0.0, 0.0, {}
    while rig.next_ms < 1000 * until_s:
        speed = (
            max(0.0, speed - 0.15)
            if "apply-brake" in rig.commands["brake-command"].values()
            else min(10.0, speed + 0.1)
        )
        before, at = at, at + speed / 10
        passed = [
            {
                "time_ms": rig.next_ms - round(1000 * (at - place) / speed),
                "odometer": odometry(7000 + place, doubt=place / 50)["odometer"],
                "hex": bits,
            }
            for place, bits in balises.items()
            if before < place <= at
        ]
        outputs = rig.tick(odometry=odometry(7000 + at, speed, doubt=at / 50), balises=passed)
        modes.setdefault(outputs.mode, at)
        if not speed:
            break
    return modes, at, speed


@clauses(
    "EVC-SIMULATOR:B",
    "OPENETCS-API:5.1",
    *(f"EVC-SIMULATOR:{n}" for n in ("3.3.1", "3.3.4", "4.3.1", "4.3.8")),
)
def test_an_outside_train_gets_an_authority_from_its_own_balises_and_is_tripped_by_them():
    authority = telegram(1, packets.balise_authority(3000), *packets.plain_track(), balises=2)
    stop = telegram(2, packets.balise_authority(0, signal_kmh=0), balises=2)
    balises = {
        20: authority,
        23: telegram(1, n_pig=1, balises=2),
        90: stop,
        93: telegram(2, n_pig=1, balises=2),
    }
    with rigged() as rig:
        modes, at, speed = drive(rig, balises, until_s=60)
        assert (modes[Mode.FS], modes[Mode.TR]) == (
            pytest.approx(23.5, abs=0.5),
            pytest.approx(93.5, abs=0.5),
        )
        assert (speed, at) == (0, pytest.approx(modes[Mode.TR] + 10**2 / (2 * 1.5), abs=1))
        assert rig.last.truth.front_m == pytest.approx(at)
        rig.links.close()
        assert (rig.tiu.rest(), rig.sensors.rest()) == (b"", b"")


def test_an_outside_train_reads_the_balises_of_the_line():
    with rigged(line_balises=True) as rig:
        modes, at, _ = drive(rig, {}, until_s=22)
        outputs = rig.last.outputs
    assert 45 < modes[Mode.FS] < 60
    assert outputs.supervision.eoa_m - outputs.position.front_m == pytest.approx(1000 - at, abs=0.1)


@clauses("4.4.5.1.1", "4.4.5.1.2", "OPENETCS-API:4.5")
@pytest.mark.parametrize(
    ("sent", "cause"),
    [
        (None, "it closed the connection"),
        (b"{]\n", "line 2: JSON is malformed"),
        (b"\xff\n", "line 2: is not UTF-8 text"),
        (b"[" * 70_000, "longer than the limit of 65,536 bytes"),
        ({"inputs": {"odometry": {"speed_mps": "fast"}}}, "at `inputs.odometry.speed_mps`"),
        ({"inputs": {"odometry": {"odometer": {"min_m": 8000}}}}, "min_m <= nominal_m <= max_m"),
        ({"inputs": {"loops": [{"time_ms": 5000, "hex": "00"}]}}, "stamped no later than their line"),
        ({"inputs": {"loops": [{"time_ms": 0, "hex": "00"}] * 33}}, "more than the limit of 32"),
        (b'{"time_ms": 50}\n{"time_ms": 49}\n', "time runs backwards, from 50 to 49 ms"),
        ({"time_ms": 10**9}, "more than the limit of 1000 cycles"),
        (b'{"time_ms": 1}\n' * 300, "more than the limit of 200 messages in one cycle"),
        (
            b'{"time_ms":1,"inputs":{"odometry":{"odometer":{"max_m":7002}}}}\n'
            b'{"time_ms":2,"inputs":{"odometry":{"odometer":{"max_m":7001}}}}\n',
            "may fall",
        ),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_sensors_that_drop_or_send_rubbish_bring_system_failure(rig, caplog, sent, cause):
    if sent is None:
        rig.sensors.socket.close()
    else:
        rig.sensors.say(**sent) if isinstance(sent, dict) else rig.sensors.send(sent)
    assert rig.cycle().outputs.mode == Mode.SF
    assert rig.tiu.commands()[1]["brake-command"]["m-emergencybrake-cm"] == "apply-brake"
    [line] = caplog.messages
    assert (line.startswith("Sensors: lost 127.0.0.1:"), cause in line, "4.4.5.1.1" in line) == (True,) * 3


@clauses("4.4.5.1.1")
def test_after_a_failed_train_interface_only_switching_off_helps(rig, caplog):
    rig.tiu.send("0002 01FF")
    rig.sensors.say(time_ms=100)
    assert (rig.cycle().outputs.mode, rig.sensors.line()["outputs"]["mode"]) == (Mode.SF, "SF")
    assert "Train interface: lost" in caplog.text
    rig.connect("tiu")
    assert (rig.tick(status()).mode, rig.emergency_brake) == (Mode.SF, True)
    assert rig.tick(("equipment-status", POWER | {"powered": False})).mode == Mode.NP
    assert (rig.tick(("equipment-status", POWER | {"powered": True})).mode, rig.emergency_brake) == (
        Mode.SB,
        False,
    )


@pytest.mark.parametrize("unit", ["tiu", "sensors"])
@pytest.mark.parametrize("browser", [True, False])
def test_a_browser_or_a_second_unit_is_refused_and_disturbs_nothing(rig, caplog, unit, browser):
    with Peer.to(rig.links.addresses[unit]) as stranger:
        if browser:
            stranger.send(
                b'POST / HTTP/1.1\r\nOrigin: null\r\n\r\n{"inputs":{"health":{"safety_fault":true}}}\n'
            )
        else:
            stranger.signal(None) if unit == "tiu" else stranger.say(inputs={"odometry": odometry()})
        until(rig.tick, lambda: readable(stranger.socket, 0.001))
        assert stranger.rest()[:12] == (b"HTTP/1.1 400" if browser else b"")
    assert ("it sent an HTTP request" if browser else "is already connected") in caplog.text
    assert rig.tick().mode == Mode.SB


@clauses("OPENETCS-API:4.3", "OPENETCS-API:4.4.3")
def test_messages_take_effect_in_order_at_their_stamps_whichever_unit_is_first(rig):
    for time_ms, cab in (
        (150, "both-desks-are-closed"),
        (190, "desk-B-is-open"),
        (310, "both-desks-are-closed"),
    ):
        rig.tiu.signal(time_ms, status(cab=cab))
    rig.tiu.signal(400)
    rig.sensors.say(time_ms=60, inputs={"odometry": odometry(7001, speed=2.0)})
    rig.sensors.say(time_ms=400, inputs={"odometry": odometry(7001.5)})
    cycles = [rig.cycle().inputs for _ in range(4)]
    assert [each.train.cab for each in cycles] == ["A", "B", "B", None]
    assert [each.odometry.odometer.nominal_m for each in cycles] == pytest.approx([1.08, 1.28, 1.48, 1.5])


@clauses("OPENETCS-API:4.2", "4.4.5.1.1")
def test_in_real_time_the_evc_is_off_until_all_units_speak_and_fails_when_one_is_silent(caplog):
    with rigged(connected=False) as rig:
        rig.connect("tiu").signal(None, status())
        rig.tiu.signal(90_000)
        until(rig.step, lambda: readable(rig.tiu.socket, 0.001))
        assert (rig.last.outputs.mode, rig.last.outputs.train.emergency_brake) == (Mode.NP, True)
        rig.connect("sensors").say(inputs={"odometry": odometry()})
        times = {}
        while Mode.SF not in times:
            assert rig.next_ms < 60_000
            rig.step()
            times.setdefault(rig.last.outputs.mode, rig.last.inputs.time_ms)
    assert times[Mode.SF] - times[Mode.SB] == 1100
    assert "more than the limit of 1000 ms later" in caplog.text


@clauses("OPENETCS-API:4.2")
def test_the_first_paced_cycle_waits_for_every_unit():
    with rigged(connected=False) as rig:
        rig.connect("tiu").signal(0, status())
        assert list(rig.links.cycles(stopped=iter((False, False, True)).__next__)) == []
        rig.connect("sensors").say(time_ms=0, inputs={"odometry": odometry()})
        first = next(rig.links.cycles())["A"]
    assert (first.inputs.time_ms, first.outputs.mode) == (0, Mode.SB)


def test_a_peer_that_does_not_read_is_given_up_and_never_waited_for():
    near, far = socket.socketpair()
    with near, far:
        stream = Stream(near, "a peer", lines(10))
        stream.send(bytes(8 * 2**20))
        with pytest.raises(LinkError, match="1,048,576 bytes unread"):
            stream.take()


def test_the_end_line_ends_the_run_and_an_evc_that_is_run_on_fails(rig):
    rig.sensors.send(b'\r\n\n{"time_ms": 100}\r\n{"end": 2}\r\n')
    rig.tiu.signal(100)
    assert rig.cycle().outputs.mode == Mode.SB
    assert list(rig.links.cycles(speed=None)) == []
    rig.step()
    assert rig.last.outputs.mode == Mode.SF


def test_the_train_may_run_off_either_end_of_the_line():
    with rigged(line_balises=True) as rig:
        for place in (-5000, 0, 5000, 5001, -5000):
            for _ in range(11):
                rig.tick(odometry=odometry(7000 + place))
            assert rig.last.truth.front_m == place


@clauses("OPENETCS-API:4.4.3")
def test_late_wake_ups_do_not_make_the_clock_drift():
    pace, cycles = Pace(cycle_ms=100, speed=1.0), 0
    for millisecond in range(0, 1_000_000, 37):
        cycles += pace.is_due(millisecond / 1000)
    assert cycles == pytest.approx(10_000, abs=1)


def test_the_lines_of_a_trace_drive_the_command_to_the_same_outputs(tmp_path):
    scenario, first, second = tmp_path / "line.toml", tmp_path / "first.jsonl", tmp_path / "second.jsonl"
    scenario.write_text("duration_s = 30\n[line]\nlength_m = 1000\nlevel = 1\nsignals = [{ at_m = 50 }]\n")
    assert run(load(scenario), trace=first).states[-1].mode == Mode.FS
    options = ("--sensors", 0, "--lockstep", "--driver", "none", "--trace", second)
    with running("evc", scenario, *options, ready="listens") as evc, Peer.to(evc.addresses[0]) as sensors:
        sensors.send(first.read_bytes())
        answers = [json.loads(line) for line in sensors.rest().splitlines()]
        assert evc.wait(PATIENCE_S) == 0
    recorded = [json.loads(line) for line in first.read_text().splitlines()[1:-1]]
    assert [each for each in answers if "outputs" in each] == [
        {"time_ms": each["time_ms"], "outputs": each["outputs"]} for each in recorded if "outputs" in each
    ]
    assert replay(second).violations == []


def test_ctrl_c_in_real_time_leaves_the_trace_whole(tmp_path):
    trace = tmp_path / "run.jsonl"
    with running("evc", "level-1", "--tiu", 0, "--trace", trace, ready="listens") as evc:
        with Peer.to(evc.addresses[0]) as tiu:
            tiu.signal(0, status())
            assert [tiu.commands()[0] for _ in range(3)] == [0, 100, 200]
            evc.send_signal(signal.SIGINT)
            assert evc.wait(PATIENCE_S) == 1, "the scenario's expectations are not met"
        assert "Traceback" not in evc.stderr.read()
    summary = replay(trace)
    assert (summary.violations, summary.states[0].mode) == ([], Mode.SB)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("evc level-2", "Give --rbc, --tiu or --sensors"),
        ("evc level-2 --tiu 0 --lockstep --speed 2", "leave out --speed"),
        ("rbc level-2 --interlocking 0 --speed 2", "leave out --speed"),
    ],
)
def test_options_that_do_not_go_together(arguments, cause):
    result = CliRunner().invoke(main, arguments.split())
    assert (result.exit_code, cause in result.output) == (2, True)


def test_the_module_is_printed_and_a_plain_run_does_without_asn1tools():
    assert "Train-interface DEFINITIONS" in CliRunner().invoke(main, ["evc", "--asn1"]).output
    program = "import sys, etcs_model.cli.run, etcs_model.links; sys.exit('asn1tools' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", program], timeout=PATIENCE_S).returncode == 0
