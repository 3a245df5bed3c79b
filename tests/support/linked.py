"""Peers on the loopback for the tests of the links. Each wait is for an event, never for a time."""

import json
import random
import re
import select
import socket
import subprocess
import sys
import time
from contextlib import contextmanager

from etcs_model.links import tiu_frames

PATIENCE_S = 120
ETCS = (sys.executable, "-c", "from etcs_model.cli.main import main; main()")


def until(step, condition):
    """Call `step` until the condition holds, and give what it says."""
    deadline = time.monotonic() + PATIENCE_S
    while not (result := condition()):
        assert time.monotonic() < deadline, "it never happened"
        step()
    return result


def readable(connection, timeout=0.0):
    return bool(select.select([connection], [], [], timeout)[0])


class Peer:
    """One end of a connection, which blocks."""

    def __init__(self, connection):
        connection.settimeout(PATIENCE_S)
        connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        self.socket = connection

    @classmethod
    def to(cls, address):
        return cls(socket.create_connection(address))

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.socket.close()

    @property
    def has_news(self):
        return readable(self.socket)

    def send(self, data):
        self.socket.sendall(bytes.fromhex(data) if isinstance(data, str) else data)

    def read(self, count):
        data = b""
        while len(data) < count:
            data += (more := self.socket.recv(count - len(data)))
            assert more, "the connection is closed"
        return data

    def frame(self):
        """Without its length."""
        return self.read(int.from_bytes(self.read(2)))

    def say(self, **line):
        self.send(json.dumps(line).encode() + b"\n")

    def line(self):
        data = b""
        while not data.endswith(b"\n"):
            seen = self.socket.recv(2**16, socket.MSG_PEEK)
            assert seen, "the connection is closed"
            data += self.read(seen.find(b"\n") + 1 or len(seen))
        return json.loads(data)

    def rest(self):
        """All up to the end of the connection."""
        data = b""
        try:
            while more := self.socket.recv(2**16):
                data += more
        except ConnectionResetError:
            pass
        return data

    def signal(self, time_ms, *messages):
        self.send(tiu_frames.encode(tiu_frames.TO_EVC, time_ms, list(messages)))

    def commands(self):
        time_ms, messages = tiu_frames.decode(tiu_frames.TO_TRAIN, self.frame())
        return time_ms, dict(messages)


def status(**changes):
    """A train status with desk A open and the controller forward. `cab="..."` sets m-cab-st."""
    signals = {
        "sleeping": "signal-not-active",
        "passiveshunting": "passive-shunting-not-permitted",
        "nonleading": "non-leading-not-permitted",
        "cab": "desk-A-is-open",
        "directioncontroller": "direction-controller-in-forward",
        "trainintegrity": "train-is-integer",
        "traction": "traction-off",
    }
    return "train-status", {f"m-{name}-st": value for name, value in (signals | changes).items()}


def odometry(at=0.0, speed=0.0, doubt=0.0):
    return {"odometer": {"nominal_m": at, "min_m": at - doubt, "max_m": at + doubt}, "speed_mps": speed}


@contextmanager
def reserved_port():
    """A port that refuses calls, and that nothing takes but a server which is given its number."""
    with socket.socket() as holder:
        holder.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        holder.bind(("127.0.0.1", 0))
        yield holder.getsockname()[1]


@contextmanager
def running(*arguments, ready):
    """`etcs` in a process of its own, once it has said `ready`. `addresses` are those that it listens on."""
    command = [*ETCS, *map(str, arguments)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as process:
        try:
            said = ""
            while ready not in said:
                said += (line := process.stderr.readline())
                assert line, said
            process.addresses = [
                (host, int(port)) for host, port in re.findall(r"listens on (.*):(\d+)", said)
            ]
            yield process
        finally:
            process.kill()


class Chopper:
    """A relay that passes on a random part of what it holds when pumped, so frames split and join."""

    def __init__(self, target, seed):
        self._listener = socket.create_server(("127.0.0.1", 0))
        self.port, self._target, self._chance = self._listener.getsockname()[1], target, random.Random(seed)
        self._ways = []
        self.splits = self.joins = 0

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self._hang_up()
        self._listener.close()

    def pump(self):
        try:
            if readable(self._listener):
                self._hang_up()
                self._ways = [[near := Peer(self._listener.accept()[0]).socket]]
                far = Peer.to(("127.0.0.1", self._target)).socket
                self._ways = [[near, far, bytearray(), bytearray()], [far, near, bytearray(), bytearray()]]
            for way in self._ways:
                self._relay(*way)
        except (ConnectionError, EOFError):
            self._hang_up()

    def _relay(self, source, sink, held, unfinished):
        if readable(source):
            held += (data := source.recv(2**16))
            if not data:
                raise EOFError
        count = self._chance.choice((0, 1, self._chance.randint(0, len(held)), len(held), len(held)))
        if piece := bytes(held[:count]):
            sink.sendall(piece)
            del held[:count]
            unfinished += piece
            frames = 0
            while len(unfinished) >= (end := 2 + int.from_bytes(unfinished[:2])):
                del unfinished[:end]
                frames += 1
            self.splits += bool(unfinished)
            self.joins += frames + bool(unfinished) > 1

    def _hang_up(self):
        for way in self._ways:
            way[0].close()
        self._ways = []
