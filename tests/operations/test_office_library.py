"""A new workbook starts with an office's own constructions and rules."""

import pytest
from support import filled, outcome, run

from xl_acoustics.files.book import Book, cells_in

OFFICE = {
    "elements": [["Łukasz's wall", "concrete", 210], ["220 concrete slab", "concrete", 240]],
    "layers": [["our screed", "wet screed", 120, None, 9]],
    "products": [["=door", "R", 37, -1, -4], ["suspended ceiling", "dR", 9]],
    "requirements": [["Client A", "R'w", 58]],
}


def started(tmp_path, template, *flags, **office):
    library, out = filled("room_pair", tmp_path / "office.xlsx", **OFFICE | office), tmp_path / "job.xlsx"
    return run("new", template, out, "--library", library, *flags), out


def names(path, table):
    book = Book.open(path)
    return [row[0] for row in cells_in(book.stored, book.named(table)) if row[0]]


def test_the_tables_are_copied_in_and_a_clash_is_said(tmp_path):
    done, out = started(tmp_path, "room_pair")
    (tmp_path / "office.xlsx").unlink()
    assert "'220 concrete slab' is in the template's elements too, and differs" in done.output
    assert "'suspended ceiling' is in the template's layers too" in done.output
    assert names(out, "elements").count("220 concrete slab") == 1 and names(out, "products")[0] == "=door"
    found = outcome(Book.open(out), requirement="Client A")
    assert found["verdict"] == "met" and "240 mm" in found["summary"] and "Error" not in found["said"]


def test_more_rows_than_a_template_has_room_for(tmp_path):
    full = [[f"wall {n}", "concrete", 100 + n] for n in range(24)]
    _, out = started(tmp_path, "building", elements=full)
    assert len(names(out, "elements")) > 24 and names(out, "elements")[23] == "wall 23"


def test_a_table_that_the_template_lacks_is_named(tmp_path):
    done, out = started(tmp_path, "facade", "--blank")
    assert "facade has no table of layers" in done.output and len(names(out, "elements")) == 2


@pytest.mark.parametrize(
    ("office", "words"),
    [
        ({"elements": [["a", "brick", 110], ["A", "brick", 230]]}, "names both row 1 and row 2"),
        ({"requirements": [["r", "R'w", 55], ["r", "R'w", 52]]}, "names both row 1 and row 2"),
    ],
)
def test_a_library_with_a_name_twice_is_refused(tmp_path, office, words):
    done, out = started(tmp_path, "room_pair", **office)
    assert done.exit_code and words in done.output and not out.exists()
