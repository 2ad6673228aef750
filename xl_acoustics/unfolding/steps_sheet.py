"""Gives each step a row on the sheet Steps, and each expression its formula."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import lru_cache, partial

from xl_acoustics import data
from xl_acoustics.calc.bands import THIRDS
from xl_acoustics.files import fingerprint
from xl_acoustics.files.addresses import Area, Place
from xl_acoustics.files.sheet_xml import Written
from xl_acoustics.unfolding.expressions import CONSTANT, ROW, TYPED, Expression, Operand, Step, value_of
from xl_acoustics.unfolding.formula_writer import FormulaWriter

STEPS, CONSTANTS = "Steps", "Constants"
FIRST_ROW, FIRST_VALUE_COLUMN = 5, 5
LONGEST_FORMULA = 250
_LONGEST_EXPRESSION = 190  # leaves room for the conditions around it
_WORDS = {row["name"]: (row["symbol"], row["words"]) for row in data.table("steps")}


@dataclass
class StepRow:
    """A heading, or a step."""

    words: str
    symbol: str = ""
    equation: str = ""
    source: str = ""
    cells: dict[int, Written] = field(default_factory=dict)


def gated(formula: str, *conditions: str) -> str:
    if not conditions:
        return formula
    return f"IF({conditions[0] if len(conditions) == 1 else 'AND(' + ','.join(conditions) + ')'},{formula},#VALUE!)"


def _expressions(operands: Sequence[Operand]) -> list[Expression]:
    return [each for each in operands if isinstance(each, Expression)]


class Steps:
    def __init__(self, is_taken: Callable[[str], bool]) -> None:
        self.lines: dict[str, list[StepRow]] = {STEPS: [], CONSTANTS: []}
        self.names: dict[str, Area] = {}
        self._is_taken = is_taken
        self._heading: StepRow | None = None
        self._source = ""
        self._ready: set[Expression] = set()
        self._rows: dict[Expression, Area] = {}  # of each run of expressions that a function takes as a range

    def begin(self, heading: str, source: str) -> None:
        """The heading is written only if a step follows."""
        self._heading, self._source = StepRow(heading), source

    def formulas(self, operands: Sequence[Operand], sheet: str) -> list[str]:
        """For cells of the workbook, which take the place of the last step's row."""
        for expression in _expressions(operands):
            if expression.args and expression.step and not expression.step.is_needed and not expression.cell:
                expression.step = None
        self._prepare(operands)
        writer = self._shorten(operands, sheet)
        return [writer.text(each) if each is not None else '"n/a"' for each in operands]

    def on_typed_cells(self, operand: Operand, sheet: str) -> str:
        """Spelled out in full, since the steps themselves depend on such conditions."""
        self._prepare([expression for expression in _leaves(operand) if expression.op == CONSTANT])
        return FormulaWriter(
            lambda expression: (
                self._range(expression, sheet)
                if expression.op == ROW
                else ""
                if expression.args
                else self._reference(sheet, expression)
            )
        ).text(operand)

    def in_symbols(self, operand: Operand) -> str:
        def refer(expression: Expression) -> str:
            if expression.op == ROW:
                return (
                    refer(expression.args[-1])
                    if isinstance(expression.args[-1], Expression) and expression.args[-1].cell
                    else "…"
                )
            return expression.symbol if expression.cell or not expression.args else ""

        return FormulaWriter(refer, in_symbols=True).spelled_out(operand)

    def block(self, name: str, grid: Sequence[Sequence[Operand]]) -> Area:
        """The grid in cells of its own, one row under the other."""
        for row in grid:
            self._prepare(row)
            self._shorten(row, STEPS)
        rows = [self._place(Step(name, row), in_sequence=True) for row in grid]
        return rows[0].to(rows[-1])

    def is_gated(self, operand: Operand) -> bool:
        if not isinstance(operand, Expression) or operand.is_fixed:
            return False
        if operand.cell or not operand.args:
            return operand.is_gated
        if operand.op == "where":
            return self.is_gated(operand.args[0]) or all(map(self.is_gated, operand.args[1:]))
        return operand.op != "or_else" and any(map(self.is_gated, operand.args))

    def _reference(self, sheet: str, expression: Expression) -> str:
        if expression.op == ROW:
            return self._range(expression, sheet)
        if expression.name or expression.op == TYPED:
            return expression.name or expression.symbol
        return _written(expression.cell, sheet) if expression.cell else ""

    def _range(self, row: Expression, sheet: str) -> str:
        area = self._rows.get(row) or _run_of(row.args)
        return _written(area, sheet) if area else ""

    def _writer(self, sheet: str) -> FormulaWriter:
        return FormulaWriter(partial(self._reference, sheet))

    def _prepare(self, operands: Sequence[Operand]) -> None:
        """Places every step that these need."""
        for expression in _expressions(operands):
            if expression in self._ready or expression.cell:
                continue
            if step := expression.step:
                members = [each for each in _expressions(step.expressions) if each.step is step]
                self._ready.update(members)
                self._prepare([arg for each in members for arg in each.args])
                self._prepare(step.expressions)
                if not step.is_needed:
                    self._shorten(members, STEPS)
                self._place(step)
                continue
            self._ready.add(expression)
            self._prepare(expression.args)
            if expression.op == ROW and not _run_of(expression.args) and not self._in_earlier_row(expression):
                self._shorten(expression.args, STEPS)
                self._rows[expression] = self._place(Step("values", expression.args), in_sequence=True)

    def _in_earlier_row(self, row: Expression) -> bool:
        for other, area in self._rows.items():
            if other.args[: len(row.args)] == row.args:
                self._rows[row] = area.column(0, len(row.args))
                return True
        return False

    def _shorten(self, operands: Sequence[Operand], sheet: str) -> FormulaWriter:
        """Gives the largest part that fits a row of its own, until the rest fits too. Returns what wrote the rest."""
        while expressions := [
            expression for expression in _expressions(operands) if expression.args and not expression.cell
        ]:
            writer = self._writer(sheet)
            part = max(expressions, key=lambda expression: len(writer.text(expression)))
            if len(writer.text(part)) <= _LONGEST_EXPRESSION:
                return writer
            while len(writer.text(part)) > _LONGEST_EXPRESSION:
                inner = [at for at, arg in enumerate(part.args) if _can_stand_alone(arg)]
                if not inner:
                    raise ValueError("it takes too many cells for one formula")
                at = max(inner, key=lambda at: len(writer.text(part.args[at])))
                expressions = [
                    expression.args[at]
                    for expression in expressions
                    if expression.op == part.op and len(expression.args) > at
                ]
                expressions, part = (
                    [expression for expression in expressions if _can_stand_alone(expression)],
                    part.args[at],
                )
            self._shorten(expressions, STEPS)
            self._place(Step("part", expressions))
        return self._writer(sheet)

    def _place(self, step: Step, in_sequence: bool = False) -> Area:
        given = (
            list(step.expressions)
            if in_sequence
            else [each for each in dict.fromkeys(step.expressions) if isinstance(each, Expression)]
        )
        bands = [getattr(each, "band", -1) for each in given]
        by_band = min(bands) >= 0 and len(set(bands)) == len(bands) and max(bands) < len(THIRDS)
        if in_sequence or not by_band:
            first = bands[0] if by_band and bands[0] + len(bands) <= len(THIRDS) else 0
            bands = list(range(first, first + len(given)))
        is_constant = not in_sequence and all(each.op == CONSTANT for each in _expressions(given))
        sheet = CONSTANTS if is_constant else STEPS
        if self._heading and not is_constant:
            self.lines[STEPS].append(self._heading)
            self._heading = None
        row = FIRST_ROW + len(self.lines[sheet])
        symbol, words = _WORDS.get(
            step.name, (step.name.strip("_"), step.name.strip("_").replace("_", " ").capitalize())
        )
        if step.name in ("part", "values"):
            symbol, words = f"x{row}", "Part of a later row" if step.name == "part" else "Side by side"
        places: list[Place] = [(row, FIRST_VALUE_COLUMN + band) for band in bands]
        own = {
            each: place for each, place in zip(given[::-1], places[::-1], strict=True) if isinstance(each, Expression)
        }
        own = {expression: place for expression, place in own.items() if not expression.cell and expression.op != TYPED}
        line = (
            StepRow(step.name, _expressions(given)[0].symbol)
            if is_constant
            else StepRow(words, symbol, "", self._source)
        )
        for expression, place in own.items():
            expression.cell, expression.symbol = Area.at(sheet, place), line.symbol
        writer = self._writer(sheet)
        for each, place in zip(given, places, strict=True):
            line.cells[place[1]] = self._content(each, writer, isinstance(each, Expression) and own.get(each) == place)
        if not is_constant:
            sample = max(given[len(given) // 2 :], key=lambda each: each in own)
            line.equation = self.in_symbols(sample) if sample in own else getattr(sample, "symbol", "")
        self.lines[sheet].append(line)
        return Area(sheet, row, min(places)[1], row, max(places)[1])

    def _content(self, operand: Operand, writer: FormulaWriter, is_own: bool) -> Written:
        if not isinstance(operand, Expression):
            return Written("n/a" if operand is None else operand)
        if not is_own:
            return Written(value_of(operand), writer.text(operand))
        if operand.op == CONSTANT:
            operand.name = "" if self._is_taken(operand.name) else operand.name
            if operand.name and operand.cell:
                self.names[operand.name] = operand.cell
            return Written(value_of(operand))
        formula = writer.spelled_out(operand)
        is_gated = any(map(self.is_gated, operand.args)) and operand.op not in ("where", "or_else")
        is_gated = is_gated or (operand.op == "where" and self.is_gated(operand.args[0]))
        operand.is_gated = not (operand.is_fixed or operand.may_fail)
        if operand.may_fail:
            return Written("–" if math.isnan(value_of(operand)) else value_of(operand), f'IFERROR({formula},"–")')
        return Written(
            value_of(operand), formula if is_gated or operand.is_fixed else gated(formula, fingerprint.UNFOLDED)
        )


def _can_stand_alone(operand: Operand) -> bool:
    return isinstance(operand, Expression) and bool(operand.args) and not operand.cell and operand.op != ROW


def _leaves(operand: Operand) -> Iterator[Expression]:
    if isinstance(operand, Expression):
        yield from (leaf for arg in operand.args for leaf in _leaves(arg)) if operand.args else [operand]


def _run_of(operands: Sequence[Operand]) -> Area | None:
    """Their cells, if those follow each other along a row or down a column."""
    cells = [each.cell for each in _expressions(operands) if each.cell]
    if len(cells) < len(operands) or len({cell.sheet for cell in cells}) > 1:
        return None
    area = cells[0].to(cells[-1])
    return area if area.size == len(cells) and list(area.places()) == [cell.first for cell in cells] else None


@lru_cache(maxsize=4096)
def _written(area: Area, sheet: str) -> str:
    return area.local if area.sheet == sheet else str(area)
