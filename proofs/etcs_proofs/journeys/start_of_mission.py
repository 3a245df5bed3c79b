"""Journeys through the Start of Mission."""

from etcs_model.bench import packets
from etcs_model.bench.bench import TRAIN
from etcs_model.interfaces.driver import EnterLevel, EnterRunningNumber
from etcs_model.interfaces.euroradio import RegisterIndication
from etcs_model.interfaces.inputs import Cab, ColdMovement
from etcs_proofs.journeys import ways
from etcs_proofs.journeys.journey import Procedure
from etcs_proofs.journeys.rig import Rig
from etcs_proofs.journeys.ways import CONTACT, DRIVER_ID, UNLIMITED, select
from etcs_spec.driver.dialogue import Acknowledgement, Choice, Entry, Notice
from etcs_spec.vocabulary import Level, Mode

PROCEDURE = Procedure("start_of_mission", "5.4.3.2")


def _call(rig: Rig) -> None:
    ways.identify(rig, Level.L2)
    rig.expect(enter=Entry.RBC_CONTACT)
    rig.step(CONTACT)


def _enter_train(rig: Rig) -> None:
    select(rig, Choice.TRAIN_DATA)
    rig.expect(enter=Entry.TRAIN_DATA)
    rig.step(TRAIN)
    rig.expect(enter=Entry.RUNNING_NUMBER)
    rig.step(EnterRunningNumber("1234"))


def _report_doubtful_position(rig: Rig) -> None:
    rig.start().cross()
    rig.stop()
    rig.signal(powered=False)
    rig.signal(powered=True, cold_movement=ColdMovement.NOT_AVAILABLE)
    rig.answered.remove(157)
    _call(rig)
    rig.expect(sent=(157,), withheld=Choice.TRAIN_DATA)


def _start(rig: Rig, request: Acknowledgement, mode: Mode) -> None:
    select(rig, Choice.START)
    rig.accept(request)
    rig.expect(modes=(Mode.SB, mode))


@PROCEDURE.through("S0 S1 D2 S2 S10 S12 D12 S13 D10 S20 S24 S0")
def level_1(rig: Rig) -> None:
    """An entry is skipped, or Start is offered without train data."""
    rig.expect(enter=Entry.DRIVER_ID)
    rig.step(DRIVER_ID)
    rig.expect(enter=Entry.LEVEL)
    rig.step(EnterLevel(Level.L1))
    rig.expect(level=Level.L1, withheld=Choice.START)
    _enter_train(rig)
    _start(rig, Acknowledgement.STAFF_RESPONSIBLE, Mode.SR)


@PROCEDURE.through("S20 S23 S0")
def level_0(rig: Rig) -> None:
    """Start in level 0 proposes another mode than Unfitted."""
    _start(rig.prepare(Level.L0), Acknowledgement.UNFITTED, Mode.UN)


@PROCEDURE.through("S20 S22 S0")
def level_ntc(rig: Rig) -> None:
    """Start in level NTC proposes another mode than that of the national system."""
    _start(rig.prepare(Level.NTC), Acknowledgement.NATIONAL_SYSTEM, Mode.SN)


@PROCEDURE.through("S2 S3 A31 D31 D32 A34 D33 A24 S10 S12 D12 S13 D10 D11 S11 S20 S21 S24 S0")
def level_2(rig: Rig) -> None:
    """Start is offered before the RBC has acknowledged the train data."""
    rig.answered.remove(129)
    _call(rig)
    rig.expect(sent=(155, 159, 157))
    _enter_train(rig)
    rig.expect(sent=(129,), withheld=Choice.START)
    rig.answer(129, 8)
    select(rig, Choice.START)
    rig.expect(sent=(132,))
    rig.send(2, Q_SCALE=1, D_SR=UNLIMITED)
    rig.accept(Acknowledgement.STAFF_RESPONSIBLE)
    rig.expect(modes=(Mode.SB, Mode.SR))


@PROCEDURE.through("S1 D2 D3 S10 S12 D12 D10 S20")
def known_level(rig: Rig) -> None:
    """A valid level and position are asked for again."""
    rig.start().cross()
    ways.close_desk(rig)
    rig.signal(cab=Cab.A)
    rig.step(DRIVER_ID)
    rig.step(EnterRunningNumber("1234"))
    select(rig, Choice.TRAIN_DATA)
    rig.step(TRAIN)
    rig.expect(level=Level.L1, offered=Choice.START)


@PROCEDURE.through("S1 D2 D3 D7 A31 D31 D32 A33 S10")
def known_rbc(rig: Rig) -> None:
    """With a valid position in level 2, the stored RBC is not called or not told the position."""
    ways.stand_by_located(rig)
    rig.expect(enter=Entry.DRIVER_ID)
    rig.step(DRIVER_ID)
    rig.expect(sent=(155, 157), offered=Choice.TRAIN_DATA, position_known=True)


@PROCEDURE.through("D3 D7 A29 S10")
def no_network(rig: Rig) -> None:
    """The RBC is called without a network, or the driver is not told."""
    ways.stand_by_located(rig)
    rig.step(radio=(RegisterIndication(False),))
    rig.expect(enter=Entry.DRIVER_ID)
    rig.step(DRIVER_ID)
    rig.expect(notice=Notice.NETWORK_REGISTRATION_FAILED, unsent=(155,), offered=Choice.TRAIN_DATA)


@PROCEDURE.through("S2 S3 A29 S10")
def no_network_to_choose(rig: Rig) -> None:
    """An empty list of networks leaves the driver with no way on."""
    ways.identify(rig, Level.L2)
    select(rig, Choice.RADIO_NETWORK)
    rig.expect(notice=Notice.NETWORK_REGISTRATION_FAILED, offered=Choice.TRAIN_DATA)


@PROCEDURE.through("A31 D31 A32 S10 S12 D12 S13 D10 D11 S10")
def no_session(rig: Rig) -> None:
    """An RBC that takes no call holds the procedure up for ever."""
    rig.reachable = False
    _call(rig)
    rig.expect(notice=Notice.SESSION_FAILED)
    _enter_train(rig)
    rig.expect(unsent=(129,), offered=Choice.OVERRIDE)


@PROCEDURE.through("D32 A34 D33 A35 S10")
def position_confirmed(rig: Rig) -> None:
    """A position that the RBC confirms is lost."""
    _report_doubtful_position(rig)
    rig.send(43)
    rig.expect(offered=Choice.TRAIN_DATA, position_known=True)


@PROCEDURE.through("D32 A34 D33 A24 S10")
def position_not_confirmed(rig: Rig) -> None:
    """A position is kept although the RBC accepts the train without confirming it."""
    _report_doubtful_position(rig)
    rig.send(41)
    rig.expect(offered=Choice.TRAIN_DATA, position_known=False)


@PROCEDURE.through("D32 A34 D33 A39 A40 S10")
def train_rejected(rig: Rig) -> None:
    """A rejected train keeps its position or its session."""
    _report_doubtful_position(rig)
    rig.send(40)
    rig.expect(notice=Notice.TRAIN_REJECTED, sent=(156,), position_known=False)


@PROCEDURE.through("S20 S21 S25 S0")
def on_sight(rig: Rig) -> None:
    """An MA with a mode profile starts the mission before the driver has agreed."""
    ways.stand_by_located(rig)
    select(rig.prepare(Level.L2), Choice.START)
    rig.authorise(*ways.area_here(Mode.OS))
    rig.expect(mode=Mode.SB)
    rig.accept(Acknowledgement.ON_SIGHT)
    rig.expect(modes=(Mode.SB, Mode.OS))


@PROCEDURE.through("S20 S2 S10", "5.4.5.3")
def level_changed(rig: Rig) -> None:
    """The level cannot be corrected once the train data is in."""
    select(rig.prepare(), Choice.LEVEL)
    rig.expect(enter=Entry.LEVEL)
    rig.step(EnterLevel(Level.L0))
    rig.expect(level=Level.L0, mode=Mode.SB)


@PROCEDURE.through("S20 S21 S10", "5.4.5.1")
def session_ended(rig: Rig) -> None:
    """The wait for an MA outlasts the session."""
    select(rig.prepare(Level.L2), Choice.START)
    rig.expect(sent=(132,), withheld=Choice.TRAIN_DATA)
    rig.tell(packets.session(establish=False))
    rig.expect(sent=(156,), offered=Choice.TRAIN_DATA)


@PROCEDURE.through("S20 S0 S1", "5.4.3.2.1")
def desk_closed(rig: Rig) -> None:
    """A procedure that was given up goes on where it was, or keeps its session."""
    ways.close_desk(rig.prepare(Level.L2))
    rig.expect(sent=(156,))
    rig.signal(cab=Cab.A)
    rig.expect(enter=Entry.DRIVER_ID, withheld=Choice.START)
