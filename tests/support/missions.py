"""The driver's entries, and benches part of the way through a procedure."""

from msgspec import structs

from etcs_model.interfaces import driver
from etcs_model.interfaces.inputs import ColdMovement
from etcs_model.interfaces.outputs import EventKind
from etcs_spec.driver.dialogue import Choice
from etcs_spec.vocabulary import Level, Mode
from support import packets
from support.bench import Bench, full_supervision

DRIVER_ID = driver.EnterDriverId("4711")
RUNNING_NUMBER = driver.EnterRunningNumber("1234")
CONTACT = driver.EnterRbcContact(packets.COUNTRY, packets.RBC, "123")


def steps(bench, procedure="start of mission"):
    """The steps that a procedure has gone to, parted by blanks."""
    return " ".join(note.split()[-1] for note in bench.noted(EventKind.DRIVER) if note.startswith(procedure))


def nothing_holds(facts, **but):
    """The facts of an automaton, all false but some."""
    return facts(**{field.name: False for field in structs.fields(facts)} | but)


def forget(bench):
    """Start the record of events and messages afresh."""
    bench.events.clear()
    bench.sent.clear()
    return bench


def at_level_entered(level, bench=None):
    """A bench whose driver has just entered an ID and a level."""
    bench = bench or Bench()
    bench.wait()
    bench.step(DRIVER_ID)
    bench.step(driver.EnterLevel(level, 1 if level == Level.NTC else None))
    return bench


def awakened(level, cold_movement=ColdMovement.MOVED):
    """A bench that has been in FS, lost its power, and is asked for the driver ID again."""
    bench = full_supervision(level)
    bench.signal(powered=False)
    forget(bench).signal(powered=True, cold_movement=cold_movement)
    bench.wait()
    return bench


def on_sight_here():
    """Packet 80 with On Sight from the reference group on."""
    return packets.scaled(80, D_MAMODE=0, M_MAMODE=0, V_MAMODE=127, L_MAMODE=500, L_ACKMAMODE=0, Q_MAMODE=0)


def post_trip(level):
    """A bench that has passed its EOA at 100 m, stopped, and acknowledged the trip."""
    bench = full_supervision(level, eoa=100)
    bench.run_to(130)
    bench.stop()
    forget(bench).acknowledge()
    assert bench.mode == Mode.PT
    return bench


def offers(bench, choice=Choice.START):
    return choice in bench.out.dmi.offered
