"""A call's arguments as grids of operands: a number becomes an expression for its cell, and a choice stays what it is."""

from collections.abc import Callable
from typing import Any

from xl_acoustics.cells.values import CellError, Grid, as_grid, spread
from xl_acoustics.files import formula_tree as tree
from xl_acoustics.files.addresses import Area, Place
from xl_acoustics.files.book import Formula
from xl_acoustics.files.formula_tree import Node
from xl_acoustics.functions import REGISTRY
from xl_acoustics.unfolding.expressions import CELL, TYPED, Expression, ExpressionPool
from xl_acoustics.unfolding.intermediate_values import ELEMENTWISE, IntermediateValues, calls_in
from xl_acoustics.unfolding.precedents import Location, Precedents
from xl_acoustics.unfolding.tracing import Condition

_ARITHMETIC = {"+": "add", "-": "subtract", "*": "multiply", "/": "divide", "^": "power"}


class Arguments:
    """Raises ValueError for what cannot be unfolded. Conditions gather in `conditions`."""

    def __init__(
        self,
        precedents: Precedents,
        intermediate: IntermediateValues,
        pool: ExpressionPool,
        call: Callable[[Formula, Node], Grid],
    ) -> None:
        self.precedents, self.intermediate, self.pool, self._call = precedents, intermediate, pool, call
        self.conditions: list[Condition] = []
        self._leaves: dict[Location, Expression] = {}
        self._names: dict[Location, tuple[str, Area]] = {}
        for name, area in sorted(precedents.book.names.items(), key=lambda each: -each[1].size):
            if area.size <= 2000 and not name.startswith("may_be_"):
                self._names |= dict.fromkeys(((area.sheet, place) for place in area.places()), (name, area))

    def name_of(self, area: Area) -> str:
        name, named = self._names.get((area.sheet, area.first), ("", area))
        return name if named == area else ""

    def _leaf(self, sheet: str, place: Place) -> Expression:
        cell, area = (sheet, place), Area.at(sheet, place)
        if cell not in self._leaves:
            name, named = self._names.get(cell, ("", area))
            self._leaves[cell] = Expression(
                CELL,
                known=self.precedents.values[sheet].get(place),
                symbol=name if name and named.height == 1 else f"{name} ({area.local})" if name else str(area),
                name=name if named == area else "",
                cell=area,
                is_typed=self.precedents.is_typed(cell),
                is_gated=self.precedents.is_gated(cell),
            )
        return self._leaves[cell]

    def _cell(self, sheet: str, place: Place) -> Any:
        value = self.precedents.values[sheet].get(place)
        if isinstance(value, float):
            return self._leaf(sheet, place)
        is_choice = isinstance(value, str | bool) and not self.precedents.is_typed((sheet, place))
        if is_choice and self.precedents.area_moves(Area.at(sheet, place), as_number=False):
            self.conditions.append(Condition(self.pool.make("equal", self._leaf(sheet, place), value)))
        return value

    def _typed(self, formula: Formula, node: Node) -> Expression:
        """A user's own expression, as it is written."""
        if any(calls_in(node)):
            raise ValueError(f"it has a call inside {node.text} inside a call; give the inner one a cell of its own")
        text = str(self._qualified(node, formula.area.sheet))
        return Expression(TYPED, known=self.intermediate.value(formula, node), symbol=text, is_typed=False)

    def _qualified(self, node: Node, sheet: str) -> Node:
        is_address = node.kind == tree.REFERENCE and not self.precedents.book.named(node.text)
        text = str(self._area(node, sheet)) if is_address else node.text
        return Node(node.kind, text, tuple(self._qualified(part, sheet) for part in node.parts))

    def _area(self, node: Node, sheet: str) -> Area:
        area = self.precedents.area(node.text, sheet)
        if area is None:
            raise ValueError(f"{node.text} is no plain range; give the cells in use")
        return area

    def chosen(self, formula: Formula, node: Node) -> Any:
        """The value of a condition or an index, which must then stay what it is."""
        value = self.intermediate.value(formula, node)
        if isinstance(value, list):
            raise ValueError("it chooses cell by cell around a call; give the call cells of its own")
        if self.precedents.moves(node, formula.area.sheet) and not isinstance(value, CellError):
            expression = self._typed(formula, node)
            self.conditions.append(Condition(self.pool.make("equal", expression, value)))
        return value

    def grid(self, formula: Formula, node: Node) -> Grid:
        name, parts = node.function, node.parts
        if node.kind == tree.REFERENCE:
            area = self._area(node, formula.area.sheet)
            columns = range(area.left, area.right + 1)
            return [[self._cell(area.sheet, (r, c)) for c in columns] for r in range(area.top, area.bottom + 1)]
        if name in REGISTRY:
            return self._call(formula, node)
        if not str(node):
            return [[0.0]]
        if name == "IF":
            taken = self.chosen(formula, parts[0])
            return self.grid(formula, parts[1 if taken else 2]) if taken or len(parts) > 2 else [[False]]
        if name == "INDEX":
            return self._indexed(formula, node)
        if name in ("IFERROR", "IFNA"):
            grid = self.grid(formula, parts[0])
            if not any(isinstance(cell, CellError) for row in grid for cell in row):
                return grid
            return self._combined(
                lambda one, other: other if isinstance(one, CellError) else one, grid, self.grid(formula, parts[1])
            )
        value = self.intermediate.value(formula, node)
        if node.kind in ELEMENTWISE and (isinstance(value, list) or any(calls_in(node))):
            return self._arithmetic(node, [self.grid(formula, part) for part in parts])
        if not self.precedents.moves(node, formula.area.sheet) and not any(calls_in(node)):
            return as_grid(value)
        if isinstance(value, list):
            raise ValueError(f"it hands a call an array from {node.text}; give that array cells of its own")
        return [[self._typed(formula, node) if isinstance(value, float) else self.chosen(formula, node)]]

    def _indexed(self, formula: Formula, node: Node) -> Grid:
        if node.parts[0].kind != tree.REFERENCE:
            raise ValueError("it has INDEX of a formula inside a call; give that part cells of its own")
        area = self._area(node.parts[0], formula.area.sheet)
        indices = [int(self.chosen(formula, part)) for part in node.parts[1:]]
        row, column = (1, indices[0]) if len(indices) == 1 and area.height == 1 else (*indices, 0)[:2]
        area = area.row(row - 1) if row else area
        return self.grid(formula, Node(tree.REFERENCE, (area.column(column - 1) if column else area).absolute))

    def _arithmetic(self, node: Node, grids: list[Grid]) -> Grid:
        if node.kind == tree.BRACKETS and not node.text:
            return grids[0]
        if node.text not in _ARITHMETIC:
            raise ValueError(f"it has {node.text} inside a call; give that part cells of its own")

        def result(*operands: Any) -> Any:
            if any(isinstance(each, str | CellError) for each in operands):
                return CellError("#VALUE!")
            return self.pool.make(_ARITHMETIC[node.text], *(each or 0.0 for each in operands))

        return self._combined(result, *([[[0.0]]] if node.kind == tree.PREFIX else []), *grids)

    @staticmethod
    def _combined(combine: Callable[..., Any], *grids: Grid) -> Grid:
        height, width = max(map(len, grids)), max(len(grid[0]) for grid in grids)
        cells = [*map(combine, *(spread(grid, height, width) for grid in grids))]
        return [cells[row * width : (row + 1) * width] for row in range(height)]
