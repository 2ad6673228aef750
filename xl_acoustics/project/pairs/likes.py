"""Pairs that are like another, and take from it whatever they leave blank."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from xl_acoustics.calc.rooms import FLANK_PATHS, FLANKS, INSERTS, SIDES
from xl_acoustics.cells.scalars import read_name
from xl_acoustics.cells.text import name_key, unknown_name
from xl_acoustics.cells.values import is_blank
from xl_acoustics.errors import InputError
from xl_acoustics.messages import Topic
from xl_acoustics.project.library import is_none
from xl_acoustics.project.pairs.inputs import FIELDS
from xl_acoustics.project.remarks import Kind, Remark

Given = Mapping[str, Any]  # a pair's cells, by defined name

# A figure that was found for one pair no longer holds where another changes what it was found for.
_FOUND_FOR = {
    "receiving_volume": (
        "direction",
        "sep_length",
        "sep_width",
        "receiving_depth",
        *(f"flank{n}_step" for n in FLANKS),
    ),
    **{f"flank{n}_{side}": ("direction",) for n in FLANKS for side in SIDES},  # walls would become floor and ceiling
    "sep_measured": ("sep_element", "sep_layer_source", "sep_layer_receiving"),
    **{
        f"flank{n}_{path}": ("sep_element", f"flank{n}_junction", *(f"flank{n}_{side}" for side in SIDES))
        for n in FLANKS
        for path in FLANK_PATHS
    },
}
# To take one of these away takes the others along.
_GOES_WITH = {
    **{f"flank{n}_junction": [name for name in FIELDS if name.startswith(f"flank{n}_")] for n in FLANKS},
    **{f"opening{n}_{part}": [f"opening{n}_data", f"opening{n}_area"] for n in INSERTS for part in ("data", "area")},
    **{f"vent{n}_data": [f"vent{n}_count"] for n in INSERTS},
}


class Completed(NamedTuple):
    """A pair with all its inputs, and what is doubtful about those that it inherited."""

    given: Given
    remarks: Sequence[Remark] = ()


def with_inherited_inputs(pairs: Sequence[Given]) -> list[Completed | InputError]:
    """Complete each pair from the one that it is like, or give the reason why that cannot be done."""
    by_name: dict[str, list[Given]] = {}
    if any("like" in pair for pair in pairs):
        for pair in (pair for pair in pairs if isinstance(pair.get("name"), str | float | int)):
            by_name.setdefault(name_key(read_name(pair["name"])), []).append(pair)

    def complete(pair: Given) -> Completed | InputError:
        try:
            return _inherited(_ancestry(pair, by_name)) if "like" in pair else Completed(pair)
        except InputError as error:
            return error.at("like")

    return [complete(pair) for pair in pairs]


def _ancestry(pair: Given, by_name: Mapping[str, list[Given]]) -> list[Given]:
    """Return the pair that this one is like in the end, and each between, down to the pair itself."""
    chain = [pair]
    while like := read_name(chain[0].get("like")):
        found = by_name.get(name_key(like), [])
        if not found and is_none(like):
            break
        if not found:
            raise unknown_name(like, (read_name(each[0]["name"]) for each in by_name.values()))
        if len(found) > 1:
            raise InputError(
                f"'{like}' names several pairs: {' and '.join(read_name(each['name']) for each in found[:3])}"
            )
        if any(found[0] is later for later in chain):
            raise InputError(f"'{like}' is in turn like this pair, so they go round in a circle")
        chain.insert(0, found[0])
    return chain


def _is_taken_away(cell: Any) -> bool:
    return is_none(cell) if isinstance(cell, str) else isinstance(cell, float | int) and cell == 0


def _differ(one: Any, other: Any) -> bool:
    one, other = (None if cell is None or _is_taken_away(cell) else name_key(read_name(cell)) for cell in (one, other))
    return one != other


def _outdated_by(own: Given, inherited: Given) -> dict[str, str]:
    """Return each inherited figure that was found for something that a pair changes, with the input that it changes."""
    outdated = {}
    for name in inherited.keys() & _FOUND_FOR.keys():
        changed = [each for each in _FOUND_FOR[name] if each in own and _differ(own[each], inherited.get(each))]
        if changed and _is_a_figure(inherited[name]):
            outdated[name] = changed[0]
    return outdated


def _inherited(chain: list[Given]) -> Completed:
    whole: dict[str, Any] = {}
    outdated: dict[str, str] = {}  # by inherited input, the one that has changed since
    for pair in chain:
        own = {name: cell for name, cell in pair.items() if not is_blank(cell) and name not in ("like", "name")}
        for name in (name for name in own.keys() & _GOES_WITH.keys() if _is_taken_away(own[name])):
            whole = {other: cell for other, cell in whole.items() if other not in _GOES_WITH[name]}
        outdated |= _outdated_by(own, whole)
        whole |= own
        outdated = {name: cause for name, cause in outdated.items() if name in whole and name not in own}
    if "name" in chain[-1]:
        whole["name"] = chain[-1]["name"]
    remarks = [
        Remark(
            Kind.FAULT,
            f"is taken from a pair with another {cause}. Type this pair's own, or none",
            name,
            Topic.INHERITED,
        )
        for name, cause in sorted(outdated.items())
    ]
    return Completed(whole, remarks)


def _is_a_figure(cell: Any) -> bool:
    return not _is_taken_away(cell) and name_key(read_name(cell)) not in ("calculated", "leftout")
