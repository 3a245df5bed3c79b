"""Rules of the language that bind the trackside alone. The on-board takes such data; tools warn of it."""

from collections.abc import Iterator

from etcs_spec.language.composition import Breach, is_from_train
from etcs_spec.language.record import Message
from etcs_spec.notation import one_of, reading, rule, table
from etcs_spec.vocabulary import VERSION_1_0, SystemVersion

reading(
    "6.5.1.7.1",
    problem="Some packets must be marked with version 1.1; no reaction is given if they come with 1.0.",
    choice="The on-board accepts them in 1.0 too.",
    why="6.6.3.1.1 bases the consistency check on 6.5.1.5 and 6.5.1.6, which do not tell 1.0 from 1.1.",
)
LOWEST_VERSION = table(
    ("6.5.1.7.1", "6.5.1.7.2", "6.5.1.7.3", "6.5.1.7.4"),
    """
    packet  version
    2       1.1
    6       1.1
    135     1.1
    145     1.1
    200     1.1
    203     1.1
    206     1.1
    207     1.1
    239     1.1
    """,
    title="Packets of system version 1 that may not be marked 1.0",
    cell=one_of("1.1"),
)


@rule("8.4.4.6.3")
def engineering_breaches(message: Message, version: SystemVersion) -> Iterator[Breach]:
    """Message 39 asks for no acknowledgement, and the packets of version 1.1 are not marked 1.0."""
    nid_message = message.header.values.get("NID_MESSAGE", -1)
    if nid_message == 39 and message.header["M_ACK"]:
        yield Breach(None, "8.4.4.6.3", "message 39 must have M_ACK 0")
    if version == VERSION_1_0 and not is_from_train(nid_message):
        for place, packet in enumerate(message.packets):
            row = str(packet["NID_PACKET"])
            if row in LOWEST_VERSION.rows:
                needed = LOWEST_VERSION.cell(row, "version")
                yield Breach(place, "6.5.1.7", f"packet {row} must be marked with version {needed}")
