"""The 21 third-octave bands, and decibel arithmetic on them."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from xl_acoustics import data
from xl_acoustics.calc.naming import Label, constant, name_step

Array: TypeAlias = NDArray[Any]
Values: TypeAlias = Array | float

THIRDS = (50, 63, 80, 100, 125, 160, 200, 250, 315, 400, 500, 630, 800, 1000, 1250, 1600, 2000, 2500, 3150, 4000, 5000)
OCTAVES = (125, 250, 500, 1000, 2000)
NOMINAL = np.array(THIRDS, dtype=float)
EXACT = 1000 * 10 ** (np.arange(-13, 8) / 10)  # Hz; ISO 266
REFERENCE_FREQUENCY = constant(
    1000, "fref", "Reference frequency, Hz", "NT TR 425 eq. 2.8 and 3.2", "reference_frequency"
)
NOT_MEASURED = np.full(len(THIRDS), np.nan)
NO_CHANGE = np.zeros(len(THIRDS))
_ENERGY = Label("E", "Energy of one term")


def span(lowest: int, highest: int) -> slice:
    """Return where these bands and those between them stand among the 21."""
    return slice(THIRDS.index(lowest), THIRDS.index(highest) + 1)


def curve(name: str) -> Array:
    """Return a row of curves.csv: 21 values, or 5 for an octave curve."""
    values = np.array(data.band_values(next(row for row in data.table("curves") if row["curve"] == name)))
    return values[~np.isnan(values)] if name.endswith("octaves") else values


def lg(value: Values) -> Array:
    """Return the logarithm to base 10."""
    return np.log10(value)


def decibels(ratio: Values) -> Array:
    """Return 10 lg of a ratio of energies."""
    return 10 * lg(ratio)


def energy(level: Values) -> Array:
    """Return the ratio of energies that a level in dB stands for, 10^(L/10)."""
    return np.exp(level * (np.log(10) / 10))


def _energy_sum(levels: Array, axis: int, term: Label = _ENERGY) -> Array:
    energies = name_step(energy(levels), term.symbol, term.words)
    total = energies.sum(axis=axis)
    return name_step(np.where(total > 0, total, np.nan), "ΣE", "Sum of the energies")


def level_sum(levels: Array, axis: int = -2, term: Label = _ENERGY) -> Array:
    """Return 10 lg Σ 10^(L/10). A row of −inf is no path, and no path at all gives NaN. `term` names each 10^(L/10)."""
    return decibels(_energy_sum(levels, axis, term))


def insulation_sum(indices: Array, axis: int = -2, term: Label = _ENERGY) -> Array:
    """Return −10 lg Σ 10^(−R/10). A row of +inf is no path."""
    return -level_sum(-indices, axis, term)


def level_mean(levels: Array, axis: int = -2) -> Array:
    """Return 10 lg(mean of 10^(L/10))."""
    return decibels(_energy_sum(levels, axis) / levels.shape[axis])


def insulation_mean(indices: Array, axis: int = -2) -> Array:
    """Return −10 lg(mean of 10^(−R/10))."""
    return -level_mean(-indices, axis)
