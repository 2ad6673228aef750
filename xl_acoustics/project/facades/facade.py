"""A whole facade, calculated as facade.xlsx does it, for the checks and the design help."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from xl_acoustics.calc import facades, layers, monolithic, paths, ratings, rooms
from xl_acoustics.calc.bands import NOMINAL, Array, energy, insulation_sum, level_sum
from xl_acoustics.calc.measurement import REFERENCE_TIME
from xl_acoustics.calc.models import NORDIC, Model
from xl_acoustics.calc.plates import Plate
from xl_acoustics.calc.requirements import CANNOT_TELL, FACADE, MET, NOT_MET, Outcome, Requirement, overall_verdict
from xl_acoustics.calc.rooms import Element
from xl_acoustics.cells import scalars, spectra
from xl_acoustics.cells.scalars import reading
from xl_acoustics.cells.tables import NamedTable, Row
from xl_acoustics.cells.values import Grid, flat, is_blank
from xl_acoustics.errors import InputError
from xl_acoustics.project import choices
from xl_acoustics.project.constructions import Constructions
from xl_acoustics.project.entered import Entered
from xl_acoustics.project.facades.parts import PART_COLUMNS, VENT, read_part

SHAPE = scalars.Number(-3, 10, "dB")
FACADE_FIELDS = (
    *("receiving_volume", "facade_area", "facade_shape", "room_time", "model"),
    *("outdoor_LA", "noise", "indoor_limit", "requirement", "safety_margin"),
)
LEAST_TRIED, MOST_TRIED = -10, 70  # dB, of a window's or vent's rating + term


@dataclass(frozen=True, eq=False)
class Part:
    """`size` is an area or, of vents, a number."""

    name: str
    kind: str
    size: float
    typed: Row
    element: Element | None
    data_name: str
    origin: str
    known_terms: tuple[str, ...]
    data: Array | None  # None for an element that is calculated
    raised_by: float = 0  # dB, in a trial

    def insulation(self, model: Model) -> Array:
        """Its R or Dn,e, dB."""
        element, values = self.element, self.data
        if values is None:
            assert element and element.material and element.thickness
            plate = Plate.of(element.material, element.thickness, element.mass_as(separating=True))
            values = monolithic.reduction_index(monolithic.in_laboratory(plate, model, slab=False), slab=False)
        if element and element.build == rooms.UNTIED and element.cavity:
            values = values + layers.double_wall(element.mass, element.cavity)
        return values + self.raised_by


@dataclass(frozen=True, eq=False)
class Facade:
    """Its room, its noise and its limits. SI units, and dB."""

    parts: tuple[Part, ...]
    volume: float
    area: float
    shape: float
    time: float
    model: Model
    outdoor_level: float | None
    noise_term: str
    outdoor_spectrum: Array | None
    indoor_limit: float | None
    rule: Requirement
    safety_margin: float

    @cached_property
    def own(self) -> list[Array]:
        """Each part's R or Dn,e."""
        return [part.insulation(self.model) for part in self.parts]

    @cached_property
    def by_octaves(self) -> bool:
        """If anything is given in octaves, all is calculated in octaves."""
        given = self.own if self.outdoor_spectrum is None else [*self.own, self.outdoor_spectrum]
        return any(map(facades.is_in_octaves, given))

    @cached_property
    def path_indices(self) -> Array:
        """R of the path through each part."""
        own = [facades.in_octaves(each, is_level=False) for each in self.own] if self.by_octaves else self.own
        return np.array(
            [
                paths.index_of_small_element(values, self.area, part.size)
                if part.kind == VENT
                else paths.index_of_part(values, part.size, self.area)
                for part, values in zip(self.parts, own, strict=True)
            ]
        )

    @cached_property
    def spectra(self) -> dict[str, Array]:
        """R′ and D2m,nT, under the names of their ratings."""
        r = insulation_sum(self.path_indices)
        return {"R'w": r, "D2m,nT,w": paths.standardised_difference(r, self.area, self.volume) + self.shape}

    def rating(self, descriptor: str, term: str = "") -> float:
        """A rating or one of its terms; NaN for one that a facade does not have."""
        if descriptor == "OITC":
            return float(facades.outdoor_indoor_class(self.spectra["R'w"]))
        if descriptor not in self.spectra:
            return math.nan
        spectrum = self.spectra[descriptor][facades.OCTAVE_PLACES if self.by_octaves else slice(None)]
        rating = float(ratings.airborne_contour(spectrum).rate(spectrum))
        return float(ratings.AIRBORNE_TERMS[term].adapted(spectrum)) - rating if term else rating

    @cached_property
    def outdoors(self) -> Array:
        """The A-weighted level in each band that is used; without a level, as for 0 dB."""
        if self.outdoor_spectrum is None:
            return facades.standard_noise(self.noise_term, self.by_octaves) + (self.outdoor_level or 0)
        spectrum = (
            facades.in_octaves(self.outdoor_spectrum, is_level=True) if self.by_octaves else self.outdoor_spectrum
        )
        return spectrum + facades.a_weighting(NOMINAL)

    @cached_property
    def indoor_level(self) -> float:
        """LA; NaN without an outdoor level, or where a band that it needs is missing."""
        levels = facades.indoor_level(self.outdoors, self.spectra["D2m,nT,w"], self.time)
        needed = np.flatnonzero(~np.isnan(self.outdoors if self.outdoor_spectrum is None else levels))
        if not len(needed) or (self.outdoor_spectrum is None and self.outdoor_level is None):
            return math.nan
        return float(level_sum(levels[needed[0] : needed[-1] + 1 : 3 if self.by_octaves else 1], axis=-1))

    @cached_property
    def shares(self) -> list[float]:
        """Of the indoor sound, over the bands that all parts have."""
        passed = energy(self.outdoors - self.path_indices)
        totals = passed[:, ~np.isnan(passed).any(axis=0)].sum(axis=1)
        return (totals / totals.sum()).tolist() if totals.any() else [0.0] * len(self.parts)

    @cached_property
    def outcomes(self) -> tuple[Outcome | None, Outcome | None]:
        """Against the rule, and against the indoor limit."""
        of_rule = self.rule.judge(self.rating, FACADE, self.safety_margin)[0]
        if self.indoor_limit is None:
            return of_rule, None
        margin = round(self.indoor_limit - round(self.indoor_level, 1), 6)
        verdict = CANNOT_TELL if math.isnan(margin) else MET if margin >= self.safety_margin else NOT_MET
        return of_rule, Outcome(self.indoor_level, margin, verdict)

    def least(self, kind: str, term: str) -> int | str:
        """The least rating + term of all parts of this kind that meets every limit; or the verdict at the best."""
        rated = {part: _rated(own, term) for part, own in zip(self.parts, self.own, strict=True) if part.kind == kind}
        # So that no wall is calculated again.
        fixed = {part: replace(part, data=own, element=None) for part, own in zip(self.parts, self.own, strict=True)}

        def verdict(value: int) -> str:
            parts = (replace(fixed[p], raised_by=value - rated[p]) if p in rated else fixed[p] for p in self.parts)
            return overall_verdict(list(replace(self, parts=tuple(parts)).outcomes))

        if (at_best := verdict(MOST_TRIED)) != MET:
            return at_best
        fails, meets = LEAST_TRIED, MOST_TRIED
        while meets - fails > 1:
            middle = (fails + meets) // 2
            fails, meets = (fails, middle) if verdict(middle) == MET else (middle, meets)
        return meets


def _rated(own: Array, term: str) -> float:
    return float(
        ratings.AIRBORNE_TERMS[term].adapted(own[facades.OCTAVE_PLACES] if facades.is_in_octaves(own) else own)
    )


def _part(row: Row, constructions: Constructions) -> Part:
    it = read_part(row, constructions.element_table, constructions.library)
    size = it.area or it.number or 0
    if it.element_row:
        element = constructions.element(it.construction)
        return Part(
            it.name, it.kind, size, row, element, element.data_name, element.origin, element.known_terms, element.r
        )
    filed = constructions.library.filed(it.construction)
    values = filed.required("Dn" if it.kind == VENT else "R")
    return Part(it.name, it.kind, size, row, None, filed.name, filed.origin, filed.known_terms, values)


def read_facade(entered: Entered, parts: Grid, outdoor: Any, constructions: Constructions, rules: NamedTable) -> Facade:
    """Raises InputError at the first input that is wrong."""
    rows = (Row(number, dict(zip(PART_COLUMNS, cells, strict=False))) for number, cells in enumerate(parts, 1))
    read = tuple(_part(row, constructions) for row in rows if any(map(row.has, PART_COLUMNS)))
    areas = sum(part.size for part in read if part.kind != VENT)
    if not areas:
        raise InputError("facade_parts: no part has an area")
    with reading("outdoor_spectrum"):
        spectrum = None if all(map(is_blank, flat(outdoor))) else spectra.LEVEL(outdoor)
    return Facade(
        read,
        entered.read("receiving_volume", scalars.VOLUME),
        entered.optional("facade_area", scalars.AREA) or areas,
        entered.optional("facade_shape", SHAPE) or 0,
        entered.optional("room_time", scalars.SECONDS) or REFERENCE_TIME,
        entered.optional("model", choices.MODEL) or NORDIC,
        entered.optional("outdoor_LA", scalars.RATING),
        entered.optional("noise", choices.BY_KIND["noise"]) or "Ctr",
        spectrum,
        entered.optional("indoor_limit", scalars.RATING),
        *entered.rule(rules),
    )
