"""Finds the spectra in a grid of cells: bands down or across, among titles, units and footers."""

import math
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any

import numpy as np

from xl_acoustics.calc.bands import OCTAVES, THIRDS, Array
from xl_acoustics.cells import spectra
from xl_acoustics.cells.scalars import read_name, reading
from xl_acoustics.cells.text import band_centre, means_no_value, number_readings, plain, shown
from xl_acoustics.cells.values import CellError, Grid, is_blank
from xl_acoustics.errors import InputError

NO_BANDS = "found no row or column of frequency bands (such as 100, 125, 160 …) with values beside it"
_TWO_COMMAS = "a comma may be both separator and decimal mark; save it with ; or tabs, or give every column a heading"
_FEWEST_BANDS = 5
_UNIT = re.compile(r"[\[(]?(?:in )?(?:db|k?hz)[\])]?")
# Columns that certificates print beside the result.
_NOT_A_SPECTRUM = re.compile(
    r".*[\[(](?:s|sec|m2|%|k?hz)[\])]|t(?:20|30|60)?|rt(?:60)?|(?:band )?(?:no\.?|nr\.?|number|index|#)|id|total|sum"
    r"|(?:shifted |iso 717.* )?ref(?:erence|\.)? ?curve.*|(?:unfavou?rable )?deviations?.*"
)


class NoSpectraError(InputError):
    """Nothing is wrong with the cells, but they hold no spectrum."""


@dataclass(frozen=True)
class FoundSpectrum:
    name: str  # empty where the file gives none
    values: Array  # 21 bands, or 5 octaves


@dataclass(frozen=True)
class _Axis:
    """A series of band labels down one column."""

    column: int
    bands: dict[int, float]  # by row

    @property
    def top(self) -> int:
        return min(self.bands)

    @property
    def bottom(self) -> int:
        return max(self.bands)


def find_spectra(grid: Grid, impact: bool, improvement: bool, separator: str = "") -> list[FoundSpectrum]:
    width = max(map(len, grid), default=0)
    down = [[*row, *[None] * (width - len(row))] for row in grid if not all(map(is_blank, row))]
    across = [list(column) for column in zip(*down, strict=True)]
    axes_down, axes_across = _axes(down), _axes(across)
    if not axes_down and not axes_across:
        raise NoSpectraError(NO_BANDS)
    is_down = max((len(a.bands) for a in axes_down), default=0) >= max((len(a.bands) for a in axes_across), default=0)
    table, axes = (down, axes_down) if is_down else (across, axes_across)
    rows = [row for row in grid if not all(map(is_blank, row))]
    for axis in axes:
        (_refuse_shifted_columns if is_down else _refuse_shifted_rows)(rows, axis, separator)
    kind = spectra.ANY_LEVEL if impact else spectra.ANY_INSULATION
    if improvement:
        kind = replace(spectra.IMPROVEMENT, octaves=True)
    found = [spectrum for axis in axes for spectrum in _beside(table, axis, axes, kind)]
    if not found:
        raise NoSpectraError("found the bands, but no values beside them")
    return found


def _third(band: float) -> int:
    return round(10 * math.log10(band))


def _in_kilohertz(cell: Any) -> float | None:
    readings = number_readings(cell) if isinstance(cell, str) else [cell] if isinstance(cell, float) else []
    return band_centre(readings[0] * 1000) if readings else None


def _axes(table: Grid) -> list[_Axis]:
    found = []
    for column, cells in enumerate(zip(*table, strict=True)):
        in_khz = any(isinstance(cell, str) and "khz" in plain(cell) and not re.search(r"\d", cell) for cell in cells)
        centres = [(_in_kilohertz if in_khz else band_centre)(cell) for cell in cells]
        for bands in _series(cells, centres):
            # Levels may equal band centres by chance, but are never 500 or more.
            if len(set(bands.values())) >= _FEWEST_BANDS and max(bands.values()) >= 500:
                found.append(_Axis(column, bands))
    return found


def _series(cells: tuple[Any, ...], centres: list[float | None]) -> Iterator[dict[int, float]]:
    """Splits a column's labels into tables: a new one starts where a whole series begins again."""
    labelled = [(row, centre) for row, centre in enumerate(centres) if centre is not None]
    series: dict[int, float] = {}
    for at, (row, centre) in enumerate(labelled):
        if series:
            seen, ahead = set(series.values()), [band for _, band in labelled[at : at + _FEWEST_BANDS]]
            after_text = any(not is_blank(cell) for cell in cells[max(series) + 1 : row])
            jumps_back = len(seen) >= _FEWEST_BANDS and abs(_third(centre) - _third(series[max(series)])) >= 10
            is_stray = len(seen) < 2 or (after_text and len(ahead) < 3)  # a number in a title or a footer
            if (after_text or jumps_back) and (is_stray or len(seen & set(ahead)) >= 2):
                yield series
                series = {}
        series[row] = centre
    yield series


def _filled(row: list[Any]) -> int:
    return max(place for place, cell in enumerate(row) if not is_blank(cell)) + 1


def _refuse_shifted_rows(rows: Grid, axis: _Axis, separator: str) -> None:
    """With bands across, a row that is a cell too long or short would put every value in the wrong band."""
    heading = rows[axis.column]
    for row in rows[axis.column + 1 :]:
        if sum(map(is_value, row)) < len(axis.bands):
            continue
        too_long = separator in (",", " ") and any(map(_is_number, row[len(heading) :]))
        lacks_name = axis.top > 0 and _is_number(row[axis.top - 1]) and _filled(row) <= axis.bottom
        if too_long and separator == ",":
            raise InputError(_TWO_COMMAS)
        if too_long or lacks_name or (separator == " " and len(row) <= axis.bottom):
            raise InputError(f"the row that starts {shown(row[0] or row[1])} does not line up with the bands above it")


def _refuse_shifted_columns(rows: Grid, axis: _Axis, separator: str) -> None:
    body = [rows[row] for row in axis.bands]
    if separator == " " and len({len(row) for row in body if len(row) > 1}) > 1:
        raise InputError(
            "the rows hold different numbers of values, so spaces do not show the columns; write n/a in gaps"
        )
    width = max(map(_filled, body))
    if separator != "," or any(_filled(row) >= width for row in rows[max(axis.top - 2, 0) : axis.top]):
        return
    # With no heading to say so, `100,40,8` may hold one value or two.
    for column in range(axis.column + 2, width):
        pairs = [",".join(row[column - 1 : column + 1]).strip() for row in body if _filled(row) > column]
        if pairs and all(re.fullmatch(r"-?\d+,\d{1,3}(?: ?dB)?", pair) for pair in pairs):
            raise InputError(_TWO_COMMAS)


def is_value(cell: Any) -> bool:
    """A number, or a mark for a band that was not measured."""
    return _is_number(cell) or (isinstance(cell, str) and not is_blank(cell) and means_no_value(cell))


def _is_number(cell: Any) -> bool:
    return isinstance(cell, float) or (isinstance(cell, str) and bool(number_readings(cell, "dB")))


def _name(table: Grid, column: int, rows: range) -> str:
    """The nearest text before the values that is more than a unit."""
    for row in reversed(rows):
        cell = table[row][column]
        if isinstance(cell, str) and not (means_no_value(cell) or _is_number(cell) or _UNIT.fullmatch(plain(cell))):
            return " ".join(cell.split())
    labels = [table[row][column] for row in rows if _is_number(table[row][column])]
    return read_name(labels[0]) if labels else ""


def _beside(table: Grid, axis: _Axis, axes: list[_Axis], kind: spectra.Spectrum) -> Iterator[FoundSpectrum]:
    alongside = [
        other.column for other in axes if other is not axis and other.top <= axis.bottom and axis.top <= other.bottom
    ]
    is_first = not any(column < axis.column for column in alongside)
    end = min((column for column in alongside if column > axis.column), default=len(table[0]))
    start = max(
        (other.bottom + 1 for other in axes if other.column == axis.column and other.bottom < axis.top), default=0
    )

    def with_values(columns: range) -> list[int]:
        cells = {column: [table[row][column] for row in axis.bands] for column in columns}
        enough = min(_FEWEST_BANDS, len(axis.bands) - 2)
        return [c for c in columns if sum(_is_number(cell) or _looks_like_value(cell) for cell in cells[c]) >= enough]

    columns = with_values(range(axis.column + 1, end))
    if is_first and axis.column:
        columns = with_values(range(axis.column)) + columns
    if columns:
        _check_labels(table, axis, columns)
    # In a long list, each row repeats the name of its spectrum before the band.
    repeated = ({table[row][column] for row in axis.bands} for column in range(axis.column * is_first))
    labels = [
        read_name(*cells)
        for cells in repeated
        if len(cells) == 1 and all(isinstance(c, str) and c.strip() for c in cells)
    ]
    for column in columns:
        name = _name(table, column, range(start, axis.top))
        cells = [table[row][column] for row in axis.bands]
        units = [plain(str(table[row][column])).strip("[]()") for row in range(max(start, axis.top - 2), axis.top)]
        if (_NOT_A_SPECTRUM.fullmatch(plain(name)) or "s" in units or _counts_rows(cells)) and len(columns) > 1:
            continue
        with reading(f"'{name}'" if name else f"spectrum {columns.index(column) + 1}"):
            values = _values(cells, list(axis.bands.values()), kind)
        if not np.isnan(values).all():
            yield FoundSpectrum(" ".join([*labels, name]).strip(), values)


def _looks_like_value(cell: Any) -> bool:
    """A damaged value must be complained of, and not taken for a column of remarks."""
    return isinstance(cell, CellError) or (
        isinstance(cell, str) and bool(re.fullmatch(r"[<>≤≥=~\s]*-?\d[\d.,:/ -]*\D{0,6}", cell))
    )


def _counts_rows(cells: list[Any]) -> bool:
    numbers = [spectra.band_value(cell) for cell in cells if _is_number(cell)]
    return len(numbers) == len(cells) and min(numbers) <= 20 and {b - a for a, b in pairwise(numbers)} in ({1}, {-1})


def _check_labels(table: Grid, axis: _Axis, columns: list[int]) -> None:
    bands = list(axis.bands.values())
    if repeated := [band for band, count in Counter(bands).items() if count > 1]:
        raise InputError(f"{spectra.band_list(repeated)} is given twice")
    for row in range(axis.top, axis.bottom):
        label = table[row][axis.column]
        if row not in axis.bands and _is_number(label) and any(_is_number(table[row][column]) for column in columns):
            raise InputError(f"{shown(label)} is not a third-octave or octave band")


def _values(cells: list[Any], bands: list[float], kind: spectra.Spectrum) -> Array:
    numbers = []
    for cell, band in zip(cells, bands, strict=True):
        with reading(f"{band:g} Hz"):
            # Outside 50-5000 Hz nothing is rated, so a meter's remarks there do no harm.
            numbers.append(spectra.band_value(cell) if THIRDS[0] <= band <= THIRDS[-1] else math.nan)
    given = {band: number for band, number in zip(bands, numbers, strict=True) if not math.isnan(number)}
    # Certificates print octave values in a column beside the thirds.
    in_octaves = set(OCTAVES) <= given.keys() <= spectra.ALL_OCTAVES
    values = kind(list(given.values()), list(given)) if in_octaves else kind(numbers, bands)
    centres = np.array(OCTAVES if len(values) == len(OCTAVES) else THIRDS)
    measured = np.flatnonzero(~np.isnan(values))
    inner = slice(measured[0], measured[-1]) if len(measured) else slice(0)
    gaps = np.isnan(values[inner])
    if gaps.any():
        raise InputError(f"{spectra.band_list(centres[inner][gaps])} is missing between measured bands")
    return values
