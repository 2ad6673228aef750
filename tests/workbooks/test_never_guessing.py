"""Jobs that once gave a quiet wrong number."""

import re

import pytest
from everyday import (
    CROSS,
    DENMARK,
    DIN_FLOOR,
    DIN_WALL,
    FACADE,
    FLOOR,
    QUICK_FLOOR,
    QUICK_WALL,
    STUD_WALL,
    SWEDEN,
    TABLES,
    in_template,
    pair,
    predicted,
    said,
    wall,
)
from random_pairs import ramp
from support import calc_json, filled, run

import xl_acoustics as xa
from xl_acoustics.functions.registry import call_from_cells
from xl_acoustics.workbooks.building.example import COLUMNS

FLANKS = (1, 2, 3, 4)
WINDOW, VENT = FACADE["products"]


def warnings(texts):
    texts = texts.split(" | ") if isinstance(texts, str) else texts
    return " | ".join(text for text in texts if not text.startswith("Note"))


@pytest.mark.parametrize(
    ("rw", "c", "ctr", "gives"),
    [
        (40, -2, None, (-2, -8)),  # Ctr = 2C − 4
        (38, 0, None, (-1, -4)),
        (38, 0, -4, (-1, -4)),
        (63, -5, -11, (-5, -11)),
        (38, -6, -11, (-6, -11)),
        (26, None, -9, (-3, -9)),
    ],
)
def test_every_real_product_gets_a_curve(rw, c, ctr, gives):
    curve = xa.r_from_rating(rw, ctr, c)
    assert (xa.rw_717(curve), xa.c_717(curve, "C"), xa.c_717(curve, "Ctr")) == (rw, *gives)


def with_part(row, part):
    return {"facade_parts": [part if at == row else each for at, each in enumerate(FACADE["facade_parts"])]}


def test_a_facade_sums_its_data_sheets_exactly():
    # 3.6 m² of 33 dB, 2 × 10 m² of 39 dB and 7.4 m² of about 48 dB, in 40 m³: 71 + 10 lg(0.00444/12.8) = 36.4
    found = in_template("facade", **FACADE | with_part(0, ["Wall with glass wool, below window", "brick", 7.4]))
    assert found["indoor_LA"] == pytest.approx(36.4, abs=0.05)
    assert (found["verdict"], found["least_window"]) == ("not met", 38)
    assert "W1 | Type 200 (estimate) | window | 2.1 m²" in found["summary"]


def test_a_facade_asks_which_parts_are_windows():
    found = in_template("facade", **FACADE | {"facade_parts": [part[:3] for part in FACADE["facade_parts"]]})
    assert found["least_window"] == "say which parts are windows"


def test_shares_are_over_the_bands_that_all_parts_have():
    street = [75.0] * 3 + [60.0] * 18  # loud where only the wall has data
    job = FACADE | {"outdoor_LA": None, "facade_parts": FACADE["facade_parts"][:2]}
    whole, cut = (in_template("facade", **job, outdoor_spectrum=each) for each in (street, [None] * 3 + street[3:19]))
    assert whole["shares"][:2] == pytest.approx(cut["shares"][:2]) and whole["least_window"] == cut["least_window"]


OCTAVES_AT = dict(zip((4, 7, 10, 13, 16), (54, 58, 61, 64, 62), strict=True))


@pytest.mark.parametrize(
    ("slip", "words"),
    [
        (with_part(3, ["V", "inlet"]), "number of vents is blank"),
        ({"products": [WINDOW, ["inlet", "R", 42, -1, -3]]}, "If these are vents"),
        ({"products": [["Type 200", "R", 38, -5, -2], VENT]}, "swapped"),
        ({"outdoor_LA": None, "outdoor_spectrum": [OCTAVES_AT.get(at) for at in range(21)]}, "A-weighted"),
        ({"facade_shape": 10}, "10 dB is outside"),
        (with_part(1, ["W1", "Type 200", 21, "yes"]), "21 m² is very large"),
        ({"products": [["Type 200", "Dn,e", 38, -2, -5], VENT]}, "a window takes an R"),
        (with_part(1, ["W1", "inlet", 2.1]), "no whole number"),
        (with_part(3, ["V", "inlet", 25]), "25 vents"),
        ({"products": [["Type 200", "R", 37, 1, 2], VENT]}, "minus signs"),
        ({"room_time": 5}, "5 s is outside"),
        ({"requirement": DENMARK}, "between rooms"),
        ({"requirement": DIN_WALL}, "between rooms"),
    ],
    ids=range(13),
)
def test_a_slip_in_a_facade_is_said(slip, words):
    assert words in warnings(in_template("facade", **FACADE | slip)["said"])


def test_a_calculated_zero_is_a_level():
    level = xa.ln_direct(xa.catalogue("floor-timber", "Ln"), xa.catalogue("floating-parquet", "dL"))
    assert level[18] == pytest.approx(0) and xa.lnw_717(xa.ln_apparent(level)) == 75


LINED = {f"flank{n}_layer_{side}": "lining" for n in (1, 2, 3) for side in ("source", "receiving")}
CUT = {f"flank{n}_{path}": "left out" for n in FLANKS for path in ("Ff", "Fd", "Df")}
RIGID_KIJ = {"spectra": [["k", "Kij", *[-5.0] * 21]]}


@pytest.mark.parametrize(
    ("room", "rule", "tables", "words"),
    [
        (FLOOR | LINED | {"sep_layer_receiving": "ceiling"}, DENMARK, {}, "is over 75"),
        (wall("twin lime") | CUT, DENMARK, {}, "foundation"),
        (FLOOR | {"sep_layer_source": "floating-parquet", "floor_covering": "screed"}, "", {}, "swapped"),
        (FLOOR | {"sep_layer_source": "parquet", "floor_covering": "floating-screed"}, "", {}, "swapped"),
        (FLOOR | {"sep_layer_source": "carpet", "sep_element": "concrete 280"}, DIN_FLOOR, {}, "soft coverings"),
        (FLOOR, SWEDEN, {}, "'wall-steel-100': there are no data at 50-80 Hz"),
        (FLOOR | {"vent1_data": "v", "vent1_count": 0}, "", {"products": [["v", "Dn,e", 52]]}, "which is one vent"),
        (
            FLOOR | {"sep_element": "x"},
            "",
            {"elements": [["x", "hollow concrete", 380, 270], *TABLES["elements"]]},
            "711 kg/m³",
        ),
        (FLOOR | {"flank1_step": 30}, "", {}, "30 m is outside"),
        (FLOOR | {"sep_layer_receiving": "x"}, "", {"products": [["x", "dR", 28]]}, "Is it a ΔLw"),
        (FLOOR | {"sep_layer_source": "x"}, "", {"products": [["x", "dL", 46]]}, "46 dB is outside"),
        (FLOOR | {"flank1_Ff": "k"}, "", RIGID_KIJ, "does not fit this rigid junction"),
        (
            FLOOR,
            "",
            {"elements": [[row[0], row[1], 17.5] if row[0] == "lime 175" else row for row in TABLES["elements"]]},
            "17.5 mm",
        ),
    ],
    ids=range(13),
)
def test_a_slip_or_a_deciding_doubt_in_a_pair_is_a_warning(room, rule, tables, words):
    assert words in warnings(said(room, rule, **tables))


def test_no_chance_is_given_beyond_the_method():
    room = FLOOR | LINED | {"sep_layer_receiving": "ceiling"}
    assert xa.pair_scatter(list(room), list(room.values()), **TABLES)[0][1] is None


def test_a_doubt_is_a_warning_only_where_it_could_turn_the_verdict():
    found = predicted(wall("concrete 200", opening1_data="door 37", opening1_area=1.9))
    for margin, level in ((-1, "Note"), (0, "Warning"), (1, "Warning"), (2, "Note")):
        checks = found.checks("r", [["r", "R'w", found.rw - margin]])
        assert [
            text.partition(":")[0]
            for text in checks
            if "'door 37': the spectrum is made from its rating and terms" in text
        ] == [level]


def test_each_thing_is_said_once_with_all_its_places():
    room = pair("vertical", (4, 5, 2.6, 2.6), "thick CLT", [("clt_t", "CLT")] * 4)
    (text,) = [text for text in said(room) if "factor of 2" in text]
    assert text.partition(": ")[2].startswith("Flank 1, Flank 2, Flank 3, Flank 4: ")


def test_din_judges_little_shared_area_on_dn():
    # 4.68 m²: Dn,w = R′w + 3.3 dB
    found = predicted(wall("lime 240", (1.8, 2.6, 3, 3)))
    rule = ["r", "R'w", found.rw + 1, *[None] * 11]
    assert [found.verdict("r", [[*rule, method]]) for method in (None, "DIN 4109-2")] == ["not met", "met"]
    quick = in_template("quick_estimate", **QUICK_WALL | {"sep_length": 1.8, "requirement": DIN_WALL})
    assert quick["airborne_margin"] == pytest.approx(quick["Rw_DIN2018"] + 3.3 - 2 - 53, abs=0.06)


def test_a_covering_does_not_spoil_a_screed_in_a_quick_estimate():
    alone, covered, tested = (
        in_template("quick_estimate", **QUICK_FLOOR, **own)["Lnw"]
        for own in ({}, {"floor_dLw": 18}, {"floor_dLw": 28.64, "floor_dLw_of": "floating floor"})
    )
    # 13 lg 110 − 14.2 lg 15 + 20.8 = 30.64
    assert covered == alone and tested == pytest.approx(alone + 2, abs=0.01)


def test_a_din_rule_is_judged_by_its_own_method():
    found = in_template("quick_estimate", **QUICK_FLOOR, requirement=DIN_FLOOR)
    assert found["airborne_margin"] == pytest.approx(found["Rw_DIN2018"] - 2 - 54, abs=0.05)
    studs = QUICK_WALL | {f"flank{n}_junction": STUD_WALL for n in FLANKS} | {"sep_mass": 45, "sep_Rw": 66}
    found = in_template("quick_estimate", **studs, requirement=DIN_WALL, method="DIN 4109-2")
    assert 50 < found["Rw_DIN2018"] < 66 and warnings(found["said"]) == ""


@pytest.mark.parametrize(
    ("slip", "words"),
    [
        ({"sep_dRw_source": 28}, "Is it a ΔLw"),
        ({"floor_dLw": 46}, "46 dB is outside"),
        ({"screed": "dry"}, "110 kg/m² is outside"),
        ({"flank2_Dnfw": 70}, "heavy and rigidly joined"),
        ({"suspended_ceiling": "yes", "sep_dRw_receiving": 3, "method": "DIN"}, "10 dB or more"),
        ({"source_depth": 8.4}, "a room's height"),
        ({"sep_Rw": 73}, "73 dB does not fit 476"),
        ({"flank1_K_Ff": -8}, "-8 dB"),
        ({"flank2_K_Fd": 25}, "does not fit this rigid junction"),
        ({"screed_mass": None, "screed_stiffness": None, "floor_dLw": 30, "requirement": DIN_FLOOR}, "soft coverings"),
        ({"requirement": SWEDEN}, "single numbers do not give"),
        ({"method": "DIN", "flank1_junction": "Separating on interlayer"}, "rigid T and cross junctions only"),
        (
            {"sep_dRw_receiving": 18, **{f"flank{n}_dRw_{s}": 18 for n in FLANKS for s in ("source", "receiving")}},
            "over 75",
        ),
    ],
    ids=range(13),
)
def test_a_slip_in_a_quick_estimate_is_said(slip, words):
    assert words in warnings(in_template("quick_estimate", **QUICK_FLOOR | slip)["said"])


def building(path, pairs, more=()):
    columns = [*COLUMNS, *more]
    rows = [[each.get(name) for name in columns] for each in pairs]
    return filled("building", path, **TABLES, pair_columns=columns, pairs=rows)


def test_all_of_a_buildings_remarks_can_be_read_and_faults_come_first(tmp_path):
    slips = {"flank4_junction": "none", "flank1_junction": "clt_t", "source_depth": 26, "flank2_layer_source": "screed"}
    found = calc_json(building(tmp_path / "a.xlsx", [FLOOR | slips | {"name": "A", "requirement": SWEDEN}]))
    assert found["result_table"][0][18].startswith("Sizes (Depth of the source room)")
    for words in ("26 m", "absent", "clt_t does not fit", "floor finish", "Not used"):
        assert any(text.startswith("Warning: A: ") and words in text for text in found["checks"]), words


def test_names_that_differ_between_digits_are_different_pairs(tmp_path):
    pairs = [FLOOR | {"name": name, "sep_length": n} for n, name in enumerate(("1-2", "1-12", "11-2", "Type 1.0"), 3)]
    path = building(tmp_path / "a.xlsx", [*pairs, {"like": "11-2"}, {"like": "type 1.0"}])
    table = calc_json(path)["result_table"]
    assert [row[1:13] for row in table[4:6]] == [row[1:13] for row in table[2:4]]
    assert "row 12 of the table is empty" in run("extract", path, "12", tmp_path / "b.xlsx").stderr


def test_what_a_pair_inherits_can_be_taken_away_or_is_questioned():
    first = wall("concrete 200", name="A", receiving_volume=45, opening1_data="door 37", opening1_area=2, flank2_step=1)
    plain = {"opening1_data": "none", "flank2_step": "none", "receiving_volume": "none"}
    rooms = [first, {"like": "A", "name": "B", "receiving_depth": 2.5}, {"like": "B"}, {"like": "A", **plain}]
    _, shallow, further, bare = xa.predict_room_pairs(rooms, **TABLES)
    for found in (shallow, further):
        assert re.match("like: receiving_volume: .* another receiving_depth", found.warnings[0])
    assert bare.rating("DnT,w") == predicted(wall("concrete 200")).rating("DnT,w") and bare.warnings == []


def test_a_flank_in_one_room_is_questioned_until_its_junction_says_so():
    lacking = FLOOR | {"flank2_junction": CROSS, "flank2_receiving": "none"}
    assert "in one room only" in warnings(said(lacking, DENMARK))
    assert "in one room only" not in " ".join(said(lacking | {"flank2_junction": "Rigid T (flank ends)"}, DENMARK))


def test_a_measured_heavy_element_is_held_against_its_mass():
    tables = {"elements": [["x", "tested", 100, 200, "heavy", *[None] * 4, 3500, 0.006], *TABLES["elements"]]}
    assert "does not fit 200" in warnings(said(wall("x"), "", **tables, spectra=[["tested", "R", *ramp(35, 85)]]))


@pytest.mark.parametrize(
    ("cells", "blank"), [(("rigid_t", "wall", None), "receiving"), ((None, "wall", "wall"), "junction")]
)
def test_a_flank_names_the_part_that_is_blank(cells, blank):
    assert call_from_cells("FLANK_READ", list(cells))[0][0].cause.count(f"{blank} is blank") == 1


def test_a_wall_that_is_like_a_floor_does_not_quietly_take_its_walls_as_floor_and_ceiling():
    turned = {"like": "A", "direction": "horizontal", "sep_width": 2.6, "sep_layer_source": "none"}
    floor, same, beside = xa.predict_room_pairs(
        [FLOOR | {"name": "A"}, {"like": "A", "direction": "vertical"}, turned], **TABLES
    )
    assert same.warnings == floor.warnings
    assert [text for text in beside.warnings if "flank1_source" in text and "another direction" in text]


def test_a_floating_floor_with_a_stiffness_is_told_its_type():
    with pytest.raises(xa.InputError, match="choose wet screed or dry screed"):
        xa.predict_room_pair(FLOOR, TABLES["elements"], [["screed", "floating floor", 110, None, 15]])


@pytest.mark.parametrize(
    ("row", "words"),
    [
        (["x", "aerated concrete", 240, 400], "far from density × thickness"),
        (["x", "sand-lime brick", 115, 476], "far from density × thickness"),
        (["x", "aerated concrete", 275, None, "tied leaves", None, 75], "not of the whole wall"),
        (["x", "concrete", 160, 490], "thicker wall"),  # only a floor has a topping of 50 mm
        (["x", "brick", 200, 210], None),  # of hollow units
    ],
)
def test_a_mass_or_thickness_of_something_else_is_questioned(row, words):
    texts = [text for text in said(wall("x"), elements=[*TABLES["elements"], row]) if "Element 'x'" in text]
    assert [words in text for text in texts if text.startswith("Warning")] == ([True] if words else [])


@pytest.mark.parametrize(("cavity", "is_warned"), [(15, True), (25, True), (30, False)])
def test_boards_on_dabs_are_no_free_lining(cavity, is_warned):
    texts = said(wall("lime 115", sep_layer_source="x"), layers=[*TABLES["layers"], ["x", "lining", 10, cavity]])
    assert any(text.startswith("Warning") and "on dabs" in text for text in texts) == is_warned


def test_upgrade_keeps_a_value_under_its_heading_past_a_spare_column(tmp_path):
    spare = [None] * 5 + ["receiving_volume"]
    old = building(tmp_path / "a.xlsx", [FLOOR | {"name": "A", "receiving_volume": 30}], spare)
    assert run("upgrade", old, tmp_path / "b.xlsx").exit_code == 0
    assert calc_json(tmp_path / "b.xlsx")["result_table"][0] == calc_json(old)["result_table"][0]
