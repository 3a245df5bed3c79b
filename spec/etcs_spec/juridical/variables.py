"""The variables that SUBSET-027 defines. Four of them have the name of another in chapter 7."""

from etcs_spec.language.variable import parse_variables
from etcs_spec.language.variables import VARIABLES
from etcs_spec.notation import reading

reading(
    "SUBSET-027:4.2.4.2",
    problem="Our copy has the tables of special values scrambled, here and in 4.2.3.3, 4.2.3.6 and 4.2.3.7.",
    choice="Each code goes with the meaning that follows it when a table is read down its columns.",
    why="That is the one order in which every code gets one meaning.",
)
reading(
    "SUBSET-027:4.2.3.4",
    problem="Our copy gives the unknown hour as 21 beside the bits 11111, and counts seconds in hours.",
    choice="The unknown hour is 31, as the unknown year is 127, and seconds count in seconds.",
    why="21 is a valid hour, and each other unknown value of the time has all its bits set.",
)
reading(
    "SUBSET-027:4.2.4.21",
    problem="In our copy the layout gives the symbols 66 bits, and the variable 86.",
    choice="86 bits.",
    why="86 symbols are listed.",
)
reading(
    "SUBSET-027:4.2.4.34",
    problem="In our copy 0 means active for the magnetic shoe brake, and not active for each other brake.",
    choice="As it stands: 0 is active.",
    why="Nothing else in the document contradicts it, and a reader built from it expects that.",
)
reading(
    "SUBSET-027:4.2.4.14",
    problem="The length of M_DISCREASON is in SUBSET-056 and SUBSET-057, which we do not have.",
    choice="8 bits.",
    why="It is the last variable of its message, so no other depends on its length.",
)

OWN = parse_variables(
    """
    clause     variable                     bits  range      unit      special
    4.2.3.1    NID_MESSAGE                     8  0..255     -
    4.2.3.2    L_MESSAGE                      11  0..2047    1bytes
    4.2.3.3    YEAR                            7  0..99      -         127=unknown
    4.2.3.3    MONTH                           4  1..12      -         0=unknown
    4.2.3.3    DAY                             5  1..31      -         0=unknown
    4.2.3.4    HOUR                            5  0..23      -         31=unknown
    4.2.3.4    MINUTES                         6  0..59      -         63=unknown
    4.2.3.4    SECONDS                         6  0..59      -         63=unknown
    4.2.3.4    TTS                             5  0..19      50ms      31=unknown
    4.2.3.6    V_TRAIN                        10  0..600     1km/h     1023=standstill
    4.2.3.7    DRIVER_ID                     128  0..340282366920938463463374607431768211455  latin1
    4.2.4.2    T_TRACTION_CUT_OFF             12  0..4095    0.01s
    4.2.4.2    M_BRAKE_POSITION                2  -          -         0=passenger_P 1=freight_P 2=freight_G
    4.2.4.2    M_NOM_ROT_MASS                  5  0..15      1%        16=unknown
    4.2.4.2    M_REGENERATIVEBRAKE             2  -          -         0=none 1=emergency 2=service 3=both
    4.2.4.2    M_EDDYCURRENTBRAKE              2  -          -         0=none 1=emergency 2=service 3=both
    4.2.4.2    M_MAGNETICSHOEBRAKE             2  -          -         0=none 1=emergency
    4.2.4.2    M_ELECTROPNEUMATICBRAKE         2  -          -         0=none 1=service 2=both
    4.2.4.2    Q_TRACTIONCUTOFFINTERFACE       1  -          -         0=not_implemented 1=implemented
    4.2.4.2    Q_SERVICEBRAKEINTERFACE         1  -          -         0=not_implemented 1=implemented
    4.2.4.2    Q_SERVICEBRAKEFEEDBACK          1  -          -         0=not_implemented 1=implemented
    4.2.4.2    Q_BRAKE_CAPT_TYPE               1  -          -         0=lambda 1=gamma
    4.2.4.2    M_BRAKE_PERCENTAGE              8  0..250     1%
    4.2.4.2    N_BRAKE_CONF                    4  1..15      -         0=sixteen
    4.2.4.2    M_BRAKE_LAMBDA_CONF             3  0..7       bitset    1=regenerative 2=eddy_current
                                                                       4=electro_pneumatic
    4.2.4.2    M_BRAKE_GAMMA_CONF              4  0..15      bitset    1=regenerative 2=eddy_current
                                                                       4=magnetic_shoe 8=electro_pneumatic
    4.2.4.2    T_BRAKE_SERVICE                12  0..4095    0.05s
    4.2.4.2    T_BRAKE_EMERGENCY              12  0..4095    0.05s
    4.2.4.2    N_BRAKE_SECTIONS                3  1..7       -
    4.2.4.2    V_BRAKE_EMERGENCY_COMP         10  0..600     1km/h
    4.2.4.2    A_BRAKE_EMERGENCY_COMP          8  0..255     0.01m/s2
    4.2.4.2    M_KDRY_RST                      5  0..31      0.05
    4.2.4.2    M_KWET_RST                      5  0..31      0.05
    4.2.4.2    V_BRAKE_SERVICE_COMP           10  0..600     1km/h
    4.2.4.2    A_BRAKE_SERVICE_COMP            8  0..255     0.01m/s2
    4.2.4.3    M_BRAKE_COMMAND_STATE           1  -          -         0=not_commanded 1=commanded
    4.2.4.11   M_DRIVER_ACTION                 8  -          -
        0=acknowledge_on_sight 1=acknowledge_shunting 2=acknowledge_train_trip
        3=acknowledge_staff_responsible 4=acknowledge_unfitted 5=acknowledge_reversing
        6=acknowledge_level_0 7=acknowledge_level_1 8=acknowledge_level_2 9=acknowledge_level_3
        10=acknowledge_level_NTC 11=select_shunting 12=select_non_leading
        13=acknowledge_limited_supervision 14=select_override 15=select_continue_shunting
        16=acknowledge_brake_release 17=select_exit_shunting 18=select_isolate 19=select_start
        20=select_train_data 21=validate_train_data 22=select_track_ahead_free 23=acknowledge_plain_text
        24=acknowledge_fixed_text 25=select_hide_limits 26=select_confirm_integrity 27=select_show_limits
        28=acknowledge_national_system 29=select_language 30=select_show_position 33=select_hide_position
        34=select_level_0 35=select_level_1 36=select_level_2 37=select_level_3 38=select_level_NTC
        39=select_show_tunnel_stops 40=select_hide_tunnel_stops 41=scroll_up 42=scroll_down
    4.2.4.12   NID_ERRORBG                    14  0..16382   -         16383=unknown
    4.2.4.14   NID_STMX                        8  0..254     -         255=all
    4.2.4.14   NID_STMEVENT                    2  -          -         0=disconnection 1=status_message
                                                                       2=packet
    4.2.4.14   M_DISCSENDER                    1  -          -         0=STM 1=control_function
    4.2.4.14   M_DISCTYPE                      1  -          -         0=final 1=not_final
    4.2.4.14   M_DISCREASON                    8  0..255     -
    4.2.4.14   STM_SYSTEM_STATUS_MESSAGE       3  0..7       bitset    1=brake_demand 2=needs_data 4=failed
    4.2.4.14   NID_STMPACKET                   8  0..255     -
    4.2.4.14   L_STMPACKET                    13  0..1867    1bits
    4.2.4.15   M_COLD_MVT                      2  -          -         0=not_moved 1=moved 2=not_available
    4.2.4.20   M_SDMTYPE                       2  -          -         0=CSM 1=PIM 2=TSM 3=RSM
    4.2.4.20   M_SDMSUPSTAT                    3  -          -         0=normal 1=indication 2=overspeed
                                                                       3=warning 4=intervention
    4.2.4.20   V_PERM                         10  0..600     1km/h     1023=none
    4.2.4.20   V_FLOI                         10  0..600     1km/h     1023=none
    4.2.4.20   V_TARGET                       10  0..600     1km/h     1023=none
    4.2.4.20   D_TARGET                       15  0..32766   1m        32767=none
    4.2.4.20   V_RELEASE                      10  0..600     1km/h     1023=none
    4.2.4.21   DMI_SYMB_STATUS                86  0..77371252455336267181195263  bitset
    4.2.4.22   DMI_SOUND_STATUS                3  0..7       bitset    1=information 2=overspeed 4=warning
    4.2.4.23   SYSTEM_STATUS_MESSAGE          23  0..8388607 bitset
        0x1=balise_read_error 0x2=trackside_malfunction 0x4=communication_error 0x8=entering_FS
        0x10=entering_OS 0x20=runaway_movement 0x40=shunting_refused 0x80=shunting_request_failed
        0x100=trackside_not_compatible 0x200=train_data_changed 0x400=train_rejected
        0x800=authority_overrun 0x1000=no_authority_at_border 0x2000=SR_distance_exceeded
        0x4000=SH_stop_order 0x8000=SR_stop_order 0x10000=emergency_stop 0x20000=RV_distance_exceeded
        0x40000=no_track_description 0x80000=unsuitable_axle_load 0x100000=unsuitable_loading_gauge
        0x200000=unsuitable_traction 0x400000=network_registration_failed
    4.2.4.24   Q_RBCENTRY                      2  -          -         0=last_RBC 1=short_number 2=entered
    4.2.4.25   D_SR                           17  0..100000  1m
    4.2.4.25   V_SR                           10  0..600     1km/h
    4.2.4.30   M_SLEEPING                      1  -          -         0=not_requested 1=requested
    4.2.4.31   M_PASSIVE_SHUNTING              1  -          -         0=not_permitted 1=permitted
    4.2.4.32   M_NON_LEADING                   1  -          -         0=not_permitted 1=permitted
    4.2.4.33   M_RB_STATUS                     1  -          -         0=not_active 1=active
    4.2.4.34   M_MSB_STATUS                    1  -          -         0=active 1=not_active
    4.2.4.35   M_ECB_STATUS                    1  -          -         0=not_active 1=active
    4.2.4.36   M_EP_STATUS                     1  -          -         0=not_active 1=active
    4.2.4.37   M_AB_STATUS                     1  -          -         0=not_active 1=active
    4.2.4.38   M_CAB_A_STATUS                  1  -          -         0=not_active 1=active
    4.2.4.38   Q_CAB_B                         1  -          -         0=no 1=yes
    4.2.4.38   M_CAB_B_STATUS                  1  -          -         0=not_active 1=active
    4.2.4.38   Q_SINGLE_DESK                   1  -          -         0=no 1=yes
    4.2.4.38   M_TRAIN_ORIENTATION             1  -          -         0=direction_B 1=direction_A
    4.2.4.39   M_DIRECTION_CONTROLLER          2  -          -         0=neutral 1=backward 2=forward
    4.2.4.40   M_TRACTION_STATUS               1  -          -         0=off 1=on
    4.2.4.41   M_TRAIN_DATA_ENTRY              2  -          -         0=fixed 1=flexible 2=switchable
    4.2.4.42   M_NATIONAL_SYSTEM_ISOLATION     1  -          -         0=isolated 1=not_isolated
    4.2.4.43   M_TCO_COMMAND_STATE             1  -          -         0=not_commanded 1=commanded
    """
)

SYMBOLS = tuple(
    f"{family}{number:02}"
    for family, count in (("LE", 15), ("MO", 22), ("ST", 6), ("TC", 37), ("DR", 5), ("LX", 1))
    for number in range(1, count + 1)
)
"""The symbols of the DMI, from the lowest bit of DMI_SYMB_STATUS up."""
OWN["DMI_SYMB_STATUS"].special.update({1 << bit: symbol for bit, symbol in enumerate(SYMBOLS)})

KNOWN = VARIABLES | OWN
_CODES = {name: {meaning: raw for raw, meaning in each.special.items()} for name, each in KNOWN.items()}


def code(variable: str, meaning: str) -> int:
    """The special value, or the bit of a bitset, that has this name."""
    return _CODES[variable][meaning]


def has_code(variable: str, meaning: str) -> bool:
    """Whether a variable has a special value of this name."""
    return meaning in _CODES[variable]


reading(
    "SUBSET-027:4.2.2.2",
    problem="Nothing says how to round a quantity, or what to record of one beyond its variable's range.",
    choice="The nearest step is recorded, and at most the highest value of the range.",
    why="A recording is evidence and commands nothing, so neither direction is the safe one.",
)


def steps(variable: str, amount: float) -> int:
    """The raw value for an amount in the variable's own unit."""
    found = KNOWN[variable]
    return int(max(0, min(found.normal[-1], amount / (found.step or 1) + 0.5 + 1e-9)))
