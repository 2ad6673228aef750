"""Transmission paths, their sums, and the field quantities."""

from typing import Annotated, Any

import numpy as np

from xl_acoustics.calc import paths, ratings
from xl_acoustics.calc.bands import NO_CHANGE, NOT_MEASURED, Array
from xl_acoustics.calc.citations import citation
from xl_acoustics.calc.paths import apparent_index, apparent_level
from xl_acoustics.cells import scalars, spectra
from xl_acoustics.cells.scalars import reading
from xl_acoustics.errors import InputError
from xl_acoustics.functions.arguments import (
    FLOOR,
    SCREED_DL,
    SCREED_DR,
    WALL,
    AreaI,
    AreaJ,
    ImpactLevel,
    JunctionLength,
    SeparatingArea,
    Volume,
    level_row,
)
from xl_acoustics.functions.ratings import Kind
from xl_acoustics.functions.registry import Arg, Example, Levels, at_500_hz, explain_with, worksheet_function

_TWO_PATHS = level_row(50)[:-1] + ";" + level_row(60)[1:]

ElementR = Annotated[Array, Arg("R of the element in the building, dB", spectra.INSULATION)]
LayerDR = Annotated[Array, Arg("ΔR of a layer on the path, dB; blank for none", spectra.IMPROVEMENT)]
LayerDL = Annotated[Array, Arg("ΔL of a layer, dB; blank for none", spectra.IMPROVEMENT)]
Dv = Annotated[Array, Arg("Velocity level difference over the junction, dB", spectra.IMPROVEMENT)]
RPrime = Annotated[Array, Arg("Apparent sound reduction index R′, dB", spectra.ANY_INSULATION)]
PathRows = list[Array | None]

Quieter = Annotated[float, Arg("On a facade, how much quieter its side is; it is added", scalars.QUIETER)]


@worksheet_function(*citation(paths.direct_index), at_500_hz(f"{WALL},{SCREED_DR}", "52"))
def r_direct(
    r: ElementR,
    delta_r_source: LayerDR = NO_CHANGE,
    delta_r_receiving: LayerDR = NO_CHANGE,
    delta_r_double: Annotated[Array, Arg("DR_DOUBLE, for two untied leaves", spectra.IMPROVEMENT)] = NO_CHANGE,
) -> Levels:
    """R of the direct path through the separating element, dB."""
    return paths.direct_index(r, delta_r_source, delta_r_receiving, delta_r_double)


@worksheet_function(
    *citation(paths.flanking_index),
    at_500_hz(f"{WALL},{WALL},{level_row(10)},20,10,10", "57.01"),
)
def r_flank(
    r_i: ElementR,
    r_j: ElementR,
    dv: Dv,
    area_s: SeparatingArea,
    area_i: AreaI,
    area_j: AreaJ,
    delta_r_i: LayerDR = NO_CHANGE,
    delta_r_j: LayerDR = NO_CHANGE,
) -> Levels:
    """R of a flanking path from element i to element j, dB."""
    return paths.flanking_index(r_i, r_j, delta_r_i + delta_r_j, dv, area_s, area_i, area_j)


@worksheet_function(*citation(paths.index_from_flanking_test), at_500_hz(f"{level_row(60)},20,4.5,4.5", "63.01"))
def r_flank_tested(
    dn_f: Annotated[Array, Arg("Flanking normalised level difference Dn,f, dB", spectra.INSULATION)],
    area_s: SeparatingArea,
    length: JunctionLength,
    lab_length: Annotated[float, Arg("Length of the junction in the test", scalars.LENGTH)],
) -> Levels:
    """R of a flanking path from a laboratory test of it, dB."""
    return paths.index_from_flanking_test(dn_f, area_s, length, lab_length)


@worksheet_function(*citation(paths.index_of_part), at_500_hz(f"{WALL},2,20", "54.0"))
def r_part(
    r: Annotated[Array, Arg("R of the part, dB", spectra.ANY_INSULATION)],
    area: Annotated[float, Arg("Area of the part", scalars.AREA)],
    area_s: SeparatingArea,
    quieter: Quieter = 0,
) -> Levels:
    """R of the path through a part of the separating element: a door, a window or the wall around them, dB."""
    if area > area_s:
        raise InputError(f"area: {area:g} m² is more than the separating element's {area_s:g} m²")
    return paths.index_of_part(r + quieter, area, area_s)


@worksheet_function(*citation(paths.index_of_small_element), at_500_hz(f"{level_row(60)},20,2", "60.0"))
def r_small_element(
    dn: Annotated[Array, Arg("Dn,e of a small element, or Dn,s of an indirect path, dB", spectra.ANY_INSULATION)],
    area_s: SeparatingArea,
    count: Annotated[float, Arg("How many there are, 1 unless given", scalars.COUNT)] = 1,
    quieter: Quieter = 0,
) -> Levels:
    """R of the path through vents or another indirect air path, dB."""
    return paths.index_of_small_element(dn + quieter, area_s, count)


@worksheet_function(*citation(paths.direct_level), at_500_hz(f"{FLOOR},{SCREED_DL}", "57"))
def ln_direct(ln: ImpactLevel, delta_l: LayerDL = NO_CHANGE, delta_ld: LayerDL = NO_CHANGE) -> Levels:
    """Impact level of the direct path, with a layer on top (ΔL) and a ceiling below (ΔLd), dB."""
    return paths.direct_level(ln, delta_l, delta_ld)


@worksheet_function(
    *citation(paths.flanking_level),
    at_500_hz(f"{FLOOR},{level_row(50)},{WALL},{level_row(10)},20,2", "70.0"),
)
def ln_flank(
    ln: ImpactLevel,
    r_i: ElementR,
    r_j: ElementR,
    dv: Dv,
    area_i: AreaI,
    area_j: AreaJ,
    delta_l: LayerDL = NO_CHANGE,
    delta_r_j: LayerDR = NO_CHANGE,
) -> Levels:
    """Impact level of a flanking path from the floor i to element j, dB."""
    return paths.flanking_level(ln, r_i, r_j, delta_l + delta_r_j, dv, area_i, area_j)


def _all_paths(blocks: tuple[PathRows, ...]) -> Array:
    with reading("paths"):
        rows = spectra.stacked([row for block in blocks for row in block])
    explain_with(lambda: f"{len(rows)} paths")
    return rows


@worksheet_function(*citation(apparent_index), at_500_hz(f"{WALL},{WALL}", "40.99"))
def r_apparent(*paths: Annotated[PathRows, Arg("R of the paths, dB", spectra.Rows(spectra.ANY_INSULATION))]) -> Levels:
    """Apparent sound reduction index R′: the energy sum of airborne paths, dB."""
    return apparent_index(_all_paths(paths))


@worksheet_function(*citation(apparent_level), at_500_hz(f"{FLOOR},{FLOOR}", "85.01"))
def ln_apparent(*paths: Annotated[PathRows, Arg("Ln of the paths, dB", spectra.Rows(spectra.PATH_LEVEL))]) -> Levels:
    """Impact level L′n in the building: the energy sum of impact paths, dB."""
    return apparent_level(_all_paths(paths))


@worksheet_function(*citation(paths.normalised_difference), at_500_hz(f"{WALL},20", "40.99"))
def dn_from_r(r_prime: RPrime, area_s: SeparatingArea) -> Levels:
    """Normalised level difference Dn, dB."""
    return paths.normalised_difference(r_prime, area_s)


@worksheet_function(*citation(paths.standardised_difference), at_500_hz(f"{WALL},8,50", "47.01"))
def dnt_from_r(r_prime: RPrime, area_s: SeparatingArea, volume: Volume) -> Levels:
    """Standardised level difference DnT, dB."""
    return paths.standardised_difference(r_prime, area_s, volume)


@worksheet_function(*citation(paths.standardised_level), at_500_hz(f"{FLOOR},62.5", "78.99"))
def lnt_from_ln(ln_prime: Annotated[Array, Arg("L′n, dB", spectra.ANY_LEVEL)], volume: Volume) -> Levels:
    """Standardised impact level L′nT, dB."""
    return paths.standardised_level(ln_prime, volume)


@worksheet_function(
    *citation(ratings.path_shares),
    Example(_TWO_PATHS, "0.909", column=2),
)
def path_shares(
    paths: Annotated[
        PathRows, Arg("R or Ln of the paths, dB", spectra.Rows(spectra.Spectrum(end_zeros_unmeasured=True)))
    ],
    kind: Kind = ratings.AIRBORNE,
) -> list[list[Any]]:
    """For each path: its rating alone, its share of the transmitted sound, and its rank."""
    block = _all_paths((paths,)) if any(row is not None for row in paths) else NOT_MEASURED[None]
    shares = ratings.path_shares(block, kind)
    ranks = ratings.path_ranks(shares)
    found = iter(np.column_stack([kind.rate(block), shares, ranks]).tolist())
    return [[None] * 3 if row is None else next(found) for row in paths]
