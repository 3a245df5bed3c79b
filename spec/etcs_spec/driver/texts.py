"""Text messages from the trackside: when they appear, go, and brake the train."""

from enum import StrEnum, auto

from msgspec import Struct, structs

from etcs_spec.notation import reading, rule
from etcs_spec.supervision.brake_causes import BrakeCause
from etcs_spec.units import TIME_RESOLUTION, Metres, Seconds
from etcs_spec.vocabulary import EtcsId, LevelChoice, Mode, SystemVersion


class Confirmation(StrEnum):
    """Whether the driver must acknowledge a text, and what being late does. In the order of Q_TEXTCONFIRM."""

    NONE = auto()
    REQUIRED = auto()
    SERVICE_BRAKE = auto()
    EMERGENCY_BRAKE = auto()


class TextOrder(Struct, frozen=True, kw_only=True):
    """A text with its conditions. An event that is not used is None."""

    text: str
    number: int | None = None
    """The Q_TEXT of a fixed text."""
    important: bool
    all_events: bool
    start: Metres | None
    start_mode: Mode | None
    start_level: LevelChoice | None
    length: Metres | None
    duration: Seconds | None
    end_mode: Mode | None
    end_level: LevelChoice | None
    confirmation: Confirmation
    acknowledgement_ends: bool
    report: tuple[int, EtcsId] | None
    """The text's identity, and the RBC that is to hear of its acknowledgement."""


class Moment(Struct, frozen=True):
    """What the events read."""

    front: Metres
    time: Seconds
    mode: Mode
    level: LevelChoice | None


class StoredText(Struct, frozen=True, kw_only=True):
    """A text, and how far it has come."""

    order: TextOrder
    shown: Moment | None = None
    """When its display began."""
    was_in_mode: bool = False
    left_mode: bool = False
    was_in_level: bool = False
    left_level: bool = False
    overdue: bool = False
    """The end condition has been met, and only the acknowledgement is missing."""
    acknowledged: bool = False

    @property
    def unconfirmed(self) -> bool:
        """Whether it needs an acknowledgement that it has not had."""
        return self.order.confirmation != Confirmation.NONE and not self.acknowledged


class Texts(Struct, frozen=True):
    """The texts of one kind, oldest first."""

    items: tuple[StoredText, ...] = ()

    def up_to(self, location: Metres) -> "Texts":
        """Without the texts that start beyond a location. The others keep their ends."""
        return Texts(tuple(t for t in self.items if t.order.start is None or t.order.start <= location))


reading(
    "3.12.3.4.3",
    problem="A text may name an end mode or level that the train is not in, or use no end event at all.",
    choice="The event is a change out of that mode or level during the display. With no end event, only an "
    "acknowledgement, if one is asked for, or a deletion ends the text.",
    why="Of the possible meanings, this one never keeps a text from the driver.",
)
reading(
    "3.12.3.4.6",
    problem="A text may have a length but no start location for it to count from.",
    choice="The length then counts from where the display began.",
    why="The driver sees the text over the whole of its length.",
)
reading(
    "3.14.1.7.5",
    problem="A change of mode can delete a text that holds the brake, and it can then not be acknowledged.",
    choice="The brake command ends with the text.",
    why="Nothing could release it otherwise.",
)


def _combined(all_events: bool, events: list[bool]) -> bool:
    return all(events) if all_events else any(events)


@rule("3.12.3.4.1", "3.12.3.4.2", "3.12.3.4.3.1")
def starts(order: TextOrder, now: Moment) -> bool:
    """Whether one or all of the start events that are used hold. With none, the text starts at once."""
    events = []
    if order.start is not None:
        events.append(now.front >= order.start)
    if order.start_mode is not None:
        events.append(now.mode == order.start_mode)
    if order.start_level is not None:
        events.append(now.level == order.start_level)
    return not events or _combined(order.all_events, events)


@rule("3.12.3.4.6")
def end_location(order: TextOrder, shown: Moment) -> Metres | None:
    """The length counts from the start location, whichever event began the display."""
    if order.length is None:
        return None
    return (shown.front if order.start is None else order.start) + order.length


@rule("3.12.3.4.3")
def end_time(order: TextOrder, shown: Moment) -> Seconds | None:
    """The duration counts from the beginning of the display."""
    return None if order.duration is None else shown.time + order.duration - TIME_RESOLUTION


@rule("3.12.3.4.1", "3.12.3.4.3", "3.12.3.4.3.1")
def ends(text: StoredText, shown: Moment, now: Moment) -> bool:
    """Whether one or all of the end events that are used have come."""
    order, events = text.order, []
    if (location := end_location(order, shown)) is not None:
        events.append(now.front >= location)
    if (time := end_time(order, shown)) is not None:
        events.append(now.time >= time)
    if order.end_mode is not None:
        events.append(text.left_mode)
    if order.end_level is not None:
        events.append(text.left_level)
    return _combined(order.all_events, events) if events else text.acknowledged


@rule("3.12.3.4.4", "3.12.3.4.5", "3.12.3.4.7.1")
def advanced(text: StoredText, now: Moment) -> StoredText | None:
    """A text at a later moment, or None once it is over for good."""
    order, shown = text.order, text.shown or now
    if text.shown is None and not starts(order, now):
        return text
    in_mode, in_level = now.mode == order.end_mode, now.level == order.end_level
    later = structs.replace(
        text,
        shown=shown,
        was_in_mode=in_mode,
        left_mode=text.left_mode or (text.was_in_mode and not in_mode),
        was_in_level=in_level,
        left_level=text.left_level or (text.was_in_level and not in_level),
    )
    if not ends(later, shown, now):
        return later
    return structs.replace(later, overdue=True) if text.shown is not None and text.unconfirmed else None


@rule("3.12.3.4.3.2", "3.12.3.4.7.1", "3.12.3.4.7.2", "6.6.2.1.1")
def after_acknowledgement(text: StoredText, operated: SystemVersion) -> StoredText | None:
    """An acknowledged text goes, unless it is to stay until its end, which system version 1 does not know."""
    if text.overdue or text.order.acknowledgement_ends or operated.x == 1:
        return None
    return structs.replace(text, acknowledged=True)


@rule("3.12.3.4.7")
def text_brake(text: StoredText) -> BrakeCause | None:
    """The brake that a text commands from its end until its acknowledgement."""
    if text.overdue and text.order.confirmation == Confirmation.SERVICE_BRAKE:
        return BrakeCause.TEXT_SERVICE_BRAKE
    if text.overdue and text.order.confirmation == Confirmation.EMERGENCY_BRAKE:
        return BrakeCause.TEXT_EMERGENCY_BRAKE
    return None


@rule("3.12.3.1.10", "3.12.3.2.1")
def in_display_order(texts: list[StoredText]) -> list[StoredText]:
    """The texts on display: important ones before all others, and within a class the oldest first."""
    shown = [(not text.order.important, text.shown.time, text) for text in texts if text.shown is not None]
    return [text for *_, text in sorted(shown, key=lambda each: each[:2])]


@rule("3.12.3.5.3")
def awaits_report(text: StoredText, nid_textmessage: int) -> bool:
    """Whether a text holds on to this identity, which no other text may then take."""
    return text.unconfirmed and text.order.report is not None and text.order.report[0] == nid_textmessage
