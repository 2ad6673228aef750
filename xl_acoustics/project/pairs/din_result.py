"""R′w and L′n,w by DIN 4109-2, from the inputs of a quick estimate. A test holds it equal to that template."""

import math
from collections.abc import Iterator, Mapping
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from xl_acoustics.calc import din, paths, rooms, single_number, timber_floors
from xl_acoustics.calc.bands import insulation_sum
from xl_acoustics.calc.junctions import kij_minimum
from xl_acoustics.calc.layout import flank_kind
from xl_acoustics.calc.rooms import FLANKS, INSERTS, SIDES, RoomPair
from xl_acoustics.project.choices import ROOM_JUNCTION
from xl_acoustics.project.construction_checks import KEPT
from xl_acoustics.project.pairs import timber
from xl_acoustics.project.pairs.din_inputs import din_inputs, solid_rating
from xl_acoustics.project.remarks import AIRBORNE, IMPACT

Inputs = Mapping[str, Any]
# A building repeats few constructions.
_gain, _kij = lru_cache(KEPT)(single_number.combined_improvement), lru_cache(KEPT)(din.kij)


class DinResult(NamedTuple):
    """A pair's ratings in dB, unrounded, and for each result the reasons why DIN does not cover it."""

    best_rw: float  # R′w; with flanks that are not covered left out, so then the real one is lower
    lnw: float
    gaps: Mapping[str, list[str]]

    @property
    def rw(self) -> float:
        """Return R′w, or NaN where DIN does not cover every path."""
        return math.nan if self.gaps[AIRBORNE] else self.best_rw


class DinElement(NamedTuple):
    """An element as DIN 4109-2 takes it, in kg/m² and dB."""

    mass: float
    rating: float
    source_gain: float  # ΔRw of its layer on the source side
    receiving_gain: float


class DinPath(NamedTuple):
    """An airborne path's Rij,w, with the ΔRw and the Kij that it rests on where it has them, dB."""

    code: str
    rating: Any
    gain: Any = None
    kij: Any = None


class HeavyFloor(NamedTuple):
    """The terms of L′n,w under or beside a heavy floor, dB."""

    bare: float  # Ln,eq,0,w
    improvement: float  # ΔLw
    correction: float  # K for the room below, or −K_T for one beside
    flank_mass: float | None = None  # the mean that K rests on, kg/m²

    @property
    def level(self) -> float:
        """Return L′n,w."""
        return self.bare - self.improvement + self.correction


class DinSteps(NamedTuple):
    """The figures from which a pair's ratings by DIN 4109-2 can be checked by hand."""

    inputs: Inputs
    elements: dict[str, DinElement]  # by the start of their inputs' names
    paths: list[DinPath]
    floor: HeavyFloor | None


def din_steps(pair: RoomPair) -> DinSteps:
    """Return the steps to the ratings of a pair whose separating element DIN 4109-2 covers."""
    found = din_inputs(pair)
    inputs, prefixes = found.values, ("sep", *(f"flank{n}" for n in FLANKS))
    elements = {prefix: _element(inputs, prefix) for prefix in prefixes if f"{prefix}_mass" in inputs}
    is_heavy = not found.gaps[IMPACT] and inputs.get("sep_material") != din.TIMBER_FLOOR
    return DinSteps(inputs, elements, [*_paths(inputs)], _heavy_floor(inputs) if is_heavy else None)


def din_result(pair: RoomPair) -> DinResult:
    """Return what DIN 4109-2 gives for this pair."""
    found = din_inputs(pair)
    ratings = [path.rating for path in _paths(found.values)] if found.values else []
    rw = float(insulation_sum(np.array(ratings), axis=0)) if ratings else math.nan
    return DinResult(rw, math.nan if found.gaps[IMPACT] else _impact_level(found.values), found.gaps)


def _element(inputs: Inputs, prefix: str) -> DinElement:
    mass = inputs[f"{prefix}_mass"]
    rating = solid_rating(mass, inputs.get(f"{prefix}_material"), inputs.get(f"{prefix}_Rw"))
    by_screed = dict.fromkeys(SIDES, 0.0)
    if "screed_mass" in inputs and prefix == ("sep" if inputs["direction"] == rooms.VERTICAL else "flank1"):
        resonance = din.resonance(inputs["screed_stiffness"], inputs["screed_mass"], mass)
        gain = float(single_number.lining_improvement(resonance, rating))
        by_screed = {"source": gain, "receiving": 0 if prefix == "sep" else gain}
    return DinElement(mass, rating, *(inputs.get(f"{prefix}_dRw_{side}", by_screed[side]) for side in SIDES))


def _paths(inputs: Inputs) -> Iterator[DinPath]:
    """Yield each airborne path."""
    area, separating = inputs["sep_length"] * inputs["sep_width"], _element(inputs, "sep")
    closed = area - sum(inputs.get(f"opening{n}_area", 0) for n in INSERTS)
    gain = _gain(separating.source_gain, separating.receiving_gain)
    yield DinPath("Dd", paths.index_of_part(separating.rating + gain, closed, area), gain)
    for n in INSERTS:
        if f"opening{n}_Rw" in inputs:
            yield DinPath(
                f"opening {n}", paths.index_of_part(inputs[f"opening{n}_Rw"], inputs[f"opening{n}_area"], area)
            )
        if f"vent{n}_Dnew" in inputs:
            yield DinPath(
                f"vent {n}", paths.index_of_small_element(inputs[f"vent{n}_Dnew"], area, inputs[f"vent{n}_count"])
            )
    for n in FLANKS:
        length = inputs["sep_length" if n % 2 else "sep_width"]
        if f"flank{n}_Dnfw" in inputs:
            position = flank_kind(inputs["direction"], n)
            tested = din.laboratory_length(inputs["direction"] == rooms.HORIZONTAL, position)
            yield DinPath(f"Ff{n}", paths.index_from_flanking_test(inputs[f"flank{n}_Dnfw"], area, length, tested))
        elif f"flank{n}_mass" in inputs:
            yield from _solid_paths(inputs, n, separating, area, length)


def _solid_paths(inputs: Inputs, n: int, separating: DinElement, area: float, length: float) -> Iterator[DinPath]:
    flank, junction = _element(inputs, f"flank{n}"), ROOM_JUNCTION(inputs[f"flank{n}_junction"])
    assert junction
    source_area, receiving_area = (length * inputs[f"{side}_depth"] for side in SIDES)

    def path(kind: str, first: DinElement, second: DinElement, kij: Any, *areas: float) -> DinPath:
        gain = _gain(first.source_gain, second.receiving_gain)
        kij = max(kij, kij_minimum(length, *areas))
        rating = single_number.flanking_index(first.rating, second.rating, gain, kij, area, length)
        return DinPath(f"{kind}{n}", rating, gain, kij)

    if inputs.get("sep_material") in din.LIGHT_SEPARATING:
        yield path("Ff", flank, flank, -math.inf, source_area, receiving_area)
        return
    through, corner = (_kij(junction.name, way, flank.mass, separating.mass) for way in ("through", "corner"))
    yield path("Ff", flank, flank, through, source_area, receiving_area)
    yield path("Fd", flank, separating, corner, source_area, area)
    yield path("Df", separating, flank, corner, area, receiving_area)


def _impact_level(inputs: Inputs) -> float:
    if inputs.get("sep_material") == din.TIMBER_FLOOR:
        level, build = inputs["floor_Lnw"], timber_floors.Build(*(inputs[name] for name in timber.TIMBER_INPUTS))
        gain = (inputs["floor_Lnw_without_ceiling"] or level) - level
        return timber_floors.apparent_level(timber.completed(build), level, gain)
    return _heavy_floor(inputs).level


def _heavy_floor(inputs: Inputs) -> HeavyFloor:
    improvements = [inputs["floor_dLw"]] if "floor_dLw" in inputs else []
    if "screed_mass" in inputs:
        screed = (inputs[name] for name in ("screed_mass", "screed_stiffness", "screed"))
        improvements.append(float(single_number.floating_floor_improvement(*screed)))
    is_below = inputs["direction"] == rooms.VERTICAL
    mass = inputs["sep_mass" if is_below else "flank1_mass"]
    bare, improvement = float(single_number.impact_level(mass)), max(improvements, default=0)
    if not is_below:
        return HeavyFloor(bare, improvement, -din.POSITIONS["beside"].correction)
    solid = [n for n in FLANKS if f"flank{n}_mass" in inputs]
    unlined = [inputs[f"flank{n}_mass"] for n in solid if inputs.get(f"flank{n}_dRw_receiving", 0) <= 0]
    if not unlined:
        return HeavyFloor(bare, improvement, 0)
    mean = sum(unlined) / len(unlined)
    return HeavyFloor(bare, improvement, float(din.impact_correction(mass, mean, "suspended_ceiling" in inputs)), mean)
