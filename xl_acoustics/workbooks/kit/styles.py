"""The house style."""

from openpyxl.styles import Alignment, Border, Font, NamedStyle, PatternFill, Protection, Side

NAVY, GREY, RED, AMBER, GREEN = "1F3864", "666666", "B00020", "8A5A00", "1E6B34"
PALE_RED, PALE_AMBER, PALE_GREEN, PALE_BLUE, PALE_YELLOW = "FADBD8", "FDEBD0", "E2EFDA", "DDE5F3", "FFF8DC"
PALE_GREY, FAINT = "EDEFF2", "AAAAAA"
# Where a workbook repeats rows in print, LibreOffice opens it with false page breaks on every sheet. A fill hides them.
PAPER = "FFFFFF"
SERIES_COLOURS = (NAVY, "D55E00", "009E73", "7F7F7F", "CC79A7", "56B4E9")
_RULE = Side(style="thin", color="D0D0D0")
_UNDERLINED, _BOXED = Border(bottom=_RULE), Border(_RULE, _RULE, _RULE, _RULE)


def fill(colour: str) -> PatternFill:
    """Return a solid fill of this colour."""
    return PatternFill("solid", start_color=colour, end_color=colour)


def _style(
    name: str,
    size: float = 10,
    colour: str = "000000",
    bold: bool = False,
    background: str = PAPER,
    border: Border | None = None,
    across: str = "left",
    down: str = "center",
    wrap: bool = False,
    shrink: bool = False,
    font: str = "Calibri",
    indent: int = 0,
) -> NamedStyle:
    return NamedStyle(
        f"Acoustics {name}",
        font=Font(name=font, size=size, bold=bold, color=colour),
        fill=fill(background),
        border=border or Border(),
        alignment=Alignment(
            horizontal=across, vertical=down, wrap_text=wrap or None, shrink_to_fit=shrink or None, indent=indent
        ),
        protection=Protection(locked=not name.startswith("input")),
    )


def named_styles() -> list[NamedStyle]:
    """Return the styles that every template has."""
    return [
        _style("title", 16, NAVY, bold=True),
        _style("heading", 11, NAVY, bold=True, border=Border(bottom=Side(style="thin", color=NAVY))),
        _style("note", 9, GREY, wrap=True),
        _style("notice", 10, RED, bold=True),
        _style("label", border=_UNDERLINED, shrink=True),
        _style("prose", border=_UNDERLINED, wrap=True),
        _style("finding", 9, wrap=True),
        _style("column", 9, NAVY, bold=True, background=PALE_BLUE, across="center", wrap=True),
        _style("column left", 9, NAVY, bold=True, background=PALE_BLUE, wrap=True),
        _style("filter", 9, NAVY, bold=True, background=PALE_BLUE, across="center", down="top", wrap=True),
        _style("filter left", 9, NAVY, bold=True, background=PALE_BLUE, down="top", wrap=True),
        _style("value", border=_UNDERLINED, across="center", shrink=True),
        _style("result", bold=True, background=PALE_GREY, border=_UNDERLINED, across="center", shrink=True),
        _style("headline", 14, NAVY, bold=True, background=PALE_BLUE, across="center", shrink=True),
        _style("link", 10, "1155CC", border=_UNDERLINED, shrink=True),
        _style("live", 9, bold=True, wrap=True),
        _style("term", 9, border=_UNDERLINED, across="center", shrink=True),
        _style("advice", 10, NAVY, bold=True),
        _style("running"),
        _style("unruled", across="center", shrink=True),
        _style("notice small", 9, RED, shrink=True),
        _style("remark", 8, AMBER, border=_UNDERLINED, wrap=True),
        _style("aside", 9, GREY, wrap=True, indent=2),
        _style("aside line", 9, GREY, indent=1),
        _style("chosen", 8, GREY, across="center", down="top", wrap=True),
        _style("picture", 9, NAVY, across="center", wrap=True, font="Consolas"),
        _style("faint", 8, FAINT, across="center"),
        _style("input", 10, "0000C0", background=PALE_YELLOW, border=_BOXED, across="center", shrink=True),
        _style("input long", 10, "0000C0", background=PALE_YELLOW, border=_BOXED, across="center", wrap=True),
        _style("input text", 10, "0000C0", background=PALE_YELLOW, border=_BOXED, shrink=True),
        _style("input prose", 10, "0000C0", background=PALE_YELLOW, border=_BOXED, wrap=True),
    ]
