"""Messages over a TCP connection that never blocks."""

import re
import socket
from collections.abc import Callable
from contextlib import suppress
from typing import Final, TypeAlias

from etcs_model.errors import InputError
from etcs_spec.notation import implements

MAX_BURST: Final = 200
"""The most messages that one link may bring in one cycle."""
MAX_UNREAD_BYTES: Final = 2**20
"""How far a peer may fall behind in reading, beyond what the operating system holds."""

Framing: TypeAlias = Callable[[bytearray], bytes | None]
"""Takes the first message off the bytes that have arrived, if it is whole."""

_CHUNK, _MOST_CHUNKS = 2**16, 32
_HTTP = re.compile(rb"(GET|HEAD|POST|PUT|DELETE|OPTIONS|PATCH|CONNECT|TRACE|PRI) ")
_LONGEST_METHOD = len("OPTIONS ")
_REFUSAL = (
    b"HTTP/1.1 400 Bad Request\r\nConnection: close\r\nContent-Type: text/plain\r\nContent-Length: 46\r\n\r\n"
    b"This port is for an ETCS unit, not a browser.\n"
)


class LinkError(InputError):
    """The peer has gone, or has sent what the protocol does not allow. The link is of no further use."""


def counted(limit: int) -> Framing:
    """Messages that follow their length in two bytes, big-endian."""

    def take(buffer: bytearray) -> bytes | None:
        if len(buffer) < 2:
            return None
        length = int.from_bytes(buffer[:2])
        if not 0 < length <= limit:
            raise LinkError(f"a frame states a length of {length} bytes, and may have 1 to {limit}")
        if len(buffer) < 2 + length:
            return None
        message = bytes(buffer[2 : 2 + length])
        del buffer[: 2 + length]
        return message

    return take


def with_length(message: bytes) -> bytes:
    """What `counted` reads."""
    return len(message).to_bytes(2) + message


def lines(limit: int) -> Framing:
    """Messages of one line each. Blank lines are passed over."""

    def take(buffer: bytearray) -> bytes | None:
        if buffer[:1].isspace():
            buffer[:] = buffer.lstrip()
        end = buffer.find(b"\n", 0, limit + 1)
        if end < 0:
            if len(buffer) > limit:
                raise LinkError(f"a line is longer than the limit of {limit:,} bytes")
            return None
        line = bytes(buffer[:end])
        del buffer[: end + 1]
        return line

    return take


@implements("OPENETCS-API:4.5")
def check_burst(count: int) -> None:
    """Refuse more messages than a cycle takes."""
    if count > MAX_BURST:
        raise LinkError(f"it sent more than the limit of {MAX_BURST} messages in one cycle")


class Stream:
    """One connection. What arrived before it broke is still handed out, and only then does `take` raise."""

    def __init__(self, connection: socket.socket, peer: str, framing: Framing) -> None:
        connection.setblocking(False)
        with suppress(OSError):  # A connection that is already reset shows it when it is read.
            connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        self.socket, self.peer, self._framing = connection, peer, framing
        self._arrived, self._unsent = bytearray(), bytearray()
        self._head = b""
        self._ended: str | None = None

    @property
    def congested(self) -> bool:
        """Whether something waits to be sent."""
        return bool(self._unsent)

    @property
    def is_http(self) -> bool:
        """Whether the peer has begun with an HTTP request, which has been refused."""
        return _HTTP.match(self._head) is not None

    @implements("OPENETCS-API:4.3")
    def take(self) -> bytes | None:
        """The next message in the order of sending, or None if no whole one is there."""
        self.send(b"")
        if len(self._unsent) > MAX_UNREAD_BYTES:
            raise LinkError(f"it has left more than the limit of {MAX_UNREAD_BYTES:,} bytes unread")
        for _ in range(_MOST_CHUNKS):
            if (message := self._framing(self._arrived)) is not None:
                return message
            if self._ended is not None:
                raise LinkError(self._ended + (" in the middle of a message" if self._arrived else ""))
            if not self._read():
                break
        return None

    def send(self, data: bytes) -> None:
        """Send what the system takes now, and the rest later."""
        self._unsent += data
        if self._unsent:
            try:
                del self._unsent[: self.socket.send(self._unsent)]
            except BlockingIOError:
                pass
            except OSError:
                self._unsent.clear()  # Reading finds the same fault, after the messages that precede it.

    def close(self) -> None:
        """Hang up."""
        self.send(b"")
        self.socket.close()

    def _read(self) -> bool:
        try:
            data = self.socket.recv(_CHUNK)
        except BlockingIOError:
            return False
        except OSError as error:
            self._ended = f"the connection broke ({error.strerror})"
            return True
        if not data:
            self._ended = "it closed the connection"
        self._arrived += data
        if len(self._head) < _LONGEST_METHOD:
            self._head += data[:_LONGEST_METHOD]
            if self.is_http:
                self.send(_REFUSAL)
                raise LinkError("it sent an HTTP request")
        return True
