"""What the theorems about speed and distance monitoring range over, and what they assume of it."""

from collections.abc import Callable
from typing import Any, Final, NamedTuple, TypeVar

from msgspec import structs

from etcs_proofs import all_of, assume
from etcs_spec.supervision.curves import Arc, Curve
from etcs_spec.supervision.equipment import BrakeEquipment, Feedback
from etcs_spec.supervision.feedback import Application
from etcs_spec.supervision.timing import Timing, timing
from etcs_spec.track.national_values import default_values
from etcs_spec.train.data import BrakePosition, TrainData
from etcs_spec.units import UNLIMITED, Acceleration, Metres, Seconds, Speed, kmh

F = TypeVar("F", bound=Callable[..., Any])

DEFAULT_VALUES: Final = default_values()


class Brakes(NamedTuple):
    """All that the times between the supervision limits depend on."""

    t_be: Seconds
    t_bs: Seconds
    t_traction_cut_off: Seconds
    traction_cut_off_interface: bool
    q_nvsbtsmperm: bool
    q_nvsbfbperm: bool
    application: Application


def timing_of(brakes: Brakes) -> Timing:
    """The times that the EVC works out for some brakes."""
    share, cut_off = brakes.application.remaining, brakes.t_traction_cut_off
    assume(all_of(brakes.t_be >= 0, brakes.t_bs >= 0, share >= 0), "build-up times are not negative")
    assume(cut_off >= 0, "the traction cut-off time is not negative")
    equipment = BrakeEquipment(
        traction_cut_off_interface=brakes.traction_cut_off_interface,
        service_brake_feedback=Feedback.BRAKE_PIPE,
    )
    structs.force_setattr(equipment, "traction_cut_off_s", cut_off)  # The constructor checks only floats.
    values = structs.replace(
        DEFAULT_VALUES, q_nvsbtsmperm=brakes.q_nvsbtsmperm, q_nvsbfbperm=brakes.q_nvsbfbperm
    )
    return timing(brakes.t_be, brakes.t_bs, equipment, values, brakes.application)


def case_by_case(*conditions: object) -> None:
    """Assumes and claims nothing: the prover forks on each condition, and gets smaller problems."""
    for condition in conditions:
        bool(condition)


def path_by_path(rule: F) -> F:
    """The same rule with its paths not joined, so that the solver gets many small problems for a hard one."""
    return getattr(rule, "__wrapped__", rule)


def any_timing(times: Timing) -> Timing:
    """Any times at all, but for their sign."""
    assume(all_of(*(time >= 0 for time in structs.astuple(times))), "times are not negative")
    return times


def one_arc(foot: Metres, foot_speed: Speed, deceleration: Acceleration) -> Curve:
    """The curve of a constant deceleration."""
    assume(deceleration > 0, "the brakes outweigh the slope")
    assume(foot_speed >= 0, "speeds are not negative")
    return Curve((Arc(-UNLIMITED, UNLIMITED, foot, foot_speed, deceleration),), foot, foot_speed)


def train_data(position: BrakePosition, length: Metres, brake_percentage: float) -> TrainData:
    """A train of which only the brakes matter."""
    return TrainData(
        length=length,
        max_speed=kmh(200),
        brake_position=position,
        brake_percentage=brake_percentage,
        nc_cdtrain=0,
        nc_train=0,
        m_loadinggauge=0,
        m_axleloadcat=0,
        airtight=False,
        axles=4,
        traction_systems=(),
        national_systems=(),
    )
