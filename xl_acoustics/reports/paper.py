"""A Word document in Word's own styles, on plain paper or an office's."""

import copy
import io
import re
from collections.abc import Collection, Sequence
from datetime import UTC, datetime
from html import escape
from pathlib import Path
from typing import Any

import docx
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.image.image import Image
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls, qn
from docx.shared import Mm, Pt, RGBColor

from xl_acoustics.cells.scalars import reading
from xl_acoustics.errors import InputError
from xl_acoustics.files import disk
from xl_acoustics.files.package import unpack
from xl_acoustics.files.sheet_xml import NOT_IN_XML

_W = nsdecls("w")
_TABLE_TEXT, _TABLE_STYLE = "Table Text", "Report Table"
_SIZES = {"Title": 18, "Heading 1": 12, "Heading 2": 10.5, "Caption": 8, "List Bullet": 9, "Strong": 0}
_RULES = "".join(f'<w:{side} w:val="single" w:sz="4" w:color="BFBFBF"/>' for side in ("top", "bottom", "insideH"))
_TABLE = (
    f'<w:style {_W} w:type="table" w:customStyle="1" w:styleId="ReportTable"><w:name '
    f'w:val="{_TABLE_STYLE}"/><w:tblPr><w:tblBorders>{_RULES}</w:tblBorders><w:tblCellMar><w:left w:w="50" '
    'w:type="dxa"/><w:right w:w="50" w:type="dxa"/></w:tblCellMar></w:tblPr><w:tblStylePr '
    'w:type="firstRow"><w:tcPr><w:shd w:val="clear" w:color="auto" '
    'w:fill="E9EDF4"/></w:tcPr></w:tblStylePr></w:style>'
)
_LOGO_BOX = (55, 14)  # mm
_ROWS_KEPT_TOGETHER = 24
Rows = Sequence[Sequence[str]]


def _clean(text: str) -> str:
    return re.sub(NOT_IN_XML, " ", text)


def _plain_paper() -> Any:
    document = docx.Document()
    page = document.sections[0]
    page.page_width, page.page_height = Mm(210), Mm(297)
    page.left_margin = page.right_margin = page.top_margin = page.bottom_margin = Mm(18)
    page.header_distance = page.footer_distance = Mm(9)
    normal = document.styles["Normal"]
    normal.font.name, normal.font.size = "Calibri", Pt(10)
    normal.paragraph_format.space_after, normal.paragraph_format.line_spacing = Pt(4), 1
    for name, size in _SIZES.items():
        style = document.styles[name]
        if size:
            style.font.size, style.paragraph_format.space_after = Pt(size), Pt(4)
            style.paragraph_format.space_before = Pt(10 if name.startswith("Heading") else 2)
        if name.startswith(("Title", "Heading", "Caption")):
            style.font.color.rgb = RGBColor.from_string("595959" if name == "Caption" else "1F3864")
    document.styles["Caption"].font.bold = False
    footer = page.footer.paragraphs[0]
    footer.alignment = WD_ALIGN_PARAGRAPH.RIGHT
    footer._p.append(parse_xml(f'<w:fldSimple {_W} w:instr="PAGE"><w:r><w:t>1</w:t></w:r></w:fldSimple>'))
    return document


def _office_paper(path: Path) -> Any:
    """Its first section's page, headers and footers, and its styles, without its text."""
    content = disk.read_bytes(path)
    with reading(str(path)):
        try:
            unpack(content)
            document = docx.Document(io.BytesIO(content))
            body, page = document.element.body, document.sections[0]._sectPr
        except Exception as error:  # python-docx lets the errors of zipfile and lxml through
            limit = f" ({error})" if "limit" in str(error) else ""
            raise InputError(f"is not a Word document{limit}; save the letterhead as .docx") from None
    body[:] = [page]
    plain = _plain_paper().styles
    for name in (name for name in ("Normal", *_SIZES) if name not in document.styles):
        style = copy.deepcopy(plain[name].element)
        for tied in style.xpath(".//w:numPr | .//w:link | .//w:rFonts"):  # to parts that this document lacks
            tied.getparent().remove(tied)
        document.styles.element.append(style)
    return document


class Paper:
    def __init__(self, locale: str, letterhead: Path | None = None, logo: Path | None = None) -> None:
        self._document = _office_paper(letterhead) if letterhead else _plain_paper()
        page, styles = self._document.sections[0], self._document.styles
        self.width: float = (page.page_width or Mm(210)).mm - sum(
            (m or Mm(25)).mm for m in (page.left_margin, page.right_margin)
        )
        self._is_empty = True
        if _TABLE_TEXT not in styles:
            style = styles.add_style(_TABLE_TEXT, WD_STYLE_TYPE.PARAGRAPH)
            style.base_style, style.font.size = styles["Normal"], Pt(8.5)
            spacing = style.paragraph_format
            spacing.space_before, spacing.space_after, spacing.line_spacing = Pt(0.5), Pt(0.5), 1
        if _TABLE_STYLE not in styles:
            styles.element.append(parse_xml(_TABLE))
        self._style_ids = {name: styles[name].style_id for name in (_TABLE_TEXT, "Strong")}
        if language := styles.element.xpath("w:docDefaults//w:lang"):
            language[0].set(qn("w:val"), _clean(locale))
        if logo:
            self._add_logo(logo)

    def _add_logo(self, path: Path) -> None:
        content, page = disk.read_bytes(path), self._document.sections[0]
        try:
            picture = Image.from_blob(content)
            width = min(_LOGO_BOX[0], _LOGO_BOX[1] * picture.width / picture.height)
        except Exception:  # each kind of damage has an error of its own
            raise InputError(f"{path} is not a picture that Word takes; use PNG or JPEG") from None
        for header in (page.header, *([page.first_page_header] if page.different_first_page_header_footer else [])):
            is_free = len(header._element) == 1 and header.paragraphs and not header.paragraphs[0].runs
            paragraph = header.paragraphs[0] if is_free else header.add_paragraph()
            paragraph.alignment = WD_ALIGN_PARAGRAPH.RIGHT
            paragraph.add_run().add_picture(io.BytesIO(content), width=Mm(width))

    def title(self, text: str) -> None:
        """Each title after the first starts a page."""
        self._document.add_paragraph(_clean(text), "Title").paragraph_format.page_break_before = not self._is_empty
        if self._is_empty:
            self._document.core_properties.title = _clean(text)[:255]
        self._is_empty = False

    def heading(self, text: str, level: int = 1) -> None:
        self._document.add_paragraph(_clean(text), f"Heading {level}")

    def text(self, text: str, strong: str = "", style: str = "Normal") -> None:
        paragraph = self._document.add_paragraph(style=style)
        if strong:
            paragraph.add_run(_clean(strong) + " " * bool(text), "Strong")
        paragraph.add_run(_clean(text))

    def picture(self, png: bytes, width: float, caption: str = "") -> None:
        paragraph = self._document.add_paragraph()
        paragraph.add_run().add_picture(io.BytesIO(png), width=Mm(width))
        paragraph.paragraph_format.keep_with_next, paragraph.paragraph_format.line_spacing = bool(caption), 1
        if caption:
            self.text(caption, style="Caption")

    def table(
        self,
        rows: Rows,
        shares: Sequence[float],
        figures: Collection[int] = (),
        has_header: bool = True,
        strong: Collection[int] = (),
    ) -> Any:
        """`shares` are relative widths. Columns of `figures` stand to the right; `strong` rows are bold."""
        table = self._document.add_table(0, len(shares))
        table.style, table.autofit = _TABLE_STYLE, False
        look = table._tbl.tblPr.find(qn("w:tblLook"))
        look.set(qn("w:firstRow"), str(int(has_header)))
        look.set(qn("w:val"), "0420" if has_header else "0400")
        widths = [Mm(self.width * share / sum(shares)) for share in shares]
        for column, width in zip(table.columns, widths, strict=True):
            column.width = width
        for number, row in enumerate(rows):
            is_header = has_header and not number
            stays = is_header or number < len(rows) - 1 < _ROWS_KEPT_TOGETHER
            cells = (
                self._cell(text, width.twips, at in figures, is_header or number in strong, stays)
                for at, (text, width) in enumerate(zip(row, widths, strict=True))
            )
            marks = "<w:cantSplit/>" + "<w:tblHeader/>" * is_header
            table._tbl.append(parse_xml(f"<w:tr {_W}><w:trPr>{marks}</w:trPr>{''.join(cells)}</w:tr>"))
        gap = self._document.add_paragraph(style=_TABLE_TEXT).paragraph_format
        gap.line_spacing = Pt(4)
        return table

    def _cell(self, text: str, width: int, is_figure: bool, is_strong: bool, stays_with_next: bool) -> str:
        """As XML, since python-docx takes quadratic time to fill a long table."""
        layout = "<w:keepNext/>" * stays_with_next + '<w:jc w:val="right"/>' * is_figure
        strong = f'<w:rPr><w:rStyle w:val="{self._style_ids["Strong"]}"/></w:rPr>' * is_strong
        lines = "<w:br/>".join(f'<w:t xml:space="preserve">{escape(line)}</w:t>' for line in _clean(text).split("\n"))
        return (
            f'<w:tc><w:tcPr><w:tcW w:w="{width}" w:type="dxa"/></w:tcPr><w:p><w:pPr>'
            f'<w:pStyle w:val="{self._style_ids[_TABLE_TEXT]}"/>{layout}</w:pPr><w:r>{strong}{lines}</w:r></w:p></w:tc>'
        )

    def table_beside_picture(self, rows: Rows, png: bytes, size: tuple[float, float]) -> None:
        """The picture keeps its size in mm, and the figures share the width that is left."""
        count, beside = len(rows[0]), size[0] + 2
        if self.width - beside < 10 * count:
            raise InputError(
                "the letterhead's margins leave no room for a table beside a graph at the standard's scale"
            )
        table = self.table(
            [[*row, ""] for row in rows], [*[(self.width - beside) / count] * count, beside], range(count)
        )
        for row in table.rows:
            row.height = Mm((size[1] + 2) / len(rows))
        table.rows[0]._tr.trPr.remove(table.rows[0]._tr.trPr.find(qn("w:tblHeader")))
        cell = table.cell(0, count).merge(table.cell(len(rows) - 1, count))
        cell._tc.get_or_add_tcPr().append(parse_xml(f'<w:shd {_W} w:val="clear" w:color="auto" w:fill="FFFFFF"/>'))
        for emptied in cell.paragraphs[1:]:
            cell._tc.remove(emptied._p)
        cell.paragraphs[0].add_run().add_picture(io.BytesIO(png), width=Mm(size[0]), height=Mm(size[1]))

    def saved(self, author: str) -> bytes:
        properties, content = self._document.core_properties, io.BytesIO()
        properties.author = properties.last_modified_by = _clean(author)[:255]
        properties.comments, properties.created = "", datetime.now(UTC)
        properties.modified = properties.created
        self._document.save(content)
        return content.getvalue()
