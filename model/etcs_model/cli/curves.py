"""`etcs curves`."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

import click

from etcs_model.cli.destinations import check_destinations
from etcs_model.cli.examples import print_list, print_template
from etcs_model.cli.output import console, json_option, print_json, printable
from etcs_model.curves import Result, calculate, plot
from etcs_model.curves.sources import examples, is_example
from etcs_model.drawing import plot_format
from etcs_model.writing import replacing

if TYPE_CHECKING:
    from rich.table import Table

_STANDARD_OUTPUT = "-"
_WIDEST = 140
_COLOURS = {"EBI": "red", "FLOI": "magenta", "W": "dark_orange", "P": "bold", "I": "yellow"}


@click.command()
@click.argument("case", required=False)
@click.option("--list", "list_examples", is_flag=True, help="List the bundled examples.")
@click.option("--template", is_flag=True, help="Print the bundled example CASE, as a start for your own.")
@click.option("--plot", "picture", metavar="FILE", help="Draw all curves over distance (.png or .svg).")
@click.option(
    "--csv",
    "table",
    metavar="[FILE]",
    is_flag=False,
    flag_value=_STANDARD_OUTPUT,
    help="Write the curves as CSV, to FILE or to standard output.",
)
@json_option
def curves(
    case: str | None,
    list_examples: bool,
    template: bool,
    picture: str | None,
    table: str | None,
    as_json: bool,
) -> None:
    """Calculate braking curves and supervision limits, as the EVC does.

    CASE is a JSON or TOML file, `-` for standard input, or a bundled example such as `passenger`.
    """
    if list_examples:
        print_list(examples(), "source", as_json)
        return
    if case is None:
        raise click.UsageError("Missing argument 'CASE', which goes first. `--list` shows the examples.")
    if template:
        print_template(examples(), case, as_json)
        return
    csv_printed = table == _STANDARD_OUTPUT
    if as_json and csv_printed:
        raise click.UsageError("Standard output takes JSON or CSV: give --csv a file.")
    if picture is not None:
        plot_format(picture)
    check_destinations(None if is_example(case) else case, (picture, None if csv_printed else table))
    result = calculate(case)
    if picture is not None:
        plot(result, picture)
    if table is not None and not csv_printed:
        with replacing(table) as file:
            file.write(result.csv().encode())
    if csv_printed:
        click.echo(result.csv(), nl=False)
    elif as_json:
        print_json(result.figures)
    else:
        _print_for_people(result)


def _table(*columns: str) -> "Table":
    from rich import box
    from rich.table import Table

    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    for column in columns:
        table.add_column(column, justify="right", style=_COLOURS.get(column), no_wrap=True)
    return table


def _cell(value: float | None, digits: int = 1) -> str:
    return "-" if value is None else f"{value:.{digits}f}"


def _print_for_people(result: Result) -> None:
    figures, out = result.figures, console()
    targets = _table("Target", "Location (m)", "Speed (km/h)", "Pre-indication (m)", "T_be (s)", "T_bs (s)")
    for each in figures["targets"]:
        place = _cell(each["location_m"]), f"{each['speed_kmh']:g}", _cell(each.get("pre_indication_m"))
        targets.add_row(each["type"], *place, _cell(each["T_be_s"], 2), _cell(each["T_bs_s"], 2))
    limits = _table("km/h", *figures["curves"])
    for row in result.rows():
        speed, *locations = row.values()
        limits.add_row(f"{speed:g}", *map(_cell, locations))

    out.width = max(out.width, _WIDEST)  # A narrow terminal wraps the lines; it never cuts a number short.
    out.print(printable(result.name), style="bold")
    out.print(targets)
    out.print("\nLocations (m) at which each curve has a speed", style="bold")
    out.print(limits)
    for index, remark in enumerate(_remarks(figures)):
        out.print(remark if index else f"\n{remark}")


def _remarks(figures: dict[str, Any]) -> Iterator[str]:
    if "rsm_start_m" in figures:
        speed, start = figures["release_speed_kmh"], figures["rsm_start_m"]
        yield f"Release speed {speed:.1f} km/h, monitored from {start:.1f} m."
    elif "release_speed_kmh" in figures:
        yield "No release speed."
    if initial := figures.get("initial"):
        text = f"At {initial['position_m']:.10g} m and {initial['speed_kmh']:g} km/h"
        text += f" the permitted speed is {initial['permitted_kmh']:.1f} km/h"
        if "displayed_target" in initial:
            target = figures["targets"][initial["displayed_target"]]
            text += f"; the most restrictive target is at {target['location_m']:.10g} m"
        yield text + "."
    yield from figures["notes"]
