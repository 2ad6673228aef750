"""Runs a command for a menu item, and shows what came of it."""

import os
import re
import subprocess
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from xl_acoustics.cli.paths import LITERAL_VARIABLE
from xl_acoustics.errors import InputError
from xl_acoustics.files import disk
from xl_acoustics.hosts import exchange
from xl_acoustics.menu.program import Program

# Advice that names a flag or a command, in the menu's terms.
_REWORDED = {
    r"add --impact": "choose Ln when asked what the spectra are",
    r"add --quantity (\w+(?: or \w+)?)": r"choose \1 when asked what the spectra are",
    r"leave out --impact and --quantity": "choose R when asked what the spectra are",
    r"choose with --sheet or --take": "put those that you need in a file of their own",
    r"; --take overrules that": "",
    r"--language:": "the remembered language:",
    r"; -o stores fresh ones": "",
    r"-o with --repair-links": "Repair links",
    r", or run xl-acoustics (upgrade|doctor|calc \S+ -o \S+ --repair-links)": "",
    # The formulas of earlier formats still say these two.
    r"Run: xl-acoustics calc \S+ -o \S+ --repair-links": "Choose Repair links.",
    r"([Rr])un:? xl-acoustics upgrade": r"\1un Upgrade",
    r"`upgrade`": "Upgrade",
}


class Outcome(NamedTuple):
    """What a command printed, and whether it succeeded."""

    results: str
    remarks: str
    is_well: bool


class Output(NamedTuple):
    """A file to write."""

    path: Path
    may_replace: bool


def _for_the_user(printed: bytes, scratch: Path) -> str:
    text = printed.decode(errors="replace").replace("\r\n", "\n").replace(f"{scratch}{os.sep}", "")
    for pattern, words in _REWORDED.items():
        text = re.sub(pattern, words, text)
    return text.strip()


def run(program: Program, doing: str, *arguments: str | Path) -> Outcome:
    """In a process of its own, so that even one that runs out of memory ends in a message."""
    program.show_progress(f"{doing}…")
    done = subprocess.run(
        [*exchange.PYTHON, "xl_acoustics", *arguments],
        input=b"",
        capture_output=True,
        env=os.environ | {LITERAL_VARIABLE: "1"},
        creationflags=exchange.NO_WINDOW,
        check=False,
    )
    results, remarks = (_for_the_user(printed, program.folder) for printed in (done.stdout, done.stderr))
    if "Traceback (most recent call last)" in remarks or (done.returncode and not results and not remarks):
        cause = remarks.rpartition("\n")[2] or f"exit status {done.returncode}"
        raise InputError(f"the command broke off ({cause}). Choose Check the installation")
    return Outcome(results, remarks, done.returncode == 0)


def refusal(outcome: Outcome) -> InputError:
    """With the cause first: a command prints it last."""
    before, mark, cause = f"\n{outcome.remarks}".rpartition("\nError: ")
    return InputError(f"{cause}\n{before}".strip() if mark else outcome.remarks or outcome.results)


def _free_name(path: Path) -> Path:
    free, number = path, 1
    while os.path.lexists(free):
        number += 1
        free = path.with_name(f"{path.stem} {number}{path.suffix}")
    return free


def pick_output(program: Program, title: str, suggested: Path, sources: Sequence[Path | None] = ()) -> Output:
    """Never one of the sources, nor a file that is open; any other that exists, only if the user says so."""
    path = program.pick_name(title, _free_name(suggested))
    if path.suffix.lower() != suggested.suffix:
        path = path.with_name(path.name + suggested.suffix)
    if not os.path.lexists(path):
        return Output(path, may_replace=False)
    if path.exists() and any(source and source.exists() and path.samefile(source) for source in sources):
        raise InputError(f"{path} is the original, which is never replaced; choose another name")
    disk.refuse_to_replace(path, overwrite=True)
    program.confirm(f"Replace {path}?")  # not every picker asks, and none knows of a suffix that is added here
    return Output(path, may_replace=True)


def _stamp(path: Path) -> tuple[int, int] | None:
    return (path.stat().st_ino, path.stat().st_mtime_ns) if path.exists() else None


def write(program: Program, output: Output, command: str, *arguments: str | Path) -> Outcome:
    """Runs a command that writes `output`. It may have written it and still fail, as for a pair with errors."""
    before, flags = _stamp(output.path), ["--force"] if output.may_replace else []
    outcome = run(program, f"Making {output.path.name}", command, *flags, *arguments)
    if _stamp(output.path) == before:
        raise refusal(outcome)
    return outcome


def show(program: Program, path: Path, *printed: str) -> None:
    """Opens a file that was written, and passes on whatever else the command had to say."""
    try:
        program.open(path)
    except InputError as error:
        printed = (f"{path} was written, but did not open: {error}", *printed)
    lines = [line for text in printed for line in text.splitlines()]
    # A list takes its title from its first line, and what is still to do must not be lost under what was left out.
    lines.sort(key=lambda line: (not line.startswith("Wrote "), line.startswith("Passed over")))
    if any(not line.startswith("Wrote ") for line in lines):
        program.say("\n".join(lines))
