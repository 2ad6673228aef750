"""What one cell of a workbook does."""

from dataclasses import dataclass, field
from typing import Any

from xl_acoustics.cells.text import near_miss, shown
from xl_acoustics.cells.values import CellError
from xl_acoustics.errors import InputError
from xl_acoustics.files import fingerprint
from xl_acoustics.files.addresses import Area
from xl_acoustics.files.book import Book, CellFormula
from xl_acoustics.files.formula_text import untied
from xl_acoustics.files.formula_tree import CALL, NUMBER, Node, parsed
from xl_acoustics.functions import REGISTRY, call_from_cells
from xl_acoustics.hosts.headless import Calculation, calculate, references
from xl_acoustics.hosts.ranges import SEEN
from xl_acoustics.operations.failures import failures


@dataclass
class _Calls:
    """Watches the add-in's calls in one formula, to learn their arguments and which of them were made."""

    formula: CellFormula
    seen: dict[int, Any] = field(default_factory=dict)
    arguments: dict[int, tuple[str, list[int | None]]] = field(default_factory=dict)  # None for one that is skipped
    count: int = 0

    def rewritten(self, formula: CellFormula, text: str) -> str:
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


def _repeated(book: Book, formula: CellFormula) -> Area | None:
    """The one calculated cell that a formula only repeats, as results and summaries do."""
    area = book.named(formula.text) or Area.parse(formula.text, formula.area.sheet)
    return area if area and area.size == 1 and _formula_at(book, area) else None


def explained(book: Book, reference: str) -> list[str]:
    """Lines on a cell, given as Sheet!A1 or by name: its formula, what it uses, and EXPLAIN of each call made."""
    area = book.named(reference) or Area.parse(reference)
    if area is None or area.sheet not in book.sheets:
        raise InputError(f"the workbook has no cell or name {reference}.{near_miss(reference, book.names)}")
    cell = area.cell(0)
    formula = _formula_at(book, cell)
    if formula is None:
        inputs = [name for name, known in fingerprint.input_areas(book).items() if known.holds(cell.sheet, cell.first)]
        where = f" It belongs to the input {inputs[0]}." if inputs else ""
        return [f"{cell} holds no formula.{where} Choose a calculated cell."]
    chain = [cell]
    while (source := _repeated(book, formula)) and source not in chain:
        chain.append(source)
        formula = _formula_at(book, source) or formula
    calls = _Calls(formula)
    calculation = calculate(book, watch=calls)
    lines = [f"{cell} is {_value(calculation, cell)}", *(f"It repeats {source}" for source in chain[1:])]
    lines += [f"={untied(formula.text)}", *_precedents(calculation, formula)]
    for text in calls.explanations():
        lines += ["", text]
    failed = failures(calculation)
    if own := [each for each in failed if each.area == formula.area]:
        lines += ["", f"It fails: {own[0].cause}"]
        if own[0].passed_on:
            lines.append(f"The workbook's first failure: {failed[0]}")
    return lines
