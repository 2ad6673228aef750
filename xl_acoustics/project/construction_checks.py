"""What is wrong or doubtful about one element or layer, wherever it stands."""

from collections.abc import Iterator
from functools import lru_cache

import numpy as np

from xl_acoustics.calc import ratings, rooms
from xl_acoustics.calc.bands import span
from xl_acoustics.calc.models import Model
from xl_acoustics.calc.plates import Material, Plate
from xl_acoustics.calc.rooms import Element, Layer
from xl_acoustics.project import catalogue, limits, plausibility
from xl_acoustics.project.library import IN_CATALOGUE, PASTED, PRODUCT
from xl_acoustics.project.plausibility import misshapen, unusual
from xl_acoustics.project.remarks import Remark

KEPT = 512  # results that are remembered; a building repeats few constructions


@lru_cache(maxsize=KEPT)
def element_faults(element: Element) -> tuple[str, ...]:
    """Say which figures of one element do not fit each other, or any real element."""
    found: list[str] = []
    if element.r is None:
        assert element.material and element.thickness
        plate = Plate.of(element.material, element.thickness, element.mass)
        found += limits.plate_faults(plate, element.material, element.light)
    else:
        kind = "CLT panel" if element.build == rooms.CLT else "light element" if element.light else "heavy element"
        entry = catalogue.ENTRIES[element.data_name] if element.origin == IN_CATALOGUE else None
        if not (entry and entry.mass == element.mass and entry.build == element.build):
            found += (f"{text}; check its Build" for text in unusual(kind, element.mass))
        found += unusual("leaf fc", element.fc)
        rating = float(ratings.AIRBORNE.rate(element.r))
        if element.heavy:
            found += plausibility.rating_against_mass(rating, element.mass, is_impact=False)
        elif element.origin == PRODUCT:
            found += plausibility.odd_product("R", element.r)
        if element.origin == PRODUCT and element.ln is not None:
            found += plausibility.odd_floor(element.ln, rating)
    spectra = ("R", element.r), ("Ln", element.ln), ("R flanking", element.r_flanking), ("Ln", element.ln_flanking)
    for quantity, spectrum in spectra:
        if spectrum is not None and element.origin == PASTED:
            found += misshapen(quantity, spectrum)
    return (*found, *_leaf_faults(element))


def _leaf_faults(element: Element) -> Iterator[str]:
    yield from unusual("leaf", element.second_mass or None)
    if element.build == rooms.TIED and element.thickness:
        yield from limits.tied_leaf_faults(round(element.thickness * 1000, 1))
    if element.cavity:
        yield from limits.double_wall_faults(element.mass, element.cavity * 1000)


def is_timber(element: Element) -> bool:
    """Tell whether it is solid timber, by its build or by the figures of its material."""
    material = element.material
    if material and element.thickness:
        return limits.is_timber_like(material, material.density or element.mass / element.thickness, element.thickness)
    return element.build == rooms.CLT


def mean_improvement(layer: Layer) -> float:
    """Return a layer's mean ΔR over the rated bands in dB, or 0 where it has none."""
    return float(np.nan_to_num(layer.delta_r[span(100, 3150)]).mean())


def _as_calculated(element: Element) -> tuple[Plate, Material] | None:
    """Return the plate and the material that an element is calculated from, or None if it is measured."""
    if element.r is not None or not (element.material and element.thickness):
        return None
    return Plate.of(element.material, element.thickness, element.mass), element.material


@lru_cache(maxsize=KEPT)
def wall_faults(element: Element) -> tuple[str, ...]:
    """Say where a calculated element is too heavy for a wall of its thickness."""
    calculated = None if element.light else _as_calculated(element)
    return tuple(limits.wall_mass_faults(*calculated)) if calculated else ()


@lru_cache(maxsize=KEPT)
def perforation_doubts(element: Element, results: tuple[str, ...], paths: frozenset[str]) -> tuple[Remark, ...]:
    """Return the doubt on these paths, if the element is calculated as solid and is probably perforated."""
    if not (calculated := _as_calculated(element)):
        return ()
    return tuple(
        doubt._replace(place=f"Element '{element.name}'", paths=paths, constructions=(element.name,))
        for doubt in limits.perforation_doubt(*calculated, results)
    )


@lru_cache(maxsize=KEPT)
def element_limits(element: Element, model: Model) -> tuple[str, ...]:
    """Say where a calculated element is unlike those that its model was checked on."""
    calculated = _as_calculated(element)
    return tuple(limits.plate_limits(calculated[0], model, calculated[1])) if calculated else ()
