"""Vectors for each row of an automaton, and for each pair of rows that can be enabled together."""

from collections.abc import Iterable, Iterator
from itertools import combinations
from typing import Any

from etcs_proofs.solvers import Model
from etcs_proofs.symbolic.runner import enabled, symbolic
from etcs_proofs.symbolic.terms import FALSE, Term, and_, not_, or_
from etcs_proofs.symbolic.values import truth_term
from etcs_proofs.theorems.printed_modes import PRINTED
from etcs_proofs.unknowns import Symbols, Values, arguments
from etcs_proofs.vectors.format import ANY_OF, Step, Vector
from etcs_proofs.vectors.plain import plain
from etcs_proofs.vectors.suites.citing import readings_on
from etcs_proofs.vectors.suites.witnesses import Search, atoms, sides
from etcs_spec.modes.transitions import MODES
from etcs_spec.notation import Automaton, Item, Row
from etcs_spec.notation.automata import Guard

_TIE = "Where rows of one priority are enabled together, the target of each is accepted."
_AS_PRINTED = "Where a condition of 4.6.3 as printed gives another mode than our reading, both are accepted."


def guard_terms(machine: Automaton[Any, Any]) -> dict[tuple[Guard, ...], Term]:
    """Each condition of an automaton, as a term over its facts."""
    rows = {guards: (row, text) for row in machine.rows for text, guards in row.conditions.items()}

    def truths() -> list[Term]:
        facts = machine.facts(**arguments(machine.facts, Symbols()))
        return [truth_term(enabled(row, facts, text)) for row, text in rows.values()]

    with symbolic(guard_terms) as (run, _):
        ends = run.explore(truths).ends
    return {guards: or_(and_((*path, each[n])) for path, each in ends) for n, guards in enumerate(rows)}


def _winners(machine: Automaton[Any, Any], state: Any, facts: object) -> list[Row[Any] | None]:
    rows = [row for row in machine.rows_from(state) if row.fulfilled(facts) is not None]
    return [row for row in rows if row.priority == rows[0].priority] or [None]


def _one_of(values: Iterable[Any]) -> Any:
    distinct = [plain(value) for value in dict.fromkeys(values)]
    return distinct[0] if len(distinct) == 1 else {ANY_OF: distinct}


class _Writer:
    def __init__(self, item: Item, machine: Automaton[Any, Any]) -> None:
        self._item, self._machine = item, machine
        self._terms, self._search = guard_terms(machine), Search()
        self._acts = any(row.actions for row in machine.rows)

    def _enabled(self, row: Row[Any]) -> Term:
        return or_(self._terms[guards] for guards in row.conditions.values())

    def _step(self, state: Any, model: Model) -> Step:
        machine = self._machine
        facts = machine.facts(**arguments(machine.facts, Values(model)))
        rows = _winners(machine, state, facts) + (_winners(PRINTED, state, facts) if machine is MODES else [])
        expect = {"state": _one_of(row.target if row else state for row in rows)}
        if self._acts:
            expect["actions"] = _one_of(row.actions if row else () for row in rows)
        return Step(inputs={"state": plain(state), "facts": plain(facts)}, expect=expect)

    def _vector(
        self, name: str, rows: list[Row[Any]], hunts: str, goals: Iterable[list[Term]]
    ) -> Iterator[Vector]:
        """Of each list of goals, the first that can be met gives a step."""
        steps: list[Step] = []
        for choices in goals:
            found = (self._search.find(goal, {}) for goal in choices)
            model = next((each for each in found if each is not None), None)
            if model is not None and (step := self._step(rows[0].source, model)) not in steps:
                steps.append(step)
        of_modes = self._machine is MODES
        clauses = (*dict.fromkeys(row.clause for row in rows), *(["4.6.3"] if of_modes else []))
        open_ = any(isinstance(each, dict) for step in steps for each in step.expect.values())
        freedom = (_TIE, _AS_PRINTED)[: open_ * (1 + of_modes)]
        if steps:
            yield Vector(
                id=f"tables/automaton/{name}",
                suite="tables",
                subject=f"automaton/{self._machine.name}",
                clauses=clauses,
                hunts=hunts,
                basis="table" if of_modes else "own",
                freedom=freedom,
                readings=() if of_modes else readings_on(clauses, self._item.module),
                needs=("state",),
                steps=tuple(steps),
            )

    def _row_goals(self, row: Row[Any], rivals: list[Row[Any]]) -> Iterator[list[Term]]:
        alone = not_(or_(self._enabled(other) for other in rivals if other is not row))
        unbeaten = not_(or_(self._enabled(other) for other in rivals if other.priority < row.priority))
        for guards in row.conditions.values():
            holds = self._terms[guards]
            only = not_(or_(self._terms[other] for other in row.conditions.values() if other is not guards))
            cases = [
                holds,
                *(goal for atom in atoms([holds]) for goals in sides(atom, [holds]) for goal in goals),
            ]
            yield from ([and_((case, only, context)) for context in (alone, unbeaten)] for case in cases)

    def _conflicts(self, rows: list[Row[Any]]) -> Iterator[list[Term]]:
        for first, second in combinations(rows, 2):
            others = [row for row in rows if row is not first and row is not second]
            above = [row for row in others if row.priority <= first.priority]
            both = and_((self._enabled(first), self._enabled(second)))
            yield [and_((both, not_(or_(map(self._enabled, quiet))))) for quiet in (others, above)]

    def vectors(self) -> Iterator[Vector]:
        for state in self._machine.states:
            rows = self._machine.rows_from(state)
            for row in rows:
                hunts = (
                    f"From {state}, the way to {row.target} is missing, or a part of its condition is wrong."
                )
                yield from self._vector(row.id, [row], hunts, self._row_goals(row, rows))
            if len(rows) > 1:
                hunts = (
                    f"Of two ways out of {state} that are open together, the one of lower priority is taken."
                )
                yield from self._vector(
                    f"{self._machine.name}/{state}/priorities", rows, hunts, self._conflicts(rows)
                )


def vectors(item: Item, machine: Automaton[Any, Any]) -> Iterator[Vector]:
    """Those of one automaton."""
    return _Writer(item, machine).vectors()


def behaviour(machine: Automaton[Any, Any]) -> dict[object, Term]:
    """For each state and each thing that the automaton can do in it, when it does so."""
    terms, when = guard_terms(machine), dict[object, Term]()
    for state in machine.states:
        earlier = FALSE
        for row in machine.rows_from(state):
            holds, deed = (
                or_(terms[guards] for guards in row.conditions.values()),
                (state, row.target, row.actions),
            )
            when[deed] = or_((when.get(deed, FALSE), and_((holds, not_(earlier)))))
            earlier = or_((earlier, holds))
    return when
