"""Drives a real LibreOffice."""

import os
import re
import subprocess

from xl_acoustics.files.book import Book
from xl_acoustics.files.package import pack
from xl_acoustics.files.sheet_xml import Stored, with_changes
from xl_acoustics.hosts.libreoffice.profile import find_program


def convert(profile, paths, folder, kind="xlsx", **options):
    command = [find_program(), f"-env:UserInstallation={profile.as_uri()}", "--headless", "--convert-to", kind]
    environment = os.environ | options.pop("env", {})
    subprocess.run(
        [*command, "--outdir", folder, *paths], check=True, capture_output=True, timeout=90, env=environment, **options
    )
    return [folder / f"{path.stem}.{kind}" for path in paths]


def without_stored_values(parts):
    """LibreOffice then has to calculate every formula itself."""
    stripped = dict(parts)
    for sheet in Book(parts).sheets.values():
        places = {place: Stored(None) for formula in sheet.formulas.values() for place in formula.area.places()}
        stripped[sheet.part] = with_changes(parts[sheet.part], places)
    return pack(stripped)


def pdf_pages(path):
    text = subprocess.run(["pdftotext", "-layout", path, "-"], check=True, capture_output=True, text=True).stdout
    return [re.sub(" +", " ", page) for page in text.split("\f")[:-1]]
