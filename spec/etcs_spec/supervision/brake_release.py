"""Which brake each cause commands, when it is released, and what the train is told in the end."""

from etcs_spec.authority.deletion import Situation
from etcs_spec.modes.functions import Function, is_active
from etcs_spec.notation import reading, rule, table
from etcs_spec.supervision.brake_causes import BrakeCause
from etcs_spec.vocabulary import Mode

# Released at `standstill`, on an `ack` at standstill, or when the cause is `gone`: whichever comes first.
# `cuts` is the situation of A.3.4.1.2 that arises if the train comes to a stand under this command.
CAUSES = table(
    ("3.14.1.5", "3.14.1.6", "3.14.1.7", *(f"3.14.1.7.{n}" for n in range(1, 6))),
    """
    cause                          brake      released         cuts  clause
    roll_away                      service    ack              .     3.14.2.4
    reverse_movement               service    ack              .     3.14.3.2
    standstill                     service    ack              .     3.14.4.2
    linking                        service    standstill       h     3.16.2.6.2
    linked_group                   service    standstill       m     3.16.2.4.4
    unlinked_group                 service    standstill       g     3.16.2.5.1
    groups_missed                  service    standstill       l     3.16.2.7.1.1
    cross_talk                     service    standstill       l     3.16.2.7.2.2
    radio_contact                  service    standstill,gone  i     3.16.3.4.5
    reversing_distance             emergency  ack,gone         .     3.15.4.8
    train_data_changed             service    ack              .     5.17.2.2
    moved_during_train_data_entry  service    ack              .     3.18.3.3.1
    moved_during_sr_entry          service    ack              .     4.4.11.1.5.1
    post_trip_distance             service    ack              .     4.4.14.1.3
    text_service_brake             service    gone             .     3.12.3.4.7
    text_emergency_brake           emergency  gone             .     3.12.3.4.7
    level_not_acknowledged         service    gone             .     5.10.4.2
    mode_not_acknowledged          service    gone             .     5.9.3.8
    national_service_brake         service    gone             .     4.4.17.1.1
    national_emergency_brake       emergency  gone             .     4.4.17.1.1
    national_system_failed         emergency  gone             .     4.4.17.3.1
    """,
    title="Brake commands by cause",
    cell=str,
    rows=BrakeCause,
    label="causes",
)


def _released_on(cause: BrakeCause, event: str) -> bool:
    return event in CAUSES.cell(cause, "released").split(",")


@rule("3.14.1.8")
def awaits_acknowledgement(cause: BrakeCause, standstill: bool) -> bool:
    """Whether the driver is to be told that acknowledging releases the brake."""
    return _released_on(cause, "ack") and standstill


@rule("3.14.1.5", "3.14.1.6", "3.14.1.7", *(f"3.14.1.7.{n}" for n in range(1, 6)))
def released(cause: BrakeCause, standstill: bool, acknowledged: bool, gone: bool) -> bool:
    """Whether the brake command for a cause ends."""
    return (
        (_released_on(cause, "standstill") and standstill)
        or (awaits_acknowledgement(cause, standstill) and acknowledged)
        or (_released_on(cause, "gone") and gone)
    )


@rule("3.16.2.4.4.2", "3.16.2.5.2", "3.16.2.6.2", "3.16.3.4.5")
def cut_at_standstill(cause: BrakeCause) -> Situation | None:
    """What becomes of the stored data when this cause has stopped the train."""
    letter = CAUSES.cell(cause, "cuts")
    return None if letter == "." else Situation(letter)


reading(
    "3.14.1.5",
    problem="Nothing says whether a brake command outlives a change of mode.",
    choice="It does, except on entering NP, IS, SL, NL or PS. In these, no cause starts one either: not even "
    "a text that goes unanswered in NL, where table 4.7.2 could show no reason for the brake.",
    why="In those modes this equipment is off or does not control the train, and another unit does.",
)


@rule("3.14.1.5")
def commands_lapse(mode: Mode) -> bool:
    """Whether a mode is without the commands of all causes, from its first cycle on."""
    return mode in (Mode.NP, Mode.IS, Mode.SL, Mode.NL, Mode.PS)


@rule("3.14.1.2")
def falls_back(service_demanded: bool, has_interface: bool, failed: bool, fell_back: bool) -> bool:
    """The emergency brake stands in for an absent or failed service brake, as long as that is wanted."""
    return service_demanded and (failed or fell_back or not has_interface)


@rule(
    "3.14.1.3", "4.4.4.1.2", "4.4.5.1.2", "4.4.13.1.2", "4.4.14.1.2", "4.4.4.3.1", "4.4.5.3.1", "4.4.13.3.1"
)
def braked_by_mode(mode: Mode) -> bool:
    """Whether the emergency brake holds throughout a mode. TR is left at standstill, on acknowledging."""
    return is_active(Function.EMERGENCY_BRAKE, mode)


@rule("3.14.1.2", "3.14.1.3", "4.4.3.1.1")
def emergency_brake(mode: Mode, demanded: bool, standing_in: bool) -> bool:
    """The emergency brake command. Isolated equipment has no say over the brakes."""
    return mode != Mode.IS and (braked_by_mode(mode) or demanded or standing_in)


@rule("4.4.3.1.1")
def service_brake(mode: Mode, demanded: bool, has_interface: bool) -> bool:
    """The service brake command."""
    return mode != Mode.IS and demanded and has_interface


def clause_of_mode(mode: Mode) -> str:
    """The clause under which a mode holds the emergency brake."""
    return {Mode.NP: "4.4.4.1.2", Mode.SF: "4.4.5.1.2"}.get(mode, "4.4.13.1.2")
