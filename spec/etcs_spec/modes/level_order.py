"""A level transition that has been ordered and not yet made."""

from msgspec import Struct

from etcs_spec.units import Metres
from etcs_spec.vocabulary import LevelChoice


class LevelOrder(Struct, frozen=True, kw_only=True):
    """The level that was selected from an order, and where it starts. It may be the current level."""

    to: LevelChoice
    border: Metres
    immediate: bool
    """Whether it takes place in this cycle (or, in SH and PS, when these are left)."""
    backwards: bool = False
    """Whether the engine is to cross the border moving against the way it faces."""
    acknowledgement_length: Metres = 0.0
    supported: tuple[LevelChoice, ...] = ()
    """The levels beyond the border, by falling priority."""
