"""The equations also run on symbols, which record them as spreadsheet formulas. This is all that they know of that."""

import math
from collections.abc import Callable
from contextvars import ContextVar
from typing import Any


class Symbolic:
    """Stands for a number or an array in a workbook, and takes numpy's operators. These are its other steps."""

    within: Callable[[float, float, str, bool], Any]  # itself, on condition of this range and unit, and of being whole
    ranks: Callable[[], Any]  # 1 for the largest; of equals, the first comes first
    normal_cdf: Callable[[], Any]
    or_else: Callable[[str], Any]  # this text, where it cannot be calculated


# While symbols are in use: takes a reader, its cells and its limits, and gives the symbols that it would read.
symbol_reader: ContextVar[Callable[..., Any] | None] = ContextVar("symbol_reader", default=None)


def is_unmeasured(value: Any) -> bool:
    return not isinstance(value, Symbolic) and math.isnan(value)
