"""The sheets Workings and Ratings."""

from typing import Any

from xl_acoustics.calc import rooms
from xl_acoustics.calc.bands import THIRDS
from xl_acoustics.calc.ratings import AIRBORNE_TERMS, BASIC_ELEMENTS, REFERENCE_FLOORS
from xl_acoustics.workbooks.kit import verdicts
from xl_acoustics.workbooks.kit.bands import (
    band_cells,
    band_page,
    band_row,
    drawn_row,
    label_row,
    rating_rows,
)
from xl_acoustics.workbooks.kit.formulas import echo, fx, in_place, named, when
from xl_acoustics.workbooks.kit.page import GENERAL, TENTHS, Page
from xl_acoustics.workbooks.kit.template import Template

OTHER = "other"
FLOORS = {
    "heavy": ("Heavy floor", "dLw"),
    "light 1": ("Light floors 1 and 2", "dLw_light_1_2"),
    "light 3": ("Light floor 3", "dLw_light_3"),
}
_WITH_AND_WITHOUT = named.R_lined, named.R_bare


def lay_out(template: Template) -> None:
    """Add the sheets of workings and ratings."""
    _workings_page(template)
    page = verdicts.ratings_page(template)
    walls = {"Rw without": (named.Rw_bare, named.R_bare), "Rw with": (named.Rw_lined, named.R_lined)}
    verdicts.ratings_grid(page, named.wall_ratings, walls)
    page.step("Improvement", "DRW_717", "DRW_DIRECT")
    page.columns(["", "ΔRw", *AIRBORNE_TERMS])
    first = page.at(2)
    terms = [(), *((term,) for term in AIRBORNE_TERMS)]
    direct = [named[f"direct_{at}"] for at in range(len(terms))]
    page.record(
        "Direct, for another wall",
        *(
            (name, when(named.is_other, fx.DRW_DIRECT(*_WITH_AND_WITHOUT, *term)))
            for name, term in zip(direct, terms, strict=True)
        ),
    )
    standard = (fx.DRW_717(named.result_dR, named.basic_read, *term) for term in terms)
    row = page.record(
        "Δ(Rw + term)",
        *((named[f"improvement_{at}"], when(named.is_other, direct[at], call)) for at, call in enumerate(standard)),
    )
    page.style(row, "result")
    template.may_be_unmeasured(first.to(row))
    template.results(dRw=row.column(0), dRw_C=row.column(1), dRw_Ctr=row.column(2))
    template.define("improvements_with_terms", row.column(1, row.width - 1))
    page.value("Index", named.result_index, when(named.is_other, "direct", fx.LEFT(named.basic_read, 5)), GENERAL)
    page.heading("The same as a rating with terms, for the verdict")
    grid = verdicts.ratings_grid(page, named.ratings, {"dRw": named.result_dRw})
    page.array(
        grid["dRw+C"].to(grid[f"dRw+{list(AIRBORNE_TERMS)[-1]}"]), named.improvements_with_terms - named.result_dRw
    )
    page.step("Covering", "DLW_717")
    template.may_be_unmeasured(page.at(2, 1, len(FLOORS)))
    for floor, (label, name) in FLOORS.items():
        page.value(label, named[f"result_{name}"], fx.DLW_717(named.dL_covering, floor), GENERAL, "result")
    verdicts.assessment(page, grid, rooms.VERTICAL, "measurement")
    verdicts.final_verdicts(page)


def _constant_row(page: Page, label: str, symbol: str, values: Any) -> None:
    label_row(page, label, symbol, "dB")
    for band, value in enumerate(values.tolist()):
        page.put(band_cells(page).column(band), value if value == value else "n/a", "value", TENTHS)
    page.down()


def _workings_page(template: Template) -> None:
    page = band_page(template, "Workings", "Workings")
    basic = template.check_step("Basic element", fx.CHOICE_READ(named.basic, "basic"))
    page.value("Basic element", named.basic_read, basic, GENERAL)
    page.value("It is none of clause 5.3", named.is_other, named.basic_read.equals(OTHER), GENERAL)
    page.step("Improvement", "BAND_DIFFERENCE")
    band_row(page, "Basic element alone", "R", named.R_bare, in_place(fx.SPECTRUM_READ(named.R_without), "R_without"))
    band_row(page, "With the lining", "R", named.R_lined, in_place(fx.SPECTRUM_READ(named.R_with), "R_with", "basic"))
    delta_r = band_row(
        page, "Improvement", "ΔR", named.result_dR, fx.BAND_DIFFERENCE(*_WITH_AND_WITHOUT), style="result"
    )
    page.step("In octaves", "DR_OCTAVES")
    page.columns(["Octave, Hz", "", "", *THIRDS[1::3]])
    label_row(page, "Improvement", "ΔR,oct", "dB")
    page.array(band_cells(page).column(0, 7), fx.DR_OCTAVES(delta_r), "result", TENTHS, named.result_dR_octaves)
    page.down()
    page.step(
        "As a layer",
        note="Copy the shaded cells, and paste them as values into a free row on a room pair's Spectra sheet.",
    )
    page.formula(page.at(2), echo(named.lining_name), "result")
    page.put(page.at(3), "dR", "result")
    page.array(band_cells(page), delta_r, "result", TENTHS)
    template.define("layer_row", page.at(2, 2 + len(THIRDS)))
    page.down()
    rating_rows(page, "Rw without", named.Rw_bare, named.R_bare)
    rating_rows(page, "Rw with", named.Rw_lined, named.R_lined)
    page.heading(
        "On the standard's basic element",
        "ΔRw is the second rating below less the first. Source: ISO 140-16 Annexes A and B.",
    )
    template.define("basic_curves", band_cells(page, len(BASIC_ELEMENTS)))
    template.define("basic_names", page.at(1, 1, len(BASIC_ELEMENTS)))
    for name, values in BASIC_ELEMENTS.items():
        _constant_row(page, name, "R", values)
    chosen = when(
        named.is_other, "n/a", fx.INDEX(named.basic_curves, fx.MATCH(named.basic_read, named.basic_names, 0), 0)
    )
    band_row(page, "The chosen one", "R", named.R_basic, chosen)
    band_row(page, "With the improvement", "R", named.R_basic_lined, fx.R_DIRECT(named.R_basic, delta_r))
    rating_rows(page, "Rw of the basic element", named.Rw_basic, named.R_basic)
    rating_rows(page, "Rw with the improvement", named.Rw_basic_lined, named.R_basic_lined)
    page.heading(
        "A covering on the heavy reference floor",
        "That floor rates 78 dB bare, and ΔLw is 78 less the rating below. Source: ISO 717-2.",
    )
    covering = band_row(
        page, "Reduction", "ΔL", named.dL_covering, in_place(fx.SPECTRUM_READ(named.delta_L, "yes"), "delta_L")
    )
    template.define("Ln_reference", band_cells(page))
    _constant_row(page, "Reference floor", "Ln", REFERENCE_FLOORS["heavy"])
    band_row(page, "With the covering", "Ln", named.Ln_covered, fx.LN_DIRECT(named.Ln_reference, covering))
    rating_rows(page, "Ln,w with the covering", named.Lnw_covered, named.Ln_covered)
    page.heading("For the chart")
    template.define("drawn_dR", drawn_row(page, "ΔR", delta_r))
