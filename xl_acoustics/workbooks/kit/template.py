"""A workbook under construction."""

import datetime
import io
import re
from collections.abc import Sequence
from zipfile import ZipFile

from openpyxl.packaging.custom import StringProperty
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.formula import ArrayFormula
from openpyxl.worksheet.properties import PageSetupProperties
from openpyxl.writer.excel import ExcelWriter

from xl_acoustics.files import fingerprint
from xl_acoustics.files.addresses import Area, address
from xl_acoustics.files.package import Package, unpack
from xl_acoustics.workbooks.kit import styles
from xl_acoustics.workbooks.kit.draft import Draft, Inputs
from xl_acoustics.workbooks.kit.formulas import joined, named, when
from xl_acoustics.workbooks.kit.full_size import FullSize
from xl_acoustics.workbooks.kit.page import Page
from xl_acoustics.workbooks.kit.printing import set_up_printing

_TAB_COLOURS = {"report": styles.NAVY, "input": "F2C94C", "working": "A6A6A6"}
_TITLE_WIDTH = 52  # in characters of a column
_UNDATED = datetime.datetime(2026, 1, 1)
# Without this, Excel joins the points on both sides of an #N/A.
_NA_AS_GAP = (
    b'<extLst><ext uri="{56B9EC1D-385E-4148-901F-78D8002777F3}" '
    b'xmlns:c16r3="http://schemas.microsoft.com/office/drawing/2017/03/chart">'
    b'<c16r3:dataDisplayOptions16><c16r3:dispNaAsBlank val="1"/></c16r3:dataDisplayOptions16></ext></extLst>'
)


class Template(Draft):
    """A workbook under construction, with its sheets."""

    def __init__(self, name: str, values: Inputs, example: Inputs) -> None:
        super().__init__({**example, **values})
        self.name, self.example = name, example
        self.pages: list[Page] = []
        for style in styles.named_styles():
            self.workbook.add_named_style(style)

    def page(
        self,
        name: str,
        title: str,
        widths: Sequence[float],
        kind: str = "working",
        one_page: bool = False,
        frozen: int = 0,
    ) -> Page:
        """Add a sheet with its title. Its `kind` is report, input or working.

        On a very wide sheet of inputs, the advice stands in the first `frozen` columns, which never scroll away.
        """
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
        page = Page(self, sheet, widths, kind)
        self.pages.append(page)
        page.put(page.at(1), title, "title")
        page.height(24)
        page.down()
        self.define(f"{fingerprint.NOTICE_NAMES}{len(self.pages)}", page.put(page.at(1), None, "notice"))
        page.down()
        if kind == "input":
            # Above the frozen line, so that it shows while one types.
            columns = next((count for count in range(1, len(widths)) if sum(widths[:count]) > 120), len(widths))
            page.signals(page.formula(page.at(1, frozen or columns), named.live_line, "live"), by=named.live_advice)
            page.height(50 if frozen else 26)
            page.down()
        page.first_row = page.row
        sheet.freeze_panes = address((page.row, 1))
        return page

    def page_named(self, name: str) -> Page:
        """Return a sheet that has been added, to go on with it."""
        return next(page for page in self.pages if page.name == name)

    def explain_errors(self) -> None:
        """Say beside the title of each sheet of workings why it shows error values while inputs are missing."""
        words = joined("Cells show #VALUE! only until the inputs are complete. ", named.status)
        for page in self.pages:
            if page.kind == "working" and page.formulas and page.name not in ("Checks", "Sources"):
                column = next((n for n in range(len(page.widths)) if sum(page.widths[:n]) > _TITLE_WIDTH), 1) + 1
                page.formula(Area.at(page.name, (1, column)), when(named.is_waiting, words), "advice")

    def order_sheets(self) -> None:
        """Put the sheets in reading order. They were laid out in the order in which they need each other."""
        kinds = list(_TAB_COLOURS)
        closing = {"Summary": -1, "Checks": len(kinds), "About": len(kinds) + 1}
        pages = sorted(self.pages, key=lambda page: closing.get(page.name, kinds.index(page.kind)))
        for place, sheet in enumerate(page.sheet for page in pages):
            self.workbook.move_sheet(sheet.title, place - self.workbook.sheetnames.index(sheet.title))
            sheet.sheet_view.tabSelected = place == 0

    def _put_cursors_on_inputs(self) -> None:
        start = self.areas.get(fingerprint.FIRST_INPUT)
        for area in (*reversed(self.inputs.values()), *filter(None, [start])):
            selection = self.workbook[area.sheet].sheet_view.selection[-1]
            selection.activeCell = selection.sqref = address(area.first)

    def _keep_arrays_whole(self) -> None:
        single_names = {name for name, area in self.areas.items() if area.size == 1}
        gaps = [area for name, area in self.areas.items() if name.startswith(fingerprint.GAP_NAMES)]
        blocks: dict[str, str] = {}
        for page in self.pages:
            for area, formula in page.arrays.items():
                full_size = FullSize(area, single_names)
                text = page.local_text(full_size.of(formula, any(gap.holds(area.sheet, area.first) for gap in gaps)))
                page.sheet[address(area.first)] = ArrayFormula(area.local, f"={text}")
                blocks |= full_size.blocks
        for name, block in blocks.items():
            self.workbook.defined_names[name] = DefinedName(name, attr_text=block)

    def parts(self) -> Package:
        """Return the finished package, with no values stored yet."""
        self._put_cursors_on_inputs()
        self._keep_arrays_whole()
        for page in self.pages:
            set_up_printing(page, has_inputs=any(area.sheet == page.name for area in self.inputs.values()))
        words = [word for page in self.pages for word in fingerprint.formula_words(page.name, page.formulas)]
        properties = fingerprint.as_properties(fingerprint.INPUTS, list(self.inputs))
        for name, value in (properties | fingerprint.as_properties(fingerprint.FORMULAS, words)).items():
            self.workbook.custom_doc_props.append(StringProperty(name, value))  # type: ignore[attr-defined]
        self.workbook.properties.creator, self.workbook.properties.created = "xl_acoustics", _UNDATED
        # Opening must not wipe the stored values of someone who has no add-in.
        self.workbook.calculation.fullCalcOnLoad = None
        self.workbook.calculation.calcId = 191029
        buffer = io.BytesIO()
        ExcelWriter(self.workbook, ZipFile(buffer, "w")).save()  # not compressed, only to be unpacked
        parts = unpack(buffer.getvalue())
        parts["docProps/core.xml"] = re.sub(
            rb"\d{4}-\d\d-\d\dT[\d:]+", _UNDATED.isoformat().encode(), parts["docProps/core.xml"]
        )
        for name in (name for name in parts if name.startswith("xl/charts/chart")):
            parts[name] = parts[name].replace(b"</chart>", _NA_AS_GAP + b"</chart>")
        return parts
