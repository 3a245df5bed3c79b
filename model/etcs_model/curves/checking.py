"""Turns plain values into a `Case`, or says which key is wrong and what it may be."""

from typing import Any

from etcs_model.checking import Checker
from etcs_model.curves.case import MAX_ENTRIES, VERSION, Area, Case
from etcs_model.errors import InputError

_STEP_KEYS = ("from_kmh", "from_m")


def checked(document: object) -> Case:
    """Keys and words may be in any letter case. A null counts as a key that is left out."""
    return Checker("the case", VERSION, MAX_ENTRIES, _check_order).checked(document, Case)


def _check_order(value: Any, place: str) -> None:
    if isinstance(value, Area) and value.to_m < value.from_m:
        cause = f"is {value.to_m:.10g}, but must be at least from_m, {value.from_m:.10g}"
        raise InputError(cause, place=f"{place}.to_m")
    if isinstance(value, tuple) and value and not isinstance(value[0], Area):
        for key in _STEP_KEYS:
            if hasattr(value[0], key):
                _check_steps([getattr(entry, key) for entry in value], place, key)


def _check_steps(starts: list[float], place: str, key: str) -> None:
    """Steps rise from zero. Only the gradients may leave the first stretch of track undescribed."""
    if starts[0] != 0 and place != "track.gradients":
        raise InputError(f"is {starts[0]:.10g}, but the first step starts at 0", place=f"{place}[0].{key}")
    for index in range(1, len(starts)):
        if starts[index] <= starts[index - 1]:
            cause = f"is {starts[index]:.10g}, but must be above the step before, {starts[index - 1]:.10g}"
            raise InputError(cause, place=f"{place}[{index}].{key}")
