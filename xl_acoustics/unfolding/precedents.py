"""What a workbook's formulas rest on, and which of their values can change when a typed number does."""

from collections.abc import Iterable, Iterator, Sequence

from xl_acoustics.files import fingerprint
from xl_acoustics.files import formula_tree as tree
from xl_acoustics.files.addresses import Area, Place
from xl_acoustics.files.book import Formula
from xl_acoustics.files.formula_text import untied
from xl_acoustics.files.formula_tree import Node
from xl_acoustics.hosts.headless import Calculation
from xl_acoustics.unfolding.intermediate_values import tree_of

_OF_PLACE = {"ROW", "COLUMN", "ROWS", "COLUMNS", "SHEET", "FORMULATEXT"}
_OF_KIND = {"ISNUMBER", "ISTEXT", "ISBLANK", "ISERROR", "ISERR", "ISNA", "COUNT", "COUNTA", "COUNTBLANK"}
_LARGEST_FOLLOWED = 20_000  # cells
Location = tuple[str, Place]


class Precedents:
    def __init__(self, calculation: Calculation) -> None:
        self.book, self.values = calculation.book, calculation.values
        self.formula_at = {
            (each.area.sheet, place): each for each in self.book.formulas for place in each.area.places()
        }
        self._used: dict[Formula, list[Area]] = {}
        self.as_made = fingerprint.intact_formulas(self.book)
        self.inputs = list(fingerprint.input_areas(self.book).values())
        own = (each for each in self.book.formulas if each.area not in self.as_made)
        self.inputs += dict.fromkeys(
            area for each in own for area in self._areas(each) if not self._is_in_template(area)
        )
        self._typed = {(area.sheet, place) for area in self.inputs for place in area.places()} - self.formula_at.keys()
        self.replaced: dict[Location, bool] = {}  # the cells that held calls, and whether each is live
        self._moving: dict[tuple[Area, bool], bool] = {}
        self._gated: dict[Formula, bool] = {}

    def area(self, reference: str, sheet: str) -> Area | None:
        area = self.book.named(reference) or Area.parse(reference, sheet)
        return area if area and area.sheet in self.values else None

    def is_typed(self, cell: Location) -> bool:
        return cell not in self.formula_at

    def _is_in_template(self, area: Area) -> bool:
        """Whether it adds no typed cell to the inputs."""
        cells = ((area.sheet, place) for place in area.places())
        return all(cell in self.formula_at or any(each.holds(*cell) for each in self.inputs) for cell in cells)

    def _areas(self, formula: Formula) -> list[Area]:
        def within(node: Node) -> Iterator[Area]:
            area = self.area(node.text, formula.area.sheet) if node.kind == tree.REFERENCE else None
            if area and area.size <= _LARGEST_FOLLOWED:
                yield area
            for part in node.parts if node.function not in _OF_PLACE else ():
                yield from within(part)

        if formula not in self._used:
            root = tree_of(untied(formula.text))
            self._used[formula] = list(within(root)) if root else []
        return self._used[formula]

    def inputs_of(self, formulas: Iterable[Formula]) -> list[Area]:
        waiting, areas, reached = list(formulas), set[Area](), set[Location]()
        done = set(waiting)
        while waiting:
            for area in set(self._areas(waiting.pop())) - areas:
                areas.add(area)
                cells = {(area.sheet, place) for place in area.places()}
                found = {self.formula_at[cell] for cell in cells if cell in self.formula_at} - done
                reached |= cells & self._typed
                done |= found
                waiting += found
        return [area for area in self.inputs if any((area.sheet, place) in reached for place in area.places())]

    def in_reading_order(self, calculated: Sequence[Formula]) -> list[Formula]:
        """A template's formulas from sheet to sheet and downward, then the user's own; each after those it uses."""
        wanted = set(calculated)
        made = (each for each in self.book.formulas if each.area in self.as_made and each in wanted)
        waiting, opened, done = [*made, *calculated][::-1], set[Formula](), dict[Formula, None]()
        while waiting:
            if (formula := waiting[-1]) in opened:
                done[waiting.pop()] = None
                continue
            opened.add(formula)
            cells = ((area.sheet, place) for area in self._areas(formula) for place in area.places())
            used = dict.fromkeys(filter(None, map(self.formula_at.get, cells)))
            waiting += [each for each in reversed(used) if each not in opened]
        return [each for each in done if each in wanted]

    def is_gated(self, cell: Location) -> bool:
        """Whether the cell is an error whenever the copy is void."""
        formula = self.formula_at.get(cell)
        if formula is None or cell in self.replaced:
            return formula is not None
        if formula not in self._gated:
            self._gated[formula] = False
            if formula.area in self.as_made and "IFERROR" not in formula.text:
                self._gated[formula] = any(self.is_gated((area.sheet, area.first)) for area in self._areas(formula))
        return self._gated[formula]

    def moves(self, node: Node, sheet: str, as_number: bool = True) -> bool:
        """With `as_number` false, numbers that only pass through do not count."""
        name, parts = node.function, node.parts
        if node.kind == tree.REFERENCE:
            area = self.area(node.text, sheet)
            return self.area_moves(area, as_number) if area else True
        if name in _OF_PLACE or name in _OF_KIND:
            return False
        if name in ("IF", "CHOOSE", "INDEX"):
            choosing = range(1, len(parts)) if name == "INDEX" else (0,)
            return any(self.moves(part, sheet, as_number or at in choosing) for at, part in enumerate(parts))
        if node.kind == tree.INFIX and node.text in ("=", "<>") and tree.TEXT in (parts[0].kind, parts[1].kind):
            joined = (each for part in parts for each in _joined(part))
            return any(self.moves(each, sheet, as_number=False) for each in joined)
        passes_through = name in ("IFERROR", "IFNA") or node.kind == tree.BRACKETS
        return any(self.moves(part, sheet, as_number or not passes_through) for part in parts)

    def area_moves(self, area: Area, as_number: bool) -> bool:
        if (area, as_number) not in self._moving:
            self._moving[area, as_number] = False
            self._moving[area, as_number] = any(self._cell_moves((area.sheet, at), as_number) for at in area.places())
        return self._moving[area, as_number]

    def _cell_moves(self, cell: Location, as_number: bool) -> bool:
        is_number = isinstance(self.values[cell[0]].get(cell[1]), float)
        if is_number and not as_number:
            return False
        if cell in self.replaced or cell not in self.formula_at:
            return self.replaced.get(cell, is_number and cell in self._typed)
        root = tree_of(untied(self.formula_at[cell].text))
        return self.moves(root, cell[0], is_number) if root else True


def _joined(node: Node) -> list[Node]:
    return [each for part in node.parts for each in _joined(part)] if node.text == "&" else [node]
