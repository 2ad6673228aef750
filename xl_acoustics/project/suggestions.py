"""Puts into words which entries of the catalogue would do."""

from collections.abc import Mapping

from xl_acoustics.calc.requirements import CANNOT_TELL, MET
from xl_acoustics.project.catalogue import Entry

_MOST_NAMED = 3


def lightest(verdicts: Mapping[Entry, str]) -> str:
    """The lightest few that meet the requirement; and of those whose mass is not published, the lowest rated."""
    meeting = [entry for entry, verdict in verdicts.items() if verdict == MET]
    by_mass = sorted((entry for entry in meeting if entry.mass), key=lambda entry: (entry.mass, -(entry.rating or 0)))
    by_rating = sorted((entry for entry in meeting if not entry.mass), key=lambda entry: entry.rating or 0)
    count = _MOST_NAMED - bool(by_mass and by_rating)
    named = [f"{entry.id} ({entry.mass:g} kg/m²)" for entry in by_mass[:count]]
    named += [f"{entry.id} ({entry.rating:g} dB)" for entry in by_rating[:count]]
    untold = sum(verdict == CANNOT_TELL for verdict in verdicts.values())
    if untold == len(verdicts):
        return "the verdict cannot be told with any"
    return (", ".join(named) or "none would do") + (f"; {untold} lack bands that the rule needs" if untold else "")
