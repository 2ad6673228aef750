"""The Summary sheet, and the method as About states it."""

from xl_acoustics.calc.ratings import AIRBORNE_TERMS
from xl_acoustics.calc.requirements import CANNOT_TELL
from xl_acoustics.workbooks.facade.parts import parts, read
from xl_acoustics.workbooks.facade.workings import GROUPS, LEAST_TERMS
from xl_acoustics.workbooks.kit import summary, verdicts
from xl_acoustics.workbooks.kit.charts import spectrum_chart
from xl_acoustics.workbooks.kit.formulas import Formula, fx, joined, named, when
from xl_acoustics.workbooks.kit.page import GENERAL, PERCENT, SIGNED_TENTHS, TENTHS, Page
from xl_acoustics.workbooks.kit.status import NO_VALUE
from xl_acoustics.workbooks.kit.template import Template

METHOD = (
    (
        "Facade",
        "EN 12354-3, second-hand. Flanking is not counted. The level 2 m before the facade is the free-field level + "
        "3 dB.",
    ),
    ("Several sides", "A part on a quieter side counts with its R or Dn,e raised by the difference in level."),
    ("DIN 4109-1", "The edition of 2018, from one program and two digests. La is the user's to work out."),
    ("Walls", "A calculated wall takes its laboratory R in the chosen element model."),
    (
        "Products",
        "A product's bands are estimated from its ratings, for 100-3150 Hz. That is a convention of this add-in.",
    ),
    (
        "Octaves",
        "If anything is given in octaves, all is calculated in octaves, and there is no OITC. The indoor level takes "
        "each of 63-4000 Hz that the noise and all parts have, and needs 125-2000 Hz.",
    ),
    ("Ratings", "ISO 717-1 and ASTM E1332, second-hand. No rated specimen was found for OITC."),
    (
        "Misprint",
        "Annex F of EN 12354-3:2000 prints R′ 35.4 and 37.5 dB at 1 and 2 kHz. Its own parts give 35.8 and 38.0.",
    ),
)


def _limit_row(page: Page, title: str, words: str, is_set: Formula, *cells: Formula) -> None:
    """Add a limit's row. `cells` are the value, the limit, the margin and the verdict."""
    label, descriptor, *figures, verdict = page.cells([2, 4, 1, 1, 1, 3])
    page.put(label, title)
    page.formula(descriptor, fx.IFERROR(when(is_set, words, "no limit"), ""), "label")
    for area, cell, number_format in zip(figures, cells, (TENTHS, GENERAL, SIGNED_TENTHS), strict=False):
        page.formula(area, fx.IFERROR(when(is_set, cell), ""), number_format=number_format)
    judged = when(is_set, when(named.usable, cells[-1], CANNOT_TELL))
    summary.verdict_cell(page, verdict, fx.IFERROR(judged, CANNOT_TELL))
    page.down()


def _least_rows(page: Page, result: str) -> None:
    spans = [3, 3, 3, 3]
    page.columns(["dB", "+ Ctr", "+ C", "Without a term"], spans)
    for kind, words in GROUPS.items():
        first, *areas = page.cells(spans)
        page.put(first, words)
        for area, term in zip(areas, LEAST_TERMS, strict=True):
            least = fx.IFERROR(named[f"result_{result}_{kind}{term}"], NO_VALUE)
            page.formula(area, least, "result" if result == "joint" else "value", GENERAL)
        page.down()


def _limits(page: Page) -> None:
    no_rule = when(
        fx.OR(named.has_limit, named.has_din),
        "The verdict is on the limits below",
        "No limit is set, so there is no verdict",
    )
    summary.verdict_table(page, kinds=("airborne",), no_rule=no_rule)
    indoor = named.result_indoor_LA, read.indoor_limit, named.result_indoor_margin, named.indoor_verdict
    _limit_row(page, "Indoors", "LA", named.has_limit, *indoor)
    by_din = named.result_Rw_DIN, fx.ROUND(named.result_Rw_required_DIN, 1), named.result_margin_DIN, named.din_verdict
    _limit_row(page, "DIN 4109-1", "R′w from single numbers − 2 dB", named.has_din, *by_din)


def lay_out(template: Template) -> None:
    """Add the Summary sheet."""
    page = summary.summary_page(template, "Predicted sound insulation of a facade", "EN 12354-3; rated to ISO 717-1")
    noise = when(
        named.has_spectrum,
        "a spectrum",
        when(read.outdoor_LA.blank, "none", joined(read.outdoor_LA, " dB, with ", named.noise_term)),
    )
    room = joined("S ", fx.ROUND(named.area_s, 3), " m², V ", read.receiving_volume, " m³, T ", named.T_room)
    room = joined(room, " s, ΔLfs ", fx.N(read.facade_shape), " dB; outdoors ", noise)
    summary.detail(page, "Room", when(named.is_waiting, "", room))
    grid = verdicts.grid_named(template, named.ratings)
    why_none = when(fx.OR(named.has_spectrum, read.outdoor_LA.given), "no result", "no outdoor level")
    level = named.result_indoor_LA
    indicator = when(named.noise_indicator.blank, "LA", named.noise_indicator)
    indoors = joined(
        "Indoor ", indicator, summary.shown(level, joined(" = ", fx.ROUND(level, 1), " dB"), joined(": ", why_none))
    )
    by_din = joined("R′w = ", fx.FIXED(named.result_Rw_DIN, 1), " dB by DIN 4109-1")
    usual = fx.IFERROR(when(named.has_din, by_din, summary.grid_text(grid, "D2m,nT,w")), "no result")
    summary.headlines(page, summary.judged_first(template.page_named("Ratings"), "airborne", usual), indoors)
    _limits(page)
    page.heading("Ratings")
    summary.ratings_table(page, grid, "dB", ("R'w", "D2m,nT,w"), list(AIRBORNE_TERMS))
    summary.terms_left_out(page, grid, ["D2m,nT,w"])
    summary.line(page, when(named.asks_for_astm, joined("OITC: ", summary.shown(grid["OITC"]))), "running")
    page.heading(
        "To specify: windows and vents that meet the limits together, with their present C and Ctr",
        "A row is empty where there is no limit, or no part of that kind.",
    )
    _least_rows(page, "joint")
    page.heading("Or change only the windows, or only the vents, and keep all else as it is")
    _least_rows(page, "least")
    for kind in GROUPS:
        page.put(page.at(1, 3), f"The catalogue's {kind}s")
        page.formula(page.across(4), fx.IFERROR(named[f"result_suggested_{kind}s"], ""), "finding")
        page.height(23)
        page.down()
    spectrum_chart(page, page.at(1, 12, 13), "The facade", "dB", "facade")
    page.down(13)
    page.heading("Parts")
    spans = [3, 3, 1, 3, 1, 1]
    page.columns(["Part", "Construction", "Kind", "Size", "Rw + Ctr", "Share"], spans, left=2)
    for it in parts(template):
        construction = joined(it.construction, when(it.origin.equals("estimate"), " (estimate)"))
        size = when(
            it.used,
            joined(
                when(it.count.blank, joined(it.S, " m²"), joined(it.count, " ×")),
                when(fx.N(it.quieter) > 0, joined(", ", it.quieter, " dB quieter")),
            ),
        )
        cells = (it.name, construction, it.kind, size, it.traffic, it.share)
        for area, cell, number_format in zip(page.cells(spans), cells, (*[GENERAL] * 4, TENTHS, PERCENT), strict=True):
            page.formula(area, fx.IFERROR(cell, ""), "label" if area.left < 7 else "value", number_format)
        page.down()
    summary.finish(page)
