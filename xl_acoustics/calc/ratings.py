"""Single-number ratings: ISO 717-1 and -2, ASTM E413 and E989."""

import math
import operator
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import accumulate

import numpy as np

from xl_acoustics.calc.bands import OCTAVES, THIRDS, Array, Values, curve, decibels, energy, span
from xl_acoustics.calc.symbolic import Symbolic

# Far below any real difference, and enough to keep a stored 40.849999… a half.
_FLOAT_NOISE = 1e-7
_UP = 0.5 + _FLOAT_NOISE
_HALF, _TENTHS = np.array(_UP), np.array(10.0)
_PER_TENTH = math.log(10) / 100
_EXPONENT_PER_TENTH = {sign: np.array(-sign * _PER_TENTH) for sign in (+1, -1)}
_COUNTS = [float(count) for count in range(1, len(THIRDS) + 1)]
_ONE_IN_THIRDS = (len(THIRDS),)
_ROWS_IN_CACHE = 2048


def _in_chunks(rate: Callable[[Array], Array], spectra: Array) -> Array:
    """Large blocks are several times faster when the temporaries stay in the processor's cache."""
    return np.concatenate([rate(spectra[at : at + _ROWS_IN_CACHE]) for at in range(0, len(spectra), _ROWS_IN_CACHE)])


def _in_steps(levels: Array, steps_per_db: Array) -> Array:
    """Rounded, halves up. The operands are arrays because numpy is slow to convert a Python number."""
    steps = levels * steps_per_db
    steps += _HALF
    return np.floor(steps, out=steps)


@lru_cache(maxsize=8)
def _one_in_steps(spectrum: bytes, steps_per_db: int) -> list[float]:
    scale = float(steps_per_db)
    return [(level * scale + _UP) // 1.0 for level in memoryview(spectrum).cast("d")]


def _rounded(spectra: Array, resolution: int) -> Array:
    if isinstance(spectra, Symbolic):
        return np.round(spectra + _FLOAT_NOISE / resolution, round(np.log10(resolution)))
    return _in_steps(spectra, np.array(float(resolution))) / resolution


@dataclass(frozen=True, eq=False)
class Contour:
    """A reference curve and the rule for shifting it."""

    shape: Array  # NaN outside the rated range
    sign: int  # +1 where more is better (insulation), −1 for levels
    allowed_sum: float = 32.0
    allowed_in_band: float | None = None
    resolution: int = 10  # bands are rounded to 1/resolution dB
    offset: int = 0

    @cached_property
    def bands(self) -> slice:
        rated = np.flatnonzero(~np.isnan(self.shape))
        return slice(int(rated[0]), int(rated[-1]) + 1)

    @cached_property
    def relative(self) -> Array:
        """The curve through 0 dB at 500 Hz."""
        return self.shape - self.shape[(OCTAVES if len(self.shape) == len(OCTAVES) else THIRDS).index(500)]

    @cached_property
    def _tables(self) -> tuple[Array, Array, Array, Array]:
        """Steps per dB; the curve in such steps; and for each k, the mean of the k worst bands and their allowance."""
        count = np.arange(1, self.bands.stop - self.bands.start + 1)
        mean_of_first = (count[:, None] <= count) / (count * self.resolution)
        mean_of_worst = np.ascontiguousarray(self.sign * mean_of_first[:: self.sign])
        allowance = self.allowed_sum / count + _FLOAT_NOISE
        if self.allowed_in_band is not None:
            allowance[0] = self.allowed_in_band + _FLOAT_NOISE
        return np.array(float(self.resolution)), self.relative[self.bands] * self.resolution, mean_of_worst, allowance

    def rate(self, spectra: Array, step: float = 1) -> Array:
        """The shifted curve at 500 Hz, or NaN where a rated band is missing."""
        if isinstance(spectra, Symbolic):
            return self._rate_plainly(spectra, step)
        if spectra.ndim == 1:
            return self._rate_one(np.asarray(spectra, float).tobytes(), step)  # type: ignore[return-value]
        if len(spectra) > _ROWS_IN_CACHE:
            return _in_chunks(lambda chunk: self.rate(chunk, step), spectra)
        resolution, curve_steps, mean_of_worst, allowance = self._tables
        above_curve = _in_steps(spectra[..., self.bands], resolution)
        above_curve -= curve_steps
        above_curve.sort()
        # With the k worst bands beyond the curve, it may move by their mean margin + allowed/k. The least binds.
        shifts = above_curve.dot(mean_of_worst)
        shifts += allowance
        steps_per_db = round(1 / step)
        return np.floor(np.minimum.reduce(shifts, -1) * steps_per_db) / (self.sign * steps_per_db) + self.offset

    @cached_property
    def _curve_steps(self) -> list[float]:
        return self._tables[1].tolist()

    @lru_cache(maxsize=8)  # noqa: B019 (each adaptation term asks for the rating again)
    def _rate_one(self, spectrum: bytes, step: float) -> float:
        """The same on a list: for 16 numbers, numpy's overhead is most of the time."""
        resolution = self.resolution
        pair = _one_in_steps(spectrum, resolution)[self.bands], self._curve_steps
        margins = sorted(map(operator.sub, *pair[:: self.sign]))
        if math.isnan(sum(margins)):
            return math.nan
        worst, margins[0] = margins[0], margins[0] + self.allowed_sum * resolution
        least = min(map(operator.truediv, accumulate(margins), _COUNTS)) / resolution
        if self.allowed_in_band is not None:
            least = min(least, worst / resolution + self.allowed_in_band)
        steps_per_db = round(1 / step)
        return math.floor((least + _FLOAT_NOISE) * steps_per_db) / (self.sign * steps_per_db) + self.offset

    def _rate_plainly(self, spectra: Array, step: float) -> Array:
        """The same in steps that a spreadsheet can show."""
        margin = self.sign * (_rounded(spectra, self.resolution) - self.relative)[..., self.bands]
        worst_first = np.sort(margin)
        count = np.arange(1, margin.shape[-1] + 1)
        most_shift = (np.cumsum(worst_first, axis=-1) + self.allowed_sum) / count
        least = most_shift.min(axis=-1)
        if self.allowed_in_band is not None:
            least = np.minimum(least, worst_first[..., 0] + self.allowed_in_band)
        steps_per_db = round(1 / step)
        return self.sign * np.floor((least + _FLOAT_NOISE) * steps_per_db) / steps_per_db + self.offset

    def shifted(self, rating: Values) -> Array:
        return self.relative + np.expand_dims(rating - self.offset, -1)

    def deviations(self, spectra: Array, rating: Array) -> Array:
        """The sum of unfavourable deviations from the curve at this rating."""
        return self.band_deviations(spectra, rating)[..., self.bands].sum(axis=-1)

    def band_deviations(self, spectra: Array, rating: Values) -> Array:
        return np.maximum(self.sign * (self.shifted(rating) - _rounded(spectra, self.resolution)), 0)


AIRBORNE = Contour(curve("airborne reference"), +1)
IMPACT = Contour(curve("impact reference"), -1)
_AIRBORNE_OCTAVES = Contour(curve("airborne reference, octaves"), +1, allowed_sum=10)
_IMPACT_OCTAVES = Contour(curve("impact reference, octaves"), -1, allowed_sum=10, offset=-5)
STC = Contour(curve("STC contour"), +1, allowed_in_band=8, resolution=1)
IIC = Contour(curve("IIC contour"), -1, allowed_in_band=8, resolution=1)


def in_octaves(spectra: Array) -> bool:
    return spectra.shape[-1] == len(OCTAVES)


def airborne_contour(spectra: Array) -> Contour:
    return _AIRBORNE_OCTAVES if in_octaves(spectra) else AIRBORNE


def impact_contour(spectra: Array) -> Contour:
    return _IMPACT_OCTAVES if in_octaves(spectra) else IMPACT


def impact_insulation_class(levels: Array) -> Array:
    return 110 - IIC.rate(levels)


class _EnergiesByTenth(dict[float, float]):
    """Looking one up is faster than working it out."""

    def __init__(self, sign: int) -> None:
        self._per_tenth = -sign * _PER_TENTH

    def __missing__(self, tenths: float) -> float:
        return tenths if math.isnan(tenths) else self.setdefault(tenths, math.exp(self._per_tenth * tenths))


_ENERGIES = {sign: _EnergiesByTenth(sign) for sign in (+1, -1)}


@dataclass(frozen=True, eq=False)
class AdaptationTerm:
    """A spectrum adaptation term: a weighted energy sum over a range of bands."""

    name: str
    bands: slice
    weights: Array
    sign: int
    octave_weights: Array | None = None

    def adapted(self, spectra: Array) -> Array:
        """Rating plus term, in whole dB. NaN for octaves, unless the term is defined for them."""
        if type(spectra) is np.ndarray and spectra.shape == _ONE_IN_THIRDS:
            return self._adapted_one(np.asarray(spectra, float).tobytes())  # type: ignore[return-value]
        if len(spectra) > _ROWS_IN_CACHE:
            return _in_chunks(self.adapted, spectra)
        bands, weights = (slice(None), self.octave_weights) if in_octaves(spectra) else (self.bands, self.weights)
        if weights is None:
            return np.full(spectra.shape[:-1], np.nan)
        if isinstance(spectra, Symbolic):
            weighted = energy(np.round(decibels(weights)) - self.sign * _rounded(spectra, 10)[..., bands])
            return np.floor(-self.sign * decibels(weighted.sum(axis=-1)) + _UP)
        exponents = _in_steps(spectra[..., bands], _TENTHS)
        exponents *= _EXPONENT_PER_TENTH[self.sign]
        return np.floor(np.log10(np.exp(exponents, out=exponents).dot(weights)) * (-10 * self.sign) + _UP)

    @cached_property
    def _weights(self) -> list[float]:
        return self.weights.tolist()

    def _adapted_one(self, spectrum: bytes) -> float:
        energies = map(_ENERGIES[self.sign].__getitem__, _one_in_steps(spectrum, 10)[self.bands])
        return (-10 * self.sign * math.log10(sum(map(operator.mul, energies, self._weights))) + _UP) // 1.0


def _airborne_term(name: str, lowest: int, highest: int) -> AdaptationTerm:
    number = 2 if name.startswith("Ctr") else 1
    source = curve("spectrum 2" if number == 2 else f"spectrum 1, ranges to {highest}")
    bands = span(lowest, highest)
    octaves = energy(curve(f"spectrum {number}, octaves")) if (lowest, highest) == (100, 3150) else None
    return AdaptationTerm(name, bands, energy(source[bands]), +1, octaves)


def _impact_term(name: str, lowest: int) -> AdaptationTerm:
    bands = span(lowest, 2500)
    minus_15_db = energy(np.full(len(THIRDS), -15.0))
    return AdaptationTerm(name, bands, minus_15_db[bands], -1, minus_15_db[: len(OCTAVES)] if lowest == 100 else None)


_RANGES = {"": (100, 3150), "50-3150": (50, 3150), "50-5000": (50, 5000), "100-5000": (100, 5000)}
AIRBORNE_TERMS = {
    term + suffix: _airborne_term(term + suffix, *limits) for suffix, limits in _RANGES.items() for term in ("C", "Ctr")
}
IMPACT_TERMS = {"CI": _impact_term("CI", 100), "CI50-2500": _impact_term("CI50-2500", 50)}


def all_ratings(spectra: Array, impact: bool) -> dict[str, Array]:
    """The rating, under the key "", and each of its adaptation terms."""
    rating = (impact_contour if impact else airborne_contour)(spectra).rate(spectra)
    terms = IMPACT_TERMS if impact else AIRBORNE_TERMS
    return {"": rating} | {name: term.adapted(spectra) - rating for name, term in terms.items()}


BASIC_ELEMENTS = {name: curve(f"basic {name}") for name in ("heavy wall", "heavy floor", "light wall")}
REFERENCE_FLOORS = {
    "heavy": curve("reference floor heavy"),
    "light 1": curve("reference floor light 1 and 2"),
    "light 2": curve("reference floor light 1 and 2"),
    "light 3": curve("reference floor light 3"),
}


def rating_difference(r_with: Array, r_without: Array, term: AdaptationTerm | None) -> Array:
    """ΔRw, or Δ(Rw + term): ISO 140-16 clauses 3.5, 3.7 and A.2."""
    rate = AIRBORNE.rate if term is None else term.adapted
    return rate(r_with) - rate(r_without)


def covering_rating(delta_l: Array, floor: Array) -> Array:
    return IMPACT.rate(floor) - IMPACT.rate(floor - delta_l)


def path_shares(paths: Array, contour: Contour) -> Array:
    """Each path's part of the transmitted energy, with the bands weighted by the rating's reference curve."""
    weighted = energy(contour.sign * (contour.relative - paths)[..., contour.bands])
    energies = weighted.sum(axis=-1)
    total = energies.sum(axis=-1, keepdims=True)
    return energies / np.where(total > 0, total, np.nan)


def path_ranks(shares: Array) -> Array:
    """1 for the largest share. Of equal ones, the first comes first."""
    rounded = np.round(shares, 12)
    if isinstance(rounded, Symbolic):
        return rounded.ranks()
    return np.argsort(np.argsort(-rounded, kind="stable")) + np.where(np.isnan(shares), np.nan, 1)
