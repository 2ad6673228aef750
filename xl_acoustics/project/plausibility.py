"""Values that can be calculated with, but that no real building has. Each check yields its doubts in words."""

from collections.abc import Iterator

import numpy as np

from xl_acoustics import data
from xl_acoustics.calc import single_number
from xl_acoustics.calc.bands import OCTAVES, THIRDS, Array, span

USUAL = {row["kind"]: row for row in data.table("usual")}
_VOLUME_RATIOS = (0.4, 5)  # typed over length × width × depth
_DEPTHS = (0.9, 20)  # m; a room's volume over the area of one of its faces
_FROM_MASS_LAW = 15  # dB
_SPIKE = 20  # dB beyond both neighbours
_DECAY_RATIO, _DECAY_RATIO_IN_BAND = 2, 4
_LIKE_LEVEL = "as an impact level or a sound pressure level does"


def unusual(kind: str, value: float | None) -> Iterator[str]:
    row = USUAL[kind]
    if value is not None and not float(row["lowest"]) <= value <= float(row["highest"]):
        unit = f" {row['unit']}".rstrip()
        yield f"{value:g}{unit} is outside the {row['lowest']} to {row['highest']}{unit} of {row['words']}"


def volume_against_box(volume: float, box: float) -> Iterator[str]:
    if not _VOLUME_RATIOS[0] <= volume / box <= _VOLUME_RATIOS[1]:
        yield f"a volume of {volume:g} m³ does not fit the room's sizes, which give {box:.0f} m³"


def area_against_volume(area: float, volume: float) -> Iterator[str]:
    if not _DEPTHS[0] <= volume / area <= _DEPTHS[1]:
        yield f"{area:g} m² and {volume:g} m³ do not fit each other: the room would be {volume / area:.2g} m deep"


def rating_against_mass(rating: float, mass: float, is_impact: bool) -> Iterator[str]:
    """For heavy elements."""
    law = float((single_number.impact_level if is_impact else single_number.reduction_index)(mass))
    if mass > 150 and abs(rating - law) > _FROM_MASS_LAW:
        yield f"{rating:g} dB does not fit {mass:g} kg/m², for which the mass law gives {law:.0f} dB"


def _ends(spectrum: Array) -> tuple[float, float] | None:
    """The mean at low and at high frequencies."""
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
    if quantity == "Ln":
        if max(low, high) < 15:
            return "is under 15 dB throughout, as times or improvements are"
        return f"rises by {rise:.0f} dB from {low:.0f} dB, as sound insulation does" if low < 48 and rise > 15 else ""
    if quantity in ("Kij", "Dv,ij,n"):
        return too_high if low > 45 else ""
    return too_high if low > (32 if quantity == "dL" else 28) else ""


def spikes(spectrum: Array) -> Iterator[str]:
    if len(spectrum) == len(THIRDS):
        before, after = spectrum[1:-1] - spectrum[:-2], spectrum[1:-1] - spectrum[2:]
        for at in np.flatnonzero((np.minimum(before, after) > _SPIKE) | (np.maximum(before, after) < -_SPIKE)):
            yield f"{spectrum[at + 1]:g} dB at {THIRDS[at + 1]} Hz is over {_SPIKE} dB from both its neighbours"


def misshapen(quantity: str, spectra: Array) -> Iterator[str]:
    """`quantity` is one of a pasted spectrum's, or "door" for the R of a door or window."""
    for spectrum in np.atleast_2d(spectra):
        if (ends := _ends(spectrum)) and (misfit := _misfit(quantity, *ends)):
            yield (
                f"the spectrum does not look like {'the R of a door' if quantity == 'door' else quantity}: it {misfit}"
            )
        yield from spikes(spectrum)


def odd_decays(decays: Array) -> Iterator[str]:
    rated = decays[:, span(100, 3150)]
    rated = rated[:, ~np.isnan(rated).any(axis=0)]
    if not rated.size:
        return
    yield from unusual("reverberation time", round(float(np.median(rated)), 2))
    odd = []
    for number, decay in enumerate(rated if len(rated) > 1 else [], 1):
        ratios = decay / np.median(np.delete(rated, number - 1, axis=0), axis=0)
        mean, worst = float(np.exp(np.log(ratios).mean())), float(max(ratios, key=lambda ratio: abs(np.log(ratio))))
        if not 1 / _DECAY_RATIO <= mean <= _DECAY_RATIO:
            odd.append((abs(np.log(mean)), f"decay {number} is {mean:.2g} times the others"))
        elif not 1 / _DECAY_RATIO_IN_BAND <= worst <= _DECAY_RATIO_IN_BAND:
            odd.append((0, f"decay {number} is {worst:.2g} times the others in one band"))
    # One odd decay among few makes the others look odd too.
    yield from [max(odd, key=lambda each: each[0])[1]] if odd else []
