"""The Rooms sheet, which is all that most pairs need, and the Special sheet for the rare inputs."""

from collections.abc import Iterable

from openpyxl.styles import Border, Side

from xl_acoustics.calc.rooms import FLANKS, INSERTS
from xl_acoustics.files.addresses import Area
from xl_acoustics.workbooks.kit import styles
from xl_acoustics.workbooks.kit.constructions import field_rule, junction_key
from xl_acoustics.workbooks.kit.page import Page
from xl_acoustics.workbooks.kit.summary import project_fields
from xl_acoustics.workbooks.kit.template import Template
from xl_acoustics.workbooks.kit.verdicts import requirement_fields

INPUT_WIDTHS = (31, 27, 23, 21, 23)


def pair_field(page: Page, label: str, name: str, note: str = "") -> None:
    page.field(label, name, field_rule(name), note)


def _input_row(page: Page, label: str, names: Iterable[str]) -> None:
    page.put(page.at(1), label)
    for column, name in enumerate(names, 2):
        page.input(page.at(column), name, field_rule(name))
    page.down()


def _flank_rows(page: Page, rows: dict[str, str]) -> None:
    for part, label in rows.items():
        _input_row(page, label, (f"flank{n}_{part}" for n in FLANKS))


def room_fields(page: Page) -> None:
    pair_field(page, "Direction", "direction", "vertical: the source room is above. horizontal: side by side")
    pair_field(page, "Separating element: length", "sep_length", "Along flanks 1 and 3")
    pair_field(page, "Separating element: width", "sep_width", "Along flanks 2 and 4. For a wall, its height")
    pair_field(
        page,
        "Depth of the source room",
        "source_depth",
        "Away from the separating element. Above a floor, the room's height",
    )
    pair_field(page, "Depth of the receiving room", "receiving_depth")


def flank_header(page: Page) -> None:
    page.columns(["", *(f"Flank {n}" for n in FLANKS)])
    page.put(page.at(1), "Which one", "label")
    for n, sideways in zip(FLANKS, ("floor", "side wall", "ceiling", "other side wall"), strict=True):
        upright = f"wall along the {'length' if n % 2 else 'width'}"
        page.formula(page.at(1 + n), f'IFERROR(IF(TRIM(direction)="horizontal","{sideways}","{upright}"),"")')
    page.down()


def rooms_page(template: Template) -> None:
    page = template.page("Rooms", "Rooms and junctions", INPUT_WIDTHS, "input", one_page=True)
    page.heading("Rooms")
    room_fields(page)
    pair_field(page, "Separating element", "sep_element", "From the Elements sheet, where you add your own")
    pair_field(page, "Its layer on the source side", "sep_layer_source", "On a floor: the floating floor or covering")
    pair_field(page, "Its layer on the receiving side", "sep_layer_receiving", "Under a floor: the ceiling")
    pair_field(page, "Element model", "model", "nordic, unless you have a reason for another; see About")
    page.heading(
        "Flanks", "Choose none for a flank that is absent. Doors, vents and measured junctions go on the Special sheet."
    )
    flank_header(page)
    rows = {
        "junction": "Junction",
        "source": "Element in the source room (F)",
        "receiving": "Element in the receiving room (f)",
    }
    _flank_rows(
        page, rows | {"layer_source": "Layer in the source room", "layer_receiving": "Layer in the receiving room"}
    )
    _sketch(page)
    requirement_fields(page)
    project_fields(page)
    page.heading("Key to the junctions")
    junction_key(page, [1, 4])


def _walls(page: Page, area: Area, **sides: str) -> None:
    edges = {
        "top": area.row(0),
        "bottom": area.row(area.height - 1),
        "left": area.column(0),
        "right": area.column(area.width - 1),
    }
    for side, colour in sides.items():
        for place in edges[side].places():
            cell = page.sheet.cell(*place)
            kept = {name: getattr(cell.border, name) for name in edges}
            cell.border = Border(**(kept | {side: Side(style="thick", color=colour)}))


def _sketch(page: Page) -> None:
    page.heading("Which is which")
    lines = (
        ("A capital is the face that sound enters,", "flank, F", "flank, f", "", "flank 3"),
        (
            "and a small letter the face it leaves.",
            "Ff:  into F ↑  along the flank →",
            "→ ↓ out of f",
            "",
            "← length →",
        ),
        (
            "F and f: a flank's two halves.",
            "Fd:  into F ↑  round the corner →",
            "→ out of d",
            "",
            "the separating element,",
        ),
        (
            "D and d: the separating element.",
            "Df:  into D →",
            "↑ round the corner ↓ out of f",
            "flank 2 →",
            "seen from the source room",
        ),
        ("Each of the four flanks has the", "Dd:  into D →", "→ out of d", "", "flank 4 →"),
        ("paths Ff, Fd and Df.", "source room", "receiving room", "", ""),
        ("", "separating element ↑", "", "", "flank 1"),
    )
    top = page.at(1, 5, len(lines))
    for line in lines:
        for column, text in enumerate(line, 1):
            side = (
                " left"
                if column == 3 and "out of" in text
                else " right"
                if text.endswith(("→", "↑")) and "←" not in text
                else ""
            )
            page.put(page.at(column), text, "note" if column == 1 else f"sketch{side}")
        page.sheet.row_dimensions[page.row].height = 16
        page.down()
    inside = top.row(1).to(top.row(5))
    flank, separating = styles.SERIES_COLOURS[1], styles.NAVY
    _walls(page, inside.column(1), top=flank, bottom=flank, right=separating)
    _walls(page, inside.column(2), top=flank, bottom=flank)
    _walls(page, inside.column(4), top=flank, bottom=flank, left=flank, right=flank)
    for place in inside.column(4).places():
        page.sheet.cell(*place).fill = styles.fill(styles.PALE_BLUE)


def special_page(template: Template) -> None:
    page = template.page("Special", "Special inputs", INPUT_WIDTHS, "input", one_page=True)
    page.note("All of these may stay blank. Spectra are pasted on the Spectra sheet, and chosen here by name.")
    page.heading("Doors, windows, vents and indirect air paths")
    page.columns(["", *(f"Number {n}" for n in INSERTS)])
    _input_row(page, "Door or window: its R", (f"opening{n}_data" for n in INSERTS))
    _input_row(page, "Its area, m²", (f"opening{n}_area" for n in INSERTS))
    _input_row(page, "Vent or air path: its Dn", (f"vent{n}_data" for n in INSERTS))
    _input_row(page, "How many, if more than one", (f"vent{n}_count" for n in INSERTS))
    page.heading("Rooms")
    pair_field(page, "Volume of the receiving room", "receiving_volume", "If it is not length × width × depth")
    pair_field(
        page,
        "Measured R for the direct path",
        "sep_measured",
        "Of the whole construction, layers included; used as it stands",
    )
    page.heading(
        "Flanking paths", "A path is calculated unless you leave it out, or choose a pasted Kij, Dv,ij,n or Dn,f."
    )
    page.columns(["", *(f"Flank {n}" for n in FLANKS)])
    _flank_rows(
        page, {"Ff": "Path Ff", "Fd": "Path Fd", "Df": "Path Df", "lab_length": "Junction length in the Dn,f test, m"}
    )
    page.heading(
        "Edges and outer leaves",
        "α is 0.2 where blank. A tied flank's outer leaf is a path of its own unless you answer no.",
    )
    page.columns(["", *(f"Flank {n}" for n in FLANKS)])
    edges = {
        "alpha_far": "α of the far edge",
        "alpha_side1": "α of one side edge",
        "alpha_side2": "α of the other side edge",
    }
    _flank_rows(page, edges | {"outer_leaf": "Outer leaf runs past unbroken"})
