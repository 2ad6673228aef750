"""element.xlsx: one construction in all three models, beside a measurement and the catalogue."""

from xl_acoustics import data
from xl_acoustics.calc.bands import span
from xl_acoustics.calc.models import MODELS
from xl_acoustics.calc.plates import MATERIALS
from xl_acoustics.cells import scalars, spectra
from xl_acoustics.files.addresses import Area
from xl_acoustics.project.choices import MODEL, SCREED
from xl_acoustics.project.constructions import CATALOGUE, CATALOGUE_ROWS, OWN_MATERIAL
from xl_acoustics.workbooks.kit import summary, verdicts
from xl_acoustics.workbooks.kit.bands import band_cells, band_input, band_row, chart_row, chart_step, step
from xl_acoustics.workbooks.kit.charts import spectrum_chart
from xl_acoustics.workbooks.kit.closing import Checks, about_page, check_call
from xl_acoustics.workbooks.kit.page import HUNDREDTHS, TENTHS, THOUSANDTHS, Page
from xl_acoustics.workbooks.kit.template import Inputs, Template
from xl_acoustics.workbooks.room_pair import METHOD
from xl_acoustics.workbooks.room_pair.cases import published_rows

_ANNEX_L = published_rows("iso_heavy")
EXAMPLE = {
    **verdicts.requirement_inputs(verdicts.OWN_LIMITS, ("Rw", 55, None, None)),
    "project_name": "Example",
    "project_subject": "220 mm concrete slab",
    "material": "concrete",
    "thickness_mm": 220,
    "role": "slab",
    "model": "nordic",
    "measured_label": "example only: ISO 12354 Annex L, in situ",
    "measured_R": _ANNEX_L["R_situ floor"],
    "measured_Ln": _ANNEX_L["Ln_situ floor"],
    "catalogue_id": "wall-steel-122",
    "catalogue_quantity": "R",
}
_PLATE = f'IF(material="{OWN_MATERIAL}",own_material,material),thickness_mm'
_LAYERS = {
    "Second leaf": ("DR_DOUBLE", "cavity_mm", "{mass},cavity_mm"),
    "Lining or ceiling": ("DR_LINING", "lining_mass&lining_cavity_mm", "lining_mass,lining_cavity_mm,lining_rigid"),
    "Floating floor": ("DL_FLOATING", "screed_mass&screed_stiffness", "screed_mass,screed_stiffness,screed"),
}
_ROWS = (*MODELS, "measured")


def build(values: Inputs) -> Template:
    template = Template("element", {**EXAMPLE, **values})
    first = summary.summary_page(template, "Laboratory values of one construction")
    _input_pages(template)
    catalogue_call = _catalogue_page(template)
    verdicts.requirements_page(template)
    page = template.band_page("Workings", "Workings")
    mass, fc = _plate_values(page)
    r, ln, chosen = _spectra(page, mass)
    ratings = template.page("Ratings", "Ratings and verdict", verdicts.RATINGS_WIDTHS, one_page=True)
    verdicts.ratings_heading(ratings)
    airborne = verdicts.ratings_grid(
        ratings, (_ROWS, r), single={f"STC {name}": f"STC({r.row(at)})" for at, name in enumerate(_ROWS)}
    )
    impact = verdicts.ratings_grid(
        ratings, None, (_ROWS, ln), {f"IIC {name}": f"IIC({ln.row(at)})" for at, name in enumerate(_ROWS)}
    )
    ratings.heading("The chosen model")
    grid = verdicts.ratings_grid(ratings, (["Rw"], chosen[0]), (["Ln,w"], chosen[1]))
    assessed = verdicts.assessment(ratings, grid, '"vertical"')
    template.results(
        Rw=grid["Rw"],
        C=grid["Rw+C"],
        Ctr=grid["Rw+Ctr"],
        Lnw=grid["Ln,w"],
        CI=grid["Ln,w+CI"],
        fc=fc,
        R=chosen[0],
        Ln=chosen[1],
    )

    checks = Checks(template)
    checks.add("The element", check_call(f"R_MASS({_PLATE},model,mass,role)"), lines=3)
    unused = "Warning: own material data are filled in, but count only when the material is own"
    checks.add("Own material", f'IF(AND(COUNTA(own_material)>0,material<>"{OWN_MATERIAL}"),"{unused}","ok")')
    for label, (function, given, arguments) in _LAYERS.items():
        checks.add(label, check_call(f"{function}({arguments.format(mass=mass)})", f'{given}<>""'))
    checks.add("Measured R", check_call("RW_717(measured_R)", "COUNTA(measured_R)>0"))
    checks.add("Measured Ln", check_call("LNW_717(measured_Ln)", "COUNTA(measured_Ln)>0"))
    checks.add("Catalogue", check_call(catalogue_call))
    checks.add_results("Rw", "Lnw")
    checks.add("Requirement", check_call(verdicts.REQUIREMENT_CALL))
    layers = (
        "Layers",
        "Linings and double walls to NT TR 425 eq. 3.1 and 3.3; floating floors to ISO 12354-2 Annex C, second-hand.",
    )
    about_page(
        template,
        (*METHOD[1:4], layers, ("Limits", "Laboratory values have no flanking. They are not what a building gives.")),
    )

    summary.project_details(first)
    terms = [("C", grid["Rw+C"]), ("Ctr", grid["Rw+Ctr"])]
    summary.headlines(
        first,
        summary.rating_text("Rw", grid["Rw"], terms),
        summary.rating_text("Ln,w", grid["Ln,w"], [("CI", grid["Ln,w+CI"])]),
    )
    words = (
        f'material&", "&thickness_mm&" mm, "&FIXED({mass},0,TRUE)&" kg/m², fc "&FIXED({fc},0,TRUE)&" Hz; model "&model'
    )
    added = "&".join(f'IF({given}="","","; with {label.lower()}")' for label, (_, given, _) in _LAYERS.items())
    first.formula(first.across(), f'IFERROR({words}&{added},"")', "label")
    first.down()
    summary.status_line(first, checks.close())
    for table, title, shown, astm in (
        (airborne, "Rw, dB", verdicts.TERMS[1:7], "STC"),
        (impact, "Ln,w, dB", verdicts.TERMS[-2:], "IIC"),
    ):
        beside = first.at(12, 1, 1 + len(_ROWS))
        summary.ratings_table(first, table, title, _ROWS, shown)
        first.put(beside.cell(0), astm, "column")
        for row, name in enumerate(_ROWS, 1):
            first.formula(beside.cell(row), summary.shown(table[f"{astm} {name}"]))
    first.formula(
        first.across(), 'IFERROR("Measured: "&IF(measured_label="","no description",measured_label),"")', "note"
    )
    first.down()
    summary.verdict_table(first, assessed)
    first.down()
    chart_step(page)
    for column, block, symbol in ((1, r, "R"), (7, ln, "Ln")):
        rows = {name: chart_row(page, f"{symbol}, {name}", block.row(at)) for at, name in enumerate(_ROWS)}
        spectrum_chart(
            first, first.at(column, 6, 22), "Airborne sound" if symbol == "R" else "Impact sound", f"{symbol}, dB", rows
        )
    first.down(22)
    summary.signatures(first)
    return template


def _input_pages(template: Template) -> None:
    page = template.page("Input", "The construction", (34, 38, 50), "input", one_page=True)
    page.heading("Heavy element")
    page.field("Material", "material", scalars.one_of((*MATERIALS, OWN_MATERIAL)))
    page.field("Thickness", "thickness_mm", scalars.MILLIMETRES, "Without topping or render")
    page.field("Mass", "mass", scalars.MASS, "Only if it is not density × thickness")
    page.field("Role", "role", scalars.one_of(("wall", "slab")), "Matters in the delta model")
    page.field("Model for the headline and verdict", "model", MODEL, "The charts show all three")
    page.heading("Own material", "Used when the material is own.")
    density = page.field("Density", "own_density", scalars.DENSITY)
    page.field("Longitudinal wave speed cL", "own_cl", scalars.WAVE_SPEED)
    template.define("own_material", density.to(page.field("Internal loss factor η", "own_eta", scalars.INTERNAL_LOSS)))
    page.heading("Additions", "Leave blank what is not there.")
    page.field(
        "Cavity to a second, equal leaf",
        "cavity_mm",
        scalars.MILLIMETRES,
        "Without ties; for R only. With ties, enter the total mass",
    )
    page.field("Lining or ceiling: mass", "lining_mass", scalars.MASS)
    page.field("Its cavity, filled with wool", "lining_cavity_mm", scalars.MILLIMETRES)
    page.field("It stands on rigid studs", "lining_rigid", scalars.FLAG)
    page.field("Floating floor: mass", "screed_mass", scalars.MASS)
    page.field("Stiffness under it", "screed_stiffness", scalars.STIFFNESS)
    page.field("Kind of screed", "screed", SCREED)
    page.heading("Measurement")
    page.field("What was measured", "measured_label", note="Paste its bands on the Measured sheet")
    verdicts.requirement_fields(page, "Limits on Rw or Ln,w; a rule for buildings gives cannot tell")
    summary.project_fields(page)
    page = template.band_page("Measured", "A measurement for comparison", "input")
    band_input(page, ["Sound reduction index"], "R", "measured_R", spectra.INSULATION)
    band_input(page, ["Impact sound pressure level"], "Ln", "measured_Ln", spectra.LEVEL)


def _catalogue_page(template: Template) -> str:
    page = template.band_page("Catalogue", "Catalogue (NT TR 425 tables 5.8-5.15)", "input")
    call = "CATALOGUE(catalogue_id,catalogue_quantity)"
    page.heading("Choose one to see")
    page.input(page.at(1), "catalogue_id", "list_catalogue", "input text")
    page.input(page.at(2), "catalogue_quantity", scalars.one_of(("R", "Ln", "dR", "dL")))
    page.put(page.at(3), "dB", "value")
    chosen = page.array(band_cells(page), f'_xlfn.IFNA({call},"n/a")')
    page.down()
    drawn = chart_row(page, "For the chart", chosen, span(100, 3150))
    spectrum_chart(page, page.at(4, 14, 18), "The chosen spectrum", "dB", {"Chosen": drawn})
    page.down(18)
    page.new_printed_page()
    page.heading("All spectra")
    for row in CATALOGUE_ROWS:
        page.listing([[row["id"], row["quantity"], "dB", *data.band_values(row)]], [1] * len(page.widths), "label")
    page.new_printed_page()
    page.heading("What they are")
    template.define("list_catalogue", page.at(1, 1, len(CATALOGUE)))
    described = {row["id"]: row["construction"] for row in CATALOGUE_ROWS}
    page.listing(list(described.items()), [1, len(page.widths) - 1], "label")
    return call


def _plate_values(page: Page) -> tuple[Area, Area]:
    step(page, "The plate", "CRITICAL_FREQUENCY")
    cells = []
    for label, formula in (
        ("Surface mass, kg/m²", f"SURFACE_MASS({_PLATE},mass)"),
        ("Critical frequency, Hz", f"CRITICAL_FREQUENCY({_PLATE},model)"),
    ):
        page.put(page.at(1), label)
        cells.append(page.formula(page.at(2), formula, number_format=TENTHS))
        page.down()
    step(page, "Radiation and losses in the chosen model", "RADIATION_FACTOR", "FORCED_RADIATION_FACTOR", "TS_LAB")
    band_row(page, "Free waves, 4 × 3 m", "σ", f"RADIATION_FACTOR({cells[1]},4,3,model)", "", HUNDREDTHS)
    band_row(page, "Forced waves, 4 × 3 m", "σf", "FORCED_RADIATION_FACTOR(4,3,model)", "", HUNDREDTHS)
    band_row(page, "Structural reverberation time", "Ts", f"TS_LAB({_PLATE},model,mass,role)", "s", THOUSANDTHS)
    return cells[0], cells[1]


def _spectra(page: Page, mass: Area) -> tuple[Area, Area, tuple[Area, Area]]:
    """R and Ln, a row for each model and one for the measurement; and the two rows of the chosen model."""
    step(page, "The bare element", "R_MASS", "LN_SLAB")
    bare_r = [band_row(page, name, "R", f'R_MASS({_PLATE},"{name}",mass,role)') for name in MODELS]
    bare_ln = [band_row(page, name, "Ln", f'LN_SLAB({_PLATE},"{name}",mass)') for name in MODELS]
    step(page, "Additions", *(function for function, _, _ in _LAYERS.values()))
    double, lining, floating = (
        band_row(page, label, "ΔR", f'IF({given}="","",{function}({arguments.format(mass=mass)}))')
        for label, (function, given, arguments) in _LAYERS.items()
    )
    page.new_printed_page()
    step(page, "The whole construction", "R_DIRECT", "LN_DIRECT")
    blocks = []
    for symbol, bare, call in (
        ("R", bare_r, f"R_DIRECT({{}},{floating},{lining},{double})"),
        ("Ln", bare_ln, f"LN_DIRECT({{}},{floating},{lining})"),
    ):
        rows = [band_row(page, name, symbol, call.format(row)) for name, row in zip(MODELS, bare, strict=True)]
        blocks.append(rows[0].to(band_row(page, "measured", symbol, f"SPECTRUM_READ(measured_{symbol})")))
    step(page, "The chosen model")
    r = band_row(
        page,
        "Sound reduction index",
        "R",
        f"R_DIRECT(R_MASS({_PLATE},model,mass,role),{floating},{lining},{double})",
        style="result",
    )
    ln = band_row(
        page,
        "Impact sound pressure level",
        "Ln",
        f"LN_DIRECT(LN_SLAB({_PLATE},model,mass),{floating},{lining})",
        style="result",
    )
    return blocks[0], blocks[1], (r, ln)
