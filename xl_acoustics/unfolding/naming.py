"""Names the steps of a traced call, and finds each one's clause, as the equations' functions return.

A function with a citation is a step. So is each variable or plain function that `data/steps.csv` lists.
"""

import inspect
import re
import sys
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from functools import cache
from types import CodeType, FrameType, ModuleType
from typing import Any, NamedTuple

from xl_acoustics import calc, data
from xl_acoustics.calc.citations import citation
from xl_acoustics.functions import REGISTRY
from xl_acoustics.functions.registry import Function
from xl_acoustics.unfolding.expressions import Expression, Label, Step
from xl_acoustics.unfolding.symbols import Symbol

LISTED = {row["name"]: Label(row["symbol"], row["words"], row["source"]) for row in data.table("steps")}


class Equation(NamedTuple):
    """A function of `calc`, or a worksheet function."""

    name: str  # as in steps.csv
    label: Label  # of its result; without a source if it is plain arithmetic
    variables: tuple[str, ...]  # those that are listed


def modules_of(package: ModuleType) -> list[ModuleType]:
    """Those that are imported, as all are that a worksheet function uses."""
    return [module for name, module in sys.modules.items() if name.startswith(f"{package.__name__}.")]


def _functions_in(module: ModuleType) -> Iterator[Any]:
    for member in vars(module).values():
        for each in vars(member).values() if inspect.isclass(member) else [member]:
            if inspect.isfunction(each) and each.__module__ == module.__name__:
                yield each


def _equation(name: str, summary: str, equation: str, source: str) -> Equation:
    """Unless it is listed, its words are its docstring's first, and its symbol is what its equation starts with."""
    left_side = re.match(r"(\S+) = ", equation)
    words = re.split(r"[.;:](?:\s|$)", " ".join(summary.split()))[0]
    label = LISTED.get(name, Label(left_side[1] if left_side else "", words))
    variables = tuple(key.rpartition(".")[2] for key in LISTED if key.rpartition(".")[0] == name)
    return Equation(name, label._replace(source=label.source or source), variables)


@cache
def equations() -> dict[CodeType, Equation]:
    """By the code that runs."""
    found = {it.compute.__code__: _equation(it.name, it.summary, it.equation, it.source) for it in REGISTRY.values()}
    for module in modules_of(calc):
        for function in _functions_in(module):
            name = f"{module.__name__.rpartition('.')[2]}.{function.__qualname__}"
            found[function.__code__] = _equation(name, function.__doc__ or "", *citation(function))
    return found


def result_label(function: Function) -> Label:
    """For what a worksheet function gives, where no equation in `calc` has given it a name."""
    return equations()[function.compute.__code__].label


def _citing(frame: FrameType) -> tuple[Equation, str]:
    """The nearest function with a source, and that source. An object that has its own, as a contour has, says which."""
    while not ((equation := equations().get(frame.f_code)) and equation.label.source):
        assert frame.f_back  # the worksheet function has one
        frame = frame.f_back
    return equation, getattr(frame.f_locals.get("self"), "source", "") or equation.label.source


def _rows(value: Any) -> list[list[Any]]:
    if not isinstance(value, Symbol):
        return []
    return value.expressions.reshape(-1, value.shape[-1] if value.ndim else 1).tolist()


def _name(value: Any, label: Label, is_result: bool, renames: bool) -> None:
    """With `renames`, this also names what is just the result of another function."""
    for row in _rows(value):
        worked = [each for each in row if isinstance(each, Expression) and each.args and not each.cell]
        last = worked[-1].step if worked else None
        if fresh := [each for each in worked if not each.step]:
            step = Step(label, row, is_result=is_result)
            for expression in fresh:
                expression.step = step
        elif last and not last.label:
            last.label = label
        elif last and last.label and renames and last.is_result and last.expressions == row:
            last.label = label if is_result else label._replace(source=last.label.source)
            last.is_result = is_result


def _on_event(frame: FrameType, event: str, returned: Any) -> None:
    if event != "return" or returned is None or not (equation := equations().get(frame.f_code)):
        return
    is_listed = equation.name in LISTED
    is_step = is_listed or (bool(equation.label.source) and equation.name not in REGISTRY)
    if not (is_step or equation.variables):
        return
    citing, source = _citing(frame)
    values = frame.f_locals | getattr(returned, "_asdict", dict)()
    for variable in equation.variables:
        # Plain arithmetic serves several equations, which may each have a word for what it works on.
        label = LISTED.get(f"{citing.name}.{variable}") or LISTED[f"{equation.name}.{variable}"]
        _name(values.get(variable), label._replace(source=label.source or source), is_result=False, renames=True)
    if is_step:
        label = equation.label._replace(source=source)
        _name(returned, label, is_result=True, renames=is_listed)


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
