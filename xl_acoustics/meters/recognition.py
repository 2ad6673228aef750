"""Says what each spectrum of a sheet is, from its labels, its numbers and its neighbours."""

import math
import re
from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import groupby, pairwise
from pathlib import Path
from statistics import median

import numpy as np

from xl_acoustics.calc.bands import EXACT, OCTAVES, THIRDS
from xl_acoustics.calc.facades import a_weighting
from xl_acoustics.cells import spectra
from xl_acoustics.meters import neighbours, weightings
from xl_acoustics.meters.band_axes import CORNER_BANDS, FEWEST_BANDS
from xl_acoustics.meters.labels import Meaning, is_numbered, meaning, without_statistic
from xl_acoustics.meters.measurements import NO_POSITIONS, UNKNOWN_STATISTIC, Measurement, log
from xl_acoustics.meters.spectrum_table import Series

_LONGEST_TIME = 10  # s; a median above it is in decibels, as in a door called T30
_LOUDEST = 150  # dB; a median above it, under a time's label, is in milliseconds
_SECONDS = {"s": 1, "ms": 0.001}
_LIKE_STATISTIC = re.compile(r"L[A-Z]\w{0,6}|L[fn][A-Z\d]\w{0,6}")


def recognised(file: Path, found: Sequence[Series]) -> list[Measurement]:
    """The spectra of one sheet or text file."""
    measurements = []
    for _, members in groupby(found, lambda series: series.table):
        table = list(members)
        measurements += neighbours.in_table(table, [_measurement(file, series, len(table)) for series in table])
    return neighbours.on_sheet(measurements)


def _said(series: Series, *ruled_out: str) -> Meaning:
    around, words, weighting = series.around, series.words, _weighting(series)
    headings = (words.section, *words.headings, *words.settings, around.kind, around.unit, *around.titles, around.sheet)
    said = meaning(words.labels, headings, (*around.context, f"weighting {weighting}"), ruled_out)
    if around.footnotes and not said.statistic and meaning(around.footnotes).statistic in NO_POSITIONS:
        said = replace(said, statistic=meaning(around.footnotes).statistic, is_hinted=True)
    if around.upper_titles and len({meaning([title]).room for title in around.titles} - {""}) > 1:  # they disagree
        said = replace(said, room=meaning(words.labels, (words.section, *words.headings)).room)
    return replace(said, weighting=weighting)


def _weighting(series: Series) -> str:
    around, words = series.around, series.words
    statements = list(around.statements)
    if around.sheet and (of_sheet := weightings.statement([around.sheet])):
        statements.append(of_sheet)
    labels = (*words.labels, *words.headings, words.section)
    found = weightings.settled(labels, statements, around.weighting_elsewhere)
    return found or _weighting_of_make(around.context)


@lru_cache(maxsize=64)
def _weighting_of_make(context: tuple[str, ...]) -> str:
    return meaning((), (), context).weighting


def _is_under_strange_heading(series: Series) -> bool:
    """A heading between the rows may begin another kind of measurement, unless it only numbers them."""
    section = series.words.section
    return bool(section) and not (meaning([section]).quantity or is_numbered(section))


def _meaning(series: Series, numbers: list[float], count: int) -> Meaning:
    """The labels' meaning, unless the numbers contradict it. The table has `count` spectra."""
    said, name = _said(series), series.words.name
    if not numbers:
        return said
    middle, ruled_out = median(numbers), []
    counts_rows = min(numbers) <= 20 and {b - a for a, b in pairwise(numbers)} in ({1}, {-1})
    is_correlation = max(map(abs, numbers)) <= 1 and said.quantity == "insulation"
    if count > 1 and ((counts_rows and not said.quantity and not name) or is_correlation):
        return Meaning("other")
    if said.quantity == "other":
        is_like_spectrum = middle > _LONGEST_TIME and len(set(numbers)) > 2 and not counts_rows
        if said.is_sure or not (is_like_spectrum or count == 1 or len(name) > len(series.words.labels[0])):
            return said
        ruled_out.append("other")
        said = _said(series, *ruled_out)
    is_in_decibels = (said.unit == "dB" and said.is_own) or (said.unit != "ms" and _LONGEST_TIME < middle < _LOUDEST)
    if (said.quantity == "time" and is_in_decibels) or (said.quantity == "improvement" and min(numbers) > 15):
        said = _said(series, *ruled_out, said.quantity)
    elif said.quantity in ("", "level") and not said.is_sure:
        # Mic 1 may be a decay's position as well as a level's.
        as_time = _said(series, *ruled_out, "level")
        if not is_in_decibels and (as_time.quantity == "time" or said.unit in _SECONDS):
            return replace(as_time, quantity="time", room=said.room, is_own=said.is_own)
    if set(CORNER_BANDS) == {band for band, value in series.values.items() if not math.isnan(value)}:
        return replace(said, quantity=said.quantity or "level", room="corner")
    return said


def _is_like_time(said: Meaning, numbers: list[float]) -> bool:
    is_open = said.quantity in ("", "level") and not said.is_sure and said.unit != "dB"
    return is_open and bool(numbers) and min(numbers) >= 0 and 0 < median(numbers) < 4 > max(numbers) / 2.5


def _unit_fault(said: Meaning, numbers: list[float]) -> str:
    if said.quantity != "time" or not numbers:
        return ""
    if said.unit != "ms" and median(numbers) >= _LOUDEST:
        return "the times are too long for seconds; if they are milliseconds, write (ms) in the heading"
    if said.unit == "ms" and (short := [number for number in numbers if 0 < number < _LONGEST_TIME]):
        return f"{short[0]:g} ms is no reverberation time; check the unit, and write thousands with no separator"
    return ""


def _measurement(file: Path, series: Series, count: int) -> Measurement:
    around, words = series.around, series.words
    if series.moments:
        return log(file, around.sheet, series.place)
    given = {band: value for band, value in series.values.items() if not math.isnan(value)}
    numbers = list(given.values())
    said = _meaning(series, numbers, count)
    is_known = bool(said.quantity) and (said.is_own or not _is_under_strange_heading(series))
    if said.is_hinted and said.quantity in ("level", "time"):
        is_known = False
    if not said.weighting and weightings.letters_in(file.stem.replace("_", " ")) & {"A", "C"}:
        said = replace(said, weighting=weightings.UNSTATED)
    if _is_like_time(said, numbers):
        said, is_known = Meaning("time", said.statistic), False
    values = np.array([given.get(band, math.nan) for band in THIRDS])
    # Certificates print octave values in a column beside the thirds.
    in_octaves = set(OCTAVES) <= given.keys() <= spectra.ALL_OCTAVES or series.values.keys() <= spectra.ALL_OCTAVES
    if said.weighting == "A" and said.quantity == "level":
        values = np.where(values == 0, 0, np.round(values - a_weighting(EXACT), 1))
    if said.quantity == "time":  # a meter prints 0 where it found no decay
        values = np.where(values == 0, np.nan, np.round(values * _SECONDS.get(said.unit, 1), 9))
    if said.statistic in ("", "mean") and not said.is_sure and any(map(_LIKE_STATISTIC.fullmatch, words.labels)):
        said = replace(said, statistic=UNKNOWN_STATISTIC)
    reason = _reason(said, len(given))
    is_only_statistic = said.quantity in ("level", "time") and not reason and not without_statistic(words.name)
    name = around.name if is_only_statistic else words.name
    if said.statistic == "first column":
        said = replace(said, statistic="")
    time, title = words.time or around.time, words.section or around.title
    found = Measurement(
        file, around.sheet, series.place, name, time, said, values, in_octaves, is_known=is_known, title=title
    )
    fault = series.fault or _unit_fault(said, numbers)
    if fault and said.quantity != "other" and said.statistic not in NO_POSITIONS:
        return found.without(fault, is_damaged=True)
    return found.without(reason) if reason else found


def _reason(said: Meaning, bands: int) -> str:
    is_measured = said.quantity in ("level", "time") or said.statistic == "cycle"
    if said.statistic in NO_POSITIONS and is_measured and not said.is_hinted:
        return NO_POSITIONS[said.statistic]
    if said.quantity == "other":
        return "neither sound insulation, a measured level nor a time"
    if said.weighting == weightings.DISPUTED and said.quantity in ("", "level"):
        return "the file gives its bands two different weightings; remove the wrong one, or export unweighted (Z) bands"
    if said.weighting in ("B", "C", "D", "G") and said.quantity in ("", "level"):
        return f"{said.weighting}-weighted bands are not used; export unweighted (Z) ones"
    return f"only {bands} bands within 50-5000 Hz" if bands < FEWEST_BANDS and said.room != "corner" else ""
