"""Protection against movements that nobody wants. Forwards is the way the train faces."""

from etcs_spec.modes.functions import Function, is_active
from etcs_spec.notation import reading, rule
from etcs_spec.supervision.brake_causes import BrakeCause
from etcs_spec.train.signals import Controller
from etcs_spec.units import Metres
from etcs_spec.vocabulary import Mode


@rule("3.14.2.2", "3.14.2.3")
def is_roll_away(mode: Mode, controller: Controller, backwards: bool) -> bool:
    """Whether a movement conflicts with the direction controller. In neutral, each one does."""
    selected = Controller.BACKWARD if backwards else Controller.FORWARD
    return is_active(Function.ROLL_AWAY_PROTECTION, mode) and controller != selected


@rule("3.14.3.1")
def is_reverse_movement(mode: Mode, backwards: bool) -> bool:
    """Whether a movement is against the permitted direction, which in PT and RV is backwards."""
    return is_active(Function.REVERSE_PROTECTION, mode) and backwards != (mode in (Mode.PT, Mode.RV))


@rule(
    "3.14.2.2",
    "3.14.3.1",
    "3.14.4.1",
    "4.4.7.1.5",
    "4.4.7.3.1",
    "4.4.11.1.3",
    "4.4.14.3.1",
    "4.4.6.1.3",
    "4.4.15.1.2",
    "4.4.20.1.3",
    "3.15.2.2",
)
def protections(mode: Mode, controller: Controller, backwards: bool) -> tuple[BrakeCause, ...]:
    """The protections that a movement offends."""
    offended = (
        (BrakeCause.ROLL_AWAY, is_roll_away(mode, controller, backwards)),
        (BrakeCause.REVERSE_MOVEMENT, is_reverse_movement(mode, backwards)),
        (BrakeCause.STANDSTILL, is_active(Function.STANDSTILL_SUPERVISION, mode)),
    )
    return tuple(cause for cause, offends in offended if offends)


reading(
    "3.14.2.4",
    problem="The place from which an unwanted movement is first measured is not given.",
    choice="It is the furthest place that the train has reached in the opposite direction since that "
    "movement became unwanted. A change of mode or controller that leaves it unwanted does not reset it.",
    why="Of all candidates this brakes soonest, and working the controller cannot defeat it.",
)


@rule("3.14.2.4", "3.14.3.2", "3.14.4.2")
def unwanted_run(so_far: Metres, moved: Metres) -> Metres:
    """How far the train has run in a forbidden direction, after it `moved` that way, or back if negative."""
    return max(0.0, so_far + moved)


@rule("3.14.2.4", "3.14.3.2", "3.14.4.2")
def runs_too_far(run: Metres, d_nvroll: Metres) -> bool:
    """Whether an unwanted movement calls for the brake."""
    return run > d_nvroll


@rule("4.4.14.1.3", "4.4.14.1.3.2", "4.4.14.3.1")
def backs_too_far(backed: Metres, moved_back: Metres, d_nvpotrp: Metres) -> bool:
    """In Post Trip, each movement backwards beyond the national distance calls for the brake."""
    return moved_back > 0 and backed > d_nvpotrp
