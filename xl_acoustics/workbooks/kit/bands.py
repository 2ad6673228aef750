"""Sheets of spectra: label, symbol and unit, then the 21 bands in the same columns everywhere."""

from collections.abc import Sequence

from xl_acoustics.calc.bands import THIRDS, span
from xl_acoustics.files.addresses import Area
from xl_acoustics.functions import REGISTRY
from xl_acoustics.workbooks.kit.page import TENTHS, Page
from xl_acoustics.workbooks.kit.rules import Rule

FIRST_BAND_COLUMN = 4
_ALL_BANDS = span(50, 5000)
BAND_WIDTHS = (30, 8, 7.5, *[5.7] * len(THIRDS))


def band_cells(page: Page, rows: int = 1) -> Area:
    return page.at(FIRST_BAND_COLUMN, len(THIRDS), rows)


def step(page: Page, title: str, *functions: str, note: str = "") -> None:
    """A step's heading, with the equation and source of the functions that its rows call."""
    equations = [f"{REGISTRY[name].equation}. Source: {REGISTRY[name].source}." for name in functions]
    page.heading(title, " ".join([*equations, note]).strip())


def label_row(page: Page, label: str, symbol: str, unit: str) -> None:
    page.put(page.at(1), label)
    page.put(page.at(2), symbol, "value")
    page.put(page.at(3), unit, "value")


def band_row(
    page: Page,
    label: str,
    symbol: str,
    formula: str,
    unit: str = "dB",
    number_format: str = TENTHS,
    style: str = "value",
) -> Area:
    return band_block(page, [label], symbol, formula, unit, number_format, style)


def band_block(
    page: Page,
    labels: Sequence[str],
    symbol: str,
    formula: str,
    unit: str = "dB",
    number_format: str = TENTHS,
    style: str = "value",
) -> Area:
    """One call that fills a row for each label."""
    area = page.array(band_cells(page, len(labels)), formula, style, number_format)
    for label in labels:
        label_row(page, label, symbol, unit)
        page.down()
    return area


def band_input(page: Page, labels: Sequence[str], symbol: str, name: str, rule: Rule) -> Area:
    area = page.input(band_cells(page, len(labels)), name, rule)
    for label in labels:
        label_row(page, label, symbol, getattr(rule, "unit", ""))
        page.down()
    return area


def chart_step(page: Page) -> None:
    step(page, "For the charts", note="A chart draws text as zero, so a band that was not measured is #N/A here.")


def chart_row(page: Page, label: str, source: Area, bands: slice = _ALL_BANDS) -> Area:
    label_row(page, label, "", "dB")
    row = band_cells(page)
    page.style(row, "value")
    part, drawn = (area.column(bands.start, bands.stop - bands.start) for area in (source, row))
    page.array(drawn, f"IF(ISNUMBER({part}),{part},NA())", number_format=TENTHS)
    page.template.may_be_unmeasured(drawn)
    page.down()
    return row


def reference_curve(page: Page, rating: Area, kind: str) -> Area:
    """The shifted ISO 717 curve, ready for a chart."""
    curve = band_row(page, "Shifted reference curve", "", f'IF(ISNUMBER({rating}),CURVE_717({rating},"{kind}"),"n/a")')
    return chart_row(page, "Curve", curve, span(100, 3150))
