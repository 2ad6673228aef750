"""What is said where the bands under 100 Hz or over 3150 Hz are the safe estimate."""

from collections.abc import Iterator, Mapping

import numpy as np

from xl_acoustics.calc import low_bands, rooms
from xl_acoustics.calc.requirements import CANNOT_TELL, Assessment, Limit, Requirement
from xl_acoustics.messages import Topic
from xl_acoustics.project.gaps import Gap
from xl_acoustics.project.judging import bands_of
from xl_acoustics.project.pairs.batch import Batch
from xl_acoustics.project.pairs.gaps import pair_gaps
from xl_acoustics.project.pairs.places import Face
from xl_acoustics.project.remarks import AIRBORNE, IMPACT, RESULTS, Kind, Remark, note, unused

SIGNS = ("≥", "≤")  # of an airborne and an impact term that is a bound
_TERMS = ("C50-3150", "CI50-2500")


def bound_remarks(
    batch: Batch, row: int, placed: list[Face], rule: Requirement, outcomes: Mapping[str, Assessment | None]
) -> Iterator[Remark]:
    """Yield which inputs were extended, the bounds that follow, and why a bound may give no verdict."""
    pair, bounds = batch.pairs[row], batch.bounds(row)
    has_high, had_high = (not np.isnan(each.spectra["Dn,w"][row, -1]) for each in (batch, batch.as_given))
    gaps = list(pair_gaps(pair, placed, batch.as_given.broken_paths(row)))
    if has_high and not had_high:
        yield _high_bands_remark(gaps, rule.limits(pair.direction).airborne)
    elif not any(bounds):
        yield from unused(["low_bands"], "the safe estimate changes nothing, as no result lacks those bands")
    gaps = [gap for gap in gaps if gap.bands & low_bands.BANDS]
    descriptors = "Dn,w" if pair.direction == rooms.DIAGONAL else "R'w", "L'n,w"
    for at, (result, limit) in enumerate(zip(RESULTS, rule.limits(pair.direction), strict=True)):
        if not bounds[at]:
            continue
        place = ", ".join(dict.fromkeys(f"'{gap.name}'" for gap in gaps if result in gap.results))
        bound = f"{_TERMS[at]} {SIGNS[at]} {batch.rating(row, descriptors[at], _TERMS[at]):g} dB"
        yield note(f"50-80 Hz are the safe estimate, so {bound}", place, Topic.SAFE_ESTIMATE)
        outcome = outcomes[result]
        if not (limit and limit.is_from_50_hz and outcome and rule.applies(pair.direction)):
            continue
        if outcome.verdict == CANNOT_TELL and not np.isnan(outcome.margin):
            text = (
                f"with the safe estimate of 50-80 Hz the {result} limit is missed, so it cannot be told without data "
                "there"
            )
            yield Remark(Kind.WARNING, text, place, Topic.SAFE_ESTIMATE)
        elif result == IMPACT and _has_measured_layer_on_extended_floor(pair):
            size = low_bands.UNDER_A_MEASURED_LAYER
            text = f"under a layer with data from 50 Hz, a floor's safe estimate can be {size:g} dB too good"
            yield Remark(Kind.DOUBT, text, "low_bands", Topic.SAFE_ESTIMATE, size={IMPACT: size})


def _high_bands_remark(gaps: list[Gap], limit: Limit | None) -> Remark:
    """Return a caution if the limit needs the estimated high bands, and otherwise a note."""
    names = tuple(
        dict.fromkeys(gap.name for gap in gaps if gap.bands & low_bands.HIGH_BANDS and AIRBORNE in gap.results)
    )
    size = {AIRBORNE: low_bands.HIGH_BANDS_COST} if limit and bands_of(limit) & low_bands.HIGH_BANDS else {}
    text = f"4000-5000 Hz are the safe estimate, which can lower a rating by about {low_bands.HIGH_BANDS_COST} dB"
    place = ", ".join(f"'{name}'" for name in names)
    return Remark(Kind.CAUTION, text, place, Topic.HIGH_BANDS, size=size, constructions=names)


def _has_measured_layer_on_extended_floor(pair: rooms.RoomPair) -> bool:
    floor, finish = pair.floor
    if floor is None or floor.ln is None or not np.isnan(floor.ln[0]):
        return False
    return any(layer is not rooms.NO_LAYER and not np.isnan(layer.delta_l[0]) for layer in (finish, pair.covering))
