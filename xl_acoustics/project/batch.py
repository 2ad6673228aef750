"""What a list of room pairs comes to: ratings, verdicts, and the doubts that belong beside them."""

from collections.abc import Iterator, Sequence
from functools import cached_property, partial

from xl_acoustics.calc import ratings, rooms
from xl_acoustics.calc.bands import Array
from xl_acoustics.calc.layout import AIRBORNE_PATHS, IMPACT_PATHS
from xl_acoustics.calc.models import MODELS, Model
from xl_acoustics.calc.prediction import Paths, field_rating, predict
from xl_acoustics.calc.requirements import Outcome, Requirement, overall_verdict
from xl_acoustics.calc.rooms import RoomPair
from xl_acoustics.project import pair_checks
from xl_acoustics.project.rules import rule_warnings

_SIDEWAYS_DOUBT = 5  # dB; about the 90 % limits of downward impact sound, which is the better known


class Batch:
    def __init__(self, pairs: Sequence[RoomPair], paths: Paths | None = None) -> None:
        self.pairs = pairs
        self.paths = paths or predict(pairs)
        self.spectra = self.paths.field_spectra()
        self._ratings: dict[tuple[str, str], list[float]] = {}
        self._models = {pair.model for pair in pairs}
        self._in_model: dict[Model, Batch] = {}

    def rating(self, row: int, descriptor: str, term: str = "") -> float:
        if (descriptor, term) not in self._ratings:
            self._ratings[descriptor, term] = field_rating(self.spectra, descriptor, term).tolist()
        return self._ratings[descriptor, term][row]

    @cached_property
    def _shares(self) -> tuple[Array, Array]:
        airborne = ratings.path_shares(self.paths.airborne, ratings.AIRBORNE)
        return airborne, ratings.path_shares(self.paths.impact, ratings.IMPACT)

    def ranked_paths(self, row: int, impact: bool) -> dict[str, float]:
        named = zip(IMPACT_PATHS if impact else AIRBORNE_PATHS, self._shares[impact][row].tolist(), strict=True)
        return dict(sorted(((name, share) for name, share in named if share > 0), key=lambda path: -round(path[1], 12)))

    def judge(self, row: int, requirement: Requirement, safety_margin: float) -> list[Outcome | None]:
        return requirement.judge(partial(self.rating, row), self.pairs[row].direction, safety_margin)

    def in_model(self, model: Model) -> "Batch":
        """For its ratings and verdicts."""
        if self._models == {model}:
            return self
        if model not in self._in_model:
            self._in_model[model] = Batch(self.pairs, predict(self.pairs, model))
        return self._in_model[model]

    def warnings(self, row: int) -> list[str]:
        return pair_checks.pair_warnings(self.pairs[row], self.paths.situ_gain[row].tolist())

    def verdict_warnings(self, row: int, rule: Requirement, safety_margin: float) -> Iterator[str]:
        pair, outcomes = self.pairs[row], self.judge(row, rule, safety_margin)
        yield from (f"Requirement: {text}" for text in rule_warnings(rule, pair.direction))
        verdict = overall_verdict(outcomes)
        for model in MODELS.values() if any(outcomes) else ():
            if model is pair.model:
                continue
            others = self.in_model(model).judge(row, rule, safety_margin)
            compared = [("", verdict, overall_verdict(others))]
            compared += [
                (f"{kind} ", own.verdict, other.verdict)
                for kind, own, other in zip(("airborne", "impact"), outcomes, others, strict=True)
                if own and other
            ]
            for kind, here, there in [each for each in compared if each[1] != each[2]][:1]:
                yield (
                    f"The {kind}verdict depends on the element model: {here} in {pair.model.name}, {there} in "
                    f"{model.name}"
                )
        if impact := outcomes[1]:
            if pair.direction != rooms.VERTICAL and abs(impact.margin - safety_margin) <= _SIDEWAYS_DOUBT:
                yield f"Impact: the margin is within {_SIDEWAYS_DOUBT} dB, and {pair_checks.SIDEWAYS_IMPACT}"
            if rule.bare_floor and (pair.covering is not rooms.NO_LAYER or pair.floor[1].kind == "covering"):
                yield "Requirement: this rule does not count soft coverings, and the result includes a covering"
