"""Names the steps of a traced call after the equations' own variables and functions, as each of those returns."""

import sys
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from pathlib import Path
from types import FrameType
from typing import Any

from xl_acoustics import calc
from xl_acoustics.unfolding.expressions import Expression, Step
from xl_acoustics.unfolding.symbols import Symbol

_EQUATIONS = str(Path(calc.__file__).parent)
_TOO_SMALL_TO_NAME = ("lg", "decibels", "energy", "either", "smallest", "largest")


def _name(name: str, value: Any) -> None:
    if not isinstance(value, Symbol):
        return
    for row in value.expressions.reshape(-1, value.shape[-1] if value.ndim else 1).tolist():
        fresh = [each for each in row if isinstance(each, Expression) and each.args and not (each.step or each.cell)]
        # A single operation, or a comparison, reads better where it is used.
        if fresh and not fresh[0].is_logical and any(getattr(arg, "args", ()) for arg in fresh[-1].args):
            step = Step(name, row)
            for expression in fresh:
                expression.step = step


def _on_event(frame: FrameType, event: str, returned: Any) -> None:
    if event != "return":
        return
    code = frame.f_code
    if not code.co_filename.startswith(_EQUATIONS) or not code.co_name.isidentifier():
        return
    variables = frame.f_locals
    for name in (*code.co_varnames[code.co_argcount :], *code.co_cellvars):
        _name(name, variables.get(name))
    if code.co_name not in _TOO_SMALL_TO_NAME:
        _name(code.co_name, returned)


@contextmanager
def _profiled_by(listener: Callable[[FrameType, str, Any], None] | None) -> Iterator[None]:
    before = sys.getprofile()
    sys.setprofile(listener)
    try:
        yield
    finally:
        sys.setprofile(before if callable(before) else None)


def listening() -> AbstractContextManager[None]:
    """Within this, Python's profiling hook tells of each function that returns."""
    return _profiled_by(_on_event)


def not_listening() -> AbstractContextManager[None]:
    """A pause, for work that runs no equation."""
    return _profiled_by(None)
