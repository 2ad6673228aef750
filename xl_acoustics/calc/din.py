"""Where DIN 4109-2:2018 differs from the simplified model of EN 12354."""

from typing import NamedTuple

import numpy as np

from xl_acoustics.calc.bands import Array, Values, lg
from xl_acoustics.calc.layers import SPRING_RESONANCE


class MassLaw(NamedTuple):
    """Rw = slope · lg m + offset, within these masses."""

    slope: float
    offset: float
    lightest: float
    heaviest: float


# The masses are the ranges that DIN 4109-2:2018 gives its laws, in kg/m² (second-hand).
_DENSE = (MassLaw(30.9, -22.2, 65, 720),)
MASS_LAWS = {
    "concrete": _DENSE,
    "sand-lime brick": _DENSE,
    "brick": _DENSE,
    "lightweight concrete": (MassLaw(30.9, -20.2, 140, 480),),
    "aerated concrete": (MassLaw(32.6, -22.5, 50, 150), MassLaw(26.1, -8.4, 150, 300)),
}
FLOOR_MASSES = (100, 720)  # kg/m²; the range of its impact level
LEFT_OUT = ("timber floor", "double wall")
JUNCTIONS = ("rigid_t", "rigid_cross")


def reduction_index(laws: tuple[MassLaw, ...], mass: Values) -> Array:
    """Rw of a solid single leaf, dB.

    30.9 lg m − 22.2; lightweight concrete 30.9 lg m − 20.2; aerated 32.6 lg m − 22.5, above 150 kg/m² 26.1 lg m − 8.4

    Source: DIN 4109-2:2018 (second-hand)
    """
    first, last = (law.slope * lg(mass) + law.offset for law in (laws[0], laws[-1]))
    return first if len(laws) == 1 else np.where(mass <= laws[0].heaviest, first, last)


def kij(junction: str, path: str, m_i: Values, m_perp: Values) -> Array:
    """Kij of a rigid junction, dB, with M = lg(m_perp/m_i).

    T: 5.7 + 14.1M + 5.7M², from M = 0.215 8 + 6.8M; corner 4.7 + 5.7M². Cross: 8.7 + 17.1M + 5.7M², from M = 0.182 9.6
    + 11M; corner 5.7 + 15.4M²

    Source: DIN 4109-2:2018 (second-hand)
    """
    m = lg(m_perp / m_i)
    if path == "corner":
        return 4.7 + 5.7 * m**2 if junction == "rigid_t" else 5.7 + 15.4 * m**2
    if junction == "rigid_t":
        return np.where(m < 0.215, 5.7 + 14.1 * m + 5.7 * m**2, 8 + 6.8 * m)
    return np.where(m < 0.182, 8.7 + 17.1 * m + 5.7 * m**2, 9.6 + 11 * m)


def resonance(stiffness: Values, layer_mass: Values, base_mass: Values) -> Array:
    """Resonance frequency of a layer and its base, Hz; the stiffness s is in MN/m³.

    f₀ = 160√(s (1/m + 1/m_base))

    Source: DIN 4109-2:2018 (second-hand)
    """
    return SPRING_RESONANCE * np.sqrt(stiffness * (1 / layer_mass + 1 / base_mass))


def impact_correction(mass: Values, flank_mass: Values, ceiling: bool) -> Array:
    """What flanking adds to a heavy floor's impact level, dB; m_f is the flanks' mean mass.

    K = 0.6 + 5.5 lg(m/m_f), or 0 if m_f > m; with a suspended ceiling, −5.3 + 10.2 lg(m/m_f)

    Source: DIN 4109-2:2018 (second-hand)
    """
    ratio = lg(mass / flank_mass)
    return -5.3 + 10.2 * ratio if ceiling else np.where(flank_mass > mass, 0, 0.6 + 5.5 * ratio)
