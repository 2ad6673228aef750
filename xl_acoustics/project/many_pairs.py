"""Results for many room pairs at once: the Python interface, and what ROOM_PAIRS shows."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from xl_acoustics.calc import ratings, validity
from xl_acoustics.calc.bands import Array
from xl_acoustics.calc.prediction import Paths, field_ratings, predict
from xl_acoustics.calc.requirements import Outcome, Requirement, overall_verdict
from xl_acoustics.calc.rooms import AIRBORNE_PATHS, IMPACT_PATHS, RoomPair
from xl_acoustics.cells import scalars
from xl_acoustics.cells.scalars import reading
from xl_acoustics.cells.text import name_key, unknown_name
from xl_acoustics.errors import InputError
from xl_acoustics.project.constructions import Constructions
from xl_acoustics.project.pair_inputs import FIELDS, PairReader, field_name
from xl_acoustics.project.rules import PUBLISHED_REQUIREMENTS, find_requirement, requirement_table


class Batch:
    """What a list of pairs comes to, as arrays with one row per pair."""

    def __init__(self, pairs: Sequence[RoomPair]) -> None:
        self.pairs = pairs
        self.paths: Paths = predict(pairs)
        self.spectra = self.paths.field_spectra()
        self.ratings = field_ratings(self.spectra)

    @cached_property
    def shares(self) -> tuple[Array, Array]:
        return ratings.path_shares(self.paths.airborne, ratings.AIRBORNE), ratings.path_shares(
            self.paths.impact, ratings.IMPACT
        )

    def ranked_paths(self, row: int, impact: bool) -> dict[str, float]:
        named = zip(IMPACT_PATHS if impact else AIRBORNE_PATHS, self.shares[impact][row].tolist(), strict=True)
        return dict(sorted(((name, share) for name, share in named if share > 0), key=lambda path: -round(path[1], 12)))

    def judge(self, row: int, requirement: Requirement, safety_margin: float) -> list[Outcome | None]:
        rated = {key: float(values[row]) for key, values in self.ratings.items()}
        return requirement.judge(rated, self.pairs[row].direction, safety_margin)


@dataclass(frozen=True, repr=False)
class Prediction:
    """The result for one room pair. Spectra have 21 bands; what needs an unmeasured band is NaN."""

    _batch: Batch
    _row: int

    def __repr__(self) -> str:
        return f"Prediction(rw={self.rw:g}, lnw={self.lnw:g})"

    @property
    def r(self) -> Array:
        """R′."""
        return self._batch.spectra["R'w"][self._row]

    @property
    def ln(self) -> Array:
        """L′n."""
        return self._batch.spectra["L'n,w"][self._row]

    @property
    def rw(self) -> float:
        """R′w."""
        return float(self._batch.ratings["R'w", ""][self._row])

    @property
    def lnw(self) -> float:
        """L′n,w."""
        return float(self._batch.ratings["L'n,w", ""][self._row])

    def rating(self, descriptor: str) -> float:
        """A descriptor as requirements write it: "DnT,w", "R'w+C50-3150", "ASTC"."""
        known = {f"{base}+{term}".rstrip("+"): (base, term) for base, term in self._batch.ratings}
        for label, (base, term) in known.items():
            if name_key(label) == name_key(descriptor):
                return float(sum(self._batch.ratings[base, part][self._row] for part in {"", term}))
        raise unknown_name(descriptor, known)

    @property
    def airborne_paths(self) -> dict[str, Array]:
        """R of each path that exists."""
        return _existing(AIRBORNE_PATHS, self._batch.paths.airborne[self._row])

    @property
    def impact_paths(self) -> dict[str, Array]:
        """Ln of each path that exists."""
        return _existing(IMPACT_PATHS, self._batch.paths.impact[self._row])

    @property
    def airborne_shares(self) -> dict[str, float]:
        """Each path's share of the transmitted sound, the limiting path first."""
        return self._batch.ranked_paths(self._row, impact=False)

    @property
    def impact_shares(self) -> dict[str, float]:
        return self._batch.ranked_paths(self._row, impact=True)

    @property
    def warnings(self) -> list[str]:
        """Where a method is used outside what it was shown to do."""
        return validity.pair_warnings(self._batch.pairs[self._row])

    def verdict(self, requirement: str, requirements: Any = None, safety_margin: float = 0) -> str:
        """met, not met or cannot tell, against a published rule or a row of your own `requirements`."""
        rule = find_requirement(requirement, requirement_table(requirements or PUBLISHED_REQUIREMENTS))
        with reading("safety_margin"):
            return overall_verdict(self._batch.judge(self._row, rule, scalars.SAFETY_MARGIN(safety_margin)))


def _existing(names: Sequence[str], rows: Array) -> dict[str, Array]:
    return {name: row for name, row in zip(names, rows, strict=True) if not np.isinf(row).all()}


def predict_room_pairs(
    pairs: Iterable[Mapping[str, Any]], elements: Any, layers: Any = None, spectra: Any = None
) -> list[Prediction]:
    """Predicts many room pairs at once, far faster per pair than one at a time.

    Each pair maps the defined names of room_pair.xlsx to values. The tables are those of its Elements and Spectra
    sheets, as lists of rows or of dicts. Raises InputError, naming the pair, at the first bad input.
    """
    reader, read = PairReader(Constructions(elements, layers, spectra)), []
    for number, pair in enumerate(pairs, 1):
        try:
            given = pair.items() if pair.keys() <= FIELDS.keys() else ((field_name(name), pair[name]) for name in pair)
            read.append(reader.read(given).complete_pair())
        except InputError as error:
            raise InputError(f"pair {number}: {error}") from None
    if not read:
        return []
    batch = Batch(read)
    return [Prediction(batch, row) for row in range(len(read))]


def predict_room_pair(pair: Mapping[str, Any], elements: Any, layers: Any = None, spectra: Any = None) -> Prediction:
    """Predicts one room pair; see `predict_room_pairs`."""
    return predict_room_pairs([pair], elements, layers, spectra)[0]
