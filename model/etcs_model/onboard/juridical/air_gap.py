"""Records what crosses the air gap, and the errors found in it."""

import re
from collections.abc import Iterable, Iterator

from etcs_model.interfaces import euroradio
from etcs_model.interfaces.inputs import Inputs
from etcs_model.onboard.juridical.entry import Entry, entry
from etcs_model.onboard.recorder import Recorder
from etcs_spec.vocabulary import EtcsId, split_id

_NOT_HEX = re.compile(r"[^0-9A-Fa-f]")
_NOBODY = 2**24 - 1
"""All bits set: an unknown country, with an unknown group or RBC."""


def _digits(text: str) -> str:
    return _NOT_HEX.split(text, maxsplit=1)[0]


def _parts(identity: EtcsId | None) -> tuple[int, int]:
    return split_id(identity if identity is not None and 0 <= identity <= _NOBODY else _NOBODY)


class AirGap:
    """Knows who is at the other end of each connection."""

    def __init__(self, recorder: Recorder) -> None:
        self._recorder = recorder
        self._peers: dict[int, tuple[EtcsId | None, bool]] = {}
        """By connection: the identity, and whether it is that of a radio infill unit."""

    def received(self, inputs: Inputs) -> Iterator[Entry]:
        """Every telegram and message as it came, whether or not it is used."""
        for balise in inputs.balises:
            if balise.hex is not None:
                yield entry("from_balise", _digits(balise.hex))
        for loop in inputs.loops:
            yield entry("from_loop", _digits(loop.hex))
        yield from self.exchanged(inputs.radio)

    def exchanged(
        self, primitives: Iterable[euroradio.FromEuroRadio | euroradio.ToEuroRadio]
    ) -> Iterator[Entry]:
        """The messages among some primitives."""
        for primitive in primitives:
            match primitive:
                case euroradio.ConnectConfirm(connection, peer) | euroradio.ConnectIndication(
                    connection, peer
                ):
                    called = isinstance(primitive, euroradio.ConnectConfirm)
                    self._peers[connection] = peer, called and peer in self._recorder.infill_units
                case euroradio.DisconnectIndication(int(connection)) | euroradio.DisconnectRequest(
                    int(connection)
                ):
                    self._peers.pop(connection, None)
                case euroradio.DataIndication() | euroradio.HighPriorityDataIndication():
                    yield self._message("from", primitive.connection, primitive.hex)
                case euroradio.DataRequest():
                    yield self._message("to", primitive.connection, primitive.hex)

    def _message(self, way: str, connection: int, bits: str) -> Entry:
        peer, infill = self._peers.get(connection, (None, False))
        country, number = _parts(peer)
        if infill:
            return entry(f"{way}_riu", _digits(bits), NID_C=country, NID_RIU=number)
        return entry(f"{way}_rbc", _digits(bits), NID_C=country, NID_RBC=number)

    def errors(self) -> Iterator[Entry]:
        """The errors of this cycle, whether or not an RBC hears of them."""
        for group, m_error in self._recorder.group_errors:
            country, number = _parts(group)
            yield entry("group_error", NID_C=country, NID_ERRORBG=number, M_ERROR=m_error)
        for rbc, m_error in self._recorder.radio_errors:
            country, number = _parts(rbc)
            yield entry("radio_error", NID_C=country, NID_RBC=number, M_ERROR=m_error)
