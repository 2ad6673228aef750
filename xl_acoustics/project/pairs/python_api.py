"""The Python interface to whole room pairs."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from xl_acoustics.calc.bands import Array
from xl_acoustics.calc.layout import AIRBORNE_PATHS, IMPACT_PATHS
from xl_acoustics.calc.prediction import FIELD_RATINGS
from xl_acoustics.calc.requirements import Requirement, overall_verdict
from xl_acoustics.cells import scalars
from xl_acoustics.cells.scalars import read_name, reading
from xl_acoustics.cells.text import name_key, unknown_name
from xl_acoustics.errors import InputError
from xl_acoustics.messages import Level, Message
from xl_acoustics.project.constructions import Constructions
from xl_acoustics.project.pairs.batch import Batch
from xl_acoustics.project.pairs.bounds import SIGNS
from xl_acoustics.project.pairs.inputs import FIELDS, PairReader, field_name
from xl_acoustics.project.pairs.likes import Completed, with_inherited_inputs
from xl_acoustics.project.pairs.remarks import Judged
from xl_acoustics.project.pairs.unused import unused_inputs
from xl_acoustics.project.requirement_table import PUBLISHED_RULES, find_requirement, read_rules


@dataclass(frozen=True, repr=False)
class Prediction:
    """The result for one room pair. Spectra have 21 bands; what needs an unmeasured band is NaN."""

    _batch: Batch
    _row: int
    _inputs: Completed
    _reader: PairReader

    def __repr__(self) -> str:
        return f"Prediction(rw={self.rw:g}, lnw={self.lnw:g})"

    @property
    def r(self) -> Array:
        """The apparent sound reduction index R′, by bands."""
        return self._batch.spectra["R'w"][self._row].copy()

    @property
    def ln(self) -> Array:
        """The normalised impact level L′n, by bands."""
        return self._batch.spectra["L'n,w"][self._row].copy()

    @property
    def rw(self) -> float:
        """The rating R′w, in dB."""
        return self._batch.rating(self._row, "R'w")

    @property
    def lnw(self) -> float:
        """The rating L′n,w, in dB."""
        return self._batch.rating(self._row, "L'n,w")

    @property
    def rw_din(self) -> float:
        """Return R′w by DIN 4109-2, unrounded, on which a DIN rule is judged; NaN where DIN does not cover the pair."""
        return self._batch.din(self._row).rw

    @property
    def lnw_din(self) -> float:
        """Return L′n,w by DIN 4109-2, without a soft covering that the pair's own rule does not count."""
        return self._batch.din_level(self._row, self._own_rule()[0])

    def rating(self, descriptor: str) -> float:
        """Return a rating by its descriptor, as requirements write it: "DnT,w", "R'w+C50-3150" or "ASTC"."""
        known = {f"{base}+{term}".rstrip("+"): (base, term) for base, term in FIELD_RATINGS}
        for label, (base, term) in known.items():
            if name_key(label) == name_key(descriptor):
                return sum(self._batch.rating(self._row, base, part) for part in {"", term})
        raise unknown_name(descriptor, known)

    def sign(self, descriptor: str) -> str:
        """Return =, or else ≥ or ≤ where `rating` gives a bound because it rests on the safe estimate of 50-80 Hz."""
        self.rating(descriptor)
        is_impact = name_key(descriptor).startswith("l")
        is_from_50_hz = name_key(descriptor).endswith(tuple(map(name_key, ("50-2500", "50-3150", "50-5000"))))
        return SIGNS[is_impact] if is_from_50_hz and self._batch.bounds(self._row)[is_impact] else "="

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
        """Each path's share of the impact sound, the limiting path first."""
        return self._batch.ranked_paths(self._row, impact=True)

    @property
    def warnings(self) -> list[str]:
        """Inputs that are probably wrong, and doubts that could turn the verdict on the pair's own requirement."""
        return [each.words for each in self._own_messages() if each.level is Level.WARNING]

    @property
    def notes(self) -> list[str]:
        """What a reader of the result should know, although nothing is wrong."""
        return [each.words for each in self._own_messages() if each.level > Level.WARNING]

    def checks(self, requirement: str | None = None, requirements: Any = None, safety_margin: float = 0) -> list[str]:
        """Return what the Checks sheet would say under this requirement: texts that start with Warning or Note."""
        return [str(each) for each in self._messages(*self._rule(requirement, requirements, safety_margin))]

    def verdict(self, requirement: str | None = None, requirements: Any = None, safety_margin: float = 0) -> str:
        """Return met, not met or cannot tell, against a published rule or a row of your own `requirements`.

        Without a rule's name, it takes the one that the pair has as its `requirement`.
        """
        return overall_verdict(self._batch.judge(self._row, *self._rule(requirement, requirements, safety_margin)))

    def _messages(self, rule: Requirement, safety_margin: float) -> list[Message]:
        more = [*self._inputs.remarks, *unused_inputs(self._reader.read(self._inputs.given.items()))]
        return Judged(self._batch, self._row, rule, safety_margin).messages(more)

    def _own_messages(self) -> list[Message]:
        return self._messages(*self._own_rule())

    def _own_rule(self) -> tuple[Requirement, float]:
        """Return the pair's own rule. One of the caller's table is not known here, and then counts as none."""
        own = read_name(self._inputs.given.get("requirement"))
        return self._rule(own if PUBLISHED_RULES.all_named(own) else "", None, 0)

    def _rule(self, name: str | None, table: Any, safety_margin: float) -> tuple[Requirement, float]:
        name = read_name(self._inputs.given.get("requirement") if name is None else name)
        rule = find_requirement(name, read_rules(table) if table else PUBLISHED_RULES)
        with reading("safety_margin"):
            return rule, scalars.SAFETY_MARGIN(safety_margin)


def _existing(names: Sequence[str], rows: Array) -> dict[str, Array]:
    return {name: row.copy() for name, row in zip(names, rows, strict=True) if not np.isinf(row).all()}


def _with_field_names(pair: Any, number: int) -> Mapping[str, Any]:
    if type(pair) is dict and pair.keys() <= FIELDS.keys():
        return dict(pair)
    with reading(f"pair {number}"):
        if not hasattr(pair, "items"):
            raise InputError(f"takes a dict of inputs, not a {type(pair).__name__}")
        return {field_name(name): value for name, value in pair.items()}


def predict_room_pairs(
    pairs: Iterable[Mapping[str, Any]], elements: Any, layers: Any = None, spectra: Any = None, products: Any = None
) -> list[Prediction]:
    """Predict many room pairs at once, which is far faster for each than one at a time.

    Each pair maps the defined names of room_pair.xlsx to values. The tables are those of its Elements and Spectra
    sheets, as lists of rows or of dicts. Raises InputError, naming the pair, at the first bad input.
    """
    if isinstance(pairs, Mapping | str) or not isinstance(pairs, Iterable):
        raise InputError(f"pairs: takes a list of dicts, not a {type(pairs).__name__}; predict_room_pair takes one")
    given = [_with_field_names(pair, number) for number, pair in enumerate(pairs, 1)]
    reader, read, completed = PairReader(Constructions(elements, layers, spectra, products)), [], []
    for number, pair in enumerate(with_inherited_inputs(given), 1):
        try:
            if isinstance(pair, InputError):
                raise pair
            read.append(reader.read(pair.given.items()).complete_pair())
            completed.append(pair)
        except InputError as error:
            raise error.at(f"pair {number}") from None
    if not read:
        return []
    batch = Batch(read)
    return [Prediction(batch, row, inputs, reader) for row, inputs in enumerate(completed)]


def predict_room_pair(
    pair: Mapping[str, Any], elements: Any, layers: Any = None, spectra: Any = None, products: Any = None
) -> Prediction:
    """Predict one room pair; see `predict_room_pairs`."""
    if not hasattr(pair, "items"):
        raise InputError(f"pair: takes one dict of inputs, not a {type(pair).__name__}; predict_room_pairs takes many")
    return predict_room_pairs([pair], elements, layers, spectra, products)[0]
