"""A spectrum from a file, with what it is; or something in a file that is passed over, with the reason."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import groupby, pairwise
from pathlib import Path
from statistics import median

import numpy as np

from xl_acoustics.calc.bands import EXACT, NOT_MEASURED, OCTAVES, THIRDS, Array
from xl_acoustics.calc.facades import OCTAVE_PLACES, a_weighting
from xl_acoustics.cells import spectra
from xl_acoustics.errors import InputError
from xl_acoustics.meters.band_axes import CORNER_BANDS, FEWEST_BANDS
from xl_acoustics.meters.labels import Meaning, meaning, without_statistic
from xl_acoustics.meters.spectrum_table import Series

_LONGEST_TIME = 10  # s; a median above it is in decibels, as in a door called T30
_ESTIMATES = ("T20", "T30", "fitted time")  # of one decay, the first is used
_UNKNOWN, _LIKE_STATISTIC = "unknown statistic", re.compile(r"L[A-Z]\w{0,6}|L[fn][A-Z\d]\w{0,6}")
_SUMMARIES = ("mean", "maximum", "minimum")
_NOT_USED = {
    **dict.fromkeys(("maximum", "minimum", "exposure", "percentile"), "only equivalent levels are positions"),
    "moment": "the rows of a log are moments, not positions",
    "cycle": "single cycles are in the file's average",
    "EDT": "an early decay time is no reverberation time",
}
_REMARKS = {
    "A": "A-weighted bands were converted to unweighted",
    "unstated": (
        "the file does not state the bands' weighting; they are taken as unweighted, so check the meter's setting"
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
    is_damaged: bool = False  # it was meant to be a spectrum, and cannot be read

    @property
    def quantity(self) -> str:
        """level, time, insulation, impact level, improvement or unknown"""
        return self.meaning.quantity or "unknown"

    @property
    def where(self) -> str:
        return ", ".join(filter(None, (self.sheet and f"sheet {self.sheet}", self.place)))

    @property
    def remark(self) -> str:
        return _REMARKS.get(self.meaning.weighting, "") if self.quantity == "level" else ""

    def without(self, reason: str, is_damaged: bool = False) -> "Measurement":
        return self if self.passed_over else replace(self, passed_over=reason, is_damaged=is_damaged)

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


def recognised(file: Path, sheet: str, found: Sequence[Series]) -> list[Measurement]:
    measurements = []
    for _, members in groupby(found, lambda series: series.table):
        table = list(members)
        measurements += _without_repeats(table, [_measurement(file, sheet, series, len(table)) for series in table])
    if not any(each.meaning.statistic == "equivalent" for each in measurements):
        return measurements
    reason = "its statistic is not known, and the file has equivalent levels"
    return [each.without(reason) if each.meaning.statistic == _UNKNOWN else each for each in measurements]


def _meaning(series: Series, sheet: str, numbers: list[float], neighbours: int) -> Meaning:
    """The labels' meaning, unless the numbers contradict it."""
    headings = (*series.headings, series.around.title, sheet)
    said = meaning(series.labels, headings, series.around.context)
    if not numbers:
        return said
    middle = median(numbers)
    counts_rows = min(numbers) <= 20 and {b - a for a, b in pairwise(numbers)} in ({1}, {-1})
    is_correlation = max(map(abs, numbers)) <= 1 and said.quantity == "insulation"
    if neighbours > 1 and ((counts_rows and not said.quantity and not series.name) or is_correlation):
        return Meaning("other")
    if said.quantity == "other":
        is_like_spectrum = middle > _LONGEST_TIME and len(set(numbers)) > 2 and not counts_rows
        if said.is_sure or not (is_like_spectrum or neighbours == 1 or len(series.name) > len(series.labels[0])):
            return said
        labels = [label for label in series.labels if meaning([label]).quantity != "other"]
        said = meaning(labels, headings, series.around.context)
        said = replace(said, statistic=meaning(series.labels).statistic or said.statistic)
    if (said.quantity == "time" and middle > _LONGEST_TIME) or (said.quantity == "improvement" and min(numbers) > 15):
        return Meaning()
    if (
        said.quantity in ("", "level")
        and not said.is_sure
        and min(numbers) >= 0
        and 0 < middle < 4 > max(numbers) / 2.5
    ):
        return Meaning("time", said.statistic)
    if set(CORNER_BANDS) == {band for band, value in series.values.items() if not math.isnan(value)}:
        return replace(said, quantity=said.quantity or "level", room="corner")
    return said


def _measurement(file: Path, sheet: str, series: Series, neighbours: int) -> Measurement:
    given = {band: value for band, value in series.values.items() if not math.isnan(value)}
    said = _meaning(series, sheet, list(given.values()), neighbours)
    values = np.array([given.get(band, math.nan) for band in THIRDS])
    # Certificates print octave values in a column beside the thirds.
    in_octaves = set(OCTAVES) <= given.keys() <= spectra.ALL_OCTAVES or series.values.keys() <= spectra.ALL_OCTAVES
    if said.weighting == "A" and said.quantity == "level":
        values = np.where(values == 0, 0, np.round(values - a_weighting(EXACT), 1))
    if said.statistic in ("", "mean") and not said.is_sure and any(map(_LIKE_STATISTIC.fullmatch, series.labels)):
        said = replace(said, statistic=_UNKNOWN)
    reason = _reason(said, len(given))
    is_only_statistic = said.quantity in ("level", "time") and not reason and not without_statistic(series.name)
    name = series.around.name if is_only_statistic else series.name
    if said.statistic == "first column":
        said = replace(said, statistic="")
    found = Measurement(file, sheet, series.place, name, series.time or series.around.time, said, values, in_octaves)
    if series.fault and said.quantity != "other" and said.statistic not in _NOT_USED:
        return found.without(series.fault, is_damaged=True)
    return found.without(reason) if reason else found


def _reason(said: Meaning, bands: int) -> str:
    if said.quantity == "other":
        return "neither sound insulation, a level nor a time"
    if said.statistic in _NOT_USED and (said.quantity in ("level", "time") or said.statistic == "moment"):
        return _NOT_USED[said.statistic]
    if said.weighting == "C":
        return "C-weighted bands are not used; export unweighted (Z) ones"
    return f"only {bands} bands within 50-5000 Hz" if bands < FEWEST_BANDS and said.room != "corner" else ""


def _without_repeats(table: list[Series], found: list[Measurement]) -> list[Measurement]:
    """Passes over what says again what the same table has said: a mean, or a second estimate of one decay."""
    if found[0].meaning.statistic == "moment":
        return [replace(found[0], name="", place=f"{len(found)} rows from {found[0].place}", values=NOT_MEASURED)]
    if meaning((), (), table[0].around.context).statistic == "first column":
        return [found[0], *(each.without("only the first column holds the time") for each in found[1:])]
    usable = [at for at, each in enumerate(found) if not each.passed_over]
    single = {(found[at].quantity, found[at].meaning.room) for at in usable if found[at].meaning.statistic != "mean"}
    estimates = [at for at in usable if found[at].meaning.statistic in _ESTIMATES]
    best: dict[str, str] = {}
    for at in sorted(estimates, key=lambda at: _rank(found[at]), reverse=True):
        best[without_statistic(table[at].name)] = found[at].meaning.statistic
    positions = {kind for kind in single if kind[0] in ("level", "time")}
    summed_up = positions | {("unknown", room) for quantity, room in positions if quantity == "level"}
    for at in usable:
        each, used = found[at], best.get(without_statistic(table[at].name)) if best else None
        if each.quantity == "time" and estimates and each.meaning.statistic != used:
            reason = f"the same decay as its {used}" if used else "the decays themselves are used"
            found[at] = replace(each, name=table[at].name).without(reason)
        elif each.meaning.statistic in _SUMMARIES and (each.quantity, each.meaning.room) in summed_up:
            found[at] = each.without("it sums up the positions, which are used themselves")
    return found


def _rank(decay: Measurement) -> tuple[bool, int, int]:
    statistic = decay.meaning.statistic
    return statistic == _ESTIMATES[-1], int((~(decay.values > 0)).sum()), _ESTIMATES.index(statistic)
