"""Judging a train's expectations, cycle by cycle."""

from math import inf

from msgspec import Struct

from etcs_model.scenario.conditions import Test, described
from etcs_model.scenario.cycle import Cycle
from etcs_model.scenario.format import Expectation, Scenario
from etcs_model.train.drivers import Driver


class Verdict(Struct, frozen=True, kw_only=True):
    """Whether an expectation was met, and when and where that was settled."""

    t_s: float
    position_m: float
    train: str
    line: int | None
    expected: str
    met: bool
    found: str
    """What was there instead."""
    clauses: tuple[str, ...]


def _first(*values: float | None) -> float:
    return next((value for value in values if value is not None), inf)


def _in_words(expectation: Expectation) -> str:
    words = ["then"] * expectation.then
    words += [] if expectation.holds == "once" else [expectation.holds.replace("_", " the ") + ":"]
    words.append(described(expectation))
    for key in ("from_m", "from_s", "by_m", "by_s", "to_m", "to_s"):
        if (value := getattr(expectation, key)) is not None:
            words.append(f"{key[:-2]} {value:.10g} {key[-1]}")
    return " ".join(words)


class _Trial:
    def __init__(self, scenario: Scenario, index: int, leader: "_Trial | None") -> None:
        expectation = self.expectation = scenario.expect[index]
        self._line = scenario.lines.get(f"expect[{index}]")
        self._test, self._leader = Test(expectation, scenario.system_version), leader
        self._from_m, self._from_ms = _first(expectation.from_m, -inf), 1000 * _first(expectation.from_s, 0)
        self._end_m = _first(expectation.by_m, expectation.to_m)
        self._end_ms = 1000 * _first(expectation.by_s, expectation.to_s)
        self._open = False
        self._met_in: tuple[Cycle, int] | None = None
        """The cycle that met it, and how many of its primitives that took."""
        self.verdict: Verdict | None = None

    def see(self, cycle: Cycle) -> None:
        time_ms, front, skipped = cycle.time_ms, cycle.truth.front_m, 0
        if not self._open:
            if leader := self._leader:
                if leader._met_in is None:
                    return
                skipped = leader._met_in[1] if leader._met_in[0] is cycle else 0
            if front < self._from_m or time_ms < self._from_ms:
                return
        holds = self.expectation.holds
        if front > self._end_m or time_ms > self._end_ms:
            self._settle(cycle, self._open and holds != "once", self._found(cycle))
            return
        self._open = True
        if holds == "at_end":
            return
        used = self._test.met(cycle, skipped)
        if holds == "once" and used is not None:
            self._met_in = cycle, used
            self._settle(cycle, True)
        elif holds == ("always" if used is None else "never"):
            self._settle(cycle, False, self._test.found(cycle) or "it happens")

    def finish(self, last: Cycle | None) -> None:
        """A stretch that the train has not run to its end has not been checked."""
        holds = self.expectation.holds
        if last is None:
            self._settle(last, False, "the train was never put on the line")
        elif not self._open or holds == "once":
            self._settle(last, False, self._found(last))
        elif holds == "at_end":
            self._settle(last, self._test.met(last) is not None, self._found(last))
        else:
            self._settle(
                last, self._end_m == inf, f"the train came no further than {last.truth.front_m:.1f} m"
            )

    def _found(self, cycle: Cycle) -> str:
        if self._open:
            return self._test.found(cycle) or "it has not happened"
        if self._leader and self._leader._met_in is None:
            return "the expectation that it follows was not met"
        return "the train was never within its limits of time and place"

    def _settle(self, cycle: Cycle | None, met: bool, found: str = "") -> None:
        self.verdict = Verdict(
            t_s=cycle.time_ms / 1000 if cycle else 0.0,
            position_m=round(cycle.truth.front_m, 3) if cycle else 0.0,
            train=self.expectation.train or "",
            line=self._line,
            expected=_in_words(self.expectation),
            met=met,
            found="" if met else found,
            clauses=self.expectation.clauses,
        )


class Judge:
    """The expectations of one train that starts with a certain driver."""

    def __init__(self, scenario: Scenario, train: str, driver: Driver) -> None:
        self._trials: list[_Trial] = []
        leader = None
        for index, expectation in enumerate(scenario.expect):
            if expectation.train == train and expectation.driver in (None, driver):
                self._trials.append(_Trial(scenario, index, leader if expectation.then else None))
                leader = self._trials[-1] if expectation.holds == "once" else leader
        self._last: Cycle | None = None

    def see(self, cycle: Cycle) -> None:
        """Take in the train's next cycle."""
        self._last = cycle
        for trial in self._trials:
            if trial.verdict is None:
                trial.see(cycle)

    def verdicts(self) -> list[Verdict]:
        """Settle what is left, since the run is over."""
        for trial in self._trials:
            if trial.verdict is None:
                trial.finish(self._last)
        return [trial.verdict for trial in self._trials if trial.verdict]
