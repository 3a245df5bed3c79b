"""What the mode tables fail as they are printed, without our readings of 4.6.3 and 4.8.4."""

from collections.abc import Iterable, Iterator
from functools import cache, partial
from itertools import combinations, groupby
from operator import attrgetter
from typing import Any

from msgspec import structs

from etcs_proofs import all_of, any_of, assume, finding, implies, possible, theorem
from etcs_proofs.symbolic.runner import enabled
from etcs_proofs.symbolic.values import negation
from etcs_proofs.theorems.modes import Stored, after_level_step, data_still_suffices, ends_in, suits
from etcs_spec.acceptance.filters import Circumstances, Verdict, by_mode
from etcs_spec.acceptance.information import Info
from etcs_spec.modes.facts import ModeFacts
from etcs_spec.modes.levels import LevelFacts, OperatedLevel
from etcs_spec.modes.transitions import MODES
from etcs_spec.notation import Automaton
from etcs_spec.notation.automata import Guard
from etcs_spec.vocabulary import Level, Mode

_PROFILES = {"static_speed": True, "gradient": True}
_TRACK = {"authority": True, **_PROFILES}
_ADDED: dict[str, dict[str, Any]] = {
    **{number: {"level": Level.L1} for number in ("8", "10", "37")},
    **{number: {"level": Level.L1, **_TRACK} for number in ("15", "70")},
    **dict.fromkeys(("34", "40", "71", "72"), _TRACK),
    "39": _PROFILES,
    "60": {"level": Level.L0},
}
"""For each condition, the facts that only our readings look at, with values that make them idle."""


def _without_additions(guard: Guard, facts: ModeFacts) -> bool:
    return guard.test(structs.replace(facts, **_ADDED[guard.name]))


@cache
def _as_printed(guard: Guard) -> Guard:
    return guard._replace(test=partial(_without_additions, guard)) if guard.name in _ADDED else guard


def _printed_modes() -> Automaton[Mode, ModeFacts]:
    rows = (
        row._replace(
            conditions={text: tuple(map(_as_printed, each)) for text, each in row.conditions.items()}
        )
        for row in MODES.rows
    )
    return Automaton(MODES.name, MODES.initial, ModeFacts, rows, MODES.final)


PRINTED = _printed_modes()
"""The mode automaton with the conditions as they are printed."""


@finding("4.8.4", "4.6.3")
def as_printed_full_supervision_has_train_data(c: Circumstances, facts: ModeFacts) -> Any:
    """A train that is tripped in SB or SH has no train data in PT, yet takes an MA, and [31] starts FS."""
    decision = by_mode(Info.MOVEMENT_AUTHORITY, Mode.PT, facts.level, c)
    assume(decision.verdict == Verdict.ACCEPTED, "table 4.8.4 accepts an MA in PT")
    facts = structs.replace(facts, **Stored(c.train_data_valid, True, True, True)._asdict())
    return ends_in(Mode.PT, facts, lambda after: implies(after == Mode.FS, facts.train_data), PRINTED)


@finding("4.6.3")
def as_printed_an_area_starts_with_track_description(facts: ModeFacts) -> Any:
    """An MA that ends behind the train needs no track description, yet its areas start OS or LS."""
    assume(facts.authority, "an MA is stored")
    return data_still_suffices(PRINTED, Mode.SR, facts)


@finding("4.6.3")
def as_printed_unfitted_ends_at_the_border(call: LevelFacts, facts: ModeFacts) -> Any:
    """With an MA but no track description, neither [25] nor [39] holds: UN goes on in level 1 to 3."""
    facts = after_level_step(Mode.UN, OperatedLevel.L0, call, facts)
    return ends_in(Mode.UN, facts, lambda after: suits(after, facts.level), PRINTED)


@finding("4.6.3")
def as_printed_a_mission_starts_in_its_level(level: OperatedLevel, call: LevelFacts, facts: ModeFacts) -> Any:
    """An order can change the level in SB after an MA has come or a mode is proposed, unnoticed by 4.6.3."""
    facts = after_level_step(Mode.SB, level, call, facts)
    assume(all_of(call.at_border, facts.level_switched), "an order changes the level")
    return ends_in(Mode.SB, facts, lambda after: suits(after, facts.level), PRINTED)


TIES: dict[Mode, str] = {
    Mode.SB: "UN/SH UN/FS SN/FS SH/OS SH/LS SH/FS SH/SR OS/FS LS/FS FS/SR",
    Mode.SH: "SB/PS SB/NL PS/NL",
    Mode.FS: "UN/SH UN/OS UN/LS UN/RV UN/SR UN/NL SN/SH SN/OS SN/LS SN/RV SN/SR SN/NL SH/OS SH/LS SH/RV "
    "SH/SR SH/NL OS/LS OS/RV OS/SR OS/NL LS/RV LS/SR LS/NL",
    Mode.LS: "UN/SH UN/OS UN/RV UN/SR UN/NL SN/SH SN/OS SN/RV SN/SR SN/NL SH/OS SH/FS SH/RV SH/SR SH/NL "
    "OS/FS OS/RV OS/SR OS/NL FS/RV FS/SR FS/NL",
    Mode.SR: "UN/SH UN/OS UN/LS UN/NL SN/SH SN/OS SN/LS SN/NL SH/OS SH/LS SH/FS SH/NL OS/NL LS/NL FS/NL",
    Mode.OS: "UN/SH UN/LS UN/RV UN/SR UN/NL SN/SH SN/LS SN/RV SN/SR SN/NL SH/LS SH/FS SH/RV SH/SR SH/NL "
    "LS/FS LS/RV LS/SR LS/NL FS/RV FS/SR FS/NL",
    Mode.UN: "SN/SH SH/OS SH/LS SH/FS",
    Mode.PT: "SH/OS SH/LS SH/FS SH/SR OS/FS LS/FS FS/SR",
    Mode.SN: "UN/SH SH/OS SH/LS SH/FS",
}
"""For each mode, the pairs of targets whose transitions have one priority and can fall in one cycle."""

_DRIVER_ACTS = [
    name for name in ModeFacts.__struct_fields__ if name.startswith(("selects_", "acknowledges_"))
]


def _at_most_one(*conditions: object) -> Any:
    return negation(any_of(*(all_of(*pair) for pair in combinations(conditions, 2))))


def _assume_an_ordinary_cycle(facts: ModeFacts) -> None:
    assume(
        _at_most_one(*(getattr(facts, act) for act in _DRIVER_ACTS)), "the driver does one thing in a cycle"
    )
    areas = facts.in_on_sight_area, facts.in_limited_supervision_area, facts.in_shunting_area
    assume(_at_most_one(*areas), "a mode profile asks for one mode at a time")


def _ties(
    modes: Automaton[Mode, ModeFacts], sources: Iterable[Mode], facts: ModeFacts
) -> Iterator[tuple[tuple[Mode, str], Any]]:
    """Each pair of rows of one priority, and whether both are enabled while none outranks them."""
    met: dict[object, Any] = {}
    for source in sources:
        unrivalled = True
        for _, rows in groupby(modes.rows_from(source), attrgetter("priority")):
            equals = []
            for row in rows:
                if (guards := tuple(row.conditions.values())) not in met:
                    met[guards] = enabled(row, facts)
                equals.append((row.target, met[guards]))
            for (first, one), (second, other) in combinations(equals, 2):
                yield (source, f"{first}/{second}"), all_of(one, other, unrivalled)
            unrivalled = all_of(unrivalled, negation(any_of(*(holds for _, holds in equals))))


@theorem("4.6.1.5", "4.6.2", "4.6.3")
def the_list_of_ties_is_exact(facts: ModeFacts) -> Any:
    """Each pair that the findings on 4.6.1.5 name can coincide. No other can, as printed or as it runs."""
    _assume_an_ordinary_cycle(facts)
    listed = [(source, pair) for source, pairs in TIES.items() for pair in pairs.split()]
    printed, ours = (dict(_ties(modes, Mode, facts)) for modes in (PRINTED, MODES))
    for source, pair in listed:
        possible(printed.pop((source, pair), False), f"{pair} coincide from {source}")
        ours.pop((source, pair), None)
    return negation(any_of(*printed.values(), *ours.values()))


def _find_ties(source: Mode) -> None:
    def statement(facts: ModeFacts) -> Any:
        _assume_an_ordinary_cycle(facts)
        return negation(any_of(*(tie for _, tie in _ties(PRINTED, [source], facts))))

    statement.__name__ = f"as_printed_no_tie_from_{source.lower()}"
    pairs = ", ".join(TIES[source].split())
    statement.__doc__ = f"From {source}, the ways to these modes have one priority and coincide: {pairs}."
    finding("4.6.1.5")(statement)


for _source in TIES:
    _find_ties(_source)
