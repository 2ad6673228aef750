"""Where a room pair's result may be pessimistic, because the worst is assumed of what is not known."""

from collections.abc import Iterator

from xl_acoustics.calc import din, rooms
from xl_acoustics.calc.layout import FLANKING
from xl_acoustics.calc.rooms import Element, RoomPair
from xl_acoustics.messages import Topic
from xl_acoustics.project import catalogue
from xl_acoustics.project.library import IN_CATALOGUE
from xl_acoustics.project.pairs.places import Face, flanking_paths_by
from xl_acoustics.project.remarks import AIRBORNE, RESULTS, UNKNOWN, Kind, Remark

_OVER_THE_JUNCTIONS = frozenset(path.name for path in FLANKING)
_LEAST_JOINT = 0.03  # m; of a twin wall in DIN 4109-2


def _caution(text: str, name: str, topic: Topic, paths: frozenset[str], *results: str) -> Remark:
    size = dict.fromkeys(results, UNKNOWN)
    return Remark(Kind.CAUTION, text, f"'{name}'", topic, size=size, paths=paths, constructions=(name,))


def pair_cautions(pair: RoomPair, faces: list[Face]) -> Iterator[Remark]:
    """Yield the cautions that the pair's layers and elements raise."""
    for face in faces:
        element, layer = face.element, face.layer
        if layer.lacks_delta_r:
            text = (
                "it has no ΔR, so 0 is taken. If it is a floating floor or a ceiling, give its ΔR, or its "
                "mass with its stiffness or cavity, under Layers"
            )
            yield _caution(text, layer.name, Topic.NO_LAYER_GAIN, face.layer_paths, AIRBORNE)
        if face.is_walked_on and _may_lose_what_floats(element):
            text = (
                "flanking paths meet its bare deck, as the ΔR of what floats on it is not known. If you have it, enter "
                "the deck as the element and the rest as layers"
            )
            results = RESULTS if pair.direction == rooms.HORIZONTAL else (AIRBORNE,)
            if paths := flanking_paths_by(pair, face):
                yield _caution(text, element.name, Topic.WHOLE_FLOOR, paths, *results)
        if element.build == rooms.UNTIED and element is not pair.separating:
            text = "as a flank, a wall with untied leaves counts as one leaf, so it can read worse than a tied one"
            yield _caution(text, element.name, Topic.UNTIED_FLANK, face.element_paths, *RESULTS)
    if pair.separating.build == rooms.UNTIED:
        yield _twin_wall_remark(pair)


def _may_lose_what_floats(floor: Element) -> bool:
    if floor.r_flanking is None or floor.floating_gain is not None:
        return False
    return floor.origin != IN_CATALOGUE or bool(catalogue.ENTRIES[floor.data_name].timber_screed)


def _twin_wall_remark(pair: RoomPair) -> Remark:
    """Return a warning if flanks are left out, and otherwise the caution that they run past the cavity."""
    wall, pointer = pair.separating, ""
    if pair.direction == rooms.HORIZONTAL and wall.mass >= din.LIGHTEST_WALL and (wall.cavity or 0) >= _LEAST_JOINT:
        pointer = ". If the joint cuts everything, the quick estimate has DIN 4109-2's rule for a twin party wall"
    if any(flank.junction is None or rooms.LEFT_OUT_PATH in flank.paths for flank in pair.flanks):
        text = "a twin wall's foundation and roof are not modelled. With flanks left out, it can be 10 dB too good"
        return Remark(Kind.WARNING, text + pointer, "Separating element", Topic.TWIN_WALL)
    text = (
        "the flanks are taken to run past the cavity and to meet one leaf only, so a wall with ties can come out better"
    )
    return _caution(text + pointer, wall.name, Topic.TWIN_WALL, _OVER_THE_JUNCTIONS, *RESULTS)
