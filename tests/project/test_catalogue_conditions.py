"""What entries gain and need, what is said where the worst is assumed, and slips that must not pass."""

import re

import numpy as np
import pytest
from everyday import DENMARK, FACADE, in_template
from support import shipped

import xl_acoustics as xa
from xl_acoustics.calc.requirements import NOT_MET
from xl_acoustics.hosts.headless import calculate
from xl_acoustics.messages import LONGEST_TEXT_IN_ARRAY, Level
from xl_acoustics.old_formats import corrections
from xl_acoustics.operations.audit import workbook_messages
from xl_acoustics.project.catalogue import ENTRIES, Condition
from xl_acoustics.project.entered import Entered
from xl_acoustics.project.quick.remarks import quick_estimate_messages
from xl_acoustics.project.requirement_table import PUBLISHED_REQUIREMENTS, PUBLISHED_RULES

SPAIN = "Spain CTE DB-HR"
SIDES, FLANKS = ("source", "receiving"), (1, 2, 3, 4)
TABLES = {
    "elements": [
        ["thin", "concrete", 140],
        ["thick", "concrete", 250],
        ["cavity", "brick", 110, None, "untied leaves", None, 50],
        ["hollow", "hollow concrete", 185, 420],
        ["sound hollow", "hollow concrete", 260, 420],
        ["block", "own", 200, None, None, None, None, None, 750, 2300, 0.01],
    ],
    "spectra": [["mat", "dL", *range(21)]],
    "products": [["door", "R", 42, -1, -4], ["slit", "R", 10], ["sheet", "R", 65, -3, -9], ["Window 40", "R", 30]],
}


def rooms(direction, separating, flank="thick", junction="rigid_cross", **more):
    pair = {"direction": direction, "sep_element": separating, "sep_length": 4}
    depth, width = (2.5, 3.2) if direction == "vertical" else (3.2, 2.5)
    pair |= {"sep_width": width, "source_depth": depth, "receiving_depth": depth}
    for n in FLANKS:
        pair |= {f"flank{n}_junction": junction, f"flank{n}_source": flank, f"flank{n}_receiving": flank}
    return pair | more


def checks(pair, rule=DENMARK):
    return xa.predict_room_pair(pair, **TABLES).checks(rule)


def said(pair, start, rule=DENMARK):
    return " ".join(text for text in checks(pair, rule) if text.startswith(start))


def by_dnf_alone(pair, n, entry):
    return pair | {f"flank{n}_{part}": None for part in ("junction", *SIDES)} | {f"flank{n}_Ff": entry}


STUD_WALL = rooms("horizontal", "wall-twin-steel-235", junction="light_separating_on_heavy")
ON_CLT = rooms("horizontal", "floor-clt-260", "floor-clt-140", "clt_cross")


def test_each_condition_in_a_description_is_data():
    phrases = {
        "(on|under) a heavy floor": Condition.HEAVY_BASE,
        "on a timber|under timber joists": Condition.TIMBER_FLOOR,
        "heavy separating element": Condition.HEAVY_SEPARATING,
        "under a stud partition": Condition.STUD_PARTITION,
        "every joint sealed": Condition.SEALED_JOINTS,
        "small panes": Condition.SMALL_PANES,
        "whole length": Condition.WHOLE_LENGTH,
    }
    for phrase, condition in phrases.items():
        assert {each.condition for each in ENTRIES.values() if re.search(phrase, each.description)} == {condition}


@pytest.mark.parametrize(
    ("pair", "words"),
    [
        (by_dnf_alone(STUD_WALL, 2, "flank-steel-broken"), "350 kg/m² or more, and this one is light"),
        (by_dnf_alone(rooms("horizontal", "thin"), 2, "flank-steel-broken"), "this one has 322 kg/m²"),
        (rooms("horizontal", "thick", flank1_Ff="flank-screed-cut"), "under a stud partition"),
        (STUD_WALL | {"flank3_Ff": "flank-joist-ceiling"}, "timber joists"),
        (rooms("horizontal", "thick", opening1_data="door", opening1_area=0.2), "very small for a door"),
        (rooms("horizontal", "thick", opening1_data="door-class-40", opening1_area=0.9), "too small for a door"),
        (rooms("horizontal", "thick", opening1_data="window-40", opening1_area=1), "your own 'Window 40' is used"),
        (rooms("horizontal", "thick", receiving_volume=12.8), "does not fit the room's sizes"),
        (rooms("horizontal", "thick", receiving_volume=160), "does not fit the room's sizes"),
        (rooms("vertical", "hollow"), "2270 kg/m³"),
    ],
)
def test_a_slip_is_warned_of(pair, words):
    assert words in said(pair, "Warning")


@pytest.mark.parametrize(
    "pair",
    [
        by_dnf_alone(rooms("horizontal", "thick"), 2, "flank-steel-broken"),
        rooms("horizontal", "thick", opening1_data="slit", opening1_area=0.01),
        rooms("horizontal", "thick", receiving_volume=60),
        rooms("vertical", "sound hollow", sep_layer_source="floating-screed-wool-20"),
        rooms("vertical", "thick", "block", sep_layer_receiving="ceiling-hung-wool"),
    ],
)
def test_a_sound_job_has_no_fault(pair):
    assert not re.search("kg/m|small|timber|sizes|ΔRw", said(pair, "Warning", ""))


def test_a_door_that_was_tested_sealed_is_doubted():
    pair = rooms("horizontal", "thick", opening1_data="door-solid-45-sealed", opening1_area=2)
    assert "every joint sealed" in said(pair, "Warning", "")


@pytest.mark.parametrize(
    ("pair", "words"),
    [
        (rooms("vertical", "thin", sep_layer_source="mat"), "'mat': it has no ΔR"),
        (rooms("vertical", "thin", sep_layer_source="floating-dry-wool-20"), "it has no ΔR"),
        (rooms("vertical", "floor-timber", sep_layer_source="floating-boards"), "it has no ΔR"),
        (rooms("horizontal", "thick", "cavity", "rigid_t"), "counts as one leaf"),
        (rooms("horizontal", "cavity", "thin"), "run past the cavity"),
        (
            rooms("horizontal", "thick") | {f"flank1_{side}": "floor-joist-screed-fill" for side in SIDES},
            "meet its bare deck",
        ),
    ],
)
def test_the_worst_is_assumed_with_a_caution(pair, words):
    predicted, rule = xa.predict_room_pair(pair, **TABLES), [["strict", "R'w", 70]]
    assert predicted.rw > 0 and predicted.verdict("strict", rule) == NOT_MET
    assert any(words in text and "Caution" in text for text in predicted.checks("strict", rule))
    assert not any("Caution" in text for text in predicted.checks("lax", [["lax", "R'w", 25]]))


def test_a_twin_wall_is_sent_only_where_it_is_taken():
    tables = {"elements": [*TABLES["elements"], ["light", "aerated concrete", 100, None, "untied leaves", None, 50]]}
    for wall, is_taken in (("cavity", True), ("light", False)):
        notes = xa.predict_room_pair(rooms("horizontal", wall), **tables).notes
        assert ("the quick estimate" in " ".join(notes)) == is_taken


def test_an_estimate_names_the_entry_that_it_is_made_from():
    texts = checks(rooms("vertical", "floor-clt-260-dry-ceiling", "floor-clt-140", "clt_t"))
    (estimate,) = (text for text in texts if "Ln,w and CI" in text)
    assert "'floor-clt-260-dry-heavy'" in estimate and "dry-ceiling" not in estimate


def test_a_message_with_many_places_fits_its_cell():
    name = "two fire boards on free-standing steel studs, with mineral wool in the cavity"
    pair = ON_CLT | {f"flank{n}_layer_{side}": name for n in FLANKS for side in SIDES}
    pair |= {f"flank{n}_receiving": "floor-clt-260" for n in FLANKS}
    layers = [[name, "lining", 20, 50]]
    pair |= {f"sep_layer_{side}": name for side in SIDES}
    rows = xa.pair_findings([list(pair)], [list(pair.values())], TABLES["elements"], layers)
    texts = [text for text in np.ravel(np.array(rows, dtype=object)) if "hold on a heavy" in str(text)]
    assert all(len(text) <= LONGEST_TEXT_IN_ARRAY and "is light" in text for text in texts)
    assert all(f"Flank {n} ({side} room)" in " ".join(texts) for n in FLANKS for side in SIDES)


def test_the_safe_estimate_fills_the_high_bands():
    spectrum = [None] * 3 + [40] * 16 + [None] * 2
    assert list(xa.down_to_50_hz(spectrum, "R", "both ends")[-2:]) == [34, 28]
    assert list(xa.down_to_50_hz(spectrum, "dR", "both ends")[-2:]) == [37, 34]
    assert np.isnan(xa.down_to_50_hz(spectrum, "R")[-2:]).all()
    pair = STUD_WALL | {f"flank1_layer_{side}": "floating-screed" for side in SIDES}
    assert "under low_bands" in said(pair, "Warning", SPAIN)
    for rule in (SPAIN, "Canada NBC 2015"):
        assert xa.predict_room_pair(pair, **TABLES).verdict(rule) == "cannot tell"
        assert xa.predict_room_pair(pair | {"low_bands": "safe estimate"}, **TABLES).verdict(rule) == "met"


WHOLE_BESIDE = ON_CLT | {f"flank{n}_{side}": "floor-clt-140-dry-heavy" for side in SIDES for n in (1, 3)}
WHOLE_BELOW = rooms("vertical", "floor-clt-260-dry-ceiling", "floor-clt-140", "clt_cross", low_bands="safe estimate")
COVERED = rooms("vertical", "thin", sep_layer_source="floating-screed-wool-20", sep_layer_receiving="ceiling-hung-wool")


@pytest.mark.parametrize(
    "pair",
    [
        WHOLE_BESIDE | {"flank1_layer_source": "floating-timber-foam"},
        WHOLE_BELOW | {"flank2_step": 1.5, "flank2_junction": "rigid_t"},
        COVERED | {"model": "iso", "flank1_layer_receiving": "ceiling-hung-empty"},
    ],
)
def test_the_workbook_agrees_with_python(pair):
    found, predicted = in_template("room_pair", **TABLES, **pair), xa.predict_room_pair(pair, **TABLES)
    for name, spectrum in (("R", predicted.r), ("Ln", predicted.ln)):
        values = [np.nan if cell == "n/a" else cell for cell in np.ravel(np.array(found[name], dtype=object))]
        np.testing.assert_allclose(values, spectrum, atol=1e-9)


def test_a_quick_estimate_checks_conditions_and_sizes():
    sizes = {"direction": "horizontal", "sep_length": 4, "sep_width": 2.5, "source_depth": 4, "receiving_depth": 4}
    inputs = sizes | {"sep_Rw": "wall-steel-122", "is_light_partition": "yes", "flank2_Dnfw": "flank-steel-broken"}
    inputs |= {"opening1_Rw": 37, "opening1_area": 0.2, "floor_dLw": "floating-dry-wool-20"}
    entered = Entered(*zip(*(inputs | {"has_floor": "yes", "finish_is_here": "yes"}).items(), strict=True))
    words = " ".join(each.words for each in quick_estimate_messages(entered, PUBLISHED_RULES))
    assert all(each in words for each in ("350 kg/m²", "very small for a door", "has no ΔRw"))


def test_a_facade_checks_conditions_names_and_sizes():
    parts = [["Wall", "brick", 7], ["W", "window-40", 2], ["D", "door-solid-45-sealed", 0.2]]
    found = in_template("facade", **FACADE | {"facade_parts": parts, "products": TABLES["products"]})
    words = str(found)
    assert all(each in words for each in ("your own 'Window 40'", "too small for a door", "every joint sealed"))


@pytest.mark.parametrize("template", ["element", "facade"])
def test_a_figure_that_is_changed_on_the_catalogue_sheet_is_warned_of(template):
    book = shipped(template)
    rating = book.named("catalogue_figures").column(5).first
    for settings in ({}, {"Catalogue": {rating: book.stored["Catalogue"][rating] + 1}}):
        warnings = [each.words for each in workbook_messages(calculate(book, settings)) if each.level is Level.WARNING]
        assert any("Catalogue sheet was changed" in text for text in warnings) == bool(settings)


def test_design_names_a_caution_before_a_thicker_slab():
    pair = rooms("vertical", "thin", sep_layer_source="floating-dry-wool-20")
    arguments = [list(pair)], [list(pair.values())], TABLES["elements"], None, None, "own", [["own", "R'w", 60]]
    assert xa.least_thickness(*arguments)[1].startswith("First see the caution on 'floating-dry-wool-20'")


@pytest.mark.parametrize(
    ("pair", "words"),
    [
        (COVERED, "improves airborne sound too"),
        (WHOLE_BESIDE, "keeps what floats on it"),
        (STUD_WALL | {"low_bands": "safe estimate", "requirement": SPAIN}, "4000-5000 Hz"),
        (rooms("vertical", "thin", sep_layer_source="mat"), "takes 0"),
    ],
)
def test_a_workbook_of_format_3_is_told_what_has_changed(pair, words):
    values = pair | TABLES | {"requirements": PUBLISHED_REQUIREMENTS}
    assert words in " ".join(corrections.differences(3, "room_pair", values))
