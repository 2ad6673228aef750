"""Amber must mean something: a sound job that meets its rule has no warning."""

import pytest
from everyday import *  # noqa: F403 (a table of jobs reads better without prefixes)

# ruff: noqa: F405
ROOM = (5, 4, 2.6, 2.6)
LINED = {f"flank3_layer_{side}": "lining" for side in ("source", "receiving")}


def floor(separating, flanks=CONCRETE, sizes=ROOM, **more):
    return pair("vertical", sizes, separating, flanks, sep_layer_source="screed") | more


PAIRS = {
    "masonry floor": (FLOOR, DENMARK),
    "masonry floor to DIN, with parquet": (FLOOR | {"floor_covering": "floating-parquet"}, DIN_FLOOR),
    "a tested screed to DIN": (floor("concrete 250", sep_layer_source="tested screed"), DIN_FLOOR),
    "bathroom": (floor("concrete 200", sizes=(2.2, 1.8, 2.5, 2.5)), DENMARK),
    "hollow slab": (floor("hollow"), DENMARK),
    "small overlap": (floor("concrete 220", sizes=(1.5, 4, 2.6, 2.6), flank2_step=3, flank4_step=-2.5), DENMARK),
    "aerated facade": (floor("concrete 220", [(T, "aerated 365"), *CONCRETE[1:]]), FRANCE),
    "a lining on 190 kg/m²": (floor("concrete 200", [*MASONRY[:2], (CROSS, "lime 100"), MASONRY[3]], **LINED), AUSTRIA),
    "catalogue screed": (floor("concrete 250", sep_layer_source="floating-screed"), FRANCE),
    "with a ceiling": (floor("concrete 160", sep_layer_receiving="ceiling"), ENGLAND),
    "Swedish floor": (floor("concrete 250", sep_layer_source="soft screed"), SWEDEN),
    "diagonal": (pair("diagonal", ROOM, "concrete 200", [(CROSS, "lime 175")], sep_layer_source="screed"), DENMARK),
    "party wall": (wall("concrete 200"), DENMARK),
    "sand-lime party wall": (wall("lime 300"), DIN_WALL),
    "hall wall of 4.7 m²": (wall("lime 240", (1.8, 2.6, 3, 3)), DIN_WALL),
    "English wall": (wall("lime 240"), ENGLAND),
    "French wall": (wall("concrete 200", sides=("concrete 160", "concrete 160")), FRANCE),
    "wall with a step": (wall("concrete 220", flank4_step=-2), AUSTRIA),
    "stud party wall": (
        wall("twin stud", slab="concrete 280", sides=("concrete 250",) * 2)
        | {f"flank{n}_junction": STUD_WALL for n in (1, 2, 3, 4)},
        ENGLAND,
    ),
    "wall with a door": (wall("concrete 200", opening1_data="door 37", opening1_area=1.9), "R'w 40"),
}
QUIETER = FACADE | {"outdoor_LA": 63}
OTHERS = {
    "facade": ("facade", QUIETER),
    "facade, windows known by Rw and C": (
        "facade",
        QUIETER | {"products": [["Type 200", "R", 42, -2], FACADE["products"][1]]},
    ),
    "facade under a spectrum": (
        "facade",
        FACADE | {"outdoor_LA": None, "outdoor_spectrum": [58 - n for n in range(21)]},
    ),
    "facade of aerated concrete": ("facade", QUIETER | {"elements": [["brick", "aerated concrete", 365, 146]]}),
    "quick floor": ("quick_estimate", QUICK_FLOOR | {"requirement": DENMARK}),
    "quick floor to DIN, with parquet": ("quick_estimate", QUICK_FLOOR | {"requirement": DIN_FLOOR, "floor_dLw": 18}),
    "quick floor to DIN, light flank": ("quick_estimate", QUICK_FLOOR | {"requirement": DIN_FLOOR, "flank3_mass": 90}),
    "quick wall to DIN": ("quick_estimate", QUICK_WALL | {"requirement": DIN_WALL}),
    "element": (
        "element",
        {"material": "concrete", "thickness_mm": 180, "requirement": "x", "requirements": [["x", "Rw", 55]]},
    ),
    "lined element": (
        "element",
        {"material": "sand-lime brick", "thickness_mm": 100, "lining_mass": 20, "lining_cavity_mm": 70}
        | {"requirement": "x", "requirements": [["x", "Rw", 55]]},
    ),
}


@pytest.mark.parametrize("name", PAIRS)
def test_a_sound_pair(name):
    room, rule = PAIRS[name]
    found, rules = predicted(room), [*PUBLISHED_REQUIREMENTS, ["R'w 40", "R'w", 40]]
    assert found.verdict(rule, rules) == "met"
    assert [text for text in found.checks(rule, rules) if not text.startswith("Note")] == []


@pytest.mark.parametrize("name", OTHERS)
def test_another_sound_job(name):
    found = in_template(OTHERS[name][0], **OTHERS[name][1])
    assert found["verdict"] == "met" and "OK: the checks found no problem" in found["summary"], found["said"]
