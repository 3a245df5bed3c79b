"""What a journey expects, in terms of outputs alone, so that it can judge any EVC."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from msgspec import Struct

from etcs_model.codec import Kind, decode
from etcs_model.interfaces.euroradio import DataRequest
from etcs_model.interfaces.outputs import Outputs
from etcs_spec.driver.dialogue import Acknowledgement, Choice, Entry, Notice
from etcs_spec.vocabulary import Level, Mode


class Expectation(Struct, frozen=True, kw_only=True, omit_defaults=True):
    """What holds in one cycle, or over the stretch since the expectation before. None claims nothing."""

    cycle: int
    """Counted from 0."""
    mode: Mode | None = None
    modes: tuple[Mode, ...] | None = None
    """All modes of the stretch, in order, from the one in which it starts."""
    level: Level | None = None
    acknowledge: Acknowledgement | None = None
    enter: Entry | None = None
    offered: Choice | None = None
    withheld: Choice | None = None
    notice: Notice | None = None
    braking: bool | None = None
    emergency_brake: bool | None = None
    position_known: bool | None = None
    sent: tuple[int, ...] = ()
    """The NID_MESSAGE of messages that are sent in the stretch, at least as often as they stand here."""
    unsent: tuple[int, ...] = ()


def _faults(wanted: Expectation, before: Sequence[Outputs], stretch: Sequence[Outputs]) -> Iterator[str]:
    out = stretch[-1]
    found = {
        "mode": out.mode,
        "modes": tuple(mode for mode, _ in groupby(each.mode for each in (*before, *stretch))),
        "level": None if out.level is None else out.level.level,
        "acknowledge": out.dmi.acknowledge,
        "enter": out.dmi.enter,
        "braking": out.train.service_brake or out.train.emergency_brake,
        "emergency_brake": out.train.emergency_brake,
        "position_known": out.position.lrbg is not None,
    }
    for name, value in found.items():
        if getattr(wanted, name) not in (None, value):
            yield f"{name} is {value}, not {getattr(wanted, name)}"
    if wanted.offered is not None and wanted.offered not in out.dmi.offered:
        yield f"{wanted.offered} is not offered"
    if wanted.withheld in out.dmi.offered:
        yield f"{wanted.withheld} is offered"
    if wanted.notice is not None and all(wanted.notice not in each.dmi.notices for each in stretch):
        yield f"the driver is not told of {wanted.notice}"
    requests = (request for each in stretch for request in each.radio if isinstance(request, DataRequest))
    sent = [decode(Kind.RADIO, request.hex).header["NID_MESSAGE"] for request in requests]
    for number in dict.fromkeys((*wanted.sent, *wanted.unsent)):
        count, due = sent.count(number), wanted.sent.count(number)
        if count < due or (count and not due):
            yield f"message {number} is sent {count} times, not {due}"


def unmet(expectations: Sequence[Expectation], outputs: Sequence[Outputs]) -> list[str]:
    """A sentence for each thing that the outputs of a run get wrong."""
    faults: list[str] = []
    start = 0
    for wanted in expectations:
        before, stretch = outputs[:start][-1:], outputs[start : wanted.cycle + 1]
        faults += (f"cycle {wanted.cycle}: {fault}" for fault in _faults(wanted, before, stretch))
        start = wanted.cycle + 1
    return faults
