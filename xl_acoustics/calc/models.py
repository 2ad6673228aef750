"""The three element models, each a table of constants and rules."""

import math
from dataclasses import dataclass, field, replace

from xl_acoustics.calc.bands import EXACT, NOMINAL, Array


@dataclass(frozen=True, eq=False)
class Model:
    name: str
    source: str
    frequencies: Array = field(repr=False)
    c0: float
    rho0: float
    sigma_max: float
    wall_opening: tuple[float, float]
    slab_opening: tuple[float, float]
    family: str  # whose transmission factor and laboratory loss factor apply
    mass_term_range: tuple[float, float]  # 5 lg(m/200), with m held within this
    least_r_offsets: tuple[float, float] = (-math.inf, -math.inf)  # R ≥ 20 lg m + this, for walls and slabs
    impact_slopes: tuple[float, float] = (0, 0)  # times lg(f/250), for solid and hollow slabs
    impact_sigma: float | None = None
    impact_flat_above: int = 5000
    most_screed_dr: float = 12  # dB; the most that NT TR 425 has for a screed, and its scatter was found with
    own_size_in_situ: bool = False  # in a building, work from the element's own size and η instead of correcting


NORDIC = Model(
    name="nordic",
    source="NT TR 425 (1998) clauses 3.1, 3.4 and 3.9",
    frequencies=EXACT,
    c0=343,
    rho0=1.205,
    sigma_max=1,
    wall_opening=(4, 3),
    slab_opening=(4, 3),
    family="nordic",
    mass_term_range=(0, math.inf),
    impact_slopes=(7.5, 7.5),
)
DELTA = replace(
    NORDIC,
    name="delta",
    source="DELTA note K 870149 (2001)",
    slab_opening=(5, 4),
    mass_term_range=(200, 690),
    least_r_offsets=(-15, -16),
    impact_slopes=(2.5, 7.5),
    impact_sigma=1,
    impact_flat_above=3150,
)
ISO = Model(
    name="iso",
    source="ISO 12354-1:2017 Annexes B and C, and -2 Annex B (second-hand)",
    frequencies=NOMINAL,
    c0=340,
    rho0=1.29,
    sigma_max=2,
    wall_opening=(3.75, 2.65),
    slab_opening=(3.75, 2.65),
    family="iso",
    mass_term_range=(200, 200),
    most_screed_dr=math.inf,
    own_size_in_situ=True,
)
MODELS = {model.name: model for model in (NORDIC, DELTA, ISO)}
