"""The Rooms sheet, which is all that most pairs need, and the Special sheet for the rare inputs."""

from collections.abc import Iterable

from xl_acoustics.calc.bands import THIRDS
from xl_acoustics.calc.rooms import DIAGONAL, FLANKS, INSERTS, SIDES
from xl_acoustics.cells import scalars
from xl_acoustics.project.pairs.inputs import FIELDS
from xl_acoustics.workbooks.kit.asides import choice_note
from xl_acoustics.workbooks.kit.constructions import construction_pages, field_rule
from xl_acoustics.workbooks.kit.formulas import Formula, fx, named
from xl_acoustics.workbooks.kit.junctions import junction_key, junction_pictures
from xl_acoustics.workbooks.kit.page import Page
from xl_acoustics.workbooks.kit.rooms import INPUT_WIDTHS, ROOM_FIELDS, ask_for_rooms, flank_header, timber_fields
from xl_acoustics.workbooks.kit.summary import project_fields_beside
from xl_acoustics.workbooks.kit.template import Template
from xl_acoustics.workbooks.kit.verdicts import low_bands_field, requirement_fields, requirements_page
from xl_acoustics.workbooks.room_pair.design import design_page

_BESIDE = (2, 14, 54)  # the widths of a gap, and of the project's labels and cells
# The label, and what stands beside the cell until something is chosen.
_CHOSEN = {
    "sep_element": ("Separating element", "Choose from the list. Add your own on the sheet Elements"),
    "sep_layer_source": ("Its layer on the source side", "On a floor: the floating floor or covering. Blank for none"),
    "floor_covering": ("A covering on the floating floor", "Blank for none"),
    "sep_layer_receiving": ("Its layer on the receiving side", "Under a floor: the ceiling. Blank for none"),
}


def lay_out(template: Template) -> None:
    """Add the input sheets."""
    _rooms_page(template)
    construction_pages(template)
    _special_page(template)
    requirements_page(template)
    design_page(template)
    _ask_for_inputs(template)


def _pair_field(page: Page, label: str, name: str, note: str | Formula = "") -> None:
    page.field(label, name, field_rule(name), note)


def _input_row(page: Page, label: str, names: Iterable[str]) -> None:
    page.put(page.at(1), label)
    for column, name in enumerate(names, 2):
        page.input(page.at(column), name, field_rule(name))
    page.down()


def _flank_rows(page: Page, rows: dict[str, str]) -> None:
    for part, label in rows.items():
        _input_row(page, label, (f"flank{n}_{part}" for n in FLANKS))


def _chosen_rows(page: Page, rows: dict[str, str], note_height: float) -> None:
    for part, label in rows.items():
        _flank_rows(page, {part: label})
        for n in FLANKS:
            page.aside(page.at(1 + n), choice_note(page, named[f"flank{n}_{part}"]), "chosen")
        page.signals(page.at(2, len(FLANKS)))
        page.height(note_height)
        page.down()


def _rooms_page(template: Template) -> None:
    page = template.page("Rooms", "Rooms and junctions", (*INPUT_WIDTHS, *_BESIDE), "input", one_page=True)
    page.last_column, top = len(INPUT_WIDTHS), page.row
    page.heading("Rooms")
    ways = "Vertical: the source room is above. Horizontal: beside. Diagonal: both"
    _pair_field(page, "Direction", "direction", ways)
    for name, (label, note) in ROOM_FIELDS.items():
        _pair_field(page, label, name, note)
    for name, (label, hint) in _CHOSEN.items():
        page.height(24 if name in ("sep_element", "sep_layer_source") else 15)
        page.signals(page.at(3))
        _pair_field(page, label, name, choice_note(page, named[name], hint))
    _pair_field(page, "Element model", "model", "How a heavy element is calculated. Keep nordic, or see About")
    requirement_fields(page)
    page.heading("Flanks: the walls and floors that join the separating element")
    beside_flanks = page.steps[-1]
    flank_header(page)
    _flank_rows(page, {"junction": "Junction; none for no flank"})
    junction_pictures(page)
    _chosen_rows(page, {"source": "Element in the source room", "receiving": "Element in the receiving room"}, 32)
    _chosen_rows(page, {f"layer_{side}": f"Layer in the {side} room" for side in SIDES}, 22)
    _flank_rows(page, {"step": "Step, m; blank if aligned"})
    page.note(
        "A step is how far one room reaches past that edge: positive for the source room, negative for the receiving "
        "room. Length and width are then the part that both share. A step under 0.5 m counts as none. Diagonal rooms "
        "meet at flank 1 only. Doors, vents and measured junctions go on the sheet Special."
    )
    low_bands_field(page)
    page.end_printing()
    page.heading("Key to the junctions")
    junction_key(page, [1, 3])
    _beside(page, top, beside_flanks)


def _beside(page: Page, top: int, beside_flanks: int) -> None:
    """Add the project and the place of the drawing, at the right of the rows that they start in."""
    end, column = page.row, len(INPUT_WIDTHS) + 2
    page.row = top
    project_fields_beside(page, column)
    page.row = beside_flanks
    page.style(page.at(column, 2), "heading")
    page.put(page.at(column), "The rooms, to scale", "heading")
    page.down()
    page.put(page.at(column, 2), "Dashed: the source room. Heavy: the separating element. 1 to 4: the flanks.", "note")
    page.down()
    page.template.define("drawing", page.at(column, 2))
    page.row = end


def _ask_for_inputs(template: Template) -> None:
    ask_for_rooms(template)
    template.ask(
        "sep_element", "choose the separating element. If it is of concrete or masonry, first give it a row on Elements"
    )
    for n in FLANKS:
        junction, it = named[f"flank{n}_junction"], f"flank {n}"
        is_open = [junction.blank, named[f"flank{n}_Ff"].blank]
        is_open += [named.direction.differs(DIAGONAL)] if n > 1 else []
        template.ask(f"flank{n}_junction", f"choose the junction of {it}, or none if it is absent", fx.AND(*is_open))
        for side in SIDES:
            name = f"flank{n}_{side}"
            is_due = fx.AND(junction.given, junction.differs("none"), named[f"flank{n}_step"].blank, named[name].blank)
            template.ask(
                name, f"choose the element of {it} in the {side} room", fx.AND(is_due, named.missing_count > 0)
            )


def _special_page(template: Template) -> None:
    page = template.page("Special", "Special inputs", INPUT_WIDTHS, "input", one_page=True)
    page.note(
        "All of these may stay blank. Pasted spectra, products and entries of the catalogue are chosen here by name."
    )
    page.heading(
        "Doors, windows, other constructions, vents and indirect air paths",
        "Where the separating element is of two constructions, choose the smaller one here, as an element.",
    )
    page.columns(["", *(f"Number {n}" for n in INSERTS)])
    _input_row(page, "Door, window or other part", (f"opening{n}_data" for n in INSERTS))
    _input_row(page, "Its area, m²", (f"opening{n}_area" for n in INSERTS))
    _input_row(page, "Vent or air path: its Dn", (f"vent{n}_data" for n in INSERTS))
    _input_row(page, "How many, if more than one", (f"vent{n}_count" for n in INSERTS))
    page.heading("Rooms")
    _pair_field(page, "Volume of the receiving room", "receiving_volume", "If it is not length × width × depth")
    _pair_field(
        page,
        "Measured R for the direct path",
        "sep_measured",
        "Of the whole construction, layers included; used as it stands",
    )
    page.heading(
        "Flanking paths",
        "A path is calculated unless you leave it out, or choose a Kij, Dv,ij,n or Dn,f. A flank that is known by "
        "its Dn,f needs only its Ff here: choose none as its junction, and clear its elements. The catalogue's come "
        "with their length.",
    )
    page.columns(["", *(f"Flank {n}" for n in FLANKS)])
    _flank_rows(
        page, {"Ff": "Path Ff", "Fd": "Path Fd", "Df": "Path Df", "lab_length": "Junction length in the Dn,f test, m"}
    )
    page.heading(
        "Edges and outer leaves",
        "α is 0.2 where blank. At the junction it is calculated, and held to 0.5 where an element runs past a light "
        "one; a value there is for the element that runs past, or else for the separating element. A tied flank's "
        "outer leaf is a path of its own unless you answer no.",
    )
    page.columns(["", *(f"Flank {n}" for n in FLANKS)])
    edges = {
        "alpha_far": "α of the far edge",
        "alpha_side1": "α of one side edge",
        "alpha_side2": "α of the other side edge",
        "alpha_sep": "α at the junction",
    }
    _flank_rows(page, edges | {"outer_leaf": "Outer leaf runs past unbroken"})
    timber_fields(page)
    for name in (name for name in FIELDS if name not in template.inputs):  # so that a new input has a cell at once
        _pair_field(page, FIELDS[name].label, name)
    page.heading("Audit")
    page.field("Band to work again, Hz", "check_band", scalars.one_of(map(str, THIRDS)), "In plain formulas, on Checks")
