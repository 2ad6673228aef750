"""A spectrum from a file, with what it is; or something in a file that is passed over, with the reason."""

from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np

from xl_acoustics.calc.bands import NOT_MEASURED, OCTAVES, THIRDS, Array
from xl_acoustics.calc.facades import OCTAVE_PLACES
from xl_acoustics.cells import spectra
from xl_acoustics.errors import InputError
from xl_acoustics.meters.labels import Meaning

UNKNOWN_STATISTIC = "unknown statistic"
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


@dataclass(frozen=True)
class Measurement:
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

    @property
    def quantity(self) -> str:
        """level, time, insulation, impact level, improvement or unknown"""
        return self.meaning.quantity or "unknown"

    @property
    def is_mean_of_decays(self) -> bool:
        """As a meter's average is, which stands for several positions."""
        return self.quantity == "time" and self.meaning.is_mean

    @property
    def where(self) -> str:
        return ", ".join(filter(None, (self.sheet and f"sheet {self.sheet}", self.place)))

    @property
    def remark(self) -> str:
        """What was done, or assumed, about its weighting."""
        if self.quantity == "level":
            return _REMARKS.get(self.meaning.weighting, "")
        is_in_doubt = self.quantity in ("unknown", "impact level") and self.meaning.weighting not in ("", "Z")
        return _REMARKS["unstated"] if is_in_doubt else ""

    def without(self, reason: str, is_damaged: bool = False) -> "Measurement":
        """Passed over, if there is a reason. The first reason stays."""
        return self if self.passed_over or not reason else replace(self, passed_over=reason, is_damaged=is_damaged)

    def spectrum(self, kind: spectra.Spectrum, may_have_gaps: bool = False) -> Array:
        """21 bands, or 5 octaves."""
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
    """Stands for all the spectra of a log."""
    found = Measurement(file, sheet, place, meaning=Meaning("level", "moment"), is_known=True)
    return found.without(NO_POSITIONS["moment"])
