"""Writes each formula that calls the add-in again, in plain formulas."""

import math
from collections.abc import Mapping
from functools import partial
from typing import Any

from xl_acoustics.cells.values import CellError, Grid, as_grid, spread
from xl_acoustics.files import fingerprint
from xl_acoustics.files import formula_tree as tree
from xl_acoustics.files.addresses import Place
from xl_acoustics.files.book import Formula
from xl_acoustics.files.formula_text import literal
from xl_acoustics.files.formula_tree import Node
from xl_acoustics.files.sheet_xml import Written
from xl_acoustics.functions import REGISTRY
from xl_acoustics.unfolding import conditions_sheet
from xl_acoustics.unfolding.arguments import Arguments
from xl_acoustics.unfolding.conditions_sheet import UNCHANGED, Conditions
from xl_acoustics.unfolding.expressions import CELL, Expression, value_of
from xl_acoustics.unfolding.intermediate_values import IntermediateValues, calls_in, is_only_advice
from xl_acoustics.unfolding.precedents import Location, Precedents
from xl_acoustics.unfolding.steps_sheet import Steps, gated
from xl_acoustics.unfolding.tracing import Tracer

_VOID = "void"
_VOID_WARNING = "Warning: numbers were changed after unfolding, so the stored checks and advice are void"
_LONGEST_INLINE_TEXT, _AGREEMENT = 30, 1e-7


def _as_one(formula: Formula, text: str, values: Mapping[Place, Any]) -> dict[Place, Written]:
    area = formula.area
    rest = {place: Written(values[place], is_in_array=True) for place in area.places()}
    return rest | {area.first: Written(values[area.first], text, area.local if formula.is_array else "")}


def _confirmed(function: str, traced: Any, given: Any) -> Any:
    """The expression, which must have the value that the call gave."""
    if not isinstance(traced, Expression) or isinstance(given, CellError):
        return given
    value = value_of(traced)
    if not (value == given if str in (type(value), type(given)) else math.isclose(value, given, abs_tol=_AGREEMENT)):
        raise ValueError(f"{function} gives {given}, and its plain form {value}")
    return traced


class Rewriter:
    def __init__(self, precedents: Precedents, intermediate: IntermediateValues) -> None:
        self.precedents, self.intermediate = precedents, intermediate
        self.steps, self.conditions = Steps(lambda name: bool(precedents.book.named(name))), Conditions()
        self.pinned: set[Location] = set()  # typed numbers that must stay what they are
        self._tracer = Tracer(self._is_checked)
        self._arguments = Arguments(precedents, intermediate, self._tracer.pool, self._traced)
        self._has_warned = False

    def _is_checked(self, expression: Expression) -> bool:
        return (
            expression.op == CELL and expression.is_gated and not expression.is_typed and self._is_template(expression)
        )

    def _is_template(self, expression: Expression) -> bool:
        assert expression.cell
        return self.precedents.formula_at[expression.cell.sheet, expression.cell.first].area in self.precedents.as_made

    def rewritten(self, formula: Formula) -> dict[Place, Written]:
        """Raises ValueError, with the reason, if it cannot be done."""
        root, area = self.intermediate.trees[formula], formula.area
        if root is None:
            raise ValueError("it cannot be read; use plain ranges")
        self._arguments.conditions, values = [], self.precedents.values[area.sheet]
        node = self._pruned(formula, root)
        is_whole = node.function in REGISTRY or node.kind in (tree.REFERENCE, tree.TEXT)
        caught = node.parts[1] if node.function in ("IFERROR", "IFNA") and node.parts[0].function in REGISTRY else None
        if is_whole or (caught and caught.kind == tree.TEXT):
            texts = self._cells(formula, node if is_whole else node.parts[0], area.height, area.width)
            if not is_whole:
                texts = [f"{node.text}({text},{caught})" for text in texts]
            if set(texts) != {'""'}:
                return {place: Written(values[place], text) for place, text in zip(area.places(), texts, strict=True)}
            return _as_one(formula, '""', values)
        self.precedents.replaced |= {(area.sheet, place): True for place in area.places() if any(calls_in(node))}
        text = gated(str(self._substituted(formula, node)), *self._local_conditions())
        return _as_one(formula, text, values)

    def _pruned(self, formula: Formula, node: Node) -> Node:
        """Without the IFs at its top that choose between calls."""
        while node.function == "IF" and any(calls_in(node)) and not any(calls_in(node.parts[0])):
            if is_only_advice(node) and formula.area.size == 1:
                break
            taken = self._arguments.chosen(formula, node.parts[0])
            if isinstance(taken, CellError):
                return Node(tree.OTHER, taken.code)
            node = node.parts[1] if taken else node.parts[2] if len(node.parts) > 2 else Node(tree.OTHER, "FALSE")
        return node

    def _substituted(self, formula: Formula, node: Node) -> Node:
        if node.function not in REGISTRY:
            return Node(node.kind, node.text, tuple(self._substituted(formula, part) for part in node.parts))
        try:
            result = as_grid(self.intermediate.value(formula, node))
        except LookupError:  # in a branch that was not taken
            return Node(tree.OTHER, literal(_VOID) if REGISTRY[node.function].is_advice else "#VALUE!")
        if len(result) * len(result[0]) == 1:
            return Node(tree.BRACKETS, "", (Node(tree.OTHER, self._cells(formula, node, 1, 1, is_part=True)[0]),))
        self._begin(formula, node)
        return Node(tree.OTHER, self.steps.block(node.function, self._traced(formula, node)).absolute)

    def _begin(self, formula: Formula, node: Node) -> None:
        if function := REGISTRY.get(node.function):
            name = self._arguments.name_of(formula.area)
            self.steps.begin(f"For {name + ', in ' if name else ''}{formula.area}: {function.summary}", function.source)

    def _cells(self, formula: Formula, node: Node, height: int, width: int, is_part: bool = False) -> list[str]:
        sheet, is_advice = formula.area.sheet, node.function in REGISTRY and REGISTRY[node.function].is_advice
        grid = as_grid(self.intermediate.value(formula, node)) if is_advice else self._arguments.grid(formula, node)
        cells = spread(grid, height, width)
        if not is_part:
            live = (isinstance(cell, float if is_advice else Expression) for cell in cells)
            self.precedents.replaced |= zip(((sheet, place) for place in formula.area.places()), live, strict=True)
        if is_advice:
            return [self._stored(cell, formula) for cell in cells]
        self._begin(formula, node)
        conditions, make = self._local_conditions(), self._tracer.pool.make
        cells = [
            make("where", cell, 1.0, 0.0) if isinstance(cell, Expression) and cell.is_logical else cell
            for cell in cells
        ]
        expressions = [cell for cell in cells if isinstance(cell, Expression)]
        texts = dict(zip(expressions, self.steps.formulas(expressions, sheet), strict=True))

        def written(cell: Any) -> str:
            if cell in ("", None) or isinstance(cell, CellError):
                return gated(literal(0.0 if cell is None else cell), *conditions)
            gate = [] if self.steps.is_gated(cell) else [fingerprint.UNFOLDED]
            return gated(texts[cell] if isinstance(cell, Expression) else self._literal(cell), *gate, *conditions)

        return list(map(written, cells))

    def _literal(self, value: Any) -> str:
        is_long = isinstance(value, str) and len(value) > _LONGEST_INLINE_TEXT
        return self.conditions.kept(value) if is_long else literal(value)

    def _stored(self, value: Any, formula: Formula) -> str:
        findings = self.precedents.book.named(fingerprint.FINDINGS)
        is_finding = findings and findings.holds(formula.area.sheet, formula.area.first)
        void = "" if value == "" or (is_finding and formula.area.size > 1) else _VOID
        if is_finding and not self._has_warned and (formula.area.size > 1 or formula.text.count("IF(") == 0):
            void, self._has_warned = _VOID_WARNING, True
        return '""' if value == void else f"IF({UNCHANGED},{self._literal(value)},{self._literal(void)})"

    def _traced(self, formula: Formula, node: Node) -> Grid:
        """Expressions where the call gave numbers or verdicts, and its own result elsewhere."""
        function, result = REGISTRY[node.function], as_grid(self.intermediate.value(formula, node))
        if function.is_advice:
            raise ValueError(f"{function.name} gives advice, which can be stored but not calculated with")
        if all(isinstance(cell, CellError) for row in result for cell in row):
            return result
        arguments = [self._arguments.grid(formula, part) for part in node.parts]
        if not any(isinstance(cell, Expression) for grid in arguments for row in grid for cell in row):
            return result
        try:
            traced, conditions = self._tracer.run(function, arguments)
        except (TypeError, AttributeError, ValueError, LookupError) as error:
            raise ValueError(f"{function.name} has no plain form") from error
        self._arguments.conditions += conditions
        confirmed = partial(_confirmed, function.name)
        return [list(map(confirmed, *rows)) for rows in zip(traced, result, strict=True)]

    def _local_conditions(self) -> list[str]:
        """Conditions on typed cells void the whole copy. The others fail the cells that rest on them."""
        found = []
        for condition in dict.fromkeys(self._arguments.conditions):
            expression = condition.holds
            if not isinstance(expression, Expression):
                continue
            if expression.is_typed:
                text = self.steps.on_typed_cells(expression, conditions_sheet.SHEET)
            else:
                text = self.steps.formulas([expression], conditions_sheet.SHEET)[0]
            words = condition.words or f"the formulas hold only while {self.steps.in_symbols(expression)}"
            cell = self.conditions.add(text, words, expression.is_typed)
            found += [] if expression.is_typed else [cell]
            if (
                expression.op == "equal"
                and expression.is_typed
                and getattr(expression.args[0], "cell", None)
                and value_of(expression)
            ):
                self.pinned.add((expression.args[0].cell.sheet, expression.args[0].cell.first))
        found = list(dict.fromkeys(found))
        if len(found) > 2:
            return [
                self.conditions.add(
                    f"AND({','.join(cell.partition('!')[2] for cell in found)})", "several of the above", False
                )
            ]
        return found
