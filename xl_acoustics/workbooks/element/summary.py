"""The Summary sheet, and the method as About states it."""

from xl_acoustics.workbooks.element.workings import ADDITIONS, ROWS
from xl_acoustics.workbooks.kit import methods, summary, verdicts
from xl_acoustics.workbooks.kit.charts import spectrum_chart
from xl_acoustics.workbooks.kit.formulas import Names, Operand, fx, joined, named, when
from xl_acoustics.workbooks.kit.template import Template

METHOD = (
    *methods.ELEMENT_MODELS,
    (
        "Layers",
        "Linings and double walls to NT TR 425 eq. 3.1 and 3.3; floating floors to ISO 12354-2 Annex C, second-hand. "
        "A screed's ΔR is at most 12 dB in nordic and delta.",
    ),
    ("Limits", "Laboratory values have no flanking. They are not what a building gives."),
)


def lay_out(template: Template) -> None:
    """Add the Summary sheet."""
    standard = joined(
        "EN ISO 12354-1 and -2 Annex B, with element model ",
        when(named.model.blank, "nordic", named.model),
        "; rated to ISO 717",
    )
    page = summary.summary_page(template, "Laboratory values of one construction", standard)
    size = joined(
        ", ",
        named.thickness_mm,
        " mm, ",
        fx.ROUND(named.m_element, 0),
        " kg/m², fc ",
        fx.ROUND(named.result_fc, 0),
        " Hz",
    )
    summary.detail(
        page,
        "Construction",
        joined(named.material, size, *(when(flag, f"; with {label}") for label, flag in ADDITIONS.items())),
    )
    summary.headlines(page, *(Names(kind).headline for kind in verdicts.KINDS))
    summary.verdict_table(page)
    page.heading("Ratings")
    for label, terms, astm in (("Rw", verdicts.TERMS[1:8], "STC"), ("Ln,w", verdicts.TERMS[-2:], "IIC")):
        spans = [3, *[1] * (2 + len(terms))]
        header = page.columns([f"{label}, dB", "Rating", *terms, ""], spans)
        page.formula(header.column(header.width - 1), when(named.asks_for_astm, astm), "column")
        grids = {name: verdicts.grid_named(template, Names(name).ratings) for name in ROWS}
        of_terms = {term: [own[f"{label}+{term}"] for own in grids.values()] for term in terms}
        summary.term_titles(page, header.column(4), of_terms)
        for name, own in grids.items():
            first, *cells = page.cells(spans)
            page.put(first, name)
            ratings: list[Operand] = [own[f"{label}+{term}"] for term in ("", *terms)]
            page.formula(cells.pop(), when(named.asks_for_astm, summary.shown(Names(name)[astm], missing="")), "term")
            for area, cell in zip(cells, ratings, strict=True):
                if area is cells[0]:
                    page.formula(area, summary.shown(cell), "result")
                else:
                    page.formula(area, summary.shown(cell, missing=""), "term")
            page.down()
    page.note(methods.WHAT_MODELS_ARE)
    summary.line(page, when(named.measured_label.given, joined("Measured: ", named.measured_label)), "note")
    for column, symbol, title in ((1, "R", "Airborne sound"), (7, "Ln", "Impact sound")):
        spectrum_chart(page, page.at(column, 6, 22), title, f"{symbol}, dB", symbol)
    page.down(22)
    summary.finish(page)
