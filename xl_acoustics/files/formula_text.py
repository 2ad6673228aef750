"""Finding add-in calls in a formula's text."""

import re
from functools import lru_cache

from xl_acoustics.cells.values import Cell, CellError

_STRING = r'"(?:[^"]++|"")*"'
# Excel ties a call to the add-in's file as [1]!NAME( or 'C:\…\xl_acoustics.xlam'!NAME(, and marks a lost one _xludf.
_CALL = re.compile(
    rf"{_STRING}|(\[\d+\]!|'(?:[^']|'')*'!|[\w.-]++(?<=\.xlam)!|_xludf\.|_xll\.|)(?:([A-Z_][\w.]*+)\(|[\w.]+)", re.I
)
_PIECE = 120  # letters, each of which may count twice against Excel's limit of 255 in one text
_MAY_BE_TIED = re.compile(r"![\w.]+\(|_[xX][lL][ulUL]")


@lru_cache(maxsize=8192)
def called(formula: str) -> tuple[str, ...]:
    """The names of all functions that a formula calls, in upper case."""
    return tuple(name.upper() for _, name in _CALL.findall(formula) if name)


def _is_add_ins(name: str | None) -> bool:
    from xl_acoustics.functions import REGISTRY  # slow to import, and needed only where a call may be tied

    return (name or "").upper() in REGISTRY


def ties(formula: str) -> set[str]:
    """The files that its add-in calls are tied to, as they are written."""
    found = _CALL.findall(formula) if _MAY_BE_TIED.search(formula) else ()
    return {tie for tie, name in found if tie and _is_add_ins(name)}


def untied(formula: str) -> str:
    """The formula with its add-in calls freed from any file."""
    if not _MAY_BE_TIED.search(formula):
        return formula
    return _CALL.sub(lambda match: f"{match[2]}(" if match[1] and _is_add_ins(match[2]) else match[0], formula)


_NOT_A_NAME = re.compile(
    rf"{_STRING}|(?:'(?:[^']|'')*'|\w+)![$\w:]+|#[A-Z/0]+[!?]?|[\w.]+\(|\$?\b[A-Z]{{1,3}}\$?\d+\b|\b\d[\w.]*"
)


def names_in(formula: str) -> set[str]:
    """The defined names that a formula uses."""
    return set(re.findall(r"[A-Za-z_][\w.]*", _NOT_A_NAME.sub(" ", formula))) - {"TRUE", "FALSE"}


def literal(value: Cell) -> str:
    """The value as a formula writes it. A long text is joined from pieces."""
    if isinstance(value, CellError):
        return value.code
    if isinstance(value, str):
        pieces = [value[start : start + _PIECE] for start in range(0, len(value), _PIECE)] or [""]
        return "&".join('"' + piece.replace('"', '""') + '"' for piece in pieces)
    return repr(value).removesuffix(".0").upper()
