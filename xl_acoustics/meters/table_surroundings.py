"""What the lines round a table say: its titles, its section, its settings, and the name and time of the measurement."""

import re
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any

from xl_acoustics.cells.scalars import read_name
from xl_acoustics.cells.text import plain
from xl_acoustics.cells.values import Grid, is_blank, moment
from xl_acoustics.meters import weightings
from xl_acoustics.meters.band_axes import is_number
from xl_acoustics.meters.labels import meaning, without_figures
from xl_acoustics.meters.weightings import UNSTATED, UNWEIGHTED, Statement

NAME_WORDS = re.compile(r"(?:project |measurement |file )?name|measurement|address")
_TIME_WORDS = re.compile(r"start(?: time)?|dated?")
KIND_WORDS = re.compile(r"(?:data |result )?type|parameter|descriptor|statistic|quantity")
_LOOKS_BACK = re.compile(r"\b(?:all[ae]?|above|oben|ovenfor|ovan|note|nb)\b|^\*", re.IGNORECASE)
_BRACKETED_TIME = re.compile(r"^\((\d{4}[-/]\d\d?[-/]\d\d? [\d:]+)(?:\.\d+)?\)$")  # Norsonic 140
_MOST_CELLS_IN_SETTING, _MOST_WORDS_IN_LINE = 6, 40
_NEAR, _FAR = 3, 15  # lines above a table


@dataclass(frozen=True)
class Surroundings:
    """What the lines round one table say."""

    sheet: str = ""
    title: str = ""  # a line of its own, just above
    upper_titles: tuple[str, ...] = ()  # such lines further up that say what was measured, the nearest first
    footnotes: tuple[str, ...] = ()
    section: str = ""
    statements: tuple[Statement, ...] = ()  # on the weighting
    weighting_elsewhere: str = ""  # by other sheets and tables
    kind: str = ""  # such as Lmax
    unit: str = ""
    name: str = ""
    time: str = ""
    first_line: tuple[str, ...] = ()
    band_line: tuple[str, ...] = ()

    @property
    def context(self) -> tuple[str, ...]:
        """The file's other text, which tells the make."""
        return (self.section, *self.band_line, *self.first_line)

    @property
    def titles(self) -> tuple[str, ...]:
        """The table's titles, the nearest first."""
        return (without_figures(self.title), *self.upper_titles)


def time_text(cell: Any) -> str:
    """Return the cell as text. A workbook holds a date as a number of days, which becomes the date."""
    return (
        str(moment(cell))
        if isinstance(cell, float) and 20_000 < cell < 100_000
        else _BRACKETED_TIME.sub(r"\1", str(cell).strip())
    )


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
    if len(set(values)) > 1:  # a row of headings
        return now
    if KIND_WORDS.fullmatch(plain(key)):
        return replace(now, kind=values[0])
    return replace(now, unit=values[0]) if plain(key) in ("unit", "units") else now


def of_workbook(rows: Iterable[Sequence[Any]]) -> Surroundings:
    """Return the settings that hold for all sheets of a workbook: those that it states in one way only."""
    short = [cells for cells in rows if len(cells) <= _MOST_CELLS_IN_SETTING and isinstance(cells[0], str)]
    times = {_with_setting(Surroundings(), cells, may_be_name=False).time for cells in short} - {""}
    stated = (each for each in map(weightings.statement, short) if each)
    settings = (each for each in stated if each.is_of_bands or (each.is_setting and each.letter != UNSTATED))
    return Surroundings(
        weighting_elsewhere=weightings.of_other_tables(settings), time=times.pop() if len(times) == 1 else ""
    )


def surroundings(
    rows: Grid, down: Collection[int], across: Collection[int], given: Surroundings, is_spaced: bool
) -> dict[int, Surroundings]:
    """Return the surroundings of each row that holds a band label, with the bands `down` or `across`.

    `given` holds until a line differs. With `is_spaced`, the cells of a line may be the words of a sentence.
    """
    reader = _Lines(replace(given, first_line=tuple(cell for cell in rows[0][:8] if isinstance(cell, str))))
    for at, row in enumerate(rows):
        if at in down or at in across:
            reader.read_bands(at, row)
        elif len(row) - row.count(None) > _MOST_CELLS_IN_SETTING and all(map(is_number, row[-3:])):
            reader.end_table()
        else:
            cells = [cell for cell in row if not is_blank(cell)]
            is_heading = at + 1 in down and len(cells) > 1 and not weightings.is_key(str(cells[0]))
            if sum(map(is_number, cells)) > _MOST_CELLS_IN_SETTING:
                reader.end_table()
            elif isinstance(cells[0], str):
                if not is_heading:
                    reader.read_weighting(cells, is_spaced)
                if len(cells) <= _MOST_CELLS_IN_SETTING:
                    reader.read_line(at, cells, may_be_name=at + 1 not in down and at + 1 not in across)
    return reader.with_footnotes()


class _Lines:
    """Reads a sheet from the top."""

    def __init__(self, now: Surroundings) -> None:
        self.now = now
        self.found: dict[int, Surroundings] = {}
        self.titles: dict[int, str] = {}  # by row, since the last table
        self.statements: list[Statement] = []  # since the last table
        self.title_row = 0
        self.looking_back: list[tuple[int, Statement]] = []  # each with the number of band rows above it

    def end_table(self) -> None:
        """Forget the lines so far, which are no footnote and no title of the next table."""
        self.titles, self.statements = {}, []

    def read_bands(self, at: int, row: Sequence[Any]) -> None:
        now = self.now
        if at - 1 not in self.found or not is_number(row[0]):
            now = replace(now, band_line=tuple(cell for cell in row[:6] if isinstance(cell, str)))
        if self.statements:
            now = replace(now, statements=tuple(self.statements))
        elif self.titles:
            now = replace(now, statements=tuple(_under_another_title(now.statements)))
        if self.titles:
            self.title_row = max(self.titles)
            title = self.titles.pop(self.title_row) if at - self.title_row <= _NEAR else ""
            upper = (without_figures(text) for row, text in reversed(self.titles.items()) if at - row <= _FAR)
            now = replace(now, title=title, upper_titles=tuple(filter(_says_what_is_measured, upper)))
        elif (now.title or now.upper_titles) and at - self.title_row > _NEAR:
            now = replace(now, title="", upper_titles=())
        self.found[at] = self.now = now
        self.end_table()

    def read_weighting(self, cells: Sequence[Any], is_spaced: bool) -> None:
        if len(cells) > (_MOST_WORDS_IN_LINE if is_spaced else _MOST_CELLS_IN_SETTING):
            return
        found = weightings.statement([" ".join(map(str, cells))]) if is_spaced else None
        if found := found or weightings.statement(cells):
            self.statements.append(found)
            if not found.is_setting and _LOOKS_BACK.search(cells[0]):
                self.looking_back.append((len(self.found), found))

    def read_line(self, at: int, cells: Sequence[Any], may_be_name: bool) -> None:
        if cells[0].startswith("# "):
            self.now = replace(self.now, section=cells[0].strip())
        elif len(cells) == 1 and ":" not in cells[0]:
            self.titles[at] = cells[0].strip()
        else:
            self.now = _with_setting(self.now, cells, may_be_name)

    def with_footnotes(self) -> dict[int, Surroundings]:
        """Return the surroundings, with the lines under the last table. Those may be meant for all tables."""
        footnotes = tuple(map(without_figures, self.titles.values()))[:_FAR]
        if not (footnotes or self.statements or self.looking_back):
            return self.found
        rows = list(self.found)
        last_top = max(at for at in rows if at - 1 not in self.found)
        doubted = max((count for count, each in self.looking_back if each.letter != UNWEIGHTED), default=0)
        if any(each.letter != UNWEIGHTED for each in self.statements):
            doubted = len(rows)
        for count, at in enumerate(rows):
            around = self.found[at]
            if at >= last_top:
                self.found[at] = replace(around, footnotes=footnotes, statements=(*around.statements, *self.statements))
            elif count < doubted:
                self.found[at] = replace(around, weighting_elsewhere=around.weighting_elsewhere or UNSTATED)
        return self.found


def _under_another_title(statements: Iterable[Statement]) -> Iterable[Statement]:
    """Yield what still holds under a new title. A setting does, and an earlier title may or may not."""
    for each in statements:
        if each.is_setting:
            yield each
        elif each.letter != UNWEIGHTED:
            yield Statement(UNSTATED)


def _says_what_is_measured(title: str) -> bool:
    """Return whether a title further up counts. There, Calibration may head a list of settings."""
    meant = meaning([title])
    return (
        meant.quantity != "other"
        and bool(meant.quantity or meant.statistic)
        and meaning((), [title]).quantity != "other"
    )
