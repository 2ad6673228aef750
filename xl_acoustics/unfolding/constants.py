"""The figures that an unfolded copy names: a model's constants, a material's properties, and tabled curves."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import cache
from typing import Any

import numpy as np

from xl_acoustics import data
from xl_acoustics.calc import facades, layers, measurement, paths, ratings, residents
from xl_acoustics.calc.bands import EXACT, NOMINAL, Array
from xl_acoustics.calc.models import Model
from xl_acoustics.calc.plates import Material
from xl_acoustics.functions import junctions

Namer = Callable[[str, str, str, Any], Any]  # takes a defined name, a symbol, words and the value; gives a symbol
_OF_MODELS = {
    "c0": ("c₀", "Speed of sound, m/s"),
    "rho0": ("ρ₀", "Density of air, kg/m³"),
    "sigma_max": ("σmax", "Largest radiation factor"),
}
_OF_MATERIALS = {
    "density": ("ρ", "Density, kg/m³"),
    "cl": ("cL", "Longitudinal wave speed, m/s"),
    "eta": ("ηint", "Internal loss factor"),
}
_AREA = ("reference_area", "A₀", "Reference absorption area, m²")
_TIME = ("reference_time", "T₀", "Reference reverberation time, s")
_EXACT = ("exact_centres", "f", "Exact band centres, Hz")
_NOMINAL = ("nominal_centres", "f", "Nominal band centres, Hz")
_IN_MODULES = (
    (paths, "REFERENCE_AREA", _AREA),
    (measurement, "REFERENCE_AREA", _AREA),
    (measurement, "REFERENCE_TIME", _TIME),
    (facades, "REFERENCE_TIME", _TIME),
    (facades, "REFLECTION", ("facade_reflection", "ΔLrefl", "Level 2 m before a facade over that in a free field, dB")),
    (layers, "EXACT", _EXACT),
    (layers, "NOMINAL", _NOMINAL),
    (junctions, "NOMINAL", _NOMINAL),
)


def with_names(argument: Any, named: Namer) -> Any:
    if isinstance(argument, Model):
        centres = named(*(_EXACT if argument.frequencies is EXACT else _NOMINAL), argument.frequencies)
        return _with_fields(replace(argument, frequencies=centres), _OF_MODELS, named)
    return (
        _with_fields(argument, _OF_MATERIALS, named) if isinstance(argument, Material) and argument.name else argument
    )


def _with_fields(owner: Any, fields: dict[str, tuple[str, str]], named: Namer) -> Any:
    suffix = "".join(letter if letter.isalpha() else "_" for letter in owner.name)
    figures = {
        field: named(f"{field}_of_{suffix}", symbol, f"{words} ({owner.name})", value)
        for field, (symbol, words) in fields.items()
        if isinstance(value := getattr(owner, field), float | int)
    }
    return replace(owner, **figures)


@contextmanager
def named_in_modules(named: Namer) -> Iterator[None]:
    """Python would fold these into the figures around them, so they are symbols for the time being."""
    before = [getattr(module, name) for module, name, _ in _IN_MODULES]
    try:
        for (module, name, description), value in zip(_IN_MODULES, before, strict=True):
            setattr(module, name, named(*description, value))
        yield
    finally:
        for (module, name, _), value in zip(_IN_MODULES, before, strict=True):
            setattr(module, name, value)


@cache
def _curves() -> list[tuple[str, str, Array]]:
    contours = {
        "ISO 717-1": ratings.AIRBORNE,
        "ISO 717-2": ratings.IMPACT,
        "ASTM E413": ratings.STC,
        "ASTM E989": ratings.IIC,
    }
    relative = [
        ("ref", f"Reference curve of {name}, 0 at 500 Hz", it.relative)
        for name, it in (contours | residents.CONTOURS).items()
    ]
    tabled = [
        ("Lj", f"{row['curve'].capitalize()}: {row['source']}", np.array(data.band_values(row)))
        for row in data.table("curves")
    ]
    weighting = facades.a_weighting(NOMINAL)
    outdoors = next(values for _, words, values in tabled if words.startswith("Oitc")) + weighting
    others = [
        (*_NOMINAL[1:], NOMINAL),
        ("A", "A-weighting: IEC 61672-1", weighting),
        ("Lj", "A-weighted source of ASTM E1332", outdoors),
    ]
    return [*others, *relative, *tabled]


def described(values: Array) -> tuple[str, str]:
    """The symbol and the words for a row of figures."""
    given = values[~np.isnan(values)]
    for symbol, words, curve in _curves():
        known = curve[~np.isnan(curve)]
        runs = np.lib.stride_tricks.sliding_window_view(known, len(given)) if len(given) <= len(known) else ()
        if any(np.array_equal(run, given) for run in runs):
            return symbol, words
    return "table", "Tabled for this step"
