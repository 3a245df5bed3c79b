"""The accelerations, distances, gradients, lengths, times and speeds."""

from etcs_spec.language.variable import variables

MEASURES = variables(
    """
    clause       variable             bits   range          unit      special
    7.5.0.1      A_NVMAXREDADH1          6   0..63          0.05m/s2
    7.5.0.2      A_NVMAXREDADH2          6   0..63          0.05m/s2
    7.5.0.3      A_NVMAXREDADH3          6   0..63          0.05m/s2
    7.5.0.4      A_NVP12                 6   0..63          0.05m/s2
    7.5.0.5      A_NVP23                 6   0..63          0.05m/s2
    7.5.1.1      D_ADHESION             15   0..32767       scaled
    7.5.1.2      D_AXLELOAD             15   0..32767       scaled
    7.5.1.2.1    D_CURRENT              15   0..32767       scaled
    7.5.1.3      D_CYCLOC               15   0..32766       scaled    32767=never
    7.5.1.4      D_DP                   15   0..32767       scaled
    7.5.1.5      D_EMERGENCYSTOP        15   0..32767       scaled
    7.5.1.6      D_ENDTIMERSTARTLOC     15   0..32767       scaled
    7.5.1.7      D_GRADIENT             15   0..32767       scaled
    7.5.1.8      D_INFILL               15   0..32767       scaled
    7.5.1.9      D_LEVELTR              15   0..32766       scaled    32767=now
    7.5.1.10     D_LINK                 15   0..32767       scaled
    7.5.1.11     D_LOC                  15   0..32767       scaled
    7.5.1.12     D_LOOP                 15   0..32766       scaled    32767=unknown
    7.5.1.13     D_LRBG                 15   0..32766       scaled    32767=unknown
    7.5.1.13.1   D_LX                   15   0..32767       scaled
    7.5.1.14     D_MAMODE               15   0..32767       scaled
    7.5.1.15     D_NVOVTRP              15   0..32767       scaled
    7.5.1.16     D_NVPOTRP              15   0..32767       scaled
    7.5.1.17     D_NVROLL               15   0..32766       scaled    32767=infinite
    7.5.1.18     D_NVSTFF               15   0..32766       scaled    32767=infinite
    7.5.1.19     D_OL                   15   0..32767       scaled
    7.5.1.19.1   D_PBD                  15   0..32767       scaled
    7.5.1.19.2   D_PBDSR                15   0..32767       scaled
    7.5.1.20     D_POSOFF               15   0..32767       scaled
    7.5.1.21     D_RBCTR                15   0..32767       scaled
    7.5.1.22     D_REF                  16   0..65535       signed
    7.5.1.23     D_REVERSE              15   0..32766       scaled    32767=infinite
    7.5.1.24     D_SECTIONTIMERSTOPLOC  15   0..32767       scaled
    7.5.1.25     D_SR                   15   0..32766       scaled    32767=infinite
    7.5.1.26     D_STARTOL              15   0..32767       scaled
    7.5.1.27     D_STARTREVERSE         15   0..32767       scaled
    7.5.1.28     D_STATIC               15   0..32767       scaled
    7.5.1.29     D_SUITABILITY          15   0..32767       scaled
    7.5.1.30     D_TAFDISPLAY           15   0..32767       scaled
    7.5.1.31     D_TEXTDISPLAY          15   0..32766       scaled    32767=unlimited
    7.5.1.32     D_TRACKINIT            15   0..32767       scaled
    7.5.1.33     D_TRACKCOND            15   0..32767       scaled
    7.5.1.34     D_TRACTION             15   0..32767       scaled
    7.5.1.35     D_TSR                  15   0..32767       scaled
    7.5.1.36     D_VALIDNV              15   0..32766       scaled    32767=now
    7.5.1.37     G_A                     8   0..254         1‰        255=end_of_profile
    7.5.1.37.1   G_PBDSR                 8   0..255         1‰
    7.5.1.38     G_TSR                   8   0..255         1‰
    7.5.1.39     L_ACKLEVELTR           15   0..32767       scaled
    7.5.1.40     L_ACKMAMODE            15   0..32767       scaled
    7.5.1.41     L_ADHESION             15   0..32767       scaled
    7.5.1.42     L_AXLELOAD             15   0..32767       scaled
    7.5.1.43     L_DOUBTOVER            15   0..32766       scaled    32767=unknown
    7.5.1.44     L_DOUBTUNDER           15   0..32766       scaled    32767=unknown
    7.5.1.45     L_ENDSECTION           15   0..32767       scaled
    7.5.1.46     L_LOOP                 15   0..32766       scaled    32767=unknown
    7.5.1.46.1   L_LX                   15   0..32767       scaled
    7.5.1.47     L_MAMODE               15   0..32766       scaled    32767=infinite
    7.5.1.48     L_MESSAGE              10   0..1023        1bytes
    7.5.1.48.1   L_NVKRINT               5   -              -         0=0_m 1=25_m 2=50_m 3=75_m 4=100_m
                                                                      5=150_m 6=200_m 7=300_m 8=400_m 9=500_m
                                                                      10=600_m 11=700_m 12=800_m 13=900_m
                                                                      14=1000_m 15=1100_m 16=1200_m 17=1300_m
                                                                      18=1400_m 19=1500_m 20=1600_m 21=1700_m
                                                                      22=1800_m 23=1900_m 24=2000_m 25=2100_m
                                                                      26=2200_m 27=2300_m 28=2400_m 29=2500_m
                                                                      30=2600_m 31=2700_m
    7.5.1.49     L_PACKET               13   0..8191        1bits
    7.5.1.49.1   L_PBDSR                15   0..32767       scaled
    7.5.1.50     L_REVERSEAREA          15   0..32767       scaled
    7.5.1.51     L_SECTION              15   0..32767       scaled
    7.5.1.51.1   L_STOPLX               15   0..32767       scaled
    7.5.1.52     L_TAFDISPLAY           15   0..32767       scaled
    7.5.1.53     L_TEXT                  8   0..255         -
    7.5.1.54     L_TEXTDISPLAY          15   0..32766       scaled    32767=unlimited
    7.5.1.55     L_TRACKCOND            15   0..32767       scaled
    7.5.1.56     L_TRAIN                12   0..4095        1m
    7.5.1.57     L_TRAININT             15   0..32767       1m
    7.5.1.58     L_TSR                  15   0..32767       scaled
    7.5.1.143    T_CYCLOC                8   0..254         1s        255=infinite
    7.5.1.144    T_CYCRQST               8   0..254         1s        255=no_repetition
    7.5.1.145    T_ENDTIMER             10   0..1022        1s        1023=infinite
    7.5.1.146    T_LOA                  10   0..1022        1s        1023=infinite
    7.5.1.147    T_MAR                   8   0..254         1s        255=no_request
    7.5.1.148    T_NVCONTACT             8   0..254         1s        255=infinite
    7.5.1.149    T_NVOVTRP               8   0..255         1s
    7.5.1.150    T_OL                   10   0..1022        1s        1023=infinite
    7.5.1.151    T_SECTIONTIMER         10   0..1022        1s        1023=infinite
    7.5.1.152    T_TEXTDISPLAY          10   0..1022        1s        1023=unlimited
    7.5.1.153    T_TIMEOUTRQST          10   0..1022        1s        1023=no_request
    7.5.1.154    T_TRAIN                32   0..4294967294  0.01s     4294967295=unknown
    7.5.1.154.1  T_VBC                   8   0..255         1days
    7.5.1.155    V_AXLELOAD              7   0..120         5km/h
    7.5.1.156    V_DIFF                  7   0..120         5km/h
    7.5.1.157    V_LOA                   7   0..120         5km/h
    7.5.1.157.1  V_LX                    7   0..120         5km/h
    7.5.1.158    V_MAIN                  7   0..120         5km/h     0=trip_order
    7.5.1.159    V_MAMODE                7   0..120         5km/h     127=national_value
    7.5.1.160    V_MAXTRAIN              7   0..120         5km/h
    7.5.1.161    V_NVALLOWOVTRP          7   0..120         5km/h
    7.5.1.161.1  V_NVKVINT               7   0..120         5km/h
    7.5.1.161.2  V_NVLIMSUPERV           7   0..120         5km/h
    7.5.1.162    V_NVONSIGHT             7   0..120         5km/h
    7.5.1.163    V_NVSUPOVTRP            7   0..120         5km/h
    7.5.1.164    V_NVREL                 7   0..120         5km/h
    7.5.1.165    V_NVSHUNT               7   0..120         5km/h
    7.5.1.166    V_NVSTFF                7   0..120         5km/h
    7.5.1.167    V_NVUNFIT               7   0..120         5km/h
    7.5.1.168    V_RELEASEDP             7   0..120         5km/h     126=calculated_onboard
                                                                      127=national_value
    7.5.1.169    V_RELEASEOL             7   0..120         5km/h     126=calculated_onboard
                                                                      127=national_value
    7.5.1.170    V_REVERSE               7   0..120         5km/h
    7.5.1.171    V_STATIC                7   0..120         5km/h     127=end_of_profile
    7.5.1.172    V_TRAIN                 7   0..120         5km/h
    7.5.1.173    V_TSR                   7   0..120         5km/h
    """
)
