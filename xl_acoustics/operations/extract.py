"""One row of a building, as a full room pair."""

from typing import Any

from xl_acoustics.cells.text import name_key, shown, unknown_name
from xl_acoustics.cells.values import is_blank
from xl_acoustics.errors import InputError
from xl_acoustics.files.book import Book, cells_in
from xl_acoustics.hosts.headless import Calculation
from xl_acoustics.operations.create import filled_in
from xl_acoustics.operations.upgrade import known_template, with_input_formulas_calculated
from xl_acoustics.project.pair_inputs import FIELDS, field_name


def extracted(building: Book, row: str) -> Calculation:
    """`row` is a pair's name, or its number in the table."""
    if known_template(building) != "building":
        raise InputError("extract takes a workbook made from the building template")
    wanted = ("pairs", "pair_columns", "elements", "layers", "spectra", "requirements", "requirement", "safety_margin")
    areas = {name: area for name, area in building.names.items() if name in wanted or name.startswith("project_")}
    if missing := [name for name in wanted if name not in areas]:
        raise InputError(f"the workbook has lost its defined name {missing[0]}")
    stored, _ = with_input_formulas_calculated(building, areas)
    values: dict[str, Any] = {name: cells_in(stored, area) for name, area in areas.items()}
    columns = ["" if is_blank(cell) else field_name(cell) for cell in values.pop("pair_columns")[0]]
    pairs = [
        {name: cell for name, cell in zip(columns, cells, strict=True) if not is_blank(cell)}
        for cells in values.pop("pairs")
    ]
    pair = _chosen(pairs, row)
    if "" in pair:
        raise InputError(f"{row} has a value in a column without a heading")
    values["project_subject"] = pair.pop("name", f"row {row}")
    return filled_in("room_pair", dict.fromkeys(FIELDS) | values | pair)


def _chosen(pairs: list[dict[str, Any]], row: str) -> dict[str, Any]:
    names = [
        shown(pair["name"]) if isinstance(pair.get("name"), float) else str(pair.get("name", "")) for pair in pairs
    ]
    numbers = [number for number, name in enumerate(names, 1) if name and name_key(name) == name_key(row)]
    if len(numbers) > 1:
        raise InputError(f"'{row}' names rows {numbers[0]} and {numbers[1]} of the table; give the row's number")
    if not numbers and not row.isdecimal():
        raise unknown_name(row, filter(None, names))
    number = numbers[0] if numbers else int(row)
    if not 1 <= number <= len(pairs) or not pairs[number - 1]:
        raise InputError(f"row {number} of the table is empty")
    return pairs[number - 1]
