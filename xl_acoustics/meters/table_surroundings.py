"""What the lines above a table say: its title, its section, and the name and time of the measurement."""

import re
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any

from xl_acoustics.cells.scalars import read_name
from xl_acoustics.cells.text import plain
from xl_acoustics.cells.values import Grid, is_blank, moment
from xl_acoustics.meters.band_axes import is_number
from xl_acoustics.meters.labels import meaning

NAME_WORDS = re.compile(r"(?:project |measurement |file )?name|measurement|address")
_TIME_WORDS = re.compile(r"start(?: time)?|dated?")
KIND_WORDS = re.compile(r"(?:data |result )?type|parameter|descriptor|statistic|quantity")
WEIGHTING_WORDS = re.compile(r"(?:freq\w*\.? )?weight(?:ing)?|(?:frequenz)?bewertung")
_BAND_WEIGHTING_WORDS = re.compile(r"(?:oba|rta|spectr\w+|(?:1/[13] )?octaves?|bands?) (?:freq\w*\.? )?weight(?:ing)?")
_MOST_CELLS_IN_SETTING = 6


@dataclass(frozen=True)
class Surroundings:
    sheet: str = ""
    title: str = ""  # a line of its own, just above
    section: str = ""
    weighting: str = ""
    band_weighting: str = ""  # stated for the bands, and not for the meter as a whole
    kind: str = ""  # such as Lmax
    unit: str = ""
    name: str = ""
    time: str = ""
    first_line: tuple[str, ...] = ()
    band_line: tuple[str, ...] = ()

    @property
    def context(self) -> tuple[str, ...]:
        return (self.section, f"weighting {self.band_weighting or self.weighting}", *self.band_line, *self.first_line)


def time_text(cell: Any) -> str:
    """A workbook holds a date as a number of days."""
    return str(moment(cell)) if isinstance(cell, float) and 20_000 < cell < 100_000 else str(cell).strip()


def _with_setting(now: Surroundings, cells: Sequence[Any], may_be_name: bool) -> Surroundings:
    key, _, rest = cells[0].partition(":")
    values = [text for text in (rest.strip(), *map(time_text, cells[1:])) if text]
    if not values:
        return now
    if may_be_name and NAME_WORDS.fullmatch(plain(key)):
        name = read_name(rest.strip() or cells[1])
        return replace(now, name=f"{key.strip()} {name.removesuffix('.0')}" if is_number(name) else name)
    if _TIME_WORDS.fullmatch(plain(key)) and not values[0].endswith("seconds"):
        return replace(now, time=" ".join(values).replace(", ", " "))
    if WEIGHTING_WORDS.fullmatch(plain(key)):
        return replace(now, weighting=values[0])
    if _BAND_WEIGHTING_WORDS.fullmatch(plain(key)):
        return replace(now, band_weighting=values[0])
    if len(set(values)) > 1:  # a row of headings
        return now
    if KIND_WORDS.fullmatch(plain(key)):
        return replace(now, kind=values[0])
    return replace(now, unit=values[0]) if plain(key) in ("unit", "units") else now


def of_workbook(rows: Iterable[Sequence[Any]]) -> Surroundings:
    """The settings that hold for all its sheets: those that it states in one way only."""
    short = (cells for cells in rows if len(cells) <= _MOST_CELLS_IN_SETTING and isinstance(cells[0], str))
    stated = [_with_setting(Surroundings(), cells, may_be_name=False) for cells in short]
    times = {each.time for each in stated} - {""}
    of_bands = {each.band_weighting for each in stated} - {""}
    # A meter's weighting on another sheet may be that of its broadband levels alone.
    is_weighted = any(re.match(r"[AC]\b", each.band_weighting or each.weighting) for each in stated)
    weighting = of_bands.pop() if len(of_bands) == 1 else "unstated" if is_weighted else ""
    return Surroundings(weighting=weighting, time=times.pop() if len(times) == 1 else "")


def surroundings(rows: Grid, band_rows: Collection[int], given: Surroundings) -> dict[int, Surroundings]:
    """For each row that holds a band label. `given` holds until a line says otherwise."""
    now = replace(given, first_line=tuple(cell for cell in rows[0][:8] if isinstance(cell, str)))
    found, title_row = {}, 0
    for at, row in enumerate(rows):
        if at in band_rows:
            if at - 1 not in band_rows or at - 1 not in found or not is_number(row[0]):
                now = replace(now, band_line=tuple(cell for cell in row[:6] if isinstance(cell, str)))
            if now.title and at - title_row > 3:
                now = replace(now, title="")
            found[at] = now
            continue
        if len(row) - row.count(None) > _MOST_CELLS_IN_SETTING and all(map(is_number, row[-3:])):
            continue
        cells = [cell for cell in row if not is_blank(cell)]
        if len(cells) > _MOST_CELLS_IN_SETTING or not isinstance(cells[0], str):
            continue
        if len(cells) == 1 and not now.weighting and meaning(cells).weighting in ("A", "C"):
            now = replace(now, weighting="unstated")  # a remark, which may or may not be of the bands
        if cells[0].startswith("# "):
            now = replace(now, section=cells[0].strip())
        elif len(cells) == 1 and ":" not in cells[0]:
            now, title_row = replace(now, title=cells[0].strip()), at
        else:
            now = _with_setting(now, cells, may_be_name=at + 1 not in band_rows)
    return found
