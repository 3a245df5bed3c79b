"""The layouts of the packets, by subject."""

from etcs_spec.language.packets import (
    authority,
    conditions,
    from_train,
    older,
    older_added,
    speeds,
    system,
    transmission,
)

__all__ = [
    "authority",
    "conditions",
    "from_train",
    "older",
    "older_added",
    "speeds",
    "system",
    "transmission",
]
