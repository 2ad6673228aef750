"""Runs a worksheet function on symbols."""

import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import partial
from typing import Any

import numpy as np

from xl_acoustics.calc.bands import OCTAVES, THIRDS, Array
from xl_acoustics.calc.facades import OCTAVE_PLACES
from xl_acoustics.calc.symbolic import symbol_reader
from xl_acoustics.cells.spectra import Spectrum
from xl_acoustics.cells.values import Grid, as_grid
from xl_acoustics.functions.registry import Function, collecting_remarks
from xl_acoustics.unfolding import constants, naming
from xl_acoustics.unfolding.expressions import CONSTANT, ROW, Expression, ExpressionPool, Operand, Step, value_of
from xl_acoustics.unfolding.symbols import Symbol, plain_operands


@dataclass(frozen=True)
class Condition:
    holds: Operand
    words: str = ""  # if the formula does not say it well enough


@dataclass
class Tracer:
    is_checked: Callable[[Expression], bool]  # whether a reader has checked this cell's range already
    pool: ExpressionPool = field(default_factory=ExpressionPool)
    _conditions: list[Condition] = field(default_factory=list)
    _constants: dict[Any, Any] = field(default_factory=dict)

    def run(self, function: Function, arguments: Sequence[Grid]) -> tuple[Grid, list[Condition]]:
        """The result's operands, and the conditions on which they hold. The arguments are grids of operands."""
        self._conditions, given = [], []
        for place, grid in enumerate(arguments):
            parameter = function.parameters[min(place, len(function.parameters) - 1)]
            first, is_single = grid[0][0], len(grid) * len(grid[0]) == 1
            if (
                is_single
                and isinstance(first, Expression)
                and parameter.optional
                and parameter.is_omitted(value_of(first))
            ):
                grid = [[float(Symbol(self, first))]]
            cells = [[Symbol(self, cell) if isinstance(cell, Expression) else cell for cell in row] for row in grid]
            given.append(cells[0][0] if is_single else cells)
        with collecting_remarks(are_wanted=False), constants.named_in_modules(self._named), self._reading_symbols():
            values = [constants.with_names(value, self._named) for value in function.read(given)]
            with naming.listening():
                result = function.compute(*values)
        if function.is_rating and getattr(result, "ndim", 0) == 1:
            result = result[:, None]
        rows = as_grid(result.tolist() if isinstance(result, Symbol) and result.ndim else result)
        return [
            [cell.expressions.item() if isinstance(cell, Symbol) else cell for cell in row] for row in rows
        ], self._conditions

    def each(self, op: str, operands: list[Array]) -> Any:
        self.pool.may_fail = np.geterr()["invalid"] == "ignore"
        with naming.not_listening():  # it would hear of every expression
            return np.frompyfunc(partial(self.pool.make, op), len(operands), 1)(*operands)

    def require(self, condition: Operand, words: str = "") -> None:
        if isinstance(condition, Expression) and not condition.is_fixed:
            self._conditions.append(Condition(condition, words))

    def require_within(self, expression: Expression, lowest: float, highest: float, unit: str, count: int = 1) -> None:
        expression.is_positive |= lowest > 0
        if not self.is_checked(expression if count == 1 else expression.args[0]):
            make = self.pool.make
            least, most = (expression, expression) if count == 1 else (make("min", expression), make("max", expression))
            holds = make("logical_and", make("greater_equal", least, lowest), make("less_equal", most, highest))
            symbol = expression.symbol if count == 1 else expression.args[0].symbol
            self.require(holds, f"{symbol} must be {lowest:g} to {highest:g} {unit}".strip())

    def _named(self, name: str, symbol: str, words: str, value: Any) -> Symbol:
        if name not in self._constants:
            figures = np.atleast_1d(value).tolist()
            row = _constant_row(figures, range(len(figures)) if np.ndim(value) else [-1], symbol, words)
            row[0].name = "" if np.ndim(value) else name
            self._constants[name] = Symbol(self, row if np.ndim(value) else row[0])
        return self._constants[name]

    def constants(self, values: Array, bands: Array) -> Array:
        places = (
            tuple(range(len(THIRDS))) if len(values) == len(THIRDS) else tuple(bands.tolist()) or (-1,) * len(values)
        )
        if (key := (tuple(values), places)) not in self._constants:
            symbol, words = constants.described(np.array([value_of(value) for value in values]))
            self._constants[key] = np.array(_constant_row(values.tolist(), places, symbol, words), dtype=object)
        return self._constants[key]

    @contextmanager
    def _reading_symbols(self, is_on: bool = True) -> Iterator[None]:
        token = symbol_reader.set(self._spectra if is_on else None)
        try:
            yield
        finally:
            symbol_reader.reset(token)

    def _spectra(self, read: Callable[[Any], Array], value: Any, kind: Spectrum | None, bands: Any = None) -> Any:
        """The reader runs on the numbers, and again on the cells' places, which shows where each cell goes."""
        grid = as_grid(value)
        cells = [cell.expressions.item() if isinstance(cell, Symbol) else cell for row in grid for cell in row]
        numbers = [value_of(cell) if isinstance(cell, Expression) else cell for cell in cells]
        width = len(grid[0])
        places = np.arange(1.0, len(cells) + 1).reshape(-1, width)
        with self._reading_symbols(False):
            values = read([numbers[at : at + width] for at in range(0, len(cells), width)])
            if kind:
                places = Spectrum(0, math.inf, octaves=kind.octaves, first_of_16=kind.first_of_16)(places, bands)
        if not any(isinstance(cell, Expression) for cell in cells):
            return values
        operands = plain_operands(values)
        for at in np.ndindex(values.shape):
            cell = None if np.isnan(places[at]) else cells[int(places[at]) - 1]
            if isinstance(cell, Expression) and operands[at] is None:
                self.require(
                    self.pool.make("equal", cell, 0.0), f"{cell.symbol}: a band that was not measured must stay 0"
                )
            elif isinstance(cell, Expression):
                operands[at] = cell
                cell.band = int(OCTAVE_PLACES[at[-1]]) if values.shape[-1] == len(OCTAVES) else at[-1] if kind else -1
        for row in operands.reshape(-1, values.shape[-1]).tolist() if kind else ():
            if kind and (live := [cell for cell in row if isinstance(cell, Expression)]):
                self._require_limits(live, kind)
        return Symbol(self, operands)

    def _require_limits(self, live: list[Expression], kind: Spectrum) -> None:
        make = self.pool.make
        row = make(ROW, *live) if len(live) > 1 else live[0]
        assert isinstance(row, Expression)
        self.require_within(row, kind.lowest, kind.highest, kind.unit, len(live))
        if kind.end_zeros_unmeasured and not self.is_checked(live[0]) and min(map(value_of, live)) > 0:
            words = f"{live[0].symbol} must be above 0 in every band that was measured"
            self.require(make("greater", make("min", row), 0.0), words)


def _constant_row(figures: Sequence[Any], bands: Sequence[int], symbol: str, words: str) -> list[Any]:
    row: list[Any] = []
    step = Step(words, row)
    for figure, band in zip(figures, bands, strict=True):
        expression = Expression(CONSTANT, band=band, known=figure, symbol=symbol, step=step, is_fixed=True)
        row.append(None if figure is None else expression)
    return row
