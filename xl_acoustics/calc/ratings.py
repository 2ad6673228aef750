"""Single-number ratings: ISO 717-1 and -2, ASTM E413 and E989. This is their definition, and what `unfold` shows."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from xl_acoustics.calc.bands import OCTAVES, THIRDS, Array, Values, curve, decibels, energy, span
from xl_acoustics.calc.naming import CONVENTION, constant, equation, name_step
from xl_acoustics.calc.symbolic import Symbolic

# The guard is far below any real difference, and enough to keep a stored 40.849999… a half.
FLOAT_NOISE = constant(1e-7, "ε", "Guard against a computer's rounding errors, dB", CONVENTION, "rounding_guard")
_NOISE_IN_TENTHS = constant(
    1e-8, "ε′", "Guard against rounding errors where a band is rounded to 0.1 dB", CONVENTION, "rounding_guard_tenths"
)
HALF_UP = constant(0.5 + FLOAT_NOISE, "½", "A half and the guard ε, so that halves round up, dB", CONVENTION, "half_up")

# ISO 717-1 and -2 (second-hand).
TENTHS = 10  # bands are rounded to a tenth of a decibel
_AIRBORNE_SOURCE, _IMPACT_SOURCE = "ISO 717-1 (second-hand)", "ISO 717-2 (second-hand)"
_READ_AT = 500  # Hz
_ALLOWED_SUM, _ALLOWED_SUM_IN_OCTAVES = 32.0, 10  # dB of unfavourable deviations
_IMPACT_OCTAVE_OFFSET = -5  # dB
_IMPACT_SUM_OFFSET = -15.0  # dB, in CI

# ASTM E413 and E989 (second-hand).
_ALLOWED_IN_BAND = 8  # dB
_IIC_ORIGIN = 110  # dB


def _rounded(spectra: Array, resolution: int) -> Array:
    """Round to whole decibels or to tenths, with halves going up."""
    guard = _NOISE_IN_TENTHS if resolution == TENTHS else FLOAT_NOISE
    return name_step(np.round(spectra + guard, round(np.log10(resolution))), "X", "Bands, rounded for the rating, dB")


@dataclass(frozen=True, eq=False)
class Contour:
    """A reference curve and the rule for shifting it."""

    shape: Array  # dB; NaN outside the rated range
    sign: int  # +1 where more is better (insulation), −1 for levels
    allowed_sum: float = _ALLOWED_SUM
    allowed_in_band: float | None = None
    resolution: int = TENTHS  # bands are rounded to 1/resolution dB
    offset: int = 0  # dB, added to the rating
    source: str = _IMPACT_SOURCE  # of the rule; any other impact contour is shifted as that one is

    @cached_property
    def bands(self) -> slice:
        """The rated range."""
        rated = np.flatnonzero(~np.isnan(self.shape))
        return slice(int(rated[0]), int(rated[-1]) + 1)

    @cached_property
    def relative(self) -> Array:
        """The curve through 0 dB at 500 Hz."""
        centres = OCTAVES if in_octaves(self.shape) else THIRDS
        return self.shape - self.shape[centres.index(_READ_AT)]

    @equation("Xw", "Shifted curve at 500 Hz, dB", source_from_self=True)
    def rate(self, spectra: Array, step: float = 1) -> Array:
        """The shifted curve at 500 Hz, dB, or NaN where a rated band is missing. No search is needed. The allowed
        sum is 32 dB, in octaves 10; ASTM allows 8 dB in a band, and 5 dB is taken off an impact rating in octaves.

        With the k worst bands beyond the curve, it may move by (their margins' sum + the allowed sum)/k. The least of
        these binds, rounded down to a step

        Source: ISO 717-1 and -2, ASTM E413 and E989 (second-hand), in closed form
        """
        margin = self.sign * (_rounded(spectra, self.resolution) - self.relative)[..., self.bands]
        worst_first = np.sort(margin)
        count = np.arange(1, margin.shape[-1] + 1)
        sums = np.cumsum(worst_first, axis=-1)
        most_shift = (sums + self.allowed_sum) / count
        least = most_shift.min(axis=-1)
        if self.allowed_in_band is not None:
            least = np.minimum(least, worst_first[..., 0] + self.allowed_in_band)
        steps_per_db = round(1 / step)
        name_step(margin, "d", "Margin to the unshifted curve, dB")
        name_step(worst_first, "dk", "Margins, the worst first, dB")
        name_step(sums, "Σdk", "Sum of the k worst, dB")
        name_step(most_shift, "sk", "Shift that the k worst bands allow, dB")
        name_step(least, "smax", "Greatest shift allowed, dB")
        return self.sign * np.floor((least + FLOAT_NOISE) * steps_per_db) / steps_per_db + self.offset

    @equation("ref′", "Shifted reference curve, dB", source_from_self=True)
    def shifted(self, rating: Values) -> Array:
        """The shifted curve, dB.

        The reference curve through the rating at 500 Hz

        Source: ISO 717-1 and -2 (second-hand)
        """
        return self.relative + np.expand_dims(rating - self.offset, -1)

    def deviations(self, spectra: Array, rating: Array) -> Array:
        """Return the sum of `band_deviations` over the rated range, dB."""
        return self.band_deviations(spectra, rating)[..., self.bands].sum(axis=-1)

    @equation("Δ", "Unfavourable deviation, dB", source_from_self=True)
    def band_deviations(self, spectra: Array, rating: Values) -> Array:
        """Each band's unfavourable deviation from the curve at this rating, dB.

        A deviation is how far a band, rounded to 0.1 dB, lies on the unfavourable side of the curve

        Source: ISO 717-1 and -2 (second-hand)
        """
        return np.maximum(self.sign * (self.shifted(rating) - _rounded(spectra, self.resolution)), 0)


AIRBORNE = Contour(curve("airborne reference"), +1, source=_AIRBORNE_SOURCE)
IMPACT = Contour(curve("impact reference"), -1)
_AIRBORNE_OCTAVES = Contour(curve("airborne reference, octaves"), +1, _ALLOWED_SUM_IN_OCTAVES, source=_AIRBORNE_SOURCE)
_IMPACT_OCTAVES = Contour(curve("impact reference, octaves"), -1, _ALLOWED_SUM_IN_OCTAVES, offset=_IMPACT_OCTAVE_OFFSET)
STC = Contour(
    curve("STC contour"), +1, allowed_in_band=_ALLOWED_IN_BAND, resolution=1, source="ASTM E413 (second-hand)"
)
IIC = Contour(
    curve("IIC contour"), -1, allowed_in_band=_ALLOWED_IN_BAND, resolution=1, source="ASTM E989 (second-hand)"
)


def in_octaves(spectra: Array) -> bool:
    """Tell whether these are five octaves, and not the 21 thirds."""
    return spectra.shape[-1] == len(OCTAVES)


def airborne_contour(spectra: Array) -> Contour:
    """The contour that gives Rw of these spectra.

    Bands rounded to 0.1 dB; the curve shifted until unfavourable deviations sum to at most 32.0 dB (octaves 10.0)

    Source: ISO 717-1 (second-hand)
    """
    return _AIRBORNE_OCTAVES if in_octaves(spectra) else AIRBORNE


def impact_contour(spectra: Array) -> Contour:
    """The contour that gives Ln,w of these spectra; of octaves, 5 dB is taken off.

    Bands rounded to 0.1 dB; the curve shifted until unfavourable deviations sum to at most 32.0 dB (octaves 10.0)

    Source: ISO 717-2 (second-hand)
    """
    return _IMPACT_OCTAVES if in_octaves(spectra) else IMPACT


@equation()
def sound_transmission_class(indices: Array) -> Array:
    """STC, a whole number.

    Bands rounded to 1 dB; deviations sum to at most 32 dB, and none is over 8 dB

    Source: ASTM E413 (second-hand)
    """
    return STC.rate(indices)


@equation("IIC", "Impact insulation class")
def impact_insulation_class(levels: Array) -> Array:
    """IIC, a whole number.

    Bands rounded to 1 dB; deviations sum to at most 32 dB, and none is over 8 dB; IIC = 110 − the contour at 500 Hz

    Source: ASTM E989 (second-hand)
    """
    return _IIC_ORIGIN - IIC.rate(levels)


@dataclass(frozen=True, eq=False)
class AdaptationTerm:
    """A spectrum adaptation term: a weighted energy sum over a range of bands."""

    name: str
    bands: slice
    levels: Array  # dB; the source's spectrum in those bands
    sign: int  # as a contour's
    octave_levels: Array | None = None

    @property
    def source(self) -> str:
        """The standard that defines it."""
        return _AIRBORNE_SOURCE if self.sign > 0 else _IMPACT_SOURCE

    @cached_property
    def weights(self) -> Array:
        """The source's spectrum as energies."""
        return energy(self.levels)

    @equation("XA", "Rating plus adaptation term, dB", source_from_self=True)
    def adapted(self, spectra: Array) -> Array:
        """Rating plus term, in whole dB. NaN for octaves, unless the term is defined for them. For CI, L is −15 dB.

        −10 lg Σ 10^((L − X)/10) for an insulation X, and 10 lg Σ 10^((L + X)/10) for a level, with L the source's
        spectrum

        Source: ISO 717-1 and -2 (second-hand)
        """
        bands, levels = (slice(None), self.octave_levels) if in_octaves(spectra) else (self.bands, self.levels)
        if levels is None:
            return np.full(spectra.shape[:-1], np.nan)
        weighted = energy(levels - self.sign * _rounded(spectra, TENTHS)[..., bands])
        name_step(weighted, "Ej", "Energy under the source's spectrum")
        return np.floor(-self.sign * decibels(weighted.sum(axis=-1)) + HALF_UP)


def airborne_term(name: str, lowest: int, highest: int) -> AdaptationTerm:
    """C or Ctr over these bands, dB; L is spectrum 1 or 2.

    C = round(−10 lg Σ 10^((L − R)/10)) − Rw

    Source: ISO 717-1 (second-hand)
    """
    number = 2 if name.startswith("Ctr") else 1
    source = curve("spectrum 2" if number == 2 else f"spectrum 1, ranges to {highest}")
    bands = span(lowest, highest)
    octaves = curve(f"spectrum {number}, octaves") if (lowest, highest) == (100, 3150) else None
    return AdaptationTerm(name, bands, source[bands], +1, octaves)


def impact_term(name: str, lowest: int) -> AdaptationTerm:
    """CI from this band to 2500 Hz, dB.

    CI = round(10 lg Σ 10^(L/10)) − 15 − Ln,w

    Source: ISO 717-2 (second-hand)
    """
    bands, flat = span(lowest, 2500), np.full(len(THIRDS), _IMPACT_SUM_OFFSET)
    return AdaptationTerm(name, bands, flat[bands], -1, flat[: len(OCTAVES)] if lowest == 100 else None)


_RANGES = {"": (100, 3150), "50-3150": (50, 3150), "50-5000": (50, 5000), "100-5000": (100, 5000)}
AIRBORNE_TERMS = {
    term + suffix: airborne_term(term + suffix, *limits) for suffix, limits in _RANGES.items() for term in ("C", "Ctr")
}
IMPACT_TERMS = {"CI": impact_term("CI", 100), "CI50-2500": impact_term("CI50-2500", 50)}


def all_ratings(spectra: Array, impact: bool) -> dict[str, Array]:
    """Return the rating, under the key "", and each of its adaptation terms."""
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


@equation()
def rating_difference(r_with: Array, r_without: Array, term: AdaptationTerm | None) -> Array:
    """ΔRw, or Δ(Rw + term), dB.

    ΔRw,direct = Rw,with − Rw,without

    Source: ISO 140-16 clauses 3.5 and 3.7
    """
    rate = AIRBORNE.rate if term is None else term.adapted
    return rate(r_with) - rate(r_without)


@equation("ΔRw", "Weighted improvement on the basic element, dB")
def lining_rating(delta_r: Array, basic: Array, term: AdaptationTerm | None) -> Array:
    """ΔRw, or Δ(Rw + term), of a lining on one of the BASIC_ELEMENTS, dB.

    ΔRw = Rw(basic + ΔR) − Rw(basic)

    Source: ISO 140-16 Annexes A and B
    """
    return rating_difference(basic + delta_r, basic, term)


@equation("ΔLw", "Weighted reduction on the reference floor, dB")
def covering_rating(delta_l: Array, floor: Array) -> Array:
    """ΔLw of a covering on one of the REFERENCE_FLOORS, dB.

    ΔLw = Ln,w(floor) − Ln,w(floor − ΔL)

    Source: ISO 717-2 (second-hand)
    """
    return IMPACT.rate(floor) - IMPACT.rate(floor - delta_l)


@equation()
def path_shares(paths: Array, contour: Contour) -> Array:
    """Each path's part of the transmitted energy, from 0 to 1.

    Share = Σ τ·w / Σ of all paths, with w the ISO 717 reference curve over 100-3150 Hz

    Source: A convention of this add-in
    """
    weighted = energy(contour.sign * (contour.relative - paths)[..., contour.bands])
    energies = weighted.sum(axis=-1)
    total = energies.sum(axis=-1, keepdims=True)
    name_step(weighted, "Ej", "Energy of one path under the reference curve")
    name_step(energies, "E", "Energy of each path")
    name_step(total, "ΣE", "Energy of all paths")
    return energies / np.where(total > 0, total, np.nan)


def path_ranks(shares: Array) -> Array:
    """Rank the shares, with 1 for the largest. Of equal ones, the first comes first."""
    rounded = name_step(np.round(shares, 12), "Share′", "Shares, rounded so that equal ones tie")
    if isinstance(rounded, Symbolic):
        return name_step(rounded.ranks(), "Rank", "Each path's place among them")
    return np.argsort(np.argsort(-rounded, kind="stable")) + np.where(np.isnan(shares), np.nan, 1)
