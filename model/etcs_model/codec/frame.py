"""What decoder and encoder share: the kinds of data, their limit, their error, and hex as bits."""

from enum import StrEnum
from typing import Final

from etcs_model.errors import InputError
from etcs_spec.language.headers import BALISE_HEADER, LOOP_HEADER
from etcs_spec.language.layout import NOTHING
from etcs_spec.language.record import Record

MAX_BITS: Final = 16_384
"""Twice the longest packet or radio message."""
USER_BITS: Final = 830
"""The room in a long balise telegram."""
NUMBER_BITS: Final = 8
"""The length of NID_PACKET and of NID_MESSAGE."""


class Kind(StrEnum):
    """What a string of bits is."""

    BALISE = "balise"
    LOOP = "loop"
    RADIO = "radio"


HEADERS: Final = {Kind.BALISE: BALISE_HEADER, Kind.LOOP: LOOP_HEADER}


class Malformed(InputError):
    """Bits that are not in the ETCS language. `offset` counts from 0 to the start of `variable`."""

    def __init__(self, offset: int, variable: str, cause: str) -> None:
        super().__init__(cause, place=f"bit {offset}, {variable}")
        self.offset = offset
        self.variable = variable
        self.header = NOTHING
        """The variables of the header, as far as the bits reach."""
        self.packets: tuple[Record, ...] = ()
        """The packets that were read whole, as sent."""

    def __reduce__(self) -> tuple[type["Malformed"], tuple[int, str, str], dict[str, object]]:
        return Malformed, (self.offset, self.variable, self.cause), vars(self)


def hex_to_bits(digits: str) -> str:
    """Hex digits as a string of 0 and 1. Any other character raises `ValueError`."""
    return "".join(f"{int(digit, 16):04b}" for digit in digits)
