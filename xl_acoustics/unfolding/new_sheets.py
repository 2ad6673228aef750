"""The look of the three sheets that an unfolded copy gains."""

import math
from collections.abc import Iterable

from xl_acoustics.calc.bands import THIRDS
from xl_acoustics.cells.values import Cell
from xl_acoustics.files.addresses import Area, Place
from xl_acoustics.files.package import Package
from xl_acoustics.files.sheet_xml import Written, with_changes
from xl_acoustics.files.workbook_xml import Styles, empty_sheet, protected, with_heights, with_sheet
from xl_acoustics.unfolding import conditions_sheet
from xl_acoustics.unfolding.steps_sheet import CONSTANTS, FIRST_ROW, FIRST_VALUE_COLUMN, STEPS, StepRow, Steps

_DARK, _PALE, _RED, _GREY = "1F3864", "DDE6F2", "C00000", "595959"
_LEADS = {
    STEPS: (
        "Each equation is that of a middle band. A symbol means the nearest row above with it, or a constant; σ[25] is "
        "that of row 25. A single value stands under 50 Hz. A dash is an unused branch."
    ),
    CONSTANTS: "The named figures and tabled curves that the steps use. A curve has a name for each band.",
}
_HEADINGS = {STEPS: ("Step", "Symbol", "Equation", "Source"), CONSTANTS: ("Constant", "Symbol", "Name", "Source")}
_WIDTHS = {STEPS: (34, 9, 58, 30), CONSTANTS: (48, 22, 30, 27)}
_VALUE_WIDTH, _CONDITION_WIDTHS = 7.5, (90, 12, 12, 10, 3, 40, 3)
_GENERAL, _HUNDREDTHS, _POWERS_OF_TEN = 0, 2, 11  # built-in number formats
_LETTERS_IN_WIDTH, _SMALL_LETTERS_IN_WIDTH = 1.15, 1.45
_LINE_HEIGHT, _SMALL_LINE_HEIGHT, _LEAST_HEIGHT, _GREATEST_HEIGHT = 12, 9.5, 15, 409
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
        self._values = {
            code: styles.new(9, align='horizontal="right"', number_format=code)
            for code in (_GENERAL, _HUNDREDTHS, _POWERS_OF_TEN)
        }

    def of_values(self, values: Iterable[Cell]) -> int:
        """Two decimals, unless the row's numbers are whole, or too large or small for that."""
        sizes = [abs(value) for value in values if isinstance(value, float) and value != 0]
        if all(round(size, 1) == round(size, 6) and 0.05 < size < 1e5 for size in sizes):
            return self._values[_GENERAL]
        return self._values[_HUNDREDTHS if 0.1 < max(sizes) < 1e5 else _POWERS_OF_TEN]


def step_values(steps: Steps) -> Contents:
    """The cells of Steps that hold values and formulas."""
    rows = enumerate(steps.rows[STEPS], FIRST_ROW)
    return {(number, column): cell for number, row in rows for column, cell in row.cells.items()}


def _step_cells(sheet: str, steps: Steps, look: _Look, stamp: Cell) -> Contents:
    cells = {
        (1, 1): Written(sheet, style=look.title),
        (2, 1): Written(stamp, conditions_sheet.NOTICE, style=look.notice),
        (3, 1): Written(_LEADS[sheet], style=look.lead),
    }
    titles: list[Cell] = [*_HEADINGS[sheet], *map(float, THIRDS)]
    cells |= {(FIRST_ROW - 1, column): Written(title, style=look.columns) for column, title in enumerate(titles, 1)}
    names: dict[int, str] = {}
    for name, area in steps.names.items():
        names[area.top] = f"{names[area.top].split()[0]} …" if area.top in names else name
    for number, row in enumerate(steps.rows[sheet], FIRST_ROW):
        if not row.cells:
            for column in range(1, FIRST_VALUE_COLUMN + len(THIRDS)):
                cells[number, column] = Written(row.words if column == 1 else None, style=look.heading)
            continue
        texts = (row.words, row.symbol, names.get(number) if sheet == CONSTANTS else row.equation)
        is_in_full = sheet == CONSTANTS and len(row.cells) == 1
        style = look.plain if is_in_full else look.of_values(cell.value for cell in row.cells.values())
        cells |= {(number, column): Written(text, style=look.words) for column, text in enumerate(texts, 1)}
        cells[number, len(texts) + 1] = Written(row.source or None, style=look.source)
        cells |= {(number, column): cell._replace(style=style) for column, cell in row.cells.items()}
    return cells


def _height(row: StepRow, sheet: str) -> float:
    *widths, source_width = _WIDTHS[sheet]
    texts = zip((row.words, row.symbol, row.equation), widths, strict=True)
    lines = max(math.ceil(len(text) / (width * _LETTERS_IN_WIDTH)) for text, width in texts)
    source_lines = math.ceil(len(row.source) / (source_width * _SMALL_LETTERS_IN_WIDTH))
    return min(max(_LEAST_HEIGHT, _LINE_HEIGHT * lines, _SMALL_LINE_HEIGHT * source_lines), _GREATEST_HEIGHT)


def _for_print(sheet: bytes) -> bytes:
    """Two pages wide, or it is too small to read. Row numbers tie the two together, and equations refer to them."""
    sheet = sheet.replace(b"<pageMargins", b'<printOptions headings="1"/><pageMargins')
    return sheet.replace(b"<pageSetup ", b'<pageSetup fitToWidth="2" pageOrder="overThenDown" ')


def added(
    parts: Package, main_part: str, steps: Steps, conditions: Contents, last_condition: int, styles: Styles
) -> Package:
    """The package with the sheets Steps, Constants and Unfolded."""
    look, stamp = _Look(styles), conditions[conditions_sheet.NAMES[conditions_sheet.NOTICE].first].value
    for sheet, rows in steps.rows.items():
        cells = _step_cells(sheet, steps, look, stamp)
        right = max(column for _, column in cells)
        widths = [*_WIDTHS[sheet], *(_VALUE_WIDTH for _ in range(FIRST_VALUE_COLUMN, right + 1))]
        heights = {number: _height(row, sheet) for number, row in enumerate(rows, FIRST_ROW) if row.cells}
        content = protected(with_heights(with_changes(_for_print(empty_sheet(widths, FIRST_ROW - 1)), cells), heights))
        printed = Area(sheet, 1, 1, FIRST_ROW + len(rows) - 1, right)
        parts = with_sheet(parts, main_part, content, printed, steps.names if sheet == CONSTANTS else {}, FIRST_ROW - 1)
    by_row = {1: look.title, 2: look.notice, 3: look.lead, 4: look.lead, conditions_sheet.HEADING_ROW: look.columns}
    cells = {place: cell._replace(style=by_row.get(place[0], look.plain)) for place, cell in conditions.items()}
    content = protected(with_changes(empty_sheet(_CONDITION_WIDTHS), cells))
    printed = Area(conditions_sheet.SHEET, 1, 1, last_condition, 4)
    return with_sheet(parts, main_part, content, printed, conditions_sheet.NAMES, conditions_sheet.HEADING_ROW)
