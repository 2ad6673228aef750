"""Twin walls, rooms that are not below, corner rooms, and DIN 4109-1 on facades. Expected values are by hand."""

import math

import pytest
from everyday import DIN_WALL, in_template, predicted, said, wall

import xl_acoustics as xa
from xl_acoustics.calc.bands import THIRDS

ROOMS = {"direction": "horizontal", "sep_length": 4.5, "sep_width": 2.5, "source_depth": 4, "receiving_depth": 4}
TWIN = ROOMS | {"sep_mass": 308, "sep_second_mass": 308, "twin_situation": "lowest storey on separate foundations"}
SOLID = ROOMS | {"sep_mass": 480} | {f"flank{n}_junction": "Rigid T" for n in (1, 2, 3, 4)}
SOLID |= {"flank1_mass": 442, "flank2_mass": 300, "flank3_mass": 442, "flank4_mass": 300}
PRODUCTS = [["wall", "R", 47, -1, -5], ["pane", "R", 37, -2, -5]]
CORNER = {"products": PRODUCTS, "receiving_volume": 30}


@pytest.mark.parametrize(
    ("situation", "joint", "expected"),
    [
        ("upper_storey", 50, 60.1 + 14 - 1.6),
        ("above_shared_cellar", 49, 60.1 + 9),
        ("in_shared_cellar", 50, 60.1 + 3),
        ("separate_foundations", 50, 60.1 + 11),
        ("shared_foundation", 60, 60.1 + 6),
        ("shared_slab", None, 60.1 + 6),
    ],
)
def test_a_twin_wall_in_each_situation(situation, joint, expected):
    assert xa.rw_twin_din(308, 308, situation, joint, 200) == pytest.approx(expected, abs=0.06)


def test_a_twin_wall_needs_no_flanks_and_has_no_single_leafs_result():
    found = in_template("quick_estimate", **TWIN, joint_mm=50, requirement=DIN_WALL)
    assert (found["Rw_DIN2018"], found["verdict"]) == (pytest.approx(71.1, abs=0.05), "met")
    assert not isinstance(found["Rw"], float) and not isinstance(found["Rw_DIN"], float)
    assert "Warning" not in found["said"] and "Error" not in found["said"]


@pytest.mark.parametrize(
    ("slip", "words"),
    [
        ({"sep_second_mass": 120}, "Error: Twin wall: mass_2: a leaf of 120 kg/m², under 150, is left out"),
        ({"joint_mm": 20}, "a joint of 20 mm, under 30, is left out"),
        ({"twin_situation": None}, "situation is blank"),
        ({"direction": "vertical"}, "Error: Twin wall: a twin floor is left out"),
    ],
)
def test_what_din_leaves_out_of_a_twin_wall_is_refused_by_name(slip, words):
    found = in_template("quick_estimate", **TWIN | slip, requirement=DIN_WALL)
    assert words in found["said"] and found["verdict"] == "cannot tell"


def test_a_room_pair_with_untied_leaves_points_to_the_quick_estimate():
    texts = said(wall("twin lime"), "Germany DIN 4109-5:2020, terraced house, lowest storey")
    assert any(text.startswith("Note: Caution") and "the quick estimate" in text for text in texts)


def test_a_landing_beside_a_flat_and_a_shop_under_one():
    own = {"requirement": "r", "requirements": [["r", None, None, "L'n,w", 53]], "floor_dLw": 15}
    landing = in_template("quick_estimate", **SOLID | own, impact_position="beside", floor_mass=345)
    assert (landing["Lnw_DIN2018"], landing["verdict"]) == (pytest.approx(75.2 - 15 - 5, abs=0.05), "not met")
    shop = in_template("quick_estimate", **SOLID | own | {"direction": "vertical"}, impact_position="above")
    assert (shop["Lnw_DIN2018"], shop["impact_margin"]) == (pytest.approx(70.2 - 15 - 10, abs=0.05), 8)
    assert not isinstance(shop["Lnw"], float), "EN 12354's would be that of the room below"
    past_light = in_template("quick_estimate", **SOLID | own | {"sep_mass": 110}, impact_position="beside")
    assert "rigid walls from 150 kg/m²" in past_light["said"] and past_light["verdict"] == "cannot tell"


def test_a_part_on_a_quieter_side_counts_as_so_much_better():
    parts = [["", "wall", 8, "wall"], ["", "pane", 2, "window"], ["side", "pane", 2, "window", 5]]
    better = [*parts[:2], ["side", "better", 2, "door"]]
    products = [*PRODUCTS, ["better", "R", 42, -2, -5]]
    quieter, raised = (
        in_template("facade", **CORNER | {"products": products}, facade_parts=each, outdoor_LA=68, indoor_limit=35)
        for each in (parts, better)
    )
    assert quieter["indoor_LA"] == pytest.approx(raised["indoor_LA"])
    assert quieter["shares"][1] / quieter["shares"][2] == pytest.approx(10**0.5)


def test_din_on_a_facade():
    """42.4 − 2 misses 41.2; windows of 38 dB give 43.1, which misses it too, and those of 39 give 43.8."""
    parts = [["", "wall", 7.9, "wall"], ["", "pane", 2.1, "window"]]
    found = in_template("facade", **CORNER, facade_parts=parts, din_La=71, room_use="dwelling", floor_area=12)
    assert [found[name] for name in ("Rw_DIN", "Rw_required_DIN")] == pytest.approx([42.4, 41.2], abs=0.05)
    assert (found["verdict"], found["least_window_Rw"], "Warning" in found["said"]) == ("not met", 39, False)
    half = in_template("facade", **CORNER, facade_parts=parts, din_La=71, floor_area=12)
    assert "room_use is blank" in half["said"] and half["verdict"] == "cannot tell"


def test_twenty_parts():
    parts = [[f"pane {n}", "pane", 0.5, "window"] for n in range(20)]
    assert in_template("facade", **CORNER, facade_parts=parts)["Rw"] == 37


def test_the_level_next_door_to_a_plant_room():
    """The manual's recipe. A flat 80 dB through a DnT of 50 leaves 30 dB a band, and 3 more at 1 s."""
    assert xa.level_next_door([80] * 16, [50] * 16, 1)[3:19] == pytest.approx([33.01] * 16, abs=0.01)
    room = predicted(wall("concrete 200"))
    dnt = room.r + 10 * math.log10(0.32 * 3.5)
    assert xa.level_next_door([80] * 21, dnt)[10] == pytest.approx(80 - dnt[10])
    octaves = [80 if band in (63, 500) else None for band in THIRDS]
    assert xa.level_next_door(octaves, [50] * 21)[:3] == pytest.approx([30 - 4.77] * 3, abs=0.01)
    with pytest.raises(xa.InputError, match="50, 63, 80 Hz, where the source has sound"):
        xa.level_next_door(octaves, [50] * 16)


@pytest.mark.parametrize(
    "elsewhere",
    [{"impact_position": "beside", "floor_mass": 350}, {"impact_position": "above", "direction": "vertical"}],
)
def test_the_screed_of_a_shop_or_landing_does_not_improve_the_rooms_own_floor(elsewhere):
    bare, floating = (
        in_template("quick_estimate", **SOLID | elsewhere | screed)
        for screed in ({}, {"screed_mass": 100, "screed_stiffness": 15})
    )
    assert (floating["Rw"], floating["Rw_DIN2018"]) == (bare["Rw"], bare["Rw_DIN2018"])
    assert floating["Lnw_DIN2018"] < bare["Lnw_DIN2018"] - 25


def test_a_room_diagonally_below_needs_a_rigid_wall():
    floor = SOLID | {"direction": "vertical", "impact_position": "beside", "floor_dLw": 15, "requirement": "r"}
    floor |= {"requirements": [["r", None, None, "L'n,w", 53]]}
    assert in_template("quick_estimate", **floor)["verdict"] == "met"
    assert (
        "Warning: impact_position: K_T needs" in in_template("quick_estimate", **floor | {"flank2_mass": 100})["said"]
    )
    light = in_template("quick_estimate", **floor | {f"flank{n}_Dnfw": 70 for n in (1, 2, 3, 4)})
    assert "rigid walls from 150" in light["said"] and light["verdict"] == "cannot tell"


def test_a_mass_that_a_twin_walls_flank_loses_is_named():
    flanks = {"flank1_mass": 300, "flank2_mass": 100, "flank2_Dnfw": 60, "twin_situation": "upper storey"}
    assert "Warning: Not used: flank2_mass" in in_template("quick_estimate", **TWIN | flanks)["said"]


UPPER = TWIN | {"twin_situation": "upper storey", "flank1_mass": 480, "flank2_mass": 110, "joint_mm": 30}
HOUSES = "Germany DIN 4109-1:2018, terraced house, "


@pytest.mark.parametrize(("storey", "is_wrong"), [("lowest storey", True), ("other storeys", False)])
def test_an_upper_storey_is_not_held_against_the_rule_for_the_lowest(storey, is_wrong):
    found = in_template("quick_estimate", **UPPER, requirement=HOUSES + storey)
    assert ("Warning: Requirement: this rule is for the lowest storey" in found["said"]) == is_wrong


def test_a_second_floor_mass_does_not_quietly_take_the_screed_off_a_twin_walls_flank():
    job = UPPER | {"screed_mass": 120, "screed_stiffness": 20, "impact_position": "across a house joint"}
    once, twice = (in_template("quick_estimate", **job, floor_mass=mass) for mass in (None, 480))
    assert twice["Rw_DIN2018"] > once["Rw_DIN2018"] and "flank 1 counts as bare" not in once["said"]
    assert [text for text in twice["said"].split(" | ") if text.startswith("Warning") and "counts as bare" in text]


def test_glazing_alone_is_doubted_within_two_decibels_of_the_limit():
    job = {"facade_parts": [["W", "glazing-6-16-10-laminated", 5]], "receiving_volume": 40, "outdoor_LA": 68}
    level = in_template("facade", **job)["indoor_LA"]
    for spare, tag in ((1.5, "Warning"), (2.5, "Note")):
        texts = in_template("facade", **job, indoor_limit=round(level + spare, 1))["said"].split(" | ")
        assert [text.partition(":")[0] for text in texts if "glazing alone" in text] == [tag]


def test_a_heavy_timber_floor_is_not_held_to_the_mass_law():
    walls = {f"flank{n}_Dnfw": 67 for n in (1, 2, 3, 4)}
    job = ROOMS | walls | {"direction": "vertical", "sep_width": 4, "sep_Rw": "floor-joist-screed-fill"}
    found = in_template("quick_estimate", **job)
    assert isinstance(found["Lnw_DIN2018"], float) and "mass law gives" not in found["said"]


def test_a_heavy_facade_near_dins_limit_is_doubted_for_its_flanking():
    job = {"elements": [["brick", "brick", 230]], "receiving_volume": 40, "room_use": "dwelling", "floor_area": 15}
    job["facade_parts"] = [["Wall", "brick", 7], ["Window", "window-45", 3]]
    spare = in_template("facade", **job, din_La=70)
    at_the_limit = 70 + round(spare["Rw_DIN"] - 2 - spare["Rw_required_DIN"] - 0.2, 1)
    close = in_template("facade", **job, din_La=at_the_limit)
    for found, tag in ((spare, "Note"), (close, "Warning")):
        tags = [text.partition(":")[0] for text in found["said"].split(" | ") if "flanking paths of heavy" in text]
        assert (found["verdict"], tags) == ("met", [tag])


def test_dins_twin_wall_does_not_prove_another_countrys_cavity_wall():
    found = in_template("quick_estimate", **TWIN, joint_mm=75, requirement="Ireland TGD E 2014")
    assert [text for text in found["said"].split(" | ") if text.startswith("Warning") and "with ties" in text]
