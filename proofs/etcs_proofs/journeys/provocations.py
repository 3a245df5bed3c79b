"""A way to provoke each condition of 4.6.3, in whichever mode has a transition by it."""

from collections.abc import Callable
from functools import partial
from typing import Final, NamedTuple

from etcs_model.bench import packets
from etcs_model.interfaces.inputs import Cab
from etcs_proofs.journeys import ways
from etcs_proofs.journeys.journey import Script
from etcs_proofs.journeys.rig import Rig
from etcs_proofs.journeys.ways import UNLIMITED, area_here, close_desk, select
from etcs_spec.driver.dialogue import Acknowledgement, Choice
from etcs_spec.language.record import Record
from etcs_spec.modes.mode_profile import request_for
from etcs_spec.train.signals import Controller
from etcs_spec.vocabulary import Level, Mode


class Provocation(NamedTuple):
    """What happens, in words and as a script, and the level that it needs where the mode has a choice."""

    when: str
    act: Script
    level: Level = Level.L1
    ways_in: dict[Mode, Script] = {}  # noqa: RUF012
    """For the modes in which it needs more than the shortest way leaves behind."""


_NO_REACTION: Final = 2
_SHORT_M: Final = 20
_BEYOND_M: Final = 45
"""Past the end of a short MA by more than the 12 m of Q_NVLOCACC."""
_RELEASE: Final = {"Q_DANGERPOINT": 1, "D_DP": 200, "V_RELEASEDP": 8}
"""With a release speed of 40 km/h, no brake comes before the trip."""
_AT_DANGER: Final = packets.balise_authority(100, signal_kmh=0)


def _start(request: Acknowledgement, rig: Rig) -> None:
    select(rig, Choice.START)
    rig.accept(request)


def _authorise(mode: Mode, rig: Rig) -> None:
    if rig.mode in (Mode.SB, Mode.PT):
        select(rig, Choice.START)
        rig.expect(sent=(132,))
    rig.authorise(*area_here(mode))


def _agree_to(mode: Mode, rig: Rig) -> None:
    if rig.mode in (Mode.SB, Mode.PT):
        _authorise(mode, rig)
    else:
        so_far = () if rig.mode == Mode.FS else ((rig.mode, 0, 300, 0),)
        rig.authorise(packets.mode_areas(*so_far, (mode, 300, 1000, 350)))
    rig.accept(request_for(mode))


def _border(level: Level, rig: Rig, *content: Record) -> None:
    rig.cross(packets.level_order(None, level), *content)


def _enter_line(mode: Mode, rig: Rig) -> None:
    _border(Level.L1, rig, packets.balise_authority(5000), *packets.plain_track(), *area_here(mode))


def _overrun(rig: Rig) -> None:
    rig.authorise(*area_here(rig.mode), length=_SHORT_M, **_RELEASE)
    rig.roll(_BEYOND_M)


def _miss_group(rig: Rig) -> None:
    rig.tell(packets.linking((10, 99), (1000, 100)))
    rig.roll(40)


def _cross_the_wrong_way(rig: Rig) -> None:
    rig.cross(packets.linking((9, rig.groups + 2), reaction=_NO_REACTION, accuracy=10))
    rig.cross(reverse=True)


def _stop_unconditionally(rig: Rig) -> None:
    if rig.by_radio:
        rig.send(16, NID_EM=1)
        return
    # Levels 0 and NTC keep the stop for the border. The MA is there so that [39] does not hold.
    rig.cross(packets.session(), packets.level_order(60, Level.L2))
    rig.expect(sent=(159,))
    rig.send(3, packets.radio_authority(5000), *packets.plain_track())
    rig.send(16, NID_EM=1)
    _border(Level.L2, rig)


def _fall_silent(rig: Rig) -> None:
    rig.tell(packets.national_values(T_NVCONTACT=3, M_NVCONTACT=0))
    rig.wait(4)


def _exceed_sr_distance(rig: Rig) -> None:
    rig.send(2, Q_SCALE=1, D_SR=5)
    rig.roll(10)


def _leave_sr_list(rig: Rig) -> None:
    rig.send(2, packets.packet(63, **packets.listed(99)), Q_SCALE=1, D_SR=UNLIMITED)
    rig.cross()


def _override_lapses(rig: Rig) -> None:
    rig.start().authorise(packets.national_values(T_NVOVTRP=2), length=_SHORT_M, **_RELEASE)
    select(rig, Choice.OVERRIDE)
    rig.wait(2)


def _shunt_with_list(rig: Rig) -> None:
    ways.shunt(rig.prepare(Level.L2), packets.packet(49, **packets.listed(99)))
    rig.hang_up()


def _roll_behind_description(rig: Rig) -> None:
    rig.cross(packets.national_values(D_NVROLL=UNLIMITED))
    rig.stop()
    rig.signal(controller=Controller.BACKWARD)
    rig.roll(-(rig.travelled + 3))


def _leave_line_tripped(level: Level, rig: Rig) -> None:
    _border(level, rig)
    rig.stop()
    if rig.out.dmi.acknowledge == Acknowledgement.LEVEL_TRANSITION:
        rig.acknowledge()
    ways.acknowledge_trip(rig)


def _trip_without_train_data(rig: Rig) -> None:
    ways.identify(rig, Level.L1)
    ways.shunt(rig)
    _stop_shunting(rig)


def _stop_shunting(rig: Rig) -> None:
    rig.cross(packets.packet(132, Q_ASPECT=0))


def _open_desk(rig: Rig) -> None:
    rig.signal(cab=Cab.A)


def _both(first: Script, second: Script) -> Script:
    return lambda rig: (first(rig), second(rig))


def _in_national_trip(act: Script) -> Script:
    return _both(lambda rig: rig.national_says(tripped=True), act)


def _overriding(act: Script) -> Script:
    return _both(_selects(Choice.OVERRIDE), act)


def _selects(choice: Choice) -> Script:
    return partial(select, choice=choice)


def _by_authority(when: str, act: Callable[[Mode, Rig], None], mode: Mode) -> Provocation:
    """One that needs an RBC in SB and PT, where no balise can be reached."""
    ways_in: dict[Mode, Script] = {
        Mode.SB: _both(ways.stand_by_located, lambda rig: rig.prepare(Level.L2)),
        Mode.PT: lambda rig: ways.reach(rig, Mode.PT, Level.L2),
    }
    return Provocation(when, partial(act, mode), ways_in=ways_in)


_P, _L2 = Provocation, Level.L2
PROVOCATIONS: Final[dict[str, Provocation]] = {
    "1": _P("the driver isolates it", lambda rig: rig.select(Choice.ISOLATE)),
    "2": _P("a desk is opened", _open_desk),
    "3": _P("the sleeping signal ends at standstill", lambda rig: rig.signal(sleeping=False)),
    "4": _P("the power comes on", lambda rig: rig.signal(powered=True)),
    "5": _P("the driver selects Shunting without an RBC", ways.shunt),
    "6": _P("the RBC grants Shunting", ways.shunt, _L2),
    "7": _P("the trip is acknowledged in level 1", ways.acknowledge_trip),
    "8": _P("the driver accepts Staff Responsible", partial(_start, Acknowledgement.STAFF_RESPONSIBLE)),
    "10": _by_authority("the RBC answers Start with an MA", _authorise, Mode.FS),
    "12": _P("the antenna passes the EOA in level 1", _overrun),
    "13": _P("it finds a fault that bears on safety", lambda rig: rig.diagnose(safety_fault=True)),
    "14": _P("the sleeping signal comes with the desks closed", lambda rig: close_desk(rig, sleeping=True)),
    "15": _by_authority("the driver accepts On Sight", _agree_to, Mode.OS),
    "16": _P("the front end passes the EOA in level 2", _overrun, _L2),
    "17": _P("a linked group is missed whose reaction is a trip", _miss_group),
    "18": _P("a signal at danger is passed", lambda rig: rig.cross(_AT_DANGER)),
    "19": _P("the driver leaves Shunting", _selects(Choice.EXIT_SHUNTING)),
    "20": _P("an unconditional emergency stop is accepted", _stop_unconditionally, _L2),
    "21": _P("the level becomes 0", partial(_border, Level.L0)),
    "22": _P(
        "a desk is opened after a balise has said that this ends shunting",
        _both(_both(lambda rig: rig.cross(packets.packet(135)), Rig.stop), _open_desk),
    ),
    "23": _P("a desk is opened and shunting may go on", _open_desk),
    "25": _P("level 1 is entered with an MA", partial(_enter_line, Mode.FS)),
    "26": _P("the desk is closed with driver and train set for passive shunting", ways.shunt_passively),
    "27": _P(
        "the desk is closed and only the train is set for passive shunting",
        lambda rig: close_desk(rig, passive_shunting=True),
    ),
    "28": _P("the desk is closed", close_desk),
    "29": _P("the power goes off", lambda rig: rig.signal(powered=False)),
    "30": _P(
        "the desk is closed and only the driver is set for passive shunting",
        _both(_selects(Choice.CONTINUE_SHUNTING), close_desk),
    ),
    "31": _P("the RBC gives an MA without a mode profile", partial(_authorise, Mode.FS), _L2),
    "32": _P("a balise gives an MA without a mode profile", partial(_authorise, Mode.FS)),
    "34": _P("level 1 is entered in an On Sight area", partial(_enter_line, Mode.OS)),
    "35": _P("Shunting is selected in a national trip", _in_national_trip(ways.shunt)),
    "36": _P("a group is passed that the list for Staff Responsible leaves out", _leave_sr_list, _L2),
    "37": _P(
        "the driver selects Override",
        _selects(Choice.OVERRIDE),
        ways_in={Mode.SB: lambda rig: rig.prepare(_L2)},
    ),
    "38": _P("level NTC is left in a national trip", _in_national_trip(partial(_border, Level.L0))),
    "39": _P("level 1 is entered without an MA", partial(_border, Level.L1)),
    "40": _P("an On Sight area starts where the train is", partial(_authorise, Mode.OS)),
    "41": _P("the RBC is silent for longer than T_NVCONTACT", _fall_silent, _L2),
    "42": _P("the distance for Staff Responsible is exceeded", _exceed_sr_distance, _L2),
    "43": _P(
        "the former EOA is passed after the override has run out",
        lambda rig: rig.roll(30),
        ways_in={Mode.SR: _override_lapses},
    ),
    "44": _P("level 1 is entered under override", _overriding(partial(_border, Level.L1))),
    "45": _P("level 2 is entered under override", _overriding(partial(_border, _L2))),
    "46": _P("the driver selects Non Leading", ways.follow),
    "47": _P("the non-leading signal ends at standstill", lambda rig: rig.signal(non_leading=False)),
    "49": _P("a balise stops shunting movements", _stop_shunting),
    "50": _by_authority("the driver accepts Shunting", _agree_to, Mode.SH),
    "51": _P("a shunting area starts where the train is", partial(_authorise, Mode.SH)),
    "52": _P(
        "a group is passed that the list for Shunting leaves out",
        Rig.cross,
        ways_in={Mode.SH: _shunt_with_list},
    ),
    "54": _P("a balise stops trains in SR", lambda rig: rig.cross(packets.packet(137, Q_SRSTOP=0))),
    "56": _P("the level becomes NTC", partial(_border, Level.NTC)),
    "58": _P("the driver accepts SN", partial(_start, Acknowledgement.NATIONAL_SYSTEM), Level.NTC),
    "59": _P("the driver accepts Reversing", ways.reverse),
    "60": _P("the driver accepts Unfitted", partial(_start, Acknowledgement.UNFITTED), Level.L0),
    "61": _P("level 1 is entered in a shunting area", partial(_enter_line, Mode.SH)),
    "62": _P("the trip is acknowledged in level 0", partial(_leave_line_tripped, Level.L0)),
    "63": _P("the trip is acknowledged in level NTC", partial(_leave_line_tripped, Level.NTC)),
    "65": _P("a group has system version 3.0", lambda rig: rig.cross(M_VERSION=0x30)),
    "66": _P("a linked group is passed the other way than announced", _cross_the_wrong_way),
    "67": _P(
        "level 1 is entered at a signal at danger",
        lambda rig: _border(Level.L1, rig, _AT_DANGER, *packets.plain_track()),
    ),
    "68": _P(
        "the trip is acknowledged in level 0 without train data",
        partial(_leave_line_tripped, Level.L0),
        ways_in={Mode.TR: _trip_without_train_data},
    ),
    "69": _P("the train rolls back behind the start of the track description", _roll_behind_description),
    "70": _by_authority("the driver accepts Limited Supervision", _agree_to, Mode.LS),
    "71": _P("level 1 is entered in a Limited Supervision area", partial(_enter_line, Mode.LS)),
    "72": _P("a Limited Supervision area starts where the train is", partial(_authorise, Mode.LS)),
    "73": _P("an On Sight area replaces the one that the train is in", partial(_authorise, Mode.OS)),
    "74": _P("a Limited Supervision area replaces the one the train is in", partial(_authorise, Mode.LS)),
}
