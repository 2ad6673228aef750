"""The figures that an unfolded copy names: a model's constants, a material's properties, and tabled curves."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from xl_acoustics import data
from xl_acoustics.calc import facades, layers, measurement, paths, ratings, residents
from xl_acoustics.calc.bands import EXACT, NOMINAL, Array
from xl_acoustics.calc.models import Model
from xl_acoustics.calc.plates import Material
from xl_acoustics.functions import junctions


class Label(NamedTuple):
    """How a constant stands on the sheet Constants."""

    name: str  # its defined name; a tabled curve has none
    symbol: str
    words: str


Namer = Callable[[Label, Any], Any]  # gives the symbol that stands for a value
_OF_MODELS = (
    Label("c0", "c₀", "Speed of sound, m/s"),
    Label("rho0", "ρ₀", "Density of air, kg/m³"),
    Label("sigma_max", "σmax", "Largest radiation factor"),
)
_OF_MATERIALS = (
    Label("density", "ρ", "Density, kg/m³"),
    Label("cl", "cL", "Longitudinal wave speed, m/s"),
    Label("eta", "ηint", "Internal loss factor"),
)
_AREA = Label("reference_area", "A₀", "Reference absorption area, m²")
_TIME = Label("reference_time", "T₀", "Reference reverberation time, s")
_EXACT = Label("exact_centres", "f", "Exact band centres, Hz")
_NOMINAL = Label("nominal_centres", "f", "Nominal band centres, Hz")
_REFLECTION = Label("facade_reflection", "ΔLrefl", "Level 2 m before a facade over that in a free field, dB")
_IN_MODULES = (
    (paths, "REFERENCE_AREA", _AREA),
    (measurement, "REFERENCE_AREA", _AREA),
    (measurement, "REFERENCE_TIME", _TIME),
    (facades, "REFERENCE_TIME", _TIME),
    (facades, "REFLECTION", _REFLECTION),
    (layers, "EXACT", _EXACT),
    (layers, "NOMINAL", _NOMINAL),
    (junctions, "NOMINAL", _NOMINAL),
)


def with_names(argument: Any, named: Namer) -> Any:
    """A model or a published material with symbols for its figures. Any other argument stays as it is."""
    if isinstance(argument, Model):
        centres = named(_EXACT if argument.frequencies is EXACT else _NOMINAL, argument.frequencies)
        return _with_fields(replace(argument, frequencies=centres), _OF_MODELS, named)
    if isinstance(argument, Material) and argument.name:
        return _with_fields(argument, _OF_MATERIALS, named)
    return argument


def _with_fields(owner: Any, fields: tuple[Label, ...], named: Namer) -> Any:
    suffix = "".join(letter if letter.isalpha() else "_" for letter in owner.name)
    figures = {}
    for field in fields:
        if isinstance(value := getattr(owner, field.name), float | int):
            label = Label(f"{field.name}_of_{suffix}", field.symbol, f"{field.words} ({owner.name})")
            figures[field.name] = named(label, value)
    return replace(owner, **figures)


@contextmanager
def named_in_modules(named: Namer) -> Iterator[None]:
    """Python would fold these into the figures around them, so they are symbols for the time being."""
    before = [getattr(module, name) for module, name, _ in _IN_MODULES]
    try:
        for (module, name, label), value in zip(_IN_MODULES, before, strict=True):
            setattr(module, name, named(label, value))
        yield
    finally:
        for (module, name, _), value in zip(_IN_MODULES, before, strict=True):
            setattr(module, name, value)


@cache
def _curves() -> list[tuple[Label, Array]]:
    contours = {
        "ISO 717-1": ratings.AIRBORNE,
        "ISO 717-2": ratings.IMPACT,
        "ASTM E413": ratings.STC,
        "ASTM E989": ratings.IIC,
    }
    relative = [
        (Label("", "ref", f"Reference curve of {name}, 0 at 500 Hz"), it.relative)
        for name, it in (contours | residents.CONTOURS).items()
    ]
    tabled = [
        (Label("", "Lj", f"{row['curve'].capitalize()}: {row['source']}"), np.array(data.band_values(row)))
        for row in data.table("curves")
    ]
    weighting = facades.a_weighting(NOMINAL)
    outdoors = next(values for label, values in tabled if label.words.startswith("Oitc")) + weighting
    others = [
        (_NOMINAL, NOMINAL),
        (Label("", "A", "A-weighting: IEC 61672-1"), weighting),
        (Label("", "Lj", "A-weighted source of ASTM E1332"), outdoors),
    ]
    return [*others, *relative, *tabled]


def described(values: Array) -> Label:
    """The label of the known curve that a row of figures is a stretch of."""
    given = values[~np.isnan(values)]
    for label, curve in _curves():
        known = curve[~np.isnan(curve)]
        if any(np.array_equal(known[first : first + len(given)], given) for first in range(len(known))):
            return label
    return Label("", "table", "Tabled for this step")
