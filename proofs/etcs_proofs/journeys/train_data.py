"""Journeys through a change of train data by the train's own devices.

The installation has the driver validate the length, and neither the axle load nor the air tightness.
"""

from msgspec import structs

from etcs_model.bench import packets
from etcs_model.bench.bench import TRAIN
from etcs_model.interfaces.inputs import OutsideTrainData
from etcs_proofs.journeys import ways
from etcs_proofs.journeys.journey import Procedure
from etcs_proofs.journeys.rig import Rig
from etcs_spec.driver.dialogue import Acknowledgement, Choice, Entry, Notice
from etcs_spec.vocabulary import Level, Mode

PROCEDURE = Procedure("train_data_change", "5.17.2.2")

_HEAVIER = OutsideTrainData(m_axleloadcat=5)
_LONGER = OutsideTrainData(length_m=300)


def _change(rig: Rig, mode: Mode, change: OutsideTrainData) -> None:
    ways.reach(rig, mode)
    rig.signal(train_data=change)


def _be_stopped(rig: Rig) -> None:
    rig.expect(braking=True)
    rig.stop()
    rig.accept(Acknowledgement.BRAKE_RELEASE)


def _validate(rig: Rig) -> None:
    rig.expect(enter=Entry.TRAIN_DATA)
    rig.step(structs.replace(TRAIN, length_m=300))
    rig.expect(braking=False)


@PROCEDURE.through("S0 D0 D1 A1 A7 S0")
def harmless(rig: Rig) -> None:
    """A change that does not bear on the route stops the train, or is kept from the RBC."""
    ways.reach(rig, Mode.FS, Level.L2)
    rig.expect(mode=Mode.FS)
    rig.signal(train_data=OutsideTrainData(airtight=True))
    rig.expect(braking=False, notice=Notice.TRAIN_DATA_CHANGED, sent=(129,))


@PROCEDURE.through("S0 D0 D1 D3 D7 S2 S3 A5 A7 S0")
def under_authority(rig: Rig) -> None:
    """A train runs on under an MA that was given for another axle load."""
    _change(rig, Mode.FS, _HEAVIER)
    _be_stopped(rig)
    rig.expect(braking=False)


@PROCEDURE.through("D1 D3 A1 A7 S0")
def in_stand_by(rig: Rig) -> None:
    """A train that has not started is braked for a change."""
    _change(rig, Mode.SB, _HEAVIER)
    rig.expect(braking=False, notice=Notice.TRAIN_DATA_CHANGED)


@PROCEDURE.through("D1 D3 D5 A1 A7 S0")
def without_route(rig: Rig) -> None:
    """A train is stopped although it has no MA that the change could void."""
    rig.start(Level.L0).roll(1)
    rig.signal(train_data=_HEAVIER)
    rig.expect(braking=False, notice=Notice.TRAIN_DATA_CHANGED)


@PROCEDURE.through("D1 D3 D5 D7 S2 S3 A5 A7 S0")
def with_route_buffered(rig: Rig) -> None:
    """An MA that waits for the border is overlooked."""
    rig.start(Level.L0).cross(packets.session(), packets.level_order(2000, Level.L2))
    rig.expect(sent=(159,))
    rig.send(3, packets.radio_authority(5000), *packets.plain_track())
    rig.signal(train_data=_HEAVIER)
    _be_stopped(rig)
    rig.expect(braking=False)


@PROCEDURE.through("S0 D0 D2 D9 S4 S5 A6 S6 A7 S0")
def validated_on_the_move(rig: Rig) -> None:
    """A train runs on with data that the driver has yet to validate."""
    _change(rig, Mode.FS, _LONGER)
    _be_stopped(rig)
    _validate(rig)


@PROCEDURE.through("S0 D0 D2 D9 S6 A7 S0")
def validated_at_standstill(rig: Rig) -> None:
    """The driver of a standing train is not asked to validate."""
    _change(rig, Mode.SR, _LONGER)
    _validate(rig)


@PROCEDURE.through("S0 D0 D2 S1 D4 S6 A7 S0")
def validated_after_a_trip(rig: Rig) -> None:
    """A change during a trip is forgotten."""
    _change(rig, Mode.PT, _LONGER)
    ways.select(rig, Choice.OVERRIDE)
    _validate(rig)
