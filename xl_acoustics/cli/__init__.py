"""The xl-acoustics command. Each command imports what it needs when it runs, so that all start quickly."""

import atexit
import gc
import io
import os
import sys
import warnings
from pathlib import Path
from typing import Any, NoReturn

import click

from xl_acoustics._version import VERSION
from xl_acoustics.cli import installing, measuring, reporting, workbooks
from xl_acoustics.errors import InputError
from xl_acoustics.files import disk
from xl_acoustics.messages import ENDING_FILE, MENU_VARIABLE, is_for_the_menu


def _warn_of_open_file(path: Path) -> None:
    click.echo(
        f"Warning: {path} is open in Excel or LibreOffice. It is read as it was last saved; if you have changed it "
        "since, save it and run this again.",
        err=True,
    )


def _show_warning(message: Warning | str, *_: Any, **__: Any) -> None:
    """Print a Python warning as the command's own, without the line of source that raised it."""
    click.echo(f"Warning: {message}", err=True)


class _Commands(click.Group):
    def invoke(self, ctx: click.Context) -> Any:
        try:
            with disk.telling_of_open_files(_warn_of_open_file), warnings.catch_warnings():
                warnings.showwarning = _show_warning
                result = super().invoke(ctx)
        except InputError as error:
            _refuse(" ".join(str(error).split()))
        except MemoryError:
            _refuse("the input is too large for this computer's free memory")
        except SystemExit:
            _tell_the_menu("")
            raise
        _tell_the_menu("")
        return result


def _tell_the_menu(refusal: str) -> None:
    """Leave word that the command came to its end, with its refusal if there is one."""
    if is_for_the_menu():
        disk.write_bytes(Path(os.environ[MENU_VARIABLE], ENDING_FILE), refusal.encode(errors="replace"), overwrite=True)


def _refuse(cause: str) -> NoReturn:
    _tell_the_menu(cause)
    raise (SystemExit(1) if is_for_the_menu() else click.ClickException(cause)) from None


@click.group("xl-acoustics", cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(VERSION)
def commands() -> None:
    """Predict and rate sound insulation in buildings."""


for _command in (*workbooks.COMMANDS, *measuring.COMMANDS, *reporting.COMMANDS, *installing.COMMANDS):
    commands.add_command(_command)


def tune_process() -> None:
    """Set the process up for a short run. This must be called before numpy is imported."""
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # no array here is large enough to repay starting more
    gc.set_threshold(2_000_000)  # searching a workbook's many small objects for garbage takes 5-10 % of `calc`
    atexit.register(gc.freeze)  # and as much again when Python ends


def main() -> None:
    """Run the command that the process's arguments name."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # Windows would give a file or pipe its code page, which has no ′, Δ or ≥. A terminal knows its own.
            stream.reconfigure(encoding=stream.encoding if stream.isatty() else "utf-8", errors="replace")
    tune_process()
    commands(prog_name="xl-acoustics", windows_expand_args=False)  # see cli/paths.py
