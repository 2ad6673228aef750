"""What a recalculation found, as the page that the menu's Audit shows."""

from collections.abc import Iterator, Sequence

from xl_acoustics.files import fingerprint
from xl_acoustics.files.book import cells_in
from xl_acoustics.hosts.exchange import HEADING
from xl_acoustics.hosts.headless import Calculation
from xl_acoustics.messages import UPGRADE, Level
from xl_acoustics.operations.audit import workbook_messages
from xl_acoustics.operations.failures import failures
from xl_acoustics.operations.results import stale_cells
from xl_acoustics.project.labels import in_labels

_MOST_LISTED = 40
_SECTIONS = {
    Level.ERROR: "What is wrong",
    Level.MISSING: "What is still to be entered",
    Level.WARNING: "Warnings",
    Level.CAUTION: "Where the result may be pessimistic",
    Level.NOTE: "Notes",
}


def audit_page(calculation: Calculation) -> Iterator[str]:
    """Yield the page's lines: the finding first, then the results, and then all that the checks say."""
    book, messages, failed = calculation.book, workbook_messages(calculation), failures(calculation)
    typed_over = list(fingerprint.typed_over(book))
    yield _finding(calculation, typed_over)
    if stale := stale_cells(calculation):
        yield f"The stored values of {len(stale)} formulas, first {stale[0]}, are not fresh. Recalculate the workbook."
    elif not book.named(fingerprint.FROZEN):
        yield "The add-in has calculated the whole workbook again by itself, and every value agrees."
    if not failed and all(each.level > Level.WARNING for each in messages):
        yield "No check has a warning, and no cell fails."
    yield from _section("Formulas that are not the template's own", typed_over)
    yield from _section("Results", list(_results(calculation)))
    for level, heading in _SECTIONS.items():
        yield from _section(heading, [in_labels(each.words) for each in messages if each.level is level])
    if not any(each.level is Level.MISSING for each in messages):
        yield from _section("Cells in which an error starts", [str(each) for each in failed if not each.passed_on])


def _finding(calculation: Calculation, typed_over: Sequence[str]) -> str:
    if fingerprint.is_copy(calculation.book):
        return "This is a frozen or unfolded copy, so its formulas are not the template's. Audit the original too."
    if not fingerprint.template_of(calculation.book):
        return "This workbook is not made from a template, so there is nothing to hold its formulas against."
    if typed_over:
        return f"Some formulas are not the template's own. They are listed below; {UPGRADE} restores them."
    return "The formulas are the template's own."


def _results(calculation: Calculation) -> Iterator[str]:
    for name, words in (("headline_1", "{}"), ("headline_2", "{}"), ("result_verdict", "The verdict is: {}.")):
        if (area := calculation.book.named(name)) and (text := cells_in(calculation.values, area)[0][0]):
            yield words.format(text)


def _section(heading: str, lines: Sequence[str]) -> Iterator[str]:
    if lines:
        yield from ("", HEADING + heading, *(" ".join(line.split()) for line in lines[:_MOST_LISTED]))
    if len(lines) > _MOST_LISTED:
        yield f"There are {len(lines) - _MOST_LISTED} more."
