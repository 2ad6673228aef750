"""Rates the spectra in files."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from xl_acoustics.calc import ratings
from xl_acoustics.calc.bands import Array
from xl_acoustics.cells import spectra
from xl_acoustics.cells.scalars import reading
from xl_acoustics.cells.text import name_key, near_miss
from xl_acoustics.errors import InputError
from xl_acoustics.functions.ratings import dlw_717, drw_717, lnw_717, rw_717
from xl_acoustics.meters.measurements import Measurement
from xl_acoustics.operations import selection
from xl_acoustics.project.plausibility import misshapen

_IMPROVEMENTS = {"dR": ("dRw", drw_717), "dL": ("dLw", dlw_717), "dLd": ("dLw", dlw_717)}
_UNRATED = ("Kij", "Dv,ij,n")
_ADVICE = {
    "level": "`site` makes a field test of them",
    "time": "`site` makes a field test of them",
    "impact level": "add --impact",
    "improvement": "add --quantity dR or dL",
    "insulation": "leave out --impact and --quantity",
}


def measured_as(quantity: str) -> tuple[str, spectra.Spectrum]:
    """What a file calls a pasted spectrum's quantity, and how its values are checked."""
    if quantity in _IMPROVEMENTS or quantity == "Kij":
        return "improvement", replace(spectra.IMPROVEMENT, octaves=True)
    if quantity == "time":
        return "time", replace(spectra.DECAY_TIME, octaves=True)
    if quantity in ("Ln", "level"):
        return "impact level" if quantity == "Ln" else "level", spectra.ANY_LEVEL
    return "insulation", spectra.ANY_INSULATION


def narrowed(found: Sequence[Measurement], sheets: Sequence[str], choices: Sequence[str]) -> list[Measurement]:
    """Those on the named sheets, and of them the chosen ones. What the user left out needs no account."""
    known = list(dict.fromkeys(each.sheet for each in found if each.sheet))
    for sheet in sheets:
        if known and name_key(sheet) not in map(name_key, known):
            raise InputError(
                f"--sheet: there is no sheet '{sheet}'.{near_miss(sheet, known)} There are: {', '.join(known)}"
            )
    wanted = set(map(name_key, sheets))
    kept = [each for each in found if not (wanted and each.sheet) or name_key(each.sheet) in wanted]
    listed = [each for each in kept if not each.passed_over or (each.is_damaged and each.name)]
    if not choices or not listed:
        return kept
    with reading("--take"):
        return [listed[at] for at in dict.fromkeys(at for choice in choices for at in selection.chosen(choice, listed))]


def fitted(each: Measurement, quantity: str, insisted: bool) -> Measurement:
    """The measurement, passed over unless it is a sound spectrum of this quantity."""
    name, kind = measured_as(quantity)
    if each.passed_over:
        return each
    if reason := selection.misfit(each, name, insisted):
        advice = [_ADVICE[each.quantity]] if quantity not in ("level", "time") and each.quantity in _ADVICE else []
        advice += [f"if that is wrong, add --quantity {quantity}"] if advice and not each.meaning.is_sure else []
        return each.without("; ".join([reason, *advice]))
    try:
        each.spectrum(kind, may_have_gaps=quantity in ("level", "time"))
    except InputError as error:
        return each.without(str(error), is_damaged="negative" not in str(error))
    return each


def ratings_of(values: Array, quantity: str) -> dict[str, Any]:
    """The rating and every term, None where bands are missing. The rating itself must be possible."""
    is_impact = quantity == "Ln"
    if quantity in _UNRATED:
        return {}
    if quantity in _IMPROVEMENTS:
        key, rate = _IMPROVEMENTS[quantity]
        return {key: rate(values)}
    found = {
        term or ("Lnw" if is_impact else "Rw"): float(value)
        for term, value in ratings.all_ratings(values, is_impact).items()
    }
    if math.isnan(next(iter(found.values()))):
        (lnw_717 if is_impact else rw_717)(values)  # names the missing band
    astm = ratings.impact_insulation_class if is_impact else ratings.STC.rate
    found["IIC" if is_impact else "STC"] = math.nan if ratings.in_octaves(values) else float(astm(values))
    return {key: None if math.isnan(value) else int(value) for key, value in found.items()}


def rated(found: Sequence[Measurement], quantity: str) -> tuple[list[Measurement], list[dict[str, Any]]]:
    """The measurements, with those that cannot be rated passed over, and the others' ratings."""
    after, rows, kind = [], [], measured_as(quantity)[1]
    for each in found:
        try:
            if not each.passed_over and quantity not in ("level", "time"):
                rows.append({"name": each.name} | ratings_of(each.spectrum(kind), quantity))
            after.append(each)
        except InputError as error:
            after.append(each.without(str(error), is_damaged=True))
    return after, rows


def doubts(found: Sequence[Measurement], quantity: str) -> Iterator[str]:
    """For spectra whose labels do not say what they are."""
    for each in found if quantity in ("R", "Ln") else ():
        if not each.passed_over and not each.meaning.is_sure:
            for doubt in misshapen(quantity, each.spectrum(measured_as(quantity)[1])):
                yield f"Warning: {each.file}: '{each.name}': {doubt}"
