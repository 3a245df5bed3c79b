"""The true gradients of a line."""

from bisect import bisect_right
from collections.abc import Sequence

from etcs_spec.units import Metres, PerMille


class Terrain:
    """Steps of (start, gradient) in the order of their starts. Before the first, the line is level."""

    def __init__(self, steps: Sequence[tuple[Metres, PerMille]] = ()) -> None:
        self.steps = tuple(steps)
        self._starts = [start for start, _ in steps]
        self._heights = [0.0]
        for (start, gradient), end in zip(steps, self._starts[1:], strict=False):
            self._heights.append(self._heights[-1] + (end - start) * gradient / 1000)

    def gradient(self, place: Metres) -> PerMille:
        """The gradient at a place."""
        index = bisect_right(self._starts, place) - 1
        return self.steps[index][1] if index >= 0 else 0.0

    def height(self, place: Metres) -> Metres:
        """The height of a place above the start of the line."""
        index = bisect_right(self._starts, place) - 1
        if index < 0:
            return 0.0
        start, gradient = self.steps[index]
        return self._heights[index] + (place - start) * gradient / 1000
