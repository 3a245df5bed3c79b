"""The tables that filter received information by level and by mode."""

from etcs_spec.acceptance.information import Info
from etcs_spec.notation import table
from etcs_spec.notation.cells import noted
from etcs_spec.vocabulary import Mode

# A: accepted. R: rejected. NR: not relevant. A dot: never sent that way. In brackets: the exceptions.
BY_LEVEL = table(
    "4.8.3.1",
    """
    information               source  L0      NTC     L1     L2        L3
    national_values           track   A       A       A      A         A
    national_values           rbc     R[2]    R[2]    R[2]   A         A
    linking                   track   R[1]    R[1]    A      R[1]      R[1]
    linking                   rbc     R[2]    R[2]    R[2]   A[3]      A[3]
    signalling_speed          track   R[1]    R[1]    A      R[1]      R[1]
    signalling_speed          rbc     .       .       .      .         .
    movement_authority        track   R[1]    R[1]    A[4]   R[1]      R[1]
    movement_authority        rbc     R[2]    R[2]    R[2]   A[3,4,5]  A[3,4,5]
    repositioning             track   R       R       A      R         R
    repositioning             rbc     .       .       .      .         .
    gradient                  track   R[1]    R[1]    A      R[1]      R[1]
    gradient                  rbc     R[2]    R[2]    R[2]   A[3]      A[3]
    static_speed              track   R[1]    R[1]    A      R[1]      R[1]
    static_speed              rbc     R[2]    R[2]    R[2]   A[3]      A[3]
    axle_load_speed           track   R[1]    R[1]    A      R[1]      R[1]
    axle_load_speed           rbc     R[2]    R[2]    R[2]   A[3]      A[3]
    level_order               track   A       A       A      A         A
    level_order               rbc     A       A       A      A         A
    conditional_level_order   track   A[11]   A[11]   A[11]  A[11]     A[11]
    conditional_level_order   rbc     .       .       .      .         .
    session_management        track   A       A       A      A         A
    session_management        rbc     A       A       A      A         A
    network_registration      track   A       A       A      A         A
    network_registration      rbc     A       A       A      A         A
    ma_request_parameters     track   .       .       .      .         .
    ma_request_parameters     rbc     A       A       A      A         A
    report_parameters         track   .       .       .      .         .
    report_parameters         rbc     A       A       A      A         A
    sr_authorisation          track   .       .       .      .         .
    sr_authorisation          rbc     R       R       R      A[3]      A[3]
    stop_if_in_sr             track   R       R       A      A         A
    stop_if_in_sr             rbc     .       .       .      .         .
    sr_distance_from_loop     track   R       R       A      R         R
    sr_distance_from_loop     rbc     .       .       .      .         .
    tsr                       track   A       R[1,2]  A      A[8]      A[8]
    tsr                       rbc     R[2]    R[2]    R[2]   A[3]      A[3]
    tsr_revocation            track   A       R[1,2]  A      A         A
    tsr_revocation            rbc     R[2]    R[2]    R[2]   A[3]      A[3]
    tsr_inhibition            track   .       .       .      .         .
    tsr_inhibition            rbc     R[2]    R[2]    R[2]   A         A
    default_gradient          track   A       R[1,2]  A      A         A
    default_gradient          rbc     .       .       .      .         .
    route_suitability         track   R[1]    R[1]    A      R[1]      R[1]
    route_suitability         rbc     R[2]    R[2]    R[2]   A[3]      A[3]
    adhesion                  track   R[1]    R[1]    A      R         R
    adhesion                  rbc     R[2]    R[2]    R[2]   A         A
    plain_text                track   A       R[1,2]  A      A         A
    plain_text                rbc     R[2]    R[2]    R[2]   A[12]     A[12]
    fixed_text                track   A       R[1,2]  A      A         A
    fixed_text                rbc     R[2]    R[2]    R[2]   A[12]     A[12]
    geographical_position     track   A       R[1,2]  A      A         A
    geographical_position     rbc     R[2]    R[2]    R[2]   A         A
    rbc_transition            track   R       R       R      A         A
    rbc_transition            rbc     R       R       R      A[3]      A[3]
    danger_for_shunting       track   A[13]   A[13]   A      A         A
    danger_for_shunting       rbc     .       .       .      .         .
    stop_shunting_on_opening  track   A       A       A      A         A
    stop_shunting_on_opening  rbc     .       .       .      .         .
    radio_infill_area         track   R       R       A      R[1]      R[1]
    radio_infill_area         rbc     .       .       .      .         .
    neighbouring_riu          track   R       R       A      R         R
    neighbouring_riu          rbc     .       .       .      .         .
    end_of_loop_marker        track   A       A       A      A         A
    end_of_loop_marker        rbc     .       .       .      .         .
    coordinate_assignment     track   .       .       .      .         .
    coordinate_assignment     rbc     A[10]   A[10]   A[10]  A[10]     A[10]
    infill_reference          track   R       R       A      R[1]      R[1]
    infill_reference          rbc     .       .       .      .         .
    track_conditions          track   R[1]    R[1]    A      R[1]      R[1]
    track_conditions          rbc     R[2]    R[2]    R[2]   A[3]      A[3]
    big_metal_masses          track   A       A       A      A         A
    big_metal_masses          rbc     .       .       .      .         .
    location_identity         track   A       A       A      A         A
    location_identity         rbc     .       .       .      .         .
    trip_exit_recognised      track   .       .       .      .         .
    trip_exit_recognised      rbc     R       R       R      A         A
    train_data_acknowledged   track   .       .       .      .         .
    train_data_acknowledged   rbc     A       A       A      A         A
    request_to_shorten        track   .       .       .      .         .
    request_to_shorten        rbc     R       R       R      A[3,4,5]  A[3,4,5]
    unconditional_stop        track   .       .       .      .         .
    unconditional_stop        rbc     R[2]    R[2]    R[2]   A         A
    conditional_stop          track   .       .       .      .         .
    conditional_stop          rbc     R[2]    R[2]    R[2]   A         A
    stop_revocation           track   .       .       .      .         .
    stop_revocation           rbc     R       R       R      A         A
    shunting_refused          track   .       .       .      .         .
    shunting_refused          rbc     R       R       R      A[3]      A[3]
    shunting_authorised       track   .       .       .      .         .
    shunting_authorised       rbc     R       R       R      A[3]      A[3]
    system_version            track   A       A       A      A         A
    system_version            rbc     A       A       A      A         A
    version_order             track   A       A       A      A         A
    version_order             rbc     .       .       .      .         .
    track_ahead_free_request  track   .       .       .      .         .
    track_ahead_free_request  rbc     R       R       R      A[3]      A[3]
    running_number            track   .       .       .      .         .
    running_number            rbc     R       R       R      A         A
    session_initiation        track   .       .       .      .         .
    session_initiation        rbc     R       R       R      A         A
    termination_acknowledged  track   A       A       A      A         A
    termination_acknowledged  rbc     A       A       A      A         A
    train_rejected            track   .       .       .      .         .
    train_rejected            rbc     R       R       R      A         A
    train_accepted            track   .       .       .      .         .
    train_accepted            rbc     R       R       R      A         A
    position_confirmed        track   .       .       .      .         .
    position_confirmed        rbc     R       R       R      A         A
    reversing_area            track   R[1]    R[1]    A      R[1]      R[1]
    reversing_area            rbc     R[2]    R[2]    R[2]   A[3]      A[3]
    reversing_supervision     track   R[1]    R[1]    A      R[1]      R[1]
    reversing_supervision     rbc     R[2]    R[2]    R[2]   A[3]      A[3]
    default_information       track   A       A       A      A         A
    default_information       rbc     .       .       .      .         .
    track_free_to_border      track   A[9]    A[9]    A[9]   R         R
    track_free_to_border      rbc     .       .       .      .         .
    braking_distance          track   R[1]    R[1]    A      R[1]      R[1]
    braking_distance          rbc     R[2]    R[2]    R[2]   A[3]      A[3]
    level_crossing            track   R[1,2]  R[1,2]  A      A         A
    level_crossing            rbc     R[2]    R[2]    R[2]   A[3]      A[3]
    virtual_balise_cover      track   A       A       A      A         A
    virtual_balise_cover      rbc     .       .       .      .         .
    outside_data              track   A       A       A      A         A
    outside_data              rbc     A       A       A      A         A
    """,
    title="Accepted information by level and source",
    cell=noted("A", "R", ".", notes=(1, 2, 3, 4, 5, 8, 9, 10, 11, 12, 13)),
    keys=2,
)

FROM_NATIONAL_SYSTEM = table(
    "4.8.3.2",
    """
    information       L0    NTC_X  NTC_Y  L1    L2    L3
    stm_max_speed     A[7]  R      R[6]   A[7]  A[7]  A[7]
    stm_system_speed  A[7]  R      R      A[7]  A[7]  A[7]
    """,
    title="Accepted information from national system X, by level",
    cell=noted("A", "R", notes=(6, 7)),
)

# The row level_order holds for conditional orders too.
BY_MODE = table(
    "4.8.4",
    """
    information              NP SB     PS   SH   FS LS SR   OS SL NL UN TR PT     SF IS SN RV
    national_values          NR A[2]   A    A    A  A  A    A  A  A  A  A  A[1]   NR NR A  A
    linking                  NR A[2,4] R    R    A  A  A    A  R  A  A  R  A[1]   NR NR A  R
    signalling_speed         NR A[2,4] R    R    A  A  A    A  R  R  A  R  A[1]   NR NR A  R
    movement_authority       NR A[2,4] R    R    A  A  A    A  R  R  A  R  A[1]   NR NR A  R
    repositioning            NR R      R    R    A  A  R    A  R  R  R  R  R      NR NR R  R
    gradient                 NR A[2,4] R    R    A  A  A    A  R  R  A  R  A[1]   NR NR A  R
    static_speed             NR A[2,4] R    R    A  A  A    A  R  R  A  R  A[1]   NR NR A  R
    axle_load_speed          NR A[2,4] R    R    A  A  A    A  R  R  A  R  A[1]   NR NR A  R
    stm_max_speed            NR A[2]   R    R    A  A  A    A  R  R  A  A  A[1]   NR NR A  R
    stm_system_speed         NR A[2]   R    R    A  A  A    A  R  R  A  A  A[1]   NR NR R  R
    level_order              NR A[2]   A[7] A[7] A  A  A    A  A  A  A  A  A[1,5] NR NR A  R
    session_management       NR A      A[3] A[3] A  A  A    A  A  A  A  A  A[1]   NR NR A  A
    network_registration     NR A[2]   A    A    A  A  A    A  A  A  A  A  A[1]   NR NR A  A
    ma_request_parameters    NR A[2]   R    R    A  A  A    A  R  R  A  R  A[1]   NR NR A  R
    report_parameters        NR A[2]   R    R    A  A  A    A  R  A  A  R  A[1]   NR NR A  A
    sr_authorisation         NR A[2,4] R    R    R  R  A    R  R  R  R  R  A[1]   NR NR R  R
    stop_if_in_sr            NR R      R    R    R  R  A    R  R  R  R  R  R      NR NR R  R
    sr_distance_from_loop    NR R      R    R    R  R  A[6] R  R  R  R  R  R      NR NR R  R
    tsr                      NR A[2,4] R    R    A  A  A    A  R  R  A  A  A[1]   NR NR A  R
    tsr_revocation           NR A[2,4] R    R    A  A  A    A  R  R  A  A  A[1]   NR NR A  R
    tsr_inhibition           NR A[2]   R    R    A  A  A    A  R  R  A  A  A[1]   NR NR A  R
    default_gradient         NR A[2,4] R    R    A  A  A    A  R  R  A  A  A[1]   NR NR A  R
    route_suitability        NR A[2,4] R    R    A  A  A    A  R  R  A  R  A[1]   NR NR A  R
    adhesion                 NR A[2,4] R    R    A  A  A    A  R  R  A  R  A[1]   NR NR A  R
    plain_text               NR A[2]   R    R    A  A  A    A  R  A  A  A  A[1]   NR NR A  A
    fixed_text               NR A[2]   R    R    A  A  A    A  R  A  A  A  A[1]   NR NR A  A
    geographical_position    NR A[2]   R    R    A  A  A    A  R  A  A  A  A[1]   NR NR A  R
    rbc_transition           NR A[2,4] A[8] A[8] A  A  A    A  A  A  R  A  A[1]   NR NR R  R
    danger_for_shunting      NR R      R    A    R  R  R    R  R  R  R  R  R      NR NR R  R
    stop_shunting_on_opening NR R      A    R    R  R  R    R  R  R  R  R  R      NR NR R  R
    radio_infill_area        NR R      R    R    A  A  A    A  R  R  R  R  R      NR NR R  R
    neighbouring_riu         NR R      R    R    A  A  A    A  R  R  R  R  R      NR NR R  R
    end_of_loop_marker       NR R      R    A    A  A  A    A  A  A  A  A  R      NR NR A  A
    coordinate_assignment    NR A[2]   R    R    R  R  A    R  R  A  A  R  A[1]   NR NR A  R
    infill_reference         NR R      R    R    A  A  R    R  R  R  R  R  R      NR NR R  R
    track_conditions         NR A[2,4] R    R    A  A  A    A  R  A  A  A  A[1]   NR NR A  R
    driver_track_conditions  NR A[2,4] R    R    A  A  A    A  R  R  A  R  A[1]   NR NR A  R
    big_metal_masses         NR A[2,4] A    A    A  A  A    A  A  A  A  A  A[1]   NR NR A  R
    location_identity        NR A[2]   A    A    A  A  A    A  A  A  A  A  A      NR NR A  A
    trip_exit_recognised     NR R      R    R    R  R  R    R  R  R  R  R  A      NR NR R  R
    train_data_acknowledged  NR A[2]   R    R    A  A  A    A  R  R  A  A  A      NR NR A  A
    request_to_shorten       NR R      R    R    A  A  R    A  R  R  R  R  R      NR NR R  R
    unconditional_stop       NR A[2]   R    R    A  A  A    A  R  R  A  R  R      NR NR A  R
    conditional_stop         NR R      R    R    A  A  R    A  R  R  A  R  R      NR NR A  R
    stop_revocation          NR R      R    R    A  A  R    A  R  R  R  R  A[1]   NR NR R  R
    shunting_refused         NR A[2]   R    R    A  A  A    A  R  R  R  R  A[1]   NR NR R  R
    shunting_authorised      NR A[2]   R    R    A  A  A    A  R  R  R  R  A[1]   NR NR R  R
    system_version           NR A      A    A    A  A  A    A  A  A  A  A  A      NR NR A  A
    version_order            NR A      A    A    A  A  A    A  A  A  A  A  A      NR NR A  A
    track_ahead_free_request NR A[2]   R    R    R  A  A    A  R  R  R  R  A[1]   NR NR R  R
    running_number           NR A[2]   R    R    A  A  A    A  R  A  R  A  A      NR NR R  A
    session_initiation       NR A      R    R    A  A  A    A  A  A  R  A  A      NR NR R  A
    termination_acknowledged NR A      A    A    A  A  A    A  A  A  A  A  A      NR NR A  A
    train_rejected           NR A[2]   R    R    R  R  R    R  R  R  R  R  R      NR NR R  R
    train_accepted           NR A[2]   R    R    R  R  R    R  R  R  R  R  R      NR NR R  R
    position_confirmed       NR A[2]   R    R    R  R  R    R  R  R  R  R  R      NR NR R  R
    reversing_area           NR A[2,4] R    R    A  A  A    A  R  R  A  R  A[1]   NR NR A  A
    reversing_supervision    NR A[2,4] R    R    A  A  A    A  R  R  A  R  A[1]   NR NR A  A
    default_information      NR A[2]   A    A    A  A  A    A  A  A  A  A  A      NR NR A  A
    track_free_to_border     NR A[2]   R    R    A  A  A    A  R  R  A  A  A      NR NR A  R
    braking_distance         NR A[2,4] R    R    A  A  A    A  R  R  A  R  A[1]   NR NR A  R
    level_crossing           NR A[2,4] R    R    A  A  A    A  R  R  A  R  A[1]   NR NR A  R
    virtual_balise_cover     NR A      A    A    A  A  A    A  A  A  A  A  A      NR NR A  A
    outside_data             NR A      A    A    A  A  A    A  A  A  A  A  A      NR NR A  A
    """,
    title="Accepted information by mode",
    cell=noted("A", "R", "NR", notes=range(1, 9)),
    rows=set(Info) - {Info.CONDITIONAL_LEVEL_ORDER},
    columns=Mode,
)
