"""Where a room pair's result may be too good although its inputs are right, and by how much."""

from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache

import numpy as np

from xl_acoustics.calc import estimates, rooms
from xl_acoustics.calc.layout import FLANKING, SLOTS
from xl_acoustics.calc.rooms import FLANKS, Element, Flank, Layer, RoomPair
from xl_acoustics.project import limits
from xl_acoustics.project.construction_checks import KEPT, element_limits, is_timber
from xl_acoustics.project.library import IN_CATALOGUE, PASTED, PRODUCT
from xl_acoustics.project.pairs.faults import flank_paths
from xl_acoustics.project.pairs.places import Face, inserts
from xl_acoustics.project.products import estimate_doubt, insulation_estimate
from xl_acoustics.project.remarks import AIRBORNE, IMPACT, Kind, Remark, Stake, loss, note, out_of_range

_LARGE_GAIN, _SAFE_GAIN = 4, 2  # dB at 500 Hz
_MEASURED_ON_TIMBER = ("floating-boards",)
_ENDS = {"Dd": (0, 0), **{path.name: (SLOTS.index(path.i), SLOTS.index(path.j)) for path in FLANKING}}


def pair_doubts(pair: RoomPair, faces: list[Face], judged_term: str) -> Iterator[Remark]:
    """Those that its constructions raise. `judged_term` is C, Ctr or none, as the airborne limit has it."""
    for face in faces:
        element, layer = face.element, face.layer
        if found := element_limits(element, pair.model):
            yield from out_of_range(f"Element '{element.name}'", found, face.element_paths)
        if element.origin == PRODUCT:
            yield insulation_estimate(element.data_name, element.known_terms, judged_term, face.element_paths)
        if layer is not rooms.NO_LAYER:
            yield from out_of_range(face.place, _layer_limits(layer, element, face.is_walked_on), face.layer_paths)
            yield from _layer_estimate(layer, element, judged_term, face.layer_paths)
    floor, finish = pair.floor
    if floor and pair.covering is not rooms.NO_LAYER and finish is rooms.NO_LAYER:
        yield from out_of_range("Covering", _layer_limits(pair.covering, floor, True))
    if floor:
        yield from _layer_estimate(pair.covering, floor, judged_term, frozenset())
    for _, path, insert in inserts(pair):
        if insert.origin == PRODUCT:
            yield insulation_estimate(insert.name, insert.known_terms, judged_term, frozenset([path]))
    for n, flank in zip(FLANKS, pair.flanks, strict=True):
        if flank.junction:
            yield from _flank_doubts(n, flank, pair.separating)
    yield from _separating_doubts(pair)


def _is_light(element: Element) -> bool:
    return element.light or is_timber(element)


@lru_cache(maxsize=KEPT)
def _layer_limits(layer: Layer, element: Element, is_walked_on: bool) -> tuple[str, ...]:
    found, is_light = [], _is_light(element)
    if layer.data_name in _MEASURED_ON_TIMBER:
        if not is_light:
            found.append(f"'{layer.name}' was measured on a timber floor, and '{element.name}' is heavy")
    elif is_light and layer.origin not in (PASTED, PRODUCT):
        found.append(f"the figures for '{layer.name}' hold on a heavy element, and '{element.name}' is light")
    elif is_light and layer.origin == PRODUCT and is_walked_on:
        found.append(f"the rating of '{layer.name}' is for a heavy floor, and '{element.name}' is light")
    if layer.mass and layer.stiffness:
        found += (f"'{layer.name}': {text}" for text in limits.screed_limits(layer.mass, layer.stiffness))
    elif layer.mass and not is_light:
        found += (f"'{layer.name}': {text}" for text in limits.lining_limits(layer.mass, element.mass_as(True)))
    return tuple(found)


def _layer_estimate(layer: Layer, element: Element, judged_term: str, paths: frozenset[str]) -> Iterator[Remark]:
    if layer.origin != PRODUCT:
        return
    if np.nanmax(abs(layer.delta_r)) > 0:
        size = estimates.LINING_DOUBT[judged_term]
        yield estimate_doubt(layer.data_name, "ΔRw", {AIRBORNE: size, IMPACT: estimates.LINING_DOUBT[""]}, paths)
    if not np.isnan(layer.delta_l).all():
        size = estimates.FINISH_DOUBT_ON_TIMBER if _is_light(element) else estimates.FINISH_DOUBT
        yield estimate_doubt(layer.data_name, "ΔLw", {IMPACT: size}, paths)


def _may_be_wood_frame(element: Element) -> bool:
    return element.light and not (element.origin == IN_CATALOGUE and "timber" not in element.data_name)


@lru_cache(maxsize=KEPT)
def _flank_doubts(n: int, flank: Flank, separating: Element) -> tuple[Remark, ...]:
    junction, place, found = flank.junction, f"Flank {n}", list[Remark]()
    assert junction
    halves, paths = [half for half in (flank.source, flank.receiving) if half], flank_paths(flank, separating)
    kinds = {path.kind for path, _ in paths.values()}
    calculated = [f"{name}{n}" for name, (path, _) in paths.items() if path.kind == rooms.CALCULATED]
    if calculated:
        texts = [text for _, arguments in paths.values() for text in limits.light_on_heavy_limits(*arguments)]
        is_frame_on_frame = separating.light and any(half.light for half in halves)
        if junction.is_clt:
            texts += (text for half in halves for text in limits.clt_limits(half.mass, separating.mass))
        # The evidence is from frames joined to frames, not from a stud wall that stands against concrete.
        elif is_frame_on_frame and any(map(_may_be_wood_frame, (separating, *halves))):
            texts.append(limits.WOOD_FRAMES)
        found += out_of_range(place, texts, calculated)
    if junction.name.endswith(("floor_unbroken", "wall_unbroken")) and f"Ff{n}" in calculated:
        rough = "straight on along an unbroken panel, Kij is known only roughly: about 3 dB in a floor, 8 in a wall"
        found += out_of_range(place, [rough], [f"Ff{n}"])
    left_out = [name for name, (path, _) in paths.items() if path.kind == rooms.LEFT_OUT]
    if left_out and separating.build != rooms.UNTIED:
        found.append(Remark(Kind.WARNING, f"{', '.join(left_out)} left out, so the result may be too good", place))
    if rooms.DN_F in kinds:
        found.append(note("a Dn,f is used as tested, with no layers; impact sound takes the junction's Kij", place))
    if flank.has_outer_leaf_path:
        found.append(note("the outer leaf is an extra path, with Kij from NT TR 425 eq. 3.4 as printed", place))
    if junction.wider:
        found.append(note(f"the {junction.wider} room is wider, so its own wall and layer there play no part", place))
    return tuple(found)


def _separating_doubts(pair: RoomPair) -> Iterator[Remark]:
    place, (floor, _) = "Separating element", pair.floor
    if pair.separating.build == rooms.UNTIED:
        if any(flank.junction is None or rooms.LEFT_OUT_PATH in flank.paths for flank in pair.flanks):
            text = "the foundation and the roof of a twin wall are not modelled, and with flanks left out they decide"
            yield Remark(Kind.WARNING, f"{text}. The result can be 10 dB too good", place)
        else:
            yield note("the cavity improves the direct airborne path only, and flanking paths see one leaf", place)
    if pair.measured_direct:
        yield note("the direct path is a measured R as it stands, with no layers or in-situ correction", place)
    if pair.direction == rooms.DIAGONAL:
        yield note("diagonal rooms share no area, so there is no R′; a rule in R′w is judged on Dn,w")
    if floor and pair.direction == rooms.HORIZONTAL and not pair.is_split_level:
        if floor.deck:
            yield note(f"the ceiling of '{floor.data_name}' does nothing sideways, so impact sound meets the bare deck")
        elif floor.light and floor.origin == PASTED and floor.r_flanking is None:
            text = f"if '{floor.data_name}' was tested with a ceiling, the sideways result is too good"
            yield Remark(Kind.DOUBT, text, "Impact", size={IMPACT: np.inf})


def gain_doubt(pair: RoomPair, gains: Sequence[float], stakes: Mapping[str, Stake]) -> Iterator[Remark]:
    """`gains` are those of each element over its laboratory R at 500 Hz, in the order of SLOTS."""
    if max(gains) <= _LARGE_GAIN:
        return
    excess, places = [0.0] * len(SLOTS), []
    for at, (slot, gain) in enumerate(zip(SLOTS, gains, strict=True)):
        # A step is a narrow strip between edges of α = 0.2, which always gains much.
        if gain > _LARGE_GAIN and not (slot.flank and pair.flanks[slot.flank - 1].wider == slot.side):
            excess[at] = gain - _SAFE_GAIN
            places.append(f"Flank {slot.flank}" if slot.flank else slot.label)
    if not places:
        return

    def worse_by(path: str) -> float:
        return (excess[_ENDS[path][0]] + excess[_ENDS[path][1]]) / 2 if path in _ENDS else 0

    size = {result: loss(stake.shares, worse_by) for result, stake in stakes.items()}
    text = (
        f"gains up to {max(excess) + _SAFE_GAIN:.1f} dB at 500 Hz over its laboratory R; held to {_SAFE_GAIN}, the "
        f"result would lose {max(size.values(), default=0):.1f} dB"
    )
    yield Remark(Kind.DOUBT, text, ", ".join(dict.fromkeys(places)), size=size)
