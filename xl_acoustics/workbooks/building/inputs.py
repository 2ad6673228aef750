"""The sheets Project and Pairs."""

from openpyxl.formatting.rule import Rule
from openpyxl.styles.differential import DifferentialStyle

from xl_acoustics.files.addresses import Area, address
from xl_acoustics.project.pairs.inputs import FIELDS
from xl_acoustics.workbooks.building import headings
from xl_acoustics.workbooks.building.example import COLUMNS
from xl_acoustics.workbooks.kit import styles, summary, verdicts
from xl_acoustics.workbooks.kit.asides import choice_note
from xl_acoustics.workbooks.kit.constructions import construction_pages, field_rule
from xl_acoustics.workbooks.kit.formulas import fx, joined, named, when
from xl_acoustics.workbooks.kit.junctions import from_the_key, junction_key
from xl_acoustics.workbooks.kit.page import Page
from xl_acoustics.workbooks.kit.template import Template

_SPARE_COLUMNS, _USUAL_ROWS = 6, 250
_HOW_TO = (
    "Give each pair of rooms a row. Your own walls and floors go on the sheet Elements first.",
    "Flanks 1 and 3 run along the length, 2 and 4 along the width. Side by side, flank 1 is the floor and flank 3 the "
    "ceiling. A step is how far the source room reaches past that edge; it is negative for the receiving room.",
    "A pair that is like another takes from that one whatever it leaves blank. Write none to take something away.",
    "For doors, vents and other rare inputs, choose a heading for a spare column at the right.",
)


def lay_out(template: Template) -> None:
    """Lay out the input sheets."""
    page = template.page("Project", "Project and requirement", (27, 36, 50), "input", one_page=True)
    summary.project_fields(page)
    verdicts.requirement_fields(page, "For every pair that names no rule of its own")
    verdicts.low_bands_field(page)
    page.heading("How to fill in Pairs")
    for text in _HOW_TO:
        page.note(text)
    page.heading("Key to the junctions")
    junction_key(page, [1, 2])
    _pairs_page(template)
    construction_pages(template)
    verdicts.requirements_page(template)
    has_no_pairs = fx.COUNTA(named.pairs).equals(0)
    template.ask(
        "pairs",
        "give the first pair a name, and fill in its row. Concrete and masonry first need a row on Elements",
        has_no_pairs,
        holds_back_results=True,
    )


def _pairs_page(template: Template) -> None:
    given = template.values["pair_columns"] or list(COLUMNS)
    names = [*(given[0] if isinstance(given[0], list) else given)]
    names += [None] * max(len(COLUMNS) + _SPARE_COLUMNS - len(names), bool(names[-1]))
    is_short = [str(name).endswith(("model", "direction", "length", "width", "depth", "step")) for name in names]
    widths = [18, 26, *(13.5 if short else 21 for short in is_short[1:])]
    page = template.page("Pairs", "Room pairs", widths, "input", frozen=2)
    headings.lay_out(page, names)
    _describe_last_pair(page, names)
    header = page.input(page.at(2, len(names)), "pair_columns")
    named_columns = next((at for at, name in enumerate(names) if not name), len(names) - 1)
    page.restyle(header.column(0, named_columns), "faint")
    page.restrict(header.column(named_columns, len(names) - named_columns), "list_columns")
    page.down()
    table = page.input(page.at(2, len(names), template.table_rows("pairs", _USUAL_ROWS, free=0)), "pairs")
    page.restyle(table.column(0), "input text")
    for column, name in enumerate(names):
        rule = "list_pairs" if name == "like" else field_rule(name) if isinstance(name, str) else None
        page.restrict(table.column(column), rule)
    template.define("list_pairs", table.column(0))
    if "like" in names:
        _show_likes(page, table, table.column(names.index("like")))
    page.sheet.freeze_panes = f"C{table.top}"
    page.sheet.print_title_rows, page.sheet.print_title_cols = f"{header.top - 3}:{header.top - 2}", "A:B"
    page.sheet.page_setup.fitToWidth = 4


def _describe_last_pair(page: Page, names: list[str | None]) -> None:
    """Add a row that shows the junctions and constructions of the last pair, once it has a separating element."""
    element = 1 + names.index("sep_element") if "sep_element" in names else 1
    newest = fx.MAX(1, fx.COUNTA(named.list_pairs))
    earlier = fx.MAX(1, fx.COUNTA(fx.INDEX(named.pairs, 0, element)))
    last = when(fx.INDEX(named.pairs, newest, element).blank, earlier, newest)
    page.formula(page.at(1), fx.IFERROR(last, 1), "chosen", ";;;", name=named.last_pair)
    title = joined("This row shows the choices of\n", fx.INDEX(named.last_pair_row, 1, 1))
    page.formula(page.at(2), fx.IFERROR(title, ""), "chosen")
    for column, name in enumerate(names, 1):
        rule, cell = field_rule(name or ""), fx.INDEX(named.last_pair_row, 1, column)
        if rule == "list_junctions":
            page.aside(page.at(1 + column), from_the_key("pictures", cell), "picture")
        elif name in FIELDS and FIELDS[name].table:
            page.aside(page.at(1 + column), choice_note(page, cell), "chosen")
    page.signals(page.across(3))
    page.height(40)
    page.down()


def _show_likes(page: Page, table: Area, likes: Area) -> None:
    """Say before each row which pair it is like, and shade the cells that it takes from that one."""
    notes = table.column(-1)
    page.template.define(named.aside_like, likes)
    like = joined(fx.INDEX(named.aside_like, fx.ROW() - fx.ROW(fx.INDEX(named.aside_like, 1)) + 1), "")
    for row in range(_USUAL_ROWS):  # a formula in each further row would slow a large building down
        page.aside(notes.cell(row), fx.IFERROR(like, ""), "aside line")
    page.row_notes.append(notes)
    own = table.column(1, table.width - 1)
    is_inherited = f'AND(${address(likes.first)}<>"",{address(own.first)}="")'
    shaded = DifferentialStyle(fill=styles.fill(styles.PALE_BLUE))
    page.sheet.conditional_formatting.add(own.local, Rule("expression", formula=[is_inherited], dxf=shaded))
