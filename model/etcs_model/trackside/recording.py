"""The bits that a line holds, each at its place."""

from msgspec import Struct

from etcs_spec.units import Metres


class Placed(Struct, frozen=True):
    """A balise telegram or radio message, and where the antenna is when it is delivered."""

    position_m: Metres
    hex: str
