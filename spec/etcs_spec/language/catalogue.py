"""The layouts as they are written, by number. `versions` puts them together for each system version."""

from collections.abc import Mapping

from msgspec import Struct

from etcs_spec.language.layout import Layout, layout
from etcs_spec.language.variable import Variable
from etcs_spec.language.variables import OLDER_VARIABLES, VARIABLES
from etcs_spec.notation import NotationError
from etcs_spec.vocabulary import Medium


class _Shelf(Struct):
    known: Mapping[str, Variable]
    suffix: str = ""
    layouts: dict[int, Layout] = {}

    def _put(self, number: int, made: Layout) -> None:
        if self.layouts.setdefault(number, made) is not made:
            raise NotationError(f"{made.clause}: number {number} is taken")


class Packets(_Shelf):
    """The packets of one direction and system version. A call writes one."""

    def __call__(self, clause: str, number: int, title: str, media: str, grid: str) -> None:
        title = f"Packet {number}: {title}{self.suffix}"
        users = tuple(Medium) if media == "any" else media.split()
        self._put(
            number, layout(clause, grid, title=title, known=self.known, number=number, media=users, depth=3)
        )


class Messages(_Shelf):
    """The radio messages of one system version. A call writes one, with the packets that it must carry."""

    def __call__(self, clause: str, number: int, title: str, grid: str, packets: str = "") -> None:
        title = f"Message {number}: {title}{self.suffix}"
        needed = tuple(tuple(map(int, choice.split("|"))) for choice in packets.split())
        self._put(
            number,
            layout(clause, grid, title=title, known=self.known, number=number, packets=needed, depth=3),
        )


_OLDER = " (version 1)"

track_packet = Packets(VARIABLES)
train_packet = Packets(VARIABLES)
message = Messages(VARIABLES)
older_track_packet = Packets(OLDER_VARIABLES, _OLDER)
older_train_packet = Packets(OLDER_VARIABLES, _OLDER)
older_message = Messages(OLDER_VARIABLES, _OLDER)
