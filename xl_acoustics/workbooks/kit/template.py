"""A workbook under construction."""

import datetime
import io
import re
from collections.abc import Mapping, Sequence
from typing import Any

from openpyxl import Workbook
from openpyxl.formatting.rule import FormulaRule
from openpyxl.packaging.custom import StringProperty
from openpyxl.styles import Font
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.properties import PageSetupProperties
from openpyxl.writer.excel import save_workbook

from xl_acoustics.calc.bands import THIRDS
from xl_acoustics.files import fingerprint
from xl_acoustics.files.addresses import Area, address
from xl_acoustics.files.package import Parts, unpack
from xl_acoustics.workbooks.kit import styles
from xl_acoustics.workbooks.kit.bands import BAND_WIDTHS, FIRST_BAND_COLUMN
from xl_acoustics.workbooks.kit.page import Page

Inputs = Mapping[str, Any]  # by defined name: a value, a row, or a list of rows
FORMAT_VERSION = 1
_TAB_COLOURS = {"report": styles.NAVY, "input": "F2C94C", "working": "A6A6A6"}
_UNDATED = datetime.datetime(2026, 1, 1)
# Without this, Excel joins the points on both sides of an #N/A.
_NA_AS_GAP = (
    b'<extLst><ext uri="{56B9EC1D-385E-4148-901F-78D8002777F3}" '
    b'xmlns:c16r3="http://schemas.microsoft.com/office/drawing/2017/03/chart">'
    b'<c16r3:dataDisplayOptions16><c16r3:dispNaAsBlank val="1"/></c16r3:dataDisplayOptions16></ext></extLst>'
)


class Template:
    def __init__(self, name: str, values: Inputs) -> None:
        self.name, self.values = name, values
        self.workbook = Workbook()
        self.workbook.remove(self.workbook.worksheets[0])
        self.pages: list[Page] = []
        self.inputs: dict[str, Area] = {}
        self.too_large: list[str] = []  # inputs left blank because their values do not fit
        self._gaps = 0
        for style in styles.named_styles():
            self.workbook.add_named_style(style)

    def define(self, name: str, area: Area) -> Area:
        self.workbook.defined_names[name] = DefinedName(name, attr_text=area.absolute)
        return area

    def results(self, **areas: Area) -> None:
        for name, area in areas.items():
            self.define(f"result_{name}", area)

    def may_be_unmeasured(self, area: Area) -> None:
        self._gaps += 1
        self.define(f"{fingerprint.GAP_NAMES}_{self._gaps}", area)
        faint = FormulaRule(formula=[f"ISNA({address(area.first)})"], font=Font(color="BBBBBB"))  # type: ignore[no-untyped-call]
        self.workbook[area.sheet].conditional_formatting.add(area.local, faint)

    def input_regions(self) -> list[Area]:
        """For each sheet with inputs, the smallest range around them."""
        regions = []
        for sheet in dict.fromkeys(area.sheet for area in self.inputs.values()):
            corners = [(a.top, a.left, a.bottom, a.right) for a in self.inputs.values() if a.sheet == sheet]
            tops, lefts, bottoms, rights = zip(*corners, strict=True)
            regions.append(Area(sheet, min(tops), min(lefts), max(bottoms), max(rights)))
        return regions

    def table_rows(self, name: str, usual: int, free: int = 12) -> int:
        """How many rows a table needs for its values and some to spare."""
        rows = self.values.get(name) or []
        filled = max((number for number, row in enumerate(rows, 1) if any(cell is not None for cell in row)), default=0)
        return max(usual, len(rows), filled + free)

    def page(
        self, name: str, title: str, widths: Sequence[float], kind: str = "working", one_page: bool = False
    ) -> Page:
        sheet = self.workbook.create_sheet(name)
        sheet.sheet_view.showGridLines = False
        sheet.sheet_properties.tabColor = _TAB_COLOURS[kind]
        sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
        setup, margins = sheet.page_setup, sheet.page_margins
        setup.paperSize, setup.orientation = 9, "landscape" if sum(widths) > 125 else "portrait"
        setup.fitToWidth, setup.fitToHeight = 1, int(one_page)
        margins.left = margins.right = margins.top = 0.5
        margins.bottom, margins.footer = 0.65, 0.3
        sheet.oddFooter.left.text, sheet.oddFooter.right.text = "&F: &A", "Page &P of &N"
        sheet.oddFooter.left.size = sheet.oddFooter.right.size = 8
        sheet.print_options.horizontalCentered = True
        sheet.freeze_panes = "A3"
        page = Page(self, sheet, widths)
        self.pages.append(page)
        page.put(page.at(1), title, "title")
        page.height(24)
        page.down()
        self.define(f"{fingerprint.NOTICE_NAMES}{len(self.pages)}", page.put(page.at(1), None, "notice"))
        page.down()
        return page

    def band_page(
        self, name: str, title: str, kind: str = "working", beside: Mapping[str, float] | None = None
    ) -> Page:
        """`beside` gives the titles and widths of further columns after the bands."""
        page = self.page(name, title, (*BAND_WIDTHS, *(beside or {}).values()), kind)
        page.columns(["Band, Hz", "Symbol", "Unit", *THIRDS, *(beside or {})])
        page.sheet.freeze_panes = address((page.row, FIRST_BAND_COLUMN))
        page.sheet.print_title_rows = "2:3"
        return page

    def parts(self) -> Parts:
        """The finished package, with no values stored yet."""
        words = [word for page in self.pages for word in fingerprint.formula_words(page.name, page.formulas)]
        properties = fingerprint.as_properties(fingerprint.INPUTS, list(self.inputs))
        for name, value in (properties | fingerprint.as_properties(fingerprint.FORMULAS, words)).items():
            self.workbook.custom_doc_props.append(StringProperty(name, value))  # type: ignore[attr-defined]
        self.workbook.properties.creator, self.workbook.properties.created = "xl_acoustics", _UNDATED
        # Opening must not wipe the stored values of someone who has no add-in.
        self.workbook.calculation.fullCalcOnLoad = None
        self.workbook.calculation.calcId = 191029
        buffer = io.BytesIO()
        save_workbook(self.workbook, buffer)
        parts = unpack(buffer.getvalue())
        parts["docProps/core.xml"] = re.sub(
            rb"\d{4}-\d\d-\d\dT[\d:]+", _UNDATED.isoformat().encode(), parts["docProps/core.xml"]
        )
        for name in (name for name in parts if name.startswith("xl/charts/chart")):
            parts[name] = parts[name].replace(b"</chart>", _NA_AS_GAP + b"</chart>")
        return parts
