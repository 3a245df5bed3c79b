"""Override: passing the end of an authority on the signalman's word."""

from msgspec import Struct

from etcs_spec.modes.facts import ModeFacts
from etcs_spec.modes.overrun import past_sr_distance
from etcs_spec.notation import reading, rule
from etcs_spec.track.national_values import NationalValues
from etcs_spec.units import TIME_RESOLUTION, UNLIMITED, Metres, Seconds, Speed, exceeds
from etcs_spec.vocabulary import RADIO_LEVELS, Level, Mode


@rule("5.8.2.1")
def slow_enough(speed: Speed, national: NationalValues) -> bool:
    """Whether the speed allows an override."""
    return not exceeds(speed, national.v_nvallowovtrp)


@rule("5.8.2.1")
def available(mode: Mode, level: Level | None, train_data: bool) -> bool:
    """Whether a train that is slow enough offers Override."""
    if mode == Mode.SB:
        return train_data and level in RADIO_LEVELS
    running = mode in (Mode.FS, Mode.LS, Mode.OS, Mode.SR, Mode.UN, Mode.PT, Mode.SN)
    return mode == Mode.SH or (running and train_data)


reading(
    "5.8.3.1.3",
    problem="Passing the former EOA ends the override (5.8.4.1 c) but does not delete that EOA, so [43] "
    "would trip the train in the next cycle.",
    choice="A former EOA that has been passed is forgotten.",
    why="Otherwise no override could succeed. One that runs out before the EOA still trips the train there.",
)


@rule("5.8.3.1.1")
def former_eoa(mode: Mode, eoa: Metres | None, front: Metres, so_far: Metres | None) -> Metres | None:
    """The place that an override selected in this mode allows the train to pass."""
    if mode in (Mode.FS, Mode.LS, Mode.OS):
        return eoa
    return front if mode in (Mode.SB, Mode.PT) else so_far


@rule("5.8.4.1")
def former_sr_end(mode: Mode, end: Metres, front: Metres) -> Metres:
    """The end of the distance in Staff Responsible, if an override is selected in rear of it."""
    return end if mode == Mode.SR and not past_sr_distance(front, end) else UNLIMITED


@rule("5.8.3.1.3")
def keeps_former_eoa(mode: Mode, stop_if_in_sr: bool, passed: bool) -> bool:
    """Whether the former EOA is still to be watched."""
    return mode == Mode.SR and not stop_if_in_sr and not passed


@rule("5.8.4.1")
def unexpected_group(mode: Mode, f: ModeFacts) -> bool:
    """Whether the train passes a group that the list of its mode leaves out."""
    if mode == Mode.SH:
        return f.group_passed and f.shunting_list and not f.group_in_shunting_list
    return f.group_passed and f.sr_list and not f.group_in_sr_list


class Progress(Struct, frozen=True, kw_only=True):
    """What has happened since Override was selected."""

    mode: Mode
    mode_switched: bool
    elapsed: Seconds
    travelled: Metres
    past_former_eoa: bool
    past_former_sr_distance: bool
    stop_order: bool
    """A group has said to stop in SR or in SH."""
    unexpected_group: bool
    authority: bool


reading(
    "5.8.4.1",
    problem="The list does not end an override when the mode becomes SB, NL or another that has no override "
    "in table 4.5.2.",
    choice="It ends there too.",
    why="No trip is left inhibited for the next mission.",
)


reading(
    "5.8.4.1",
    problem="Items e) and f) do not say whether an MA counts that the on-board rejects.",
    choice="Only an accepted MA ends the override.",
    why="A rejected one leaves the train as it was, in need of its override. Time and distance still end it.",
)


@rule("5.8.4.1")
def ends(p: Progress, national: NationalValues) -> bool:
    """Whether the override is over. In UN and SN, only time and distance count."""
    if p.elapsed + TIME_RESOLUTION >= national.t_nvovtrp or p.travelled > national.d_nvovtrp:
        return True
    if p.mode in (Mode.UN, Mode.SN):
        return False
    if p.mode not in (Mode.SR, Mode.SH) or (p.mode == Mode.SH and p.mode_switched):
        return True
    return p.past_former_eoa or p.stop_order or p.authority or p.unexpected_group or p.past_former_sr_distance
