"""How the junction types stand between two rooms, and which paths each then has."""

from dataclasses import dataclass, replace
from functools import cache
from typing import NamedTuple

from xl_acoustics import data
from xl_acoustics.calc.junctions import FORMULAS
from xl_acoustics.calc.naming import equation, name_step
from xl_acoustics.errors import InputError

LEAST_STEP = 0.5  # m; rooms that are offset by less count as aligned (DIN 4109-2)
# "onward" runs along the separating element, straight on past the junction.
JUNCTION_PATHS = ("Ff", "Fd", "Df", "onward")


class KijArguments(NamedTuple):
    """What `junctions.kij` takes for one path."""

    formula: str
    path: str
    m_i: float
    m_perp: float


@dataclass(frozen=True, eq=False)
class RoomJunction:
    """A junction type turned so that it is known which element separates the rooms."""

    name: str
    words: str
    description: str
    formula: str
    along_flank: str  # the formula's path from one half of the flank to the other, if it has one
    onward: str  # its path along the separating element, where that carries on
    light: str  # which elements it takes to be light: "flank", "separating", "both" or neither
    with_one_half: str  # what it becomes when the flank is in one room only
    stepped_formula: str  # the T that it becomes where one room is wider,
    stepped_path: str  # and the path along the bar of that T
    wider: str = ""  # the room that reaches past this edge

    @property
    def is_clt(self) -> bool:
        """Whether it joins panels of cross-laminated timber."""
        return self.formula.startswith("clt")


ROOM_JUNCTIONS = {row["name"]: RoomJunction(**row) for row in data.table("junctions")}


def wider_room(step: float) -> str:
    """Return the room that reaches past an edge with this step in m; empty where the rooms count as aligned."""
    if step >= LEAST_STEP:
        return "source"
    return "receiving" if step <= -LEAST_STEP else ""


@cache
def as_built(junction: RoomJunction, has_source: bool, has_receiving: bool, wider: str = "") -> RoomJunction:
    """Return the junction that results when only these halves of the flank exist, or one room is wider."""
    if wider:
        if not junction.stepped_formula:
            raise InputError(f"the method has no answer for a step at a junction of type {junction.name}")
        return replace(junction, formula=junction.stepped_formula, wider=wider)
    if has_source and has_receiving:
        if not junction.along_flank:
            raise InputError(f"{junction.name} has a flank in one room only; set the other room's flank to none")
        return junction
    if junction.with_one_half:
        return ROOM_JUNCTIONS[junction.with_one_half]
    if "corner" not in FORMULAS[junction.formula]:
        raise InputError(f"{junction.name} needs a flank in both rooms")
    return junction


@equation()
def kij_arguments(
    junction: RoomJunction, separating: float, source: float | None, receiving: float | None
) -> list[KijArguments | None]:
    """From the three surface masses, the arguments of `kij` for each of JUNCTION_PATHS; None for no such path.

    Straight-on paths take the mean mass of the flank's halves, corner paths the two elements on the path

    Source: A convention of this add-in
    """
    formula = junction.formula
    if junction.wider:
        stem = receiving if junction.wider == "source" else source
        assert stem is not None
        corner = KijArguments(formula, "corner", separating, stem)
        straight = KijArguments(formula, junction.stepped_path, separating, stem)
        return [corner, straight, corner, None] if junction.wider == "source" else [corner, corner, straight, None]
    along: KijArguments | None = None
    mean = receiving if source is None else source
    if source is not None and receiving is not None:
        mean = (source + receiving) / 2
        masses = (source, receiving) if formula == "thickness_change" else (mean, separating)
        along = KijArguments(formula, junction.along_flank, *masses) if junction.along_flank else None
    joined = "corner" in FORMULAS[formula]
    name_step(mean, "m′mean", "Mean surface mass of the flank's halves, kg/m²")
    return [
        along,
        KijArguments(formula, "corner", source, separating) if source is not None and joined else None,
        KijArguments(formula, "corner", separating, receiving) if receiving is not None and joined else None,
        KijArguments(formula, junction.onward, separating, mean) if junction.onward and mean is not None else None,
    ]
