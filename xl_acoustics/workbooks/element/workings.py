"""The sheets Workings and Ratings."""

from xl_acoustics.calc import rooms
from xl_acoustics.calc.models import MODELS
from xl_acoustics.project.element_remarks import WORKINGS
from xl_acoustics.workbooks.kit import summary, verdicts
from xl_acoustics.workbooks.kit.bands import (
    FIRST_BAND_COLUMN,
    band_page,
    band_row,
    chart_rows,
    label_row,
    rating_rows,
)
from xl_acoustics.workbooks.kit.checks import entered_list
from xl_acoustics.workbooks.kit.formulas import Names, Operand, fx, in_place, joined, named, when
from xl_acoustics.workbooks.kit.page import GENERAL, HUNDREDTHS, THOUSANDTHS, Page
from xl_acoustics.workbooks.kit.template import Template

ROWS = (*MODELS, "measured")
ADDITIONS = {
    "second leaf": named.has_second_leaf,
    "lining or ceiling": named.has_lining,
    "floating floor": named.has_screed,
}
_PLATE = named.material_used, named.thickness_mm


def lay_out(template: Template) -> None:
    """Add the sheets Workings and Ratings."""
    page = band_page(template, "Workings", "Workings")
    _plate_values(page)
    _spectra(page)
    rating_rows(page, "Rw", named.Rw_rated, named.result_R)
    rating_rows(page, "Ln,w", named.Lnw_rated, named.result_Ln)
    for symbol in ("R", "Ln"):
        chart_rows(page, symbol, {name: Names(name)[symbol] for name in ROWS})
    page = verdicts.ratings_page(template)
    grid = verdicts.ratings_grid(
        page, named.ratings, {"Rw": (named.Rw_rated, named.result_R), "Ln,w": (named.Lnw_rated, named.result_Ln)}
    )
    template.results(Rw=grid["Rw"], C=grid["Rw+C"], Ctr=grid["Rw+Ctr"], Lnw=grid["Ln,w"], CI=grid["Ln,w+CI"])
    verdicts.assessment(page, grid, named.direction_of_role, "prediction")
    verdicts.final_verdicts(page)
    for kind, label in zip(verdicts.KINDS, grid.labels, strict=True):
        summary.judged_first(page, kind, summary.grid_text(grid, label))
    for name, it in ((name, Names(name)) for name in ROWS):
        page.heading(f"In the model {name}" if name in MODELS else "The measurement")
        rated = {"Rw": (fx.RW_717(it.R), it.R), "Ln,w": (fx.LNW_717(it.Ln), it.Ln)}
        own = verdicts.ratings_grid(page, it.ratings, rated)
        page.record("STC and IIC", (it.STC, fx.STC(it.R)), (it.IIC, fx.IIC(it.Ln)))
        template.may_be_unmeasured(template.area(it.STC).to(template.area(it.IIC)))
        if name in MODELS:
            page.name_cells(own["Rw"].to(own["Ln,w"]), [it.Rw, it.Lnw])
            verdicts.assessment(page, own, named.direction_of_role, "prediction", suffix=name)
    read = (name for name, area in template.inputs.items() if area.sheet == "Input" and not name.startswith("project"))
    entered_list(page, [*read, *WORKINGS])


def _plate_values(page: Page) -> None:
    checked = page.template.check_errors
    page.step("The plate", "CRITICAL_FREQUENCY")
    role = page.value("Role", named.role_read, checked("Role", fx.CHOICE_READ(named.role, "role", "wall")), GENERAL)
    page.value(
        "The rooms would be",
        named.direction_of_role,
        when(role.equals("slab"), rooms.VERTICAL, rooms.HORIZONTAL),
        GENERAL,
    )
    label_row(page, "Density, cL, η, and whether hollow", "", "")
    material = checked("Material", fx.MATERIAL_READ(named.material, named.own_material))
    page.array(page.at(FIRST_BAND_COLUMN, 4), in_place(material), name=named.material_used)
    page.down()
    surface_mass = fx.SURFACE_MASS(*_PLATE, named.mass)
    mass = page.value("Surface mass, kg/m²", named.m_element, checked("The element", surface_mass))
    fc = page.value("Critical frequency, Hz", named.result_fc, fx.CRITICAL_FREQUENCY(*_PLATE, named.model))
    page.step("Radiation and losses in the chosen model", "RADIATION_FACTOR", "FORCED_RADIATION_FACTOR", "TS_LAB")
    band_row(
        page, "Free waves, 4 × 3 m", "σ", named.sigma_free, fx.RADIATION_FACTOR(fc, 4, 3, named.model), "", HUNDREDTHS
    )
    band_row(
        page,
        "Forced waves, 4 × 3 m",
        "σf",
        named.sigma_forced,
        fx.FORCED_RADIATION_FACTOR(4, 3, named.model),
        "",
        HUNDREDTHS,
    )
    ts = checked("The element", fx.TS_LAB(*_PLATE, named.model, mass, role))
    band_row(page, "Structural reverberation time", "Ts", named.Ts_element, ts, "s", THOUSANDTHS)


def _spectra(page: Page) -> None:
    checked, mass = page.template.check_errors, named.m_element
    models: dict[str, Operand] = {**{name: name for name in MODELS}, "chosen": named.model}
    page.step("The bare element", "R_MASS", "LN_SLAB")
    for name, model in models.items():
        band_row(page, name, "R", Names(name).R_bare, fx.R_MASS(*_PLATE, model, mass, named.role_read))
    for name, model in models.items():
        band_row(page, name, "Ln", Names(name).Ln_bare, fx.LN_SLAB(*_PLATE, model, mass))
    page.step("Additions", "DR_DOUBLE", "DR_LINING", "DL_FLOATING", "DR_FLOATING")
    lining, screed = (named.lining_mass, named.lining_cavity_mm), (named.screed_mass, named.screed_stiffness)
    for (label, flag), inputs in zip(ADDITIONS.items(), ((named.cavity_mm,), lining, screed), strict=True):
        page.value(f"Has a {label}", flag, joined(*inputs).given, GENERAL)
    double = checked("Second leaf", when(named.has_second_leaf, fx.DR_DOUBLE(mass, named.cavity_mm)))
    band_row(page, "Second leaf", "ΔR", named.dR_second_leaf, double)
    lined = checked("Lining or ceiling", when(named.has_lining, fx.DR_LINING(*lining, named.lining_rigid, mass)))
    band_row(page, "Lining or ceiling", "ΔR", named.dR_lined, lined)
    band_row(
        page, "Floating floor", "ΔL", named.dL_screed, when(named.has_screed, fx.DL_FLOATING(*screed, named.screed))
    )
    for name, model in models.items():
        floating = when(named.has_screed, fx.DR_FLOATING(*screed, named.screed, model))
        band_row(page, f"Floating floor, {name}", "ΔR", Names(name).dR_screed, floating)
    checked("Floating floor", floating)
    page.step("The whole construction", "R_DIRECT", "LN_DIRECT")
    for symbol in ("R", "Ln"):
        for name, it in ((name, Names(name)) for name in models):
            whole = fx.R_DIRECT(it.R_bare, it.dR_screed, named.dR_lined, named.dR_second_leaf)
            whole = whole if symbol == "R" else fx.LN_DIRECT(it.Ln_bare, named.dL_screed, named.dR_lined)
            is_result = name == "chosen"
            band_row(
                page,
                name,
                symbol,
                named[f"result_{symbol}"] if is_result else it[symbol],
                whole,
                style="result" if is_result else "value",
            )
        band_row(
            page,
            "measured",
            symbol,
            Names("measured")[symbol],
            fx.SPECTRUM_READ(named[f"measured_{symbol}"], "no", symbol),
        )
