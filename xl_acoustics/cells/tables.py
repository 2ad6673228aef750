"""Input tables whose rows are found by name."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, TypeVar

from xl_acoustics.cells.scalars import read_name, reading
from xl_acoustics.cells.text import name_key, unknown_name
from xl_acoustics.cells.values import Grid, as_grid, is_blank, is_range
from xl_acoustics.errors import InputError

_T = TypeVar("_T")


class Row:
    """A table's row, with its cells by column."""

    def __init__(self, number: int, cells: Mapping[str, Any]) -> None:
        self.number, self.cells = number, cells

    def has(self, column: str) -> bool:
        """Tell whether this column is filled."""
        return not is_blank(self.cells.get(column))

    def required(self, column: str, read: Callable[[Any], _T]) -> _T:
        """Return what the reader makes of this column. An error names the column."""
        with reading(column):
            return read(self.cells.get(column))

    def optional(self, column: str, read: Callable[[Any], _T]) -> _T | None:
        """Read this column, or return None if it is blank.

        A 0 makes no sense in any such column, and counts as blank.
        """
        return self.required(column, read) if self.has(column) and self.cells[column] != 0 else None

    def refuse(self, columns: Sequence[str], reason: str) -> None:
        """Raise InputError if any of these columns is filled, since it would be ignored."""
        for column in columns:
            if self.has(column) and self.cells[column] != 0:
                raise InputError(f"{column}: {reason}; leave it blank")


class NamedTable:
    """Rows of cells in the order of `columns`, or mappings from column to value. The first column is the name."""

    def __init__(self, rows: Any, columns: Sequence[str]) -> None:
        self.nameless: list[Row] = []
        self._by_key: dict[str, list[Row]] = {}
        self._name_column = columns[0]
        listed = _as_mappings(rows, columns)
        self.length = len(listed)  # with its blank rows
        for number, cells in enumerate(listed, 1):
            if all(map(is_blank, cells.values())):
                continue
            row = Row(number, cells)
            try:
                name = self.name_of(row)
            except InputError:
                name = ""
            if name:
                self._by_key.setdefault(name_key(name), []).append(row)
            else:
                self.nameless.append(row)

    def name_of(self, row: Row) -> str:
        """Return a row's name as it is typed."""
        return read_name(row.cells.get(self._name_column))

    @property
    def names(self) -> list[str]:
        """Return the names of the rows, each once."""
        return [self.name_of(rows[0]) for rows in self._by_key.values()]

    def all_named(self, name: str) -> list[Row]:
        """Return every row of this name."""
        return self._by_key.get(name_key(name), [])

    def named(self, name: str) -> Row:
        """Return the one row of this name, and raise InputError if there is none or several."""
        rows = self.all_named(name)
        if not rows:
            raise unknown_name(name, self.names)
        if len(rows) > 1:
            raise InputError(
                f"'{name}' names both row {rows[0].number} and row {rows[1].number} of its table; rename one"
            )
        return rows[0]


def _as_mappings(rows: Any, columns: Sequence[str]) -> list[Mapping[str, Any]]:
    if rows is None:
        return []
    listed: Grid | Sequence[Any] = (
        rows if isinstance(rows, list | tuple) and any(isinstance(row, Mapping) for row in rows) else as_grid(rows)
    )
    if isinstance(rows, Mapping):
        raise InputError(f"a table takes a list of rows, not a {type(rows).__name__}")
    mappings = []
    for row in listed:
        if isinstance(row, Mapping):
            row = {str(column): value for column, value in row.items()}
            if strangers := row.keys() - set(columns):
                with reading("column"):
                    raise unknown_name(min(strangers), columns)
        elif not is_range(row):
            raise InputError(f"a table's row takes a list or a dict, not a {type(row).__name__}")
        elif len(row) > len(columns):
            raise InputError(
                f"a table has {len(row)} columns, and this one takes {len(columns)}: {', '.join(columns[:12])}"
            )
        mappings.append(row if isinstance(row, Mapping) else dict(zip(columns, row, strict=False)))
    return mappings
