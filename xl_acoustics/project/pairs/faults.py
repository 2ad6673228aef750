"""The inputs of a room pair that are probably wrong."""

from collections.abc import Iterator
from functools import lru_cache

from xl_acoustics.calc import junctions, ratings, rooms
from xl_acoustics.calc.bands import THIRDS, span
from xl_acoustics.calc.layout import flank_kind
from xl_acoustics.calc.room_junctions import ROOM_JUNCTIONS, KijArguments, RoomJunction, kij_arguments
from xl_acoustics.calc.rooms import Element, Flank, Insert, Layer, PathData, RoomPair
from xl_acoustics.messages import Topic
from xl_acoustics.project import catalogue, conditions, limits, plausibility
from xl_acoustics.project.construction_checks import KEPT, element_faults, is_timber, mean_improvement, wall_faults
from xl_acoustics.project.library import IN_CATALOGUE, PASTED, PRODUCT
from xl_acoustics.project.pairs.places import Face, inserts
from xl_acoustics.project.pairs.timber import is_light_or_timber
from xl_acoustics.project.plausibility import misshapen, unusual
from xl_acoustics.project.remarks import Remark, faults

_AT_500_HZ = THIRDS.index(500)
_JUNCTIONS_NAMED = 2  # of those that would fit; the table has the usual ones first
_MOST_OVER_ITS_ELEMENT = 8  # dB of Rw; a floor may have far more, by its screed and ceiling
_LOST_IMPROVEMENT = 1  # dB of mean ΔR


def pair_faults(pair: RoomPair, faces: list[Face]) -> Iterator[Remark]:
    """Yield the faults of the pair's sizes, names, elements, layers, doors and junctions."""
    yield from _size_faults(pair)
    yield from _hidden_entries(pair)
    for face in faces:
        if found := element_faults(face.element) or (() if face.is_flat else wall_faults(face.element)):
            yield from faults(f"Element '{face.element.name}'", found)
        if face.element.origin == IN_CATALOGUE:
            yield from faults(f"Element '{face.element.name}'", _misplaced_entry(face.element, face.is_flat))
        if face.layer is not rooms.NO_LAYER:
            yield from faults(face.place, _layer_faults(face.layer, face.element, face.is_walked_on, face.is_flat))
    floor, finish = pair.floor
    if floor and pair.covering is not rooms.NO_LAYER:
        yield from faults("Covering", (*_layer_faults(pair.covering, floor, True), *_misplaced(pair.covering, finish)))
    yield from _insert_faults(pair)
    yield from faults("Separating element", _leftover_test(pair))
    for n, flank in zip(rooms.FLANKS, pair.flanks, strict=True):
        if (n == 1 or pair.direction != rooms.DIAGONAL) and (found := _flank_faults(flank, pair.separating)):
            topic = Topic.OTHER if flank.junction or flank.is_tested_alone else Topic.PATH_LEFT_OUT
            yield from (remark._replace(topic=topic) for remark in faults(f"Flank {n}", found))
        if flank.junction or flank.is_tested_alone:
            yield from faults(f"Flank {n}", _misplaced_tests(flank, flank_kind(pair.direction, n)))
            yield from faults(f"Flank {n}", _unfulfilled_conditions(flank, pair.separating))


def _hidden_entries(pair: RoomPair) -> Iterator[Remark]:
    """Warn of each own name in use that takes the place of an entry of the catalogue."""
    parts = [insert for _, _, insert in inserts(pair)]
    rows: list[Element | Layer] = [*pair.elements, *pair.layers, *(part.element for part in parts if part.element)]
    for row in dict.fromkeys(rows):
        yield from _hidden_by(row.name, row.data_name, row.origin)
    spectra: list[Insert | PathData] = [*(path for flank in pair.flanks for path in flank.paths if path.origin), *parts]
    for each in spectra:
        if not (isinstance(each, Insert) and each.element):
            yield from _hidden_by(each.name, each.name, each.origin)


@lru_cache(maxsize=KEPT)
def _hidden_by(name: str, data_name: str, origin: str) -> tuple[Remark, ...]:
    if origin == IN_CATALOGUE:
        return tuple(conditions.hidden_entry_faults(name, data_name))
    return (*conditions.hidden_entry_faults(name), *conditions.hidden_entry_faults(data_name))


def _unfulfilled_conditions(flank: Flank, separating: Element) -> Iterator[str]:
    for path in (path for path in flank.paths if path.origin == IN_CATALOGUE):
        around = conditions.Surroundings(
            separating_mass=separating.mass_as(separating=True) * (2 if separating.build == rooms.UNTIED else 1),
            has_light_separating=is_light_or_timber(separating),
            is_on_masonry=any(half and not is_light_or_timber(half) for half in (flank.source, flank.receiving)),
        )
        yield from conditions.flank_faults(catalogue.ENTRIES[path.name], around)


def _misplaced_entry(element: Element, is_flat: bool) -> Iterator[str]:
    """Say where a catalogue wall is used as a floor, or the reverse. A bare timber panel serves as either."""
    entry = catalogue.ENTRIES[element.data_name]
    is_panel = entry.structure == catalogue.SOLID_TIMBER and not entry.deck
    if entry.kind == (catalogue.WALL if is_flat else catalogue.FLOOR) and not is_panel:
        yield f"'{entry.id}' is a {entry.kind}, and stands here as a {'floor or ceiling' if is_flat else 'wall'}"


def _misplaced_tests(flank: Flank, position: str) -> Iterator[str]:
    """Yield where a flank of the catalogue does not fit its `position`, which is wall, floor or ceiling."""
    for path in (path for path in flank.paths if path.origin == IN_CATALOGUE):
        entry = catalogue.ENTRIES[path.name]
        if entry.structure != position:
            yield f"'{path.name}' is the Dn,f of a {entry.structure}, and this flank is a {position}"
        if flank.tested_length(path) != entry.lab_length:
            yield (
                f"'{path.name}' holds for {entry.lab_length:g} m, and {flank.laboratory_length:g} m is typed; clear "
                "the typed length"
            )


def _size_faults(pair: RoomPair) -> Iterator[Remark]:
    beside, is_aligned = pair.direction == rooms.HORIZONTAL, not any(flank.step for flank in pair.flanks)
    depth, width = ("room side", "room height") if beside else ("room height", "room side")
    sizes = [
        ("source_depth", depth, pair.source_depth),
        ("receiving_depth", depth, pair.receiving_depth),
        ("sep_length", "room side" if is_aligned else "shared side", pair.length),
        ("sep_width", width if is_aligned else "shared side", pair.width),
        *((f"flank{n}_step", "step", abs(f.step)) for n, f in zip(rooms.FLANKS, pair.flanks, strict=True) if f.step),
    ]
    for name, kind, value in sizes:
        if not plausibility.is_usual(kind, value):
            yield from faults(f"Sizes ({name})", unusual(kind, value))
    if pair.typed_volume:
        yield from faults("Sizes (receiving_volume)", plausibility.volume_against_box(pair.volume, pair.box_volume))


def _leftover_test(pair: RoomPair) -> Iterator[str]:
    """Say where the R that is measured for the whole is that of another build, or far above the bare element's."""
    whole, element = pair.measured_direct, pair.separating
    if whole and whole.origin == IN_CATALOGUE and element.origin != IN_CATALOGUE and element.r is None:
        yield (
            f"its measured R is the catalogue's '{whole.name}', which is no test of '{element.name}'. If it is left "
            "from another wall, clear sep_measured"
        )
    if whole and element.r is not None and pair.source_layer is pair.receiving_layer is rooms.NO_LAYER:
        measured, own = (float(ratings.AIRBORNE.rate(each)) for each in (whole.values, element.r))
        if measured - own > _MOST_OVER_ITS_ELEMENT and pair.direction == rooms.HORIZONTAL:
            yield (
                f"its measured R, '{whole.name}', has Rw {measured:g} dB, and '{element.name}' has {own:g} dB. If it "
                "is left from another wall, clear sep_measured"
            )


def _insert_faults(pair: RoomPair) -> Iterator[Remark]:
    for place, path, insert in inserts(pair):
        quantity, found = {"Dd": "R", "opening": "door", "vent": "Dn"}[path.split()[0]], list[str]()
        if insert.element:
            yield from faults(f"Element '{insert.name}'", element_faults(insert.element))
            if insert.element.origin == IN_CATALOGUE:
                misplaced = _misplaced_entry(insert.element, rooms.is_slab(pair.direction, None))
                yield from faults(f"Element '{insert.name}'", misplaced)
        elif insert.origin != IN_CATALOGUE:
            found += plausibility.unlike_its_quantity(quantity, insert.values, insert.origin == PRODUCT)
        if found and quantity == "door":
            found[-1] += ". If it is a wall, give it a row under Elements, and choose that"
        if quantity == "door" and not insert.element:
            is_door = insert.origin == IN_CATALOGUE and catalogue.ENTRIES[insert.name].kind == catalogue.DOOR
            found += plausibility.small_opening(insert.size, float(ratings.AIRBORNE.rate(insert.values)), is_door)
        if quantity == "Dn":
            found += plausibility.odd_vents(insert.size, pair.length * pair.width)
        yield from faults(f"{place}, '{insert.name}'", found)


@lru_cache(maxsize=KEPT)
def _layer_faults(layer: Layer, element: Element, is_walked_on: bool, is_flat: bool = True) -> tuple[str, ...]:
    found: list[str] = []
    if layer.mass and layer.stiffness and layer.origin != IN_CATALOGUE:
        found += limits.screed_faults(layer.mass, layer.stiffness, layer.kind.split()[0])
    elif layer.mass and layer.cavity:
        found += limits.lining_faults(layer.mass, layer.cavity * 1000)
    elif layer.origin == PASTED:
        found += (*misshapen("dR", layer.delta_r), *misshapen("dL", layer.delta_l))
        if layer.delta_ld is not layer.delta_r:
            found += misshapen("dLd", layer.delta_ld)
    elif layer.origin == PRODUCT:
        base_mass = element.mass_as(separating=True) if element.heavy else None
        found += plausibility.improvement_against_mass(float(layer.delta_r[_AT_500_HZ]), base_mass)
        found += unusual("dLw", float(ratings.covering_rating(layer.delta_l, ratings.REFERENCE_FLOORS["heavy"])))
    texts = [f"'{layer.name}': {text}" for text in found]
    if layer.is_floor_finish and not is_walked_on:
        texts.append(f"'{layer.name}' {limits.FINISH_ON_WALL}")
    if layer.origin == IN_CATALOGUE and layer.kind == catalogue.CEILING and (is_walked_on or not is_flat):
        texts.append(f"'{layer.name}' is a ceiling, and this face is not the underside of a floor")
    return tuple(texts)


@lru_cache(maxsize=KEPT)
def _misplaced(covering: Layer, under: Layer) -> tuple[str, ...]:
    """Say where a covering belongs in the layer's place, since it has a ΔR and a covering's is not used."""
    if under is rooms.NO_LAYER:
        has_own = (covering.delta_r[span(100, 3150)] != 0).any()
        return (f"the ΔR of '{covering.name}' is not used; on a bare floor, choose it as the layer",) if has_own else ()
    is_screed = covering.stiffness is not None or (covering.kind == rooms.FLOATING and under.stiffness is None)
    loses = mean_improvement(covering) > max(mean_improvement(under), 0) + _LOST_IMPROVEMENT
    if is_screed or loses:
        return (f"'{covering.name}' lies on '{under.name}', so its ΔR is not used. Are the two swapped?",)
    return ()


def flank_paths(flank: Flank, separating: Element) -> dict[str, tuple[rooms.PathData, KijArguments]]:
    """Return the paths that the junction has, each with where it comes from and the arguments of its Kij."""
    if flank.junction is None:
        return {}
    masses = [half.mass_as(separating=False) if half else None for half in (flank.source, flank.receiving)]
    arguments = kij_arguments(flank.junction, separating.mass_as(separating=True), *masses)
    return {
        name: (path, found)
        for name, path, found in zip(rooms.FLANK_PATHS, flank.paths, arguments, strict=False)
        if found
    }


@lru_cache(maxsize=KEPT)
def _flank_faults(flank: Flank, separating: Element) -> tuple[str, ...]:
    junction = flank.junction
    if junction is None:
        return tuple(_odd_test(flank.paths[0], flank)) if flank.is_tested_alone else (limits.ABSENT_FLANK,)
    found, paths = list[str](), flank_paths(flank, separating).values()
    if flank.lacks_a_half:
        advice = "" if junction.along_flank else f"; if that is right, choose the junction {junction.words}"
        found.append(f"it is in one room only, and is calculated as {junction.name}{advice}")
    for path, arguments in paths:
        if path.kind not in (rooms.CALCULATED, rooms.LEFT_OUT):
            odd = list(_odd_test(path, flank))
            if path.kind == rooms.KIJ and not odd:
                empirical = float(junctions.kij(*arguments, 500))
                texts = plausibility.kij_against_junction(float(path.values[_AT_500_HZ]), arguments[0], empirical)
                odd += (f"'{path.name}': {text}" for text in texts)
            found += odd
    for alpha in (flank.alpha_far, flank.alpha_sides / 2, flank.alpha_sep):
        found += unusual("alpha", alpha)
    if any(path.kind == rooms.CALCULATED for path, _ in paths):
        found += _misfits(flank, separating)
    return tuple(found)


def _odd_test(path: rooms.PathData, flank: Flank) -> Iterator[str]:
    if path.origin == PASTED:
        yield from (f"'{path.name}': {text}" for text in misshapen(path.kind, path.values))
    elif path.origin == PRODUCT:
        yield from (f"'{path.name}': {text}" for text in plausibility.odd_product(path.kind, path.values))
    if path.kind == rooms.DN_F:
        yield from unusual("test length", flank.laboratory_length)


def _misfits(flank: Flank, separating: Element) -> Iterator[str]:
    """Yield why the junction does not fit the elements that meet there, and which junctions would."""
    junction, halves = flank.junction, [half for half in (flank.source, flank.receiving) if half]
    assert junction
    of_timber = [is_timber(element) for element in (separating, *halves)]
    if junction.is_clt:
        if not all(of_timber):
            advice = "Choose a measured Kij on Special" if any(of_timber) else _fitting(separating, halves)
            yield f"{junction.name} does not fit: it is for panels of cross-laminated timber on all sides. {advice}"
        return
    if any(of_timber):
        yield f"{junction.name} has the Kij of masonry and meets solid timber; choose a CLT junction, or a measured Kij"
    if not _fits(junction, separating, halves):
        words = ["light" if junction.light in (part, "both") else "heavy" for part in ("separating", "flank")]
        yield (
            f"{junction.name} does not fit: it is for a {words[0]} separating element and a {words[1]} flank. "
            f"{_fitting(separating, halves)}, or correct an element's Build"
        )


def _fits(junction: RoomJunction, separating: Element, halves: list[Element]) -> bool:
    light_separating, light_flank = junction.light in ("separating", "both"), junction.light in ("flank", "both")
    return separating.light == light_separating and all(half.light == light_flank for half in halves)


def _fitting(separating: Element, halves: list[Element]) -> str:
    """Return the advice to choose one of the usual junctions that fit these elements."""
    usable = (each for each in ROOM_JUNCTIONS.values() if not each.is_clt and (each.along_flank or len(halves) < 2))
    names = [each.words for each in usable if _fits(each, separating, halves)][:_JUNCTIONS_NAMED]
    return f"Choose {' or '.join(names)}" if names else "No junction is light in one room only; choose a measured Kij"
