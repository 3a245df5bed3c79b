"""Keeps the trackside's texts, from their arrival to their end."""

from collections.abc import Iterable

from etcs_model.interfaces.display import Text
from etcs_model.onboard.balises.position import Position
from etcs_model.onboard.mail import Mail
from etcs_model.onboard.modes.status import Status
from etcs_model.onboard.radio.link import Link
from etcs_model.onboard.radio.requests import Answer
from etcs_model.onboard.shortcuts import Seen
from etcs_model.onboard.store import Slot, Store
from etcs_model.onboard.train_interface.motion import Motion
from etcs_spec.acceptance.information import Info, Information
from etcs_spec.driver.text_packets import in_language, text_order
from etcs_spec.driver.texts import (
    Moment,
    StoredText,
    TextOrder,
    Texts,
    advanced,
    after_acknowledgement,
    awaits_report,
    end_location,
    end_time,
    in_display_order,
    text_brake,
)
from etcs_spec.language.message_numbers import FromTrain
from etcs_spec.modes.functions import Function
from etcs_spec.modes.stored_data import Data
from etcs_spec.notation import implements
from etcs_spec.supervision.brake_causes import BrakeCause
from etcs_spec.units import UNLIMITED
from etcs_spec.vocabulary import EtcsId, Mode


def _next(marks: Iterable[float | None], reached: float) -> float:
    return min((mark for mark in marks if mark is not None and mark > reached), default=UNLIMITED)


def _replace(slot: Slot[Texts], texts: Iterable[StoredText | None]) -> None:
    kept = Texts(tuple(text for text in texts if text is not None))
    if kept != slot.value:
        slot.set(kept)


class TextKeeper:
    """The owner of the plain and the fixed texts."""

    takes = (Info.PLAIN_TEXT, Info.FIXED_TEXT)

    def __init__(
        self, store: Store, motion: Motion, position: Position, status: Status, link: Link, mail: Mail
    ) -> None:
        self._store, self._motion, self._position = store, motion, position
        self._status, self._link, self._mail = status, link, mail
        self._slots = {
            Info.PLAIN_TEXT: store.add(Data.PLAIN_TEXTS, Texts()),
            Info.FIXED_TEXT: store.add(Data.FIXED_TEXTS, Texts()),
        }
        self.shown: tuple[Text, ...] = ()
        self.orders: tuple[TextOrder, ...] = ()
        """What stands behind each text that is shown."""
        self.to_acknowledge: StoredText | None = None
        self._brakes: set[BrakeCause] = set()
        self._reports: list[tuple[int, EtcsId]] = []
        self._seen = Seen()
        self._next_location = self._next_time = UNLIMITED

    def awaits_report(self, nid_textmessage: int) -> bool:
        """Whether a text with this identity is still to be acknowledged."""
        return any(awaits_report(text, nid_textmessage) for text in self._stored())

    @implements("3.12.3.1.1", "EVC-SIMULATOR:5.3.3", "EVC-SIMULATOR:5.3.5")
    def receive(self, information: Information) -> None:
        """Store a text, unless the very same one is waiting or on display."""
        origin = self._position.front if information.origin is None else information.origin
        slot, order = self._slots[information.kind], text_order(information.packet, origin)
        if all(text.order != order or text.acknowledged for text in slot.value.items):
            _replace(slot, (*slot.value.items, StoredText(order=order)))

    @implements("3.12.3.4.7.2", "3.12.3.5.2", "EVC-SIMULATOR:5.3.7")
    def acknowledge(self) -> None:
        """Take the driver's answer to the text that asked for it."""
        answered, version = self.to_acknowledge, self._store.system_version.value
        if answered is None:
            return
        if answered.order.report is not None:
            self._reports.append(answered.order.report)
        for slot in self._slots.values():
            texts = slot.value.items
            _replace(
                slot, (after_acknowledgement(t, version) if t.order is answered.order else t for t in texts)
            )

    @implements("OPENETCS-ARCHITECTURE:4.2.11.5")
    def step(self) -> None:
        """Bring the texts up to date, if anything that they wait for has come."""
        if (
            self._seen.changed((self._store.revision, self._status.mode))
            or self._position.front >= self._next_location
            or self._motion.now >= self._next_time
        ):
            self._advance()
        if self._reports:
            self._report()

    def _stored(self) -> list[StoredText]:
        return [text for slot in self._slots.values() for text in slot.value.items]

    def _advance(self) -> None:
        store, mode = self._store, self._status.mode
        now = Moment(self._position.settled_front, self._motion.now, mode, store.level.value)
        if mode == Mode.NP:
            self._reports.clear()
        if self._status.active[Function.TEXTS]:
            for slot in self._slots.values():
                _replace(slot, (advanced(text, now) for text in slot.value.items))
        stored = self._stored()
        shown = in_display_order(stored)
        language = store.language.value
        self.shown = tuple(
            Text(in_language(t.order, language), t.order.important, t.unconfirmed) for t in shown
        )
        self.orders = tuple(text.order for text in shown)
        self.to_acknowledge = next((text for text in shown if text.unconfirmed), None)
        self._command({cause for text in shown if (cause := text_brake(text))})

        self._seen.note((store.revision, mode))
        places = (end_location(t.order, t.shown) if t.shown else t.order.start for t in stored)
        self._next_location = _next(places, now.front)
        self._next_time = _next((end_time(t.order, t.shown) for t in stored if t.shown), now.time)

    @implements("3.12.3.4.7", "3.14.1.7.5", "EVC-SIMULATOR:5.3.3")
    def _command(self, brakes: set[BrakeCause]) -> None:
        self._mail.brakes.extend((cause, cause in brakes) for cause in sorted(brakes ^ self._brakes))
        self._brakes = brakes

    @implements("3.12.3.5.2", "OPENETCS-ARCHITECTURE:4.2.11.6")
    def _report(self) -> None:
        """Send each report as soon as there is a session with the RBC that asked for it."""
        reports, self._reports = self._reports, []
        for identity, rbc in reports:
            if self._link.in_session(rbc):
                self._mail.radio.append(
                    Answer(FromTrain.TEXT_ACKNOWLEDGED, {"NID_TEXTMESSAGE": identity}, rbc)
                )
            else:
                self._reports.append((identity, rbc))
