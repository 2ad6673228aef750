"""One cell's worth of arithmetic, as a tree. Equal trees are one object, so that a step is written once."""

import math
import operator
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from statistics import NormalDist
from typing import Any, TypeAlias

from xl_acoustics.files.addresses import Area

CELL, CONSTANT, TYPED, ROW = "cell", "constant", "typed", "row"  # a workbook's cell; a named figure; a user's own text
COMPARISONS = {"less": "<", "less_equal": "<=", "greater": ">", "greater_equal": ">=", "equal": "=", "not_equal": "<>"}
_LOGICAL = {*COMPARISONS, "logical_and", "logical_or", "logical_not"}
_OPPOSITES = dict(
    zip(COMPARISONS, ("greater_equal", "greater", "less_equal", "less", "not_equal", "equal"), strict=True)
)
_PER_DECIBEL = math.log(10) / 10
_VALUES: dict[str, Callable[..., Any]] = {
    **{op: getattr(operator, name) for op, name in zip(COMPARISONS, ("lt", "le", "gt", "ge", "eq", "ne"), strict=True)},
    **{"add": operator.add, "subtract": operator.sub, "multiply": operator.mul, "divide": operator.truediv},
    **{"negative": operator.neg, "power": math.pow, "absolute": abs, "floor": math.floor},
    **{"sqrt": math.sqrt, "log": math.log, "log10": math.log10, "exp": math.exp},
    **{"logical_and": operator.and_, "logical_or": operator.or_, "logical_not": operator.not_},
    **{"maximum": max, "minimum": min, "max": max, "min": min, "sum": sum, "normal_cdf": NormalDist().cdf},
    ROW: lambda *values: values,
    "where": lambda condition, then, otherwise: then if condition else otherwise,
    "round": lambda value, digits: round(value, int(digits)),
    "small": lambda values, k: sorted(values)[int(k) - 1],
    "rank": lambda value, row, before=(): 1 + sum(other > value for other in row) + before.count(value),
    "or_else": lambda value, _: value,
}
Operand: TypeAlias = "Expression | float | bool | str | None"  # None is a band that was not measured


@dataclass(eq=False)
class Step:
    """Expressions that get a row of their own."""

    name: str
    expressions: Sequence[Operand]
    is_needed: bool = False  # its cells refer to each other, so it cannot be left to the caller's row


@dataclass(eq=False, slots=True)
class Expression:
    op: str
    args: tuple[Any, ...] = ()
    band: int = -1
    known: Any = None  # its value, once that is asked for
    symbol: str = ""
    name: str = ""  # defined name
    cell: Area | None = None
    step: Step | None = None
    is_typed: bool = True  # it rests on typed cells alone, and on no formula
    is_fixed: bool = False  # it rests on constants alone
    is_gated: bool = False  # it is an error whenever the copy is void
    is_positive: bool = False  # by its range
    may_fail: bool = False  # it is meaningless in bands where its branch is not chosen

    @property
    def is_logical(self) -> bool:
        return self.op in _LOGICAL


def value_of(operand: Operand) -> Any:
    if not isinstance(operand, Expression):
        return math.nan if operand is None else operand
    if operand.known is None and operand.args:
        operand.known = _worked_out(operand.op, [value_of(arg) for arg in operand.args])
    return operand.known


def _worked_out(op: str, values: Sequence[Any]) -> Any:
    try:
        found = _VALUES[op](*values)
    except (ValueError, ArithmeticError):
        return math.nan
    return float(found) if type(found) is int else found


def _is(operand: Operand, *numbers: float) -> bool:
    return type(operand) in (float, int, bool) and operand in numbers


@dataclass
class ExpressionPool:
    _made: dict[tuple[Any, ...], Expression] = field(default_factory=dict)
    may_fail: bool = False  # of the expressions that are being made

    def make(self, op: str, *args: Any) -> Operand:
        if expression := self._made.get(key := (op, args)):
            return expression
        if op == "where" and not isinstance(args[0], Expression):
            return args[1] if args[0] else args[2]
        if None in args:
            if op == "where":  # the other branch only marks what cannot be calculated
                return args[1] if value_of(args[0]) else args[2]
            return op == "not_equal" if op in COMPARISONS else None
        if Expression not in map(type, args) and op != ROW:
            return _worked_out(op, args)
        if (simpler := self._simpler(op, args)) is not NotImplemented:
            return simpler
        band, is_typed, is_fixed, may_fail = -1, True, True, self.may_fail and op in ("sqrt", "log")
        for arg in args:
            if isinstance(arg, Expression):
                band = arg.band if arg.band > band and op != ROW else band
                is_typed, is_fixed = is_typed and arg.is_typed, is_fixed and arg.is_fixed
                may_fail = may_fail or arg.may_fail
        if op == "where":
            may_fail = all(getattr(arg, "may_fail", False) for arg in args[1:])
        expression = self._made[key] = Expression(
            op, args, band, is_typed=is_typed, is_fixed=is_fixed, may_fail=may_fail
        )
        return expression

    def _simpler(self, op: str, args: tuple[Any, ...]) -> Any:
        first, last = args[0], args[-1]
        if op in ("add", "multiply", "maximum", "minimum", "logical_and", "logical_or") and len(args) == 2:
            expression, other = (first, last) if isinstance(first, Expression) else (last, first)
            neutral, decisive = _NEUTRAL_AND_DECISIVE[op]
            if _is(other, neutral) and not (expression.is_logical and op == "multiply"):
                return expression
            if _is(other, *decisive):
                return other
            if op == "multiply" and _is(other, -1):
                return self.make("negative", expression)
        if op == "add" and (getattr(last, "op", "") == "negative" or (type(last) in (float, int) and last < 0)):
            return self.make("subtract", first, self.make("negative", last))
        if op == "subtract" and (getattr(last, "op", "") == "negative" or (type(last) in (float, int) and last < 0)):
            return self.make("add", first, self.make("negative", last))
        if (op == "subtract" and _is(last, 0)) or (op in ("divide", "power") and _is(last, 1)):
            return first
        if op == "subtract" and _is(first, 0):
            return self.make("negative", last)
        if op == "divide" and _is(first, 0):
            return 0.0
        if op == "negative" and first.op in ("negative", "subtract"):
            return first.args[0] if first.op == "negative" else self.make("subtract", *first.args[::-1])
        if op == "logical_not" and first.op in _OPPOSITES:
            return self.make(_OPPOSITES[first.op], *first.args)
        if op == "power" and _is(last, 0.5):
            return self.make("sqrt", first)
        if op == "exp" and first.op == "multiply" and _is(first.args[1], _PER_DECIBEL):
            return self.make("power", 10.0, self.make("divide", first.args[0], 10.0))
        if op in ("maximum", "minimum") and len(args) == 1:
            return first
        return last if op == "where" and args[1] == last else NotImplemented


_NEUTRAL_AND_DECISIVE: dict[str, tuple[float, tuple[float, ...]]] = {
    "add": (0, (math.inf, -math.inf)),
    "multiply": (1, (0,)),
    "maximum": (-math.inf, (math.inf,)),
    "minimum": (math.inf, (-math.inf,)),
    "logical_and": (1, (0,)),
    "logical_or": (0, (1,)),
}
