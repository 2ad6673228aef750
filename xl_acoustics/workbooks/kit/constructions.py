"""The Elements and Spectra sheets, and the drop-down lists that they feed."""

from dataclasses import replace

from xl_acoustics.calc import rooms
from xl_acoustics.calc.bands import THIRDS
from xl_acoustics.calc.room_junctions import ROOM_JUNCTIONS
from xl_acoustics.cells import scalars
from xl_acoustics.cells.spectra import IMPROVEMENT
from xl_acoustics.project import catalogue
from xl_acoustics.project.choices import BUILD, ROOM_JUNCTION
from xl_acoustics.project.constructions import LAYER_TYPE
from xl_acoustics.project.drop_downs import OFFERS, Offer
from xl_acoustics.project.library import ADAPTATION_TERM, IMPACT_TERM, PRODUCT_QUANTITIES, QUANTITIES, SPECTRUM_COLUMNS
from xl_acoustics.project.pairs.inputs import FIELDS
from xl_acoustics.workbooks.kit import asides
from xl_acoustics.workbooks.kit.bands import BAND_WIDTHS
from xl_acoustics.workbooks.kit.catalogue import catalogue_page
from xl_acoustics.workbooks.kit.draft import Draft
from xl_acoustics.workbooks.kit.formulas import Formula, fx, named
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
    "Stiffness, MN/m³": catalogue.STIFFNESS,
    "Spectrum": "list_layer_data",
}
_PRODUCT_COLUMNS: dict[str, Accepts] = {
    "Name": None,
    "Quantity": "list_product_quantities",
    "Rating, dB": scalars.DECIBELS,
    "C or CI, dB": replace(ADAPTATION_TERM, highest=IMPACT_TERM.highest),
    "Ctr, dB": ADAPTATION_TERM,
}
_LAYER_LISTS = {"floor_covering": "coverings"} | dict.fromkeys(
    ("sep_layer_source", "flank1_layer_source", "flank1_layer_receiving"), "layers"
)
SPARE_ROWS = 6  # for rows that the user inserts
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
        "A stud wall or joist floor; the default for a product. Give its whole mass, for the junctions."
    ),
    rooms.LOOSE: "Highly damped or loosely connected: no in-situ correction.",
    rooms.CLT: "A panel with a tested R and Ln: no in-situ correction. Give its mass, and choose CLT junctions.",
}
_QUANTITIES = (
    "For an element: R and Ln; and R flanking and Ln flanking if flanking sound meets only its deck or one leaf. For a "
    "layer: dR, dL (on top) and dLd (below). For a door or window: R. For a vent or air path: Dn. For a flanking path: "
    "Kij; Dv,ij,n; or Dn,f."
)


def field_rule(name: str) -> Accepts:
    """Return what the cell of a room pair's input accepts."""
    if name not in FIELDS:
        return "list_rules" if name == "requirement" else None
    spec = FIELDS[name]
    if spec.table == "layers":
        return f"list_{_LAYER_LISTS.get(name, 'linings')}"
    if spec.table:
        return f"list_{spec.table.removesuffix(' or none')}"
    return "list_junctions" if spec.read is ROOM_JUNCTION else spec.read  # type: ignore[return-value]


def _table(page: Page, name: str, columns: dict[str, Accepts], rows: int) -> None:
    page.columns(list(columns), left=2)
    table = page.input(page.at(1, len(columns), rows), name)
    page.restyle(table.column(0, 2), "input text")
    for column, rule in enumerate(columns.values()):
        page.restrict(table.column(column), rule)
    asides.row_notes(page, name)
    page.down(rows)


def construction_pages(template: Template, with_layers: bool = True) -> None:
    """Add the sheets Elements, Spectra and Catalogue."""
    page = template.page(
        "Elements",
        f"Elements{', layers' * with_layers} and products",
        (23, 21, 10.5, 9, 15, 17, 8, 8, 11, 9, 9, 62),
        "input",
    )
    page.heading(
        "Elements",
        "A name, a material and a thickness define a heavy element. Give the mass only where it is not density × "
        "thickness. For your own material choose 'own' and fill its density, cL and η. For a tested one choose a "
        "product or a pasted spectrum. The catalogue's walls and floors need no row. Further tables stand "
        "under this one. For more rows, insert them inside a table.",
    )
    _table(page, "elements", _ELEMENT_COLUMNS, template.table_rows("elements", 24))
    if with_layers:
        page.heading(
            "Layers",
            "A lining or ceiling takes its board mass and its cavity, filled with wool. A screed takes its mass "
            "and the stiffness "
            "under it, as a number or from the list. A soft covering (ΔR = 0), a floating floor and other data take "
            "a spectrum or a product. "
            "Those can also "
            "be chosen directly.",
        )
        _table(page, "layers", _LAYER_COLUMNS, template.table_rows("layers", 12, free=6))
    page.heading(
        "Products known by their ratings",
        "From a data sheet, a row for each quantity. R takes Rw (C; Ctr); Ln takes Ln,w (CI); Dn,e takes a vent's "
        "Dn,e,w; Dn,f a flank's Dn,f,w; dR takes ΔRw; dL takes ΔLw. Choose the name wherever a pasted spectrum can be "
        "chosen. Its bands are an estimate.",
    )
    _table(page, "products", _PRODUCT_COLUMNS, template.table_rows("products", 12, free=4))
    page.end_printing()
    page.heading("Key to the builds")
    page.listing(list(_BUILDS.items()), [1, 10])

    page = template.page("Spectra", "Pasted spectra", (30, 15.5, *BAND_WIDTHS[3:]), "input", one_page=True)
    page.note(
        "One spectrum a row; rows with one name belong together. Leave a band blank if it was not measured. For "
        "octaves, fill only their own columns, 125 to 2000 Hz. "
        f"{_QUANTITIES}"
    )
    page.columns(["Name", "Quantity", *THIRDS])
    page.sheet.freeze_panes = f"C{page.row}"
    table = page.input(page.at(1, len(SPECTRUM_COLUMNS), template.table_rows("spectra", 24)), "spectra")
    page.restyle(table.column(0), "input text")
    page.restrict(table.column(1), "list_quantities")
    page.restrict(table.column(2, len(THIRDS)), IMPROVEMENT)
    catalogue_page(template)


def _tables_of(template: Draft, offer: Offer) -> list[Formula | str]:
    """Return only the tables that hold a list's names, so that an edit of another recalculates nothing."""
    used = offer.takes_elements, offer.layer_types and "layers" in template.inputs, offer.quantities, offer.quantities
    names = ("elements", "layers", "spectra", "products")
    return [named[name] if is_used else "" for name, is_used in zip(names, used, strict=True)]


def drop_down_lists(page: Page, **more: list[str]) -> None:
    """Add the notes' workings, and under them the drop-down lists side by side. They are not printed."""
    template = page.template
    asides.lay_out_workings(page)
    has_layers = "layers" in template.inputs
    offers = [name for name in OFFERS if name != "parts"] if has_layers else ["materials", "parts"]
    fixed = {"quantities": list(QUANTITIES), "product_quantities": list(PRODUCT_QUANTITIES)} | more
    if has_layers:
        fixed |= {"junctions": list(ROOM_JUNCTION.names), "junction_codes": [*ROOM_JUNCTIONS, "none"]}
        fixed[catalogue.STIFFNESS.list_name] = list(catalogue.STIFFNESS.figures)
    page.heading("Drop-down lists")
    page.columns([name.replace("_", " ") for name in (*offers, *fixed)], left=len(offers) + len(fixed))
    for column, name in enumerate(offers, 1):
        offer, tables = OFFERS[name], _tables_of(template, OFFERS[name])
        room = sum(template.area(table).height for table in tables if isinstance(table, Formula))
        length = len(offer.words) + len(offer.published) + room + SPARE_ROWS
        listed = fx.IFERROR(fx.NAMES_OFFERED(name, length, *tables), "")
        # On an empty cell, a list opens at its first empty entry, which would be at the end.
        area = template.define(f"list_{name}", page.at(column, 1, length + 1))
        page.formula(area.cell(0), Formula('""'), "label")
        page.array(area.cell(1).to(area.cell(length)), listed, "label")
    for column, (name, entries) in enumerate(fixed.items(), len(offers) + 1):
        area = template.define(f"list_{name}", page.at(column, 1, len(entries)))
        for row, entry in enumerate(entries):
            page.put(area.cell(row), entry)
