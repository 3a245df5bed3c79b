"""An event on its way to the recording device."""

from typing import NamedTuple

from etcs_spec.language.layout import NOTHING
from etcs_spec.language.record import Record


class Entry(NamedTuple):
    """A row of the table of triggers, the variables of its message, and the hex that follows them."""

    event: str
    content: Record = NOTHING
    data: str = ""


def entry(event: str, data: str = "", /, **values: int) -> Entry:
    """An event whose message has no iteration."""
    return Entry(event, Record(values), data)
