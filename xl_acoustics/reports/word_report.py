"""A Word document in Word's own styles, on plain paper or an office's."""

import io
import math
import re
from collections.abc import Collection, Sequence
from datetime import UTC, datetime
from html import escape
from pathlib import Path
from typing import Any

from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.opc.part import XmlPart
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls, qn
from docx.shared import Mm, Pt

from xl_acoustics.errors import InputError
from xl_acoustics.files.sheet_xml import NOT_IN_XML
from xl_acoustics.reports.letterhead import add_logo, office_page, plain_page, text_width
from xl_acoustics.reports.plots import Picture
from xl_acoustics.reports.word_styles import TABLE_STYLE, TABLE_TEXT, TABLE_TYPE, style_ids

_W = nsdecls("w")
_ROWS_KEPT_TOGETHER = 24
_COLUMN, _NARROWEST_COLUMN = 13, 9  # mm, for a figure such as ≥55.3: in the tables' own type, and in small type
_SMALLEST_TYPE = 6.5  # pt
Rows = Sequence[Sequence[str]]


def _clean(text: str) -> str:
    return re.sub(NOT_IN_XML, " ", text)


def _folded(rows: Rows, blocks: int) -> Rows:
    """A long table as several side by side, each under the heading."""
    heading, *body = rows
    height = math.ceil(len(body) / blocks)
    body += [[""] * len(heading)] * (height * blocks - len(body))
    return [[*heading] * blocks, *([cell for row in body[at::height] for cell in row] for at in range(height))]


class WordReport:
    """A document that is written from the top down. Sizes are in mm."""

    def __init__(self, locale: str, letterhead: Path | None = None, logo: Path | None = None) -> None:
        self._document = office_page(letterhead) if letterhead else plain_page()
        self._style_ids = style_ids(self._document)
        self.width = text_width(self._document)
        self._is_empty = True
        self.chapter = 0  # stands before the titles, unless it is 0
        if language := self._document.styles.element.xpath("w:docDefaults//w:lang"):
            language[0].set(qn("w:val"), _clean(locale))
        if logo:
            add_logo(self._document, logo, self._style_ids["Header"])

    def _paragraph(self, text: str = "", style: str = "Normal") -> Any:
        paragraph = self._document.add_paragraph(_clean(text))
        paragraph._p.style = self._style_ids[style]
        return paragraph

    def title(self, text: str) -> None:
        """Each title after the first starts a page."""
        self._paragraph(
            f"{self.chapter}  {text}" if self.chapter else text, "Title"
        ).paragraph_format.page_break_before = not self._is_empty
        if self._is_empty:
            self._document.core_properties.title = _clean(text)[:255]
        self._is_empty = False

    def heading(self, text: str, level: int = 1) -> None:
        self._paragraph(text, f"Heading {level}")

    def text(self, text: str, strong: str = "", style: str = "Normal") -> None:
        paragraph = self._paragraph(style=style)
        if strong:
            paragraph.add_run(_clean(f"{strong} " if text else strong))._r.style = self._style_ids["Strong"]
        paragraph.add_run(_clean(text))

    def picture(self, png: bytes, width: float, caption: str = "") -> None:
        paragraph = self._paragraph()
        inline = paragraph.add_run().add_picture(io.BytesIO(png), width=Mm(width))._inline
        # LibreOffice's own spacing round it, or a letterhead's indents, would push it past the margin.
        for side in "TBLR":
            inline.set(f"dist{side}", "0")
        layout = paragraph.paragraph_format
        layout.left_indent = layout.right_indent = layout.first_line_indent = Mm(0)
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
        table._tbl.tblStyle_val, table.autofit = self._style_ids[TABLE_STYLE], False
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
            marks = "<w:cantSplit/><w:tblHeader/>" if is_header else "<w:cantSplit/>"
            table._tbl.append(parse_xml(f"<w:tr {_W}><w:trPr>{marks}</w:trPr>{''.join(cells)}</w:tr>"))
        gap = self._paragraph(style=TABLE_TEXT).paragraph_format
        gap.line_spacing = Pt(4)
        return table

    def _cell(self, text: str, width: int, is_figure: bool, is_strong: bool, stays_with_next: bool) -> str:
        """As XML, since python-docx takes quadratic time to fill a long table."""
        layout = "<w:keepNext/>" if stays_with_next else ""
        if is_figure:
            layout += '<w:jc w:val="right"/>'
        strong = f'<w:rPr><w:rStyle w:val="{self._style_ids["Strong"]}"/></w:rPr>' if is_strong else ""
        lines = "<w:br/>".join(f'<w:t xml:space="preserve">{escape(line)}</w:t>' for line in _clean(text).split("\n"))
        return (
            f'<w:tc><w:tcPr><w:tcW w:w="{width}" w:type="dxa"/></w:tcPr><w:p><w:pPr>'
            f'<w:pStyle w:val="{self._style_ids[TABLE_TEXT]}"/>{layout}</w:pPr><w:r>{strong}{lines}</w:r></w:p></w:tc>'
        )

    def table_with_picture(self, rows: Rows, picture: Picture) -> None:
        """The picture keeps its size. The figures stand beside it, or below it if the margins leave no room."""
        if picture.width > self.width:
            raise InputError(
                f"a graph at the standard's scale is {picture.width:.0f} mm wide, and the letterhead has "
                f"{self.width:.0f} mm between its margins"
            )
        count = len(rows[0])
        column = (self.width - picture.width - 2) / count
        if column >= _NARROWEST_COLUMN:
            self._table_beside_picture(rows, column, picture)
            return
        self.picture(picture.png, picture.width)
        self._document.paragraphs[-1].alignment = WD_ALIGN_PARAGRAPH.CENTER
        folded = _folded(rows, max(1, min(3, int(self.width / (count * _NARROWEST_COLUMN)))))
        count = len(folded[0])
        self._fit_type(self.table(folded, [1] * count, range(count)), self.width / count)

    @staticmethod
    def _fit_type(table: Any, column: float) -> None:
        if column < _COLUMN:
            size = Pt(max(_SMALLEST_TYPE, TABLE_TYPE * column / _COLUMN))
            for run in table._tbl.xpath(".//w:r"):
                run.get_or_add_rPr().sz_val = size
            # Figures stand to the right, so a heading may have the margin at the left.
            margin = parse_xml(f'<w:tblCellMar {_W}><w:left w:w="0" w:type="dxa"/></w:tblCellMar>')
            table._tbl.tblPr.find(qn("w:tblLook")).addprevious(margin)

    def _table_beside_picture(self, rows: Rows, column: float, picture: Picture) -> None:
        count = len(rows[0])
        shares = [*[column] * count, self.width - count * column]
        table = self.table([[*row, ""] for row in rows], shares, range(count))
        self._fit_type(table, column)
        for row in table.rows:
            row.height = Mm((picture.height + 2) / len(rows))
        table.rows[0]._tr.trPr.remove(table.rows[0]._tr.trPr.find(qn("w:tblHeader")))
        cell = table.cell(0, count).merge(table.cell(len(rows) - 1, count))
        cell._tc.get_or_add_tcPr().append(parse_xml(f'<w:shd {_W} w:val="clear" w:color="auto" w:fill="FFFFFF"/>'))
        for emptied in cell.paragraphs[1:]:
            cell._tc.remove(emptied._p)
        cell.paragraphs[0].add_run().add_picture(
            io.BytesIO(picture.png), width=Mm(picture.width), height=Mm(picture.height)
        )

    def _number_pictures(self) -> None:
        """python-docx numbers them part by part, but Word wants each number once in the whole document."""
        parts = [part for part in self._document.part.package.iter_parts() if isinstance(part, XmlPart)]
        pictures = [picture for part in parts for picture in part.element.iter(qn("wp:docPr"))]
        for number, picture in enumerate(pictures, 1):
            picture.set("id", str(number))

    def saved(self, author: str) -> bytes:
        """The content of the .docx file."""
        self._number_pictures()
        properties, content = self._document.core_properties, io.BytesIO()
        properties.author = properties.last_modified_by = _clean(author)[:255]
        properties.comments, properties.created = "", datetime.now(UTC)
        properties.modified = properties.created
        self._document.save(content)
        return content.getvalue()
