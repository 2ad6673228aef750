"""What a new user meets: a blank workbook that leads the way, and sheets that say what was chosen."""

import re

import pytest
from reused_engine import recalculate
from support import outcome, run, shipped, with_inputs

from xl_acoustics.files import fingerprint
from xl_acoustics.files.book import Book, cells_in
from xl_acoustics.operations.create import blank_inputs
from xl_acoustics.project.labels import in_labels
from xl_acoustics.workbooks.templates import TEMPLATES, example_of

FIRST_SHEETS = {"room_pair": "Rooms", "building": "Pairs", "impact_survey": "Floor", "facade": "Facade"}


class Sheets:
    """A template's cells, calculated with these inputs."""

    def __init__(self, template, **inputs):
        self.book = shipped(template)
        self.values = recalculate(self.book, with_inputs(self.book, **inputs)).values

    def __getitem__(self, name):
        return cells_in(self.values, self.book.named(name))[0][0]

    def beside(self, name, down=0, right=0):
        area = self.book.named(name)
        return self.values[area.sheet][area.top + down, area.right + right]

    def texts(self, sheet):
        return [cell for cell in self.values[sheet].values() if isinstance(cell, str)]


@pytest.mark.parametrize("template", TEMPLATES)
def test_a_blank_workbook_opens_on_its_first_input_and_says_what_is_next(template, tmp_path):
    path = tmp_path / "blank.xlsx"
    assert run("new", template, "--blank", path).exit_code == 0
    book, first = Book.open(path), FIRST_SHEETS.get(template, "Input")
    assert b'activeTab="%d"' % list(book.sheets).index(first) in book.parts[book.main_part]
    assert [name for name, sheet in book.sheets.items() if b'tabSelected="1"' in book.parts[sheet.part]] == [first]
    status, line, verdict = (
        cells_in(book.stored, book.named(name)) for name in ("status", "live_line", "result_verdict")
    )
    assert status == line and status[0][0].startswith(f"Next, on the sheet {first}: ") and verdict == [["cannot tell"]]
    shown = [str(cell) for cell in book.stored["Summary"].values()]
    assert not [text for text in shown if re.match("error|warning|not measured|#", text, re.IGNORECASE)]
    assert run("calc", path).exit_code == (template not in ("building", "impact_survey"))


@pytest.mark.parametrize("template", ["room_pair", "quick_estimate", "element", "lining_test", "field_test", "facade"])
def test_following_the_prompts_leads_to_a_result_and_never_to_an_error(template):
    """The inputs are typed as the example has them, in the order of their sheets."""
    inputs, example = blank_inputs(template), example_of(template)
    tables = [name for name in ("elements", "layers", "spectra", "products") if name in inputs]
    inputs |= {name: example[name] for name in tables}
    for name in fingerprint.input_areas(shipped(template)):
        if name in inputs and name not in tables and not name.startswith(("project_", "kij_", "date_")):
            inputs[name] = example[name]
            found = Sheets(template, **inputs)
            assert found["error_count"] == 0, (name, found["finding_1"])
            if not found["is_waiting"]:
                return
            assert found["status"].startswith(("Next, ", "Still missing: ")), name
    raise AssertionError("it still waits")


def test_what_is_missing_is_asked_for_in_words_and_what_is_wrong_is_an_error():
    missing, wrong = Sheets("room_pair", sep_length=None), Sheets("room_pair", sep_length=4000)
    assert missing["status"] == "Next, on the sheet Rooms: enter the length of the separating element."
    assert missing["result_verdict"] == "cannot tell" and missing["verdict_in_words"] == ""
    assert wrong["live_line"].startswith("Error: Length of the separating element: 4000 is outside")
    assert not [text for text in wrong.texts("Summary") if "sep_length" in text]
    assert "(sep_length)" in outcome("room_pair", sep_length=4000)["said"]  # scripts set it by that name


def test_an_input_without_a_prompt_of_its_own_is_still_asked_for_calmly():
    status = Sheets("room_pair", opening1_area=2)["status"]
    assert status.startswith("Still missing: Door, window or other part 1 is blank")


@pytest.mark.parametrize("template", TEMPLATES)
def test_no_defined_name_reaches_a_sheet(template):
    names = [name for name in fingerprint.input_areas(shipped(template)) if not name.endswith("_description")]
    never_in_a_message = ("date_", "lining_name", "ordered_by", "installed_by")
    assert [name for name in names if "_" in in_labels(name) and not name.startswith(never_in_a_message)] == []


def test_what_the_user_typed_is_quoted_as_typed():
    assert in_labels("sep_element: 'sep_length' is not known") == "Separating element: 'sep_length' is not known"


def test_each_choice_is_described_beside_it():
    found = Sheets("room_pair", flank1_junction="rigid_cross", flank2_source="no such wall")
    assert found.beside("sep_element", right=1).startswith("506 kg/m², Rw ")  # 220 mm at 2300 kg/m³
    assert "╋" in found.beside("flank1_junction", down=1)
    assert found.beside("flank2_source", down=1).startswith("Error: this name is not known")


def test_a_rows_fault_stands_in_that_row():
    rows = [*example_of("room_pair")["elements"], ["my slab", "hollow concrete", 260], [None, "brick", 120]]
    found = Sheets("room_pair", elements=rows)
    assert found.beside("elements", 8, 1).startswith("Still missing: mass is blank")
    assert found.beside("elements", 9, 1) == "Still missing: give this row a name"
    parts = Sheets("facade", facade_parts=[["Front", "window-40", 2], ["Side", "window-40", 20_000]])
    assert "Rw 40 dB" in parts.beside("facade_parts", 0, 1)
    assert parts.beside("facade_parts", 1, 1).startswith("Error: area: 20000 is outside")


def test_a_misfit_names_the_junctions_that_fit_and_met_is_not_plain_beside_a_warning():
    stud = "145 stud partition"
    found = Sheets("room_pair", flank3_source=stud, flank3_receiving=stud)
    assert "Rigid cross does not fit" in found["finding_1"]
    assert "Choose Light facade or Light flank on heavy" in found["finding_1"]
    assert (found["result_verdict"], found["verdict_in_words"]) == ("met", "met, but see the warnings")


def test_astm_ratings_show_only_under_a_rule_that_asks_for_one():
    assert "ASTC" not in Sheets("room_pair").texts("Summary")
    assert {"ASTC", "NNIC"} <= set(Sheets("room_pair", requirement="Canada NBC 2015").texts("Summary"))


def test_an_elements_astm_ratings_show_only_under_a_rule_that_asks_for_one():
    assert not {"STC", "IIC"} & set(Sheets("element").texts("Summary"))
    assert {"STC", "IIC"} <= set(Sheets("element", requirement="Canada NBC 2015").texts("Summary"))


@pytest.mark.parametrize(
    ("template", "rule", "start"),
    [
        ("room_pair", "England and Wales Part E, new build", "DnT,w+Ctr = {value:g} dB"),
        ("room_pair", "Germany DIN 4109-1:2018, floor", "R′w = {value:g} dB by DIN 4109-2"),
        ("room_pair", "Denmark BR18 (DS 490 class C)", "R′w (C; Ctr) = {value:g} ("),
        ("field_test", "France order of 30 June 1999", "DnT,w+C = {value:g} dB"),
        ("quick_estimate", "Austria OIB 5", "DnT,w = {value:g} dB"),
    ],
)
def test_the_headline_is_the_value_that_is_judged_and_has_the_verdict_beside_it(template, rule, start):
    found = Sheets(template, requirement=rule)
    assert found["headline_1"].startswith(start.format(value=found["airborne_value"]))
    assert found.beside("headline_2", right=4).startswith(found["result_verdict"])


@pytest.mark.parametrize("inputs", [{}, {"sep_element": "wall-steel-100", "sep_layer_source": None}])
def test_a_charts_scale_fits_its_data_and_reads_true(inputs):
    found = Sheets("room_pair", **inputs)
    values, figures, places = (
        cells_in(found.values, found.book.named(name))[0]
        for name in ("result_R", "figures_airborne_chart", "places_airborne_chart")
    )
    scale = {figure: place for figure, place in zip(figures, places, strict=True) if isinstance(figure, float)}
    foot, least = min(scale), min(value for value in values if isinstance(value, float))
    assert least - 20 < foot <= least and all(figure - foot == place for figure, place in scale.items())
    assert found.beside("places_airborne_chart", down=1) == pytest.approx(values[len(places) - 1] - foot)


def test_a_facade_that_is_judged_by_din_has_that_figure_as_its_headline():
    found = Sheets("facade", din_La=70, room_use="dwelling", floor_area=20)
    assert found["headline_1"] == f"R′w = {found['result_Rw_DIN']:.1f} dB by DIN 4109-1"


def test_workings_say_why_they_show_errors_only_while_an_input_is_missing():
    def is_said(**inputs):
        return any("only until the inputs" in text for text in Sheets("room_pair", **inputs).texts("In situ"))

    assert is_said(sep_length=None) and not is_said() and not is_said(sep_length=4000)


def test_the_drawing_stays_while_a_flank_is_half_entered():
    whole, half = Sheets("room_pair"), Sheets("room_pair", flank2_receiving=None)
    assert half["is_waiting"] and half["drawn_x_plan_source"] == whole["drawn_x_plan_source"] > 0


def test_an_element_without_its_thickness_says_so():
    assert "Still missing: The element: thickness_mm is blank" in outcome("element", thickness_mm=None)["said"]


def test_a_half_typed_pair_of_a_building_is_asked_for_and_gives_no_verdict():
    found = Sheets("building", requirement=None, pairs=[["Bedroom", None, None, "vertical"]])
    assert found["status"].startswith("Still missing: Pairs: Bedroom: Length of the separating element is blank")
    assert (found["error_count"], found["warning_count"], found["result_verdict"]) == (0, 0, "cannot tell")


def test_diagonal_rooms_show_no_apparent_index():
    found = outcome("room_pair", direction="diagonal", flank1_junction="Rigid cross")
    assert str(found["Rw"]) == "#N/A" and "| R′w | – |" in found["summary"]
