"""Whole files in and out, with failures in plain words."""

import os
from contextlib import suppress
from pathlib import Path

from xl_acoustics.errors import InputError

LARGEST_FILE = 50 * 2**20


def _why(error: OSError) -> str:
    if isinstance(error, PermissionError):
        return "access is denied; it may be read-only, or open in another program"
    return (error.strerror or str(error)).lower()


def read_bytes(path: Path) -> bytes:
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
    return path.is_file() and read_bytes(path) == content


def refuse_to_replace(path: Path, overwrite: bool) -> None:
    if not os.path.lexists(path):
        return
    if not overwrite:
        raise InputError(f"{path} exists; choose another name, or add --force to replace it")
    if any((path.parent / lock).exists() for lock in (f"~${path.name}", f".~lock.{path.name}#")):
        raise InputError(f"{path} is locked: it is open in Excel or LibreOffice. Close it first")


def write_bytes(path: Path, content: bytes, overwrite: bool = False) -> None:
    """The file appears whole, or not at all."""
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
    try:
        path.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"cannot make the folder {path}: {_why(error)}") from None


def remove(path: Path) -> list[Path]:
    """The path, if there was such a file."""
    try:
        path.unlink()
    except FileNotFoundError:
        return []
    except OSError as error:
        raise InputError(f"cannot remove {path}: {_why(error)}") from None
    return [path]
