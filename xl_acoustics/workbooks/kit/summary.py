"""The pieces of a Summary sheet, on a grid of twelve columns."""

from collections.abc import Sequence

from openpyxl.worksheet.hyperlink import Hyperlink

from xl_acoustics.calc.ratings import AIRBORNE_TERMS, IMPACT_TERMS
from xl_acoustics.files.addresses import Area
from xl_acoustics.workbooks.kit.page import CHANCE, DAY, GENERAL, SIGNED, Page
from xl_acoustics.workbooks.kit.rules import DATE
from xl_acoustics.workbooks.kit.template import Template
from xl_acoustics.workbooks.kit.verdicts import RatingsGrid

SUMMARY_WIDTHS = (10.4,) * 12
_DETAILS = {
    "project_name": "Project",
    "project_client": "Client",
    "project_subject": "Subject",
    "project_date": "Date",
    "project_author": "Prepared by",
    "project_checker": "Checked by",
}
_NO_ADD_IN = "Error: the xl_acoustics add-in does not answer, so do not use these results. Run xl-acoustics doctor."
RULE_TEXT = (
    'IFERROR(IF(requirement="","none",requirement)&", safety margin "&IF(safety_margin="",0,safety_margin)&" '
    'dB","error")'
)
CHANCE_ASSUMES = (
    "The chance assumes that calculated minus measured is normally distributed with the published mean and deviation, "
    "that the building is like those compared and is built as drawn, and that ratings are whole decibels."
)


def summary_page(template: Template, title: str) -> Page:
    return template.page("Summary", title, SUMMARY_WIDTHS, "report", one_page=True)


def project_fields(page: Page) -> None:
    page.heading("Project")
    for name, label in _DETAILS.items():
        page.field(label, name, DATE if name == "project_date" else None)


def echo(name: object) -> str:
    """A blank stays blank, where a plain reference would show 0."""
    return f'IF({name}="","",{name})'


def project_details(page: Page) -> None:
    details = list(_DETAILS.items())
    for pair in zip(details[::2], details[1::2], strict=True):
        for (name, label), column in zip(pair, (1, 8), strict=True):
            page.put(page.at(column, 2), label if column == 1 else f"    {label}", "note")
            page.formula(
                page.at(column + 2, 5 if column == 1 else 3),
                echo(name),
                "label",
                DAY if name == "project_date" else GENERAL,
            )
        page.down()


def shown(cell: Area) -> str:
    return f'IF(ISNUMBER({cell}),{cell},IF(ISNA({cell}),"not measured","error"))'


def status_line(page: Page, checks: Area, consequence: str = "do not use these results") -> None:
    errors, warnings = (f'COUNTIF({checks},"{word}*")' for word in ("error", "warning"))
    formula = (
        f'IF({errors}>0,"Error in the input: {consequence}. Click here for the cause, on the Checks sheet.",'
        f'IF({warnings}>0,"Warnings: "&{warnings}&". Read them on the Checks sheet.","OK: the checks found no '
        'problem."))'
    )
    # Any edit makes this try the add-in, even in a program that leaves the other cells as they were stored.
    unanswered = f"ISERROR(NUMBERS_READ(0*COUNTA({','.join(map(str, page.template.input_regions()))})))"
    cell = page.formula(page.across(), f'IF({unanswered},"{_NO_ADD_IN}",{formula})', "label")
    page.signals(cell)
    page.sheet[cell.local].hyperlink = Hyperlink(cell.local, location=checks.cell(0).absolute)
    page.down()


def rating_text(symbol: str, rating: Area, terms: Sequence[tuple[str, Area]] = ()) -> str:
    names = f" ({'; '.join(name for name, _ in terms)})" if terms else ""
    values = '&" ("&' + '&"; "&'.join(str(cell) for _, cell in terms) + '&")"' if terms else ""
    return f'IF(ISNUMBER({rating}),"{symbol}{names} = "&{rating}{values}&" dB","{symbol}: "&{shown(rating)})'


def headlines(page: Page, *formulas: str) -> None:
    page.heading("Result")
    for area, formula in zip(page.cells([12 // len(formulas)] * len(formulas)), formulas, strict=True):
        page.formula(area, formula, "headline")
    page.height(28)
    page.down()


def field_headlines(page: Page, grid: RatingsGrid) -> None:
    airborne = rating_text("R′w", grid["R'w"], [("C", grid["R'w+C"]), ("Ctr", grid["R'w+Ctr"])])
    headlines(page, airborne, rating_text("L′n,w", grid["L'n,w"], [("CI", grid["L'n,w+CI"])]))


def ratings_table(
    page: Page, grid: RatingsGrid, title: str, labels: Sequence[str], terms: Sequence[str], span: int = 3
) -> None:
    spans = [span, *[1] * (1 + len(terms))]
    page.columns([title, "Rating", *terms], spans)
    for label in labels:
        first, *rest = page.cells(spans)
        page.put(first, label.replace("'", "′"))
        for area, term in zip(rest, ("", *terms), strict=True):
            page.formula(area, shown(grid[f"{label}+{term}"]), "term" if term else "result")
        page.down()


def field_ratings(page: Page, grid: RatingsGrid) -> None:
    ratings_table(page, grid, "Airborne, dB", ("R'w", "DnT,w"), list(AIRBORNE_TERMS))
    beside = page.at(8, 5, 3)
    ratings_table(page, grid, "Impact, dB", ("L'n,w", "L'nT,w"), list(IMPACT_TERMS))
    page.put(beside.row(0), "North American ratings", "column left")
    for row, (label, key) in enumerate((("Apparent STC", "ASTC"), ("Apparent IIC", "AIIC")), 1):
        page.put(beside.row(row).column(0, 4), label)
        page.formula(beside.cell(row, 4), shown(grid[key]), "result")


def verdict_table(page: Page, assessed: Area, with_chance: bool = False, verdicts: Area | None = None) -> None:
    """Also defines result_verdict and the margins. `verdicts` replaces the three that `assessed` holds."""
    verdicts = verdicts or assessed.column(4)
    page.heading("Requirement")
    rule, overall = page.cells([9, 3])
    page.formula(rule, RULE_TEXT, "label")
    overall = page.formula(overall, f'IFERROR({verdicts.cell(2)},"cannot tell")', "result")
    page.signals(overall)
    page.down()
    spans = [1, 4, 1, 1, 1, 2, 2] if with_chance else [2, 4, 1, 1, 1, 3]
    page.columns(
        ["", "Descriptor", "Value", "Limit", "Margin", "Verdict", "Chance to pass a test"][: len(spans)], spans, left=2
    )
    for row, kind in enumerate(("Airborne", "Impact")):
        label, descriptor, *cells = page.cells(spans)
        page.put(label, kind)
        page.formula(descriptor, f'IFERROR({assessed.cell(row)},"error")', "label")
        for column, area in enumerate(cells, 1):
            source, otherwise = (verdicts.cell(row), "cannot tell") if column == 4 else (assessed.cell(row, column), "")
            page.formula(
                area, f'IFERROR({source},"{otherwise}")', number_format={3: SIGNED, 5: CHANCE}.get(column, GENERAL)
            )
        page.signals(cells[3])
        page.template.results(**{f"{kind.lower()}_margin": assessed.cell(row, 3)})
        page.down()
    page.template.results(verdict=overall)


def signatures(page: Page) -> None:
    page.height(32)
    for area, text in zip(page.cells([6, 6]), ("Signed:", "Checked:"), strict=True):
        page.put(area, text)
    page.down()
