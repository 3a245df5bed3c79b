"""What all plots share. matplotlib is imported only when one is drawn."""

import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Literal

from etcs_model.errors import InputError
from etcs_model.writing import replacing

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

INK = "#4d4d4d"
_FORMATS = ("png", "svg")
_UPHILL, _DOWNHILL = "#a6761d", "#1b9e77"


def plot_format(path: str | Path) -> str:
    """The format that a file's name asks for."""
    suffix = Path(path).suffix.lower().lstrip(".")
    if suffix not in _FORMATS:
        raise InputError("the name of a plot must end in .png or .svg", file=path)
    return suffix


@contextmanager
def drawing(path: str | Path, height: float) -> Iterator["Figure"]:
    """A figure, so many inches high, that is saved when the block ends."""
    suffix = plot_format(path)
    from matplotlib import rc_context
    from matplotlib.figure import Figure

    style = rc_context({"svg.fonttype": "none", "svg.hashsalt": "etcs", "text.parse_math": False})
    with style, warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing from")
        figure = Figure(figsize=(13, height), dpi=120, layout="constrained")
        yield figure
        figure.align_ylabels()
        with replacing(path) as file:
            figure.savefig(file, format=suffix, metadata={"Date": None} if suffix == "svg" else None)


def draw_title(axes: "Axes", text: str) -> None:
    """A user's text above the top left corner."""
    title = "".join(letter if letter.isprintable() else " " for letter in text[:60])
    axes.set_title(title, loc="left", fontweight="bold")


def draw_gradient(
    axes: "Axes", places: Sequence[float], slopes: Sequence[float], step: Literal["mid", "post"]
) -> None:
    """The gradient as areas above and below the level."""
    for side, colour in ((max, _UPHILL), (min, _DOWNHILL)):
        axes.fill_between(places, [side(0, s) for s in slopes], step=step, color=colour, alpha=0.7, lw=0)
    steepest = 1.15 * max((5, *map(abs, slopes)))
    axes.set_ylim(-steepest, steepest)
    axes.axhline(0, color=INK, linewidth=0.6)
    axes.set_ylabel("Gradient (‰)")
    tidy(axes)


def tidy(axes: "Axes") -> None:
    """A light grid, and no frame."""
    axes.grid(color="#e2e2e2", linewidth=0.6)
    axes.set_axisbelow(True)
    axes.spines[["top", "right"]].set_visible(False)
