"""What a scenario can say about one train in one cycle. Events wait for it, and expectations ask for it."""

from collections.abc import Callable, Iterator
from typing import Annotated, Literal, TypeAlias

from msgspec import Meta

from etcs_model.checking import shown
from etcs_model.codec import Kind, Malformed, decode
from etcs_model.interfaces.euroradio import FromEuroRadio, ToEuroRadio
from etcs_model.scenario.cycle import Cycle, nid_message
from etcs_model.trackside.description import Entry, LevelName, Words
from etcs_spec.driver.dialogue import Acknowledgement, Notice
from etcs_spec.language.record import Record
from etcs_spec.units import in_kmh
from etcs_spec.vocabulary import Mode, SystemVersion

Span: TypeAlias = float | Annotated[tuple[float, ...], Meta(min_length=2, max_length=2)]
"""The lowest and the highest value, or one that is met to within 0.5."""
Clause: TypeAlias = Annotated[str, Meta(pattern=r"^([A-Z][-A-Z0-9]*:)?[0-9A][.0-9A-Za-z]*$", max_length=60)]
MessageNumber: TypeAlias = Annotated[int, Meta(ge=0, le=255)]
Primitive: TypeAlias = Literal[
    "connect_request", "connect_confirm", "disconnect_request", "disconnect_indication"
]

_ROUNDING = 0.5
RADIO_KEYS = ("sent", "received", "primitive")


class Condition(Entry, frozen=True, kw_only=True):
    """Each key that is given must hold. Position and speed are the true ones."""

    mode: Mode | None = None
    level: LevelName | None = None
    standing: bool | None = None
    position_m: Span | None = None
    speed_kmh: Span | None = None
    permitted_kmh: Span | None = None
    mrsp_kmh: Span | None = None
    release_kmh: Span | None = None
    eoa_m: Span | None = None
    brake: Literal["service", "emergency", "any", "none"] | None = None
    override: bool | None = None
    asks: Acknowledgement | None = None
    notice: Notice | None = None
    text: Words | None = None
    decision: Clause | None = None
    """The EVC notes an event under this clause."""
    sent: MessageNumber | None = None
    received: MessageNumber | None = None
    primitive: Primitive | None = None
    fields: dict[str, int] | None = None
    """Raw values, each of which stands somewhere in the message that is sent or received."""


def _limit(cycle: Cycle, name: str) -> float | None:
    return getattr(cycle.outputs.supervision, name, None)


def _brakes(cycle: Cycle) -> tuple[str, ...]:
    commands = cycle.outputs.train
    applied = ("service",) * commands.service_brake + ("emergency",) * commands.emergency_brake
    return applied or ("none",)


_READINGS: dict[str, Callable[[Cycle], object]] = {
    "mode": lambda cycle: cycle.outputs.mode,
    "level": lambda cycle: cycle.outputs.level and cycle.outputs.level.level,
    "standing": lambda cycle: cycle.truth.speed_mps == 0,
    "position_m": lambda cycle: cycle.truth.front_m,
    "speed_kmh": lambda cycle: in_kmh(abs(cycle.truth.speed_mps)),
    "permitted_kmh": lambda cycle: _limit(cycle, "permitted_kmh"),
    "mrsp_kmh": lambda cycle: _limit(cycle, "mrsp_kmh"),
    "release_kmh": lambda cycle: _limit(cycle, "release_kmh"),
    "eoa_m": lambda cycle: cycle.eoa_m,
    "brake": _brakes,
    "override": lambda cycle: cycle.outputs.dmi.override,
    "asks": lambda cycle: cycle.outputs.dmi.acknowledge,
    "notice": lambda cycle: cycle.outputs.dmi.notices,
    "text": lambda cycle: tuple(each.text for each in cycle.outputs.dmi.texts),
    "decision": lambda cycle: tuple(event.clause for event in cycle.outputs.events),
}


def given_keys(condition: Condition) -> dict[str, object]:
    """The keys of a condition that say something."""
    values = ((key, getattr(condition, key)) for key in Condition.__struct_fields__)
    return {key: value for key, value in values if value is not None}


def described(condition: Condition) -> str:
    """A condition in words."""
    return " and ".join(f"{key} is {_said(value)}" for key, value in given_keys(condition).items())


class Test:
    """Tries a condition on cycles. `version` is that of the radio messages."""

    __test__ = False

    def __init__(self, condition: Condition, version: SystemVersion) -> None:
        self._condition, self._version = condition, version
        keys = given_keys(condition)
        self._wanted = [(key, value) for key, value in keys.items() if key in _READINGS]
        self._by_radio = any(key in keys for key in RADIO_KEYS)

    def met(self, cycle: Cycle, skipped: int = 0) -> int | None:
        """None unless it holds; else how many of the cycle's primitives are used up, the received first.

        So one test can go on in the same cycle where another has ended.
        """
        if self._by_radio and not (cycle.inputs.radio or cycle.outputs.radio):
            return None
        for key, wanted in self._wanted:
            if not _agrees(key, _READINGS[key](cycle), wanted):
                return None
        if not self._by_radio:
            return skipped
        primitives = (*cycle.inputs.radio, *cycle.outputs.radio)
        for index in range(skipped, len(primitives)):
            if self._is_wanted(primitives[index], received=index < len(cycle.inputs.radio)):
                return index + 1
        return None

    def found(self, cycle: Cycle) -> str:
        """What its keys are in a cycle, in words."""
        return " and ".join(f"{key} is {_listed(_READINGS[key](cycle))}" for key, _ in self._wanted)

    def _is_wanted(self, primitive: FromEuroRadio | ToEuroRadio, received: bool) -> bool:
        condition = self._condition
        if condition.primitive is not None:
            return primitive.__struct_config__.tag == condition.primitive
        bits = getattr(primitive, "hex", None)
        if bits is None or nid_message(bits) != (condition.received if received else condition.sent):
            return False
        if not condition.fields:
            return True
        try:
            message = decode(Kind.RADIO, bits, self._version)
        except Malformed:
            return False
        values = {pair for record in (message.header, *message.packets) for pair in _values(record)}
        return values >= {(name.upper(), value) for name, value in condition.fields.items()}


def _values(record: Record) -> Iterator[tuple[str, int]]:
    yield from record.values.items()
    for turns in record.iterations.values():
        for turn in turns:
            yield from _values(turn)


def _agrees(key: str, found: object, wanted: object) -> bool:
    if isinstance(found, tuple):
        return wanted in found or (key == "brake" and wanted == "any" and found != ("none",))
    if isinstance(wanted, tuple):
        return isinstance(found, float | int) and wanted[0] <= found <= wanted[1]
    if isinstance(wanted, float):
        return isinstance(found, float | int) and abs(found - wanted) <= _ROUNDING
    return found == (str(wanted) if key == "level" else wanted)


def _said(value: object) -> str:
    if isinstance(value, dict):
        return ", ".join(f"{name} = {raw}" for name, raw in value.items())
    if isinstance(value, tuple):
        return " to ".join(map(_said, value))
    if isinstance(value, float):
        return shown(round(value, 1))
    return str(value) if isinstance(value, str) else shown(value)


def _listed(found: object) -> str:
    if isinstance(found, tuple):
        return ", ".join(map(_said, found)) or "none"
    return "none" if found is None else _said(found)
