"""Slips and unstated conditions that would otherwise give a green verdict on a job that fails."""

import pytest
from everyday import *  # noqa: F403 (a table of jobs reads better without prefixes)

# ruff: noqa: F405


def warnings_with(row, room, rule=DIN_FLOOR, **tables):
    found = predicted(room, elements=[*TABLES["elements"], row], **tables).checks(rule)
    return " | ".join(text for text in found if text.startswith("Warning"))


OWN_FACADE = FLOOR | {"flank1_source": "own", "flank1_receiving": "own"}


@pytest.mark.parametrize(
    ("mm", "mass", "is_warned"),
    [
        (365, None, True),
        (365, 620, False),
        (240, None, False),
        (250, None, True),
        (200, None, True),
        (115, None, False),
    ],
)
def test_thick_brickwork_is_not_taken_as_solid_unasked(mm, mass, is_warned):
    assert ("usually perforated" in warnings_with(["own", "brick", mm, mass], OWN_FACADE)) == is_warned


@pytest.mark.parametrize(
    ("material", "mm", "mass", "is_warned"),
    [("sand-lime brick", 175, 476, True), ("sand-lime brick", 175, 400, False), ("concrete", 160, 506, True)],
)
def test_a_wall_with_the_mass_of_a_thicker_one(material, mm, mass, is_warned):
    row = ["own", material, mm, mass]
    assert ("thicker wall" in warnings_with(row, wall("own"), DIN_WALL)) == is_warned
    assert "thicker wall" not in warnings_with(row, FLOOR | {"sep_element": "own"})  # a floor may have a topping


@pytest.mark.parametrize(("stiffness", "is_warned"), [(3, True), (5, False)])
def test_a_screed_that_is_softer_than_its_formula_covers(stiffness, is_warned):
    layers = [["screed", "wet screed", 120, None, stiffness]]
    assert ("softer than usual" in " ".join(predicted(FLOOR, layers=layers).checks(DIN_FLOOR))) == is_warned


def test_a_thick_tested_block_is_not_taken_for_timber():
    row, products = ["own", "block", 365, 200, "heavy", None, None, None, None, 1700, 0.015], [["block", "R", 47]]
    assert "timber" not in warnings_with(row, OWN_FACADE, products=products)


@pytest.mark.parametrize(("spare", "is_warned"), [(1, True), (2, False)])
def test_the_polish_rule_cuts_laboratory_values(spare, is_warned):
    name, room = "Poland PN-B-02151-3:2015, wall", wall("lime 240")
    rules = [[name, "R'w+C", predicted(room).rating("R'w+C") - spare]]
    assert (
        any(text.startswith("Warning") and "2 dB off" in text for text in predicted(room).checks(name, rules))
        == is_warned
    )


def test_a_floor_whose_impact_sound_is_judged_for_another_room():
    weak = QUICK_FLOOR | {"sep_mass": 345, "screed_stiffness": 40, "requirement": DIN_FLOOR}
    found = in_template("quick_estimate", **weak, impact_position="across a house joint")
    assert "Warning: Impact: R′w is judged for the room straight below" in found["said"]
    beside = in_template("quick_estimate", **weak | {"screed_stiffness": 20}, impact_position="beside")
    assert "Warning: Impact: R′w is judged for the room straight below" in beside["said"]


@pytest.mark.parametrize(("spare", "is_warned"), [(3, True), (15, False)])
def test_a_steel_flank_whose_boards_may_run_on(spare, is_warned):
    room = wall("wall-twin-steel-273", slab="concrete 280", sides=("wall-steel-100-single",) * 2)
    room |= {f"flank{n}_junction": STUD_WALL if n % 2 else "Light coupled" for n in (1, 2, 3, 4)}
    found = predicted(room).checks("r", [["r", "R'w", predicted(room).rw - spare]])
    assert [text.startswith("Warning") for text in found if "boards are cut" in text] == [is_warned]


def test_a_light_facade_is_said_to_have_its_boards_cut():
    room = OWN_FACADE | {"flank1_junction": "Light facade"}
    found = predicted(room, elements=[*TABLES["elements"], ["own", "wall-timber-165"]]).checks(DENMARK)
    assert [text.partition(":")[0] for text in found if "boards are cut" in text] == ["Note"]


@pytest.mark.parametrize(("without_ceiling", "is_asked"), [(None, True), (45, False)])
def test_a_quiet_timber_floor_may_be_a_panel_over_a_ceiling(without_ceiling, is_asked):
    job = quick("vertical", (4.5, 4, 2.5, 2.5), 200, [], sep_material="timber floor", sep_Rw=75, floor_Lnw=24)
    job |= {f"flank{n}_Dnfw": 68 for n in (1, 2, 3, 4)} | {"floor_Lnw_without_ceiling": without_ceiling}
    job |= {"timber_walls": "timber", "timber_ceiling": "two_boards_resilient", "timber_screed": "dry"}
    found = in_template("quick_estimate", **job, requirement=DIN_FLOOR)["said"]
    assert ("Warning: Timber floor: if it is of solid timber" in found) == is_asked


def test_the_same_in_a_room_pair():
    room = pair("vertical", (4.5, 4, 2.5, 2.5), "own", []) | {
        f"flank{n}_Ff": "flank-timber-lined" for n in (1, 2, 3, 4)
    }
    products = [["sheet", "R", 75, -2, -8], ["sheet", "Ln", 24, 2]]
    row = ["own", "sheet", None, 200, "cross-laminated timber"]
    assert "if it is of solid timber" in warnings_with(row, room | {"timber_screed": "dry"}, products=products)


def test_a_dnf_that_is_left_on_a_heavy_flank():
    found = in_template("quick_estimate", **QUICK_WALL, flank4_Dnfw=76, requirement=DIN_WALL)["said"]
    assert "Warning: Flank 4: it has both a mass and a Dn,f,w" in found


@pytest.mark.parametrize(("rating", "is_warned"), [(63, True), (50, False)])
def test_a_measured_direct_path_that_is_left_from_another_wall(rating, is_warned):
    room, products = wall("own", sep_measured="test"), [["test", "R", rating, -2, -8]]
    assert ("left from another" in warnings_with(["own", "wall-steel-100"], room, "", products=products)) == is_warned


@pytest.mark.parametrize(("area", "is_doubted"), [(12, True), (4.6, False)])
def test_a_large_window_of_the_catalogue(area, is_doubted):
    job = FACADE | {"facade_parts": [["Wall", "brick", 5], ["W", "window-42", area]]}
    assert ("A single unit" in in_template("facade", **job)["said"]) == is_doubted


@pytest.mark.parametrize(("level", "is_warned"), [(83, True), (80, False)])
def test_din_leaves_the_loudest_places_to_local_rules(level, is_warned):
    job = FACADE | {"din_La": level, "room_use": "dwelling", "floor_area": 16}
    assert ("set locally" in in_template("facade", **job)["said"]) == is_warned


def test_a_catalogue_wall_that_is_left_as_the_test_of_a_masonry_wall():
    room = wall("lime 240", sep_measured="wall-twin-steel-273")
    assert "no test of 'lime 240'" in " ".join(predicted(room).checks(AUSTRIA))


@pytest.mark.parametrize("rule", [DIN_WALL, "Poland PN-B-02151-3:2015, wall"])
def test_a_rule_for_walls_does_not_hide_a_floor_that_is_too_loud_sideways(rule):
    bare = wall("lime 240", flank1_layer_source=None, flank1_layer_receiving=None)
    assert "also holds sideways" in " ".join(predicted(bare).checks(rule))
    assert "also holds sideways" not in " ".join(predicted(wall("lime 240")).checks(rule))


def test_sideways_impact_sound_is_held_against_dins_limit_by_dins_method():
    layers = [["screed", "wet screed", 80, None, 50]]  # DIN gives 48.8 dB, and the detailed model about 40
    assert "also holds sideways" in " ".join(said(wall("lime 240", slab="concrete 150"), DIN_WALL, layers=layers))
    bare = quick("horizontal", (4.5, 2.6, 4, 4), 480, [(CROSS, 460), (T, 300), (CROSS, 460), (CROSS, 300)])
    finishes = ({}, {"screed_mass": 110, "screed_stiffness": 15})
    found = [in_template("quick_estimate", **bare | each, requirement=DIN_WALL)["said"] for each in finishes]
    assert ["also holds sideways" in text for text in found] == [True, False]


def test_a_heavy_floors_ceiling_is_named_as_unused_under_a_timber_floor():
    job = QUICK_FLOOR | {"sep_material": "timber floor", "sep_Rw": 65, "floor_Lnw": 40, "suspended_ceiling": "yes"}
    assert "a timber floor takes" in in_template("quick_estimate", **job)["said"]


def test_a_framed_walls_test_that_is_left_on_a_masonry_flank():
    room = wall("twin stud", sides=("lime 115", "lime 115"), flank2_Ff="flank-timber-parted")
    assert "for a framed wall" in " ".join(said(room, AUSTRIA))
    job = QUICK_FLOOR | {"flank2_Dnfw": "flank-timber-parted"}
    found = ["for a framed wall" in in_template("quick_estimate", **job | {"flank2_mass": m})["said"] for m in (90, 40)]
    assert found == [True, False]


@pytest.mark.parametrize(("level", "is_warned"), [(38, True), (55, False)])
def test_an_own_level_that_is_far_under_the_catalogues(level, is_warned):
    job = QUICK_FLOOR | {"sep_mass": None, "sep_Rw": "floor-timber-resilient", "floor_Lnw": level}  # which has 58 dB
    assert ("another floor's" in in_template("quick_estimate", **job)["said"]) == is_warned


@pytest.mark.parametrize(("rating", "is_warned"), [(55, True), (37, False)])
def test_a_timber_wall_whose_rating_includes_its_cladding(rating, is_warned):
    row, products = ["own", "sheet", None, 70, "cross-laminated timber"], [["sheet", "R", rating, -2, -6]]
    room = pair("vertical", (4.5, 4, 2.5, 2.5), "floor-clt-260-dry-heavy", [("clt_t", "own")] * 4)
    assert ("than a bare panel" in warnings_with(row, room, DENMARK, products=products)) == is_warned


@pytest.mark.parametrize(("terms", "is_warned"), [((0, 0), True), ((-1, -3), False), ((), False)])
def test_terms_of_nought(terms, is_warned):
    job = FACADE | {"products": [["Type 200", "R", 42, *terms], FACADE["products"][1]]}
    assert ("its Ctr is 0" in in_template("facade", **job)["said"]) == is_warned


def test_an_impact_level_that_is_far_under_dins_is_not_promised():
    room = pair("vertical", (4.5, 4, 2.5, 2.5), "floor-clt-260-dry-ceiling", [])
    room |= {f"flank{n}_Ff": "flank-timber-parted" for n in (1, 2, 3, 4)}
    assert any(text.startswith("Warning") and "Do not promise" in text for text in said(room, AUSTRIA))
