"""A copy that needs no add-in, and whose results vanish if an input is changed."""

import datetime
import posixpath
import re
from collections.abc import Iterator
from html import escape
from itertools import groupby

from xl_acoustics._version import VERSION
from xl_acoustics.calc.requirements import MET, NOT_MET
from xl_acoustics.cells.values import Cell, CellError
from xl_acoustics.errors import InputError
from xl_acoustics.files import fingerprint
from xl_acoustics.files.addresses import Area, Place
from xl_acoustics.files.book import Book, cells_in
from xl_acoustics.files.package import Parts, without_parts
from xl_acoustics.files.sheet_xml import SHEET_DATA, Change, Written, with_changes
from xl_acoustics.hosts.headless import Calculation, calculate
from xl_acoustics.operations.findings import refuse_errors
from xl_acoustics.operations.inspection import RESULT_PREFIX
from xl_acoustics.operations.links import with_links_repaired

RECORD_SHEET = "Frozen"
_INTACT = Area.at(RECORD_SHEET, (3, 2))
_VOID = "VOID: an input was changed after this copy was frozen, so its results no longer hold."
_FIRST_COPY_COLUMN = 6
_PROTECTION = '<{}sheetProtection sheet="1" objects="1" scenarios="1" formatColumns="0" formatRows="0"/>'
_RELATIONSHIPS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
_EMPTY_SHEET = (
    '<?xml version="1.0" encoding="UTF-8"?><worksheet '
    'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main">'
    '<sheetPr><pageSetUpPr fitToPage="1"/></sheetPr><cols><col min="1" max="1" width="28" customWidth="1"/>'
    '<col min="2" max="2" width="130" customWidth="1"/><col min="4" max="4" width="28" customWidth="1"/></cols>'
    '<sheetData/><pageSetup paperSize="9" orientation="landscape"/></worksheet>'
)


def frozen(calculation: Calculation, today: datetime.date) -> Parts:
    book = calculation.book
    if book.named(fingerprint.FROZEN):
        raise InputError("this is a frozen copy already")
    if RECORD_SHEET.casefold() in map(str.casefold, book.sheets):
        raise InputError(f"the workbook has a sheet called {RECORD_SHEET}; rename it first")
    refuse_errors(calculation, "frozen")
    text = (
        f"Frozen copy, {today.isoformat()}, xl_acoustics {VERSION}. "
        f"It does not recalculate; see the sheet {RECORD_SHEET}."
    )
    notice = Written(text, f'IF({fingerprint.FROZEN},"{text}","{_VOID}")')
    inputs = list(fingerprint.input_areas(book).values()) or list(_constant_runs(book))
    parts = dict(book.parts)
    for name, sheet in book.sheets.items():
        parts[sheet.part] = _protected(
            with_changes(parts[sheet.part], _frozen_cells(calculation, name, inputs, notice))
        )
    record = _protected(with_changes(_EMPTY_SHEET.encode(), _record(calculation, inputs, notice)))
    parts = _with_record_sheet(book, without_parts(parts, "calcChain"), record)
    for name in (name for name in parts if name.endswith("styles.xml")):
        parts[name] = re.sub(rb'\blocked="(?:0|false)"', b'locked="1"', parts[name])
    return calculate(Book(with_links_repaired(parts))).parts()


def _constant_runs(book: Book) -> Iterator[Area]:
    """In a workbook that is no template, any constant may be an input."""
    for name, sheet in book.sheets.items():
        for (row, _), run in groupby(
            enumerate(sorted(sheet.constants)), lambda each: (each[1][0], each[1][1] - each[0])
        ):
            columns = [column for _, (_, column) in run]
            yield Area(name, row, columns[0], row, columns[-1])


def _literal(value: Cell) -> str:
    if isinstance(value, str):
        pieces = (value[start : start + 120] for start in range(0, len(value), 120))  # Excel limits one string to 255
        return "&".join('"' + piece.replace('"', '""') + '"' for piece in pieces)
    return str(value).upper() if isinstance(value, bool) else repr(value)


def _frozen_cells(calculation: Calculation, name: str, inputs: list[Area], notice: Written) -> dict[Place, Change]:
    book, values = calculation.book, calculation.values[name]
    named = [(key.lower(), area) for key, area in book.names.items() if area.sheet == name]
    results = [area for key, area in named if key.startswith(RESULT_PREFIX)]
    own_inputs = {place for area in inputs if area.sheet == name for place in area.places()}
    all_reported = name == "Summary" or not fingerprint.template_of(book)
    changes: dict[Place, Change] = {}
    for place in book.sheets[name].calculated:
        value = values[place]
        reported = all_reported or value in (MET, NOT_MET) or any(area.holds(name, place) for area in results)
        if reported and value != "" and not isinstance(value, CellError) and place not in own_inputs:
            changes[place] = Written(value, f"IF({fingerprint.FROZEN},{_literal(value)},NA())")
        else:
            changes[place] = Written(None if value == "" else value)
    for key, area in named:
        if key.startswith(fingerprint.NOTICE_NAMES) and fingerprint.template_of(book):
            changes[area.first] = notice
    return changes


def _record(calculation: Calculation, inputs: list[Area], notice: Written) -> dict[Place, Change]:
    """Columns A and B are for the reader; from D on, each input is held against a copy of itself."""
    book = calculation.book
    cells: dict[Place, Change] = {
        (1, 4): Written("Input"),
        (1, 5): Written("Changes"),
        (1, _FIRST_COPY_COLUMN): Written("As frozen"),
    }
    row = 2
    for area in inputs:
        copy = Area(RECORD_SHEET, row, _FIRST_COPY_COLUMN, row + area.height - 1, _FIRST_COPY_COLUMN + area.width - 1)
        values = (cell for line in cells_in(calculation.values, area) for cell in line)
        cells |= {
            place: Written(value) for place, value in zip(copy.places(), values, strict=True) if value not in (None, "")
        }
        differences = f"SUMPRODUCT(--({area.absolute}<>{copy.local}))+ABS(COUNT({area.absolute})-COUNT({copy.local}))"
        cells |= {(row, 4): Written(str(area)), (row, 5): Written(0.0, f"IFERROR({differences},1)")}
        row += area.height
    lines: list[tuple[str, Written]] = [
        ("Frozen copy", notice),
        ("", Written("Formulas were replaced by their values. If an input is changed, the results turn into #N/A.")),
        ("The inputs are unchanged", Written(True, f"SUM(E2:E{row})=0")),
        *(("Altered before freezing", Written(text)) for text in fingerprint.typed_over(book)),
        ("", Written(None)),
        ("Cell", Written("The formula that stood there")),
        *((str(f.area), Written(f"={f.text}")) for f in book.formulas),
    ]
    for number, (label, content) in enumerate(lines, 1):
        cells |= {(number, 1): Written(label or None), (number, 2): content}
    return cells


def _protected(part: bytes) -> bytes:
    text = re.sub(r"<(?:\w+:)?(?:sheetProtection|sheetCalcPr)\b[^>]*/>", "", part.decode())
    found = SHEET_DATA.search(text)
    assert found
    return (text[: found.end()] + _PROTECTION.format(found[1]) + text[found.end() :]).encode()


def _with_record_sheet(book: Book, parts: Parts, record: bytes) -> Parts:
    printed_rows = _INTACT.top + len(list(fingerprint.typed_over(book)))
    folder, main = posixpath.split(book.main_part)
    part, links = f"{folder}/worksheets/frozen.xml", f"{folder}/_rels/{main}.rels"
    kind = "application/vnd.openxmlformats-officedocument.spreadsheetml.worksheet+xml"
    text = parts[book.main_part].decode()
    ids = [int(number) for number in re.findall(r'\bsheetId="(\d+)"', text)]
    x = "".join(re.findall(r"</(\w+:|)sheets>", text))
    entry = f'<{x}sheet xmlns:r="{_RELATIONSHIPS}" name="{RECORD_SHEET}" sheetId="{max(ids) + 1}" r:id="rIdFrozen"/>'
    names = f'<{x}definedName name="{fingerprint.FROZEN}">{escape(_INTACT.absolute)}</{x}definedName>'
    names += (
        f'<{x}definedName name="_xlnm.Print_Area" '
        f'localSheetId="{len(ids)}">{RECORD_SHEET}!$A$1:$B${printed_rows}</{x}definedName>'
    )
    text = re.sub(rf"<{x}definedNames\s*/>", "", text).replace(f"</{x}sheets>", f"{entry}</{x}sheets>")
    if f"</{x}definedNames>" not in text:
        before = next(tag for tag in ("externalReferences", "functionGroups", "sheets") if f"</{x}{tag}>" in text)
        text = text.replace(f"</{x}{before}>", f"</{x}{before}><{x}definedNames></{x}definedNames>")
    link = (
        f'<Relationship Id="rIdFrozen" Type="{_RELATIONSHIPS}/worksheet" '
        'Target="worksheets/frozen.xml"/></Relationships>'
    )
    override = f'<Override PartName="/{part}" ContentType="{kind}"/></Types>'
    return parts | {
        part: record,
        book.main_part: text.replace(f"</{x}definedNames>", f"{names}</{x}definedNames>").encode(),
        links: parts[links].replace(b"</Relationships>", link.encode()),
        "[Content_Types].xml": parts["[Content_Types].xml"].replace(b"</Types>", override.encode()),
    }
