"""Rates the spectra in files."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from statistics import fmean
from typing import Any, NamedTuple

from xl_acoustics.calc import ratings
from xl_acoustics.calc.bands import Array, span
from xl_acoustics.cells import spectra
from xl_acoustics.cells.scalars import reading
from xl_acoustics.cells.text import name_key, near_miss
from xl_acoustics.errors import InputError
from xl_acoustics.functions.ratings import dlw_717, drw_717, lnw_717, rw_717
from xl_acoustics.meters.measurements import Measurement
from xl_acoustics.operations import selection
from xl_acoustics.project.plausibility import misshapen, spikes

_IMPROVEMENTS = {"dR": ("dRw", drw_717), "dL": ("dLw", dlw_717), "dLd": ("dLw", dlw_717)}
_LEAST_RISE = 10  # dB from low to high frequencies
_UNRATED = ("Kij", "Dv,ij,n")
_ADVICE = {
    "level": "`site` makes a field test of them",
    "time": "`site` makes a field test of them",
    "impact level": "add --impact",
    "improvement": "add --quantity dR or dL",
    "insulation": "leave out --impact and --quantity",
}


class MeasuredAs(NamedTuple):
    name: str
    reader: spectra.Spectrum


def measured_as(quantity: str) -> MeasuredAs:
    """What a file calls a pasted spectrum's quantity, and how its values are checked."""
    if quantity in _IMPROVEMENTS or quantity == "Kij":
        return MeasuredAs("improvement", replace(spectra.IMPROVEMENT, octaves=True))
    if quantity == "time":
        return MeasuredAs("time", replace(spectra.DECAY_TIME, octaves=True))
    if quantity in ("Ln", "level"):
        return MeasuredAs("impact level" if quantity == "Ln" else "level", spectra.ANY_LEVEL)
    return MeasuredAs("insulation", spectra.ANY_INSULATION)


def on_sheets(found: Sequence[Measurement], sheets: Sequence[str]) -> list[Measurement]:
    """Those on the named sheets. What the user left out needs no account."""
    known = list(dict.fromkeys(each.sheet for each in found if each.sheet))
    for sheet in sheets:
        if known and name_key(sheet) not in map(name_key, known):
            raise InputError(
                f"--sheet: there is no sheet '{sheet}'.{near_miss(sheet, known)} There are: {', '.join(known)}"
            )
    wanted = set(map(name_key, sheets))
    return [each for each in found if not (wanted and each.sheet) or name_key(each.sheet) in wanted]


def taken(
    found: Sequence[Measurement], choices: Sequence[str], quantity: str, is_told: bool, insisted: bool
) -> list[Measurement]:
    """The chosen ones, or all, each passed over unless it is of this quantity. `is_told`: the user named that."""
    places = [at for at, each in enumerate(found) if not each.passed_over or (each.is_damaged and each.name)]
    if not choices or not places:
        return _sifted(found, quantity, is_told, insisted)
    chosen: dict[int, Measurement] = {}
    for choice in choices:
        with reading("--take"):
            picked = [places[at] for at in selection.chosen(choice, [found[at] for at in places])]
        if selection.is_numbers(choice):
            chosen |= {at: _sifted([found[at]], quantity, is_told, insisted)[0] for at in picked}
        else:
            matching = {at: each for at, each in enumerate(found) if selection.matches(each, choice)}
            sifted = dict(zip(matching, _sifted([*matching.values()], quantity, is_told, insisted), strict=True))
            chosen |= {at: sifted[at] for at in picked if at not in chosen}
    return list(chosen.values())


def _sifted(pointed_at: Sequence[Measurement], quantity: str, is_told: bool, insisted: bool) -> list[Measurement]:
    name = measured_as(quantity).name
    is_position = name in ("level", "time")
    fitting = [fitted(each, quantity, insisted) for each in pointed_at]
    if is_told and not is_position:
        return fitting
    doubts = selection.doubts(pointed_at, name)
    if name == "insulation":
        doubts = _with_shapes(pointed_at, fitting, doubts)
    advice = "" if is_position else f", or add --quantity {quantity}"
    return [
        replace(each, passed_over=doubt + advice if doubt == selection.NOT_KNOWN else doubt)
        if doubt and not each.passed_over and (fit.is_damaged or not fit.passed_over)
        else fit
        for each, fit, doubt in zip(pointed_at, fitting, doubts, strict=True)
    ]


def _with_shapes(pointed_at: Sequence[Measurement], fitting: list[Measurement], doubts: list[str]) -> list[str]:
    """Where no label says that it is sound insulation, it must look like it; beside times or levels, plainly so."""
    unlike = ["" if each.passed_over or each.meaning.is_own else _unlike_insulation(each) for each in fitting]
    with_levels = {each.file for each, text in zip(fitting, unlike, strict=True) if text}
    known = Counter((each.file, each.quantity) for each in pointed_at if each.is_known)

    def judged(each: Measurement, doubt: str, text: str) -> str:
        if text:
            return f"{text}; if it is sound insulation, add --quantity R"
        if each.is_known or not (doubt or each.file in with_levels):
            return doubt
        # A laboratory's table may have the room's time beside the result.
        has_only_time = known[each.file, "time"] <= 1 and not known[each.file, "level"] + known[each.file, "insulation"]
        return "" if has_only_time and _rises(each.values) else selection.NOT_KNOWN

    return list(map(judged, pointed_at, doubts, unlike))


def _unlike_insulation(each: Measurement) -> str:
    spectrum = each.spectrum(spectra.ANY_INSULATION)
    found = list(misshapen("R", spectrum))
    return found[0] if found and found[0] not in spikes(spectrum) else ""


def _rises(values: Array) -> bool:
    low, high = ([value for value in values[span(*bands)] if value > 0] for bands in ((100, 200), (1600, 3150)))
    return bool(low and high) and fmean(high) - fmean(low) >= _LEAST_RISE


def fitted(each: Measurement, quantity: str, insisted: bool) -> Measurement:
    """The measurement, passed over unless it is a sound spectrum of this quantity."""
    name, kind = measured_as(quantity)
    if each.passed_over:
        return each
    if reason := selection.misfit(each, name, insisted):
        advice = [_ADVICE[each.quantity]] if quantity not in ("level", "time") and each.quantity in _ADVICE else []
        if advice and not each.meaning.is_sure:
            advice.append(f"if that is wrong, add --quantity {quantity}")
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
    astm = ratings.impact_insulation_class if is_impact else ratings.sound_transmission_class
    found["IIC" if is_impact else "STC"] = math.nan if ratings.in_octaves(values) else float(astm(values))
    return {key: None if math.isnan(value) else int(value) for key, value in found.items()}


def rated(found: Sequence[Measurement], quantity: str) -> tuple[list[Measurement], list[dict[str, Any]]]:
    """The measurements, with those that cannot be rated passed over, and the others' ratings."""
    after, rows, kind = [], [], measured_as(quantity).reader
    for each in found:
        try:
            if not each.passed_over and quantity not in ("level", "time"):
                rows.append({"name": each.name} | ratings_of(each.spectrum(kind), quantity))
            # A difference of two levels is the same in any weighting.
            is_level = quantity in ("level", "Ln")
            after.append(each if is_level else replace(each, meaning=replace(each.meaning, weighting="")))
        except InputError as error:
            after.append(each.without(str(error), is_damaged=True))
    return after, rows


def doubts(found: Sequence[Measurement], quantity: str) -> Iterator[str]:
    """For spectra whose labels do not say what they are."""
    if quantity not in ("R", "Ln"):
        return
    for each in found:
        if not each.passed_over and not each.meaning.is_sure:
            for doubt in misshapen(quantity, each.spectrum(measured_as(quantity).reader)):
                yield f"Warning: {each.file}: '{each.name}': {doubt}"
