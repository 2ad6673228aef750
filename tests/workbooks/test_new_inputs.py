"""Names each place that has forgotten an input of the room pair."""

import re

from support import ROOT, shipped

from xl_acoustics.files.formula_text import names_in
from xl_acoustics.project.pairs.inputs import FIELDS
from xl_acoustics.reports.pair_facts import parts_by_input
from xl_acoustics.reports.words import Words


def test_the_workings_use_every_input():
    used = {name for formula in shipped("room_pair").formulas for name in names_in(formula.text)}
    assert [name for name in FIELDS if f"{name}_read" not in used] == [], "no formula in workbooks/room_pair uses these"


def test_the_report_describes_every_input():
    described = {*parts_by_input(Words("en")), "model", "low_bands"}  # these stand under the method and the notes
    assert [name for name in FIELDS if name not in described] == [], "reports/pair_facts.py has no part for these"


def test_the_manual_lists_every_input():
    manual = (ROOT / "docs/templates.md").read_text(encoding="utf-8")
    listed = (re.sub(r"^(flank|opening|vent)\d", r"\1N", name) for name in FIELDS)
    assert [name for name in listed if f"`{name}`" not in manual] == [], "docs/templates.md lacks these defined names"
