"""The variables that system version 1 adds or defines otherwise."""

from etcs_spec.language.variable import variables
from etcs_spec.notation import reading

reading(
    "6.5.1.5.4",
    problem="Packet 3 of version 1 has Q_NVSRBKTRG, which no clause defines or translates.",
    choice="It is Q_NVSBTSMPERM under an older name.",
    why="It has that variable's place and length, and no note of 6.6.3.2.3 gives that value another source.",
)
reading(
    "6.6.3.2.3",
    problem="Note [10] rejects packet 58 for M_LOC 3, a spare value that would void the whole message.",
    choice="In version 1 the value is valid, and only the packet is rejected.",
    why="The note would have no effect otherwise.",
)

OLDER = variables(
    """
    clause       variable             bits   range          unit      special
    6.5.1.5.4    Q_NVSRBKTRG             1   -              -         0=no 1=yes
    6.5.1.5.26   D_VALIDNV              15   0..32767       scaled
    6.5.1.5.27   M_AXLELOAD              7   0..80          0.5t      126=above_40_t
    6.5.1.5.28   M_MAMODE                2   -              -         0=OS 1=SH
    6.5.1.5.29   M_MODETEXTDISPLAY       4   -              -         0=FS 1=OS 2=SR 4=UN 6=SB 7=TR 8=PT 11=NL
                                                                      14=RV 15=any_mode
    6.5.1.5.30   M_POSITION             20   0..1048574     1m        1048575=end_of_positions
    6.5.1.5.31   M_TRACKCOND             4   -              -         0=non_stopping_tunnel
                                                                      1=non_stopping_bridge
                                                                      2=non_stopping_other
                                                                      3=powerless_lower_pantograph
                                                                      4=radio_hole 5=air_tightness
                                                                      6=no_regenerative_brake
                                                                      7=no_eddy_current_service_brake
                                                                      8=no_magnetic_shoe_brake
                                                                      9=powerless_main_switch_off
    6.5.1.5.32   M_TRACKCONDBC           4   -              -         0=non_stopping_area
                                                                      1=tunnel_stopping_area 2=sound_horn
                                                                      3=powerless_lower_pantograph
                                                                      4=radio_hole 5=air_tightness
                                                                      6=no_regenerative_brake
                                                                      7=no_eddy_current_service_brake
                                                                      8=no_magnetic_shoe_brake
                                                                      9=powerless_main_switch_off
                                                                      10=no_eddy_current_emergency_brake
    6.5.1.5.33   M_TRACTION              8   0..255         -         0=not_fitted 1=IT_3_kV 2=FR_25_kV
                                                                      3=FR_25_kV_high_speed 5=FR_1.5_kV
                                                                      6=NL_1.5_kV 7=NL_25_kV
                                                                      8=NL_25_kV_high_speed 11=DE_15_kV_600_A
                                                                      12=DE_15_kV_780_A 13=DE_15_kV_900_A
                                                                      15=DE_15_kV_1500_A 26=IT_25_kV
                                                                      31=ES_25_kV_1600_mm 32=ES_3_kV_220_km/h
                                                                      33=ES_3_kV_160_km/h
                                                                      34=ES_25_kV_1600/1950_mm
                                                                      41=CH_15_kV_1320/1450_mm
                                                                      42=CH_15_kV_1450/1600_mm
                                                                      43=CH_15_kV_1950_mm
                                                                      44=CH_15_kV_1320/1450/1600_mm
                                                                      45=CH_15_kV_1450/1600/1950_mm
                                                                      46=CH_15_kV_1320/1450/1600/1950_mm
    6.5.1.5.34   NC_DIFF                 4   -              -         0=275_mm 1=80_mm 2=100_mm 3=130_mm
                                                                      4=150_mm 5=165_mm 6=180_mm 7=225_mm
                                                                      8=300_mm 9=freight_P 10=freight_G
                                                                      11=passenger 12=245_mm 13=210_mm
    6.5.1.5.35   Q_TEXTCONFIRM           2   -              -         0=none 1=confirm
                                                                      2=confirm_or_service_brake
    6.6.3.2.3    M_LOC                   3   -              -         0=now 1=at_each_group 2=not_at_groups
                                                                      3=rejects_packet
    6.6.3.4.5    M_ERROR                 8   0..7           -         0=linking 1=linked_group_message
                                                                      2=unlinked_group_message 3=radio_message
                                                                      4=radio_sequence 5=radio_connection
                                                                      7=safety_critical_failure
    6.6.3.4.5    M_MODE                  4   -              -         0=FS 1=OS 2=SR 3=SH 4=UN 5=SL 6=SB 7=TR
                                                                      8=PT 9=SF 10=IS 11=NL 12=SE 13=SN 14=RV
    6.6.3.4.5    NC_TRAIN               15   0..16383       bitset    1=275_mm 2=80_mm 4=100_mm 8=130_mm
                                                                      16=150_mm 32=165_mm 64=180_mm 128=225_mm
                                                                      256=300_mm 512=freight_P 1024=freight_G
                                                                      2048=passenger 4096=245_mm 8192=210_mm
    6.6.3.4.5    Q_EMERGENCYSTOP         2   -              -         0=conditional_accepted
                                                                      1=conditional_rejected 2=unconditional
    6.6.3.4.5    Q_TRACKDEL              1   -              -         0=nothing_deleted
                                                                      1=track_description_deleted
    """
)
