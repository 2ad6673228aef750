"""The sheets Uses and Chosen: from the column Use of Measurements to a block of rows for each use, with its checks."""

from xl_acoustics.workbooks.field_test.inputs import REMARK, flag_odd
from xl_acoustics.workbooks.field_test.uses import (
    DECAY,
    MOST_ROWS_IN_USE,
    USES,
    Use,
    given_count,
    room_for,
    shows_marked,
    squeezed,
)
from xl_acoustics.workbooks.kit.bands import band_cells, band_page
from xl_acoustics.workbooks.kit.checks import Checks
from xl_acoustics.workbooks.kit.draft import Draft
from xl_acoustics.workbooks.kit.formulas import (
    BAD_VALUE,
    Formula,
    Names,
    Operand,
    filled_count,
    formula_of,
    fx,
    joined,
    named,
    when,
)
from xl_acoustics.workbooks.kit.page import GENERAL, HUNDREDTHS, TENTHS, Page
from xl_acoustics.workbooks.kit.template import Template

_WIDTHS = (34, 18, 14, 20, 24, 9, 44, 44)
_UPGRADE = "Upgrade the workbook, which makes room"


def lay_out(template: Template) -> None:
    """For a test that has the sheet Measurements."""
    page = template.page("Uses", "What each measurement is used for", _WIDTHS)
    _list_uses(page)
    _list_measurements(page)
    page.heading("All together")
    resized = fx.OR(
        fx.ROWS(named.measurement_use) > fx.ROWS(named.row_keys),
        fx.ROWS(named.measurement_use).differs(fx.ROWS(named.measurements)),
    )
    page.value("Rows were inserted", named.has_new_rows, resized, GENERAL)
    faults = filled_count(named.use_faults, named.row_faults) + named.has_new_rows
    page.value("The uses fit; otherwise an error", named.uses_fit, when(faults.equals(0), True, BAD_VALUE), GENERAL)
    _chosen_page(template)
    for use in USES:
        if shows_marked(template, use):
            _show_in_input(template, use)


def _show_in_input(template: Template, use: Use) -> None:
    block, chosen = template.inputs[use.input_name], template.area(Names(use.input_name).chosen)
    page = next(page for page in template.pages if page.name == block.sheet)
    for row in range(chosen.height):
        for band in range(chosen.width):
            number_format = HUNDREDTHS if use.code == DECAY else TENTHS
            page.formula(block.cell(row, band), formula_of(chosen.cell(row, band)), "value", number_format)


def _is_also_typed(template: Draft, use: Use) -> Formula:
    block, chosen = named[use.input_name], Names(use.input_name).chosen
    if not shows_marked(template, use):
        return filled_count(block) > 0
    rows = room_for(template, use)
    beside = formula_of(template.inputs[use.input_name].row(0).to(template.inputs[use.input_name].row(rows - 1)))
    return filled_count(block) > fx.SUMPRODUCT(chosen.given * beside.equals(chosen))


def _first_of(*cases: tuple[Formula, Operand]) -> Formula:
    """The text of the first case that holds, or none."""
    (condition, text), *rest = cases
    return when(condition, text, _first_of(*rest) if rest else "")


def _has(word: Operand, text: Formula) -> Formula:
    return fx.ISNUMBER(fx.SEARCH(word, text))


def _list_uses(page: Page) -> None:
    template = page.template
    page.heading("Uses", "Case and spaces do not matter in the column Use.")
    page.columns(["Use", "Without spaces", "Number", "Room", "Marked", "Room for", "Fault"])
    table = page.at(1, 7, len(USES))
    for column, name in enumerate(("use_names", "use_codes", "use_numbers", "use_rooms")):
        template.define(name, table.column(column))
    template.define("use_faults", table.column(6))
    for number, use in enumerate(USES, 1):
        page.put(page.at(1), use.code)
        for column, value in ((2, squeezed(use.code)), (3, number), (4, use.room)):
            page.put(page.at(column), value, "value")
        marked = Names(use.input_name).marked
        page.formula(page.at(5), fx.COUNTIF(named.row_uses, page.at(3)), name=marked)
        room = formula_of(page.formula(page.at(6), fx.ROWS(Names(use.input_name).chosen)))
        advice = f"{_UPGRADE} for up to {MOST_ROWS_IN_USE}"
        cases: list[tuple[Formula, Operand]] = [
            (marked.equals(0), ""),
            (marked > room, joined(marked, " are marked, and there is room for ", room, f". {advice}")),
            (_is_also_typed(template, use), f"it is also typed in {use.input_name}; keep one of the two"),
        ]
        if use.corner_of:
            cases.append((given_count(template, use.corner_of).equals(0), "these corners belong to no position"))
        if use.other_room:
            unpaired = "a loudspeaker position needs both source and receiving levels"
            cases.append((given_count(template, use.other_room).equals(0), unpaired))
        page.formula(page.at(7), _first_of(*cases), "label")
        page.down()


def _list_measurements(page: Page) -> None:
    template = page.template
    page.heading("Measurements", "A row for each row of that sheet. The key is the use and a running count.")
    page.columns(["Row", "Use", "Its number", "Key", "Quantity", "Is a mean", "Fault", "Doubt"])
    table = page.at(1, len(_WIDTHS), template.inputs["measurements"].height)
    for column, name in {2: "uses", 3: "keys", 5: "means", 6: "faults", 7: "doubts"}.items():
        template.define(f"row_{name}", table.column(column))
    for count in range(1, table.height + 1):
        row = formula_of(page.put(page.at(1), count, "value"))
        code, number, _, kind = (formula_of(page.at(column)) for column in range(2, 6))
        typed = fx.SUBSTITUTE(fx.INDEX(named.measurement_use, row), " ", "")
        cells = (
            when(row > fx.ROWS(named.measurement_use), "", typed),
            when(code.blank, "", fx.SUMPRODUCT(named.use_codes.equals(code) * named.use_numbers)),
            when(code.blank, "", joined(code, "#", fx.COUNTIF(table.column(2).cell(0).to(page.at(3)), number))),
            when(code.blank, "", joined(fx.INDEX(named.measurement_kinds, row), "")),
            when(code.equals(DECAY), 1 * _has("mean", kind)),
        )
        for column, cell in enumerate(cells, 2):
            page.formula(page.at(column), cell)
        page.formula(page.at(7), _fault(row, code, number, kind), "label")
        page.formula(page.at(8), _doubt(row, code, number, kind), "label")
        page.down()


def _fault(row: Formula, code: Formula, number: Formula, kind: Formula) -> Formula:
    is_time = fx.LEFT(kind, 4).equals("time")
    return _first_of(
        (code.blank, ""),
        (number.equals(0), "that is no use; pick one from the list"),
        (fx.INDEX(named.measurement_numbers, row).blank, "it was passed over, and cannot be used"),
        (fx.COUNT(fx.INDEX(named.measurement_bands, row, 0)).equals(0), "no band was measured"),
        (_has("octaves", kind), "it is in octaves, and a field test takes third-octave bands"),
        (fx.AND(code.equals(DECAY), fx.NOT(is_time)), "it holds decibels, not reverberation times"),
        (fx.AND(code.differs(DECAY), is_time), "it holds reverberation times, not sound pressure levels"),
        (fx.LEFT(kind, 6).equals("impact"), "it holds a test's result, not sound pressure levels"),
    )


def _doubt(row: Formula, code: Formula, number: Formula, kind: Formula) -> Formula:
    rooms = fx.OR(*(_has(room, kind) for room in ("source", "receiving", "background")))
    is_elsewhere = fx.AND(rooms, fx.NOT(_has(fx.INDEX(named.use_rooms, number), kind)))
    return _first_of(
        (fx.N(number).equals(0), ""),
        (fx.OR(is_elsewhere, _has("corner", kind) > _has("corner", code)), joined("its labels say ", kind)),
        (fx.OR(_has("imum", kind), fx.LEFT(kind, 1).equals("i")), joined("it seems to be ", kind)),
        (_has("for sure", fx.INDEX(named.measurement_remarks, row)), "check that its bands are unweighted"),
    )


def _chosen_page(template: Template) -> None:
    page = band_page(template, "Chosen", "The measurements that are marked for each use", beside=REMARK)
    page.note("The second column has each one's row in the table of Measurements.")
    for use in USES:
        page.heading(use.code.capitalize())
        chosen, rows = Names(use.input_name).chosen, room_for(template, use)
        template.define(chosen, band_cells(page, rows))
        if use.room != "background" and use.code != DECAY and not use.corner_of:
            flag_odd(page, chosen)
        for count in range(1, rows + 1):
            found = fx.IFERROR(fx.MATCH(f"{squeezed(use.code)}#{count}", named.row_keys, 0), "")
            row = formula_of(page.formula(page.at(2), found))
            page.formula(page.at(1), when(row.blank, "", fx.INDEX(named.measurement_names, row)), "label")
            bands = fx.INDEX(named.measurement_bands, row, 0)
            values = when(row.blank, "", when(bands.blank, "", bands))
            page.array(band_cells(page), values, number_format=HUNDREDTHS if use.code == DECAY else TENTHS)
            page.down()


def check(checks: Checks) -> None:
    """Each guard of `site`, and those of the typed inputs on the rows that take their place."""
    checks.add("Measurements", when(named.has_new_rows, f"Error: rows were inserted. {_UPGRADE}", "ok"), order=0)
    for level, findings in (("Error", named.row_faults), ("Warning", named.row_doubts)):
        row = _first_filled(checks, findings)
        number, name, code = (fx.INDEX(named[f"measurement_{part}"], row) for part in ("numbers", "names", "use"))
        more = when(filled_count(findings) > 1, "; the sheet Uses has more")
        text = joined(f"{level}: measurement ", number, " '", name, "', marked ", code, ": ", fx.INDEX(findings, row))
        checks.add("Measurements", when(row > 0, joined(text, more), "ok"), lines=2, order=0)
    row = _first_filled(checks, named.use_faults)
    text = joined("Error: ", fx.INDEX(named.use_names, row), ": ", fx.INDEX(named.use_faults, row))
    checks.add("Measurements", when(row > 0, text, "ok"), lines=2, order=0)
    for use in USES:
        if not use.corner_of:
            _, kind, fewest, _ = checks.template.input_checks[use.input_name].arguments
            chosen = Names(use.input_name).chosen
            finding = fx.POSITIONS_CHECK(chosen, kind, fewest, fx.ROW(fx.INDEX(chosen, 1, 1)))
            is_only_here = fx.AND(Names(use.input_name).marked > 0, filled_count(named[use.input_name]).equals(0))
            checks.add(f"{use.code}, on the sheet Chosen", when(is_only_here, finding, "ok"))


def _first_filled(checks: Checks, column: Formula) -> Formula:
    """Its place in the column, or 0, in a cell beside the next finding."""
    page = checks.page
    return formula_of(page.array(page.at(4), fx.IFERROR(fx.MATCH(1, 1 * column.given, 0), 0), "faint"))
