"""Checks a program against vectors, through the line protocol."""

import os
import shlex
import sys
import time
from collections import Counter
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from queue import SimpleQueue
from typing import Any, Literal

import msgspec
from msgspec import Struct, structs

from etcs_model.errors import InputError
from etcs_proofs.vectors.comparison import compared, first_difference
from etcs_proofs.vectors.format import (
    FORMAT,
    VERSION,
    Answer,
    Declaration,
    Document,
    End,
    Hello,
    Reading,
    Ready,
    Start,
    Support,
    Vector,
    under,
)
from etcs_proofs.vectors.program import Misbehaviour, Program
from etcs_proofs.vectors.stamps import questions

TIMEOUT_S = 10.0
START_UP_S = 20.0
"""The first answer may take this much longer."""
MAX_JOBS, MAX_TIMEOUT_S = 256, 86_400
_OUR_ADAPTER = (sys.executable, "-m", "etcs_proofs.vectors.adapter")
_SHOWN = 160


class Result(Struct, frozen=True, omit_defaults=True):
    """How a vector went. `step` counts from 1, and `in_part` says that some output was not declared."""

    id: str
    suite: str
    clauses: tuple[str, ...]
    status: Literal["passed", "failed", "skipped"]
    reason: str = ""
    hunts: str = ""
    freedom: tuple[str, ...] = ()
    readings: tuple[Reading, ...] = ()
    step: int | None = None
    time_ms: int | None = None
    inputs: Document | None = None
    output: str | None = None
    expected: Any = msgspec.UNSET
    got: Any = msgspec.UNSET
    in_part: bool = False
    seconds: float = 0.0

    def background(self) -> list[str]:
        """What helps to understand a failure, as lines for people."""
        return [
            f"Clauses: {', '.join(self.clauses)}",
            f"Hunts: {self.hunts}",
            *self.freedom,
            *(f"Our reading of {each.clause}: {each.choice}" for each in self.readings),
        ]


class Report(Struct, frozen=True):
    """The results of a check, in the order of the vectors."""

    implementation: str | None
    results: list[Result]

    @property
    def passed(self) -> bool:
        """Whether some vector passed and none failed."""
        statuses = {result.status for result in self.results}
        return "passed" in statuses and "failed" not in statuses

    def summary(self) -> Document:
        """What `etcs vectors check --json` prints."""
        counts = Counter[tuple[str, str]]((result.status, result.suite) for result in self.results)
        suites = dict.fromkeys(result.suite for result in self.results)
        statuses = ("passed", "failed", "skipped")
        return {
            "version": VERSION,
            "implementation": self.implementation,
            **{status: sum(counts[status, suite] for suite in suites) for status in statuses},
            "passed_in_part": sum(result.in_part for result in self.results),
            **{
                f"{status}_by_suite": {suite: counts[status, suite] for suite in suites}
                for status in statuses
            },
            "failures": [result for result in self.results if result.status == "failed"],
        }


def _shown(value: object) -> str:
    text = msgspec.json.encode(value).decode()
    return text if len(text) <= _SHOWN else text[:_SHOWN] + "..."


def _failed(vector: Vector, reason: str, **details: Any) -> Result:
    return Result(vector.id, vector.suite, vector.clauses, "failed", reason, vector.hunts, **details)


def _skipped(vector: Vector, reason: str) -> Result:
    return Result(vector.id, vector.suite, vector.clauses, "skipped", reason)


def judge(vector: Vector, answers: Sequence[Document], declared: tuple[str, ...] | None = None) -> Result:
    """The result of a vector, given the outputs for each of its steps."""
    names, left_out = compared(vector, declared)
    if not names:
        return _skipped(vector, "none of its outputs is declared")
    if (found := first_difference(vector, answers, names)) is None:
        return Result(vector.id, vector.suite, vector.clauses, "passed", in_part=bool(left_out))
    step = vector.steps[found.step]
    where = (
        f"step {found.step + 1}" if step.time_ms is None else f"cycle {found.step + 1}, at {step.time_ms} ms"
    )
    why = f" ({step.why})" if step.why else ""
    return _failed(
        vector,
        f"{where}: {found.output} should be {_shown(found.expected)}, and is {_shown(found.got)}{why}",
        **found._replace(step=found.step + 1)._asdict(),
        freedom=vector.freedom,
        readings=vector.readings,
        time_ms=step.time_ms,
        inputs=step.inputs,
    )


def _lacking(vector: Vector, support: Support | None) -> str | None:
    if support is None:
        return f"the suite {vector.suite}"
    if not under(vector.subject, support.subjects):
        return f"the subject {vector.subject}"
    return next((f"the output {name}" for name in vector.needs if not under(name, support.outputs)), None)


class _Seat:
    """A place for one instance of the program, which is started again after it has misbehaved."""

    def __init__(self, command: Sequence[str], timeout_s: float) -> None:
        self._command, self._timeout_s = command, timeout_s
        self._running: tuple[Program, Declaration] | None = None

    def greet(self) -> tuple[Program, Declaration]:
        if self._running is None:
            program = Program(self._command)
            try:
                program.send([Hello(FORMAT, VERSION)])
                self._running = program, program.receive(Declaration, self._timeout_s + START_UP_S)
            except BaseException:
                program.close()
                raise
        return self._running

    def vacate(self, *, gently: bool = False) -> None:
        running, self._running = self._running, None
        if running is not None:
            running[0].close(gently=gently)

    def run(self, vector: Vector) -> Result:
        answers: list[Document] = []
        try:
            program, declaration = self.greet()
            support = declaration.suites.get(vector.suite)
            if (lacking := _lacking(vector, support)) or support is None:
                return _skipped(vector, f"{lacking} is not declared")
            program.send([Start(vector.id, vector.suite, vector.subject, vector.config)])
            if not (ready := program.receive(Ready, self._timeout_s)).ready:
                return _skipped(vector, ready.reason[:_SHOWN] or "the program is not ready for it")
            for batch in questions(vector, answers):
                is_last = len(answers) + len(batch) == len(vector.steps)
                program.send([*batch, End(len(vector.steps))] if is_last else batch)
                for _ in batch:
                    answers.append(program.receive(Answer, self._timeout_s).outputs)
            if (stated := program.receive(End, self._timeout_s).end) != len(answers):
                raise Misbehaviour(f"counted {stated} steps, not {len(answers)}")
        except Misbehaviour as error:
            self.vacate()
            return _failed(vector, f"the program, after {len(answers)} of {len(vector.steps)} steps: {error}")
        result = judge(vector, answers, support.outputs)
        disputed = [each.clause for each in result.readings if each.clause in declaration.reads_otherwise]
        return _skipped(vector, f"it differs, and reads {disputed[0]} otherwise") if disputed else result


def _words(command: str | Sequence[str] | None) -> Sequence[str]:
    if command is None:
        return _OUR_ADAPTER
    try:
        words = shlex.split(command, posix=os.name == "posix") if isinstance(command, str) else command
    except ValueError as error:
        raise InputError(str(error), place="command") from error
    if not words:
        raise InputError("is empty", place="command")
    return words


def check(
    vectors: Sequence[Vector],
    command: str | Sequence[str] | None = None,
    *,
    jobs: int = 1,
    timeout_s: float = TIMEOUT_S,
    progress: Callable[[Result], object] | None = None,
) -> Report:
    """Run vectors on `jobs` instances of a program: by default, our own. `timeout_s` is for each answer."""
    if not 1 <= jobs <= MAX_JOBS:
        raise InputError(f"must be from 1 to {MAX_JOBS}", place="jobs")
    if not 0 < timeout_s <= MAX_TIMEOUT_S:
        raise InputError(f"must be above 0 and at most {MAX_TIMEOUT_S} seconds", place="timeout")
    seats, free = [_Seat(_words(command), timeout_s) for _ in range(jobs)], SimpleQueue[_Seat]()
    for seat in seats:
        free.put(seat)

    def run(vector: Vector) -> Result:
        seat, start = free.get(), time.monotonic()
        try:
            return structs.replace(seat.run(vector), seconds=round(time.monotonic() - start, 4))
        finally:
            free.put(seat)

    try:
        name = seats[0].greet()[1].implementation
    except Misbehaviour as error:
        return Report(None, [_failed(vector, f"the program, when greeted: {error}") for vector in vectors])
    results: list[Result] = []
    pool = ThreadPoolExecutor(jobs)
    try:
        for result in pool.map(run, vectors):
            results.append(result)
            if progress:
                progress(result)
    finally:
        pool.shutdown(wait=False, cancel_futures=True)
        for seat in seats:
            seat.vacate(gently=len(results) == len(vectors))
    return Report(name, results)
