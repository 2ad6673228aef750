"""Finds the spectra in a grid of cells, with the words around each: bands down or across, among titles and footers."""

import math
import re
from bisect import bisect_right
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any

from xl_acoustics.calc.bands import THIRDS
from xl_acoustics.cells import spectra
from xl_acoustics.cells.scalars import read_name, reading
from xl_acoustics.cells.text import means_no_value, plain, shown
from xl_acoustics.cells.values import Grid, is_blank, moment
from xl_acoustics.errors import InputError
from xl_acoustics.files.addresses import address
from xl_acoustics.meters import table_alignment as alignment
from xl_acoustics.meters.band_axes import CORNER_BANDS, Axis, AxisFinder, is_number, looks_like_value, number_in, third
from xl_acoustics.meters.labels import meaning
from xl_acoustics.meters.table_surroundings import NAME_WORDS, Surroundings, surroundings

_UNIT = re.compile(r"[\[(]?(?:in )?(?:db|k?hz)[\])]?|[\[(](?:s|sec|%|db ?\(?[ac]\)?)[\])]|db ?\(?[ac]\)?")
_MOMENT = re.compile(r"\d{1,4}[-./]\d\d?[-./]\d{2,4}(?:[ ,T]+\d\d?:[\d:.]+(?: ?[AP]M)?)?|\d\d?:\d\d[\d:.]*")
_NUMBERING = re.compile(r"(?:loud)?speaker|source|mic\w*|pos\w*|corner|decay|meas\w*")
_SPLIT = "the bands are split over several tables that continue each other; join them into one"


@dataclass
class Series:
    """One row or column of values. With a fault it has none, and may stand for a whole table."""

    table: int
    place: str
    around: Surroundings
    name: str = ""
    time: str = ""
    labels: list[str] = field(default_factory=list)
    headings: list[str] = field(default_factory=list)
    values: dict[float, float] = field(default_factory=dict)
    fault: str = ""


@dataclass
class _Table:
    """The grid turned so that the bands run down."""

    cells: Grid
    axes: list[Axis]
    is_across: bool
    columns_at: dict[int, list[int]] = field(default_factory=lambda: defaultdict(list))  # the axes beside each row


def find_series(grid: Grid, separator: str = "", places: Sequence[Sequence[int]] = ()) -> list[Series] | None:
    """None if there are no bands. `places` are the sheet's numbers of the grid's rows and columns."""
    finder = AxisFinder(grid)
    if not finder.may_find:
        return None
    kept = [at for at, row in enumerate(grid) if not all(map(is_blank, row))]
    width = max((len(grid[at]) for at in kept), default=0)
    down = [[*grid[at], *[None] * (width - len(grid[at]))] for at in kept]
    across = [list(column) for column in zip(*down, strict=True)]
    tables = [_Table(down, finder.axes(across), False), _Table(across, finder.axes(down), True)]
    if not any(table.axes for table in tables):
        return None
    rows, columns = places or (range(1, len(grid) + 1), range(1, width + 1))
    reader = _Reader(down, [len(grid[at]) for at in kept], [rows[at] for at in kept], columns, separator, tables)
    return [series for table in tables for series in reader.series_of(table)]


class _Reader:
    def __init__(
        self,
        rows: Grid,
        lengths: list[int],
        row_numbers: Sequence[int],
        column_numbers: Sequence[int],
        separator: str,
        tables: list[_Table],
    ) -> None:
        self.rows, self.lengths, self.separator = rows, lengths, separator
        self.row_numbers, self.column_numbers = row_numbers, column_numbers
        self.rows_of_columns = {row for axis in tables[0].axes for row in axis.bands}
        self.around = surroundings(rows, self.rows_of_columns | {axis.column for axis in tables[1].axes})
        self.tables_read = 0

    def series_of(self, table: _Table) -> Iterator[Series]:
        for axis in table.axes:
            for row in range(axis.top, axis.bottom + 1):
                table.columns_at[row].append(axis.column)
        split = {id(axis) for pair in pairwise(table.axes) if _continues(*pair) for axis in pair}
        start = lead = 0
        for before, axis in zip([None, *table.axes], table.axes, strict=False):
            start, lead = (before.bottom + 1, lead) if before and before.column == axis.column else (0, axis.top)
            self.tables_read += 1
            line = axis.column if table.is_across else axis.top
            try:
                if id(axis) in split:
                    raise InputError(_SPLIT)
                yield from list(self._beside(table, axis, start, lead))
            except InputError as error:
                place = f"the table at row {self.row_numbers[line]}"
                yield Series(self.tables_read, place, self.around[line], fault=str(error))

    def _beside(self, table: _Table, axis: Axis, start: int, lead: int) -> Iterator[Series]:
        cells = table.cells
        if not table.is_across:
            alignment.refuse_shifted_columns(cells, self.lengths, axis, self.separator)
            alignment.align_headings(cells, axis, start)
        columns = self._columns_with_values(table, axis)
        if columns:
            _check_labels(cells, axis, columns)
        heading_length = alignment.filled(self.rows[axis.column]) if table.is_across else 0
        for column in columns:
            if table.is_across:
                series = self._row(axis, column, start, lead)
                series.fault = alignment.row_fault(
                    self.rows[column], self.lengths[column], heading_length, axis, self.separator
                )
            else:
                series = self._column(table, axis, column, start)
            series.labels += [axis.prefix] * bool(axis.prefix)
            try:
                series.values = {} if series.fault else _values(cells, axis, column)
            except InputError as error:
                series.fault = str(error)
            yield series

    def _columns_with_values(self, table: _Table, axis: Axis) -> list[int]:
        beside = [table.columns_at[row] for row in axis.bands]
        following = (others[at] for others in beside if (at := bisect_right(others, axis.column)) < len(others))
        is_first = all(others[0] == axis.column for others in beside)
        columns = [*range(axis.column * is_first), *range(axis.column + 1, min(following, default=len(table.cells[0])))]
        rows = [table.cells[row] for row in axis.bands]
        enough = min(len(CORNER_BANDS), len(rows) - 1)
        return [
            column
            for column in columns
            if not (table.is_across and column in self.rows_of_columns)
            and sum(looks_like_value(row[column]) for row in rows) >= enough
            and not all(isinstance(row[column], str) and "/" in row[column] for row in rows)
        ]

    def _column(self, table: _Table, axis: Axis, column: int, start: int) -> Series:
        above = [table.cells[row][column] for row in range(start, axis.top)]
        first = address((self.row_numbers[axis.top], self.column_numbers[column]))
        place = f"column {first.rstrip('0123456789')} from row {self.row_numbers[axis.top]}"
        # In a long list, each row repeats the name of its spectrum before the band.
        before = range(axis.column * (table.columns_at[axis.top][0] == axis.column))
        repeated = ({table.cells[row][at] for row in axis.bands} for at in before)
        names = [read_name(*cells) for cells in repeated if len(cells) == 1 and _is_words(*cells)]
        name = _nearest_name(above)
        labels = [name, *names, *filter(_is_text, above[-3:])]
        return Series(self.tables_read, place, self.around[axis.top], " ".join([*names, name]).strip(), "", labels)

    def _row(self, axis: Axis, at: int, start: int, lead: int) -> Series:
        row, heading = self.rows[at], self.rows[axis.column]
        places = (place for place in (*range(lead * bool(start)), *range(start, axis.top)) if not is_blank(row[place]))
        titled = {place: str(heading[place] or "") for place in places}
        # A column of broadband levels says nothing of the bands, whatever stands in it.
        before = [(title, row[place]) for place, title in titled.items() if not (place and meaning([title]).statistic)]
        named = [cell for title, cell in before if NAME_WORDS.fullmatch(plain(title))]
        numbered = [cell for title, cell in before if _NUMBERING.fullmatch(plain(title)) and cell != "-"]
        chosen = named[:1] or (numbered if len(numbered) > 1 else [])
        name = " ".join(map(read_name, chosen)) or _nearest_name([cell for _, cell in before])
        series = Series(self.tables_read, f"row {self.row_numbers[at]}", self.around[axis.column], name, _time(before))
        series.labels = [cell for _, cell in reversed(before) if _is_text(cell)]
        # A block's statistic may stand in the row above its bands.
        above = self.rows[axis.column - 1][max(start, axis.top - 1) : axis.bottom + 1] if axis.column else []
        series.headings = [] if any(map(is_number, above)) else list(dict.fromkeys(filter(_is_words, above)))
        series.headings += [title for title, cell in before if _is_words(cell) or _NUMBERING.fullmatch(plain(title))]
        return series


def _continues(first: Axis, second: Axis) -> bool:
    follows = third(min(second.bands.values())) == third(max(first.bands.values())) + 1
    return follows and first.prefix.lower() == second.prefix.lower() and tuple(first.bands.values()) != CORNER_BANDS


def _is_text(cell: Any) -> bool:
    return isinstance(cell, str) and not (is_number(cell) or means_no_value(cell) or _MOMENT.fullmatch(cell.strip()))


def _is_words(cell: Any) -> bool:
    return _is_text(cell) and not _UNIT.fullmatch(plain(cell))


def _nearest_name(before: Sequence[Any]) -> str:
    """The nearest text before the values that is more than a unit; failing that, the first number."""
    words = next(filter(_is_words, reversed(before)), None)
    return " ".join(words.split()) if words else next((read_name(cell) for cell in before if is_number(cell)), "")


def _time(before: Sequence[tuple[str, Any]]) -> str:
    found = []
    for title, cell in before:
        if re.search("durat|timer|elapsed|stop|end|measurement time", title, re.IGNORECASE):
            continue
        if isinstance(cell, str) and _MOMENT.fullmatch(cell.strip()):
            found.append(cell.strip())
        elif isinstance(cell, float) and 20_000 < cell < 100_000 and re.search("time|date|start", title, re.IGNORECASE):
            found.append(str(moment(cell)))
    return " ".join(found[: 1 if found and ":" in found[0] else 2])


def _check_labels(table: Grid, axis: Axis, columns: list[int]) -> None:
    if repeated := [band for band, count in Counter(axis.bands.values()).items() if count > 1]:
        raise InputError(f"{spectra.band_list(repeated)} is given twice")
    for row in range(axis.top, axis.bottom):
        label = table[row][axis.column]
        is_odd = row not in axis.bands and 45 < (number_in(label) or 0) < 5500
        if is_odd and any(is_number(table[row][column]) for column in columns):
            raise InputError(f"{shown(label)} is not a third-octave or octave band")


def _values(table: Grid, axis: Axis, column: int) -> dict[float, float]:
    values = {}
    for row, band in axis.bands.items():
        number = number_in(table[row][column])
        if not THIRDS[0] <= band <= THIRDS[-1]:
            number = math.nan  # nothing is rated there, so a meter's remarks do no harm
        elif number is None:
            with reading(f"{band:g} Hz"):
                number = spectra.band_value(table[row][column])
        values[band] = number
    return values
