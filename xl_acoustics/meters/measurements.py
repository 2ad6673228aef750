"""A spectrum from a file with what is known of it, or a part of a file that is passed over with the reason."""

from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Literal, NamedTuple

import numpy as np

from xl_acoustics.calc.bands import NOT_MEASURED, OCTAVES, THIRDS, Array
from xl_acoustics.calc.facades import OCTAVE_PLACES
from xl_acoustics.cells import spectra
from xl_acoustics.errors import InputError
from xl_acoustics.meters.labels import Meaning

UNKNOWN_STATISTIC = "unknown statistic"
NO_VALUES = "found the bands, but no values beside them"
SUMS_UP = "it sums up the positions, which are used themselves"
NO_POSITIONS = {
    **dict.fromkeys(
        ("maximum", "minimum", "exposure", "percentile", "impulse"), "only equivalent levels are positions"
    ),
    "moment": "the rows of a log are moments, not positions; export each position's equivalent level",
    "cycle": "single decays are in the file's average",
    "EDT": "an early decay time is no reverberation time",
}
_REMARKS = {
    "A": "A-weighted bands were converted to unweighted",
    "unstated": (
        "the file does not state the bands' weighting for sure; they are taken as unweighted, so check the meter's "
        "setting"
    ),
}


_LIKENESSES = {
    "repeat": "it has the same values as {}, so it is no further position",
    "weighted": "it is {} with an A- or C-weighting, so it is no further position",
    "curve": "it has the shape of a reference curve of ISO 717 or ASTM, so it is no measurement",
}


class Likeness(NamedTuple):
    """What the numbers of a spectrum show it to be. It is passed over for that, unless the user picks it."""

    kind: Literal["repeat", "weighted", "curve"]
    original: int | None = None  # the serial number of the measurement that it copies
    original_name: str = ""

    @property
    def reason(self) -> str:
        """Why such a spectrum is passed over."""
        return _LIKENESSES[self.kind].format(self.original_name)

    @property
    def general_reason(self) -> str:
        """The reason without the original's name, for a count of many."""
        return _LIKENESSES[self.kind].format("another spectrum")


@dataclass(frozen=True)
class Measurement:
    """A spectrum, or a part of a file that is passed over. Then `passed_over` has the reason."""

    file: Path
    sheet: str = ""
    place: str = ""
    name: str = ""
    time: str = ""
    meaning: Meaning = field(default_factory=Meaning)
    values: Array = field(default_factory=lambda: NOT_MEASURED)  # on the 21 bands
    in_octaves: bool = False
    passed_over: str = ""
    is_known: bool = False  # its labels say what it is, and nothing beside it puts that in doubt
    title: str = ""  # of its table
    is_damaged: bool = False  # it was meant to be a spectrum, and cannot be read
    groups: tuple[str, ...] = ()  # the headings that tell its table or its columns from others, such as a room's name
    serial: int = -1  # its place among all that was read
    likeness: Likeness | None = None

    @property
    def quantity(self) -> str:
        """One of level, time, insulation, impact level, improvement, other and unknown."""
        return self.meaning.quantity or "unknown"

    @property
    def is_mean_of_decays(self) -> bool:
        """Whether it is an average of decays, which stands for several positions."""
        return self.quantity == "time" and self.meaning.is_mean

    @property
    def where(self) -> str:
        """Its sheet and its row or column, in words."""
        return ", ".join(filter(None, (self.sheet and f"sheet {self.sheet}", self.place)))

    @property
    def full_name(self) -> str:
        """Its name after the headings of its group."""
        return ", ".join(filter(None, (*self.groups, self.name)))

    @property
    def description(self) -> str:
        """The words by which a message points to it."""
        name = self.full_name if self.name != self.file.stem else ""
        place = ", ".join(filter(None, (self.file.name, self.sheet and f"sheet {self.sheet}")))
        return f"'{name}' ({place})" if name else place

    @property
    def is_weighting_in_doubt(self) -> bool:
        """Whether its bands are taken as unweighted although they may not be."""
        if self.quantity == "level":
            return self.meaning.weighting == "unstated"
        return self.quantity in ("unknown", "impact level") and self.meaning.weighting not in ("", "Z")

    @property
    def remark(self) -> str:
        """What was done, or assumed, about its weighting."""
        if self.is_weighting_in_doubt:
            return _REMARKS["unstated"]
        return _REMARKS["A"] if (self.quantity, self.meaning.weighting) == ("level", "A") else ""

    def without(self, reason: str, is_damaged: bool = False) -> "Measurement":
        """Return it passed over for this reason, if there is one. An earlier reason stays."""
        return self if self.passed_over or not reason else replace(self, passed_over=reason, is_damaged=is_damaged)

    def spectrum(self, kind: spectra.Spectrum, may_have_gaps: bool = False) -> Array:
        """Return its 21 bands or 5 octaves, checked as this kind of spectrum."""
        values = kind(self.values[OCTAVE_PLACES], list(OCTAVES)) if self.in_octaves else kind(self.values)
        measured = np.flatnonzero(~np.isnan(values))
        if not len(measured):
            raise InputError("no band was measured")
        if not may_have_gaps and measured[-1] - measured[0] >= len(measured):
            inner = slice(measured[0], measured[-1])
            centres = np.array(OCTAVES if self.in_octaves else THIRDS)[inner]
            raise InputError(f"{spectra.band_list(centres[np.isnan(values[inner])])} is missing between measured bands")
        return values


def log(file: Path, sheet: str, place: str = "") -> Measurement:
    """Return one passed-over entry that stands for all the spectra of a log."""
    found = Measurement(file, sheet, place, meaning=Meaning("level", "moment"), is_known=True)
    return found.without(NO_POSITIONS["moment"])
