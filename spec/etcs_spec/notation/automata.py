"""Automata: states and prioritised rows. `transitions` executes the rows; the prover reads them."""

from collections.abc import Callable, Iterable, Mapping
from enum import StrEnum
from functools import cached_property
from operator import attrgetter
from typing import TYPE_CHECKING, Any, Generic, NamedTuple, TypeVar, get_type_hints

from etcs_spec.notation.registry import Clause, claims_of, record_item
from etcs_spec.notation.tables import NotationError, parse_grid

if TYPE_CHECKING:
    from transitions import Machine

S = TypeVar("S", bound=StrEnum)
F = TypeVar("F")

NOTHING = "-"
_REQUIRED_COLUMNS = {"from", "to", "when", "priority"}
_OPTIONAL_COLUMNS = {"do", "clause"}


class Guard(NamedTuple):
    """A rule over the facts, or a boolean field of them, that must come out as `wanted`."""

    name: str
    test: Callable[[Any], bool]
    wanted: bool


class Row(NamedTuple, Generic[S]):
    """A transition. It is enabled when all guards of any one of its `conditions` hold."""

    id: str
    source: S
    target: S
    conditions: Mapping[str, tuple[Guard, ...]]
    priority: int
    actions: tuple[str, ...]
    clause: str

    def fulfilled(self, facts: object) -> str | None:
        """The first of the conditions that holds, as it is written in the row."""
        for text, guards in self.conditions.items():
            for guard in guards:
                if bool(guard.test(facts)) != guard.wanted:
                    break
            else:
                return text
        return None


class Fired(NamedTuple, Generic[S]):
    """The row that was taken, and the condition that enabled it."""

    row: Row[S]
    condition: str


class _Cursor(Generic[S]):
    """What `transitions` calls a model. It lives for one trigger, so that the EVC's state is plain data."""

    def __init__(self, state: S, facts: object) -> None:
        self.state = state.value
        self.facts = facts
        self.fired: Fired[S] | None = None


def _attempt(row: Row[S]) -> Callable[[_Cursor[S]], bool]:
    def enabled(cursor: _Cursor[S]) -> bool:
        condition = row.fulfilled(cursor.facts)
        if condition is not None:
            cursor.fired = Fired(row, condition)
        return condition is not None

    return enabled


class Automaton(Generic[S, F]):
    """The rows of an automaton. It holds no current state: that belongs to the caller."""

    def __init__(
        self,
        name: str,
        initial: S,
        facts: type[F],
        rows: Iterable[Row[S]],
        final: Iterable[S],
        entries: Iterable[S] = (),
        tie_break: Iterable[S] = (),
    ) -> None:
        self.name = name
        self.states = tuple(type(initial))
        self.initial = initial
        self.facts = facts
        self.rows = tuple(rows)
        self.final = tuple(final)
        self.entries = tuple(entries)
        self.tie_break = tuple(tie_break)

    def rows_from(self, state: S) -> list[Row[S]]:
        """The rows out of a state, in the order they are tried: by priority, then as written."""
        return sorted((row for row in self.rows if row.source == state), key=attrgetter("priority"))

    @cached_property
    def machine(self) -> "Machine":
        """The rows as a `transitions` machine, built on first use."""
        from transitions import Machine

        machine = Machine(
            model=None,
            states=[state.value for state in self.states],
            initial=self.initial.value,
            auto_transitions=False,
            ignore_invalid_triggers=True,
        )
        for state in self.states:
            for row in self.rows_from(state):
                machine.add_transition("step", row.source.value, row.target.value, conditions=_attempt(row))
        return machine

    def fire(self, state: S, facts: F) -> Fired[S] | None:
        """Take the first enabled row out of `state`, if there is one.

        A trigger costs about 12 µs plus its guards: fire only when the state or the facts have changed.
        """
        event = self.machine.events["step"]
        if not event.transitions.get(state.value):
            return None
        cursor = _Cursor(state, facts)
        event.trigger(cursor, cursor)
        return cursor.fired

    def __deepcopy__(self, memo: object) -> "Automaton[S, F]":
        return self


def _listed(cell: str, separator: str = ",") -> list[str]:
    return [] if cell == NOTHING else cell.split(separator)


def _parse_rows(
    name: str,
    clause: str,
    grid: str,
    states: type[S],
    tests: Mapping[str, Callable[[Any], bool]],
    actions: Iterable[str],
) -> list[Row[S]]:
    header, lines = parse_grid(name, grid)
    if set(header) - _OPTIONAL_COLUMNS != _REQUIRED_COLUMNS:
        raise NotationError(f"{name}: the columns are from, to, when, priority and optionally do, clause")
    known_actions = {str(action): action for action in actions}
    rows: list[Row[S]] = []
    for line in lines:
        cells = {"do": NOTHING, "clause": NOTHING} | dict(zip(header, line, strict=True))
        try:
            target = states(cells["to"])
            everywhere = [state for state in states if state != target]
            sources = everywhere if cells["from"] == "*" else [states(s) for s in cells["from"].split(",")]
            conditions = {
                text: tuple(
                    Guard(term.removeprefix("!"), tests[term.removeprefix("!")], not term.startswith("!"))
                    for term in _listed(text, "&")
                )
                for text in cells["when"].split(",")
            }
            do = tuple(known_actions[action] for action in _listed(cells["do"]))
            priority = int(cells["priority"])
        except (ValueError, KeyError) as error:
            raise NotationError(f"{name}: row '{' '.join(line)}' has something unknown: {error}") from error
        cited = clause if cells["clause"] == NOTHING else cells["clause"]
        for source in sources:
            twins = sum(row.source == source and row.target == target for row in rows)
            row_id = f"{name}/{source}/{target}" + (f"/{twins + 1}" if twins else "")
            rows.append(Row(row_id, source, target, conditions, priority, do, cited))
    return rows


def automaton(
    clauses: Clause | Iterable[Clause],
    grid: str,
    *,
    name: str,
    title: str,
    initial: S,
    facts: type[F],
    guards: Mapping[str, Callable[[F], bool]] | Iterable[Callable[[F], bool]] = (),
    actions: Iterable[str] = (),
    final: Iterable[S] = (),
    entries: Iterable[S] = (),
    tie_break: Iterable[S] = (),
) -> Automaton[S, F]:
    """Write an automaton over the enum of `initial`, whose guards read one record of `facts`.

    Columns: `from` (states parted by commas, or `*` for all but the target), `to`, `when`, `priority`
    (1 is the highest), and optionally `do` (some of `actions`) and `clause`. In `when`, a comma is
    *or*, `&` is *and*, `!` is *not* and `-` is *always*; a name is one of `guards` or a boolean field of
    `facts`.

    The rest is declared for the prover. `final` are the states that are meant to have no way out, and
    `entries` those in which the caller may start besides `initial`. Where rows of one priority can be
    enabled together, `tie_break` lists their targets from the one that wins to the one that loses.
    """
    claims = claims_of(clauses)
    tests: dict[str, Callable[[Any], bool]] = {
        field: attrgetter(field) for field, kind in get_type_hints(facts).items() if kind is bool
    }
    tests.update(guards if isinstance(guards, Mapping) else {guard.__name__: guard for guard in guards})
    rows = _parse_rows(name, claims[0].clause, grid, type(initial), tests, actions)
    made = Automaton(name, initial, facts, rows, final, entries, tie_break)
    record_item("automaton", name, claims, title, made)
    return made
