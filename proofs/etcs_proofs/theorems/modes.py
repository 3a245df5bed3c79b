"""Modes and levels. A claim about all time is an invariant, with a theorem for each step that could break it.

Both invariants hold of equipment that is off and has nothing stored.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

from msgspec import structs

from etcs_proofs import all_of, any_of, assume, finding, implies, needs, theorem
from etcs_proofs.mode_use import UNDER_AUTHORITY, USED_IN
from etcs_proofs.symbolic.runner import taken
from etcs_proofs.symbolic.terms import FALSE
from etcs_proofs.symbolic.values import negation, truth_term
from etcs_spec.acceptance.contents import LEVEL_ORDERS
from etcs_spec.acceptance.filters import Circumstances, Verdict, decide
from etcs_spec.acceptance.information import Info
from etcs_spec.authority.deletion import Situation, in_situation
from etcs_spec.driver.by_mode import Input, takes_input
from etcs_spec.modes.facts import ModeFacts
from etcs_spec.modes.levels import LEVELS, LevelFacts, OperatedLevel, follows_orders
from etcs_spec.modes.stored_data import Data, Fate, on_level_entry, on_mode_entry
from etcs_spec.modes.transitions import MODES
from etcs_spec.notation import Automaton, Row
from etcs_spec.procedures.start_of_mission import START_OF_MISSION, StartAction, StartFacts, StartStep
from etcs_spec.supervision.brake_release import emergency_brake
from etcs_spec.vocabulary import EQUIPPED_LEVELS, Level, Mode

OUT_OF_SERVICE = (Mode.IS, Mode.NP, Mode.SF)

_SUITED = "the mode suits the level that the cycle starts in"


def among(value: object, cases: tuple[object, ...]) -> Any:
    """`value in cases`, without a fork."""
    return any_of(*(value == case for case in cases))


def _moves(modes: Automaton[Mode, ModeFacts], mode: Mode, facts: ModeFacts) -> list[tuple[Row[Mode], Any]]:
    """The rows that may be taken, each with the condition under which it is."""
    return [(row, holds) for row, holds in taken(modes, mode, facts) if truth_term(holds) != FALSE]


def ends_in(
    mode: Mode, facts: ModeFacts, claim: Callable[[Mode], object], modes: Automaton[Mode, ModeFacts] = MODES
) -> Any:
    """That a claim holds of the mode after this cycle, whether or not a transition is taken."""
    moves = _moves(modes, mode, facts)
    stays = negation(any_of(*(holds for _, holds in moves)))
    return all_of(implies(stays, claim(mode)), *(implies(holds, claim(row.target)) for row, holds in moves))


def _survives(fate: Fate) -> Any:
    return negation(among(fate, (Fate.DELETED, Fate.RESET, Fate.TO_BE_REVALIDATED)))


class Stored(NamedTuple):
    """Which of the data for supervision is valid. The names are those of `Data` and of `ModeFacts`."""

    train_data: bool = False
    authority: bool = False
    static_speed: bool = False
    gradient: bool = False

    def keeping(self, survives: Callable[[Data], object]) -> "Stored":
        """What is left after a table has been applied."""
        return Stored(*(all_of(held, survives(Data(name))) for name, held in self._asdict().items()))

    def entering(self, left: Mode, entered: Mode) -> "Stored":
        """What is left after a change of mode."""
        return self.keeping(lambda data: _survives(on_mode_entry(data, left, entered)))

    def suffices_for(self, mode: Mode) -> Any:
        """The first invariant: FS, LS and OS have all four, and no MA is held without train data."""
        return all_of(
            implies(among(mode, UNDER_AUTHORITY), all_of(*self)), implies(self.authority, self.train_data)
        )


def data_still_suffices(modes: Automaton[Mode, ModeFacts], mode: Mode, facts: ModeFacts) -> Any:
    """The step of the first invariant over a transition of these modes."""
    stored = Stored(facts.train_data, facts.authority, facts.static_speed, facts.gradient)
    assume(stored.suffices_for(mode), "the invariant holds before the transition")
    return all_of(
        *(
            implies(holds, stored.entering(row.source, row.target).suffices_for(row.target))
            for row, holds in _moves(modes, mode, facts)
        )
    )


@theorem("4.6.2", "4.6.3", "4.10.1.3")
def no_transition_leaves_supervision_without_data(mode: Mode, facts: ModeFacts) -> Any:
    """FS, LS and OS start with train data, MA, speed and gradient profile, and 4.10 deletes none of them."""
    return data_still_suffices(MODES, mode, facts)


@theorem("4.8.4")
def no_authority_is_taken_without_train_data(
    from_rbc: bool, level: Level | None, mode: Mode, c: Circumstances
) -> Any:
    """Most conditions that start FS, LS or OS do not ask for train data: they rely on this."""
    assume(negation(c.train_data_valid), "no valid train data is stored")
    return decide(Info.MOVEMENT_AUTHORITY, from_rbc, level, mode, c).verdict != Verdict.ACCEPTED


@theorem("A.3.4.1.3", "4.9.1.3")
def no_deletion_leaves_supervision_without_data(
    mode: Mode, stored: Stored, situation: Situation, entered: Level
) -> Any:
    """Time-outs, stops and changes of level may shorten what FS, LS and OS need, but never remove it."""
    assume(stored.suffices_for(mode), "the invariant holds before the deletion")
    given_up = situation == Situation.DESK_CLOSED_IN_START_OF_MISSION
    assume(implies(given_up, mode == Mode.SB), "a Start of Mission is given up only in SB")

    def survives(data: Data) -> Any:
        fate, only_beyond = in_situation(data, situation, mode)
        return all_of(any_of(only_beyond, _survives(fate)), _survives(on_level_entry(data, entered)))

    return stored.keeping(survives).suffices_for(mode)


@theorem("5.4.3.2.1")
def start_of_mission_is_given_up_only_in_stand_by(facts: StartFacts) -> Any:
    """Giving up deletes the MA and invalidates the train data, which a mode that has started still needs."""
    assume(facts.mode != Mode.SB, "the mode is not SB")
    moves = (move for step in StartStep for move in taken(START_OF_MISSION, step, facts))
    return negation(any_of(*(holds for row, holds in moves if StartAction.GIVE_UP in row.actions)))


def suits(mode: Mode, level: Level | OperatedLevel | None) -> Any:
    """The second invariant: the mode is used in the level."""
    return all_of(*(implies(mode == each, among(level, levels)) for each, levels in USED_IN.items()))


def after_level_step(mode: Mode, level: OperatedLevel, call: LevelFacts, facts: ModeFacts) -> ModeFacts:
    """The facts that the mode automaton is given, after the level automaton has had a call or none."""
    assume(suits(mode, level), _SUITED)
    assume(implies(call.at_border, follows_orders(mode)), "orders are carried out where 4.4 says")
    assume(implies(call.at_border, mode != Mode.RV), "no level order is stored in RV")
    may_enter = takes_input(Input.LEVEL, mode, desk_open=True)
    assume(implies(call.by_driver, may_enter), "the driver enters a level where 4.7.2 allows")
    in_area_mode = among(mode, (Mode.OS, Mode.LS, Mode.SH))
    assume(implies(facts.early_in_mode, in_area_mode), "a mode profile asks only for OS, LS or SH")
    moves, after = taken(LEVELS, level, call), facts.level or OperatedLevel.UNKNOWN
    switched = any_of(*(holds for _, holds in moves))
    reached = all_of(
        any_of(switched, after == level), *(implies(holds, after == row.target) for row, holds in moves)
    )
    assume(reached, "the mode automaton is given the level that the level automaton has reached")
    return structs.replace(facts, level_switched=switched)


@theorem("4.6.2", "4.6.3", "4.6.1.5", "5.10.2.5", "5.10.3.15.1")
def the_mode_suits_the_level(mode: Mode, level: OperatedLevel, call: LevelFacts, facts: ModeFacts) -> Any:
    """No cycle ends in UN or SN on a line with ETCS, or in FS, LS, OS, SR or RV on one without."""
    facts = after_level_step(mode, level, call, facts)
    return ends_in(mode, facts, lambda after: suits(after, facts.level))


@theorem("4.8.4", "4.10.1.3")
def reversing_holds_no_level_order(left: Mode, from_rbc: bool, level: Level | None, c: Circumstances) -> Any:
    """RV has no transition for a change of level, so no order may survive its start or arrive in it."""
    verdicts = (decide(kind, from_rbc, level, Mode.RV, c).verdict for kind in LEVEL_ORDERS)
    deleted = on_mode_entry(Data.LEVEL_ORDER, left, Mode.RV) == Fate.DELETED
    return all_of(deleted, *(verdict != Verdict.ACCEPTED for verdict in verdicts))


@finding("4.6.2")
def post_trip_stays_on_a_line_with_etcs(level: OperatedLevel, call: LevelFacts, facts: ModeFacts) -> Any:
    """4.4.14.2.1 gives PT the levels 1 to 3, but a train in PT can roll over a border and stay in PT."""
    assume(among(level, EQUIPPED_LEVELS), "Post Trip starts the cycle in level 1, 2 or 3")
    facts = after_level_step(Mode.PT, level, call, facts)
    return ends_in(
        Mode.PT, facts, lambda after: any_of(after != Mode.PT, among(facts.level, EQUIPPED_LEVELS))
    )


@theorem("4.6.2", "4.6.3")
def post_trip_without_etcs_starts_no_mission(mode: Mode, facts: ModeFacts) -> Any:
    """In level 0 or NTC, PT is not entered, and a train that has rolled there can only shunt or stand by."""
    assume(among(facts.level, (Level.L0, Level.NTC)), "the level is 0 or NTC")
    harmless = (Mode.PT, Mode.SB, Mode.SH, *OUT_OF_SERVICE)
    if mode == Mode.PT:
        return ends_in(Mode.PT, facts, lambda after: among(after, harmless))
    return ends_in(mode, facts, lambda after: after != Mode.PT)


def _is_stopped(mode: Mode) -> Any:
    """The emergency brake is commanded with no other cause, unless the driver has isolated the equipment."""
    return any_of(mode == Mode.IS, emergency_brake(mode, demanded=False, standing_in=False))


@theorem("4.6.2", "4.6.3", "3.14.1.3", "4.4.13.1.2")
def a_trip_brakes_until_acknowledged_at_standstill(facts: ModeFacts) -> Any:
    """Nothing else that the driver, the desk or the trackside does lifts the brake of a trip."""
    assume(negation(all_of(facts.standstill, facts.acknowledges_trip)), "no acknowledgement at standstill")
    return ends_in(Mode.TR, facts, _is_stopped)


@theorem("4.6.2", "4.6.3", "4.4.14.1.2")
def a_trip_ends_as_its_procedure_says(facts: ModeFacts) -> Any:
    """The table of transitions agrees with steps D080 to A150 of 5.11.2.2, and the brake is released."""
    assume(all_of(facts.standstill, facts.acknowledges_trip), "the trip is acknowledged at standstill")
    failing = any_of(negation(facts.powered), facts.safety_fault, facts.selects_isolation)
    assume(negation(failing), "the equipment stays in service")
    if facts.level not in (Level.L0, Level.NTC):
        due = Mode.PT
    elif not facts.train_data:
        due = Mode.SH
    else:
        due = Mode.UN if facts.level == Level.L0 else Mode.SN
    return ends_in(Mode.TR, facts, lambda after: all_of(after == due, negation(_is_stopped(after))))


@theorem("4.6.2", "4.6.3", "4.8.3.1", "4.8.4", "4.4.13.1.2")
def an_accepted_unconditional_stop_trips(
    mode: Mode, level: Level | None, from_buffer: bool, c: Circumstances, facts: ModeFacts
) -> Any:
    """Wherever the filters let the stop through, the train is braked in that cycle, even under override."""
    assume(suits(mode, level), _SUITED)
    decision = decide(Info.UNCONDITIONAL_STOP, True, facts.level if from_buffer else level, mode, c)
    assume(decision.verdict == Verdict.ACCEPTED, "the stop is accepted, as it arrives or out of the buffer")
    return ends_in(mode, structs.replace(facts, unconditional_stop=True), _is_stopped)


needs(
    an_accepted_unconditional_stop_trips,
    _SUITED,
    name="override_outranks_an_unconditional_stop",
    why="From UN and SN, [44] outranks [20]. It is harmless only as levels 0, NTC and 1 accept no stop.",
)


@theorem("4.6.2", "4.6.3", "4.6.1.4", "4.4.13.1.2")
def passing_the_end_of_authority_trips(mode: Mode, facts: ModeFacts) -> Any:
    """No selection, override, closed desk or mode profile in the same cycle takes the place of the trip."""
    assume(among(mode, UNDER_AUTHORITY), "the mode is FS, LS or OS")
    assume(among(facts.level, EQUIPPED_LEVELS), "the train does not leave the line with ETCS in this cycle")
    past = facts.antenna_past_eoa if facts.level == Level.L1 else facts.front_past_eoa
    assume(past, "the EOA is passed: by the antenna in level 1, or else by the front end")
    return ends_in(mode, facts, _is_stopped)


_WAYS_IN: dict[Mode, tuple[Mode, dict[str, Any]]] = {
    Mode.SB: (Mode.NP, {}),
    Mode.IS: (Mode.SB, {"selects_isolation": True}),
    Mode.SF: (Mode.SB, {"safety_fault": True}),
    Mode.SL: (Mode.SB, {"sleeping_signal": True, "desk_open": False}),
    Mode.NL: (Mode.SB, {"non_leading_signal": True, "selects_non_leading": True}),
    Mode.SH: (Mode.SB, {"selects_shunting": True}),
    Mode.PS: (Mode.SH, {"continue_shunting": True, "passive_shunting_signal": True, "desk_open": False}),
    Mode.SR: (Mode.SB, {"acknowledges_staff_responsible": True}),
    Mode.FS: (Mode.SR, {}),
    Mode.OS: (Mode.FS, {"in_on_sight_area": True}),
    Mode.LS: (Mode.FS, {"in_limited_supervision_area": True}),
    Mode.RV: (Mode.FS, {"acknowledges_reversing": True}),
    Mode.UN: (Mode.FS, {"level": Level.L0, "level_switched": True}),
    Mode.SN: (Mode.FS, {"level": Level.NTC, "level_switched": True}),
    Mode.TR: (Mode.FS, {"trip_order": True}),
    Mode.PT: (Mode.TR, {"acknowledges_trip": True}),
}
"""For each mode, the one before it and what then happens to a standing train in level 1."""


def _journey(to: Mode) -> tuple[Mode, Stored]:
    """Where the way to a mode ends. The driver enters train data in SB, and a balise gives FS its MA."""
    if to == MODES.initial:
        return to, Stored()
    before, happening = _WAYS_IN[to]
    mode, stored = _journey(before)
    stored = stored._replace(train_data=stored.train_data or mode == Mode.SB)
    if to == Mode.FS:
        c = Circumstances(train_data_valid=stored.train_data)
        pieces = (Info.MOVEMENT_AUTHORITY, Info.STATIC_SPEED, Info.GRADIENT)
        verdicts = (decide(kind, False, Level.L1, mode, c).verdict for kind in pieces)
        stored = Stored(stored.train_data, *(verdict == Verdict.ACCEPTED for verdict in verdicts))
    standing: dict[str, Any] = {"desk_open": True, "standstill": True, "level": Level.L1}
    fired = MODES.fire(mode, ModeFacts(**standing | stored._asdict() | happening))
    return (mode, stored) if fired is None else (fired.row.target, stored.entering(mode, fired.row.target))


@theorem("4.6.2", "4.6.3", "4.8.4", "4.10.1.3")
def every_mode_is_reached_from_power_off() -> Any:
    """A journey leads to each mode with only the data that the filters let in and 4.10 leaves."""
    return all(_journey(mode)[0] == mode for mode in Mode)
