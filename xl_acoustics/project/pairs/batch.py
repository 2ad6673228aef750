"""What a list of room pairs comes to: ratings, the paths' shares, and verdicts."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property, lru_cache, partial

import numpy as np

from xl_acoustics.calc import low_bands, ratings, rooms
from xl_acoustics.calc.bands import NO_CHANGE, Array
from xl_acoustics.calc.layout import AIRBORNE_PATHS, IMPACT_PATHS
from xl_acoustics.calc.models import Model
from xl_acoustics.calc.prediction import Paths, field_rating, predict
from xl_acoustics.calc.requirements import Limit, Outcome, Requirement
from xl_acoustics.calc.rooms import Layer, RoomPair
from xl_acoustics.project.construction_checks import KEPT, mean_improvement
from xl_acoustics.project.remarks import AIRBORNE, IMPACT

_LEAST_OF_A_FLOATING_FLOOR = 2  # dB of mean ΔR; a soft covering has none


class Batch:
    """Pairs that are calculated together. Each is asked about by its row."""

    def __init__(self, pairs: Sequence[RoomPair], paths: Paths | None = None, alike: "Batch | None" = None) -> None:
        """`alike` has the same pairs, and so lacks the same bands."""
        self.pairs, self._alike = pairs, alike
        self.paths = paths or predict(pairs)
        self.spectra = self.paths.field_spectra()
        self._ratings: dict[tuple[str, str], list[float]] = {}
        self._models = {pair.model for pair in pairs}
        self._in_model: dict[Model, Batch] = {}

    def rating(self, row: int, descriptor: str, term: str = "") -> float:
        """A rating, or one of its adaptation terms, dB; NaN if it is not measured."""
        if (descriptor, term) not in self._ratings:
            self._ratings[descriptor, term] = field_rating(self.spectra, descriptor, term).tolist()
        return self._ratings[descriptor, term][row]

    @cached_property
    def _shares(self) -> tuple[Array, Array]:
        airborne = ratings.path_shares(self.paths.airborne, ratings.AIRBORNE)
        return airborne, ratings.path_shares(self.paths.impact, ratings.IMPACT)

    @cached_property
    def _largest_first(self) -> list[Array]:
        """Rounded, so that equal paths keep their order."""
        return [np.argsort(-shares.round(12), axis=-1, kind="stable") for shares in self._shares]

    def ranked_paths(self, row: int, impact: bool) -> dict[str, float]:
        """Each path's share of the sound, the largest first."""
        names, shares = IMPACT_PATHS if impact else AIRBORNE_PATHS, self._shares[impact][row].tolist()
        return {names[at]: shares[at] for at in self._largest_first[impact][row].tolist() if shares[at] > 0}

    @cached_property
    def _lacks_a_band(self) -> list[Array]:
        return [np.isnan(paths.sum(axis=-1)) for paths in (self.paths.airborne, self.paths.impact)]

    def broken_paths(self, row: int) -> dict[str, frozenset[str]]:
        """For each result, the paths that lack a band."""
        airborne, impact = (lacks[row].nonzero()[0].tolist() for lacks in self._lacks_a_band)
        return {
            AIRBORNE: frozenset(AIRBORNE_PATHS[at] for at in airborne),
            IMPACT: frozenset(IMPACT_PATHS[at] for at in impact),
        }

    @cached_property
    def as_given(self) -> "Batch":
        """The same pairs without the safe estimate of 50-80 Hz."""
        return self._alike.as_given if self._alike else Batch([replace(p, extends_low_bands=False) for p in self.pairs])

    def bounds(self, row: int) -> list[bool]:
        """For airborne and impact sound: whether the terms from 50 Hz rest on the safe estimate."""
        if not self.pairs[row].extends_low_bands:
            return [False, False]

        def has_low_bands(batch: Batch, descriptor: str) -> bool:
            return not np.isnan(batch.spectra[descriptor][row, : len(low_bands.BANDS)]).any()

        return [has_low_bands(self, each) and not has_low_bands(self.as_given, each) for each in ("Dn,w", "L'n,w")]

    def situ_gains(self, row: int) -> list[float]:
        """Of each element over its laboratory R at 500 Hz, dB; 0 where there is none."""
        return [gain if gain == gain else 0.0 for gain in self.paths.situ_gain[row].tolist()]

    def limits(self, row: int, requirement: Requirement) -> tuple[Limit | None, Limit | None]:
        """The airborne and the impact limit, as they bind this pair."""
        return requirement.limits(self.pairs[row].direction, partial(self.rating, row))

    def judge(self, row: int, requirement: Requirement, safety_margin: float) -> list[Outcome | None]:
        """The airborne and the impact outcome; None where there is no limit."""
        return requirement.judge(partial(self.rating, row), self.pairs[row].direction, safety_margin, self.bounds(row))

    def in_model(self, model: Model) -> "Batch":
        """The same pairs in another element model, for their ratings and verdicts."""
        if self._models == {model}:
            return self
        if model not in self._in_model:
            self._in_model[model] = Batch(self.pairs, predict(self.pairs, model), alike=self)
        return self._in_model[model]

    def soft_coverings(self, row: int) -> list[Layer]:
        """What lies on the floor and is not known to be a floating floor."""
        return [layer for layer in (self.pairs[row].floor[1], self.pairs[row].covering) if _may_be_soft(layer)]

    @cached_property
    def without_coverings(self) -> "Batch":
        """The same pairs, with no ΔL from their soft coverings."""
        return Batch([_uncovered(pair) for pair in self.pairs])


@lru_cache(maxsize=KEPT)
def _may_be_soft(layer: Layer) -> bool:
    if layer is rooms.NO_LAYER or layer.stiffness is not None or layer.kind == rooms.FLOATING:
        return False
    return layer.kind in (rooms.COVERING, rooms.FINISH) or mean_improvement(layer) < _LEAST_OF_A_FLOATING_FLOOR


@lru_cache(maxsize=KEPT)
def _uncounted(layer: Layer) -> Layer:
    return replace(layer, delta_l=NO_CHANGE) if _may_be_soft(layer) else layer


def _uncovered(pair: RoomPair) -> RoomPair:
    first, *others = pair.flanks
    flanks = (replace(first, source_layer=_uncounted(first.source_layer)), *others)
    return replace(pair, covering=_uncounted(pair.covering), source_layer=_uncounted(pair.source_layer), flanks=flanks)
