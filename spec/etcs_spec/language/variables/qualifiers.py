"""The qualifiers."""

from etcs_spec.language.variable import variables

QUALIFIERS = variables(
    """
    clause       variable             bits   range          unit      special
    7.5.1.101    Q_ASPECT                1   -              -         0=stop 1=go
    7.5.1.101.1  Q_CONFTEXTDISPLAY       1   -              -         0=ends_display 1=also_needed_to_end
    7.5.1.102    Q_DANGERPOINT           1   -              -         0=none 1=follows
    7.5.1.102.1  Q_DIFF                  2   -              -         0=cant_deficiency 1=other_replacing
                                                                      2=other_not_replacing
    7.5.1.103    Q_DIR                   2   -              -         0=reverse 1=nominal 2=both
    7.5.1.104    Q_DIRLRBG               2   -              -         0=reverse 1=nominal 2=unknown
    7.5.1.105    Q_DIRTRAIN              2   -              -         0=reverse 1=nominal 2=unknown
    7.5.1.106    Q_DLRBG                 2   -              -         0=reverse 1=nominal 2=unknown
    7.5.1.107    Q_EMERGENCYSTOP         2   -              -         0=accepted_new_eoa 1=accepted_same_eoa
                                                                      2=unconditional_accepted 3=rejected
    7.5.1.108    Q_ENDTIMER              1   -              -         0=none 1=follows
    7.5.1.109    Q_FRONT                 1   -              -         0=train_length_delay 1=no_delay
    7.5.1.110    Q_GDIR                  1   -              -         0=downhill 1=uphill
    7.5.1.111    Q_INFILL                1   -              -         0=enter 1=exit
    7.5.1.112    Q_LENGTH                2   -              -         0=no_information 1=confirmed_by_device
                                                                      2=confirmed_by_driver 3=integrity_lost
    7.5.1.113    Q_LGTLOC                1   -              -         0=min_safe_rear_end 1=max_safe_front_end
    7.5.1.114    Q_LINK                  1   -              -         0=unlinked 1=linked
    7.5.1.115    Q_LOCACC                6   0..63          1m
    7.5.1.116    Q_LINKORIENTATION       1   -              -         0=reverse 1=nominal
    7.5.1.117    Q_LINKREACTION          2   -              -         0=trip 1=service_brake 2=no_reaction
    7.5.1.118    Q_LOOPDIR               1   -              -         0=opposite 1=same
    7.5.1.118.1  Q_LXSTATUS              1   -              -         0=protected 1=not_protected
    7.5.1.118.2  Q_MAMODE                1   -              -         0=start_is_eoa 1=start_is_eoa_and_svl
    7.5.1.118.3  Q_MARQSTREASON          5   0..31          bitset    1=start_selected 2=nearing_eoa
                                                                      4=timer_running_out
                                                                      8=track_description_deleted
                                                                      16=track_ahead_free
    7.5.1.119    Q_MEDIA                 1   -              -         0=balise 1=loop
    7.5.1.120    Q_MPOSITION             1   -              -         0=opposite 1=same
    7.5.1.121    Q_NEWCOUNTRY            1   -              -         0=same_country 1=new_country
    7.5.1.122    Q_NVDRIVER_ADHES        1   -              -         0=not_allowed 1=allowed
    7.5.1.123    Q_NVEMRRLS              1   -              -         0=at_standstill 1=at_permitted_speed
    7.5.1.123.1  Q_NVGUIPERM             1   -              -         0=no 1=yes
    7.5.1.123.2  Q_NVINHSMICPERM         1   -              -         0=no 1=yes
    7.5.1.123.3  Q_NVKINT                1   -              -         0=none 1=follows
    7.5.1.123.4  Q_NVKVINTSET            2   -              -         0=freight 1=passenger
    7.5.1.123.5  Q_NVLOCACC              6   0..63          1m
    7.5.1.123.6  Q_NVSBFBPERM            1   -              -         0=no 1=yes
    7.5.1.124    Q_NVSBTSMPERM           1   -              -         0=no 1=yes
    7.5.1.125    Q_ORIENTATION           1   -              -         0=reverse 1=nominal
    7.5.1.126    Q_OVERLAP               1   -              -         0=none 1=follows
    7.5.1.126.1  Q_PBDSR                 1   -              -         0=emergency_brake 1=service_brake
    7.5.1.126.2  Q_PLATFORM              2   -              -         0=left 1=right 2=both
    7.5.1.127    Q_RBC                   1   -              -         0=terminate 1=establish
    7.5.1.128    Q_RIU                   1   -              -         0=terminate 1=establish
    7.5.1.129    Q_SCALE                 2   -              -         0=10_cm 1=1_m 2=10_m
    7.5.1.130    Q_SECTIONTIMER          1   -              -         0=none 1=follows
    7.5.1.131    Q_SLEEPSESSION          1   -              -         0=ignore 1=execute
    7.5.1.132    Q_SRSTOP                1   -              -         0=stop 1=go
    7.5.1.133    Q_SSCODE                4   0..14          -         15=test_code
    7.5.1.134    Q_STATUS                2   -              -         0=invalid 1=valid 2=unknown
    7.5.1.134.1  Q_STOPLX                1   -              -         0=no_stop 1=stop
    7.5.1.135    Q_SUITABILITY           2   -              -         0=loading_gauge 1=axle_load
                                                                      2=traction_system
    7.5.1.136    Q_TEXT                  8   -              -         0=level_crossing_not_protected
                                                                      1=acknowledgement
    7.5.1.137    Q_TEXTCLASS             2   -              -         0=auxiliary 1=important
    7.5.1.138    Q_TEXTCONFIRM           2   -              -         0=none 1=confirm
                                                                      2=confirm_or_service_brake
                                                                      3=confirm_or_emergency_brake
    7.5.1.139    Q_TEXTDISPLAY           1   -              -         0=any_event 1=all_events
    7.5.1.140    Q_TEXTREPORT            1   -              -         0=no_report 1=report
    7.5.1.141    Q_TRACKINIT             1   -              -         0=profile_follows 1=initial_states
    7.5.1.142    Q_UPDOWN                1   -              -         0=downlink 1=uplink
    7.5.1.142.1  Q_VBCO                  1   -              -         0=remove 1=set
    """
)
