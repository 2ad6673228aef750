"""Finds the spectra in a grid of cells, with the words around each: bands down or across, among titles and footers."""

import math
from bisect import bisect_right
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import islice, pairwise
from typing import NamedTuple

from xl_acoustics.calc.bands import THIRDS
from xl_acoustics.cells import spectra
from xl_acoustics.cells.scalars import reading
from xl_acoustics.cells.text import shown
from xl_acoustics.cells.values import Grid, is_blank
from xl_acoustics.errors import InputError
from xl_acoustics.files.addresses import column_letters
from xl_acoustics.meters import table_alignment as alignment
from xl_acoustics.meters.band_axes import (
    CORNER_BANDS,
    Axis,
    AxisFinder,
    is_number,
    looks_like_value,
    number_in,
    third,
    uncrossed,
)
from xl_acoustics.meters.labels import meaning
from xl_acoustics.meters.logs import is_log
from xl_acoustics.meters.table_headings import ColumnHeadings, RowHeadings, Words, has_names
from xl_acoustics.meters.table_surroundings import Surroundings, surroundings

_SPLIT = "the bands are split over several tables that continue each other; join them into one"


@dataclass
class Series:
    """One row or column of values. With a fault, or as a log, it has none, and may stand for a whole table."""

    table: int
    place: str
    around: Surroundings
    words: Words = field(default_factory=Words)
    values: dict[float, float] = field(default_factory=dict)
    fault: str = ""
    moments: int = 0  # if it stands for a log, the number of its spectra


@dataclass
class _Table:
    """The grid turned so that the bands run down."""

    cells: Grid
    axes: list[Axis]
    is_across: bool
    columns_at: dict[int, list[int]] = field(default_factory=lambda: defaultdict(list))  # the axes beside each row


class _Start(NamedTuple):
    """The lines before a table's first band."""

    start: int
    stop: int


def find_series(
    grid: Grid, given: Surroundings, separator: str = "", places: Sequence[Sequence[int]] = ()
) -> list[Series] | None:
    """None if there are no bands. `places` are the sheet's numbers of the grid's rows and columns."""
    finder = AxisFinder(grid)
    if not finder.may_find:
        return None
    kept = [at for at, row in enumerate(grid) if not all(map(is_blank, row))]
    width = max((len(grid[at]) for at in kept), default=0)
    down = [[*grid[at], *[None] * (width - len(grid[at]))] for at in kept]
    across = [list(column) for column in zip(*down, strict=True)]
    in_columns, in_rows = finder.axes(across), finder.axes(down)
    tables = [_Table(down, uncrossed(in_columns, in_rows), False), _Table(across, uncrossed(in_rows, in_columns), True)]
    if not any(table.axes for table in tables):
        return None
    rows, columns = places or (range(1, len(grid) + 1), range(1, width + 1))
    reader = _Reader(down, [len(grid[at]) for at in kept], [rows[at] for at in kept], columns, separator, tables, given)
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
        given: Surroundings,
    ) -> None:
        self.rows, self.lengths, self.separator = rows, lengths, separator
        self.row_numbers, self.column_numbers = row_numbers, column_numbers
        self.rows_of_columns = {row for axis in tables[0].axes for row in axis.bands}
        across = {axis.column for axis in tables[1].axes}
        self.around = surroundings(rows, self.rows_of_columns, across, given, separator == " ")
        self.tables_read = 0

    def series_of(self, table: _Table) -> Iterator[Series]:
        for axis in table.axes:
            for row in range(axis.top, axis.bottom + 1):
                table.columns_at[row].append(axis.column)
        split = {id(axis) for pair in pairwise(table.axes) if _continues(*pair) for axis in pair}
        start, first = 0, None
        for before, axis in zip([None, *table.axes], table.axes, strict=False):
            follows = before is not None and before.column == axis.column
            start = before.bottom + 1 if before and follows else 0
            # Blocks side by side share the cells before the first; tables one under another, the latest headings.
            if not (first and follows) or (not table.is_across and start < axis.top):
                first = _Start(start, axis.top)
            if not (follows and table.is_across):
                self.tables_read += 1
            line = axis.column if table.is_across else axis.top
            try:
                if id(axis) in split:
                    raise InputError(_SPLIT)
                yield from list(self._beside(table, axis, start, first))
            except InputError as error:
                place = f"the table at row {self.row_numbers[line]}"
                yield Series(self.tables_read, place, self.around[line], fault=str(error))

    def _beside(self, table: _Table, axis: Axis, start: int, first: _Start) -> Iterator[Series]:
        cells = table.cells
        if not table.is_across:
            above = cells[max(first.stop - 3, first.start) : first.stop]
            alignment.refuse_shifted_columns(cells, self.lengths, axis, above, self.separator)
            alignment.align_headings(cells, axis, start)
        columns = self._columns_with_values(table, axis)
        if not columns:
            return
        _check_labels(cells, axis, columns)
        around = self.around[axis.column if table.is_across else axis.top]
        lines = [(str(line[axis.column] or ""), [line[at] for at in columns]) for line in cells[slice(*first)][-30:]]
        is_called_log = meaning((), [around.title], around.context).statistic == "moment"
        if is_called_log or is_log(lines, has_names(cells for _, cells in lines)):
            what = "rows" if table.is_across else "columns"
            place = f"{len(columns):,} {what} from {self._place(table, axis, columns[0])}"
            yield Series(self.tables_read, place, around, moments=len(columns))
            return
        headings: RowHeadings | ColumnHeadings
        if table.is_across:
            headings = RowHeadings(self.rows, axis, range(*first), start, columns[-1])
        else:
            is_first = table.columns_at[axis.top][0] == axis.column
            headings = ColumnHeadings(cells, axis, range(*first), is_first, len(columns) == 1)
        for column in columns:
            series = Series(self.tables_read, self._place(table, axis, column), around, headings.of(column))
            if isinstance(headings, RowHeadings):
                row, length = self.rows[column], self.lengths[column]
                series.fault = alignment.row_fault(row, length, headings.length, axis, self.separator)
            try:
                series.values = {} if series.fault else _values(cells, axis, column)
            except InputError as error:
                series.fault = str(error)
            yield series

    def _place(self, table: _Table, axis: Axis, column: int) -> str:
        if table.is_across:
            return f"row {self.row_numbers[column]}"
        return f"column {column_letters(self.column_numbers[column])} from row {self.row_numbers[axis.top]}"

    def _columns_with_values(self, table: _Table, axis: Axis) -> list[int]:
        beside = [table.columns_at[row] for row in axis.bands]
        following = (others[at] for others in beside if (at := bisect_right(others, axis.column)) < len(others))
        is_first = all(others[0] == axis.column for others in beside)
        before = range(axis.column if is_first else 0)
        columns = [*before, *range(axis.column + 1, min(following, default=len(table.cells[0])))]
        rows = [table.cells[row] for row in axis.bands]
        enough = min(len(CORNER_BANDS), len(rows) - 1)
        return [
            column
            for column in columns
            if not (table.is_across and column in self.rows_of_columns)
            and len([*islice(filter(looks_like_value, (row[column] for row in rows)), enough)]) == enough
            and not all(isinstance(row[column], str) and "/" in row[column] for row in rows)
        ]


def _continues(first: Axis, second: Axis) -> bool:
    follows = third(min(second.bands.values())) == third(max(first.bands.values())) + 1
    return follows and first.prefix.lower() == second.prefix.lower() and tuple(first.bands.values()) != CORNER_BANDS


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
