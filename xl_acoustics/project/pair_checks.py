"""What there is to doubt about a room pair, in words."""

from collections.abc import Iterator, Sequence
from functools import lru_cache

import numpy as np

from xl_acoustics.calc import estimates, rooms
from xl_acoustics.calc.bands import span
from xl_acoustics.calc.layout import SLOTS, Slot
from xl_acoustics.calc.models import Model
from xl_acoustics.calc.plates import Plate
from xl_acoustics.calc.requirements import Scatter, published_scatter
from xl_acoustics.calc.room_junctions import kij_arguments
from xl_acoustics.calc.rooms import Element, Flank, Layer, RoomPair
from xl_acoustics.project import limits
from xl_acoustics.project.library import IN_CATALOGUE, PASTED, PRODUCT
from xl_acoustics.project.plausibility import misshapen, unusual, volume_against_box

SIDEWAYS_IMPACT = "sideways impact sound agrees poorly with field tests, and has no published scatter"
_LARGE_GAIN = 4  # dB at 500 Hz
_MEASURED_ON_TIMBER = ("floating-boards",)
_KEPT = 512  # a building repeats few constructions


def pair_warnings(pair: RoomPair, situ_gains: Sequence[float]) -> list[str]:
    found = [*_size_warnings(pair), *_separating_warnings(pair), *_impact_warnings(pair)]
    beside = pair.direction == rooms.HORIZONTAL
    faces: list[tuple[str, Element | None, Layer, bool]] = [
        ("Separating element, source side", pair.separating, pair.source_layer, not beside),
        ("Separating element, receiving side", pair.separating, pair.receiving_layer, False),
        ("Covering", pair.floor[0], pair.covering, True),
    ]
    for n, flank in zip(rooms.FLANKS, pair.flanks, strict=True):
        if n == 1 or pair.direction != rooms.DIAGONAL:
            found += [f"Flank {n}: {text}" for text in _flank_warnings(flank, pair.separating)]
        faces.append((f"Flank {n}, source room", flank.source, flank.source_layer, beside and n == 1))
        faces.append((f"Flank {n}, receiving room", flank.receiving, flank.receiving_layer, beside and n == 1))
    for place, element, layer, walked_on in faces:
        if element:
            found += _element_warnings(element, pair.model)
            if layer is not rooms.NO_LAYER:
                found += [
                    f"{place}: {text}" for text in _layer_warnings(layer, element, walked_on, place == "Covering")
                ]
    found += [
        f"{slot.label}: it gains {gain:.1f} dB at 500 Hz over its laboratory R, which is large; check its edges"
        for slot, gain in zip(SLOTS, situ_gains, strict=True)
        if gain > _LARGE_GAIN and not _carries_on(pair, slot)
    ]
    return list(dict.fromkeys([*found, *_estimate_warnings(pair, faces)]))


def _carries_on(pair: RoomPair, slot: Slot) -> bool:
    """A step is a narrow strip between edges of α = 0.2, which always gains much."""
    junction = pair.flanks[slot.flank - 1].junction if slot.flank else None
    return junction is not None and junction.wider == slot.side


def pair_notes(pair: RoomPair) -> Iterator[str]:
    """What a reader of the result should know, although nothing is wrong."""
    if pair.direction == rooms.DIAGONAL:
        yield "diagonal rooms share no area, so there is no R′; a rule in R′w is judged on Dn,w"
    if pair.direction != rooms.VERTICAL and (floor := pair.floor[0]) and not pair.is_split_level:
        yield SIDEWAYS_IMPACT
        if floor.deck and pair.direction == rooms.HORIZONTAL:
            yield f"the ceiling of '{floor.data_name}' does nothing sideways, so impact sound meets the bare deck"
    for n, flank in zip(rooms.FLANKS, pair.flanks, strict=True):
        if flank.junction and flank.junction.wider:
            yield f"the {flank.junction.wider} room is wider at flank {n}, so its own wall and layer there play no part"


def _size_warnings(pair: RoomPair) -> Iterator[str]:
    beside, shared = pair.direction == rooms.HORIZONTAL, not any(flank.step for flank in pair.flanks)
    depth = "room side" if beside else "room height"
    sizes = {"source_depth": (depth, pair.source_depth), "receiving_depth": (depth, pair.receiving_depth)}
    sizes |= {"sep_length": ("room side" if shared else "step", pair.length)}
    sizes |= {"sep_width": (("room height" if beside else "room side") if shared else "step", pair.width)}
    sizes |= {f"flank{n}_step": ("step", abs(f.step)) for n, f in zip(rooms.FLANKS, pair.flanks, strict=True) if f.step}
    for name, (kind, value) in sizes.items():
        yield from (f"Sizes ({name}): {text}" for text in unusual(kind, value))
    if pair.typed_volume:
        yield from (f"Sizes (receiving_volume): {text}" for text in volume_against_box(pair.volume, pair.box_volume))


def _separating_warnings(pair: RoomPair) -> Iterator[str]:
    if pair.separating.build == rooms.UNTIED:
        yield (
            "Separating element: the cavity improves the direct airborne path only, and flanking paths see one leaf. "
            "Where the cavity also cuts a flank, leave that flank's paths out"
        )
    if whole := pair.measured_direct:
        yield "Separating element: the direct path is a measured R as it stands, with no layers or in-situ correction"
        yield from (f"Separating element, '{whole.name}': {text}" for text in misshapen("R", whole.values))
    for title, quantity, inserts in (("Door or window", "door", pair.openings), ("Vent", "Dn", pair.vents)):
        for n, insert in inserts.items():
            yield from (f"{title} {n}, '{insert.name}': {text}" for text in misshapen(quantity, insert.values))


def _impact_warnings(pair: RoomPair) -> Iterator[str]:
    floor, layer = pair.floor
    if pair.is_split_level:
        yield "Impact: the method has no answer across a split level (a step at flank 1), so there is no L′n"
    elif floor is None:
        yield "Impact: the source room has no floor (flank 1), so there is no L′n"
    elif floor.ln is not None and np.isnan(floor.ln).all():
        yield f"Impact: '{floor.data_name}' has no Ln, so there is no L′n"
    elif pair.direction == rooms.HORIZONTAL and floor.light and floor.origin == PASTED and floor.r_flanking is None:
        yield f"Impact: if '{floor.data_name}' was tested with a ceiling, the sideways result is too good"
    for finish in (layer, pair.covering):
        if finish is not rooms.NO_LAYER and np.isnan(finish.delta_l).all():
            yield f"Impact: '{finish.name}' on the floor has no ΔL, so there is no L′n"
    if (
        pair.covering is not rooms.NO_LAYER
        and (pair.covering.delta_r[span(100, 3150)] != 0).any()
        and layer is rooms.NO_LAYER
    ):
        yield f"Covering: the ΔR of '{pair.covering.name}' is not used; on a bare floor, choose it as the layer"


@lru_cache(maxsize=_KEPT)
def _element_warnings(element: Element, model: Model) -> tuple[str, ...]:
    found: list[str] = []
    if element.r is None and element.material and element.thickness:
        plate = Plate.of(element.material, element.thickness, element.mass)
        found += limits.plate_warnings(plate, model, element.material)
    else:
        kind = "CLT panel" if element.build == rooms.CLT else "light element" if element.light else "heavy element"
        found += unusual(kind, element.mass)
        found += unusual("leaf fc", element.fc)
    for quantity, spectrum in (("R", element.r), ("Ln", element.ln), ("R flanking", element.r_flanking)):
        found += misshapen(quantity, spectrum) if spectrum is not None and element.origin == PASTED else []
    found += unusual("leaf", element.second_mass or None)
    found += limits.double_wall_warnings(element.mass, element.cavity * 1000) if element.cavity else []
    return tuple(f"Element '{element.name}': {text}" for text in found)


def _is_timber(element: Element) -> bool:
    material = element.material
    if material and element.thickness:
        return limits.is_timber_like(material.density or element.mass / element.thickness, material.cl, material.eta)
    return element.build == rooms.CLT


@lru_cache(maxsize=_KEPT)
def _layer_warnings(layer: Layer, element: Element, walked_on: bool, on_top: bool) -> tuple[str, ...]:
    found, doubts = [], list[str]()
    if not on_top and np.isnan(layer.delta_r[span(100, 3150)]).any():
        found.append(f"'{layer.name}' has no ΔR over 100-3150 Hz, so paths through it are not measured")
    is_light = element.light or _is_timber(element)
    if layer.data_name in _MEASURED_ON_TIMBER:
        if not is_light:
            found.append(f"'{layer.name}' was measured on a timber floor, and '{element.name}' is heavy")
    elif is_light and (layer.origin != PASTED and (layer.origin != PRODUCT or walked_on)):
        found.append(f"the figures for '{layer.name}' hold on a heavy element, and '{element.name}' is light")
    if layer.is_floor_finish and not walked_on:
        found.append(f"'{layer.name}' {limits.FINISH_ON_WALL}")
    if layer.mass and layer.stiffness:
        doubts += limits.screed_warnings(layer.mass, layer.stiffness, layer.kind.split()[0])
    elif layer.mass and layer.cavity:
        doubts += limits.lining_warnings(layer.mass, layer.cavity * 1000, None if is_light else element.mass_as(True))
    elif layer.origin == PASTED:
        for quantity, spectrum in (("dR", layer.delta_r), ("dL", layer.delta_l), ("dLd", layer.delta_ld)):
            doubts += misshapen(quantity, spectrum) if quantity != "dLd" or spectrum is not layer.delta_r else []
    return (*found, *(f"'{layer.name}': {text}" for text in doubts))


def _may_be_wood_frame(element: Element) -> bool:
    return element.light and not (element.origin == IN_CATALOGUE and "timber" not in element.data_name)


def _fit_warnings(flank: Flank, separating: Element, halves: list[Element]) -> Iterator[str]:
    junction = flank.junction
    assert junction
    of_timber = [_is_timber(element) for element in (separating, *halves)]
    if junction.is_clt:
        if not all(of_timber):
            yield f"{junction.name} does not fit: it is for panels of cross-laminated timber on all sides"
        for half in halves:
            yield from limits.clt_warnings(half.mass, separating.mass)
        if junction.name.endswith(("floor_unbroken", "wall_unbroken")):
            yield "straight on along an unbroken panel, Kij is known only roughly: about 3 dB in a floor, 8 in a wall"
        return
    if any(of_timber):
        yield f"{junction.name} has the Kij of masonry and meets solid timber; choose a CLT junction, or a measured Kij"
    expects = junction.light in ("separating", "both"), junction.light in ("flank", "both")
    if separating.light != expects[0] or any(half.light != expects[1] for half in halves):
        words = ["light" if light else "heavy" for light in expects]
        yield f"{junction.name} does not fit: it is for a {words[0]} separating element and a {words[1]} flank"
    # The evidence is from frames joined to frames, not from a stud wall that stands against concrete.
    joined = separating.light and any(half.light for half in halves)
    if joined and any(map(_may_be_wood_frame, (separating, *halves))):
        yield limits.WOOD_FRAMES


@lru_cache(maxsize=_KEPT)
def _flank_warnings(flank: Flank, separating: Element) -> tuple[str, ...]:
    junction, halves = flank.junction, [half for half in (flank.source, flank.receiving) if half]
    if junction is None:
        return (limits.ABSENT_FLANK,)
    found = [f"in one room only, and calculated as {junction.name}"] if len(halves) == 1 and not flank.step else []
    masses = [half.mass_as(separating=False) if half else None for half in (flank.source, flank.receiving)]
    arguments = kij_arguments(junction, separating.mass_as(separating=True), *masses)
    uses = {name: path for name, path, exists in zip(rooms.FLANK_PATHS, flank.paths, arguments, strict=False) if exists}
    kinds = {path.kind for path in uses.values()}
    if left_out := [name for name, path in uses.items() if path.kind == rooms.LEFT_OUT]:
        found.append(f"{', '.join(left_out)} left out")
    for path in (path for path in uses.values() if path.kind not in (rooms.CALCULATED, rooms.LEFT_OUT)):
        found += [f"'{path.name}': {text}" for text in misshapen(path.kind, path.values)]
    if rooms.DN_F in kinds:
        found.append(
            "a Dn,f is used as tested, with no layers added; impact sound on that path takes the junction's Kij"
        )
        found += unusual("test length", flank.laboratory_length)
    if flank.has_outer_leaf_path:
        found.append(
            "the outer leaf is an extra path, with Kij from NT TR 425 eq. 3.4 as printed (the outer mass cancels)"
        )
    for alpha in (flank.alpha_far, flank.alpha_sides / 2, flank.alpha_sep):
        found += unusual("alpha", alpha)
    if rooms.CALCULATED in kinds:
        found += _fit_warnings(flank, separating, halves)
        found += [text for each in arguments if each for text in limits.light_on_heavy_warnings(*each)]
    return tuple(found)


def estimate_warning(name: str, quantity: str) -> str:
    return f"'{name}' is estimated from its rating, for 100-3150 Hz only; {estimates.HOW_FAR_OFF[quantity]}"


def _estimate_warnings(pair: RoomPair, faces: list[tuple[str, Element | None, Layer, bool]]) -> Iterator[str]:
    inserts = [*pair.openings.values(), *pair.vents.values(), *filter(None, [pair.measured_direct])]
    estimated = [(insert.name, "R") for insert in inserts if insert.origin == PRODUCT]
    for _, element, layer, _ in faces:
        if element and element.origin == PRODUCT:
            estimated.append((element.data_name, "R"))
        if element and layer.origin == PRODUCT:
            estimated.append((layer.data_name, "dR" if np.isnan(layer.delta_l).all() else "dL"))
    return (f"Estimate: {estimate_warning(*each)}" for each in estimated)


def scatter_kind(build: str) -> str:
    return {rooms.HEAVY: "heavy", rooms.TIED: "double", rooms.UNTIED: "double", rooms.LIGHT_CAVITY: "light"}.get(
        build, ""
    )


@lru_cache(maxsize=_KEPT)
def _was_compared(element: Element, separating: bool) -> bool:
    material = element.material
    if _is_timber(element) or element.origin == PRODUCT:
        return False
    if not (separating and material and element.thickness):
        return True
    in_tables = limits.TABLED_MASSES[0] <= element.mass <= limits.TABLED_MASSES[1]
    return in_tables and limits.is_masonry(material, material.density or element.mass / element.thickness)


def pair_scatter(pair: RoomPair) -> list[Scatter | None]:
    """For airborne and impact sound. Only buildings like those of the field comparison have one."""
    whole_flanks = all(
        flank.source
        and flank.receiving
        and _was_compared(flank.source, False)
        and _was_compared(flank.receiving, False)
        and rooms.LEFT_OUT_PATH not in flank.paths
        for flank in pair.flanks
    )
    faces = [pair.source_layer, pair.receiving_layer, pair.covering]
    faces += [layer for flank in pair.flanks for layer in (flank.source_layer, flank.receiving_layer)]
    if not whole_flanks or not _was_compared(pair.separating, True) or any(f.origin == PRODUCT for f in faces):
        return [None, None]
    airborne, impact = published_scatter(pair.model.name, pair.direction, scatter_kind(pair.separating.build))
    return [None if pair.openings or pair.vents else airborne, impact]
