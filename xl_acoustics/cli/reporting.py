"""Commands that rate, validate and describe."""

import json
from pathlib import Path
from typing import Any

import click

from xl_acoustics.cli.output import PATH, force_option, json_option, print_table, with_progress, working
from xl_acoustics.errors import InputError
from xl_acoustics.files import disk
from xl_acoustics.files.package import pack, unpack


@click.command()
@click.argument("files", metavar="FILE...", nargs=-1, required=True, type=PATH)
@click.option("--impact", is_flag=True, help="The spectra are impact levels.")
@click.option("--quantity", help="What they are, if not R or Ln: dR, dL, dLd, Dn, 'R flanking', Kij, Dv,ij,n or Dn,f.")
@click.option(
    "--into", metavar="BOOK", help="Also load them into this workbook, or a fresh template of this name; needs -o."
)
@click.option("--name", "target", help="With --into: the defined name of the input that takes them.")
@click.option("-o", "--output", "out", type=PATH, help="With --into: the workbook to write.")
@json_option
@force_option
def rate(
    files: tuple[Path, ...],
    impact: bool,
    quantity: str | None,
    into: str | None,
    target: str | None,
    out: Path | None,
    as_json: bool,
    force: bool,
) -> None:
    """Rate the spectra in CSV, text or xlsx files."""
    from xl_acoustics.cells.scalars import reading
    from xl_acoustics.operations import rating
    from xl_acoustics.project.library import QUANTITY

    if bool(into) != bool(out) or (target and not into):
        raise click.UsageError("--into and -o go together, and --name needs both")
    if impact and quantity:
        raise click.UsageError("--impact is short for --quantity Ln; give only one")
    with reading("--quantity"):
        quantity = QUANTITY(quantity or ("Ln" if impact else "R"))
    spectra, rated, refused = [], list[dict[str, Any]](), []
    for path in with_progress(files, "Rating"):
        try:
            found = rating.named_spectra(path, quantity)
            with reading(str(path)):
                rated += [rating.ratings_of(spectrum, quantity) for spectrum in found]
            spectra += found
        except InputError as error:
            refused.append(" ".join(str(error).split()))
    if as_json:
        click.echo(json.dumps(rated))
    elif rated:
        shown = [key for key in rated[0] if any(row[key] is not None for row in rated)]
        print_table(shown, (["n/a" if row[key] is None else str(row[key]) for key in shown] for row in rated))
    for line in refused:
        click.echo(f"Error: {line}", err=True)
    if refused:
        raise SystemExit(1)
    if into and out:
        _load(spectra, quantity, into, target, out, force)


def _load(spectra: list[Any], quantity: str, into: str, target: str | None, out: Path, force: bool) -> None:
    from xl_acoustics.files.book import Book
    from xl_acoustics.hosts.headless import calculate
    from xl_acoustics.operations.create import new_workbook
    from xl_acoustics.operations.inspection import failures
    from xl_acoustics.operations.rating import loading

    disk.refuse_to_replace(out, force)
    with working(f"Making {out}"):
        book = Book.open(Path(into)) if Path(into).suffix else Book(unpack(new_workbook(into)))
        calculation = calculate(book, loading(book, spectra, quantity, target))
        disk.write_bytes(out, pack(calculation.parts()), force)
    click.echo(f"Wrote {out}", err=True)
    if failed := failures(calculation):
        raise InputError(f"{out} has cells that fail, first {failed[0]}")


@click.command()
def validate() -> None:
    """Work the published cases again, and print the deviations."""
    from xl_acoustics.operations import validation

    outcomes = [outcome for group in with_progress(validation.GROUPS, "Validating") for outcome in group()]
    click.echo(validation.markdown_table(outcomes), nl=False)
    if not all(outcome.passed for outcome in outcomes):
        raise SystemExit(1)


@click.command()
def functions() -> None:
    """Print the reference of the worksheet functions."""
    from xl_acoustics.operations.reference import reference_page

    click.echo(reference_page(), nl=False)


COMMANDS = (rate, validate, functions)
