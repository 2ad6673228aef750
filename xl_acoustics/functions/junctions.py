"""Junctions: vibration reduction, edge absorption and velocity level differences."""

from typing import Annotated, Any

import numpy as np

from xl_acoustics.calc import junctions, paths, plates, room_junctions
from xl_acoustics.calc.bands import NO_CHANGE, NOMINAL, Array, Values
from xl_acoustics.calc.citations import citation
from xl_acoustics.calc.naming import name_step, named
from xl_acoustics.calc.room_junctions import RoomJunction
from xl_acoustics.calc.rooms import SIDES
from xl_acoustics.cells import scalars, spectra
from xl_acoustics.errors import InputError
from xl_acoustics.functions.arguments import AreaI, AreaJ, JunctionLength, LengthI, LengthJ, level_row
from xl_acoustics.functions.registry import Arg, Example, at_500_hz, explain_with, warn_of, worksheet_function
from xl_acoustics.project import limits
from xl_acoustics.project.choices import ROOM_JUNCTION

_HEAVY, _LIGHT = citation(paths.velocity_difference), citation(paths.at_least_minimum)
_NORMALISED = citation(paths.velocity_difference_from_normalised)

FlankMass = Annotated[float | None, Arg("Surface mass of the flank in that room; blank if absent", scalars.MASS)]
KijTo = Annotated[Array | None, Arg("Kij to a neighbour at this edge, dB; blank for none", spectra.IMPROVEMENT)]
NeighbourFc = Annotated[float | None, Arg("That neighbour's fc; blank leaves it out", scalars.FREQUENCY)]
VelocityDifference = Annotated[Array, Arg("Measured velocity level difference, dB", spectra.IMPROVEMENT)]


@worksheet_function(
    *citation(junctions.kij),
    Example('"rigid_t","through",100,1000,500', "25.5"),
)
def kij(
    junction: Annotated[str, Arg("Junction type", scalars.one_of(junctions.FORMULAS))],
    path: Annotated[str, Arg("Way over the junction", scalars.one_of(("through", "corner", "across")))],
    m_i: Annotated[float, Arg("Surface mass of the element that carries the path", scalars.MASS)],
    m_perp: Annotated[float, Arg("Surface mass of the element that stands across it", scalars.MASS)],
    frequency: Annotated[
        float | None, Arg("For one value instead of a spectrum", scalars.Number(20, 20_000, "Hz"))
    ] = None,
) -> Array | float:
    """Vibration reduction index Kij of a junction, dB."""
    if path not in junctions.FORMULAS[junction]:
        raise InputError(f"path: {junction} has no {path} path; it has {', '.join(junctions.FORMULAS[junction])}")
    explain_with(lambda: f"M = {np.log10(m_perp / m_i):.3f}")
    if junction.startswith("light"):
        explain_with(lambda: f"Note that {limits.WOOD_FRAMES}")
    warn_of(limits.light_on_heavy_limits(junction, path, m_i, m_perp))
    if junction.startswith("clt"):
        warn_of(limits.clt_limits(m_i, m_perp))
    return junctions.kij(junction, path, m_i, m_perp, named(NOMINAL) if frequency is None else frequency)


@worksheet_function(
    *citation(room_junctions.kij_arguments),
    Example('"rigid_cross",500,200,300', "250", column=3),
)
def junction_paths(
    junction: Annotated[RoomJunction | None, Arg("Junction between two rooms", ROOM_JUNCTION)],
    m_separating: Annotated[float, Arg("Surface mass of the separating element", scalars.MASS)],
    m_source: FlankMass = None,
    m_receiving: FlankMass = None,
    wider: Annotated[str, Arg("The room that reaches past this edge, if any", scalars.one_of(SIDES))] = "",
) -> list[list[Any]]:
    """KIJ's four arguments for the paths Ff, Fd, Df and onward along the separating element; a blank row is no path."""
    found: list[room_junctions.KijArguments | None] = [None] * len(room_junctions.JUNCTION_PATHS)
    has_source, has_receiving = m_source is not None, m_receiving is not None
    if (wider == "source" and not has_receiving) or (wider == "receiving" and not has_source):
        raise InputError("wider: where one room is wider, the other room's flank needs a mass")
    if junction and (has_source or has_receiving):
        built = room_junctions.as_built(junction, has_source, has_receiving, wider)
        found = room_junctions.kij_arguments(built, m_separating, m_source, m_receiving)
    return [list(arguments or [None] * 4) for arguments in found]


@worksheet_function(*citation(junctions.kij_outer_leaf), at_500_hz("285,180", "8.0"))
def kij_outer_leaf(
    m_inner: Annotated[float, Arg("Surface mass of the inner leaf", scalars.MASS)],
    m_outer: Annotated[float, Arg("Surface mass of the outer leaf", scalars.MASS)],
) -> Array:
    """Kij along the unbroken outer leaf of a tied cavity wall, dB."""
    explain_with(lambda: "Computed as printed, where the outer leaf's mass cancels")
    return junctions.kij_outer_leaf(m_inner, m_outer) + NO_CHANGE


@worksheet_function(*citation(junctions.kij_minimum), Example("4,10,10", "-0.97"))
def kij_min(length: JunctionLength, area_i: AreaI, area_j: AreaJ) -> Values:
    """The least Kij that a junction may be given, dB."""
    return junctions.kij_minimum(length, area_i, area_j)


@worksheet_function(
    *citation(junctions.kij_measured),
    at_500_hz(f"{level_row(12)},{level_row(16)},4,{level_row(8)},{level_row(8)}", "10.99"),
)
def kij_measured(
    dv_ij: VelocityDifference, dv_ji: VelocityDifference, length: JunctionLength, a_i: LengthI, a_j: LengthJ
) -> Array:
    """Kij from velocity level differences measured in both directions, dB."""
    return junctions.kij_measured(dv_ij, dv_ji, length, a_i, a_j)


@worksheet_function(*citation(plates.edge_absorption), at_500_hz(f"{level_row(10)},250", "0.050"))
def edge_absorption(
    kij_1: KijTo = None,
    fc_1: NeighbourFc = None,
    kij_2: KijTo = None,
    fc_2: NeighbourFc = None,
    kij_3: KijTo = None,
    fc_3: NeighbourFc = None,
    at_most: Annotated[
        float | None, Arg("A limit; 0.5 where it runs past a light element", scalars.Number(0.01, 5))
    ] = None,
) -> Array:
    """Absorption coefficient α of an element's edge, from up to three neighbours there."""
    neighbours = ((kij_1, fc_1), (kij_2, fc_2), (kij_3, fc_3))
    terms = (plates.edge_absorption(k, fc) for k, fc in neighbours if k is not None and fc is not None)
    alpha = sum(terms, NO_CHANGE.copy())
    alpha = alpha if at_most is None else np.minimum(alpha, at_most)
    return name_step(alpha, "α", "Absorption coefficient of the edge")


@worksheet_function(
    f"{_HEAVY.equation}. light: {_LIGHT.equation}. normalised: {_NORMALISED.equation}",
    f"{_HEAVY.source}; {_NORMALISED.source}",
    at_500_hz(f"{level_row(10)},4,{level_row(8)},{level_row(8)}", "13.01"),
)
def dv_situ(
    kij: Annotated[Array, Arg("Kij, or Dv,ij,n with the rule normalised, dB", spectra.IMPROVEMENT)],
    length: JunctionLength,
    a_i: LengthI,
    a_j: LengthJ,
    rule: Annotated[
        str,
        Arg(
            "heavy unless given; light where either element has a = S", scalars.one_of(("heavy", "light", "normalised"))
        ),
    ] = "heavy",
    area_i: Annotated[float | None, Arg("Area of element i, for light and normalised", scalars.AREA)] = None,
    area_j: Annotated[float | None, Arg("Area of element j, for light and normalised", scalars.AREA)] = None,
) -> Array:
    """Direction-averaged velocity level difference over a junction in the building, dB."""
    if rule == "heavy":
        return paths.velocity_difference(kij, length, a_i, a_j)
    if area_i is None or area_j is None:
        raise InputError(f"area_i, area_j: the rule {rule} needs both")
    if rule == "normalised":
        return paths.velocity_difference_from_normalised(kij, length, area_i, area_j)
    return paths.velocity_difference(paths.at_least_minimum(kij, length, area_i, area_j), length, a_i, a_j)
