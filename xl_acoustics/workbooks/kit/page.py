"""One sheet, filled from the top down."""

import math
import re
from collections.abc import Sequence
from copy import copy
from typing import Any

from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
from openpyxl.formatting.rule import FormulaRule
from openpyxl.styles import Font
from openpyxl.worksheet.formula import ArrayFormula
from openpyxl.worksheet.worksheet import Worksheet

from xl_acoustics.calc.requirements import MET
from xl_acoustics.cells.values import CellError, as_grid
from xl_acoustics.files import fingerprint
from xl_acoustics.files.addresses import Area, Place, address, column_letters, quoted_sheet
from xl_acoustics.functions import REGISTRY
from xl_acoustics.functions.inputs import NUMBER_KINDS
from xl_acoustics.workbooks.kit import styles
from xl_acoustics.workbooks.kit.draft import Draft
from xl_acoustics.workbooks.kit.formulas import Formula, Operand, formula_of, fx, named
from xl_acoustics.workbooks.kit.validation import DATE, Accepts, validation

WHOLE, TENTHS, HUNDREDTHS, THOUSANDTHS, PERCENT, DAY = "0", "0.0", "0.00", "0.000", "0%", "yyyy-mm-dd"
UP_TO_HUNDREDTHS, TEXT = "0.0#", "@"
SIGNED, SIGNED_TENTHS, GENERAL = "+General;-General;0", "+0.0;-0.0;0.0", "General"
CHANCE = '[>0.99]">99%";[<0.01]"<1%";0%'
_LINE_HEIGHT, _USUAL_WIDTH, _LONG_TEXT = 13.5, 9, 34
# A cell's first words, by the colours of its text and its background.
_AMBER = styles.AMBER, styles.PALE_AMBER
_SIGNALS = {
    (styles.RED, styles.PALE_RED): ("error", "not met"),
    _AMBER: ("warning", "cannot tell"),
    (styles.NAVY, styles.PALE_BLUE): ("next", "still missing"),
    (styles.GREEN, styles.PALE_GREEN): ("ok", "met"),
}


class Page:
    """A sheet under construction, with the row that is written next."""

    def __init__(self, template: Draft, sheet: Worksheet, widths: Sequence[float], kind: str) -> None:
        self.template, self.sheet, self.widths, self.kind = template, sheet, list(widths), kind
        self.name = sheet.title
        self.row = self.first_row = 1  # the first is that under the title
        self.formulas: dict[Place, tuple[Area, str]] = {}
        self.arrays: dict[Area, Formula] = {}
        self.row_notes: list[Area] = []  # the columns that describe the rows of tables
        self.last_column = len(widths)  # of headings and notes
        self.steps: list[int] = []  # the rows of the headings
        for number, width in enumerate(widths, 1):
            column: Any = sheet.column_dimensions[column_letters(number)]
            column.width, column.fill = width, styles.fill(styles.PAPER)

    def at(self, column: int, width: int = 1, height: int = 1) -> Area:
        """Return cells that start in this column of the current row."""
        return Area(self.name, self.row, column, self.row + height - 1, column + width - 1)

    def across(self, column: int = 1) -> Area:
        """Return the current row from this column to the last."""
        return self.at(column, self.last_column - column + 1)

    def down(self, rows: int = 1) -> None:
        """Move on by so many rows."""
        self.row += rows

    def height(self, points: float) -> None:
        """Make the current row at least this high, in points."""
        dimension = self.sheet.row_dimensions[self.row]
        dimension.height = max(dimension.height or 0, points)

    def make_room(self, area: Area, characters: int) -> None:
        """Make the row high enough for a text. Programs do not do so for merged cells, or for a formula's text."""
        lines = math.ceil(characters / (1.08 * (sum(self.widths[area.left - 1 : area.right]) or _USUAL_WIDTH)))
        if lines > 1:
            self.height(_LINE_HEIGHT * lines + 2)

    def filled(self) -> set[Place]:
        """Return the places of all cells that hold something."""
        cells: dict[Place, Any] = self.sheet._cells  # iter_rows would add the empty ones
        written = {place for place, cell in cells.items() if cell.value is not None}
        return written | {place for area, _ in self.formulas.values() for place in area.places()}

    def end_printing(self) -> None:
        """Print only what is above the current row."""
        self.sheet.print_area = Area(self.name, 1, 1, self.row - 1, len(self.widths)).local

    def style(self, area: Area, style: str, number_format: str = GENERAL) -> None:
        """Give cells one of the house styles."""
        known = self.template.known_styles
        for place in area.places():
            cell: Any = self.sheet.cell(*place)
            if (style, number_format) in known:  # openpyxl is slow to look a style up by its name
                cell._style = copy(known[style, number_format])
                continue
            cell.style = f"Acoustics {style}"
            if number_format != GENERAL:
                cell.number_format = number_format
            known[style, number_format] = copy(cell._style)

    def restyle(self, area: Area, style: str) -> None:
        """Give another style to cells that may hold text already, which must stay marked as text."""
        marked = [cell for place in area.places() if (cell := self.sheet.cell(*place)).quotePrefix]
        self.style(area, style, TEXT if style.startswith("input") else GENERAL)
        for cell in marked:
            cell.quotePrefix = True

    def _merged(self, area: Area, style: str, number_format: str) -> Area:
        self.style(area, style, number_format)
        if area.size > 1:
            self.sheet.merged_cells.add(area.local)  # merge_cells would style each cell again, slowly
        return area.cell(0)

    def _write(self, place: Place, value: Any) -> None:
        cell: Any = self.sheet.cell(*place)
        if isinstance(value, CellError):
            cell.value = value.code
        elif isinstance(value, str):
            cell.value = ILLEGAL_CHARACTERS_RE.sub(" ", value) or None
            if value:
                cell.data_type = "s"  # whatever it starts with, it is text
                if value[0] in "=+-@":
                    cell.quotePrefix = True
        elif value is not None and value == value:
            cell.value = value

    def put(self, area: Area, value: Any, style: str = "label", number_format: str = GENERAL) -> Area:
        """Write a constant, and return its cell. An area of several cells is merged."""
        cell = self._merged(area, style, number_format)
        self._write(cell.first, value)
        if style in ("note", "aside", "prose") and area.height == 1:
            self.make_room(area, int(len(str(value or "")) * (1 if style == "prose" else 0.88)))
        return cell

    def put_all(self, area: Area, value: Any) -> None:
        """Write a constant into each of these cells."""
        for place in area.places():
            self._write(place, value)

    def local_text(self, formula: Operand) -> str:
        """Return the formula as this sheet holds it, without the sheet's own name."""
        return re.sub(rf"(?<![\w'#]){re.escape(quoted_sheet(self.name))}!", "", formula_of(formula).text)

    def _enter(self, area: Area, formula: Operand, name: Formula | None) -> str:
        if area.first in self.formulas:
            raise ValueError(f"{self.name}!{address(area.first)} has a formula already")
        text = self.local_text(formula)
        self.formulas[area.first] = (area, text)
        if name is not None:
            self.template.define(name, area)
        return f"={text}"

    def formula(
        self,
        area: Area,
        formula: Operand,
        style: str = "value",
        number_format: str = GENERAL,
        name: Formula | None = None,
    ) -> Area:
        """Write an ordinary formula, and return its cell. An area of several cells is merged."""
        cell = self._merged(area, style, number_format)
        self.sheet[address(cell.first)] = self._enter(cell, formula, name)
        return cell

    def array(
        self,
        area: Area,
        formula: Operand,
        style: str = "value",
        number_format: str = GENERAL,
        name: Formula | None = None,
    ) -> Area:
        """Write an array formula, and return its cells."""
        self.style(area, style, number_format)
        self.sheet[address(area.first)] = ArrayFormula(area.local, self._enter(area, formula, name))
        self.arrays[area] = formula_of(formula)
        return area

    def value(
        self, label: str, name: Formula, formula: Operand, number_format: str = TENTHS, style: str = "value"
    ) -> Formula:
        """Add a row with a label and one named formula, and return the name."""
        self.put(self.at(1), label)
        self.formula(self.at(2), formula, style, number_format, name)
        self.down()
        return name

    def record(
        self, label: str, *cells: tuple[Formula | Sequence[Formula], Operand], number_format: str = GENERAL
    ) -> Area:
        """Add a row of formulas, each with its name. One with several names fills as many cells."""
        self.put(self.at(1), label)
        column = 2
        for names, formula in cells:
            if isinstance(names, Formula):
                self.formula(self.at(column), formula, number_format=number_format, name=names)
            else:
                self.name_cells(self.array(self.at(column, len(names)), formula, number_format=number_format), names)
            column += 1 if isinstance(names, Formula) else len(names)
        row = self.at(2, column - 2)
        self.down()
        return row

    def name_cells(self, area: Area, names: Sequence[Formula]) -> None:
        """Give each cell of an area a name of its own."""
        for name, place in zip(names, area.places(), strict=True):
            self.template.define(name, Area.at(self.name, place))

    def step(self, title: str, *functions: str, note: str = "") -> None:
        """Add a step's heading, with the equation and source of the functions that its rows call."""
        equations = [f"{REGISTRY[name].equation}. Source: {REGISTRY[name].source}." for name in functions]
        self.heading(title, " ".join([*equations, note]).strip())

    def restrict(self, area: Area, rule: Accepts) -> None:
        """Validate what is typed into these cells."""
        if isinstance(rule, str):
            for place in area.places():
                self.sheet.cell(*place).number_format = TEXT
        if found := validation(rule):
            found.add(area.local)
            self.sheet.add_data_validation(found)

    def input(
        self, area: Area, name: str, rule: Accepts = None, style: str = "input", usual: str | None = None
    ) -> Area:
        """Add named input cells, filled from the template's values.

        With `usual`, the Checks sheet reads the number, and holds it against real ones of that kind unless it is "".
        """
        if usual is not None:
            kind = next(kind for kind, number in NUMBER_KINDS.items() if number is rule)
            self.template.input_checks[name] = fx.VALUE_CHECK(named[name], kind, *filter(None, [usual]))
        self.style(area, style, DAY if rule is DATE else TEXT if rule is None and area.size == 1 else GENERAL)
        self.restrict(area, rule)
        self.template.inputs[name] = self.template.define(name, area)
        rows = as_grid(self.template.values.get(name))
        if len(rows) > area.height or max(map(len, rows)) > area.width:
            self.template.too_large.append(name)
            return area
        for row, cells in enumerate(rows):
            for column, value in enumerate(cells):
                self._write((area.top + row, area.left + column), value)
        return area

    def heading(self, text: str, note: str = "") -> None:
        """Add a heading, at which a printed page may break."""
        if self.row > self.first_row + 1:
            self.sheet.row_dimensions[self.row].height = 7
            self.down()
        self.steps.append(self.row)
        self.style(self.across(), "heading")
        self._write((self.row, 1), text)
        self.height(17)
        self.down()
        if note:
            self.note(note)

    def note(self, text: str) -> None:
        """Add a row of small print."""
        self.put(self.across(), text, "note")
        self.down()

    def columns(self, titles: Sequence[Any], spans: Sequence[int] | None = None, left: int = 1) -> Area:
        """Add a header row. The first `left` titles are aligned left."""
        for place, (title, area) in enumerate(zip(titles, self.cells(spans or [1] * len(titles)), strict=True)):
            self.put(area, title, "column left" if place < left else "column")
            self.make_room(area, len(str(title or "")))
        header = self.at(1, sum(spans) if spans else len(titles))
        self.down()
        return header

    def filter_columns(self, titles: Sequence[str], left: int = 1) -> Area:
        """Add a header row that leaves room under its titles for the arrows of a filter."""
        for place, title in enumerate(titles):
            self.put(self.at(1 + place), title, "filter left" if place < left else "filter")
        self.height(2 * _LINE_HEIGHT + 15)
        header = self.at(1, len(titles))
        self.down()
        return header

    def cells(self, spans: Sequence[int]) -> list[Area]:
        """Return the current row, cut into pieces of these widths."""
        return [self.at(1 + sum(spans[:place]), span) for place, span in enumerate(spans)]

    def listing(self, rows: Sequence[Sequence[Any]], spans: Sequence[int], style: str = "prose") -> None:
        """Add rows of constants, in pieces of these widths."""
        for row in rows:
            for area, value in zip(self.cells(spans), row, strict=True):
                self.put(area, value, style if isinstance(value, str) else "value")
            self.down()

    def field(
        self, label: str, name: str, rule: Accepts = None, note: str | Formula = "", usual: str | None = None
    ) -> Area:
        """Add a row with a label, an input and a note. A formula as the note describes what was entered."""
        unit = getattr(rule, "unit", "")
        self.put(self.at(1), f"{label}, {unit}" if unit else label)
        cell = self.input(self.at(2), name, rule, usual=usual)
        if isinstance(note, str):
            self.put(self.across(3), note or None, "aside")
        else:
            self.aside(self.across(3), note)
        self.down()
        return cell

    def long_field(self, label: str, name: str, rule: Accepts = None, note: str | Formula = "") -> Area:
        """Add a field for a long text, which gets two lines in a narrow column."""
        cell = self.field(label, name, rule, note)
        if self.widths[1] < _LONG_TEXT:
            self.restyle(cell, "input long")
            row = self.sheet.row_dimensions[cell.top]
            row.height = max(row.height or 0, 2 * _LINE_HEIGHT + 2)
        return cell

    def aside(self, area: Area, formula: Formula, style: str = "aside") -> None:
        """Write a formula that only describes an input. Nothing depends on it, so losing it is no damage."""
        assert fingerprint.is_aside(formula.text)
        self.sheet[address(self._merged(area, style, GENERAL).first)] = f"={self.local_text(formula)}"

    def hide_errors(self, area: Area) -> None:
        """Let the error values in these cells look empty."""
        rule = FormulaRule(formula=[f"ISERROR({address(area.first)})"], font=Font(color=styles.PAPER))  # type: ignore[no-untyped-call]
        self.sheet.conditional_formatting.add(area.local, rule)

    def signals(self, area: Area, by: Formula | None = None, doubt: Formula | None = None) -> None:
        """Colour verdicts and findings by their first words, or by those of the cell `by`.

        While `doubt` holds, a verdict of met is amber.
        """
        text = named[address(area.first)] if by is None else by
        for (colour, background), words in _SIGNALS.items():
            tests = [fx.LEFT(text, len(word)).equals(word) for word in words]
            if doubt is not None and (colour, background) == _AMBER:
                tests.append(fx.AND(fx.LEFT(text, len(MET)).equals(MET), doubt))
            look = {"font": Font(color=colour), "fill": styles.fill(background)}
            rule = FormulaRule(formula=[fx.OR(*tests).text], stopIfTrue=True, **look)  # type: ignore[no-untyped-call]
            self.sheet.conditional_formatting.add(area.local, rule)
