"""A row of a facade's table of parts."""

from typing import NamedTuple, TypeVar

from xl_acoustics.cells import scalars
from xl_acoustics.cells.scalars import Choice, read_name, reading
from xl_acoustics.cells.tables import NamedTable, Row
from xl_acoustics.cells.text import unknown_name
from xl_acoustics.errors import InputError, MissingInputError
from xl_acoustics.project import catalogue
from xl_acoustics.project.library import Library

_T = TypeVar("_T")
PART_COLUMNS = ("name", "construction", "size", "kind", "quieter")
WINDOW, VENT, WALL, DOOR, ROOF, AREA = "window", "vent", "wall", "door", "roof", "area"
# The column also answers whether the part is a window.
PART_KIND = Choice(
    {kind: kind for kind in (WALL, WINDOW, DOOR, ROOF, VENT)},
    also=dict.fromkeys(("yes", "true", "1"), WINDOW) | dict.fromkeys(("no", "false", "0"), AREA),
)
_KINDS = {kind: kind for kind in (WALL, WINDOW, DOOR, ROOF)} | {catalogue.GLAZING: WINDOW}  # of the catalogue's entries


class PartRow(NamedTuple):
    """A row of the table as it is read. A part has either an area or a number."""

    name: str
    construction: str
    kind: str  # AREA for a part with an R of which no more is said
    area: float | None
    number: float | None
    element_row: int | None


def read_part(row: Row, elements: NamedTable, library: Library[_T]) -> PartRow:
    """Read a row. Its kind follows from what is typed, its quantity and the catalogue, never from a name."""
    construction = row.required("construction", read_name)
    name = row.required("name", read_name) or construction
    with reading(f"part '{name}'" if name else "a part without a name"):
        with reading("construction"):
            element_row = elements.named(construction).number if elements.all_named(construction) else None
            is_small = element_row is None and _has_dn(construction, elements, library)
        entry = None if element_row or library.is_of_older_format else library.entry(construction)
        kind = row.required("kind", PART_KIND) if row.has("kind") else _KINDS.get(entry.kind if entry else "", AREA)
        if not is_small:
            if kind == VENT:
                raise InputError(f"a vent takes a Dn,e, and '{construction}' has an R; change its quantity")
            with reading("area"):
                return PartRow(name, construction, kind, scalars.AREA(row.cells.get("size")), None, element_row)
        if kind not in (VENT, AREA):
            raise InputError(f"a {kind} takes an R, and '{construction}' has a Dn,e; change its quantity")
        with reading("a vent takes its number, not an area"):
            count = scalars.COUNT(row.cells["size"]) if row.has("size") else 1
        return PartRow(name, construction, VENT, None, count, None)


def _has_dn(construction: str, elements: NamedTable, library: Library[_T]) -> bool:
    if not construction:
        raise MissingInputError("is blank")
    if not library.has(construction):
        raise unknown_name(construction, [*elements.names, *library.own_names, *library.entry_ids])
    found = library.filed(construction).by_quantity
    if ("R" in found) == ("Dn" in found):
        raise InputError(f"'{construction}' must have either an R or a Dn; it has {', '.join(found)}")
    return "Dn" in found
