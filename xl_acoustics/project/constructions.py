"""The user's elements and layers."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

from xl_acoustics.calc import layers as layer_formulas
from xl_acoustics.calc import rooms
from xl_acoustics.calc.bands import NOT_MEASURED
from xl_acoustics.calc.plates import MATERIALS, Material
from xl_acoustics.calc.rooms import Element, Layer, PathData
from xl_acoustics.cells import scalars
from xl_acoustics.cells.scalars import one_of, read_name, reading
from xl_acoustics.cells.tables import NamedTable, Row
from xl_acoustics.cells.text import name_key, unknown_name
from xl_acoustics.errors import InputError
from xl_acoustics.project.choices import BUILD
from xl_acoustics.project.library import (
    CATALOGUE,
    CATALOGUE_KINDS,
    CATALOGUE_LAYERS,
    IN_CATALOGUE,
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
LINING_TYPES, SCREED_TYPES = ("lining", "lining on studs", "ceiling"), ("wet screed", "dry screed")
DATA_TYPES = (rooms.COVERING, rooms.FLOATING, "data")
LAYER_TYPE = one_of((*LINING_TYPES, *SCREED_TYPES, *DATA_TYPES))
_MATERIALS = {name_key(name): material for name, material in MATERIALS.items()}


def mass_of(material: Material, thickness_mm: float, mass: float | None) -> float:
    if mass is not None:
        return mass
    if material.density is None:
        raise InputError("mass: is blank, and this material has no fixed density; give kg/m²")
    return material.density * thickness_mm / 1000


def calculated_lining(name: str, kind: str, mass: float, cavity_mm: float) -> Layer:
    delta_r = layer_formulas.lining(mass, cavity_mm / 1000, rigid=kind == "lining on studs")
    return Layer(name, kind, delta_r, NOT_MEASURED, delta_r, mass, cavity=cavity_mm / 1000)


def calculated_screed(name: str, kind: str, mass: float, stiffness: float) -> Layer:
    improvement = layer_formulas.floating_floor(mass, stiffness, kind.split()[0])
    return Layer(name, kind, improvement, improvement, improvement, mass, stiffness=stiffness)


def read_element(row: Row, library: Library[Any]) -> Element:
    """Its spectra are whatever the library holds: values, or rows of a workbook."""
    name = row.required("name", read_name)
    with reading(f"element '{name}'"):
        if is_none(name):
            raise InputError("this name means no element; use another")
        material = row.required("material", read_name)
        read = _measured_element if library.has(material) else _calculated_element
        return _with_second_leaf(read(name, row, material, library), row)


def _calculated_element(name: str, row: Row, material_name: str, library: Library[Any]) -> Element:
    if name_key(material_name) not in (*_MATERIALS, OWN_MATERIAL):
        with reading("material"):
            raise unknown_name(material_name, [*MATERIALS, OWN_MATERIAL, *library.own_names, *CATALOGUE])
    build = row.optional("build", BUILD) or rooms.HEAVY
    if build in (rooms.LIGHT_CAVITY, rooms.CLT):
        raise InputError(
            f"build: {build} is not calculated from a material; take its R from a test, a product or the catalogue"
        )
    row.refuse(["fc"], "it follows from the material and thickness")
    material = _material(row, _MATERIALS.get(name_key(material_name)))
    thickness = row.required("thickness_mm", scalars.MILLIMETRES)
    mass = mass_of(material, thickness, row.optional("mass", scalars.MASS))
    return Element(name, build, mass, material, thickness / 1000)


def _measured_element(name: str, row: Row, data_name: str, library: Library[Any]) -> Element:
    with reading("material"):
        r, r_flanking, ln, deck = library.of_element(data_name)
    filed = library.filed(data_name)
    usual = None if filed.origin == PASTED else rooms.LIGHT_CAVITY
    build = row.optional("build", BUILD) or usual or row.required("build", BUILD)
    element = Element(name, build, row.required("mass", scalars.MASS), data_name=filed.name, origin=filed.origin)
    element = replace(element, r=r, ln=ln, r_flanking=r_flanking, deck=deck, known_terms=filed.known_terms)
    row.optional("thickness_mm", scalars.MILLIMETRES)
    if build == rooms.TIED:
        raise InputError("build: tied leaves are calculated; enter a measured double wall as heavy")
    if element.heavy:
        row.refuse(["fc"], "it follows from cL and the thickness")
        if r_flanking is not None:
            raise InputError("build: only a light element may have a separate R flanking")
        with reading(
            f"the in-situ correction of a measured heavy element needs thickness_mm, cl and eta ({rooms.LOOSE} takes "
            "none)"
        ):
            thickness = row.required("thickness_mm", scalars.MILLIMETRES)
            return replace(element, material=_material(row, None), thickness=thickness / 1000, deck=None)
    row.refuse(["density", "cl", "eta"], "a measured element without in-situ correction does not use it")
    if row.has("thickness_mm"):
        element = replace(element, unused_columns=("thickness_mm",))
    if build == rooms.LIGHT_LEAF:
        return replace(element, fc=row.required("fc", scalars.FREQUENCY))
    if r_flanking is None:
        row.refuse(["fc"], "it is for a light leaf, or for the leaf whose R flanking is pasted")
    return replace(element, fc=row.optional("fc", scalars.FREQUENCY))


def read_layer(row: Row, library: Library[Any]) -> Layer:
    name = row.required("name", read_name)
    with reading(f"layer '{name}'"):
        kind = row.required("type", LAYER_TYPE)
        data_name = row.optional("data", read_name) or name
        from_data = kind in DATA_TYPES
        if is_none(name) or (library.has(name) and not (from_data and name_key(data_name) == name_key(name))):
            raise InputError("this name also means no layer, or a catalogue or pasted spectrum; use another")
        unused = f"a layer of type {kind} does not use it"
        if from_data:
            row.refuse(["mass", "cavity_mm", "stiffness"], unused)
            with reading("data"):
                return _measured_layer(name, kind, data_name, library)
        mass = row.required("mass", scalars.MASS)
        if kind in SCREED_TYPES:
            row.refuse(["cavity_mm", "data"], unused)
            return calculated_screed(name, kind, mass, row.required("stiffness", scalars.STIFFNESS))
        row.refuse(["stiffness", "data"], unused)
        return calculated_lining(name, kind, mass, row.required("cavity_mm", scalars.MILLIMETRES))


def _measured_layer(name: str, kind: str, data_name: str, library: Library[Any]) -> Layer:
    filed, spectra = library.filed(data_name), library.of_layer(data_name, kind == "covering")
    if filed.origin == IN_CATALOGUE:
        kind = CATALOGUE_KINDS[filed.name]
    elif kind == "data" and filed.origin == PRODUCT and "dR" not in filed.by_quantity:
        kind = rooms.FINISH
    return Layer(name, kind, *spectra, data_name=filed.name, origin=filed.origin)


def element_number(name: str, elements: NamedTable, library: Library[Any]) -> int:
    if not elements.all_named(name) and (library.has(name) or name_key(name) in _MATERIALS):
        raise InputError(f"'{name}' is not an element yet: give it a row in the elements table, as its material")
    return elements.named(name).number


def layer_number(name: str, layers: NamedTable, library: Library[Any]) -> int | None:
    """None for no layer, and for a spectrum that is chosen directly."""
    if layers.all_named(name):
        return layers.named(name).number
    if name and not is_none(name) and not library.has(name):
        raise unknown_name(name, ["none", *layers.names, *library.own_names, *CATALOGUE_LAYERS])
    return None


class Constructions:
    """The tables of a workbook's Elements and Spectra sheets.

    Each is a list of rows, or of dicts by column name. A row is read when it is first used, so a bad one spoils only
    the room pairs that use it.
    """

    def __init__(self, elements: Any = None, layers: Any = None, spectra: Any = None, products: Any = None) -> None:
        self.element_table = NamedTable(elements, ELEMENT_COLUMNS)
        self._layers = NamedTable(layers, LAYER_COLUMNS)
        self.library = library_of(spectra, products)
        self._read_elements: dict[int, Element] = {}

    def element(self, name: str) -> Element:
        number = element_number(name, self.element_table, self.library)
        if number not in self._read_elements:
            self._read_elements[number] = read_element(self.element_table.named(name), self.library)
        return self._read_elements[number]

    def layer(self, name: str) -> Layer:
        if layer_number(name, self._layers, self.library):
            return read_layer(self._layers.named(name), self.library)
        return _measured_layer(name, "data", name, self.library) if self.library.has(name) else rooms.NO_LAYER

    def path(self, name: str) -> PathData:
        kind, values = self.library.of_path(name)
        if values is None:
            return rooms.LEFT_OUT_PATH if kind == rooms.LEFT_OUT else rooms.CALCULATED_PATH
        return PathData(name, kind, values)

    def problems(self) -> Iterator[str]:
        """What is wrong in any row, used or not."""
        readers: dict[str, tuple[NamedTable, Callable[[str], object]]] = {
            "Elements": (self.element_table, self.element),
            "Layers": (self._layers, self.layer),
            "Spectra": (self.library.tables[PASTED], self.library.filed),
            "Products": (self.library.tables[PRODUCT], self.library.filed),
        }
        for title, (table, read) in readers.items():
            for row in table.nameless:
                yield f"{title} table, row {row.number}: has no usable name"
            for name in table.names:
                try:
                    read(name)
                except InputError as error:
                    yield f"{title} table, row {table.all_named(name)[0].number}: {error}"


def _material(row: Row, named: Material | None) -> Material:
    """Own figures replace those of a named material."""
    density = row.optional("density", scalars.DENSITY)
    if named is None:
        return Material(density, row.required("cl", scalars.WAVE_SPEED), row.required("eta", scalars.INTERNAL_LOSS))
    cl, eta = row.optional("cl", scalars.WAVE_SPEED), row.optional("eta", scalars.INTERNAL_LOSS)
    return Material(density or named.density, cl or named.cl, eta or named.eta, named.hollow, named.name)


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
