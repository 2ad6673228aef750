"""The sheets Summary and Study, and the method as About states it."""

from xl_acoustics.calc import residents
from xl_acoustics.calc.requirements import CANNOT_TELL, MET, NOT_MET
from xl_acoustics.workbooks.impact_survey.workings import ALL_INDICES, INDICES, OWN_CONTOUR, SURVEYED, of, shown_name
from xl_acoustics.workbooks.kit import summary, verdicts
from xl_acoustics.workbooks.kit.charts import score_chart, spectrum_chart
from xl_acoustics.workbooks.kit.formulas import fx, joined, named, when
from xl_acoustics.workbooks.kit.page import HUNDREDTHS, TENTHS
from xl_acoustics.workbooks.kit.template import Template

_LIMITS = (
    "The lines come from 22 Swedish residential buildings, for sound from the floor above. They do not hold "
    "sideways, or above a "
    "score of 6.4. The limits are Hagberg's proposals, not law."
)
METHOD = (
    (
        "Source",
        "K. Hagberg, licentiate thesis, Lund University, 2005, with K. Bodlund's survey data of 1983-85.",
    ),
    ("Limits", _LIMITS),
    (
        "Published data",
        "The 22 buildings are printed as rounded means, without spectra, so new contours cannot be tried on them.",
    ),
    (
        "Misprint",
        "Curve 04 is described as rising above 315 Hz. It is taken to fall, as the tabled indices show.",
    ),
)
_HIGHEST = residents.HIGHEST_TRUSTED_SCORE


def lay_out(template: Template) -> None:
    """Add the sheets Summary and Study."""
    page = summary.summary_page(
        template, "Impact sound as residents hear it", "ISO 717-2, and the indices of Bodlund (1985) and Hagberg (2005)"
    )
    best = named.result_score
    words = joined(when(best > _HIGHEST, f"over {_HIGHEST}", fx.FIXED(best, 1)), " of 7")
    usual = summary.grid_text(verdicts.grid_named(template, named.ratings), "L'n,w", missing="not measured")
    summary.headlines(
        page,
        summary.judged_first(template.page_named("Ratings"), "impact", usual),
        joined("Expected score: ", summary.shown(best, words, named.not_measured)),
    )
    spans = [3, 1, 2, 1, 1, 2, 2]
    page.columns(["Index", "dB", "Expected score", "r", "Limit", "Proposed minimum", "Proposed higher class"], spans)
    for row in INDICES:
        label, value, expected, r, limit, *classes = page.cells(spans)
        it = of(row["index"], "floor")
        page.style(page.across(), "value")
        page.put(label, shown_name(row["index"]))
        page.formula(value, summary.shown(it.value, missing=named.not_measured), "result")
        page.formula(
            expected,
            when(fx.ISNUMBER(it.score), when(it.score > _HIGHEST, f"over {_HIGHEST}", it.score)),
            number_format=TENTHS,
        )
        page.put(r, float(row["r"]), "value")
        page.put(limit, " / ".join(row[key] for key in ("limit", "higher_class") if row[key]), "value")
        for area, key in zip(classes, ("limit", "higher_class"), strict=True):
            if row[key]:
                verdict = when(it.value <= float(row[key]), MET, NOT_MET)
                can_tell = fx.AND(named.usable, fx.ISNUMBER(it.value))
                summary.verdict_cell(page, area, when(can_tell, verdict, CANNOT_TELL))
        page.down()
    page.note(f"A score of 4.4 is just acceptable; the headline is from Hagberg 03. {_LIMITS}")
    summary.verdict_table(page)
    page.down()
    spectrum_chart(page, page.at(1, 12, 21), "The floor, with the shifted contours", "L′n, dB", "floor")
    page.down(21)
    summary.finish(page)
    _study_page(template)


def _study_page(template: Template) -> None:
    page = template.page(
        "Study", "Impact indices against residents' scores", summary.SUMMARY_WIDTHS, "report", one_page=True
    )
    page.heading("Regression lines: L = a − b·S")
    page.columns(["", "As printed", "From the 22 rounded means", "Your buildings"], [3, 3, 3, 3])
    page.columns(["Index", *["a", "b", "r"] * 3], [3, *[1] * 9])
    printed = {row["index"]: [float(row[key]) for key in ("intercept", "slope", "r")] for row in INDICES}
    for index in ALL_INDICES:
        page.style(page.across(), "value")
        page.put(page.at(1, 3), shown_name(index))
        for at, name in enumerate(("a", "b", "corr")):
            if index in printed:
                page.put(page.at(4 + at), printed[index][at], "value", HUNDREDTHS)
            if index in SURVEYED:
                page.formula(page.at(7 + at), of(index, "published")[name], number_format=HUNDREDTHS)
            page.formula(page.at(10 + at), of(index, "own")[name], number_format=HUNDREDTHS)
        page.down()
    page.heading("The best contour for your buildings")
    knee, r = named.result_search_knee, fx.FIXED(named.result_search_r, 2)
    found = joined(
        "Rises ",
        named.result_search_slope,
        " dB a band to ",
        knee,
        " Hz, then flat: r = ",
        r,
        ". ",
        named.search_comment,
    )
    page.formula(
        page.across(),
        fx.IFERROR(
            when(knee.blank, "The search needs at least four buildings.", found), "No result: see the Checks sheet."
        ),
        "prose",
    )
    page.height(30)
    page.down(2)
    area, ends = template.area, template.areas["line_ends"]
    for place, index in enumerate((*SURVEYED, OWN_CONTOUR)):
        points = (
            {"Published": (area(named.scores_published), area(of(index, "published").values))}
            if index in SURVEYED
            else {}
        )
        line = (ends.column(0), ends.column(1 + place)) if points else None
        points["Yours"] = (area(named.drawn_scores), area(of(index, "own").drawn))
        score_chart(page, page.at(1 + 4 * (place % 3), 4, 15), shown_name(index), points, line)
        if place % 3 == 2:
            page.down(15)
