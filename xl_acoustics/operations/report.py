"""A client's report on one workbook, on variants of a room pair, or on a whole project."""

import hashlib
from collections.abc import Sequence
from pathlib import Path

from xl_acoustics.calc.requirements import CANNOT_TELL, MET, NOT_MET
from xl_acoustics.cells.scalars import reading
from xl_acoustics.cells.values import flat
from xl_acoustics.errors import InputError
from xl_acoustics.files import disk, fingerprint
from xl_acoustics.files.book import Book
from xl_acoustics.hosts.headless import Calculation, calculate
from xl_acoustics.messages import Remedy
from xl_acoustics.operations.audit import refuse_errors, workbook_messages
from xl_acoustics.operations.layout import old_format
from xl_acoustics.operations.results import results
from xl_acoustics.reports.source import Source
from xl_acoustics.reports.words import Words

_REPORTED = ("room_pair", "field_test", "lining_test", "facade", "building", "quick_estimate")
_ADVICE = ("result_best_change", "result_least_", "result_shares")  # no verdict hangs on these
_MOST_VARIANTS = 8


def _reported(calculation: Calculation) -> set[tuple[str, int, object]]:
    """Return the figures and verdicts among a workbook's results."""
    return {
        (name, at, round(cell, 6) if isinstance(cell, float) else cell)
        for name, value in results(calculation.book, calculation.values).items()
        for at, cell in enumerate(flat(value))
        if not name.startswith(_ADVICE) and (isinstance(cell, float) or cell in (MET, NOT_MET, CANNOT_TELL))
    }


def _source(path: Path, book: Book, organisation: str) -> Source:
    template, typed_over = fingerprint.template_of(book), list(fingerprint.typed_over(book))
    with reading(str(path)):
        if template not in _REPORTED:
            kind = f"the template {template}" if template else "a workbook that is made from no template"
            raise InputError(f"there is no report for {kind}, only for {', '.join(_REPORTED)}; print its Summary")
        if fingerprint.is_copy(book):
            raise InputError("this is a frozen or unfolded copy; make the report from the original")
        calculation = calculate(book)
        refuse_errors(calculation, "reported")
        if version := old_format(book):
            from xl_acoustics.operations.upgrade import upgraded  # is slow to import

            shown, calculation = calculation, upgraded(book).new
            if _reported(shown) - _reported(calculation):
                raise InputError(
                    f"it is of format {version}, and today's method changes its results; {Remedy.UPGRADE} first"
                )
            refuse_errors(calculation, "reported")
    digest = hashlib.sha256(disk.read_bytes(path)).hexdigest()
    return Source(
        file_name=path.name,
        fingerprint=digest,
        template=template,
        calculation=calculation,
        findings=workbook_messages(calculation),
        typed_over=typed_over,
        usual_organisation=organisation,
    )


def report(
    paths: Sequence[Path], words: Words, letterhead: Path | None, logo: Path | None, organisation: str = ""
) -> bytes:
    """Return the Word document on these workbooks, calculated afresh. `organisation` is for those that name none."""
    books = [Book.open(path) for path in paths]
    are_variants = len(books) > 1 and all(fingerprint.template_of(book) == "room_pair" for book in books)
    if are_variants and len(books) > _MOST_VARIANTS:
        raise InputError(f"a report compares at most {_MOST_VARIANTS} variants")
    sources = [_source(path, book, organisation) for path, book in zip(paths, books, strict=True)]
    # These take a second to import, which a refusal need not wait for.
    from xl_acoustics.reports import project
    from xl_acoustics.reports.word_report import WordReport

    document = WordReport(words("locale"), letterhead, logo)
    project.write(document, words, sources, are_variants)
    return document.saved(sources[0].text("project_author"))
