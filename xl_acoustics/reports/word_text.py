"""Text as Word's XML, with the acoustic symbols set with subscripts and no figure parted from its unit."""

import re
from collections.abc import Iterator
from html import escape

from xl_acoustics.files.sheet_xml import NOT_IN_XML

_RANGE = r"\d{2,3}-\d{4}"
# Each alternative has one group, which is the subscript. Those that could be a word or a name ask for their context.
_SYMBOL = re.compile(
    r"(?<![^\W\u0394])(?:"
    r"R′?(w(?:,(?:heavy|light|direct|ges|Tr))?|ij,w|oct)"
    r"|D(2m,nT(?:,w)?|nT(?:,w)?|n(?:,[ef])?(?:,w)?)"
    r"|L′?(nT(?:,w)?|n(?:,eq(?:,0)?)?(?:,w)?|d,w|w|fs)"
    r"|L([Aa])(?=\s[=≤−])"
    rf"|C(tr(?:{_RANGE})?|I?{_RANGE}|(?<=[(+]C)I)"
    r"|K(ij|T|AL|Ff|Fd|[12](?=\s[+=]))"
    r"|f(c)(?=\s\d)|c(L)(?=\s\d)|l(f)(?=\s=)"
    r")(?!\w)"
)
_UNBROKEN_SPACE = re.compile(
    r"(?<=\d) (?=(?:dB|Hz|mm|m|m²|m³|kg/m²|kg/m³|%)(?!\w))|(?<=\bISO|\bDIN) (?=\d)|(?<=\bEN) (?=\d|ISO)"
    r"| (?=[=≥≤] )|(?<=[=≥≤]) (?=[−+]?\d)"
)
UNBROKEN_HYPHEN = "\u2011"
# LibreOffice breaks a line before a prime, as in R′w, but not before the letter that looks the same.
UNBROKEN_PRIME, _SYMBOLS_PRIME = "\u02b9", re.compile(r"(?<=\b[RLs])′")
_STANDARDS_PART = re.compile(r"(\b(?:ISO|DIN|EN)\xa0\d+)-(?=\d)")
_MARKS = {"\n": "<w:br/>", UNBROKEN_HYPHEN: "<w:noBreakHyphen/>"}


def clean(text: str) -> str:
    """Return the text without the characters that XML cannot hold."""
    return re.sub(NOT_IN_XML, " ", text)


def unbroken(text: str) -> str:
    """Return the text with spaces at which no line may break."""
    return text.replace(" ", "\xa0")


def with_subscripts(text: str) -> Iterator[tuple[str, bool]]:
    """Yield the text in pieces, each with whether it is a symbol's subscript."""
    done = 0
    for match in _SYMBOL.finditer(text):
        assert match.lastindex
        yield text[done : match.start(match.lastindex)], False
        yield re.sub(rf"(?<=[rI])(?={_RANGE})", ",", match[match.lastindex]), True  # ISO 717 prints Ctr,50-3150
        done = match.end()
    if text[done:]:
        yield text[done:], False


def runs(text: str, style_id: str = "", size: float | None = None) -> str:
    """Return the XML of a paragraph's runs, in this character style and at this size in points."""
    look = f'<w:rStyle w:val="{style_id}"/>' if style_id else ""
    if size:
        look += f'<w:sz w:val="{round(2 * size)}"/>'
    found = []
    text = _STANDARDS_PART.sub(rf"\1{UNBROKEN_HYPHEN}", _UNBROKEN_SPACE.sub("\xa0", clean(text)))
    for piece, is_subscript in with_subscripts(text):
        unparted = piece.replace("-", UNBROKEN_HYPHEN) if is_subscript else _SYMBOLS_PRIME.sub(UNBROKEN_PRIME, piece)
        parts = re.split(f"([{''.join(_MARKS)}])", unparted)
        content = "".join(_MARKS.get(part, f'<w:t xml:space="preserve">{escape(part)}</w:t>') for part in parts if part)
        properties = look + '<w:vertAlign w:val="subscript"/>' * is_subscript
        found.append(f"<w:r><w:rPr>{properties}</w:rPr>{content}</w:r>" if properties else f"<w:r>{content}</w:r>")
    return "".join(found)


def field(instruction: str, shown: str) -> str:
    """Return the XML of a field that Word works out, such as PAGE, with the text that it shows until then."""
    return f'<w:fldSimple w:instr="{instruction}">{runs(shown)}</w:fldSimple>'
