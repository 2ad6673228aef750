"""The words that belong to one spectrum of a table: its name, its time, its labels and the headings over them."""

import re
from collections import Counter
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
_PERIOD = re.compile(r"period:", re.IGNORECASE)  # Norsonic 140 gives every measurement the period 0
_YES = ("yes", "true", "x", "1", "1.0")
_HEADING_ROWS, _SETTING_ROWS, _LONGEST_GROUP = 3, 10, 100
Titled = Sequence[tuple[str, Any]]  # cells, each with the title of its column


@dataclass
class Words:
    """The words that belong to one spectrum. `labels` are its own, and it shares `headings` with others."""

    name: str = ""
    time: str = ""
    labels: list[str] = field(default_factory=list)
    headings: list[str] = field(default_factory=list)
    settings: list[str] = field(default_factory=list)  # the values in lines such as `Mode;Leq` over its table
    section: str = ""  # the nearest heading between the rows
    groups: list[str] = field(default_factory=list)  # the headings over its group of columns, from the top


class ColumnHeadings:
    """The words over a table whose bands run down.

    `above` are the rows of headings, and `columns` those with values. `is_first` and `is_last` say that no table stands
    to the left, and to the right.
    """

    def __init__(
        self, rows: Grid, axis: Axis, above: range, columns: Sequence[int], is_first: bool, is_last: bool
    ) -> None:
        self.axis, self.has_one_column = axis, len(columns) == 1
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
        names = {at: _nearest_name([row[at] for row in self.above]) for at in columns}
        self.runs, self.counts = _runs(names), Counter(filter(None, names.values()))
        self.first_column, self.last_column = min(axis.column, columns[0]), max(axis.column, columns[-1])
        self.stands_alone = is_first and is_last
        self.over = [rows[at] for at in above[-2 * _HEADING_ROWS :]]

    def _take(self, row: Sequence[Any], is_last: bool) -> None:
        """Sort one row of headings. A key with one value speaks of the whole table, though it is over one column."""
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
        """Return the words of the spectrum in this column."""
        above = [row[column] for row in self.above]
        name, texts = _nearest_name(above), [*filter(_is_text, above[-_HEADING_ROWS:])]
        labels = [name, *self.names, *texts, *self.marks, self.axis.prefix]
        labels += _marks([(key, row[column]) for key, row in self.settings if not is_blank(row[column])])
        if len(texts) > 1:
            labels.append(" ".join(texts))
        groups = self._groups(column, name)
        if is_numbered(name) or self.counts[name] > 1:  # it is one of a series
            labels += groups[::-1] or self._spanning(column, name)
        headings = [text for text in reversed(groups) if meaning([text]).room]
        if self.has_one_column and not name:
            name = _nearest_name(self.shared)
            labels.append(name)
            name = name or _nearest_name(self.projects)
        name = " ".join([*self.names, name]).strip()
        return Words(name, labels=labels, headings=headings, settings=self.shared[::-1][:_SETTING_ROWS], groups=groups)

    def _groups(self, column: int, name: str) -> list[str]:
        """Return the headings that stand over this column's group, and not over the whole sheet, from the top."""
        found: list[str] = []
        for row in self.over:
            if name and name in (_one_line(row[column]), _nearest_name([row[column]])):
                return found
            if text := self._heading_over(row, column):
                found.append(text)
        return []

    def _heading_over(self, row: Sequence[Any], column: int) -> str:
        """Return the row's heading for this column: the only one over its run of names, or the nearest on the left."""
        places = self._places_of_groups(row)
        in_run = [at for at in places if at in self.runs[column]]
        if len(in_run) == 1 and len(self.runs[column]) < len(self.runs):
            return _one_line(row[in_run[0]])
        if len(places) == 1 and not self.stands_alone:
            return _one_line(row[places[0]])
        on_the_left = [at for at in places if at <= column]
        return _one_line(row[on_the_left[-1]]) if on_the_left else ""

    def _places_of_groups(self, row: Sequence[Any]) -> list[int]:
        """Return where the row has headings over this table. A title for all, or a setting, has none."""
        places = [at for at, cell in enumerate(row) if not is_blank(cell)]
        cells, key = [row[at] for at in places], str(row[self.axis.column] or "")
        if len(cells) < 2 or not all(map(_is_words, cells)) or places == [self.axis.column, self.axis.column + 1]:
            return []
        if weightings.is_setup(cells) or weightings.is_key(cells[0]) or is_of_people(key) or key.endswith(":"):
            return []
        if self.stands_alone and not meaning([key]).room:
            places = [at for at in places if at != self.axis.column]
        return [at for at in places if self.first_column <= at <= self.last_column]

    def _spanning(self, column: int, name: str) -> list[str]:
        """Return the headings that are written over the first column only of a series such as Mic 1 to Mic 5."""
        found = []
        for row in self.above[-_HEADING_ROWS:-1]:
            leftwards = range(column, max(self.axis.column, column - _LONGEST_GROUP), -1)
            group = takewhile(lambda at: stem(_nearest_name([row[at] for row in self.above])) == stem(name), leftwards)
            found += [*filter(_is_words, (row[at] for at in group))][:1]
        return found


def _names_room(cell: Any) -> bool:
    return _is_words(cell) and bool(meaning([cell]).room)


def _one_line(cell: Any) -> str:
    return " ".join(str(cell).split())


def _runs(names: dict[int, str]) -> dict[int, list[int]]:
    """Return for each column the columns of its run. A new run starts where a name comes again, as Mic 1 does."""
    runs: dict[int, list[int]] = {}
    run, seen = list[int](), set[str]()
    for column, name in names.items():
        if name in seen:
            run, seen = [], set()
        run.append(column)
        seen.add(name)
        runs[column] = run
    return runs


class RowHeadings:
    """The words round a table whose bands run across.

    `lead` are the columns before the row's first block of bands, and this block's columns begin at `start`.
    """

    def __init__(self, rows: Grid, axis: Axis, lead: range, start: int, last_row: int) -> None:
        self.rows, self.prefix, bands = rows, axis.prefix, rows[axis.column]
        above, below = _rows_of_headings(rows, axis, start)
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
        self.rooms = [*filter(_names_room, self.headings)]
        self.first_row = axis.column + 1
        self.sections = _sections(rows, range(self.first_row, last_row + 1), axis.bottom)

    def of(self, row: int) -> Words:
        """Return the words of the spectrum in this row."""
        before = [(title, cell) for at, title in self.titles.items() if not is_blank(cell := self.rows[row][at])]
        cells = [cell for title, cell in before if not (weightings.is_key(title) or _PERIOD.fullmatch(title))]
        labels = [*filter(_is_text, reversed(cells)), *_marks(before), self.prefix]
        titles = [title for title, cell in before if _is_words(cell) or _NUMBERING.fullmatch(plain(title))]
        name = _name_of_row(before, cells)
        room = self._room_of_group(row) if is_numbered(name) else []
        groups = room or [cell.strip() for cell in cells if cell != name and _names_room(cell)] or self.rooms
        return Words(
            name,
            time=_time(before),
            labels=labels + room,
            headings=[*self.headings, *titles],
            settings=self.settings,
            section=self.sections.get(row, ""),
            groups=[text for text in groups if text not in name],
        )

    def _room_of_group(self, row: int) -> list[str]:
        """Return the room that is written beside the first position only, if there is one."""
        first = next(iter(self.titles), None)
        if first is None or not is_blank(self.rows[row][first]):
            return []
        upwards = range(row, max(self.first_row, row - _LONGEST_GROUP) - 1, -1)
        nearest = _first_text(self.rows[at][first] for at in upwards)
        return [nearest] if nearest != self.sections.get(row) and meaning([nearest]).room else []


def _name_of_row(before: Titled, cells: Sequence[Any]) -> str:
    """Return the cell under Name; or else the row's numbering, its nearest words, or its record's number."""
    named = [read_name(cell) for title, cell in before if NAME_WORDS.fullmatch(plain(title))]
    numbered = [read_name(cell) for title, cell in before if _NUMBERING.fullmatch(plain(title)) and cell != "-"]
    chosen = named[:1] or (numbered if len(numbered) > 1 else [])
    chosen = chosen or ([] if any(map(_is_words, cells)) else _records(before))
    return " ".join(chosen) or _nearest_name(cells)


def _rows_of_headings(rows: Grid, axis: Axis, start: int) -> tuple[Grid, Grid]:
    """Return the rows without numbers that stand over a row of bands, the nearest first, and the one under it."""
    upwards = (rows[at] for at in reversed(range(max(axis.column - _HEADING_ROWS, 0), axis.column)))
    above = [*takewhile(lambda row: not any(map(is_number, row[start : axis.bottom + 1])), upwards)]
    return above, [row for row in rows[axis.column + 1 : axis.column + 2] if not any(map(is_number, row))]


def _sections(rows: Grid, places: range, last_band: int) -> dict[int, str]:
    """Return for each of these rows the nearest heading that stands between the rows above it."""
    sections, section = {}, ""
    for at in places:
        if is_blank(rows[at][last_band]):
            cells = [cell for cell in rows[at] if not is_blank(cell)]
            section = cells[0].strip() if len(cells) == 1 and _is_words(cells[0]) else section
        sections[at] = section
    return sections


def has_names(lines: Iterable[Sequence[Any]]) -> bool:
    """Return whether one of these lines, with a cell for each spectrum, gives most a name of their own."""
    return any(len({*filter(_is_words, cells[:100])}) > len(cells[:100]) / 2 for cells in lines)


def _is_of_whole_table(row: Sequence[Any]) -> bool:
    """Return whether the row is a title or a setting, though it stands where a heading would."""
    cells = [cell for cell in row if not is_blank(cell)]
    if is_blank(row[0]) or len(cells) > 2:
        return False
    stated = weightings.statement(cells)
    is_weighting = stated and stated.is_setting and not meaning(map(str, cells[1:])).statistic
    return bool(len(cells) == 1 or is_weighting or is_of_people(str(row[0])))


def _is_broadband(title: str) -> bool:
    meant = meaning([title])
    return bool(meant.statistic or meant.weighting)


def _first_text(cells: Iterable[Any]) -> str:
    return next((str(cell) for cell in cells if not is_blank(cell)), "")


def _records(before: Titled) -> list[str]:
    return [f"{title} {read_name(cell)}" for title, cell in before if _RECORD.fullmatch(plain(title))][:1]


def _is_setting(title: str) -> bool:
    return bool(KIND_WORDS.fullmatch(title)) or title == "unit"


def _marks(before: Titled) -> list[str]:
    """Return labels for the cells that mean something only with their title, as an A does under Weighting."""
    marks = []
    for title, cell in ((plain(title), str(cell).strip()) for title, cell in before):
        if title.startswith("exclude") and plain(cell) in _YES:
            marks.append("Excluded")
        elif weightings.is_key(title):
            marks += [f"{each.letter}-weighted" for each in [weightings.statement([title, cell])] if each]
        elif _is_setting(title):
            marks.append(cell)
    return marks


def _is_text(cell: Any) -> bool:
    return isinstance(cell, str) and not (
        is_number(cell) or means_no_value(cell) or _MOMENT.fullmatch(cell.strip().strip("()"))
    )


def _is_words(cell: Any) -> bool:
    return _is_text(cell) and not _UNIT.fullmatch(plain(cell)) and cell.strip() not in ("s", "sec", "sek")


def _nearest_name(before: Sequence[Any]) -> str:
    """Return the nearest text before the values that is more than a unit, or else the first number."""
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
