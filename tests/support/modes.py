"""Packets and driver's steps for the tests of modes and levels."""

from etcs_model.bench.packets import listed, mode_areas
from etcs_model.interfaces.outputs import EventKind

__all__ = ["last_transition", "listed", "mode_areas", "transitions"]


def transitions(bench):
    """The changes of mode so far, such as `FS -> TR [16]`."""
    return [
        event.detail for event in bench.events if event.kind == EventKind.MODE and event.clause == "4.6.2"
    ]


def last_transition(bench):
    return transitions(bench)[-1]
