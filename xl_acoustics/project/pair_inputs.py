"""The inputs of a room pair, under the defined names of room_pair.xlsx."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from operator import itemgetter
from typing import Any

from xl_acoustics.calc import junctions, rooms
from xl_acoustics.calc.models import NORDIC
from xl_acoustics.calc.rooms import FLANK_PATHS, FLANKS, INSERTS, Flank, RoomPair
from xl_acoustics.cells import scalars
from xl_acoustics.cells.scalars import read_name
from xl_acoustics.cells.text import name_key, unknown_name
from xl_acoustics.cells.values import is_blank
from xl_acoustics.errors import InputError
from xl_acoustics.project.choices import DIRECTION, MODEL, ROOM_JUNCTION
from xl_acoustics.project.constructions import Constructions, is_none

_Read = Callable[[Any, Constructions], Any]
_UNSET: Any = object()
_OPEN: Any = object()  # blank, which is right only if the whole flank is absent


@dataclass(frozen=True)
class Field:
    label: str
    read: _Read
    default: Any = _UNSET
    zero_is_blank: bool = True

    def is_omitted(self, cell: Any) -> bool:
        if isinstance(cell, float | int):
            return cell == 0 and self.zero_is_blank and self.default is not _UNSET
        return is_blank(cell)


@dataclass(frozen=True)
class NamedSpectrum:
    name: str
    values: Any


def _plain(read: Callable[[Any], Any]) -> _Read:
    return lambda value, _: read(value)


def _separating(value: Any, constructions: Constructions) -> rooms.Element:
    return constructions.element(read_name(value))


def _flank_element(value: Any, constructions: Constructions) -> rooms.Element | None:
    return None if is_none(read_name(value)) else _separating(value, constructions)


def _layer(value: Any, constructions: Constructions) -> rooms.Layer:
    return constructions.layer(read_name(value))


def _path(value: Any, constructions: Constructions) -> rooms.PathData:
    return constructions.path(read_name(value))


def _data(quantity: str) -> _Read:
    def read(value: Any, constructions: Constructions) -> NamedSpectrum | None:
        name = read_name(value)
        return None if is_none(name) else NamedSpectrum(name, constructions.spectrum(name, quantity))

    return read


_LENGTH = _plain(scalars.LENGTH)
MAIN_FIELDS = {
    "model": Field("Element model", _plain(MODEL), NORDIC),
    "direction": Field("Direction", _plain(DIRECTION)),
    "sep_length": Field("Length of the separating element", _LENGTH),
    "sep_width": Field("Width of the separating element", _LENGTH),
    "source_depth": Field("Depth of the source room", _LENGTH),
    "receiving_depth": Field("Depth of the receiving room", _LENGTH),
    "sep_element": Field("Separating element", _separating),
    "sep_layer_source": Field("Separating element, layer on the source side", _layer, rooms.NO_LAYER),
    "sep_layer_receiving": Field("Separating element, layer on the receiving side", _layer, rooms.NO_LAYER),
}
RARE_FIELDS = {
    "receiving_volume": Field("Volume of the receiving room", _plain(scalars.VOLUME), None),
    "sep_measured": Field("Measured R of the whole separating construction", _data("R"), None),
}
RARE_FIELDS |= {f"opening{n}_data": Field(f"Door or window {n}, R", _data("R"), None) for n in INSERTS}
RARE_FIELDS |= {f"opening{n}_area": Field(f"Door or window {n}, area", _plain(scalars.AREA), None) for n in INSERTS}
RARE_FIELDS |= {f"vent{n}_data": Field(f"Vent or air path {n}, Dn", _data("Dn"), None) for n in INSERTS}
RARE_FIELDS |= {f"vent{n}_count": Field(f"Vent or air path {n}, number", _plain(scalars.COUNT), None) for n in INSERTS}
for _n in FLANKS:
    MAIN_FIELDS[f"flank{_n}_junction"] = Field(f"Flank {_n}, junction", _plain(ROOM_JUNCTION), _OPEN)
    for _side in ("source", "receiving"):
        MAIN_FIELDS[f"flank{_n}_{_side}"] = Field(f"Flank {_n}, element in the {_side} room", _flank_element, _OPEN)
    for _side in ("source", "receiving"):
        MAIN_FIELDS[f"flank{_n}_layer_{_side}"] = Field(
            f"Flank {_n}, layer in the {_side} room", _layer, rooms.NO_LAYER
        )
    for _path_name in FLANK_PATHS:
        RARE_FIELDS[f"flank{_n}_{_path_name}"] = Field(f"Flank {_n}, path {_path_name}", _path, rooms.CALCULATED_PATH)
    RARE_FIELDS[f"flank{_n}_lab_length"] = Field(f"Flank {_n}, junction length in the Dn,f test", _LENGTH, None)
    for _edge in ("far", "side1", "side2"):
        RARE_FIELDS[f"flank{_n}_alpha_{_edge}"] = Field(
            f"Flank {_n}, α of the edge: {_edge}", _plain(scalars.ALPHA), rooms.OTHER_EDGE_ALPHA, zero_is_blank=False
        )
    RARE_FIELDS[f"flank{_n}_outer_leaf"] = Field(
        f"Flank {_n}, outer leaf unbroken", _plain(scalars.FLAG), True, zero_is_blank=False
    )
FIELDS = MAIN_FIELDS | RARE_FIELDS
LABEL_FIELDS = ("name", "requirement")  # carried beside a pair's inputs, and read by the caller
_DEFAULTS = {name: spec.default for name, spec in FIELDS.items()}
_REQUIRED = [name for name, default in _DEFAULTS.items() if default is _UNSET]
_BY_KEY = {name_key(name): name for name in (*FIELDS, *LABEL_FIELDS)}
_FLANK_PARTS = (
    *("junction", "source", "receiving", "layer_source", "layer_receiving"),
    *("alpha_far", "alpha_side1", "alpha_side2", "lab_length", "outer_leaf", *FLANK_PATHS),
)
_PARTS_OF_FLANK = {n: itemgetter(*(f"flank{n}_{part}" for part in _FLANK_PARTS)) for n in FLANKS}
_OF_INSERT = {n: (f"opening{n}_data", f"opening{n}_area", f"vent{n}_data", f"vent{n}_count") for n in INSERTS}


def field_name(given: Any) -> str:
    name = read_name(given)
    if name_key(name) not in _BY_KEY:
        raise unknown_name(name, _BY_KEY.values())
    return _BY_KEY[name_key(name)]


@dataclass
class Reading:
    """A pair as far as it could be read. `pair` is None if there is any error."""

    values: dict[str, Any]
    errors: dict[str, str] = field(default_factory=dict)
    pair: RoomPair | None = None

    @property
    def problems(self) -> list[str]:
        return [f"{FIELDS[name].label} ({name}): {cause}" for name, cause in self.errors.items()]

    def complete_pair(self) -> RoomPair:
        if self.pair is None:
            raise InputError(self.problems[0])
        return self.pair


class PairReader:
    """Remembers what it has read, since a building repeats few names and flanks."""

    def __init__(self, constructions: Constructions) -> None:
        self._constructions = constructions
        self._texts: dict[tuple[str, Any], Any] = {}
        self._flanks: dict[tuple[Any, ...], Flank] = {}

    def read(self, given: Iterable[tuple[str, Any]]) -> Reading:
        """`given` pairs each name of FIELDS with its cell."""
        result = Reading(dict(_DEFAULTS))
        values, errors, texts = result.values, result.errors, self._texts
        for entry in given:
            name, cell = entry
            if type(cell) is str and entry in texts:
                values[name] = texts[entry]
            elif (spec := FIELDS.get(name)) and not spec.is_omitted(cell):
                try:
                    values[name] = spec.read(cell, self._constructions)
                except InputError as error:
                    errors[name] = str(error)
                else:
                    if type(cell) is str:
                        texts[entry] = values[name]
        for name in _REQUIRED:
            if values[name] is _UNSET:
                errors.setdefault(name, "is blank")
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


def _flank(n: int, parts: tuple[Any, ...], errors: dict[str, str]) -> Flank:
    junction, source, receiving, layer_s, layer_r, far, side1, side2, lab_length, unbroken, *paths = parts
    chosen = {f"flank{n}_junction": junction, f"flank{n}_source": source, f"flank{n}_receiving": receiving}
    if (
        junction is None
        or all(part in (None, _OPEN) for part in chosen.values())
        or (source is None and receiving is None)
    ):
        junction = source = receiving = None
    elif _OPEN in chosen.values():
        for name in (name for name, part in chosen.items() if part is _OPEN):
            errors.setdefault(name, "is blank; choose one, or none")
    else:
        try:
            junction = junctions.as_built(junction, source is not None, receiving is not None)
        except InputError as error:
            errors[f"flank{n}_junction"] = str(error)
        if lab_length is None and any(path.kind == rooms.DN_F for path in paths):
            errors.setdefault(f"flank{n}_lab_length", "is blank, and a path with a Dn,f needs it")
    return Flank(junction, source, receiving, layer_s, layer_r, far, side1 + side2, tuple(paths), lab_length, unbroken)


def _pair(values: dict[str, Any], flanks: tuple[Flank, ...], errors: dict[str, str]) -> RoomPair:
    area = values["sep_length"] * values["sep_width"]
    values["receiving_volume"] = values["receiving_volume"] or area * values["receiving_depth"]
    openings, vents = {}, {}
    for n, (opening, part, vent, count) in _OF_INSERT.items():
        if values[opening] and values[part]:
            openings[n] = (values[opening].values, values[part])
            if sum(size for _, size in openings.values()) > area - scalars.AREA.lowest:
                errors[part] = f"the doors and windows leave nothing of the separating element's {area:g} m²"
        elif values[opening] or values[part]:
            errors[part if values[opening] else opening] = "is blank; a door or window needs both its R and its area"
        if values[vent]:
            values[count] = values[count] or 1.0
            vents[n] = (values[vent].values, values[count])
        elif values[count]:
            errors[vent] = "is blank, although a number of vents is given"
    whole = values["sep_measured"]
    return RoomPair(
        values["model"],
        values["direction"],
        values["sep_length"],
        values["sep_width"],
        values["source_depth"],
        values["receiving_depth"],
        values["receiving_volume"],
        values["sep_element"],
        values["sep_layer_source"],
        values["sep_layer_receiving"],
        flanks,
        whole.values if whole else None,
        openings,
        vents,
    )


def as_read(reading: Reading) -> dict[str, Any]:
    """Each field's value in the one spelling that the workings compare with."""
    values = dict(reading.values)
    for n, flank in zip(FLANKS, reading.complete_pair().flanks, strict=True):
        values |= {f"flank{n}_{part}": getattr(flank, part) or "none" for part in ("junction", "source", "receiving")}
        values[f"flank{n}_outer_leaf"] = "yes" if flank.outer_leaf_unbroken else "no"
    return {name: getattr(value, "name", value) for name, value in values.items()}
