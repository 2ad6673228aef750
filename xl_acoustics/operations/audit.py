"""All that `calc` has to say of a workbook's inputs."""

import re
from collections.abc import Iterable, Iterator

from xl_acoustics.cells.values import Cell, flat
from xl_acoustics.errors import UPGRADE, InputError
from xl_acoustics.files import fingerprint
from xl_acoustics.files.book import Book, cells_in
from xl_acoustics.hosts.headless import Calculation
from xl_acoustics.old_formats import corrections, releases
from xl_acoustics.old_formats.old_checks import IF_CONCERNED
from xl_acoustics.operations import layout
from xl_acoustics.operations.failures import failures
from xl_acoustics.project.pairs.building import PAIR_COLUMNS, RESULT_COLUMNS, remarks_in

_LEVELS = ("Error:", "Warning:", "Note:")


def said_of_workbook(calculation: Calculation) -> list[str]:
    """Those of its Checks sheet, and what that sheet cannot know."""
    book, found = calculation.book, _on_checks_sheet(calculation)
    template, version = fingerprint.template_of(book), layout.old_format(book)
    if fingerprint.is_copy(book):
        return found
    more = list(_of_pairs(calculation)) if template == "building" else []
    if version:
        found = [text for text in found if not text.endswith(IF_CONCERNED)]
        made_with = releases.layouts(version)[template]
        if version == 1:  # later formats check this themselves
            more += (f"Error: {text}" for text in layout.moved_inputs(book, made_with))
        values = {
            name: cells_in(calculation.values, area) for name in made_with["inputs"] if (area := book.named(name))
        }
        lacking = corrections.differences(version, template, values, lacking_only=True)
        upgrade = f"Choose {UPGRADE}, as this workbook's formulas are of format {version} and lack this"
        more += (f"Warning: {upgrade}: {text}" for text in lacking)
    more += (f"Warning: {text}" for text in _strays(calculation, version))
    return sorted([*found, *more], key=lambda text: _LEVELS.index(text.partition(" ")[0]))


def _of_pairs(calculation: Calculation) -> Iterator[str]:
    """All that a building's rows say, each thing once with the pairs that it concerns."""
    table = calculation.book.named("pair_results")
    if table is None:
        return
    names: dict[str, list[str]] = {}
    for row in cells_in(calculation.values, table):
        result = dict(zip(RESULT_COLUMNS if len(row) == len(RESULT_COLUMNS) else PAIR_COLUMNS, row, strict=False))
        for text in remarks_in(result):
            names.setdefault(text, []).append(str(result["name"]))
    for text, pairs in names.items():
        level, _, words = text.partition(": ")
        yield f"{level}: {', '.join(pairs)}: {words}"


def _strays(calculation: Calculation, version: int | None) -> Iterable[str]:
    book, counts = calculation.book, calculation.book.named(fingerprint.STRAYS)
    if version == 1:
        made_with = releases.layouts(version)[fingerprint.template_of(book)]
    elif counts and any(isinstance(count, float) and count > 0 for count in flat(cells_in(calculation.values, counts))):
        from xl_acoustics.operations.upgrade import carried  # builds a template, which is slow

        made_with = carried(book).made_with
    else:
        return ()
    return layout.strays(Book(calculation.parts()) if calculation.settings else book, made_with)


def refuse_errors(calculation: Calculation, done: str) -> None:
    """Names the first error of the workbook, if it has any. `done` is what is refused, such as "reported"."""
    errors = [text.removeprefix("Error: ") for text in said_of_workbook(calculation) if text.startswith("Error")]
    if causes := errors or failures(calculation):
        raise InputError(f"a workbook with errors is not {done}: {causes[0]}")


_CONSEQUENCE = re.compile(r"Error: (Results:|.*holds an error \(#)")  # a cause goes before it


def _on_checks_sheet(calculation: Calculation) -> list[str]:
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
