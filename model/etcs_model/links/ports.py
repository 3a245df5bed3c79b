"""Addresses, listening and dialling."""

import errno
import logging
import os
import re
import select
import socket
from collections.abc import Iterable, Sequence
from typing import Any, Final, NamedTuple

from etcs_model.errors import InputError
from etcs_model.links.streams import Framing, LinkError, Stream

LOOPBACK: Final = "127.0.0.1"
REDIAL_MS: Final = 1000

_DIAL_MS = 10_000
_LONGEST_PAUSE_MS = 16_000
_BACKLOG = 128
_LOGGED_CHARACTERS = 300
_ADDRESS = re.compile(r"(?:(?:\[(?P<six>[^\]]+)\]|(?P<host>[^:\s]+)):)?(?P<port>[0-9]{1,5})")

log = logging.getLogger("etcs_model.links")


class Address(NamedTuple):
    """A TCP address."""

    host: str
    port: int

    def __str__(self) -> str:
        return f"[{self.host}]:{self.port}" if ":" in self.host else f"{self.host}:{self.port}"


def address_of(given: int | str, place: str) -> Address:
    """From `PORT`, which is on this machine's loopback, or from `HOST:PORT`."""
    match = _ADDRESS.fullmatch(str(given).strip())
    if match is None or int(match["port"]) > 0xFFFF:
        raise InputError(
            f"{str(given)[:60]!r} is neither PORT nor HOST:PORT, with a port up to 65535", place=place
        )
    return Address(match["six"] or match["host"] or LOOPBACK, int(match["port"]))


def told(error: InputError) -> str:
    """A cause for the log. It may quote the peer, so it is short and has no control characters."""
    return ascii(str(error)[:_LOGGED_CHARACTERS])[1:-1].replace("\\'", "'")


def wait_for(ports: Iterable[socket.socket], streams: Sequence[Stream], timeout_s: float) -> None:
    """Sleep until a port is called, a stream has news or can send what waits, or the time is up."""
    unsent = [stream.socket for stream in streams if stream.congested]
    select.select([*ports, *(stream.socket for stream in streams)], unsent, [], max(0.0, timeout_s))


def _resolved(address: Address, name: str) -> tuple[socket.AddressFamily, Any]:
    """IPv4 is preferred, so that `localhost` finds a listener on the default address."""
    try:
        found = socket.getaddrinfo(*address, type=socket.SOCK_STREAM)
    except (OSError, ValueError) as error:
        raise InputError(f"the host {address.host!r} is not known", place=name) from error
    family, *_, target = min(found, key=lambda each: each[0] != socket.AF_INET)
    return family, target


class Listener:
    """A port that is open. `address` has the number that the system chose for port 0."""

    def __init__(self, name: str, address: Address, framing: Framing) -> None:
        family, target = _resolved(address, name)
        try:
            self.socket = socket.create_server(target, family=family, backlog=_BACKLOG)
        except OSError as error:
            cause = os.strerror(error.errno) if error.errno else error
            raise InputError(f"cannot listen on {address}: {cause}", place=name) from error
        self.socket.setblocking(False)
        self.address, self._framing = Address(*self.socket.getsockname()[:2]), framing

    def accept(self) -> Stream | None:
        """The next caller, if one waits."""
        try:
            connection, peer = self.socket.accept()
        except OSError:
            return None
        return Stream(connection, str(Address(*peer[:2])), self._framing)

    def close(self) -> None:
        """Stop listening."""
        self.socket.close()


class Dialler:
    """Keeps a connection to a listener, and dials again each simulated second while there is none.

    After each connection that is lost at once, it pauses twice as long.
    """

    def __init__(self, name: str, address: Address, framing: Framing) -> None:
        if address.port == 0:
            raise InputError("port 0 cannot be called", place=name)
        self._name, self._address, self._framing = name, address, framing
        self._family, self._target = _resolved(address, name)
        self.stream: Stream | None = None
        self.dialling: socket.socket | None = None
        self._due_ms = self._up_ms = self._pause_ms = 0
        self._complained = False

    def poll(self, time_ms: int) -> bool:
        """Get on with dialling. Whether a connection has just come up."""
        if self.stream is not None or (self.dialling is None and time_ms < self._due_ms):
            return False
        try:
            connection = self._connected(time_ms)
        except OSError as error:
            self.close()
            self._due_ms = time_ms + REDIAL_MS
            if not self._complained:
                self._complained = True
                log.warning(
                    "%s: %s does not answer (%s); trying on", self._name, self._address, error.strerror
                )
            return False
        if connection is None:
            return False
        self.stream, self.dialling = Stream(connection, str(self._address), self._framing), None
        self._complained, self._up_ms = False, time_ms
        log.info("%s: connected to %s", self._name, self._address)
        return True

    def drop(self, error: LinkError, time_ms: int, consequence: str) -> None:
        """Give the connection up, and say why and what follows."""
        log.warning("%s: lost %s: %s; %s", self._name, self._address, told(error), consequence)
        self.close()
        brief = time_ms - self._up_ms <= REDIAL_MS
        self._pause_ms = min(max(REDIAL_MS, 2 * self._pause_ms * brief), _LONGEST_PAUSE_MS)
        self._due_ms = time_ms + self._pause_ms

    def close(self) -> None:
        """Hang up."""
        for each in (self.stream, self.dialling):
            if each is not None:
                each.close()
        self.stream = self.dialling = None

    def _connected(self, time_ms: int) -> socket.socket | None:
        if self.dialling is None:
            self.dialling, self._due_ms = socket.socket(self._family), time_ms + _DIAL_MS
            self.dialling.setblocking(False)
            code = self.dialling.connect_ex(self._target)
            if code not in (0, errno.EINPROGRESS, errno.EWOULDBLOCK):
                raise OSError(code, os.strerror(code))
        connection = self.dialling
        if not any(select.select([], [connection], [connection], 0)):
            if time_ms < self._due_ms:
                return None
            raise OSError(errno.ETIMEDOUT, os.strerror(errno.ETIMEDOUT))
        code = connection.getsockopt(socket.SOL_SOCKET, socket.SO_ERROR)
        # TCP connects a socket to itself if it happens to be given the very port that it calls.
        if code or connection.getsockname() == connection.getpeername():
            raise OSError(code, os.strerror(code or errno.ECONNREFUSED))
        return connection
