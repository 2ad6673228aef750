"""Where each element and layer of a room pair stands, in words, and the paths that pass through it."""

from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from xl_acoustics.calc import rooms
from xl_acoustics.calc.layout import FACES, FLANKING, SEPARATING, SLOTS, Slot
from xl_acoustics.calc.rooms import FLANKS, SIDES, Element, Flank, Insert, Layer, RoomPair
from xl_acoustics.project.construction_checks import KEPT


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
    element_paths: frozenset[str]
    layer_paths: frozenset[str]


def faces(pair: RoomPair) -> list[Face]:
    """Those of the separating element, and of each flank that is there."""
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
        found.append(Face(f"Separating element ({face.side} side)", face.side, element, layer, is_floor, *reached))
    return tuple(found)


@lru_cache(maxsize=KEPT)
def _of_flank(direction: str, n: int, flank: Flank) -> tuple[Face, ...]:
    found, is_same = [], flank.source is flank.receiving and flank.source_layer is flank.receiving_layer
    halves = ("source", flank.source, flank.source_layer), ("receiving", flank.receiving, flank.receiving_layer)
    for side, element, layer in halves:
        if element:
            place, paths = f"Flank {n}" if is_same else f"Flank {n} ({side} room)", PATHS_THROUGH[Slot(n, side)]
            found.append(Face(place, side, element, layer, direction == rooms.HORIZONTAL and n == 1, paths, paths))
    return tuple(found)


def inserts(pair: RoomPair) -> Iterator[tuple[str, str, Insert]]:
    """The place and path of each measured or estimated part of the separating element."""
    if pair.measured_direct:
        yield "Separating element", "Dd", pair.measured_direct
    for n, opening in pair.openings.items():
        yield f"Door or window {n}", f"opening {n}", opening
    for n, vent in pair.vents.items():
        yield f"Vent {n}", f"vent {n}", vent
