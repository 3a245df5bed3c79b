"""What the conditions of the mode transitions read."""

from msgspec import Struct

from etcs_spec.vocabulary import Level


class ModeFacts(Struct, frozen=True, kw_only=True):
    """One cycle, as the mode automaton sees it. What the driver does and what arrives holds for one cycle."""

    # The equipment and the train.
    powered: bool = True
    safety_fault: bool = False
    desk_open: bool = False
    standstill: bool = False
    slow_enough_to_override: bool = False
    sleeping_signal: bool = False
    passive_shunting_signal: bool = False
    non_leading_signal: bool = False
    national_trip: bool = False
    """A national system behind an STM is running its trip procedure."""

    # The level, after any change in this cycle. None while it is unknown.
    level: Level | None = None
    level_switched: bool = False

    # What is stored.
    train_data: bool = False
    authority: bool = False
    static_speed: bool = False
    gradient: bool = False
    unconditional_stop_stored: bool = False
    stop_shunting_on_opening: bool = False
    sr_list: bool = False
    shunting_list: bool = False
    override: bool = False
    continue_shunting: bool = False

    # What the driver selects.
    selects_isolation: bool = False
    selects_shunting: bool = False
    selects_exit_shunting: bool = False
    selects_non_leading: bool = False
    selects_override: bool = False

    # The driver's answer to a request that is on the display.
    acknowledges_trip: bool = False
    acknowledges_staff_responsible: bool = False
    acknowledges_unfitted: bool = False
    acknowledges_national_system: bool = False
    acknowledges_on_sight: bool = False
    acknowledges_limited_supervision: bool = False
    acknowledges_shunting: bool = False
    acknowledges_reversing: bool = False

    # What the trackside says, or fails to.
    shunting_granted: bool = False
    unconditional_stop: bool = False
    trip_order: bool = False
    stop_if_in_sr: bool = False
    stop_if_in_shunting: bool = False
    linking_trip: bool = False
    group_in_wrong_direction: bool = False
    unsupported_version: bool = False
    radio_contact_trip: bool = False
    group_passed: bool = False
    group_in_sr_list: bool = False
    group_in_shunting_list: bool = False

    # Where the train is.
    front_past_eoa: bool = False
    """With the min safe front end."""
    antenna_past_eoa: bool = False
    """With the min safe antenna position, as is the next."""
    antenna_past_former_eoa: bool = False
    past_sr_distance: bool = False
    before_track_description: bool = False

    # Where it is in the mode profile.
    in_on_sight_area: bool = False
    in_limited_supervision_area: bool = False
    in_shunting_area: bool = False
    in_on_sight_window: bool = False
    """The estimated front end is in the acknowledgement area, as for the next."""
    in_limited_supervision_window: bool = False
    early_in_mode: bool = False
    """The train is in the acknowledgement area of the mode that it is already in."""
