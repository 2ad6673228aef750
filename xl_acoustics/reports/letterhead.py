"""The empty page that a report starts from: a plain one, or an office's letterhead, with or without a logo."""

import io
from pathlib import Path
from typing import Any

import docx
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.image.image import Image
from docx.opc.constants import CONTENT_TYPE, RELATIONSHIP_TYPE
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls
from docx.shared import Mm

from xl_acoustics.cells.scalars import reading
from xl_acoustics.errors import InputError
from xl_acoustics.files import disk
from xl_acoustics.files.package import pack, unpack
from xl_acoustics.reports.word_styles import styled_document

_TEMPLATE_TYPE = b"application/vnd.openxmlformats-officedocument.wordprocessingml.template.main+xml"
_WHERE_UNSTATED = {"page_width": 210, "page_height": 297, "left_margin": 25, "right_margin": 25}  # mm
_LOGO_WIDTH, _LOGO_HEIGHT = 55, 14  # mm, at most


def plain_page() -> Any:
    """A4, with page numbers."""
    document = styled_document()
    page = document.sections[0]
    page.page_width, page.page_height = Mm(210), Mm(297)
    page.left_margin = page.right_margin = page.top_margin = page.bottom_margin = Mm(18)
    page.header_distance = page.footer_distance = Mm(9)
    footer = page.footer.paragraphs[0]
    footer.alignment = WD_ALIGN_PARAGRAPH.RIGHT
    footer._p.append(parse_xml(f'<w:fldSimple {nsdecls("w")} w:instr="PAGE"><w:r><w:t>1</w:t></w:r></w:fldSimple>'))
    return document


def office_page(path: Path) -> Any:
    """The first section's page, headers and footers, and the styles, of a .docx or .dotx file; none of its text."""
    content = disk.read_bytes(path)
    with reading(str(path)):
        try:
            parts = unpack(content)
            # A template differs from a document only in this.
            types = parts["[Content_Types].xml"].replace(_TEMPLATE_TYPE, CONTENT_TYPE.WML_DOCUMENT_MAIN.encode())
            document: Any = docx.Document(io.BytesIO(pack(parts | {"[Content_Types].xml": types}, compress=False)))
            document.element.body.get_or_add_sectPr()
        except Exception as error:  # python-docx lets the errors of zipfile and lxml through
            limit = f" ({error})" if "limit" in str(error) else ""
            raise InputError(
                f"is not a Word document{limit}; save the letterhead as .docx or .dotx, without macros"
            ) from None
    document.element.body[:] = [document.sections[0]._sectPr]
    for key, relationship in list(document.part.rels.items()):
        if relationship.reltype in (RELATIONSHIP_TYPE.IMAGE, RELATIONSHIP_TYPE.HYPERLINK):
            _drop_if_unused(document, key)
    page = document.sections[0]
    for columns in page._sectPr.xpath("w:cols"):  # tables and graphs take the whole width
        page._sectPr.remove(columns)
    for name, size in _WHERE_UNSTATED.items():
        if getattr(page, name) is None:
            setattr(page, name, Mm(size))
    return document


def _drop_if_unused(document: Any, key: str) -> None:
    """Or the pictures of an earlier letter would travel, unseen, with each report."""
    if key not in document.element.xpath("//@r:*"):
        del document.part.rels[key]


def text_width(document: Any) -> float:
    """Between the margins, in mm."""
    page = document.sections[0]
    return (page.page_width - page.left_margin - page.right_margin - (page.gutter or 0)) / Mm(1)


def add_logo(document: Any, path: Path, header_style: str) -> None:
    """At the right of each header, below whatever is there."""
    content, page = disk.read_bytes(path), document.sections[0]
    try:
        picture = Image.from_blob(content)
        width = min(_LOGO_WIDTH, _LOGO_HEIGHT * picture.width / picture.height)
    except Exception:  # each kind of damage has an error of its own
        raise InputError(f"{path} is not a picture that Word takes; use PNG or JPEG") from None
    headers = [page.header]
    if page.different_first_page_header_footer:
        headers.append(page.first_page_header)
    if document.settings.odd_and_even_pages_header_footer:
        headers.append(page.even_page_header)
    for header in headers:
        is_empty = len(header._element) == len(header.paragraphs) == 1 and not header._element.xpath(".//w:r")
        paragraph = header.paragraphs[0] if is_empty else header.add_paragraph()
        paragraph._p.style, paragraph.alignment = header_style, WD_ALIGN_PARAGRAPH.RIGHT
        paragraph.add_run().add_picture(io.BytesIO(content), width=Mm(width))
