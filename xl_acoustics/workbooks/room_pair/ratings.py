"""The Ratings sheet."""

from xl_acoustics.calc.models import MODELS
from xl_acoustics.workbooks.kit import summary, verdicts
from xl_acoustics.workbooks.kit.formulas import Names, fx, named, when
from xl_acoustics.workbooks.kit.page import GENERAL, PERCENT, Page
from xl_acoustics.workbooks.kit.template import Template
from xl_acoustics.workbooks.room_pair.design import SUGGESTION_ROWS, SUGGESTIONS, THE_RULE, WHOLE_PAIR
from xl_acoustics.workbooks.room_pair.parts import read

PATHS_SHOWN = 6
LOW_SIGNS = {kind: named[f"{kind}_low_sign"] for kind in verdicts.KINDS}
VALUE_SIGNS = {kind: named[f"{kind}_value_sign"] for kind in verdicts.KINDS}


def ratings_page(template: Template) -> None:
    page = verdicts.ratings_page(template)
    r, dnt, ln, lnt = named.result_R, named.result_DnT, named.result_Ln, named.result_LnT
    grid = verdicts.ratings_grid(
        page,
        named.ratings,
        {
            "R'w": (named.Rw_rated, r),
            "Dn,w": (named.Dnw_rated, named.result_Dn),
            "DnT,w": (named.DnTw_rated, dnt),
            "L'n,w": (named.Lnw_rated, ln),
            "L'nT,w": (named.LnTw_rated, lnt),
            "ASTC": fx.STC(r),
            "NNIC": fx.STC(dnt),
            "AIIC": fx.IIC(ln),
            "NISR": fx.IIC(lnt),
        },
    )
    template.results(**grid.field_results(), Dnw=grid["Dn,w"])
    for label, name in (("R'w", named.headline_Rw), ("Dn,w", named.headline_Dnw)):
        page.value("In words", name, summary.grid_text(grid, label), GENERAL, "label")
    page.step("Expected scatter", "PAIR_SCATTER")
    page.columns(["", "Mean", "Deviation", "90 % limits", "Source"])
    scatter = page.array(page.at(2, 4, 2), fx.PAIR_SCATTER(*WHOLE_PAIR, named.products), name=named.published_scatter)
    page.style(scatter.column(3), "running")
    page.listing([["Airborne"], ["Impact"]], [1])
    page.step("Terms from 50 Hz that are bounds", "PAIR_BOUNDS")
    bounds = when(read.low_bands.blank, "=", fx.PAIR_BOUNDS(*WHOLE_PAIR, named.products))
    template.define("low_signs", page.record("Airborne, and impact", (list(LOW_SIGNS.values()), bounds)))
    verdicts.assessment(page, grid, read.direction, "prediction", named.published_scatter, signs=named.low_signs)
    # The engine of calc lets an error in SEARCH's text escape ISNUMBER.
    is_low = {
        kind: fx.ISNUMBER(fx.SEARCH("50-", fx.IFERROR(named[f"{kind}_descriptor"], ""))) for kind in verdicts.KINDS
    }
    page.record(
        "Signs of their values", *((VALUE_SIGNS[kind], when(it, LOW_SIGNS[kind], "=")) for kind, it in is_low.items())
    )
    verdicts.final_verdicts(page)
    page.step("In each element model", "PAIR_MODELS")
    page.columns(["Model", "R′w or Dn,w", "L′n,w", "Airborne margin", "Impact margin", "Verdict"])
    models = page.array(
        page.at(1, 6, len(MODELS)), fx.PAIR_MODELS(*WHOLE_PAIR, named.products, *THE_RULE), name=named.result_models
    )
    template.may_be_unmeasured(models)
    page.down(len(MODELS))
    _limiting_paths(page)
    page.step("Residents' score, below a floor", "IMPACT_SCORE")
    index = page.value("Index hagberg03, dB", named.index_hagberg03, fx.IMPACT_INDEX(ln, "hagberg03"), GENERAL)
    score = page.value(
        "Expected score", named.result_score, when(named.vertical, fx.IMPACT_SCORE(index, "hagberg03"), "n/a")
    )
    template.may_be_unmeasured(template.area(index).to(template.area(score)))
    page.step("Least thickness of the separating element", "LEAST_THICKNESS")
    least = fx.LEAST_THICKNESS(*WHOLE_PAIR, *THE_RULE, named.products)
    row = page.record("Thickness, mm", ([named.result_least_thickness_mm, named.thickness_finding], least))
    page.style(row.column(1), "running")
    page.step("Entries of the catalogue that would do", "PAIR_SUGGESTIONS")
    page.array(page.at(1, 2, SUGGESTION_ROWS), SUGGESTIONS, "running", name=named.result_suggestions)
    page.down(SUGGESTION_ROWS)
    page.sheet.print_area = f"A1:L{page.row}"


def _limiting_paths(page: Page) -> None:
    page.heading("The paths that carry most sound")
    page.columns(["Rank", "Airborne: place in its table", "Code", "Share", "Impact: place", "Code", "Share"])
    for rank in range(1, PATHS_SHOWN + 1):
        cells = []
        for kind in verdicts.KINDS:
            table, it = Names(kind), Names(f"{kind}_{rank}")
            cells += [(it.place, fx.IFERROR(fx.MATCH(rank, table.ranks, 0), ""))]
            cells += [
                (it[cell], when(it.place.blank, "", fx.INDEX(table[f"{cell}s"], it.place)))
                for cell in ("code", "share")
            ]
        row = page.record(str(rank), *cells)
        for column in (2, 5):
            page.style(row.column(column), "value", PERCENT)
    for kind in verdicts.KINDS:
        first = Names(f"{kind}_1")
        page.template.results(**{f"limiting_{kind}_path": first.code, f"limiting_{kind}_share": first.share})
