"""The sheets Published, Own indices, Workings and Ratings."""

from collections.abc import Sequence

from xl_acoustics import data
from xl_acoustics.calc import residents, rooms
from xl_acoustics.workbooks.kit import verdicts
from xl_acoustics.workbooks.kit.bands import Charted, band_page, band_row, chart_rows, curve_of, rating_rows
from xl_acoustics.workbooks.kit.formulas import Formula, Names, filled_count, fx, in_place, joined, named, when
from xl_acoustics.workbooks.kit.page import HUNDREDTHS, TENTHS, Page
from xl_acoustics.workbooks.kit.template import Template

INDICES = data.table("impact_indices")
SURVEYED = {row["index"]: row["survey_column"] for row in INDICES if row["survey_column"]}
OWN_CONTOUR = "your contour"
ALL_INDICES = (*(row["index"] for row in INDICES), OWN_CONTOUR)
_SURVEY = data.table("survey")


def shown_name(index: str) -> str:
    """Return an index's name as the sheets show it."""
    return index.replace("'", "′").replace("bodlund", "Bodlund").replace("hagberg", "Hagberg ")


def of(index: str, study: str) -> Names:
    """Return the names of one index's cells, for the published buildings, the user's own, or the floor."""
    return Names(f"{study}_{ALL_INDICES.index(index) + 1}")


def _index(index: str, levels: Formula, rating: Formula) -> Formula:
    """Return the formula of an index. `rating` is the Ln,w of those levels."""
    if index == OWN_CONTOUR:
        return when(named.has_own_contour, fx.IMPACT_INDEX(levels, named.own_contour), fx.NA())
    if index in residents.CONTOURS:
        return fx.IMPACT_INDEX(levels, index)
    term = index.partition("+")[2]
    return rating + fx.CI_717(levels, term) if term else rating


def lay_out(template: Template) -> None:
    """Add the working sheets."""
    _published_page(template)
    _own_page(template)
    page = band_page(template, "Workings", "Workings for the floor")
    page.step("The floor", "LNT_FROM_LN")
    level = band_row(
        page,
        "As read",
        "L′n",
        named.Ln_floor,
        in_place(fx.SPECTRUM_READ(named.floor_Ln), "floor_Ln", "receiving_volume"),
    )
    standardised = when(named.receiving_volume.blank, "n/a", fx.LNT_FROM_LN(level, named.receiving_volume))
    band_row(page, "Standardised", "L′nT", named.LnT_floor, standardised)
    rating_rows(page, "L'n,w", named.Lnw_rated, level)
    rating_rows(page, "L'nT,w", named.LnTw_rated, named.LnT_floor)
    page.heading("Shifted contours")
    drawn: Charted = {"L′n": level, "ISO 717-2 curve": curve_of(named.Lnw_rated)}
    for name in ("hagberg03", "bodlund"):
        index = of(name, "floor").value
        contour = band_row(
            page,
            shown_name(name),
            "",
            Names(name).contour,
            when(fx.ISNUMBER(index), fx.IMPACT_CONTOUR(name, index), "n/a"),
        )
        drawn[f"{shown_name(name)} contour"] = contour, residents.CONTOURS[name].bands
    chart_rows(page, "floor", drawn)
    page = verdicts.ratings_page(template)
    grid = verdicts.ratings_grid(
        page, named.ratings, {"L'n,w": (named.Lnw_rated, level), "L'nT,w": (named.LnTw_rated, named.LnT_floor)}
    )
    page.step("Indices and scores", "IMPACT_INDEX", "IMPACT_SCORE")
    page.columns(["Index", "dB", "Score"])
    template.may_be_unmeasured(page.at(2, 2, len(ALL_INDICES)))
    for name in ALL_INDICES:
        it = of(name, "floor")
        score = [] if name == OWN_CONTOUR else [(it.score, fx.IMPACT_SCORE(it.value, name))]
        page.style(
            page.record(name, (it.value, _index(name, level, named.Lnw_rated)), *score).column(1), "value", TENTHS
        )
    verdicts.assessment(page, grid, rooms.VERTICAL, "measurement")
    verdicts.final_verdicts(page)
    template.results(
        Lnw=grid["L'n,w"], CI=grid["L'n,w+CI"], CI50_2500=grid["L'n,w+CI50-2500"], score=of("hagberg03", "floor").score
    )
    template.results(
        **{name: of(name, "floor").value for name in residents.CONTOURS}, own_contour=of(OWN_CONTOUR, "floor").value
    )


def _regression(page: Page, study: str, indices: Sequence[str], label_span: int) -> None:
    scores = Names(study).scores
    for label, name, function, sign in (
        ("a, in L = a − b·S", "a", fx.INTERCEPT, 1),
        ("b", "b", fx.SLOPE, -1),
        ("r", "corr", fx.CORREL, -1),
    ):
        page.put(page.at(1, label_span), label)
        for it in (of(index, study) for index in indices):
            line = function(it.values, scores)
            formula = when(fx.COUNT(it.values) < 3, "", fx.IFERROR(line if sign > 0 else -line, ""))
            page.formula(page.at(page.template.area(it.values).left), formula, "result", HUNDREDTHS, it[name])
        page.down()


def _published_page(template: Template) -> None:
    title = "The 22 published buildings (Bodlund 1983-85, Hagberg 2005)"
    page = template.page("Published", title, (9, 27, 8, 8, 8, 8, *[11] * len(SURVEYED)), one_page=True)
    page.columns(["Building", "Structure", "Built", "Tests", "Replies", "Score", *map(shown_name, SURVEYED)], left=2)
    table = page.at(6, 1 + len(SURVEYED), len(_SURVEY))
    numbers = ("measurements", "replies", "score", *SURVEYED.values())
    rows = [[row["object"], row["structure"], row["built"], *(float(row[key]) for key in numbers)] for row in _SURVEY]
    page.listing(rows, [1] * len(page.widths))
    template.define(named.scores_published, table.column(0))
    for at, index in enumerate(SURVEYED, 1):
        template.define(of(index, "published").values, table.column(at))
    _regression(page, "published", list(SURVEYED), 6)
    template.define("line_ends", page.at(6, 1 + len(SURVEYED), 2))
    for score in (2, residents.HIGHEST_TRUSTED_SCORE):
        page.put(page.at(1, 5), "End of the line in the chart")
        page.put(page.at(6), score, "value")
        for column, it in enumerate((of(index, "published") for index in SURVEYED), 7):
            page.formula(page.at(column), it.a - it.b * page.at(6), number_format=TENTHS)
        page.down()


def _own_page(template: Template) -> None:
    rows, count = template.inputs["own_buildings"].height, len(ALL_INDICES)
    page = template.page(
        "Own indices", "Indices of your buildings", (24, 8, *[10] * count, 3, *[5] * (1 + count)), one_page=True
    )
    page.step("Search for the best contour", "CONTOUR_SEARCH")
    page.columns(["", "Knee, Hz", "dB a band", "r", "Buildings", "Comment"])
    search = when(
        fx.AND(named.placed_own_buildings, filled_count(named.own_scores) >= 4),
        fx.CONTOUR_SEARCH(named.own_levels, named.own_scores),
    )
    names = [
        named.result_search_knee,
        named.result_search_slope,
        named.result_search_r,
        named.search_count,
        named.search_comment,
    ]
    row = page.record("", (names, search))
    page.style(row.column(2), "value", HUNDREDTHS)
    page.style(row.column(4), "running")
    page.heading(
        "Indices, dB",
        "The narrow columns repeat them for the charts, with 0, which lies outside the axes, for a missing value.",
    )
    page.columns(["Building", "Score", *map(shown_name, ALL_INDICES)])
    page.array(page.at(1, 1, rows), joined(fx.INDEX(named.own_buildings, 0, 1), ""), "label")
    page.array(page.at(2, 1, rows), fx.NUMBERS_READ(named.own_scores, "score"), name=named.scores_own)
    plain = of(ALL_INDICES[0], "own").values
    for column, index in enumerate(ALL_INDICES, 3):
        values = fx.LNW_717(named.own_levels) if index == ALL_INDICES[0] else _index(index, named.own_levels, plain)
        page.array(
            page.at(column, 1, rows),
            fx.IFERROR(values, "") if "+" in index else fx.IFNA(values, ""),
            name=of(index, "own").values,
        )
    drawn = {named.drawn_scores: named.scores_own} | {
        of(index, "own").drawn: of(index, "own").values for index in ALL_INDICES
    }
    for column, (name, source) in enumerate(drawn.items(), 4 + count):
        page.array(page.at(column, 1, rows), when(fx.ISNUMBER(source), source, 0), "faint", name=name)
    page.down(rows)
    _regression(page, "own", ALL_INDICES, 2)
