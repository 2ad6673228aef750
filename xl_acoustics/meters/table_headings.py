"""The words that belong to one spectrum of a table: its name, its time, its labels and the headings over them."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import takewhile
from typing import Any

from xl_acoustics.cells.scalars import read_name
from xl_acoustics.cells.text import means_no_value, plain
from xl_acoustics.cells.values import Grid, is_blank
from xl_acoustics.meters import weightings
from xl_acoustics.meters.band_axes import Axis, is_number
from xl_acoustics.meters.labels import is_numbered, is_of_people, meaning, stem, without_figures
from xl_acoustics.meters.table_alignment import filled, heads_bands
from xl_acoustics.meters.table_surroundings import KIND_WORDS, NAME_WORDS, time_text

_UNIT = re.compile(r"[\[(]?(?:in )?(?:db|k?hz|ms)[\])]?|[\[(](?:s|sec|%|db ?\(?[ac]\)?)[\])]|db ?\(?[ac]\)?")
_MOMENT = re.compile(r"\d{1,4}[-./]\d\d?[-./]\d{2,4}(?:[ ,T]+\d\d?:[\d:.]+(?: ?[AP]M)?)?|\d\d?:\d\d[\d:.]*")
_NUMBERING = re.compile(r"(?:loud)?speaker|source|mic\w*|pos\w*|corner|decay|meas(?!\w*time)\w*")
_RECORD = re.compile(r"(?:rec(?:ord)?|decay)[ _]?(?:#|no\.?|number)")
_YES = ("yes", "true", "x", "1", "1.0")
_HEADING_ROWS, _SETTING_ROWS, _LONGEST_GROUP = 3, 10, 100
Titled = Sequence[tuple[str, Any]]  # cells, each with the title of its column


@dataclass
class Words:
    """`labels` are the spectrum's own; it shares `headings` with others."""

    name: str = ""
    time: str = ""
    labels: list[str] = field(default_factory=list)
    headings: list[str] = field(default_factory=list)
    settings: list[str] = field(default_factory=list)  # the values in lines such as `Mode;Leq` over its table
    section: str = ""  # the nearest heading between the rows


class ColumnHeadings:
    """For bands down. `above` are the rows of headings, and `is_first` says that no table is to the left."""

    def __init__(self, rows: Grid, axis: Axis, above: range, is_first: bool, has_one_column: bool) -> None:
        self.axis, self.has_one_column = axis, has_one_column
        self.settings: list[tuple[str, Sequence[Any]]] = []  # with a value for each column
        self.above: list[Sequence[Any]] = []
        self.shared: list[str] = []
        self.projects: list[str] = []  # which may name a spectrum, but never say what it is
        for at in above:
            self._take(rows[at], is_last=at == above[-1])
        before = range(axis.column if is_first else 0)
        # In a long list, each row repeats the name of its spectrum before the band, or the first row has it.
        filling = ({rows[row][at] for row in axis.bands if not is_blank(rows[row][at])} for at in before)
        single = {at: cells.pop() for at, cells in zip(before, filling, strict=True) if len(cells) == 1}
        titled = [(str(self.above[-1][at] or "") if self.above else "", cell) for at, cell in single.items()]
        self.names = _records(titled) or [
            read_name(cell) for at, cell in single.items() if _is_words(cell) and rows[axis.top][at] == cell
        ]
        self.marks = _marks(titled)

    def _take(self, row: Sequence[Any], is_last: bool) -> None:
        """A line with a key and one value speaks of the whole table, though the value stands over the first column."""
        key, value = plain(str(row[self.axis.column] or "")), row[self.axis.column + 1 : self.axis.column + 2]
        cells = [cell for cell in row if not is_blank(cell)]
        is_pair = bool(key) and cells[1:] == [*value] != []
        if weightings.is_key(key):
            if not is_pair:
                self.settings.append((key, row))
        elif not is_last and (weightings.is_setup(cells) if key else _is_of_whole_table(row)):
            self.above.append([None] * len(row))
        elif is_pair and not is_last and (weightings.statement(cells) or not heads_bands(row, self.axis)):
            self.above.append([None] * len(row))
            if is_of_people(key):
                self.projects += filter(_is_words, value)
            elif not weightings.statement(cells) or meaning(map(str, value)).statistic:
                self.shared += filter(_is_text, value)
        else:
            if _is_setting(key):
                self.settings.append((key, row))
            self.above.append(row)

    def of(self, column: int) -> Words:
        """The words of the spectrum in this column."""
        above = [row[column] for row in self.above]
        name, texts = _nearest_name(above), [*filter(_is_text, above[-_HEADING_ROWS:])]
        labels = [name, *self.names, *texts, *self.marks, self.axis.prefix]
        labels += _marks([(key, row[column]) for key, row in self.settings if not is_blank(row[column])])
        if len(texts) > 1:
            labels.append(" ".join(texts))
        labels += self._spanning(column, name)
        if self.has_one_column and not name:
            name = _nearest_name(self.shared)
            labels.append(name)
            name = name or _nearest_name(self.projects)
        return Words(" ".join([*self.names, name]).strip(), "", labels, settings=self.shared[::-1][:_SETTING_ROWS])

    def _spanning(self, column: int, name: str) -> list[str]:
        """A heading over a group, such as Mic 1 to Mic 5, is written in the group's first column only."""
        if not is_numbered(name):
            return []
        found = []
        for row in self.above[-_HEADING_ROWS:-1]:
            leftwards = range(column, max(self.axis.column, column - _LONGEST_GROUP), -1)
            group = takewhile(lambda at: stem(_nearest_name([row[at] for row in self.above])) == stem(name), leftwards)
            found += [*filter(_is_words, (row[at] for at in group))][:1]
        return found


class RowHeadings:
    """For bands across. `lead` are the columns before the row's first block, and this block's begin at `start`."""

    def __init__(self, rows: Grid, axis: Axis, lead: range, start: int, last_row: int) -> None:
        self.rows, self.prefix, bands = rows, axis.prefix, rows[axis.column]
        upwards = (rows[at] for at in reversed(range(max(axis.column - _HEADING_ROWS, 0), axis.column)))
        above = [*takewhile(lambda row: not any(map(is_number, row[start : axis.bottom + 1])), upwards)]
        below = [row for row in rows[axis.column + 1 : axis.column + 2] if not any(map(is_number, row))]
        self.length = max(map(filled, (bands, *above)))
        self.settings = [without_figures(row[0]) for row in above[:1] if filled(row) == 1 and _is_words(row[0])]
        above = [[None] * len(row) if _is_of_whole_table(row) else row for row in above]
        wide = [row for row in above if filled(row) > axis.top + 1]
        titles = {at: _first_text(row[at] for row in (bands, *wide)) for at in (*lead, *range(start, axis.top))}
        # A column of broadband levels says nothing of the bands, whatever stands in it.
        self.titles = {at: title for at, title in titles.items() if not (at and _is_broadband(title))}
        over = [cell for row in (*below, *above[:1], *wide[1:]) for cell in row[axis.top : axis.bottom + 1]]
        # A block's statistic may begin one cell before its bands.
        if above and axis.top - 1 in self.titles and is_blank(above[0][axis.top]):
            over += filter(_is_words, [above[0][axis.top - 1]])
        self.headings = list(dict.fromkeys(filter(_is_text, over)))
        self.first_row = axis.column + 1
        self.sections: dict[int, str] = {}  # by row
        section = ""
        for at in range(self.first_row, last_row + 1):
            if is_blank(rows[at][axis.bottom]):
                cells = [cell for cell in rows[at] if not is_blank(cell)]
                section = cells[0].strip() if len(cells) == 1 and _is_words(cells[0]) else section
            self.sections[at] = section

    def of(self, row: int) -> Words:
        """The words of the spectrum in this row."""
        before = [(title, cell) for at, title in self.titles.items() if not is_blank(cell := self.rows[row][at])]
        named = [read_name(cell) for title, cell in before if NAME_WORDS.fullmatch(plain(title))]
        numbered = [read_name(cell) for title, cell in before if _NUMBERING.fullmatch(plain(title)) and cell != "-"]
        chosen = named[:1] or (numbered if len(numbered) > 1 else [])
        cells = [cell for title, cell in before if not weightings.is_key(title)]
        chosen = chosen or ([] if any(map(_is_words, cells)) else _records(before))
        labels = [*filter(_is_text, reversed(cells)), *_marks(before), self.prefix]
        titles = [title for title, cell in before if _is_words(cell) or _NUMBERING.fullmatch(plain(title))]
        name, headings = " ".join(chosen) or _nearest_name(cells), [*self.headings, *titles]
        if is_numbered(name):
            labels += self._room_of_group(row)
        return Words(name, _time(before), labels, headings, self.settings, self.sections[row])

    def _room_of_group(self, row: int) -> list[str]:
        """A room may be written beside its first position only."""
        first = next(iter(self.titles), None)
        if first is None or not is_blank(self.rows[row][first]):
            return []
        upwards = range(row, max(self.first_row, row - _LONGEST_GROUP) - 1, -1)
        nearest = _first_text(self.rows[at][first] for at in upwards)
        return [nearest] if nearest != self.sections[row] and meaning([nearest]).room else []


def has_names(lines: Iterable[Sequence[Any]]) -> bool:
    """Whether one of these lines, with a cell for each spectrum, gives most of them a name of their own."""
    return any(len({*filter(_is_words, cells[:100])}) > len(cells[:100]) / 2 for cells in lines)


def _is_of_whole_table(row: Sequence[Any]) -> bool:
    """A title or a setting, though it may stand where a heading over the bands would."""
    cells = [cell for cell in row if not is_blank(cell)]
    if is_blank(row[0]) or len(cells) > 2:
        return False
    said = weightings.statement(cells)
    is_weighting = said and said.is_setting and not meaning(map(str, cells[1:])).statistic
    return bool(len(cells) == 1 or is_weighting or is_of_people(str(row[0])))


def _is_broadband(title: str) -> bool:
    said = meaning([title])
    return bool(said.statistic or said.weighting)


def _first_text(cells: Iterable[Any]) -> str:
    return next((str(cell) for cell in cells if not is_blank(cell)), "")


def _records(before: Titled) -> list[str]:
    return [f"{title} {read_name(cell)}" for title, cell in before if _RECORD.fullmatch(plain(title))][:1]


def _is_setting(title: str) -> bool:
    return bool(KIND_WORDS.fullmatch(title)) or title == "unit"


def _marks(before: Titled) -> list[str]:
    """Labels for cells that mean something only with their title, as an A does under Weighting."""
    marks = []
    for title, cell in ((plain(title), str(cell).strip()) for title, cell in before):
        if title.startswith("exclude") and plain(cell) in _YES:
            marks.append("Excluded")
        elif weightings.is_key(title):
            marks += [f"{said.letter}-weighted" for said in [weightings.statement([title, cell])] if said]
        elif _is_setting(title):
            marks.append(cell)
    return marks


def _is_text(cell: Any) -> bool:
    return isinstance(cell, str) and not (is_number(cell) or means_no_value(cell) or _MOMENT.fullmatch(cell.strip()))


def _is_words(cell: Any) -> bool:
    return _is_text(cell) and not _UNIT.fullmatch(plain(cell)) and cell.strip() not in ("s", "sec", "sek")


def _nearest_name(before: Sequence[Any]) -> str:
    """The nearest text before the values that is more than a unit; failing that, the first number."""
    words = next(filter(_is_words, reversed(before)), None)
    return " ".join(words.split()) if words else next((read_name(cell) for cell in before if is_number(cell)), "")


def _time(before: Titled) -> str:
    found = []
    for title, cell in before:
        if re.search("durat|timer|elapsed|stop|end|measurement time", title, re.IGNORECASE):
            continue
        is_date = isinstance(cell, str) or re.search("time|date|start", title, re.IGNORECASE)
        if is_date and _MOMENT.fullmatch(text := time_text(cell)):
            found.append(text)
    return " ".join(found[: 1 if found and ":" in found[0] else 2])
