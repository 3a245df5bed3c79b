"""Decoded bits: raw values under the names that the SRS gives them."""

from collections.abc import Mapping, Sequence

from msgspec import Struct


class Record(Struct, frozen=True):
    """A packet, a header or one turn of an iteration.

    A variable that stands twice at one depth of a layout is `NAME` at its first place and `NAME_2` at
    its second, whether or not the first was sent. An iteration goes by the name of its first variable.
    """

    values: dict[str, int]
    iterations: dict[str, tuple["Record", ...]] = {}

    def __getitem__(self, variable: str) -> int:
        return self.values[variable]

    def get(self, variable: str) -> int | None:
        """The raw value of an optional variable, if it was sent."""
        return self.values.get(variable)

    def iteration(self, first_variable: str) -> tuple["Record", ...]:
        """The turns of an iteration."""
        return self.iterations.get(first_variable, ())

    def elements(self, first_variable: str) -> tuple["Record", ...]:
        """For layouts that give one element and then N_ITER more of the same: all of them."""
        return (self, *self.iteration(first_variable))


def record(**fields: int | Sequence[Mapping[str, object]]) -> Record:
    """Write a record. `D_LINK_k=[{...}, ...]` gives the turns of the iteration that starts with D_LINK.

    N_ITER, L_PACKET and L_MESSAGE may be left out: the encoder computes them.
    """
    return _from_mapping(fields)


def _from_mapping(fields: Mapping[str, object]) -> Record:
    values: dict[str, int] = {}
    iterations: dict[str, tuple[Record, ...]] = {}
    for name, value in fields.items():
        if isinstance(value, int):
            values[name] = int(value)
        elif isinstance(value, Sequence) and name.endswith("_k"):
            iterations[name.removesuffix("_k")] = tuple(_from_mapping(turn) for turn in value)
        else:
            raise TypeError(f"{name}: a raw value is an int, and the name of an iteration ends in _k")
    return Record(values, iterations)


class Message(Struct, frozen=True):
    """A balise telegram, loop message or radio message. Packet 255 is not among the packets."""

    header: Record
    packets: tuple[Record, ...] = ()
