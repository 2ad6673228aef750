"""An expression as a spreadsheet formula, or as an equation in symbols."""

import math
from collections.abc import Callable
from functools import cache

from xl_acoustics.files.formula_text import literal
from xl_acoustics.unfolding.expressions import COMPARISONS, ROW, TYPED, Expression, Operand

_ATOM = 9
_INFIX = {"add": ("+", 2), "subtract": ("-", 2), "multiply": ("*", 3), "divide": ("/", 3), "power": ("^", 4)}
_INFIX |= {op: (sign, 1) for op, sign in COMPARISONS.items()}
_CALLS = {
    **{"sqrt": "SQRT", "log": "LN", "log10": "LOG10", "exp": "EXP", "absolute": "ABS", "floor": "INT"},
    **{"maximum": "MAX", "minimum": "MIN", "max": "MAX", "min": "MIN", "sum": "SUM", "small": "SMALL"},
    **{"where": "IF", "logical_and": "AND", "logical_or": "OR", "logical_not": "NOT", "round": "ROUND"},
    **{"normal_cdf": "NORMSDIST", "or_else": "IFERROR"},
}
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
}
_IN_SYMBOLS |= {"SQRT": "√", "LOG10": "lg", "LN": "ln", "SUM": "Σ", "INT": "floor", "NORMSDIST": "Φ"}
_POWERS = {10**0.1: "10^0.1", 2 ** (1 / 6): "2^(1/6)", 2 ** (-1 / 6): "2^(-1/6)"}
Text = tuple[str, int]  # with how tightly it binds


@cache
def _number(value: float) -> Text:
    """Python has folded 2π into 6.283…, which an auditor would have to unfold again."""
    text = f"{value:.15g}".upper()
    if value in _POWERS:
        return _POWERS[value], 4
    for power in (1, 2, 4) if len(text) > 12 else ():
        factor = float(f"{value / math.pi**power:.3g}")
        if math.isclose(factor * math.pi**power, value, rel_tol=1e-14):
            pi = "PI()" if power == 1 else f"PI()^{power}"
            return (pi, _ATOM if power == 1 else 4) if factor == 1 else (f"{factor:g}*{pi}", 3)
    return text, _ATOM if value >= 0 else 3


class FormulaWriter:
    """`refer` gives the text that stands for an expression, or nothing if the expression is to be spelled out."""

    def __init__(self, refer: Callable[[Expression], str], in_symbols: bool = False) -> None:
        self._refer, self._in_symbols = refer, in_symbols
        self._written: dict[Expression, Text] = {}

    def text(self, operand: Operand) -> str:
        return self._text(operand)[0]

    def spelled_out(self, operand: Operand) -> str:
        """For the expression's own cell."""
        return self._spelled(operand)[0] if isinstance(operand, Expression) and operand.args else self.text(operand)

    def _text(self, operand: Operand) -> Text:
        if type(operand) is Expression:
            if not (text := self._written.get(operand)):
                reference = self._refer(operand)
                text = (reference, 0 if operand.op == TYPED else _ATOM) if reference else self._spelled(operand)
                self._written[operand] = text
            return text
        if type(operand) is bool or isinstance(operand, str):
            return literal(operand), _ATOM
        assert operand is not None
        number = _number(float(operand))  # type: ignore[arg-type]
        return (number[0].replace("PI()", "π").replace("*", ""), number[1]) if self._in_symbols else number

    def _within(self, operand: Operand, rank: int, is_first: bool = True) -> str:
        text, own = self._text(operand)
        return text if own >= rank and (is_first or text[0] != "-") else f"({text})"

    def _sign(self, sign: str) -> str:
        return _IN_SYMBOLS.get(sign, sign.lower()) if self._in_symbols else sign

    def _spelled(self, expression: Expression) -> Text:
        op, args = expression.op, expression.args
        if op == "negative":  # a spreadsheet reads -x^2 as (-x)^2
            is_product = getattr(args[0], "op", "") == "multiply" and isinstance(args[0].args[0], float | int)
            return "-" + self._within(args[0], 3 if is_product else _ATOM, is_first=False), 3
        if op in _INFIX:
            sign, rank = _INFIX[op]
            left = self._within(args[0], rank + (sign == "^" or rank == 1))
            return left + self._sign(sign) + self._within(args[1], rank + 1, is_first=rank == 1), rank
        parts = [self.text(arg) for arg in args]
        if op == "rank":
            value, row, *before = parts
            ties = "".join(f"+COUNTIF({cells},{value})" for cells in before)
            return (f"place of {value}" if self._in_symbols else f"RANK({value},{row}){ties}"), 2
        joined = (", " if self._in_symbols else ",").join(parts)
        return (joined if op == ROW else f"{self._sign(_CALLS[op])}({joined})"), _ATOM
