"""An expression as a spreadsheet formula, or as an equation in symbols."""

import math
import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

from xl_acoustics.files.formula_text import literal
from xl_acoustics.unfolding.expressions import AS_WRITTEN, COMPARISONS, ROW, Expression, Operand

_LOOSEST, _COMPARISON, _SUM, _PRODUCT, _POWER, _ATOM = range(6)  # how tightly each binds


@dataclass(slots=True)
class _Spelled:
    text: str
    rank: int


_INFIX = {
    "add": _Spelled("+", _SUM),
    "subtract": _Spelled("-", _SUM),
    "multiply": _Spelled("*", _PRODUCT),
    "divide": _Spelled("/", _PRODUCT),
    "power": _Spelled("^", _POWER),
} | {op: _Spelled(sign, _COMPARISON) for op, sign in COMPARISONS.items()}
_CALLS = {
    "sqrt": "SQRT",
    "log": "LN",
    "log10": "LOG10",
    "exp": "EXP",
    "absolute": "ABS",
    "floor": "INT",
    "maximum": "MAX",
    "minimum": "MIN",
    "max": "MAX",
    "min": "MIN",
    "sum": "SUM",
    "small": "SMALL",
    "where": "IF",
    "logical_and": "AND",
    "logical_or": "OR",
    "logical_not": "NOT",
    "round": "ROUND",
    "normal_cdf": "NORMSDIST",
    "or_else": "IFERROR",
}
_CRITERIA = {"zeros": "0", "negatives": '"<0"'}  # of COUNTIF
_IN_SYMBOLS = {
    "*": "·",
    "-": " − ",
    "+": " + ",
    "<=": " ≤ ",
    ">=": " ≥ ",
    "<": " < ",
    ">": " > ",
    "=": " = ",
    "<>": " ≠ ",
    "SQRT": "√",
    "LOG10": "lg",
    "LN": "ln",
    "SUM": "Σ",
    "INT": "floor",
    "NORMSDIST": "Φ",
    "SMALL": "kth smallest",
}
_RAISED: dict[Operand, str] = {2: "²", 4: "⁴"}
_POWERS = {10**0.1: "10^0.1", 2 ** (1 / 6): "2^(1/6)", 2 ** (-1 / 6): "2^(-1/6)"}
_POWERS_OF_PI = {1: _Spelled("PI()", _ATOM), 2: _Spelled("PI()^2", _POWER), 4: _Spelled("PI()^4", _POWER)}
_LONGEST_TYPED_NUMBER = 12  # characters


@cache
def _number(value: float) -> _Spelled:
    """Python has folded 2π into 6.283…, which an auditor would have to unfold again."""
    if value in _POWERS:
        return _Spelled(_POWERS[value], _POWER)
    text = f"{value:.15g}".upper()
    if len(text) > _LONGEST_TYPED_NUMBER:
        for power, pi in _POWERS_OF_PI.items():
            factor = float(f"{value / math.pi**power:.3g}")
            if math.isclose(factor * math.pi**power, value, rel_tol=1e-14):
                return pi if factor == 1 else _Spelled(f"{factor:g}*{pi.text}", _PRODUCT)
    return _Spelled(text, _ATOM if value >= 0 else _PRODUCT)


class FormulaWriter:
    """`refer` gives the text that stands for an expression, or nothing if the expression is to be spelled out."""

    def __init__(self, refer: Callable[[Expression], str], in_symbols: bool = False) -> None:
        self._refer, self._in_symbols = refer, in_symbols
        self._written: dict[Expression, _Spelled] = {}

    def text(self, operand: Operand) -> str:
        """For a cell that uses the operand."""
        return self._used(operand).text

    def spelled_out(self, operand: Operand) -> str:
        """For the operand's own cell."""
        if isinstance(operand, Expression) and operand.args:
            return self._spelled(operand).text
        return self.text(operand)

    def _used(self, operand: Operand) -> _Spelled:
        if isinstance(operand, Expression):
            if known := self._written.get(operand):
                return known
            if reference := self._refer(operand):
                used = _Spelled(reference, _LOOSEST if operand.op == AS_WRITTEN else _ATOM)
            else:
                used = self._spelled(operand)
            self._written[operand] = used
            return used
        if isinstance(operand, (bool, str)):
            return _Spelled(literal(operand), _ATOM)
        assert operand is not None
        number = _number(float(operand))
        if self._in_symbols:
            return _Spelled(
                number.text.replace("PI()^2", "π²").replace("PI()^4", "π⁴").replace("PI()", "π").replace("*", ""),
                number.rank,
            )
        return number

    def _bracketed(self, operand: Operand, least_rank: int, may_have_sign: bool) -> str:
        used = self._used(operand)
        if used.rank < least_rank or (used.text.startswith("-") and not may_have_sign):
            return f"({used.text})"
        return used.text

    def _sign(self, sign: str) -> str:
        return _IN_SYMBOLS.get(sign, sign.lower()) if self._in_symbols else sign

    def _spelled(self, expression: Expression) -> _Spelled:
        op, args = expression.op, expression.args
        if op == "negative":  # a spreadsheet reads -x^2 as (-x)^2
            is_multiple = args[0].op == "multiply" and isinstance(args[0].args[0], float | int)
            negated = self._bracketed(args[0], _PRODUCT if is_multiple else _ATOM, may_have_sign=False)
            return _Spelled(f"-{negated}", _PRODUCT)
        if op in _INFIX:
            return self._infix(op, *args)
        parts = [self.text(arg) for arg in args]
        if op in _CRITERIA:
            return _Spelled(f"COUNTIF({parts[0]},{_CRITERIA[op]})", _ATOM)
        if op == "rank":
            value, row, *before = parts
            ties = "".join(f"+COUNTIF({cells},{value})" for cells in before)
            return _Spelled(f"place of {value}" if self._in_symbols else f"RANK({value},{row}){ties}", _SUM)
        joined = (", " if self._in_symbols else ",").join(parts)
        if self._in_symbols and op == "sqrt" and not re.search(r"[ (·/]", re.sub(r"^\([^()]*\)$", "", joined)):
            return _Spelled(f"√{joined}", _ATOM)
        return _Spelled(joined if op == ROW else f"{self._sign(_CALLS[op])}({joined})", _ATOM)

    def _infix(self, op: str, first: Operand, second: Operand) -> _Spelled:
        sign, rank = _INFIX[op].text, _INFIX[op].rank
        left = self._bracketed(first, rank if rank in (_SUM, _PRODUCT) else rank + 1, may_have_sign=True)
        if self._in_symbols and op == "power" and second in _RAISED:
            return _Spelled(left + _RAISED[second], rank)
        if op == "equal" and type(second) is float and not self._in_symbols:
            right = literal(second)  # with all its digits, or a number would not equal itself
        else:
            right = self._bracketed(second, rank + 1, may_have_sign=rank == _COMPARISON)
        return _Spelled(left + self._sign(sign) + right, rank)
