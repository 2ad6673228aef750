"""A row of a facade's table of parts."""

from typing import Any

from xl_acoustics.cells import scalars
from xl_acoustics.cells.scalars import read_name, reading
from xl_acoustics.cells.tables import NamedTable, Row
from xl_acoustics.cells.text import name_key, unknown_name
from xl_acoustics.errors import InputError
from xl_acoustics.project.library import CATALOGUE_ELEMENTS, Library

PART_COLUMNS = ("name", "construction", "size", "window")
_WINDOW_WORDS = ("window", "glaz", "glass", "fenster", "vindue", "fönster", "vindu")


def read_part(row: Row, elements: NamedTable, library: Library[Any]) -> list[Any]:
    """Name, construction, kind (area, window or vent), area, number, and its row among the elements."""
    construction = row.required("construction", read_name)
    name = row.optional("name", read_name) or construction
    with reading(f"part '{name}'"):
        number, is_small = None, False
        with reading("construction"):
            if elements.all_named(construction):
                number = elements.named(construction).number
            elif library.has(construction):
                found = library.filed(construction).by_quantity
                if ("R" in found) == ("Dn" in found):
                    raise InputError(f"'{construction}' must have either an R or a Dn; it has {', '.join(found)}")
                is_small = "Dn" in found
            elif not construction:
                raise InputError("is blank")
            else:
                raise unknown_name(construction, [*elements.names, *library.own_names, *CATALOGUE_ELEMENTS])
        if is_small:
            count = row.required("size", scalars.COUNT) if row.has("size") else 1
            return [name, construction, "vent", None, count, number]
        named_so = any(word in name_key(name + construction) for word in _WINDOW_WORDS)
        is_window = row.required("window", scalars.FLAG) if row.has("window") else named_so
        return [name, construction, "window" if is_window else "area", row.required("size", scalars.AREA), None, number]
