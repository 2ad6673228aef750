"""Paths on the command line.

Windows' shells leave ~ and * to the program. click would expand them in every argument, so that a pattern for
measurements became the name of the first file that it matches. Here only paths are expanded.
"""

import os
from collections.abc import Callable, Iterator, Sequence
from fnmatch import fnmatch
from pathlib import Path
from typing import Any, TypeVar

import click

from xl_acoustics.errors import InputError
from xl_acoustics.messages import is_for_the_menu

_Command = TypeVar("_Command", bound=Callable[..., Any])


def _with_variables(path: Path) -> Path:
    if os.path.lexists(path):
        return path
    text = os.path.expanduser(path)  # noqa: PTH111  # Path's own raises for a name such as ~draft.xlsx
    return Path(os.path.expandvars(text) if os.name == "nt" else text)


def _below(folder: Path, parts: Sequence[str]) -> Iterator[Path]:
    """Find the paths below a folder. A name that exists is no pattern, so a folder may be called `Job [2]`."""
    if not parts:
        yield folder
    elif os.path.lexists(folder / parts[0]):
        yield from _below(folder / parts[0], parts[1:])
    elif parts[0] == "**":
        for inner in sorted(folder.glob("**/")):
            yield from _below(inner, parts[1:])
    elif folder.is_dir():
        for entry in sorted(folder.iterdir()):
            if fnmatch(entry.name, parts[0]) and not entry.name.startswith((".", "~$")):
                yield from _below(entry, parts[1:])


def _matches(pattern: Path) -> list[Path]:
    """Return the paths that match. With none, return the pattern itself, so that its reader says what is wrong."""
    try:
        return list(_below(Path(), pattern.parts)) or [pattern]
    except OSError:
        return [pattern]


def one_path(text: str) -> Path:
    """Return the file that is meant. Brackets alone make no pattern here: `Flat [2].xlsx` may be a file to write."""
    if is_for_the_menu():  # a path from a picker is never a pattern
        return Path(text)
    path = _with_variables(Path(text))
    if "*" not in text and "?" not in text:
        return path
    first, *others = _matches(path)
    if others:
        raise InputError(f"{text} matches {len(others) + 1} files, such as {first} and {others[0]}; name one")
    return first


class _OnePath(click.Path):
    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Path:
        return one_path(str(value))


PATH = _OnePath()


def paths_argument(name: str, metavar: str) -> Callable[[_Command], _Command]:
    """Return an argument of one or more paths, each of which may be a pattern."""

    def expanded(_context: click.Context, _parameter: click.Parameter, texts: Sequence[str]) -> tuple[Path, ...]:
        return tuple(path for text in texts for path in _matches(_with_variables(Path(text))))

    return click.argument(name, metavar=metavar, nargs=-1, required=True, callback=expanded)
