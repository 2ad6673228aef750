"""Rates the spectra in files, and loads them into a workbook."""

import math
from pathlib import Path
from typing import Any

from xl_acoustics.calc import ratings
from xl_acoustics.calc.bands import THIRDS
from xl_acoustics.cells.scalars import reading
from xl_acoustics.cells.text import name_key, near_miss
from xl_acoustics.cells.values import Cell, is_blank
from xl_acoustics.errors import InputError
from xl_acoustics.files import fingerprint
from xl_acoustics.files.addresses import Area
from xl_acoustics.files.book import Book, Values, cells_in
from xl_acoustics.files.spectrum_file import read_spectra
from xl_acoustics.files.spectrum_table import FoundSpectrum
from xl_acoustics.functions.ratings import dlw_717, drw_717, lnw_717, rw_717

IMPACT_QUANTITIES = ("Ln",)
IMPROVEMENTS = {"dR": ("dRw", drw_717), "dL": ("dLw", dlw_717), "dLd": ("dLw", dlw_717)}
_UNRATED = ("Kij", "Dv,ij,n")
_USUAL_TARGETS = ("spectra", "measured_{}", "floor_{}", "predicted_{}")


def named_spectra(path: Path, quantity: str) -> list[FoundSpectrum]:
    found = read_spectra(path, quantity in IMPACT_QUANTITIES, quantity in IMPROVEMENTS or quantity == "Kij")
    numbered = (f"{path.stem} {n}" if len(found) > 1 else path.stem for n in range(1, len(found) + 1))
    return [
        FoundSpectrum(spectrum.name or name, spectrum.values) for spectrum, name in zip(found, numbered, strict=True)
    ]


def ratings_of(spectrum: FoundSpectrum, quantity: str) -> dict[str, Any]:
    """The rating and every term, None where bands are missing. The rating itself must be possible."""
    values, is_impact = spectrum.values, quantity in IMPACT_QUANTITIES
    with reading(f"'{spectrum.name}'"):
        if quantity in _UNRATED:
            return {"name": spectrum.name}
        if quantity in IMPROVEMENTS:
            key, rate = IMPROVEMENTS[quantity]
            return {"name": spectrum.name, key: rate(values)}
        (lnw_717 if is_impact else rw_717)(values)
    found = {
        term or ("Lnw" if is_impact else "Rw"): float(value)
        for term, value in ratings.all_ratings(values, is_impact).items()
    }
    astm = ratings.impact_insulation_class if is_impact else ratings.STC.rate
    found["IIC" if is_impact else "STC"] = math.nan if ratings.in_octaves(values) else float(astm(values))
    return {"name": spectrum.name} | {key: None if math.isnan(value) else int(value) for key, value in found.items()}


def loading(book: Book, spectra: list[FoundSpectrum], quantity: str, target: str | None) -> Values:
    """The cells to set. A table gets the spectra in its free rows; rows of bands are replaced."""
    if any(ratings.in_octaves(spectrum.values) for spectrum in spectra):
        raise InputError("the templates take third-octave bands, and this is in octaves")
    takers = {
        name: area
        for name, area in fingerprint.input_areas(book).items()
        if area.width in (len(THIRDS), len(THIRDS) + 2)
    }
    target = target or next((name.format(quantity) for name in _USUAL_TARGETS if name.format(quantity) in takers), "")
    area = book.named(target)
    if area is None or area.width not in (len(THIRDS), len(THIRDS) + 2):
        raise InputError(
            f"--name must be an input that takes spectra.{near_miss(target, takers)} This workbook has: "
            f"{', '.join(takers) or 'none'}"
        )
    bands: list[list[Cell]] = [
        [None if math.isnan(value) else value for value in spectrum.values.tolist()] for spectrum in spectra
    ]
    if area.width == len(THIRDS):
        places, rows = (
            list(map(area.row, range(area.height))),
            bands + [[None] * area.width] * (area.height - len(bands)),
        )
    else:
        second = quantity if target.lower() == "spectra" else None
        places, rows = (
            _free_rows(book, area, spectra, second),
            [[s.name, second, *row] for s, row in zip(spectra, bands, strict=True)],
        )
    if len(rows) > len(places):
        raise InputError(f"{target} has room for {len(places)}, and there are {len(spectra)} spectra")
    return {
        area.sheet: {
            cell: value
            for place, row in zip(places, rows, strict=False)
            for cell, value in zip(place.places(), row, strict=True)
        }
    }


def _free_rows(book: Book, table: Area, spectra: list[FoundSpectrum], quantity: str | None) -> list[Area]:
    rows = cells_in(book.stored, table)
    taken = {name_key(str(row[0])) for row in rows if quantity is None or name_key(str(row[1])) == name_key(quantity)}
    for spectrum in spectra:
        if name_key(spectrum.name) in taken:
            raise InputError(
                f"there is a spectrum called '{spectrum.name}' already; give this one another heading in its file"
            )
        taken.add(name_key(spectrum.name))
    return [table.row(at) for at, row in enumerate(rows) if all(map(is_blank, row))]
