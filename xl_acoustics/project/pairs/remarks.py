"""All that is said of one room pair, weighed against its requirement."""

import math
from collections.abc import Iterable, Iterator, Mapping

from xl_acoustics.calc import low_bands, rooms
from xl_acoustics.calc.models import MODELS, Model
from xl_acoustics.calc.prediction import FIELD_RATINGS
from xl_acoustics.calc.requirements import BY_VOLUME, DIN_METHOD, Requirement
from xl_acoustics.messages import Message, Topic
from xl_acoustics.project import judging, limits, remarks
from xl_acoustics.project.gaps import gap_remarks
from xl_acoustics.project.pairs.batch import Batch
from xl_acoustics.project.pairs.bounds import bound_remarks
from xl_acoustics.project.pairs.cautions import pair_cautions
from xl_acoustics.project.pairs.doubts import gain_doubt, pair_doubts
from xl_acoustics.project.pairs.faults import pair_faults
from xl_acoustics.project.pairs.gaps import no_impact_sound, pair_gaps
from xl_acoustics.project.pairs.places import Face, faces
from xl_acoustics.project.pairs.rule_remarks import rule_remarks
from xl_acoustics.project.pairs.timber import timber_remarks
from xl_acoustics.project.remarks import IMPACT, RESULTS, Kind, Remark, Stake

_PREDICTED = frozenset(descriptor for descriptor, _ in FIELD_RATINGS)
# DIN 4109-2 takes single numbers, and has its own junctions and flanking, so these doubts do not reach its verdict.
_OF_DETAILED_MODEL = frozenset(
    {Topic.ESTIMATE, Topic.IN_SITU_GAIN, Topic.ELEMENT_MODEL, Topic.METHOD_RANGE, Topic.SIDEWAYS_IMPACT}
    | {Topic.WHOLE_FLOOR, Topic.TESTED_FLANK, Topic.LOOSE_EDGES}
)


class Judged:
    """One pair of a batch against its requirement."""

    def __init__(self, batch: Batch, row: int, rule: Requirement, safety_margin: float) -> None:
        self.batch, self.row, self.rule, self.safety_margin = batch, row, rule, safety_margin
        self.pair = batch.pairs[row]
        self.outcomes = dict(zip(RESULTS, batch.judge(row, rule, safety_margin), strict=True))
        self.by_din = batch.judged_by_din(row, rule)
        self.shares = {result: batch.ranked_paths(row, result == IMPACT) for result in RESULTS}

    def messages(self, more: Iterable[Remark]) -> list[Message]:
        """Return all that is said of the pair. `more` is what was noticed while its inputs were read."""
        batch, row, pair, rule = self.batch, self.row, self.pair, self.rule
        stakes = judging.stakes_of(rule, pair.direction, self.outcomes, self.safety_margin, self.shares)
        descriptors = _PREDICTED - {"ASTC"} if pair.direction == rooms.DIAGONAL else _PREDICTED
        placed = faces(pair)
        found = [*judging.rule_remarks(rule, pair.direction, descriptors), *pair_faults(pair, placed), *more]
        found += self._gaps(placed, stakes)
        found += remarks.beyond_the_method(batch.rating(row, "R'w"))
        found += rule_remarks(batch, row, rule, self.safety_margin, self.outcomes)
        found += timber_remarks(pair, batch.rating(row, "L'n,w"), IMPACT in self.by_din and bool(self.outcomes[IMPACT]))
        # A result that is not measured has nothing to be doubted.
        stakes = {result: stake for result, stake in stakes.items() if stake.shares or result in self.by_din}
        stakes |= {
            each: stakes[each]._replace(unaffected_by=_OF_DETAILED_MODEL) for each in stakes.keys() & self.by_din
        }
        found += [*pair_doubts(pair, placed, rule), *pair_cautions(pair, placed)]
        found += gain_doubt(pair, batch.situ_gains(row), stakes)
        goodness = {name: self._goodness(model, stakes) for name, model in MODELS.items()}
        found += remarks.model_doubts(pair.model.name, goodness, stakes)
        if pair.direction != rooms.VERTICAL and self.shares[IMPACT]:
            found.append(limits.sideways_doubt(stakes.get(IMPACT)))
        return remarks.weigh(found, stakes)

    def basis(self) -> str:
        """Return in words what the verdict rests on: the values, with their method and direction."""
        pair, rule, parts = self.pair, self.rule, []
        for result, limit in zip(RESULTS, self.batch.limits(self.row, rule), strict=True):
            if limit and (assessed := self.outcomes[result]) and not math.isnan(assessed.value):
                how = f" by {DIN_METHOD}" if result in self.by_din else ""
                if rule.both_ways and limit.descriptor in BY_VOLUME and pair.source_volume < pair.volume:
                    how += " into the smaller room"
                parts.append(f"{limit.label} = {assessed.value:g} dB{how}".replace("'", "′"))
        return "; ".join(parts)

    def _gaps(self, placed: list[Face], stakes: Mapping[str, Stake]) -> Iterator[Remark]:
        broken = self.batch.broken_paths(self.row)
        needed = judging.bands_in_question(self.rule, self.pair.direction, self.outcomes)
        if any(broken.values()):
            calculated = low_bands.as_calculated(self.pair)
            gaps = pair_gaps(calculated, placed if calculated is self.pair else faces(calculated), broken)
            yield from gap_remarks(gaps, needed, stakes, can_extend=True)
        if self.pair.extends_low_bands:
            yield from bound_remarks(self.batch, self.row, placed, self.rule, self.outcomes)
        if why := no_impact_sound(self.pair, bool(self.shares[IMPACT] or broken[IMPACT])):
            text = f"{why} and no verdict" if IMPACT in needed else why
            is_missed = IMPACT in needed if self.pair.has_tested_floor else IMPACT in stakes
            yield Remark(Kind.WARNING if is_missed else Kind.NOTE, text, "Impact", Topic.NO_IMPACT_SOUND)

    def _goodness(self, model: Model, stakes: Mapping[str, Stake]) -> dict[str, float]:
        """Return each result's margin in this model, or without one its rating, signed so that more is better."""
        batch, outcomes = self.batch, self.outcomes
        if model is not self.pair.model:
            batch = batch.in_model(model)
            outcomes = dict(zip(RESULTS, batch.judge(self.row, self.rule, 0), strict=True))
        found = {}
        for result, stake in stakes.items():
            if stake.spare is not None and (outcome := outcomes[result]):
                found[result] = outcome.margin
            elif result == IMPACT:
                found[result] = -batch.rating(self.row, "L'n,w")
            else:
                found[result] = batch.rating(self.row, "Dn,w" if self.pair.direction == rooms.DIAGONAL else "R'w")
        return found
