"""What the lines above a table say: its title, its section, and the name and time of the measurement."""

import re
from collections.abc import Collection
from dataclasses import dataclass, replace

from xl_acoustics.cells.scalars import read_name
from xl_acoustics.cells.text import plain
from xl_acoustics.cells.values import Grid, is_blank
from xl_acoustics.meters.band_axes import is_number

NAME_WORDS = re.compile(r"(?:project |measurement |file )?name|measurement|address")
_TIME_WORDS = re.compile(r"start(?: time)?|dated?")
_WEIGHTING_WORDS = re.compile(r"(?:freq\w*\.? )?weight(?:ing)?")
_MOST_CELLS_IN_SETTING = 6


@dataclass(frozen=True)
class Surroundings:
    title: str = ""  # a line of its own, just above
    section: str = ""
    weighting: str = ""
    name: str = ""
    time: str = ""
    first_line: tuple[str, ...] = ()
    band_line: tuple[str, ...] = ()

    @property
    def context(self) -> tuple[str, ...]:
        return (self.section, self.weighting, *self.band_line, *self.first_line)


def surroundings(rows: Grid, band_rows: Collection[int]) -> dict[int, Surroundings]:
    """For each row that holds a band label."""
    now = Surroundings(first_line=tuple(cell for cell in rows[0][:8] if isinstance(cell, str)))
    found, title_row = {}, 0
    for at, row in enumerate(rows):
        if at in band_rows:
            if at - 1 not in band_rows or at - 1 not in found or not is_number(row[0]):
                now = replace(now, band_line=tuple(cell for cell in row[:6] if isinstance(cell, str)))
            if now.title and at - title_row > 3:
                now = replace(now, title="")
            found[at] = now
            continue
        cells = [cell for cell in row if not is_blank(cell)]
        if len(cells) > _MOST_CELLS_IN_SETTING or not isinstance(cells[0], str):
            continue
        key, colon, rest = cells[0].partition(":")
        values = [text for text in (rest.strip(), *(str(cell).strip() for cell in cells[1:])) if text]
        if cells[0].startswith("# "):
            now = replace(now, section=cells[0].strip())
        elif not values and not colon:
            now, title_row = replace(now, title=cells[0].strip()), at
        elif values and at + 1 not in band_rows and NAME_WORDS.fullmatch(plain(key)):
            name = read_name(values[0])
            now = replace(now, name=f"{key.strip()} {name.removesuffix('.0')}" if is_number(name) else name)
        elif values and _TIME_WORDS.fullmatch(plain(key)):
            now = replace(now, time=" ".join(values).replace(", ", " "))
        elif values and _WEIGHTING_WORDS.fullmatch(plain(key)):
            now = replace(now, weighting=f"weighting {values[0]}")
    return found
