"""Drives a real LibreOffice."""

import os
import re
import shutil
import subprocess
from pathlib import Path

from support import changed

from xl_acoustics.files.book import Book
from xl_acoustics.files.package import pack
from xl_acoustics.files.sheet_xml import Stored, with_changes
from xl_acoustics.hosts.basic_text import literal
from xl_acoustics.hosts.libreoffice.basic import module_file
from xl_acoustics.hosts.libreoffice.profile import find_program


def convert(profile, paths, folder, kind="xlsx", pages="", **options):
    target = kind + (f':calc_pdf_Export:{{"PageRange":{{"type":"string","value":"{pages}"}}}}' if pages else "")
    command = [find_program(), f"-env:UserInstallation={profile.as_uri()}", "--headless", "--convert-to", target]
    environment = os.environ | options.pop("env", {})
    subprocess.run(
        [*command, "--outdir", folder, *paths], check=True, capture_output=True, timeout=200, env=environment, **options
    )
    return [folder / f"{path.stem}.{kind}" for path in paths]


def without_stored_values(book, settings):
    """With these cells typed in. LibreOffice then has to calculate every formula itself."""
    parts = changed(book, settings)
    for sheet in book.sheets.values():
        parts[sheet.part] = with_changes(parts[sheet.part], dict.fromkeys(sheet.calculated, Stored(None)))
    return pack(parts, compress=False)


def pdf_pages(path):
    text = subprocess.run(["pdftotext", "-layout", path, "-"], check=True, capture_output=True, text=True).stdout
    return [re.sub(" +", " ", page) for page in text.split("\f")[:-1]]


_OPENING = """
Sub EditAndSave
    On Error GoTo finished
    Dim opening(0) As New com.sun.star.beans.PropertyValue, saving(0) As New com.sun.star.beans.PropertyValue
    opening(0).Name = "Hidden"
    opening(0).Value = True
    saving(0).Name = "FilterName"
    saving(0).Value = "Calc MS Excel 2007 XML"
{jobs}
finished:
    StarDesktop.terminate()
End Sub
Function At(book, name)
    At = book.NamedRanges.getByName(name).getReferredCells()
End Function
"""
_JOB = """
    book = StarDesktop.loadComponentFromURL({source}, "_blank", 0, opening())
{edits}
    book.storeToURL({target}, saving())
    book.close(True)
"""


def edited_by_basic(profile, jobs):
    """For each source, lines of Basic and target: opens, edits and saves as a user does, forcing nothing."""
    # On copies, since LibreOffice locks what it edits, and tests run side by side.
    texts = (
        _JOB.format(
            source=literal(Path(shutil.copy(source, target.with_stem("source " + target.stem))).as_uri()),
            edits=edits,
            target=literal(target.as_uri()),
        )
        for source, edits, target in jobs
    )
    (profile / "user/basic/Standard/Module1.xba").write_bytes(
        module_file("Module1", _OPENING.format(jobs="".join(texts)))
    )
    command = [
        find_program(),
        f"-env:UserInstallation={profile.as_uri()}",
        "--headless",
        "macro:///Standard.Module1.EditAndSave",
    ]
    subprocess.run(command, check=True, capture_output=True, timeout=200)
    return [Book.open(target) for _, _, target in jobs]


def typing(settings):
    return "\n".join(
        f"book.Sheets.getByName({literal(sheet)}).getCellByPosition({column - 1}, {row - 1})."
        + (f"setValue({value})" if isinstance(value, float) else f"setString({literal(value or '')})")
        for sheet, cells in settings.items()
        for (row, column), value in cells.items()
    )


def edit_and_save(profile, source, settings, target):
    return edited_by_basic(profile, [(source, typing(settings), target)])[0]
