"""The conditions of the mode transitions, each under its printed number."""

from collections.abc import Callable
from typing import TypeAlias

from etcs_spec.modes.facts import ModeFacts
from etcs_spec.modes.override import unexpected_group
from etcs_spec.notation import reading, rule
from etcs_spec.vocabulary import EQUIPPED_LEVELS, RADIO_LEVELS, Level, Mode

Condition: TypeAlias = Callable[[ModeFacts], bool]

reading(
    "4.6.3",
    problem="[8], [10], [15], [37], [60] and [70] do not look at the level. An order can change it in SB "
    "or PT after an MA has come or a mode has been proposed, and no transition of these modes notices.",
    choice="Each also needs a level in which its mode is used: level 0 for [60], and 1, 2 or 3 for the "
    "others.",
    why="Otherwise a train could run in UN on a line with ETCS, or in FS on one without, against 4.4.",
)


reading(
    "4.6.3",
    problem="An MA can be on board without a speed or gradient profile, since one that ends behind the train "
    "needs none. As printed it then starts OS or LS, or meets neither [25] nor [39] at a border.",
    choice="In [15], [34], [39], [40], [70], [71] and [72], an MA counts only with both profiles.",
    why="Otherwise a train could run on in UN or SN on a line with ETCS, and 4.4.12.1.6 and 4.4.19.1.6 want "
    "both profiles.",
)


def _track_known(f: ModeFacts) -> bool:
    return f.authority and f.static_speed and f.gradient


def _full_supervision_possible(f: ModeFacts) -> bool:
    other_mode = f.in_on_sight_area or f.in_limited_supervision_area or f.in_shunting_area or f.early_in_mode
    return _track_known(f) and not other_mode


def _enters_equipped_line(f: ModeFacts) -> bool:
    return f.level_switched and f.level in EQUIPPED_LEVELS


def _trip_ends(f: ModeFacts) -> bool:
    return f.acknowledges_trip and f.standstill


@rule("4.6.3")
def driver_isolates(f: ModeFacts) -> bool:
    """[1] The driver isolates the equipment."""
    return f.selects_isolation


@rule("4.6.3", "4.4.6.1.7")
def desk_opened(f: ModeFacts) -> bool:
    """[2] A desk is open."""
    return f.desk_open


@rule("4.6.3", "4.4.6.1.8", "5.12.3.3.2", "5.14.2.3", "3.15.3.1")
def sleeping_ends(f: ModeFacts) -> bool:
    """[3] The train stands, and the sleeping signal is gone."""
    return not f.sleeping_signal and f.standstill


@rule("4.6.3", "4.4.7.1.2")
def powered(f: ModeFacts) -> bool:
    """[4] The power is on."""
    return f.powered


@rule("4.6.3", "4.4.8.1.2", "4.4.8.1.6")
def driver_shunts(f: ModeFacts) -> bool:
    """[5] At standstill, the driver selects Shunting where no RBC has to agree."""
    return f.standstill and f.level in (Level.L0, Level.NTC, Level.L1) and f.selects_shunting


@rule("4.6.3", "4.4.8.1.6")
def rbc_grants_shunting(f: ModeFacts) -> bool:
    """[6] At standstill, the RBC grants the driver's request to shunt."""
    return f.standstill and f.level in RADIO_LEVELS and f.shunting_granted


@rule("4.6.3", "4.4.14.1.1", "5.11.2.2")
def trip_acknowledged(f: ModeFacts) -> bool:
    """[7] The trip is acknowledged, on a line with ETCS: steps D080 and A105."""
    return _trip_ends(f) and f.level not in (Level.L0, Level.NTC)


@rule("4.6.3")
def staff_responsible_acknowledged(f: ModeFacts) -> bool:
    """[8] The driver accepts the proposal of Staff Responsible."""
    return f.acknowledges_staff_responsible and f.level in EQUIPPED_LEVELS


@rule("4.6.3", "4.4.9.1.1", "4.4.9.1.2")
def mission_fully_supervised(f: ModeFacts) -> bool:
    """[10] Train and track are both known, and no other mode is asked for."""
    return f.train_data and _full_supervision_possible(f) and f.level in EQUIPPED_LEVELS


@rule("4.6.3", "3.13.10.2.7")
def antenna_overruns(f: ModeFacts) -> bool:
    """[12] In level 1, the antenna is surely past the end of the authority."""
    return f.antenna_past_eoa and f.level == Level.L1


@rule("4.6.3", "4.4.5.1.1")
def safety_fault(f: ModeFacts) -> bool:
    """[13] The equipment has found a fault in itself that bears on safety."""
    return f.safety_fault


@rule("4.6.3", "4.4.6.1.5", "4.4.6.1.2", "5.14.3.4")
def sleeping_starts(f: ModeFacts) -> bool:
    """[14] The sleeping signal comes to a standing train whose desks are closed."""
    return f.sleeping_signal and f.standstill and not f.desk_open


@rule("4.6.3", "5.9.3.6", "5.9.5.2")
def on_sight_acknowledged(f: ModeFacts) -> bool:
    """[15] The driver answers the request for On Sight."""
    return f.acknowledges_on_sight and f.level in EQUIPPED_LEVELS and _track_known(f)


@rule("4.6.3", "3.13.10.2.6")
def front_overruns(f: ModeFacts) -> bool:
    """[16] In levels 2 and 3, the front end is surely past the end of the authority."""
    return f.front_past_eoa and f.level in RADIO_LEVELS


@rule("4.6.3")
def linking_trips(f: ModeFacts) -> bool:
    """[17] A linking error has the reaction of a trip."""
    return f.linking_trip


@rule("4.6.3", "5.8.3.6")
def balise_trips(f: ModeFacts) -> bool:
    """[18] A balise orders a trip, and the driver has not overridden it."""
    return f.trip_order and not f.override


@rule("4.6.3")
def driver_ends_shunting(f: ModeFacts) -> bool:
    """[19] At standstill, the driver leaves Shunting."""
    return f.selects_exit_shunting and f.standstill


@rule("4.6.3")
def unconditional_stop(f: ModeFacts) -> bool:
    """[20] An unconditional emergency stop is accepted."""
    return f.unconditional_stop


@rule("4.6.3")
def enters_level_0(f: ModeFacts) -> bool:
    """[21] The level becomes 0."""
    return f.level_switched and f.level == Level.L0


@rule("4.6.3", "4.4.20.1.9")
def desk_opened_to_stop_shunting(f: ModeFacts) -> bool:
    """[22] A desk opens after a balise has said that this ends shunting."""
    return f.desk_open and f.stop_shunting_on_opening


@rule("4.6.3", "4.4.20.1.8", "5.12.3.5.2", "5.12.4.2.2")
def desk_opened_to_shunt(f: ModeFacts) -> bool:
    """[23] A desk opens, and shunting may go on."""
    return f.desk_open and not f.stop_shunting_on_opening


@rule("4.6.3")
def enters_fully_supervised(f: ModeFacts) -> bool:
    """[25] The train enters a line with ETCS with all that Full Supervision needs."""
    return _enters_equipped_line(f) and _full_supervision_possible(f)


@rule("4.6.3", "4.4.20.1.6", "4.4.20.1.2", "5.12.3.5.1", "5.12.4.2.1")
def shunting_turns_passive(f: ModeFacts) -> bool:
    """[26] The desks close, with both the driver and the train set for passive shunting."""
    return not f.desk_open and f.continue_shunting and f.passive_shunting_signal


@rule("4.6.3")
def desk_closed_without_continuing(f: ModeFacts) -> bool:
    """[27] The desks close, and the driver has not chosen to go on shunting."""
    return not f.desk_open and not f.continue_shunting


@rule("4.6.3", "5.12.2.3", "5.12.3.3.1", "5.14.3.4")
def desks_closed(f: ModeFacts) -> bool:
    """[28] No desk is open."""
    return not f.desk_open


@rule("4.6.3", "4.4.4.1.1")
def unpowered(f: ModeFacts) -> bool:
    """[29] The power is off."""
    return not f.powered


@rule("4.6.3")
def desk_closed_without_signal(f: ModeFacts) -> bool:
    """[30] The desks close, and the train does not allow passive shunting."""
    return not f.desk_open and not f.passive_shunting_signal


@rule("4.6.3", "5.9.6.3.2", "5.19.6.3.2", "4.4.9.1.1", "4.4.9.1.2")
def fully_supervised_by_radio(f: ModeFacts) -> bool:
    """[31] In levels 2 and 3, all that Full Supervision needs is there."""
    return _full_supervision_possible(f) and f.level in RADIO_LEVELS


@rule("4.6.3", "5.9.6.3.2", "5.19.6.3.2", "4.4.9.1.1", "4.4.9.1.2")
def fully_supervised_by_balise(f: ModeFacts) -> bool:
    """[32] In level 1, all that Full Supervision needs is there, and the signal is not at danger."""
    return _full_supervision_possible(f) and f.level == Level.L1 and not f.trip_order


@rule("4.6.3", "5.9.4.1")
def enters_on_sight(f: ModeFacts) -> bool:
    """[34] The train enters a line with ETCS inside an On Sight area."""
    return f.in_on_sight_area and _enters_equipped_line(f) and _track_known(f)


@rule("4.6.3")
def shunting_in_national_trip(f: ModeFacts) -> bool:
    """[35] The driver selects Shunting while the national system trips the train."""
    return f.selects_shunting and f.national_trip


@rule("4.6.3", "5.8.3.6", "4.4.11.1.3", "4.4.11.3.1", "OPENETCS-ARCHITECTURE:4.2.11.2")
def unexpected_group_in_sr(f: ModeFacts) -> bool:
    """[36] The train passes a group that the list for Staff Responsible leaves out."""
    return unexpected_group(Mode.SR, f) and not f.override


@rule("4.6.3", "5.8.3.1")
def driver_overrides(f: ModeFacts) -> bool:
    """[37] The driver selects Override at a speed that allows it."""
    return f.selects_override and f.slow_enough_to_override and f.level in EQUIPPED_LEVELS


@rule("4.6.3")
def leaves_in_national_trip(f: ModeFacts) -> bool:
    """[38] The train leaves level NTC while the national system trips it."""
    return f.level_switched and f.level in (Level.L0, *EQUIPPED_LEVELS) and f.national_trip


@rule("4.6.3", "5.10.3.2.3", "5.10.3.4.1", "5.10.3.7.3", "5.10.3.8.1")
def enters_without_authority(f: ModeFacts) -> bool:
    """[39] The train enters a line with ETCS and has no MA that it can use."""
    return _enters_equipped_line(f) and not _track_known(f)


@rule("4.6.3", "5.9.1.1", "5.9.2.1", "5.9.2.2", "5.9.3.7", "4.4.12.1.2")
def on_sight_reached(f: ModeFacts) -> bool:
    """[40] The train may have reached an On Sight area."""
    return f.in_on_sight_area and _track_known(f)


@rule("4.6.3")
def radio_contact_trips(f: ModeFacts) -> bool:
    """[41] The RBC has been silent for too long, and the national reaction is a trip."""
    return f.radio_contact_trip


@rule("4.6.3", "5.8.3.6", "4.4.11.1.3", "4.4.11.3.1")
def sr_distance_overrun(f: ModeFacts) -> bool:
    """[42] The train has gone further than Staff Responsible allows."""
    return f.past_sr_distance and not f.override


@rule("4.6.3", "5.8.3.6")
def former_eoa_overrun(f: ModeFacts) -> bool:
    """[43] The train passes the EOA that was overridden, after the override has run out."""
    return f.antenna_past_former_eoa and not f.override


@rule("4.6.3", "5.8.3.1")
def overrides_into_level_1(f: ModeFacts) -> bool:
    """[44] The level becomes 1 under override."""
    return f.override and f.level_switched and f.level == Level.L1


@rule("4.6.3", "5.8.3.1")
def overrides_into_radio_level(f: ModeFacts) -> bool:
    """[45] The level becomes 2 or 3 under override, and the RBC has not ordered a stop."""
    return (
        f.override
        and not (f.unconditional_stop or f.unconditional_stop_stored)
        and f.level_switched
        and f.level in RADIO_LEVELS
    )


@rule("4.6.3", "4.4.15.1.1.2", "5.12.3.4.1", "3.15.2.1")
def non_leading_starts(f: ModeFacts) -> bool:
    """[46] At standstill, the driver selects Non Leading and the train allows it."""
    return f.selects_non_leading and f.standstill and f.non_leading_signal


@rule("4.6.3", "4.4.15.1.1.3", "5.12.3.4.2", "5.14.2.4")
def non_leading_ends(f: ModeFacts) -> bool:
    """[47] The train stands, and the non-leading signal is gone."""
    return not f.non_leading_signal and f.standstill


@rule("4.6.3", "5.8.3.6", "4.4.8.1.1", "4.4.8.3.1")
def stop_in_shunting(f: ModeFacts) -> bool:
    """[49] A balise stops shunting movements."""
    return f.stop_if_in_shunting and not f.override


@rule("4.6.3", "5.7.3.5", "5.7.4.2")
def shunting_acknowledged(f: ModeFacts) -> bool:
    """[50] The driver answers the request for Shunting."""
    return f.acknowledges_shunting


@rule("4.6.3", "5.7.2.3", "5.7.3.6", "4.4.8.1.6", "5.7.1.3")
def shunting_reached(f: ModeFacts) -> bool:
    """[51] The train may have reached a shunting area."""
    return f.in_shunting_area


@rule("4.6.3", "5.8.3.6", "4.4.8.1.1", "4.4.8.3.1", "OPENETCS-ARCHITECTURE:4.2.11.2")
def unexpected_group_in_shunting(f: ModeFacts) -> bool:
    """[52] The train passes a group that the list for Shunting leaves out."""
    return unexpected_group(Mode.SH, f) and not f.override


@rule("4.6.3", "5.8.3.6", "4.4.11.1.3")
def stop_in_sr(f: ModeFacts) -> bool:
    """[54] A balise stops trains in Staff Responsible, and no list lets this one pass."""
    return f.stop_if_in_sr and not (f.sr_list and f.group_in_sr_list) and not f.override


@rule("4.6.3")
def enters_level_ntc(f: ModeFacts) -> bool:
    """[56] The level becomes NTC."""
    return f.level_switched and f.level == Level.NTC


@rule("4.6.3")
def national_system_acknowledged(f: ModeFacts) -> bool:
    """[58] In level NTC, the driver accepts the proposal of the national system."""
    return f.level == Level.NTC and f.acknowledges_national_system


@rule("4.6.3", "5.13.1.5", "4.4.18.1.1")
def reversing_acknowledged(f: ModeFacts) -> bool:
    """[59] At standstill, the driver answers the request for Reversing."""
    return f.standstill and f.acknowledges_reversing


@rule("4.6.3")
def unfitted_acknowledged(f: ModeFacts) -> bool:
    """[60] The driver accepts the proposal of Unfitted."""
    return f.acknowledges_unfitted and f.level == Level.L0


@rule("4.6.3")
def enters_shunting(f: ModeFacts) -> bool:
    """[61] The train enters a line with ETCS inside a shunting area."""
    return f.in_shunting_area and _enters_equipped_line(f)


@rule("4.6.3", "5.11.2.2")
def trip_acknowledged_in_level_0(f: ModeFacts) -> bool:
    """[62] The trip is acknowledged in level 0, and the train is known: steps D090 and A145."""
    return _trip_ends(f) and f.level == Level.L0 and f.train_data


@rule("4.6.3", "5.11.2.2")
def trip_acknowledged_in_level_ntc(f: ModeFacts) -> bool:
    """[63] The trip is acknowledged in level NTC, and the train is known: steps D090 and A150."""
    return _trip_ends(f) and f.level == Level.NTC and f.train_data


@rule("4.6.3")
def version_too_high(f: ModeFacts) -> bool:
    """[65] On a line with ETCS, a balise speaks a system version that the equipment does not."""
    return f.unsupported_version and f.level in EQUIPPED_LEVELS


@rule("4.6.3")
def group_in_wrong_direction(f: ModeFacts) -> bool:
    """[66] A linked group is passed the other way than announced."""
    return f.group_in_wrong_direction


@rule("4.6.3", "5.8.3.6")
def enters_level_1_at_danger(f: ModeFacts) -> bool:
    """[67] The level becomes 1 at a signal at danger."""
    return f.level_switched and f.level == Level.L1 and f.trip_order and not f.override


@rule("4.6.3", "5.11.2.2")
def trip_acknowledged_without_train_data(f: ModeFacts) -> bool:
    """[68] The trip is acknowledged in level 0 or NTC, and the train is not known: steps D085 and A140."""
    return _trip_ends(f) and f.level in (Level.L0, Level.NTC) and not f.train_data


@rule("4.6.3")
def behind_track_description(f: ModeFacts) -> bool:
    """[69] The front end is where the speed or the gradient is not described yet."""
    return f.before_track_description


@rule("4.6.3", "5.19.3.6", "5.19.5.2")
def limited_supervision_acknowledged(f: ModeFacts) -> bool:
    """[70] The driver answers the request for Limited Supervision."""
    return f.acknowledges_limited_supervision and f.level in EQUIPPED_LEVELS and _track_known(f)


@rule("4.6.3", "5.19.4.1")
def enters_limited_supervision(f: ModeFacts) -> bool:
    """[71] The train enters a line with ETCS inside a Limited Supervision area."""
    return f.in_limited_supervision_area and _enters_equipped_line(f) and _track_known(f)


@rule("4.6.3", "5.19.2.1", "5.19.2.2", "5.19.3.7", "4.4.19.1.2")
def limited_supervision_reached(f: ModeFacts) -> bool:
    """[72] The train may have reached a Limited Supervision area."""
    return f.in_limited_supervision_area and _track_known(f)


@rule("4.6.3")
def on_sight_follows_limited_supervision(f: ModeFacts) -> bool:
    """[73] The train is in an On Sight area, and not about to leave it for Limited Supervision."""
    return f.in_on_sight_area and not f.in_limited_supervision_window


@rule("4.6.3")
def limited_supervision_follows_on_sight(f: ModeFacts) -> bool:
    """[74] The train is in a Limited Supervision area, and not about to leave it for On Sight."""
    return f.in_limited_supervision_area and not f.in_on_sight_window


CONDITIONS: dict[str, Condition] = {
    "1": driver_isolates,
    "2": desk_opened,
    "3": sleeping_ends,
    "4": powered,
    "5": driver_shunts,
    "6": rbc_grants_shunting,
    "7": trip_acknowledged,
    "8": staff_responsible_acknowledged,
    "10": mission_fully_supervised,
    "12": antenna_overruns,
    "13": safety_fault,
    "14": sleeping_starts,
    "15": on_sight_acknowledged,
    "16": front_overruns,
    "17": linking_trips,
    "18": balise_trips,
    "19": driver_ends_shunting,
    "20": unconditional_stop,
    "21": enters_level_0,
    "22": desk_opened_to_stop_shunting,
    "23": desk_opened_to_shunt,
    "25": enters_fully_supervised,
    "26": shunting_turns_passive,
    "27": desk_closed_without_continuing,
    "28": desks_closed,
    "29": unpowered,
    "30": desk_closed_without_signal,
    "31": fully_supervised_by_radio,
    "32": fully_supervised_by_balise,
    "34": enters_on_sight,
    "35": shunting_in_national_trip,
    "36": unexpected_group_in_sr,
    "37": driver_overrides,
    "38": leaves_in_national_trip,
    "39": enters_without_authority,
    "40": on_sight_reached,
    "41": radio_contact_trips,
    "42": sr_distance_overrun,
    "43": former_eoa_overrun,
    "44": overrides_into_level_1,
    "45": overrides_into_radio_level,
    "46": non_leading_starts,
    "47": non_leading_ends,
    "49": stop_in_shunting,
    "50": shunting_acknowledged,
    "51": shunting_reached,
    "52": unexpected_group_in_shunting,
    "54": stop_in_sr,
    "56": enters_level_ntc,
    "58": national_system_acknowledged,
    "59": reversing_acknowledged,
    "60": unfitted_acknowledged,
    "61": enters_shunting,
    "62": trip_acknowledged_in_level_0,
    "63": trip_acknowledged_in_level_ntc,
    "65": version_too_high,
    "66": group_in_wrong_direction,
    "67": enters_level_1_at_danger,
    "68": trip_acknowledged_without_train_data,
    "69": behind_track_description,
    "70": limited_supervision_acknowledged,
    "71": enters_limited_supervision,
    "72": limited_supervision_reached,
    "73": on_sight_follows_limited_supervision,
    "74": limited_supervision_follows_on_sight,
}
