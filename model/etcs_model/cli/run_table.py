"""The result of `etcs run`, for people."""

from typing import TYPE_CHECKING, TypeAlias

from etcs_model.cli.output import console, printable
from etcs_model.scenario.summary import State, Summary

if TYPE_CHECKING:
    from rich.table import Table

_ROWS_OF_A_KIND = 20
_Row: TypeAlias = tuple[float, float, str]
"""Time, position and what happened."""


def print_run(summary: Summary, replayed: bool) -> None:
    """A table for each train, and the verdict."""
    out, trains = console(), (summary, *summary.other_trains)
    for train in trains:
        title = f"{train.scenario}, train {train.train}" if summary.other_trains else train.scenario
        out.print(printable(title), style="bold")
        if train.cycles:
            _print_train(train)
        else:
            out.print("It was never put on the line.", style="yellow")
        for event in [each for each in train.events if not each.done][:_ROWS_OF_A_KIND]:
            where = "" if event.line is None else f" of line {event.line}"
            fate = "never fell due" if event.t_s is None else "could not be carried out"
            out.print(f"The event {event.do}{where} {fate}.", style="yellow")
        if summary.other_trains:
            out.print()
    if verdicts := [verdict for train in trains for verdict in train.expectations]:
        out.print(f"Expectations met: {sum(verdict.met for verdict in verdicts)} of {len(verdicts)}.")
    _print_violations(summary, replayed)


def _kinds(summary: Summary) -> dict[str, tuple[str, list[_Row]]]:
    """The style and the rows of each kind."""
    done = (each for each in summary.events if each.done)
    return {
        "events": ("cyan", [(e.t_s or 0.0, e.position_m or 0.0, f"Event {e.do}") for e in done]),
        "changes of level or mode": ("bold", [(s.t_s, s.position_m, _state(s)) for s in summary.states]),
        "authorities": (
            "",
            [(a.t_s, a.position_m, f"Authority to {a.eoa_m:.1f} m") for a in summary.authorities],
        ),
        "brake commands": (
            "yellow",
            [(b.t_s, b.position_m, f"{b.brake.title()} brake ({b.clause})") for b in summary.brakes],
        ),
    }


def _table(kinds: dict[str, tuple[str, list[_Row]]]) -> "Table":
    from rich import box
    from rich.table import Table

    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    table.add_column("Time (s)", justify="right")
    table.add_column("Position (m)", justify="right")
    table.add_column("Event")
    styled = [(row, style) for style, rows in kinds.values() for row in rows[:_ROWS_OF_A_KIND]]
    for (time, position, text), style in sorted(styled, key=lambda entry: entry[0][0]):
        table.add_row(f"{time:.1f}", f"{position:.1f}", text, style=style)
    return table


def _print_train(summary: Summary) -> None:
    out, kinds, times = console(), _kinds(summary), summary.cycle_us
    out.print(_table(kinds))
    for name, (_, rows) in kinds.items():
        if len(rows) > _ROWS_OF_A_KIND:
            out.print(f"and {len(rows) - _ROWS_OF_A_KIND} more {name}, which --json lists")
    top_speed = max((sample.speed_kmh for sample in summary.samples), default=0.0)
    end = f"{'Arrived' if summary.arrived else 'Ended'} at {summary.end_m:.1f} m"
    out.print(f"\n{end} after {summary.simulated_s:.1f} s; top speed {top_speed:.0f} km/h.")
    out.print(f"Brake commands: {len(summary.brakes)}. Radio messages sent: {len(summary.sent)}.")
    out.print(
        f"EVC cycles: {summary.cycles}; median {times.median:.0f} us, 99th percentile {times.p99:.0f} us."
    )


def _print_violations(summary: Summary, replayed: bool) -> None:
    out = console()
    for violation in summary.violations[:_ROWS_OF_A_KIND]:
        train = f"train {violation.train}, " if summary.other_trains else ""
        place = f"{train}{violation.t_s:.1f} s, {violation.position_m:.1f} m"
        out.print(
            printable(f"{violation.monitor} ({place}): {violation.detail}"), style="red", soft_wrap=True
        )
    if summary.violations:
        out.print(f"Violations: {len(summary.violations)}.", style="bold red")
    else:
        out.print("The replay is identical." if replayed else "No violations.", style="green")


def _state(state: State) -> str:
    if state.level is None:
        return f"Mode {state.mode}"
    system = "" if state.nid_ntc is None else f" {state.nid_ntc}"
    return f"Level {state.level}{system}, mode {state.mode}"
