"""Runs jobs on all cores, each in a process of its own, which can be ended when it overruns."""

import multiprocessing
import os
import signal
import time
from collections.abc import Callable, Iterator, Sequence
from multiprocessing.connection import Connection, wait
from typing import Any, TypeVar

T = TypeVar("T")


def cores() -> int:
    """How many this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _work(job: Callable[[], object], pipe: Connection) -> None:
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    try:
        pipe.send((job(), None))
    except Exception as error:
        pipe.send((None, f"the prover stopped with {type(error).__name__}: {error}"))


def _answer(pipe: Connection) -> tuple[Any, str | None]:
    try:
        result, trouble = pipe.recv()
    except EOFError:
        return None, "the prover's process ended without an answer"
    return result, trouble


def run_all(
    jobs: Sequence[Callable[[], T]], limit_s: float, at_once: int
) -> Iterator[tuple[int, T | None, str | None]]:
    """As each job ends: its index, and its result or else what went wrong.

    The processes are forks, so they see the specification as it is now. Where the system has no fork,
    the jobs run here, one by one.
    """
    if "fork" not in multiprocessing.get_all_start_methods():
        yield from ((index, job(), None) for index, job in enumerate(jobs))
        return
    context, waiting = multiprocessing.get_context("fork"), list(enumerate(jobs))[::-1]
    running: dict[Connection, tuple[int, Any, float]] = {}

    def end(pipe: Connection) -> int:
        index, process, _ = running.pop(pipe)
        process.kill()
        process.join()
        pipe.close()
        return index

    try:
        while waiting or running:
            while waiting and len(running) < at_once:
                (index, job), (ours, theirs) = waiting.pop(), context.Pipe(duplex=False)
                process = context.Process(target=_work, args=(job, theirs), daemon=True)
                process.start()
                theirs.close()
                running[ours] = index, process, time.monotonic() + limit_s
            ready = wait(list(running), timeout=0.5)
            for pipe, (_, _, deadline) in list(running.items()):
                if pipe in ready or time.monotonic() > deadline:
                    answer = _answer(pipe) if pipe in ready else (None, f"timed out after {limit_s:g} s")
                    yield end(pipe), answer[0], answer[1]
    finally:
        for pipe in list(running):
            end(pipe)
