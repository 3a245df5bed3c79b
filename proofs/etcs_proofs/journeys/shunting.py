"""Journeys through the driver's request for Shunting."""

from etcs_proofs.journeys import ways
from etcs_proofs.journeys.journey import Procedure
from etcs_proofs.journeys.rig import Rig
from etcs_spec.driver.dialogue import Choice, Notice
from etcs_spec.vocabulary import Level, Mode

PROCEDURE = Procedure("shunting_request", "5.6.2.2")

_PATIENCE_S = 60
"""A sending and three repetitions, with 15 s for each (A.3.1)."""


@PROCEDURE.through("E015 D020 A050 D040 D080 E015")
def level_1(rig: Rig) -> None:
    """Level 1 waits for a consent that nobody can give."""
    ways.shunt(rig.prepare())
    rig.expect(modes=(Mode.SB, Mode.SH))


@PROCEDURE.through("E015 D020 D030 A050 D040 A100 E015")
def level_ntc(rig: Rig) -> None:
    """A national system that is not tripping the train bars Shunting."""
    ways.shunt(rig.start(Level.NTC))
    rig.expect(modes=(Mode.SN, Mode.SH))


@PROCEDURE.through("E015 D020 D030 A030 E015")
def national_trip(rig: Rig) -> None:
    """Shunting is a way out of a national trip."""
    rig.start(Level.NTC).national_says(tripped=True)
    ways.shunt(rig)
    rig.expect(modes=(Mode.SN, Mode.TR), emergency_brake=True)


@PROCEDURE.through("E015 D020 A045 S050 A050 D040 A100 E015")
def granted_on_mission(rig: Rig) -> None:
    """The mission is not ended towards the RBC."""
    ways.shunt(rig.start(Level.L2))
    rig.expect(modes=(Mode.SR, Mode.SH), sent=(150,))


@PROCEDURE.through("S050 A050 D040 D080 A095 S100 A115 E015")
def granted_in_stand_by(rig: Rig) -> None:
    """The end of a mission that never began is reported, in place of the change of mode."""
    ways.shunt(rig.prepare(Level.L2))
    rig.expect(modes=(Mode.SB, Mode.SH), sent=(136,), unsent=(150, 156))
    rig.hang_up()
    rig.expect(sent=(156,))


@PROCEDURE.through("A045 S050 A220 E015")
def refused(rig: Rig) -> None:
    """A refusal starts Shunting, or is kept from the driver."""
    ways.select(rig.start(Level.L2), Choice.SHUNTING)
    rig.expect(sent=(130,))
    rig.answer(130, 27)
    rig.expect(modes=(Mode.SR,), notice=Notice.SHUNTING_REFUSED)


@PROCEDURE.through("A045 S050 S050 S050 S050 E015", "5.6.4.1.1", "5.6.4.1.2")
def unanswered(rig: Rig) -> None:
    """The request is not repeated, or never given up."""
    ways.select(rig.start(Level.L2), Choice.SHUNTING)
    rig.wait(_PATIENCE_S)
    rig.expect(modes=(Mode.SR,), sent=(130, 130, 130, 130, 156), notice=Notice.SHUNTING_NOT_ANSWERED)


@PROCEDURE.through("A095 S100 S100 S100 S100 A115 E015", "5.6.4.2", "5.6.4.3")
def never_released(rig: Rig) -> None:
    """The session stays for ever if the RBC does not order its end."""
    ways.shunt(rig.prepare(Level.L2))
    rig.wait(_PATIENCE_S)
    rig.expect(mode=Mode.SH, sent=(136, 136, 136, 136, 156))
