"""What becomes of stored data when the authority is cut back, or a Start of Mission is given up."""

from enum import StrEnum

from etcs_spec.modes.stored_data import Data, Fate
from etcs_spec.notation import rule, table
from etcs_spec.notation.cells import noted
from etcs_spec.vocabulary import Mode


class Situation(StrEnum):
    """The situations, each with its letter in A.3.4.1.2."""

    CONDITIONAL_STOP = "a"
    SHORTENED_MA = "b"
    SECTION_TIMEOUT = "c"
    OVERLAP_TIMEOUT = "d"
    END_SECTION_TIMEOUT = "e"
    COOPERATIVE_SHORTENING = "f"
    UNLINKED_GROUP_ERROR = "g"
    LINKING_REACTION = "h"
    RADIO_CONTACT_LOST = "i"
    TRAIN_DATA_CHANGED = "j"
    DESK_CLOSED_IN_START_OF_MISSION = "k"
    RAMS_SUPERVISION = "l"
    LINKED_GROUP_ERROR = "m"
    LOA_TIMEOUT = "n"


class Extent(StrEnum):
    """How far back a situation cuts."""

    TO_SVL = "to_svl"
    TO_TRAIN = "to_train"
    EVERYTHING = "desk_closed"


@rule("A.3.4.1.2")
def extent(situation: Situation) -> Extent:
    """The column of the table that a situation belongs to."""
    if situation in ("a", "b", "c", "d", "f", "n"):
        return Extent.TO_SVL
    return Extent.EVERYTHING if situation == "k" else Extent.TO_TRAIN


IN_SITUATIONS = table(
    "A.3.4.1.3",
    """
    data                       to_svl     to_train  desk_closed
    national_values            U          U         U
    announced_national_values  D[1]       D[10]     D
    linking                    D[1]       D[10]     D
    authority                  D[1,3]     D[10,11]  D[5]
    gradient                   D[1]       D[10]     D
    static_speed               D[1]       D[10]     D
    axle_load_speed            D[1]       D[10]     D
    stm_max_speed              U          U         D
    stm_system_speed           U          U         D
    level_order                U          U         D
    stop_shunting_on_opening   U          U         U
    shunting_balises           D          D[9]      D[5]
    ma_request_parameters      U          U         U
    report_parameters          U          U         U
    sr_limits                  U[2]       U         D[5]
    tsr                        U          U         D
    tsr_inhibition             U          U         D
    default_gradient           U[4]       U[4]      D
    signalling_speed           D[1]       D[10]     D[5]
    route_suitability          D[1]       D[10]     D
    located_plain_texts        D[8]       D[13]     D
    plain_texts                U          U         D
    located_fixed_texts        D[8]       D[13]     D
    fixed_texts                U          U         D
    geographical_position      U          U         U
    mode_profile               D[1,7,14]  D[10,12]  D[5]
    rbc_transition             D[1]       D[10]     D
    radio_infill_area          D[1]       D[10]     D
    end_of_loop_marker         U          U         U
    all_track_conditions       R[1]       R[10]     R
    big_metal_masses           R[1]       R[10]     R
    unconditional_stops        U          U         D
    conditional_stops          U          U         D
    train_position             U          U         U
    train_data                 U          U         TBR
    adhesion                   U          U         D
    level                      U          U         U
    level_table                U          U         U
    driver_id                  U          U         TBR
    radio_network              U          U         U
    rbc_contact                U          U         U
    running_number             U          U         TBR
    reversing_area             D[1]       D[10]     D
    reversing_supervision      U          U         D
    track_ahead_free_request   U[6]       U         D
    level_crossings            U          U         D
    braking_distance           D[1]       D[10]     D
    rbc_version                U          U         U
    system_version             U          U         U
    language                   U          U         U
    virtual_balise_covers      U          U         U
    """,
    title="Stored data in specific situations",
    cell=noted("U", "D", "R", "TBR", notes=range(1, 15)),
    columns=Extent,
)

# Where this table names its rows otherwise than 4.10. Texts without a location have no place to be cut at.
_ROWS = {
    Data.PLAIN_TEXTS: ("located_plain_texts", "plain_texts"),
    Data.FIXED_TEXTS: ("located_fixed_texts", "fixed_texts"),
    Data.TRACK_CONDITIONS: ("all_track_conditions",),
    Data.DRIVER_TRACK_CONDITIONS: ("all_track_conditions",),
    Data.TRACK_ADHESION: ("adhesion",),
    Data.DRIVER_ADHESION: ("adhesion",),
}
_ONLY_BEYOND = (1, 8, 10, 13)


@rule("A.3.4.1.3")
def in_situation(data: Data, situation: Situation, mode: Mode) -> tuple[Fate, bool]:
    """What a situation does to one kind of data, and whether only beyond the place of the cut."""
    for row in _ROWS.get(data, (data,)):
        cell = IN_SITUATIONS.cell(row, extent(situation))
        if cell.mark != Fate.UNCHANGED and not (9 in cell.notes and mode == Mode.SH):
            return Fate(cell.mark), any(note in _ONLY_BEYOND for note in cell.notes)
    return Fate.UNCHANGED, False
