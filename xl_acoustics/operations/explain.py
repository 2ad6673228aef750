"""What one cell of a workbook does."""

from dataclasses import dataclass, field
from typing import Any

from xl_acoustics.cells.text import near_miss, shown
from xl_acoustics.cells.values import CellError
from xl_acoustics.errors import InputError
from xl_acoustics.files import fingerprint
from xl_acoustics.files.addresses import Area
from xl_acoustics.files.book import Book, CellFormula, cells_in
from xl_acoustics.files.formula_text import called, untied
from xl_acoustics.files.formula_tree import CALL, NUMBER, Node, parsed
from xl_acoustics.functions import REGISTRY, call_from_cells
from xl_acoustics.hosts.headless import Calculation, calculate, references
from xl_acoustics.hosts.ranges import SEEN
from xl_acoustics.operations.failures import failures
from xl_acoustics.project.labels import label_of

_ONLY_SHOWING = frozenset(
    ("IF", "IFERROR", "ISNUMBER", "ISERR", "ISERROR", "ISNA", "NOT", "AND", "OR", "FIXED", "ROUND")
)


@dataclass
class _Calls:
    """Watches the add-in's calls in one formula, to learn their arguments and which of them were made."""

    formula: CellFormula
    seen: dict[int, Any] = field(default_factory=dict)
    arguments: dict[int, tuple[str, list[int | None]]] = field(default_factory=dict)  # None for one that is skipped
    count: int = 0

    def rewritten(self, formula: CellFormula, text: str) -> str:
        """Return the formula's text, with each call of the add-in and its arguments watched."""
        if formula.area != self.formula.area:
            return text
        try:
            return str(self._watched(parsed(text)))
        except ValueError:
            return text

    def _marked(self, node: Node) -> Node:
        self.count += 1
        return Node(CALL, SEEN, (Node(NUMBER, str(self.count)), node))

    def _watched(self, node: Node) -> Node:
        parts = [self._watched(part) for part in node.parts]
        if node.function not in REGISTRY:
            return node._replace(parts=tuple(parts))
        numbers: list[int | None] = []
        for at, part in enumerate(parts):
            if str(part):
                parts[at] = self._marked(part)
            numbers.append(self.count if str(part) else None)
        call = self._marked(node._replace(parts=tuple(parts)))
        self.arguments[self.count] = (node.function, numbers)
        return call

    def explanations(self) -> list[str]:
        """Return what EXPLAIN says of each call that was made."""
        texts = []
        for number, (name, numbers) in self.arguments.items():
            if number in self.seen:
                values = [0.0 if each is None else self.seen.get(each) for each in numbers]
                texts.append(str(call_from_cells("EXPLAIN", [name, *values])[0][0]))
        return list(dict.fromkeys(texts))


def _value(calculation: Calculation, area: Area) -> str:
    value = calculation.values[area.sheet].get(area.first)
    if value is None:
        return "blank"
    return value.code if isinstance(value, CellError) else shown(value)


def _precedents(calculation: Calculation, formula: CellFormula) -> list[str]:
    book, lines = calculation.book, []
    for reference in dict.fromkeys(references(untied(formula.text))):
        area = book.named(reference) or Area.parse(reference, formula.area.sheet)
        if area and area.sheet in book.sheets:
            where = f"{reference} ({area})" if book.named(reference) else str(area)
            lines.append(f"  {where}: {_value(calculation, area)}" if area.size == 1 else f"  {where}")
    return ["It uses:", *lines] if lines else []


def _formula_at(book: Book, cell: Area) -> CellFormula | None:
    return next((each for each in book.formulas if each.area.holds(cell.sheet, cell.first)), None)


def _calculated_cells(book: Book, formula: CellFormula) -> list[Area]:
    """Return the single cells that a formula refers to, and that hold formulas themselves."""
    areas = (book.named(each) or Area.parse(each, formula.area.sheet) for each in references(untied(formula.text)))
    return [area for area in areas if area and area.size == 1 and area.sheet in book.sheets and _formula_at(book, area)]


def _judged_rating(book: Book, cell: Area, formula: str) -> Area | None:
    """Return the rating that gives this value of an assessment, alone or with its term."""
    descriptor, value = cells_in(book.stored, cell.column(-1, 2))[0]
    label, _, term = str(descriptor).partition(" ")[0].partition("+")
    for grid in (area for area in map(book.named, references(formula)) if area and area.width > 1):
        header, *rows = cells_in(book.stored, grid)
        for at, row in enumerate(rows, 1):
            parts = [row[1], *(each for title, each in zip(header, row, strict=True) if term and title == term)]
            if row[0] == label and all(isinstance(each, float) for each in parts) and sum(parts) == value:  # type: ignore[arg-type]
                return grid.cell(at, 1)
    return None


def _shown_from(book: Book, cell: Area, formula: CellFormula) -> Area | None:
    """Return the calculated cell whose value this one only shows, as results and summaries do."""
    text, value = untied(formula.text), book.stored[cell.sheet].get(cell.first)
    sources = {area: book.stored[area.sheet].get(area.first) for area in _calculated_cells(book, formula)}
    if references(text) == [text]:
        return next(iter(sources), None)
    if "ASSESS" in called(text):
        return _judged_rating(book, cell, text)
    if not _ONLY_SHOWING.issuperset(called(text)) or value in ("", None):
        return None
    for area, own in sources.items():
        is_same = bool(called(text)) and own == value and type(own) is type(value)
        # A headline gives its rating before its terms.
        is_quoted = isinstance(value, str) and isinstance(own, float) and f" {round(own, 1):g} " in f"{value} "
        if is_same or is_quoted:
            return area
    return None


def _trail(book: Book, cell: Area, formula: CellFormula) -> tuple[list[Area], CellFormula]:
    """Return the cells through which a value is shown, from this one back, and the formula that works it out."""
    trail = [cell]
    while (source := _shown_from(book, trail[-1], formula)) and source not in trail:
        trail.append(source)
        formula = _formula_at(book, source) or formula
    return trail, formula


def explained(book: Book, reference: str) -> list[str]:
    """Return lines on a cell, given as Sheet!A1 or by name: its formula, what it uses, and what each call does."""
    area = book.named(reference) or Area.parse(reference)
    if area is None or area.sheet not in book.sheets:
        raise InputError(f"the workbook has no cell or name {reference}.{near_miss(reference, book.names)}")
    cell = area.cell(0)
    formula = _formula_at(book, cell)
    if formula is None:
        inputs = [name for name, known in fingerprint.input_areas(book).items() if known.holds(cell.sheet, cell.first)]
        where = f" It belongs to the input “{label_of(inputs[0])}”, whose name is {inputs[0]}." if inputs else ""
        return [f"{cell} holds no formula.{where} Choose a calculated cell."]
    trail, formula = _trail(book, cell, formula)
    calls = _Calls(formula)
    calculation = calculate(book, watch=calls)
    lines = [f"{cell} is {_value(calculation, cell)}"]
    lines += [f"It comes from {trail[-1]}, where it is worked out."] if len(trail) > 1 else []
    for text in calls.explanations():
        lines += ["", text]
    lines += ["", "The formula is", f"={untied(formula.text)}", *_precedents(calculation, formula)]
    failed = failures(calculation)
    if own := [each for each in failed if each.area == formula.area]:
        lines += ["", f"It fails: {own[0].cause}"]
    if failed and all(each.passed_on for each in own) and (own or trail[-1] != cell):
        lines.append(f"The workbook's first failure: {failed[0]}")
    return lines
