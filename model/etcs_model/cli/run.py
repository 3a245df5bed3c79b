"""`etcs run`."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager

import click

from etcs_model.cli.destinations import check_destinations
from etcs_model.cli.output import console, json_option, print_json, printable
from etcs_model.drawing import plot_format
from etcs_model.scenario import runner
from etcs_model.scenario.examples import EXAMPLES
from etcs_model.scenario.monitors import installed_monitors
from etcs_model.scenario.plotting import plot
from etcs_model.scenario.summary import State, Summary
from etcs_model.train.drivers import Driver

_ROWS_OF_A_KIND = 20


@click.command()
@click.argument("scenario", required=False)
@click.option("--list", "list_examples", is_flag=True, help="List the bundled examples.")
@click.option(
    "--driver",
    type=click.Choice([driver.value for driver in Driver], case_sensitive=False),
    help="obedient (the default) keeps to the permitted speed; reckless always pulls and never brakes.",
)
@click.option(
    "--odometry-error",
    "seed",
    type=int,
    metavar="SEED",
    help="Give the odometry errors of up to 5 m + 5 %, drawn from this seed.",
)
@click.option("--trace", metavar="FILE", help="Write every input and output to a trace (.jsonl).")
@click.option("--plot", "picture", metavar="FILE", help="Draw the run over distance (.png or .svg).")
@json_option
def run(
    scenario: str | None,
    list_examples: bool,
    driver: str | None,
    seed: int | None,
    trace: str | None,
    picture: str | None,
    as_json: bool,
) -> None:
    """Drive a simulated train under the EVC's supervision.

    SCENARIO is a bundled example such as `demo`, a recorded line (.json), or a trace (.jsonl) to replay.
    The exit status is 1 if a monitor finds a violation or a replay differs.
    """
    if list_examples:
        _list_examples(as_json)
        return
    if scenario is None:
        raise click.UsageError("Missing argument 'SCENARIO'. `etcs run --list` shows the examples.")
    replaying = runner.is_trace(scenario)
    if replaying and (driver is not None or seed is not None):
        raise click.UsageError("A trace holds its own driver and odometry: leave out these options.")
    if picture is not None:
        plot_format(picture)
    check_destinations(None if scenario.lower() in EXAMPLES else scenario, (trace, picture))
    with _progress_bar(shown=not as_json and sys.stderr.isatty()) as progress:
        if replaying:
            summary = runner.replay(scenario, monitors=installed_monitors(), trace=trace, progress=progress)
        else:
            summary = runner.run(
                runner.load(scenario),
                driver=driver or Driver.OBEDIENT,
                odometry_seed=seed,
                monitors=installed_monitors(),
                trace=trace,
                progress=progress,
            )
    if picture is not None:
        plot(summary, picture)
    if as_json:
        print_json(summary)
    else:
        _print_for_people(summary, replaying)
    if summary.violations:
        sys.exit(1)


def _list_examples(as_json: bool) -> None:
    if as_json:
        print_json(
            {"examples": [{"name": name, "description": e.description} for name, e in EXAMPLES.items()]}
        )
        return
    for name, example in EXAMPLES.items():
        click.echo(f"{name}  {example.description}")


@contextmanager
def _progress_bar(shown: bool) -> Iterator[runner.Progress | None]:
    if not shown:
        yield None
        return
    from rich.progress import Progress

    with Progress(console=console(stderr=True), transient=True, auto_refresh=False) as bar:
        task = bar.add_task("Running", total=1)
        yield lambda share: bar.update(task, completed=share, refresh=True)


def _print_for_people(summary: Summary, replayed: bool) -> None:
    from rich import box
    from rich.table import Table

    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    table.add_column("Time (s)", justify="right")
    table.add_column("Position (m)", justify="right")
    table.add_column("Event")
    kinds = (
        ("changes of level or mode", "bold", [(s, _state(s)) for s in summary.states]),
        ("authorities", "", [(a, f"Authority to {a.eoa_m:.1f} m") for a in summary.authorities]),
        ("brake commands", "yellow", [(b, f"{b.brake.title()} brake ({b.clause})") for b in summary.brakes]),
    )
    rows = [(row, text, style) for _, style, events in kinds for row, text in events[:_ROWS_OF_A_KIND]]
    for row, text, style in sorted(rows, key=lambda entry: entry[0].t_s):
        table.add_row(f"{row.t_s:.1f}", f"{row.position_m:.1f}", text, style=style)

    out = console()
    top_speed = max((sample.speed_kmh for sample in summary.samples), default=0.0)
    out.print(printable(summary.scenario), style="bold")
    out.print(table)
    for name, _, events in kinds:
        if len(events) > _ROWS_OF_A_KIND:
            out.print(f"and {len(events) - _ROWS_OF_A_KIND} more {name}, which --json lists")
    out.print(
        f"\nEnded at {summary.end_m:.1f} m after {summary.simulated_s:.1f} s; top speed {top_speed:.0f} km/h."
    )
    out.print(f"Brake commands: {len(summary.brakes)}. Radio messages sent: {len(summary.sent)}.")
    times = summary.cycle_us
    out.print(
        f"EVC cycles: {summary.cycles}; median {times.median:.0f} us, 99th percentile {times.p99:.0f} us."
    )
    _print_verdict(summary, replayed)


def _print_verdict(summary: Summary, replayed: bool) -> None:
    out = console()
    for violation in summary.violations[:_ROWS_OF_A_KIND]:
        place = f"{violation.t_s:.1f} s, {violation.position_m:.1f} m"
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
