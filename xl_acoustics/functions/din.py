"""DIN 4109-2:2018."""

from collections.abc import Iterable
from typing import Annotated, Any

from xl_acoustics.calc import din, junctions, single_number, timber_floors
from xl_acoustics.calc.bands import Values
from xl_acoustics.calc.citations import citation
from xl_acoustics.calc.naming import name_step
from xl_acoustics.calc.symbolic import either
from xl_acoustics.cells import scalars
from xl_acoustics.errors import InputError
from xl_acoustics.functions.arguments import Mass
from xl_acoustics.functions.registry import Arg, Example, warn, worksheet_function
from xl_acoustics.project.choices import (
    IMPACT_POSITION,
    ROOM_USE,
    TIMBER_CEILING,
    TIMBER_SCREED,
    TIMBER_WALLS,
    TWIN_SITUATION,
)


class _Covered(scalars.Choice[str]):
    """Names what the standard has, and this add-in leaves out."""

    def __init__(self, covered: Iterable[str], left_out: Iterable[str], remedy: str, what: str = "") -> None:
        super().__init__({name: name for name in covered}, also={name: name for name in left_out})
        self._remedy, self._what = remedy, what

    def __call__(self, value: Any) -> str:
        if (name := super().__call__(value)) not in self.names:
            raise InputError(f"this add-in lacks DIN 4109-2's rule for {self._what or name}; {self._remedy}")
        return name


_MATERIAL = _Covered(
    din.MASS_LAWS,
    (*din.LEFT_OUT, "light partition"),
    "it has mass laws for solid single leaves only, so a light partition or a timber floor needs its own Rw, and a "
    "twin wall RW_TWIN_DIN or its own inputs",
)
_ONLY_RIGID = "it has rigid T and cross junctions only"
_JUNCTION = _Covered(din.JUNCTIONS, junctions.FORMULAS, _ONLY_RIGID, "this junction")
_PATH = _Covered(("through", "corner"), ("across",), _ONLY_RIGID, "this junction")


def _refuse_outside(mass: float, lightest: float, heaviest: float, what: str) -> None:
    if mass < lightest or mass > heaviest:
        raise InputError(
            f"mass: {mass:g} kg/m² is outside the {lightest:g}-{heaviest:g} kg/m² that DIN 4109-2 has for {what}"
        )


@worksheet_function(
    *citation(din.reduction_index),
    Example('"concrete",432', "59.2"),
)
def rw_mass_din(material: Annotated[str, Arg("Material", _MATERIAL)], mass: Mass) -> Values:
    """Rw of a solid single-leaf element from its mass, dB."""
    laws = din.MASS_LAWS[material]
    _refuse_outside(mass, laws[0].lightest, laws[-1].heaviest, material)
    return din.reduction_index(laws, mass)


@worksheet_function(
    *citation(din.kij),
    Example('"rigid_t","through",308,432', "7.9"),
)
def kij_din(
    junction: Annotated[str, Arg("Junction type; DIN's others are left out", _JUNCTION)],
    path: Annotated[str, Arg("Way over the junction", _PATH)],
    m_i: Annotated[float, Arg("Surface mass of the element that carries the path", scalars.MASS)],
    m_perp: Annotated[float, Arg("Surface mass of the element that stands across it", scalars.MASS)],
) -> Values:
    """Vibration reduction index Kij of a rigid junction, dB."""
    return din.kij(junction, path, m_i, m_perp)


@worksheet_function(
    *citation(din.impact_correction),
    Example("442,300", "1.5"),
)
def k_impact_din(
    mass: Annotated[float, Arg("Surface mass of the bare slab", scalars.MASS)],
    flank_mass: Annotated[float, Arg("Mean surface mass of the solid flanks that have no lining", scalars.MASS)],
    ceiling: Annotated[bool, Arg("Whether there is a suspended ceiling, no unless given", scalars.FLAG)] = False,
) -> Values:
    """Correction K of a heavy floor's impact level for flanking, dB."""
    _refuse_outside(mass, *din.FLOOR_MASSES, "heavy floors")
    return din.impact_correction(mass, flank_mass, ceiling)


@worksheet_function(
    "Ln,eq,w = 164 − 35 lg m, for 100-720 kg/m²", "DIN 4109-2:2018 (second-hand)", Example("442", "71.4")
)
def lnw_mass_din(mass: Annotated[float, Arg("Surface mass of the bare slab", scalars.MASS)]) -> Values:
    """Ln,eq,w of a bare heavy floor, dB."""
    _refuse_outside(mass, *din.FLOOR_MASSES, "heavy floors")
    level = single_number.impact_level(mass)
    return name_step(level, "Ln,eq,w", "Impact rating of a bare heavy floor, dB", "DIN 4109-2:2018 (second-hand)")


@worksheet_function(
    "L′n,w = Ln,eq,w − ΔLw − K_T. Beside or diagonally below 5; one room between 10; above 10, in a frame building 20; "
    "across a house joint 15",
    "DIN 4109-2:2018 (second-hand, from one digest)",
    Example('"above"', "10"),
)
def kt_impact_din(position: Annotated[str, Arg("Where the receiving room lies", IMPACT_POSITION)]) -> float:
    """Correction K_T of a heavy floor's impact level, for a room that is not below it, dB."""
    return float(din.POSITIONS[position].correction)


@worksheet_function(*citation(din.twin_wall_index), Example('308,308,"separate_foundations",50', "71.1"))
def rw_twin_din(
    mass_1: Annotated[float, Arg("Surface mass of the leaf on the receiving side", scalars.MASS)],
    mass_2: Annotated[float, Arg("Surface mass of the other leaf", scalars.MASS)],
    situation: Annotated[str, Arg("Where the rooms lie", TWIN_SITUATION)],
    joint_mm: Annotated[
        float, Arg("Width of the wool-filled joint, 30 unless given", scalars.MILLIMETRES)
    ] = din.NARROWEST_JOINT,
    flank_mass: Annotated[
        float | None, Arg("Mean surface mass of the solid flanks that have no lining, for K", scalars.MASS)
    ] = None,
) -> Values:
    """R′w of a heavy twin party wall, with all its flanking, dB."""
    left_out = "is left out of DIN 4109-2's rule for a twin wall"
    for name, mass in (("mass_1", mass_1), ("mass_2", mass_2)):
        if mass < din.LIGHTEST_WALL:
            raise InputError(f"{name}: a leaf of {mass:g} kg/m², under {din.LIGHTEST_WALL}, {left_out}")
    if joint_mm < din.NARROWEST_JOINT:
        raise InputError(f"joint_mm: a joint of {joint_mm:g} mm, under {din.NARROWEST_JOINT}, {left_out}")
    where = din.SITUATIONS[situation]
    gain = where.gain + either(joint_mm >= din.WIDE_JOINT, din.WIDE_JOINT_GAIN * where.gains_by_wide_joint, 0)
    flanking: Values = 0
    if situation == din.UPPER_STOREY:
        if flank_mass is None:
            warn("flank_mass: is not given, so K is 0, which holds only if the flanks are heavier than the leaf")
        else:
            flanking = din.impact_correction(mass_1, flank_mass, ceiling=False)
    return din.twin_wall_index(mass_1, mass_2, gain, flanking)


@worksheet_function(*citation(din.facade_requirement), Example('71,"dwelling",10,12', "41.2"))
def rw_required_din(
    la: Annotated[float, Arg("DIN's decisive outdoor level", scalars.RATING)],
    use: Annotated[str, Arg("The room's use; DIN's others are left out", ROOM_USE)],
    area: Annotated[float, Arg("Area of all the room's exposed sides", scalars.AREA)],
    floor_area: Annotated[float, Arg("The room's floor area", scalars.AREA)],
) -> Values:
    """What DIN 4109-1 asks of a facade's R′w − 2, dB."""
    return din.facade_requirement(la, din.ROOM_USES[use], area, floor_area)


TimberWalls = Annotated[str, Arg("The boards of the walls below", TIMBER_WALLS)]


@worksheet_function(*citation(timber_floors.deck_correction), Example('"timber","rigid_or_none",21', "23"))
def k1_timber_din(
    walls: TimberWalls,
    ceiling: Annotated[str, Arg("The ceiling under the floor", TIMBER_CEILING)],
    ceiling_gain: Annotated[
        float, Arg("Of solid timber with a ceiling: its Ln,w without that, less its Ln,w", scalars.Number(0, 60, "dB"))
    ] = 0,
) -> Values:
    """Correction K1 of a timber floor's impact level, for the path from its deck into the walls below, dB."""
    return timber_floors.deck_correction(walls, ceiling, ceiling_gain)


@worksheet_function(*citation(timber_floors.screed_edge_correction), Example('"plasterboard","on_wool",37', "5"))
def k2_timber_din(
    walls: TimberWalls,
    screed: Annotated[str, Arg("The screed on the floor", TIMBER_SCREED)],
    level: Annotated[float, Arg("Ln,w + K1", scalars.RATING)],
) -> Values:
    """Correction K2 of a timber floor's impact level, for the path from the screed's edge through the walls, dB."""
    return timber_floors.screed_edge_correction(walls, screed, level)
