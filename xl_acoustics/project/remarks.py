"""What is said about a job, and the one rule by which a doubt becomes a warning or a note.

A warning means that an input is probably wrong, or that a doubt could turn this verdict. All else is a note.
"""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping
from enum import IntEnum
from typing import NamedTuple

from xl_acoustics.calc.models import ISO

AIRBORNE, IMPACT = RESULTS = ("airborne", "impact")
UNKNOWN = math.inf  # the size of a doubt that has none
MOST_TRUSTED_RATING = 75  # dB; beyond this, paths that no model has decide
WITHOUT_REQUIREMENT = 3  # dB; stands in for the margin
_LEAST_DOUBT = 0.5  # dB; a smaller one is lost in rounding
_CARRIES_MUCH = 0.1  # of the sound
_TRIED_IF_UNKNOWN = 10  # dB by which a path of unknown quality is taken to be worse


class Kind(IntEnum):
    """In the order in which they are said."""

    ERROR = 0
    FAULT = 1  # an input is probably wrong
    WARNING = 2  # whatever the margin
    DOUBT = 3
    NOTE = 4


class Remark(NamedTuple):
    """Remarks that differ only in their place and paths are said as one."""

    kind: Kind
    text: str
    place: str = ""
    topic: str = ""
    size: Mapping[str, float] = {}  # by result: how many dB too good the paths, or without them the result, can be
    paths: frozenset[str] = frozenset()


class Stake(NamedTuple):
    """A result that is judged."""

    spare: float | None  # dB that it may lose before its verdict turns; negative if not met, None without a verdict
    shares: Mapping[str, float] = {}  # of the sound, by path

    @property
    def room(self) -> float:
        return WITHOUT_REQUIREMENT if self.spare is None else self.spare


class Said(NamedTuple):
    level: str  # Error, Warning or Note
    text: str

    def __str__(self) -> str:
        return f"{self.level}: {self.text}"


def faults(place: str, texts: Iterable[str]) -> Iterator[Remark]:
    """Each text, as an input that is probably wrong."""
    return (Remark(Kind.FAULT, text, place) for text in texts)


def note(text: str, place: str = "") -> Remark:
    """What a reader should know, although nothing is wrong."""
    return Remark(Kind.NOTE, text, place)


def unused(names: Iterable[str], reason: str, kind: Kind = Kind.NOTE) -> Iterator[Remark]:
    """Inputs that are filled and play no part, by their defined names."""
    return (Remark(kind, reason, name, "Not used") for name in names)


def out_of_range(place: str, texts: Iterable[str], paths: Iterable[str] = ()) -> Iterator[Remark]:
    """Each text, as a doubt of unknown size on these paths."""
    return (Remark(Kind.DOUBT, text, place, "", dict.fromkeys(RESULTS, UNKNOWN), frozenset(paths)) for text in texts)


def beyond_the_method(rating: float) -> Iterator[Remark]:
    """An R′w that no building is known to reach by the paths that are modelled."""
    if rating > MOST_TRUSTED_RATING:
        text = f"R′w {rating:.0f} dB is over {MOST_TRUSTED_RATING}, where paths that are not modelled decide"
        yield Remark(Kind.WARNING, f"{text}; do not promise it")


def model_doubts(
    own: str, goodness: Mapping[str, Mapping[str, float]], stakes: Mapping[str, Stake]
) -> Iterator[Remark]:
    """`goodness` is each result's margin or rating in each element model, signed so that more is better."""
    for result, stake in stakes.items():
        lower = {model: found[result] - goodness[own][result] for model, found in goodness.items()}
        turning = {model: change for model, change in lower.items() if (change < -stake.room) != (stake.room < 0)}
        if turning := {model: change for model, change in turning.items() if not math.isnan(change)}:
            words = ", ".join(
                f"{abs(change):.2g} dB {'better' if change > 0 else 'worse'} in {model}"
                for model, change in turning.items()
            )
            text = (
                f"The {result} {'result' if stake.spare is None else 'verdict'} depends on the element model: {words}"
            )
            trusted = [-change for model, change in turning.items() if model != ISO.name or result == IMPACT]
            if trusted or stake.room < 0:
                yield Remark(Kind.DOUBT, text, size={result: max([0, *trusted])})
            else:
                yield note(f"{text}, which is known to be low against laboratory tests")


def loss(shares: Mapping[str, float], worse_by: Callable[[str], float]) -> float:
    """What a sum of paths loses when each is worse by so many dB."""
    return 10 * math.log10(1 + sum(share * (10 ** (worse_by(path) / 10) - 1) for path, share in shares.items()))


def _cost(doubt: Remark, result: str, stake: Stake) -> float:
    size = doubt.size.get(result, 0)
    share = sum(stake.shares.get(path, 0) for path in doubt.paths) if doubt.paths else 1
    if share >= _CARRIES_MUCH:
        return size
    return loss({"": share}, lambda _: min(size, _TRIED_IF_UNKNOWN))


def _weighed(doubt: Remark, stakes: Mapping[str, Stake]) -> Remark:
    for result, stake in stakes.items():
        cost = _cost(doubt, result, stake)
        if cost == UNKNOWN:
            return doubt
        if cost > stake.room >= 0 and cost >= _LEAST_DOUBT:
            margin = "" if stake.spare is None else f" ({result} margin: {stake.spare:g} dB)"
            return doubt._replace(text=doubt.text + margin)
    return doubt._replace(kind=Kind.NOTE)


def _merged(remarks: Iterable[Remark]) -> Iterator[Remark]:
    alike: dict[tuple[Kind, str, str], list[Remark]] = {}
    for remark in remarks:
        alike.setdefault((remark.kind, remark.topic, remark.text), []).append(remark)
    for first, *others in alike.values():
        if not others:
            yield first
            continue
        places = dict.fromkeys(each.place for each in (first, *others) if each.place)
        yield first._replace(place=", ".join(places), paths=first.paths.union(*(each.paths for each in others)))


def said(remarks: Iterable[Remark], stakes: Mapping[str, Stake]) -> list[Said]:
    """Each thing once, with all its places: errors, faults, the doubts that could turn a verdict, and notes."""
    weighed = (_weighed(each, stakes) if each.kind is Kind.DOUBT else each for each in _merged(remarks))
    levels = {Kind.ERROR: "Error", Kind.NOTE: "Note"}
    return [
        Said(levels.get(each.kind, "Warning"), ": ".join(filter(None, (each.topic, each.place, each.text))))
        for each in sorted(weighed, key=lambda each: each.kind)
    ]
