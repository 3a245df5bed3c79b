"""The commands of speed and distance monitoring to the train."""

from collections.abc import Sequence
from typing import Final

from msgspec import Struct

from etcs_spec.notation import reading, rule
from etcs_spec.supervision import conditions
from etcs_spec.supervision.conditions import Conditions, holds, rows_naming
from etcs_spec.supervision.equipment import BrakeEquipment
from etcs_spec.supervision.standing import CeilingStanding, TargetStanding, as_tabled
from etcs_spec.supervision.states import Monitoring
from etcs_spec.supervision.timing import service_brake_available
from etcs_spec.track.national_values import NationalValues


class Commands(Struct, frozen=True):
    """The commands that are applied."""

    traction_cut_off: bool = False
    service_brake: bool = False
    emergency_brake: bool = False
    """Because of an EBI limit."""
    emergency_instead: bool = False
    """The emergency brake, in place of a service brake that is not available."""


class Verdict(Struct, frozen=True):
    """Which commands the tables trigger, and which they revoke."""

    trigger_tco: bool = False
    trigger_sb: bool = False
    trigger_eb: bool = False
    revoke_tco: bool = True
    revoke_sb: bool = True
    revoke_eb: bool = True


NO_COMMANDS: Final = Commands()


@rule("3.13.10.3.3", "3.13.10.4.10", "3.13.10.5.4", "3.13.10.1.2")
def tables_for(monitoring: Monitoring, target: TargetStanding) -> tuple[Conditions, Conditions]:
    """The triggering and the revocation conditions that apply."""
    if monitoring == Monitoring.CSM:
        return conditions.CEILING_TRIGGERS, conditions.CEILING_REVOCATIONS
    if monitoring == Monitoring.RSM:
        return conditions.RELEASE_TRIGGERS, conditions.RELEASE_REVOCATIONS
    if target.to_stop:
        return conditions.STOP_TRIGGERS, conditions.STOP_REVOCATIONS
    return conditions.DECREASE_TRIGGERS, conditions.DECREASE_REVOCATIONS


def meets(row: str, monitoring: Monitoring, ceiling: CeilingStanding, target: TargetStanding) -> bool:
    """Whether the train meets a condition of the tables that apply. They need not have it."""
    triggers, revocations = tables_for(monitoring, target)
    table = triggers if row in triggers.rows else revocations
    return row in table.rows and holds(table, row, ceiling, target)


def _triggered(
    command: str, monitoring: Monitoring, ceiling: CeilingStanding, target: TargetStanding
) -> bool:
    table = tables_for(monitoring, target)[0]
    return any(meets(row, monitoring, ceiling, target) for row in rows_naming(table, command))


def _revoked(command: str, monitoring: Monitoring, ceiling: CeilingStanding, target: TargetStanding) -> bool:
    table = tables_for(monitoring, target)[1]
    return any(meets(row, monitoring, ceiling, target) for row in rows_naming(table, command))


def _emergency_revoked(
    monitoring: Monitoring, ceiling: CeilingStanding, target: TargetStanding, q_nvemrrls: bool
) -> bool:
    case = monitoring, ceiling, target
    return _revoked("EB", *case) or (q_nvemrrls and _revoked("EB*", *case))


reading(
    "3.13.9.3.3.9",
    problem="There is one FLOI over all targets, but Tables 8 to 11 are for one target, with its own speed.",
    choice=(
        "Each target is held against its own limits, the EOA and SvL against the nearer of theirs. What any"
        " target triggers is triggered; only what all of them revoke is revoked."
    ),
    why=(
        "The nearest SBI limit still acts first, and a target whose speed is met cannot hide another. Above"
        " the MRSP a far target may so add a weaker command to that of a near one."
    ),
)


@rule("3.13.10.3.3", "3.13.10.4.10", "3.13.10.5.4", "3.13.9.3.3.9", "3.13.2.3.7.2")
def with_target(
    so_far: Verdict,
    monitoring: Monitoring,
    ceiling: CeilingStanding,
    target: TargetStanding,
    q_nvemrrls: bool,
) -> Verdict:
    """The step of `verdict`: one more target may trigger a command, or keep it from being revoked."""
    case = monitoring, ceiling, target
    return Verdict(
        so_far.trigger_tco or _triggered("TCO", *case),
        so_far.trigger_sb or _triggered("SB", *case),
        so_far.trigger_eb or _triggered("EB", *case),
        so_far.revoke_tco and _revoked("TCO", *case),
        so_far.revoke_sb and _revoked("SB", *case),
        so_far.revoke_eb and _emergency_revoked(*case, q_nvemrrls),
    )


@rule("3.13.10.3.3", "3.13.10.4.10", "3.13.10.5.4")
def verdict(
    monitoring: Monitoring, ceiling: CeilingStanding, targets: Sequence[TargetStanding], q_nvemrrls: bool
) -> Verdict:
    """What the tables say of the ceiling and all targets; in RSM, of the release speed alone."""
    found = Verdict()
    for target in as_tabled(monitoring, targets):
        found = with_target(found, monitoring, ceiling, target, q_nvemrrls)
    return found


@rule("3.13.10.2.3", "3.13.10.4.9")
def may_use_service_brake(monitoring: Monitoring, equipment: BrakeEquipment, values: NationalValues) -> bool:
    """The service brake needs an interface and, in target speed monitoring, the national value."""
    if monitoring == Monitoring.TSM:
        return service_brake_available(equipment, values)
    return equipment.service_brake_interface


reading(
    "3.13.10.6.2",
    problem="Nothing revokes a service brake command that ceiling hands over to release speed monitoring.",
    choice="It is revoked at standstill, or by a type of monitoring that is entered before.",
    why="The command is kept for as long as it can matter, and the train is not held for ever.",
)


def _latched(applied: bool, triggered: bool, possible: bool, revoked: bool) -> bool:
    return (triggered and possible) or (applied and not revoked)


@rule("3.13.10.2.2", "3.13.10.2.3", "3.13.10.2.4", "3.13.10.6.2")
def next_commands(
    applied: Commands, found: Verdict, standstill: bool, service_brake_usable: bool, cut_off_interface: bool
) -> Commands:
    """A command holds from its trigger to its revocation; a trigger prevails.

    An emergency brake that stands in for the service brake is revoked as that would be.
    """
    revoke_sb = not found.trigger_sb and (found.revoke_sb or standstill)
    service = _latched(applied.service_brake, found.trigger_sb, service_brake_usable, revoke_sb)
    return Commands(
        _latched(applied.traction_cut_off, found.trigger_tco, cut_off_interface, found.revoke_tco),
        service,
        _latched(applied.emergency_brake, found.trigger_eb, True, found.revoke_eb),
        _latched(applied.emergency_instead, found.trigger_sb, not service, revoke_sb),
    )


@rule("3.13.10.6.2", "3.13.10.6.3", "3.13.10.6.4", "3.13.10.2.4")
def commands_on_transition(applied: Commands, left: Monitoring, entered: Monitoring) -> Commands:
    """Leaving TSM revokes the traction cut-off; leaving it for RSM, the service brake too."""
    if left != Monitoring.TSM:
        return applied
    if entered == Monitoring.RSM:
        return Commands(emergency_brake=applied.emergency_brake)
    return Commands(False, applied.service_brake, applied.emergency_brake, applied.emergency_instead)


reading(
    "3.13.10.2.2",
    problem="No revocation condition is given for a mode in which no speed is monitored, such as SN.",
    choice=(
        "The train is taken to be under its permitted speed there. An emergency brake for an EBI limit"
        " holds until standstill, unless Q_NVEMRRLS or the mode ends it; any other command is revoked."
    ),
    why="Those are the conditions of Table 6, and a change of level does not undo an intervention.",
)


@rule("3.13.10.2.2")
def commands_unmonitored(applied: Commands, standstill: bool, q_nvemrrls: bool, lapsed: bool) -> Commands:
    """What is left of the commands while no speed is monitored. `lapsed`: the mode ends all commands."""
    return Commands(emergency_brake=applied.emergency_brake and not (standstill or q_nvemrrls or lapsed))


@rule("3.13.10.2.3", "3.13.10.2.4")
def emergency_brake_commanded(applied: Commands) -> bool:
    """The emergency brake is commanded for an EBI limit, or in place of the service brake."""
    return applied.emergency_brake or applied.emergency_instead


@rule("3.13.10.2.5")
def brake_commanded(applied: Commands) -> bool:
    """While this holds, the Intervention status is not revoked."""
    return applied.service_brake or emergency_brake_commanded(applied)
