"""The sheets Results, Ratings and Lists."""

from openpyxl.formatting.rule import Rule
from openpyxl.styles.differential import DifferentialStyle
from openpyxl.styles.numbers import NumberFormat

from xl_acoustics.calc.requirements import CANNOT_TELL, MET, NOT_MET
from xl_acoustics.cells.values import ERROR_MARK, as_grid
from xl_acoustics.files import fingerprint
from xl_acoustics.files.addresses import Area, address
from xl_acoustics.project.pairs.bounds import SIGNS
from xl_acoustics.project.pairs.building import (
    IN_ORDER,
    JUDGED_COLUMNS,
    LEADING_COLUMNS,
    LISTED_IN_ORDER,
    MORE_REMARKS,
    PAIR_COLUMNS,
    RESULT_COLUMNS,
)
from xl_acoustics.project.pairs.inputs import RARE_FIELDS
from xl_acoustics.workbooks.building.headings import plain_heading
from xl_acoustics.workbooks.building.printing import PRINTED_RANKS, PRINTED_ROWS, ROWS_BY_RANK, rows_to_print
from xl_acoustics.workbooks.kit import verdicts
from xl_acoustics.workbooks.kit.catalogue import sources_page
from xl_acoustics.workbooks.kit.constructions import drop_down_lists
from xl_acoustics.workbooks.kit.draft import Draft
from xl_acoustics.workbooks.kit.formulas import echo, fx, in_place, joined, named, when
from xl_acoustics.workbooks.kit.page import CHANCE, GENERAL, SIGNED, Page
from xl_acoustics.workbooks.kit.template import Template

_ENTRY_ROWS, _FREE_FORMAT_ID = 45, 300
_NUMBERS_ONLY = "General;-General;General;"  # scripts read "not measured", which says nothing true of a prediction
FORMATS = {"airborne margin": SIGNED, "impact margin": SIGNED, "airborne chance": CHANCE, "impact chance": CHANCE}
FORMATS |= dict.fromkeys((*PAIR_COLUMNS[1 : PAIR_COLUMNS.index("airborne margin")], *JUDGED_COLUMNS), _NUMBERS_ONLY)


def heading(title: str) -> str:
    """Return the title of a column of results as the sheet shows it."""
    title = f"{title} of R′w" if title in ("C", "Ctr") else title
    return (title[0].upper() + title[1:]).replace("'", "′").removesuffix(" in words")


def column(template: Draft, title: str) -> Area:
    """Return the cells of this column of results."""
    return template.areas["pair_results"].column(RESULT_COLUMNS.index(title) if title != "judged on" else -1)


def lay_out(template: Template) -> None:
    """Lay out the results and their counts."""
    _results_page(template)
    _by_margin_page(template)
    sources_page(template, fx.CATALOGUE_ENTRIES(named.pair_entries_named, _ENTRY_ROWS), _ENTRY_ROWS)
    template.define("pair_entries_named", column(template, "entries"))
    page = template.page("Counts", "The pairs, counted", (30, 24, *[15] * 10), one_page=True)
    count = page.value("Room pairs", named.result_pairs, fx.COUNT(column(template, "rank")), GENERAL)
    for verdict in (MET, NOT_MET, CANNOT_TELL):
        name = named[f"result_{verdict.replace(' ', '_')}"]
        page.value(verdict.capitalize(), name, fx.COUNTIF(column(template, "verdict"), verdict), GENERAL)
    whole = fx.AND(count > 0, named.result_met.equals(count), named.usable, named.stray_pairs.equals(0))
    page.value("Filled outside the Pairs table", named.stray_pairs, fx.INDEX(named[fingerprint.STRAYS], 1), GENERAL)
    page.value("Without a failure", named.verdict_of_rest, when(fx.IFERROR(whole, False), MET, CANNOT_TELL), GENERAL)
    failed = fx.AND(named.result_not_met > 0, named.add_in_answers)
    page.value("The building", named.result_verdict, when(failed, NOT_MET, named.verdict_of_rest), GENERAL, "result")
    verdicts.rule_row(page)
    page.heading("The headings of the Pairs sheet, while all inputs are in place")
    page.array(
        page.at(1, template.inputs["pair_columns"].width),
        in_place(joined(named.pair_columns, "")),
        "faint",
        name=named.columns_in_place,
    )
    page.down()
    page.sheet.print_area = Area(page.name, 1, 1, page.row - 4, 5).local
    page.heading("The pair that Pairs describes above its table")
    row = fx.IFERROR(joined(fx.INDEX(named.pairs, named.last_pair, 0), ""), "")
    page.array(page.at(1, template.inputs["pairs"].width), row, "faint", name=named.last_pair_row)
    page.down()
    spare = ["like", *RARE_FIELDS]
    drop_down_lists(page, columns=spare, column_headings=[*map(plain_heading, spare)])


def _results_page(template: Template) -> None:
    printed = (24, 30, 0, 5, 4, 4.5, 9, 7, 6.5, 4, 9.5, 7, 10, 9, 10, 10, 9, 9, 9.5, 6, 50)
    widths = (*printed, *[58] * len(MORE_REMARKS), 8, 30, 30, 30, 11, 11)
    page = template.page("Results", "Results", widths, "report")
    page.put(Area(page.name, 1, 2, 1, 8), "These are in the order of Pairs. The next sheet has them by margin.", "note")
    titles = (*LEADING_COLUMNS, *RESULT_COLUMNS)
    header = page.filter_columns([heading(title) for title in titles], left=2)
    page.sheet.column_dimensions["C"].hidden = True  # the name again, with which result_table starts
    page.sheet.freeze_panes, page.sheet.print_title_rows = f"B{page.row}", "2:3"
    page.sheet.sheet_format.defaultRowHeight, page.sheet.sheet_format.customHeight = 24, True  # two lines of remarks
    # LibreOffice calls no function on a range that holds an error, and one bad row must spoil no other.
    pairs = fx.IFERROR(echo(named.pairs), ERROR_MARK)
    tables = (
        named[name]
        for name in ("elements", "layers", "spectra", "requirement", "requirements", "safety_margin", "products")
    )
    call = fx.IFNA(
        fx.ROOM_PAIRS(named.columns_in_place, pairs, *tables, "yes", "yes", named.low_bands, "yes"), "not measured"
    )
    whole = page.array(page.at(1, len(titles) + len(IN_ORDER), template.inputs["pairs"].height), call, "faint")
    _allow_deleted_rows(template, whole)
    in_order = whole.column(len(titles), len(IN_ORDER))
    template.define(named.results_in_order, in_order._replace(bottom=whole.top + LISTED_IN_ORDER - 1))
    table = template.define(named.pair_results, whole.column(len(LEADING_COLUMNS), len(RESULT_COLUMNS)))
    for at, title in enumerate(titles):
        _style(page, whole.column(at), title)
    remarks = column(template, "remarks")
    page.signals(column(template, "verdict"), doubt=named[f"${address(remarks.first)}"].given)
    page.signals(remarks)
    page.hide_errors(table.column(1, PAIR_COLUMNS.index("verdict") - 1))  # the row says that it has no result
    _mark_bounds(page)
    page.sheet.auto_filter.ref = header.to(table).local
    template.results(table=table.column(0, len(PAIR_COLUMNS)))
    _print_rows_in_use(page, table)


def _style(page: Page, cells: Area, title: str) -> None:
    style = "finding" if title.startswith(("remarks", "judged")) else "running" if title == "name" else "unruled"
    page.style(cells, style, FORMATS.get(title, GENERAL))


def _by_margin_page(template: Template) -> None:
    """Results is one array, which no program can sort."""
    page = template.page("By margin", "The pairs in order of margin", (7, 28, 12, 62, 10, 10), "report")
    page.note(f"The worst is first, and up to {LISTED_IN_ORDER} are listed. Margins are in dB; positive is good.")
    page.columns(["Pair number", *map(heading, IN_ORDER[1:])], left=4)
    page.sheet.freeze_panes, page.sheet.print_title_rows = f"C{page.row}", "2:4"
    rows = page.array(page.at(1, len(IN_ORDER), LISTED_IN_ORDER), named.results_in_order)
    for at, title in enumerate(IN_ORDER):
        _style(page, rows.column(at), title)
    _allow_deleted_rows(template, rows)
    template.define(ROWS_BY_RANK, rows.column(0))
    template.define("pair_remarks", column(template, "remarks"))
    remarks = fx.INDEX(named.pair_remarks, named[f"${address(rows.first)}"])
    page.signals(rows.column(2), doubt=fx.IFERROR(remarks.given, False))
    printed = min(LISTED_IN_ORDER, rows_to_print(as_grid(template.values.get("pairs"))))
    page.sheet.print_area = Area(page.name, 1, 1, rows.top + printed - 1, len(page.widths)).local


def _allow_deleted_rows(template: Template, array: Area) -> None:
    """Each row that is deleted from Pairs leaves a row of #N/A at the array's end, which is no failure."""
    template.may_be_unmeasured(array._replace(top=array.top + 1))


def _mark_bounds(page: Page) -> None:
    """Show ≥ or ≤ before the terms that are bounds, and "no data" for those without bands. The values stay."""
    signs = address(column(page.template, "bounds").first)
    for number, (title, sign) in enumerate(zip(("C50-3150", "CI50-2500"), SIGNS, strict=True)):
        marked = NumberFormat(_FREE_FORMAT_ID + number, f'"{sign} "0;"{sign} -"0')
        rule = Rule(
            "expression", formula=[f'ISNUMBER(SEARCH("{sign}",${signs}))'], dxf=DifferentialStyle(numFmt=marked)
        )
        page.sheet.conditional_formatting.add(column(page.template, title).local, rule)
    ratings = column(page.template, "name").cell(0).to(column(page.template, "verdict"))
    no_data = DifferentialStyle(numFmt=NumberFormat(_FREE_FORMAT_ID + len(SIGNS), ';;;"no data"'))
    rule = Rule("expression", formula=[f'{address(ratings.first)}="not measured"'], dxf=no_data)
    page.sheet.conditional_formatting.add(ratings.local, rule)


def _print_rows_in_use(page: Page, table: Area) -> None:
    """No spreadsheet program but Excel lets a print area follow its rows, so the sheet says when it is too short."""
    rows = rows_to_print(as_grid(page.template.values.get("pairs")))
    printed = page.template.define(PRINTED_ROWS, table.row(0).to(table.cell(rows - 1, len(PAIR_COLUMNS) - 1)))
    page.sheet.print_area = Area.at(page.name, (1, 1)).to(printed).local
    page.template.define(PRINTED_RANKS, printed.column(RESULT_COLUMNS.index("rank")))
    beyond = fx.COUNT(named[PRINTED_RANKS]) < named.result_pairs
    words = "Pairs have been added below the print area. Choose Acoustics > Upgrade."
    page.formula(Area(page.name, 1, 10, 1, 10), fx.IFERROR(when(beyond, words), ""), "notice")
