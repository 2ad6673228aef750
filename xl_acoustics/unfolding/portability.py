"""Puts a plain formula in a form that every spreadsheet program takes, and keeps it short."""

import re

from xl_acoustics.files import formula_tree as tree
from xl_acoustics.files.addresses import Area
from xl_acoustics.files.formula_tree import Node
from xl_acoustics.files.sheet_xml import Written
from xl_acoustics.unfolding.conditions_sheet import Conditions
from xl_acoustics.unfolding.intermediate_values import tree_of
from xl_acoustics.unfolding.precedents import Precedents
from xl_acoustics.unfolding.steps_sheet import LONGEST_FORMULA

_TEXT_OR_ARRAY = re.compile(r'\{[^}]*\}|("(?:[^"]|"")*")')
_REFERENCE_LENGTH = len("Unfolded!F100")


def portable(content: Written, area: Area, precedents: Precedents, conditions: Conditions) -> Written:
    text = content.formula
    if "_xlfn.SHEET(" in text and area in precedents.as_made:
        return Written(True)  # it looks for a moved input, which the copy's own conditions do
    if "INDEX(" in text and (root := tree_of(text)):
        text = str(_with_plain_indices(root, area.sheet, precedents))
    while len(text) > LONGEST_FORMULA:
        longest = max(filter(None, _TEXT_OR_ARRAY.findall(text)), key=len, default="")
        if len(longest) <= _REFERENCE_LENGTH:
            break
        text = text.replace(longest, conditions.kept(longest[1:-1].replace('""', '"')))
    # Gnumeric takes a function through a range cell by cell only in an array formula.
    return content._replace(formula=text, array=content.array or area.local * ("SUMPRODUCT(" in text))


def _with_plain_indices(node: Node, sheet: str, precedents: Precedents) -> Node:
    """Gnumeric's INDEX gives no whole row or column, and counts a lone index down."""
    parts = tuple(_with_plain_indices(part, sheet, precedents) for part in node.parts)
    table = precedents.area(parts[0].text, sheet) if node.function == "INDEX" else None
    if table and len(parts) == 2 and table.height == 1:
        return Node(tree.CALL, node.text, (parts[0], Node(tree.NUMBER, "1"), parts[1]))
    if table and len(parts) == 3 and "0" in (str(parts[1]), str(parts[2])):
        is_row = str(parts[2]) == "0"
        index = parts[1] if is_row else parts[2]
        cell = precedents.area(index.text, sheet)
        number = precedents.values[cell.sheet].get(cell.first) if cell else None
        number = float(index.text) if index.kind == tree.NUMBER else number
        if (cell or number) and not precedents.moves(index, sheet):
            line = (table.row if is_row else table.column)(int(number) - 1) if isinstance(number, float) else None
            return Node(tree.OTHER, line.absolute if line else "#VALUE!")
    return Node(node.kind, node.text, parts)
