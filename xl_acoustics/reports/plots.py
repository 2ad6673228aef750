"""A report's graphs, as PNG at a given size in mm."""

import io
import math
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any, NamedTuple

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.markers import TICKDOWN
from matplotlib.text import Text
from matplotlib.ticker import MaxNLocator

from xl_acoustics.calc.bands import THIRDS, Array
from xl_acoustics.calc.facades import is_in_octaves
from xl_acoustics.reports.word_text import with_subscripts

MM_A_BAND, MM_A_DECIBEL = 5, 2  # ISO 16283-1 clause 12, ISO 140-16 clause 9
_LEAST_RANGE, _MARGINS = 40, (11, 4, 14, 6)  # dB; mm at the left, right, bottom and top
_COLOURS = ("#1F3864", "#C55A11", "#548235", "#7030A0", "#00838F", "#BF9000", "#C00000", "#595959")
_MM_AN_INCH, _DOTS_AN_INCH = 25.4, 203.2
_LONGEST_LABEL, _GRAPH_HEIGHT, _LEGEND_LINE = 44, 42, 3.5  # letters; mm
# A user's own settings of matplotlib play no part, and their text stays text: $ starts no formula.
_SETTINGS: Any = {key: value for key, value in matplotlib.rcParamsDefault.items() if key != "backend"}
_SETTINGS |= {"font.size": 7.5, "text.parse_math": False}


@dataclass(frozen=True)
class Curve:
    """One line of a graph. `colour` counts from 0."""

    label: str
    values: Array
    colour: int = 0
    is_reference: bool = False


@dataclass(frozen=True)
class Panel:
    """One graph, with the symbol of what its axis shows."""

    quantity: str
    curves: Sequence[Curve]


@contextmanager
def figure_into(width: float, height: float, png: io.BytesIO) -> Iterator[Figure]:
    """Yield a figure of this size in mm, and then save it into `png`."""
    with matplotlib.rc_context(_SETTINGS), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure = Figure((width / _MM_AN_INCH, height / _MM_AN_INCH), _DOTS_AN_INCH)
        yield figure
        figure.savefig(png, format="png", pil_kwargs={"compress_level": 1})  # a .docx is packed again anyway


def _name_axis(axes: Axes, text: str) -> None:
    """Write the text above the axis piece by piece, as matplotlib has subscripts only in formulas."""
    anchor: Axes | Text = axes
    was_lowered = False
    for piece, is_lowered in with_subscripts(text):
        place, shift = ((0, 1), (-14, 4)) if anchor is axes else ((1, 0), (0, was_lowered - is_lowered))
        size = 6 if is_lowered else 8
        anchor = axes.annotate(piece, place, shift, anchor, "offset points", va="bottom", fontsize=size)
        was_lowered = is_lowered


def _draw(axes: Axes, panel: Panel, frequency: str) -> None:
    for curve in panel.curves:
        shown = ~np.isnan(curve.values) if is_in_octaves(curve.values) else slice(None)
        label = curve.label if len(curve.label) <= _LONGEST_LABEL else curve.label[: _LONGEST_LABEL - 1] + "…"
        line = "--" if curve.is_reference else "o-"
        bands, colour = np.arange(len(THIRDS))[shown], _COLOURS[curve.colour]
        axes.plot(
            bands,
            curve.values[shown],
            line,
            label=label,
            color=colour,
            linewidth=0.9 if curve.is_reference else 1.4,
            markersize=2.2,
            clip_on=False,
        )
    axes.set(xlim=(0, len(THIRDS) - 1), xlabel=frequency)
    _name_axis(axes, f"{panel.quantity}, dB")
    axes.set_xticks(range(1, len(THIRDS), 3), [str(band) for band in THIRDS[1::3]])
    # One line of marks is drawn much sooner than an axis's own minor ticks.
    marks: Any = {"marker": TICKDOWN, "markersize": 2, "markeredgewidth": 0.6, "color": "black", "clip_on": False}
    axes.plot(range(len(THIRDS)), [0] * len(THIRDS), linestyle="", transform=axes.get_xaxis_transform(), **marks)
    axes.yaxis.set_major_locator(MaxNLocator(integer=True, steps=[1, 2, 5, 10]))
    axes.grid(color="#D9D9D9", linewidth=0.5)


def side_by_side(panels: Sequence[Panel], frequency: str, width: float) -> bytes:
    """Return the graphs in one row. `frequency` is the title of their common axis."""
    (left, right, bottom, top), png, each = _MARGINS, io.BytesIO(), width / len(panels)
    below = bottom - 3 + _LEGEND_LINE * max(len(panel.curves) for panel in panels)
    height = below + _GRAPH_HEIGHT + top
    with figure_into(width, height, png) as figure:
        for at, panel in enumerate(panels):
            place = (at * each + left) / width, below / height, (each - left - right) / width, _GRAPH_HEIGHT / height
            axes = figure.add_axes(place)
            _draw(axes, panel, frequency)
            axes.legend(loc="upper left", bbox_to_anchor=(0, -0.2), frameon=False, labelspacing=0.2, borderpad=0)
    return png.getvalue()


class Picture(NamedTuple):
    """A PNG, with the size in mm at which it must be printed."""

    png: bytes
    width: float
    height: float


def to_scale(panel: Panel, frequency: str) -> Picture:
    """Return a graph at the scale that the standards prescribe."""
    values = np.concatenate([curve.values for curve in panel.curves])
    lowest, highest = 5 * math.floor(np.nanmin(values) / 5), 5 * math.ceil(np.nanmax(values) / 5)
    lowest -= max(_LEAST_RANGE - (highest - lowest), 0) // 10 * 5
    highest = max(highest, lowest + _LEAST_RANGE)
    (left, right, bottom, top), png = _MARGINS, io.BytesIO()
    inner_width, inner_height = MM_A_BAND * (len(THIRDS) - 1), MM_A_DECIBEL * (highest - lowest)
    width, height = left + inner_width + right, bottom + inner_height + top
    with figure_into(width, height, png) as figure:
        axes = figure.add_axes((left / width, bottom / height, inner_width / width, inner_height / height))
        _draw(axes, panel, frequency)
        axes.set(ylim=(lowest, highest), yticks=range(10 * math.ceil(lowest / 10), highest + 1, 10))
        axes.xaxis.labelpad = 1
        figure.legend(loc="lower center", ncols=len(panel.curves), frameon=False, borderaxespad=0)
    return Picture(png.getvalue(), width, height)
