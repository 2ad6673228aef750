"""The three element models, each a table of constants and rules."""

import math
from dataclasses import dataclass, field, replace

from xl_acoustics.calc.bands import EXACT, NOMINAL, Array


@dataclass(frozen=True, eq=False)
class Model:
    """How one publication calculates a homogeneous element. Its figures are those of its `source`."""

    name: str
    source: str
    frequencies: Array = field(repr=False)
    c0: float  # speed of sound in air, m/s
    rho0: float  # density of air, kg/m³
    sigma_max: float  # the largest radiation factor
    wall_opening: tuple[float, float]  # the sides of the laboratory's opening, m
    slab_opening: tuple[float, float]
    family: str  # whose transmission factor and laboratory loss factor apply
    mass_term_range: tuple[float, float]  # 5 lg(m/200), with m held within this
    least_wall_offset: float = -math.inf  # dB; R ≥ 20 lg m + this
    least_slab_offset: float = -math.inf
    solid_impact_slope: float = 0  # dB a decade; Ln gets this times lg(f/250)
    hollow_impact_slope: float = 0
    impact_sigma: float | None = None  # the radiation factor for Ln, if not the plate's own
    impact_flat_above: int = 5000  # Hz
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
    solid_impact_slope=7.5,
    hollow_impact_slope=7.5,
)
DELTA = replace(
    NORDIC,
    name="delta",
    source="DELTA note K 870149 (2001)",
    slab_opening=(5, 4),
    mass_term_range=(200, 690),
    least_wall_offset=-15,
    least_slab_offset=-16,
    solid_impact_slope=2.5,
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
