"""The user's elements and layers."""

from collections.abc import Callable, Collection, Iterator
from dataclasses import replace
from typing import Any

from xl_acoustics.calc import layers as layer_formulas
from xl_acoustics.calc import rooms
from xl_acoustics.calc.bands import NOT_MEASURED
from xl_acoustics.calc.models import NORDIC
from xl_acoustics.calc.naming import named
from xl_acoustics.calc.plates import BOARDS, MATERIALS, Material
from xl_acoustics.calc.rooms import Element, Insert, Layer, PathData
from xl_acoustics.cells import scalars
from xl_acoustics.cells.scalars import one_of, read_name, reading
from xl_acoustics.cells.tables import NamedTable, Row
from xl_acoustics.cells.text import name_key, unknown_name
from xl_acoustics.errors import InputError, MissingInputError
from xl_acoustics.messages import Level, Message
from xl_acoustics.project import catalogue
from xl_acoustics.project.choices import BUILD
from xl_acoustics.project.library import (
    OWN_MATERIAL,
    PASTED,
    PRODUCT,
    Library,
    is_none,
    library_of,
)

ELEMENT_COLUMNS = (
    "name",
    "material",
    "thickness_mm",
    "mass",
    "build",
    "second_mass",
    "cavity_mm",
    "fc",
    "density",
    "cl",
    "eta",
)
LAYER_COLUMNS = ("name", "type", "mass", "cavity_mm", "stiffness", "data")
WET_SCREED = "wet screed"
LINING_TYPES, SCREED_TYPES = ("lining", "lining on studs", "ceiling"), (WET_SCREED, "dry screed")
DATA_TYPES = (rooms.COVERING, rooms.FLOATING, "data")
LAYER_TYPE = one_of((*LINING_TYPES, *SCREED_TYPES, *DATA_TYPES))
_MATERIALS = {name_key(name): material for name, material in MATERIALS.items()}


def mass_of(material: Material, thickness_mm: float, mass: float | None) -> float:
    """Return the typed mass, or else density × thickness, kg/m²."""
    if mass is not None:
        return mass
    if material.density is None:
        raise MissingInputError("is blank, and this material has no fixed density; give kg/m²", "mass")
    return material.density * thickness_mm / 1000


def calculated_lining(name: str, kind: str, mass: float, cavity_mm: float) -> Layer:
    """Return a lining or ceiling whose ΔR follows from its boards and cavity."""
    delta_r = layer_formulas.lining(mass, cavity_mm / 1000, rigid=kind == "lining on studs")
    return Layer(name, kind, delta_r, NOT_MEASURED, delta_r, mass, cavity=cavity_mm / 1000)


def calculated_screed(name: str, kind: str, mass: float, stiffness: float) -> Layer:
    """Return a floating floor whose ΔR and ΔL follow from its mass and stiffness."""
    improvement = layer_formulas.floating_floor(mass, stiffness, kind.split()[0])
    return Layer(name, kind, improvement, improvement, improvement, mass, stiffness=stiffness)


def read_element(row: Row, library: Library[Any]) -> Element:
    """Read a row of the table of elements. Its spectra are what the library holds: values, or a workbook's rows."""
    name = row.required("name", read_name)
    with reading(f"element '{name}'"):
        if is_none(name):
            raise InputError("the name none means no element; use another")
        if not row.has("material"):
            raise MissingInputError("has no material; choose one")
        material = row.required("material", read_name)
        read = _measured_element if library.has(material) else _calculated_element
        return _with_second_leaf(read(name, row, material, library), row)


def _calculated_element(name: str, row: Row, material_name: str, library: Library[Any]) -> Element:
    if name_key(material_name) not in (*_MATERIALS, OWN_MATERIAL):
        with reading("material"):
            raise unknown_name(material_name, [*MATERIALS, OWN_MATERIAL, *library.own_names, *library.entry_ids])
    published = named(_MATERIALS.get(name_key(material_name)))
    build = row.optional("build", BUILD) or (
        rooms.LIGHT_LEAF if published and published.name in BOARDS else rooms.HEAVY
    )
    if build in (rooms.LIGHT_CAVITY, rooms.CLT):
        raise InputError(
            f"build: {build} is not calculated from a material; take its R from a test, a product or the catalogue"
        )
    row.refuse(["fc"], "it follows from the material and thickness")
    material = _material(row, published)
    thickness = row.required("thickness_mm", scalars.MILLIMETRES)
    mass = mass_of(material, thickness, row.optional("mass", scalars.MASS))
    return Element(name, build, mass, material, thickness / 1000)


def _measured_element(name: str, row: Row, data_name: str, library: Library[Any]) -> Element:
    with reading("material"):
        r, r_flanking, ln, ln_flanking, bases = library.of_element(data_name)
    filed = library.filed(data_name)
    usual = filed.entry.build if filed.entry else None if filed.origin == PASTED else rooms.LIGHT_CAVITY
    build = row.optional("build", BUILD) or usual or row.required("build", BUILD)
    mass = (
        row.optional("mass", scalars.MASS) or (filed.entry and filed.entry.mass) or row.required("mass", scalars.MASS)
    )
    element = Element(name, build, mass, data_name=filed.name, origin=filed.origin, bases=bases)
    element = replace(element, r=r, ln=ln, r_flanking=r_flanking, ln_flanking=ln_flanking)
    if filed.entry and rooms.DR_FLOATING in filed.by_quantity:
        element = replace(
            element, floating_gain=filed.by_quantity[rooms.DR_FLOATING], deck_share=filed.entry.deck_share
        )
    row.optional("thickness_mm", scalars.MILLIMETRES)
    if build == rooms.TIED:
        raise InputError("build: tied leaves are calculated; enter a measured double wall as heavy")
    if element.heavy:
        row.refuse(["fc"], "it follows from cL and the thickness")
        if r_flanking is not None or ln_flanking is not None:
            raise InputError("build: only a light element may have a separate R flanking or Ln flanking")
        with reading(
            f"the in-situ correction of a measured heavy element needs thickness_mm, cl and eta (the build "
            f"{rooms.LOOSE} needs none of them)"
        ):
            thickness = row.required("thickness_mm", scalars.MILLIMETRES)
            return replace(element, material=_material(row, None), thickness=thickness / 1000)
    row.refuse(["density", "cl", "eta"], "a measured element without in-situ correction does not use it")
    if row.has("thickness_mm"):
        element = replace(element, unused_columns=("thickness_mm",))
    if build == rooms.LIGHT_LEAF:
        return replace(element, fc=row.required("fc", scalars.FREQUENCY))
    if r_flanking is None:
        row.refuse(["fc"], "it is for a light leaf, or for the leaf whose R flanking is pasted")
    return replace(element, fc=row.optional("fc", scalars.FREQUENCY))


def read_layer(row: Row, library: Library[Any]) -> Layer:
    """Read a row of the table of layers."""
    name = row.required("name", read_name)
    with reading(f"layer '{name}'"):
        kind = row.required("type", LAYER_TYPE)
        data_name = row.optional("data", read_name) or name
        from_data = kind in DATA_TYPES
        if is_none(name) or (library.claims(name) and not (from_data and name_key(data_name) == name_key(name))):
            raise InputError(
                "this name is taken: it is none, or that of a catalogue entry or a pasted spectrum; use another"
            )
        unused = f"a layer of type {kind} does not use it"
        if from_data:
            if kind == rooms.FLOATING and row.has("stiffness") and not row.has("data"):
                raise InputError(
                    f"type: a {kind} takes its figures from a test. To calculate it from its mass and stiffness, "
                    f"choose {' or '.join(SCREED_TYPES)}"
                )
            row.refuse(["mass", "cavity_mm", "stiffness"], unused)
            with reading("data"):
                return _measured_layer(name, kind, data_name, library)
        mass = row.required("mass", scalars.MASS)
        if kind in SCREED_TYPES:
            row.refuse(["cavity_mm", "data"], unused)
            screed = calculated_screed(name, kind, mass, row.required("stiffness", catalogue.STIFFNESS))
            return replace(screed, resilient_layer=catalogue.STIFFNESS.name_in(row.cells["stiffness"]))
        row.refuse(["stiffness", "data"], unused)
        return calculated_lining(name, kind, mass, row.required("cavity_mm", scalars.MILLIMETRES))


def _measured_layer(name: str, kind: str, data_name: str, library: Library[Any]) -> Layer:
    filed, spectra = library.filed(data_name), library.of_layer(data_name)
    if filed.entry:
        kind = filed.entry.kind
    elif kind == "data" and filed.origin == PRODUCT and "dR" not in filed.by_quantity:
        kind = rooms.FINISH
    layer = Layer(name, kind, *spectra, data_name=filed.name, origin=filed.origin, bases=filed.bases)
    if filed.entry and (typed := _as_described(filed.entry)):
        return replace(layer, delta_r=typed.delta_r, mass=typed.mass, cavity=typed.cavity, stiffness=typed.stiffness)
    return replace(layer, lacks_delta_r=kind != rooms.COVERING and "dR" not in filed.by_quantity)


def _as_described(entry: catalogue.Entry) -> Layer | None:
    """Return the layer that a user would type for this entry, if its description gives enough for that."""
    if entry.mass and entry.stiffness:
        return calculated_screed(entry.id, WET_SCREED, entry.mass, entry.stiffness)
    if entry.mass and entry.cavity_mm:
        return calculated_lining(entry.id, catalogue.CEILING, entry.mass, entry.cavity_mm)
    return None


def entry_row(entry: catalogue.Entry) -> Row:
    """Return the row of an element that is chosen from the catalogue directly."""
    return Row(0, {"name": entry.id, "material": entry.id})


def _direct_entry(name: str, library: Library[Any]) -> catalogue.Entry | None:
    entry = library.entry(name)
    return entry if entry in catalogue.ELEMENTS and not library.is_of_older_format else None


def element_number(name: str, elements: NamedTable, library: Library[Any]) -> int:
    """Return an element's row. The catalogue's walls and floors follow the table's own rows."""
    if elements.all_named(name):
        return elements.named(name).number
    if entry := _direct_entry(name, library):
        return elements.length + 1 + catalogue.ELEMENTS.index(entry)
    if (entry := library.entry(name)) and "R" not in entry.figures:
        raise InputError(f"'{entry.id}' is a {entry.kind} of the catalogue, and this takes a wall or a floor")
    if library.has(name) or name_key(name) in _MATERIALS:
        raise InputError(
            f"'{name}' is not an element yet: give it a row in the elements table, with this as its material"
        )
    raise unknown_name(name, [*elements.names, *(entry.id for entry in catalogue.ELEMENTS)])


def part_number(name: str, elements: NamedTable, library: Library[Any]) -> int | None:
    """Return the element's row for a part of the separating element, or None for a door, window or own spectrum."""
    if library.is_own(name):
        return None
    if elements.all_named(name) or _direct_entry(name, library):
        return element_number(name, elements, library)
    if not library.has(name):
        raise unknown_name(name, [*library.own_names, *elements.names, *library.entry_ids])
    return None


def layer_number(name: str, layers: NamedTable, library: Library[Any]) -> int | None:
    """Return a layer's row; None for no layer, and for a spectrum that is chosen directly."""
    if layers.all_named(name):
        return layers.named(name).number
    if name and not is_none(name) and not library.has(name):
        published = catalogue.of_kind(*catalogue.FLOOR_FINISHES, catalogue.LINING, catalogue.CEILING)
        raise unknown_name(name, ["none", *layers.names, *library.own_names, *(entry.id for entry in published)])
    return None


class Constructions:
    """The tables of a workbook's Elements and Spectra sheets.

    Each is a list of rows, or of dicts by column name. A row is read when it is first used, so a bad one spoils only
    the room pairs that use it.
    """

    def __init__(
        self,
        elements: Any = None,
        layers: Any = None,
        spectra: Any = None,
        products: Any = None,
        *,
        keeps_octaves: bool = False,
    ) -> None:
        self.element_table = NamedTable(elements, ELEMENT_COLUMNS)
        self.layer_table = NamedTable(layers, LAYER_COLUMNS)
        self.library = library_of(spectra, products, keeps_octaves)
        self._read_elements: dict[int, Element] = {}

    def element(self, name: str) -> Element:
        """Return the element of this name, from the table or the catalogue."""
        number = element_number(name, self.element_table, self.library)
        if number not in self._read_elements:
            if number > self.element_table.length:
                row = entry_row(catalogue.ELEMENTS[number - self.element_table.length - 1])
                self._read_elements[number] = replace(read_element(row, self.library), is_chosen_directly=True)
            else:
                self._read_elements[number] = read_element(self.element_table.named(name), self.library)
        return self._read_elements[number]

    def insert(self, name: str, quantity: str) -> Insert:
        """Return a door's R or a vent's Dn, with the size 1."""
        filed = self.library.filed(name)
        return Insert(filed.name, filed.origin, filed.required(quantity), 1, filed.bases.get(quantity))

    def opening(self, name: str) -> Insert:
        """Return a part of the separating element: a door, a window or any element."""
        if part_number(name, self.element_table, self.library) is None:
            return self.insert(name, "R")
        element = self.element(name)
        values = element.index_in(NORDIC, is_slab=False)
        return Insert(element.name, element.origin, values, 1, element.bases.get("R"), element)

    def has_own(self, name: str) -> bool:
        """Tell whether any table has a row of this name."""
        return bool(self.element_table.all_named(name) or self.layer_table.all_named(name)) or self.library.is_own(name)

    def layer(self, name: str) -> Layer:
        """Return the layer of this name, from the table or a spectrum that is chosen directly."""
        if layer_number(name, self.layer_table, self.library):
            return read_layer(self.layer_table.named(name), self.library)
        return _measured_layer(name, "data", name, self.library) if self.library.has(name) else rooms.NO_LAYER

    def path(self, name: str) -> PathData:
        """Return where a flanking path of this name takes its transmission from."""
        kind, values = self.library.of_path(name)
        if values is None:
            return rooms.LEFT_OUT_PATH if kind == rooms.LEFT_OUT else rooms.CALCULATED_PATH
        filed = self.library.filed(name)
        length = filed.entry.lab_length if filed.entry else None
        return PathData(filed.name, kind, values, filed.origin, filed.bases.get(kind), length)

    def problems(self) -> Iterator[tuple[str, InputError]]:
        """Yield the place and the error of every row that is wrong, whether it is used or not."""
        readers: dict[str, tuple[NamedTable, Callable[[str], object]]] = {
            "Elements": (self.element_table, self.element),
            "Layers": (self.layer_table, self.layer),
            "Spectra": (self.library.tables[PASTED], self.library.filed),
            "Products": (self.library.tables[PRODUCT], self.library.filed),
        }
        for title, (table, read) in readers.items():
            for row in table.nameless:
                yield f"{title} table, row {row.number}", InputError("it has no usable name")
            for name in table.names:
                try:
                    read(name)
                except InputError as error:
                    yield f"{title} table, row {table.all_named(name)[0].number}", error


def table_warnings(constructions: Constructions, besides: Collection[InputError] = ()) -> list[Message]:
    """Return a warning for each wrong row of the tables, unless one of the errors `besides` names it already."""
    return [
        Message(Level.WARNING, str(error), Message.of_error(error).topic, (place,))
        for place, error in constructions.problems()
        if not any(each.stems_from(error) for each in besides)
    ]


def _material(row: Row, published: Material | None) -> Material:
    """Return the row's material, in which own figures replace those of a named one."""
    density = row.optional("density", scalars.DENSITY)
    if published is None:
        return Material(density, row.required("cl", scalars.WAVE_SPEED), row.required("eta", scalars.INTERNAL_LOSS))
    cl, eta = row.optional("cl", scalars.WAVE_SPEED), row.optional("eta", scalars.INTERNAL_LOSS)
    return Material(
        density or published.density, cl or published.cl, eta or published.eta, published.hollow, published.name
    )


def _with_second_leaf(element: Element, row: Row) -> Element:
    if element.build == rooms.TIED:
        if row.optional("cavity_mm", scalars.MILLIMETRES):
            element = replace(element, unused_columns=("cavity_mm",))
        return replace(element, second_mass=row.optional("second_mass", scalars.MASS) or element.mass)
    row.refuse(["second_mass"], "it is for tied leaves; untied leaves are taken as equal")
    if element.build == rooms.UNTIED:
        return replace(element, cavity=row.required("cavity_mm", scalars.MILLIMETRES) / 1000)
    row.refuse(["cavity_mm"], "it is for untied leaves")
    return element
