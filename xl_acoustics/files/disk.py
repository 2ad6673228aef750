"""Whole files in and out, with failures in plain words."""

import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from functools import cache
from pathlib import Path

from xl_acoustics.errors import InputError

LARGEST_FILE = 50 * 2**20
_on_open_file: ContextVar[Callable[[Path], None] | None] = ContextVar("on_open_file", default=None)


def _why(error: OSError) -> str:
    if isinstance(error, PermissionError):
        return "access is denied; it may be read-only, or open in another program"
    return (error.strerror or str(error)).lower()


def _is_open(path: Path) -> bool:
    """Look for the lock file that Excel and LibreOffice keep beside what they have open."""
    return any(os.path.lexists(path.parent / lock) for lock in (f"~${path.name}", f".~lock.{path.name}#"))


@contextmanager
def telling_of_open_files(tell: Callable[[Path], None]) -> Iterator[None]:
    """Call `tell` once for each file that is read in this block while it is open, and so may have unsaved changes."""
    token = _on_open_file.set(cache(tell))
    try:
        yield
    finally:
        _on_open_file.reset(token)


def read_bytes(path: Path) -> bytes:
    """Return a file's content. Raise InputError if it is unreadable, empty or too large."""
    content = _content(path)
    if (tell := _on_open_file.get()) and _is_open(path):
        tell(path)
    return content


def _content(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            content = file.read(LARGEST_FILE + 1)
    except OSError as error:
        raise InputError(f"cannot read {path}: {_why(error)}") from None
    if len(content) > LARGEST_FILE:
        raise InputError(f"{path} is over the limit of {LARGEST_FILE // 2**20} MB")
    if not content:
        raise InputError(f"{path} is empty")
    return content


def holds(path: Path, content: bytes) -> bool:
    """Return whether the file has exactly this content already."""
    return path.is_file() and _content(path) == content


def refuse_to_replace(path: Path, overwrite: bool) -> None:
    """Raise InputError if the file exists, unless replacing it was asked for and no program has it open."""
    if not os.path.lexists(path):
        return
    if not overwrite:
        raise InputError(f"{path} exists; choose another name, or add --force to replace it")
    if _is_open(path):
        raise InputError(f"{path} is locked: it is open in Excel or LibreOffice. Close it first")


def write_bytes(path: Path, content: bytes, overwrite: bool = False) -> None:
    """Write a file so that it appears whole, or not at all."""
    refuse_to_replace(path, overwrite)
    draft = path.parent / f".xl-acoustics-{os.urandom(4).hex()}.tmp"
    try:
        with draft.open("xb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        if path.is_file():
            draft.chmod(path.stat().st_mode)
        draft.replace(path)
    except OSError as error:
        raise InputError(f"cannot write {path}: {_why(error)}") from None
    finally:
        with suppress(OSError):
            draft.unlink()


def make_folder(path: Path) -> None:
    """Make a folder, and any that are missing above it."""
    try:
        path.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"cannot make the folder {path}: {_why(error)}") from None


def remove(path: Path) -> list[Path]:
    """Remove a file. Return a list with its path, or an empty one if there was no such file."""
    try:
        path.unlink()
    except FileNotFoundError:
        return []
    except OSError as error:
        raise InputError(f"cannot remove {path}: {_why(error)}") from None
    return [path]
