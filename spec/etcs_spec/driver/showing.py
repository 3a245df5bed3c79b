"""The conditions behind the table of outputs: what the driver is shown just now."""

from collections.abc import Iterable

from etcs_spec.driver.by_mode import Input, Output, gives_output, takes_input
from etcs_spec.driver.dialogue import Acknowledgement, Notice
from etcs_spec.notation import reading, rule
from etcs_spec.track.profile import Profile
from etcs_spec.units import Metres, Seconds, Speed, exceeds, outlasts
from etcs_spec.vocabulary import Mode

NOTICE_TIME: Seconds = 30.0

# In the order of urgency.
_ANSWERS = {
    Acknowledgement.TRAIN_TRIP: (Input.ACK_TRAIN_TRIP,),
    Acknowledgement.LEVEL_TRANSITION: (Input.ACK_LEVEL,),
    Acknowledgement.ON_SIGHT: (Input.ACK_ON_SIGHT,),
    Acknowledgement.LIMITED_SUPERVISION: (Input.ACK_LIMITED_SUPERVISION,),
    Acknowledgement.SHUNTING: (Input.ACK_SHUNTING,),
    Acknowledgement.BRAKE_RELEASE: (
        Input.ACK_ROLL_AWAY,
        Input.ACK_REVERSE_MOVEMENT,
        Input.ACK_STANDSTILL,
        Input.ACK_POST_TRIP_DISTANCE,
        Input.ACK_TRAIN_DATA_CHANGE,
        Input.ACK_REVERSING_DISTANCE,
    ),
    Acknowledgement.STAFF_RESPONSIBLE: (Input.ACK_STAFF_RESPONSIBLE,),
    Acknowledgement.UNFITTED: (Input.ACK_UNFITTED,),
    Acknowledgement.NATIONAL_SYSTEM: (Input.ACK_NATIONAL_SYSTEM,),
    Acknowledgement.TEXT: (Input.ACK_PLAIN_TEXT, Input.ACK_FIXED_TEXT),
    Acknowledgement.REVERSING: (Input.ACK_REVERSING,),
}
_NOTICE_OUTPUTS = {
    Notice.TRACKSIDE_MALFUNCTION: Output.TRACKSIDE_MALFUNCTION,
    Notice.TRACKSIDE_NOT_COMPATIBLE: Output.TRACKSIDE_NOT_COMPATIBLE,
    Notice.NETWORK_REGISTRATION_FAILED: Output.REGISTRATION_FAILED,
    Notice.TRAIN_REJECTED: Output.TRAIN_REJECTED,
    Notice.UNSUITABLE_LOADING_GAUGE: Output.ROUTE_UNSUITABLE,
    Notice.UNSUITABLE_AXLE_LOAD: Output.ROUTE_UNSUITABLE,
    Notice.UNSUITABLE_TRACTION: Output.ROUTE_UNSUITABLE,
    Notice.TRAIN_DATA_CHANGED: Output.TRAIN_DATA_CHANGE,
    Notice.SHUNTING_REFUSED: Output.SHUNTING_REFUSED,
    Notice.SHUNTING_NOT_ANSWERED: Output.SHUNTING_NOT_ANSWERED,
}
LIMITS = (Output.PERMITTED_SPEED, Output.TARGET_SPEED, Output.TARGET_DISTANCE, Output.RELEASE_SPEED)

reading(
    "4.7.2",
    problem="Several acknowledgements may be due at once, and no notice is given a time on the display.",
    choice="One request is shown at a time: the trip, then those that brake when late, then the others. "
    "A notice stays for 30 s; one without a row of its own is shown wherever the mode is.",
    why="One press can then never answer two questions, and a text cannot hold up a timed request.",
)


@rule("4.7.2")
def first_request(
    due: Iterable[Acknowledgement | None], mode: Mode, desk_open: bool
) -> Acknowledgement | None:
    """The most urgent of the acknowledgements that are due and that the mode admits."""
    waiting = set(due)
    for request, inputs in _ANSWERS.items():
        if request in waiting and any(takes_input(each, mode, desk_open) for each in inputs):
            return request
    return None


@rule("4.7.2")
def notice_shown(notice: Notice, mode: Mode, desk_open: bool) -> bool:
    """Whether the mode admits a notice."""
    return gives_output(_NOTICE_OUTPUTS.get(notice, Output.MODE), mode, desk_open)


@rule("4.7.2")
def notice_over(age: Seconds) -> bool:
    """Whether a notice has had its time."""
    return outlasts(age, NOTICE_TIME)


@rule("4.4.8.1.10", "4.4.11.1.7", "4.4.12.1.4")
def limits_on_request(mode: Mode) -> bool:
    """Where the driver runs on sight, the limits are shown only between asking to show and to hide them."""
    return mode in (Mode.SH, Mode.SR, Mode.OS)


@rule("4.4.19.1.4")
def limits_shown_in_limited_supervision(permitted: Speed, mode_speed: Speed, train_speed: Speed) -> bool:
    """The limits are shown only while something other than the mode or the train holds the speed down."""
    return exceeds(min(mode_speed, train_speed), permitted)


@rule("3.18.4.6.2.3", "3.18.4.6.4")
def shown_slippery(by_driver: bool, by_trackside: Profile[bool], front: Metres) -> bool:
    """The rail is not slippery unless the driver says so, or the trackside does for the front end."""
    return by_driver or any(area.value and area.start <= front < area.end for area in by_trackside.segments)


@rule("4.4.9.1.4", "4.4.12.1.7")
def entry_over_at(speed_from: Metres, gradient_from: Metres, train_length: Metres) -> Metres:
    """Where the min safe front end is once speed and gradient are known under the whole train."""
    return max(speed_from, gradient_from) + train_length
