"""The shipped workbooks: current, within the house rules, and within what Excel is strict about."""

import re
from xml.etree import ElementTree

import pytest
from support import SHIPPED_FILES, TEMPLATES, add_in_calls, opened, run

from xl_acoustics.cells.values import CellError
from xl_acoustics.files.addresses import Area
from xl_acoustics.files.book import Book
from xl_acoustics.files.formula_text import called
from xl_acoustics.functions import REGISTRY
from xl_acoustics.operations.results import same

# All in Excel 2016 and LibreOffice 7.4.
PLAIN_FUNCTIONS = [
    *("ABS", "AND", "CORREL", "COUNT", "COUNTA", "COUNTBLANK", "COUNTIF", "FIXED", "IF", "IFERROR", "_XLFN.IFNA"),
    *("INDEX", "INTERCEPT", "ISERR", "ISERROR", "ISNA", "ISNUMBER", "LEFT", "LOG10", "LOWER", "MATCH", "MAX", "MIN"),
    *("N", "NA", "OR", "ROUND", "ROWS", "SLOPE", "SQRT", "SUM", "SUMPRODUCT", "TRIM", "VALUE"),
    *("AVERAGE", "CHOOSE", "COLUMN", "COLUMNS", "_XLFN.FORMULATEXT", "HYPERLINK", "ISTEXT", "NOT", "ROUNDUP", "ROW"),
    *("_XLFN.ISFORMULA", "SEARCH", "_XLFN.SHEET", "SMALL", "SUBSTITUTE", "SUMIF", "SUMSQ", "TODAY", "INT"),
]
SHEET_ORDER = [
    *(
        "sheetPr",
        "dimension",
        "sheetViews",
        "sheetFormatPr",
        "cols",
        "sheetData",
        "sheetProtection",
        "autoFilter",
        "mergeCells",
    ),
    *(
        "conditionalFormatting",
        "dataValidations",
        "hyperlinks",
        "printOptions",
        "pageMargins",
        "pageSetup",
        "headerFooter",
    ),
    *("rowBreaks", "colBreaks", "drawing"),
]
BOOK_ORDER = ["fileVersion", "workbookPr", "workbookProtection", "bookViews", "sheets", "definedNames", "calcPr"]


def without_results(part):
    return ElementTree.canonicalize(re.sub(rb"<v>[^<]*</v>", b"", part).decode())


def test_the_templates_are_not_stale(tmp_path):
    """If this fails, run: xl-acoustics templates templates --force"""
    assert run("templates", tmp_path).exit_code == 0
    assert sorted(path.relative_to(tmp_path) for path in tmp_path.rglob("*.*")) == [
        p.relative_to(TEMPLATES) for p in SHIPPED_FILES
    ]
    for path in SHIPPED_FILES:
        made = tmp_path / path.relative_to(TEMPLATES)
        if made.read_bytes() == path.read_bytes():  # other libraries may write other bytes for the same
            continue
        shipped, fresh = Book.open(path), Book.open(made)
        assert shipped.parts.keys() == fresh.parts.keys()
        assert [
            name
            for name in fresh.parts
            if name != "docProps/app.xml" and without_results(fresh.parts[name]) != without_results(shipped.parts[name])
        ] == []
        for name, values in fresh.stored.items():
            assert all(same(value, shipped.stored[name].get(place)) for place, value in values.items()), (path, name)


@pytest.mark.parametrize("path", SHIPPED_FILES, ids=lambda path: path.stem)
def test_house_rules(path):
    book, done = opened(path), run("calc", path)
    assert done.exit_code == 0 and "stale" not in done.stderr and "typed over" not in done.stderr
    assert [next(iter(book.sheets)), *list(book.sheets)[-2:]] == ["Summary", "Checks", "About"]
    assert {name for formula in book.formulas for name in called(formula.text)} <= {*REGISTRY, *PLAIN_FUNCTIONS}
    stored_errors = {
        value.code for values in book.stored.values() for value in values.values() if isinstance(value, CellError)
    }
    assert not [
        value for values in book.stored.values() for value in values.values() if "[[" in str(value)
    ]  # an array as text
    assert stored_errors <= {"#N/A"}  # calc has accepted each as "not measured"
    assert b'state="hidden"' not in book.parts["xl/workbook.xml"]


def test_the_templates_use_every_function():
    used = {name for path in SHIPPED_FILES for formula in opened(path).formulas for name in add_in_calls(formula.text)}
    for_old_formats = {
        name for name, function in REGISTRY.items() if function.compute.__module__.endswith("old_formats")
    }
    for_own_sheets = {"EXPLAIN", "R_FROM_RATING", "DL_FROM_RATING", "CURVE_717", "SCATTER"}
    for_own_sheets |= {"LN_FROM_RATING", "IN_THIRDS", "LEVEL_NEXT_DOOR"}
    assert REGISTRY.keys() - used == for_old_formats | for_own_sheets


def in_order(root, order):
    places = [order.index(child.tag.rpartition("}")[2]) for child in root]
    return places == sorted(places)


def assert_excel_would_not_repair(book):
    workbook = ElementTree.fromstring(book.parts["xl/workbook.xml"])
    assert in_order(workbook, BOOK_ORDER)
    types = book.parts["[Content_Types].xml"].decode()
    assert {name.lstrip("/") for name in re.findall('PartName="([^"]+)"', types)} <= book.parts.keys()
    assert {part for _, part in book.related("xl/workbook.xml").values()} <= book.parts.keys()
    names = [name.upper() for name in book.names]
    assert len(names) == len(set(names)) and not REGISTRY.keys() & set(names)
    assert not [
        name
        for name in names
        if Area.parse(name) or re.fullmatch(r"R\d*(C\d*)?|C\d*", name) or not re.fullmatch(r"[A-Z_]\w{0,254}", name)
    ]
    assert all(len(value) <= 255 for value in book.properties.values())
    for formula in book.formulas:
        assert len(formula.text) < 8192 and all(
            len(text) <= 255 for text in re.findall(r'"((?:[^"]|"")*)"', formula.text)
        )
    for sheet in book.sheets.values():
        root = ElementTree.fromstring(book.parts[sheet.part])
        assert len(sheet.name) <= 31 and in_order(root, SHEET_ORDER)
        places = [Area.parse(cell.get("r")).first for cell in root.iterfind(".//{*}c")]
        assert places == sorted(set(places))
        merged = [Area.parse(each.get("ref")) for each in root.iterfind(".//{*}mergeCell")]
        arrays = [formula.area for formula in sheet.formulas.values() if formula.is_array]
        covered = [place for area in (*merged, *arrays) for place in area.places()]
        assert len(covered) == len(set(covered)), f"{sheet.name}: arrays or merged cells overlap"
        assert all(formula.area.first == place for place, formula in sheet.formulas.items())
        assert not [place for area in arrays for place in list(area.places())[1:] if place in sheet.formulas]
        validated = []
        for rule in root.iterfind(".//{*}dataValidation"):
            source = rule.findtext("{*}formula1")
            assert len(source) <= 255 and len(rule.get("error", "")) <= 225 and len(rule.get("errorTitle", "")) <= 32
            assert rule.get("type") != "list" or source.startswith('"') or book.named(source).width == 1
            validated += Area.parse(rule.get("sqref")).places()
        assert len(validated) == len(set(validated))


@pytest.mark.parametrize("path", SHIPPED_FILES, ids=lambda path: path.stem)
def test_what_excel_is_strict_about(path, tmp_path):
    assert_excel_would_not_repair(opened(path))
    for command in ("freeze", "unfold")[: 1 + (path.stem in ("element", "facade"))]:
        assert run(command, path, tmp_path / f"{command}.xlsx").exit_code == 0
        assert_excel_would_not_repair(Book.open(tmp_path / f"{command}.xlsx"))
