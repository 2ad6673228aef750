"""Values that can be calculated with, but that no real building has. Each check yields its doubts in words."""

from collections.abc import Iterator

import numpy as np

from xl_acoustics import data
from xl_acoustics.calc import ratings, single_number
from xl_acoustics.calc.bands import OCTAVES, THIRDS, Array, span

USUAL = {row["kind"]: row for row in data.table("usual")}
_RANGES = {kind: (float(row["lowest"]), float(row["highest"])) for kind, row in USUAL.items()}
LIGHTEST_MASONRY = _RANGES["heavy element"][0]  # kg/m²
_VOLUME_RATIOS = (0.5, 3)  # typed over length × width × depth
_DEPTHS = (0.9, 20)  # m; a room's volume over the area of one of its faces
_FROM_MASS_LAW = {"Rw": (-12, 8), "Ln,w": (-15, 15)}  # dB; hollow blocks fall far below it, and no leaf rises far above
_OVER_THE_BEST_LINING = 4  # dB
_FROM_RIGID_JUNCTION = 10  # dB
_SMALLEST_DOOR, _SMALLEST_OPENING = 1.0, 0.3  # m²
_MOST_OF_A_GAP = 15  # dB of Rw; a slit or a grille may have any size
_FEW_VENTS, _AREA_A_VENT = 6, 1.5  # m²
_RATINGS = {"R": "Rw", "door": "door Rw", "Dn": "Dnew", "Dn,f": "flanking Rw"}  # their kinds in usual.csv
_BEST_WITH_A_FLAT_CURVE = 35  # dB of Rw
_MOST_CI = 6  # dB; the catalogue's floors have up to 3
_LEAST_SUM_OF_A_FLOOR = 85  # dB, of Rw and Ln,w; the catalogue's have 99 or more
_SPIKE = 20  # dB beyond both neighbours
_DECAY_RATIO, _DECAY_RATIO_IN_BAND = 2, 4
_LIKE_LEVEL = "as an impact level or a sound pressure level does"


def is_usual(kind: str, value: float) -> bool:
    """Tell whether real buildings have this value, by usual.csv. What is not measured is not unusual."""
    lowest, highest = _RANGES[kind]
    return not (value < lowest or value > highest)


def unusual(kind: str, value: float | None) -> Iterator[str]:
    """Say so if real buildings do not have this value."""
    if value is not None and not is_usual(kind, value):
        row = USUAL[kind]
        unit = f" {row['unit']}".rstrip()
        yield f"{value:g}{unit} is outside the {row['lowest']} to {row['highest']}{unit} of {row['words']}"


def volume_against_box(volume: float, box: float) -> Iterator[str]:
    """Yield a doubt if a typed volume is far from what the room's sizes give."""
    if not _VOLUME_RATIOS[0] <= volume / box <= _VOLUME_RATIOS[1]:
        yield f"a volume of {volume:g} m³ does not fit the room's sizes, which give {box:.0f} m³"


def area_against_volume(area: float, volume: float) -> Iterator[str]:
    """Yield a doubt if an area and a volume make a room of no usual depth."""
    if not _DEPTHS[0] <= volume / area <= _DEPTHS[1]:
        yield f"{area:g} m² and {volume:g} m³ do not fit each other: the room would be {volume / area:.2g} m deep"


def rating_against_mass(rating: float, mass: float, is_impact: bool) -> Iterator[str]:
    """Say where a heavy element's Rw or Ln,w is far from its mass law."""
    law = float((single_number.impact_level if is_impact else single_number.reduction_index)(mass))
    below, above = _FROM_MASS_LAW["Ln,w" if is_impact else "Rw"]
    if mass > 150 and (rating - law < below or rating - law > above):
        yield f"{rating:g} dB does not fit {mass:g} kg/m², for which the mass law gives {law:.0f} dB"


def improvement_against_mass(delta_rw: float, base_mass: float | None) -> Iterator[str]:
    """Say where no layer gives this ΔRw, on a heavy element of this mass or on any."""
    if not is_usual("dRw", delta_rw):
        yield from unusual("dRw", delta_rw)
    elif base_mass and base_mass > 150:
        base = single_number.reduction_index(base_mass)
        best = float(single_number.lining_improvement(single_number.LOWEST_RESONANCE, base))
        if delta_rw > best + _OVER_THE_BEST_LINING:
            yield (
                f"a ΔRw of {delta_rw:g} dB does not fit {base_mass:.0f} kg/m², where the best layers give {best:.0f} "
                "dB. Is it a ΔLw?"
            )


def kij_against_junction(kij: float, formula: str, empirical: float) -> Iterator[str]:
    """Say where an own Kij at 500 Hz is one that no junction has, or is far from a rigid one's formula."""
    if not is_usual("Kij", kij):
        yield from unusual("Kij", kij)
    elif formula.startswith("rigid") and abs(kij - empirical) > _FROM_RIGID_JUNCTION:
        yield f"a Kij of {kij:g} dB does not fit this rigid junction, whose formula gives {empirical:.0f} dB"


def small_door(area: float) -> Iterator[str]:
    """Yield a doubt if what is known to be a door is too small to be one."""
    if area < _SMALLEST_DOOR:
        yield f"{area:g} m² is too small for a door, which has about 2 m²"


def small_opening(area: float, rating: float, is_door: bool) -> Iterator[str]:
    """Yield a doubt if a door, or another part of a separating element that is no mere gap, is too small to be one."""
    if is_door:
        yield from small_door(area)
    elif area < _SMALLEST_OPENING and rating > _MOST_OF_A_GAP:
        yield f"{area:g} m² is very small for a door or window; a door has about 2 m²"


def odd_vents(count: float, area: float) -> Iterator[str]:
    """Say where a number of vents is not whole, or is too many for a wall of this area."""
    if count != round(count):
        yield f"{count:g} is no whole number of vents. If it is an area, the product needs an R, not a Dn,e"
    elif count > max(_FEW_VENTS, area / _AREA_A_VENT):
        yield f"{count:g} vents are very many for {area:g} m²"


def odd_product(quantity: str, estimate: Array) -> Iterator[str]:
    """Say what is unusual in the rating and Ctr from which an R, a door's R or a Dn was estimated."""
    rating = float(ratings.AIRBORNE.rate(estimate))
    yield from unusual(_RATINGS[quantity], rating)
    if (ctr := float(ratings.AIRBORNE_TERMS["Ctr"].adapted(estimate)) - rating) > (1 if quantity == "Dn" else 0):
        yield f"its Ctr is {ctr:+g} dB. Are the minus signs missing?"
    elif ctr == 0 and quantity != "Dn" and rating >= _BEST_WITH_A_FLAT_CURVE:
        yield f"its Ctr is 0, which hardly any construction of {rating:g} dB has. If it is not known, leave it blank"


def odd_floor(estimate: Array, rw: float) -> Iterator[str]:
    """Say what is unusual, beside its Rw, in the Ln,w and CI from which a floor's Ln was estimated."""
    rating = float(ratings.IMPACT.rate(estimate))
    if (ci := float(ratings.IMPACT_TERMS["CI"].adapted(estimate)) - rating) > _MOST_CI:
        yield f"its CI is {ci:+g} dB. Is that its CI,50-2500, or is a minus sign missing?"
    if rating + rw < _LEAST_SUM_OF_A_FLOOR:
        yield f"no floor has an Ln,w of {rating:g} dB with an Rw of {rw:g} dB. Is it a ΔLw?"


def unlike_its_quantity(quantity: str, spectrum: Array, is_estimate: bool) -> Iterator[str]:
    """Say where the shape of an R, a door's R or a Dn is wrong, or else where its rating is unusual."""
    if is_estimate:
        yield from odd_product(quantity, spectrum)
    else:
        rating = float(ratings.airborne_contour(spectrum).rate(spectrum))
        yield from list(misshapen(quantity, spectrum)) or unusual(_RATINGS[quantity], rating)


def _ends(spectrum: Array) -> tuple[float, float] | None:
    """Return a spectrum's mean at low and at high frequencies."""
    parts = (slice(0, 2), slice(3, 5)) if len(spectrum) == len(OCTAVES) else (span(100, 200), span(1600, 3150))
    known = [[value for value in spectrum[part].tolist() if value == value] for part in parts]
    return (sum(known[0]) / len(known[0]), sum(known[1]) / len(known[1])) if all(known) else None


def _misfit(quantity: str, low: float, high: float) -> str:
    rise, too_high = high - low, f"is {low:.0f} dB already at 100-200 Hz, {_LIKE_LEVEL}"
    if quantity in ("R", "R flanking", "door", "Dn,f", "Dn"):
        if max(low, high) < 8:
            return "is under 8 dB throughout, as times or improvements are"
        if rise < (-10 if quantity == "Dn" else -3):
            return f"falls by {-rise:.0f} dB with frequency, {_LIKE_LEVEL}"
        most = {"door": 48, "Dn": 75, "Dn,f": 75}.get(quantity, 52 if rise < 22 else 70)
        return too_high if low > most else ""
    if quantity.startswith("Ln"):
        if max(low, high) < 15:
            return "is under 15 dB throughout, as times or improvements are"
        return f"rises by {rise:.0f} dB from {low:.0f} dB, as sound insulation does" if low < 48 and rise > 15 else ""
    if quantity in ("Kij", "Dv,ij,n"):
        return too_high if low > 45 else ""
    return too_high if low > (32 if quantity == "dL" else 28) else ""


def spikes(spectrum: Array) -> Iterator[str]:
    """Yield a doubt for each band that stands far from both its neighbours."""
    if len(spectrum) == len(THIRDS):
        before, after = spectrum[1:-1] - spectrum[:-2], spectrum[1:-1] - spectrum[2:]
        for at in np.flatnonzero((np.minimum(before, after) > _SPIKE) | (np.maximum(before, after) < -_SPIKE)):
            yield f"{spectrum[at + 1]:g} dB at {THIRDS[at + 1]} Hz is over {_SPIKE} dB from both its neighbours"


def misshapen(quantity: str, spectra: Array) -> Iterator[str]:
    """Say where a spectrum's shape does not fit `quantity`, which is a pasted one's, or "door" for a door or window."""
    for spectrum in np.atleast_2d(spectra):
        if (ends := _ends(spectrum)) and (misfit := _misfit(quantity, *ends)):
            yield (
                f"the spectrum does not look like {'the R of a door or window' if quantity == 'door' else quantity}: "
                f"it {misfit}"
            )
        yield from spikes(spectrum)


def odd_decays(decays: Array) -> Iterator[str]:
    """Yield doubts about reverberation times that are unusual, or unlike each other."""
    rated = decays[:, span(100, 3150)]
    rated = rated[:, ~np.isnan(rated).any(axis=0)]
    if not rated.size:
        return
    yield from unusual("reverberation time", round(float(np.median(rated)), 2))
    if len(rated) == 1:
        return
    odd = []
    for number, decay in enumerate(rated, 1):
        ratios = decay / np.median(np.delete(rated, number - 1, axis=0), axis=0)
        mean, worst = float(np.exp(np.log(ratios).mean())), float(max(ratios, key=lambda ratio: abs(np.log(ratio))))
        if not 1 / _DECAY_RATIO <= mean <= _DECAY_RATIO:
            odd.append((abs(np.log(mean)), f"decay {number} is {mean:.2g} times the others"))
        elif not 1 / _DECAY_RATIO_IN_BAND <= worst <= _DECAY_RATIO_IN_BAND:
            odd.append((0, f"decay {number} is {worst:.2g} times the others in one band"))
    # One odd decay among few makes the others look odd too.
    if odd:
        yield max(odd, key=lambda each: each[0])[1]
