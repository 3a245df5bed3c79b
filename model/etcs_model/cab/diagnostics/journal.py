"""The logbook as rows for people: what was received, sent and decided, and why."""

from collections.abc import Iterable, Iterator
from itertools import groupby, islice
from typing import Literal

import msgspec
from msgspec import Struct
from msgspec.structs import replace

from etcs_model.cab.diagnostics.axis import Axis
from etcs_model.cab.diagnostics.logbook import CARRIERS, Causes, Moment, topic_of
from etcs_model.cab.diagnostics.messages import headline, version_told
from etcs_model.codec import Kind
from etcs_model.interfaces.outputs import Event, EventKind
from etcs_model.scenario.cycle import Cycle, nid_message
from etcs_spec.modes.conditions import CONDITIONS
from etcs_spec.vocabulary import VERSION_2_0, SystemVersion

MAX_ROWS = 150
_MAX_BESIDE = 3
_TELLING = (EventKind.FAULT, EventKind.INTERNAL_ERROR, EventKind.LEVEL)
_SUPERVISION_OF_LINK = "3.16.3.4"

Value = tuple[str, bool | float | str]


class Bits(Struct, frozen=True):
    """What the page hands back to have a telegram or message decoded."""

    kind: Kind
    hex: str
    version: str


class Row(Struct, kw_only=True, omit_defaults=True):
    """A line of the log. `source` is a medium, `driver`, `operator` or the kind of an event."""

    source: str
    text: str
    way: Literal["in", "out"] | None = None
    alarming: bool = False
    clause: str | None = None
    values: list[Value] = []
    bits: Bits | None = None
    packets: tuple[int, ...] = ()
    connection: int | None = None
    key: str = ""
    time_s: float | None = None
    at_m: float | None = None


def rows(latest_first: Iterable[Moment]) -> list[Row]:
    """Those of as many whole moments as it takes to fill the log, in the order of time."""
    found: list[Row] = []
    for moment in latest_first:
        own = list(islice(_rows(moment), MAX_ROWS))
        for index, row in enumerate(own):
            row.key, row.time_s = f"{moment.number}.{index}", moment.cycle.time_ms / 1000
            row.at_m = round(moment.cycle.truth.front_m, 1)
        found[:0] = own
        if len(found) >= MAX_ROWS:
            break
    return found[-MAX_ROWS:]


def explained(causes: Causes) -> dict[str, object]:
    """For each topic: the last decision, its clause and values, and what else bore on it in that cycle."""
    return {topic: _explanation(*cause) for topic, cause in causes.items()}


def _explanation(cycle: Cycle, event: Event) -> dict[str, object]:
    condition = CONDITIONS.get(str(dict(event.values).get("condition")))
    beside = [
        f"{other.kind + ' ' if other.kind is EventKind.LEVEL else ''}{other.detail} ({other.clause})"
        for other in cycle.outputs.events
        if other is not event and _bears_on(other, event)
    ]
    return {
        "time_s": cycle.time_ms / 1000,
        "at_m": round(cycle.truth.front_m, 1),
        "kind": event.kind,
        "clause": event.clause,
        "detail": event.detail,
        "rule": condition.__doc__ if condition and event.kind is EventKind.MODE else None,
        "values": _values(cycle, event),
        "beside": beside[-_MAX_BESIDE:],
    }


def _bears_on(other: Event, event: Event) -> bool:
    if topic_of(other) == "rejection":
        return other.kind is EventKind.BALISE_GROUP or topic_of(event) == "rejection"
    return other.kind in _TELLING or other.clause.startswith(_SUPERVISION_OF_LINK)


def _values(cycle: Cycle, event: Event) -> list[Value]:
    """With locations on the line's axis."""
    axis = Axis.of(cycle)
    return [
        (name, axis.place(value) if name.endswith("_at_m") and not isinstance(value, str) else value)
        for name, value in event.values
    ]


def _rows(moment: Moment) -> Iterator[Row]:
    if moment.order is not None:
        yield Row(source="operator", text=moment.order)
        return
    inputs, outputs = moment.cycle.inputs, moment.cycle.outputs
    for balise in inputs.balises:
        if balise.hex is None:
            yield Row(source="balise", way="in", text="A balise that cannot be decoded", alarming=True)
        else:
            yield _message(Kind.BALISE, "in", balise.hex, VERSION_2_0)
    yield from (_message(Kind.LOOP, "in", loop.hex, VERSION_2_0) for loop in inputs.loops)
    yield from _radio(moment, "in", inputs.radio)
    yield from (Row(source="driver", text=in_words(action)) for action in inputs.driver)
    sent, events = list(_radio(moment, "out", outputs.radio)), list(outputs.events)
    for row in sent:
        # The event that tells of a message gives its row the clause, and needs none of its own.
        told = row.bits and f"message {nid_message(row.bits.hex)} sent"
        if sending := next((event for event in events if event.detail == told), None):
            row.clause = sending.clause
            events.remove(sending)
    for (kind, clause), run in groupby(events, key=lambda event: (event.kind, event.clause)):
        if kind is EventKind.ACCEPTED:
            yield Row(source=kind, clause=clause, text=", ".join(dict.fromkeys(each.detail for each in run)))
            continue
        for event in run:
            alarming = topic_of(event) in ("brake", "rejection") or kind is EventKind.INTERNAL_ERROR
            values = _values(moment.cycle, event)
            yield Row(source=kind, clause=clause, text=event.detail, alarming=alarming, values=values)
    yield from sent


def _radio(moment: Moment, way: Literal["in", "out"], primitives: Iterable[Struct]) -> Iterator[Row]:
    for primitive in primitives:
        if isinstance(primitive, CARRIERS):
            version = version_told(moment.announcements.get(primitive.connection))
            yield replace(_message(Kind.RADIO, way, primitive.hex, version), connection=primitive.connection)
        else:
            yield Row(source="euroradio", way=way, text=in_words(primitive))


def _message(kind: Kind, way: Literal["in", "out"], digits: str, version: SystemVersion) -> Row:
    text, packets = headline(kind, digits, version)
    bits = Bits(kind, digits, str(version))
    return Row(source=kind, way=way, text=text, alarming=packets is None, packets=packets or (), bits=bits)


def in_words(record: Struct) -> str:
    """A tagged record, such as `set route: signal S2`."""
    tag, *fields = msgspec.to_builtins(record).items()
    given = ", ".join(f"{name} {value}" for name, value in fields if value not in (None, (), []))
    return str(tag[1]).replace("_", " ") + (f": {given}" if given else "")
