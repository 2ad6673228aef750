"""An equation and its source are said once, in its docstring. Worksheet functions take them from there.

Such a docstring has three paragraphs: what it gives, with the unit; the equation; and `Source: …`.
"""

from collections.abc import Callable
from typing import NamedTuple

_SOURCE = "Source: "


class Citation(NamedTuple):
    """Each is one line, with no full stop."""

    equation: str
    source: str


def citation(function: Callable[..., object]) -> Citation:
    """Return the equation and source of a function in `calc`. Both are empty for one that is no equation."""
    paragraphs = [" ".join(text.split()) for text in (function.__doc__ or "").split("\n\n")]
    match paragraphs:
        case [_, equation, source] if source.startswith(_SOURCE):
            return Citation(equation, source.removeprefix(_SOURCE))
    return Citation("", "")
