"""A filled-in workbook, as other programs store it."""

import io
import re

import openpyxl
import pytest
from office import convert
from support import ROOT, calc_json, run

from xl_acoustics.files.package import pack, unpack
from xl_acoustics.functions import REGISTRY

BOOK = ROOT / "tests/formats/facade-2.xlsx"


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


def assert_same_throughout(path, folder):
    expected = calc_json(BOOK)["result_R"]
    found = calc_json(path, "-o", folder / "stored.xlsx")
    assert (found["exit"], found["typed_over"], found["result_R"]) == (0, [], pytest.approx(expected))
    assert calc_json(folder / "stored.xlsx")["stale"] == []
    for command in ("freeze", "upgrade"):
        assert run(command, path, folder / f"{command}.xlsx").exit_code == 0
        assert calc_json(folder / f"{command}.xlsx")["result_R"] == pytest.approx(expected)


@pytest.mark.parametrize(
    "resave", [*map(each_sheet, (tied_to_a_path, with_prefixes, indented)), through_openpyxl], ids=range(4)
)
def test_another_spelling_of_the_same_workbook(tmp_path, resave):
    (tmp_path / "a.xlsx").write_bytes(pack(resave(unpack(BOOK.read_bytes()))))
    assert_same_throughout(tmp_path / "a.xlsx", tmp_path)


@pytest.mark.parametrize("kinds", [["xlsx"], ["ods", "xlsx"]])
def test_saved_by_libreoffice(libreoffice_profile, tmp_path, kinds):
    path = BOOK
    for kind in kinds:
        (path,) = convert(libreoffice_profile, [path], tmp_path, kind)
    assert_same_throughout(path, tmp_path)
    assert "Everything was carried.\nNo result changed." in run("upgrade", path, tmp_path / "new.xlsx").stdout
