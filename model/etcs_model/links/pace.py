"""When the next cycle is due."""

from typing import Final

from etcs_model.errors import InputError
from etcs_spec.notation import implements

MIN_SPEED: Final = 0.1
MAX_SPEED: Final = 1000.0
_MAX_LAG_S = 0.5


class Pace:
    """Cycles are due at fixed times, so the clock does not drift. Time lost in a stall is given up."""

    def __init__(self, cycle_ms: int, speed: float) -> None:
        if not MIN_SPEED <= speed <= MAX_SPEED:
            raise InputError(f"must be from {MIN_SPEED:g} to {MAX_SPEED:g}", place="speed")
        self._period_s = cycle_ms / 1000 / speed
        self._due_s = float("-inf")

    def left_s(self, now_s: float) -> float:
        """How long it is until the next cycle."""
        return max(0.0, self._due_s - now_s)

    @implements("OPENETCS-API:4.4.3")
    def is_due(self, now_s: float) -> bool:
        """Whether to run a cycle now, which then counts as run."""
        if now_s < self._due_s:
            return False
        self._due_s = (self._due_s if now_s - self._due_s <= _MAX_LAG_S else now_s) + self._period_s
        return True
