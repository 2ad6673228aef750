"""All that `calc` has to say of a workbook's inputs."""

from xl_acoustics.cells.values import flat
from xl_acoustics.errors import InputError
from xl_acoustics.files import fingerprint
from xl_acoustics.files.book import Book, cells_in
from xl_acoustics.hosts.headless import Calculation
from xl_acoustics.operations import layout
from xl_acoustics.operations.inspection import check_findings, failures


def findings(calculation: Calculation) -> list[str]:
    """Those of its Checks sheet, and what that sheet cannot know."""
    book, found = calculation.book, check_findings(calculation)
    template, counts = fingerprint.template_of(book), book.named(fingerprint.STRAYS)
    if fingerprint.is_copy(book):
        return found
    if fingerprint.format_of(book) == "1" and template in layout.format_1_layouts():
        made_with = layout.format_1_layouts()[template]
        found = [f"Error: {text}" for text in layout.moved_inputs(book, made_with)] + found
    elif counts and any(isinstance(count, float) and count > 0 for count in flat(cells_in(calculation.values, counts))):
        from xl_acoustics.operations.upgrade import carried  # builds a template, which is slow

        made_with = carried(book).made_with
    else:
        return found
    return found + [
        f"Warning: {text}"
        for text in layout.strays(Book(calculation.parts()) if calculation.settings else book, made_with)
    ]


def refuse_errors(calculation: Calculation, done: str) -> None:
    errors = [text.removeprefix("Error: ") for text in findings(calculation) if text.startswith("Error")]
    if causes := errors or failures(calculation):
        raise InputError(f"a workbook with errors is not {done}: {causes[0]}")
