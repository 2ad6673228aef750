"""The pieces of a Summary sheet, on a grid of twelve columns."""

from collections.abc import Mapping, Sequence

from openpyxl.formatting.rule import FormulaRule
from openpyxl.styles import Font
from openpyxl.worksheet.hyperlink import Hyperlink

from xl_acoustics.calc.ratings import AIRBORNE_TERMS, IMPACT_TERMS
from xl_acoustics.files.addresses import Area
from xl_acoustics.workbooks.kit.damage import DAMAGED, REBUILD
from xl_acoustics.workbooks.kit.formulas import Formula, Names, Operand, echo, formula_of, fx, joined, named, when
from xl_acoustics.workbooks.kit.page import CHANCE, DAY, GENERAL, SIGNED, Page
from xl_acoustics.workbooks.kit.status import FINDINGS_SHOWN, NO_VALUE
from xl_acoustics.workbooks.kit.template import Template
from xl_acoustics.workbooks.kit.validation import DATE
from xl_acoustics.workbooks.kit.verdicts import ASTM_RATINGS, KINDS, RULE_ROOMS, RatingsGrid

SUMMARY_WIDTHS = (10.4,) * 12
PROJECT_DETAILS = {
    "project_name": "Project",
    "project_client": "Client",
    "project_subject": "Subject",
    "project_date": "Date",
    "project_author": "Prepared by",
    "project_checker": "Checked by",
    "project_organisation": "Organisation",
    "project_number": "Report number",
}
CHANCE_ASSUMES = (
    "The chance assumes that calculated minus measured is normally distributed with the published mean and deviation, "
    "that the building is like those compared and is built as drawn, and that ratings are whole decibels."
)
_MARGIN_TEXT = when(
    fx.OR(named.safety_margin.blank, named.safety_margin.equals(0)),
    "",
    joined(", safety margin ", named.safety_margin, " dB"),
)
_NO_RULE = "No rule is chosen, so there is no verdict"
SMALLER_ROOM = " into the smaller room"
_NO_RESULT = "no result"
_BASIC_TERMS = ("C", "Ctr", "CI")  # need no more bands than their rating
STATUS_LINE = fx.IFERROR(named.status, f"{DAMAGED}cells that it needs were deleted. {REBUILD}")


def summary_page(template: Template, title: str, standard: Operand) -> Page:
    """Start the Summary with the project's details and the method."""
    page = template.page("Summary", title, SUMMARY_WIDTHS, "report", one_page=True)
    details = list(PROJECT_DETAILS.items())
    for pair in zip(details[::2], details[1::2], strict=True):
        for (name, label), column in zip(pair, (1, 8), strict=True):
            page.put(page.at(column, 2), label if column == 1 else f"    {label}", "note")
            number_format = DAY if name == "project_date" else GENERAL
            page.formula(page.at(column + 2, 5 if column == 1 else 3), echo(named[name]), "label", number_format)
        page.down()
    detail(page, "Method", standard)
    return page


def detail(page: Page, label: str, text: Operand) -> None:
    """Add a labelled line to the project's details."""
    page.put(page.at(1, 2), label, "note")
    if isinstance(text, str):
        page.put(page.across(3), text)
    else:
        page.formula(page.across(3), fx.IFERROR(text, ""), "label")
    page.down()


def line(page: Page, text: Formula, style: str = "label") -> None:
    """Add a line of text across the sheet. It is empty where its formula fails."""
    page.formula(page.across(), fx.IFERROR(text, ""), style)
    page.down()


def project_fields(page: Page) -> None:
    """Add the inputs that name the project and who worked on it."""
    page.heading("Project")
    for name, label in PROJECT_DETAILS.items():
        field = page.long_field if name in ("project_name", "project_subject", "project_organisation") else page.field
        field(label, name, DATE if name == "project_date" else None)


def project_fields_beside(page: Page, column: int) -> None:
    """Add the same inputs in two columns at the right of rows that are laid out already."""
    page.style(page.at(column, 2), "heading")
    page.put(page.at(column), "Project", "heading")
    for name, label in PROJECT_DETAILS.items():
        page.down()
        page.put(page.at(column), label)
        page.input(page.at(column + 1), name, DATE if name == "project_date" else None)


def shown(cell: Operand, as_number: Operand | None = None, missing: Operand = NO_VALUE) -> Formula:
    """Return a formula for a result as the Summary shows it. The status line says why one is missing."""
    return when(fx.ISNUMBER(cell), cell if as_number is None else as_number, missing)


def rating_text(
    symbol: Operand,
    rating: Operand,
    terms: Sequence[tuple[str, Operand]] = (),
    sign: Operand = "=",
    missing: Operand = _NO_RESULT,
) -> Formula:
    """Return a formula that writes a rating with its terms, such as "R′w (C; Ctr) = 57 (-2; -6) dB"."""
    names = f" ({'; '.join(name for name, _ in terms)}) " if terms else " "
    values = [part for (_, cell), mark in zip(terms, (" (", "; "), strict=False) for part in (mark, cell)]
    number = joined(symbol, names, sign, " ", rating, *values, ") dB" if terms else " dB")
    why_not = when(fx.ISERR(rating), _NO_RESULT, missing) if missing is not _NO_RESULT else missing
    return when(fx.ISNUMBER(rating), number, joined(symbol, ": ", why_not))


def grid_text(grid: RatingsGrid, label: str, sign: Operand = "=", missing: Operand = _NO_RESULT) -> Formula:
    """Return a formula that writes one rating of a grid with its usual terms."""
    terms = [(term, grid[f"{label}+{term}"]) for term in (("CI",) if "L" in label else ("C", "Ctr"))]
    return rating_text(label.replace("'", "′"), grid[label], terms, sign, missing)


def headlines(page: Page, *formulas: Formula) -> None:
    """Add the main results with the verdict beside them, and the status. The input sheets repeat the first two."""
    page.heading("Result")
    *areas, verdict = page.cells([5, 4, 3] if len(formulas) == 2 else [3] * 4)
    for n, (area, formula) in enumerate(zip(areas, formulas, strict=True), 1):
        text = when(named.no_headline.blank, formula, named.no_headline if n == 1 else "")
        page.formula(area, text, "headline", name=named[f"headline_{n}"])
    page.signals(page.formula(verdict, named.verdict_in_words, "headline"), doubt=named.warning_count > 0)
    page.height(28)
    page.down()
    _status_lines(page)


def judged_first(page: Page, kind: str, usual: Formula, how: Operand = "", sign: Operand = "=") -> Formula:
    """Return the headline of a kind of sound: `usual`, unless the rule judges another value, or judges it `how`.

    Its steps are added to this sheet of workings.
    """
    it, descriptor, value = Names(kind), named[f"{kind}_descriptor"], named[f"{kind}_value"]
    page.heading(f"The {kind} headline")
    # A descriptor may end in the margin that the rule asks of a prediction, which its value does not include.
    end = fx.SEARCH(" + ", joined(fx.SUBSTITUTE(descriptor, " − ", " + "), " + ")) - 1
    of_two = when(fx.ISNUMBER(fx.SEARCH(" and ", descriptor)), "The worse of ")
    label = when(fx.ISNUMBER(value), joined(of_two, fx.SUBSTITUTE(fx.LEFT(descriptor, end), "'", "′")))
    is_other = fx.IFERROR(fx.SEARCH(joined(it.judged_label, " "), it.usual_headline), 0).differs(1)
    is_other = fx.OR(is_other, how.given) if isinstance(how, Formula) else is_other
    page.value("The usual one", it.usual_headline, usual, GENERAL, "running")
    page.value("The rule judges", it.judged_label, fx.IFERROR(label, ""), GENERAL, "running")
    judged = when(it.judged_label.blank, "", joined(it.judged_label, " ", sign, " ", fx.ROUND(value, 1), " dB", how))
    page.value("With its value", it.judged_headline, judged, GENERAL, "running")
    page.value("That is another value", it.is_judged_first, fx.AND(it.judged_label.given, is_other), GENERAL)
    chosen = when(it.is_judged_first, it.judged_headline, it.usual_headline)
    return page.value("In words", it.headline, chosen, GENERAL, "running")


def _status_lines(page: Page) -> None:
    cell = page.formula(page.across(), STATUS_LINE, "label")
    page.sheet[cell.local].hyperlink = Hyperlink(cell.local, location=page.template.area(named.listed_text_1).absolute)
    page.signals(page.at(1, 1, 1 + FINDINGS_SHOWN))
    page.down()
    for n in range(1, FINDINGS_SHOWN + 1):
        page.formula(page.across(), named[f"finding_{n}"], "finding")
        page.height(23)
        page.down()


def _if_tested(label: str, tested: Mapping[str, Formula] | None, formula: Formula) -> Formula:
    return when(tested[label], formula) if tested and label in tested else formula


def _by_name(page: Page, cell: Area) -> Operand:
    """Return the name that this cell has as a result, if it has one."""
    names = (name for name, area in page.template.areas.items() if name.startswith("result_") and area == cell)
    return next((named[name] for name in names), cell)


def term_titles(page: Page, header: Area, cells: Mapping[str, Sequence[Area]]) -> None:
    """Put the title of each term in a header's cells. One that needs more bands shows only where it has a value."""
    for column, (term, values) in enumerate(cells.items()):
        if term not in _BASIC_TERMS:
            page.formula(header.column(column), when(fx.COUNT(*values) > 0, term), "column")


def ratings_table(
    page: Page,
    grid: RatingsGrid,
    title: str,
    labels: Sequence[str],
    terms: Sequence[str],
    *,
    sign: Formula | None = None,
    tested: Mapping[str, Formula] | None = None,
    low_sign: Formula | None = None,
    missing: Operand = NO_VALUE,
) -> None:
    """Add a row for each rating, with its terms.

    `sign` stands before a rating that is only a limit, and is otherwise =; `low_sign` is that of the terms from 50 Hz.
    A rating whose condition in `tested` fails is left out.
    """
    spans = [3, *[1] * (1 + len(terms))]
    header = page.columns([title, "Rating", *terms], spans)
    term_titles(page, header.column(4), {term: [grid[f"{label}+{term}"] for label in labels] for term in terms})
    for label in labels:
        first, rating, *rest = page.cells(spans)
        page.formula(first, _if_tested(label, tested, formula_of(label.replace("'", "′"))), "label")
        cell = _by_name(page, grid[label])
        page.formula(rating, _if_tested(label, tested, shown(cell, _marked(cell, sign), missing)), "result")
        for area, term in zip(rest, terms, strict=True):
            cell = _by_name(page, grid[f"{label}+{term}"])
            text = shown(cell, _marked(cell, low_sign if "50-" in term else None), "")
            page.formula(area, _if_tested(label, tested, text), "term")
        page.down()


def terms_left_out(page: Page, grid: RatingsGrid, labels: Sequence[str], is_measured: bool = False) -> None:
    """Add the one line that stands for all terms that these ratings lack."""
    lacking = []
    for label in labels:
        terms = list(IMPACT_TERMS if "L" in label else AIRBORNE_TERMS)
        cells = grid[f"{label}+{terms[0]}"].to(grid[f"{label}+{terms[-1]}"])
        lacking.append(fx.AND(fx.ISNUMBER(grid[label]), fx.COUNT(cells) < len(terms)))
    why = "were not measured" if is_measured else "an input lacks"
    text = f"Terms that are not shown need thirds under 100 Hz or over 3150 Hz, which {why}."
    line(page, when(fx.OR(*lacking), text), "note")


def _marked(value: Operand, sign: Formula | None) -> Formula:
    return formula_of(value) if sign is None else when(sign.equals("="), value, joined(sign, " ", value))


def field_ratings(
    page: Page,
    grid: RatingsGrid,
    airborne: Sequence[str],
    *,
    signs: Mapping[str, Formula] | None = None,
    tested: Mapping[str, Formula] | None = None,
    low_signs: Mapping[str, Formula] | None = None,
    is_measured: bool = False,
) -> None:
    """Add the tables of airborne and impact ratings between rooms, and ASTM's if the rule asks for one of those."""
    signs, low, missing = signs or {}, low_signs or {}, named.not_measured if is_measured else NO_VALUE
    impact = "L'n,w", "L'nT,w"
    for kind, labels, terms in (("airborne", airborne, AIRBORNE_TERMS), ("impact", impact, IMPACT_TERMS)):
        beside = page.at(7, 6, 3)
        looks = {"sign": signs.get(kind), "low_sign": low.get(kind)}
        title = f"{kind.capitalize()}, dB"
        ratings_table(page, grid, title, labels, list(terms), tested=tested, missing=missing, **looks)
    page.formula(beside.row(0).column(0, 6), when(named.asks_for_astm, "ASTM ratings"), "column")
    for at, key in enumerate((key for key in ASTM_RATINGS if key in grid.labels), 1):
        is_shown = fx.AND(named.asks_for_astm, tested[key]) if tested and key in tested else named.asks_for_astm
        page.formula(beside.cell(1, at), when(is_shown, key), "unruled")
        sign = signs.get("impact" if key in ("AIIC", "NISR") else "airborne")
        at_least = None if sign is None else when(sign.equals("="), "=", "≥")
        value = shown(grid[key], _marked(grid[key], at_least), missing)
        page.formula(beside.cell(2, at), when(is_shown, value), "unruled")
    terms_left_out(page, grid, ["DnT,w", "L'n,w"], is_measured)


def verdict_cell(page: Page, area: Area, verdict: Formula) -> None:
    """Show a verdict in its colour, which for met is green only without warnings. It is empty until there is input."""
    page.signals(page.formula(area, when(named.is_waiting, "", verdict)), doubt=named.warning_count > 0)


def rule_lines(page: Page, basis: Sequence[Formula] = (), no_rule: Operand = _NO_RULE) -> None:
    """Add the rule, and under it its rooms and the sentences on how it is judged."""
    page.heading("Requirement")
    line(page, when(named.rule_name.equals("none"), no_rule, joined(named.rule_name, _MARGIN_TEXT)))
    line(page, joined(RULE_ROOMS, *basis), "note")


def verdict_table(
    page: Page,
    last: tuple[str, str, str] | None = None,
    signs: Mapping[str, Formula] | None = None,
    kinds: Sequence[str] = KINDS,
    basis: Sequence[Formula] = (),
    no_rule: Operand = _NO_RULE,
) -> None:
    """Lay out the rule and how the results stand against it.

    `last` is a further column: its title, its cells' name after the kind, and their number format. `basis` are
    sentences on how the rule is judged.
    """
    rule_lines(page, basis, no_rule)
    spans = [1, 3, 1, 1, 1, 2, 3] if last else [2, 4, 1, 1, 1, 3]
    page.columns(["", "Descriptor", "Value", "Limit", "Margin", "Verdict", *([last[0]] if last else [])], spans, left=2)
    for kind in kinds:
        label, descriptor, value, limit, margin, verdict, *extra = page.cells(spans)
        page.put(label, kind.capitalize())
        page.formula(descriptor, fx.IFERROR(fx.SUBSTITUTE(named[f"{kind}_descriptor"], "'", "′"), ""), "label")
        page.formula(value, fx.IFERROR(_marked(named[f"{kind}_value"], (signs or {}).get(kind)), ""))
        page.formula(limit, fx.IFERROR(named[f"{kind}_limit"], ""))
        page.formula(margin, fx.IFERROR(named[f"{kind}_margin"], ""), number_format=SIGNED)
        verdict_cell(page, verdict, named[f"{kind}_final"])
        if last:
            page.formula(
                extra[0], when(named.usable, fx.IFERROR(named[f"{kind}_{last[1]}"], "")), number_format=last[2]
            )
        page.down()


WITH_CHANCE = ("Chance to pass a test", "chance", CHANCE)


def finish(page: Page) -> None:
    """End the Summary with room for signatures. Without the add-in, its results are struck out."""
    page.height(32)
    for area, text in zip(page.cells([6, 6]), ("Signed:", "Checked:"), strict=True):
        page.put(area, text)
    status = next(area for area, text in page.formulas.values() if text == STATUS_LINE.text)
    stale = FormulaRule(formula=[fx.NOT(named.add_in_answers).text], font=Font(color="999999", strike=True))  # type: ignore[no-untyped-call]
    page.sheet.conditional_formatting.add(Area(page.name, status.top + 1, 1, page.row, len(page.widths)).local, stale)
    page.down()
    page.end_printing()
