"""Evidence as it is kept in a checkout."""

from datetime import UTC, datetime
from enum import StrEnum, auto
from pathlib import Path
from typing import Literal

import msgspec
from msgspec import Struct

from etcs_model.errors import InputError
from etcs_model.files import read_text
from etcs_model.writing import make_folder, replacing

FOLDER = ".evidence"
WHOLE_RUN = "suite.json"
PARTIAL_RUNS = "partial"
SOME_TESTS = ".some.json"
THEOREMS = "theorems.json"
SCENARIOS = "scenarios.json"
OTHERS = "others.json"
"""The theorems and scenarios of a partial run."""


class Outcome(StrEnum):
    """How a trial ended. A theorem passes if it is proved, and fails if it is refuted."""

    PASSED = auto()
    FAILED = auto()
    UNDECIDED = auto()


class Trial(Struct, frozen=True, omit_defaults=True):
    """A test, scenario, vector or theorem, and what it was measured to use of the clauses that it names."""

    kind: Literal["test", "scenario", "vector", "theorem"]
    name: str
    clauses: tuple[str, ...]
    outcome: Outcome
    asserted: bool
    used: dict[str, list[str]] = {}
    """For each piece of code that it reached, the cells looked up, rows taken or fields walked."""
    round_trips: list[str] = []
    """The layouts and variables with which it only read back what they had written."""


class Run(Struct, frozen=True, kw_only=True):
    """The trials of one run, and the code that they ran on."""

    version: Literal[1] = 1
    time: str
    fingerprints: dict[str, str]
    trials: list[Trial]


def now() -> str:
    """The time, in a form that sorts."""
    return datetime.now(UTC).isoformat(timespec="milliseconds")


def save(run: Run, path: Path) -> None:
    """Keep a run. A reader finds it whole or not at all."""
    make_folder(path.parent)
    with replacing(path) as file:
        file.write(msgspec.json.encode(run))


def load(path: Path) -> Run:
    """A run that was kept."""
    try:
        return msgspec.json.decode(read_text(path), type=Run)
    except (msgspec.DecodeError, RecursionError) as error:
        raise InputError(f"is not evidence of version 1: {error}", file=path) from error


def file_of(test: str) -> str:
    """The file of a test, from the checkout."""
    return test.partition("::")[0]
