"""Finds the series of band labels in a grid of cells."""

import math
import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise
from typing import Any

from xl_acoustics.cells.text import band_centre, means_no_value, number_readings, plain
from xl_acoustics.cells.values import CellError, Grid, is_blank
from xl_acoustics.meters.labels import Meaning, meaning

FEWEST_BANDS, CORNER_BANDS = 5, (50, 63, 80)
_LARGEST_SEARCHED = 5000  # cells; in a larger grid, only a line with Hz or a band from 500 Hz can hold bands
_DECIMAL = re.compile(r"\s*-?\d{1,2}(?:[.,]\d{1,2})?\s*", re.ASCII)
_BARE = re.compile(r"(?:[\W\d_fkhz]|(?<=\d)e)*", re.IGNORECASE)
_AMONG_WORDS = (
    re.compile(r"(.*?)[ _=(\[]*(?<![\d.,/])(\d[\d.,]* ?k? ?hz)[\])]?(.*)", re.IGNORECASE),
    re.compile(r"(.*)[ _=(\[]+(\d[\d.,]* ?k?\d*)[\])]?(\s*[\[(]\D*|)", re.IGNORECASE),
)
_NO_RESULT = re.compile(r"\s*(?:[*?]+|x{1,3}|-+[.,]?-+)\s*", re.IGNORECASE)
_OVER_BANDS = re.compile(r"(?:f|fre[qk]\w*|band|o[ck]tave?(?: band)?)?\W*(?:hz)?\W*(?<=[\w\])])", re.IGNORECASE)
_BANDWIDTH = re.compile(r"\(1/[13]\)")
Label = tuple[str, float]  # the words beside the band, as in `LZeq 1kHz`, and the band


@dataclass(frozen=True)
class Axis:
    """A series of band labels down one column."""

    column: int
    bands: dict[int, float]  # by row, from the top
    prefix: str

    @property
    def top(self) -> int:
        """The row of the first band."""
        return next(iter(self.bands))

    @property
    def bottom(self) -> int:
        """The row of the last band."""
        return next(reversed(self.bands))


def third(band: float) -> int:
    """Return the number of this third-octave band, which rises by one from band to band."""
    return round(10 * math.log10(band))


@lru_cache(maxsize=2**16)
def _number_in(text: str) -> float | None:
    if _DECIMAL.fullmatch(text):
        return float(text.replace(",", "."))
    readings = number_readings(text, "dB") or number_readings(text, "s") if len(text) < 40 else []
    return readings[0] if readings else None


def number_in(cell: Any) -> float | None:
    """Return the number that the cell holds, also as text with its unit, or None."""
    if isinstance(cell, str):
        return _number_in(cell)
    return cell if isinstance(cell, float) else None


def is_number(cell: Any) -> bool:
    """Return whether the cell holds a number, also as text with its unit."""
    return number_in(cell) is not None


def is_no_result(cell: Any) -> bool:
    """Return whether the cell has a mark, such as * or ?, that a meter prints where it has no result."""
    return isinstance(cell, str) and bool(_NO_RESULT.fullmatch(cell))


def is_value(cell: Any) -> bool:
    """Return whether the cell holds a number, or a mark for a band that was not measured."""
    if is_number(cell) or is_no_result(cell):
        return True
    return isinstance(cell, str) and not is_blank(cell) and means_no_value(cell)


def looks_like_value(cell: Any) -> bool:
    """Return whether the cell holds a value, even a damaged one, which must not be taken for a remark."""
    if isinstance(cell, str):
        return is_number(cell) or bool(re.fullmatch(r"[<>≤≥=~\s]*-?\d[\d.,:/ -]*\D{0,6}", cell[:40]))
    return isinstance(cell, float | CellError)


def _among_words(text: str) -> Label | None:
    """Return the band in a text. One with no Hz, or with words after it, needs words that say what was measured."""
    for pattern in _AMONG_WORDS:
        if (parts := pattern.fullmatch(text)) and (centre := band_centre(parts[2].replace(" ", ""))):
            before, after = parts[1].strip(" _=(["), _BANDWIDTH.sub("", parts[3]).strip(" _*")
            words = f"{before} {after}".strip()
            if "hz" not in parts[2].lower():
                return (words, centre) if meaning([before]).is_sure or meaning([before]).statistic else None
            is_one_band = "hz" not in after.lower() and (not after or meaning([after]) != Meaning())
            return (words, centre) if is_one_band else None
    return None


@lru_cache(maxsize=8192, typed=True)  # a meter's files repeat their words and most of their levels
def _label(cell: Any) -> Label | None:
    if isinstance(cell, str):
        if len(cell) > 60 or ":" in cell:
            return None
        if not _BARE.fullmatch(cell):
            return _among_words(cell.strip())
        cell = _number_in(cell) if _DECIMAL.fullmatch(cell) else cell
    centre = band_centre(cell)
    return ("", centre) if centre else None


def _in_kilohertz(cell: Any) -> Label | None:
    centre = band_centre((number_in(cell) or 0) * 1000)
    return ("", centre) if centre else None


class AxisFinder:
    """Finds series of bands. It reads each distinct cell once, so that a long file without bands is refused quickly."""

    def __init__(self, grid: Grid) -> None:
        distinct = {cell for row in grid for cell in row if isinstance(cell, str | float)}
        self._labels = {cell: label for cell in distinct if (label := _label(cell))}
        self._kilohertz = {
            cell
            for cell in distinct
            if isinstance(cell, str) and "khz" in cell.lower() and not re.search(r"\d", plain(cell))
        }
        self._is_small = sum(map(len, grid)) <= _LARGEST_SEARCHED
        self._sure_of_bands = {
            cell for cell, (_, centre) in self._labels.items() if centre >= 500 or "hz" in str(cell).lower()
        }
        self._sure_of_bands |= {cell for cell in distinct if isinstance(cell, str) and "hz" in cell[:20].lower()}
        centres = {centre for _, centre in self._labels.values()}
        self.may_find = (
            bool(self._kilohertz) or self._is_small or (len(centres) >= FEWEST_BANDS and max(centres) >= 500)
        )

    def labels_of(self, line: Sequence[Any]) -> list[Label | None]:
        """Return the band that each cell names, or an empty list for a line that is plainly no series of bands."""
        return [] if self._sure_of_bands.isdisjoint(line) else list(map(self._labels.get, line))

    def axes(self, columns: Sequence[Sequence[Any]]) -> list[Axis]:
        """Return each series of bands that runs down one of these columns."""
        if not columns or len(columns[0]) < len(CORNER_BANDS):
            return []
        found = []
        for column, cells in enumerate(columns):
            in_hertz = not self._kilohertz or self._kilohertz.isdisjoint(cells)
            if in_hertz and not self._is_small and self._sure_of_bands.isdisjoint(cells):
                continue
            read = self._labels.get if in_hertz else _in_kilohertz
            labelled = [(row, label) for row, label in enumerate(map(read, cells)) if label]
            if len(labelled) < len(CORNER_BANDS):
                continue
            for prefix, bands in _series(cells, labelled):
                if self._is_axis(cells, bands):
                    found.append(Axis(column, bands, prefix))
        return found

    def too_short(
        self, columns: Sequence[Sequence[Any]], taken: Collection[tuple[int, int]]
    ) -> Iterator[tuple[int, int]]:
        """Yield the column and row of each band that starts a table of only one or two, such as a decay at 63 Hz.

        `taken` has the places of the bands of all other tables.
        """
        for column, (cells, beside) in enumerate(pairwise(columns if self._is_small else ())):
            for row, (heading, cell) in enumerate(pairwise(cells), 1):
                is_band = cell in self._labels and (column, row) not in taken and is_number(beside[row])
                if is_band and isinstance(heading, str) and _OVER_BANDS.fullmatch(heading.strip()):
                    yield column, row

    def _is_axis(self, cells: Sequence[Any], bands: dict[int, float]) -> bool:
        distinct = set(bands.values())
        if len(distinct) < len(CORNER_BANDS):
            return False
        if all("hz" in str(cells[row]).lower() for row in bands):
            return True
        if self._is_short_table(cells, bands):
            return True
        # Levels may equal band centres by chance, but are never 500 or more. A row count passes through them all.
        if len(distinct) < FEWEST_BANDS or max(distinct) < 500:
            return False
        return sum(map(is_number, cells[min(bands) : max(bands)])) < 2 * len(bands)

    def _is_short_table(self, cells: Sequence[Any], bands: dict[int, float]) -> bool:
        """Return whether these are successive thirds or octaves, with no other numbers among or next to them."""
        steps = {third(later) - third(earlier) for earlier, later in pairwise(bands.values())}
        first, last = min(bands), max(bands)
        if steps not in ({1}, {3}) or bands[last] < CORNER_BANDS[-1] or last - first >= len(bands):
            return False
        beside = (cells[at] for at in (first - 1, last + 1) if 0 <= at < len(cells))
        return not any(is_number(cell) and cell not in self._labels for cell in beside)


def uncrossed(axes: list[Axis], others: list[Axis]) -> list[Axis]:
    """Return the axes that cross no longer axis of the other direction. Those that do are values like bands."""
    if not axes:
        return []
    lengths = {(other.column, at): len({*other.bands.values()}) for other in others for at in other.bands}
    trimmed = [_without_shared_end(axis, others) if (axis.bottom, axis.column) in lengths else axis for axis in axes]
    return [
        axis
        for axis in trimmed
        if max(lengths.get((at, axis.column), 0) for at in axis.bands) <= len({*axis.bands.values()})
    ]


def _without_shared_end(axis: Axis, others: list[Axis]) -> Axis:
    """Return the axis without its last label, if that stands in the middle of the next table's bands."""
    crossing = (other for other in others if other.column == axis.bottom and other.top < axis.column)
    if len(axis.bands) > len(CORNER_BANDS) and any(len(other.bands) >= FEWEST_BANDS for other in crossing):
        return Axis(axis.column, dict(list(axis.bands.items())[:-1]), axis.prefix)
    return axis


def _are_corners(ahead: Sequence[float]) -> bool:
    """Return whether the next bands are those of corner levels, and the series ends there."""
    return tuple(ahead[:3]) == CORNER_BANDS and 100 not in ahead[3:4]


def _series(cells: Sequence[Any], labelled: list[tuple[int, Label]]) -> Iterator[tuple[str, dict[int, float]]]:
    """Split a column's labels into tables. A new one starts where a whole series begins again, or at corners."""
    series: dict[int, float] = {}
    seen: set[float] = set()
    current, last = "", 0
    for at, (row, (prefix, centre)) in enumerate(labelled):
        if series:
            ahead = [band for _, (_, band) in labelled[at : at + FEWEST_BANDS]]
            after_text = not all(map(is_blank, cells[last + 1 : row]))
            jumps_back = len(seen) >= FEWEST_BANDS and abs(third(centre) - third(series[last])) >= 10
            is_stray = len(seen) < 2 or (after_text and len(ahead) < 3)  # a number in a title or a footer
            begins_again = (after_text or jumps_back) and (is_stray or len(seen.intersection(ahead)) >= 2)
            are_corners = tuple(series.values()) == CORNER_BANDS or _are_corners(ahead)
            rises_anew = centre <= series[last] and len(ahead) > 2 and centre < ahead[1] < ahead[2]
            if begins_again or (after_text and (are_corners or rises_anew)) or prefix.lower() != current.lower():
                yield current, series
                series, seen = {}, set()
        series[row], current, last = centre, prefix, row
        seen.add(centre)
    yield current, series
