"""Journeys through the train trip."""

from etcs_model.bench import packets
from etcs_proofs.journeys import ways
from etcs_proofs.journeys.journey import Procedure
from etcs_proofs.journeys.rig import Rig
from etcs_spec.driver.dialogue import Acknowledgement, Choice
from etcs_spec.vocabulary import Level, Mode

PROCEDURE = Procedure("train_trip", "5.11.2.2")


@PROCEDURE.through("S010 A025 D020 A035 S050 S060 D080 A105 D110 S140 S160 S010")
def level_1(rig: Rig) -> None:
    """The emergency brake ends before the driver has acknowledged, or lasts after that."""
    ways.reach(rig, Mode.TR)
    rig.stop()
    rig.expect(mode=Mode.TR, emergency_brake=True)
    ways.acknowledge_trip(rig)
    rig.expect(modes=(Mode.TR, Mode.PT), emergency_brake=False)
    ways.select(rig, Choice.START)
    rig.accept(Acknowledgement.STAFF_RESPONSIBLE)
    rig.expect(modes=(Mode.PT, Mode.SR))


@PROCEDURE.through("A025 D020 A030 A035 S050 S060 D080 A105 D110 A115 S120 D130 S140 S150 S160 S010")
def level_2(rig: Rig) -> None:
    """Start is offered before the RBC has recognised the end of the trip."""
    ways.reach(rig, Mode.TR, Level.L2)
    ways.acknowledge_trip(rig)
    rig.expect(mode=Mode.PT, sent=(136,), withheld=Choice.START)
    rig.send(6)
    ways.select(rig, Choice.START)
    rig.expect(sent=(132,))
    rig.send(2, Q_SCALE=1, D_SR=ways.UNLIMITED)
    rig.accept(Acknowledgement.STAFF_RESPONSIBLE)
    rig.expect(modes=(Mode.PT, Mode.SR))


def _stop_beyond_border(rig: Rig, level: Level) -> None:
    rig.cross(packets.level_order(None, level))
    rig.accept(Acknowledgement.LEVEL_TRANSITION)
    rig.expect(mode=Mode.TR, emergency_brake=True)
    ways.acknowledge_trip(rig)


@PROCEDURE.through("S060 D080 D085 D090 A145 S010")
def into_level_0(rig: Rig) -> None:
    """A train that comes to stand in level 0 is left in Post Trip."""
    ways.reach(rig, Mode.TR)
    _stop_beyond_border(rig, Level.L0)
    rig.expect(modes=(Mode.TR, Mode.UN), emergency_brake=False)


@PROCEDURE.through("S060 D080 D085 D090 A150 S010")
def into_level_ntc(rig: Rig) -> None:
    """A train that comes to stand in level NTC is not handed to the national system."""
    ways.reach(rig, Mode.TR)
    _stop_beyond_border(rig, Level.NTC)
    rig.expect(modes=(Mode.TR, Mode.SN), emergency_brake=False)


@PROCEDURE.through("S060 D080 D085 A140 S010")
def without_train_data(rig: Rig) -> None:
    """A tripped shunting movement becomes a mission, although its train data is not valid."""
    ways.reach(rig, Mode.SH)
    rig.cross(packets.packet(132, Q_ASPECT=0))
    _stop_beyond_border(rig, Level.L0)
    rig.expect(modes=(Mode.TR, Mode.SH), emergency_brake=False)


@PROCEDURE.through("S120 D130 S130 S140 S150 S170 S010")
def emergency_stop(rig: Rig) -> None:
    """Start is offered while an emergency stop is not revoked."""
    ways.reach(rig, Mode.FS, Level.L2)
    rig.send(16, NID_EM=1)
    ways.acknowledge_trip(rig)
    rig.wait()
    rig.send(6)
    rig.expect(mode=Mode.PT, withheld=Choice.START)
    rig.send(18, NID_EM=1)
    ways.select(rig, Choice.START)
    rig.authorise(*ways.area_here(Mode.OS))
    rig.accept(Acknowledgement.ON_SIGHT)
    rig.expect(modes=(Mode.PT, Mode.OS))
