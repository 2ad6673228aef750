"""Names the steps of a traced call after the equations' own variables and functions, as each of those returns."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext
from pathlib import Path
from types import CodeType, FrameType
from typing import Any

from xl_acoustics import calc
from xl_acoustics.unfolding.expressions import Expression, Step
from xl_acoustics.unfolding.symbols import Symbol

_EQUATIONS = str(Path(calc.__file__).parent)
_TOO_SMALL_TO_NAME = ("lg", "decibels", "energy")


def _name(name: str, value: Any) -> None:
    for row in (
        value.expressions.reshape(-1, value.shape[-1] if value.ndim else 1).tolist()
        if isinstance(value, Symbol)
        else ()
    ):
        fresh = [
            expression
            for expression in row
            if isinstance(expression, Expression) and expression.args and not expression.step and not expression.cell
        ]
        # A single operation, or a comparison, reads better where it is used.
        if fresh and not fresh[0].is_logical and any(getattr(arg, "args", ()) for arg in fresh[-1].args):
            step = Step(name, row)
            for expression in fresh:
                expression.step = step


def _name_steps(frame: FrameType, returned: Any) -> None:
    code, variables = frame.f_code, frame.f_locals
    for name in (*code.co_varnames[code.co_argcount :], *code.co_cellvars):
        _name(name, variables.get(name))
    if code.co_name not in _TOO_SMALL_TO_NAME:
        _name(code.co_name, returned)


def _is_equation(code: CodeType) -> bool:
    return code.co_filename.startswith(_EQUATIONS) and code.co_name.isidentifier()


if sys.version_info >= (3, 12):  # where a profiler is slow to turn on and off
    _TOOL, _RETURN = 4, sys.monitoring.events.PY_RETURN  # an id that Python gives to no tool
    not_listening = nullcontext

    def _on_return(code: CodeType, offset: int, returned: Any) -> Any:
        return _name_steps(sys._getframe(1), returned) if _is_equation(code) else sys.monitoring.DISABLE

    @contextmanager
    def listening() -> Iterator[None]:
        if not sys.monitoring.get_tool(_TOOL):
            sys.monitoring.use_tool_id(_TOOL, __name__)
            sys.monitoring.register_callback(_TOOL, _RETURN, _on_return)
        sys.monitoring.set_events(_TOOL, _RETURN)
        try:
            yield
        finally:
            sys.monitoring.set_events(_TOOL, 0)

else:

    def _on_event(frame: FrameType, event: str, returned: Any) -> None:
        if event == "return" and _is_equation(frame.f_code):
            _name_steps(frame, returned)

    @contextmanager
    def listening(listener: Callable[[FrameType, str, Any], None] | None = _on_event) -> Iterator[None]:
        before = sys.getprofile()
        sys.setprofile(listener)
        try:
            yield
        finally:
            sys.setprofile(before if callable(before) else None)

    def not_listening() -> Any:
        return listening(None)
