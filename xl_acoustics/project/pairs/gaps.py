"""The spectra of a room pair that lack bands, and the results that each of them reaches."""

from collections.abc import Callable, Iterator, Mapping
from functools import lru_cache

from xl_acoustics.calc import rooms
from xl_acoustics.calc.rooms import FLANKS, Element, Layer, PathData, RoomPair
from xl_acoustics.project.construction_checks import KEPT
from xl_acoustics.project.gaps import Gap, lacking
from xl_acoustics.project.pairs.places import Face, flanking_paths_by, inserts
from xl_acoustics.project.remarks import AIRBORNE, IMPACT


@lru_cache(maxsize=KEPT)
def _lacking_in(owner: Element | Layer | PathData, spectrum: str) -> frozenset[int]:
    values = getattr(owner, spectrum)
    return frozenset() if values is None else lacking(values)


def no_impact_sound(pair: RoomPair, has_path: bool) -> str:
    """Say why the layout gives no L′n, or return "" if it gives one."""
    if pair.is_split_level:
        return "the method has no answer across a split level (a step at flank 1), so there is no L′n"
    if pair.has_tested_floor:
        return (
            "the floor (flank 1) is known by a Dn,f. What that describes carries footsteps too, and nothing here says "
            "how much, so there is no L′n"
        )
    if pair.floor.element is None:
        return "the source room has no floor (flank 1), so there is no L′n"
    return "" if has_path else "no path from the floor is left, so there is no L′n"


def pair_gaps(pair: RoomPair, faces: list[Face], broken: Mapping[str, frozenset[str]]) -> Iterator[Gap]:
    """Return the spectra that are to blame. `broken` has, for each result, the paths that lack a band."""
    every, flanking = broken[IMPACT], broken[IMPACT] - ({"Dd"} if pair.direction == rooms.VERTICAL else set())
    through_parts = broken[AIRBORNE] - ({"Dd"} if pair.measured_direct else set())
    found: dict[tuple[str, str, frozenset[int]], dict[str, None]] = {}

    def add(name: str, symbol: str, bands: frozenset[int], airborne: object = None, impact: object = None) -> None:
        for result, is_reached in ((AIRBORNE, airborne), (IMPACT, impact)):
            if bands and is_reached:
                found.setdefault((name, symbol, bands), {})[result] = None

    for face in faces:
        element, layer = face.element, face.layer
        reaches = through_parts & face.element_paths, flanking & face.element_paths
        if element.r_flanking is None:
            add(element.data_name, "R", _lacking_in(element, "r"), *reaches)
        else:
            direct = {"Dd"} if pair.direction != rooms.DIAGONAL else set()
            add(element.data_name, "R", _lacking_in(element, "r"), reaches[0] & direct)
            add(element.data_name, "R flanking", _lacking_in(element, "r_flanking"), reaches[0] - direct, reaches[1])
        if face.is_walked_on and element.floating_gain is not None:
            by_top = flanking_paths_by(pair, face)
            is_heard = face.side == "receiving" and flanking & by_top
            add(element.data_name, "R", _lacking_in(element, "floating_gain"), through_parts & by_top, is_heard)
        is_heard_through = face.side == "receiving" and flanking & face.layer_paths
        add(layer.name, "ΔR", _lacking_in(layer, "delta_r"), through_parts & face.layer_paths, is_heard_through)
    floor, finish = pair.floor
    if floor:
        whole = every if floor.ln_flanking is None else every - flanking
        add(floor.data_name, "Ln", _lacking_in(floor, "ln"), impact=whole)
        add(floor.data_name, "Ln flanking", _lacking_in(floor, "ln_flanking"), impact=flanking)
        for layer in (finish, pair.covering):
            add(layer.name, "ΔL", _lacking_in(layer, "delta_l"), impact=every)
    if pair.direction == rooms.VERTICAL:
        ceiling = pair.receiving_layer
        add(
            ceiling.name,
            "ΔR" if ceiling.delta_ld is ceiling.delta_r else "ΔLd",
            _lacking_in(ceiling, "delta_ld"),
            impact=every,
        )
    _add_inserts_and_paths(pair, broken, add)
    return (Gap(*gap, results) for gap, results in found.items())


def _add_inserts_and_paths(pair: RoomPair, broken: Mapping[str, frozenset[str]], add: Callable[..., None]) -> None:
    every = broken[IMPACT]
    for _, path, insert in inserts(pair):
        add(insert.name, "Dn" if path.startswith("vent") else "R", lacking(insert.values), path in broken[AIRBORNE])
    for n, flank in zip(FLANKS, pair.flanks, strict=True):
        for name, data in zip(rooms.FLANK_PATHS, flank.paths, strict=True):
            if bands := _lacking_in(data, "values"):
                # A measured Kij also sets the edges' absorption, and so reaches every path.
                is_heard = every if data.kind == rooms.KIJ else data.kind != rooms.DN_F and f"{name}{n}" in every
                add(data.name, data.kind, bands, f"{name}{n}" in broken[AIRBORNE], is_heard)
