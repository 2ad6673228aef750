"""The user's elements, layers and pasted spectra, and the catalogue behind them."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from xl_acoustics import data
from xl_acoustics.calc import layers as layer_formulas
from xl_acoustics.calc import rooms
from xl_acoustics.calc.bands import NO_CHANGE, NOT_MEASURED, THIRDS, Array
from xl_acoustics.calc.plates import MATERIALS, Material
from xl_acoustics.calc.rooms import Element, Layer, PathData
from xl_acoustics.cells import scalars
from xl_acoustics.cells.scalars import one_of, read_name, reading
from xl_acoustics.cells.spectra import IMPROVEMENT, INSULATION, LEVEL
from xl_acoustics.cells.tables import NamedTable, Row
from xl_acoustics.cells.text import name_key, unknown_name
from xl_acoustics.errors import InputError
from xl_acoustics.project.choices import BUILD

OWN_MATERIAL = "own"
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
SPECTRUM_COLUMNS = ("name", "quantity", *map(str, THIRDS))
QUANTITIES = {
    "R": INSULATION,
    "Ln": LEVEL,
    "R flanking": INSULATION,
    "dR": IMPROVEMENT,
    "dL": IMPROVEMENT,
    "dLd": IMPROVEMENT,
    "Dn": INSULATION,
    rooms.KIJ: IMPROVEMENT,
    rooms.DV_N: replace(IMPROVEMENT, end_zeros_unmeasured=True),
    rooms.DN_F: INSULATION,
}
QUANTITY = one_of(QUANTITIES)
LAYER_TYPE = one_of(("lining", "lining on studs", "ceiling", "wet screed", "dry screed", "covering", "data"))
CATALOGUE_ROWS = data.table("catalogue")
CATALOGUE: dict[str, dict[str, Array]] = {}
for _row in CATALOGUE_ROWS:
    CATALOGUE.setdefault(_row["id"], {})[_row["quantity"]] = np.array(data.band_values(_row))
    if _row["id"].startswith("covering"):
        CATALOGUE[_row["id"]]["dR"] = NO_CHANGE  # NT TR 425 clause 5.6
_CATALOGUE_IDS = {name_key(name): name for name in CATALOGUE}
_MATERIALS = {name_key(name): material for name, material in MATERIALS.items()}
_RESERVED = ("none", rooms.CALCULATED, rooms.LEFT_OUT)


def is_none(name: str) -> bool:
    return name_key(name) == "none"


def mass_of(material: Material, thickness_mm: float, mass: float | None) -> float:
    if mass is not None:
        return mass
    if material.density is None:
        raise InputError("mass: is blank, and this material has no fixed density; give kg/m²")
    return material.density * thickness_mm / 1000


def calculated_lining(name: str, kind: str, mass: float, cavity_mm: float) -> Layer:
    delta_r = layer_formulas.lining(mass, cavity_mm / 1000, rigid=kind == "lining on studs")
    return Layer(name, kind, delta_r, NOT_MEASURED, delta_r)


def calculated_screed(name: str, kind: str, mass: float, stiffness: float) -> Layer:
    improvement = layer_formulas.floating_floor(mass, stiffness, kind.split()[0])
    return Layer(name, kind, improvement, improvement, improvement)


class Constructions:
    """The three tables of a workbook's Elements and Spectra sheets.

    Each is a list of rows, or of dicts by column name. A row is read when it is first used, so a bad one spoils only
    the room pairs that use it.
    """

    def __init__(self, elements: Any = None, layers: Any = None, spectra: Any = None) -> None:
        self._elements = NamedTable(elements, ELEMENT_COLUMNS)
        self._layers = NamedTable(layers, LAYER_COLUMNS)
        self._spectra = NamedTable(spectra, SPECTRUM_COLUMNS)
        self._read_elements: dict[int, Element] = {}

    def measured(self, name: str) -> dict[str, Array]:
        """Every quantity filed under a name, pasted or in the catalogue."""
        rows, key = self._spectra.all_named(name), name_key(name)
        if not rows:
            if key not in _CATALOGUE_IDS:
                raise unknown_name(name, [*self._spectra.names, *CATALOGUE])
            return CATALOGUE[_CATALOGUE_IDS[key]]
        found: dict[str, Array] = {}
        with reading(f"spectrum '{name}'"):
            if key in _CATALOGUE_IDS or key in _MATERIALS or key in map(name_key, (*_RESERVED, OWN_MATERIAL)):
                raise InputError("this name is taken by a material, the catalogue or a choice; use another")
            for row in rows:
                quantity = row.required("quantity", QUANTITY)
                if quantity in found:
                    raise InputError(f"has two rows of {quantity}")
                with reading(quantity):
                    if len(row.cells) != len(SPECTRUM_COLUMNS):
                        raise InputError("takes all 21 bands, 50-5000 Hz, blank where not measured")
                    found[quantity] = QUANTITIES[quantity]([row.cells[band] for band in SPECTRUM_COLUMNS[2:]])
        return found

    def _has_data(self, name: str) -> bool:
        return bool(self._spectra.all_named(name)) or name_key(name) in _CATALOGUE_IDS

    def spectrum(self, name: str, quantity: str) -> Array:
        found = self.measured(name)
        if quantity not in found:
            raise InputError(f"'{name}' has no {quantity}; it has {', '.join(found)}")
        return found[quantity]

    def element(self, name: str) -> Element:
        if not self._elements.all_named(name) and (self._has_data(name) or name_key(name) in _MATERIALS):
            raise InputError(f"'{name}' is not an element yet: give it a row in the elements table, as its material")
        row = self._elements.named(name)
        if row.number not in self._read_elements:
            name = self._elements.name_of(row)
            with reading(f"element '{name}'"):
                if is_none(name):
                    raise InputError("this name means no element; use another")
                material = row.required("material", read_name)
                measured = self._has_data(material)
                element = (
                    self._measured_element(name, row, material)
                    if measured
                    else self._calculated_element(name, row, material)
                )
                self._read_elements[row.number] = _with_second_leaf(element, row)
        return self._read_elements[row.number]

    def _calculated_element(self, name: str, row: Row, material_name: str) -> Element:
        if name_key(material_name) not in (*_MATERIALS, OWN_MATERIAL):
            with reading("material"):
                raise unknown_name(material_name, [*MATERIALS, OWN_MATERIAL, *self._spectra.names, *CATALOGUE])
        build = row.optional("build", BUILD) or rooms.HEAVY
        if build == rooms.LIGHT_CAVITY:
            raise InputError(
                "build: a light element with a cavity is not calculated; take a catalogue or pasted spectrum"
            )
        row.refuse(["fc"], "it follows from the material and thickness")
        material = _material(row, _MATERIALS.get(name_key(material_name)))
        thickness = row.required("thickness_mm", scalars.MILLIMETRES)
        mass = mass_of(material, thickness, row.optional("mass", scalars.MASS))
        return Element(name, build, mass, material, thickness / 1000)

    def _measured_element(self, name: str, row: Row, data_name: str) -> Element:
        with reading("material"):
            r, found = self.spectrum(data_name, "R"), self.measured(data_name)
        in_catalogue = name_key(data_name) in _CATALOGUE_IDS
        build = row.optional("build", BUILD) or (rooms.LIGHT_CAVITY if in_catalogue else row.required("build", BUILD))
        element = Element(name, build, row.required("mass", scalars.MASS), data_name=data_name, r=r)
        element = replace(element, ln=found.get("Ln", NOT_MEASURED), r_flanking=found.get("R flanking"))
        row.optional("thickness_mm", scalars.MILLIMETRES)
        if build == rooms.TIED:
            raise InputError("build: tied leaves are calculated; enter a measured double wall as heavy")
        if element.heavy:
            row.refuse(["fc"], "it follows from cL and the thickness")
            if element.r_flanking is not None:
                raise InputError("build: only a light element may have a separate R flanking")
            with reading("the in-situ correction of a measured heavy element needs thickness_mm, cl and eta"):
                thickness = row.required("thickness_mm", scalars.MILLIMETRES)
                return replace(element, material=_material(row, None), thickness=thickness / 1000)
        row.refuse(["density", "cl", "eta"], "a measured element without in-situ correction does not use it")
        if build == rooms.LIGHT_LEAF:
            return replace(element, fc=row.required("fc", scalars.FREQUENCY))
        if element.r_flanking is None:
            row.refuse(["fc"], "it is for a light leaf, or for the leaf whose R flanking is pasted")
        return replace(element, fc=row.optional("fc", scalars.FREQUENCY))

    def layer(self, name: str) -> Layer:
        if not self._layers.all_named(name):
            if not name or is_none(name):
                return rooms.NO_LAYER
            if not self._has_data(name):
                raise unknown_name(name, ["none", *self._layers.names, *self._spectra.names, *CATALOGUE_LAYERS])
            return self._measured_layer(name, "data", name)
        row = self._layers.named(name)
        name = self._layers.name_of(row)
        with reading(f"layer '{name}'"):
            kind = row.required("type", LAYER_TYPE)
            names_own_data = kind in ("covering", "data") and name_key(
                row.optional("data", read_name) or name
            ) == name_key(name)
            if is_none(name) or (self._has_data(name) and not names_own_data):
                raise InputError("this name also means no layer, or a catalogue or pasted spectrum; use another")
            unused = f"a layer of type {kind} does not use it"
            if kind in ("covering", "data"):
                row.refuse(["mass", "cavity_mm", "stiffness"], unused)
                with reading("data"):
                    return self._measured_layer(name, kind, row.optional("data", read_name) or name)
            mass = row.required("mass", scalars.MASS)
            if kind.endswith("screed"):
                row.refuse(["cavity_mm", "data"], unused)
                return calculated_screed(name, kind, mass, row.required("stiffness", scalars.STIFFNESS))
            row.refuse(["stiffness", "data"], unused)
            return calculated_lining(name, kind, mass, row.required("cavity_mm", scalars.MILLIMETRES))

    def _measured_layer(self, name: str, kind: str, data_name: str) -> Layer:
        found = self.measured(data_name)
        if not found.keys() & {"dR", "dL", "dLd"}:
            raise InputError(f"'{data_name}' is no layer: it has no dR, dL or dLd")
        if name_key(data_name) in _CATALOGUE_IDS:
            kind = _CATALOGUE_IDS[name_key(data_name)].split("-")[0]
        delta_r = found.get("dR", NO_CHANGE if kind == "covering" else NOT_MEASURED)
        return Layer(name, kind, delta_r, found.get("dL", NOT_MEASURED), found.get("dLd", delta_r))

    def path(self, name: str) -> PathData:
        if name_key(name) in ("", rooms.CALCULATED):
            return rooms.CALCULATED_PATH
        if name_key(name) == name_key(rooms.LEFT_OUT):
            return rooms.LEFT_OUT_PATH
        if not self._has_data(name):
            raise unknown_name(name, [rooms.CALCULATED, rooms.LEFT_OUT, *self._spectra.names])
        found = self.measured(name)
        kinds = [kind for kind in (rooms.KIJ, rooms.DV_N, rooms.DN_F) if kind in found]
        if len(kinds) != 1:
            raise InputError(f"'{name}' must have one of Kij, Dv,ij,n and Dn,f; it has {', '.join(found)}")
        return PathData(name, kinds[0], found[kinds[0]])

    def problems(self) -> Iterator[str]:
        """What is wrong in any row, used or not."""
        readers: dict[str, tuple[NamedTable, Callable[[str], object]]] = {
            "Elements": (self._elements, self.element),
            "Layers": (self._layers, self.layer),
            "Spectra": (self._spectra, self.measured),
        }
        for title, (table, read) in readers.items():
            for row in table.nameless:
                yield f"{title} table, row {row.number}: has no usable name"
            for name in table.names:
                try:
                    read(name)
                except InputError as error:
                    yield f"{title} table, row {table.all_named(name)[0].number}: {error}"


CATALOGUE_ELEMENTS = [name for name, found in CATALOGUE.items() if "R" in found]
CATALOGUE_LAYERS = [name for name in CATALOGUE if name not in CATALOGUE_ELEMENTS]


def _material(row: Row, named: Material | None) -> Material:
    """Own figures replace those of a named material."""
    density = row.optional("density", scalars.DENSITY)
    if named is None:
        return Material(density, row.required("cl", scalars.WAVE_SPEED), row.required("eta", scalars.INTERNAL_LOSS))
    cl, eta = row.optional("cl", scalars.WAVE_SPEED), row.optional("eta", scalars.INTERNAL_LOSS)
    return Material(density or named.density, cl or named.cl, eta or named.eta, named.hollow)


def _with_second_leaf(element: Element, row: Row) -> Element:
    if element.build == rooms.TIED:
        row.optional("cavity_mm", scalars.MILLIMETRES)
        return replace(element, second_mass=row.optional("second_mass", scalars.MASS) or element.mass)
    row.refuse(["second_mass"], "it is for tied leaves; untied leaves are taken as equal")
    if element.build == rooms.UNTIED:
        return replace(element, cavity=row.required("cavity_mm", scalars.MILLIMETRES) / 1000)
    row.refuse(["cavity_mm"], "it is for untied leaves")
    return element
