"""Holds a workbook against the layout that it was made with: inputs that were moved, and cells that were added."""

import zlib
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import combinations, pairwise
from typing import Any

from xl_acoustics.cells.values import is_blank
from xl_acoustics.files import fingerprint
from xl_acoustics.files.addresses import Area
from xl_acoustics.files.book import Book
from xl_acoustics.old_formats import releases

# "inputs": each one's sheet, column and label. "labels": by sheet, "row.column.digest" of each other constant.
# "optional_inputs", in a released layout: those that only some workbooks have.
Layout = dict[str, Any]


def _digest(value: Any) -> str:
    text = f"{value:.10g}" if isinstance(value, float) else str(value).strip()
    return f"{zlib.crc32(text.encode()) & 0xFFFFF:x}"


def _placing(book: Book, area: Area, inputs: Iterable[Area]) -> list[Any]:
    """Return an input's sheet, its column, and the digest of its row's label. What a user types is no label."""
    # The line under the title starts in the column of labels, also after columns were inserted before that.
    first = next((notice.left for notice in fingerprint.notice_cells(book) if notice.sheet == area.sheet), 1)
    has_label = area.left > first and not any(each.holds(area.sheet, (area.top, first)) for each in inputs)
    if formula := book.sheets[area.sheet].formulas.get((area.top, first)):
        has_label &= not fingerprint.is_aside(formula.text)
    return [area.sheet, area.left, _digest(book.stored[area.sheet].get((area.top, first)) if has_label else None)]


def _constants(book: Book, name: str, inputs: list[Area]) -> Iterator[tuple[int, int, Any]]:
    own = [area for area in inputs if area.sheet == name]
    for place, value in book.sheets[name].constants.items():
        if not is_blank(value) and not any(area.holds(name, place) for area in own):
            yield *place, value


def layout_of(pristine: Book) -> Layout:
    """Return where an untouched workbook has its inputs and its labels."""
    inputs = fingerprint.input_areas(pristine)
    labels = {
        name: " ".join(
            f"{row}.{column}.{_digest(value)}" for row, column, value in _constants(pristine, name, [*inputs.values()])
        )
        for name in pristine.sheets
    }
    return {
        "inputs": {name: _placing(pristine, area, inputs.values()) for name, area in inputs.items()},
        "labels": labels,
    }


def old_format(book: Book) -> int | None:
    """Return the workbook's format if it is made from a template and is not of today's, and else None."""
    written = fingerprint.format_of(book)
    is_old = written in map(str, releases.CONVERSIONS) and fingerprint.template_of(book) in releases.layouts(
        int(written)
    )
    return int(written) if is_old else None


def with_labels_of(layout: Layout, other: Layout) -> Layout:
    """Return the layout with what another has besides. Longer tables have more labels, and `site` adds an input."""
    labels = dict(other["labels"])
    for sheet, words in layout["labels"].items():
        known = {word.partition(".")[2] for word in words.split()}
        more = (word for word in labels.get(sheet, "").split() if word.partition(".")[2] not in known)
        labels[sheet] = " ".join([words, *more])
    return {"inputs": other["inputs"] | layout["inputs"] | layout.get("optional_inputs", {}), "labels": labels}


def _has_only_new_columns(sheet: str, now: dict[str, list[Any]], layout: Layout) -> bool:
    """Tell whether a sheet's inputs have moved as inserted columns move them: all that are further right, as far."""
    shifts = sorted((made[1], now[name][1] - made[1]) for name in now if (made := layout["inputs"][name])[0] == sheet)
    is_in_step = all(one[1] <= other[1] and (one[0] < other[0] or one == other) for one, other in pairwise(shifts))
    return is_in_step and sum(shift > 0 for _, shift in shifts) >= min(len(shifts), 2)


def moved_inputs(book: Book, layout: Layout) -> list[str]:
    """Return a sentence for each input that is no longer where the layout has it."""
    areas = {name: area for name in layout["inputs"] if (area := book.named(name))}
    now = {name: _placing(book, area, areas.values()) for name, area in areas.items()}
    found = []
    for name, (sheet, column, label) in now.items():
        made = layout["inputs"][name]
        is_shifted = column > made[1] and _has_only_new_columns(sheet, now, layout)
        if [sheet, made[1] if is_shifted else column, label] != made:
            found.append(f"the input {name} was cut or dragged to {areas[name]}, and its name went along")
    doubled = ((one, other) for one, other in combinations(areas, 2) if areas[one].overlaps(areas[other]))
    return found + [f"the inputs {one} and {other} both name {areas[one]}" for one, other in doubled]


def added_constants(book: Book, layout: Layout, sheet: str) -> list[tuple[Area, Any]]:
    """Find the constants that the user has added. As rows may have moved, a label is known by its text first."""
    inputs = [area for name in layout["inputs"] if (area := book.named(name))]
    formulas = [area for area in fingerprint.recorded_formulas(book) if area.sheet == sheet]
    if counts := book.named(fingerprint.FORMULA_COUNTS):  # the numbers beside them follow the tables' sizes
        formulas.append(counts.column(-1))
    made = set(layout["labels"].get(sheet, "").split())
    spare = Counter(word.rpartition(".")[2] for word in made)
    cells = [(row, column, value, _digest(value)) for row, column, value in _constants(book, sheet, inputs)]
    added = []
    for row, column, value, key in sorted(cells, key=lambda cell: f"{cell[0]}.{cell[1]}.{cell[3]}" not in made):
        spare[key] -= 1
        if spare[key] < 0 and not any(area.holds(sheet, (row, column)) for area in formulas):
            added.append((Area.at(sheet, (row, column)), value))
    return sorted(added, key=lambda each: each[0].first)


def strays(book: Book, layout: Layout) -> Iterator[str]:
    """Say what is typed beside or under the tables."""
    areas = [area for name in layout["inputs"] if (area := book.named(name)) and area.size > 1]
    for sheet in dict.fromkeys(area.sheet for area in areas):
        if cells := [area.local for area, _ in added_constants(book, layout, sheet)]:
            listed = ", ".join(cells[:6]) + (f" and {len(cells) - 6} more" if len(cells) > 6 else "")
            yield f"Sheet {sheet}: outside the yellow cells, so not used: {listed}"
