"""What a mode profile asks of a train: On Sight, Limited Supervision and Shunting by trackside order."""

from typing import TypeAlias

from etcs_spec.driver.dialogue import Acknowledgement
from etcs_spec.notation import reading, rule
from etcs_spec.track.description import ModeArea
from etcs_spec.track.mode_speeds import mode_speed
from etcs_spec.track.national_values import NationalValues
from etcs_spec.track.profile import Profile, Segment
from etcs_spec.units import Metres, Speed, exceeds
from etcs_spec.vocabulary import EQUIPPED_LEVELS, Level, Mode

Area: TypeAlias = Segment[ModeArea]

reading(
    "3.12.4.6",
    problem="The conditions of 4.6.3 ask whether the max safe front end is inside an area, yet an area "
    "ends with the min safe front end. A short area can lie wholly between the two, and so can a joint of "
    "two areas.",
    choice="An area holds from when the max safe front end reaches it until the min safe front end leaves "
    "it. Where several hold, Shunting goes first and otherwise the one that starts last.",
    why="No area is skipped that the train may be in, and the next mode starts in time, as [73] and [74] "
    "want.",
)


@rule("3.12.4.5", "3.12.4.6", "5.9.6.1.1", "5.19.6.1.1", "5.9.6.2.2", "5.19.6.2.2")
def may_be_inside(start: Metres, end: Metres, min_front: Metres, max_front: Metres) -> bool:
    """Whether the front end may be in an area."""
    return start <= max_front and min_front <= end


@rule("3.12.4.5", "3.12.4.6", "5.19.1.1", "5.9.6.3.1")
def current_area(profile: Profile[ModeArea], min_front: Metres, max_front: Metres) -> Area | None:
    """The area whose mode the train must be in."""
    current = None
    for area in profile.segments:
        if may_be_inside(area.start, area.end, min_front, max_front):
            if area.value.mode == Mode.SH:
                return area
            current = area
    return current


@rule("5.9.3.1", "5.19.3.1")
def areas_ahead(profile: Profile[ModeArea], max_front: Metres, mode: Mode) -> list[Area]:
    """The areas ahead that ask for another mode, the nearest first."""
    return [area for area in profile.segments if area.start > max_front and area.value.mode != mode]


reading(
    "5.9.3.2",
    problem="The train may be in the acknowledgement areas of several areas. The same goes for 5.7.3.2 and "
    "5.19.3.2.",
    choice="One request is shown at a time: the one that is on the display, or else that of the nearest.",
    why="A request is never taken back, and the driver's answer fits the mode that was on the display.",
)


reading(
    "5.9.3.6",
    problem="An early acknowledgement starts the mode ahead of its area, where [31] and [32] would end it at "
    "once if the profile required no mode there. The same goes for 5.19.3.6.",
    choice="In its acknowledgement area, the profile requires the mode of a train that is already in it.",
    why="The train keeps the lower speed, also when a repeated MA brings the same area again.",
)


@rule("5.7.3.2", "5.9.3.2", "5.19.3.2")
def in_window(start: Metres, length: Metres, front: Metres) -> bool:
    """Whether the estimated front end is in the acknowledgement area in rear of a start."""
    return 0 < start - front < length


@rule("5.7.3.2", "5.9.3.2", "5.19.3.2")
def slow_enough_to_acknowledge(speed: Speed, area: ModeArea, national: NationalValues) -> bool:
    """Whether the train is slower than the mode of an area allows."""
    return exceeds(mode_speed(area.mode, national, area.speed), speed)


@rule("5.7.3.2", "5.9.3.2", "5.19.3.2", "5.9.4.2", "5.19.4.2")
def asks_ahead(mode: Mode) -> bool:
    """Whether the driver is asked on the approach to an area: only under an MA that is supervised."""
    return mode in (Mode.FS, Mode.LS, Mode.OS)


@rule("5.7.4.1", "5.9.5.1", "5.19.5.1")
def asks_first(mode: Mode, level: Level | None) -> bool:
    """Whether a train that is already in an area waits for the driver before it changes mode."""
    return mode in (Mode.SB, Mode.PT) and level in EQUIPPED_LEVELS


reading(
    "5.9.2.4",
    problem="The mode may be left before the driver has acknowledged it. The same goes for 5.7.2.4 and "
    "5.19.2.4.",
    choice="The request and its brake end with the mode.",
    why="A later answer would be taken for [15], [50] or [70], and start a mode that nothing orders.",
)


@rule(
    *("5.7.1.4", "5.7.2.3", "5.7.3.6", "4.4.8.1.9"),
    *("5.9.1.2", "5.9.2.3", "5.9.2.7", "5.9.3.7", "5.9.4.2"),
    *("5.19.1.2", "5.19.2.3", "5.19.2.7", "5.19.3.7", "5.19.4.2"),
)
def entered_unasked(condition: str) -> bool:
    """Whether a condition of 4.6.3 starts the mode of an area without the driver, who must then answer."""
    return condition in ("34", "40", "73", "71", "72", "74", "51", "61")


reading(
    "5.13.1.4",
    problem="The driver may show the wish to reverse while the mode of an area waits for an answer.",
    choice="Reversing is proposed in place of an area ahead, but after a mode that has already started.",
    why="A train that escapes must not have to enter Shunting, nor be braked for a request that is hidden.",
)


@rule("5.13.1.4", "5.9.2.3", "5.19.2.3")
def first_asked(owed: Acknowledgement | None, reverses: bool, ahead: Area | None) -> Acknowledgement | None:
    """The request to show, of those for the current mode, for Reversing and for the mode of an area."""
    if owed is not None:
        return owed
    if reverses:
        return Acknowledgement.REVERSING
    return None if ahead is None else request_for(ahead.value.mode)


def request_for(mode: Mode) -> Acknowledgement:
    """The request that goes with the mode of an area."""
    if mode == Mode.SH:
        return Acknowledgement.SHUNTING
    return Acknowledgement.ON_SIGHT if mode == Mode.OS else Acknowledgement.LIMITED_SUPERVISION
