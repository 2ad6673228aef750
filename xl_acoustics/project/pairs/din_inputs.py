"""A room pair as the inputs of a quick estimate, from which DIN 4109-2 judges it.

`extract` writes these inputs into quick_estimate.xlsx, where every step can be followed, and `din_result.py` works
them out for the verdict.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any

from xl_acoustics.calc import din, ratings, rooms, single_number
from xl_acoustics.calc.bands import Array
from xl_acoustics.calc.layout import flank_kind
from xl_acoustics.calc.rooms import FLANKS, Element, Flank, Insert, Layer, RoomPair
from xl_acoustics.project import catalogue, limits
from xl_acoustics.project.construction_checks import KEPT, is_timber
from xl_acoustics.project.constructions import SCREED_TYPES
from xl_acoustics.project.library import IN_CATALOGUE
from xl_acoustics.project.pairs import timber
from xl_acoustics.project.remarks import AIRBORNE, IMPACT, RESULTS

_DENSE = "concrete"  # its mass law is the lowest, so it serves any other masonry on the safe side
_LIGHT_BLOCKS = ("lightweight concrete", "lightweight aggregate blocks", "expanded clay blocks", "light clinker blocks")
_LAWS = dict.fromkeys(_LIGHT_BLOCKS, "lightweight concrete") | {"aerated concrete": "aerated concrete"}


class _NotCoveredError(Exception):
    """DIN 4109-2 has no rule for this, or this add-in lacks it. The message says what."""


@dataclass
class DinInputs:
    """The inputs by their defined names, and for each result the reasons why DIN does not cover it."""

    values: dict[str, Any] = field(default_factory=dict)  # empty if not even the separating element is covered
    gaps: dict[str, list[str]] = field(default_factory=lambda: {result: [] for result in RESULTS})

    def leave_out(self, reason: str, *results: str) -> None:
        """Note that these results are not covered."""
        for result in results:
            self.gaps[result].append(reason)


def din_inputs(pair: RoomPair) -> DinInputs:
    """Return the pair as DIN 4109-2 takes it. A flank that DIN does not cover is written as absent."""
    found = DinInputs()
    try:
        found.values = _separating(pair) | _inserts(pair)
    except _NotCoveredError as reason:
        found.leave_out(str(reason), *RESULTS)
        return found
    found.values |= {"direction": pair.direction, "sep_length": pair.length, "sep_width": pair.width}
    found.values |= {"source_depth": pair.source_depth, "receiving_depth": pair.receiving_depth}
    for n, flank in zip(FLANKS, pair.flanks, strict=True):
        try:
            parts = _flank(pair, n, flank)
        except _NotCoveredError as reason:
            parts = {"junction": "none"}
            is_heavy = any(half and not timber.is_light_or_timber(half) for half in (flank.source, flank.receiving))
            counts_for_impact = is_heavy if pair.direction == rooms.VERTICAL else n == 1
            found.leave_out(f"flank {n} {reason}", AIRBORNE, *([IMPACT] if counts_for_impact else []))
        found.values |= {f"flank{n}_{part}": value for part, value in parts.items()}
    try:
        found.values |= _timber_floor(pair) if timber.has_timber_floor(pair) else _heavy_floor(pair, found.values)
    except _NotCoveredError as reason:
        found.leave_out(str(reason), IMPACT)
    return found


def _rated(name: str, origin: str, spectrum: Array, quantity: str) -> float:
    """Return an entry's published rating, or else that of the spectrum."""
    published = catalogue.ENTRIES[name].figures[quantity].rating if origin == IN_CATALOGUE else None
    return _known(published or float(ratings.AIRBORNE.rate(spectrum)), name)


def _known(rating: float, name: str) -> float:
    if math.isnan(rating):
        raise _NotCoveredError(f"'{name}' has no rating")
    return rating


def _solid(element: Element) -> dict[str, Any]:
    """Return the mass and the material or own Rw of a heavy element. Of two leaves, the inner one counts."""
    if element.r is not None:
        return {"mass": element.mass, "Rw": _rated(element.data_name, element.origin, element.r, "R")}
    assert element.material and element.thickness
    material = element.material
    if not (material.name or limits.is_masonry(material, material.density or element.mass / element.thickness)):
        raise _NotCoveredError(f"'{element.name}' is of no material that DIN has a mass law for")
    for law in (_LAWS.get(material.name, _DENSE), _DENSE):
        if din.MASS_LAWS[law][0].lightest <= element.mass <= din.MASS_LAWS[law][-1].heaviest:
            return {"mass": element.mass, "material": law}
    raise _NotCoveredError(f"'{element.name}' has {element.mass:.0f} kg/m², which is outside DIN's mass laws")


@lru_cache(maxsize=KEPT)
def solid_rating(mass: float, material: str | None, own: float | None) -> float:
    """Return the Rw of a heavy element: its own, or that of DIN's mass law, dB."""
    return own or float(din.reduction_index(din.MASS_LAWS[material or _DENSE], mass))


def _improvement(layer: Layer, base: dict[str, Any]) -> float:
    """Return a layer's ΔRw on a heavy element, to 0.1 dB: from its resonance if it has one, or else from its bands."""
    if layer is rooms.NO_LAYER:
        return 0
    stiffness = layer.stiffness or (layer.cavity and din.CAVITY_STIFFNESS / layer.cavity)
    if not (layer.mass and stiffness) or layer.kind == "lining on studs":
        return _known(timber.lining_rating(layer), layer.name)
    rating = solid_rating(base["mass"], base.get("material"), base.get("Rw"))
    return round(float(single_number.lining_improvement(din.resonance(stiffness, layer.mass, base["mass"]), rating)), 1)


def _separating(pair: RoomPair) -> dict[str, Any]:
    element = pair.separating
    if pair.direction == rooms.DIAGONAL or any(flank.wider for flank in pair.flanks):
        raise _NotCoveredError("the rooms are offset")
    if element.build in (rooms.TIED, rooms.UNTIED):
        raise _NotCoveredError("the separating element has two heavy leaves")
    if timber.is_light_or_timber(element):
        material = "timber floor" if pair.direction == rooms.VERTICAL else "light partition"
        return {"sep_mass": element.mass, "sep_material": material, "sep_Rw": _whole_rating(pair)}
    if pair.measured_direct:
        raise _NotCoveredError("the direct path of a heavy element is measured")
    found = _solid(element)
    for side, layer in zip(rooms.SIDES, (pair.source_layer, pair.receiving_layer), strict=True):
        is_the_screed = side == "source" and pair.direction == rooms.VERTICAL and layer.kind in SCREED_TYPES
        if layer is not rooms.NO_LAYER and not is_the_screed:
            found[f"dRw_{side}"] = _improvement(layer, found)
    return {f"sep_{part}": value for part, value in found.items()}


def _whole_rating(pair: RoomPair) -> float:
    """Return the Rw of a light separating element with its layers, since DIN's ΔRw is for heavy ones."""
    element, whole = pair.separating, pair.measured_direct
    if whole:
        return _rated(whole.name, whole.origin, whole.values, "R")
    if element.r is None:
        raise _NotCoveredError(f"'{element.name}' is light, and has no tested Rw")
    if pair.source_layer is pair.receiving_layer is rooms.NO_LAYER:
        return _rated(element.data_name, element.origin, element.r, "R")
    added = pair.source_layer.delta_r + pair.receiving_layer.delta_r
    return _known(float(ratings.AIRBORNE.rate(element.r + added)), element.name)


def _insert_rating(insert: Insert, quantity: str) -> float:
    element = insert.element
    if element and element.r is None and element.build == rooms.HEAVY:
        solid = _solid(element)
        return round(solid_rating(solid["mass"], solid["material"], None), 1)
    return _rated(element.data_name if element else insert.name, insert.origin, insert.values, quantity)


def _inserts(pair: RoomPair) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for n, opening in pair.openings.items():
        found |= {f"opening{n}_Rw": _insert_rating(opening, "R"), f"opening{n}_area": opening.size}
    for n, vent in pair.vents.items():
        found |= {f"vent{n}_Dnew": _insert_rating(vent, "Dn"), f"vent{n}_count": vent.size}
    return found


def _flank(pair: RoomPair, n: int, flank: Flank) -> dict[str, Any]:
    straight_on = flank.paths[0]
    if straight_on.kind == rooms.DN_F and _has_one_path(flank, pair.separating):
        usual = din.laboratory_length(pair.direction == rooms.HORIZONTAL, flank_kind(pair.direction, n))
        rating = _rated(straight_on.name, straight_on.origin, straight_on.values, rooms.DN_F)
        return {"Dnfw": round(rating + 10 * math.log10((flank.tested_length(straight_on) or usual) / usual), 2)}
    if flank.junction is None:
        return {"junction": "none"}
    for reason in _flank_gaps(flank, timber.is_light_or_timber(pair.separating)):
        raise _NotCoveredError(reason)
    assert flank.source and flank.receiving
    found = _worse_half(_solid(flank.source), _solid(flank.receiving))
    is_the_screed = n == 1 and pair.direction == rooms.HORIZONTAL and flank.source_layer.kind in SCREED_TYPES
    for side, layer in zip(rooms.SIDES, (flank.source_layer, flank.receiving_layer), strict=True):
        # The screed's own inputs give its ΔRw in both rooms.
        if layer.name != flank.source_layer.name if is_the_screed else layer is not rooms.NO_LAYER:
            found[f"dRw_{side}"] = _improvement(layer, found)
    return found | {"junction": flank.junction.words}


def _has_one_path(flank: Flank, separating: Element) -> bool:
    """Tell whether DIN takes this flank by its Dn,f alone. Where heavy meets heavy, the corner paths count too."""
    if not (flank.source and flank.receiving):
        return flank.is_tested_alone
    is_light = timber.is_light_or_timber(flank.source) and timber.is_light_or_timber(flank.receiving)
    return flank.is_tested_alone or is_light or timber.is_light_or_timber(separating)


def _worse_half(*halves: dict[str, Any]) -> dict[str, Any]:
    """Return one element for both halves of a flank, as a quick estimate has: the lower mass, with the lower Rw."""
    lighter, heavier = sorted(halves, key=lambda half: half["mass"])
    own, other = (solid_rating(half["mass"], half.get("material"), half.get("Rw")) for half in (lighter, heavier))
    return lighter if own <= other else {"mass": lighter["mass"], "Rw": round(other, 1)}


def _flank_gaps(flank: Flank, is_past_a_light_element: bool) -> Iterator[str]:
    assert flank.junction
    if not (flank.source and flank.receiving):
        yield "is in one room only"
    elif is_timber(flank.source) or is_timber(flank.receiving):
        yield "is of solid timber"
    elif flank.source.light or flank.receiving.light:
        yield "is light, and has no Dn,f as its path Ff"
    if any(path.kind != rooms.CALCULATED for path in flank.paths):
        yield "has a path that is measured or left out"
    allowed = (*din.JUNCTIONS, *(["light_separating_on_heavy"] if is_past_a_light_element else []))
    if flank.junction.name not in allowed:
        yield "has no rigid T or cross"


def _finish_rating(layer: Layer) -> float:
    return _known(float(ratings.covering_rating(layer.delta_l, ratings.REFERENCE_FLOORS["heavy"])), layer.name)


def _heavy_floor(pair: RoomPair, values: dict[str, Any]) -> dict[str, Any]:
    """Return the floor's finish. Its screed is also put into `values` at once, since R′w needs it in any case."""
    floor, finish = pair.floor
    is_below = pair.direction == rooms.VERTICAL
    mass = values.get("sep_mass" if is_below else "flank1_mass")
    if not (floor and mass):
        raise _NotCoveredError("the source room has no heavy floor")
    found: dict[str, Any] = {}
    if finish.kind in SCREED_TYPES:
        values |= {"screed_mass": finish.mass, "screed_stiffness": finish.stiffness, "screed": finish.kind.split()[0]}
    rated = [each for each in (finish, pair.covering) if each is not rooms.NO_LAYER and each.kind not in SCREED_TYPES]
    if rated:
        best = max(rated, key=_finish_rating)
        is_floating = best is finish and finish.kind == rooms.FLOATING
        found |= {"floor_dLw": _finish_rating(best), "floor_dLw_of": rooms.FLOATING if is_floating else rooms.COVERING}
    if not din.FLOOR_MASSES[0] <= mass <= din.FLOOR_MASSES[1]:
        raise _NotCoveredError(f"the floor has {mass:.0f} kg/m², which is outside DIN's law for impact sound")
    if is_below:
        has_ceiling = values.get("sep_dRw_receiving", 0) >= din.LEAST_CEILING
        return found | ({"suspended_ceiling": "yes"} if has_ceiling else {})
    if timber.is_light_or_timber(pair.separating) or pair.separating.mass < din.LIGHTEST_WALL:
        raise _NotCoveredError(f"impact sound past a wall of under {din.LIGHTEST_WALL} kg/m² has no K_T")
    return found | {"impact_position": din.POSITIONS["beside"].words}


def _timber_floor(pair: RoomPair) -> dict[str, Any]:
    floor = timber.timber_floor(pair)
    if floor is None:
        is_on_masonry = timber.has_masonry_walls(pair)
        raise _NotCoveredError("the timber floor " + ("stands between heavy walls" if is_on_masonry else "has no Ln,w"))
    found = {name: code or None for name, code in zip(timber.TIMBER_INPUTS, floor.known, strict=True)}
    without_ceiling = floor.level + floor.ceiling_gain if floor.ceiling_gain else None
    return {**found, "floor_Lnw": floor.level, "floor_Lnw_without_ceiling": without_ceiling}
