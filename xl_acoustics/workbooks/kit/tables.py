"""The Tables and Library sheets: each row of the user's tables is read once, here, and looked up with INDEX."""

from xl_acoustics.files.addresses import Area
from xl_acoustics.functions.inputs import ELEMENT_ROW_COLUMNS, LAYER_ROW_COLUMNS
from xl_acoustics.project import library
from xl_acoustics.workbooks.kit.bands import band_cells, band_page
from xl_acoustics.workbooks.kit.checks import Checks
from xl_acoustics.workbooks.kit.constructions import drop_down_lists
from xl_acoustics.workbooks.kit.formulas import (
    Formula,
    Operand,
    echo,
    formula_of,
    fx,
    named,
    when,
)
from xl_acoustics.workbooks.kit.page import TENTHS, Page
from xl_acoustics.workbooks.kit.template import Template

ELEMENT_TITLES = (
    *("Build", "Density, kg/m³", "cL, m/s", "η internal", "Hollow", "Thickness, mm", "Leaf, kg/m²", "Second leaf"),
    *("Cavity, mm", "Given fc, Hz", "Spectra"),
)
LAYER_TITLES = ("Type", "Mass, kg/m²", "Cavity, mm", "Stiffness, MN/m³", "Spectra")
_SPARE_ROWS = 6  # for rows that the user inserts
_TABLES = ("elements", "layers", "spectra", "products")


def looked_up(table: Formula, row: Formula, otherwise: Operand = "") -> Formula:
    return when(row.blank, otherwise, fx.INDEX(table, row, 0))


def _typed(page: Page, table: str, number: int, column: int) -> Area:
    return page.formula(
        page.at(column),
        fx.IFERROR(echo(fx.INDEX(named[table], number, column)), ""),
        "value" if column > 1 else "label",
    )


def _rows(template: Template, table: str) -> range:
    return range(1, template.inputs[table].height + _SPARE_ROWS + 1)


def tables_page(template: Template) -> None:
    page = template.page("Tables", "Elements and layers as they are read", (26, 16, *[10] * 9, 18), one_page=True)
    for table, function, titles, columns in (
        ("elements", "ELEMENT_READ", ELEMENT_TITLES, ELEMENT_ROW_COLUMNS),
        ("layers", "LAYER_READ", LAYER_TITLES, LAYER_ROW_COLUMNS),
    ):
        if table not in template.inputs:
            continue
        page.step(f"{table.capitalize()}, in the order of their table", function)
        page.columns(["Name", *titles])
        rows = _rows(template, table)
        template.define(f"{table}_names", page.at(1, 1, len(rows)))
        template.may_be_unused(template.define(f"{table}_read", page.at(2, len(columns), len(rows))))
        for number in rows:
            name = formula_of(_typed(page, table, number, 1))
            read = getattr(fx, function)(fx.INDEX(named[table], number, 0), named.spectrum_index)
            page.array(page.at(2, len(columns)), when(name.blank, "", read))
            page.down()
    page.end_printing()
    drop_down_lists(page)


def library_page(template: Template) -> None:
    page = band_page(template, "Library", "All known spectra")
    page.sheet.page_setup.orientation, page.sheet.page_setup.fitToHeight = "portrait", 1
    page.sheet.page_setup.fitToHeight = 2
    page.step("Name, quantity and origin", "PASTED_READ", "PRODUCT_READ")
    first = page.at(1)
    for table, function, origin in (
        ("spectra", "PASTED_READ", library.PASTED),
        ("products", "PRODUCT_READ", library.PRODUCT),
    ):
        rows = _rows(template, table)
        template.define(f"{table}_names", page.at(1, 1, len(rows)))
        for number in rows:
            name = formula_of(_typed(page, table, number, 1))
            _typed(page, table, number, 2)
            page.formula(page.at(3), when(name.blank, "", origin))
            read = getattr(fx, function)(fx.INDEX(named[table], number, 0))
            page.array(band_cells(page), when(name.blank, "", read), number_format=TENTHS)
            page.down()
    published = [
        (name, quantity, library.IN_CATALOGUE, values) for name, quantity, values in library.catalogue_spectra()
    ]
    for known, quantity, origin, values in (
        *published,
        *((n, "", library.FIXED, v) for n, v in library.FIXED_SPECTRA.items()),
    ):
        page.put(page.at(1), known)
        for column, value in enumerate((quantity, origin, *("n/a" if v != v else v for v in values.tolist())), 2):
            page.put(page.at(column), value, "value")
        page.down()
    page.down(-1)
    template.define("spectrum_index", first.to(page.at(3)))
    template.may_be_unused(template.define("known_spectra", first.column(3).to(band_cells(page))))
    page.down()


def check_rows(checks: Checks) -> None:
    for table in (table for table in _TABLES if table in checks.template.inputs):
        checks.same_rows(table, named[f"{table}_names"])


ELEMENT_CELLS = (
    "build",
    "density",
    "cL",
    "eta_int",
    "hollow",
    "t_mm",
    "m_leaf",
    "m_second",
    "cavity_mm",
    "fc_given",
    "data",
)
