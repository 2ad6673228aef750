"""Carries a workbook's inputs into today's template."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from xl_acoustics.cells.scalars import read_name
from xl_acoustics.cells.text import shown
from xl_acoustics.cells.values import flat, is_blank
from xl_acoustics.errors import InputError
from xl_acoustics.files import fingerprint
from xl_acoustics.files.addresses import Area
from xl_acoustics.files.book import Book, Values, cells_in
from xl_acoustics.hosts.headless import Calculation, calculate
from xl_acoustics.operations.freeze import RECORD_SHEET
from xl_acoustics.operations.inspection import results, same
from xl_acoustics.workbooks import BUILDERS
from xl_acoustics.workbooks.kit.template import FORMAT_VERSION

_ATTACHMENTS = {"/comments": "cell comments", "/media/": "pictures", "vbaProject": "macros"}


@dataclass(frozen=True)
class Upgraded:
    new: Calculation
    not_carried: list[str]
    changed_results: list[str]


def known_template(book: Book) -> str:
    name, version = fingerprint.template_of(book), book.named(fingerprint.FORMAT)
    if name not in BUILDERS or version is None:
        raise InputError("this workbook was not made from an xl_acoustics template")
    written = read_name(book.stored[version.sheet].get(version.first))
    if not written.isdigit() or int(written) > FORMAT_VERSION:
        raise InputError(
            f"this workbook has format {written}, and this release knows up to {FORMAT_VERSION}; install a newer one"
        )
    return name


def with_input_formulas_calculated(book: Book, areas: dict[str, Area]) -> tuple[Values, list[str]]:
    typed = [
        f"{formula.area}: the formula ={formula.text} in {name}; its value was carried"
        for name, area in areas.items()
        for place, formula in book.sheets[area.sheet].formulas.items()
        if area.holds(area.sheet, place)
    ]
    return calculate(book).values if typed else book.stored, typed


def upgraded(old: Book) -> Upgraded:
    template = known_template(old)
    fresh = BUILDERS[template]({})
    areas = {name: area for name in fresh.inputs if (area := old.named(name))}
    stored, not_carried = with_input_formulas_calculated(old, areas)
    # What the old workbook lacks is left blank, never filled from the example.
    values: dict[str, Any] = dict.fromkeys(fresh.inputs) | {
        name: cells_in(stored, area) for name, area in areas.items()
    }
    not_carried += [
        f"{name}: the old workbook has no such input, so it is blank" for name in fresh.inputs if name not in areas
    ]
    built = BUILDERS[template](values)
    not_carried += [
        f"{areas[name]}: {name} has more cells than the template, and is left blank" for name in built.too_large
    ]
    new = calculate(Book(built.parts()))
    not_carried += _additions(old, new.book, list(areas.values()))
    return Upgraded(new, not_carried, list(_changed_results(old, new)))


def _additions(old: Book, new: Book, inputs: list[Area]) -> Iterator[str]:
    made = fingerprint.recorded_formulas(old)
    yield from (f"{text}; the template's formula is restored" for text in fingerprint.typed_over(old))
    is_frozen = old.named(fingerprint.FROZEN) is not None
    for name, sheet in old.sheets.items():
        if name not in new.sheets:
            if not (is_frozen and name == RECORD_SHEET):
                yield f"the sheet {name}"
            continue
        labels = set(new.sheets[name].constants.values())
        known = {place for area in (*inputs, *made) if area.sheet == name for place in area.places()}
        for place, value in sheet.constants.items():
            if place not in known and value not in labels and not is_blank(value):
                yield f"{Area.at(name, place)}: {shown(value)}, which is in no input cell"
        for place, formula in sheet.formulas.items():
            if place not in known and made and not is_frozen:
                yield f"{formula.area}: the added formula ={formula.text}"
    yield from (what for mark, what in _ATTACHMENTS.items() if any(mark in part for part in old.parts))


def _changed_results(old: Book, new: Calculation) -> Iterator[str]:
    """Against what the old workbook showed; if it has no stored values, against what its own formulas give."""
    before, after = results(old, old.stored), results(new.book, new.values)
    if any(
        all(cell is None for cell in flat(value)) for name, value in before.items() if after.get(name) not in ("", None)
    ):
        before = results(old, calculate(old).values)
    for name, value in before.items():
        if name not in after:
            yield f"{name}: is no longer a result"
        elif not isinstance(value, list):
            if not same(value, after[name]):
                yield f"{name}: was {shown(value)}, is {shown(after[name])}"
        elif differing := sum(not same(was, now) for was, now in zip(flat(value), flat(after[name]), strict=False)):
            yield f"{name}: {differing} of its values changed"
