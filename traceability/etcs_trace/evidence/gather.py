"""The evidence for the code that is installed, and an account of what was used and what was refused."""

from collections.abc import Callable, Iterable
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple, TypeAlias

from msgspec import Struct

from etcs_model.errors import InputError
from etcs_proofs.statements import Theorem
from etcs_trace.evidence import fingerprints, records, scenarios, theorems
from etcs_trace.evidence.fingerprints import PRODUCT, PROOFS, SUPPORT
from etcs_trace.evidence.records import Outcome, Run, Trial

Progress: TypeAlias = Callable[[list[Theorem]], Iterable[Theorem]]

_RUN_THE_TESTS = "run `pytest -n auto`"


class Source(Struct, frozen=True):
    """One kind of evidence in a report."""

    kind: str
    origin: str
    passed: int
    failed: int
    undecided: int


class Evidence(NamedTuple):
    """All trials that a report rests on."""

    trials: list[Trial]
    sources: list[Source]
    refused: list[str]
    fingerprints: dict[str, str]
    draft: bool = False


def find_checkout() -> Path | None:
    """The checkout that we are in, or else the one that the package is installed from in place."""
    for folder in (Path.cwd(), *Path.cwd().parents, Path(__file__).resolve().parents[3]):
        has_run = (folder / records.FOLDER).is_dir() and (folder / "tests").is_dir()
        if has_run or (folder / "traceability" / "etcs_trace").is_dir():
            return folder
    return None


def _source(kind: str, origin: str, trials: list[Trial]) -> Source:
    return Source(kind, origin, *(sum(trial.outcome == outcome for trial in trials) for outcome in Outcome))


def _kept(paths: Iterable[Path], refused: list[str]) -> dict[Path, Run]:
    runs = {}
    for path in paths:
        try:
            if path.exists():
                runs[path] = records.load(path)
        except InputError as error:
            refused.append(str(error))
    return runs


def _tests(run: Run, checkout: Path, now: dict[str, str], refused: list[str]) -> list[Trial]:
    """Those of a whole run that ran on this code."""
    if changed := fingerprints.changed(run.fingerprints, now, (*PRODUCT, SUPPORT)):
        refused.append(f"The tests ran before {' and '.join(changed)} changed: {_RUN_THE_TESTS}.")
        return []
    files = [name for name in now if name.endswith(".py")]
    stale = set(fingerprints.changed(run.fingerprints, now, files))
    if fingerprints.changed(run.fingerprints, now, [PROOFS]):
        stale.update(file for file in files if PROOFS.encode() in (checkout / file).read_bytes())
    refused += [f"{file} has not run on this code: {_RUN_THE_TESTS}." for file in sorted(stale)]
    current = set(files) - stale
    return [trial for trial in run.trials if trial.kind == "test" and records.file_of(trial.name) in current]


def _last_tests(runs: dict[Path, Run], now: dict[str, str]) -> list[Trial]:
    """The last result of each test, whatever code it ran on."""
    by_file: dict[str, dict[str, Trial]] = {}
    for path, run in sorted(runs.items(), key=lambda each: each[1].time):
        tests = [trial for trial in run.trials if trial.kind == "test"]
        if not path.name.endswith(records.SOME_TESTS):
            by_file |= {records.file_of(trial.name): {} for trial in tests}
        for trial in tests:
            by_file.setdefault(records.file_of(trial.name), {})[trial.name] = trial
    return [trial for file, trials in by_file.items() if file in now for trial in trials.values()]


def _at_hand(runs: Iterable[Run], now: dict[str, str], draft: bool) -> dict[tuple[str, str], Trial]:
    """The theorems and scenarios that have been tried on this code, by kind and name."""
    return {
        (trial.kind, trial.name): trial
        for run in sorted(runs, key=lambda run: run.time)
        if draft or not fingerprints.changed(run.fingerprints, now, (*PRODUCT, PROOFS))
        for trial in run.trials
        if trial.kind != "test"
    }


def gather(
    checkout: Path | None, *, prove: bool = True, draft: bool = False, progress: Progress = iter
) -> Evidence:
    """The bundled scenarios, the theorems and, in a checkout, the last run of the whole test suite.

    Scenarios without evidence at hand are run, and such theorems are proved if `prove` is set. Only a
    checkout keeps that evidence.
    A `draft` takes the last result of every test and theorem, from partial runs and older code too.
    """
    packages = fingerprints.of_packages()
    refused: list[str] = []
    runs: dict[Path, Run] = {}
    tests: list[Trial] = []
    origin = "none, outside a checkout"
    if checkout is not None:
        folder, now = checkout / records.FOLDER, packages | fingerprints.of_tests(checkout)
        partial = (folder / records.PARTIAL_RUNS).glob("*.json" if draft else records.OTHERS)
        own = (folder / name for name in (records.WHOLE_RUN, records.THEOREMS, records.SCENARIOS))
        runs = _kept([*own, *partial], refused)
        if draft:
            tests, origin = _last_tests(runs, now), "the last result of each, whatever code it ran on"
        elif whole := runs.get(folder / records.WHOLE_RUN):
            tests = _tests(whole, checkout, now, refused)
            origin = f"the whole suite's run of {whole.time[:19].replace('T', ' ')} UTC"
        else:
            origin = "none"
            refused.append(f"The whole test suite has not run: {_RUN_THE_TESTS}.")

    kept = _at_hand(runs.values(), packages, draft)
    claims = theorems.claims()
    proofs = [kept[key] for claim in claims if (key := ("theorem", claim.name)) in kept]
    proofs_origin = f"{len(proofs)} kept from earlier runs"
    lacking = [claim for claim in claims if ("theorem", claim.name) not in kept]
    if lacking and prove and not draft:
        proofs += [theorems.attempt(claim)[1] for claim in progress(lacking)]
        proofs_origin += f", {len(lacking)} put to the solver for this report"
    elif lacking:
        refused.append(f"Theorems that have not been put to the solver on this code: {len(lacking)}.")

    bundled = scenarios.bundled()
    runs_made = [kept[key] for each in bundled if (key := (each.kind, each.name)) in kept]
    runs_made += scenarios.attempt([each for each in bundled if (each.kind, each.name) not in kept])
    for name, trials in ((records.THEOREMS, proofs), (records.SCENARIOS, runs_made)):
        if checkout is not None and not draft and any((each.kind, each.name) not in kept for each in trials):
            with suppress(InputError):
                run = Run(time=records.now(), fingerprints=packages, trials=trials)
                records.save(run, checkout / records.FOLDER / name)
    by_kind = {kind: [each for each in runs_made if each.kind == kind] for kind in ("scenario", "vector")}
    sources = [
        _source("tests", origin, tests),
        _source("theorems", proofs_origin, proofs),
        _source("scenarios", "the bundled ones that name a clause", by_kind["scenario"]),
        _source("vectors", "those of the mode transitions, grouped by mode", by_kind["vector"]),
    ]
    return Evidence([*tests, *runs_made, *proofs], sources, refused, packages, draft)
