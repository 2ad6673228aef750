"""Where the method for an element or a layer is used outside what it was shown to do, in words."""

from collections.abc import Iterator

from xl_acoustics.calc import junctions, layers, single_number
from xl_acoustics.calc.models import DELTA, Model
from xl_acoustics.calc.plates import MATERIALS, Material, Plate
from xl_acoustics.project.plausibility import unusual

WOOD_FRAMES = "the empirical Kij can be 35 dB too low for wood frames; use measured Dv,ij,n or Dn,f there"
ABSENT_FLANK = "absent, so it has no paths; a real room has four flanks, and the result is too good without one"
FINISH_ON_WALL = "is a floor finish, and this face is not the top of a floor"
SOLID_TIMBER = "its material is like solid timber, for which the element models were not checked; take R from a test"
TABLED_MASSES = (50, 700)
_HIGHEST_RESONANCE = 160  # Hz
_DENSITY_RATIOS = (0.4, 1.6)  # own over published


def is_timber_like(density: float, cl: float, eta: float) -> bool:
    """Masonry as light as this has slower waves, and loses less."""
    return density <= 800 and (
        cl > 2100 or (density <= 550 and eta >= 0.015 and cl != MATERIALS["lightweight concrete"].cl)
    )


def is_masonry(material: Material, density: float) -> bool:
    """Like the concrete and brick of the buildings that the method was compared with."""
    return material == MATERIALS.get(material.name) or (1000 <= density <= 2700 and 1400 <= material.cl <= 4300)


def plate_warnings(plate: Plate, model: Model, material: Material) -> Iterator[str]:
    if not TABLED_MASSES[0] <= plate.mass <= TABLED_MASSES[1]:
        yield f"{plate.mass:.0f} kg/m² is outside the 50-700 kg/m² of the model's published tables"
    elif is_timber_like(float(plate.density), material.cl, material.eta):
        yield SOLID_TIMBER
    if not 0.7 <= plate.mass / (plate.density * plate.thickness) <= 2.5:
        yield f"{plate.mass:.0f} kg/m² is far from density × thickness, {plate.density * plate.thickness:.0f} kg/m²"
    published = MATERIALS.get(material.name)
    if published and published.density:
        if not _DENSITY_RATIOS[0] <= plate.density / published.density <= _DENSITY_RATIOS[1]:
            yield f"{plate.density:.0f} kg/m³ is far from the {published.density:.0f} kg/m³ of {material.name}"
    elif not 300 <= plate.density <= (2600 if published else 9000):
        yield f"its mass and thickness make {plate.density:.0f} kg/m³, which is no such material"
    yield from unusual("loss factor", material.eta)
    if model is DELTA and plate.cl != MATERIALS["concrete"].cl:
        yield "the delta model was published for dense concrete only"


def screed_warnings(mass: float, stiffness: float, screed: str) -> Iterator[str]:
    yield from unusual(f"{screed} screed", mass)
    yield from unusual("stiffness", stiffness)
    if (f0 := layers.floating_resonance(mass, stiffness)) >= _HIGHEST_RESONANCE:
        yield f"its resonance is at {f0:.0f} Hz, where a real floor has a dip that the formula lacks"


def lining_warnings(mass: float, cavity_mm: float, base_mass: float | None) -> Iterator[str]:
    yield from unusual("lining", mass)
    yield from unusual("lining cavity", cavity_mm)
    if base_mass is not None and base_mass < layers.LEAST_BASE_RATIO * mass:
        yield (
            f"the formula for a lining of {mass:g} kg/m² needs an element ten times as heavy, and this one has "
            f"{base_mass:.0f} kg/m² (ISO 140-16 clause 4)"
        )


def double_wall_warnings(leaf_mass: float, cavity_mm: float) -> Iterator[str]:
    yield from unusual("leaf", leaf_mass)
    yield from unusual("double cavity", cavity_mm)


def light_on_heavy_warnings(junction: str, path: str, m_i: float, m_perp: float) -> Iterator[str]:
    if (junction, path) == ("light_on_heavy", "across") and m_i <= junctions.LIGHT_ON_HEAVY_MASS_RATIO * m_perp:
        yield "this junction's formula needs a heavy element with over three times the light one's mass"


def clt_warnings(one_mass: float, other_mass: float) -> Iterator[str]:
    if not junctions.CLT_MASS_RATIOS[0] <= one_mass / other_mass <= junctions.CLT_MASS_RATIOS[1]:
        yield "the Kij of cross-laminated timber was found for panels whose masses are within a factor of 2"


def mass_law_warnings(mass: float, lightest: float, heaviest: float, law: str) -> Iterator[str]:
    if not lightest <= mass <= heaviest:
        yield f"{mass:g} kg/m²: the mass law for {law} is stated for {lightest:g}-{heaviest:g} kg/m²"


def lining_rating_warnings(f0: float, rw: float) -> Iterator[str]:
    if f0 < single_number.LOWEST_RESONANCE:
        yield f"f₀ = {f0:.0f} Hz is below the 30 Hz where the estimate of ΔRw starts; 30 Hz is used"
    if f0 >= min(single_number.LINING_FROM_200_HZ) and not 20 <= rw <= 60:
        yield f"above the 160 Hz band, the estimate of ΔRw is for an Rw of 20-60 dB, and this is {rw:.0f}"
