"""What a single change to a room pair gains, and how thin its separating element may be."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from xl_acoustics import data
from xl_acoustics.calc import layers, ratings, rooms
from xl_acoustics.calc.layout import AIRBORNE_PATHS
from xl_acoustics.calc.plates import BOARDS
from xl_acoustics.calc.prediction import predict
from xl_acoustics.calc.requirements import CANNOT_TELL, MET, NOT_MET, Requirement, overall_verdict
from xl_acoustics.calc.rooms import Element, Layer, RoomPair
from xl_acoustics.messages import Level
from xl_acoustics.project import limits
from xl_acoustics.project.construction_checks import is_timber
from xl_acoustics.project.constructions import calculated_lining
from xl_acoustics.project.pairs.batch import Batch
from xl_acoustics.project.pairs.places import opening_place
from xl_acoustics.project.pairs.remarks import Judged

MOST_CHANGES = 19  # nine elements and ten faces
BETTER_INSERT = 5  # dB
_CHECKED_MM = {
    row["material"]: (int(row["thinnest_mm"]), int(row["thickest_mm"]))
    for row in data.table("materials")
    if not row["board"]
}
_STEP_MM = 5
_DOMINANT_SHARE = 0.5
_LIGHTEST_FLOOR, _LIGHTEST_BOARD = 100, 7  # kg/m²; the second is 9.5 mm of plasterboard


class Gain(NamedTuple):
    """One change to a room pair, and the dB that it gains in each result."""

    change: str
    airborne: float
    impact: float


def _checked_thicknesses(element: Element) -> range:
    """Return the thicknesses of the published tables in mm. An own material takes those of concrete."""
    material = element.material
    if element.r is not None or not (element.heavy and material and element.thickness):
        return range(0)
    if is_timber(element) or material.name in BOARDS:
        return range(0)
    thinnest, thickest = _CHECKED_MM[material.name or "concrete"]
    return range(thinnest, thickest + 1, _STEP_MM)


def _at_thickness(element: Element, mm: float) -> Element | None:
    checked = _checked_thicknesses(element)
    if not checked or not checked[0] <= round(mm, 6) <= checked[-1]:
        return None
    changed = element.with_thickness(mm / 1000)
    return changed if limits.TABLED_MASSES[0] <= changed.mass <= limits.TABLED_MASSES[1] else None


def _fitting(element: Element, layer: Layer) -> Layer | None:
    """Return the layer, or lighter boards, if the formula holds on this element. Both formulas need a heavy one."""
    mass = element.mass_as(separating=True) if element.heavy else 0
    if not layer.cavity:
        return layer if mass >= _LIGHTEST_FLOOR else None
    heaviest = math.floor(mass / layers.LEAST_BASE_RATIO)
    if heaviest >= (layer.mass or 0):
        return layer
    lighter = calculated_lining(f"lining of {heaviest} kg/m²", layer.kind, max(heaviest, 1), layer.cavity * 1000)
    return lighter if heaviest >= _LIGHTEST_BOARD else None


def untried(pair: RoomPair, lining: Layer, floating_floor: Layer) -> list[str]:
    """Return, for each element on which no layer is tried, why not."""
    is_beside = pair.direction == rooms.HORIZONTAL
    elements = [("Separating element", pair.separating, not is_beside)]
    for n, flank in zip(rooms.FLANKS, pair.flanks, strict=True):
        elements += ((f"Flank {n}", half, is_beside and n == 1) for half in (flank.source, flank.receiving) if half)
    found = [
        f"Flank {n}: nothing is tried, as it has only its Dn,f"
        for n, it in enumerate(pair.flanks, 1)
        if it.is_tested_alone
    ]
    for place, element, is_walked_on in elements:
        layer = floating_floor if is_walked_on else lining
        if not _fitting(element, layer):
            why = (
                f"{element.mass:.0f} kg/m² is too light for its formula"
                if element.heavy
                else "its formula needs a heavy element"
            )
            found.append(f"{place}: no {layer.name} is tried, as {why}")
    return list(dict.fromkeys(found))


def _changes(pair: RoomPair, extra_mm: float, lining: Layer, floating_floor: Layer) -> Iterator[tuple[str, RoomPair]]:
    def thicker(element: Element) -> Element | None:
        return _at_thickness(element, (element.thickness or 0) * 1000 + extra_mm)

    def trial(element: Element, old: Layer, walked_on: bool) -> Iterator[tuple[str, Layer]]:
        if new := _fitting(element, floating_floor if walked_on else lining):
            yield new.name + ("" if old is rooms.NO_LAYER else f" instead of {old.name}"), new

    more, beside = f"{extra_mm:g} mm thicker", pair.direction == rooms.HORIZONTAL
    if pair.measured_direct is None:
        if element := thicker(pair.separating):
            yield f"Separating element: {more}", replace(pair, separating=element)
        for words, layer in trial(pair.separating, pair.source_layer, not beside):
            yield f"Separating element, source side: {words}", replace(pair, source_layer=layer)
        for words, layer in trial(pair.separating, pair.receiving_layer, False):
            yield f"Separating element, receiving side: {words}", replace(pair, receiving_layer=layer)
    for kind, place in (("openings", opening_place), ("vents", lambda n, _: f"Vent {n}")):
        for n, insert in getattr(pair, kind).items():
            raised = replace(insert, values=insert.values_in(pair.model, not beside) + BETTER_INSERT, element=None)
            better: dict[str, Any] = {kind: getattr(pair, kind) | {n: raised}}
            yield f"{place(n, insert)} ({insert.name}): {BETTER_INSERT} dB better", replace(pair, **better)
    for n, flank in zip(rooms.FLANKS, pair.flanks, strict=True):
        sides = [side for side in rooms.SIDES if getattr(flank, side)]
        changes: list[tuple[str, dict[str, Any]]] = []
        for group in [sides] if sides and flank.source is flank.receiving else [[side] for side in sides]:
            if element := thicker(getattr(flank, group[0])):
                where = "both rooms" if len(group) == 2 else f"{group[0]} room"
                changes.append((f"{where}: {more}", dict.fromkeys(group, element)))
        for side in sides:
            for words, layer in trial(getattr(flank, side), getattr(flank, f"{side}_layer"), beside and n == 1):
                changes.append((f"{side} room: {words}", {f"{side}_layer": layer}))
        for words, values in changes:
            flanks = (*pair.flanks[: n - 1], replace(flank, **values), *pair.flanks[n:])
            yield f"Flank {n}, {words}", replace(pair, flanks=flanks)


def ranked_gains(pair: RoomPair, extra_mm: float, lining: Layer, floating_floor: Layer, by_impact: bool) -> list[Gain]:
    """Return each change's gains in R′w and L′n,w, best first. They are rated in 0.1 dB steps, so that small ones
    show."""
    changes = dict(_changes(pair, extra_mm, lining, floating_floor))
    spectra = predict([pair, *changes.values()]).field_spectra()
    airborne = spectra["Dn,w" if pair.direction == rooms.DIAGONAL else "R'w"]
    rw, lnw = ratings.AIRBORNE.rate(airborne, 0.1), ratings.IMPACT.rate(spectra["L'n,w"], 0.1)
    gains = np.round([rw[1:] - rw[0], lnw[0] - lnw[1:]], 1) + 0.0
    order = np.lexsort(-np.nan_to_num(gains if by_impact else gains[::-1], nan=-1000))
    names = list(changes)
    return [Gain(names[at], *gains[:, at].tolist()) for at in order[:MOST_CHANGES]]


def _verdicts(batch: Batch, requirement: Requirement, safety_margin: float) -> list[str]:
    return [overall_verdict(batch.judge(row, requirement, safety_margin)) for row in range(len(batch.pairs))]


def _dominant_insert(own: Batch) -> str:
    pair = own.pairs[0]
    inserts = {f"opening {n}": f"{opening_place(n, each)} ({each.name})" for n, each in pair.openings.items()}
    inserts |= {f"vent {n}": f"Vent {n} ({each.name})" for n, each in pair.vents.items()}
    shares = {path: share for path, share in own.ranked_paths(0, impact=False).items() if path in inserts}
    if sum(shares.values()) < _DOMINANT_SHARE:
        return ""
    worst = next(iter(shares))
    return f"{inserts[worst]} carries {shares[worst]:.0%} of the airborne sound, so improve that first. "


@lru_cache(maxsize=2)  # so that another requirement calculates no path again
def _thickness_trials(pair: RoomPair) -> tuple[list[int], Batch] | None:
    trials = {mm: _at_thickness(pair.separating, mm) for mm in _checked_thicknesses(pair.separating)}
    pairs = {mm: replace(pair, separating=element) for mm, element in trials.items() if element}
    return (list(pairs), Batch(list(pairs.values()))) if pairs else None


def _how_to_enter(pair: RoomPair, least: Element) -> str:
    """Say what else a user who types this thickness must do, to get the result that was tried."""
    assert least.material and least.thickness
    words = ""
    if abs(least.mass - (least.material.density or 0) * least.thickness) > 0.01:
        words += f" Its mass is then {math.ceil(least.mass * 10) / 10:g} kg/m²."
    if any(pair.separating in (flank.source, flank.receiving) for flank in pair.flanks):
        words += " A flank is of the same element and must stay as it is, so give the new one a row on Elements."
    return words


def _cautions_first(own: Batch, requirement: Requirement, safety_margin: float) -> str:
    """Return words that name what the worst is assumed of, since knowing it may save the thicker element."""
    if _verdicts(own, requirement, safety_margin) != [NOT_MET]:
        return ""
    messages = Judged(own, 0, requirement, safety_margin).messages([])
    places = [place for message in messages if message.level is Level.CAUTION for place in message.places]
    return f"First see the caution on {places[0]}, on Checks: the worst is assumed there. " if places else ""


def least_thickness(own: Batch, requirement: Requirement, safety_margin: float) -> tuple[int | None, str]:
    """Return the least thickness in mm with which the one pair in `own` passes, and the finding in words."""
    thickness, finding = _least_thickness(own, requirement, safety_margin)
    return thickness, _cautions_first(own, requirement, safety_margin) + finding


def _least_thickness(own: Batch, requirement: Requirement, safety_margin: float) -> tuple[int | None, str]:
    pair, door = own.pairs[0], _dominant_insert(own)
    if pair.separating.r is not None or pair.measured_direct is not None:
        return None, f"{door}The separating element is given by a measured spectrum, so its thickness cannot be varied."
    if (trials := _thickness_trials(pair)) is None:
        return None, f"{door}The element model was not checked on such an element, so no thickness is offered."
    thicknesses, batch = trials
    verdicts = _verdicts(batch, requirement, safety_margin)
    if MET in verdicts:
        least = thicknesses[verdicts.index(MET)]
        finding = f"{least} mm is the least thickness that meets the requirement."
        if least == thicknesses[0]:
            finding = f"Even {least} mm, the thinnest that the model was checked on, meets the requirement."
        return least, door + finding + _how_to_enter(pair, batch.pairs[verdicts.index(MET)].separating)
    if CANNOT_TELL in verdicts and any(own.bounds(0)):
        return None, f"{door}Cannot tell: no thickness meets the requirement with the safe estimate of 50-80 Hz."
    if CANNOT_TELL in verdicts:
        return None, f"{door}Cannot tell: the requirement sets no limit here, or needs bands that an input lacks."
    none = (
        f"{door}No thickness up to {thicknesses[-1]} mm, the most that the model was checked on, meets the requirement"
    )
    paths, flanking = batch.paths, slice(1, AIRBORNE_PATHS.index("opening 1"))
    airborne, impact = np.full_like(paths.airborne, np.inf), paths.impact.copy()
    airborne[:, flanking], impact[:, 0] = paths.airborne[:, flanking], -np.inf
    flanking_alone = Batch(batch.pairs, replace(paths, airborne=airborne, impact=impact))
    parts = {"airborne": replace(requirement, impact=None), "impact": replace(requirement, airborne=None)}
    for name, part in parts.items():
        if set(_verdicts(flanking_alone, part, safety_margin)) == {NOT_MET}:
            return None, f"{none}: flanking makes it impossible, as those paths alone break the {name} limit."
    return (
        None,
        f"{none}. It needs {'better doors, windows or vents' if door else 'a layer on the separating element'}.",
    )
