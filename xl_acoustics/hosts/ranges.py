"""Users' formulas that give a range to what takes one value.

Excel then works through the range cell by cell, and formualizer silently takes its first cell.
"""

from collections.abc import Callable

from xl_acoustics.files import formula_tree as tree
from xl_acoustics.files.formula_tree import Node

EACH, SEEN = "XLA_EACH", "XLA_SEEN"
_NAMES = (
    "ABS ACOS ASIN ATAN ATAN2 CEILING COS COSH DEGREES EVEN EXP FACT FLOOR INT LN LOG LOG10 MOD MROUND ODD POWER "
    "QUOTIENT RADIANS ROUND ROUNDDOWN ROUNDUP SIGN SIN SINH SQRT TAN TANH TRUNC CHAR CLEAN CODE CONCATENATE EXACT "
    "FIND FIXED LEFT LEN LOWER MID NUMBERVALUE PROPER REPLACE REPT RIGHT SEARCH SUBSTITUTE TEXT TRIM UPPER VALUE NOT "
    "ISERR ISEVEN ISODD ISLOGICAL ISNONTEXT ERROR.TYPE DATE DAY HOUR MINUTE MONTH SECOND WEEKDAY YEAR NORM.DIST "
    "NORM.INV NORM.S.DIST NORM.S.INV NORMDIST NORMSDIST NORMINV NORMSINV"
)
OF_ONE_VALUE = frozenset(_NAMES.split())
_PASS_RANGES_ON = (
    "IF",
    "IFERROR",
    "IFNA",
    "ISNUMBER",
    "ISTEXT",
    "ISBLANK",
    "ISERROR",
    "ISNA",
    "TRANSPOSE",
    "MMULT",
    SEEN,
)
_EVERY_OTHER = range(1, 255, 2)
# The arguments that take one value, in functions that the engine cannot be helped with.
_SINGLE_ARGUMENTS = {
    **dict.fromkeys(
        ("MATCH", "VLOOKUP", "HLOOKUP", "LOOKUP", "XLOOKUP", "XMATCH", "CHOOSE", "RANK", "ROW", "COLUMN", "N", "T"),
        (0,),
    ),
    **dict.fromkeys(("COUNTIF", "SUMIF", "AVERAGEIF", "LARGE", "SMALL", "PERCENTILE", "QUARTILE"), (1,)),
    **dict.fromkeys(("SUMIFS", "AVERAGEIFS", "MAXIFS", "MINIFS"), range(2, 255, 2)),
    "COUNTIFS": _EVERY_OTHER,
    "INDEX": (1, 2),
}


class UntrustedError(ValueError):
    """The engine would give another value than Excel."""


def cell_by_cell(
    formula: str, is_array: bool, is_range: Callable[[str], bool], is_built_in: Callable[[str], bool]
) -> str:
    """The formula as the engine gets it right. `is_range` tells whether a reference has several cells."""

    def several(node: Node, calls_count: bool = False) -> bool:
        if node.kind == tree.REFERENCE:
            return is_range(node.text)
        if node.function and node.function != SEEN and not is_built_in(node.function):
            return calls_count
        if node.function == "INDEX":
            return calls_count or any(str(part) in ("0", "") for part in node.parts[1:])
        passes_on = node.kind != tree.CALL or node.function in OF_ONE_VALUE or node.function in _PASS_RANGES_ON
        return node.text.startswith("{") or (passes_on and any(several(part, calls_count) for part in node.parts))

    def mended(node: Node, parent: str) -> Node:
        name = node.function
        single = () if parent == "MIN" and name in ("ROW", "COLUMN") else _SINGLE_ARGUMENTS.get(name, ())
        if any(several(part) for at, part in enumerate(node.parts) if at in single):
            raise UntrustedError(f"calc cannot take {name} through a range cell by cell; use a helper column")
        parts = tuple(mended(part, name) for part in node.parts)
        if name in OF_ONE_VALUE and any(
            several(part, calls_count=True) or part.function == "IF" for part in node.parts
        ):
            return Node(tree.CALL, EACH, (Node(tree.TEXT, f'"{name}"'), *parts))
        return Node(node.kind, node.text, parts)

    try:
        root = tree.parsed(formula)
    except ValueError:
        return formula  # the engine has its own say on it
    if not is_array and not root.text.startswith("{") and root.function != "INDEX" and several(root):
        raise UntrustedError(
            "it gives a range to one cell, and programs differ on which value that is; enter it as an array formula"
        )
    return str(mended(root, ""))
