"""The look of the three sheets that an unfolded copy gains."""

import math
from collections.abc import Iterable

from xl_acoustics.calc.bands import THIRDS
from xl_acoustics.cells.values import Cell
from xl_acoustics.files.addresses import Area, Place
from xl_acoustics.files.package import Parts
from xl_acoustics.files.sheet_xml import Written, with_changes
from xl_acoustics.files.workbook_xml import Styles, empty_sheet, protected, with_heights, with_sheet
from xl_acoustics.unfolding import conditions_sheet
from xl_acoustics.unfolding.steps_sheet import CONSTANTS, FIRST_ROW, FIRST_VALUE_COLUMN, STEPS, StepRow, Steps

_DARK, _PALE, _RED, _GREY = "1F3864", "DDE6F2", "C00000", "595959"
_LEADS = {
    STEPS: (
        "Each row is one step. A single value stands in the first band's column; a dash is a branch that the band "
        "does not use."
    ),
    CONSTANTS: "The named figures and tabled curves that the steps use.",
}
_WIDTHS = {STEPS: (27, 7, 56, 33), CONSTANTS: (58, 7, 22, 2)}
_FORMATS = (0, 2, 11)  # the built-in General, 0.00 and 0.00E+00
_LETTERS_IN_LINE, _LINE_HEIGHT = 66, 12
_HEADINGS = {STEPS: ("Step", "Symbol", "Equation", "Source"), CONSTANTS: ("Constant", "Symbol", "Name", None)}
Contents = dict[Place, Written]


class _Look:
    def __init__(self, styles: Styles) -> None:
        self.title = styles.new(14, _DARK, bold=True)
        self.notice = styles.new(10, _RED, bold=True)
        self.lead = styles.new(9, _GREY)
        self.columns = styles.new(9, "FFFFFF", bold=True, fill=_DARK)
        self.heading = styles.new(9, _DARK, bold=True, fill=_PALE)
        self.plain = styles.new(9)
        self.words = styles.new(9, align='wrapText="1"')
        self.source = styles.new(7, _GREY, align='wrapText="1"')
        self._values = {code: styles.new(9, align='horizontal="right"', number_format=code) for code in _FORMATS}

    def of_values(self, values: Iterable[Cell]) -> int:
        """Two decimals, unless the row's numbers are whole, or too large or small for that."""
        sizes = [abs(value) for value in values if isinstance(value, float)]
        general, hundredths, powers = _FORMATS
        if (
            all(round(size, 1) == round(size, 6) and size < 1e5 for size in sizes)
            and min(filter(None, sizes), default=1) > 0.05
        ):
            return self._values[general]
        return self._values[hundredths if 0.2 < max(sizes) < 1e4 else powers]


def _step_cells(sheet: str, lines: list[StepRow], names: dict[str, Area], look: _Look, stamp: Cell) -> Contents:
    cells = {
        (1, 1): Written(sheet, style=look.title),
        (2, 1): Written(stamp, conditions_sheet.NOTICE, style=look.notice),
        (3, 1): Written(_LEADS[sheet], style=look.lead),
    }
    titles = enumerate((*_HEADINGS[sheet], *map(float, THIRDS)), 1)
    cells |= {(FIRST_ROW - 1, column): Written(title, style=look.columns) for column, title in titles}
    named = {area.top: name for name, area in names.items()}
    for row, line in enumerate(lines, FIRST_ROW):
        if not line.cells:
            cells |= {
                (row, column): Written(None, style=look.heading)
                for column in range(2, FIRST_VALUE_COLUMN + len(THIRDS))
            }
            cells[row, 1] = Written(line.words, style=look.heading)
            continue
        texts = (line.words, line.symbol, named.get(row) if sheet == CONSTANTS else line.equation)
        cells |= {(row, column): Written(text, style=look.words) for column, text in enumerate(texts, 1)}
        values = look.plain if sheet == CONSTANTS else look.of_values(cell.value for cell in line.cells.values())
        cells[row, 4] = Written(line.source or None, style=look.source)
        cells |= {(row, column): Written(cell.value, cell.formula, style=values) for column, cell in line.cells.items()}
    return cells


def added(
    parts: Parts, main_part: str, steps: Steps, conditions: Contents, last_condition: int, styles: Styles
) -> Parts:
    look = _Look(styles)
    for sheet, lines in steps.lines.items():
        cells = _step_cells(
            sheet, lines, steps.names, look, conditions[conditions_sheet.NAMES[conditions_sheet.NOTICE].first].value
        )
        right = max(column for _, column in cells)
        widths = (*_WIDTHS[sheet], *[7.5] * (right - len(_WIDTHS[sheet])))
        heights = {
            row: max(19, _LINE_HEIGHT * math.ceil(len(line.equation) / _LETTERS_IN_LINE))
            for row, line in enumerate(lines, FIRST_ROW)
            if line.source
        }
        content = protected(with_heights(with_changes(empty_sheet(widths, FIRST_ROW - 1), cells), heights))
        printed = Area(sheet, 1, 1, FIRST_ROW + len(lines) - 1, right)
        parts = with_sheet(parts, main_part, content, printed, steps.names if sheet == CONSTANTS else {}, FIRST_ROW - 1)
    by_row = {1: look.title, 2: look.notice, 3: look.lead, 4: look.lead, conditions_sheet.HEADING_ROW: look.columns}
    cells = {place: cell._replace(style=by_row.get(place[0], look.plain)) for place, cell in conditions.items()}
    content = protected(with_changes(empty_sheet((90, 12, 12, 10, 3, 40, 3)), cells))
    printed = Area(conditions_sheet.SHEET, 1, 1, last_condition, 4)
    return with_sheet(parts, main_part, content, printed, conditions_sheet.NAMES, conditions_sheet.HEADING_ROW)
