"""The pytest plugin that gathers evidence. It needs `enable_assertion_pass_hook`."""

import warnings
from collections import defaultdict
from collections.abc import Callable, Generator
from pathlib import Path
from typing import TYPE_CHECKING, Any

import msgspec
import pytest

from etcs_model.errors import InputError
from etcs_spec.notation import Item
from etcs_trace.evidence import fingerprints, pieces, records
from etcs_trace.evidence.probe import Probe, Usage
from etcs_trace.evidence.records import Outcome, Run, Trial

if TYPE_CHECKING:
    from etcs_proofs.prover import Result
    from etcs_proofs.statements import Theorem
    from etcs_trace.evidence.scenarios import Scenario

_SELECTING = ("keyword", "markexpr", "deselect", "ignore", "ignore_glob", "lf", "stepwise", "setuponly")
_CARRIED = "etcs_trials"
"""The attribute in which a test's last report takes its trials from a worker to the main process."""


def register(config: pytest.Config) -> None:
    """Gather evidence in this session."""
    if not hasattr(config, "workerinput"):
        config.pluginmanager.register(_Keeper(config))
    config.pluginmanager.register(_Observer(config))


def _named(test: pytest.Item) -> tuple[str, ...]:
    return tuple(dict.fromkeys(clause for mark in test.iter_markers("clauses") for clause in mark.args))


class _Observer:
    """Measures each test in the process that runs it."""

    def __init__(self, config: pytest.Config) -> None:
        self._probe = Probe()
        config.add_cleanup(self._probe.close)
        self._citing: dict[str, list[Item]] | None = None
        self._written_at_import: dict[Path, set[int]] = {}
        self._fixtures: dict[str, list[Usage]] = {}
        patch = pytest.MonkeyPatch()
        config.add_cleanup(patch.undo)
        crediting = self._crediting(pytest.FixtureRequest.getfixturevalue)
        patch.setattr(pytest.FixtureRequest, "getfixturevalue", crediting)
        self._begin()

    def _begin(self) -> None:
        self._spans: list[Usage] = []
        self._usage = Usage()
        self._asserted = False
        self._outcome = Outcome.PASSED
        self._others: list[Trial] = []

    @pytest.hookimpl(wrapper=True)
    def pytest_make_collect_report(self, collector: pytest.Collector) -> Generator[None, Any, Any]:
        report = yield
        self._written_at_import.setdefault(collector.path, set()).update(self._probe.take().written)
        return report

    def pytest_collection_finish(self, session: pytest.Session) -> None:
        if session.config.option.collectonly:
            return
        try:
            citing = pieces.by_clause(pieces.code())
            named = {clause for test in session.items for clause in _named(test)}
            self._probe.watch({pieces.key(i): i for c in named for i in citing.get(c, ())}.values())
        except Exception as error:
            # The tests are what shows why the code cannot be imported, so they must still run.
            warnings.warn(f"no evidence is gathered: {error!r}", stacklevel=1)
        else:
            self._citing = citing

    @pytest.hookimpl(wrapper=True)
    def pytest_runtest_setup(self) -> Generator[None, Any, Any]:
        self._probe.take()
        self._begin()
        return (yield)

    @pytest.hookimpl(wrapper=True)
    def pytest_fixture_setup(self, fixturedef: pytest.FixtureDef[Any]) -> Generator[None, Any, Any]:
        """A fixture may run once for many tests, so what it uses is kept apart."""
        outer, self._spans = [*self._spans, self._probe.take()], []
        try:
            return (yield)
        finally:
            self._fixtures[fixturedef.argname] = [*self._spans, self._probe.take()]
            self._spans = outer

    def _crediting(self, get: Callable[[Any, str], Any]) -> Callable[[Any, str], Any]:
        """What a fixture used counts for each test or fixture that asks for it, by argument or by name."""

        def getfixturevalue(request: Any, argname: str) -> Any:
            value = get(request, argname)
            self._spans += [self._probe.take(), *self._fixtures.get(argname, ())]
            return value

        return getfixturevalue

    @pytest.hookimpl(wrapper=True)
    def pytest_runtest_call(self, item: pytest.Item) -> Generator[None, Any, Any]:
        plain_raises = pytest.raises

        def raises(*arguments: Any, **named: Any) -> Any:
            self._asserted = True
            return plain_raises(*arguments, **named)

        self._asserted = False
        try:
            with pytest.MonkeyPatch.context() as patch:
                patch.setattr(pytest, "raises", raises)
                patch.setattr("_pytest.assertion.util._assertion_pass", self._assertion_passed)
                return (yield)
        finally:
            self._usage.written |= self._written_at_import.get(item.path, set())
            for span in dict.fromkeys([*self._spans, self._probe.take()]):
                self._usage.extend(span)

    def _assertion_passed(self, *_: object) -> None:
        """pytest explains each assertion that passes to its listener, which is slow: one is enough."""
        from _pytest.assertion import util

        self._asserted = True
        util._assertion_pass = None

    @pytest.fixture
    def prove_on_record(self) -> "Callable[[Theorem], Result]":
        """Proves one of our theorems on the unchanged specification, and keeps that as evidence."""
        from etcs_trace.evidence import theorems

        def prove(claim: "Theorem") -> "Result":
            result, trial = theorems.attempt(claim)
            if claim in theorems.claims():
                self._others.append(trial)
            return result

        return prove

    @pytest.fixture
    def run_on_record(self) -> "Callable[[Scenario], Trial]":
        """Runs a bundled scenario that names a clause, and keeps that as evidence."""
        from etcs_trace.evidence import scenarios

        def run(scenario: "Scenario") -> Trial:
            [trial] = scenarios.attempt([scenario])
            self._others.append(trial)
            return trial

        return run

    @pytest.hookimpl(wrapper=True, tryfirst=True)
    def pytest_runtest_makereport(self, item: pytest.Item) -> Generator[None, Any, Any]:
        report: pytest.TestReport = yield
        if report.failed or (report.skipped and hasattr(report, "wasxfail")):
            self._outcome = Outcome.FAILED
        elif report.skipped and self._outcome == Outcome.PASSED:
            self._outcome = Outcome.UNDECIDED
        if report.when == "teardown" and self._citing is not None:
            named = _named(item)
            used, round_trips = self._usage.of(i for clause in named for i in self._citing.get(clause, ()))
            trial = Trial("test", item.nodeid, named, self._outcome, self._asserted, used, round_trips)
            setattr(report, _CARRIED, msgspec.json.encode([trial, *self._others]).decode())
        return report


class _Keeper:
    """Writes the evidence when the session ends. Only a run of the whole suite replaces the last such."""

    def __init__(self, config: pytest.Config) -> None:
        self._config = config
        self._folder = config.rootpath / records.FOLDER
        self._fingerprints = fingerprints.of_packages() | fingerprints.of_tests(config.rootpath)
        self._tests: dict[str, Trial] = {}
        self._others: dict[str, Trial] = {}
        self._all_collected = True

    def pytest_collectreport(self, report: pytest.CollectReport) -> None:
        self._all_collected &= not report.failed

    def pytest_runtest_logreport(self, report: pytest.TestReport) -> None:
        for trial in msgspec.json.decode(getattr(report, _CARRIED, "[]"), type=list[Trial]):
            (self._tests if trial.kind == "test" else self._others)[trial.name] = trial

    def _is_whole(self, session: pytest.Session) -> bool:
        config = self._config
        given = {(config.invocation_params.dir / argument).resolve() for argument in config.args}
        return (
            bool(given & {config.rootpath.resolve(), config.rootpath.resolve() / "tests"})
            and not any(config.getoption(option, None) for option in _SELECTING)
            and config.getoption("assertmode") == "rewrite"
            and self._all_collected
            and len(self._tests) == session.testscollected
        )

    def _save(self, trials: list[Trial], name: str) -> None:
        ordered = sorted(trials, key=lambda trial: trial.name)
        run = Run(time=records.now(), fingerprints=self._fingerprints, trials=ordered)
        try:
            records.save(run, self._folder / name)
        except InputError as error:
            warnings.warn(f"no evidence is kept: {error}", stacklevel=1)

    def _save_partial(self) -> None:
        """These serve drafts alone. A run of some of a file's tests is kept apart from one of them all."""
        by_file = defaultdict[str, dict[str, Trial]](dict)
        for name, trial in self._tests.items():
            by_file[records.file_of(name)][name] = trial
        is_narrowed = any("::" in each for each in self._config.args) or any(
            self._config.getoption(option, None) for option in (*_SELECTING, "maxfail")
        )
        for file, trials in by_file.items():
            suffix = records.SOME_TESTS if is_narrowed else ".json"
            self._save([*trials.values()], f"{records.PARTIAL_RUNS}/{file.replace('/', '.')}{suffix}")

    def pytest_sessionfinish(self, session: pytest.Session) -> None:
        if self._others:
            self._save([*self._others.values()], f"{records.PARTIAL_RUNS}/{records.OTHERS}")
        if self._tests and self._is_whole(session):
            self._save([*self._tests.values(), *self._others.values()], records.WHOLE_RUN)
        else:
            self._save_partial()
