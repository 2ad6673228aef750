"""What a building's sheets show, and what Design says it leaves out."""

from everyday import CROSS, FLOOR, TABLES
from reused_engine import recalculate
from support import TEMPLATES, run, shipped

import xl_acoustics as xa
from xl_acoustics.files.book import cells_in
from xl_acoustics.project import catalogue
from xl_acoustics.project.suggestions import lightest
from xl_acoustics.workbooks.building.example import COLUMNS


def test_the_pairs_stand_in_order_of_margin():
    book = shipped("building")
    rows = [row for row in cells_in(book.stored, book.named("results_in_order")) if row[0]]
    names = [row[0] for row in cells_in(book.stored, book.named("pairs"))]
    margins = [min(row[4:]) for row in rows]
    assert len(rows) == 8 and margins == sorted(margins) and all(names[int(row[0]) - 1] == row[1] for row in rows)
    assert cells_in(book.stored, book.named("rows_by_rank"))[:8] == [row[:1] for row in rows]


def test_a_pair_with_a_warning_makes_the_building_amber():
    book = shipped("building")
    first, status = book.named("pairs").row(0), book.named("status")
    settings = {first.cell(0, COLUMNS.index("flank1_junction")).first: "none"}
    values = recalculate(book, {first.sheet: settings}).values
    assert values[status.sheet][status.first].startswith("Warnings: 1")
    assert any("The first is" in str(text) and "it is absent" in str(text) for text in values["Checks"].values())


def test_an_error_names_its_pair_and_a_warning_names_no_other():
    book = shipped("building")
    pairs = book.named("pairs")
    settings = {pairs.cell(1, COLUMNS.index("sep_element")).first: "zz"}
    settings |= {pairs.cell(4, COLUMNS.index("flank2_junction")).first: "none"}
    texts = [str(text) for text in recalculate(book, {pairs.sheet: settings}).values["Checks"].values()]
    assert any(text.startswith("Error: 1. The first is 2A bedroom over 1A: Separating element") for text in texts)
    assert any(text.startswith("Warning: ") and text.endswith("on the sheet Results") for text in texts)


def test_each_column_of_pairs_has_a_plain_heading_over_its_name():
    book = shipped("building")
    names = book.named("pair_columns")
    groups, headings, _, (*codes,) = cells_in(book.stored, names._replace(top=names.top - 3))
    by_name = dict(zip(codes, headings, strict=True))
    assert by_name["sep_length"].endswith(", m") and by_name["flank3_junction"].startswith("Junction")
    assert groups[codes.index("flank3_junction")].startswith("Flank 3") and all(by_name[each] for each in codes if each)


def test_the_last_pairs_junctions_and_elements_are_shown_above_the_table():
    book = shipped("building")
    table = book.named("pairs")
    shown = dict(zip(COLUMNS, cells_in(book.stored, table.row(-2))[0], strict=False))
    assert shown["sep_element"].startswith("40 kg/m², Rw ") and "┨" in shown["flank1_junction"]  # the stud partition


def test_design_tries_lighter_boards_on_a_light_wall_and_says_why_it_tries_none():
    pair = FLOOR | {"flank3_junction": CROSS, "flank3_source": "aerated 100", "flank3_receiving": "aerated 100"}
    changes = [row[0] for row in xa.pair_gains(list(pair), list(pair.values()), TABLES["elements"], TABLES["layers"])]
    assert "Flank 3, source room: lining of 7 kg/m²" in changes  # a tenth of 70 kg/m²
    assert "Flank 4: no lining is tried, as its formula needs a heavy element" in changes


def test_secondary_glazing_is_suggested_only_where_no_ordinary_window_would_do():
    def suggested(least):
        return lightest({each: "met" if each.rating >= least else "not met" for each in catalogue.of_kind("window")})

    assert suggested(33).startswith("window-4-12-4 (33 dB)") and "6-100-6" not in suggested(33)
    assert suggested(46).startswith("window-6-188-6")


def test_explain_goes_from_the_headline_to_the_rating():
    assert "=RW_717(result_R)" in run("explain", TEMPLATES / "room_pair.xlsx", "headline_1").stdout


def test_explain_goes_from_a_judged_headline_to_its_rating(tmp_path):
    rule, path = "requirement=France order of 30 June 1999", tmp_path / "french.xlsx"
    run("calc", TEMPLATES / "room_pair.xlsx", "--set", rule, "-o", path)
    said = run("explain", path, "headline_1").stdout
    assert "DnT,w+C = " in said and "=RW_717(result_DnT)" in said


def test_a_pair_that_is_like_another_says_so_before_its_name():
    book = shipped("building")
    table, like = book.named("pairs"), COLUMNS.index("like")
    model = book.stored["Pairs"][table.first]
    edit = {(table.top + 40, table.left): "late", (table.top + 40, table.left + like): model}
    shown = recalculate(book, {"Pairs": edit}).values["Pairs"]
    assert (shown[table.top + 40, table.left - 1], shown[table.top + 41, table.left - 1]) == (model, "")


def test_a_building_names_its_first_bad_pair_and_asks_for_a_rule():
    book = shipped("building")
    table, rule = book.named("pairs"), book.named("requirement")

    def advice(sheet, cells):
        return cells_in(recalculate(book, {sheet: cells}).values, book.named("live_advice"))[0][0]

    said = advice("Pairs", {(table.top + 1, table.left + COLUMNS.index("sep_element")): "no such slab"})
    assert book.stored["Pairs"][table.top + 1, table.left] in said and "no such slab" in said
    assert "choose a rule" in advice(rule.sheet, {rule.first: None})
