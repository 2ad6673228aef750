"""Improvement spectra of linings, double walls and floating floors. Cavities are in m, stiffness in MN/m³."""

import numpy as np

from xl_acoustics.calc.bands import EXACT, NOMINAL, Array, lg
from xl_acoustics.calc.models import Model

SCREED_SLOPES = {"wet": 30, "dry": 40, "asphalt": 40}
LEAST_BASE_RATIO = 10  # a calculated lining needs an element this many times its own mass (ISO 140-16 clause 4)


def lining_resonance(mass: float, cavity: float) -> float:
    return 80 / (cavity * mass) ** 0.5


def double_wall_resonance(leaf_mass: float, cavity: float) -> float:
    return lining_resonance(leaf_mass / 2, cavity)


def floating_resonance(mass: float, stiffness: float) -> float:
    return 160 * (stiffness / mass) ** 0.5


def _resonance_dip(f0: float, depth: float) -> Array:
    return depth * np.minimum(np.abs(lg(EXACT / f0)) / 0.2 - 1, 0)


def lining(mass: float, cavity: float, rigid: bool) -> Array:
    """NT TR 425 eq. 3.3."""
    f, f0 = EXACT, lining_resonance(mass, cavity)
    rise = np.where(f <= 55 / cavity, 20 * lg(f**2 * mass * cavity) - 77, 20 * lg(f * mass) - 42)
    return np.minimum(np.where(f < f0, 0, rise) + _resonance_dip(f0, 2), 9 if rigid else 20)


def double_wall(leaf_mass: float, cavity: float) -> Array:
    """Two untied leaves against one: NT TR 425 eq. 3.1."""
    f0 = double_wall_resonance(leaf_mass, cavity)
    return 6 + 20 * lg(np.clip(EXACT, f0, np.maximum(f0, 55 / cavity)) / f0) + _resonance_dip(f0, 6)


def floating_floor(mass: float, stiffness: float, screed: str) -> Array:
    """ISO 12354-2 Annex C."""
    return SCREED_SLOPES[screed] * lg(np.maximum(NOMINAL / floating_resonance(mass, stiffness), 1))


def screed_improvement(delta_l: Array, model: Model) -> Array:
    """A calculated floating floor's ΔR."""
    return np.minimum(delta_l, model.most_screed_dr)


def with_covering(floating: Array, covering: Array) -> Array:
    """A covering does not add to the floating floor under it; the better of the two counts."""
    return np.maximum(floating, covering)
