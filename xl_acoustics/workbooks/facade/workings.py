"""Lays out a facade's working sheets in order, and writes Paths and Ratings."""

from collections.abc import Callable, Sequence
from typing import Any

from xl_acoustics.calc import din, rooms
from xl_acoustics.calc.bands import OCTAVES, THIRDS
from xl_acoustics.calc.facades import ALL_OCTAVES, NEEDED_THIRDS, REFLECTION
from xl_acoustics.calc.ratings import AIRBORNE_TERMS
from xl_acoustics.calc.requirements import CANNOT_TELL, MET, NOT_MET
from xl_acoustics.files.addresses import Area
from xl_acoustics.functions.catalogue import ENTRY_ROWS
from xl_acoustics.project.library import IN_CATALOGUE
from xl_acoustics.workbooks.facade.parts import parts, parts_page, read
from xl_acoustics.workbooks.kit import verdicts
from xl_acoustics.workbooks.kit.bands import (
    CURVE,
    band_cells,
    band_page,
    band_row,
    chart_rows,
    curve_of,
    label_row,
    rating_rows,
)
from xl_acoustics.workbooks.kit.catalogue import sources_page
from xl_acoustics.workbooks.kit.checks import WHOLE_JOB
from xl_acoustics.workbooks.kit.formulas import Formula, Names, Operand, fx, in_place, named, total, when
from xl_acoustics.workbooks.kit.page import GENERAL, PERCENT, SIGNED_TENTHS, TENTHS, Page
from xl_acoustics.workbooks.kit.tables import library_page, looked_up, tables_page
from xl_acoustics.workbooks.kit.template import Template

GROUPS = {"window": "Rw of the windows", "vent": "Dn,e,w of the vents"}
LEAST_TERMS = ("", "_C", "_Rw")  # ends of the results' names: with Ctr, with C, and alone
WHOLE_FACADE = (
    *WHOLE_JOB,
    *(named[name] for name in ("facade_parts", "outdoor_spectrum", "elements", "spectra", "products", "requirements")),
)
CALCULATED_TWICE = ("Rw", "D2mnTw", "indoor_LA", "Rw_DIN")  # the results that FACADE_RESULTS gives too
_RATED = {"R'w": "R", "D2m,nT,w": "D2mnT"}


def lay_out(template: Template) -> None:
    """Add the working sheets."""
    sources_page(template, fx.CATALOGUE_ENTRIES(named.part_entries, ENTRY_ROWS))
    tables_page(template)
    library_page(template, keeps_octaves=True)
    parts_page(template)
    page = band_page(template, "Paths", "The parts, and the whole facade")
    _part_spectra(page)
    _whole(page)
    page = verdicts.ratings_page(template)
    _ratings(page)
    _indoors(page)
    _by_din(page)
    _calculated_again(page)
    _advice(page)
    _all_limits(page)


def _each_part(page: Page, symbol: str, name: str, formula: Callable[[Names], Formula]) -> None:
    page.template.define(Names(name).all, band_cells(page, len(parts(page.template))))
    for it in parts(page.template):
        band_row(page, fx.IFERROR(it.name, ""), symbol, it[name], formula(it))


def _part_spectra(page: Page) -> None:
    template = page.template
    page.step("Measured or estimated R or Dn,e")
    _each_part(page, "", "R_data", lambda it: looked_up(named.known_spectra, it.data_row))
    page.step("With the calculated walls", "R_MASS")
    _each_part(
        page,
        "",
        "R_leaf",
        lambda it: when(it.calculated, fx.R_MASS(it.material, it.t_mm, named.model, it.m), it.R_data),
    )
    page.step("Second leaves without ties", "DR_DOUBLE")
    _each_part(
        page, "ΔR", "dR_untied", lambda it: when(it.build.equals(rooms.UNTIED), fx.DR_DOUBLE(it.m_leaf, it.cavity_mm))
    )
    page.step("Each part", "R_DIRECT")
    _each_part(page, "", "R_own", lambda it: when(it.used, fx.R_DIRECT(it.R_leaf, it.dR_untied)))
    band_row(page, "Outdoor level, as read", "L", named.L_outdoor_read, fx.SPECTRUM_READ(named.outdoor_spectrum))
    at_500, at_630 = (
        template.areas["all_R_own"].row(0).to(template.area(named.L_outdoor_read)).column(THIRDS.index(band))
        for band in (500, 630)
    )
    page.step(
        "In the bands that are used",
        "IN_OCTAVES",
        note="If anything is given in octaves, all is calculated in octaves.",
    )
    page.value("In octaves", named.by_octaves, fx.COUNT(at_500) > fx.COUNT(at_630), GENERAL)
    _each_part(
        page,
        "",
        "R",
        lambda it: when(fx.AND(it.used, named.by_octaves), fx.IN_OCTAVES(it.R_own, "insulation", "yes"), it.R_own),
    )
    band_row(
        page,
        "Outdoor level",
        "L",
        named.L_outdoor,
        when(named.by_octaves, fx.IN_OCTAVES(named.L_outdoor_read, "level", "yes"), named.L_outdoor_read),
    )
    page.step("Paths through the vents", "R_SMALL_ELEMENT")
    _each_part(
        page,
        "R",
        "R_vent",
        lambda it: when(it.kind.equals("vent"), fx.R_SMALL_ELEMENT(it.R, named.area_s, it.count, it.quieter)),
    )
    page.step("All paths", "R_PART", note="A part on a quieter side counts as so much better (DIN 4109-2's K_LPB).")
    _each_part(
        page, "R", "R_path", lambda it: when(it.S.given, fx.R_PART(it.R, it.S, named.area_s, it.quieter), it.R_vent)
    )


def _whole(page: Page) -> None:
    page.step("The whole facade", "R_APPARENT", "DNT_FACADE", "LEVEL_INDOORS")
    r = band_row(
        page,
        "Apparent sound reduction index",
        "R′",
        named.result_R,
        in_place(fx.R_APPARENT(named.all_R_path)),
        style="result",
    )
    difference = fx.DNT_FACADE(r, named.area_s, read.receiving_volume, read.facade_shape)
    band_row(page, "Standardised level difference", "D2m,nT", named.result_D2mnT, difference, style="result")
    indoors = when(named.has_spectrum, fx.LEVEL_INDOORS(named.L_outdoor, named.result_D2mnT, named.T_room), "n/a")
    band_row(page, "Indoor level", "L₂", named.L_indoor, indoors)
    common = when(fx.ISNUMBER(named.L_indoor), named.L_outdoor, "n/a")
    band_row(page, "Outdoors, where all parts have data", "L", named.L_common, common)
    for descriptor, name in _RATED.items():
        rating_rows(page, descriptor, named[f"{name}w_thirds"], named[f"result_{name}"])
    page.heading("In octaves", "Only if something is given in octaves.")
    page.columns(["Octave, Hz", "", "", *ALL_OCTAVES])
    _octave_row(page, "L₂", named.L_indoor, named.octaves_L_indoor, ALL_OCTAVES)
    page.columns(["Rated octave, Hz", "", "", *OCTAVES])
    _octave_row(page, "R′", r, named.octaves_R, OCTAVES)
    cells = _octave_row(page, "D2m,nT", named.result_D2mnT, named.octaves_D2mnT, OCTAVES)
    for descriptor, name in _RATED.items():
        rating_rows(page, descriptor, named[f"{name}w_octaves"], Names(name).octaves, cells)
    chart_rows(page, "facade", {"D2m,nT": named.result_D2mnT, "R′": r, CURVE: curve_of(named.D2mnTw_thirds)})


def _octave_row(page: Page, symbol: str, thirds: Operand, name: Formula, centres: Sequence[int]) -> Area:
    label_row(page, "The octaves, side by side", symbol, "dB")
    cells = page.template.define(name, band_cells(page).column(0, len(centres)))
    for at, band in enumerate(centres):
        value = when(named.by_octaves, fx.INDEX(thirds, THIRDS.index(band) + 1), "n/a")
        page.formula(cells.column(at), value, number_format=TENTHS)
    page.down()
    return cells


def _ratings(page: Page) -> None:
    template = page.template
    thirds: dict[str, Any] = {
        descriptor: (named[f"{name}w_thirds"], named[f"result_{name}"]) for descriptor, name in _RATED.items()
    }
    verdicts.ratings_grid(page, named.ratings_thirds, thirds | {"OITC": fx.OITC(named.result_R)})
    page.heading("In octaves")
    octaves: dict[str, Any] = {
        descriptor: (named[f"{name}w_octaves"], Names(name).octaves) for descriptor, name in _RATED.items()
    }
    verdicts.ratings_grid(page, named.ratings_octaves, octaves | {"OITC": fx.NA()})
    page.heading("Those that hold")
    grid = verdicts.ratings_grid(page, named.ratings, dict.fromkeys((*_RATED, "OITC")))
    either = [template.area(name) for name in (named.ratings_octaves, named.ratings_thirds, named.ratings)]
    octave_cells, third_cells, cells = (area.row(1).to(area).column(1, 1 + len(AIRBORNE_TERMS)) for area in either)
    page.array(cells, when(named.by_octaves, octave_cells, third_cells))
    keys = {
        "Rw": "R'w",
        "C": "R'w+C",
        "Ctr": "R'w+Ctr",
        "D2mnTw": "D2m,nT,w",
        "D2mnT_C": "D2m,nT,w+C",
        "D2mnT_Ctr": "D2m,nT,w+Ctr",
        "OITC": "OITC",
    }
    template.results(**{name: grid[key] for name, key in keys.items()})
    verdicts.assessment(page, grid, "facade", "prediction")


def _indoors(page: Page) -> None:
    template = page.template
    page.step("The indoor level", "LEVEL_A", "DROP_A", note="From one figure, L₂ = LA + 3 − the drop + 10 lg(T/0.5).")
    first = page.at(2)
    drop = page.value(
        "Drop of D2m,nT, for that kind of noise", named.drop_facade, fx.DROP_A(named.result_D2mnT, named.noise_term)
    )
    from_figure = read.outdoor_LA + REFLECTION - drop + 10 * fx.LOG10(named.T_room / 0.5)
    page.value("From one figure", named.LA_from_figure, when(read.outdoor_LA.blank, fx.NA(), from_figure))
    third_count = NEEDED_THIRDS.stop - NEEDED_THIRDS.start
    needed = template.area(named.L_indoor).column(NEEDED_THIRDS.start, third_count)
    is_whole = fx.COUNT(needed).equals(when(named.by_octaves, len(OCTAVES), third_count))
    has_bands = page.value("L₂ is known in all of 125-2000 Hz", named.has_needed_bands, is_whole, GENERAL)
    centres = Formula("{" + ",".join(map(str, ALL_OCTAVES)) + "}")
    from_octaves = when(fx.AND(has_bands, named.by_octaves), fx.LEVEL_A(named.octaves_L_indoor, centres), fx.NA())
    page.value("From octaves", named.LA_from_octaves, from_octaves)
    from_thirds = when(fx.AND(has_bands, fx.NOT(named.by_octaves)), fx.LEVEL_A(named.L_indoor), named.LA_from_octaves)
    page.value("From thirds, or else octaves", named.LA_from_spectrum, from_thirds)
    from_either = when(named.has_spectrum, named.LA_from_spectrum, named.LA_from_figure)
    level = page.value("Indoor LA, dB", named.result_indoor_LA, from_either, style="result")
    judged = page.value("It has a limit", named.has_limit, read.indoor_limit.given, GENERAL)
    allowed = page.value(
        "The limit less the safety margin",
        named.LA_allowed,
        when(judged, fx.ROUND(read.indoor_limit - fx.N(read.safety_margin), 6), fx.NA()),
    )
    page.value(
        "Margin, dB", named.result_indoor_margin, when(judged, read.indoor_limit - fx.ROUND(level, 1)), SIGNED_TENTHS
    )
    page.value(
        "Its verdict",
        named.indoor_verdict,
        fx.IFERROR(when(fx.ROUND(level, 1) <= allowed, MET, NOT_MET), CANNOT_TELL),
        GENERAL,
    )
    page.heading("Each part", "Its share of the indoor sound, and its own Rw + Ctr or Dn,e,w + Ctr, unrounded.")
    page.columns(["Part", "Drop under that noise", "Drop used", "Energy", "Share", "Own + Ctr"])
    rows = []
    for n, it in enumerate(parts(template), 1):
        cells = [
            (it.drop_term, when(it.used, fx.DROP_A(it.R_path, named.noise_term))),
            (it.drop, when(fx.AND(it.used, named.has_spectrum), fx.DROP_A(it.R_path, named.L_common), it.drop_term)),
            (it.energy, when(it.used, 10 ** (-it.drop / 10))),
            (it.share, when(it.used, it.energy / fx.SUM(named.part_energies))),
            (it.traffic, when(it.used, fx.DROP_A(it.R, "Ctr"))),
        ]
        rows.append(page.record(f"Part {n}", *cells, number_format=TENTHS))
    block = rows[0].to(rows[-1])
    for column, name, number_format in ((2, "part_energies", "0.00E+00"), (3, "result_shares", PERCENT)):
        page.style(template.define(name, block.column(column)), "value", number_format)
    template.may_be_unmeasured(first.to(page.at(7)))


def _by_din(page: Page) -> None:
    template, first, area = page.template, page.at(2), named.area_s
    note = "The parts' single numbers are summed: Rw + 10 lg(S/Si), or Dn,e,w + 10 lg(S/(10 n)), plus how much quieter."
    page.step("DIN 4109-1", "RW_REQUIRED_DIN", note=note)
    page.columns(["Part", "Published rating", "Its rating", "Its path"])
    rows = []
    for n, it in enumerate(parts(template), 1):
        share = when(it.S.given, area / it.S, area / (10 * it.count))
        cells = [
            (it.Rw_published, when(it.origin.equals(IN_CATALOGUE), fx.INDEX(named.known_ratings, it.data_row))),
            (it.Rw, when(fx.AND(it.used, it.Rw_published.blank), fx.RW_OF_PART(it.R_own), it.Rw_published)),
            (it.Rw_path, when(it.used, it.Rw + fx.N(it.quieter) + 10 * fx.LOG10(share))),
        ]
        rows.append(page.record(f"Part {n}", *cells, number_format=TENTHS))
    template.define("din_paths", rows[0].to(rows[-1]).column(2))
    rating = page.value("R′w", named.result_Rw_DIN, in_place(fx.RW_APPARENT(named.din_paths)), style="result")
    judged = page.value("It is asked for", named.has_din, read.din_La.given, GENERAL)
    required = when(judged, fx.RW_REQUIRED_DIN(read.din_La, named.room_use, area, named.floor_area), fx.NA())
    page.value("Required of R′w − 2", named.result_Rw_required_DIN, required, style="result")
    margin = fx.ROUND(fx.ROUND(rating, 1) - din.FACADE_MARGIN - fx.ROUND(named.result_Rw_required_DIN, 1), 6)
    page.value("Margin, dB", named.result_margin_DIN, when(judged, margin), SIGNED_TENTHS)
    verdict = when(named.result_margin_DIN >= fx.N(read.safety_margin), MET, NOT_MET)
    page.value("Its verdict", named.din_verdict, fx.IFERROR(when(judged, verdict), CANNOT_TELL), GENERAL)
    template.may_be_unmeasured(first.to(page.at(7)))


def _calculated_again(page: Page) -> None:
    page.step("The whole facade once more, for Checks", "FACADE_RESULTS")
    page.columns(["", "R′w", "D2m,nT,w", "Indoor LA", "DIN's R′w"])
    cells = [named[f"{name}_again"] for name in CALCULATED_TWICE]
    page.record("In one call", (cells, fx.FACADE_RESULTS(*WHOLE_FACADE)), number_format=TENTHS)


def _advice(page: Page) -> None:
    page.step("The least that would do", "LEAST_PARTS")
    page.columns(["", "Rating + Ctr, dB", "Rating + C, dB", "Rating, dB"])
    for result, together, how in (("joint", "yes", "together"), ("least", "no", "alone")):
        least = page.array(page.at(2, len(LEAST_TERMS), len(GROUPS)), fx.LEAST_PARTS(*WHOLE_FACADE, together))
        page.name_cells(least, [named[f"result_{result}_{kind}{term}"] for kind in GROUPS for term in LEAST_TERMS])
        page.template.may_be_unmeasured(least)
        page.listing([[f"{words}, {how}"] for words in GROUPS.values()], [1])
    page.step("Entries of the catalogue that would do", "FACADE_SUGGESTIONS")
    found = page.array(page.at(2, 1, len(GROUPS)), fx.FACADE_SUGGESTIONS(*WHOLE_FACADE), "running")
    page.name_cells(found, [named[f"result_suggested_{kind}s"] for kind in GROUPS])
    page.listing([[f"{kind.capitalize()}s"] for kind in GROUPS], [1])


def _all_limits(page: Page) -> None:
    page.heading("All limits together")
    indoor = page.value(
        "Indoors, if it has a limit", named.indoor_judged, when(named.has_limit, named.indoor_verdict), GENERAL
    )
    each = named.airborne_verdict, indoor, named.din_verdict
    page.value("Limits that are set", named.limits_set, total(verdict.given for verdict in each), GENERAL)
    met = page.value("Of those, met", named.limits_met, total(verdict.equals(MET) for verdict in each), GENERAL)
    all_met = when(fx.AND(met > 0, met.equals(named.limits_set)), MET, CANNOT_TELL)
    page.value("Without a failure", named.verdict_of_rest, all_met, GENERAL)
    fails = fx.OR(*(verdict.equals(NOT_MET) for verdict in each))
    both = page.value("All", named.verdict_of_both, when(fails, NOT_MET, named.verdict_of_rest), GENERAL)
    verdicts.final_verdicts(page, {"both": both})
