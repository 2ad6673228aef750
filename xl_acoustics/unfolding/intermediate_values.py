"""Learns, from one calculation, what each call returned and which way each IF around a call went."""

from collections.abc import Iterator
from functools import lru_cache
from typing import Any

from xl_acoustics.files import formula_tree as tree
from xl_acoustics.files.book import Formula
from xl_acoustics.files.formula_text import called
from xl_acoustics.files.formula_tree import Node
from xl_acoustics.functions import REGISTRY
from xl_acoustics.hosts.ranges import SEEN

ELEMENTWISE = (tree.INFIX, tree.PREFIX, tree.BRACKETS)


def calls_in(node: Node) -> Iterator[Node]:
    return (each for each in node.walk() if each.function in REGISTRY)


def is_only_advice(node: Node) -> bool:
    return all(REGISTRY[call.function].is_advice for call in calls_in(node))


@lru_cache(maxsize=8192)
def tree_of(text: str) -> Node | None:
    try:
        return tree.parsed(text)
    except ValueError:
        return None


class IntermediateValues:
    def __init__(self) -> None:
        self.seen: dict[int, Any] = {}
        self.trees: dict[Formula, Node | None] = {}  # of the formulas with calls
        self._numbers: dict[tuple[Formula, int], int] = {}

    def rewritten(self, formula: Formula, text: str) -> str:
        if not any(name in REGISTRY for name in called(text)):
            return text
        root = self.trees[formula] = tree_of(text)
        return str(self._wrapped(formula, root, is_wanted=False, in_call=False)) if root else text

    def _wrapped(self, formula: Formula, node: Node, is_wanted: bool, in_call: bool) -> Node:
        name = node.function
        is_call = name in REGISTRY
        if not (is_wanted or in_call or any(calls_in(node))) or node.kind in (tree.TEXT, tree.NUMBER):
            return node
        is_followed = node.kind in ELEMENTWISE or name in ("IF", "IFERROR", "IFNA", "INDEX")
        inside = not REGISTRY[name].is_advice if is_call else in_call and is_followed
        parts = tuple(
            self._wrapped(formula, part, (name == "IF" and at == 0) or (name == "INDEX" and at > 0 and in_call), inside)
            for at, part in enumerate(node.parts)
        )
        new = Node(node.kind, node.text, parts)
        is_operand = in_call and node.kind != tree.REFERENCE and name not in ("IF", "IFERROR", "IFNA", "INDEX")
        if not (is_call or is_wanted or is_operand) or not node.text + "".join(map(str, parts)):
            return new
        number = self._numbers.setdefault((formula, id(node)), len(self._numbers))
        return Node(tree.CALL, SEEN, (Node(tree.NUMBER, str(number)), new))

    def value(self, formula: Formula, node: Node) -> Any:
        """Raises LookupError if that part was not calculated."""
        if node.kind == tree.NUMBER:
            return float(node.text)
        return (
            node.text[1:-1].replace('""', '"')
            if node.kind == tree.TEXT
            else self.seen[self._numbers[formula, id(node)]]
        )

    def in_order(self) -> list[Formula]:
        """Each after those that it uses."""
        owners = {number: formula for (formula, _), number in self._numbers.items()}
        last_first = dict.fromkeys(owners[number] for number in reversed(self.seen))
        return [*reversed(last_first), *(formula for formula in self.trees if formula not in last_first)]
