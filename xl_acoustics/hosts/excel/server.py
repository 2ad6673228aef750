"""What xlwings serves to the add-in's VBA: two functions for all of our worksheet functions, and two for the tab."""

from typing import Any

import xlwings

from xl_acoustics.cells.values import CellError, Grid, as_grid
from xl_acoustics.functions import call_from_cells
from xl_acoustics.hosts.excel.menu_job import MenuJob

_NUMBERS = {
    "#NULL!": 2000,
    "#DIV/0!": 2007,
    "#VALUE!": 2015,
    "#REF!": 2023,
    "#NAME?": 2029,
    "#NUM!": 2036,
    "#N/A": 2042,
}
_CODES = {number: code for code, number in _NUMBERS.items()}
_ERROR_BASE = 0x800A0000 - 2**32  # COM hands over a cell's error as this plus its number
_ERROR_MARK = "\x01ERR"  # xlwings cannot return an error, so the VBA turns this into one
_HAS_ERRORS = "\x01ASK"
_menu_jobs: list[MenuJob] = []  # the latest, if any


def _from_com(value: Any) -> Any:
    if isinstance(value, tuple | list):
        return [[_from_com(cell) for cell in row] for row in as_grid(value)]
    if type(value) is int:
        number = value - _ERROR_BASE
        return CellError(_CODES.get(number, "#VALUE!")) if 0 <= number < 2**16 else float(value)
    return value


def _marked(grid: Grid) -> Grid:
    return [
        [f"{_ERROR_MARK}{_NUMBERS[cell.code]}" if isinstance(cell, CellError) else cell for cell in row] for row in grid
    ]


def _answer(name: str, *arguments: Any) -> Grid:
    return call_from_cells(name, [_from_com(argument) for argument in arguments])


def _call(*request):  # type: ignore[no-untyped-def]  # xlwings takes a type hint for a converter
    """Answer a call. An array with errors in it is only announced, so that the VBA need not search every array."""
    grid = _answer(*request)
    if len(grid) * len(grid[0]) == 1:
        return _marked(grid)
    return [[_HAS_ERRORS]] if any(isinstance(cell, CellError) for row in grid for cell in row) else grid


def _call_with_errors(*request):  # type: ignore[no-untyped-def]
    return _marked(_answer(*request))


def _menu_start(*request):  # type: ignore[no-untyped-def]
    if _menu_jobs:
        _menu_jobs.pop().stop()
    _menu_jobs.append(MenuJob(str(request[0])))
    return True


def _menu_step(*request):  # type: ignore[no-untyped-def]
    """Take the answer to the last question, or `none`, and return the next question."""
    if request[0] != "none":
        _menu_jobs[0].answer([str(field or "") for field in request])
    # xlwings would drop an empty text and unwrap a single one, so each has a mark before it, and one more follows.
    return [[f":{field}" for field in (*_menu_jobs[0].question(), "")]]


# "raw", since the usual converter turns #N/A into None.
call = xlwings.func(xlwings.arg("*request", "raw")(_call))
call_with_errors = xlwings.func(xlwings.arg("*request", "raw")(_call_with_errors))
menu_start = xlwings.func(xlwings.arg("*request", "raw")(_menu_start))
menu_step = xlwings.func(xlwings.arg("*request", "raw")(_menu_step))
