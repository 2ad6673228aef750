"""Text files and workbooks as grids of cells, whatever their encoding and separator."""

import codecs
import csv
import io
import re
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from xl_acoustics.cells.scalars import reading
from xl_acoustics.cells.text import band_centre
from xl_acoustics.cells.values import MOST_CELLS_IN_RANGE, CellError, Grid
from xl_acoustics.errors import InputError
from xl_acoustics.files import disk
from xl_acoustics.files.book import Book, Sheet
from xl_acoustics.files.package import is_office_file, unpack
from xl_acoustics.files.spectrum_table import NO_BANDS, FoundSpectrum, NoSpectraError, find_spectra, is_value

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_ALIGNED = "  "
_SEPARATORS = ("\t", ";", "|", ",", _ALIGNED, " ")
_WORD = re.compile(r'"([^"]*)"|((?:[1-8] (?:000|150|250|300|500|600)(?![\d.,])|\S+)(?: (?:k?hz|db)\b\*?)?)', re.I)


def read_spectra(path: Path, impact: bool = False, improvement: bool = False) -> list[FoundSpectrum]:
    content = disk.read_bytes(path)
    with reading(str(path)):
        if not is_office_file(content):
            return _from_text(_decoded(content), impact, improvement)
        found: list[FoundSpectrum] = []
        nothing = NoSpectraError(NO_BANDS)
        for sheet in Book(unpack(content)).sheets.values():
            try:
                with reading(f"sheet {sheet.name}"):
                    found += find_spectra(_grid(sheet), impact, improvement)
            except NoSpectraError as error:
                nothing = nothing if NO_BANDS in str(error) else error
        if not found:
            raise nothing
        return found


def _refuse_size(cells: int) -> None:
    if cells > MOST_CELLS_IN_RANGE:
        raise InputError(f"has over the limit of {MOST_CELLS_IN_RANGE:,} cells")


def _grid(sheet: Sheet) -> Grid:
    cells: dict[tuple[int, int], Any] = {place: CellError("a formula with no stored value") for place in sheet.formulas}
    cells |= sheet.values
    # Empty rows and columns mean nothing, and one stray cell far away must not make the grid huge.
    rows, columns = (sorted({place[axis] for place in cells}) for axis in (0, 1))
    _refuse_size(len(rows) * len(columns))
    return [[cells.get((row, column)) for column in columns] for row in rows]


def _decoded(content: bytes) -> str:
    encodings = [name for mark, name in _MARKS if content.startswith(mark)][:1]
    if not encodings and content[:400].count(0) > len(content[:400]) // 4:
        encodings = ["utf-16-le" if content[1:400:2].count(0) > content[:400:2].count(0) else "utf-16-be"]
    # Digits and marks are the same in all Windows code pages, so a wrong guess can only garble a name.
    for encoding in encodings or ("utf-8", "cp1252", "latin-1"):
        try:
            text = content.decode(encoding).lstrip("\ufeff").rstrip("\x1a\x00")
        except UnicodeDecodeError:
            continue
        if "\x00" not in text:
            return re.sub("\r+\n|\r", "\n", text)
    raise InputError("is neither text nor an .xlsx workbook")


def _with_name_joined(words: list[str]) -> list[str]:
    """Where bands run across, all words before a row's first value are one name."""
    first = next((at for at, word in enumerate(words) if is_value(word) or band_centre(word)), len(words))
    return [" ".join(words[:first]), *words[first:]]


def _split(text: str, separator: str) -> Iterable[list[Any]]:
    if separator.isspace() and separator != "\t":
        if separator == _ALIGNED:
            words = [re.split(" {2,}", line.strip()) for line in text.splitlines()]
        else:
            words = [[quoted or word for quoted, word in _WORD.findall(line)] for line in text.splitlines()]
        runs_across = any(sum((band_centre(word) or 0) >= 500 for word in row) > 2 for row in words)
        return map(_with_name_joined, words) if runs_across else words
    rows = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
    return ([re.sub(r'^="(.*)"$', r"\1", cell) for cell in row] for row in rows)


def _from_text(text: str, impact: bool, improvement: bool) -> list[FoundSpectrum]:
    """The first separator that shows a series of bands counts. The comma is late, as it may be a decimal mark."""
    nothing = NoSpectraError(NO_BANDS)
    for separator in (mark for mark in _SEPARATORS if mark in text):
        if separator == "," and re.search(r"(?m)^\s*\d+(?: ?k?hz)? +\d+,\d+(?:\s|$)", text, re.I):
            continue  # spaces separate, and the comma is the decimal mark
        if separator == _ALIGNED and re.search(r"\d \d+[.,]\d", text):
            continue  # somewhere a single space separates
        _refuse_size(text.count(separator))
        try:
            grid = list(_split(text, separator))
        except csv.Error as error:
            raise InputError(f"is not a table: {error}") from None
        _refuse_size(len(grid) * max(map(len, grid)))
        try:
            return find_spectra(grid, impact, improvement, separator[0])
        except NoSpectraError as error:
            nothing = nothing if NO_BANDS in str(error) else error
    raise nothing
