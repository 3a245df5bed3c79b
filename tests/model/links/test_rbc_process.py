"""Our RBC behind the primitives."""

import json
import signal
import subprocess
import tomllib
from contextlib import ExitStack

import pytest

from etcs_model.errors import InputError
from etcs_model.links import Links, RbcServer, dispatches
from etcs_model.scenario import Simulation, load, run
from etcs_model.scenario.runner import examples
from support.linked import ETCS, PATIENCE_S, Chopper, Peer, readable, reserved_port, running, until

CALL = f"001F 01 01 06 00 313030303031 {'00' * 10} 01 FFFFFF 02 000001 10 0000"
SHORT_SIGHTED = {
    "line": {
        "length_m": 3000,
        "level": 2,
        "speed_kmh": 100,
        "authority_m": 900,
        "signals": [{"at_m": 700}, {"at_m": 1400}, {"at_m": 2200}],
        "national_values": {"T_NVCONTACT": 20, "M_NVCONTACT": "service_brake"},
    },
    "events": [{"at_m": 100, "do": "impose_tsr", "name": "t", "from_m": 2300, "to_m": 2400, "speed_kmh": 40}],
}


def numbers(messages, after_s=0.0):
    return [message.nid_message for message in messages if message.t_s > after_s]


@pytest.mark.clauses("3.5.4.1", "3.5.4.2", "OPENETCS-API:4.3")
def test_level_2_in_two_processes_with_chopped_frames_and_a_restart():
    times = {}

    def steps(simulation):
        with ExitStack() as stack:
            radio, field = stack.enter_context(reserved_port()), stack.enter_context(reserved_port())
            command = ("rbc", "level-2", "--port", radio, "--interlocking", field)
            rbc = stack.enter_context(running(*command, ready="EuroRadio listens"))
            chopper = stack.enter_context(Chopper(radio, seed=7))
            links = stack.enter_context(Links(simulation, rbc=chopper.port, interlocking=field))
            for cycles in links.cycles(speed=None):
                yield cycles
                chopper.pump()
                now_s = simulation.time_ms / 1000
                if "stopped" not in times and cycles["A"].truth.front_m > 900:
                    times["stopped"] = now_s
                    rbc.kill()
                    rbc.wait()
                elif "started" not in times and now_s >= times.get("stopped", now_s) + 5:
                    times["started"] = now_s
                    rbc = stack.enter_context(running(*command, ready="EuroRadio listens"))
            rbc.send_signal(signal.SIGINT)
            assert "takes up the session of engine 1" in rbc.communicate(timeout=PATIENCE_S)[1]
            assert (rbc.returncode, chopper.splits > 20, chopper.joins > 2) == (0, True, True)

    summary = run(load("level-2"), steps=steps)
    assert (summary.violations, summary.arrived) == ([], True)
    assert len(summary.expectations) == len(tomllib.loads(examples()["level-2"])["expect"])
    assert not [each for each in summary.received if times["stopped"] + 1 < each.t_s < times["started"]]
    assert 3 in numbers(summary.received, times["started"])
    assert numbers(summary.sent).count(155) == 1


def driven(scenario, linked, down=lambda time_ms: False):
    """A run in which the RBC takes turns with the simulation, and is not there while `down`."""

    def steps(simulation):
        with reserved_port() as radio, reserved_port() as field, ExitStack() as serving:
            field, server = field if linked else None, None
            with Links(simulation, rbc=radio, interlocking=field):
                while not simulation.over:
                    if down(simulation.time_ms):
                        serving.close()
                        server = None
                    else:
                        server = server or serving.enter_context(
                            RbcServer(scenario, radio, interlocking=field)
                        )
                        server.poll()
                        server.step()
                    yield simulation.step()

    return run(scenario, steps=steps)


@pytest.mark.clauses("3.16.3.4.1", "3.16.3.4.5")
@pytest.mark.parametrize("linked", [True, False], ids=["interlocking link", "position reports"])
def test_a_train_brakes_while_the_rbc_is_down_and_is_then_given_the_rest_of_the_line(linked):
    summary = driven(load(SHORT_SIGHTED), linked, down=lambda time_ms: 40_000 <= time_ms < 100_000)
    [brake] = summary.brakes
    assert (brake.brake, brake.clause.startswith("3.16.3.4"), 40 < brake.t_s <= 60.2) == (
        "service",
        True,
        True,
    )
    assert max(each.eoa_m or 0 for each in summary.authorities if each.t_s < 100) < 3000
    assert (summary.authorities[-1].eoa_m, summary.arrived) == (pytest.approx(3000), True)
    assert {each.mrsp_kmh for each in summary.samples if 2310 < each.position_m < 2400} == {40}


def test_in_level_3_a_restarted_rbc_releases_the_routes_for_the_train_behind():
    signals = [{"at_m": 400}, {"at_m": 800}, {"at_m": 1200}]
    line = {"length_m": 1800, "level": 3, "speed_kmh": 80, "signals": signals}
    scenario = load(
        {"line": line, "trains": [{"front_m": 250, "length_m": 100}, {"length_m": 100}], "cycle_ms": 250}
    )
    summary = driven(scenario, linked=True, down=lambda time_ms: 45_000 <= time_ms < 80_000)
    assert (summary.violations, summary.arrived, summary.other_trains[0].arrived) == ([], True, True)


def test_the_controller_s_commands_reach_the_rbc_and_a_stop_can_be_revoked_after_a_restart():
    events = [
        {"at_s": 0, "do": "cancel_route", "signal": "S1"},
        {"when": {"mode": "FS"}, "after_s": 2, "do": "emergency_stop"},
        {"at_s": 42, "do": "send_message", "text": "Nobody is there to send this"},
        {"at_s": 60, "do": "revoke_emergency_stop"},
    ]
    scenario = load(SHORT_SIGHTED | {"events": events, "duration_s": 65})
    summary = driven(scenario, linked=True, down=lambda time_ms: 40_000 <= time_ms < 44_000)
    assert max(each.eoa_m or 0 for each in summary.authorities) == pytest.approx(700)
    assert [each.done for each in summary.events] == [True, True, False, True]
    assert (16 in numbers(summary.received), 18 in numbers(summary.received, after_s=60)) == (True, True)


def test_the_two_commands_and_that_a_run_in_lock_step_repeats(tmp_path):
    scenario = tmp_path / "short.toml"
    scenario.write_text('duration_s = 40\nexpect = [{ mode = "FS" }]\n[line]\nlength_m = 2000\nlevel = 2\n')

    def steps(simulation):
        with Links(simulation, rbc=radio, interlocking=field) as links:
            yield from links.cycles(speed=None)

    with running("rbc", scenario, "--port", 0, "--interlocking", 0, ready="EuroRadio listens") as rbc:
        (host, field), (_, radio) = rbc.addresses
        command = [*ETCS, "evc", scenario, "--rbc", str(radio), "--interlocking", f"{host}:{field}"]
        done = subprocess.run([*command, "--lockstep", "--json"], capture_output=True, timeout=PATIENCE_S)
        while "starts afresh" not in (line := rbc.stderr.readline()):
            assert line
        again = run(load(scenario), steps=steps)
        rbc.terminate()
        log = rbc.stderr.read()
        rbc.wait(PATIENCE_S)
    assert (done.returncode, host, rbc.returncode) == (0, "127.0.0.1", 0), done.stderr
    assert json.loads(done.stdout)["states"][-1]["mode"] == "FS"
    assert [(each["t_s"], each["hex"]) for each in json.loads(done.stdout)["received"]] == [
        (each.t_s, each.hex) for each in again.received
    ]
    assert "EuroRadio: engine 1 calls from 127.0.0.1" in log


@pytest.fixture
def server():
    with RbcServer(load("level-2"), 0) as opened:
        yield opened


def answer(server, peer):
    until(lambda: (server.poll(), server.step()), lambda: readable(peer.socket, 0.001))


def test_a_call_is_confirmed_and_a_disconnection_is_indicated(server):
    with Peer.to(server.address) as peer:
        peer.send(CALL.replace("02 000001", "02 00BEEF"))
        answer(server, peer)
        confirm = peer.frame()
        assert (confirm[0], confirm[5:]) == (
            0x04,
            b"\x01" + (load("level-2").line.nid_c << 14 | 1).to_bytes(3),
        )
        peer.send(b"\x00\x05\x07" + confirm[1:5])
        answer(server, peer)
        assert peer.frame() == b"\x08" + confirm[1:5] + b"\x00\x00"


@pytest.mark.parametrize(
    ("sent", "cause", "reply"),
    [
        (
            b"POST / HTTP/1.1\r\nHost: x\r\n\r\n" + bytes.fromhex(CALL),
            "it sent an HTTP request",
            b"HTTP/1.1 400",
        ),
        (bytes.fromhex("0000"), "a length of 0 bytes", b""),
        (bytes.fromhex("0009 04 00000001 01 004001"), "is for an EVC to receive", b""),
        (bytes.fromhex("0008 05 00000009 0001 00") * 1000, "limit of 200 messages", b""),
        (bytes.fromhex(CALL + CALL.replace("02 000001", "02 000002")), "each needs a link of its own", b""),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_caller_is_dropped_and_the_server_goes_on(server, caplog, sent, cause, reply):
    with Peer.to(server.address) as bad, Peer.to(server.address) as good:
        bad.send(sent)
        answer(server, bad)
        assert (bad.rest()[:12], cause in caplog.text) == (reply, True)
        good.send(CALL)
        answer(server, good)
        assert good.frame()[0] == 0x04


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ({"time_ms": 0, "messages": [{"occupation": {"section": 999, "trains": 1}}]}, "no section 999"),
        (
            {"time_ms": 0, "messages": [{"emergency": {"route": 0, "stop_at": "nan"}}]},
            "must be a finite number",
        ),
        ({"time_ms": 0, "messages": [{"release": {"route": 0, "up_to": 1}}]}, "no message of this direction"),
        ({"time_ms": 0, "commands": [{"do": "revoke_tsr"}]}, "missing required field `name`"),
        ({"time_ms": -1}, "time_ms"),
    ],
)
def test_an_interlocking_that_sends_rubbish_is_told_why_it_is_dropped(line, cause):
    scenario = load("level-2")
    greeting = dispatches.written(dispatches.greeting(scenario.line))
    with RbcServer(scenario, 0, interlocking=0) as server:
        for sent, expected in ((line, cause), ({"time_ms": 5}, "'time_ms': 5")):
            with Peer.to(server.interlocking_address) as peer:
                peer.send(greeting)
                peer.say(**sent)
                answer(server, peer)
                assert expected in str(peer.line())


def test_a_simulation_of_another_line_is_told_so(caplog):
    simulation = Simulation(load(SHORT_SIGHTED))
    with (
        RbcServer(load("level-2"), 0, interlocking=0) as server,
        Links(simulation, rbc=server.address.port, interlocking=server.interlocking_address.port),
    ):
        told = "the RBC says: its line is not that of level-2"
        assert until(lambda: (simulation.step(), server.poll()), lambda: told in caplog.text)


def test_a_line_without_an_rbc_is_refused():
    with pytest.raises(InputError, match="level-1: has no RBC"):
        RbcServer(load("level-1"), 0)
