"""Verdicts against a requirement, and the chance that a field test passes."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from statistics import NormalDist

from xl_acoustics import data

MET, NOT_MET, CANNOT_TELL = "met", "not met", "cannot tell"
AIRBORNE_DESCRIPTORS = ("R'w", "DnT,w", "Dn,w", "ASTC", "Rw", "dRw")
IMPACT_DESCRIPTORS = ("L'n,w", "L'nT,w", "AIIC", "Ln,w")
_WITH_PUBLISHED_SCATTER = ("R'w", "DnT,w", "Dn,w", "L'n,w", "L'nT,w")

Ratings = Mapping[tuple[str, str], float]  # by descriptor and adaptation term, "" for the rating itself


@dataclass(frozen=True)
class Scatter:
    """Calculated minus measured, in dB."""

    mean: float | None
    deviation: float
    limits: float | None = None
    source: str = ""


def published_scatter(model: str, direction: str, kind: str) -> list[Scatter | None]:
    """For airborne and for impact sound."""
    found = {
        row["quantity"]: Scatter(
            data.figure(row["mean"]), float(row["deviation"]), data.figure(row["limits"]), row["source"]
        )
        for row in data.table("scatter")
        if (row["model"], row["direction"], row["kind"]) == (model, direction, kind)
    }
    return [found.get("airborne"), found.get("impact")]


@dataclass(frozen=True)
class Outcome:
    value: float
    margin: float  # positive on the good side of the limit
    verdict: str


@dataclass(frozen=True)
class Limit:
    descriptor: str
    term: str
    value: float
    also_without_term: bool = False

    @property
    def label(self) -> str:
        return f"{self.descriptor}+{self.term}" if self.term else self.descriptor

    @property
    def sign(self) -> int:
        return -1 if self.descriptor.startswith("L") else +1

    def judge(self, ratings: Ratings, safety_margin: float) -> Outcome:
        plain = ratings.get((self.descriptor, ""), math.nan)
        values = [plain + ratings.get((self.descriptor, self.term), math.nan) if self.term else plain]
        if self.also_without_term:
            values.append(plain)
        known = [value for value in values if not math.isnan(value)]
        worst = min(known, key=lambda value: self.sign * value, default=math.nan)
        margin = self.sign * (worst - self.value) + 0.0
        if round(margin - safety_margin, 6) < 0:
            return Outcome(worst, margin, NOT_MET)
        return Outcome(worst, margin, MET) if known == values else Outcome(math.nan, math.nan, CANNOT_TELL)

    def chance(self, margin: float, scatter: Scatter | None) -> float | None:
        """None where no scatter is published: the comparisons with field tests covered 100-3150 Hz only."""
        covered = self.descriptor in _WITH_PUBLISHED_SCATTER and self.term in ("", "C", "Ctr", "CI")
        if scatter is None or not covered or math.isnan(margin):
            return None
        # Both ratings are whole decibels, so a test passes up to half a decibel beyond the margin.
        return NormalDist(self.sign * (scatter.mean or 0), scatter.deviation).cdf(math.floor(margin) + 0.5)


@dataclass(frozen=True)
class Requirement:
    airborne: Limit | None
    impact: Limit | None
    floors_only: bool = False

    def limits(self, direction: str) -> tuple[Limit | None, Limit | None]:
        return self.airborne, None if self.floors_only and direction == "horizontal" else self.impact

    def judge(self, ratings: Ratings, direction: str, safety_margin: float) -> list[Outcome | None]:
        return [limit.judge(ratings, safety_margin) if limit else None for limit in self.limits(direction)]


def overall_verdict(outcomes: list[Outcome | None]) -> str:
    verdicts = {outcome.verdict for outcome in outcomes if outcome}
    if NOT_MET in verdicts:
        return NOT_MET
    return MET if verdicts == {MET} else CANNOT_TELL
