"""A live copy of a workbook in plain formulas."""

import datetime
from collections.abc import Sequence
from functools import cache, partial

from xl_acoustics._version import VERSION
from xl_acoustics.errors import InputError
from xl_acoustics.files import fingerprint
from xl_acoustics.files.addresses import Area, Place
from xl_acoustics.files.book import Book
from xl_acoustics.files.chart_xml import with_all_caches
from xl_acoustics.files.formula_text import called
from xl_acoustics.files.package import Parts, without_parts
from xl_acoustics.files.sheet_xml import Change, Restyled, Stored, Written, with_changes
from xl_acoustics.files.workbook_xml import Styles, protected
from xl_acoustics.functions import REGISTRY
from xl_acoustics.hosts.headless import calculate
from xl_acoustics.operations.findings import refuse_errors
from xl_acoustics.operations.links import with_links_repaired
from xl_acoustics.unfolding import conditions_sheet, new_sheets
from xl_acoustics.unfolding.conditions_sheet import NOTICE
from xl_acoustics.unfolding.intermediate_values import IntermediateValues, is_only_advice
from xl_acoustics.unfolding.portability import portable
from xl_acoustics.unfolding.precedents import Precedents
from xl_acoustics.unfolding.rewriting import Rewriter
from xl_acoustics.unfolding.steps_sheet import CONSTANTS, STEPS

_INSTEAD = {
    "building": "`extract` writes one of its rows as a room pair, which can be unfolded; or `freeze` it",
    "impact_survey": "its search for a contour has no plain form; `freeze` makes a copy without the add-in",
}
_FIXED_FILL = "E7E6E6"
_MOST_NAMED = 5
Changes = dict[str, dict[Place, Change]]


def _refuse_unsuited(book: Book) -> None:
    template = fingerprint.template_of(book)
    if fingerprint.is_copy(book):
        raise InputError("this is a frozen or unfolded copy; unfold the original")
    if template in _INSTEAD:
        raise InputError(f"a workbook of the template {template} cannot be unfolded: {_INSTEAD[template]}")
    if template and fingerprint.format_of(book) == "1":
        raise InputError("this workbook is of format 1; `upgrade` it, and unfold the result")
    for name in (STEPS, CONSTANTS, conditions_sheet.SHEET):
        if name.casefold() in map(str.casefold, book.sheets):
            raise InputError(f"the workbook has a sheet called {name}; rename it first")
    if any("vbaProject" in name for name in book.parts):
        raise InputError("the workbook has macros; save it as .xlsx first")
    if any(name in REGISTRY for text in book.name_formulas for name in called(text)):
        raise InputError("a defined name calls the add-in; put that call in a cell")


def unfolded(book: Book, today: datetime.date) -> Parts:
    _refuse_unsuited(book)
    intermediate = IntermediateValues()
    calculation = calculate(book, watch=intermediate)
    refuse_errors(calculation, "unfolded")
    precedents = Precedents(calculation)
    rewriter = Rewriter(precedents, intermediate)
    changes = _rewritten(rewriter, intermediate)
    worked_out = [each for each, root in intermediate.trees.items() if root and not is_only_advice(root)]
    fixed = precedents.inputs_of(worked_out)
    rewriter.conditions.hold_inputs(precedents, fixed, precedents.inputs_of(intermediate.trees))
    for formula in book.formulas:
        area = formula.area
        as_it_is = Written(calculation.values[area.sheet][area.first], formula.text, area.local * formula.is_array)
        content = changes[area.sheet].get(area.first, as_it_is)
        assert isinstance(content, Written)
        if (plain := portable(content, area, precedents, rewriter.conditions)) != as_it_is:
            changes[area.sheet][area.first] = plain
    parts = without_parts(book.parts | with_all_caches(book.parts, calculation.values), "calcChain")
    styles_part = dict(book.related(book.main_part).values()).get("styles", "")
    styles = Styles(parts.get(styles_part, b""))
    _lock_choices(rewriter, fixed, styles, changes)
    stamp = (
        f"Unfolded copy, {today.isoformat()}, xl_acoustics {VERSION}. Numbers are live; advice and checks in words "
        "are stored."
    )
    for name, area in book.names.items():
        if name.startswith(fingerprint.NOTICE_NAMES) and fingerprint.template_of(book):
            changes[area.sheet][area.first] = Written(stamp, NOTICE)
    for name, sheet in book.sheets.items():
        stored = {place: Stored(calculation.values[name][place]) for place in sheet.calculated}
        parts[sheet.part] = protected(with_changes(parts[sheet.part], stored | changes[name]))
    conditions = rewriter.conditions.with_heading(stamp, list(fingerprint.typed_over(book)))
    parts = new_sheets.added(parts, book.main_part, rewriter.steps, conditions, rewriter.conditions.last_row, styles)
    parts[styles_part] = styles.part()
    return with_links_repaired(parts) if any("externalLink" in name for name in parts) else parts


def _rewritten(rewriter: Rewriter, intermediate: IntermediateValues) -> Changes:
    changes: Changes = {name: {} for name in rewriter.precedents.book.sheets}
    refused = []
    for formula in rewriter.precedents.in_reading_order(intermediate.in_order()):
        try:
            changes[formula.area.sheet] |= rewriter.rewritten(formula)
        except ValueError as error:
            refused.append(f"{formula.area}: {error}")
    if refused:
        more = f"; and {len(refused) - _MOST_NAMED} more" if len(refused) > _MOST_NAMED else ""
        raise InputError(f"these cells cannot be unfolded: {'; '.join(refused[:_MOST_NAMED])}{more}")
    return changes


def _lock_choices(rewriter: Rewriter, fixed: Sequence[Area], styles: Styles, changes: Changes) -> None:
    precedents = rewriter.precedents
    fill = _FIXED_FILL if fingerprint.template_of(precedents.book) else ""
    locked = Restyled(cache(partial(styles.with_lock, is_locked=True, fill=fill)))
    free = Restyled(cache(partial(styles.with_lock, is_locked=False)))
    for area in fixed:
        for place in area.places():
            is_number = isinstance(precedents.values[area.sheet].get(place), float)
            if precedents.is_typed((area.sheet, place)):
                changes[area.sheet][place] = (
                    free if is_number and (area.sheet, place) not in rewriter.pinned else locked
                )
