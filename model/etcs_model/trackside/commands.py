"""What the traffic controller can do. The names are keys of scenario files, and `do` tells which it is."""

from typing import Literal, TypeAlias

from etcs_model.trackside.description import Entry, Hex, Kmh, Name, Position, RawPacket, Words


class _Command(Entry, frozen=True, kw_only=True, tag_field="do"):
    pass


class SetRoute(_Command, frozen=True, kw_only=True, tag="set_route"):
    """Ask for a route from a signal. It is locked as soon as it can be."""

    signal: Name
    via: Name | None = None
    """A track that it is to lead into. Unless given, it keeps to the main track."""
    kind: Literal["normal", "on_sight", "shunting"] = "normal"


class CancelRoute(_Command, frozen=True, kw_only=True, tag="cancel_route"):
    """Put a signal to stop, and keep it there until a route is set or it is made automatic."""

    signal: Name


class SetAutomatic(_Command, frozen=True, kw_only=True, tag="set_automatic"):
    """Say whether the routes from a signal are set for approaching trains."""

    signal: Name
    automatic: bool = True


class SetLeu(_Command, frozen=True, kw_only=True, tag="set_leu"):
    """Fail, switch off or restore the LEU of a level 1 signal, and with it the signal's infill."""

    signal: Name
    state: Literal["activated", "not_activated", "faulty"]


class ImposeTsr(_Command, frozen=True, kw_only=True, tag="impose_tsr"):
    """Impose a temporary speed restriction, or change the one of that name."""

    name: Name
    from_m: Position
    to_m: Position
    speed_kmh: Kmh


class RevokeTsr(_Command, frozen=True, kw_only=True, tag="revoke_tsr"):
    """Lift a temporary speed restriction."""

    name: Name


class EmergencyStop(_Command, frozen=True, kw_only=True, tag="emergency_stop"):
    """Have the RBC stop a train: at once, or at a position if the train has not passed it."""

    train: Name
    stop_at_m: Position | None = None


class RevokeEmergencyStop(_Command, frozen=True, kw_only=True, tag="revoke_emergency_stop"):
    """Revoke every emergency stop that was ordered for a train."""

    train: Name


class ShortenAuthority(_Command, frozen=True, kw_only=True, tag="shorten_authority"):
    """Ask a train to give up its authority beyond a position. If it agrees, it is held there."""

    train: Name
    to_m: Position


class PermitAuthority(_Command, frozen=True, kw_only=True, tag="permit_authority"):
    """Say whether the RBC may give a train further authorities. To permit also ends a shortening."""

    train: Name
    permitted: bool = True


class SendMessage(_Command, frozen=True, kw_only=True, tag="send_message"):
    """Have the RBC send a general message with a text or raw packets, or else a whole message as hex.

    Distances count from the train's LRBG. In hex, the RBC fills in T_TRAIN.
    """

    train: Name
    text: Words | None = None
    packets: tuple[RawPacket, ...] = ()
    hex: Hex | None = None


Command: TypeAlias = (
    SetRoute
    | CancelRoute
    | SetAutomatic
    | SetLeu
    | ImposeTsr
    | RevokeTsr
    | EmergencyStop
    | RevokeEmergencyStop
    | ShortenAuthority
    | PermitAuthority
    | SendMessage
)
