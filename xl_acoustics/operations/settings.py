"""What `--set` types into a workbook before it is calculated."""

import datetime
import math
import re

from xl_acoustics.cells.text import near_miss, number_readings
from xl_acoustics.errors import InputError
from xl_acoustics.files import fingerprint
from xl_acoustics.files.addresses import Area
from xl_acoustics.files.book import Book, Values
from xl_acoustics.operations.marked_levels import freed

_DAY_ZERO = datetime.datetime(1899, 12, 30)


def with_settings(book: Book, assignments: list[str]) -> tuple[Book, Values, list[str]]:
    """Return the workbook to calculate, the cells to set in it, and a note on each input that was freed for them."""
    names = (assignment.partition("=")[0].strip() for assignment in assignments)
    book, notes = freed(book, [area for name in names if (area := book.named(name) or Area.parse(name))])
    return book, settings_from(book, assignments), notes


def settings_from(book: Book, assignments: list[str]) -> Values:
    """Read assignments of the form NAME=VALUE, where NAME is a defined name or Sheet!A1."""
    settings: Values = {}
    for assignment in assignments:
        name, equals, text = (part.strip() for part in assignment.partition("="))
        area = book.named(name) or Area.parse(name)
        if not equals:
            raise InputError(f"--set {assignment}: write it as NAME=VALUE")
        if area is None or area.sheet not in book.sheets:
            raise InputError(f"--set {name}: the workbook has no such name or cell.{near_miss(name, book.names)}")
        if area.size > 1:
            raise InputError(f"--set {name}: it has {area.size} cells; set one at a time, as {area.cell(0)}")
        if any(formula.area.holds(area.sheet, area.first) for formula in book.sheets[area.sheet].formulas.values()):
            raise InputError(f"--set {name}: {area} holds a formula, and is no input")
        readings = number_readings(text)
        if (day := _serial_number(text)) and _is_checked_as(book, area, "date"):
            readings = [day]
        is_number = (len(readings) == 1 or (readings and "," not in text)) and math.isfinite(readings[0])
        is_number = is_number and not _takes_text(book, area, text)
        settings.setdefault(area.sheet, {})[area.first] = readings[0] if is_number else text or None
    return settings


def _takes_text(book: Book, cell: Area, text: str) -> bool:
    """Tell whether an input is kept as text. A template's input takes a number only where it is checked as one."""
    if not any(area.holds(cell.sheet, cell.first) for area in fingerprint.input_areas(book).values()):
        return bool(re.match(r"0\d", text))
    return not _is_checked_as(book, cell, "decimal|date")


def _serial_number(text: str) -> float | None:
    """Return a date such as 2026-12-04 as spreadsheets count it, or None if the text is no such date."""
    try:
        day = datetime.datetime.strptime(text, "%Y-%m-%d")
    except ValueError:
        return None
    return float((day - _DAY_ZERO).days)


def _is_checked_as(book: Book, cell: Area, kinds: str) -> bool:
    """Tell whether the cell has a data validation of one of these kinds, which are parted by |."""
    rules = re.findall(
        r"<(?:\w+:)?dataValidation\b[^>]*>", book.parts[book.sheets[cell.sheet].part].decode(errors="replace")
    )
    checked = [re.findall(r'sqref="([^"]*)"', rule)[0] for rule in rules if re.search(f'type="({kinds})"', rule)]
    areas = (Area.parse(reference, cell.sheet) for references in checked for reference in references.split())
    return any(area and area.holds(cell.sheet, cell.first) for area in areas)
