"""The Elements, Spectra and Lists sheets that room_pair.xlsx and building.xlsx share."""

from xl_acoustics.calc import rooms
from xl_acoustics.calc.bands import THIRDS
from xl_acoustics.calc.junctions import ROOM_JUNCTIONS
from xl_acoustics.calc.plates import MATERIALS
from xl_acoustics.cells import scalars
from xl_acoustics.cells.spectra import IMPROVEMENT
from xl_acoustics.project.choices import BUILD, DIRECTION, MODEL, ROOM_JUNCTION
from xl_acoustics.project.constructions import (
    CATALOGUE_ELEMENTS,
    CATALOGUE_LAYERS,
    CATALOGUE_ROWS,
    LAYER_TYPE,
    OWN_MATERIAL,
    QUANTITIES,
    SPECTRUM_COLUMNS,
)
from xl_acoustics.workbooks.kit.bands import BAND_WIDTHS
from xl_acoustics.workbooks.kit.page import Page
from xl_acoustics.workbooks.kit.rules import Rule
from xl_acoustics.workbooks.kit.template import Template

EXAMPLE_CONSTRUCTIONS = {
    "elements": [
        ["150 concrete wall", "concrete", 150],
        ["180 concrete wall", "concrete", 180],
        ["200 concrete party wall", "concrete", 200],
        ["220 concrete slab", "concrete", 220],
        ["260 hollow-core slab", "hollow concrete", 260, 420],
        ["230 brick wall", "brick", 230],
        ["100 aerated partition", "aerated concrete", 100],
        ["145 stud partition", "wall-staggered-145", None, 40],
    ],
    "layers": [
        ["screed on wool", "wet screed", 80, None, 30],
        ["plasterboard lining", "lining", 18, 70],
        ["suspended ceiling", "ceiling", 18, 150],
    ],
}
_ELEMENT_COLUMNS: dict[str, Rule] = {
    "Name": None,
    "Material or spectrum": "list_materials",
    "Thickness, mm": scalars.MILLIMETRES,
    "Mass, kg/m²": scalars.MASS,
    "Build": BUILD,
    "Second leaf, kg/m²": scalars.MASS,
    "Cavity, mm": scalars.MILLIMETRES,
    "Leaf's fc, Hz": scalars.FREQUENCY,
    "Own density, kg/m³": scalars.DENSITY,
    "Own cL, m/s": scalars.WAVE_SPEED,
    "Own η": scalars.INTERNAL_LOSS,
}
_LAYER_COLUMNS: dict[str, Rule] = {
    "Name": None,
    "Type": LAYER_TYPE,
    "Mass, kg/m²": scalars.MASS,
    "Cavity, mm": scalars.MILLIMETRES,
    "Stiffness, MN/m³": scalars.STIFFNESS,
    "Spectrum": "list_layers",
}
_BUILDS = {
    rooms.HEAVY: (
        "One homogeneous leaf; the default for a material. With a pasted R, also give thickness, mass, cL and η."
    ),
    rooms.TIED: "Two heavy leaves with ties. Give the room-side leaf, and the second leaf's mass if it differs.",
    rooms.UNTIED: "Two equal heavy leaves without ties. Give one leaf, and the cavity.",
    rooms.LIGHT_LEAF: (
        "One board or deck: no in-situ correction, resonant-only R when flanking. With a pasted R, give its fc."
    ),
    rooms.LIGHT_CAVITY: (
        "A stud wall or joist floor; the default for the catalogue. Give its whole mass, for the junctions."
    ),
    rooms.LOOSE: "Highly damped or loosely connected: no in-situ correction.",
}
_QUANTITIES = (
    "Quantities. For an element: R, Ln, and R flanking if flanking sound meets only one leaf. For a layer: "
    "dR, dL (on top) "
    "and dLd (below). For a door or window: R. For a vent or air path: Dn. For a flanking path: Kij; Dv,ij,n; or Dn,f."
)


def field_rule(name: str) -> Rule:
    """What the cell of a room pair's input accepts."""
    endings: dict[tuple[str, ...], Rule] = {
        ("model",): MODEL,
        ("direction",): DIRECTION,
        ("requirement",): "list_rules",
        ("_junction",): ROOM_JUNCTION,
        ("layer_source", "layer_receiving"): "list_layers",
        ("_element", "_source", "_receiving"): "list_elements",
        ("_length", "_width", "_depth"): scalars.LENGTH,
        ("_volume",): scalars.VOLUME,
        ("_area",): scalars.AREA,
        ("_count",): scalars.COUNT,
        ("_data", "_measured"): "list_spectra",
        ("_Ff", "_Fd", "_Df"): "list_paths",
        ("_far", "_side1", "_side2"): scalars.ALPHA,
        ("_outer_leaf",): scalars.FLAG,
    }
    return next((rule for ending, rule in endings.items() if name.endswith(ending)), None)


def _table(page: Page, name: str, columns: dict[str, Rule], rows: int) -> None:
    page.columns(list(columns), left=2)
    table = page.input(page.at(1, len(columns), rows), name)
    page.restyle(table.column(0, 2), "input text")
    for column, rule in enumerate(columns.values()):
        page.restrict(table.column(column), rule)
    page.down(rows)


def construction_pages(template: Template) -> None:
    page = template.page("Elements", "Elements and layers", (24, 23, 10.5, 10, 16, 19, 9, 9, 11, 9, 9), "input")
    page.heading(
        "Elements",
        "A name, a material and a thickness define a heavy element. Give the mass only where it is not "
        "density × thickness. "
        "For your own material choose 'own' and fill the last three columns. For a tested one choose a "
        "catalogue id, or a name "
        "from the Spectra sheet. Insert rows inside a table for more.",
    )
    _table(page, "elements", _ELEMENT_COLUMNS, template.table_rows("elements", 24))
    page.new_printed_page()
    page.heading(
        "Layers",
        "A lining or ceiling takes its board mass and its cavity, filled with wool. A screed takes its mass "
        "and the stiffness "
        "under it. A covering (ΔR = 0) and data take a spectrum. Catalogue layers and pasted ones can also "
        "be chosen directly.",
    )
    _table(page, "layers", _LAYER_COLUMNS, template.table_rows("layers", 12, free=6))
    page.heading("Key to the builds")
    page.listing(list(_BUILDS.items()), [1, 10])
    page.heading("Materials (NT TR 425 table 3.1)")
    page.columns(["Material", "Density, kg/m³", "cL, m/s", "η"])
    page.listing([(name, m.density or "give the mass", m.cl, m.eta) for name, m in MATERIALS.items()], [1] * 4, "value")
    page.new_printed_page()
    page.heading("Catalogue, 100-3150 Hz only")
    page.columns(["Id", "Quantity", "Construction", "Source"], [1, 1, 6, 3], left=4)
    page.listing(
        [(r["id"], r["quantity"], r["construction"], r["source"]) for r in CATALOGUE_ROWS], [1, 1, 6, 3], "label"
    )

    page = template.page("Spectra", "Pasted spectra", (30, 15.5, *BAND_WIDTHS[3:]), "input", one_page=True)
    page.note(
        "One spectrum a row; rows with one name belong together. Leave a band blank if it was not measured. "
        f"{_QUANTITIES}"
    )
    page.columns(["Name", "Quantity", *THIRDS])
    page.sheet.freeze_panes = f"C{page.row}"
    table = page.input(page.at(1, len(SPECTRUM_COLUMNS), template.table_rows("spectra", 24)), "spectra")
    page.restyle(table.column(0), "input text")
    page.restrict(table.column(1), "list_quantities")
    page.restrict(table.column(2, len(THIRDS)), IMPROVEMENT)


def junction_key(page: Page, spans: list[int]) -> None:
    page.listing([(junction.name, junction.description) for junction in ROOM_JUNCTIONS.values()], spans, "label")


def lists_page(template: Template, **more: list[str]) -> None:
    """The drop-down lists: fixed entries, then the names in the user's tables."""
    lists: dict[str, tuple[list[str], tuple[str, ...]]] = {
        "elements": (["none"], ("elements",)),
        "layers": (["none", *CATALOGUE_LAYERS], ("layers", "spectra")),
        "materials": ([*MATERIALS, OWN_MATERIAL, *CATALOGUE_ELEMENTS], ("spectra",)),
        "spectra": (["none"], ("spectra",)),
        "paths": ([rooms.CALCULATED, rooms.LEFT_OUT], ("spectra",)),
        "quantities": (list(QUANTITIES), ()),
    } | {name: (entries, ()) for name, entries in more.items()}
    page = template.page("Lists", "Drop-down lists", (120 / len(lists),) * len(lists), one_page=True)
    page.columns(list(lists), left=len(lists))
    for column, (name, (fixed, tables)) in enumerate(lists.items(), 1):
        length = max([template.inputs[table].height + 12 for table in tables], default=0)
        area = template.define(f"list_{name}", page.at(column, 1, len(fixed) + length))
        for row, entry in enumerate(fixed):
            page.put(area.cell(row), entry)
        for n in range(1, length + 1):
            entry, used = f'INDEX({tables[0]},{n},1)&""', f"COUNTA(INDEX({tables[0]},0,1))"
            if len(tables) > 1:
                entry = f'IF({used}>={n},{entry},INDEX({tables[1]},{n}-{used},1)&"")'
            page.formula(area.cell(len(fixed) + n - 1), f'IFERROR({entry},"")', "label")
