"""The times that lie between the supervision limits."""

from msgspec import Struct

from etcs_spec.fixed_values import fixed
from etcs_spec.notation import rule
from etcs_spec.supervision.brake_model import Braking, expected_build_up_time, safe_build_up_time
from etcs_spec.supervision.equipment import BrakeEquipment, Feedback
from etcs_spec.supervision.feedback import AT_REST, Application, feedback_times
from etcs_spec.track.national_values import NationalValues
from etcs_spec.units import Seconds


class Timing(Struct, frozen=True, kw_only=True):
    """The times of 3.13.9.3 for one kind of target."""

    t_be: Seconds
    t_bs: Seconds
    t_bs1: Seconds
    t_bs2: Seconds
    t_traction: Seconds
    t_berem: Seconds
    t_warning: Seconds
    t_driver: Seconds
    t_indication: Seconds


class Timings(Struct, frozen=True):
    """The times towards a target speed of zero, and towards any other."""

    to_stop: Timing
    to_slow: Timing


@rule("3.13.10.4.9", "3.13.2.3.7.1")
def service_brake_available(equipment: BrakeEquipment, values: NationalValues) -> bool:
    """Whether target speed monitoring may command the service brake."""
    return equipment.service_brake_interface and values.q_nvsbtsmperm


@rule("A.3.10.2", "3.13.2.3.7.4")
def feedback_available(equipment: BrakeEquipment, values: NationalValues) -> bool:
    """Whether the service brake feedback is implemented and allowed."""
    return equipment.service_brake_feedback != Feedback.NONE and values.q_nvsbfbperm


@rule("3.13.9.3.3.4")
def feedback_acts(equipment: BrakeEquipment, values: NationalValues) -> bool:
    """The feedback reduces the times only where the service brake command is available too."""
    return feedback_available(equipment, values) and service_brake_available(equipment, values)


@rule("3.13.9.3.3.3", "3.13.9.3.3.4", "3.13.9.3.3.5")
def service_times(
    t_bs: Seconds, command: bool, feedback: bool, application: Application
) -> tuple[Seconds, Seconds]:
    """T_bs1 and T_bs2, by whether the service brake command and its feedback are available."""
    if not command:
        return 0.0, 0.0
    return feedback_times(t_bs, application) if feedback else (t_bs, t_bs)


@rule("3.13.9.3.2.3", "3.13.2.2.2.1")
def traction_time(t_cut_off: Seconds, interface: bool, t_warning: Seconds, t_bs2: Seconds) -> Seconds:
    """T_traction. With an interface, traction has been falling since the warning limit."""
    return max(t_cut_off - (t_warning + t_bs2), 0.0) if interface else t_cut_off


@rule("3.13.9.3.2.2", "3.13.9.3.2.6")
def remaining_time(t_be: Seconds, t_traction: Seconds) -> Seconds:
    """T_berem: the part of the build-up that passes without traction."""
    return max(t_be - t_traction, 0.0)


@rule("3.13.9.3.6.2", "3.13.9.3.6.4")
def indication_time(t_bs: Seconds, feedback: bool) -> Seconds:
    """T_indication."""
    return 5.0 if feedback else max(0.8 * t_bs, 5.0)


@rule("3.13.9.3.4.2", "3.13.9.3.5.2", "3.13.2.2.3.2.1", "3.13.2.2.3.2.2")
def timing(
    t_be: Seconds, t_bs: Seconds, equipment: BrakeEquipment, values: NationalValues, application: Application
) -> Timing:
    """All times, from the equivalent build-up times of the two brakes."""
    feedback, t_warning = feedback_available(equipment, values), fixed("T_warning")
    t_bs1, t_bs2 = service_times(t_bs, service_brake_available(equipment, values), feedback, application)
    t_traction = traction_time(
        equipment.traction_cut_off_s, equipment.traction_cut_off_interface, t_warning, t_bs2
    )
    return Timing(
        t_be=t_be,
        t_bs=t_bs,
        t_bs1=t_bs1,
        t_bs2=t_bs2,
        t_traction=t_traction,
        t_berem=remaining_time(t_be, t_traction),
        t_warning=t_warning,
        t_driver=fixed("T_driver"),
        t_indication=indication_time(t_bs, feedback),
    )


def timings_of(braking: Braking, application: Application = AT_REST) -> Timings:
    """The times of a train, while the driver applies the service brake that far."""
    return Timings(
        *(
            timing(
                safe_build_up_time(braking, to_stop),
                expected_build_up_time(braking, to_stop),
                braking.equipment,
                braking.values,
                application,
            )
            for to_stop in (True, False)
        )
    )
