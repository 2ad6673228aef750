"""Names the inputs that are to blame where a result is not measured, or a verdict cannot be told."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from itertools import groupby
from typing import NamedTuple

import numpy as np

from xl_acoustics.calc import low_bands
from xl_acoustics.calc.bands import THIRDS, Array
from xl_acoustics.messages import Topic
from xl_acoustics.project.remarks import AIRBORNE, IMPACT, Kind, Remark

RATED = frozenset(THIRDS[THIRDS.index(100) : THIRDS.index(3150) + 1])
_HEADLINES = {AIRBORNE: "airborne rating", IMPACT: "L′n"}


class Gap(NamedTuple):
    """A spectrum that lacks some bands."""

    name: str
    symbol: str
    bands: frozenset[int]
    results: Collection[str]  # that it reaches


def lacking(spectrum: Array) -> frozenset[int]:
    """Return the bands that are not measured."""
    return frozenset(THIRDS[at] for at in np.flatnonzero(np.isnan(spectrum)))


def in_words(bands: Collection[int]) -> str:
    """Return the bands in words, such as "50-80 and 4000 Hz"."""
    runs = [list(run) for is_in, run in groupby(THIRDS, bands.__contains__) if is_in]
    return " and ".join(f"{run[0]}-{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs) + " Hz"


def gap_remarks(
    gaps: Iterable[Gap], needed: Mapping[str, frozenset[int]], wanted: Collection[str], can_extend: bool = False
) -> Iterator[Remark]:
    """Yield what each gap costs.

    `needed` has the bands of each limit that cannot be told, and `wanted` the results that the user is after.
    """
    for gap in gaps:
        place, untold = f"{gap.symbol} of '{gap.name}'", frozenset[int]()
        untold = untold.union(*(gap.bands & needed[result] for result in gap.results if result in needed))
        if gap.bands & RATED:
            bands = gap.bands & RATED
            lacks = f"there are no data at {in_words(bands)}"
            if bands == RATED:
                place, lacks = f"'{gap.name}'", f"has no {gap.symbol}"
            lost = " or ".join(_HEADLINES[result] for result in gap.results)
            kind = Kind.WARNING if any(result in wanted for result in gap.results) else Kind.NOTE
            text = f"{lacks}, so there is no {lost}{' and no verdict' if untold else ''}"
        elif untold:
            kind, bands = Kind.WARNING, untold
            text = f"there are no data at {in_words(untold)}, which the rule needs, so the verdict cannot be told"
            if (
                can_extend
                and untold <= low_bands.BANDS | low_bands.HIGH_BANDS
                and gap.symbol not in low_bands.WITHOUT_RULE
            ):
                text += f". Choose {low_bands.SAFE_ESTIMATE} under low_bands, and it may turn out to be met"
        else:
            kind, bands = Kind.NOTE, gap.bands
            text = f"there are no data at {in_words(bands)}, so the terms that need those bands are left out"
        figures = {"bands": in_words(bands)}
        yield Remark(kind, text, place, Topic.MISSING_BANDS, constructions=(gap.name,), figures=figures)
