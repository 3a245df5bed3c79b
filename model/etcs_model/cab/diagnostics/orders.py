"""What the operator can do to a running simulation: the events of a scenario file, at once."""

from typing import TypeAlias

from msgspec.structs import replace

from etcs_model.errors import InputError
from etcs_model.scenario import actions
from etcs_model.scenario.railway import Railway
from etcs_model.scenario.script import alter
from etcs_model.scenario.simulation import Simulation
from etcs_model.scenario.train import Train
from etcs_model.trackside import commands
from etcs_model.trackside.checks import require_known
from etcs_model.trackside.telegrams import hex_digits

_VehicleFault: TypeAlias = actions.OdometryDrift | actions.FailServiceBrake | actions.FailEvc
Order: TypeAlias = (
    commands.Command
    | _VehicleFault
    | actions.MissBalise
    | actions.CorruptBalise
    | actions.LoseMessage
    | actions.DelayMessage
    | actions.RepeatMessage
    | actions.ReorderMessages
    | actions.CorruptMessage
    | actions.RadioOutage
    | actions.LoseIntegrity
)


def carry_out(simulation: Simulation, train: Train, order: Order) -> None:
    """A fault strikes `train`. An order that cannot be done raises `InputError`."""
    stage = simulation.stage
    if not isinstance(order, commands.Command) and train not in stage.running:
        raise InputError(f"train {train.name} is not on the line")
    if not isinstance(stage, Railway):
        if not isinstance(order, _VehicleFault):
            raise InputError("a recorded line has no trackside to operate; only the vehicle can fail")
        alter(train, order)
        return
    if isinstance(order, actions.BaliseFault) and order.group is not None:
        require_known(order.group, (group.name for group in stage.world.groups), "balise group", "group")
    if isinstance(order, actions.CorruptBalise | actions.CorruptMessage) and order.hex is not None:
        order = replace(order, hex=hex_digits(order.hex, "hex"))
    if (named := getattr(order, "train", None)) is not None:
        require_known(named, simulation.trains, "train", "train")
    if not stage.carry_out(order, train, simulation.time_ms):
        raise InputError(f"it cannot be done now: {_obstacle(order)}")


def _obstacle(order: Order) -> str:
    match order:
        case commands.RevokeEmergencyStop():
            return f"no RBC in session with train {order.train} has an emergency stop to revoke"
        case commands.ShortenAuthority():
            return f"no RBC in session with train {order.train} has an authority to shorten there"
        case commands.EmergencyStop() | commands.PermitAuthority() | commands.SendMessage():
            return f"no RBC is in session with train {order.train}, or it cannot send this"
        case commands.RevokeTsr():
            return "no such restriction is in force"
        case actions.LoseIntegrity():
            return "the train is not that long"
    return "the trackside refuses it"
