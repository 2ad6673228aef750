"""Notes beside the inputs, which say what was typed or chosen there, or what is wrong with it."""

from xl_acoustics.files.addresses import Area
from xl_acoustics.workbooks.kit.formulas import Formula, echo, fx, named, when
from xl_acoustics.workbooks.kit.page import Page

_TITLE = "What it is, or what is wrong"
_TABLES = ("elements", "layers", "products", "facade_parts")  # in the order of the columns of TABLE_NOTES
_INSERTED_ROWS = 6


def row_notes(page: Page, table: str) -> None:
    """Add a note beside each row of a table. Each looks up its own row's number, so rows can be inserted."""
    cells = page.template.inputs[table]
    notes = Area(page.name, cells.top, cells.right + 1, cells.bottom, cells.right + 1)
    page.put(notes.cell(-1).to(Area.at(page.name, (cells.top - 1, page.last_column))), _TITLE, "column left")
    number = fx.ROW() - fx.ROW(fx.INDEX(named[table], 1, 1)) + 1
    for row in range(notes.height):
        page.aside(notes.cell(row), fx.IFERROR(fx.INDEX(named[f"aside_{table}"], number), ""), "aside line")
    page.signals(notes)
    page.row_notes.append(notes)


def choice_note(page: Page, cell: Formula, hint: str = "") -> Formula:
    """Return a formula that describes the construction that is chosen in this cell, and gives a hint until then."""
    page.template.described.append(cell)
    note = fx.INDEX(named.aside_choices, len(page.template.described))
    return fx.IFERROR(when(note.blank, hint, note), "")


def lay_out_workings(page: Page) -> None:
    """Add the cells that the notes are taken from: one call for all tables, and one for all choices."""
    template = page.template

    def given(*names: str) -> list[Formula | str]:
        return [named[name] if name in template.inputs else "" for name in names]

    tables = given("elements", "layers", "spectra", "products", "model")
    page.heading("Notes beside the inputs")
    page.columns(["Elements", "Layers", "Products", "Parts", "Chosen", "Its note"], left=6)
    rows = _INSERTED_ROWS + max(template.inputs[table].height for table in _TABLES if table in template.inputs)
    call = fx.TABLE_NOTES(rows, *tables, *given("facade_parts"))
    notes = page.array(page.at(1, len(_TABLES), rows), fx.IFERROR(call, ""), "label")
    for column, table in enumerate(_TABLES):
        template.define(f"aside_{table}", notes.column(column))
    if template.described:
        chosen = template.define("chosen_names", page.at(5, 1, len(template.described)))
        for row, cell in enumerate(template.described):
            page.formula(chosen.cell(row), fx.IFERROR(echo(cell), ""), "label")
        call = fx.CHOICE_NOTES(named.chosen_names, *tables)
        page.array(chosen.column(1), fx.IFERROR(call, ""), "label", name=named.aside_choices)
    page.down(max(rows, len(template.described)))
