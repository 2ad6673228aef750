"""The steps from the parts of many room pairs to their paths, named as the sheets of room_pair.xlsx are.

Each step takes the results of earlier ones and changes none. Arrays run over pairs; then over the SLOTS, FACES or
CROSSINGS of `layout`, or over flanks; then over bands.
"""

from collections.abc import Iterable, Sequence
from dataclasses import fields
from typing import Any, NamedTuple, TypeVar

import numpy as np

from xl_acoustics.calc import junctions, layers, monolithic, paths, plates, rooms
from xl_acoustics.calc.bands import NO_CHANGE, NOT_MEASURED, THIRDS, Array, Values
from xl_acoustics.calc.layout import (
    CROSSINGS,
    DIAGONAL_PATH,
    DOWNWARD_IMPACT,
    FACES,
    FLANKING,
    SEPARATING,
    SIDEWAYS_IMPACT,
    SLOTS,
    Path,
    Slot,
)
from xl_acoustics.calc.models import Model
from xl_acoustics.calc.plates import MATERIALS, Plate
from xl_acoustics.calc.room_junctions import JUNCTION_PATHS, kij_arguments
from xl_acoustics.calc.rooms import FLANKS, Element, Layer, RoomPair

_T = TypeVar("_T")
# Stand in where there is no plate or element, so that the arrays stay rectangular. No result depends on them.
_FILLER = Plate.of(MATERIALS["concrete"], 0.2, 460)
_ABSENT = Element("none", rooms.LOOSE, 1, r=NOT_MEASURED, ln=NOT_MEASURED)
_SEPARATING = [SLOTS.index(SEPARATING)] * len(FLANKS)  # once for each flank
_SOURCES, _RECEIVERS = ([SLOTS.index(Slot(n, side)) for n in FLANKS] for side in rooms.SIDES)
_FLOORS = [SLOTS.index(SEPARATING), SLOTS.index(Slot(1, "source"))]  # where a tapping machine can stand
_TOP, _UNDERSIDE, _FLANK_TOP = (FACES.index(face) for face in (*FACES[:2], Slot(1, "source")))
_UNDER_FACES = [SLOTS.index(face if face.flank else SEPARATING) for face in FACES]
_FF, _FD, _DF, _ONWARD = (JUNCTION_PATHS.index(kind) for kind in ("Ff", "Fd", "Df", "onward"))


class _Ends:
    """Where the things that some paths need stand in the arrays."""

    def __init__(self, chosen: Sequence[Path]) -> None:
        self.crossing = [CROSSINGS.index(path) for path in chosen]
        self.flank = [FLANKS.index(path.flank) for path in chosen]
        self.kind = [JUNCTION_PATHS.index(path.kind) for path in chosen]
        self.i, self.j = ([SLOTS.index(path.element(side)) for path in chosen] for side in rooms.SIDES)
        self.face_i, self.face_j = ([FACES.index(path.face(side)) for path in chosen] for side in rooms.SIDES)


_ALL = _Ends(CROSSINGS)
_ALONG_FLANKS = _Ends([Path(n, "Ff") for n in FLANKS])
_IMPACT = _Ends([DIAGONAL_PATH, *DOWNWARD_IMPACT, *SIDEWAYS_IMPACT])


def column(values: Iterable[Any]) -> Array:
    """Return the values one in each row, so that each applies to all bands."""
    return np.array(list(values)).reshape(-1, 1)


def _distinct(items: Iterable[_T], per_pair: int) -> tuple[list[_T], Array]:
    """Return the distinct items, and where in that list each one stands: a building repeats few constructions."""
    places: dict[_T, int] = {}
    index = np.array([places.setdefault(item, len(places)) for item in items])
    return list(places), index.reshape(-1, per_pair)


def _given_or(given: Iterable[Array | None], otherwise: Array) -> Array:
    return np.array([other if values is None else values for values, other in zip(given, otherwise, strict=True)])


class _Placed(NamedTuple):
    element: Element
    is_separating: bool
    is_slab: bool


class Placement(NamedTuple):
    """Which element and layer stands where, and its size."""

    pairs: Sequence[RoomPair]
    model: Model
    direction: Array
    placed: list[_Placed]  # each distinct element in each of its roles
    element: Array  # by slot: its place in `placed`
    layers: list[Layer]
    layer: Array  # by face: its place in `layers`
    flanks: list[rooms.Flank]
    flank: Array
    length: Array  # by slot; a flank's length is that of its junction
    width: Array
    area: Array
    area_s: Array

    def by_flank(self, values: Iterable[Any]) -> Array:
        """Return `values`, which has one for each of `flanks`, by pair and flank."""
        return column(values)[self.flank]


def _placed(pair: RoomPair) -> list[tuple[Element, bool, bool]]:
    """Return each slot's fields of _Placed."""
    separating = (pair.separating, True, pair.direction != rooms.HORIZONTAL)
    placed = [separating]
    for n, flank in zip(FLANKS, pair.flanks, strict=True):
        slab = rooms.is_slab(pair.direction, n)
        placed.append(separating if flank.step > 0 else (flank.source or _ABSENT, False, slab))
        placed.append(separating if flank.step < 0 else (flank.receiving or _ABSENT, False, slab))
    return placed


def _faces(pair: RoomPair) -> list[Layer]:
    faces = [pair.source_layer, pair.receiving_layer]
    for flank in pair.flanks:
        faces.append(pair.source_layer if flank.step > 0 else flank.source_layer)
        faces.append(pair.receiving_layer if flank.step < 0 else flank.receiving_layer)
    return faces


def parts(pairs: Sequence[RoomPair], model: Model) -> Placement:
    """Place the elements and layers. In a wider room, the separating element carries on as its half of that flank."""
    flanks, flank = _distinct((flank for pair in pairs for flank in pair.flanks), len(FLANKS))
    sizes = np.array([(p.length, p.width, p.source_depth, p.receiving_depth) for p in pairs])
    along, across, source_depth, receiving_depth = sizes.T[..., None, None]
    step = column(each.step for each in flanks)[flank]
    length, width = np.empty((2, len(pairs), len(SLOTS), 1))
    length[:, _SEPARATING], width[:, _SEPARATING] = along, across
    length[:, _SOURCES] = length[:, _RECEIVERS] = np.where(column(n % 2 for n in FLANKS), along, across)
    width[:, _SOURCES] = np.where(step > 0, step, source_depth)
    width[:, _RECEIVERS] = np.where(step < 0, -step, receiving_depth)
    direction = column(pair.direction for pair in pairs)[..., None]
    placed, element = _distinct((each for pair in pairs for each in _placed(pair)), len(SLOTS))
    return Placement(
        pairs,
        model,
        direction,
        [_Placed(*each) for each in placed],
        element,
        *_distinct((layer for pair in pairs for layer in _faces(pair)), len(FACES)),
        flanks,
        flank,
        length,
        width,
        length * width,
        np.where(direction == rooms.DIAGONAL, paths.REFERENCE_AREA, along * across),
    )


class Laboratory(NamedTuple):
    """Each element's and layer's data as a laboratory would measure them, by slot unless said."""

    plate: Plate
    slab: Array
    heavy: Array
    calculated: Array
    fc: Array  # 0 where it has none
    ts: Array
    r: Array
    r_flanking: Array  # of a light element, for airborne paths
    r_impact: Array  # the same for impact paths
    ln: Array  # of the two _FLOORS, as is the next
    ln_flanking: Array
    delta_r: Array  # by face
    delta_r_flanking: Array  # the same, with what floats on the deck of a whole floor
    delta_l: Array  # on the two _FLOORS
    delta_ld: Array  # under the separating element


def _floor_finishes(parts: Placement) -> Array:
    finish = np.array([layer.delta_l for layer in parts.layers])[parts.layer[:, [_TOP, _FLANK_TOP]]]
    for row, pair in enumerate(parts.pairs):
        if pair.covering is not rooms.NO_LAYER:
            bare = pair.floor.layer is rooms.NO_LAYER
            finish[row] = pair.covering.delta_l if bare else layers.with_covering(finish[row], pair.covering.delta_l)
    return finish


def _plates(placed: Sequence[_Placed]) -> tuple[Plate, Array]:
    """Return the elements' plates as columns, and which elements have one."""
    each = [
        Plate.of(element.material, element.thickness, element.mass_as(separating))
        if element.material and element.thickness
        else _FILLER
        for element, separating, _ in placed
    ]
    columns = Plate(*(column(getattr(plate, field.name) for plate in each) for field in fields(Plate)))
    return columns, column(plate is not _FILLER for plate in each)


def _resonant_only(elements: list[Element], mounted: monolithic.Mounted, slab: Array, r: Array, fc: Array) -> Array:
    """Return R without its forced transmission where an element has a light leaf, and R itself elsewhere."""
    has_leaf = column(element.build == rooms.LIGHT_LEAF or element.fc is not None for element in elements)
    if not has_leaf.any():
        return r
    calculated = column(element.r is None for element in elements)
    of_plate = monolithic.reduction_index(mounted, slab, resonant_only=True)
    return np.where(has_leaf, np.where(calculated, of_plate, monolithic.resonant_from_measured(r, fc)), r)


def _floating_gains(parts: Placement, slab: Array) -> Array | float:
    """Return, by face, the ΔR of what floats on a whole floor's deck. Only a slab's upper face has it."""
    gains = [placed.element.floating_gain for placed in parts.placed]
    if all(gain is None for gain in gains):
        return 0
    at = parts.element[:, _UNDER_FACES]
    faces_up = np.where(
        parts.direction == rooms.HORIZONTAL,
        column(face.flank == 1 for face in FACES),
        column(face.side == "source" for face in FACES),
    )
    return np.where(slab[at] & faces_up, np.array([NO_CHANGE if gain is None else gain for gain in gains])[at], 0)


def laboratory(parts: Placement) -> Laboratory:
    """Take measured spectra where an element has them, and otherwise the model's."""
    model, at = parts.model, parts.element
    elements = [placed.element for placed in parts.placed]
    plate, has_plate = _plates(parts.placed)
    slab = column(placed.is_slab for placed in parts.placed)
    mounted = monolithic.in_laboratory(plate, model, slab)
    given_fc = column(element.fc or 0.0 for element in elements)
    fc = np.where(has_plate & (given_fc == 0), mounted.fc, given_fc)
    r = _given_or((element.r for element in elements), monolithic.reduction_index(mounted, slab))
    ln = _given_or((element.ln for element in elements), monolithic.laboratory_impact_level(plate, model))
    r_leaf = _given_or((element.r_flanking for element in elements), r)
    ln_flanking = _given_or((element.ln_flanking for element in elements), ln)
    delta_r = np.array([layer.delta_r_in(model) for layer in parts.layers])[parts.layer]
    return Laboratory(
        plate=Plate(*(getattr(plate, field.name)[at] for field in fields(Plate))),
        slab=slab[at],
        heavy=column(element.heavy for element in elements)[at],
        calculated=column(element.r is None for element in elements)[at],
        fc=fc[at],
        ts=plates.reverberation_time(mounted.eta, model)[at],
        r=r[at],
        r_flanking=_resonant_only(elements, mounted, slab, r_leaf, fc)[at],
        r_impact=r_leaf[at],
        ln=ln[at[:, _FLOORS]],
        ln_flanking=ln_flanking[at[:, _FLOORS]],
        delta_r=delta_r,
        delta_r_flanking=delta_r + _floating_gains(parts, slab),
        delta_l=_floor_finishes(parts),
        delta_ld=np.array([layer.delta_ld_in(model) for layer in parts.layers])[parts.layer[:, [_UNDERSIDE]]],
    )


class Junctions(NamedTuple):
    """Kij of each path, and the absorption coefficient α of each edge at the separating element."""

    kij: Array  # by flank and JUNCTION_PATHS
    measured: Array  # by crossing, as are the next two
    uses: dict[str, Array]
    counted: Array
    alpha_separating: Array  # by flank, as are the rest
    alpha_source: Array
    alpha_receiving: Array
    kij_outer: Array  # NaN where the outer leaf is no path


def _empirical_kij(pairs: Sequence[RoomPair]) -> tuple[Array, Array, Array]:
    """Return Kij, whether there is such a path, and whether it runs across, by pair, flank and JUNCTION_PATHS."""
    corners = ((f.junction, p.separating, f.source, f.receiving) for p in pairs for f in p.flanks)
    distinct, index = _distinct(corners, len(FLANKS))
    by_formula: dict[tuple[str, str], list[tuple[int, int, float, float]]] = {}
    for row, (junction, separating, *halves) in enumerate(distinct):
        if junction:
            masses = (half.mass_as(separating=False) if half else None for half in halves)
            for path, found in enumerate(kij_arguments(junction, separating.mass_as(separating=True), *masses)):
                if found:
                    by_formula.setdefault((found.formula, found.path), []).append((row, path, found.m_i, found.m_perp))
    kij = np.zeros((len(distinct), len(JUNCTION_PATHS), len(THIRDS)))
    exists, across = np.zeros((2, *kij.shape[:2], 1), dtype=bool)
    for (formula, way), uses in by_formula.items():
        rows, columns, m_i, m_perp = zip(*uses, strict=True)
        kij[rows, columns] = junctions.kij(formula, way, column(m_i), column(m_perp))
        exists[rows, columns], across[rows, columns] = True, way == "across"
    return kij[index], exists[index], across[index]


def _outer_leaf_kij(flank: rooms.Flank) -> Values:
    one, other = flank.source, flank.receiving
    if not (flank.has_outer_leaf_path and one and other):
        return np.nan
    return junctions.kij_outer_leaf((one.mass + other.mass) / 2, (one.second_mass + other.second_mass) / 2)


def junction_step(parts: Placement, lab: Laboratory) -> Junctions:
    """Return each Kij, which is empirical unless it was measured, and α from each edge's neighbours."""
    kij, exists, across = _empirical_kij(parts.pairs)
    per_flank = len(rooms.FLANK_PATHS)
    data, index = _distinct((path for flank in parts.flanks for path in flank.paths), per_flank)
    index = index[parts.flank].reshape(len(parts.pairs), len(FLANKING))
    # The diagonal path, which comes last, is always calculated.
    data, index = [*data, rooms.CALCULATED_PATH], np.column_stack([index, np.full(len(index), len(data))])
    measured = np.array([path.values for path in data])[index]
    kinds = (rooms.KIJ, rooms.DV_N, rooms.DN_F, rooms.LEFT_OUT)
    uses = {kind: column(path.kind == kind for path in data)[index] for kind in kinds}
    if uses[rooms.KIJ].any():
        kij[:, _ALL.flank, _ALL.kind] = np.where(uses[rooms.KIJ], measured, kij[:, _ALL.flank, _ALL.kind])

    def into(path: int, neighbour: list[int]) -> Array:
        fc = lab.fc[:, neighbour] * exists[:, :, path]
        return np.where(fc > 0, plates.edge_absorption(kij[:, :, path], fc), 0)

    typed = parts.by_flank(np.nan if flank.alpha_sep is None else flank.alpha_sep for flank in parts.flanks)

    def at_junction(alpha: Array, *ways: int, takes_typed: Array | bool = False) -> Array:
        runs_past = across[:, :, ways].any(axis=2)
        alpha = np.minimum(alpha, np.where(runs_past, rooms.MOST_ALPHA_RUNNING_PAST, np.inf))
        return np.where((runs_past | takes_typed) & ~np.isnan(typed), typed, alpha)

    separating_halves = np.where(exists[:, :, _ONWARD], 2, 1)
    separating = into(_FD, _SOURCES) + into(_DF, _RECEIVERS) + into(_ONWARD, _SEPARATING)
    return Junctions(
        kij,
        measured,
        uses,
        exists[:, _ALL.flank, _ALL.kind] & ~uses[rooms.LEFT_OUT],
        at_junction(separating, _FD, _DF, _ONWARD, takes_typed=~across[:, :, _FF]),
        at_junction(into(_FF, _RECEIVERS) + separating_halves * into(_FD, _SEPARATING), _FF, _FD),
        at_junction(into(_FF, _SOURCES) + separating_halves * into(_DF, _SEPARATING), _FF, _DF),
        parts.by_flank(map(_outer_leaf_kij, parts.flanks)),
    )


class InSitu(NamedTuple):
    """Each element as it is built in, by slot, and the velocity level differences over its junctions."""

    sigma: Array
    eta: Array
    ts: Array
    a: Array
    r: Array
    r_flanking: Array
    r_impact: Array
    ln: Array
    ln_flanking: Array
    dv: Array  # by crossing
    dv_outer: Array  # by flank


def _edge_losses(parts: Placement, joints: Junctions) -> Array:
    """Return Σ l·α of each element."""
    far = parts.by_flank(flank.alpha_far for flank in parts.flanks)
    sides = parts.by_flank(flank.alpha_sides for flank in parts.flanks)
    length, losses = parts.length[:, _SOURCES], np.empty((*parts.area.shape[:2], len(THIRDS)))
    losses[:, SLOTS.index(SEPARATING)] = (length * joints.alpha_separating).sum(axis=1)
    for halves, alpha in ((_SOURCES, joints.alpha_source), (_RECEIVERS, joints.alpha_receiving)):
        losses[:, halves] = length * (alpha + far) + parts.width[:, halves] * sides
    return losses


def in_situ(parts: Placement, lab: Laboratory, joints: Junctions) -> InSitu:
    """Correct heavy elements for their losses in the building. The others keep their data, and take a = S."""
    model, plate, area = parts.model, lab.plate, parts.area
    fc = plates.critical_frequency(plate.cl, plate.thickness, model)
    sigma = plates.free_radiation(fc, parts.length, parts.width, model)
    eta = plates.loss_factor(plate.eta, plate.mass, fc, sigma, area, _edge_losses(parts, joints), model)
    ts = plates.reverberation_time(eta, model)
    correction = np.where(lab.heavy, paths.situ_correction(ts, lab.ts), 0)
    r, ln = lab.r - correction, lab.ln + correction[:, _FLOORS]
    if model.own_size_in_situ:
        mounted = monolithic.Mounted(plate, model, parts.length, parts.width, fc, sigma, eta)
        own_size = lab.heavy & lab.calculated
        r = np.where(own_size, monolithic.reduction_index(mounted, lab.slab), r)
        ln = np.where(own_size[:, _FLOORS], monolithic.impact_level(mounted)[:, _FLOORS], ln)
    a = np.where(lab.heavy, plates.absorption_length(area, ts, model), area)
    length = parts.length[:, _SOURCES][:, _ALL.flank]
    sizes = length, area[:, _ALL.i], area[:, _ALL.j]
    least = np.where(lab.heavy[:, _ALL.i] & lab.heavy[:, _ALL.j], -np.inf, junctions.kij_minimum(*sizes))
    kij = np.maximum(joints.kij[:, _ALL.flank, _ALL.kind], least)
    dv = paths.velocity_difference(kij, length, a[:, _ALL.i], a[:, _ALL.j])
    np.copyto(dv, paths.velocity_difference_from_normalised(joints.measured, *sizes), where=joints.uses[rooms.DV_N])
    r_flanking, r_impact = (np.where(lab.heavy, r, light) for light in (lab.r_flanking, lab.r_impact))
    dv_outer = paths.velocity_difference(joints.kij_outer, parts.length[:, _SOURCES], a[:, _SOURCES], a[:, _RECEIVERS])
    ln_flanking = np.where(lab.heavy[:, _FLOORS], ln, lab.ln_flanking)
    return InSitu(sigma, eta, ts, a, r, r_flanking, r_impact, ln, ln_flanking, dv, dv_outer)


def _flanking(parts: Placement, lab: Laboratory, ends: _Ends, r: Array, dv: Array) -> Array:
    improvement = lab.delta_r_flanking[:, ends.face_i] + lab.delta_r_flanking[:, ends.face_j]
    areas = parts.area_s, parts.area[:, ends.i], parts.area[:, ends.j]
    return paths.flanking_index(r[:, ends.i], r[:, ends.j], improvement, dv, *areas)


def _through_separating_element(parts: Placement, lab: Laboratory, situ: InSitu) -> tuple[Array, Array]:
    direct = paths.direct_index(situ.r[:, SLOTS.index(SEPARATING)], lab.delta_r[:, _TOP], lab.delta_r[:, _UNDERSIDE])
    openings, vents = np.full((2, len(parts.pairs), len(rooms.INSERTS), len(THIRDS)), np.inf)
    for row, (pair, area) in enumerate(zip(parts.pairs, parts.area_s.ravel().tolist(), strict=True)):
        wall = pair.separating
        if pair.measured_direct:
            direct[row] = pair.measured_direct.values
        elif wall.build == rooms.UNTIED and wall.cavity:
            direct[row] += layers.double_wall(wall.mass, wall.cavity)
        if pair.openings:
            direct[row] = paths.index_of_part(direct[row], area - sum(o.size for o in pair.openings.values()), area)
        for n, opening in pair.openings.items():
            openings[row, n - 1] = paths.index_of_part(
                opening.values_in(parts.model, pair.direction != rooms.HORIZONTAL), opening.size, area
            )
        for n, vent in pair.vents.items():
            vents[row, n - 1] = paths.index_of_small_element(vent.values, area, vent.size)
    return direct[:, None], np.concatenate([openings, vents], axis=1)


def _tested_lengths(parts: Placement) -> Array:
    """Return the junction length in each crossing's test; 1 m where there was no test."""
    lengths = np.array([[flank.tested_length(path) or 1.0 for path in flank.paths] for flank in parts.flanks])
    by_path = lengths[parts.flank].reshape(len(parts.pairs), len(FLANKING), 1)
    return np.concatenate([by_path, np.ones_like(by_path[:, :1])], axis=1)


def airborne(parts: Placement, lab: Laboratory, joints: Junctions, situ: InSitu) -> Array:
    """Return R of AIRBORNE_PATHS; +inf for a path that does not exist."""
    crossing = _flanking(parts, lab, _ALL, situ.r_flanking, situ.dv)
    counted = joints.counted
    if joints.uses[rooms.DN_F].any():
        lengths = parts.length[:, _SOURCES][:, _ALL.flank], _tested_lengths(parts)
        tested = paths.index_from_flanking_test(joints.measured, parts.area_s, *lengths)
        crossing = np.where(joints.uses[rooms.DN_F], tested, crossing)
        counted = counted.copy()
        counted[:, _ALONG_FLANKS.crossing] |= parts.by_flank(flank.is_tested_alone for flank in parts.flanks)
    flanking, diagonal = np.split(np.where(counted, crossing, np.inf), [len(FLANKING)], axis=1)
    direct, inserts = _through_separating_element(parts, lab, situ)
    direct = np.where(parts.direction == rooms.DIAGONAL, diagonal, direct)
    outer = np.where(np.isnan(joints.kij_outer), np.inf, _flanking(parts, lab, _ALONG_FLANKS, situ.r, situ.dv_outer))
    return np.concatenate([direct, flanking, outer, inserts], axis=1)


def impact(parts: Placement, lab: Laboratory, joints: Junctions, situ: InSitu) -> Array:
    """Return Ln of IMPACT_PATHS; −inf for a path that does not exist."""
    ends, floor = _IMPACT, [_FLOORS.index(slot) for slot in _IMPACT.i]
    covered = (situ.ln_flanking - lab.delta_l)[:, floor]
    r, areas = situ.r_impact, (parts.area[:, ends.i], parts.area[:, ends.j])
    losses = lab.delta_r_flanking[:, ends.face_j], situ.dv[:, ends.crossing]
    levels = paths.flanking_level(covered, r[:, ends.i], r[:, ends.j], *losses, *areas)
    beside = parts.direction == rooms.HORIZONTAL
    excited = joints.counted[:, ends.crossing] & (beside == column(place > 0 for place in floor))
    excited &= ~column(pair.is_split_level or pair.has_tested_floor for pair in parts.pairs)[..., None]
    diagonal, flanking = np.split(np.where(excited, levels, -np.inf), [1], axis=1)
    direct = np.where(parts.direction == rooms.VERTICAL, (situ.ln - lab.delta_l)[:, :1] - lab.delta_ld, diagonal)
    return np.concatenate([direct, flanking], axis=1)
