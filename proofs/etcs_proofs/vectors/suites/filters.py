"""Vectors for each cell of the filters of 4.8, with each of its exceptions applying and not."""

from collections.abc import Callable, Iterator
from itertools import product

from etcs_proofs.vectors.format import Document, Step, Vector
from etcs_proofs.vectors.plain import plain
from etcs_spec.acceptance.filters import Circumstances, Verdict, level_exception, mode_exception
from etcs_spec.acceptance.tables import BY_LEVEL, BY_MODE
from etcs_spec.vocabulary import Level

_NEVER_SENT = (".", "NR")
_OPEN = "Cells that the table leaves dark or marks as not relevant are not asked."
_FLAGS = tuple(name for name in Circumstances.__struct_fields__ if name != "infill")


def _cases(notes: tuple[int, ...], applies: Callable[[int, Circumstances], bool]) -> Iterator[Circumstances]:
    """Every combination of what the exceptions read; and all the rest at once, which must not matter."""
    calm = Circumstances()
    read = [
        f for f in _FLAGS if any(applies(n, calm) != applies(n, Circumstances(**{f: True})) for n in notes)
    ]
    for values in product((False, True), repeat=len(read)):
        chosen = dict(zip(read, values, strict=True))
        yield Circumstances(**chosen)
        yield Circumstances(**dict.fromkeys(_FLAGS, True) | chosen)


def _step(inputs: Document, circumstances: Circumstances, verdict: Verdict) -> Step:
    return Step(inputs=inputs | {"circumstances": plain(circumstances)}, expect={"verdict": plain(verdict)})


def _by_level(row: str) -> Iterator[Step]:
    information, source = row.split("/")
    for column in BY_LEVEL.columns:
        mark, notes = BY_LEVEL.cell(row, column)
        inputs = {"information": information, "source": source, "level": plain(Level[column])}
        usual, otherwise = (
            (Verdict.ACCEPTED, Verdict.REJECTED) if mark == "A" else (Verdict.REJECTED, Verdict.BUFFERED)
        )
        for case in () if mark in _NEVER_SENT else _cases(notes, level_exception):
            yield _step(inputs, case, otherwise if any(level_exception(n, case) for n in notes) else usual)


def _by_mode(row: str) -> Iterator[Step]:
    for column in BY_MODE.columns:
        mark, notes = BY_MODE.cell(row, column)
        for level in () if mark in _NEVER_SENT else (Level.L2, Level.L1) if notes else (Level.L2,):
            for case in _cases(notes, lambda note, c: mode_exception(note, Level.L2, c)):
                taken = mark == "A" and not any(mode_exception(note, level, case) for note in notes)
                inputs = {"information": row, "mode": column, "level": plain(level)}
                yield _step(inputs, case, Verdict.ACCEPTED if taken else Verdict.REJECTED)


def vectors() -> Iterator[Vector]:
    """One for each row of the tables by level and by mode."""
    for name, table, steps_of in (("level", BY_LEVEL, _by_level), ("mode", BY_MODE, _by_mode)):
        for row in table.rows:
            if steps := tuple(steps_of(row)):
                what = row.replace("_", " ").replace("/", " from the ")
                yield Vector(
                    id=f"tables/filter/{name}/{row}",
                    suite="tables",
                    subject=f"filter/{name}",
                    clauses=(table.name,),
                    hunts=f"In some {name}, or under an exception, the wrong thing is done with: {what}.",
                    basis="table",
                    freedom=(_OPEN,),
                    needs=("verdict",),
                    steps=steps,
                )
