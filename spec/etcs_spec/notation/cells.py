"""Cells that carry the numbers of footnotes, such as `A[3,4]`."""

import re
from collections.abc import Callable, Collection
from typing import NamedTuple


class Noted(NamedTuple):
    """A mark and its footnotes."""

    mark: str
    notes: tuple[int, ...]


def noted(*marks: str, notes: Collection[int]) -> Callable[[str], Noted]:
    """A cell reader that takes these marks and footnotes and no other."""

    def read(text: str) -> Noted:
        match = re.fullmatch(r"([^\[]+)(?:\[([\d,]+)\])?", text)
        if match is None or match[1] not in marks:
            raise ValueError(f"not one of {', '.join(marks)}")
        cited = tuple(int(note) for note in match[2].split(",")) if match[2] else ()
        if not all(note in notes for note in cited):
            raise ValueError("no such footnote")
        return Noted(match[1], cited)

    return read
