"""What a single change to a room pair gains, and how thin its separating element may be."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from xl_acoustics.calc import ratings, rooms
from xl_acoustics.calc.prediction import Paths, field_ratings, predict
from xl_acoustics.calc.requirements import CANNOT_TELL, MET, NOT_MET, Requirement, overall_verdict
from xl_acoustics.calc.rooms import Element, Layer, RoomPair

THICKNESSES_MM = range(50, 605, 5)
MOST_CHANGES = 19  # nine elements and ten faces


@dataclass(frozen=True)
class Gain:
    change: str
    airborne: float
    impact: float


def _has_thickness_law(element: Element) -> bool:
    return element.r is None


def _thicker(element: Element, extra: float) -> Element:
    return element.with_thickness((element.thickness or 0) + extra)


def _changes(pair: RoomPair, extra: float, lining: Layer, floating_floor: Layer) -> Iterator[tuple[str, RoomPair]]:
    def trial(old: Layer, walked_on: bool) -> tuple[str, Layer]:
        new = floating_floor if walked_on else lining
        return new.name + ("" if old is rooms.NO_LAYER else f" instead of {old.name}"), new

    thicker = f"{extra * 1000:g} mm thicker"
    if pair.measured_direct is None:
        if _has_thickness_law(pair.separating):
            yield f"Separating element: {thicker}", replace(pair, separating=_thicker(pair.separating, extra))
        words, layer = trial(pair.source_layer, pair.direction == "vertical")
        yield f"Separating element, source side: {words}", replace(pair, source_layer=layer)
        words, layer = trial(pair.receiving_layer, False)
        yield f"Separating element, receiving side: {words}", replace(pair, receiving_layer=layer)

    for n, flank in zip(rooms.FLANKS, pair.flanks, strict=True):
        sides = [side for side in ("source", "receiving") if getattr(flank, side)]
        changes: list[tuple[str, dict[str, Any]]] = []
        for group in [sides] if sides and flank.source is flank.receiving else [[side] for side in sides]:
            if _has_thickness_law(element := getattr(flank, group[0])):
                where = "both rooms" if len(group) == 2 else f"{group[0]} room"
                changes.append((f"{where}: {thicker}", dict.fromkeys(group, _thicker(element, extra))))
        for side in sides:
            words, layer = trial(getattr(flank, f"{side}_layer"), pair.direction == "horizontal" and n == 1)
            changes.append((f"{side} room: {words}", {f"{side}_layer": layer}))
        for words, values in changes:
            flanks = tuple(replace(flank, **values) if other is flank else other for other in pair.flanks)
            yield f"Flank {n}, {words}", replace(pair, flanks=flanks)


def ranked_gains(pair: RoomPair, extra: float, lining: Layer, floating_floor: Layer, by_impact: bool) -> list[Gain]:
    """Gains in R′w and L′n,w, rated in 0.1 dB steps so that small ones show."""
    changes = dict(_changes(pair, extra, lining, floating_floor))
    spectra = predict([pair, *changes.values()]).field_spectra()
    rw, lnw = ratings.AIRBORNE.rate(spectra["R'w"], 0.1), ratings.IMPACT.rate(spectra["L'n,w"], 0.1)
    gains = np.round([rw[1:] - rw[0], lnw[0] - lnw[1:]], 1) + 0.0
    order = np.lexsort(-np.nan_to_num(gains if by_impact else gains[::-1], nan=-1000))
    names = list(changes)
    return [Gain(names[at], *gains[:, at].tolist()) for at in order]


def _verdicts(paths: Paths, direction: str, requirement: Requirement, safety_margin: float) -> list[str]:
    rated = field_ratings(paths.field_spectra())
    return [
        overall_verdict(requirement.judge(dict(zip(rated, row, strict=True)), direction, safety_margin))
        for row in np.array(list(rated.values())).T.tolist()
    ]


def least_thickness(pair: RoomPair, requirement: Requirement, safety_margin: float) -> tuple[int | None, str]:
    """The least thickness in mm that meets the requirement, if there is one, and the finding in words."""
    if not _has_thickness_law(pair.separating) or pair.measured_direct is not None:
        return None, "The separating element is given by a measured spectrum, so its thickness cannot be varied."
    trials = {mm: pair.separating.with_thickness(mm / 1000) for mm in THICKNESSES_MM}
    trials = {mm: element for mm, element in trials.items() if element.mass > 0}
    paths = predict([replace(pair, separating=element) for element in trials.values()])
    verdicts = _verdicts(paths, pair.direction, requirement, safety_margin)
    if MET in verdicts:
        least = list(trials)[verdicts.index(MET)]
        if least == THICKNESSES_MM[0]:
            return least, f"Even {least} mm, the thinnest tried, meets the requirement."
        return least, f"{least} mm is the least thickness that meets the requirement."
    if CANNOT_TELL in verdicts:
        return None, "Cannot tell: the requirement sets no limit here, or needs a value that is not measured."
    none = f"No thickness up to {THICKNESSES_MM[-1]} mm meets the requirement"
    flanking = slice(1, rooms.AIRBORNE_PATHS.index("opening 1"))
    airborne, impact = np.full_like(paths.airborne, np.inf), paths.impact.copy()
    airborne[:, flanking], impact[:, 0] = paths.airborne[:, flanking], -np.inf
    flanking_alone = replace(paths, airborne=airborne, impact=impact)
    for name, part in (
        ("airborne", replace(requirement, impact=None)),
        ("impact", replace(requirement, airborne=None)),
    ):
        if set(_verdicts(flanking_alone, pair.direction, part, safety_margin)) == {NOT_MET}:
            return None, f"{none}: flanking makes it impossible, as those paths alone break the {name} limit."
    return None, f"{none}. It needs a layer on the separating element, or better doors, windows or vents in it."
