"""Formulas, built from named cells and known functions so that a mistake fails when the template is built."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import partial, reduce
from typing import TypeAlias

from xl_acoustics.files.addresses import Area
from xl_acoustics.functions import REGISTRY

COMPARISON, JOINING, SUM, PRODUCT, POWER, ATOM = range(6)
_MANY = 255
# The fewest and most arguments. All are in Excel 2016 and LibreOffice 7.4.
PLAIN_FUNCTIONS = {
    **dict.fromkeys(("NA", "TODAY"), (0, 0)),
    **dict.fromkeys(("ABS", "COLUMN", "COLUMNS", "COUNTBLANK", "FORMULATEXT", "ISERR", "ISERROR", "ISNA"), (1, 1)),
    **dict.fromkeys(("INT", "ISFORMULA"), (1, 1)),
    **dict.fromkeys(("ISNUMBER", "ISTEXT", "LOG10", "N", "NOT", "ROWS", "SHEET", "SQRT", "VALUE"), (1, 1)),
    **dict.fromkeys(("CORREL", "COUNTIF", "HYPERLINK", "IFERROR", "IFNA", "INTERCEPT", "LEFT", "ROUND"), (2, 2)),
    **dict.fromkeys(("ROUNDUP", "SEARCH", "SLOPE", "SMALL"), (2, 2)),
    **dict.fromkeys(
        ("AND", "AVERAGE", "COUNT", "COUNTA", "MAX", "MIN", "OR", "SUM", "SUMPRODUCT", "SUMSQ"), (1, _MANY)
    ),
    **dict.fromkeys(("IF", "INDEX", "FIXED"), (2, 3)),
    **dict.fromkeys(("MATCH", "SUMIF"), (3, 3)),
    "SUBSTITUTE": (3, 4),
    "ROW": (0, 1),
    "CHOOSE": (2, _MANY),
}
_SINCE_2013 = ("FORMULATEXT", "IFNA", "ISFORMULA", "SHEET")  # files store these with a prefix


@dataclass(eq=False, slots=True)  # a frozen one takes three times as long to make
class Formula:
    """A formula's text, with what is needed to nest it in another. Python's operators build larger ones."""

    text: str
    rank: int = ATOM
    function: str = ""  # if the whole of it is a call
    arguments: tuple["Formula", ...] = ()

    def within(self, rank: int) -> str:
        """Return the text, in brackets if an operator of this rank would otherwise split it."""
        return self.text if self.rank >= rank else f"({self.text})"

    def __bool__(self) -> bool:
        raise TypeError(f"{self.text} has no value until it is calculated")

    def __add__(self, other: "Operand") -> "Formula":
        return infix(self, "+", other)

    def __radd__(self, other: "Operand") -> "Formula":
        return infix(other, "+", self)

    def __sub__(self, other: "Operand") -> "Formula":
        return infix(self, "-", other)

    def __rsub__(self, other: "Operand") -> "Formula":
        return infix(other, "-", self)

    def __mul__(self, other: "Operand") -> "Formula":
        return infix(self, "*", other)

    def __rmul__(self, other: "Operand") -> "Formula":
        return infix(other, "*", self)

    def __truediv__(self, other: "Operand") -> "Formula":
        return infix(self, "/", other)

    def __rtruediv__(self, other: "Operand") -> "Formula":
        return infix(other, "/", self)

    def __rpow__(self, other: "Operand") -> "Formula":
        return infix(other, "^", self)

    def __neg__(self) -> "Formula":
        return Formula(f"-{self.within(ATOM)}", SUM)  # a spreadsheet reads -x^2 as (-x)^2

    def __lt__(self, other: "Operand") -> "Formula":
        return infix(self, "<", other)

    def __le__(self, other: "Operand") -> "Formula":
        return infix(self, "<=", other)

    def __gt__(self, other: "Operand") -> "Formula":
        return infix(self, ">", other)

    def __ge__(self, other: "Operand") -> "Formula":
        return infix(self, ">=", other)

    def equals(self, other: "Operand") -> "Formula":
        """Return the test that it equals the other."""
        return infix(self, "=", other)

    def differs(self, other: "Operand") -> "Formula":
        """Return the test that it differs from the other."""
        return infix(self, "<>", other)

    @property
    def blank(self) -> "Formula":
        """Return the test that it is blank or an empty text."""
        return self.equals("")

    @property
    def given(self) -> "Formula":
        """Return the test that it holds something."""
        return self.differs("")


Operand: TypeAlias = Formula | Area | str | float | bool  # a str is a text
BAD_VALUE = Formula("#VALUE!")
_RANKS = {"+": SUM, "-": SUM, "*": PRODUCT, "/": PRODUCT, "^": POWER, "&": JOINING}


def formula_of(operand: Operand) -> Formula:
    """Return an operand as a formula. A string becomes a quoted text."""
    if isinstance(operand, Formula):
        return operand
    if isinstance(operand, Area):
        return Formula(str(operand))
    if isinstance(operand, str):
        return Formula('"' + operand.replace('"', '""') + '"')
    if isinstance(operand, bool):
        return Formula(str(operand).upper())
    return Formula(f"{operand:.15g}".upper(), SUM if operand < 0 else ATOM)


def infix(left: Operand, sign: str, right: Operand) -> Formula:
    """Return two operands with an operator between them, and brackets where they are needed."""
    rank = _RANKS.get(sign, COMPARISON)
    left_rank = rank + 1 if sign == "^" else rank
    return Formula(formula_of(left).within(left_rank) + sign + formula_of(right).within(rank + 1), rank)


def joined(*parts: Operand) -> Formula:
    """Return a formula that joins these parts into one text."""
    merged = [parts[0]]
    for part in parts[1:]:
        if isinstance(part, str) and isinstance(merged[-1], str) and len(merged[-1] + part) < _MANY:
            merged[-1] += part
        else:
            merged.append(part)
    return reduce(lambda left, right: infix(left, "&", right), merged[1:], formula_of(merged[0]))


def total(terms: Iterable[Formula]) -> Formula:
    """Return a formula that adds these terms."""
    return reduce(Formula.__add__, terms)


def count_where(condition: Formula) -> Formula:
    """Return a formula that counts the cells for which a condition holds."""
    return call("SUMPRODUCT", Formula(f"--{condition.within(ATOM)}"))


def filled_count(*ranges: Formula) -> Formula:
    """Return a formula that counts filled cells. COUNTA would also count a link that gives an empty text."""
    return total(count_where(cells.given) for cells in ranges)


def call(function: str, *operands: Operand) -> Formula:
    """Return a call. Raise TypeError if the function does not take so many arguments."""
    if declared := REGISTRY.get(function):
        fewest, most = declared.fewest, _MANY if declared.parameters[-1].repeats else len(declared.parameters)
    else:
        fewest, most = PLAIN_FUNCTIONS[function]
    if not fewest <= len(operands) <= most:
        raise TypeError(f"{function} takes {fewest} to {most} arguments, and got {len(operands)}")
    arguments = tuple(map(formula_of, operands))
    prefix = "_xlfn." if function in _SINCE_2013 else ""
    text = f"{prefix}{function}({','.join(argument.text for argument in arguments)})"
    return Formula(text, ATOM, function, arguments)


class _Functions:
    def __getattr__(self, function: str) -> Callable[..., Formula]:
        return partial(call, function)


class Names:
    """Defined names as formulas: `named.sep_length` is that name, and `Names("sep").m` is m_sep."""

    def __init__(self, suffix: str = "") -> None:
        self._suffix = suffix and f"_{suffix}"

    def __getitem__(self, name: str) -> Formula:
        return Formula(name + self._suffix)

    def __getattr__(self, name: str) -> Formula:
        return self[name]


fx, named = _Functions(), Names()


def when(condition: Operand, value: Operand, otherwise: Operand = "") -> Formula:
    """Return an IF, which gives an empty text unless `otherwise` says more."""
    return fx.IF(condition, value, otherwise)


def echo(cell: Operand) -> Formula:
    """Return a reference that keeps a blank blank, where a plain one would show 0."""
    return when(formula_of(cell).blank, "", cell)


def in_place(formula: Formula, *inputs: str) -> Formula:
    """Return a formula that fails while one of these inputs is moved; without names, any that ratings depend on."""
    flags = [Names(name).placed for name in inputs] or [named.inputs_in_place]
    return fx.IF(flags[0] if len(flags) == 1 else fx.AND(*flags), formula)


def check_of(
    formula: Formula, worded: Callable[[Formula], Formula] = lambda finding: finding, function: str = "CHECK_CALL"
) -> Formula:
    """Return a formula that says in words what is wrong with the call in this one."""
    if formula.function in REGISTRY:
        return worded(call(function, formula.function, *formula.arguments))
    if formula.function == "IF":
        condition, *branches = formula.arguments
        return fx.IF(condition, *(check_of(branch, worded, function) for branch in branches))
    return formula_of("ok")
