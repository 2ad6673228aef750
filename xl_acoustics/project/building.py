"""A building's table of room pairs, and the row of results for each."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

from xl_acoustics.calc.layout import path_words
from xl_acoustics.calc.requirements import CANNOT_TELL, MET, NOT_MET, Requirement, overall_verdict
from xl_acoustics.cells.scalars import read_name
from xl_acoustics.cells.tables import NamedTable
from xl_acoustics.cells.text import name_key, unknown_name
from xl_acoustics.cells.values import CellError, Grid, is_blank
from xl_acoustics.errors import InputError
from xl_acoustics.project.batch import Batch
from xl_acoustics.project.constructions import Constructions
from xl_acoustics.project.pair_checks import pair_scatter
from xl_acoustics.project.pair_inputs import PairReader, Reading, unused_warnings
from xl_acoustics.project.rules import find_requirement

PAIR_RATINGS = (
    *(("R'w", term) for term in ("", "C", "Ctr", "C50-3150")),
    ("DnT,w", ""),
    *(("L'n,w", term) for term in ("", "CI", "CI50-2500")),
    ("L'nT,w", ""),
)
PAIR_COLUMNS = (
    "name",
    *(term or descriptor for descriptor, term in PAIR_RATINGS),
    *(
        "airborne margin",
        "impact margin",
        "verdict",
        "airborne chance",
        "impact chance",
        "airborne path",
        "impact path",
        "rank",
        "remarks",
    ),
)


WORD_COLUMNS = ("airborne path in words", "impact path in words")
Given = Mapping[str, Any]


def given_in(fields: Sequence[str], rows: Grid) -> list[Given]:
    return [{name: cell for name, cell in zip(fields, row, strict=True) if not is_blank(cell)} for row in rows]


def with_likes(pairs: Sequence[Given]) -> Sequence[Given | InputError]:
    """Each pair with what it leaves blank taken from the pair that it is like."""
    if not any("like" in pair for pair in pairs):
        return pairs
    by_name: dict[str, list[Given]] = {}
    for pair in (pair for pair in pairs if isinstance(pair.get("name"), str | float | int)):
        by_name.setdefault(name_key(str(pair["name"]).removesuffix(".0")), []).append(pair)

    def complete(pair: Given) -> Given | InputError:
        chain = [pair]
        try:
            while like := read_name(chain[-1].get("like")):
                found = by_name.get(name_key(like), [])
                if not found:
                    raise unknown_name(like, (str(each[0]["name"]) for each in by_name.values()))
                if len(found) > 1 or any(found[0] is earlier for earlier in chain):
                    raise InputError(
                        f"'{like}' " + ("names several pairs" if len(found) > 1 else "leads round in a circle")
                    )
                chain.append(found[0])
        except InputError as error:
            return InputError(f"like: {error}")
        whole = {name: cell for each in reversed(chain) for name, cell in each.items() if not is_blank(cell)}
        return {name: cell for name, cell in whole.items() if name != "like" and (name != "name" or name in pair)}

    return [complete(pair) for pair in pairs]


def building_results(
    pairs: Sequence[Given], constructions: Constructions, rule: str, rules: NamedTable, safety_margin: float
) -> Grid:
    """A row of PAIR_COLUMNS and WORD_COLUMNS for each pair; a blank one for a blank."""
    reader, requirements = PairReader(constructions), dict[str, Requirement]()
    rows: Grid = [[None] * (len(PAIR_COLUMNS) + len(WORD_COLUMNS)) for _ in pairs]
    good: list[tuple[list[Any], Reading, Requirement]] = []
    for number, (row, own, given) in enumerate(zip(rows, pairs, with_likes(pairs), strict=True), 1):
        if not own:
            continue
        row[0] = f"row {number}"
        try:
            row[0] = read_name(own.get("name")) or row[0]
            if isinstance(given, InputError):
                raise given
            if "" in given:
                raise InputError("a value stands in a column without a heading")
            reading, name = reader.read(given.items()), read_name(given.get("requirement")) or rule
            reading.complete_pair()
            if name not in requirements:
                requirements[name] = find_requirement(name, rules)
            good.append((row, reading, requirements[name]))
        except InputError as error:
            failed = CellError("#VALUE!", f"{row[0]}: {error}")
            row[1:] = [*[failed] * (len(PAIR_RATINGS) + 2), CANNOT_TELL, *[None] * 5, f"Error. {error}", None, None]
    if good:
        batch = Batch([reading.complete_pair() for _, reading, _ in good])
        for place, (row, reading, requirement) in enumerate(good):
            row[1:] = _results(batch, place, reading, requirement, safety_margin)
    for rank, row in enumerate(sorted((row for row in rows if row[0]), key=_badness), 1):
        row[PAIR_COLUMNS.index("rank")] = rank
    return rows


def _results(batch: Batch, place: int, reading: Reading, requirement: Requirement, safety_margin: float) -> list[Any]:
    pair, outcomes = batch.pairs[place], batch.judge(place, requirement, safety_margin)
    limiting = [next(iter(batch.ranked_paths(place, impact).items()), None) for impact in (False, True)]
    chances = (
        limit.chance(outcome.margin, scatter) if limit and outcome else None
        for limit, outcome, scatter in zip(
            requirement.limits(pair.direction), outcomes, pair_scatter(pair), strict=True
        )
    )
    remarks = [
        *batch.verdict_warnings(place, requirement, safety_margin),
        *batch.warnings(place),
        *unused_warnings(reading),
    ]
    return [
        *(batch.rating(place, *key) for key in PAIR_RATINGS),
        *(outcome.margin if outcome else None for outcome in outcomes),
        overall_verdict(outcomes),
        *chances,
        *(path and f"{path[0]}, {path[1]:.0%}" for path in limiting),
        None,
        remarks[0] + (f" (and {len(remarks) - 1} more)" if len(remarks) > 1 else "") if remarks else None,
        *(path and f"{path_words(pair.direction, path[0])}, {path[1]:.0%}" for path in limiting),
    ]


def _badness(row: list[Any]) -> tuple[int, float]:
    """Errors first, since nothing is known of them; then by verdict and the smaller margin."""
    if isinstance(row[1], CellError):
        return 0, 0
    at = PAIR_COLUMNS.index("verdict")
    margins = [margin for margin in row[at - 2 : at] if margin is not None and not math.isnan(margin)]
    return 1 + (NOT_MET, CANNOT_TELL, MET).index(row[at]), min(margins, default=math.inf)
