"""Slips of the mouse in a real LibreOffice. None may leave a quiet wrong number, live or in calc."""

import pytest
from office import edited_by_basic
from support import TEMPLATES, calc_json

from xl_acoustics.files.book import cells_in

ERROR, WARNING = "Error in the input", "Warnings: "


def moved(name, to, across=0, down=0):
    return (
        f'from = At(book, "{name}") : target = At(book, "{to}").getCellByPosition(0, 0).CellAddress\n'
        f"target.Column = target.Column + {across} : target.Row = target.Row + {down}\n"
        "from.Spreadsheet.moveRange(target, from.RangeAddress)"
    )


def on_cells(name, action, mode, cells="0, 0, 0, 0"):
    return (
        f'from = At(book, "{name}").getCellRangeByPosition({cells})\n'
        f"from.Spreadsheet.{action}(from.RangeAddress, com.sun.star.sheet.{mode})"
    )


def typed(name, value, across=0, down=0):
    return (
        f'from = At(book, "{name}") : start = from.RangeAddress\n'
        f"cell = from.Spreadsheet.getCellByPosition(start.StartColumn + {across}, start.StartRow + {down})\n"
        f'cell.setFormula("{value}")'
    )


SLIPS = {
    "a layer cut onto another flank": ("room_pair", moved("flank1_layer_source", "flank3_layer_source"), ERROR),
    "a length dragged into the margin": ("room_pair", moved("sep_length", "sep_length", across=2), ERROR),
    "a cell deleted, shifting the rest left": (
        "room_pair",
        on_cells("flank2_source", "removeRange", "CellDeleteMode.LEFT"),
        ERROR,
    ),
    "a cell inserted in a spectrum": (
        "lining_test",
        on_cells("R_without", "insertCells", "CellInsertMode.RIGHT", "4, 0, 4, 0"),
        ERROR,
    ),
    "an input's row deleted": ("element", on_cells("mass", "removeRange", "CellDeleteMode.ROWS"), ERROR),
    "a spectrum dragged one band": ("lining_test", moved("R_with", "R_with", across=1), ERROR),
    "one band's cell deleted": (
        "lining_test",
        on_cells("R_with", "removeRange", "CellDeleteMode.LEFT", "5, 0, 5, 0"),
        ERROR,
    ),
    "the rooms' levels cut onto each other": ("field_test", moved("air1_source", "air2_receiving"), ERROR),
    "a decimal point lost in a level": ("field_test", typed("air1_receiving", "4.1", across=10), WARNING),
    "a column inserted in a table": (
        "facade",
        on_cells("facade_parts", "insertCells", "CellInsertMode.COLUMNS", "2, 0, 2, 0"),
        ERROR,
    ),
    "a part typed under the table": ("facade", typed("facade_parts", "Door", down=20), WARNING),
    "a thickness in centimetres": ("element", typed("thickness_mm", "2.2"), ERROR),
    "a pair in a row inserted above the first": (
        "building",
        on_cells("pairs", "insertCells", "CellInsertMode.ROWS") + "\n" + typed("pairs", "new pair", down=-1),
        "Warnings: 1",
    ),
}


@pytest.fixture(scope="module")
def after(libreoffice_profile, tmp_path_factory):
    folder = tmp_path_factory.mktemp("slips")
    jobs = [
        (TEMPLATES / f"{name}.xlsx", edits, folder / f"{n}.xlsx") for n, (name, edits, _) in enumerate(SLIPS.values())
    ]
    return {
        slip: (book, job[2])
        for slip, book, job in zip(SLIPS, edited_by_basic(libreoffice_profile, jobs), jobs, strict=True)
    }


@pytest.mark.parametrize("slip", SLIPS)
def test_it_is_said(after, slip):
    (book, path), expected = after[slip], SLIPS[slip][2]
    (status,), (verdict,) = (cells_in(book.stored, book.named(name))[0] for name in ("status", "result_verdict"))
    found = calc_json(path)
    assert status.startswith(expected) and found["checks"]
    if expected == ERROR:
        assert (verdict, found["result_verdict"], found["exit"]) == ("cannot tell", "cannot tell", 1)
