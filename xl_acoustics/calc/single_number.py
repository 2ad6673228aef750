"""Single-number estimates: the simplified model of EN 12354, and DIN 4109 Beiblatt 1 (1989)."""

import numpy as np

from xl_acoustics.calc.bands import Array, Values, lg

# ΔRw of a lining, by the lower edge of the third-octave band that holds its resonance.
LINING_FROM_200_HZ = {178: -1, 224: -3, 282: -5, 355: -7, 447: -9, 562: -10, 1780: -5}
LOWEST_RESONANCE = 30
DIN_REFERENCE_LENGTHS = {"floor": 4.5, "ceiling": 4.5, "wall": 2.8}
PAST_TIMBER_FLOOR = 65  # dB, in Beiblatt 1


def reduction_index(mass: Values) -> Array:
    return 37.5 * lg(mass) - 42


def impact_level(mass: Values) -> Array:
    return 164 - 35 * lg(mass)


def lining_improvement(f0: Values, rw: Values) -> Array:
    improvement = np.maximum(74.4 - 20 * lg(np.maximum(f0, LOWEST_RESONANCE)) - rw / 2, 0)
    for lowest, value in LINING_FROM_200_HZ.items():
        improvement = np.where(f0 >= lowest, value, improvement)
    return improvement


def floating_floor_improvement(mass: Values, stiffness: Values, screed: str) -> Array:
    if screed == "wet":
        return 13 * lg(mass) - 14.2 * lg(stiffness) + 20.8
    return (-0.21 * mass - 5.45) * lg(stiffness) + 0.46 * mass + 23.8


def combined_improvement(first: Values, second: Values) -> Array:
    """Two layers on one path; 0 is no layer."""
    smaller, larger = np.minimum(first, second), np.maximum(first, second)
    both = np.where(larger < 0, smaller + larger / 2, larger + smaller / 2)
    return np.where(first * second == 0, first + second, both)
