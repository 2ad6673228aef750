"""Jobs with the catalogue, the safe estimate, a twin wall and a corner room unfold, and stay live."""

import pytest
from support import ROOT, add_in_calls, outcome, run

from xl_acoustics.files.book import Book


@pytest.mark.parametrize(
    ("template", "edit", "results"),
    [
        ("room_pair", {"opening2_area": 3}, ("Rw", "C50_3150", "Lnw", "verdict")),
        ("quick_estimate", {"joint_mm": 40, "flank1_mass": 500}, ("Rw_DIN2018", "Lnw_DIN2018", "verdict")),
        ("facade", {"din_La": 76, "floor_area": 14}, ("Rw_DIN", "Rw_required_DIN", "indoor_LA", "verdict")),
        ("element", {"thickness_mm": 190}, ("Rw",)),
    ],
)
def test_a_copy_follows_an_edit(tmp_path, template, edit, results):
    path = ROOT / f"tests/formats/{template}-3.xlsx"
    assert run("unfold", path, tmp_path / "copy.xlsx").exit_code == 0
    original, copy = Book.open(path), Book.open(tmp_path / "copy.xlsx")
    assert not any(add_in_calls(formula.text) for formula in copy.formulas)
    before, wanted, found = (
        [each[name] for name in results]
        for each in (outcome(original), outcome(original, **edit), outcome(copy, **edit))
    )
    assert found == pytest.approx(wanted) and wanted != before
