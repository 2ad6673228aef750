"""What a recalculation found: results, failures with their causes, and stale values."""

import math
import re
from typing import Any, NamedTuple

from xl_acoustics.cells.text import near_miss, number_readings
from xl_acoustics.cells.values import UNMEASURED, Cell, CellError
from xl_acoustics.errors import InputError
from xl_acoustics.files import fingerprint
from xl_acoustics.files.addresses import Area, Place
from xl_acoustics.files.book import Book, Formula, Values, cells_in
from xl_acoustics.files.formula_text import untied
from xl_acoustics.hosts.headless import Calculation, references

RESULT_PREFIX = "result_"
_LEVELS = ("Error:", "Warning:", "Note:")
_CONSEQUENCE = re.compile(r"Error: (Results:|.*holds an error \(#)")  # a cause goes before it
_NATIVE_CAUSES = {
    "#DIV/0!": "divides by zero",
    "#NAME?": "uses a name that is not defined",
    "#REF!": "refers to cells that are gone",
    "#N/A": "finds no value, or fills more cells than its result has",
    "#NUM!": "gives no valid number",
}


def settings_from(book: Book, assignments: list[str]) -> Values:
    """Each is NAME=VALUE, where NAME is a defined name or Sheet!A1."""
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
        is_number = (len(readings) == 1 or (readings and "," not in text)) and math.isfinite(readings[0])
        is_number = is_number and not _takes_text(book, area, text)
        settings.setdefault(area.sheet, {})[area.first] = readings[0] if is_number else text or None
    return settings


def _takes_text(book: Book, cell: Area, text: str) -> bool:
    """A template's input takes a number only where it is checked as one."""
    if not any(area.holds(cell.sheet, cell.first) for area in fingerprint.input_areas(book).values()):
        return bool(re.match(r"0\d", text))
    rules = re.findall(
        r"<(?:\w+:)?dataValidation\b[^>]*>", book.parts[book.sheets[cell.sheet].part].decode(errors="replace")
    )
    numeric = [re.findall(r'sqref="([^"]*)"', rule)[0] for rule in rules if re.search('type="(decimal|date)"', rule)]
    areas = (Area.parse(reference, cell.sheet) for references in numeric for reference in references.split())
    return not any(area and area.holds(cell.sheet, cell.first) for area in areas)


def results(book: Book, values: Values) -> dict[str, Any]:
    """By name: a value, a list for a row or column, or a list of rows."""
    found: dict[str, Any] = {}
    for name, area in book.names.items():
        if name.lower().startswith(RESULT_PREFIX):
            rows = cells_in(values, area)
            line = [cell for row in rows for cell in row]
            found[name] = line[0] if area.size == 1 else line if 1 in (area.height, area.width) else rows
    return found


def same(one: Any, other: Any) -> bool:
    if one == other:
        return True
    if isinstance(one, float | int) and isinstance(other, float | int):
        return math.isclose(one, other, rel_tol=1e-9, abs_tol=1e-9)
    return one in ("", None) and other in ("", None)


def stale_cells(calculation: Calculation) -> list[Area]:
    return [
        formula.area
        for name, sheet in calculation.book.sheets.items()
        for formula in sheet.formulas.values()
        if not all(same(sheet.values.get(place), calculation.values[name][place]) for place in formula.area.places())
    ]


class Failure(NamedTuple):
    area: Area
    error: str
    cause: str
    passed_on: bool = False

    def __str__(self) -> str:
        return f"{self.area} {self.error} {self.cause}"


def failures(calculation: Calculation) -> list[Failure]:
    """Every cell or array that holds an error, the origins first. A template's #N/A for "not measured" is none."""
    book = calculation.book
    gaps = [area for name, area in book.names.items() if name.startswith(fingerprint.GAP_NAMES)]
    spare = [area for name, area in book.names.items() if name.startswith(fingerprint.SPARE_NAMES)]
    errors: dict[str, dict[Place, str]] = {
        sheet: {
            place: value.code
            for place, value in values.items()
            if isinstance(value, CellError)
            and not (value.code == "#N/A" and any(gap.holds(sheet, place) for gap in gaps))
        }
        for sheet, values in calculation.values.items()
    }
    found = [Failure(area, "cannot be calculated:", cause) for area, cause in calculation.faults.items()]
    for name, sheet in book.sheets.items():
        left = dict(errors[name])
        for formula in sheet.formulas.values() if left else ():
            codes = [left.pop(place) for place in formula.area.places() if place in left]
            if codes and formula.area not in calculation.faults:
                found += _of_formula(calculation, formula, codes[0], errors)
        for place, code in left.items():
            within = next((f" in {known}" for known, area in book.names.items() if area.holds(name, place)), "")
            found.append(Failure(Area.at(name, place), code, f"an error value was entered{within}"))
    if all(any(area.holds(each.area.sheet, each.area.first) for area in spare) for each in found):
        return []
    return sorted(found, key=lambda failure: failure.passed_on)


def _of_formula(
    calculation: Calculation, formula: Formula, code: str, errors: dict[str, dict[Place, str]]
) -> list[Failure]:
    causes = calculation.causes.get(formula.area, [])
    if code != "#N/A":
        causes = [cause for cause in causes if cause != UNMEASURED.cause]
    if causes:
        return [Failure(formula.area, code, cause) for cause in causes]
    for reference in references(untied(formula.text)):
        area = calculation.book.named(reference) or Area.parse(reference, formula.area.sheet)
        for place in errors.get(area.sheet, ()) if area else ():
            if area and area.holds(area.sheet, place):
                return [Failure(formula.area, code, f"passed on from {Area.at(area.sheet, place)}", passed_on=True)]
    cause = _NATIVE_CAUSES.get(code, "cannot be read, or gets a value of the wrong kind")
    return [Failure(formula.area, code, f"={formula.text[:120]} {cause}")]


def check_findings(calculation: Calculation) -> list[str]:
    """The errors, warnings and notes on a template's Checks sheet; for any other workbook, what the calls warned of."""
    area = calculation.book.named(fingerprint.FINDINGS)
    if area is None:
        return [f"Warning: {text}" for text in calculation.warnings]
    found: list[str] = []
    rows = cells_in(calculation.values, area._replace(right=area.right + 1))
    if all(isinstance(order, float) for _, text, order in rows if str(text).startswith(_LEVELS)):
        rows.sort(key=lambda row: row[2] if isinstance(row[2], float) else 0)  # as the Summary has them
    for label, text in (map(_as_text, row[:2]) for row in rows):
        if label in ("error", "warning", "note"):
            found.append(f"{label.capitalize()}: {text}")
        elif text.startswith(_LEVELS):
            found.append(text.replace(": ", f": {label}: ", 1) if label else text)
        elif text and not label and found and not text.startswith(("ok", "not checked")):
            found[-1] += f" {text}"
    return sorted(found, key=lambda text: (not text.startswith("Error"), bool(_CONSEQUENCE.match(text))))


def _as_text(cell: Cell) -> str:
    return "" if cell is None else str(cell)
