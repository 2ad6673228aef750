"""Workbooks that come from Excel, or meet a program without the add-in."""

import pytest
from office import convert, pdf_pages
from support import ROOT, TEMPLATES, calc_json, run, saved_by_excel

from xl_acoustics.files.book import Book, cells_in

ELSEWHERE = r"file:///C:\Users\colleague\AppData\xl_acoustics.xlam"


@pytest.mark.parametrize(
    ("kind", "target", "warns"), [("xlStartup", "xl_acoustics.xlam", False), ("", ELSEWHERE, True)]
)
def test_only_a_link_to_another_computer_is_warned_of(tmp_path, kind, target, warns):
    done = run("calc", saved_by_excel(TEMPLATES / "element.xlsx", tmp_path / "a.xlsx", kind, target))
    assert done.exit_code == 0 and ("another computer" in done.stderr) == warns


def test_libreoffice_names_excels_ties_and_the_command_mends_them(libreoffice_profile, tmp_path):
    tied = saved_by_excel(TEMPLATES / "element.xlsx", tmp_path / "tied.xlsx", "xlStartup", "xl_acoustics.xlam")
    run("calc", tied, "-o", tmp_path / "mended.xlsx", "--repair-links")
    books = map(Book.open, convert(libreoffice_profile, [tied, tmp_path / "mended.xlsx"], tmp_path / "out"))
    (status, verdict), mended = (
        [cells_in(book.stored, book.named(name))[0][0] for name in ("status", "result_verdict")] for book in books
    )
    assert "Acoustics > Repair links" in status and verdict == "cannot tell"
    assert mended == ["OK: the checks found no problem.", calc_json(tied)["result_verdict"]]


def test_without_the_add_in_no_summary_says_met(bare_profile, tmp_path):
    paths = [TEMPLATES / f"{name}.xlsx" for name in ("room_pair", "field_test", "quick_estimate", "facade", "building")]
    for path in convert(bare_profile, paths, tmp_path, "pdf", "1"):
        summary = pdf_pages(path)[0]
        assert "add-in" in summary and "cannot tell" in summary and " met\n" not in summary.replace("not met", ""), (
            summary
        )


def test_charts_carry_their_values_wherever_values_are_stored(tmp_path):
    old, out = ROOT / "tests/formats/room_pair-1.xlsx", tmp_path / "a.xlsx"
    commands = (("calc", old, "--set", "sep_length=3", "-o"), ("freeze", old), ("upgrade", old))
    for command in (*commands, ("extract", TEMPLATES / "building.xlsx", 2), ("new", "room_pair")):
        assert run(*command, out, "--force").exit_code == 0
        book = Book.open(out)
        value = cells_in(book.stored, book.named("result_R"))[0][10]
        if foot := book.named("foot_airborne_chart"):
            value -= cells_in(book.stored, foot)[0][0]
        assert any(f">{value:.12g}<".encode() in part for name, part in book.parts.items() if "/charts/" in name), (
            command
        )
