"""Commands that report, validate and describe."""

import codecs
import warnings
from pathlib import Path

import click

from xl_acoustics.cli.output import announce, force_option, print_lines, refuse_output, with_progress, working
from xl_acoustics.cli.paths import PATH, paths_argument
from xl_acoustics.errors import InputError, ValidityWarning
from xl_acoustics.files import disk, remembered


@click.command()
@paths_argument("books", "BOOK...")
@click.option("-o", "--output", "out", required=True, type=PATH, help="The Word document to write, as .docx.")
@click.option("--language", metavar="CODE", help="en, de, da, sv, or a column of your own table of words.")
@click.option("--letterhead", metavar="DOCX", type=PATH, help="A .docx or .dotx: takes its page and styles.")
@click.option("--logo", metavar="IMAGE", type=PATH, help="A picture for the header.")
@click.option("--organisation", metavar="NAME", help="Who issues the report, where the workbook does not say.")
@click.option("--words", "own_words", metavar="CSV", type=PATH, help="Your own table of words; see report-words.")
@click.option("--no-settings", is_flag=True, help="Use nothing that was chosen under Settings in the menu.")
@force_option
def report(
    books: tuple[Path, ...],
    out: Path,
    language: str | None,
    letterhead: Path | None,
    logo: Path | None,
    organisation: str | None,
    own_words: Path | None,
    no_settings: bool,
    force: bool,
) -> None:
    """Write a client's report. Several room pairs are compared as variants; other workbooks get a chapter each.

    Language, letterhead, logo, organisation and words are those under Settings in the menu, unless a flag is given.
    """
    from xl_acoustics.operations import report
    from xl_acoustics.reports.words import Words

    if out.suffix.lower() != ".docx":
        raise InputError(f"{out}: a report is a Word document, so its name must end in .docx")
    if not no_settings:
        language = language or remembered.recalled().get("language")
        letterhead = letterhead or remembered.recalled_file("letterhead")
        logo = logo or remembered.recalled_file("logo")
        organisation = organisation or remembered.recalled().get("organisation")
        own_words = own_words or remembered.recalled_file("words")
    language = language or "en"
    refuse_output(letterhead or books[0], out, force)
    words = Words(language, own_words)
    with working(f"Making {out}"):
        disk.write_bytes(out, report.report(books, words, letterhead, logo, organisation or ""), force)
    print_lines(
        f"These words have no text in {language}, and are English where they are used:", words.untranslated, most=5
    )
    print_lines(f"These texts lost characters in {own_words}, and are not used; save it as CSV UTF-8:", words.damaged)
    announce(f"Wrote {out}")


@click.command("report-words")
@click.argument("out", type=PATH)
@force_option
def report_words(out: Path, force: bool) -> None:
    """Write the reports' table of words as CSV, to change or to add a language to."""
    from xl_acoustics.reports.words import SHIPPED

    disk.write_bytes(out, codecs.BOM_UTF8 + SHIPPED.read_bytes(), force)  # Excel needs the mark to read UTF-8
    announce(f"Wrote {out}")


@click.command()
@click.argument("book", type=PATH)
@click.argument("cell")
def explain(book: Path, cell: str) -> None:
    """Print a cell's formula, what it uses, and the equation and source of each call.

    CELL is Sheet!A1 or a defined name.
    """
    from xl_acoustics.files.book import Book
    from xl_acoustics.operations.explain import explained

    with working(f"Calculating {book}"):
        lines = explained(Book.open(book), cell)
    click.echo("\n".join(lines))


@click.command()
def validate() -> None:
    """Work the published cases again, and print the deviations."""
    from xl_acoustics.operations import validation

    with warnings.catch_warnings():
        warnings.simplefilter("ignore", ValidityWarning)  # the published inputs are no slips
        outcomes = [outcome for group in with_progress(validation.GROUPS, "Validating") for outcome in group()]
        click.echo(validation.markdown_table(outcomes))
        click.echo(validation.laboratory_table(), nl=False)
    if not all(outcome.passed for outcome in outcomes):
        raise SystemExit(1)


@click.command()
def functions() -> None:
    """Print the reference of the worksheet functions."""
    from xl_acoustics.operations.reference import reference_page

    click.echo(reference_page(), nl=False)


COMMANDS = (report, report_words, explain, validate, functions)
