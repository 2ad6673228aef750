"""Vibration reduction indices: EN 12354-1 Annex E, and how its junctions stand between two rooms."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from xl_acoustics.calc.bands import NOMINAL, Array, Values, decibels, lg
from xl_acoustics.errors import InputError


def _interlayer(f: Values) -> Array:
    return decibels(np.maximum(f / 125, 1))


def frequency_trend(f: Values) -> Array:
    return 3.3 * lg(f / 500)


def _into_light(m: Array, f: Values) -> Array:
    return np.maximum(10 + 20 * m - frequency_trend(f), 10)


# Each takes M = lg(m_perp/m_i) and the frequency.
FORMULAS: dict[str, dict[str, Callable[[Array, Values], Array]]] = {
    "rigid_cross": {"through": lambda m, f: 8.7 + 17.1 * m + 5.7 * m**2, "corner": lambda m, f: 8.7 + 5.7 * m**2},
    "rigid_t": {"through": lambda m, f: 5.7 + 14.1 * m + 5.7 * m**2, "corner": lambda m, f: 5.7 + 5.7 * m**2},
    "flexible": {
        "through": lambda m, f: FORMULAS["rigid_t"]["through"](m, f) + 2 * _interlayer(f),
        "corner": lambda m, f: FORMULAS["rigid_t"]["corner"](m, f) + _interlayer(f),
        "across": lambda m, f: np.clip(3.7 + 14.1 * m + 5.7 * m**2, -4, 0),
    },
    "light_facade": {"through": lambda m, f: np.maximum(5 + 10 * m, 5), "corner": lambda m, f: 10 + 10 * abs(m)},
    "light_on_heavy": {
        "through": _into_light,
        "corner": lambda m, f: 10 + 10 * abs(m) + frequency_trend(f),
        "across": lambda m, f: 3.0 + 14.1 * m + 5.7 * m**2,
    },
    "light_coupled": {"through": _into_light, "corner": lambda m, f: 10 + 10 * abs(m) - frequency_trend(f)},
    "corner": {"corner": lambda m, f: np.maximum(15 * abs(m) - 3, -2)},
    "thickness_change": {"through": lambda m, f: 5 * m**2 - 5},
}
LIGHT_ON_HEAVY_MASS_RATIO = 3  # `across` holds where the heavy element is more than this many times heavier


def kij(junction: str, path: str, m_i: Values, m_perp: Values, frequency: Values = NOMINAL) -> Array:
    return FORMULAS[junction][path](lg(m_perp / m_i), frequency) + 0 * frequency


def kij_outer_leaf(inner_mass: Values, outer_mass: Values) -> Array:
    """NT TR 425 eq. 3.4 as printed, although the outer leaf's mass cancels."""
    return 8 + decibels(inner_mass / outer_mass) + decibels(outer_mass / 285)


def kij_minimum(length: Values, area_i: Values, area_j: Values) -> Array:
    return decibels(length * (1 / area_i + 1 / area_j))


def coupling(length: Values, a_i: Values, a_j: Values) -> Array:
    """Kij minus Dv."""
    return decibels(length / np.sqrt(a_i * a_j))


@dataclass(frozen=True, eq=False)
class RoomJunction:
    """A junction type turned so that it is known which element separates the rooms."""

    name: str
    description: str
    formula: str
    along_flank: str | None  # the formula's path from one half of the flank to the other
    onward: str | None  # its path along the separating element, where that carries on
    light: str = ""  # which elements it takes to be light: "flank", "separating", "both" or neither
    with_one_half: str | None = None  # what it becomes when the flank is in one room only


ROOM_JUNCTIONS = {
    junction.name: junction
    for junction in (
        RoomJunction(
            "rigid_t", "Rigid T: the separating element ends at the flank", "rigid_t", "through", None, "", "corner"
        ),
        RoomJunction(
            "rigid_cross",
            "Rigid cross: the separating element carries on",
            "rigid_cross",
            "through",
            "through",
            with_one_half="rigid_t_flank_ends",
        ),
        RoomJunction(
            "rigid_t_flank_ends", "Rigid T the other way round: flank in one room only", "rigid_t", None, "through"
        ),
        RoomJunction(
            "flank_on_interlayers",
            "Flank on flexible interlayers; separating element carries on",
            "flexible",
            "through",
            "across",
        ),
        RoomJunction(
            "separating_on_interlayer",
            "Separating element ends on a flexible interlayer; flank unbroken",
            "flexible",
            "across",
            None,
        ),
        RoomJunction(
            "light_facade", "Light facade past a heavy separating element", "light_facade", "through", None, "flank"
        ),
        RoomJunction(
            "light_flank_on_heavy",
            "Light flank on a heavy separating element that carries on",
            "light_on_heavy",
            "through",
            "across",
            "flank",
        ),
        RoomJunction(
            "light_separating_on_heavy",
            "Light separating element on an unbroken heavy flank",
            "light_on_heavy",
            "across",
            None,
            "separating",
        ),
        RoomJunction("light_coupled", "Light double-leaf elements, coupled", "light_coupled", "through", None, "both"),
        RoomJunction("corner", "Corner: both elements end; flank in one room only", "corner", None, None),
        RoomJunction(
            "thickness_change",
            "Flank runs past, not joined to the separating element",
            "thickness_change",
            "through",
            None,
        ),
    )
}
JUNCTION_PATHS = ("Ff", "Fd", "Df", "onward")
KijArguments = tuple[str, str, float, float]


def as_built(junction: RoomJunction, has_source: bool, has_receiving: bool) -> RoomJunction:
    """The junction that results when only these halves of the flank exist."""
    if has_source and has_receiving:
        if junction.along_flank is None:
            raise InputError(f"{junction.name} has a flank in one room only; set the other room's flank to none")
        return junction
    if junction.with_one_half:
        return ROOM_JUNCTIONS[junction.with_one_half]
    if "corner" not in FORMULAS[junction.formula]:
        raise InputError(f"{junction.name} needs a flank in both rooms")
    return junction


def kij_arguments(
    junction: RoomJunction, separating: float, source: float | None, receiving: float | None
) -> list[KijArguments | None]:
    """From the three surface masses, the arguments of `kij` for each of JUNCTION_PATHS; None for no such path."""
    formula = junction.formula
    mean = (source + receiving) / 2 if source and receiving else source or receiving
    along: KijArguments | None = None
    if source and receiving and mean and junction.along_flank:
        masses = (source, receiving) if formula == "thickness_change" else (mean, separating)
        along = (formula, junction.along_flank, *masses)
    joined = "corner" in FORMULAS[formula]
    return [
        along,
        (formula, "corner", source, separating) if source and joined else None,
        (formula, "corner", separating, receiving) if receiving and joined else None,
        (formula, junction.onward, separating, mean) if junction.onward and mean else None,
    ]
