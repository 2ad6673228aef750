"""Slips and doubts reach the page that is signed."""

import re

import pytest
from random_pairs import ramp
from support import calc_json, changed, outcome, run, shipped

from xl_acoustics.files.book import Book, cells_in
from xl_acoustics.files.package import pack
from xl_acoustics.hosts.headless import calculate
from xl_acoustics.workbooks.building.example import COLUMNS, EXAMPLE
from xl_acoustics.workbooks.field_test.example import EXAMPLE as FIELD

LIKE_LN = ramp(75, 45)
DECAYS = FIELD["reverberation"]
NO_FLANKS = {f"flank{n}_junction": "none" for n in (1, 2, 3, 4)}


@pytest.mark.parametrize("template", ["room_pair", "quick_estimate", "element", "lining_test", "field_test", "facade"])
def test_the_shipped_examples_have_no_warning(template):
    book = shipped(template)
    assert cells_in(book.stored, book.named("status")) == [["OK: the checks found no problem."]]


@pytest.mark.parametrize(
    ("template", "inputs", "words"),
    [
        (
            "room_pair",
            {"requirement": "x", "requirements": [["x", None, None, "L'n,w", 46]]},
            "depends on the element model.*iso",
        ),
        (
            "room_pair",
            {"spectra": [["x", "R", *LIKE_LN]], "opening1_data": "x", "opening1_area": 2},
            "does not look like",
        ),
        ("room_pair", {"requirement": "Germany DIN 4109-1:2018, wall"}, "for walls only"),
        ("room_pair", {"project_name": "My job", "sep_length": 4}, "figures of the example"),
        ("lining_test", {"delta_L": LIKE_LN}, "does not look like"),
        ("quick_estimate", {"floor_Lnw": 28}, "28 dB"),
        ("quick_estimate", NO_FLANKS, "absent"),
        ("element", {"role": "wall", "screed_mass": 80, "screed_stiffness": 10}, "wall"),
        ("field_test", {"sep_area": 200}, "200 m²"),
        ("field_test", {"reverberation": [*DECAYS[:5], [10 * time for time in DECAYS[5]]]}, "decay 6 is"),
        ("field_test", {"air1_receiving": FIELD["air1_receiving"][:1]}, "air1_receiving"),
        (
            "field_test",
            {
                "air1_source": [
                    [*row[:10], None if n == 1 else row[10], *row[11:]] for n, row in enumerate(FIELD["air1_source"])
                ]
            },
            "cell N8",
        ),
        ("facade", {"facade_area": 100}, "100"),
    ],
    ids=range(13),
)
def test_a_doubt_stands_on_the_summary(template, inputs, words):
    found = outcome(template, **inputs)
    assert re.search(f"(Warning|Error): [^|]*{words}", found["said"]), found["said"]
    assert re.search("Warnings: |Error in the input", found["summary"])


def test_a_result_limited_by_background_noise_carries_its_sign():
    rule = {"requirement": "x", "requirements": [["x", "DnT,w", 50, "L'nT,w", 60]]}
    assert re.search(
        r"DnT,w \(C; Ctr\) ≥ \d\d .*L′nT,w \(CI\) ≤ \d\d",
        outcome("field_test", background=[34] * 21, **rule)["summary"],
    )


def with_name_moved(book, name, area):
    old = book.named(name).absolute.rpartition("!")[2]
    new = area.absolute.rpartition("!")[2]
    text = re.sub(rf'(name="{name}">[^<!]*!){re.escape(old)}', rf"\1{new}", book.parts[book.main_part].decode())
    return pack(book.parts | {book.main_part: text.encode()})


def test_a_moved_name_is_an_error(tmp_path):
    pair, lining = shipped("room_pair"), shipped("lining_test")
    for content, result in (
        (with_name_moved(pair, "flank1_layer_source", pair.named("flank3_layer_source")), "result_Rw"),
        (with_name_moved(lining, "R_with", lining.named("R_with").column(1, 21)), "result_dRw"),
    ):
        (tmp_path / "a.xlsx").write_bytes(content)
        found = calc_json(tmp_path / "a.xlsx")
        assert (found["exit"], found[result], found["result_verdict"]) == (1, "#VALUE!", "cannot tell")
        assert "cut, dragged or pasted over" in found["checks"][0]


def test_a_pair_typed_under_the_table_is_not_ignored(tmp_path):
    book, first = shipped("building"), EXAMPLE["pairs"][0]
    table = book.named("pairs")
    rows = {table.top + n: [None] * len(COLUMNS) for n in range(1, len(EXAMPLE["pairs"]))} | {table.bottom + 1: first}
    cells = {(row, column): cell for row, line in rows.items() for column, cell in enumerate(line, table.left)}
    (tmp_path / "a.xlsx").write_bytes(pack(changed(book, {table.sheet: cells})))
    found = calc_json(tmp_path / "a.xlsx")
    assert (found["result_met"], found["result_verdict"]) == (1, "cannot tell")
    assert f"not used: B{table.bottom + 1}" in " ".join(found["checks"])


def test_pairs_below_the_print_area_are_said_and_calc_takes_them_in(tmp_path):
    book = shipped("building")
    table = book.named("pairs")
    like = {
        (table.top + 59, table.left): "late",
        (table.top + 59, COLUMNS.index("like") + table.left): EXAMPLE["pairs"][0][0],
    }
    (tmp_path / "a.xlsx").write_bytes(pack(changed(book, {table.sheet: like})))
    assert "below the print area" in calculate(Book.open(tmp_path / "a.xlsx")).values["Results"][1, 10]
    assert run("calc", tmp_path / "a.xlsx", "-o", tmp_path / "b.xlsx").exit_code == 0
    after = Book.open(tmp_path / "b.xlsx")
    assert after.stored["Results"][1, 10] == "" and b"$A$1:$U$63<" in after.parts[after.main_part]


def test_din_4109_refuses_by_name_what_is_left_out():
    found = outcome("quick_estimate", method="DIN 4109-2:2018", flank1_junction="light_facade")
    assert found["verdict"] == "cannot tell" and "rigid T and cross" in found["said"]


def test_the_least_window_is_the_least():
    least = outcome("facade")["least_window"]
    products = [
        [["triple glazing", "R", rw + 5, None, -5], ["acoustic vent", "Dn,e", 44, -1, -3]] for rw in (least, least - 2)
    ]
    assert [outcome("facade", products=rows)["verdict"] for rows in products] == ["met", "not met"]
