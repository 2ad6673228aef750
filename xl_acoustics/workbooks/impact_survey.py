"""impact_survey.xlsx: low-frequency impact sound as residents hear it, for one floor and for a study."""

from dataclasses import dataclass

import numpy as np

from xl_acoustics import data
from xl_acoustics.calc import residents
from xl_acoustics.calc.bands import THIRDS, span
from xl_acoustics.calc.requirements import CANNOT_TELL, MET, NOT_MET
from xl_acoustics.cells import scalars, spectra
from xl_acoustics.files.addresses import Area
from xl_acoustics.workbooks.kit import summary, verdicts
from xl_acoustics.workbooks.kit.bands import (
    BAND_WIDTHS,
    band_input,
    band_row,
    chart_row,
    chart_step,
    reference_curve,
    step,
)
from xl_acoustics.workbooks.kit.charts import score_chart, spectrum_chart
from xl_acoustics.workbooks.kit.closing import Checks, about_page, check_call, same_rows
from xl_acoustics.workbooks.kit.page import HUNDREDTHS, TENTHS, Page
from xl_acoustics.workbooks.kit.template import Inputs, Template
from xl_acoustics.workbooks.room_pair.cases import published_rows

_INDICES = data.table("impact_indices")
_SURVEY = data.table("survey")
_OWN_CONTOUR = "your contour"
_TIMBER, _CONCRETE = (np.array(published_rows(case)["L'n"]) for case in ("iso_timber", "iso_heavy"))
_MADE_UP = (
    (_TIMBER + 6, 3.1),
    (_TIMBER, 4.3),
    (_TIMBER - 4, 4.9),
    (_CONCRETE + 12, 3.6),
    (_CONCRETE + 6, 4.8),
    (_CONCRETE, 6.1),
)
EXAMPLE = {
    **verdicts.requirement_inputs("Hagberg 2005, minimum"),
    "project_name": "Example",
    "project_subject": "The timber floor of ISO 12354-2 Annex G",
    "floor_Ln": _TIMBER.tolist(),
    "own_contour": residents.knee_contour(125, 3).relative.tolist(),
    "own_buildings": [
        [f"made-up example {n}", score, *levels.round(1).tolist()] for n, (levels, score) in enumerate(_MADE_UP, 1)
    ],
}
_LIMITS = (
    "The lines come from 22 Swedish residential buildings, for sound from the floor above. They do not hold "
    "sideways, or above a "
    "score of 6.4. The limits are Hagberg's proposals, not law."
)


def _shown_name(index: str) -> str:
    return index.replace("'", "′").replace("bodlund", "Bodlund").replace("hagberg", "Hagberg ")


def _index_formula(index: str, levels: str) -> str:
    if index == _OWN_CONTOUR:
        return f"IMPACT_INDEX({levels},own_contour)"
    if index in residents.CONTOURS:
        return f'IMPACT_INDEX({levels},"{index}")'
    term = index.partition("+")[2]
    return f"LNW_717({levels})" + (f'+CI_717({levels},"{term}")' if term else "")


@dataclass(frozen=True)
class _Study:
    scores: Area
    indices: dict[str, Area]
    lines: dict[str, Area]  # intercept, slope and r, in a column


def build(values: Inputs) -> Template:
    template = Template("impact_survey", {**EXAMPLE, **values})
    first = summary.summary_page(template, "Impact sound as residents hear it")
    study = template.page(
        "Study", "Impact indices against residents' scores", summary.SUMMARY_WIDTHS, "report", one_page=True
    )
    page = template.page("Input", "The floor", (34, 36, 44), "input", one_page=True)
    page.heading("Receiving room", "The floor's spectrum goes on the Floor sheet.")
    page.field("Volume", "receiving_volume", scalars.VOLUME, "Only for a rule in L′nT,w")
    verdicts.requirement_fields(page)
    summary.project_fields(page)
    _spectrum_pages(template)
    verdicts.requirements_page(template)
    published = _published_page(template)
    own, drawn, search = _own_page(template)

    workings = template.band_page("Workings", "Workings for the floor")
    step(workings, "The floor", "LNT_FROM_LN")
    level = band_row(workings, "As read", "L′n", "SPECTRUM_READ(floor_Ln)")
    standardised = band_row(
        workings, "Standardised", "L′nT", f'IF(receiving_volume="","n/a",LNT_FROM_LN({level},receiving_volume))'
    )
    page = template.page("Ratings", "Ratings and verdict", verdicts.RATINGS_WIDTHS, one_page=True)
    step(page, "Indices and scores", "IMPACT_INDEX", "IMPACT_SCORE")
    page.columns(["Index", "dB", "Score"])
    floor = page.at(2, 2, len(_INDICES) + 1)
    template.may_be_unmeasured(floor)
    for index in (*(row["index"] for row in _INDICES), _OWN_CONTOUR):
        page.put(page.at(1), index)
        formula = _index_formula(index, str(level))
        value = page.formula(
            page.at(2), f"IF(COUNTA(own_contour)=0,NA(),{formula})" if index == _OWN_CONTOUR else formula, "result"
        )
        if index != _OWN_CONTOUR:
            page.formula(page.at(3), f"IMPACT_SCORE({value},{page.at(1)})", number_format=TENTHS)
        page.down()
    verdicts.ratings_heading(page)
    grid = verdicts.ratings_grid(
        page, None, (["L'n,w"], level), {"L'nT,w": f'IF(receiving_volume="","n/a",LNW_717({standardised}))'}
    )
    for term in ("CI", "CI50-2500"):
        page.formula(grid[f"L'nT,w+{term}"], f'IF(receiving_volume="","n/a",CI_717({standardised},"{term}"))')
    assessed = verdicts.assessment(page, grid, '"vertical"')
    cells = {row["index"]: floor.row(at) for at, row in enumerate(_INDICES)}
    template.results(
        Lnw=grid["L'n,w"], CI=grid["L'n,w+CI"], CI50_2500=grid["L'n,w+CI50-2500"], score=cells["hagberg03"].column(1)
    )
    template.results(
        **{name: cells[name].column(0) for name in residents.CONTOURS}, own_contour=floor.cell(len(_INDICES))
    )
    template.results(search_knee=search.column(0), search_slope=search.column(1), search_r=search.column(2))

    checks = Checks(template)
    checks.add("The floor", check_call('IMPACT_INDEX(floor_Ln,"hagberg03")'))
    checks.add("Volume", check_call("LNT_FROM_LN(floor_Ln,receiving_volume)", 'receiving_volume<>""'))
    checks.add("Your contour", check_call("IMPACT_CONTOUR(own_contour)", "COUNTA(own_contour)>0"))
    checks.add("Your buildings", check_call("LNW_717(own_levels)"))
    checks.add("Rows", same_rows("own_buildings", own.scores))
    checks.add_results("Lnw", "own_contour")
    checks.add("Requirement", check_call(verdicts.REQUIREMENT_CALL))
    findings = checks.close()
    checks.add(
        "The search, for the Study sheet", check_call("CONTOUR_SEARCH(own_levels,own_scores)", "COUNTA(own_scores)>=4")
    )
    about_page(
        template,
        (
            (
                "Source",
                "K. Hagberg, licentiate thesis, Lund University, 2005, with K. Bodlund's survey data of 1983-85.",
            ),
            ("Limits", _LIMITS),
            (
                "Published data",
                "The 22 buildings are printed as rounded means, without spectra, so new contours cannot be "
                "tried on them.",
            ),
            (
                "Misprint",
                "Curve 04 is described as rising above 315 Hz. It is taken to fall, as the tabled indices show.",
            ),
        ),
    )
    _fill_summary(first, workings, level, cells, grid, assessed, findings)
    _fill_study(study, published, own, drawn, search)
    return template


def _spectrum_pages(template: Template) -> None:
    page = template.band_page("Floor", "The floor, and a contour of your own", "input")
    page.heading("The floor")
    band_input(page, ["Measured or predicted"], "L′n", "floor_Ln", spectra.LEVEL)
    page.heading(
        "Your contour",
        "Only its shape counts. It must cover 500 Hz without a gap; leave bands blank that it does not rate.",
    )
    band_input(page, ["Contour"], "", "own_contour", spectra.IMPROVEMENT)
    chart_step(page)
    shape = band_row(page, "Through 0 dB at 500 Hz", "", 'IF(COUNTA(own_contour)=0,"n/a",IMPACT_CONTOUR(own_contour))')
    named = band_row(page, "Hagberg 03", "", 'IMPACT_CONTOUR("hagberg03")')
    rows = {
        "Yours": chart_row(page, "Yours", shape, span(50, 3150)),
        "Hagberg 03 contour": chart_row(page, "Hagberg 03", named, span(50, 3150)),
    }
    spectrum_chart(page, page.at(4, 14, 16), "Your contour, to 3150 Hz", "dB", rows)
    page.sheet.page_setup.fitToHeight = 1
    page = template.page("Buildings", "Your own buildings", (30, 15.5, *BAND_WIDTHS[3:]), "input", one_page=True)
    page.note(
        "One row a building: the residents' mean score from 1 to 7, and L′n in dB. Delete the made-up examples first."
    )
    page.columns(["Building", "Score", *THIRDS])
    page.sheet.freeze_panes = f"C{page.row}"
    table = page.input(page.at(1, 2 + len(THIRDS), template.table_rows("own_buildings", 40, free=0)), "own_buildings")
    page.restyle(table.column(0), "input text")
    page.restrict(template.define("own_scores", table.column(1)), scalars.SCORE)
    page.restrict(template.define("own_levels", table.column(2, len(THIRDS))), spectra.LEVEL)


def _regression(page: Page, scores: Area, indices: dict[str, Area], label_span: int) -> dict[str, Area]:
    top = page.row
    for label, function in (("a, in L = a − b·S", "INTERCEPT("), ("b", "-SLOPE("), ("r", "-CORREL(")):
        page.put(page.at(1, label_span), label)
        for values in indices.values():
            formula = f'IF(COUNT({values})<3,"",IFERROR({function}{values},{scores}),""))'
            page.formula(page.at(values.left), formula, "result", HUNDREDTHS)
        page.down()
    return {name: Area(page.name, top, values.left, top + 2, values.left) for name, values in indices.items()}


def _published_page(template: Template) -> tuple[_Study, Area]:
    columns = {row["index"]: row["survey_column"] for row in _INDICES if row["survey_column"]}
    page = template.page(
        "Published",
        "The 22 published buildings (Bodlund 1983-85, Hagberg 2005)",
        (9, 27, 8, 8, 8, 8, *[11] * len(columns)),
        one_page=True,
    )
    page.columns(["Building", "Structure", "Built", "Tests", "Replies", "Score", *map(_shown_name, columns)], left=2)
    table = page.at(6, 1 + len(columns), len(_SURVEY))
    numbers = ("measurements", "replies", "score", *columns.values())
    page.listing(
        [[row["object"], row["structure"], row["built"], *(float(row[key]) for key in numbers)] for row in _SURVEY],
        [1] * len(page.widths),
    )
    indices = {name: table.column(at) for at, name in enumerate(columns, 1)}
    lines = _regression(page, table.column(0), indices, 6)
    ends = page.at(6, 1 + len(columns), 2)
    for score in (2, residents.HIGHEST_TRUSTED_SCORE):
        page.put(page.at(1, 5), "End of the line in the chart")
        page.put(page.at(6), score, "value")
        for line in lines.values():
            page.formula(page.at(line.left), f"{line.cell(0)}-{line.cell(1)}*{page.at(6)}", number_format=TENTHS)
        page.down()
    return _Study(table.column(0), indices, lines), ends


def _own_page(template: Template) -> tuple[_Study, dict[str, tuple[Area, Area]], Area]:
    names = [*(row["index"] for row in _INDICES), _OWN_CONTOUR]
    rows = template.inputs["own_buildings"].height
    page = template.page(
        "Own indices",
        "Indices of your buildings",
        (24, 8, *[10] * len(names), 3, *[5] * (1 + len(names))),
        one_page=True,
    )
    step(page, "Search for the best contour", "CONTOUR_SEARCH")
    page.columns(["", "Knee, Hz", "dB a band", "r", "Buildings", "Comment"])
    search = page.array(page.at(2, 5), 'IF(COUNTA(own_scores)<4,"",CONTOUR_SEARCH(own_levels,own_scores))')
    page.style(search.column(2), "value", HUNDREDTHS)
    page.style(search.column(4), "running")
    page.down()
    page.heading(
        "Indices, dB",
        "The narrow columns repeat them for the charts, with 0, which lies outside the axes, for a missing value.",
    )
    page.columns(["Building", "Score", *map(_shown_name, names)])
    page.array(page.at(1, 1, rows), 'INDEX(own_buildings,0,1)&""', "label")
    scores = page.array(page.at(2, 1, rows), 'NUMBERS_READ(own_scores,"score")')
    indices = {}
    for column, name in enumerate(names, 3):
        formula = f'_xlfn.IFNA({_index_formula(name, "own_levels")},"")'
        indices[name] = page.array(
            page.at(column, 1, rows), f'IF(COUNTA(own_contour)=0,"",{formula})' if name == _OWN_CONTOUR else formula
        )
    x, *ys = (
        page.array(page.at(column, 1, rows), f"IF(ISNUMBER({source}),{source},0)", "faint")
        for column, source in enumerate((scores, *indices.values()), 4 + len(names))
    )
    page.down(rows)
    lines = _regression(page, scores, indices, 2)
    return _Study(scores, indices, lines), {name: (x, y) for name, y in zip(names, ys, strict=True)}, search


def _fill_study(
    page: Page, published: tuple[_Study, Area], own: _Study, drawn: dict[str, tuple[Area, Area]], search: Area
) -> None:
    survey, ends = published
    page.heading("Regression lines: L = a − b·S")
    spans = [3, *[1] * 9]
    page.columns(["", "As printed", "From the 22 rounded means", "Your buildings"], [3, 3, 3, 3])
    page.columns(["Index", *["a", "b", "r"] * 3], spans)
    printed = {row["index"]: [float(row[key]) for key in ("intercept", "slope", "r")] for row in _INDICES}
    for name, line in own.lines.items():
        page.style(page.across(), "value")
        page.put(page.at(1, 3), _shown_name(name))
        for at in range(3):
            if name in printed:
                page.put(page.at(4 + at), printed[name][at], "value", HUNDREDTHS)
            if name in survey.lines:
                page.formula(page.at(7 + at), str(survey.lines[name].cell(at)), number_format=HUNDREDTHS)
            page.formula(page.at(10 + at), str(line.cell(at)), number_format=HUNDREDTHS)
        page.down()
    page.heading("The best contour for your buildings")
    knee, slope, r, _, comment = map(search.column, range(5))
    found = f'"Rises "&{slope}&" dB a band to "&{knee}&" Hz, then flat: r = "&FIXED({r},2)&". "&{comment}'
    page.formula(
        page.across(),
        f'IFERROR(IF({knee}="","The search needs at least four buildings.",{found}),"No result: see the '
        'Checks sheet.")',
        "prose",
    )
    page.height(30)
    page.down(2)
    for place, name in enumerate((*survey.indices, _OWN_CONTOUR)):
        points = {"Published": (survey.scores, survey.indices[name])} if name in survey.indices else {}
        drawn_line = (ends.column(0), ends.column(1 + place)) if points else None
        score_chart(
            page, page.at(1 + 4 * (place % 3), 4, 15), _shown_name(name), points | {"Yours": drawn[name]}, drawn_line
        )
        if place % 3 == 2:
            page.down(15)


def _fill_summary(
    page: Page,
    workings: Page,
    level: Area,
    cells: dict[str, Area],
    grid: verdicts.RatingsGrid,
    assessed: Area,
    findings: Area,
) -> None:
    summary.project_details(page)
    best, highest = cells["hagberg03"].column(1), residents.HIGHEST_TRUSTED_SCORE
    score = (
        f'"Expected score: "&IF(ISNUMBER({best}),IF({best}>{highest},"over {highest}",FIXED({best},1))&" of '
        f'7",{summary.shown(best)})'
    )
    summary.headlines(page, summary.rating_text("L′n,w", grid["L'n,w"], [("CI", grid["L'n,w+CI"])]), score)
    summary.status_line(page, findings)
    spans = [3, 1, 2, 1, 1, 2, 2]
    page.columns(["Index", "dB", "Expected score", "r", "Limit", "Proposed minimum", "Proposed higher class"], spans)
    for row in _INDICES:
        label, value, expected, r, limit, *classes = page.cells(spans)
        index, rated = cells[row["index"]].column(0), cells[row["index"]].column(1)
        page.style(page.across(), "value")
        page.put(label, _shown_name(row["index"]))
        page.formula(value, summary.shown(index), "result")
        page.formula(
            expected, f'IF(ISNUMBER({rated}),IF({rated}>{highest},"over {highest}",{rated}),"")', number_format=TENTHS
        )
        page.put(r, float(row["r"]), "value")
        page.put(limit, " / ".join(row[key] for key in ("limit", "higher_class") if row[key]), "value")
        for area, key in zip(classes, ("limit", "higher_class"), strict=True):
            if row[key]:
                page.signals(
                    page.formula(
                        area, f'IF(ISNUMBER({index}),IF({index}<={row[key]},"{MET}","{NOT_MET}"),"{CANNOT_TELL}")'
                    )
                )
        page.down()
    page.note(f"A score of 4.4 is just acceptable; the headline is from Hagberg 03. {_LIMITS}")
    summary.verdict_table(page, assessed)
    page.down()
    chart_step(workings)
    rows = {
        "L′n": chart_row(workings, "L′n", level),
        "ISO 717-2 curve": reference_curve(workings, grid["L'n,w"], "impact"),
    }
    for name in ("hagberg03", "bodlund"):
        index = cells[name].column(0)
        contour = band_row(
            workings, _shown_name(name), "", f'IF(ISNUMBER({index}),IMPACT_CONTOUR("{name}",{index}),"n/a")'
        )
        rows[f"{_shown_name(name)} contour"] = chart_row(
            workings, _shown_name(name), contour, residents.CONTOURS[name].bands
        )
    spectrum_chart(page, page.at(1, 12, 21), "The floor, with the shifted contours", "L′n, dB", rows)
    page.down(21)
    summary.signatures(page)
