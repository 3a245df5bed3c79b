"""What packets 72 and 76 order."""

from etcs_spec.driver.languages import Language, fixed_text
from etcs_spec.driver.texts import Confirmation, TextOrder
from etcs_spec.language.record import Record
from etcs_spec.language.values import scale, special
from etcs_spec.notation import rule
from etcs_spec.units import Metres
from etcs_spec.vocabulary import Level, LevelChoice, Mode, etcs_id

_MODES = {
    0: Mode.FS,
    1: Mode.OS,
    2: Mode.SR,
    4: Mode.UN,
    6: Mode.SB,
    7: Mode.TR,
    8: Mode.PT,
    11: Mode.NL,
    12: Mode.LS,
    14: Mode.RV,
}
_LEVELS = dict(enumerate(Level))


def _limited(packet: Record, variable: str, unit: float) -> float | None:
    return None if special(variable, packet[variable]) else packet[variable] * unit


def _level(packet: Record, suffix: str) -> LevelChoice | None:
    level = _LEVELS.get(packet["M_LEVELTEXTDISPLAY" + suffix])
    return None if level is None else LevelChoice(level, packet.get("NID_NTC" + suffix))


@rule("3.12.3.1.4", "3.12.3.3.1")
def wording(packet: Record) -> str:
    """The words of a text: as sent, in Latin-1, or those stored for its number in English."""
    number = packet.get("Q_TEXT")
    if number is not None:
        return fixed_text(number, Language.ENGLISH)
    return bytes(turn["X_TEXT"] for turn in packet.iteration("X_TEXT")).decode("latin-1")


@rule("3.12.3.1.1", "3.12.3.1.2", "3.12.3.1.3", "3.12.3.1.9", "3.12.3.1.11", "3.12.3.5.1")
def text_order(packet: Record, origin: Metres) -> TextOrder:
    """A text with its conditions, placed on the axis."""
    unit = scale(packet["Q_SCALE"])
    distance = _limited(packet, "D_TEXTDISPLAY", unit)
    report = None
    if packet.get("Q_TEXTREPORT"):
        report = packet["NID_TEXTMESSAGE"], etcs_id(packet["NID_C"], packet["NID_RBC"])
    return TextOrder(
        text=wording(packet),
        number=packet.get("Q_TEXT"),
        important=bool(packet["Q_TEXTCLASS"]),
        all_events=bool(packet["Q_TEXTDISPLAY"]),
        start=None if distance is None else origin + distance,
        start_mode=_MODES.get(packet["M_MODETEXTDISPLAY"]),
        start_level=_level(packet, ""),
        length=_limited(packet, "L_TEXTDISPLAY", unit),
        duration=_limited(packet, "T_TEXTDISPLAY", 1.0),
        end_mode=_MODES.get(packet["M_MODETEXTDISPLAY_2"]),
        end_level=_level(packet, "_2"),
        confirmation=tuple(Confirmation)[packet["Q_TEXTCONFIRM"]],
        acknowledgement_ends=not packet.get("Q_CONFTEXTDISPLAY"),
        report=report,
    )


@rule("3.12.3.3.1")
def in_language(order: TextOrder, language: Language) -> str:
    """A fixed text follows the driver's language. A plain one stays as it was sent."""
    return order.text if order.number is None else fixed_text(order.number, language)
