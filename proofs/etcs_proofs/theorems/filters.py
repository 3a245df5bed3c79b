"""The filters of 4.8 and the transition buffer."""

from typing import Any, Literal

from etcs_model.onboard.data.buffer import InformationSet, TransitionBuffer
from etcs_proofs import all_of, any_of, assume, finding, implies, possible, theorem
from etcs_proofs.symbolic.values import negation
from etcs_proofs.theorems.modes import OUT_OF_SERVICE, among
from etcs_spec.acceptance.filters import Circumstances, Verdict, by_level, by_mode, decide
from etcs_spec.acceptance.information import Info
from etcs_spec.acceptance.tables import FROM_NATIONAL_SYSTEM
from etcs_spec.modes.stored_data import Data, Fate, on_mode_entry
from etcs_spec.modes.transitions import MODES
from etcs_spec.vocabulary import RADIO_LEVELS, Level, LevelChoice, Mode

Authority = Literal[Info.MOVEMENT_AUTHORITY, Info.REQUEST_TO_SHORTEN]
Description = Literal[Info.STATIC_SPEED, Info.GRADIENT, Info.AXLE_LOAD_SPEED, Info.LINKING, Info.TSR]


def _assume_from_trackside(kind: Info) -> None:
    assume(negation(among(kind, FROM_NATIONAL_SYSTEM.rows)), "the information is not a national system's")


@theorem("4.8.3.1")
def the_level_filter_is_total(kind: Info, from_rbc: bool, level: Level | None, c: Circumstances) -> Any:
    """Each piece from each source gets a verdict in each level, and waits only under a level order."""
    _assume_from_trackside(kind)
    waits = by_level(kind, from_rbc, level, c).verdict == Verdict.BUFFERED
    return implies(waits, any_of(c.ordered_level_1, c.ordered_radio_level))


@theorem("4.8.4")
def the_mode_filter_is_total(kind: Info, mode: Mode, level: Level | None, c: Circumstances) -> Any:
    """Each piece is accepted or rejected in each mode, and equipment that is out of service accepts none."""
    verdict = by_mode(kind, mode, level, c).verdict
    return all_of(
        verdict != Verdict.BUFFERED, implies(among(mode, OUT_OF_SERVICE), verdict == Verdict.REJECTED)
    )


@theorem("4.8.4", "4.8.3.1")
def an_authority_is_taken_only_where_it_can_be_used(
    from_rbc: bool, level: Level | None, mode: Mode, c: Circumstances
) -> Any:
    """An MA is taken in FS and the modes that 4.6.2 leads to FS from, and in no other."""
    accepted = decide(Info.MOVEMENT_AUTHORITY, from_rbc, level, mode, c).verdict == Verdict.ACCEPTED
    usable_in = (Mode.FS, *(row.source for row in MODES.rows if row.target == Mode.FS))
    for each in usable_in:
        possible(all_of(accepted, mode == each), f"an MA be accepted in {each}")
    return implies(accepted, among(mode, usable_in))


@theorem("4.8.3.1", "4.8.2.1", "3.7.2.3", "3.10.2.4")
def an_authority_is_taken_only_from_who_may_give_it(
    kind: Authority, from_rbc: bool, level: Level | None, mode: Mode, c: Circumstances
) -> Any:
    """In level 1 balises may; in 2 and 3 the RBC that supervises, knows the train and has not stopped it."""
    assume(decide(kind, from_rbc, level, mode, c).verdict == Verdict.ACCEPTED, "the MA is accepted")
    barred = any_of(c.from_accepting_rbc, c.from_former_rbc, c.train_data_pending, c.emergency_stop)
    entitled = all_of(among(level, RADIO_LEVELS), negation(barred)) if from_rbc else level == Level.L1
    return all_of(entitled, negation(c.uncovered))


@finding("3.10.2.4", "4.8.3.1")
def an_emergency_stop_bars_every_authority(level: Level | None, mode: Mode, c: Circumstances) -> Any:
    """3.10.2.4 rejects any MA until a stop is revoked, but table 4.8.3.1 takes one from a balise."""
    assume(c.emergency_stop, "an emergency stop is not revoked")
    return decide(Info.MOVEMENT_AUTHORITY, False, level, mode, c).verdict != Verdict.ACCEPTED


@theorem("4.8.3.1", "4.8.4")
def an_authority_never_passes_without_its_restrictions(
    kind: Description, from_rbc: bool, level: Level | None, mode: Mode, c: Circumstances
) -> Any:
    """Where an MA is accepted, so are the speeds, gradients, linking and TSRs that its message brings."""
    accepted = decide(Info.MOVEMENT_AUTHORITY, from_rbc, level, mode, c).verdict == Verdict.ACCEPTED
    assume(accepted, "the MA is accepted")
    return decide(kind, from_rbc, level, mode, c).verdict == Verdict.ACCEPTED


@theorem("4.8.4", "4.10.1.3")
def no_authority_outlives_a_trip(left: Mode, from_rbc: bool, level: Level | None, c: Circumstances) -> Any:
    """The MA goes with the trip, and PT takes one only from an RBC that has recognised its end."""
    in_trip = decide(Info.MOVEMENT_AUTHORITY, from_rbc, level, Mode.TR, c).verdict
    after_it = decide(Info.MOVEMENT_AUTHORITY, from_rbc, level, Mode.PT, c).verdict
    return all_of(
        on_mode_entry(Data.AUTHORITY, left, Mode.TR) == Fate.DELETED,
        in_trip != Verdict.ACCEPTED,
        implies(after_it == Verdict.ACCEPTED, all_of(from_rbc, c.after_trip_exit)),
    )


@theorem("4.8.3.1")
def what_is_buffered_waits_for_its_level(kind: Info, from_rbc: bool, level: Level, awaited: Level) -> Any:
    """A piece that is kept for a level is one that the present level never takes, and that level does."""
    _assume_from_trackside(kind)
    kind = Info(kind.value)  # One path for each kind, so that most end at the next assumption.
    ordered = Circumstances(
        ordered_level_1=awaited == Level.L1, ordered_radio_level=among(awaited, RADIO_LEVELS)
    )
    assume(by_level(kind, from_rbc, level, ordered).verdict == Verdict.BUFFERED, "the piece is buffered")
    return all_of(
        by_level(kind, from_rbc, level, Circumstances()).verdict == Verdict.REJECTED,
        by_level(kind, from_rbc, awaited, Circumstances()).verdict == Verdict.ACCEPTED,
    )


@theorem("4.8.5.1", "4.8.5.3", "4.8.5.4")
def the_buffer_opens_only_at_its_transition(
    kept_for: Level, ordered: Level | None, entered: Level | None
) -> Any:
    """The last three sets come out once and in order, when their level starts under an order that stood."""
    buffer = TransitionBuffer()
    sets = [InformationSet(None, (), float(place)) for place in range(4)]  # type: ignore[arg-type]
    for kept in sets:
        buffer.keep(kept, LevelChoice(kept_for), 0)
    buffer.expire(None if ordered is None else LevelChoice(ordered), 0)
    released, again = (buffer.release(None if entered is None else LevelChoice(entered), 0) for _ in range(2))
    due = all_of(ordered == kept_for, entered == kept_for)
    return not again and released == (sets[1:] if due else [])
