"""Generates the suites on all cores."""

from collections.abc import Callable, Iterable, Sequence
from functools import partial
from pathlib import Path
from typing import TypeAlias

from etcs_model.errors import InputError
from etcs_proofs.vectors import folder
from etcs_proofs.vectors.format import SUITES, Manifest, Suite, Vector
from etcs_proofs.vectors.subjects import on_board
from etcs_proofs.vectors.suites import codec, curves, evc, filters, routes, tables
from etcs_proofs.workers import cores, run_all

_Part: TypeAlias = Callable[[], Iterable[Vector]]

MAX_SEED = 2**53
_SUBJECTS_A_JOB = 25
_JOB_S = 1800.0


def _of_subjects(subjects: Sequence[str], seed: int) -> Iterable[Vector]:
    return (vector for subject in subjects for vector in tables.vectors(subject, seed))


def _parts(suite: Suite, seed: int) -> list[_Part]:
    if suite == "tables":
        subjects = list(on_board())
        starts = range(0, len(subjects), _SUBJECTS_A_JOB)
        return [
            filters.vectors,
            *(partial(_of_subjects, subjects[n : n + _SUBJECTS_A_JOB], seed) for n in starts),
        ]
    if suite == "evc":
        return [evc.vectors, routes.searched, *(partial(routes.tours, seed, at) for at in routes.TOUR_LEVELS)]
    return [partial(codec.vectors if suite == "codec" else curves.vectors, seed)]


def _made(part: _Part) -> list[Vector]:
    return list(part())


def generate(
    path: str | Path,
    seed: int = 0,
    suites: Sequence[str] = (),
    progress: Callable[[int, int], object] | None = None,
) -> Manifest:
    """Write some suites, or all, into a folder. `progress` is told how many parts of how many are done."""
    if not 0 <= seed <= MAX_SEED:
        raise InputError(f"must be from 0 to {MAX_SEED}", place="seed")
    if unknown := set(suites) - set(SUITES):
        raise InputError(f"{min(unknown)} is not one of {', '.join(SUITES)}", place="suite")
    folder.prepare(path)
    parts = [
        (suite, part) for suite in SUITES if not suites or suite in suites for part in _parts(suite, seed)
    ]
    done: dict[int, list[Vector]] = {}
    for index, vectors, trouble in run_all([partial(_made, part) for _, part in parts], _JOB_S, cores()):
        if vectors is None:
            raise RuntimeError(f"the suite {parts[index][0]} could not be made: {trouble}")
        done[index] = vectors
        if progress:
            progress(len(done), len(parts))
    made: dict[Suite, list[Vector]] = {}
    for index, (suite, _) in enumerate(parts):
        made.setdefault(suite, []).extend(done[index])
    return folder.write(path, seed, made)
