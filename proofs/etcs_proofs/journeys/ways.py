"""A short way from power-on to each mode, and the moves that journeys share."""

from typing import Final

from etcs_model.bench import packets
from etcs_model.interfaces.driver import EnterDriverId, EnterLevel, EnterRbcContact
from etcs_model.interfaces.inputs import Cab
from etcs_proofs.journeys.journey import Script
from etcs_proofs.journeys.rig import Rig
from etcs_spec.driver.dialogue import Acknowledgement, Choice
from etcs_spec.language.record import Record
from etcs_spec.modes.mode_profile import request_for
from etcs_spec.train.signals import Controller
from etcs_spec.vocabulary import Level, Mode

DRIVER_ID: Final = EnterDriverId("4711")
CONTACT: Final = EnterRbcContact(packets.COUNTRY, packets.RBC, "123")
UNLIMITED: Final = 32767
"""As a raw distance."""
OWN_LEVEL: Final = {Mode.UN: Level.L0, Mode.SN: Level.NTC}
"""The modes that have one level only."""


def area_here(mode: Mode) -> tuple[Record, ...]:
    """The mode profile, if any, with which an MA gives a mode from its reference group on."""
    return () if mode == Mode.FS else (packets.mode_areas((mode, 0, 4000, 0)),)


def identify(rig: Rig, level: Level) -> None:
    """Switch on, and enter a driver ID and a level."""
    rig.wait()
    rig.step(DRIVER_ID)
    rig.step(EnterLevel(level, 1 if level == Level.NTC else None))


def select(rig: Rig, choice: Choice) -> None:
    """Stop, and press a button."""
    rig.stop()
    rig.expect(offered=choice)
    rig.select(choice)


def shunt(rig: Rig, *content: Record) -> None:
    """Select Shunting, to which an RBC agrees."""
    select(rig, Choice.SHUNTING)
    if rig.by_radio:
        rig.expect(sent=(130,))
        rig.answer(130, 28, *content)


def close_desk(rig: Rig, **signals: bool) -> None:
    """Stop, and close the desk."""
    rig.stop()
    rig.signal(cab=None, **signals)


def shunt_passively(rig: Rig) -> None:
    """From SH to PS."""
    select(rig, Choice.CONTINUE_SHUNTING)
    close_desk(rig, passive_shunting=True)


def follow(rig: Rig) -> None:
    """To NL."""
    rig.signal(non_leading=True)
    select(rig, Choice.NON_LEADING)


def reverse(rig: Rig) -> None:
    """To RV, from a mode with an MA."""
    area = packets.scaled(138, D_STARTREVERSE=0, L_REVERSEAREA=200)
    rig.tell(area, packets.scaled(139, D_REVERSE=500, V_REVERSE=5))
    rig.stop()
    rig.signal(controller=Controller.BACKWARD)
    rig.accept(Acknowledgement.REVERSING)


def acknowledge_trip(rig: Rig) -> None:
    """Stop, and leave TR."""
    rig.stop()
    rig.accept(Acknowledgement.TRAIN_TRIP)


def stand_by_located(rig: Rig) -> None:
    """To SB in level 2 after a short mission, which leaves a position that an MA can refer to."""
    rig.start(Level.L2)
    rig.cross()
    close_desk(rig)
    rig.hang_up()
    rig.signal(cab=Cab.A)


def reach(rig: Rig, mode: Mode, level: Level = Level.L1) -> None:
    """Bring a fresh rig into a mode. The train may be left crawling."""
    level = OWN_LEVEL.get(mode, level)
    match mode:
        case Mode.NP:
            rig.signal(powered=False)
        case Mode.SB:
            rig.prepare(level)
        case Mode.SR | Mode.UN | Mode.SN:
            rig.start(level)
        case Mode.FS | Mode.LS | Mode.OS:
            rig.start(level).authorise(*area_here(mode))
            if mode != Mode.FS:
                rig.accept(request_for(mode))
        case Mode.TR:
            rig.start(level).cross(packets.packet(137, Q_SRSTOP=0))
        case Mode.SL | Mode.SF | Mode.IS:
            rig.step()
            _OUT_OF_SERVICE[mode](rig)
        case _:
            before, move = _ONE_MOVE_ON[mode]
            reach(rig, before, level)
            move(rig)
            if mode == Mode.PT and rig.by_radio:
                rig.wait()
                rig.send(6)


_OUT_OF_SERVICE: Final[dict[Mode, Script]] = {
    Mode.SL: lambda rig: close_desk(rig, sleeping=True),
    Mode.SF: lambda rig: rig.diagnose(safety_fault=True),
    Mode.IS: lambda rig: rig.select(Choice.ISOLATE),
}
_ONE_MOVE_ON: Final[dict[Mode, tuple[Mode, Script]]] = {
    Mode.SH: (Mode.SB, shunt),
    Mode.PS: (Mode.SH, shunt_passively),
    Mode.NL: (Mode.SB, follow),
    Mode.PT: (Mode.TR, acknowledge_trip),
    Mode.RV: (Mode.FS, reverse),
}
