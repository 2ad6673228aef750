"""Where each element and layer of a room pair stands, in words, and the paths that pass through it."""

from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from xl_acoustics.calc import rooms
from xl_acoustics.calc.layout import FACES, FLANKING, SEPARATING, SLOTS, Slot, path_words
from xl_acoustics.calc.rooms import FLANKS, SIDES, Element, Flank, Insert, Layer, RoomPair
from xl_acoustics.project.construction_checks import KEPT
from xl_acoustics.project.library import IN_CATALOGUE

PATHS_SHOWN = 6  # by name, in a Summary and in a report
BETWEEN_NAMES = "|"  # in a cell that lists several


def _paths_through(slot: Slot) -> frozenset[str]:
    flanking = {path.name for path in FLANKING if slot in (path.i, path.j, *map(path.face, SIDES))}
    return frozenset({*flanking, f"outer leaf {slot.flank}" if slot.flank else "Dd"})


PATHS_THROUGH = {slot: _paths_through(slot) for slot in (*SLOTS, *FACES)}


class Face(NamedTuple):
    """An element as one room sees it."""

    place: str
    side: str
    element: Element
    layer: Layer
    is_walked_on: bool
    is_flat: bool
    element_paths: frozenset[str]
    layer_paths: frozenset[str]


def faces(pair: RoomPair) -> list[Face]:
    """Return the faces of the separating element, and of each flank that is there."""
    found = _of_separating(pair.direction, pair.separating, pair.source_layer, pair.receiving_layer, pair.flanks)
    return [*found, *(face for n, flank in enumerate(pair.flanks, 1) for face in _of_flank(pair.direction, n, flank))]


@lru_cache(maxsize=KEPT)
def _of_separating(
    direction: str, element: Element, source: Layer, receiving: Layer, flanks: tuple[Flank, ...]
) -> tuple[Face, ...]:
    found = []
    for face, layer in zip(FACES, (source, receiving), strict=False):
        # Where a room is wider, the separating element carries on as its half of that flank.
        steps = [Slot(n, face.side) for n, flank in zip(FLANKS, flanks, strict=True) if flank.wider == face.side]
        onward = frozenset(path for half in steps for path in PATHS_THROUGH[half])
        is_floor = face.side == "source" and direction != rooms.HORIZONTAL
        reached = PATHS_THROUGH[SEPARATING] | onward, PATHS_THROUGH[face] | onward
        place, is_flat = f"Separating element ({face.side} side)", rooms.is_slab(direction, None)
        found.append(Face(place, face.side, element, layer, is_floor, is_flat, *reached))
    return tuple(found)


@lru_cache(maxsize=KEPT)
def _of_flank(direction: str, n: int, flank: Flank) -> tuple[Face, ...]:
    found, is_same = [], flank.source is flank.receiving and flank.source_layer is flank.receiving_layer
    halves = ("source", flank.source, flank.source_layer), ("receiving", flank.receiving, flank.receiving_layer)
    for side, element, layer in halves:
        if element:
            place, paths = f"Flank {n}" if is_same else f"Flank {n} ({side} room)", PATHS_THROUGH[Slot(n, side)]
            is_flat = rooms.is_slab(direction, n)
            found.append(Face(place, side, element, layer, is_flat and n == 1, is_flat, paths, paths))
    return tuple(found)


def flanking_paths_by(pair: RoomPair, face: Face) -> frozenset[str]:
    """Return the calculated flanking paths that pass this face. Between diagonal rooms, Dd is one of them."""
    calculated = {
        f"{name}{n}"
        for n, flank in zip(FLANKS, pair.flanks, strict=True)
        for name, path in zip(rooms.FLANK_PATHS, flank.paths, strict=True)
        if flank.junction and path.kind not in (rooms.DN_F, rooms.LEFT_OUT)
    }
    return face.layer_paths & (calculated | {"Dd"} if pair.direction == rooms.DIAGONAL else calculated)


def opening_place(n: int, opening: Insert) -> str:
    """Return a part of the separating element in words."""
    return path_words(rooms.HORIZONTAL, f"opening {n}", opening.element is not None)


def path_in_words(pair: RoomPair, path: str) -> str:
    """Return a path in words, such as "Floor → wall 3"."""
    is_construction = any(path == f"opening {n}" and each.element for n, each in pair.openings.items())
    return path_words(pair.direction, path, is_construction)


@lru_cache(maxsize=1)  # the remarks and the results both ask
def published_names(pair: RoomPair) -> tuple[str, ...]:
    """Return the entries of the catalogue, the materials and the resilient layers that a pair uses."""
    parts = [insert for _, _, insert in inserts(pair)]
    elements = [*pair.elements, *(part.element for part in parts if part.element)]
    paths = [path for flank in pair.flanks for path in flank.paths if flank.junction or flank.is_tested_alone]
    layers = list(pair.layers)
    names = [each.data_name for each in elements if each.origin == IN_CATALOGUE]
    names += [each.data_name for each in layers if each.origin == IN_CATALOGUE]
    names += [part.name for part in parts if part.origin == IN_CATALOGUE and not part.element]
    names += [path.name for path in paths if path.origin == IN_CATALOGUE]
    names += [layer.resilient_layer for layer in layers]
    names += [element.material.name for element in elements if element.material]
    return tuple(dict.fromkeys(filter(None, names)))


def inserts(pair: RoomPair) -> Iterator[tuple[str, str, Insert]]:
    """Yield the place and path of each measured or estimated part of the separating element."""
    if pair.measured_direct:
        yield "Separating element", "Dd", pair.measured_direct
    for n, opening in pair.openings.items():
        yield opening_place(n, opening), f"opening {n}", opening
    for n, vent in pair.vents.items():
        yield f"Vent {n}", f"vent {n}", vent
