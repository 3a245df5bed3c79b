"""The variables that hold a code, a count, an identity or text."""

from etcs_spec.language.variable import variables

CODES = variables(
    """
    clause       variable             bits   range          unit      special
    7.5.1.59     M_ACK                   1   -              -         0=not_required 1=required
    7.5.1.60     M_ADHESION              1   -              -         0=slippery 1=not_slippery
    7.5.1.61     M_AIRTIGHT              2   -              -         0=not_fitted 1=fitted
    7.5.1.62     M_AXLELOADCAT           7   -              -         0=A 1=HS17 2=B1 3=B2 4=C2 5=C3 6=C4 7=D2
                                                                      8=D3 9=D4 10=D4XL 11=E4 12=E5
    7.5.1.62.1   M_CURRENT              10   0..1000        10A       1023=unrestricted
    7.5.1.63     M_DUP                   2   -              -         0=no_duplicate 1=duplicates_next
                                                                      2=duplicates_previous
    7.5.1.64     M_ERROR                 8   -              -         0=linking 1=linked_group_message
                                                                      2=unlinked_group_message 3=radio_message
                                                                      4=radio_sequence 5=radio_connection
                                                                      6=safety_critical_failure
                                                                      7=double_linking 8=double_repositioning
    7.5.1.65     M_LEVEL                 3   -              -         0=level_0 1=level_ntc 2=level_1
                                                                      3=level_2 4=level_3
    7.5.1.66     M_LEVELTEXTDISPLAY      3   -              -         0=level_0 1=level_ntc 2=level_1
                                                                      3=level_2 4=level_3 5=any_level
    7.5.1.67     M_LEVELTR               3   -              -         0=level_0 1=level_ntc 2=level_1
                                                                      3=level_2 4=level_3
    7.5.1.67.1   M_LINEGAUGE             8   1..15          bitset    1=G1 2=GA 4=GB 8=GC
    7.5.1.68     M_LOADINGGAUGE          8   -              -         0=not_interoperable 1=G1 2=GA 3=GB 4=GC
    7.5.1.69     M_LOC                   3   -              -         0=now 1=at_each_group 2=not_at_groups
    7.5.1.70     M_MAMODE                2   -              -         0=OS 1=SH 2=LS
    7.5.1.71     M_MCOUNT                8   0..253         -         254=fits_none 255=fits_all
    7.5.1.72     M_MODE                  4   -              -         0=FS 1=OS 2=SR 3=SH 4=UN 5=SL 6=SB 7=TR
                                                                      8=PT 9=SF 10=IS 11=NL 12=LS 13=SN 14=RV
                                                                      15=PS
    7.5.1.73     M_MODETEXTDISPLAY       4   -              -         0=FS 1=OS 2=SR 4=UN 6=SB 7=TR 8=PT 11=NL
                                                                      12=LS 14=RV 15=any_mode
    7.5.1.73.1   M_NVAVADH               5   0..20          0.05
    7.5.1.74     M_NVCONTACT             2   -              -         0=trip 1=service_brake 2=no_reaction
    7.5.1.75     M_NVDERUN               1   -              -         0=no 1=yes
    7.5.1.75.1   M_NVEBCL                4   -              -         0=50% 1=90% 2=99% 3=99.9% 4=99.99%
                                                                      5=99.999% 6=99.9999% 7=99.99999%
                                                                      8=99.999999% 9=99.9999999%
    7.5.1.75.2   M_NVKRINT               5   0..31          0.05
    7.5.1.75.3   M_NVKTINT               5   0..31          0.05
    7.5.1.75.4   M_NVKVINT               7   0..127         0.02
    7.5.1.75.5   M_PLATFORM              4   -              -         0=200_mm 1=300-380_mm 2=550_mm 3=580_mm
                                                                      4=680_mm 5=685_mm 6=730_mm 7=760_mm
                                                                      8=840_mm 9=900_mm 10=915_mm 11=920_mm
                                                                      12=960_mm 13=1100_mm
    7.5.1.76     M_POSITION             24   0..9999999     1m        16777215=end_of_positions
    7.5.1.77     M_TRACKCOND             4   -              -         0=non_stopping_area
                                                                      1=tunnel_stopping_area 2=sound_horn
                                                                      3=powerless_lower_pantograph
                                                                      4=radio_hole 5=air_tightness
                                                                      6=no_regenerative_brake
                                                                      7=no_eddy_current_service_brake
                                                                      8=no_magnetic_shoe_brake
                                                                      9=powerless_main_switch_off
                                                                      10=no_eddy_current_emergency_brake
    7.5.1.78     M_VOLTAGE               4   -              -         0=not_fitted 1=AC_25_kV_50_Hz
                                                                      2=AC_15_kV_16.7_Hz 3=DC_3_kV 4=DC_1.5_kV
                                                                      5=DC_600/750_V
    7.5.1.79     M_VERSION               7   32..127        version   0=0.0 1=0.1 2=0.2 3=0.3 4=0.4 5=0.5
                                                                      6=0.6 7=0.7 8=0.8 9=0.9 10=0.10 11=0.11
                                                                      12=0.12 13=0.13 14=0.14 15=0.15 16=1.0
                                                                      17=1.1
    7.5.1.79.1   N_AXLE                 10   0..1022        -         1023=unknown
    7.5.1.80     N_ITER                  5   0..31          -
    7.5.1.81     N_PIG                   3   0..7           ordinal
    7.5.1.82     N_TOTAL                 3   0..7           ordinal
    7.5.1.82.1   NC_CDDIFF               4   -              -         0=80_mm 1=100_mm 2=130_mm 3=150_mm
                                                                      4=165_mm 5=180_mm 6=210_mm 7=225_mm
                                                                      8=245_mm 9=275_mm 10=300_mm
    7.5.1.82.2   NC_CDTRAIN              4   -              -         0=80_mm 1=100_mm 2=130_mm 3=150_mm
                                                                      4=165_mm 5=180_mm 6=210_mm 7=225_mm
                                                                      8=245_mm 9=275_mm 10=300_mm
    7.5.1.83     NC_DIFF                 4   -              -         0=freight_P 1=freight_G 2=passenger
    7.5.1.84     NC_TRAIN               15   0..7           bitset    1=freight_P 2=freight_G 4=passenger
    7.5.1.85     NID_BG                 14   0..16382       -         16383=unknown
    7.5.1.86     NID_C                  10   0..1023        -
    7.5.1.86.1   NID_CTRACTION          10   0..1023        -
    7.5.1.87     NID_EM                  4   0..15          -
    7.5.1.88     NID_ENGINE             24   0..16777215    -
    7.5.1.89     NID_LOOP               14   0..16383       -
    7.5.1.90     NID_LRBG               24   0..16777214    group     16777215=unknown
    7.5.1.90.1   NID_LTRBG              24   0..16777215    group
    7.5.1.90.2   NID_LX                  8   0..255         -
    7.5.1.91     NID_MESSAGE             8   0..255         -
    7.5.1.91.1   NID_MN                 24   -              bcd       0xFFFFFF=no_digits
    7.5.1.92     NID_OPERATIONAL        32   -              bcd
    7.5.1.93     NID_PACKET              8   0..255         -
    7.5.1.94     NID_PRVLRBG            24   0..16777214    group     16777215=unknown
    7.5.1.95     NID_RADIO              64   -              bcd       0xFFFFFFFFFFFFFFFF=short_number
    7.5.1.96     NID_RBC                14   0..16382       -         16383=last_known
    7.5.1.97     NID_RIU                14   0..16383       -
    7.5.1.98     NID_NTC                 8   0..255         -
    7.5.1.98.1   NID_TEXTMESSAGE         8   0..255         -
    7.5.1.99     NID_TSR                 8   0..254         -         255=non_revocable
    7.5.1.99.1   NID_VBCMK               6   0..63          -
    7.5.1.100    NID_XUSER               9   0..511         -
    7.5.1.174    X_TEXT                  8   0..255         latin1
    """
)
