"""The Word styles that a report uses, and adding those that an office's letterhead lacks."""

import copy
from typing import Any

import docx
from docx.enum.style import WD_STYLE_TYPE
from docx.opc.constants import CONTENT_TYPE, RELATIONSHIP_TYPE
from docx.opc.packuri import PackURI
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls, qn
from docx.parts.numbering import NumberingPart
from docx.shared import Pt, RGBColor

# Small print has a style of its own, since an office's Caption is often bold and coloured.
TABLE_TEXT, TABLE_STYLE, SMALL_PRINT = "Table Text", "Report Table", "Small Print"
TABLE_TYPE = 8.5  # pt
_W = nsdecls("w")
_SIZES = {"Title": 17, "Heading 1": 12, "Heading 2": 10.5, SMALL_PRINT: 7.5, "List Bullet": 9}
_USED = ("Normal", *_SIZES, "Strong", "Header", TABLE_TEXT, TABLE_STYLE)
_RULES = "".join(f'<w:{side} w:val="single" w:sz="4" w:color="BFBFBF"/>' for side in ("top", "bottom", "insideH"))
_TABLE = (
    f'<w:style {_W} w:type="table" w:customStyle="1" w:styleId="ReportTable"><w:name '
    f'w:val="{TABLE_STYLE}"/><w:tblPr><w:tblBorders>{_RULES}</w:tblBorders><w:tblCellMar><w:left w:w="50" '
    'w:type="dxa"/><w:right w:w="50" w:type="dxa"/></w:tblCellMar></w:tblPr><w:tblStylePr '
    'w:type="firstRow"><w:tcPr><w:shd w:val="clear" w:color="auto" '
    'w:fill="E9EDF4"/></w:tcPr></w:tblStylePr></w:style>'
)
_BULLET = (
    '<w:multiLevelType w:val="singleLevel"/><w:lvl w:ilvl="0"><w:start w:val="1"/><w:numFmt w:val="bullet"/>'
    '<w:lvlText w:val="•"/><w:lvlJc w:val="left"/><w:pPr><w:ind w:left="360" w:hanging="360"/></w:pPr></w:lvl>'
)


def styled_document() -> Any:
    """Return an empty document with our own styles."""
    document = docx.Document()
    styles: Any = document.styles
    normal = styles["Normal"]
    normal.font.name, normal.font.size = "Calibri", Pt(10)
    normal.paragraph_format.space_after, normal.paragraph_format.line_spacing = Pt(4), 1
    styles.add_style(SMALL_PRINT, WD_STYLE_TYPE.PARAGRAPH).base_style = normal
    for name, size in _SIZES.items():
        style = styles[name]
        style.font.size, style.paragraph_format.space_after = Pt(size), Pt(4)
        style.paragraph_format.space_before = Pt(10 if name.startswith("Heading") else 2)
        if name.startswith(("Title", "Heading", SMALL_PRINT)):
            style.font.color.rgb = RGBColor.from_string("595959" if name == SMALL_PRINT else "1F3864")
    small = styles[SMALL_PRINT].paragraph_format
    small.space_before, small.space_after, small.line_spacing = Pt(1), Pt(2), 1
    styles["List Bullet"].element.pPr.remove_all("w:contextualSpacing")
    in_tables = styles.add_style(TABLE_TEXT, WD_STYLE_TYPE.PARAGRAPH)
    in_tables.base_style, in_tables.font.size = normal, Pt(TABLE_TYPE)
    spacing = in_tables.paragraph_format
    spacing.space_before, spacing.space_after, spacing.line_spacing = Pt(0.5), Pt(0.5), 1
    styles.element.append(parse_xml(_TABLE))
    return document


def style_ids(document: Any, ours: Any) -> dict[str, str]:
    """Return, by name, the document's id for each style that a report uses, and add from `ours` those that it lacks.

    Word translates the ids, so that a German Normal is Standard, and LibreOffice changes the case of the names.
    """
    styles = document.styles.element
    found: dict[str, Any] = {}
    for name in _USED:
        style = _named(styles, name, ours[name].type)
        if style is None and name == "Normal":
            style = styles.default_for(WD_STYLE_TYPE.PARAGRAPH)
        if style is None:
            style = _added(styles, ours[name].element, found.get("Normal"))
        found[name] = style
    if not found["List Bullet"].xpath("w:pPr/w:numPr/w:numId[@w:val != 0]"):
        numbering = found["List Bullet"].get_or_add_pPr().get_or_add_numPr()
        numbering.get_or_add_numId().val = _added_bullet(document)
    return {name: style.styleId for name, style in found.items()}


def _named(styles: Any, name: str, kind: WD_STYLE_TYPE) -> Any:
    alike = (style for style in styles.style_lst if (style.name_val or "").casefold() == name.casefold())
    return next((style for style in alike if (style.type or WD_STYLE_TYPE.PARAGRAPH) == kind), None)


def _added(styles: Any, ours: Any, normal: Any) -> Any:
    """Add a copy of one of our styles, in the font of the document's Normal, and return it."""
    style = copy.deepcopy(ours)
    for tie in style.xpath(".//w:numPr | w:link | .//w:rFonts"):
        tie.getparent().remove(tie)
    for reference in style.xpath("w:basedOn | w:next"):
        if reference.val == "Normal":
            reference.set(qn("w:val"), normal.styleId)
        else:
            style.remove(reference)
    while any(other.styleId == style.styleId for other in styles.style_lst):
        style.styleId += "1"
    while any((other.name_val or "").casefold() == style.name_val.casefold() for other in styles.style_lst):
        style.name_val += " (report)"  # the office's style of this name is of another kind
    styles.append(style)
    return style


def _added_bullet(document: Any) -> int:
    """Add a bulleted list, and return its number."""
    try:
        part = document.part.part_related_by(RELATIONSHIP_TYPE.NUMBERING)
    except KeyError:  # python-docx cannot make this part
        name, empty = PackURI("/word/numbering.xml"), parse_xml(f"<w:numbering {_W}/>")
        part = NumberingPart(name, CONTENT_TYPE.WML_NUMBERING, empty, document.part.package)
        document.part.relate_to(part, RELATIONSHIP_TYPE.NUMBERING)
    lists = part.element
    number = 1 + max(map(int, lists.xpath("w:abstractNum/@w:abstractNumId")), default=0)
    bullet = parse_xml(f'<w:abstractNum {_W} w:abstractNumId="{number}">{_BULLET}</w:abstractNum>')
    lists.insert_element_before(bullet, "w:num", "w:numIdMacAtCleanup")
    return lists.add_num(number).numId
