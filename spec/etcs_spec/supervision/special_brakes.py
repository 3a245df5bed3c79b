"""Which special brakes may be counted on, and which of the vehicle's parameters go with them."""

from collections.abc import Collection, Sequence
from enum import StrEnum
from typing import TypeAlias, TypeVar

from etcs_spec.notation import one_of, reading, rule, table
from etcs_spec.supervision.equipment import BrakeEquipment, ForBrakes, Influence
from etcs_spec.track.description import TrackCondition
from etcs_spec.train.signals import SpecialBrake

Brakes: TypeAlias = frozenset[SpecialBrake]
T = TypeVar("T", bound=ForBrakes)


class Parameter(StrEnum):
    """The brake parameters that depend on special brakes."""

    A_EMERGENCY = "A_brake_emergency"
    T_EMERGENCY = "T_brake_emergency"
    A_SERVICE = "A_brake_service"
    T_SERVICE = "T_brake_service"


SELECTION = table(
    "3.13.2.2.6.2",
    """
    parameter          regenerative  eddy_current  magnetic_shoe  electro_pneumatic
    A_brake_emergency  x             x             x              .
    T_brake_emergency  x             x             x              x
    A_brake_service    x             x             .              .
    T_brake_service    x             x             .              x
    """,
    title="The special brakes whose status selects each brake parameter (Table 4)",
    cell=one_of("x", "."),
    rows=Parameter,
    columns=SpecialBrake,
)

INHIBITION = table(
    "3.13.2.3.4.1",
    """
    condition                        A_brake_emergency  A_brake_service
    lower_pantograph                 regenerative       regenerative
    main_power_switch_off            regenerative       regenerative
    no_regenerative_brake            regenerative       regenerative
    no_eddy_current_emergency_brake  eddy_current       .
    no_eddy_current_service_brake    .                  eddy_current
    no_magnetic_shoe_brake           magnetic_shoe      .
    """,
    title="The special brake that a track condition takes out of each deceleration",
    cell=one_of(*SpecialBrake, "."),
)

reading(
    "3.13.2.2.6.2",
    problem="It does not say whether a special brake counts when its status cannot affect a parameter.",
    choice="It counts wherever the vehicle has an entry that names it; track conditions still take it out.",
    why="A vehicle that cannot guarantee such a brake gives no entry for it, and then it never counts.",
)


@rule("3.13.2.2.6.2", "3.13.5.2")
def brakes_in_use(
    parameter: Parameter, equipment: BrakeEquipment, active: Collection[SpecialBrake]
) -> Brakes:
    """The special brakes that count for a parameter: all of Table 4 but those reported as not active."""
    emergency = parameter in (Parameter.A_EMERGENCY, Parameter.T_EMERGENCY)
    affecting = (Influence.BOTH, Influence.EMERGENCY if emergency else Influence.SERVICE)
    return frozenset(
        brake
        for brake in SpecialBrake
        if SELECTION.cell(parameter, brake) == "x"
        and (brake in active or equipment.influence(brake) not in affecting)
    )


@rule("3.13.2.2.3.1.7", "3.13.2.2.3.2.8")
def entry_for(entries: Sequence[T], in_use: Brakes) -> T | None:
    """The entry that includes most of the brakes in use, and none that is not."""
    fitting = [entry for entry in entries if in_use.issuperset(entry.brakes)]
    return max(fitting, key=lambda entry: len(entry.brakes), default=None)


@rule("3.13.2.3.4.1")
def inhibited_brake(
    condition: TrackCondition, parameter: Parameter, equipment: BrakeEquipment
) -> SpecialBrake | None:
    """The brake that a track condition takes out. A powerless section spares one that needs no catenary."""
    if condition not in INHIBITION.rows or INHIBITION.cell(condition, parameter) == ".":
        return None
    powerless = condition in (TrackCondition.LOWER_PANTOGRAPH, TrackCondition.MAIN_POWER_SWITCH_OFF)
    if powerless and not equipment.regenerative_needs_catenary:
        return None
    return SpecialBrake(INHIBITION.cell(condition, parameter))
