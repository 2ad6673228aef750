"""The empty page that a report starts from: a plain one, or an office's letterhead, with or without a logo."""

import io
import zipfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any, Literal

import docx
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.image.image import Image
from docx.opc.constants import CONTENT_TYPE, RELATIONSHIP_TYPE
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls, qn
from docx.shared import Mm

from xl_acoustics.cells.scalars import reading
from xl_acoustics.errors import InputError
from xl_acoustics.files import disk
from xl_acoustics.files.package import pack, unpack
from xl_acoustics.reports.word_styles import styled_document

_TEMPLATE_TYPE = b"application/vnd.openxmlformats-officedocument.wordprocessingml.template.main+xml"
_WHERE_UNSTATED = {"page_width": 210, "page_height": 297, "left_margin": 25, "right_margin": 25}  # mm
_LOGO_WIDTH, _LOGO_HEIGHT = 55, 14  # mm, at most
_W = nsdecls("w")
_CURRENT_WORD = (
    f'<w:compatSetting {_W} w:name="compatibilityMode" w:uri="http://schemas.microsoft.com/office/word" w:val="15"/>'
)
_OLD_STYLES = "http://schemas.microsoft.com/office/2007/relationships/stylesWithEffects"
# The schema fixes the order of a document's settings. These follow w:compat, and those below follow w:updateFields.
_AFTER_COMPAT = (
    *("w:docVars", "w:rsids", "m:mathPr", "w:attachedSchema", "w:themeFontLang", "w:clrSchemeMapping"),
    *("w:doNotIncludeSubdocsInStats", "w:doNotAutoCompressPictures", "w:shapeDefaults", "w:decimalSymbol"),
    "w:listSeparator",
)
_AFTER_UPDATE_FIELDS = ("w:hdrShapeDefaults", "w:footnotePr", "w:endnotePr", "w:compat", *_AFTER_COMPAT)


def plain_page() -> Any:
    """Return an empty A4 document."""
    document = styled_document()
    page = document.sections[0]
    page.page_width, page.page_height = Mm(210), Mm(297)
    page.left_margin = page.right_margin = page.top_margin = page.bottom_margin = Mm(18)
    page.header_distance = page.footer_distance = Mm(9)
    return document


def office_page(path: Path) -> Any:
    """Return a .docx or .dotx file without its text: its first section's page, headers and footers, and its styles."""
    content = disk.read_bytes(path)
    with reading(str(path)):
        try:
            parts = unpack(content)
            # A template differs from a document only in this.
            types = parts["[Content_Types].xml"].replace(_TEMPLATE_TYPE, CONTENT_TYPE.WML_DOCUMENT_MAIN.encode())
            document: Any = docx.Document(io.BytesIO(pack(parts | {"[Content_Types].xml": types}, compress=False)))
            document.element.body.get_or_add_sectPr()
        except Exception as error:  # python-docx lets the errors of zipfile and lxml through
            is_refused_archive = isinstance(error, InputError) and zipfile.is_zipfile(io.BytesIO(content))
            cause = f" ({error})" if is_refused_archive else ""
            raise InputError(
                f"is not a Word document{cause}; save the letterhead as .docx or .dotx, without macros"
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
    """Drop a picture or link of an earlier letter, which would otherwise travel unseen with each report."""
    if key not in document.element.xpath("//@r:*"):
        del document.part.rels[key]


def text_width(document: Any) -> float:
    """Return the width between the margins, mm."""
    page = document.sections[0]
    return (page.page_width - page.left_margin - page.right_margin - (page.gutter or 0)) / Mm(1)


def add_logo(document: Any, path: Path, header_style: str) -> None:
    """Put a picture at the right of each header, below whatever is there."""
    content = disk.read_bytes(path)
    try:
        picture = Image.from_blob(content)
        width = min(_LOGO_WIDTH, _LOGO_HEIGHT * picture.width / picture.height)
    except Exception:  # each kind of damage has an error of its own
        raise InputError(f"{path} is not a picture that Word takes; use PNG or JPEG") from None
    for line in new_lines(document, "header", header_style):
        line.alignment = WD_ALIGN_PARAGRAPH.RIGHT
        line.add_run().add_picture(io.BytesIO(content), width=Mm(width))


def new_lines(document: Any, place: Literal["header", "footer"], style: str) -> Iterator[Any]:
    """Yield an empty paragraph in each header or footer, on the side of the text, so that the office's own stay put."""
    page = document.sections[0]
    is_used = {
        place: True,
        f"first_page_{place}": page.different_first_page_header_footer,
        f"even_page_{place}": document.settings.odd_and_even_pages_header_footer,
    }
    for part in (getattr(page, name) for name, used in is_used.items() if used):
        is_empty = len(part._element) == len(part.paragraphs) == 1 and not part._element.xpath(".//w:r")
        paragraph = part.paragraphs[0] if is_empty else part.add_paragraph()
        if place == "footer":
            part._element.insert(0, paragraph._p)
        paragraph._p.style = style
        yield paragraph


def has_page_numbers(document: Any) -> bool:
    """Tell whether the header or the footer shows the page's number."""
    page = document.sections[0]
    parts = (part._element for part in (page.header, page.footer) if not part.is_linked_to_previous)
    return any("PAGE" in code.split() for part in parts for code in part.xpath(".//@w:instr | .//w:instrText/text()"))


def ask_to_update_fields(document: Any) -> None:
    """Have Word work out the page numbers in the contents when it opens the document."""
    settings = document.settings.element
    settings.remove_all("w:updateFields")
    settings.insert_element_before(parse_xml(f'<w:updateFields {_W} w:val="true"/>'), *_AFTER_UPDATE_FIELDS)


def leave_compatibility_mode(document: Any) -> None:
    """Mark the document as one of today's Word, and drop the copy of its styles that Word 2010 kept."""
    settings = document.settings.element
    compat = settings.find(qn("w:compat"))
    if compat is None:
        compat = settings.insert_element_before(parse_xml(f"<w:compat {_W}/>"), *_AFTER_COMPAT)
    for older in settings.xpath("w:compat/w:compatSetting[@w:name='compatibilityMode']"):
        compat.remove(older)
    compat.append(parse_xml(_CURRENT_WORD))
    for key, relationship in list(document.part.rels.items()):
        if relationship.reltype == _OLD_STYLES:
            del document.part.rels[key]
