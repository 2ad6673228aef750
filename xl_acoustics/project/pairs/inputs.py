"""The inputs of a room pair, under the defined names of room_pair.xlsx."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from operator import itemgetter
from typing import Any

from xl_acoustics.calc import rooms
from xl_acoustics.calc.models import NORDIC
from xl_acoustics.calc.room_junctions import RoomJunction, as_built, wider_room
from xl_acoustics.calc.rooms import FLANK_PATHS, FLANKS, INSERTS, Flank, Insert, RoomPair
from xl_acoustics.calc.timber_floors import Build
from xl_acoustics.cells import scalars
from xl_acoustics.cells.scalars import read_name
from xl_acoustics.cells.text import name_key, unknown_name
from xl_acoustics.cells.values import is_blank
from xl_acoustics.errors import InputError, MissingInputError
from xl_acoustics.project.choices import (
    DIRECTION,
    LOW_BANDS,
    MODEL,
    ROOM_JUNCTION,
    TIMBER_CEILING,
    TIMBER_SCREED,
    TIMBER_WALLS,
)
from xl_acoustics.project.constructions import Constructions
from xl_acoustics.project.library import is_none

_UNSET: Any = object()
_OPEN: Any = object()  # blank, which is right only if the whole flank is absent


@dataclass(frozen=True)
class Field:
    """One input of a room pair: its label, how it is read, and its default."""

    label: str
    read: Callable[[Any], Any] = read_name
    default: Any = _UNSET
    zero_is_blank: bool = True
    table: str = ""  # where the name that it holds is looked up

    @property
    def required(self) -> bool:
        """Tell whether it has no default."""
        return self.default is _UNSET

    def is_omitted(self, cell: Any) -> bool:
        """Tell whether this cell counts as blank."""
        if isinstance(cell, float | int):
            return cell == 0 and self.zero_is_blank and not self.required
        is_optional_figure = not self.required and self.table in ("", "paths") and self.default is not _OPEN
        return is_blank(cell) or (is_optional_figure and isinstance(cell, str) and is_none(cell))


def _unless_none(find: Callable[[Constructions, str], Any]) -> Callable[[Constructions, str], Any]:
    return lambda constructions, name: None if is_none(name) else find(constructions, name)


_LOOKUPS: dict[str, Callable[[Constructions, str], Any]] = {
    "elements": Constructions.element,
    "elements or none": _unless_none(Constructions.element),
    "layers": Constructions.layer,
    "paths": Constructions.path,
    "wholes": _unless_none(lambda constructions, name: constructions.insert(name, "R")),
    "openings": _unless_none(Constructions.opening),
    "vents": _unless_none(lambda constructions, name: constructions.insert(name, "Dn")),
}


def _layer(label: str) -> Field:
    return Field(label, default=rooms.NO_LAYER, table="layers")


def _alpha(label: str, default: float | None) -> Field:
    return Field(label, scalars.ALPHA, default, zero_is_blank=False)


MAIN_FIELDS = {
    "model": Field("Element model", MODEL, NORDIC),
    "direction": Field("Direction", DIRECTION),
    "sep_length": Field("Length of the separating element", scalars.LENGTH),
    "sep_width": Field("Width of the separating element", scalars.LENGTH),
    "source_depth": Field("Depth of the source room", scalars.LENGTH),
    "receiving_depth": Field("Depth of the receiving room", scalars.LENGTH),
    "sep_element": Field("Separating element", table="elements"),
    "sep_layer_source": _layer("Separating element, layer on the source side"),
    "sep_layer_receiving": _layer("Separating element, layer on the receiving side"),
}
RARE_FIELDS = {
    "floor_covering": _layer("Covering on the floor finish"),
    **{f"flank{n}_step": Field(f"Flank {n}, step", scalars.STEP, 0.0) for n in FLANKS},
    "receiving_volume": Field("Volume of the receiving room", scalars.VOLUME, None),
    "sep_measured": Field("Measured R of the whole separating construction", default=None, table="wholes"),
    "low_bands": Field("Missing bands", LOW_BANDS, None),
}
for _n in INSERTS:
    RARE_FIELDS[f"opening{_n}_data"] = Field(f"Door, window or other part {_n}", default=None, table="openings")
    RARE_FIELDS[f"opening{_n}_area"] = Field(f"Door, window or other part {_n}, area", scalars.AREA, None)
for _n in INSERTS:
    RARE_FIELDS[f"vent{_n}_data"] = Field(f"Vent or air path {_n}, Dn", default=None, table="vents")
    RARE_FIELDS[f"vent{_n}_count"] = Field(f"Vent or air path {_n}, number", scalars.COUNT, None)
for _n in FLANKS:
    MAIN_FIELDS[f"flank{_n}_junction"] = Field(f"Flank {_n}, junction", ROOM_JUNCTION, _OPEN)
    for _side in rooms.SIDES:
        _label = f"Flank {_n}, element in the {_side} room"
        MAIN_FIELDS[f"flank{_n}_{_side}"] = Field(_label, default=_OPEN, table="elements or none")
    for _side in rooms.SIDES:
        MAIN_FIELDS[f"flank{_n}_layer_{_side}"] = _layer(f"Flank {_n}, layer in the {_side} room")
    for _path in FLANK_PATHS:
        _label = f"Flank {_n}, path {_path}"
        RARE_FIELDS[f"flank{_n}_{_path}"] = Field(_label, default=rooms.CALCULATED_PATH, table="paths")
    RARE_FIELDS[f"flank{_n}_lab_length"] = Field(f"Flank {_n}, junction length in the Dn,f test", scalars.LENGTH, None)
    for _edge in ("far", "side1", "side2"):
        RARE_FIELDS[f"flank{_n}_alpha_{_edge}"] = _alpha(f"Flank {_n}, α of the edge: {_edge}", rooms.OTHER_EDGE_ALPHA)
    RARE_FIELDS[f"flank{_n}_alpha_sep"] = _alpha(f"Flank {_n}, α at the junction", None)
    RARE_FIELDS[f"flank{_n}_outer_leaf"] = Field(f"Flank {_n}, outer leaf unbroken", scalars.FLAG, True, False)

RARE_FIELDS |= {
    "timber_walls": Field("Timber floor: the boards of the walls", TIMBER_WALLS, None),
    "timber_ceiling": Field("Timber floor: its ceiling", TIMBER_CEILING, None),
    "timber_screed": Field("Timber floor: its screed", TIMBER_SCREED, None),
}
FIELDS = MAIN_FIELDS | RARE_FIELDS
LABEL_FIELDS = ("name", "like", "requirement")  # carried beside a pair's inputs, and read by the caller
_DEFAULTS = {name: spec.default for name, spec in FIELDS.items()}
_NOTHING = (None, rooms.NO_LAYER, rooms.CALCULATED_PATH)
_REQUIRED = [name for name, spec in FIELDS.items() if spec.required]
_BY_KEY = {name_key(name): name for name in (*FIELDS, *LABEL_FIELDS)}
_FLANK_PARTS = (
    *("junction", "source", "receiving", "layer_source", "layer_receiving"),
    *("alpha_far", "alpha_side1", "alpha_side2", "alpha_sep", "lab_length", "outer_leaf", "step", *FLANK_PATHS),
)
_PARTS_OF_FLANK = {n: itemgetter(*(f"flank{n}_{part}" for part in _FLANK_PARTS)) for n in FLANKS}
_OF_INSERT = {n: (f"opening{n}_data", f"opening{n}_area", f"vent{n}_data", f"vent{n}_count") for n in INSERTS}


def field_name(given: Any) -> str:
    """Return the defined name that is meant, in any case or spacing."""
    name = read_name(given)
    if name_key(name) not in _BY_KEY:
        raise unknown_name(name, _BY_KEY.values())
    return _BY_KEY[name_key(name)]


@dataclass
class Reading:
    """A pair as far as it could be read. `pair` is None if there is any error."""

    values: dict[str, Any]
    errors: dict[str, InputError] = field(default_factory=dict)
    pair: RoomPair | None = None
    filled: set[str] = field(default_factory=set)
    voided: set[str] = field(default_factory=set)  # with 0 or none, which count as blank

    def is_set(self, name: str) -> bool:
        """Tell whether this input is filled with something other than none."""
        return name in self.filled and all(self.values[name] is not each for each in _NOTHING)

    @property
    def problems(self) -> list[InputError]:
        """Return the errors, each with the input that it is in."""
        return [error.at(f"{FIELDS[name].label} ({name})") for name, error in self.errors.items()]

    def complete_pair(self) -> RoomPair:
        """Return the pair, or raise its first error."""
        if self.pair is None:
            raise self.problems[0]
        return self.pair


class PairReader:
    """Remembers what it has read, since a building repeats few names and flanks."""

    def __init__(self, constructions: Constructions) -> None:
        self._constructions = constructions
        self._texts: dict[tuple[str, Any], Any] = {}
        self._flanks: dict[tuple[Any, ...], Flank] = {}

    def read(self, given: Iterable[tuple[str, Any]]) -> Reading:
        """Read one pair. `given` pairs each name of FIELDS with its cell."""
        result = Reading(dict(_DEFAULTS))
        values, errors, texts = result.values, result.errors, self._texts
        for entry in given:
            name, cell = entry
            if type(cell) is str and entry in texts:
                values[name] = texts[entry]
                result.filled.add(name)
            elif (spec := FIELDS.get(name)) and not spec.is_omitted(cell):
                result.filled.add(name)
                try:
                    value = spec.read(cell)
                    values[name] = _LOOKUPS[spec.table](self._constructions, value) if spec.table else value
                except InputError as error:
                    errors[name] = error
                else:
                    if type(cell) is str:
                        texts[entry] = values[name]
            elif spec and not is_blank(cell):
                result.voided.add(name)
        for name in _REQUIRED:
            if values[name] is _UNSET:
                errors.setdefault(name, MissingInputError("is blank"))
        flanks = []
        for n, parts_of in _PARTS_OF_FLANK.items():
            parts = parts_of(values)
            flanks.append(self._flanks.get(parts) or _flank(n, parts, errors))
            if not errors:
                self._flanks[parts] = flanks[-1]
        if not errors:
            pair = _pair(values, tuple(flanks), errors)
            result.pair = None if errors else pair
        return result


def built_junction(junction: Any, halves: Sequence[Any], step: float, blank: Any) -> RoomJunction | None:
    """Return the junction as built, or None for an absent flank.

    A part is None where none was chosen, and `blank` where nothing was.
    """
    wider = wider_room(step)
    own = [half for half, side in zip(halves, rooms.SIDES, strict=True) if side != wider]
    if junction is None or all(part in (None, blank) for part in (junction, *own)) or not any(own):
        if wider:
            raise InputError("a step needs a junction, and the flank of the narrower room")
        return None
    if blank in (junction, *own):
        raise MissingInputError("is blank; choose one, or none")
    return as_built(junction, halves[0] is not None, halves[1] is not None, wider)


def _junction(n: int, named: dict[str, Any], step: float, errors: dict[str, InputError]) -> RoomJunction | None:
    """Return a flank's junction as it is built, or note in `errors` which input is to blame."""
    wider = wider_room(step)
    try:
        return built_junction(named["junction"], (named["source"], named["receiving"]), step, _OPEN)
    except MissingInputError as error:
        for part in (part for part, value in named.items() if value is _OPEN and part != wider):
            errors.setdefault(f"flank{n}_{part}", error)
    except InputError as error:
        errors.setdefault(f"flank{n}_{'step' if wider else 'junction'}", error)
    return None


def _flank(n: int, parts: tuple[Any, ...], errors: dict[str, InputError]) -> Flank:
    chosen, source, receiving, layer_s, layer_r, far, side1, side2, at_junction, lab_length, unbroken, step, *paths = (
        parts
    )
    named = {"junction": chosen, "source": source, "receiving": receiving}
    junction, wider = _junction(n, named, step, errors), wider_room(step)
    is_tested_alone = junction is None and paths[0].kind == rooms.DN_F
    tested = (path for path in (paths if junction else paths[:1]) if path.kind == rooms.DN_F)
    if lab_length is None and any(path.laboratory_length is None for path in tested):
        errors.setdefault(f"flank{n}_lab_length", MissingInputError("is blank, and a path with a Dn,f needs it"))
    source, receiving = (named[side] if junction and side != wider else None for side in rooms.SIDES)
    return Flank(
        junction=junction,
        source=source,
        receiving=receiving,
        source_layer=layer_s,
        receiving_layer=layer_r,
        alpha_far=far,
        alpha_sides=side1 + side2,
        alpha_sep=at_junction,
        paths=tuple(paths),
        laboratory_length=lab_length,
        outer_leaf_unbroken=unbroken,
        step=step if wider else 0,
        lacks_a_half=bool(junction and not wider and not (source and receiving) and chosen.along_flank),
        is_tested_alone=is_tested_alone,
    )


def _inserts(values: dict[str, Any], errors: dict[str, InputError]) -> tuple[dict[int, Insert], dict[int, Insert]]:
    area = values["sep_length"] * values["sep_width"]
    openings, vents = {}, {}
    for n, (opening, part, vent, count) in _OF_INSERT.items():
        if values[opening] and values[part]:
            openings[n] = replace(values[opening], size=values[part])
            if sum(each.size for each in openings.values()) > area - scalars.AREA.lowest:
                errors[part] = InputError(
                    f"the doors, windows and other parts leave nothing of the separating element's {area:g} m²"
                )
        elif values[opening] or values[part]:
            errors[part if values[opening] else opening] = MissingInputError(
                "is blank; a door or window needs both its R and its area"
            )
        if values[vent]:
            vents[n] = replace(values[vent], size=values[count] or 1.0)
        elif values[count]:
            errors[vent] = MissingInputError("is blank, although a number of vents is given")
    return openings, vents


def diagonal_fault(junction: RoomJunction | None, has_both_halves: bool) -> str:
    """Return why flank 1 cannot join diagonal rooms, or an empty text if it can."""
    if junction and junction.along_flank and junction.onward and has_both_halves and not junction.wider:
        return ""
    return "diagonal rooms meet at flank 1, which must be a cross with a wall in each room, and no step"


def _diagonal_flanks(
    values: dict[str, Any], flanks: tuple[Flank, ...], errors: dict[str, InputError]
) -> tuple[Flank, ...]:
    """Return diagonal rooms' flanks. Only flank 1 joins them, and the floor's other edges absorb as a flank's do."""
    first, *others = flanks
    if fault := diagonal_fault(first.junction, bool(first.source and first.receiving)):
        errors["flank1_junction"] = InputError(fault)
    for name in ("sep_measured", *(f"opening{n}_data" for n in INSERTS)):
        if values[name]:
            errors[name] = InputError("diagonal rooms share no element that could have it")
    apart: dict[str, Any] = {"junction": None, "source": None, "receiving": None, "step": 0, "is_tested_alone": False}
    alphas = (rooms.OTHER_EDGE_ALPHA if flank.alpha_sep is None else flank.alpha_sep for flank in others)
    return first, *(replace(flank, **apart, alpha_sep=alpha) for flank, alpha in zip(others, alphas, strict=True))


def _pair(values: dict[str, Any], flanks: tuple[Flank, ...], errors: dict[str, InputError]) -> RoomPair:
    is_diagonal = values["direction"] == rooms.DIAGONAL
    flanks = _diagonal_flanks(values, flanks, errors) if is_diagonal else flanks
    openings, vents = _inserts(values, errors)
    return RoomPair(
        model=values["model"],
        direction=values["direction"],
        length=values["sep_length"],
        width=values["sep_width"],
        source_depth=values["source_depth"],
        receiving_depth=values["receiving_depth"],
        typed_volume=values["receiving_volume"],
        separating=values["sep_element"],
        source_layer=values["sep_layer_source"],
        receiving_layer=values["sep_layer_receiving"],
        covering=values["floor_covering"],
        flanks=flanks,
        measured_direct=values["sep_measured"],
        openings=openings,
        vents=vents,
        extends_low_bands=values["low_bands"] is not None,
        timber=Build(*(values[f"timber_{part}"] or "" for part in Build._fields)),
    )


def spelled(value: Any) -> Any:
    """Return a value that was read, as a cell shows it."""
    if isinstance(value, bool):
        return "yes" if value else "no"
    return None if value is _OPEN else getattr(value, "name", value)


def field_as_read(name: str, cell: Any) -> Any:
    """Return an input in its standard spelling, without looking names up."""
    if name not in FIELDS:
        return read_name(cell)
    spec = FIELDS[name]
    if spec.is_omitted(cell) and not spec.required:
        return spelled(spec.default)
    if is_blank(cell):
        raise MissingInputError("is blank")
    value = spec.read(cell)
    if spec.table and is_none(value):
        return None if spec.default is None else "none"
    return "none" if value is None else spelled(value)
