"""Cell values, and the one place where results become cells."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import chain
from typing import Any, TypeAlias

import numpy as np

from xl_acoustics.errors import InputError, NotMeasuredError

MOST_CELLS_IN_RANGE = 1_000_000
NOT_MEASURED_TEXT = "n/a"
# LibreOffice calls no function whose argument holds an error, so formulas that must see one put this in its place.
ERROR_MARK = "#ERROR"
LONGEST_TEXT_IN_ARRAY = 255  # Excel turns a VBA array with a longer string into #VALUE!


@dataclass(frozen=True)
class CellError:
    code: str
    cause: str = ""

    @classmethod
    def of(cls, error: InputError) -> "CellError":
        return cls("#N/A" if isinstance(error, NotMeasuredError) else "#VALUE!", str(error))

    def __str__(self) -> str:
        return self.code


UNMEASURED = CellError("#N/A", "needs a band that was not measured")
BEYOND = CellError("#N/A")
Cell: TypeAlias = float | str | bool | CellError | None
Grid: TypeAlias = list[list[Any]]


def is_blank(value: object) -> bool:
    return value is None or (isinstance(value, str) and not value.strip())


def is_range(value: object) -> bool:
    return isinstance(value, list | tuple | range) or (hasattr(value, "__array__") and np.ndim(value) > 0)


def as_grid(value: Any) -> Grid:
    """A single value, a row or a block, as rows."""
    if type(value) is list and {*map(type, value)} == {list}:  # as hosts send a range
        return [row[:] for row in value]
    if hasattr(value, "__array__"):
        value = np.asarray(value).tolist()
    if not is_range(value):
        return [[value]]
    if len(value) and all(map(is_range, value)):
        return [row.tolist() if isinstance(row, np.ndarray) else list(row) for row in value]
    return [list(value)]


def flat(value: object) -> list[Any]:
    return [*chain.from_iterable(as_grid(value))]


def spread(grid: Grid, height: int, width: int, beyond: Any = BEYOND) -> list[Any]:
    """As Excel fills a range, row by row: a single row or column repeats, and the rest is #N/A."""
    rows = grid * height if len(grid) == 1 else [*grid, *[[beyond]] * height][:height]
    return [cell for row in rows for cell in (row * width if len(row) == 1 else [*row, *[beyond] * width][:width])]


def refuse_error(cell: object) -> None:
    if isinstance(cell, CellError) or (isinstance(cell, str) and cell == ERROR_MARK):
        raise InputError("the cell holds an error" + (f" ({cell})" if isinstance(cell, CellError) else ""))


def single(value: Any) -> Any:
    if not isinstance(value, str | float | int):
        cells = flat(value)
        if len(cells) != 1:
            raise InputError(f"takes one value, and got {len(cells)}")
        value = cells[0]
    refuse_error(value)
    return value


def first_error(values: Iterable[object]) -> CellError | None:
    for value in values:
        if type(value) is not float and CellError in map(type, chain.from_iterable(as_grid(value))):
            return next(cell for cell in flat(value) if isinstance(cell, CellError))
    return None


def to_cells(result: Any, is_rating: bool) -> Grid:
    """Spectra lie in rows, with `n/a` for NaN. Ratings stand in a column, with #N/A."""
    if is_rating and isinstance(result, np.ndarray) and result.ndim == 1:
        result = result[:, None]
    missing = UNMEASURED if is_rating else NOT_MEASURED_TEXT

    if type(result) is np.ndarray and result.dtype == float and result.size and np.isfinite(result).all():
        return np.atleast_2d(result + 0.0).tolist()

    def cell(value: Any) -> Cell:
        if value is None or isinstance(value, str | CellError):
            return "" if value is None else value
        if math.isnan(value):
            return missing
        return CellError("#NUM!", "the result is not a finite number") if math.isinf(value) else float(value) + 0.0

    grid = [[cell(value) for value in row] for row in as_grid(result)]
    if len(grid) * len(grid[0]) > 1:
        return [[_shortened(value) if isinstance(value, str) else value for value in row] for row in grid]
    return grid


def _shortened(text: str) -> str:
    return text if len(text) <= LONGEST_TEXT_IN_ARRAY else text[: LONGEST_TEXT_IN_ARRAY - 1] + "…"
