"""Plain headings for the columns of Pairs, above the defined names that scripts use."""

from itertools import groupby

from xl_acoustics.calc.rooms import FLANKS
from xl_acoustics.project.pairs.inputs import FIELDS
from xl_acoustics.workbooks.kit.formulas import fx, named
from xl_acoustics.workbooks.kit.page import Page

_OF_A_FLANK = {
    "junction": "Junction; the sheet Project has their key",
    "source": "Element in the source room",
    "receiving": "Element in the receiving room",
    "layer_source": "Layer in the source room",
    "layer_receiving": "Layer in the receiving room",
}
_POSITIONS = {1: "along the length; side by side, the floor", 3: "along the length; side by side, the ceiling"}
# By column: its group, and its heading.
_HEADINGS = {
    "name": ("Pair", "Name"),
    "requirement": ("Pair", "Its own rule; blank for the project's"),
    "model": ("Pair", "Element model; blank for nordic"),
    "direction": ("Rooms", "Direction"),
    "sep_length": ("Rooms", "Length that they share, m"),
    "sep_width": ("Rooms", "Width, or height of a wall, m"),
    "source_depth": ("Rooms", "Source room: depth or height, m"),
    "receiving_depth": ("Rooms", "Receiving room: depth or height, m"),
    "sep_element": ("Separating wall or floor", "Element"),
    "sep_layer_source": ("Separating wall or floor", "Layer on the source side"),
    "sep_layer_receiving": ("Separating wall or floor", "Layer on the receiving side"),
    "like": ("More", "Is like the pair; blanks are taken from it"),
    "floor_covering": ("More", "Covering on the floor finish"),
    **{f"flank{n}_step": ("Steps, where the rooms are offset", f"At flank {n}, m") for n in FLANKS},
    **{
        f"flank{n}_{part}": (f"Flank {n}: {_POSITIONS.get(n, 'along the width')}", words)
        for n in FLANKS
        for part, words in _OF_A_FLANK.items()
    },
}
_SPARE = "Rare inputs: choose one in the yellow cell"


def plain_heading(name: str) -> str:
    """Return a column's heading in words, with its unit."""
    if name in _HEADINGS:
        return _HEADINGS[name][1]
    unit = getattr(FIELDS[name].read, "unit", "")
    return f"{FIELDS[name].label}, {unit}" if unit else FIELDS[name].label


def lay_out(page: Page, names: list[str | None]) -> None:
    """Lay out a row of groups and a row of headings. The heading of a spare column follows what is chosen under it."""
    groups = [
        (group, len(list(same))) for group, same in groupby(_HEADINGS.get(name or "", (_SPARE,))[0] for name in names)
    ]
    for area, (group, _) in zip(page.cells([1, *(count for _, count in groups)])[1:], groups, strict=True):
        page.put(area, group, "heading")
    page.down()
    page.put(page.at(1), "Is like (choose it under More, at the right)", "column")
    for column, name in enumerate(names, 2):
        if name in _HEADINGS:
            page.put(page.at(column), _HEADINGS[name][1], "column")
        else:
            chosen = fx.MATCH(page.at(column).cell(2), named.list_columns, 0)
            page.formula(page.at(column), fx.IFERROR(fx.INDEX(named.list_column_headings, chosen), ""), "column")
    page.height(42)
    page.down()
