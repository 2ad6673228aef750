"""Checks the conditions under which an entry of the catalogue holds, wherever it is used."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from xl_acoustics.messages import Topic
from xl_acoustics.project import catalogue
from xl_acoustics.project.catalogue import Condition, Entry
from xl_acoustics.project.remarks import AIRBORNE, Kind, Remark

_LARGER_PANES = 3  # dB that a pane can lose when it is much larger than the tested one; a convention
_LARGEST_WINDOW = 4.6  # m², over which EN 14351-1 takes as much off a tested rating (from memory)


class Surroundings(NamedTuple):
    """What a flank of the catalogue meets in this job."""

    separating_mass: float
    has_light_separating: bool
    is_on_masonry: bool  # the flank's own element is given, and is heavy


def flank_faults(entry: Entry, around: Surroundings) -> Iterator[str]:
    """Yield in words each condition of a flank's Dn,f that the job does not fulfil."""
    is_too_light = around.has_light_separating or around.separating_mass < entry.condition_figure
    if entry.condition is Condition.HEAVY_SEPARATING and is_too_light:
        actual = "is light" if around.has_light_separating else f"has {around.separating_mass:.0f} kg/m²"
        yield (
            f"'{entry.id}' needs a heavy separating element of {entry.condition_figure:g} kg/m² or more, and this one "
            f"{actual}. Choose a flank whose boards are cut, or run on"
        )
    if entry.condition is Condition.STUD_PARTITION and not around.has_light_separating:
        yield f"'{entry.id}' is for a screed under a stud partition, and the separating element is heavy"
    if entry.condition is Condition.TIMBER_FLOOR and around.is_on_masonry:
        yield f"'{entry.id}' is for a floor of timber joists, and this flank is heavy"
    if entry.structure == catalogue.WALL and around.is_on_masonry:
        yield f"'{entry.id}' is for a framed wall, and this flank is heavy. If it is left from another flank, clear it"


def part_remarks(
    entry: Entry, area: float, paths: Iterable[str], results: Iterable[str] = (AIRBORNE,)
) -> Iterator[Remark]:
    """Yield what must be said of a door, pane or vent of the catalogue, which has this area and these paths."""
    figure = entry.condition_figure
    if entry.condition is Condition.SEALED_JOINTS:
        kind, topic, size = Kind.DOUBT, Topic.SEALED_JOINTS, figure
        text = f"it was tested with every joint sealed. A door that opens can be {size:g} dB worse"
    elif entry.condition is Condition.SMALL_PANES and area > figure:
        kind, topic, size = Kind.DOUBT, Topic.SMALL_PANES, _LARGER_PANES
        text = f"it was tested as small panes. One of over {figure:g} m² can be {size:g} dB worse"
    elif entry.kind == catalogue.WINDOW and area > _LARGEST_WINDOW:
        kind, topic, size = Kind.DOUBT, Topic.LARGE_WINDOW, _LARGER_PANES
        text = f"it is a window of the usual size. A single unit of over {_LARGEST_WINDOW} m² can be {size:g} dB worse"
    elif entry.condition is Condition.WHOLE_LENGTH:
        kind, topic, size = Kind.NOTE, Topic.OTHER, 0
        text = f"its figures are for an inlet {figure:g} m long, so its number counts such lengths and not metres"
    else:
        return
    yield Remark(
        kind,
        text,
        f"'{entry.id}'",
        topic,
        size=dict.fromkeys(results, size),
        paths=frozenset(paths),
        constructions=(entry.id,),
        figures={"size": size},
    )


def hidden_entry_faults(own_name: str, data_name: str = "") -> Iterator[Remark]:
    """Warn where a name of the user's is also an entry's id, unless `data_name` shows that it is that entry."""
    entry = catalogue.entry_named(own_name)
    if entry and entry.id != data_name:
        text = f"your own '{own_name}' is used, and not the catalogue's '{entry.id}'. Give yours another name"
        yield Remark(Kind.FAULT, text, constructions=(own_name,))
