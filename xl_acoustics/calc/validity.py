"""Where a method is used outside what it was shown to do, in words."""

from collections.abc import Iterator

import numpy as np

from xl_acoustics.calc import junctions, rooms
from xl_acoustics.calc.bands import span
from xl_acoustics.calc.models import DELTA, Model
from xl_acoustics.calc.plates import MATERIALS, Plate
from xl_acoustics.calc.rooms import Element, Flank, Layer, RoomPair

WOOD_FRAMES = "the empirical Kij can be 35 dB too low for wood frames; use measured Dv,ij,n or Dn,f there"
LIGHT_ON_HEAVY = "this junction's formula needs a heavy element with over three times the light one's mass"
_TABLED_MASSES = (50, 700)


def plate_warnings(plate: Plate, model: Model) -> Iterator[str]:
    if not _TABLED_MASSES[0] <= plate.mass <= _TABLED_MASSES[1]:
        yield f"{plate.mass:.0f} kg/m² is outside the 50-700 kg/m² of the model's published tables"
    if not 0.7 <= plate.mass / (plate.density * plate.thickness) <= 2.5:
        yield f"{plate.mass:.0f} kg/m² is far from density × thickness, {plate.density * plate.thickness:.0f} kg/m²"
    if model is DELTA and plate.cl != MATERIALS["concrete"].cl:
        yield "the delta model was published for dense concrete only"


def pair_warnings(pair: RoomPair) -> list[str]:
    found = [*_separating_warnings(pair), *_impact_warnings(pair)]
    faces: list[tuple[str, Element | None, Layer, bool]] = [
        ("Separating element, source side", pair.separating, pair.source_layer, pair.direction == "vertical"),
        ("Separating element, receiving side", pair.separating, pair.receiving_layer, False),
    ]
    for n, flank in zip(rooms.FLANKS, pair.flanks, strict=True):
        found += [f"Flank {n}: {text}" for text in _flank_warnings(flank, pair.separating)]
        is_floor = pair.direction == "horizontal" and n == 1
        faces.append((f"Flank {n}, source room", flank.source, flank.source_layer, is_floor))
        faces.append((f"Flank {n}, receiving room", flank.receiving, flank.receiving_layer, is_floor))
    for place, element, layer, walked_on in faces:
        if element:
            found += [f"{place}: {text}" for text in _layer_warnings(layer, element, walked_on)]
            if element.r is None and element.material and element.thickness:
                plate = Plate.of(element.material, element.thickness, element.mass)
                found += [f"Element '{element.name}': {text}" for text in plate_warnings(plate, pair.model)]
    return list(dict.fromkeys(found))


def _separating_warnings(pair: RoomPair) -> Iterator[str]:
    if pair.separating.build == rooms.UNTIED:
        yield (
            "Separating element: the cavity improves the direct airborne path only, and flanking paths see one leaf. "
            "Where the cavity also cuts a flank, leave that flank's paths out"
        )
    if pair.measured_direct is not None:
        yield "Separating element: the direct path is a measured R as it stands, with no layers or in-situ correction"


def _impact_warnings(pair: RoomPair) -> Iterator[str]:
    floor, layer = pair.floor
    if floor is None:
        yield "Impact: the source room has no floor (flank 1), so there is no L′n"
    elif floor.ln is not None and np.isnan(floor.ln).all():
        yield f"Impact: '{floor.data_name}' has no Ln, so there is no L′n"
    elif np.isnan(layer.delta_l).all():
        yield f"Impact: '{layer.name}' on the floor has no ΔL, so there is no L′n"
    elif pair.direction == "horizontal":
        yield "Impact: sideways impact sound agrees poorly with field tests, and has no published scatter"


def _layer_warnings(layer: Layer, element: Element, walked_on: bool) -> Iterator[str]:
    if np.isnan(layer.delta_r[span(100, 3150)]).any():
        yield f"'{layer.name}' has no ΔR over 100-3150 Hz, so paths through it are not measured"
    if element.light and layer.kind not in ("none", "data"):
        yield f"the figures for '{layer.name}' hold on a heavy element, and '{element.name}' is light"
    if not walked_on and (layer.kind.endswith("screed") or layer.kind in ("floating", "covering")):
        yield f"'{layer.name}' is a floor finish, and this face is not the top of a floor"


def _flank_warnings(flank: Flank, separating: Element) -> Iterator[str]:
    junction, halves = flank.junction, [half for half in (flank.source, flank.receiving) if half]
    if junction is None:
        yield "absent, so it has no paths and this edge of the separating element absorbs nothing"
        return
    if len(halves) == 1:
        yield f"in one room only, and calculated as {junction.name}"
    masses = [half.mass_as(separating=False) if half else None for half in (flank.source, flank.receiving)]
    arguments = junctions.kij_arguments(junction, separating.mass_as(separating=True), *masses)
    uses = {
        name: path.kind for name, path, exists in zip(rooms.FLANK_PATHS, flank.paths, arguments, strict=False) if exists
    }
    if left_out := [name for name, kind in uses.items() if kind == rooms.LEFT_OUT]:
        yield f"{', '.join(left_out)} left out"
    if rooms.DN_F in uses.values():
        yield "a Dn,f is used as tested, with no layers added; impact sound on that path takes the junction's Kij"
    if flank.has_outer_leaf_path:
        yield "the outer leaf is an extra path, with Kij from NT TR 425 eq. 3.4 as printed (the outer mass cancels)"
    if rooms.CALCULATED not in uses.values():
        return
    expects = junction.light in ("separating", "both"), junction.light in ("flank", "both")
    if separating.light != expects[0] or any(half.light != expects[1] for half in halves):
        words = ["light" if light else "heavy" for light in expects]
        yield f"{junction.name} does not fit: it is for a {words[0]} separating element and a {words[1]} flank"
    if separating.light or any(half.light for half in halves):
        yield WOOD_FRAMES
    for found in arguments:
        if (
            found
            and found[:2] == ("light_on_heavy", "across")
            and found[2] <= junctions.LIGHT_ON_HEAVY_MASS_RATIO * found[3]
        ):
            yield LIGHT_ON_HEAVY
