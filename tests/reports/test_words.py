"""The table of words, as spreadsheet programs and people save it."""

import csv
import io

import pytest
from support import TEMPLATES, run

from xl_acoustics.errors import InputError
from xl_acoustics.reports.words import SHIPPED, Words

ROWS = [["key", "de", "nb"], ["frequency", "Terz, Hz", "Frekvens; Hz"], ["chance", "Aussicht", "Sjanse å bestå"]]


def text(rows, separator=","):
    out = io.StringIO()
    csv.writer(out, delimiter=separator).writerows(rows)
    return out.getvalue()


@pytest.mark.parametrize(
    "content",
    [
        text([[f" {cell} " for cell in row] for row in ROWS]).encode(),
        text([row[::-1] for row in ROWS], "\t").encode("utf-16"),
        text([["Our words, 2025"], [], *ROWS], ";").encode("cp1252"),
        ("sep=;\n" + text(ROWS, ";")).encode("utf-8-sig"),
        text([["", *row, ""] for row in [["Key", "DE", "NB"], *ROWS[1:], []]]).encode(),
        text(ROWS).encode("utf-8-sig") + b"caf\xe9,,\n",
    ],
    ids=["spaces", "moved", "title", "sep", "margins", "a stray byte"],
)
def test_it_is_read_however_it_was_saved(tmp_path, content):
    (tmp_path / "a.csv").write_bytes(content)
    german, norwegian = (Words(code, tmp_path / "a.csv") for code in ("de", "nb"))
    assert [german("frequency"), norwegian("frequency"), norwegian("chance"), *german.damaged] == [
        "Terz, Hz",
        "Frekvens; Hz",
        "Sjanse å bestå",
    ]


@pytest.mark.parametrize("lost", "?=")
def test_signs_that_a_code_page_lost_never_reach_a_report(tmp_path, lost):
    table = SHIPPED.read_text(encoding="utf-8").replace("≥", lost).replace("≤", lost)
    (tmp_path / "a.csv").write_bytes(table.encode("cp1252"))
    assert Words("de", tmp_path / "a.csv")("limited").startswith("≥ und ≤")
    done = run("report", TEMPLATES / "field_test.xlsx", "-o", tmp_path / "a.docx", "--words", tmp_path / "a.csv")
    assert done.exit_code == 0 and "save it as CSV UTF-8:\n  limited\n" in done.stderr


def test_a_question_is_no_lost_character(tmp_path):
    (tmp_path / "a.csv").write_text("key,fr,pl\nchance,Réussite ?,Prawdopodobie?stwo\n", encoding="utf-8")
    assert [Words(code, tmp_path / "a.csv").damaged for code in ("fr", "pl")] == [[], ["chance"]]


@pytest.mark.parametrize(("content", "words"), [("de,nb\na,b", "headed key"), ("key,de,DE\na,b,c", "two columns")])
def test_refusals(tmp_path, content, words):
    (tmp_path / "a.csv").write_text(content)
    with pytest.raises(InputError, match=words):
        Words("de", tmp_path / "a.csv")
