"""An array of expressions that takes numpy's operators, so that the equations run on it unchanged."""

import math
from collections.abc import Callable, Iterator, Sequence
from functools import partial, reduce
from typing import Any, Protocol, cast

import numpy as np

from xl_acoustics.calc.bands import Array
from xl_acoustics.calc.symbolic import Symbolic
from xl_acoustics.unfolding.expressions import NO_BAND, ROW, Expression, ExpressionPool, Operand, Step, value_of

_SAME_AS = {"bitwise_and": "logical_and", "bitwise_or": "logical_or", "invert": "logical_not", "true_divide": "divide"}
_RESHAPING = (np.stack, np.column_stack, np.concatenate, np.broadcast_to, np.expand_dims, np.reshape, np.atleast_2d)


class Recorder(Protocol):
    """What a symbol needs of the tracer."""

    pool: ExpressionPool
    positive: set[Expression]

    def each(self, op: str, operands: list[Array]) -> Any:
        """Apply an operation to the operands, element by element."""

    def require(self, condition: Operand) -> None:
        """Make the formulas hold only while this is true."""

    def require_within(self, number: Expression, lowest: float, highest: float, unit: str) -> None:
        """Make the formulas hold only while the number is within these limits."""

    def figures(self, value: Any, bands: Sequence[int]) -> Array:
        """Return plain figures as operands, with names where they have any."""


def plain_operands(value: Any) -> Array:
    """Return numbers and texts as an array of operands."""
    given = np.asarray(value)
    operands = given.astype(object)
    return np.where(np.isnan(given), np.array(None), operands) if given.dtype.kind == "f" else operands


def _operands_of(value: Any) -> Array:
    return value.expressions if isinstance(value, Symbol) else plain_operands(value)


def _band_of(operand: Operand) -> int:
    return operand.band if isinstance(operand, Expression) else NO_BAND


class Symbol(np.lib.mixins.NDArrayOperatorsMixin, Symbolic):
    """An array of expressions. Its methods are numpy's and those of `Symbolic`, and record what those would do."""

    def __init__(self, recorder: Recorder, expressions: Any) -> None:
        self.recorder, self.expressions = recorder, np.asarray(expressions, dtype=object)
        self.shape, self.ndim = self.expressions.shape, self.expressions.ndim

    def _of(self, expressions: Any) -> Any:
        """Wrap expressions in a symbol. A single value that is no longer an expression becomes an ordinary number."""
        if isinstance(expressions, np.ndarray) and not expressions.ndim:
            expressions = expressions.item()
        if isinstance(expressions, (np.ndarray, Expression)):
            return Symbol(self.recorder, expressions)
        return value_of(expressions)

    def _operands(self, value: Any) -> Any:
        """Return a value as operands. Plain figures may get names, by the bands in which they meet this symbol."""
        if isinstance(value, Symbol):
            return value.expressions
        if type(value) in (int, float) and not math.isnan(value):
            return value
        bands = []
        if self.ndim and np.shape(value) == self.shape[-1:]:
            bands = list(map(_band_of, self.expressions.reshape(-1, self.shape[-1])[0]))
        return self.recorder.figures(value, bands)

    def _each(self, op: str, *values: Any) -> Any:
        return self._of(self.recorder.each(op, list(map(self._operands, values))))

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *values: Any, **options: Any) -> Any:
        if ufunc is np.isnan:
            return np.equal(self.expressions, np.array(None)).astype(bool)
        if method == "accumulate":
            return self._running(ufunc.__name__)
        if method == "__call__":
            return self._each(_SAME_AS.get(ufunc.__name__, ufunc.__name__), *values)
        return NotImplemented

    def __array_function__(self, function: Callable[..., Any], types: Any, values: Any, options: Any) -> Any:
        if function in _RESHAPING:
            first, *others = values
            operands: Any = self.expressions if first is self else list(map(_operands_of, first))
            return self._of(function(operands, *others, **options))
        if function is np.select:
            tests, choices, chosen = values
            for test, choice in zip(reversed(tests), reversed(choices), strict=True):
                chosen = np.where(test, choice, chosen)
            return chosen
        if function is np.clip:
            value, lowest, highest = values
            if np.isscalar(lowest) and np.isscalar(highest) and lowest == highest:
                return lowest
            if np.isscalar(lowest) and lowest == 0 and self.recorder.positive.issuperset(_operands_of(value).flat):
                return np.minimum(value, highest)
            return np.minimum(np.maximum(value, lowest), highest)
        if function is np.where:
            self._require_same_gaps(*values)
            return self._each("where", *values)
        if function is np.round:
            return self._each("round", self, values[1] if len(values) > 1 else 0)
        if function is np.cumsum:
            return self._running("add")
        if function is np.sort:
            return self._rows(self._sorted)
        return NotImplemented

    def _require_same_gaps(self, *values: Any) -> None:
        """Require each choice between a figure and a band without data to stay as it is, since no formula makes it."""
        tests, one, other = np.broadcast_arrays(*map(_operands_of, values))
        for test, *choices in zip(tests.flat, one.flat, other.flat, strict=True):
            if choices.count(None) == 1 and isinstance(test, Expression):
                self.recorder.require(test if value_of(test) else self.recorder.pool.make("logical_not", test))

    def _rows(self, change: Callable[[list[Operand]], list[Operand]]) -> Any:
        changed = [change(row) for row in self.expressions.reshape(-1, self.shape[-1]).tolist()]
        return self._of(np.array(changed, dtype=object).reshape(self.shape))

    def _row(self, operands: list[Operand]) -> Operand:
        return self.recorder.pool.make(ROW, *operands)

    def _sorted(self, row: list[Operand]) -> list[Operand]:
        cells = self._row(row)
        places = self.recorder.figures(np.arange(1, len(row) + 1), [])
        found = [self.recorder.pool.make("small", cells, place) for place in places]
        for expression, unsorted in zip(found, row, strict=True):
            if isinstance(expression, Expression):
                expression.band = _band_of(unsorted)
        return found

    def _running(self, op: str) -> Any:
        def running(row: list[Operand]) -> list[Operand]:
            found = row[:1]
            for operand in row[1:]:
                found.append(self.recorder.pool.make(op, found[-1], operand))
            step = Step(None, found, is_running=True)
            for expression in found[1:]:
                if isinstance(expression, Expression) and expression.args and not expression.step:
                    expression.step = step
            return found

        return self._rows(running)

    def _reduced(self, op: str, pairwise: str, axis: int, keepdims: bool = False) -> Any:
        """Reduce along a row with one function of a range, or down a column by taking the rows one by one."""
        make, moved = self.recorder.pool.make, np.moveaxis(self.expressions, axis, -1)

        def one(row: list[Operand]) -> Operand:
            if axis % self.ndim == self.ndim - 1 and len(row) > 1:
                return make(op, self._row(row))
            return reduce(partial(make, pairwise), row) if op == "sum" else make(pairwise, *row)

        found = np.array([one(row) for row in moved.reshape(-1, moved.shape[-1]).tolist()], dtype=object)
        found = found.reshape(moved.shape[:-1])
        return self._of(np.expand_dims(found, axis) if keepdims else found)

    def sum(self, axis: int, keepdims: bool = False) -> Any:
        """Return the sum along an axis."""
        return self._reduced("sum", "add", axis, keepdims)

    def mean(self, axis: int) -> Any:
        """Return the mean along an axis."""
        return self.sum(axis) / self.shape[axis]

    def min(self, axis: int) -> Any:
        """Return the least along an axis."""
        return self._reduced("min", "minimum", axis)

    def max(self, axis: int) -> Any:
        """Return the greatest along an axis."""
        return self._reduced("max", "maximum", axis)

    def ranks(self) -> Any:
        """Return each value's place, from 1 for the largest. Of equals, the first comes first."""
        row, make = self.expressions.tolist(), self.recorder.pool.make
        cells = self._row(row)
        found = [make("rank", row[0], cells)]
        found += [make("rank", row[at], cells, self._row(row[:at])) for at in range(1, len(row))]
        return self._of(np.array(found, dtype=object))

    def normal_cdf(self) -> Any:
        """Return the standard normal distribution's Φ of each value."""
        return self._each("normal_cdf", self)

    def or_else(self, text: str) -> Any:
        """Return the value, or this text where it cannot be calculated."""
        return self._each("or_else", self, text)

    def within(self, lowest: float, highest: float, unit: str, is_whole: bool) -> "Symbol":
        """Return this symbol, on condition that it stays in this range, and whole if it has to be."""
        if is_whole:
            self.recorder.require(self._each("equal", np.floor(cast(Array, self)), self).expressions.item())
        self.recorder.require_within(self.expressions.item(), lowest, highest, unit)
        return self

    def reshape(self, *shape: int) -> Any:
        """Return the same expressions in another shape."""
        return self._of(self.expressions.reshape(*shape))

    def copy(self) -> "Symbol":
        """Return this symbol itself, since none is ever changed."""
        return self

    def tolist(self) -> list[Any]:
        """Return nested lists of single symbols."""
        return [each.tolist() if getattr(each, "ndim", 0) else each for each in self]

    def __round__(self, decimals: int) -> Any:
        return self._each("round", self, decimals)

    def __len__(self) -> int:
        return len(self.expressions)

    def __iter__(self) -> Iterator[Any]:
        return map(self._of, self.expressions)

    def __getitem__(self, index: Any) -> Any:
        return self._of(self.expressions[index])

    # What follows takes the number itself, so the formulas then hold for that outcome alone.
    def __bool__(self) -> bool:
        expression, make = self.expressions.item(), self.recorder.pool.make
        if expression in self.recorder.positive:
            return True
        condition = expression if expression.is_logical else make("not_equal", expression, 0.0)
        outcome = bool(value_of(condition))
        self.recorder.require(condition if outcome else make("logical_not", condition))
        return outcome

    def __float__(self) -> float:
        value = value_of(self.expressions.item())
        if not math.isnan(value):
            self.recorder.require(self.recorder.pool.make("equal", self.expressions.item(), value))
        return float(value)

    def __int__(self) -> int:
        return int(float(self))

    def __str__(self) -> str:
        return f"{float(self):.15g}"

    def __format__(self, style: str) -> str:
        return format(float(self), style or ".15g")
