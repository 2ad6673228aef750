"""A filled-in workbook, as other programs store it."""

import io
import re
from functools import cache

import openpyxl
import pytest
from office import convert
from support import ROOT, calc_json, run

from xl_acoustics.files.package import pack, unpack
from xl_acoustics.functions import REGISTRY

BOOKS = [ROOT / "tests/formats" / name for name in ("room_pair-1.xlsx", "facade-2.xlsx")]


def each_sheet(change):
    return lambda parts: {
        name: change(part) if name.startswith("xl/worksheets/sheet") else part for name, part in parts.items()
    }


def tied_to_a_path(part):
    return re.sub(rf"(?<![\w\"])({'|'.join(REGISTRY)})\(".encode(), rb"[1]!\1(", part)


def with_prefixes(part):
    return re.sub(rb"<(/?)(?=[a-zA-Z])", rb"<\1x:", part).replace(b" xmlns=", b" xmlns:x=", 1)


def indented(part):
    return b"\xef\xbb\xbf" + re.sub(rb"(<row |<c |</row>)", rb"\r\n  \1", part)


def through_openpyxl(parts):
    buffer = io.BytesIO()
    openpyxl.load_workbook(io.BytesIO(pack(parts))).save(buffer)
    return unpack(buffer.getvalue())


@cache
def result_of(book):
    return calc_json(book)["result_R"]


def assert_same_throughout(book, path):
    """Returns what upgrade said."""
    expected, copy = pytest.approx(result_of(book)), path.with_stem("copy")
    found = calc_json(path, "-o", copy, "--force")
    assert (found["exit"], found["typed_over"], found["result_R"]) == (0, [], expected)
    assert calc_json(copy)["stale"] == []
    for command in ("freeze", "upgrade"):
        done = run(command, path, copy, "--force")
        assert done.exit_code == 0 and calc_json(copy)["result_R"] == expected
    return done.stdout


@pytest.mark.parametrize("book", BOOKS, ids=lambda path: path.stem)
@pytest.mark.parametrize(
    "resave", [*map(each_sheet, (tied_to_a_path, with_prefixes, indented)), through_openpyxl], ids=range(4)
)
def test_another_spelling_of_the_same_workbook(tmp_path, resave, book):
    (tmp_path / "a.xlsx").write_bytes(pack(resave(unpack(book.read_bytes()))))
    assert_same_throughout(book, tmp_path / "a.xlsx")


@pytest.mark.parametrize("kinds", [["xlsx"], ["ods", "xlsx"]])
def test_saved_by_libreoffice(libreoffice_profile, tmp_path, kinds):
    paths = BOOKS
    for kind in kinds:
        paths = convert(libreoffice_profile, paths, tmp_path, kind)
    for book, path in zip(BOOKS, paths, strict=True):
        done, as_made = assert_same_throughout(book, path), run("upgrade", book, tmp_path / "as made.xlsx", "--force")
        assert "Everything was carried." in done
        # LibreOffice has stored today's values, so less can differ, and nothing more.
        assert set(re.findall(r"result_\w+", done)) <= set(re.findall(r"result_\w+", as_made.stdout))
