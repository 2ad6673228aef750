"""Sheets of spectra: label, symbol and unit, then the 21 bands in the same columns everywhere."""

from collections.abc import Mapping, Sequence

from xl_acoustics.calc.bands import THIRDS, span
from xl_acoustics.files.addresses import Area, address
from xl_acoustics.workbooks.kit.formulas import Formula, Names, Operand, formula_of, fx, named, when
from xl_acoustics.workbooks.kit.page import GENERAL, TENTHS, WHOLE, Page
from xl_acoustics.workbooks.kit.template import Template
from xl_acoustics.workbooks.kit.validation import Accepts

FIRST_BAND_COLUMN = 4
BAND_WIDTHS = (33, 8, 7.5, *[5.7] * len(THIRDS))
RATED_BANDS, _ALL_BANDS = span(100, 3150), span(50, 5000)
CURVE = "Shifted reference curve"
Charted = dict[str, Formula | tuple[Formula, slice]]  # spectra by their labels, some with the bands that are drawn
_SCALE_FIGURES = 10


def band_page(
    template: Template, name: str, title: str, kind: str = "working", beside: Mapping[str, float] | None = None
) -> Page:
    """Start a sheet of spectra. `beside` gives the titles and widths of further columns after the bands."""
    page = template.page(name, title, (*BAND_WIDTHS, *(beside or {}).values()), kind)
    if "bands" not in template.areas:
        template.define("bands", band_cells(page))
    page.columns(["Band, Hz", "Symbol", "Unit", *THIRDS, *(beside or {})])
    page.sheet.freeze_panes = address((page.row, FIRST_BAND_COLUMN))
    page.sheet.print_title_rows = f"2:{page.row - 1}"
    return page


def band_cells(page: Page, rows: int = 1) -> Area:
    """Return the 21 band cells of the current row, and of so many rows from it."""
    return page.at(FIRST_BAND_COLUMN, len(THIRDS), rows)


def label_row(page: Page, label: str | Formula, symbol: str, unit: str) -> None:
    """Put the label, symbol and unit in front of the current row's bands."""
    if isinstance(label, str):
        page.put(page.at(1), label)
    else:
        page.formula(page.at(1), label, "label")
    page.put(page.at(2), symbol, "value")
    page.put(page.at(3), unit, "value")


def band_row(
    page: Page,
    label: str | Formula,
    symbol: str,
    name: Formula,
    formula: Operand,
    unit: str = "dB",
    number_format: str = TENTHS,
    style: str = "value",
) -> Formula:
    """Add a row whose bands one array formula fills, and return its name."""
    page.array(band_cells(page), formula, style, number_format, name)
    label_row(page, label, symbol, unit)
    page.down()
    return name


def band_input(page: Page, labels: Sequence[str], symbol: str, name: str, rule: Accepts, quantity: str = "") -> Area:
    """Add a row of typed bands for each label. With `quantity`, Checks tells whether they have its shape."""
    area = page.input(band_cells(page, len(labels)), name, rule)
    if quantity:
        page.template.input_checks[name] = fx.SPECTRUM_CHECK(named[name], quantity)
    for label in labels:
        label_row(page, label, symbol, getattr(rule, "unit", ""))
        page.down()
    return area


def rating_rows(page: Page, descriptor: str, rating: Formula, spectrum: Formula, cells: Area | None = None) -> Formula:
    """Add an ISO 717 rating with its work. The curve is named as the rating, after curve_. `cells` are for octaves."""
    is_impact, shown, of_rating = descriptor.startswith("L"), descriptor.replace("'", "′"), Names(rating.text)
    page.heading(
        f"Rating {shown}",
        "ISO 717: the curve is shifted as far as the deviations sum to at most 32.0 dB (in octaves, 10.0).",
    )
    page.value(f"{shown}, dB", rating, (fx.LNW_717 if is_impact else fx.RW_717)(spectrum), GENERAL, "result")
    page.template.may_be_unmeasured(page.template.area(rating))
    shift = fx.SHIFT_717(spectrum, rating, "impact" if is_impact else "airborne")
    columns = band_cells(page, 3) if cells is None else page.at(cells.left, cells.width, 3)
    work = page.array(columns, when(fx.ISNUMBER(rating), shift, "n/a"), number_format=TENTHS)
    page.template.define(of_rating.curve, work.row(0))
    label_row(page, CURVE, "", "dB")
    page.down()
    further = "1 dB lower" if is_impact else "1 dB higher"
    for row, (label, name) in enumerate(
        (("Deviations: sum, and each", "deviations"), (f"With the curve {further}", "next")), 1
    ):
        page.put(page.at(3), "dB", "value")
        page.template.define(of_rating[name], work.row(row))
        page.value(label, of_rating[f"sum_{name}"], when(fx.ISNUMBER(rating), fx.SUM(of_rating[name])))
    return rating


def drawn_row(page: Page, label: str, source: Formula, bands: slice = _ALL_BANDS, less: Formula | None = None) -> Area:
    """Add a copy of a spectrum for a chart, and return its cells. A chart draws text as zero, so a gap is #N/A."""
    label_row(page, label, "", "dB")
    row = band_cells(page)
    page.style(row, "value")
    part, drawn = (area.column(bands.start, bands.stop - bands.start) for area in (page.template.area(source), row))
    cells = source if bands == _ALL_BANDS else formula_of(part)
    page.array(drawn, when(fx.ISNUMBER(cells), cells if less is None else cells - less, fx.NA()), number_format=TENTHS)
    page.template.may_be_unmeasured(drawn)
    page.down()
    return row


def chart_rows(page: Page, chart: str, spectra: Charted) -> None:
    """Add the rows that the chart of this name draws: its scale, and the spectra.

    Spreadsheet programs start an automatic axis at 0 dB. So the chart draws each spectrum less the foot of its scale,
    and takes the scale's figures from cells.
    """
    it = Names(f"{chart}_chart")
    page.heading("For the chart", "It draws each value above the foot of its scale. A band without a value is #N/A.")
    sources = {label: each if isinstance(each, tuple) else (each, _ALL_BANDS) for label, each in spectra.items()}
    for label, name, pick in (("Lowest", it.least, fx.MIN), ("Highest", it.most, fx.MAX)):
        label_row(page, f"{label} of each spectrum", "", "dB")
        page.template.define(name, page.at(FIRST_BAND_COLUMN, len(sources)))
        for column, (source, _) in enumerate(sources.values(), FIRST_BAND_COLUMN):
            page.formula(
                page.at(column), fx.IFERROR(when(fx.COUNT(source) > 0, pick(source)), ""), number_format=TENTHS
            )
        page.down()
    has_values = fx.COUNT(it.least) > 0
    page.value("Foot of the scale, dB", it.foot, when(has_values, 10 * fx.INT(fx.MIN(it.least) / 10)), WHOLE)
    steps = Formula("{" + ",".join(str(10 * n) for n in range(_SCALE_FIGURES)) + "}")
    is_in_use = it.foot + steps <= fx.MAX(it.most) + 3  # the programs add a line over a value that is this close to one
    for label, name, formula in (
        ("Figures of the scale", it.figures, when(is_in_use, it.foot + steps, " ")),  # LibreOffice would show "" as 0
        ("Where they stand", it.places, when(is_in_use, steps, 0)),
    ):
        label_row(page, label, "", "dB")
        page.array(page.at(FIRST_BAND_COLUMN, _SCALE_FIGURES), when(has_values, formula, " "), name=name)
        page.down()
    page.template.charted[chart] = {label: drawn_row(page, label, *each, it.foot) for label, each in sources.items()}


def curve_of(rating: Formula) -> tuple[Formula, slice]:
    """Return a rating's shifted reference curve with its bands, for a chart."""
    return Names(rating.text).curve, RATED_BANDS
