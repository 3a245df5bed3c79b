"""What can happen to one train. `do` tells which it is. The controller's commands are the trackside's."""

from typing import Annotated, Literal, TypeAlias

from msgspec import Meta

from etcs_model.interfaces.driver import DriverAction
from etcs_model.scenario.conditions import MessageNumber
from etcs_model.trackside.description import MAX_LENGTH_M, Entry, Hex, Name
from etcs_model.train.drivers import Driver
from etcs_spec.driver.dialogue import Choice

MAX_DURATION_S = 86_400

Time: TypeAlias = Annotated[float, Meta(ge=0, le=MAX_DURATION_S)]
Place: TypeAlias = Annotated[float, Meta(ge=-10_000, le=MAX_LENGTH_M + 10_000)]
OwnSpeed: TypeAlias = Annotated[float, Meta(ge=2, le=600)]


class _Action(Entry, frozen=True, kw_only=True, tag_field="do"):
    pass


class Drive(_Action, frozen=True, kw_only=True, tag="drive"):
    """Go on forwards. A key that is left out stays as it is."""

    driver: Driver | None = None
    speed_kmh: OwnSpeed | None = None
    """A limit of the driver's own, which even the reckless one keeps to."""
    acknowledges: bool | None = None


class Stop(_Action, frozen=True, kw_only=True, tag="stop"):
    """Stop at once or at a position, and stand for a time or until `drive`."""

    stop_at_m: Place | None = None
    for_s: Time | None = None


class PassSignal(_Action, frozen=True, kw_only=True, tag="pass_signal"):
    """Pay no heed to the next signal at stop. The EVC's limits still hold for an obedient driver."""


class Reverse(_Action, frozen=True, kw_only=True, tag="reverse"):
    """Stop, put the direction controller to backward, and set back until the front end is at a position."""

    to_m: Place
    speed_kmh: OwnSpeed = 20.0


class Press(_Action, frozen=True, kw_only=True, tag="select"):
    """Press a button of the DMI, as soon as it is offered."""

    choice: Choice


class Enter(_Action, frozen=True, kw_only=True, tag="enter"):
    """Any action on the DMI, at once, in the form that traces have."""

    data: DriverAction


class Switch(_Action, frozen=True, kw_only=True, tag="switch"):
    """Change signals of the train interface. A key that is left out stays as it is."""

    powered: bool | None = None
    desk_open: bool | None = None
    sleeping: bool | None = None
    passive_shunting: bool | None = None
    non_leading: bool | None = None
    integrity: bool | None = None


class Inject(_Action, frozen=True, kw_only=True, tag="inject"):
    """Hand bits to the EVC as they are: telegrams, a loop message, or a message on its last connection."""

    balises: Annotated[tuple[Hex, ...], Meta(max_length=8)] = ()
    loop: Hex | None = None
    radio: Hex | None = None


class Fault(_Action, frozen=True, kw_only=True):
    """It strikes `count` times, or for `for_s`, whichever ends first; once if neither is given."""

    count: Annotated[int, Meta(ge=1, le=1_000_000)] | None = None
    for_s: Time | None = None
    chance: Annotated[float, Meta(gt=0, le=1)] = 1.0
    """With which it strikes at each occasion."""


class BaliseFault(Fault, frozen=True, kw_only=True):
    """It strikes a passage of the named group, or of any: the balise with this N_PIG, or all."""

    group: Name | None = None
    balise: Annotated[int, Meta(ge=0, le=7)] | None = None


class MissBalise(BaliseFault, frozen=True, kw_only=True, tag="miss_balise"):
    """The antenna notices nothing."""


class CorruptBalise(BaliseFault, frozen=True, kw_only=True, tag="corrupt_balise"):
    """The balise is noticed but cannot be decoded, or it gives these bits."""

    hex: Hex | None = None


class MessageFault(Fault, frozen=True, kw_only=True):
    """It strikes radio messages of one direction: those with this NID_MESSAGE, or any."""

    direction: Literal["to_train", "from_train"] = "to_train"
    message: MessageNumber | None = None


class LoseMessage(MessageFault, frozen=True, kw_only=True, tag="lose_message"):
    """The message never arrives."""


class DelayMessage(MessageFault, frozen=True, kw_only=True, tag="delay_message"):
    """The message is late, and those behind it wait."""

    delay_s: Time


class RepeatMessage(MessageFault, frozen=True, kw_only=True, tag="repeat_message"):
    """The message arrives, and once more after a time."""

    delay_s: Time = 1.0


class ReorderMessages(MessageFault, frozen=True, kw_only=True, tag="reorder_messages"):
    """The message is held back until the next one has overtaken it."""


class CorruptMessage(MessageFault, frozen=True, kw_only=True, tag="corrupt_message"):
    """The message loses its last byte, or is replaced by these bits."""

    hex: Hex | None = None


class RadioOutage(_Action, frozen=True, kw_only=True, tag="radio_outage"):
    """Connections drop and calls fail, for a time or for good. A later outage replaces an earlier one."""

    for_s: Time | None = None


class OdometryDrift(_Action, frozen=True, kw_only=True, tag="odometry_drift"):
    """From here on distance is over-read by this much, or under-read if it is negative."""

    percent: Annotated[float, Meta(ge=-50, le=50)]
    declared: bool = True
    """Whether the odometer's bounds allow for it."""


class FailServiceBrake(_Action, frozen=True, kw_only=True, tag="fail_service_brake"):
    """The service brake does not answer the EVC's command any more."""

    reported: bool = True
    """Whether the train interface says so."""


class LoseIntegrity(_Action, frozen=True, kw_only=True, tag="lose_integrity"):
    """The train's device reports integrity as lost. So many metres of wagons stay where they are."""

    parted_m: Annotated[float, Meta(ge=0, le=4095)] = 0.0


class FailEvc(_Action, frozen=True, kw_only=True, tag="fail_evc"):
    """The equipment's own tests find a fault that affects safety."""


DriverOrder: TypeAlias = Drive | Stop | PassSignal | Reverse | Press | Enter
VehicleAction: TypeAlias = Switch | OdometryDrift | FailServiceBrake | FailEvc
AirGapAction: TypeAlias = (
    Inject
    | MissBalise
    | CorruptBalise
    | LoseMessage
    | DelayMessage
    | RepeatMessage
    | ReorderMessages
    | CorruptMessage
    | RadioOutage
)
TrainAction: TypeAlias = DriverOrder | VehicleAction | AirGapAction | LoseIntegrity
