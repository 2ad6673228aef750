"""The sheets Input, Floor and Buildings."""

from xl_acoustics.calc.bands import THIRDS, span
from xl_acoustics.cells import scalars, spectra
from xl_acoustics.workbooks.kit import summary, verdicts
from xl_acoustics.workbooks.kit.bands import BAND_WIDTHS, band_input, band_page, band_row, chart_rows
from xl_acoustics.workbooks.kit.charts import spectrum_chart
from xl_acoustics.workbooks.kit.formulas import filled_count, fx, in_place, named, when
from xl_acoustics.workbooks.kit.page import GENERAL
from xl_acoustics.workbooks.kit.template import Template


def lay_out(template: Template) -> None:
    """Add the input sheets."""
    page = template.page("Input", "The floor", (34, 36, 44), "input", one_page=True)
    page.heading("Receiving room", "The floor's spectrum goes on the Floor sheet.")
    page.field("Volume", "receiving_volume", scalars.VOLUME, "Only for a rule in L′nT,w", usual="")
    verdicts.requirement_fields(page)
    summary.project_fields(page)
    page = band_page(template, "Floor", "The floor, and a contour of your own", "input")
    page.heading("The floor")
    band_input(page, ["Measured or predicted"], "L′n", "floor_Ln", spectra.LEVEL, "Ln")
    page.heading(
        "Your contour",
        "Only its shape counts. It must cover 500 Hz without a gap; leave bands blank that it does not rate.",
    )
    band_input(page, ["Contour"], "", "own_contour", spectra.IMPROVEMENT)
    page.value(
        "There is one", named.has_own_contour, in_place(filled_count(named.own_contour) > 0, "own_contour"), GENERAL
    )
    shape = template.check_step(
        "Your contour", when(named.has_own_contour, fx.IMPACT_CONTOUR(named.own_contour), "n/a")
    )
    band_row(page, "Through 0 dB at 500 Hz", "", named.own_shape, shape)
    band_row(page, "Hagberg 03", "", named.hagberg_shape, fx.IMPACT_CONTOUR("hagberg03"))
    shapes = {"Yours": named.own_shape, "Hagberg 03 contour": named.hagberg_shape}
    area = page.at(4, 14, 16)
    page.down(area.height)
    page.end_printing()
    chart_rows(page, "contour", {label: (shape, span(50, 3150)) for label, shape in shapes.items()})
    spectrum_chart(page, area, "Your contour, to 3150 Hz", "dB", "contour")
    page.sheet.page_setup.fitToHeight = 1
    page = template.page("Buildings", "Your own buildings", (30, 15.5, *BAND_WIDTHS[3:]), "input", one_page=True)
    page.note(
        "One row a building: the residents' mean score from 1 to 7, and L′n in dB. Delete the made-up examples first."
    )
    page.columns(["Building", "Score", *THIRDS])
    page.sheet.freeze_panes = f"C{page.row}"
    table = page.input(page.at(1, 2 + len(THIRDS), template.table_rows("own_buildings", 40, free=0)), "own_buildings")
    page.restyle(table.column(0), "input text")
    page.restrict(template.define("own_scores", table.column(1)), scalars.SCORE)
    page.restrict(template.define("own_levels", table.column(2, len(THIRDS))), spectra.LEVEL)
    template.input_checks["own_buildings"] = fx.SPECTRUM_CHECK(named.own_levels, "Ln")
    verdicts.requirements_page(template)
    is_missing = filled_count(named.floor_Ln).equals(0)
    template.ask("floor_Ln", "enter the floor's L′n from 50 to 3150 Hz", is_missing, holds_back_results=True)
