"""Tables, progress and the options that commands share."""

import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any, TypeVar

import click

from xl_acoustics.errors import InputError
from xl_acoustics.files import disk
from xl_acoustics.messages import is_for_the_menu

_T = TypeVar("_T")
force_option = click.option("--force", is_flag=True, help="Replace the output if it exists.")
set_option = click.option(
    "--set", "assignments", multiple=True, metavar="NAME=VALUE", help="Change an input first; may be repeated."
)
json_option = click.option("--json", "as_json", is_flag=True, help="Print JSON.")


def print_table(titles: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    """Print the rows in aligned columns. Titles that are all empty are left out."""
    if any(titles):
        rows = [titles, *rows]
    lines = [[" ".join(cell.split()) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    click.echo("\n".join("  ".join(map(str.ljust, line, widths)).rstrip() for line in lines))


def print_lines(heading: str, lines: Sequence[Any], most: int = 40) -> None:
    """Print the lines under a heading on standard error, and nothing at all if there are none."""
    if lines:
        click.echo(heading, err=True)
    for line in lines[:most]:
        click.echo(f"  {line}", err=True)
    if len(lines) > most:
        click.echo(f"  … and {len(lines) - most} more", err=True)


def announce(text: str) -> None:
    """Print what was written. The menu opens the file instead, so it is not told."""
    if not is_for_the_menu():
        click.echo(text)


@contextmanager
def working(doing: str) -> Iterator[None]:
    """Show a spinner meanwhile, on a terminal."""
    if not sys.stderr.isatty():
        yield
        return
    from rich.console import Console
    from rich.markup import escape

    with Console(stderr=True).status(escape(doing)):
        yield


def with_progress(items: Sequence[_T], doing: str) -> Iterable[_T]:
    """Return the items to go through, with a progress bar on a terminal."""
    if not sys.stderr.isatty() or len(items) < 2:
        return items
    from rich.console import Console
    from rich.progress import track

    return track(items, doing, console=Console(stderr=True), transient=True)


def refuse_output(source: Path, out: Path, force: bool) -> None:
    """Raise InputError if `out` is the source, or may not be replaced."""
    if out.exists() and source.exists() and out.samefile(source):
        raise InputError(f"{out} is the original, which is never changed; choose another name")
    disk.refuse_to_replace(out, force)
