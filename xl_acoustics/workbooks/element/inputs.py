"""The sheets Input, Measured and Entry."""

from xl_acoustics.cells import scalars, spectra
from xl_acoustics.functions.catalogue import QUANTITY
from xl_acoustics.project import catalogue, choices
from xl_acoustics.workbooks.kit import summary, verdicts
from xl_acoustics.workbooks.kit.bands import RATED_BANDS, band_cells, band_input, band_page, chart_rows
from xl_acoustics.workbooks.kit.catalogue import catalogue_page, fixed_lists, sources_of_cells
from xl_acoustics.workbooks.kit.charts import spectrum_chart
from xl_acoustics.workbooks.kit.formulas import fx, named
from xl_acoustics.workbooks.kit.template import Template


def lay_out(template: Template) -> None:
    """Add the input sheets."""
    page = template.page("Input", "The construction", (34, 38, 50), "input", one_page=True)
    page.heading("Heavy element")
    page.field("Material", "material", "list_materials")
    page.field("Thickness", "thickness_mm", scalars.MILLIMETRES, "Without topping or render")
    page.field("Mass", "mass", scalars.MASS, "Only if it is not density × thickness")
    page.field("Role", "role", choices.ROLE, "Matters in the delta model")
    page.field("Model for the headline and verdict", "model", choices.MODEL, "The charts show all three")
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
    page.field("Stiffness under it", "screed_stiffness", catalogue.STIFFNESS)
    page.field("Kind of screed", "screed", choices.SCREED)
    page.heading("Measurement")
    page.field("What was measured", "measured_label", note="Paste its bands on the Measured sheet")
    verdicts.requirement_fields(page, "Limits on Rw or Ln,w; a rule for buildings gives cannot tell")
    summary.project_fields(page)
    template.ask("material", "choose the material")
    template.ask("thickness_mm", "enter the thickness")
    page = band_page(template, "Measured", "A measurement for comparison", "input")
    page.note("In thirds, or with only the octaves 125-2000 Hz filled; their thirds are then estimated.")
    band_input(page, ["Sound reduction index"], "R", "measured_R", spectra.INSULATION, "R")
    band_input(page, ["Impact sound pressure level"], "Ln", "measured_Ln", spectra.LEVEL, "Ln")
    _entry_page(template)
    verdicts.requirements_page(template)
    catalogue_page(template)
    page = sources_of_cells(template, ["material", "screed_stiffness", "catalogue_id"])
    fixed_lists(
        page,
        catalogue.STIFFNESS,
        materials=choices.BY_KIND["material"].names,
        catalogue=catalogue.ENTRIES,
        quantities=QUANTITY.names,
    )


def _entry_page(template: Template) -> None:
    page = band_page(template, "Entry", "An entry of the catalogue", "input")
    call = template.check_step("Entry of the catalogue", fx.CATALOGUE(named.catalogue_id, named.catalogue_quantity))
    page.heading("Choose one to see")
    page.input(page.at(1), "catalogue_id", "list_catalogue", "input text")
    page.input(page.at(2), "catalogue_quantity", "list_quantities")
    page.put(page.at(3), "dB", "value")
    page.array(band_cells(page), fx.IFNA(call, "n/a"), name=named.chosen_spectrum)
    page.down()
    area = page.at(4, 14, 18)
    page.down(18)
    page.end_printing()
    chart_rows(page, "entry", {"Chosen": (named.chosen_spectrum, RATED_BANDS)})
    spectrum_chart(page, area, "The chosen spectrum", "dB", "entry")
