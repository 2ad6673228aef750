"""The Summary sheet, and the method as About states it."""

from xl_acoustics.calc.ratings import AIRBORNE_TERMS
from xl_acoustics.calc.requirements import CANNOT_TELL
from xl_acoustics.workbooks.facade.workings import GROUPS, parts, read
from xl_acoustics.workbooks.kit import summary, verdicts
from xl_acoustics.workbooks.kit.charts import spectrum_chart
from xl_acoustics.workbooks.kit.formulas import fx, joined, named, when
from xl_acoustics.workbooks.kit.page import GENERAL, PERCENT, SIGNED_TENTHS, TENTHS
from xl_acoustics.workbooks.kit.template import Template

METHOD = (
    (
        "Facade",
        "EN 12354-3, second-hand. Flanking is not counted. The level 2 m before the facade is the free-field level + "
        "3 dB.",
    ),
    ("Walls", "A calculated wall takes its laboratory R in the chosen element model."),
    (
        "Products",
        "A product's bands are estimated from its ratings, for 100-3150 Hz. That is a convention of this add-in.",
    ),
    (
        "Octaves",
        "If anything is given in octaves, all is calculated in the five octaves 125-2000 Hz, and there is no OITC.",
    ),
    ("Ratings", "ISO 717-1 and ASTM E1332, second-hand. No rated specimen was found for OITC."),
    (
        "Misprint",
        "Annex F of EN 12354-3:2000 prints R′ 35.4 and 37.5 dB at 1 and 2 kHz. Its own parts give 35.8 and 38.0.",
    ),
)


def lay_out(template: Template) -> None:
    page = summary.summary_page(template, "Predicted sound insulation of a facade", "EN 12354-3; rated to ISO 717-1")
    noise = when(
        named.has_spectrum,
        "a spectrum",
        when(read.outdoor_LA.blank, "not given", joined(read.outdoor_LA, " dB, with ", named.noise_term)),
    )
    summary.detail(
        page,
        "Room",
        joined(
            "S ",
            named.area_s,
            " m², V ",
            read.receiving_volume,
            " m³, T ",
            named.T_room,
            " s, ΔLfs ",
            fx.N(read.facade_shape),
            " dB; outdoors ",
            noise,
        ),
    )
    grid = verdicts.grid_named(template, named.ratings)
    indoors = summary.rating_text("Indoor LA", fx.ROUND(named.result_indoor_LA, 1), missing="no outdoor level")
    summary.headlines(page, summary.grid_text(grid, "D2m,nT,w"), indoors)
    summary.ratings_table(page, grid, "dB", ("R'w", "D2m,nT,w"), list(AIRBORNE_TERMS))
    page.put(page.at(1, 3), "OITC")
    page.formula(page.at(4), summary.shown(grid["OITC"]), "result")
    page.down()
    summary.verdict_table(page, kinds=("airborne",))
    label, descriptor, value, limit, margin, verdict = page.cells([2, 4, 1, 1, 1, 3])
    page.put(label, "Indoors")
    page.formula(descriptor, fx.IFERROR(when(named.has_limit, "LA", "no limit"), "error"), "label")
    for area, cell, number_format in (
        (value, named.result_indoor_LA, TENTHS),
        (limit, read.indoor_limit, GENERAL),
        (margin, named.result_indoor_margin, SIGNED_TENTHS),
    ):
        page.formula(area, fx.IFERROR(when(named.has_limit, cell), ""), number_format=number_format)
    page.signals(
        page.formula(
            verdict,
            fx.IFERROR(when(named.has_limit, when(named.usable, named.indoor_verdict, CANNOT_TELL)), CANNOT_TELL),
        )
    )
    page.down()
    page.heading("The least that meets the limits, with the same terms, and the other parts as they are")
    page.columns(["dB", "+ Ctr", "+ C"], [4, 4, 4])
    for kind, words in GROUPS.items():
        first, *areas = page.cells([4, 4, 4])
        page.put(first, words)
        for area, term in zip(areas, ("", "_C"), strict=True):
            least = fx.IFERROR(named[f"result_least_{kind}{term}"], "needs such a part, and a verdict")
            page.formula(area, least, "result", GENERAL)
        page.down()
    page.heading("Parts")
    spans = [3, 3, 1, 2, 2, 1]
    page.columns(["Part", "Construction", "Kind", "Size", "Its rating + Ctr, dB", "Share"], spans, left=2)
    for it in parts(template):
        construction = joined(it.construction, when(it.origin.equals("estimate"), " (estimate)"))
        size = when(it.used, when(it.count.blank, joined(it.S, " m²"), joined(it.count, " ×")))
        cells = (it.name, construction, it.kind, size, it.traffic, it.share)
        for area, cell, number_format in zip(page.cells(spans), cells, (*[GENERAL] * 4, TENTHS, PERCENT), strict=True):
            page.formula(area, fx.IFERROR(cell, ""), "label" if area.left < 7 else "value", number_format)
        page.down()
    page.down()
    rows = {
        "D2m,nT": template.areas["drawn_D2mnT"],
        "R′": template.areas["drawn_R"],
        "Shifted reference curve": template.areas["drawn_curve"],
    }
    spectrum_chart(page, page.at(1, 12, 17), "The facade", "dB", rows)
    page.down(17)
    summary.finish(page)
