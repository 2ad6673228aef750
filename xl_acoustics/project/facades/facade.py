"""A whole facade, calculated as facade.xlsx does it, for the checks and the design help."""

import math
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Any, NamedTuple

import numpy as np

from xl_acoustics.calc import din, facades, paths, ratings
from xl_acoustics.calc.bands import NOMINAL, THIRDS, Array, energy, insulation_sum, level_sum
from xl_acoustics.calc.measurement import REFERENCE_TIME
from xl_acoustics.calc.models import NORDIC, Model
from xl_acoustics.calc.requirements import CANNOT_TELL, FACADE, MET, NOT_MET, Assessment, Requirement, overall_verdict
from xl_acoustics.calc.rooms import Basis, Element
from xl_acoustics.cells import scalars, spectra
from xl_acoustics.cells.scalars import reading
from xl_acoustics.cells.tables import NamedTable, Row
from xl_acoustics.cells.values import Grid, flat, is_blank
from xl_acoustics.errors import MissingInputError
from xl_acoustics.project import catalogue, choices
from xl_acoustics.project.constructions import Constructions
from xl_acoustics.project.entered import Entered
from xl_acoustics.project.facades.parts import PART_COLUMNS, VENT, WINDOW, read_part
from xl_acoustics.project.library import IN_CATALOGUE

SHAPE = scalars.Number(-3, 10, "dB")
DIN_FIELDS = ("din_La", "room_use", "floor_area")
# A workbook of format 3 is known by having DIN's fields first.
FACADE_FIELDS = (
    *("receiving_volume", "facade_area", "facade_shape", "room_time", "model"),
    *("outdoor_LA", "noise", "indoor_limit", "requirement", "safety_margin"),
    *DIN_FIELDS,
)
LEAST_TRIED, MOST_TRIED = -10, 70  # dB, of a window's or vent's rating + term
_SILENT = 200  # dB by which a side is quieter, so that a part on it lets nothing in


@dataclass(frozen=True, eq=False)
class Part:
    """A wall, window, door, roof or group of vents. `size` is an area or, of vents, a number."""

    name: str
    kind: str
    size: float
    typed: Row
    element: Element | None
    data_name: str
    origin: str
    basis: Basis | None
    data: Array | None  # None for an element that is calculated
    quieter: float  # dB by which its side is quieter than the loudest
    raised_by: float = 0  # dB, in a trial

    @property
    def entry(self) -> catalogue.Entry | None:
        """Return the entry of the catalogue that its data come from, if any."""
        return catalogue.ENTRIES[self.data_name] if self.origin == IN_CATALOGUE else None

    def insulation(self, model: Model) -> Array:
        """Return its R or Dn,e, dB."""
        values = self.element.index_in(model, is_slab=False) if self.element else self.data
        assert values is not None
        return values + self.raised_by

    def path(self, values: Any, area_s: float) -> Array:
        """Return the R of the path through it, from its own bands or its rating, dB."""
        if self.kind == VENT:
            return paths.index_of_small_element(values + self.quieter, area_s, self.size)
        return paths.index_of_part(values + self.quieter, self.size, area_s)


class DinRoom(NamedTuple):
    """The inputs that DIN 4109-1's requirement follows from."""

    level: float
    use: str
    floor_area: float


class Outcomes(NamedTuple):
    """How a facade stands against each of its three limits. Each is None where that limit is not set."""

    rule: Assessment | None
    indoor: Assessment | None
    din: Assessment | None


@dataclass(frozen=True, eq=False)
class Facade:
    """A facade with its room, its noise and its limits, in SI units and dB."""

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
    din_room: DinRoom | None
    rule: Requirement
    safety_margin: float

    @cached_property
    def own(self) -> list[Array]:
        """Return each part's R or Dn,e."""
        return [part.insulation(self.model) for part in self.parts]

    @cached_property
    def by_octaves(self) -> bool:
        """Tell whether all is calculated in octaves. As in the workbook, they are known by 500 Hz without 630 Hz."""
        given = self.own if self.outdoor_spectrum is None else [*self.own, self.outdoor_spectrum]
        counts = np.sum(~np.isnan(given), axis=0)
        return bool(counts[THIRDS.index(500)] > counts[THIRDS.index(630)])

    def _in_used_bands(self, spectrum: Array, is_level: bool) -> Array:
        return facades.in_octaves(spectrum, is_level, facades.ALL_OCTAVES) if self.by_octaves else spectrum

    @cached_property
    def path_indices(self) -> Array:
        """Return the R of the path through each part."""
        own = [self._in_used_bands(each, is_level=False) for each in self.own]
        return np.array([part.path(values, self.area) for part, values in zip(self.parts, own, strict=True)])

    @cached_property
    def spectra(self) -> dict[str, Array]:
        """Return R′ and D2m,nT, under the names of their ratings."""
        r = insulation_sum(self.path_indices)
        return {"R'w": r, "D2m,nT,w": paths.standardised_difference(r, self.area, self.volume) + self.shape}

    def rating(self, descriptor: str, term: str = "") -> float:
        """Return a rating or one of its terms, or NaN for one that a facade does not have."""
        if descriptor == "OITC":
            return float(facades.outdoor_indoor_class(self.spectra["R'w"]))
        if descriptor not in self.spectra:
            return math.nan
        spectrum = self.spectra[descriptor][facades.OCTAVE_PLACES if self.by_octaves else slice(None)]
        rating = float(ratings.airborne_contour(spectrum).rate(spectrum))
        return float(ratings.AIRBORNE_TERMS[term].adapted(spectrum)) - rating if term else rating

    @cached_property
    def outdoors(self) -> Array:
        """Return the A-weighted level in each band that is used. Without an outdoor level, they sum to 0 dB."""
        if self.outdoor_spectrum is None:
            return facades.standard_noise(self.noise_term, self.by_octaves) + (self.outdoor_level or 0)
        return self._in_used_bands(self.outdoor_spectrum, is_level=True) + facades.a_weighting(NOMINAL)

    @cached_property
    def indoor_level(self) -> float:
        """Return the indoor LA. It is NaN without an outdoor level, or where a band that it needs is missing."""
        levels = facades.indoor_level(self.outdoors, self.spectra["D2m,nT,w"], self.time)
        has_noise = self.outdoor_spectrum is not None or self.outdoor_level is not None
        step = 3 if self.by_octaves else 1
        if not has_noise or np.isnan(levels[facades.NEEDED_THIRDS][::step]).any():
            return math.nan
        summed = np.flatnonzero(~np.isnan(self.outdoors if self.outdoor_spectrum is None else levels))
        return float(level_sum(levels[summed[0] : summed[-1] + 1 : step], axis=-1))

    @cached_property
    def shares(self) -> list[float]:
        """Return each part's share of the indoor sound, over the bands that all parts have."""
        passed = energy(self.outdoors - self.path_indices)
        totals = passed[:, ~np.isnan(passed).any(axis=0)].sum(axis=1)
        return (totals / totals.sum()).tolist() if totals.any() else [0.0] * len(self.parts)

    @cached_property
    def din_rating(self) -> float:
        """Return R′w by DIN 4109-2, which sums the parts' single numbers, dB."""
        rated = zip(self.parts, self.own, strict=True)
        indices = np.array([part.path(_rated(part, own, ""), self.area) for part, own in rated])
        return float(insulation_sum(indices, axis=-1))

    def _outcome(self, value: float, margin: float) -> Assessment:
        margin = round(margin, 6)
        return Assessment(
            value, margin, CANNOT_TELL if math.isnan(margin) else MET if margin >= self.safety_margin else NOT_MET
        )

    @cached_property
    def outcomes(self) -> Outcomes:
        """Judge each limit. Levels and DIN's ratings are compared to 0.1 dB."""
        indoor = by_din = None
        if self.indoor_limit is not None:
            indoor = self._outcome(self.indoor_level, self.indoor_limit - round(self.indoor_level, 1))
        if room := self.din_room:
            rating = self.din_rating
            required = float(din.facade_requirement(room.level, din.ROOM_USES[room.use], self.area, room.floor_area))
            by_din = self._outcome(rating, round(rating, 1) - din.FACADE_MARGIN - round(required, 1))
        return Outcomes(self.rule.judge(self.rating, FACADE, self.safety_margin)[0], indoor, by_din)

    @cached_property
    def _fixed(self) -> dict[Part, Part]:
        """Return each part with its spectrum as data, so that a trial calculates no wall again."""
        return {part: replace(part, data=own, element=None) for part, own in zip(self.parts, self.own, strict=True)}

    def _verdict_with(self, changed: dict[Part, Part]) -> str:
        return overall_verdict(list(replace(self, parts=tuple((self._fixed | changed).values())).outcomes))

    def verdict_with_entry(self, kind: str, entry: catalogue.Entry) -> str:
        """Return the verdict with this entry in the place of all parts of that kind."""
        figures: dict[str, Any] = {"data_name": entry.id, "origin": IN_CATALOGUE}
        figures["data"] = entry.spectra["Dn" if kind == VENT else "R"]
        return self._verdict_with({p: replace(fixed, **figures) for p, fixed in self._fixed.items() if p.kind == kind})

    def has(self, kind: str) -> bool:
        """Tell whether any part is of this kind."""
        return any(part.kind == kind for part in self.parts)

    def _ratings_of(self, kind: str, term: str) -> dict[Part, float]:
        return {p: _rated(p, own, term) for p, own in zip(self.parts, self.own, strict=True) if p.kind == kind}

    def _raised_to(self, value: int, rated: dict[Part, float]) -> dict[Part, Part]:
        return {part: replace(self._fixed[part], raised_by=value - own) for part, own in rated.items()}

    def least(self, kind: str, term: str) -> int | str:
        """Return the least rating + term of all parts of this kind that meets every limit, or else the best verdict."""
        rated = self._ratings_of(kind, term)
        if (at_best := self._verdict_with(self._raised_to(MOST_TRIED, rated))) != MET:
            return at_best
        fails, meets = LEAST_TRIED, MOST_TRIED
        while meets - fails > 1:
            middle = (fails + meets) // 2
            is_met = self._verdict_with(self._raised_to(middle, rated)) == MET
            fails, meets = (fails, middle) if is_met else (middle, meets)
        return meets

    def _least_for_half(self, kind: str, other_kind: str, term: str) -> int | str:
        """Return the least rating of one kind with half the allowance, as for twice as many and none of the other."""
        doubled = (replace(part, size=2 * part.size) if part.kind == kind else part for part in self._fixed.values())
        parts = (replace(part, quieter=_SILENT) if part.kind == other_kind else part for part in doubled)
        return replace(self, parts=tuple(parts)).least(kind, term)

    def least_together(self, term: str) -> dict[str, int | str]:
        """Return by kind, as `least` does, the windows and vents that each take half of what the other parts leave."""
        if not (self.has(WINDOW) and self.has(VENT)):
            return {kind: self.least(kind, term) for kind in (WINDOW, VENT) if self.has(kind)}
        windows, vents = self._ratings_of(WINDOW, term), self._ratings_of(VENT, term)
        best = self._raised_to(MOST_TRIED, windows) | self._raised_to(MOST_TRIED, vents)
        if (at_best := self._verdict_with(best)) != MET:
            return dict.fromkeys((WINDOW, VENT), at_best)
        halves = self._least_for_half(WINDOW, VENT, term), self._least_for_half(VENT, WINDOW, term)
        window, vent = (MOST_TRIED if isinstance(half, str) else half for half in halves)  # it may need more than half
        # A rating is no sum of energies, so two halves that pass can fail together.
        for more in range(MOST_TRIED - min(window, vent) + 1):
            trial = self._raised_to(window + more, windows) | self._raised_to(vent + more, vents)
            if self._verdict_with(trial) == MET:
                return {WINDOW: window + more, VENT: vent + more}
        return dict.fromkeys((WINDOW, VENT), NOT_MET)


def _rated(part: Part, own: Array, term: str) -> float:
    """Return a part's rating + term. Without a term, an entry of the catalogue has its published rating."""
    if term:
        return float(
            ratings.AIRBORNE_TERMS[term].adapted(own[facades.OCTAVE_PLACES] if facades.is_in_octaves(own) else own)
        )
    return part.entry.rating + part.raised_by if part.entry and part.entry.rating else float(facades.single_number(own))


def _part(row: Row, constructions: Constructions) -> Part:
    read = read_part(row, constructions.element_table, constructions.library)
    with reading(f"part '{read.name}'"):
        quieter = row.optional("quieter", scalars.QUIETER) or 0
    size = read.area or read.number or 0
    part = partial(Part, name=read.name, kind=read.kind, size=size, typed=row, quieter=quieter)
    if read.element_row:
        element = constructions.element(read.construction)
        basis = element.bases.get("R")
        return part(element=element, data_name=element.data_name, origin=element.origin, basis=basis, data=element.r)
    found = constructions.insert(read.construction, "Dn" if read.kind == VENT else "R")
    return part(element=None, data_name=found.name, origin=found.origin, basis=found.basis, data=found.values)


def _din_room(entered: Entered) -> DinRoom | None:
    if not entered.has("din_La"):
        return None
    level, use = entered.read("din_La", scalars.RATING), entered.read("room_use", choices.ROOM_USE)
    return DinRoom(level, use, entered.read("floor_area", scalars.AREA))


def read_facade(entered: Entered, parts: Grid, outdoor: Any, constructions: Constructions, rules: NamedTable) -> Facade:
    """Read a facade from its inputs. Raise InputError at the first input that is wrong."""
    rows = (Row(number, dict(zip(PART_COLUMNS, cells, strict=False))) for number, cells in enumerate(parts, 1))
    read = tuple(_part(row, constructions) for row in rows if any(map(row.has, PART_COLUMNS)))
    areas = sum(part.size for part in read if part.kind != VENT)
    if not areas:
        raise MissingInputError("has no part with an area", "facade_parts")
    with reading("outdoor_spectrum"):
        spectrum = None if all(map(is_blank, flat(outdoor))) else spectra.LEVEL(outdoor)
    rule, safety_margin = entered.rule(rules)
    return Facade(
        parts=read,
        volume=entered.read("receiving_volume", scalars.VOLUME),
        area=entered.optional("facade_area", scalars.AREA) or areas,
        shape=entered.optional("facade_shape", SHAPE) or 0,
        time=entered.optional("room_time", scalars.SECONDS) or REFERENCE_TIME,
        model=entered.optional("model", choices.MODEL) or NORDIC,
        outdoor_level=entered.optional("outdoor_LA", scalars.RATING),
        noise_term=entered.optional("noise", choices.BY_KIND["noise"]) or "Ctr",
        outdoor_spectrum=spectrum,
        indoor_limit=entered.optional("indoor_limit", scalars.RATING),
        din_room=_din_room(entered),
        rule=rule,
        safety_margin=safety_margin,
    )
