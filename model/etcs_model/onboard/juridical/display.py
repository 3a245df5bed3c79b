"""Records what the driver is shown and hears."""

from collections import Counter
from collections.abc import Iterator
from operator import attrgetter

from etcs_model.interfaces.display import DmiState
from etcs_model.interfaces.outputs import Outputs
from etcs_model.onboard.juridical.entry import Entry, entry
from etcs_model.onboard.shortcuts import Seen
from etcs_spec.driver.dialogue import Acknowledgement
from etcs_spec.driver.texts import TextOrder
from etcs_spec.juridical import display
from etcs_spec.juridical.variables import code
from etcs_spec.language.record import record
from etcs_spec.supervision.states import SupervisionStatus
from etcs_spec.vocabulary import Level

_FLAGS = (
    "track_ahead_free",
    "override",
    "braking",
    "slippery",
    "reversing_allowed",
    "level_crossing",
    "emergency_stop",
)
_OTHERS = ("mode", "level", "announced_level", "acknowledge", "connection", "entering", "trip_reason")
_frame = attrgetter(*_FLAGS, *_OTHERS, "track_conditions", "notices", "brake_causes", "texts", "status")
_gauges = attrgetter("permitted_kmh", "floi_kmh", "target_kmh", "target_distance_m", "release_kmh")
_GAUGES = ("V_PERM", "V_FLOI", "V_TARGET", "D_TARGET", "V_RELEASE")


def level_to_acknowledge(dmi: DmiState) -> Level | None:
    """The level that is announced or, past the border, the one that has been entered."""
    choice = dmi.announced_level or dmi.level
    return choice.level if choice else None


def _shown(dmi: DmiState) -> list[str]:
    """The things on the display, as the rows of the tables name them."""
    rows = [f"mode/{dmi.mode}", f"connection/{dmi.connection}", f"acknowledge/{dmi.acknowledge}"]
    rows += [f"status/{flag}" for flag in _FLAGS if getattr(dmi, flag)]
    rows += [f"notice/{notice}" for notice in dmi.notices]
    rows += [f"brake/{cause}" for cause in dmi.brake_causes]
    if dmi.level:
        rows.append(f"level/{dmi.level.level}")
    if dmi.acknowledge == Acknowledgement.LEVEL_TRANSITION:
        rows.append(f"acknowledge/{level_to_acknowledge(dmi)}")
    elif dmi.announced_level:
        rows.append(f"announced/{dmi.announced_level.level}")
    if dmi.entering:
        rows.append(f"entering/{dmi.mode}")
    if dmi.trip_reason:
        rows.append(f"trip/{dmi.trip_reason.replace(' ', '_')}")
    return rows


def _text(order: TextOrder, change: str) -> Entry:
    if order.number is not None:
        return entry(f"fixed_text_{change}", Q_TEXT=order.number)
    octets = order.text.encode("latin-1")
    return Entry(f"plain_text_{change}", record(X_TEXT_k=[{"X_TEXT": octet} for octet in octets]))


def _monitoring(outputs: Outputs | None, early: bool) -> Entry:
    dmi = outputs.dmi if outputs else DmiState()
    monitoring = outputs.supervision.monitoring if outputs and outputs.supervision else None
    return entry(
        "monitoring",
        M_SDMTYPE=display.monitoring_type(monitoring, early),
        M_SDMSUPSTAT=code("M_SDMSUPSTAT", dmi.status or SupervisionStatus.NORMAL),
        **{name: display.gauge(name, shown) for name, shown in zip(_GAUGES, _gauges(dmi), strict=True)},
    )


class Display:
    """Remembers the display as it was last recorded. It starts blank."""

    def __init__(self) -> None:
        self.dmi = DmiState()
        self.texts: tuple[TextOrder, ...] = ()
        """What stands behind each of `dmi.texts`."""
        self._frame, self._gauges = Seen(), Seen()
        self._monitoring = _monitoring(None, False)
        self._early = False
        """Whether the train is in pre-indication monitoring."""
        self._symbols = self._messages = self._national = 0
        self._system = code("NID_STMX", "all")
        """The system that the status messages are about. Its trip may be shown after its level is left."""

    def step(self, outputs: Outputs, texts: tuple[TextOrder, ...], entries: list[Entry]) -> None:
        """Add what has changed."""
        dmi, supervision = outputs.dmi, outputs.supervision
        kind = supervision.monitoring if supervision else None
        early = supervision is not None and supervision.pre_indication
        warned, self._early = early and not self._early, early
        gauges = _gauges(dmi), dmi.status, early, kind
        if self._gauges.changed(gauges):
            monitoring = _monitoring(outputs, early)
            if monitoring != self._monitoring:
                self._monitoring = monitoring
                entries.append(monitoring)
        if self._frame.changed(_frame(dmi)) or warned:
            entries += self._changes(outputs, texts if dmi.texts else (), warned)
            self.dmi = dmi

    def _changes(self, outputs: Outputs, texts: tuple[TextOrder, ...], warned: bool) -> Iterator[Entry]:
        dmi, rows = outputs.dmi, _shown(outputs.dmi)
        fresh = Counter(texts) - Counter(self.texts)
        yield from (_text(order, "removed") for order in (Counter(self.texts) - Counter(texts)).elements())
        yield from (_text(order, "shown") for order in fresh.elements())
        symbols = display.bitset(display.SYMBOL, rows)
        for shown in dmi.track_conditions:
            symbols |= display.condition_symbol(shown.setting, shown.stage, shown.automatic)
        messages = display.bitset(display.STATUS_MESSAGE, rows)
        national = display.bitset(display.NATIONAL_STATUS, rows)
        if symbols != self._symbols:
            yield entry("symbols", DMI_SYMB_STATUS=symbols)
        if messages != self._messages:
            yield entry("status_messages", SYSTEM_STATUS_MESSAGE=messages)
        if not self._national and outputs.level and outputs.level.nid_ntc is not None:
            self._system = outputs.level.nid_ntc
        if national != self._national:
            event = code("NID_STMEVENT", "status_message")
            yield entry(
                "national_status",
                NID_STMX=self._system,
                NID_STMEVENT=event,
                STM_SYSTEM_STATUS_MESSAGE=national,
            )
        told = bool(messages & ~self._messages or national & ~self._national)
        attention = display.calls_attention(
            dmi.acknowledge, dmi.braking, asked_before=self.dmi.acknowledge, braking_before=self.dmi.braking
        )
        news = told or warned or any(order.important for order in fresh) or attention
        monitoring = outputs.supervision.monitoring if outputs.supervision else None
        if sounds := display.sounds(news, dmi.status != self.dmi.status, dmi.status, monitoring):
            yield entry("sound", DMI_SOUND_STATUS=sounds)
        self.texts, self._symbols, self._messages, self._national = texts, symbols, messages, national
