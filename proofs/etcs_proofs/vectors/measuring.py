"""Changes the specification in small ways, and counts the changes that some vectors notice."""

import signal
import warnings
from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import partial
from random import Random
from typing import Any, Literal

from msgspec import Struct

from etcs_model.errors import InputError
from etcs_proofs.mutation.changes import Change, Impossible
from etcs_proofs.symbolic.paths import Refusal
from etcs_proofs.symbolic.terms import BOOL, FALSE, ZERO, Term, or_
from etcs_proofs.vectors.adapter import meets
from etcs_proofs.vectors.faults import KINDS, Fault, faults
from etcs_proofs.vectors.format import VERSION, Document, Vector
from etcs_proofs.vectors.reach import reach
from etcs_proofs.vectors.subjects import on_board
from etcs_proofs.vectors.suites.automata import behaviour
from etcs_proofs.vectors.suites.rules import outcome_of
from etcs_proofs.vectors.suites.witnesses import Search, differ
from etcs_proofs.workers import cores, run_all
from etcs_spec.notation import Automaton

SAMPLE = 500
_HANG_S = 5.0
"""Of processor time, for one vector."""
_ONE_CHANGE_S, _ALL_VECTORS_S = 600.0, 1800.0


class _Hang(BaseException):
    """It is no `Exception`, which the EVC would take for a failure of its own."""


class Trial(Struct, frozen=True, omit_defaults=True):
    """What became of one change. A survivor is `equivalent` only if z3 proves that it changes no result."""

    kind: str
    change: str
    status: Literal["noticed", "equivalent", "missed"]
    by: str | None = None
    """The ID of the first vector that fails."""


class Measure(Struct, frozen=True):
    """The trials of a sample, and how many changes of each kind it was drawn from."""

    seed: int
    population: dict[str, int]
    trials: list[Trial]

    def summary(self) -> Document:
        """What `etcs vectors measure --json` prints."""
        statuses = ("noticed", "equivalent", "missed")
        counts = Counter[tuple[str, str]]((trial.kind, trial.status) for trial in self.trials)
        return {
            "version": VERSION,
            "seed": self.seed,
            "changes": len(self.trials),
            **{status: sum(counts[kind, status] for kind in KINDS) for status in statuses},
            "by_kind": {
                kind: {"population": size, **{status: counts[kind, status] for status in statuses}}
                for kind, size in self.population.items()
            },
            "survivors": [trial for trial in self.trials if trial.status != "noticed"],
        }


def _hung(*_: object) -> None:
    raise _Hang


@contextmanager
def _limited() -> Iterator[None]:
    """Where the system has such a timer."""
    if not hasattr(signal, "setitimer"):
        yield
        return
    handler = signal.signal(signal.SIGVTALRM, _hung)
    signal.setitimer(signal.ITIMER_VIRTUAL, _HANG_S)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        signal.signal(signal.SIGVTALRM, handler)


def _fails(vector: Vector) -> bool:
    try:
        with _limited(), warnings.catch_warnings(action="ignore"):
            return not meets(vector)
    except (Exception, _Hang):
        # Behind the protocol, the program would have died or hung.
        return True


def _results(subject: Any) -> Mapping[Any, Term]:
    if isinstance(subject, Automaton):
        return behaviour(subject)
    outcome = outcome_of(subject)
    if outcome.roots:
        raise Refusal("roots, which two runs may name alike")
    return {**outcome.parts, None: outcome.defined}


def _is_equivalent(change: Change) -> bool:
    """Whether the automaton or rule gives the same results for all its arguments."""
    subjects = (item.subject for item in on_board().values())
    subject = next((s for s in subjects if getattr(s, "__code__", s) is change.subject), None)
    if subject is None or not change.what.startswith(("in ", "row ")):
        return False
    try:
        if not isinstance(subject, Automaton) and outcome_of(subject).sampled:
            return False
        before = _results(subject)
        with change.applied():
            after = _results(subject)
    except (Refusal, Exception):
        return False
    nothing = {key: FALSE if part.sort == BOOL else ZERO for key, part in {**before, **after}.items()}
    differences = (differ(before.get(key, none), after.get(key, none)) for key, none in nothing.items())
    return Search().is_impossible(or_(differences))


def _try(fault: Fault, vectors: Sequence[Vector], reaching: Sequence[int]) -> Trial:
    """The vectors that reach the change are tried, the cheap ones first."""
    found = sorted((vectors[index] for index in reaching), key=lambda vector: vector.suite == "evc")
    with fault.change.applied():
        first = next((vector.id for vector in found if _fails(vector)), None)
    status: Any = "noticed" if first else "equivalent" if _is_equivalent(fault.change) else "missed"
    return Trial(fault.kind, str(fault.change), status, first)


def _reaching(vectors: Sequence[Vector]) -> dict[Hashable, list[int]]:
    """In processes of their own, so that no cache is filled here which would hide a change."""
    reaching, parts = defaultdict[Hashable, list[int]](list), cores()
    jobs = [partial(reach, vectors[part::parts]) for part in range(parts)]
    for part, reached, trouble in run_all(jobs, _ALL_VECTORS_S, parts):
        if reached is None or reached[1]:
            cause = trouble if reached is None else f"{reached[1][0]} fails"
            raise InputError(f"the vectors must pass before any change, but {cause}: generate them again")
        for key, places in reached[0].items():
            reaching[key] += (part + place * parts for place in places)
    return {key: sorted(places) for key, places in reaching.items()}


def _possible(population: list[Fault]) -> Iterator[Fault]:
    for fault in population:
        try:
            with fault.change.applied():
                pass
        except Impossible:
            continue
        yield fault


def measure(
    vectors: Sequence[Vector],
    sample: int = SAMPLE,
    seed: int = 0,
    kinds: Sequence[str] = (),
    among: Sequence[str] = (),
    progress: Callable[[int, int], object] | None = None,
) -> Measure:
    """Try a random sample of changes, each in a process of its own, on the vectors that reach it."""
    if sample < 1:
        raise InputError("must be at least 1", place="sample")
    if unknown := set(kinds) - set(KINDS):
        raise InputError(f"{min(unknown)} is not one of {', '.join(KINDS)}", place="kind")
    population = [fault for fault in faults(among) if not kinds or fault.kind in kinds]
    if not population:
        raise InputError("there is no change of these kinds to these subjects")
    Random(seed).shuffle(population)
    drawn = [fault for _, fault in zip(range(sample), _possible(population), strict=False)]
    reaching = _reaching(vectors)
    jobs = [partial(_try, fault, vectors, reaching.get(fault.key, [])) for fault in drawn]
    trials: dict[int, Trial] = {}
    for index, trial, _ in run_all(jobs, _ONE_CHANGE_S, cores()):
        # Without a verdict in time, nothing is claimed.
        trials[index] = trial or Trial(drawn[index].kind, str(drawn[index].change), "missed")
        if progress:
            progress(len(trials), len(jobs))
    sizes = Counter(fault.kind for fault in population)
    return Measure(
        seed, {kind: sizes[kind] for kind in KINDS if sizes[kind]}, [trials[n] for n in sorted(trials)]
    )
