"""The Elements and Spectra sheets, and the drop-down lists that they feed."""

from xl_acoustics.calc import rooms
from xl_acoustics.calc.bands import THIRDS
from xl_acoustics.calc.plates import MATERIALS
from xl_acoustics.calc.room_junctions import ROOM_JUNCTIONS
from xl_acoustics.cells import scalars
from xl_acoustics.cells.spectra import IMPROVEMENT
from xl_acoustics.project.choices import BUILD, ROOM_JUNCTION
from xl_acoustics.project.constructions import LAYER_TYPE
from xl_acoustics.project.library import (
    ADAPTATION_TERM,
    CATALOGUE_ELEMENTS,
    CATALOGUE_LAYERS,
    CATALOGUE_ROWS,
    OWN_MATERIAL,
    PRODUCT_QUANTITIES,
    QUANTITIES,
    SPECTRUM_COLUMNS,
)
from xl_acoustics.project.pairs.inputs import FIELDS
from xl_acoustics.workbooks.kit.bands import BAND_WIDTHS
from xl_acoustics.workbooks.kit.formulas import fx, joined, named, when
from xl_acoustics.workbooks.kit.page import Page
from xl_acoustics.workbooks.kit.template import Template
from xl_acoustics.workbooks.kit.validation import Accepts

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
_ELEMENT_COLUMNS: dict[str, Accepts] = {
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
_LAYER_COLUMNS: dict[str, Accepts] = {
    "Name": None,
    "Type": LAYER_TYPE,
    "Mass, kg/m²": scalars.MASS,
    "Cavity, mm": scalars.MILLIMETRES,
    "Stiffness, MN/m³": scalars.STIFFNESS,
    "Spectrum": "list_layers",
}
_PRODUCT_COLUMNS: dict[str, Accepts] = {
    "Name": None,
    "Quantity": "list_product_quantities",
    "Rating, dB": scalars.DECIBELS,
    "C, dB": ADAPTATION_TERM,
    "Ctr, dB": ADAPTATION_TERM,
}
_LISTS = {"elements": "elements", "elements or none": "elements", "layers": "layers", "paths": "paths"}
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
    rooms.CLT: "A panel with a tested R and Ln: no in-situ correction. Give its mass, and choose CLT junctions.",
}
_QUANTITIES = (
    "Quantities. For an element: R, Ln, and R flanking if flanking sound meets only one leaf. For a layer: "
    "dR, dL (on top) "
    "and dLd (below). For a door or window: R. For a vent or air path: Dn. For a flanking path: Kij; Dv,ij,n; or Dn,f."
)


def field_rule(name: str) -> Accepts:
    """What the cell of a room pair's input accepts."""
    if name not in FIELDS:
        return "list_rules" if name == "requirement" else None
    spec = FIELDS[name]
    if spec.table:
        return f"list_{_LISTS.get(spec.table, 'spectra')}"
    return "list_junctions" if spec.read is ROOM_JUNCTION else spec.read  # type: ignore[return-value]


def _table(page: Page, name: str, columns: dict[str, Accepts], rows: int) -> None:
    page.columns(list(columns), left=2)
    table = page.input(page.at(1, len(columns), rows), name)
    page.restyle(table.column(0, 2), "input text")
    for column, rule in enumerate(columns.values()):
        page.restrict(table.column(column), rule)
    page.down(rows)


def construction_pages(template: Template, with_layers: bool = True) -> None:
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
    if with_layers:
        page.heading(
            "Layers",
            "A lining or ceiling takes its board mass and its cavity, filled with wool. A screed takes its mass "
            "and the stiffness "
            "under it. A soft covering (ΔR = 0), a floating floor and other data take a spectrum or a product. "
            "Those can also "
            "be chosen directly.",
        )
        _table(page, "layers", _LAYER_COLUMNS, template.table_rows("layers", 12, free=6))
    page.heading(
        "Products known by their ratings",
        "From a data sheet: R takes Rw (C; Ctr) of a door, window or stud wall; Dn,e takes a vent's Dn,e,w; dR takes "
        "ΔRw; dL takes ΔLw. Choose the name wherever a pasted spectrum can be chosen. Its bands are an estimate.",
    )
    _table(page, "products", _PRODUCT_COLUMNS, template.table_rows("products", 8, free=4))
    page.new_printed_page()
    page.heading("Key to the builds")
    page.listing(list(_BUILDS.items()), [1, 10])
    page.heading("Materials (NT TR 425 table 3.1)")
    page.columns(["Material", "Density, kg/m³", "cL, m/s", "η"])
    page.listing([(name, m.density or "give the mass", m.cl, m.eta) for name, m in MATERIALS.items()], [1] * 4, "value")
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
    page.listing(
        [(each.words, f"{each.description} ({each.name})") for each in ROOM_JUNCTIONS.values()], spans, "label"
    )


def drop_down_lists(page: Page, **more: list[str]) -> None:
    """From the page's current row: fixed entries, then the names in the user's tables. They are not printed."""
    template = page.template
    lists: dict[str, tuple[list[str], tuple[str, ...]]] = {
        "own": ([], ("spectra", "products")),
        "elements": (["none"], ("elements",)),
        "layers": (["none", *CATALOGUE_LAYERS], ("layers", "list_own")),
        "materials": ([*MATERIALS, OWN_MATERIAL, *CATALOGUE_ELEMENTS], ("list_own",)),
        "spectra": (["none"], ("list_own",)),
        "paths": ([rooms.CALCULATED, rooms.LEFT_OUT], ("spectra",)),
        "parts": ([], ("elements", "list_own")),
        "quantities": (list(QUANTITIES), ()),
        "product_quantities": (list(PRODUCT_QUANTITIES), ()),
        "junctions": (list(ROOM_JUNCTION.names), ()),
        "junction_codes": ([*ROOM_JUNCTIONS, "none"], ()),
    } | {name: (entries, ()) for name, entries in more.items()}
    if "layers" not in template.inputs:
        del lists["layers"]
    page.heading("Drop-down lists")
    page.columns([name.replace("_", " ") for name in lists], left=len(lists))
    for column, (name, (fixed, tables)) in enumerate(lists.items(), 1):
        heights = [template.areas[table].height + (12 if table in template.inputs else 0) for table in tables]
        length = max(heights, default=0)
        area = template.define(f"list_{name}", page.at(column, 1, len(fixed) + length))
        for row, entry in enumerate(fixed):
            page.put(area.cell(row), entry)
        for n in range(1, length + 1):
            choice = fx.INDEX(named[tables[0]], n, 1)
            if len(tables) > 1:
                used = fx.COUNTA(fx.INDEX(named[tables[0]], 0, 1))
                choice = when(used >= n, choice, fx.INDEX(named[tables[1]], n - used, 1))
            page.formula(area.cell(len(fixed) + n - 1), fx.IFERROR(joined(choice, ""), ""), "label")
