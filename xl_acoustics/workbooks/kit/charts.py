"""Native charts."""

from collections.abc import Mapping, Sequence
from typing import Any

from openpyxl.chart import LineChart, ScatterChart
from openpyxl.chart.data_source import AxDataSource, NumDataSource, NumRef, StrRef
from openpyxl.chart.label import DataLabelList
from openpyxl.chart.layout import Layout, ManualLayout
from openpyxl.chart.legend import LegendEntry
from openpyxl.chart.marker import Marker
from openpyxl.chart.series import Series, SeriesLabel
from openpyxl.chart.shapes import GraphicalProperties
from openpyxl.chart.text import RichText, Text
from openpyxl.chart.title import Title
from openpyxl.drawing.line import LineProperties
from openpyxl.drawing.spreadsheet_drawing import AnchorMarker, TwoCellAnchor
from openpyxl.drawing.text import (
    CharacterProperties,
    Paragraph,
    ParagraphProperties,
    RegularTextRun,
    RichTextProperties,
)

from xl_acoustics.calc.bands import THIRDS
from xl_acoustics.files.addresses import Area, address
from xl_acoustics.workbooks.kit.page import Page
from xl_acoustics.workbooks.kit.styles import SERIES_COLOURS

_DRAWN = {"source": SERIES_COLOURS[1], "receiving": SERIES_COLOURS[2], "separating": SERIES_COLOURS[0]}
_POINT = 12700  # EMU


def _font(rotation: int = 0) -> RichText:
    paragraph = Paragraph(
        pPr=ParagraphProperties(defRPr=CharacterProperties(sz=800)), endParaRPr=CharacterProperties(sz=800)
    )
    return RichText(bodyPr=RichTextProperties(rot=rotation * 60000), p=[paragraph])


def _title(text: str, size: int = 800, bold: bool = False) -> Title:
    font = CharacterProperties(sz=size, b=bold)
    paragraph = Paragraph(pPr=ParagraphProperties(defRPr=font), r=[RegularTextRun(rPr=font, t=text)])
    return Title(tx=Text(rich=RichText(p=[paragraph])), overlay=False)


def _dress(chart: Any, title: str, x_title: str, y_title: str) -> None:
    chart.title = _title(title, 1000, bold=True)
    chart.roundedCorners = False
    chart.legend.position, chart.legend.txPr, chart.legend.overlay = "b", _font(), False
    chart.graphical_properties = GraphicalProperties(ln=LineProperties(solidFill="D0D0D0"))
    chart.x_axis.axPos = "b"
    for axis, text in ((chart.x_axis, x_title), (chart.y_axis, y_title)):
        axis.title, axis.txPr, axis.delete, axis.tickLblPos = _title(text), _font(), False, "low"
        if axis.majorGridlines is not None:
            axis.majorGridlines.spPr = GraphicalProperties(ln=LineProperties(solidFill="DDDDDD"))
    chart.y_axis.number_format = "0"
    chart.y_axis.numFmt.sourceLinked = False


def _series(chart: Any, label: str, line: bool, markers: bool, colour: str, dashed: bool = False) -> Any:
    series: Any = Series(idx=len(chart.series), order=len(chart.series), tx=SeriesLabel(v=label), smooth=False)
    stroke = LineProperties(solidFill=colour, w=int(1.5 * _POINT), prstDash="dash" if dashed else "solid")
    series.spPr = GraphicalProperties(ln=stroke if line else LineProperties(noFill=True))
    series.marker = Marker(
        "circle" if markers else "none",
        4 if line else 6,
        GraphicalProperties(solidFill=colour, ln=LineProperties(solidFill=colour)),
    )
    chart.series.append(series)
    return series


def _place(page: Page, chart: Any, area: Area) -> None:
    first, last = AnchorMarker(col=area.left - 1, row=area.top - 1), AnchorMarker(col=area.right, row=area.bottom)
    chart.anchor = TwoCellAnchor(editAs="twoCell", _from=first, to=last)
    page.sheet.add_chart(chart)


def _spectra(page: Page, title: str, y_title: str, rows: Mapping[str, Area]) -> Any:
    """Return a chart of spectra. The first has markers, and those that are a curve or contour are dashed."""
    chart: Any = LineChart()
    for place, (label, row) in enumerate(rows.items()):
        series = _series(
            chart,
            label,
            True,
            place == 0 or label in ("Impact", "R′"),
            SERIES_COLOURS[place],
            "curve" in label or "contour" in label,
        )
        series.val = NumDataSource(NumRef(row.absolute))
        series.cat = AxDataSource(NumRef(page.template.areas["bands"].absolute))
    # LibreOffice draws each #N/A at zero, unless the chart has an empty cell as well.
    empty = _series(chart, "", False, False, SERIES_COLOURS[0])
    empty.val, empty.cat = NumDataSource(NumRef(row.column(row.width).absolute)), series.cat
    _dress(chart, title, "Frequency, Hz", y_title)
    chart.x_axis.txPr, chart.x_axis.tickLblSkip, chart.x_axis.crosses = _font(-90), 1, "min"
    chart.y_axis.crossBetween = "between"
    chart.display_blanks = "gap"
    if len(rows) == 1:
        chart.legend = None
    return chart


def _label_series(chart: Any, text: Area, position: str) -> Any:
    """Add a series that shows nothing but the text of a cell, at its point."""
    series = _series(chart, "", False, False, SERIES_COLOURS[0])
    series.tx = SeriesLabel(strRef=StrRef(text.absolute))
    shown = dict.fromkeys(("showVal", "showCatName", "showLegendKey", "showPercent", "showBubbleSize"), False)
    series.dLbls = DataLabelList(showSerName=True, dLblPos=position, txPr=_font(), **shown)
    return series


def spectrum_chart(page: Page, area: Area, title: str, y_title: str, name: str) -> None:
    """Add the chart for which `chart_rows` has laid out rows under this name."""
    rows = page.template.charted[name]
    chart = _spectra(page, title, y_title, rows)
    figures, places = (page.template.areas[f"{part}_{name}_chart"] for part in ("figures", "places"))
    for at in range(figures.width):
        series = _label_series(chart, figures.column(at), "l")
        series.val, series.cat = NumDataSource(NumRef(places.column(at).absolute)), chart.series[0].cat
    if chart.legend:
        chart.legend.legendEntry = [LegendEntry(idx=each.idx, delete=True) for each in chart.series[len(rows) :]]
    axis = chart.y_axis
    axis.scaling.min, axis.majorUnit, axis.crossBetween = 0, 10, "midCat"
    axis.number_format = '"       "'  # its own figures are not shown, and leave room for those of the scale
    axis.numFmt.sourceLinked = False
    _place(page, chart, area)


def chart_to_scale(page: Page, corner: Area, title: str, y_title: str, row: Area, lowest: int, highest: int) -> None:
    """Add a chart that has 5 mm a band and 20 mm per 10 dB, when the sheet prints at full size."""
    chart = _spectra(page, title, y_title, {y_title: row})
    plot_width, plot_height = 5 * len(THIRDS), 2 * (highest - lowest)
    left, top, right, bottom = 15, 11, 5, 19
    width, height = left + plot_width + right, top + plot_height + bottom
    chart.width, chart.height = width / 10, height / 10
    box = {"x": left / width, "y": top / height, "w": plot_width / width, "h": plot_height / height}
    chart.layout = Layout(ManualLayout(layoutTarget="inner", xMode="edge", yMode="edge", **box))  # type: ignore[arg-type]
    chart.y_axis.scaling.min, chart.y_axis.scaling.max, chart.y_axis.majorUnit = lowest, highest, 10
    page.sheet.add_chart(chart, address(corner.first))


def score_chart(
    page: Page, area: Area, title: str, points: Mapping[str, tuple[Area, Area]], line: tuple[Area, Area] | None
) -> None:
    """Add a chart of an index against the residents' score. The axes are fixed, so (0, 0) is not drawn."""
    chart: Any = ScatterChart(scatterStyle="lineMarker")
    for place, (label, (x, y)) in enumerate({**points, **({"Regression": line} if line else {})}.items()):
        is_line = place == len(points)
        series = _series(chart, label, is_line, not is_line, SERIES_COLOURS[3 if is_line else place])
        series.xVal, series.yVal = AxDataSource(NumRef(x.absolute)), NumDataSource(NumRef(y.absolute))
    _dress(chart, title, "Mean score", "dB")
    chart.x_axis.scaling.min, chart.x_axis.scaling.max, chart.x_axis.majorUnit = 1, 7, 1
    chart.y_axis.scaling.min, chart.y_axis.scaling.max, chart.y_axis.majorUnit = 30, 90, 10
    _place(page, chart, area)


def drawing_chart(
    page: Page,
    area: Area,
    size: tuple[float, float],
    lines: Sequence[tuple[Area, Area, str]],
    labels: Sequence[tuple[Area, Area, Area]],
) -> None:
    """Add a drawing of lines (x, y and a style) and labels (text, x and y). Its size and coordinates are in cm."""
    chart: Any = ScatterChart(scatterStyle="lineMarker")
    for x, y, style in lines:
        series = _series(chart, style, True, False, _DRAWN[style], dashed=style == "source")
        series.spPr.ln.w = _POINT * (3 if style == "separating" else 1)
        series.xVal, series.yVal = AxDataSource(NumRef(x.absolute)), NumDataSource(NumRef(y.absolute))
    for text, x, y in labels:
        series = _label_series(chart, text, "ctr")
        series.xVal, series.yVal = AxDataSource(NumRef(x.absolute)), NumDataSource(NumRef(y.absolute))
    chart.legend, chart.roundedCorners, (chart.width, chart.height) = None, False, size
    chart.graphical_properties = GraphicalProperties(ln=LineProperties(solidFill="D0D0D0"))
    chart.layout = Layout(ManualLayout(layoutTarget="inner", xMode="edge", yMode="edge", x=0, y=0, w=1, h=1))
    for axis, length in zip((chart.x_axis, chart.y_axis), size, strict=True):
        axis.scaling.min, axis.scaling.max, axis.delete, axis.majorGridlines = 0, length, True, None
    sheet: Any = page.template.workbook[area.sheet]
    sheet.add_chart(chart, address(area.first))
