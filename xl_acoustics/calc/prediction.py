"""Every path between two rooms, for many pairs at once.

Arrays run over pairs, then over elements or flanks, then over bands. The nine elements of a pair are the separating
element, the four flanks in the source room and the four in the receiving room.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, fields
from typing import Any, TypeVar

import numpy as np

from xl_acoustics.calc import junctions, layers, monolithic, paths, plates, ratings, rooms
from xl_acoustics.calc.bands import NOT_MEASURED, THIRDS, Array, insulation_sum, level_sum
from xl_acoustics.calc.models import Model
from xl_acoustics.calc.plates import MATERIALS, Plate
from xl_acoustics.calc.rooms import AIRBORNE_PATHS, FLANKS, IMPACT_PATHS, Element, Flank, RoomPair

_T = TypeVar("_T")
_PAIRS_PER_PASS = 250  # keeps the temporaries in the processor's cache
_SEPARATING, _SOURCE, _RECEIVING = [0] * 4, [1, 2, 3, 4], [5, 6, 7, 8]
# The elements i and j of the paths Ff, Fd and Df, by flank and path.
_FROM = np.array([_SOURCE, _SOURCE, _SEPARATING]).T
_TO = np.array([_RECEIVING, _SEPARATING, _RECEIVING]).T
_FF, _FD, _DF, _ONWARD = range(4)
# Stands in where there is no plate, so that the arrays stay rectangular. No result depends on it.
_FILLER = Plate.of(MATERIALS["concrete"], 0.2, 460)
_ABSENT = Element("none", rooms.LOOSE, 1, r=NOT_MEASURED)


@dataclass(frozen=True)
class Paths:
    """R of AIRBORNE_PATHS and Ln of IMPACT_PATHS. A path that does not exist is +inf and −inf."""

    airborne: Array
    impact: Array
    area: Array
    volume: Array

    def field_spectra(self) -> dict[str, Array]:
        """Each field quantity, under the name of its rating."""
        r, ln = insulation_sum(self.airborne), level_sum(self.impact)
        return {
            "R'w": r,
            "Dn,w": paths.normalised_difference(r, self.area),
            "DnT,w": paths.standardised_difference(r, self.area, self.volume),
            "L'n,w": ln,
            "L'nT,w": paths.standardised_level(ln, self.volume),
        }


def field_ratings(spectra: dict[str, Array]) -> dict[tuple[str, str], Array]:
    found = {
        (name, term): values
        for name, spectrum in spectra.items()
        for term, values in ratings.all_ratings(spectrum, impact=name.startswith("L")).items()
    }
    found["ASTC", ""] = ratings.STC.rate(spectra["R'w"])
    found["AIIC", ""] = ratings.impact_insulation_class(spectra["L'n,w"])
    return found


def predict(pairs: Sequence[RoomPair]) -> Paths:
    airborne = np.empty((len(pairs), len(AIRBORNE_PATHS), len(THIRDS)))
    impact = np.empty((len(pairs), len(IMPACT_PATHS), len(THIRDS)))
    for model in {pair.model for pair in pairs}:
        places = [place for place, pair in enumerate(pairs) if pair.model is model]
        for start in range(0, len(places), _PAIRS_PER_PASS):
            chosen = places[start : start + _PAIRS_PER_PASS]
            batch = _Batch([pairs[place] for place in chosen], model)
            airborne[chosen], impact[chosen] = batch.airborne(), batch.impact()
    return Paths(airborne, impact, _column(p.length * p.width for p in pairs), _column(p.volume for p in pairs))


def _column(values: Iterable[Any]) -> Array:
    return np.array(list(values)).reshape(-1, 1)


def _distinct(items: Iterable[_T], per_pair: int) -> tuple[list[_T], Array]:
    """The distinct items, and where in that list each one stands: a building repeats few constructions."""
    places: dict[_T, int] = {}
    index = np.array([places.setdefault(item, len(places)) for item in items])
    return list(places), index.reshape(-1, per_pair)


def _spectra(given: Iterable[Array | None], otherwise: Array) -> Array:
    return np.array(
        [default if spectrum is None else spectrum for spectrum, default in zip(given, otherwise, strict=True)]
    )


class _Laboratory:
    """The distinct elements of a batch, and what they are before they are built in."""

    def __init__(self, placed: list[tuple[Element, bool, bool]], model: Model) -> None:
        elements = [element for element, _, _ in placed]
        each = [
            Plate.of(element.material, element.thickness, element.mass_as(separating))
            if element.material and element.thickness
            else _FILLER
            for element, separating, _ in placed
        ]
        self.plate = Plate(*(_column(getattr(plate, field.name) for plate in each) for field in fields(Plate)))
        self.slab = _column(slab for _, _, slab in placed)
        self.heavy = _column(element.heavy for element in elements)
        self.calculated = _column(element.r is None for element in elements)
        mounted = monolithic.in_laboratory(self.plate, model, self.slab)
        given_fc = _column(element.fc or 0.0 for element in elements)
        self.fc = np.where(_column(plate is not _FILLER for plate in each) & (given_fc == 0), mounted.fc, given_fc)
        self.ts = plates.reverberation_time(mounted.eta, model)
        self.r = _spectra((element.r for element in elements), monolithic.reduction_index(mounted, self.slab))
        self.ln = _spectra((element.ln for element in elements), monolithic.laboratory_impact_level(self.plate, model))
        self.r_flanking = _spectra((element.r_flanking for element in elements), self.r)
        resonant = np.where(
            self.calculated,
            monolithic.reduction_index(mounted, self.slab, resonant_only=True),
            monolithic.resonant_from_measured(self.r_flanking, self.fc),
        )
        has_leaf = _column(element.build == rooms.LIGHT_LEAF or element.fc is not None for element in elements)
        self.r_resonant = np.where(has_leaf, resonant, self.r_flanking)

    def plates_at(self, index: Array) -> Plate:
        return Plate(*(getattr(self.plate, field.name)[index] for field in fields(Plate)))


def _empirical_kij(pairs: list[RoomPair]) -> tuple[Array, Array]:
    """Kij by pair, flank and JUNCTION_PATHS, and whether each such path exists."""
    corners = ((f.junction, p.separating, f.source, f.receiving) for p in pairs for f in p.flanks)
    distinct, index = _distinct(corners, len(FLANKS))
    by_formula: dict[tuple[str, str], list[tuple[int, int, float, float]]] = {}
    for row, (junction, separating, *halves) in enumerate(distinct):
        if junction:
            masses = (half.mass_as(separating=False) if half else None for half in halves)
            for path, found in enumerate(
                junctions.kij_arguments(junction, separating.mass_as(separating=True), *masses)
            ):
                if found:
                    by_formula.setdefault(found[:2], []).append((row, path, *found[2:]))
    kij = np.zeros((len(distinct), len(junctions.JUNCTION_PATHS), len(THIRDS)))
    exists = np.zeros((*kij.shape[:2], 1), dtype=bool)
    for formula, uses in by_formula.items():
        rows, columns, m_i, m_perp = zip(*uses, strict=True)
        kij[rows, columns] = junctions.kij(*formula, _column(m_i), _column(m_perp))
        exists[rows, columns] = True
    return kij[index], exists[index]


class _Batch:
    def __init__(self, pairs: list[RoomPair], model: Model) -> None:
        self.pairs, self.model = pairs, model
        self.flanks: list[Flank] = [flank for pair in pairs for flank in pair.flanks]
        self._measure_rooms()
        self._gather_constructions()
        self._couple_junctions()
        self._build_in()
        self._cross_junctions()

    def _by_flank(self, values: Iterable[Any]) -> Array:
        return np.array(list(values)).reshape(len(self.pairs), len(FLANKS), 1)

    def _measure_rooms(self) -> None:
        sizes = np.array([(p.length, p.width, p.source_depth, p.receiving_depth) for p in self.pairs])[..., None]
        self.length = sizes[:, [0, 0, 1, 0, 1, 0, 1, 0, 1]]
        self.width = sizes[:, [1, 2, 2, 2, 2, 3, 3, 3, 3]]
        self.area = self.length * self.width
        self.junction_length = self.length[:, _SOURCE]

    def _gather_constructions(self) -> None:
        places = (None, *FLANKS, *FLANKS)
        roles = {way: [(n is None, rooms.is_slab(way, n)) for n in places] for way in rooms.DIRECTIONS}
        placed = (
            (element or _ABSENT, *role)
            for p in self.pairs
            for element, role in zip(
                (p.separating, *[f.source for f in p.flanks], *[f.receiving for f in p.flanks]),
                roles[p.direction],
                strict=True,
            )
        )
        elements, self.element = _distinct(placed, len(places))
        self.lab = _Laboratory(elements, self.model)
        self.heavy = self.lab.heavy[self.element]
        # Faces follow the elements; the separating element's receiving face comes last.
        faces = (
            layer
            for p in self.pairs
            for layer in (
                p.source_layer,
                *[f.source_layer for f in p.flanks],
                *[f.receiving_layer for f in p.flanks],
                p.receiving_layer,
            )
        )
        distinct, index = _distinct(faces, len(places) + 1)
        self.delta_r = np.array([layer.delta_r for layer in distinct])[index]
        self.delta_l = np.array([layer.delta_l for layer in distinct])[index[:, :2]]
        self.delta_ld = np.array([layer.delta_ld for layer in distinct])[index[:, -1]]
        self.delta_r_to = self.delta_r[:, np.where(_TO == 0, -1, _TO)]

    def _couple_junctions(self) -> None:
        self.kij, self.exists = _empirical_kij(self.pairs)
        distinct, index = _distinct((path for flank in self.flanks for path in flank.paths), len(rooms.FLANK_PATHS))
        index = index.reshape(len(self.pairs), len(FLANKS), -1)
        self.measured = np.array([path.values for path in distinct])[index]
        self.uses = {
            kind: _column(path.kind == kind for path in distinct)[index]
            for kind in (rooms.KIJ, rooms.DV_N, rooms.DN_F, rooms.LEFT_OUT)
        }
        np.copyto(self.kij[:, :, :_ONWARD], self.measured, where=self.uses[rooms.KIJ])
        self.counted = self.exists[:, :, :_ONWARD] & ~self.uses[rooms.LEFT_OUT]

    def _edge_losses(self, fc: Array) -> Array:
        """Σ l·α of each element."""

        def into(path: int, neighbour: list[int]) -> Array:
            alpha = plates.edge_absorption(self.kij[:, :, path], fc[:, neighbour])
            return np.where(self.exists[:, :, path] & (fc[:, neighbour] > 0), alpha, 0)

        separating_halves = 1 + self.exists[:, :, _ONWARD]
        at_separating = into(_FD, _SOURCE) + into(_DF, _RECEIVING) + into(_ONWARD, _SEPARATING)
        at_source = into(_FF, _RECEIVING) + separating_halves * into(_FD, _SEPARATING)
        at_receiving = into(_FF, _SOURCE) + separating_halves * into(_DF, _SEPARATING)
        far, sides = (
            self._by_flank(f.alpha_far for f in self.flanks),
            self._by_flank(f.alpha_sides for f in self.flanks),
        )
        length = self.junction_length
        return np.concatenate(
            [
                (length * at_separating).sum(axis=1, keepdims=True),
                length * (at_source + far) + self.width[:, _SOURCE] * sides,
                length * (at_receiving + far) + self.width[:, _RECEIVING] * sides,
            ],
            axis=1,
        )

    def _build_in(self) -> None:
        lab, at, model = self.lab, self.element, self.model
        plate = lab.plates_at(at)
        fc = plates.critical_frequency(plate.cl, plate.thickness, model)
        sigma = plates.free_radiation(fc, self.length, self.width, model)
        eta = plates.loss_factor(plate.eta, plate.mass, fc, sigma, self.area, self._edge_losses(lab.fc[at]), model)
        ts = plates.reverberation_time(eta, model)
        correction = np.where(self.heavy, paths.situ_correction(ts, lab.ts[at]), 0)
        self.r, self.ln = lab.r[at] - correction, lab.ln[at[:, :2]] + correction[:, :2]
        if model.own_size_in_situ:
            mounted = monolithic.Mounted(plate, model, self.length, self.width, fc, sigma, eta)
            own_size = self.heavy & lab.calculated[at]
            self.r = np.where(own_size, monolithic.reduction_index(mounted, lab.slab[at]), self.r)
            self.ln = np.where(own_size[:, :2], monolithic.impact_level(mounted)[:, :2], self.ln)
        self.a = np.where(self.heavy, plates.absorption_length(self.area, ts, model), self.area)
        self.r_plain = np.where(self.heavy, self.r, lab.r_flanking[at])
        self.r_resonant = np.where(self.heavy, self.r, lab.r_resonant[at])

    def _cross_junctions(self) -> None:
        sizes = self.junction_length[:, :, None], self.area[:, _FROM], self.area[:, _TO]
        kij = self.kij[:, :, :_ONWARD]
        kij = np.where(self.heavy[:, _FROM] & self.heavy[:, _TO], kij, paths.at_least_minimum(kij, *sizes))
        self.dv = paths.velocity_difference(kij, sizes[0], self.a[:, _FROM], self.a[:, _TO])
        np.copyto(
            self.dv, paths.velocity_difference_from_normalised(self.measured, *sizes), where=self.uses[rooms.DV_N]
        )

    def airborne(self) -> Array:
        r, area_s = self.r_resonant, self.area[:, :1, None]
        improvement = self.delta_r[:, _FROM] + self.delta_r_to
        areas = area_s, self.area[:, _FROM], self.area[:, _TO]
        flanking = paths.flanking_index(r[:, _FROM], r[:, _TO], improvement, self.dv, *areas)
        tested_length = self._by_flank(flank.laboratory_length or 1.0 for flank in self.flanks)[:, :, None]
        tested = paths.index_from_flanking_test(self.measured, area_s, self.junction_length[:, :, None], tested_length)
        flanking = np.where(self.counted, np.where(self.uses[rooms.DN_F], tested, flanking), np.inf)
        direct, inserts = self._through_separating_element()
        flanking = flanking.reshape(len(self.pairs), -1, len(THIRDS))
        return np.concatenate([direct[:, None], flanking, self._outer_leaves(improvement[:, :, _FF]), inserts], axis=1)

    def _outer_leaves(self, improvement: Array) -> Array:
        present = self._by_flank(flank.has_outer_leaf_path for flank in self.flanks)
        if not present.any():
            return np.full(improvement.shape, np.inf)
        inner, outer = (
            self._by_flank(
                (getattr(f.source, leaf) + getattr(f.receiving, leaf)) / 2 if f.has_outer_leaf_path else 1
                for f in self.flanks
            )
            for leaf in ("mass", "second_mass")
        )
        kij = junctions.kij_outer_leaf(inner, outer)
        dv = paths.velocity_difference(kij, self.junction_length, self.a[:, _SOURCE], self.a[:, _RECEIVING])
        areas = self.area[:, :1], self.area[:, _SOURCE], self.area[:, _RECEIVING]
        return np.where(
            present, paths.flanking_index(self.r[:, _SOURCE], self.r[:, _RECEIVING], improvement, dv, *areas), np.inf
        )

    def _through_separating_element(self) -> tuple[Array, Array]:
        direct = self.r[:, 0] + self.delta_r[:, 0] + self.delta_r[:, -1]
        inserts = np.full((len(self.pairs), 2 * len(rooms.INSERTS), len(THIRDS)), np.inf)
        for row, pair in enumerate(self.pairs):
            area, wall = pair.length * pair.width, pair.separating
            if pair.measured_direct is not None:
                direct[row] = pair.measured_direct
            elif wall.build == rooms.UNTIED and wall.cavity:
                direct[row] += layers.double_wall(wall.mass, wall.cavity)
            if pair.openings:
                direct[row] = paths.index_of_part(
                    direct[row], area - sum(part for _, part in pair.openings.values()), area
                )
            for n, (r, part) in pair.openings.items():
                inserts[row, n - 1] = paths.index_of_part(r, part, area)
            for n, (dn, count) in pair.vents.items():
                inserts[row, len(rooms.INSERTS) + n - 1] = paths.index_of_small_element(dn, area, count)
        return direct, inserts

    def impact(self) -> Array:
        vertical = _column(pair.direction == "vertical" for pair in self.pairs)[..., None]
        covered = self.ln - self.delta_l  # of the separating element, and of flank 1 in the source room
        flank, path = [0, 1, 2, 3, 0, 0], [_DF, _DF, _DF, _DF, _FF, _FD]
        i, j = _FROM[flank, path], _TO[flank, path]
        crossing = self.delta_r_to[:, flank, path], self.dv[:, flank, path], self.area[:, i], self.area[:, j]
        flanking = paths.flanking_level(covered[:, i], self.r_plain[:, i], self.r_plain[:, j], *crossing)
        excited = self.counted[:, flank, path] & (vertical == (i == 0)[:, None])
        direct = np.where(vertical, (covered[:, 0] - self.delta_ld)[:, None], -np.inf)
        return np.concatenate([direct, np.where(excited, flanking, -np.inf)], axis=1)
