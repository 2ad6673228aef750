"""Elements, layers and junctions in words: `_faults` are probably slips, `_limits` lie outside a method's range."""

import math
from collections.abc import Iterable, Iterator

from xl_acoustics.calc import junctions, layers, single_number
from xl_acoustics.calc.models import DELTA, Model
from xl_acoustics.calc.plates import BOARDS, MATERIALS, Material, Plate
from xl_acoustics.messages import Topic
from xl_acoustics.project.plausibility import is_usual, unusual
from xl_acoustics.project.remarks import IMPACT, Kind, Remark, Stake

WOOD_FRAMES = "the empirical Kij can be 35 dB too low for wood frames; use measured Dv,ij,n or Dn,f there"
ABSENT_FLANK = (
    "it is absent, so it has no paths. A real room has four flanks, and the result can be too good without one. "
    "Choose its junction and what it is built of"
)
FINISH_ON_WALL = "is a floor finish, and this face is not the top of a floor"
SOLID_TIMBER = "its material is like solid timber, for which the element models were not checked; take R from a test"
_SIDEWAYS_IMPACT = "sideways impact sound agrees poorly with field tests, and has no published scatter"
_SIDEWAYS_DOUBT = 5.0  # dB; about the 90 % limits of downward impact sound, which is the better known
CUT_SCREED = Remark(
    Kind.NOTE,
    "the wall is taken to stand on the slab, with a floating floor in each room. If that runs on under the wall, cut "
    "or not, give the flank a Dn,f such as flank-screed instead",
    "Flank 1",
    Topic.CUT_SCREED,
)
CUT_BOARDS = (
    "its Kij holds only if the wall's inner boards are cut at the junction. If they run on, give the flank a Dn,f "
    "such as flank-steel-single instead"
)
BOARDS_RUNNING_ON = 13  # dB that the catalogue's Dn,f of such a wall is below the path by this Kij
TABLED_MASSES = (50, 700)  # kg/m²
_ABOUT_TABLED = (40, 770)  # kg/m²; so little beyond the tables moves a result by a decibel or two, as within them
_ABOUT_TEN_TIMES = 8  # the lining's ΔR is then 1 dB too high
_HIGHEST_RESONANCE = 160  # Hz
_DENSITY_RATIOS = (0.4, 1.6)  # own over published
_MASS_RATIOS = (0.7, 2.5)  # typed over density × thickness
_HOLLOW_DENSITIES = (900, 2100)  # kg/m³; the second has room for a topping
_LIGHTEST = {"aerated concrete": 250, "brick": 600}  # kg/m³; these are made in many densities
_HEAVIEST_TOPPING, _PLASTER = 150, 30  # kg/m²
_WIDEST_ON_DABS = 25  # mm
_THICKEST_TIED_LEAF = 250  # mm
_SOLID_BRICKWORK = ((0, 0.135), (0.16, 0.17), (0.21, 0.245))  # m; half a brick to one, in the usual formats
_THICKEST_AS_SOLID, _THICKEST_PANEL = 0.24, 0.32  # m; the last is of solid timber
_LIGHTEST_AS_SOLID = {"brick": 950, "lightweight concrete": 750}  # kg/m³, of walls of density class 1.0 and 0.8
_DENSEST_KIND, _DENSEST_WALL, _THICKEST_PLASTER = 1.25, 2600, 50  # of the published density; kg/m³; kg/m²
_SOFTEST_LAYER = 5  # MN/m³
_PERFORATED_DOUBT = 10  # dB; such units resonate across their thickness, within the rated bands


def is_timber_like(material: Material, density: float, thickness: float) -> bool:
    """Tell whether no masonry has these figures: blocks as light as this have slower waves, and lose less."""
    if thickness > _THICKEST_PANEL or (material.name and material.cl <= MATERIALS[material.name].cl):
        return False
    return (density <= 800 and material.cl > 2800) or (density <= 550 and (material.cl > 2100 or material.eta >= 0.015))


def is_masonry(material: Material, density: float) -> bool:
    """Tell whether it is like the concrete and brick of the buildings that the method was compared with."""
    return material == MATERIALS.get(material.name) or (1000 <= density <= 2700 and 1400 <= material.cl <= 4300)


def plate_faults(plate: Plate, material: Material, is_light: bool = False) -> Iterator[str]:
    """Say where a mass, thickness, density or loss factor does not fit the others, or any real plate."""
    mass, density, thickness = float(plate.mass), float(plate.density), float(plate.thickness)
    is_light = is_light or material.name in BOARDS
    yield from unusual("light element" if is_light else "masonry", round(mass))
    if not is_light and (material.name or mass < TABLED_MASSES[0]):
        yield from unusual("masonry thickness", round(thickness * 1000, 1))
    least = min(_LIGHTEST.get(material.name, density), _MASS_RATIOS[0] * density) * thickness
    if not least <= mass <= min(_MASS_RATIOS[1] * density * thickness, density * thickness + _HEAVIEST_TOPPING):
        yield (
            f"{mass:.0f} kg/m² is far from density × thickness, {density * thickness:.0f} kg/m². If both are right, "
            "give its own density"
        )
    published = MATERIALS.get(material.name)
    if published and published.density:
        if not _DENSITY_RATIOS[0] <= density / published.density <= _DENSITY_RATIOS[1]:
            yield f"{density:.0f} kg/m³ is far from the {published.density:.0f} kg/m³ of {material.name}"
    elif material.hollow and not _HOLLOW_DENSITIES[0] <= density <= _HOLLOW_DENSITIES[1]:
        yield f"its mass and thickness make {density:.0f} kg/m³, where about 1500 is usual for this material"
    elif not 300 <= density <= (2600 if published else 9000):
        yield f"its mass and thickness make {density:.0f} kg/m³, which is not likely for this material"
    is_of_blocks = not any(thinnest <= thickness <= thickest for thinnest, thickest in _SOLID_BRICKWORK)
    if material == MATERIALS["brick"] and is_of_blocks and math.isclose(mass, density * thickness):
        yield (
            f"without a mass, it is taken as solid brickwork of {mass:.0f} kg/m², but walls of this thickness are "
            "usually perforated. Give its mass with its plaster"
        )
    yield from unusual("loss factor", material.eta)


def wall_mass_faults(plate: Plate, material: Material) -> Iterator[str]:
    """Say where a wall has a mass that only a floor with a topping could have at this thickness."""
    if material.name and material.density:
        solid = material.density * plate.thickness
        most = min(_DENSEST_KIND * material.density, _DENSEST_WALL) * plate.thickness + _THICKEST_PLASTER
        if most < plate.mass <= solid + _HEAVIEST_TOPPING:
            yield (
                f"{plate.mass:.0f} kg/m² is more than {plate.thickness * 1000:.0f} mm of {material.name} weighs with "
                f"its plaster, which is about {solid + _PLASTER:.0f} kg/m². Is the mass that of a thicker wall?"
            )


def plate_limits(plate: Plate, model: Model, material: Material) -> Iterator[str]:
    """Say where a plate is unlike those on which the element model was checked."""
    if not _ABOUT_TABLED[0] <= plate.mass <= _ABOUT_TABLED[1]:
        yield f"{plate.mass:.0f} kg/m² is outside the 50-700 kg/m² of the model's published tables"
    elif is_timber_like(material, float(plate.density), float(plate.thickness)):
        yield SOLID_TIMBER
    if model is DELTA and plate.cl != MATERIALS["concrete"].cl:
        yield "the delta model was published for dense concrete only"


def perforation_doubt(plate: Plate, material: Material, results: Iterable[str]) -> Iterator[Remark]:
    """Doubt thick, light masonry, which no mass law covers (DIN 4109-32)."""
    density = min(float(plate.density), float((plate.mass - _PLASTER) / plate.thickness))
    if plate.thickness > _THICKEST_AS_SOLID and density < _LIGHTEST_AS_SOLID.get(material.name, 0):
        text = (
            f"masonry this thick and light is usually of perforated units, which can be {_PERFORATED_DOUBT} dB "
            "worse than their mass suggests. Give the maker's tested Rw under Products, and heavy as the "
            "element's Build"
        )
        size = dict.fromkeys(results, _PERFORATED_DOUBT)
        yield Remark(Kind.DOUBT, text, topic=Topic.PERFORATED_UNITS, size=size, figures={"size": _PERFORATED_DOUBT})


def screed_faults(mass: float, stiffness: float, screed: str) -> Iterator[str]:
    """Say where no such floating floor has this mass or stiffness."""
    yield from unusual(f"{screed} screed", mass)
    yield from unusual("stiffness", stiffness)


def screed_limits(mass: float, stiffness: float) -> Iterator[str]:
    """Say where a floating floor's layer is softer than its formula covers, or its resonance is too high."""
    if stiffness < _SOFTEST_LAYER:
        yield f"{stiffness:g} MN/m³ is softer than usual layers are; DIN 4109-34 states the formula for 6-50 MN/m³"
    if (f0 := layers.floating_resonance(mass, stiffness)) >= _HIGHEST_RESONANCE:
        yield f"its resonance is at {f0:.0f} Hz, where a real floor has a dip that the formula lacks"


def lining_faults(mass: float, cavity_mm: float) -> Iterator[str]:
    """Say where no lining has such boards or such a cavity."""
    yield from unusual("lining", mass)
    yield from unusual("lining cavity", cavity_mm)
    if is_usual("lining cavity", cavity_mm) and cavity_mm <= _WIDEST_ON_DABS:
        yield (
            f"boards on a cavity of {cavity_mm:g} mm are usually on dabs, and then gain nothing. The formula is for "
            "boards that stand free of the wall"
        )


def tied_leaf_faults(thickness_mm: float) -> Iterator[str]:
    """Say where a cavity wall's whole thickness seems to be typed as that of one leaf."""
    if thickness_mm > _THICKEST_TIED_LEAF:
        yield f"{thickness_mm:g} mm is very thick for a tied leaf. Give that of one leaf, not of the whole wall"


def lining_limits(mass: float, base_mass: float | None) -> Iterator[str]:
    """Say where an element is not about ten times as heavy as its lining."""
    if base_mass is not None and base_mass < _ABOUT_TEN_TIMES * mass:
        yield (
            f"the formula for a lining of {mass:g} kg/m² needs an element ten times as heavy, and this one has "
            f"{base_mass:.0f} kg/m² (ISO 140-16 clause 4)"
        )


def double_wall_faults(leaf_mass: float, cavity_mm: float) -> Iterator[str]:
    """Say where no heavy double wall has such a leaf or cavity."""
    yield from unusual("leaf", leaf_mass)
    yield from unusual("double cavity", cavity_mm)


def light_on_heavy_limits(junction: str, path: str, m_i: float, m_perp: float) -> Iterator[str]:
    """Yield a doubt if the heavy element of this junction is too light. The arguments are those of `kij`."""
    if (junction, path) == ("light_on_heavy", "across") and m_i <= junctions.LIGHT_ON_HEAVY_MASS_RATIO * m_perp:
        yield "this junction's formula needs a heavy element with over three times the light one's mass"


def clt_limits(one_mass: float, other_mass: float) -> Iterator[str]:
    """Say where two panels are more unequal than those that were measured."""
    if not junctions.CLT_MASS_RATIOS[0] <= one_mass / other_mass <= junctions.CLT_MASS_RATIOS[1]:
        yield "the Kij of cross-laminated timber was found for panels whose masses are within a factor of 2"


def mass_law_limits(mass: float, is_impact: bool) -> Iterator[str]:
    """Say where a mass is outside the range that EN 12354 states for its single-number laws."""
    lightest, heaviest, law = (100, 600, "Ln,eq,w") if is_impact else (150, 1500, "Rw")
    if not lightest <= mass <= heaviest:
        yield f"{mass:g} kg/m²: the mass law for {law} is stated for {lightest:g}-{heaviest:g} kg/m²"


def lining_rating_limits(f0: float, rw: float) -> Iterator[str]:
    """Say where a resonance or a base wall is outside the table of ΔRw."""
    if f0 < single_number.LOWEST_RESONANCE:
        yield f"f₀ = {f0:.0f} Hz is below the 30 Hz where the estimate of ΔRw starts; 30 Hz is used"
    if f0 >= min(single_number.LINING_FROM_200_HZ) and not 20 <= rw <= 60:
        yield f"above the 160 Hz band, the estimate of ΔRw is for an Rw of 20-60 dB, and this is {rw:.0f}"


def sideways_doubt(impact: Stake | None) -> Remark:
    """Return the doubt about sideways impact sound. It is scatter on both sides, so without a verdict it is a note."""
    size = {} if impact is None or impact.spare is None else {IMPACT: _SIDEWAYS_DOUBT}
    return Remark(Kind.DOUBT, _SIDEWAYS_IMPACT, "Impact", Topic.SIDEWAYS_IMPACT, size=size)
