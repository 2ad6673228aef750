"""What a workbook under construction knows of itself: its names, inputs and checks."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from openpyxl import Workbook
from openpyxl.formatting.rule import FormulaRule
from openpyxl.styles import Font
from openpyxl.workbook.defined_name import DefinedName

from xl_acoustics.files import fingerprint
from xl_acoustics.files.addresses import Area, address
from xl_acoustics.functions import REGISTRY
from xl_acoustics.workbooks.kit.formulas import Formula, check_of, named

Inputs = Mapping[str, Any]  # by defined name: a value, a row, or a list of rows


class Prompt(NamedTuple):
    """What to enter next, while a condition holds."""

    condition: Formula
    sentence: str
    holds_back_results: bool  # although no check says that an input is missing


class Draft:
    """A workbook's names, inputs and checks, as they are gathered while its sheets are laid out."""

    def __init__(self, values: Inputs) -> None:
        self.values = values
        self.workbook = Workbook()
        self.workbook.remove(self.workbook.worksheets[0])
        self.areas: dict[str, Area] = {}
        self.inputs: dict[str, Area] = {}
        self.too_large: list[str] = []  # inputs left blank because their values do not fit
        self.input_checks: dict[str, Formula] = {}
        self.step_checks: list[tuple[str, Formula]] = []
        self.prompts: list[Prompt] = []
        self.described: list[Formula] = []  # the cells whose chosen construction is described beside them
        self.charted: dict[str, dict[str, Area]] = {}  # by chart, the rows that it draws, by their labels
        self.known_styles: dict[tuple[str, str], Any] = {}  # by name and number format
        self._keys: set[str] = set()

    def define(self, name: str | Formula, area: Area) -> Area:
        """Give these cells a defined name, and return them."""
        name = name if isinstance(name, str) else name.text
        if name.casefold() in self._keys:
            raise ValueError(f"{name} is defined twice")
        if name.upper() in REGISTRY:
            raise ValueError(f"{name} is also a function, which LibreOffice would then not call")
        self._keys.add(name.casefold())
        self.areas[name] = area
        self.workbook.defined_names[name] = DefinedName(name, attr_text=area.absolute)
        return area

    def area(self, name: Formula) -> Area:
        """Return the cells of a defined name."""
        return self.areas[name.text]

    def results(self, **cells: Area | Formula) -> None:
        """Give each of these cells a name that starts with result_."""
        for name, cell in cells.items():
            self.define(f"result_{name}", cell if isinstance(cell, Area) else self.area(cell))

    def ask(self, name: str, what: str, condition: Formula | None = None, holds_back_results: bool = False) -> None:
        """Have the workbook say `what` to do about this input, while it is blank or else while `condition` holds.

        The first of these that applies is shown, and a blank workbook opens on the first that is declared.
        """
        cells = self.inputs[name]
        if not self.prompts:
            self.define(fingerprint.FIRST_INPUT, cells.cell(0))
        condition = named[name].blank if condition is None else condition
        self.prompts.append(Prompt(condition, f"Next, on the sheet {cells.sheet}: {what}.", holds_back_results))

    def check_step(self, label: str, formula: Formula) -> Formula:
        """Have Checks say what is wrong with the call in this formula, and return the formula."""
        self.step_checks.append((label, check_of(formula)))
        return formula

    def check_errors(self, label: str, formula: Formula) -> Formula:
        """Have Checks say why the call in this formula fails, in a template whose doubts are weighed together."""
        self.step_checks.append((label, check_of(formula, function="CALL_ERROR")))
        return formula

    def _mark(self, prefix: str, area: Area) -> None:
        self.define(f"{prefix}_{1 + sum(name.startswith(prefix) for name in self.areas)}", area)

    def may_be_unmeasured(self, area: Area) -> None:
        """Mark cells in which #N/A stands for a band that was not measured."""
        self._mark(fingerprint.GAP_NAMES, area)
        faint = FormulaRule(formula=[f"ISNA({address(area.first)})"], font=Font(color="BBBBBB"))  # type: ignore[no-untyped-call]
        self.workbook[area.sheet].conditional_formatting.add(area.local, faint)

    def may_be_unused(self, area: Area) -> None:
        """Mark cells in which an error is a failure only where something takes it up."""
        self._mark(fingerprint.SPARE_NAMES, area)

    def table_rows(self, name: str, usual: int, free: int = 12) -> int:
        """Return how many rows a table needs for its values and some to spare."""
        rows = self.values.get(name) or []
        filled = max((number for number, row in enumerate(rows, 1) if any(cell is not None for cell in row)), default=0)
        return max(usual, len(rows), filled + free)
