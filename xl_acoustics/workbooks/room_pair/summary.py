"""The Summary sheet, and the method as About states it."""

from openpyxl.formatting.rule import DataBarRule

from xl_acoustics.calc import rooms
from xl_acoustics.calc.layout import FACES, SEPARATING, Slot
from xl_acoustics.calc.models import MODELS
from xl_acoustics.calc.requirements import CANNOT_TELL
from xl_acoustics.calc.residents import HIGHEST_TRUSTED_SCORE
from xl_acoustics.calc.rooms import FLANKS, INSERTS
from xl_acoustics.files import fingerprint
from xl_acoustics.project.pairs.places import PATHS_SHOWN
from xl_acoustics.workbooks.kit import methods, summary, verdicts
from xl_acoustics.workbooks.kit.charts import spectrum_chart
from xl_acoustics.workbooks.kit.formulas import Formula, Names, fx, joined, named, when
from xl_acoustics.workbooks.kit.page import PERCENT, SIGNED_TENTHS, TENTHS, Page
from xl_acoustics.workbooks.kit.template import Template
from xl_acoustics.workbooks.room_pair.parts import at_flank, of, read
from xl_acoustics.workbooks.room_pair.ratings import BASIS, LOW_SIGNS, VALUE_SIGNS

NO_UPWARD_IMPACT = "A room pair has no upward impact sound; the quick estimate has DIN 4109-2's rule for it."
METHOD = (
    *methods.PATHS_AND_JUNCTIONS,
    *methods.ELEMENT_MODELS,
    (
        "DIN 4109-2",
        "A rule whose own method is DIN 4109-2:2018 is judged by that, from the same inputs (second-hand). Acoustics > "
        "Open as a DIN estimate writes them into a quick estimate, where every step can be followed.",
    ),
    ("Left out", NO_UPWARD_IMPACT),
    (
        "Ratings",
        "ISO 717-1 and -2, ASTM E413 and E989, all second-hand. The residents' score is from Hagberg (2005).",
    ),
)
_CHART_ROWS = 14


def lay_out(template: Template) -> None:
    """Add the Summary sheet."""
    standard = joined("EN ISO 12354-1 and -2, detailed model, with element model ", read.model, "; rated to ISO 717")
    page = summary.summary_page(template, "Predicted sound insulation between two rooms", standard)
    grid = verdicts.grid_named(template, named.ratings)
    summary.headlines(page, *(Names(kind).headline for kind in verdicts.KINDS))
    summary.verdict_table(page, summary.WITH_CHANCE, VALUE_SIGNS, basis=BASIS)
    page.heading("Ratings")
    diagonal_only = {"Dn,w": named.is_diagonal}
    summary.field_ratings(page, grid, ("R'w", "DnT,w", "Dn,w"), tested=diagonal_only, low_signs=LOW_SIGNS)
    score = named.result_score
    words = joined(
        when(LOW_SIGNS["impact"].equals("="), "", "at least "),
        when(score > HIGHEST_TRUSTED_SCORE, f"over {HIGHEST_TRUSTED_SCORE}", fx.FIXED(score, 1)),
        " of 7; 4.4 is just acceptable",
    )
    summary.line(page, when(fx.ISNUMBER(score), joined("Residents' expected score for impact sound: ", words)), "note")
    _models_and_scatter(page)
    for column, kind, symbol in ((1, "airborne", "R′ (diagonally Dn)"), (7, "impact", "L′n")):
        spectrum_chart(page, page.at(column, 6, _CHART_ROWS), f"{kind.capitalize()} sound", f"{symbol}, dB", kind)
    page.down(_CHART_ROWS)
    _ranked_paths(page)
    _constructions(page)
    summary.finish(page)


def _models_and_scatter(page: Page) -> None:
    page.heading("How sure the result is, dB", f"{methods.WHAT_MODELS_ARE} The scatter is calculated minus measured.")
    spans = [1, 1, 1, 2, 1, 1, 1, 4]
    header = page.columns(["Model", "", "L′n,w", "Verdict", "Scatter", "Mean", "Deviation", "Source"], spans, left=0)
    page.formula(header.column(1), when(named.is_diagonal, "Dn,w", "R′w"), "column")
    models, scatter = page.template.area(named.result_models), page.template.area(named.published_scatter)
    for row, model in enumerate(MODELS):
        name, airborne, impact, verdict, label, *figures = page.cells(spans)
        page.put(name, model, "value")
        page.formula(airborne, summary.shown(models.cell(row, 1)))
        page.formula(impact, summary.shown(models.cell(row, 2)))
        in_model = fx.IFERROR(models.cell(row, 5), CANNOT_TELL)
        summary.verdict_cell(page, verdict, when(named.usable, in_model, CANNOT_TELL))
        if row < scatter.height:
            page.put(label, "R′w" if row == 0 else "L′n,w", "value")
            for area, column, number_format in zip(figures, (0, 1, 3), (SIGNED_TENTHS, TENTHS, TENTHS), strict=True):
                page.formula(
                    area, fx.IFERROR(scatter.cell(row, column), ""), "term" if column == 3 else "value", number_format
                )
        page.down()
    page.note(f"{summary.CHANCE_ASSUMES} {NO_UPWARD_IMPACT}")


def _ranked_paths(page: Page) -> None:
    page.heading("Paths, by their share of the transmitted sound; click one for its row")
    page.columns(["Airborne", "Rw, dB", "Share", "Impact", "Ln,w, dB", "Share"], [3, 1, 2] * 2, left=0)
    for side, kind in enumerate(verdicts.KINDS):
        table, block = Names(kind), page.at(1 + 6 * side, 6, PATHS_SHOWN + 1)
        for row in range(PATHS_SHOWN):
            it, cells = Names(f"{kind}_{row + 1}"), block.row(row)
            words = fx.INDEX(table.words, it.place)
            link = fx.HYPERLINK(joined(f"#{kind.capitalize()}!D", fx.ROW(words)), joined(words, " (", it.code, ")"))
            page.formula(cells.column(0, 3), when(it.place.blank, "", link), "link")
            page.formula(
                cells.column(3), when(it.place.blank, "", fx.INDEX(table.ratings, it.place)), number_format="0"
            )
            page.formula(cells.column(4, 2), it.share, number_format=PERCENT)
        shares, rest, more = block.column(4), block.row(PATHS_SHOWN), fx.COUNT(table.ranks) - PATHS_SHOWN
        page.formula(rest.column(0, 4), when(more > 0, joined("the other ", more, " paths")), "label")
        page.formula(
            rest.column(4, 2),
            when(more > 0, 1 - fx.SUM(shares.cell(0).to(shares.cell(PATHS_SHOWN - 1)))),
            number_format=PERCENT,
        )
        bars = DataBarRule("num", 0, "num", 1, color="9DB7DD", minLength=0, maxLength=100)  # type: ignore[no-untyped-call]
        page.sheet.conditional_formatting.add(shares.local, bars)
    page.down(PATHS_SHOWN + 1)


def _built(slot: Slot, face: Slot) -> Formula:
    it, layer = of(slot), of(face).layer
    size = joined(" (", when(it.t_mm.blank, "", joined(fx.ROUND(it.t_mm, 1), " mm, ")), fx.ROUND(it.m, 0), " kg/m²)")
    return when(it.name.blank, "none", joined(it.name, size, when(layer.equals("none"), "", joined(" + ", layer))))


def _junction(n: int) -> Formula:
    it = at_flank(n)
    words = fx.INDEX(named.list_junctions, fx.MATCH(it.junction, named.list_junction_codes, 0))
    words = when(it.alone, joined("Dn,f: ", read[f"flank{n}_Ff"]), words)
    return when(it.wider.blank, words, joined("Step of ", fx.ABS(it.step), " m: ", it.wider, " room wider"))


def _constructions(page: Page) -> None:
    page.heading("Construction")
    spans = [1, 4, 4, 3]
    page.columns(["", "Source side", "Receiving side", "Size, junction"], spans, left=4)
    size = joined(
        read.sep_length, " × ", read.sep_width, " m, ", read.direction, ", V ", fx.ROUND(named.V_receiving, 0), " m³"
    )
    rows = {"Separating": [*(_built(SEPARATING, face) for face in FACES[:2]), size]}
    rows |= {
        f"Flank {n}": [*(_built(Slot(n, side), Slot(n, side)) for side in rooms.SIDES), _junction(n)] for n in FLANKS
    }
    for label, formulas in rows.items():
        first, *cells = page.cells(spans)
        page.put(first, label)
        for area, formula in zip(cells, formulas, strict=True):
            page.formula(area, fx.IFERROR(formula, ""), "prose" if label == "Separating" else "label")
        if label == "Separating":  # it nearly always has a layer to name
            page.height(27)
        page.down()
    page.put(page.at(1), "Also")
    page.formula(
        page.at(2, 3),
        fx.IFERROR(when(read.floor_covering.equals("none"), "", joined("covering: ", read.floor_covering)), ""),
        "label",
    )
    page.formula(page.at(5, 4), fx.IFERROR(joined(*(Names(f"opening{n}").in_words for n in INSERTS)), ""), "label")
    page.formula(page.at(9, 4), fx.IFERROR(joined(*(Names(f"vent{n}").in_words for n in INSERTS)), ""), "label")
    page.down()
    left_out = named.paths_left_out
    page.formula(
        page.at(1, 5),
        fx.IFERROR(when(left_out.given, joined("Paths left out of the result:", left_out)), ""),
        "notice small",
    )
    estimates = fx.COUNTIF(named[fingerprint.FINDINGS], "*: Estimate: *")
    text = "Some spectra are estimated from ratings or octaves, and single bands can be 20 dB off; see Checks."
    page.formula(page.at(6, 7), when(estimates > 0, text), "notice small")
    page.down()
