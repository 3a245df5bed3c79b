"""The braking to target supervision limits, as locations for a speed."""

from typing import Final

from msgspec import Struct

from etcs_spec.notation import reading, rule
from etcs_spec.supervision.curves import Curve, location_at
from etcs_spec.supervision.targets import Kind, Target
from etcs_spec.supervision.timing import Timing
from etcs_spec.units import UNLIMITED, Acceleration, Metres, Seconds, Speed, kmh

A_EST2_MAX: Final = 0.4
_EOA: Final = Kind.EOA


class TargetCurves(Struct, frozen=True):
    """A target with its SBD, if it is the EOA, or else its EBD, and with its GUI if that is enabled."""

    target: Target
    curve: Curve
    guidance: Curve | None = None


class Limits(Struct, frozen=True, gc=False):
    """Where the limits of one target lie for one speed. An EOA has no EBI limit: it is `UNLIMITED`."""

    ebi: Metres
    sbi: Metres
    """SBI1 for the EOA, else SBI2."""
    warning: Metres
    permitted: Metres
    indication: Metres
    v_bec: Speed
    d_bec: Metres


reading(
    "3.13.9.3.5.9",
    problem="f41 is defined in SUBSET-041, not in the SRS.",
    choice="2 km/h up to 30 km/h, then linear to 12 km/h at 500 km/h, and on along that line.",
    why="It is the accuracy that SUBSET-041 demands of the speed measurement.",
)


@rule("3.13.9.3.5.9")
def f41(speed: Speed) -> Speed:
    """The inaccuracy that the speed measurement may have at a speed."""
    return kmh(2) + max(speed - kmh(30), 0.0) * (12 - 2) / (500 - 30)


@rule("3.13.9.3.2.1", "3.13.2.3.7.9")
def speed_compensation(under_reading: Speed, q_nvinhsmicperm: bool) -> Speed:
    """V_delta0: the amount by which the speed may be under-read, unless a national value inhibits it."""
    return 0.0 if q_nvinhsmicperm else under_reading


@rule("3.13.9.3.2.8", "3.13.9.3.2.9", "3.13.9.3.2.10", "3.13.2.2.3.1.5")
def build_up(
    v_est: Speed, v_delta0: Speed, a_est: Acceleration, v_target: Speed, t_traction: Seconds, t_berem: Seconds
) -> tuple[Speed, Metres]:
    """V_bec and D_bec: the speed reached and the distance run until the emergency brake is fully applied."""
    v_delta1 = a_est * t_traction
    v_delta2 = (0.0 if a_est < 0 else a_est if a_est < A_EST2_MAX else A_EST2_MAX) * t_berem
    during, after = v_est + v_delta0 + v_delta1 / 2, v_est + v_delta0 + v_delta1
    during = during if during > v_target else v_target
    after = after if after > v_target else v_target
    return after + v_delta2, during * t_traction + (after + v_delta2 / 2) * t_berem


reading(
    "3.13.9.3.2.2",
    problem="The times count from the intervention, but an EVC sees a limit passed up to one cycle late.",
    choice="Nothing is added: the declared build-up and cut-off times must cover that cycle.",
    why="The limits lie where the formulas put them. A train that needs all of T_be overruns by a cycle.",
)


@rule("3.13.9.3.2.12")
def ebi_location(d_ebd: Metres, d_bec: Metres) -> Metres:
    """The EBI limit lies the build-up distance in rear of where the EBD has the speed V_bec."""
    return d_ebd - d_bec


@rule("3.13.9.3.3.1")
def sbi1_location(d_sbd: Metres, v_est: Speed, t_bs1: Seconds) -> Metres:
    """The service brake intervenes early enough to build up before the SBD."""
    return d_sbd - v_est * t_bs1


@rule("3.13.9.3.3.2")
def sbi2_location(d_ebi: Metres, v_est: Speed, t_bs2: Seconds) -> Metres:
    """The service brake intervenes early enough to build up before the EBI limit."""
    return d_ebi - v_est * t_bs2


@rule("3.13.9.3.4.1")
def warning_location(d_floi: Metres, v_est: Speed, t_warning: Seconds) -> Metres:
    """The warning comes a fixed time before the first intervention."""
    return d_floi - v_est * t_warning


@rule("3.13.9.3.5.1", "3.13.9.3.5.4")
def permitted_location(d_floi: Metres, v_est: Speed, t_driver: Seconds, d_gui: Metres | None) -> Metres:
    """The permitted limit leaves the driver time to react, and is not beyond the guidance curve."""
    location = d_floi - v_est * t_driver
    return location if d_gui is None else min(location, d_gui)


@rule("3.13.9.3.6.1")
def indication_location(d_p: Metres, v_est: Speed, t_indication: Seconds) -> Metres:
    """The indication leaves time to apply the brake before the permitted limit."""
    return d_p - v_est * t_indication


@rule("3.13.9.3.1.1", "3.13.9.3.1.2", "3.13.9.3.1.3")
def limits_at(
    curves: TargetCurves, timing: Timing, v_est: Speed, v_delta0: Speed = 0.0, a_est: Acceleration = 0.0
) -> Limits:
    """All limits of a target: from the SBD for the EOA, else from the EBD."""
    if curves.target.kind == _EOA:
        v_bec, d_bec, ebi = v_est, 0.0, UNLIMITED
        sbi = sbi1_location(location_at(curves.curve, v_est), v_est, timing.t_bs1)
    else:
        v_bec, d_bec = build_up(
            v_est, v_delta0, a_est, curves.target.speed, timing.t_traction, timing.t_berem
        )
        ebi = ebi_location(location_at(curves.curve, v_bec), d_bec)
        sbi = sbi2_location(ebi, v_est, timing.t_bs2)
    d_gui = None if curves.guidance is None else location_at(curves.guidance, v_est)
    permitted = permitted_location(sbi, v_est, timing.t_driver, d_gui)
    warning = warning_location(sbi, v_est, timing.t_warning)
    indication = indication_location(permitted, v_est, timing.t_indication)
    return Limits(ebi, sbi, warning, permitted, indication, v_bec, d_bec)


@rule("3.13.9.3.5.9", "3.13.9.3.5.11", "3.13.9.4.6", "3.13.9.5.3", "3.13.9.5.4", "3.13.9.5.8")
def predicted_limits(curves: TargetCurves, timing: Timing, speed: Speed, q_nvinhsmicperm: bool) -> Limits:
    """The limits for a speed that is not the train's: no acceleration, and the inaccuracy of SUBSET-041."""
    return limits_at(curves, timing, speed, speed_compensation(f41(speed), q_nvinhsmicperm))


@rule("3.13.9.3.5.9", "3.13.9.3.5.10")
def target_speed_location(target: Target, ebd: Curve, timing: Timing, q_nvinhsmicperm: bool) -> Metres:
    """d_P(V_target): what the target distance counts to, and the foot of the guidance curve."""
    return predicted_limits(TargetCurves(target, ebd), timing, target.speed, q_nvinhsmicperm).permitted


@rule("3.13.9.3.3.9")
def floi_is_sbi1(d_sbi1: Metres, d_sbi2: Metres, front: Metres, max_front: Metres) -> bool:
    """Whether SBI1 is the first line of intervention: at most as far from its front end as SBI2 is."""
    return d_sbi1 - front <= d_sbi2 - max_front


@rule("3.13.9.3.5.11", "3.13.9.3.5.12")
def crossing_front(at_eoa: Limits, at_svl: Limits, front: Metres, max_front: Metres) -> Metres | None:
    """The front end that has reached the permitted limit for the speed of a level crossing, if one has."""
    if floi_is_sbi1(at_eoa.sbi, at_svl.sbi, front, max_front):
        return front if front >= at_eoa.permitted else None
    return max_front if max_front >= at_svl.permitted else None
