"""The Euroloop that an end of loop marker announces."""

from msgspec import Struct

from etcs_spec.language.record import Record
from etcs_spec.notation import rule
from etcs_spec.position.confidence import Sense
from etcs_spec.vocabulary import EtcsId, etcs_id, split_id


class Loop(Struct, frozen=True):
    """An announced loop, the group that announced it, and the sense of its nominal direction if known."""

    identity: EtcsId
    marker: EtcsId
    nominal: Sense | None
    key: int
    """The spread spectrum code of its messages."""


@rule("3.9.2.1", "3.9.2.2", "3.9.2.3", "3.9.2.5", "3.9.2.9", "3.6.2.4.2")
def announced_loop(packet: Record, marker: EtcsId, nominal: Sense | None) -> Loop:
    """The loop of packet 134 is in the country of its marker, and lies with that group or against it."""
    if nominal is not None and not packet["Q_LOOPDIR"]:
        nominal = -nominal
    return Loop(etcs_id(split_id(marker)[0], packet["NID_LOOP"]), marker, nominal, packet["Q_SSCODE"])


@rule("3.9.2.6", "3.9.2.12")
def from_loop(loop: Loop, header: Record) -> bool:
    """Only the announced loop is listened to, wherever the train is."""
    return etcs_id(header["NID_C"], header["NID_LOOP"]) == loop.identity
