"""A port for one unit."""

from collections.abc import Callable

from etcs_model.errors import InputError
from etcs_model.links.ports import Listener, address_of, log, told
from etcs_model.links.streams import Framing, LinkError, Stream

_MOST_STRANGERS = 8


class Seat:
    """A caller becomes the unit by a valid first message. So a stray one disturbs nothing.

    `farewell` makes what a caller is sent of the cause for which it is turned away.
    """

    def __init__(
        self,
        name: str,
        address: int | str,
        framing: Framing,
        farewell: Callable[[str], bytes] = lambda _: b"",
    ) -> None:
        self._farewell = farewell
        self.name, self.listener = name, Listener(name, address_of(address, name), framing)
        self.address = self.listener.address
        self.stream: Stream | None = None
        self._strangers: list[Stream] = []

    @property
    def streams(self) -> list[Stream]:
        """Every open connection."""
        return [*self._strangers, *([self.stream] if self.stream else [])]

    def admit(self, check: Callable[[bytes], object]) -> bool:
        """Hear the callers. `check` may refuse a first message. Whether the unit has come."""
        for _ in range(_MOST_STRANGERS):
            if (stream := self.listener.accept()) is None:
                break
            self._strangers.append(stream)
        come = False
        for stream in tuple(self._strangers):
            try:
                if (message := stream.take()) is None:
                    if len(self._strangers) > _MOST_STRANGERS:
                        raise LinkError("it is silent, and others wait")
                    continue
                if self.stream is not None:
                    raise LinkError(f"{self.stream.peer} is already connected")
                check(message)
            except InputError as error:
                log.warning("%s: refused %s: %s", self.name, stream.peer, told(error))
                self._dismiss(stream, error)
            else:
                self.stream, come = stream, True
                log.info("%s: %s has connected", self.name, stream.peer)
            self._strangers.remove(stream)
        return come

    def drop(self, error: InputError, consequence: str) -> None:
        """Give the unit up, and say why and what follows. It may connect again."""
        if self.stream is not None:
            log.warning("%s: lost %s: %s; %s", self.name, self.stream.peer, told(error), consequence)
            self._dismiss(self.stream, error)
            self.stream = None

    def close(self) -> None:
        """Hang up, and stop listening."""
        for stream in self.streams:
            stream.close()
        self.stream, self._strangers = None, []
        self.listener.close()

    def _dismiss(self, stream: Stream, error: InputError) -> None:
        if not stream.is_http:
            stream.send(self._farewell(told(error)))
        stream.close()
