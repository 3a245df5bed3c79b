"""Which of its limits the train exceeds: what the conditions of Tables 5 to 14 ask."""

from collections.abc import Sequence
from typing import Final

from msgspec import Struct

from etcs_spec.notation import reading, rule
from etcs_spec.supervision.ceiling import Ceiling
from etcs_spec.supervision.limits import Limits
from etcs_spec.supervision.states import Monitoring
from etcs_spec.supervision.targets import Kind
from etcs_spec.units import SPEED_RESOLUTION, Metres, Speed, exceeds

_EOA: Final = Kind.EOA


class CeilingStanding(Struct, frozen=True, gc=False):
    """True for each ceiling limit that the estimated speed is above."""

    standstill: bool
    """True while the train moves."""
    mrsp: bool
    mrsp_warning: bool
    mrsp_sbi: bool
    mrsp_ebi: bool


class TargetStanding(Struct, frozen=True, gc=False):
    """True for each speed of a target that the train is above, and each location that it is beyond."""

    to_stop: bool = False
    """True where Tables 9 and 11 apply, false where Tables 8 and 10 do."""
    release: bool = False
    target: bool = False
    target_warning: bool = False
    target_sbi: bool = False
    target_ebi: bool = False
    indication_at_mrsp: bool = False
    indication: bool = False
    permitted: bool = False
    warning: bool = False
    floi: bool = False
    ebi: bool = False


reading(
    "3.13.10.4.10",
    problem=(
        "The tables take the target or release speed to be under V_MRSP. If it is not, r1 revokes a command"
        " above the ceiling, and some speeds above it meet no triggering condition."
    ),
    choice="Unless the train is above all speeds of some target, the tables also apply to one out of reach.",
    why="The ceiling is then supervised whatever the targets are.",
)

OUT_OF_REACH: Final = TargetStanding(target=True, target_warning=True, target_sbi=True, target_ebi=True)


def _either(one: bool, other: bool) -> bool:
    return one or other


@rule("3.13.9.3.3.9")
def joined(eoa: TargetStanding, svl: TargetStanding) -> TargetStanding:
    """An EOA and its SvL as one target: a limit is passed once the nearer of the two is."""
    return TargetStanding(
        *(_either(getattr(eoa, name), getattr(svl, name)) for name in TargetStanding.__struct_fields__)
    )


@rule("3.13.10.3.3", "3.13.10.4.10", "3.13.10.5.4")
def as_tabled(monitoring: Monitoring, targets: Sequence[TargetStanding]) -> tuple[TargetStanding, ...]:
    """What the tables are applied to: each speed decrease, the stop, and if need be a target out of reach."""
    tabled = [target for target in targets if not target.to_stop]
    stop = None
    for target in targets:
        if target.to_stop:
            stop = target if stop is None else joined(stop, target)
    if stop is not None:
        tabled = [*tabled, stop]
    for target in tabled:
        if monitoring == Monitoring.RSM or (target.release if target.to_stop else target.target_ebi):
            return tuple(tabled)
    return OUT_OF_REACH, *tabled


@rule("3.13.10.3.3", "3.13.10.4.10")
def ceiling_standing(v_est: Speed, standstill: bool, ceiling: Ceiling) -> CeilingStanding:
    """The estimated speed against the ceiling limits."""
    if not exceeds(v_est, ceiling.permitted):
        return CeilingStanding(not standstill, False, False, False, False)
    return CeilingStanding(
        not standstill,
        True,
        exceeds(v_est, ceiling.warning),
        exceeds(v_est, ceiling.sbi),
        exceeds(v_est, ceiling.ebi),
    )


@rule("3.13.10.4.10", "3.13.10.6.1")
def front_for(kind: Kind, front: Metres, max_front: Metres) -> Metres:
    """The limits from an SBD hold for the estimated front end, those from an EBD for the max safe one."""
    return front if kind == _EOA else max_front


reading(
    "3.13.10.4.13",
    problem="No table is named for the end of the distance to run in Staff Responsible.",
    choice="Tables 9 and 11 apply, as to an SvL without a release speed.",
    why="Its EBD ends at zero like that of an SvL; under Table 8 the train could pass it at 5 km/h unbraked.",
)


@rule("3.13.10.4.10", "3.13.10.4.11", "3.13.10.4.13")
def target_standing(
    v_est: Speed,
    front: Metres,
    limits: Limits,
    at_target: Ceiling,
    v_release: Speed | None,
    indication_at_mrsp: Metres,
) -> TargetStanding:
    """The train against the limits of one target. `v_release` is None for a speed decrease or an LOA."""
    speed = v_est - SPEED_RESOLUTION
    return TargetStanding(
        v_release is not None,
        v_release is not None and speed > v_release,
        speed > at_target.permitted,
        speed > at_target.warning,
        speed > at_target.sbi,
        speed > at_target.ebi,
        front > indication_at_mrsp,
        front > limits.indication,
        front > limits.permitted,
        front > limits.warning,
        front > limits.sbi,
        front > limits.ebi,
    )


@rule("3.13.10.5.4")
def release_standing(v_est: Speed, v_release: Speed) -> TargetStanding:
    """The estimated speed against the release speed."""
    return TargetStanding(True, exceeds(v_est, v_release))


@rule("A.3.10.4")
def indication_exceeded(standing: TargetStanding) -> bool:
    """Whether the train is above the target speed and beyond the indication limit."""
    return standing.target and standing.indication
