"""A train as its RBC knows it, and what its position reports say."""

from msgspec import Struct

from etcs_model.trackside.engineering import Authority, Engineering, Group
from etcs_spec.language.record import Record
from etcs_spec.language.values import scale, special, speed
from etcs_spec.units import UNLIMITED, Metres, Speed
from etcs_spec.vocabulary import Level, Mode, split_id

_REVERSE, _NOMINAL = 0, 1
_INTEGRITY_LOST = 3


class Stop(Struct, frozen=True):
    """An emergency stop. Without a position it is unconditional."""

    at: int | None
    automatic: bool
    """Whether the RBC ordered it for the interlocking, and revokes it once the train has answered."""
    answered: bool = False


class Train:
    """What only the RBC that talks to a train keeps. Its position is in the register."""

    def __init__(self, engine: int) -> None:
        self.engine = engine
        self.data: Record | None = None
        self.length: Metres | None = None
        self.mode: Mode | None = None
        self.level: Level | None = None
        self.lrbg: Group | None = None
        """Known only while the train faces the way of the line."""
        self.front: Metres = 0.0
        self.in_charge = False
        self.given: Authority | None = None
        self.overridden: Metres | None = None
        """The EOA that the driver has chosen to pass."""
        self.requested = False
        self.resend = False
        self.has_parameters = False
        self.permitted = True
        self.stops: dict[int, Stop] = {}
        self.last_nid_em = 0
        self.shortening: Authority | None = None
        self.tsr_revision = -1
        self.dismissed = False
        """It has been told to hang up."""
        self.leaving_at: Metres | None = None
        """The border at which it is being handed over to a neighbour."""
        self.consent: Metres | None = None
        """How far the accepting RBC lets it go."""
        self.announced = False
        self.arriving_at: Metres | None = None
        """The border at which a neighbour is handing it over."""
        self.entered_at: Metres = -UNLIMITED
        """The last border that it had reached when this RBC took charge of it."""


class Fix(Struct, frozen=True):
    """A position report on the line's own axis."""

    lrbg: Group
    front: Metres
    min_front: Metres
    max_front: Metres
    speed: Speed
    safe_length: Metres | None
    integrity_lost: bool


def reported_mode(report: Record) -> Mode:
    """The mode in a position report."""
    return Mode(special("M_MODE", report["M_MODE"]) or Mode.SF)


def reported_level(report: Record) -> Level:
    """The level in a position report."""
    return Level(str(special("M_LEVEL", report["M_LEVEL"])).removeprefix("level_").upper())


def known_group(plan: Engineering, identity: int) -> Group | None:
    """The group of the line that has an identity."""
    nid_c, nid_bg = split_id(identity)
    return plan.by_identity.get(nid_bg) if nid_c == plan.layout.line.nid_c else None


def fix_of(plan: Engineering, report: Record) -> Fix | None:
    """Where a report puts a train, if its group is known and it faces the way of the line."""
    lrbg = known_group(plan, report["NID_LRBG"])
    oriented = report["NID_PACKET"] == 0 and report["Q_DIRLRBG"] == _NOMINAL
    if lrbg is None or not oriented or report["Q_DLRBG"] not in (_REVERSE, _NOMINAL):
        return None
    if any(special(name, report[name]) for name in ("D_LRBG", "L_DOUBTOVER", "L_DOUBTUNDER")):
        return None
    unit = scale(report["Q_SCALE"])
    front = lrbg.at + unit * report["D_LRBG"] * (1 if report["Q_DLRBG"] == _NOMINAL else -1)
    backwards = report["V_TRAIN"] > 0 and report["Q_DIRTRAIN"] != _NOMINAL
    safe_length = report.get("L_TRAININT")
    return Fix(
        lrbg=lrbg,
        front=front,
        min_front=front - unit * report["L_DOUBTOVER"],
        max_front=front + unit * report["L_DOUBTUNDER"],
        speed=speed(report["V_TRAIN"]) * (-1 if backwards else 1),
        safe_length=None if safe_length is None else float(safe_length),
        integrity_lost=report["Q_LENGTH"] == _INTEGRITY_LOST,
    )
