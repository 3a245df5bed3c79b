"""The language of each system version."""

from collections.abc import Mapping
from typing import Final

from msgspec import Struct

import etcs_spec.language.messages
import etcs_spec.language.packets  # noqa: F401
from etcs_spec.language import catalogue
from etcs_spec.language.layout import Layout
from etcs_spec.language.variable import Variable
from etcs_spec.language.variables import OLDER_VARIABLES, VARIABLES
from etcs_spec.notation import one_of, rule, table
from etcs_spec.vocabulary import VERSION_2_0, SystemVersion

END_OF_INFORMATION: Final = 255

NOT_IN_VERSION_1 = table(
    (
        "6.5.1.5.2",
        "6.5.1.5.1",
        "6.5.1.5.3",
        "6.5.1.5.5",
        "6.5.1.5.8",
        "6.5.1.5.11",
        "6.5.1.5.12",
        "6.5.1.5.13",
        "6.5.1.5.19",
        "6.5.1.5.20",
        "6.5.1.6.1",
    ),
    """
    packet  version_1
    0       absent
    13      absent
    40      absent
    52      absent
    64      absent
    69      absent
    88      absent
    143     absent
    """,
    title="Packets from the track that system version 1 lacks",
    cell=one_of("absent"),
)


class Language(Struct, frozen=True, eq=False):
    """The variables and layouts of one system version X."""

    x: int
    variables: Mapping[str, Variable]
    track_packets: Mapping[int, Layout]
    train_packets: Mapping[int, Layout]
    messages: Mapping[int, Layout]

    def packet(self, number: int, *, from_train: bool = False) -> Layout | None:
        """The layout of a packet, if this version has it."""
        if from_train:
            return self.train_packets.get(number)
        row = str(number)
        if self.x == 1 and row in NOT_IN_VERSION_1.rows and NOT_IN_VERSION_1.cell(row, "version_1"):
            return None
        return self.track_packets.get(number)


CURRENT = Language(
    2, VARIABLES, catalogue.track_packet.layouts, catalogue.train_packet.layouts, catalogue.message.layouts
)
OLDER = Language(
    1,
    OLDER_VARIABLES,
    {**CURRENT.track_packets, **catalogue.older_track_packet.layouts},
    {n: each for n, each in CURRENT.train_packets.items() if n != 5} | catalogue.older_train_packet.layouts,
    {n: each for n, each in CURRENT.messages.items() if n != 158} | catalogue.older_message.layouts,
)


@rule("6.4.1.1", "6.6.3.1.1", "6.5.2.3.1")
def language_of(version: SystemVersion) -> Language | None:
    """Data is checked against the language of the version X that it was sent in, if that is 1 or 2."""
    return CURRENT if version.x == CURRENT.x else OLDER if version.x == OLDER.x else None


@rule("3.17.3.11", "7.3.3.4", "8.4.4.1.1")
def may_hold_unknown(version: SystemVersion) -> bool:
    """An unknown packet or message is an error, unless its version is ours but for a higher Y."""
    return version.x == VERSION_2_0.x and version.y > VERSION_2_0.y
