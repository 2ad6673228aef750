import pytest
from random_pairs import ramp
from support import TEMPLATES, calc_json, filled, run, texts

import xl_acoustics as xa
from xl_acoustics.files.book import Book, cells_in
from xl_acoustics.workbooks import templates


@pytest.fixture
def calc(tmp_path):
    return lambda template, **inputs: calc_json(filled(template, tmp_path / "book.xlsx", **inputs))


def said(found):
    return " ".join(found["checks"])


def test_the_lining_report():
    found = calc_json(TEMPLATES / "lining_test.xlsx")
    assert [found[f"result_{name}"] for name in ("dRw", "dRw_C", "dRw_Ctr", "index", "dLw")] == [6, 5, 4, "heavy", 15]
    assert found["checks"] == [] and "ΔRw,heavy = 6 dB" in texts(TEMPLATES / "lining_test.xlsx")


def test_any_other_wall_gets_direct_differences(calc):
    found = calc("lining_test", basic="other", R_without=[30] * 21, R_with=[34] * 21)
    assert (found["result_dRw"], found["result_index"]) == (4, "direct") and "cannot be compared" in said(found)


@pytest.mark.parametrize(
    ("inputs", "words"),
    [
        ({"basic_mass": 299}, "300 to 400"),
        ({"basic_fc": 180}, "88 to 177"),
        ({"basic": "light wall"}, "354 to 707"),
        ({"date_basic_built": 46078}, "curing"),  # tested on days 5 and 7
        ({"date_basic_built": 46077}, ""),  # days 6 and 8: a third
        ({"laboratory": None}, "1 of the items"),
    ],
)
def test_the_lining_checks(calc, inputs, words):
    found = said(calc("lining_test", **inputs))
    assert words in found and bool(found) == bool(words)


def test_a_linings_spectra_that_are_swapped(calc):
    example = templates.example_of("lining_test")
    assert "swapped" in said(calc("lining_test", R_with=example["R_without"], R_without=example["R_with"]))


def test_a_linings_dip_is_not_taken_for_swapped_spectra(calc):
    dip = [0, 0, 0, 0, -1, -5, -10, -14, -12, -8, -4, 0, *[1] * 9]
    without = templates.example_of("lining_test")["R_without"]
    assert "swapped" not in said(calc("lining_test", R_with=[r + gain for r, gain in zip(without, dip, strict=True)]))


def test_a_lining_without_its_basic_mass_is_not_called_heavy(calc):
    assert "a tenth" not in said(calc("lining_test", basic_mass=None))


def test_a_linings_row_pastes_into_a_room_pair(calc):
    book = Book.open(TEMPLATES / "lining_test.xlsx")
    row = cells_in(book.stored, book.named("layer_row"))
    absent = {f"flank{n}_junction": "none" for n in (1, 2, 3, 4)}
    bare, lined = (
        calc("room_pair", spectra=row, sep_layer_receiving=name, **absent)["result_R"] for name in ("none", row[0][0])
    )
    assert lined[10] - bare[10] == pytest.approx(12)


def field(calc, **inputs):
    blank = {f"impact{n}_receiving": None for n in (2, 3, 4)}
    levels = {
        "air1_source": [80] * 21,
        "air1_receiving": [40] * 21,
        "air2_source": [83] * 21,
        "air2_receiving": [37] * 21,
    }
    room = {"reverberation": [0.5] * 21, "background": [10] * 21, "impact1_receiving": [49.5] * 21, "sep_area": 16}
    return calc("field_test", **{"receiving_volume": 50, **blank, **levels, **room, **inputs})


def test_the_field_quantities(calc):
    found = field(calc)  # A = 16 m²
    values = [found[f"result_{name}"][10] for name in ("DnT", "R", "LnT", "Ln")]
    assert values == pytest.approx([42.0, 42.0, 49.5, 51.5], abs=0.05)
    assert "2 far from the others" in said(found)  # the two loudspeaker positions differ by 6 dB


def test_a_small_room_uses_its_loudest_corner(calc):
    found = field(calc, receiving_volume=20, impact1_receiving_corners=[[50] * 3, [54.6] * 3])
    assert found["result_LnT"][2:4] == pytest.approx([51.9, 49.5], abs=0.05)
    assert found["result_R"][:3] == ["n/a"] * 3 and "needs corner levels" in said(found)


def test_a_failure_that_background_noise_may_cause_cannot_be_told(calc, tmp_path):
    rule = {"requirement": "x", "requirements": [["x", "R'w", 50]]}
    assert field(calc, background=[10] * 18 + [36] * 3, **rule)["result_verdict"] == "not met"
    assert field(calc, background=[36] * 21, **rule)["result_verdict"] == "cannot tell"
    assert texts(tmp_path / "book.xlsx").count("≥") == 21


def test_an_odd_position_is_flagged(calc):
    one_loudspeaker = {"air2_source": None, "air2_receiving": None}
    assert "far from" not in said(field(calc, air1_receiving=[[40] * 21, [41] * 21, [43] * 21], **one_loudspeaker))
    assert "1 far from the others" in said(
        field(calc, air1_receiving=[[40] * 21, [41] * 21, [48] * 21], **one_loudspeaker)
    )


def test_a_field_test_may_be_airborne_only(calc):
    found = field(calc, impact1_receiving=None, predicted_R=None)
    assert (found["exit"], found["result_Lnw"], found["result_Rw"]) == (0, "#N/A", 42)


def test_half_a_position_is_an_error(calc):
    found = field(calc, air2_source=None)
    assert (found["exit"], found["result_Rw"]) == (1, "#VALUE!") and "Loudspeaker 2, source" in said(found)


def test_din_beside_en_12354(calc):
    # Ss = 20; RL,w 60 over 4 m and 5 m of wall: 61.46 and 60.49; a timber floor 65; direct 57
    own = {"flank1_RLw": 60, "flank2_RLw": 60, "flank3_timber_floor": "yes", "flank4_junction": "none"}
    found = calc("quick_estimate", sep_Rw=57, screed_mass=None, screed_stiffness=None, **own)
    assert found["result_Rw_DIN"] == pytest.approx(54.07, abs=0.01)


@pytest.mark.parametrize(
    "inputs",
    [
        {"direction": "diagonal"},
        {"sep_length": -4, "sep_width": -5},
        {"flank1_mass": None},
        {"flank1_K_Ff": "high"},
        {"flank2_junction": None},
    ],
)
def test_a_bad_quick_estimate_gives_no_rating(calc, inputs):
    found = calc("quick_estimate", **inputs)
    assert (found["exit"], found["result_Rw"], found["result_verdict"]) == (
        1,
        "#VALUE!",
        "cannot tell",
    ) and "Error" in said(found)


def test_a_rule_with_a_term_cannot_be_told_from_single_numbers(calc):
    assert calc("quick_estimate", requirement="France order of 30 June 1999")["result_verdict"] == "cannot tell"


def test_the_element_template(calc):
    found = calc("element", thickness_mm=200, measured_R=None, measured_Ln=None)
    assert (found["exit"], found["result_Rw"], found["result_fc"]) == (0, 59, pytest.approx(93.4, abs=0.05))
    own = calc(
        "element",
        material="own",
        own_density=2300,
        own_cl=3500,
        own_eta=0.006,
        thickness_mm=200,
        screed_mass=73.5,
        screed_stiffness=8,
    )
    assert found["result_Ln"][10] - own["result_Ln"][10] == pytest.approx(29.3, abs=0.05)


def test_the_survey_for_one_floor(calc):
    # Flat 50 dB under curve 03 at 51: 15.5 + 10 + 4.5 = 30 dB over it
    found = calc("impact_survey", floor_Ln=[50] * 21, own_buildings=None, own_contour=None)
    assert (found["exit"], found["result_hagberg03"]) == (0, 51)
    assert found["result_score"] == pytest.approx((79.28 - 51) / 4.09)
    short = calc("impact_survey", floor_Ln=[None] * 3 + ramp(60, 40)[3:])
    assert (short["exit"], short["result_bodlund"], short["result_verdict"]) == (0, "#N/A", "cannot tell")


@pytest.mark.parametrize("template", templates.TEMPLATES)
def test_a_blank_workbook_claims_nothing(tmp_path, template):
    assert run("new", template, tmp_path / "a.xlsx", "--blank").exit_code == 0
    found = calc_json(tmp_path / "a.xlsx")
    assert found["result_verdict"] == "cannot tell"
    assert not [
        name for name in ("Rw", "Lnw", "dRw", "pairs") if found.get(f"result_{name}", 0) not in (0, "#N/A", "#VALUE!")
    ]


def test_din_4109_past_a_stud_wall_and_its_impact_correction(calc):
    flanks = {f"flank{n}_Dnfw": value for n, value in enumerate((54, 68, 67, 60), 1)}
    flanks |= {f"flank{n}_mass": None for n in (1, 2, 3, 4)}
    room = {"direction": "horizontal", "sep_length": 5, "sep_width": 2.5, "screed_mass": None, "screed_stiffness": None}
    found = calc("quick_estimate", method="DIN 4109-2:2018", sep_Rw=51, sep_mass=40, **room, **flanks)
    assert found["result_Rw_DIN2018"] == pytest.approx(49.0, abs=0.1)
    assert xa.k_impact_din(442, 300) == pytest.approx(1.5, abs=0.05)
