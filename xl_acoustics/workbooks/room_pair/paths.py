"""The sheets Airborne and Impact."""

from collections.abc import Mapping

from xl_acoustics.calc import rooms
from xl_acoustics.calc.bands import THIRDS
from xl_acoustics.calc.layout import (
    DIAGONAL_PATH,
    DOWNWARD_IMPACT,
    FACES,
    FLANKING,
    SEPARATING,
    SIDEWAYS_IMPACT,
    Path,
    path_words,
)
from xl_acoustics.calc.rooms import FLANKS, INSERTS
from xl_acoustics.workbooks.kit.bands import (
    CURVE,
    FIRST_BAND_COLUMN,
    band_cells,
    band_page,
    band_row,
    chart_rows,
    curve_of,
    rating_rows,
)
from xl_acoustics.workbooks.kit.formulas import Formula, Names, count_where, formula_of, fx, named, when
from xl_acoustics.workbooks.kit.page import PERCENT, Page
from xl_acoustics.workbooks.kit.template import Template
from xl_acoustics.workbooks.room_pair.in_situ import flanking_gain
from xl_acoustics.workbooks.room_pair.parts import COVERING, at_flank, floor, of, of_floor, read, spectrum_in

_BESIDE = {"Rating": 6.5, "Share": 6.5, "Rank": 5.5}
sep, (top, underside) = of(SEPARATING), map(of, FACES[:2])


def path_row(symbol: str, code: str) -> Formula:
    """Return the row of R or Ln of the path with this code."""
    return named[f"{symbol}_{code.replace('outer leaf', 'outer').replace(' ', '')}"]


def _path_table(page: Page, kind: str, symbol: str, formulas: Mapping[str, Formula]) -> Formula:
    it, count = Names(kind), len(formulas)
    page.template.define(it.paths, band_cells(page, count))
    page.template.define(it.words, page.at(1, 1, count))
    page.template.define(it.codes, page.at(2, 1, count))
    beside = page.array(page.at(FIRST_BAND_COLUMN + len(THIRDS), 3, count), fx.PATH_SHARES(it.paths, kind))
    page.style(beside.column(1), "value", PERCENT)
    for column, name in enumerate((it.ratings, it.shares, it.ranks)):
        page.template.define(name, beside.column(column))
    for code, formula in formulas.items():
        words = [path_words(direction, code) for direction in rooms.DIRECTIONS]
        label = words[0] if len(set(words)) == 1 else fx.IFERROR(fx.CHOOSE(named.direction_number, *words), code)
        if code.startswith("opening"):
            is_construction = fx.IFERROR(Names(f"part{code[-1]}").row.given, False)
            label = when(is_construction, path_words(rooms.HORIZONTAL, code, is_construction=True), label)
        band_row(page, label, code, path_row(symbol, code), formula)
    return it.paths


def _flanking_index(path: Path, dv: Formula) -> Formula:
    i, j, layers = of(path.i), of(path.j), (flanking_gain(path.face(side)) for side in rooms.SIDES)
    return fx.R_FLANK(i.R_airborne, j.R_airborne, dv, named.area_s, i.S, j.S, *layers)


def _other_constructions(page: Page) -> None:
    page.step(
        "With the parts that are calculated elements", note="Each has its laboratory R, as on the Laboratory sheet."
    )
    for n in INSERTS:
        it, opening = Names(f"part{n}"), Names(f"opening{n}")
        calculated = fx.R_MASS(it.material, it.t_mm, read.model, it.m, sep.role)
        band_row(page, f"Part {n}", "R", it.R_leaf, when(it.calculated, calculated, opening.data))
        double = when(it.build.equals(rooms.UNTIED), fx.DR_DOUBLE(it.m_leaf, it.cavity_mm))
        band_row(page, "Its second leaf without ties", "ΔR", it.dR_untied, double)
        band_row(
            page,
            "Both",
            "R",
            it.R_own,
            when(it.build.equals(rooms.UNTIED), fx.R_DIRECT(it.R_leaf, it.dR_untied), it.R_leaf),
        )


def _before_paths(page: Page) -> None:
    page.step("Measured or estimated parts of the separating element")
    parts = {"whole": ("The whole construction", "R")} | {
        f"opening{n}": (f"Door or other part {n}", "R") for n in INSERTS
    }
    for key, (label, symbol) in (parts | {f"vent{n}": (f"Vent or air path {n}", "Dn") for n in INSERTS}).items():
        band_row(page, label, symbol, named[f"data_{key}"], spectrum_in(named[f"row_{key}"], symbol))
    _other_constructions(page)
    page.step("The separating construction", "DR_DOUBLE", "R_DIRECT")
    double = when(sep.build.equals(rooms.UNTIED), fx.DR_DOUBLE(sep.m_leaf, sep.cavity_mm))
    band_row(page, "Second leaf without ties", "ΔR", named.dR_untied, double)
    direct = fx.R_DIRECT(sep.R_situ, top.dR, underside.dR, named.dR_untied)
    band_row(page, "With its layers", "R", named.R_construction, when(named.has_whole, named.data_whole, direct))
    diagonal = when(of(DIAGONAL_PATH).counted, _flanking_index(DIAGONAL_PATH, of(DIAGONAL_PATH).Dv))
    band_row(page, "Floor → ceiling of a diagonal room", "R", named.R_diagonal, diagonal)
    page.step("Flanking paths from a test", "R_FLANK_TESTED")
    for n in FLANKS:
        it = of(Path(n, "Ff"))
        alone = fx.DOWN_TO_50_HZ(fx.INDEX(named.known_spectra, it.row, 0), rooms.DN_F, named.extends)
        band_row(page, f"What was measured of Ff{n}", "", it.Dnf, when(at_flank(n).alone, alone, it.measured))
    for path in FLANKING:
        it, dn_f = of(path), of(path).Dnf if path.kind == "Ff" else of(path).measured
        tested = fx.R_FLANK_TESTED(dn_f, named.area_s, at_flank(path.flank).l, it.l_tested)
        band_row(page, path.name, "R", it.R_tested, when(it.tested, tested))


def airborne_page(template: Template) -> None:
    """Lay out the sheet Airborne."""
    page, area = band_page(template, "Airborne", "Airborne paths", beside=_BESIDE), named.area_s
    _before_paths(page)
    formulas = {"Dd": when(named.diagonal, named.R_diagonal, fx.R_PART(named.R_construction, named.area_net, area))}
    for path in FLANKING:
        formulas[path.name] = when(of(path).calculated, _flanking_index(path, of(path).Dv), of(path).R_tested)
    for n in FLANKS:
        it = Names(f"outer{n}")
        formulas[f"outer leaf {n}"] = when(it.counted, _flanking_index(Path(n, "Ff"), it.Dv))
    for n in INSERTS:
        it = Names(f"opening{n}")
        formulas[f"opening {n}"] = when(it.has, fx.R_PART(Names(f"part{n}").R_own, read[f"opening{n}_area"], area))
    for n in INSERTS:
        it = Names(f"vent{n}")
        formulas[f"vent {n}"] = when(it.has, fx.R_SMALL_ELEMENT(it.data, area, read[f"vent{n}_count"]))
    page.step(
        "R of all paths", "R_FLANK", note="A part of the separating element adds 10 lg(Ss/S); a vent, 10 lg(Ss/(10 n))."
    )
    paths = _path_table(page, "airborne", "R", formulas)
    page.step("Between the rooms", "R_APPARENT", "DN_FROM_R", "DNT_FROM_R")
    summed = fx.IF(named.parts_fit, fx.R_APPARENT(paths))
    total = band_row(page, "Sum of the paths", "", named.R_sum, summed)
    r = band_row(
        page, "Apparent sound reduction index", "R′", named.result_R, when(named.diagonal, "n/a", total), style="result"
    )
    dn = band_row(page, "Normalised level difference", "Dn", named.result_Dn, fx.DN_FROM_R(total, area))
    dnt = band_row(
        page, "Standardised level difference", "DnT", named.result_DnT, fx.DNT_FROM_R(total, area, named.V_receiving)
    )
    smaller = page.value("Volume of the smaller room, m³", named.V_smaller, fx.MIN(named.V_source, named.V_receiving))
    band_row(page, "The same into the smaller room", "DnT", named.DnT_smaller, fx.DNT_FROM_R(total, area, smaller))
    for descriptor, rating, spectrum in (
        ("R'w", named.Rw_rated, r),
        ("Dn,w", named.Dnw_rated, dn),
        ("DnT,w", named.DnTw_rated, dnt),
    ):
        rating_rows(page, descriptor, rating, spectrum)
    page.heading("Shown on the Summary", "R′; between diagonal rooms, Dn.")
    band_row(
        page,
        "Shifted reference curve",
        "",
        named.curve_shown,
        when(named.diagonal, named.curve_Dnw_rated, named.curve_Rw_rated),
    )
    chart_rows(page, "airborne", {"Predicted": total, CURVE: curve_of(named.shown)})


def _flanking_level(path: Path) -> Formula:
    i, j = of(path.i), of(path.j)
    layers = floor.dL, flanking_gain(path.face("receiving"))
    return fx.LN_FLANK(floor.Ln_flanking, i.R_plain, j.R_plain, of(path).Dv, i.S, j.S, *layers)


def _bare_floor(page: Page) -> None:
    page.step(
        "The bare floor", "LN_SLAB", "LN_SITU", note="The iso model works from the floor's own size and η instead."
    )
    plate = floor.material, floor.t_mm
    band_row(page, "Measured, if it was", "Ln", floor.Ln_data, spectrum_in(floor.Ln_row, "Ln"))
    band_row(
        page,
        "In the laboratory",
        "Ln",
        floor.Ln_lab,
        when(floor.calculated, fx.LN_SLAB(*plate, read.model, floor.m), floor.Ln_data),
    )
    for label, symbol, cell, unit in (
        ("Loss factor", "η", "eta", ""),
        ("In the building", "Ts,situ", "Ts", "s"),
        ("In the laboratory", "Ts,lab", "Ts_in_lab", "s"),
    ):
        band_row(page, label, symbol, floor[cell], of_floor(cell), unit, "0.000")
    own = fx.LN_OWN_SIZE(*plate, floor.l, floor.w, floor.eta, read.model, floor.m)
    band_row(page, "Before the correction", "Ln", floor.Ln_own, when(floor.own_size, own, floor.Ln_lab))
    corrected = fx.LN_SITU(floor.Ln_lab, floor.Ts, floor.Ts_in_lab)
    band_row(page, "In the building", "Ln,situ", floor.Ln_situ, when(floor.corrected, corrected, floor.Ln_own))
    flanking = spectrum_in(floor.Ln_flanking_row, "Ln", floor.Ln_situ)
    band_row(page, "For flanking paths: without its ceiling", "Ln", floor.Ln_flanking, flanking)


def _floor_layers(page: Page) -> None:
    page.step("Its layers", "DL_FLOATING", "DL_COVERED")
    covering = Names(COVERING)
    for label, it in (("Finish", floor), ("Covering", covering)):
        band_row(
            page,
            f"{label}, if measured or estimated",
            "ΔL",
            it.dL_data,
            spectrum_in(it.dL_row, "dL", "n/a"),
        )
        screed = fx.DL_FLOATING(it.m_layer, it.s_layer, it.layer_type)
        band_row(page, label, "ΔL", it.dL_layer, when(it.s_layer.blank, it.dL_data, screed))
    band_row(
        page,
        "If there is only one of them",
        "ΔL",
        named.dL_single,
        when(floor.layer.equals("none"), covering.dL_layer, floor.dL_layer),
    )
    both = fx.AND(floor.layer.differs("none"), covering.layer.differs("none"))
    band_row(
        page, "On top", "ΔL", floor.dL, when(both, fx.DL_COVERED(floor.dL_layer, covering.dL_layer), named.dL_single)
    )
    band_row(page, "Below", "ΔLd", named.dLd_ceiling, spectrum_in(underside.dLd_row, "dLd", underside.dR))


def impact_page(template: Template) -> None:
    """Lay out the sheet Impact."""
    page = band_page(template, "Impact", "Impact paths", beside=_BESIDE)
    _bare_floor(page)
    _floor_layers(page)
    page.step("Ln of all paths", "LN_DIRECT", "LN_FLANK")
    diagonal = when(of(DIAGONAL_PATH).counted, _flanking_level(DIAGONAL_PATH))
    band_row(page, "Floor → ceiling of a diagonal room", "", named.Ln_diagonal, diagonal)
    formulas = {"Dd": when(named.vertical, fx.LN_DIRECT(floor.Ln_situ, floor.dL, named.dLd_ceiling), named.Ln_diagonal)}
    for paths, excited in ((DOWNWARD_IMPACT, fx.NOT(named.horizontal)), (SIDEWAYS_IMPACT, named.on_one_level)):
        formulas |= {path.name: when(fx.AND(excited, of(path).counted), _flanking_level(path)) for path in paths}
    block = _path_table(page, "impact", "Ln", formulas)
    page.step("In the receiving room", "LN_APPARENT", "LNT_FROM_LN")
    any_path = count_where(formula_of(template.area(block).column(0)).given) > 0
    page.value("There is a path", named.has_impact_path, fx.AND(named.parts_fit, any_path), "General")
    total = band_row(
        page,
        "Normalised impact level",
        "L′n",
        named.result_Ln,
        when(named.has_impact_path, fx.LN_APPARENT(block), "n/a"),
        style="result",
    )
    lnt = band_row(
        page, "Standardised impact level", "L′nT", named.result_LnT, fx.LNT_FROM_LN(total, named.V_receiving)
    )
    rating_rows(page, "L'n,w", named.Lnw_rated, total)
    rating_rows(page, "L'nT,w", named.LnTw_rated, lnt)
    chart_rows(page, "impact", {"Predicted": total, CURVE: curve_of(named.Lnw_rated)})
