"""Cells of a template by their defined names, as a function that checks the whole job takes them."""

from collections.abc import Callable, Sequence
from typing import Any, TypeVar

from xl_acoustics.calc.requirements import Requirement
from xl_acoustics.cells import scalars
from xl_acoustics.cells.scalars import read_name, reading
from xl_acoustics.cells.tables import NamedTable
from xl_acoustics.cells.values import is_blank
from xl_acoustics.errors import InputError
from xl_acoustics.project.requirement_table import find_requirement

_T = TypeVar("_T")
_ANY_NUMBER = scalars.Number(-1e9, 1e9)


class Entered:
    """A template's cells by their defined names. A name that is not among them counts as blank."""

    def __init__(self, fields: Sequence[str], cells: Sequence[Any]) -> None:
        if len(fields) != len(cells):
            raise InputError(f"inputs: has {len(cells)} cells for {len(fields)} fields")
        self._cells = {name: cell for name, cell in zip(fields, cells, strict=True) if not is_blank(cell)}

    def has(self, name: str) -> bool:
        """Tell whether this input is filled."""
        return name in self._cells

    def filled(self, *names: str) -> list[str]:
        """Return the names of those inputs that are filled."""
        return [name for name in names if self.has(name)]

    def read(self, name: str, reader: Callable[[Any], _T]) -> _T:
        """Return an input's value. Raise InputError, naming it, if it is blank or wrong."""
        with reading(name):
            return reader(self._cells.get(name))

    def optional(self, name: str, reader: Callable[[Any], _T]) -> _T | None:
        """Return an input's value, or None if it is blank."""
        return self.read(name, reader) if self.has(name) else None

    def readable(self, name: str, reader: Callable[[Any], _T]) -> _T | None:
        """Return an input's value, or None if it is blank or wrong; the step that uses it gives the error."""
        try:
            return self.optional(name, reader)
        except InputError:
            return None

    def number(self, name: str) -> float | None:
        """Return a typed or calculated number, or None for anything else."""
        return self.readable(name, _ANY_NUMBER)

    def is_yes(self, name: str) -> bool:
        """Tell whether this input is yes or TRUE."""
        return bool(self.readable(name, scalars.FLAG))

    def rule(self, table: NamedTable) -> tuple[Requirement, float]:
        """Return the chosen rule and the safety margin."""
        name = self.optional("requirement", read_name) or ""
        return find_requirement(name, table), self.optional("safety_margin", scalars.SAFETY_MARGIN) or 0
