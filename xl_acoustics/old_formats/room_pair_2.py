"""What a room pair can hold today, and the formulas of a workbook of format 1 or 2 do not follow."""

from collections.abc import Iterator, Sequence

from xl_acoustics.calc.rooms import RoomPair
from xl_acoustics.messages import UPGRADE, Level, Message, Topic
from xl_acoustics.project import catalogue
from xl_acoustics.project.library import IN_CATALOGUE, PASTED
from xl_acoustics.project.pairs.places import published_names

_FIELD_COUNTS = (75, 84)  # of the two formats


def corrections(pair: RoomPair) -> Iterator[str]:
    """Yield the corrections that change this pair's result."""
    elements = list(pair.elements)
    if any(
        each.ln_flanking is not None or (each.r_flanking is not None and each.origin == IN_CATALOGUE)
        for each in elements
    ):
        yield "a floor that was tested whole flanks through its deck"
    if any(flank.is_tested_alone for flank in pair.flanks):
        yield "a flank with a Dn,f and no junction counts"
    if _has_pasted_octaves(pair):
        yield "pasted octaves are turned into thirds"


def _has_pasted_octaves(pair: RoomPair) -> bool:
    inserts = filter(None, (pair.measured_direct, *pair.openings.values(), *pair.vents.values()))
    origins = [each.origin for each in pair.elements if each.bases]
    origins += (each.origin for each in pair.layers if each.bases)
    origins += (each.origin for each in inserts if each.basis)
    origins += (path.origin for flank in pair.flanks for path in flank.paths if path.basis)
    return PASTED in origins


def outdated(fields: Sequence[str], pair: RoomPair) -> list[Message]:
    """Return what the Checks sheet of such a workbook is told. Any other caller is told nothing."""
    if len(fields) not in _FIELD_COUNTS or "low_bands" in fields:
        return []
    lacking = list(corrections(pair))
    later = catalogue.ENTRIES.keys() - catalogue.FIRST_IDS
    if later.intersection(published_names(pair)) or any(element.is_chosen_directly for element in pair.elements):
        lacking.append("any entry of the catalogue can be chosen")
    if any(opening.element and not opening.element.is_chosen_directly for opening in pair.openings.values()):
        lacking.append("an element can be a part of the separating element")
    upgrade = f"Choose {UPGRADE}, as this workbook's formulas are of an older format and lack this"
    return [Message(Level.WARNING, f"{upgrade}: {text}", Topic.OUTDATED) for text in lacking]
