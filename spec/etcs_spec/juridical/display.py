"""What is recorded of the driver's display: its symbols, status messages, gauges and sounds."""

from collections.abc import Iterable

from etcs_spec.driver.dialogue import Acknowledgement
from etcs_spec.juridical.variables import code, has_code, steps
from etcs_spec.notation import Table, reading, rule, table
from etcs_spec.supervision.states import Monitoring, SupervisionStatus
from etcs_spec.track.conditions import Condition, Setting
from etcs_spec.track.passing import Stage

reading(
    "SUBSET-027:4.2.4.21",
    problem="The symbols are those of the DMI specification, and the EVC says what is shown, not how.",
    choice="Each thing shown sets the bit of the symbol that stands for it on a touch screen. The hour "
    "glass and the symbols of buttons are never set.",
    why="They belong to the dialogue of a particular DMI, which the EVC does not know.",
)

SYMBOL = table(
    "SUBSET-027:4.2.4.21",
    """
    kind         what                 symbol
    level        0                    LE01
    level        NTC                  LE02
    level        1                    LE03
    level        2                    LE04
    level        3                    LE05
    announced    0                    LE06
    acknowledge  0                    LE07
    announced    NTC                  LE08
    acknowledge  NTC                  LE09
    announced    1                    LE10
    acknowledge  1                    LE11
    announced    2                    LE12
    acknowledge  2                    LE13
    announced    3                    LE14
    acknowledge  3                    LE15
    mode         SH                   MO01
    acknowledge  shunting             MO02
    status       override             MO03
    mode         TR                   MO04
    acknowledge  train_trip           MO05
    mode         PT                   MO06
    mode         OS                   MO07
    acknowledge  on_sight             MO08
    mode         SR                   MO09
    acknowledge  staff_responsible    MO10
    mode         FS                   MO11
    mode         NL                   MO12
    mode         SB                   MO13
    mode         RV                   MO14
    acknowledge  reversing            MO15
    mode         UN                   MO16
    acknowledge  unfitted             MO17
    mode         SF                   MO18
    mode         SN                   MO19
    acknowledge  national_system      MO20
    mode         LS                   MO21
    acknowledge  limited_supervision  MO22
    status       braking              ST01
    status       slippery             ST02
    connection   connection_up        ST03
    connection   connection_lost      ST04
    status       reversing_allowed    ST06
    status       track_ahead_free     DR02
    status       level_crossing       LX01
    """,
    title="The symbol for each thing on the display",
    cell=lambda symbol: code("DMI_SYMB_STATUS", symbol),
    keys=2,
    label="symbols",
)

CONDITION_SYMBOL = table(
    "SUBSET-027:4.2.4.21",
    """
    condition                        announced  to_do  active  ended  to_undo
    lower_pantograph                 TC02       TC03   TC01    TC04   TC05
    main_power_switch_off            TC06       TC07   TC06    TC08   TC09
    non_stopping_area                TC11       TC11   TC10    .      .
    radio_hole                       .          .      TC12    .      .
    no_magnetic_shoe_brake           TC13       TC14   TC13    .      .
    no_eddy_current_service_brake    TC15       TC16   TC15    .      .
    no_eddy_current_emergency_brake  TC15       TC16   TC15    .      .
    no_regenerative_brake            TC17       TC18   TC17    .      .
    voltage_0                        TC23       TC24   TC23    .      .
    voltage_1                        TC25       TC26   TC25    .      .
    voltage_2                        TC27       TC28   TC27    .      .
    voltage_3                        TC29       TC30   TC29    .      .
    voltage_4                        TC31       TC32   TC31    .      .
    voltage_5                        TC33       TC34   TC33    .      .
    air_tightness                    TC19       TC21   TC19    TC20   TC22
    sound_horn                       .          .      TC35    .      .
    tunnel_stopping_area             TC37       TC37   TC36    .      .
    """,
    title="The symbol of each track condition. `to_do` and `to_undo` ask the driver to act",
    cell=lambda symbol: 0 if symbol == "." else code("DMI_SYMB_STATUS", symbol),
    label="conditions",
)

STATUS_MESSAGE = table(
    "SUBSET-027:4.2.4.23",
    """
    kind      what                                          message
    notice    balise_read_error                             balise_read_error
    notice    trackside_malfunction                         trackside_malfunction
    notice    communication_error                           communication_error
    notice    shunting_refused                              shunting_refused
    notice    shunting_not_answered                         shunting_request_failed
    notice    trackside_not_compatible                      trackside_not_compatible
    notice    train_data_changed                            train_data_changed
    notice    train_rejected                                train_rejected
    notice    unsuitable_axle_load                          unsuitable_axle_load
    notice    unsuitable_loading_gauge                      unsuitable_loading_gauge
    notice    unsuitable_traction                           unsuitable_traction
    notice    network_registration_failed                   network_registration_failed
    entering  FS                                            entering_FS
    entering  OS                                            entering_OS
    status    emergency_stop                                emergency_stop
    brake     roll_away                                     runaway_movement
    brake     reverse_movement                              runaway_movement
    brake     standstill                                    runaway_movement
    brake     post_trip_distance                            runaway_movement
    brake     moved_during_train_data_entry                 runaway_movement
    brake     moved_during_sr_entry                         runaway_movement
    brake     reversing_distance                            RV_distance_exceeded
    trip      end_of_authority_passed                       authority_overrun
    trip      signal_at_danger_passed                       authority_overrun
    trip      balise_group_not_as_linked                    balise_read_error
    trip      emergency_stop                                emergency_stop
    trip      balise_group_not_allowed_in_Staff_Responsible SR_stop_order
    trip      stop_order_for_Staff_Responsible              SR_stop_order
    trip      no_movement_authority_at_the_level_transition no_authority_at_border
    trip      radio_contact_lost                            communication_error
    trip      Staff_Responsible_distance_exceeded           SR_distance_exceeded
    trip      stop_order_for_Shunting                       SH_stop_order
    trip      balise_group_not_allowed_in_Shunting          SH_stop_order
    trip      trackside_system_version_not_supported        trackside_not_compatible
    trip      shunting_selected_during_a_national_trip      shunting_refused
    trip      no_track_description                          no_track_description
    """,
    title="The system status message for each thing that the driver is told",
    cell=lambda message: code("SYSTEM_STATUS_MESSAGE", message),
    keys=2,
    label="messages",
)

NATIONAL_STATUS = table(
    "SUBSET-027:4.2.4.14",
    """
    kind   what                         message
    brake  national_service_brake       brake_demand
    brake  national_emergency_brake     brake_demand
    brake  national_system_failed       failed
    trip   trip_by_the_national_system  brake_demand
    """,
    title="The status message for each brake or trip that is due to a national system",
    cell=lambda message: code("STM_SYSTEM_STATUS_MESSAGE", message),
    keys=2,
    label="messages",
)


def bitset(bits: Table[int], shown: Iterable[str]) -> int:
    """The bits of those things on the display that a table has a row for."""
    return sum({bits.cell(row, bits.columns[0]) for row in shown if row in bits.rows})


@rule("SUBSET-027:4.2.4.21")
def condition_symbol(setting: Setting, stage: Stage, automatic: bool) -> int:
    """The bit of a track condition on the display, or 0 where it has no symbol."""
    row = (
        f"voltage_{setting.m_voltage}"
        if setting.condition == Condition.TRACTION_SYSTEM
        else setting.condition
    )
    by_hand = {Stage.ANNOUNCED: "to_do", Stage.ENDED: "to_undo"}
    column = stage if automatic else by_hand.get(stage, stage)
    known = row in CONDITION_SYMBOL.rows and column in CONDITION_SYMBOL.columns
    return CONDITION_SYMBOL.cell(row, column) if known else 0


@rule("SUBSET-027:4.2.4.20")
def monitoring_type(monitoring: Monitoring | None, pre_indication: bool) -> int:
    """Pre-indication counts as a type of its own. Without monitoring there is no code but the ceiling's."""
    name = "PIM" if pre_indication else monitoring or Monitoring.CSM
    return code("M_SDMTYPE", name)


@rule("SUBSET-027:4.2.4.20")
def gauge(variable: str, shown: float | None) -> int:
    """A speed or distance that the driver is not shown is recorded as none."""
    return code(variable, "none") if shown is None else steps(variable, shown)


reading(
    "SUBSET-027:4.2.4.22",
    problem="The sounds are those of the DMI specification, and the EVC has no output for them.",
    choice="They are derived from the display: Sinfo for a new request to acknowledge, important text or "
    "status message, for pre-indication and for a brake released without acknowledgement; S1 for overspeed "
    "in target speed monitoring; S2 for the warning status. Sinfo and S1 count in their first cycle only.",
    why="These are the moments at which a DMI that follows its specification plays them.",
)


@rule("SUBSET-027:4.2.4.22")
def calls_attention(
    asked: Acknowledgement | None, braking: bool, asked_before: Acknowledgement | None, braking_before: bool
) -> bool:
    """Sinfo is due for a new request to acknowledge, and for a brake that is released without one."""
    released = braking_before and not braking and asked_before is None
    return asked not in (None, asked_before) or released


@rule("SUBSET-027:4.2.4.22")
def sounds(news: bool, entered: bool, status: SupervisionStatus | None, monitoring: Monitoring | None) -> int:
    """The sounds that play, if one of them starts, or else 0. `entered`: the status is a new one."""
    warning = status == SupervisionStatus.WARNING
    overspeed = entered and status == SupervisionStatus.OVERSPEED and monitoring == Monitoring.TSM
    if not (news or overspeed or (entered and warning)):
        return 0
    playing = {"information": news, "overspeed": overspeed, "warning": warning}
    return sum(code("DMI_SOUND_STATUS", sound) for sound, plays in playing.items() if plays)


reading(
    "SUBSET-027:4.2.4.11",
    problem="Some actions have no code, and nothing is said of one that the display does not offer.",
    choice="Neither is recorded here. Entered data has its own messages once it is accepted.",
    why="A spare code would make the recording invalid, and a button that is not offered cannot be pressed.",
)


@rule("SUBSET-027:4.2.4.11")
def driver_action(name: str) -> int | None:
    """The code of an action, if it has one."""
    return code("M_DRIVER_ACTION", name) if has_code("M_DRIVER_ACTION", name) else None
