"""`data/steps.csv` goes by the names of the equations' variables, which a change in `calc` can leave behind."""

import datetime

from support import workbook_bytes

from xl_acoustics import data
from xl_acoustics.files.book import Book
from xl_acoustics.files.package import unpack
from xl_acoustics.operations.unfold import unfolded
from xl_acoustics.unfolding import steps_sheet
from xl_acoustics.workbooks.templates import build

TYPED = {"A1": 200, "A2": 12, "A3": 4, "A4": 60} | {f"C{row}": 40 + row for row in range(1, 22)}
TEMPLATES = ("quick_estimate", "lining_test", "field_test", "room_pair")
# For what those templates' examples do not reach.
CALLS = (
    'R_MASS_RESONANT("concrete",A1,"iso")',
    'R_MASS_RESONANT("concrete",A1)',
    'R_OWN_SIZE("concrete",A1,A3,A3,C1:C21/1000,"iso")',
    "DR_LINING(A2,A4)",
    'KIJ_DIN("rigid_t","through",A1,2*A1)',
    "K_IMPACT_DIN(2*A1,A1)",
    'DV_SITU(C1:C21,A3,C1:C21,C1:C21,"light",A2,A2)',
    'KIJ("flexible","through",A1,2*A1,A1)',
    'KIJ("light_coupled","through",A2,A4,A1)',
    "LEVEL_WITH_CORNERS(C1:C21,C1:C21+A3,A2)",
    "DNT_FACADE(C1:C21,A2,A4,A3)",
)


def test_every_row_names_a_step_of_some_copy(monkeypatch):
    met, labelled = set(), steps_sheet._labelled
    monkeypatch.setattr(steps_sheet, "_labelled", lambda name: met.add(name) or labelled(name))
    own = TYPED | {f"B{row}": f"=SUM({call})" for row, call in enumerate(CALLS, 1)}
    for parts in (unpack(workbook_bytes(own)), *(build(name, {}).parts() for name in TEMPLATES)):
        unfolded(Book(parts), datetime.date(2026, 1, 1))
    names = [row["name"] for row in data.table("steps")]
    assert len(set(names)) == len(names)
    assert [name for name in names if name not in met] == []
