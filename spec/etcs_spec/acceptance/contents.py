"""Which information a message holds, for which direction, and in which order it is evaluated."""

from collections.abc import Iterable

from msgspec import Struct

from etcs_spec.acceptance.information import Info
from etcs_spec.language.composition import INFILL_REFERENCE, OUTSIDE_DATA
from etcs_spec.language.message_numbers import FromTrack
from etcs_spec.language.record import Message, Record
from etcs_spec.language.values import country_of, scale, signed
from etcs_spec.notation import reading, rule, table
from etcs_spec.units import Metres
from etcs_spec.vocabulary import Direction, EtcsId, etcs_id, split_id


def _listed(text: str) -> tuple[Info, ...] | tuple[int, ...]:
    if text == ".":
        return ()
    names = text.split(",")
    return tuple(map(int, names)) if text[0].isdigit() else tuple(map(Info, names))


# `with` are the packets that stand or fall with the information. Other packets are no information by
# themselves: 0 and 145 (4.8.2.2, 4.8.2.3), and 136, which marks what follows it as infill.
CARRIERS = table(
    ("4.8.2.2", "4.8.2.3"),
    """
    carrier  number  information                               with
    packet   2       version_order                             .
    packet   3       national_values                           .
    packet   5       linking                                   .
    packet   6       virtual_balise_cover                      .
    packet   12      movement_authority,signalling_speed       80,49
    packet   13      sr_distance_from_loop                     .
    packet   15      movement_authority                        80,49
    packet   16      repositioning                             .
    packet   21      gradient                                  .
    packet   27      static_speed                              .
    packet   39      track_conditions                          .
    packet   40      track_conditions                          .
    packet   41      level_order                               .
    packet   42      session_management                        .
    packet   44      outside_data                              .
    packet   45      network_registration                      .
    packet   46      conditional_level_order                   .
    packet   51      axle_load_speed                           .
    packet   52      braking_distance                          .
    packet   57      ma_request_parameters                     .
    packet   58      report_parameters                         .
    packet   64      tsr_inhibition                            .
    packet   65      tsr                                       .
    packet   66      tsr_revocation                            .
    packet   67      big_metal_masses                          .
    packet   68      track_conditions,driver_track_conditions  .
    packet   69      track_conditions                          .
    packet   70      route_suitability                         .
    packet   71      adhesion                                  .
    packet   72      plain_text                                .
    packet   76      fixed_text                                .
    packet   79      geographical_position                     .
    packet   88      level_crossing                            .
    packet   90      track_free_to_border                      .
    packet   131     rbc_transition                            .
    packet   132     danger_for_shunting                       .
    packet   133     radio_infill_area                         .
    packet   134     end_of_loop_marker                        .
    packet   135     stop_shunting_on_opening                  .
    packet   137     stop_if_in_sr                             .
    packet   138     reversing_area                            .
    packet   139     reversing_supervision                     .
    packet   140     running_number                            .
    packet   141     default_gradient                          .
    packet   143     neighbouring_riu                          .
    packet   254     default_information                       .
    message  2       sr_authorisation                          63
    message  6       trip_exit_recognised                      .
    message  8       train_data_acknowledged                   .
    message  15      conditional_stop                          .
    message  16      unconditional_stop                        .
    message  18      stop_revocation                           .
    message  27      shunting_refused                          .
    message  28      shunting_authorised                       49
    message  32      system_version                            .
    message  34      track_ahead_free_request                  .
    message  38      session_initiation                        .
    message  39      termination_acknowledged                  .
    message  40      train_rejected                            .
    message  41      train_accepted                            .
    message  43      position_confirmed                        .
    message  45      coordinate_assignment                     .
    """,
    title="The information that each packet and message carries",
    cell=_listed,
    keys=2,
    label="carriers",
)
_CARRIED = frozenset(CARRIERS.rows)
_ANSWERED: dict[int, Info] = {
    FromTrack.REQUEST_TO_SHORTEN: Info.REQUEST_TO_SHORTEN,
    FromTrack.CONDITIONAL_STOP: Info.CONDITIONAL_STOP,
}

AUTHORITIES = (Info.MOVEMENT_AUTHORITY, Info.REQUEST_TO_SHORTEN)
LEVEL_ORDERS = (Info.LEVEL_ORDER, Info.CONDITIONAL_LEVEL_ORDER)
AHEAD_OF_AUTHORITY = (Info.LINKING, Info.NATIONAL_VALUES, Info.STATIC_SPEED, Info.GRADIENT)
_ORDER = (*LEVEL_ORDERS, Info.TSR_INHIBITION, *AHEAD_OF_AUTHORITY, Info.REPOSITIONING, *AUTHORITIES)


class Piece(Struct, frozen=True):
    """One piece of information, before its distances are tied to the track."""

    kind: Info
    packet: Record
    companions: tuple[Record, ...]
    infill_reference: EtcsId | None


reading(
    "3.6.3.1.3.1",
    problem="A train of unknown position may pass a group marked as unlinked, which does not become an LRBG.",
    choice="That group's own data for one direction is taken, if the group shows its orientation.",
    why="3.6.4.7.1 refers the position to that group, and its speed restrictions must not be lost.",
)


@rule("3.6.3.1.2", "3.6.3.1.3", "3.6.3.1.3.1", "3.6.3.1.4")
def valid_for(q_dir: int | None, direction: Direction | None) -> bool:
    """Data for one direction counts only if the train is known to face, or to cross, that way."""
    if q_dir is None or q_dir == 2:
        return True
    return direction == (Direction.NOMINAL if q_dir == 1 else Direction.REVERSE)


@rule("3.6.3.2.5", "3.6.2.2.1")
def shift(header: Record, direction: Direction | None) -> Metres | None:
    """How far ahead of the LRBG the distances of a message start. None if there is no telling."""
    d_ref = header.get("D_REF")
    if not d_ref:
        return 0.0
    if direction is None:
        return None
    nominal = signed("D_REF", d_ref) * scale(header["Q_SCALE"])
    return nominal if direction == Direction.NOMINAL else -nominal


reading(
    "4.8.1.6",
    problem="Apart from level orders, linking and infill, nothing orders the information of one message.",
    choice="Speed and gradient profiles come before the MA, and once more after it if it made a cut under "
    "A.3.4, as do linking and national values. Revocations come before new TSRs.",
    why="Exception [4] needs the profiles first, and a shortened MA must delete only what was stored "
    "before it. A TSR that a message both revokes and gives stays in force.",
)


@rule("4.8.1.3", "4.8.1.5", "4.8.1.6", "8.4.1.3")
def precedence(piece: Piece) -> tuple[bool, int, bool, int]:
    """Level orders come first, then linking before all else that has a location. Infill comes last.

    The filters need the level order before the linking, so its border is placed once more after it.
    What is left goes by its packet's number, so that its place in the message decides nothing.
    """
    rank = _ORDER.index(piece.kind) if piece.kind in _ORDER else len(_ORDER)
    number = piece.packet.get("NID_PACKET") or 0
    return piece.infill_reference is not None, rank, piece.kind == Info.TSR, number


@rule("3.6.2.3.1", "8.4.1.3.1")
def infill_reference(packet: Record, sender: EtcsId | None) -> EtcsId:
    """The group to which the packets after a packet 136 refer."""
    country = country_of(packet, split_id(sender or 0)[0])
    return etcs_id(country, packet["NID_BG"])


@rule("3.6.3.1.4.1")
def left_to_national_system(packet: Record, direction: Direction | None) -> bool:
    """Data for a national system is passed on even if the group's orientation is unknown."""
    return direction is None and packet["NID_PACKET"] == OUTSIDE_DATA and packet.get("NID_NTC") is not None


def _usable(
    parts: Iterable[Message], group: EtcsId | None, direction: Direction | None
) -> Iterable[tuple[str, Record, EtcsId | None]]:
    """Each header and packet that is valid for the train, with its row and its infill reference."""
    for part in parts:
        if (number := part.header.get("NID_MESSAGE")) and valid_for(part.header.get("Q_DIR"), direction):
            yield f"message/{number}", part.header, None
        reference = None
        for packet in part.packets:
            if not (valid_for(packet.get("Q_DIR"), direction) or left_to_national_system(packet, direction)):
                continue
            if packet["NID_PACKET"] == INFILL_REFERENCE:
                reference = infill_reference(packet, group)
            yield f"packet/{packet['NID_PACKET']}", packet, reference


@rule("3.6.3.1.1", "4.8.2.2", "4.8.2.3")
def pieces_of(parts: tuple[Message, ...], group: EtcsId | None, direction: Direction | None) -> list[Piece]:
    """The information in a message that is valid for the train, in the order of its evaluation."""
    usable = list(_usable(parts, group, direction))
    shortening = any(part.header.get("NID_MESSAGE") == FromTrack.REQUEST_TO_SHORTEN for part in parts)
    pieces = []
    for row, packet, reference in usable:
        if row in _CARRIED:
            wanted = CARRIERS.cell(row, "with")
            others = usable if wanted else ()
            companions = tuple(p for _, p, r in others if r == reference and p.get("NID_PACKET") in wanted)
            for kind in map(Info, map(str, CARRIERS.cell(row, "information"))):
                proposed = shortening and kind == Info.MOVEMENT_AUTHORITY
                named = Info.REQUEST_TO_SHORTEN if proposed else kind
                pieces.append(Piece(named, packet, companions, reference))
    return sorted(pieces, key=precedence)


reading(
    "3.10.1.4",
    problem="A stop or a request to shorten is always answered, but 3.6.3.1.3 ignores a misdirected one.",
    choice="It has no effect, and is answered as rejected. So is one whose direction cannot be told.",
    why="Q_EMERGENCYSTOP has a value for rejection on any ground, and the RBC learns that the train runs on.",
)


@rule("3.10.1.4", "3.8.6.1")
def misdirected(parts: tuple[Message, ...], valid: list[Piece]) -> list[Piece]:
    """The orders that the RBC awaits an answer to, but that are not among the pieces valid for the train."""
    orders = ((_ANSWERED.get(part.header.get("NID_MESSAGE") or 0), part.header) for part in parts)
    return [
        Piece(kind, header, (), None)
        for kind, header in orders
        if kind is not None and all(piece.kind != kind for piece in valid)
    ]


reading(
    "3.6.2.2.2",
    problem="Nothing says what becomes of distances from a group that the on-board cannot place.",
    choice="Information that means nothing without a location is rejected. The rest is evaluated.",
    why="A guessed origin could lengthen an authority; orders such as an unconditional stop need none.",
)


@rule("3.6.2.2.1")
def needs_origin(kind: Info, packet: Record) -> bool:
    """Whether information is useless unless the place from which it counts is known."""
    also_unplaced = (
        Info.NATIONAL_VALUES,
        Info.LEVEL_ORDER,
        Info.REPORT_PARAMETERS,
        Info.SR_AUTHORISATION,
        Info.SR_DISTANCE_FROM_LOOP,
        Info.PLAIN_TEXT,
        Info.FIXED_TEXT,
        Info.RBC_TRANSITION,
        Info.GEOGRAPHICAL_POSITION,
    )
    return packet.get("Q_SCALE") is not None and kind not in also_unplaced
