"""The speed signs of a line, which a driver heeds where the EVC does not know them."""

from bisect import bisect_right
from collections.abc import Iterable
from math import inf
from typing import NamedTuple

from etcs_model.trackside.description import LineDescription, Tsr
from etcs_model.trackside.permanent_way import Body
from etcs_spec.units import Metres, Speed, kmh

_KNOWN_M = 4000
"""How far ahead he bears them in mind."""


class Sign(NamedTuple):
    """A speed from a position on. It holds until the whole train has left its stretch."""

    from_m: Metres
    speed: Speed


def speed_signs(line: LineDescription, tsrs: Iterable[Tsr], body: Body) -> tuple[Sign, ...]:
    """Those under a train and ahead of it: of the line, of TSRs and of the tracks that it is to take."""
    rear, horizon = body.rear, body.front + _KNOWN_M
    first, last = (bisect_right(line.speeds, at, key=lambda step: step.from_m) for at in (rear, horizon))
    signs = [Sign(-inf, kmh(line.speeds[first - 1].speed_kmh if first else line.speed_kmh))]
    signs += [Sign(step.from_m, kmh(step.speed_kmh)) for step in line.speeds[first:last]]
    for stretches in (tsrs, [track for track in line.tracks if track.name in body.via]):
        near = (each for each in stretches if each.to_m > rear and each.from_m < horizon)
        signs += [Sign(each.from_m, kmh(each.speed_kmh)) for each in near]
    return tuple(signs)
