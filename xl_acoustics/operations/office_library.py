"""Starts a workbook with the constructions and rules of another."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from xl_acoustics.cells.scalars import read_name
from xl_acoustics.cells.text import name_key
from xl_acoustics.cells.values import Grid, is_blank
from xl_acoustics.errors import InputError
from xl_acoustics.files.book import Book
from xl_acoustics.operations.upgrade import carried_whole
from xl_acoustics.project.constructions import Constructions
from xl_acoustics.project.requirement_table import find_requirement, read_rules
from xl_acoustics.workbooks.kit.draft import Inputs
from xl_acoustics.workbooks.templates import example_of, input_names

_CONSTRUCTIONS = ("elements", "layers", "spectra", "products")
_TABLES = (*_CONSTRUCTIONS, "requirements")
_SHEETS = ("Elements!", "Spectra!", "Requirements!")
# A name means one thing within each of these.
_SHARING_NAMES = (("elements",), ("layers", "spectra", "products"), ("requirements",))


class Stocked(NamedTuple):
    """Inputs by their names, and all that its user should know of them."""

    values: Inputs
    notes: list[str]


def _rows(table: Grid | None) -> Grid:
    return [list(row) for row in table or [] if not all(map(is_blank, row))]


def _key(row: list[Any]) -> str:
    return name_key(read_name(row[0]))


def _content(rows: Grid, key: str) -> list[dict[int, Any]]:
    return [{at: cell for at, cell in enumerate(row) if at and not is_blank(cell)} for row in rows if _key(row) == key]


def _problems(tables: dict[str, Grid]) -> Iterator[str]:
    for place, error in Constructions(*(tables[name] or None for name in _CONSTRUCTIONS)).problems():
        yield str(error.at(place))
    rules = read_rules(tables["requirements"] or None)
    for name in rules.names:
        try:
            find_requirement(name, rules)
        except InputError as error:
            yield f"Requirements table: {error}"


def read_library(library: Book) -> Stocked:
    """Return a library's filled rows, by table. One with a wrong row, or a name twice, is refused."""
    done = carried_whole(library)
    office = {name: _rows(done.values.get(name)) for name in _TABLES}
    if not any(office.values()):
        raise InputError(f"a {done.template} workbook holds no constructions or rules to start from")
    if problem := next(_problems({name: done.values.get(name) or [] for name in _TABLES}), None):
        raise InputError(f"{problem}. Mend that first, so that it is not copied into every job")
    return Stocked(office, [f"In the library, {text}" for text in done.not_carried if text.startswith(_SHEETS)])


def with_library(template: str, values: Inputs, library: Book) -> Stocked:
    """Add a library's rows to a template's inputs. Where a name is in both, the library's row holds."""
    office, notes = read_library(library)
    merged, held = dict(values), set(input_names(template))
    own = {name: _rows({**example_of(template), **values}.get(name)) for name in _TABLES}
    for name in (name for name in _TABLES if office[name] and name not in held):
        notes.append(f"{template} has no table of {name}, so the library's {len(office[name])} rows are left out")
    for group in ([name for name in group if name in held] for group in _SHARING_NAMES):
        taken = {_key(row) for name in group for row in office[name]}
        for name in group:
            kept = [row for row in own[name] if _key(row) not in taken]
            replaced = {_key(row): row[0] for row in own[name] if _key(row) in taken}
            for key, label in replaced.items():
                if _content(own[name], key) != _content(office[name], key):
                    notes.append(f"'{label}' is in the template's {name} too, and differs there; the library's is used")
            merged[name] = [*office[name], *kept]
            if office[name]:
                notes.append(f"Copied {len(office[name])} rows of {name}")
    return Stocked(merged, notes)
