"""Single-number estimates: the simplified model of EN 12354, and DIN 4109 Beiblatt 1 (1989)."""

import math

from xl_acoustics.calc.bands import THIRDS

# ΔRw of a lining whose resonance lies in this band or, up to the next entry, above it.
_LINING_ABOVE_160_HZ = {200: -1, 250: -3, 315: -5, 400: -7, 500: -9, 630: -10, 2000: -5}
DIN_REFERENCE_LENGTHS = {"floor": 4.5, "ceiling": 4.5, "wall": 2.8}


def reduction_index(mass: float) -> float:
    return 37.5 * math.log10(mass) - 42


def impact_level(mass: float) -> float:
    return 164 - 35 * math.log10(mass)


def lining_improvement(f0: float, rw: float) -> float:
    band = min(THIRDS, key=lambda centre: abs(math.log(centre / f0)))
    if band <= 160:
        return max(0.0, 74.4 - 20 * math.log10(f0) - rw / 2)
    return _LINING_ABOVE_160_HZ[max(lowest for lowest in _LINING_ABOVE_160_HZ if lowest <= band)]


def floating_floor_improvement(mass: float, stiffness: float, screed: str) -> float:
    if screed == "wet":
        return 13 * math.log10(mass) - 14.2 * math.log10(stiffness) + 20.8
    return (-0.21 * mass - 5.45) * math.log10(stiffness) + 0.46 * mass + 23.8


def combined_improvement(first: float, second: float) -> float:
    """Two layers on one path; 0 is no layer."""
    if not (first and second):
        return first + second
    smaller, larger = sorted((first, second))
    return smaller + larger / 2 if larger < 0 else larger + smaller / 2
