"""All that is said of one room pair, weighed against its requirement."""

import math
from collections.abc import Iterable, Iterator, Mapping

from xl_acoustics.calc import rooms
from xl_acoustics.calc.models import MODELS
from xl_acoustics.calc.prediction import FIELD_RATINGS
from xl_acoustics.calc.requirements import CANNOT_TELL, DIN_METHOD, MET, Outcome, Requirement
from xl_acoustics.project import judging, limits, remarks
from xl_acoustics.project.gaps import gap_remarks
from xl_acoustics.project.pairs.batch import Batch
from xl_acoustics.project.pairs.doubts import gain_doubt, pair_doubts
from xl_acoustics.project.pairs.faults import pair_faults
from xl_acoustics.project.pairs.gaps import no_impact_sound, pair_gaps
from xl_acoustics.project.pairs.places import faces
from xl_acoustics.project.remarks import AIRBORNE, IMPACT, RESULTS, Kind, Remark, Said, Stake

_PREDICTED = frozenset(descriptor for descriptor, _ in FIELD_RATINGS)


def said_of_pair(batch: Batch, row: int, rule: Requirement, safety_margin: float, more: Iterable[Remark]) -> list[Said]:
    """`more` is what was noticed while its inputs were read."""
    pair, outcomes = batch.pairs[row], dict(zip(RESULTS, batch.judge(row, rule, safety_margin), strict=True))
    shares = {result: batch.ranked_paths(row, result == IMPACT) for result in RESULTS}
    stakes = judging.stakes_of(rule, pair.direction, outcomes, safety_margin, shares)
    descriptors = _PREDICTED - {"ASTC"} if pair.direction == rooms.DIAGONAL else _PREDICTED
    placed, needed = faces(pair), judging.bands_in_question(rule, pair.direction, outcomes)
    found = [*judging.rule_remarks(rule, pair.direction, descriptors), *pair_faults(pair, placed), *more]
    if any((broken := batch.broken_paths(row)).values()):
        found += gap_remarks(pair_gaps(pair, placed, broken), needed, stakes)
    if why := no_impact_sound(pair, bool(shares[IMPACT] or broken[IMPACT])):
        found.append(
            Remark(
                Kind.WARNING if IMPACT in stakes else Kind.NOTE, why + " and no verdict" * (IMPACT in needed), "Impact"
            )
        )
    found += remarks.beyond_the_method(batch.rating(row, "R'w"))
    found += _of_the_rule(batch, row, rule, safety_margin, outcomes[IMPACT])
    # A result that is not measured has nothing to be doubted.
    stakes = {result: stake for result, stake in stakes.items() if stake.shares}
    found += pair_doubts(pair, placed, judging.judged_term(rule))
    found += gain_doubt(pair, batch.situ_gains(row), stakes)
    found += remarks.model_doubts(pair.model.name, _in_each_model(batch, row, rule, stakes), stakes)
    if pair.direction != rooms.VERTICAL and shares[IMPACT]:
        found.append(limits.sideways_doubt(stakes.get(IMPACT)))
    return remarks.said(found, stakes)


def _in_each_model(
    batch: Batch, row: int, rule: Requirement, stakes: Mapping[str, Stake]
) -> dict[str, dict[str, float]]:
    """Each result's margin, or without one its rating, signed so that more is better."""
    found = {}
    for name, model in MODELS.items():
        other = batch.in_model(model)
        found[name] = {AIRBORNE: other.rating(row, "Dn,w" if math.isnan(other.rating(row, "R'w")) else "R'w")}
        found[name][IMPACT] = -other.rating(row, "L'n,w")
        for result, outcome in zip(RESULTS, other.judge(row, rule, 0), strict=True):
            if outcome and result in stakes and stakes[result].spare is not None:
                found[name][result] = outcome.margin
    return found


def _of_the_rule(
    batch: Batch, row: int, rule: Requirement, safety_margin: float, impact: Outcome | None
) -> Iterator[Remark]:
    pair = batch.pairs[row]
    if rule.method == DIN_METHOD and rule.applies(pair.direction):
        yield remarks.note(f"the rule's own method is {DIN_METHOD}, which quick_estimate has", "Requirement")
    if rule.bare_floor and impact and impact.verdict == MET and (soft := batch.soft_coverings(row)):
        bare = batch.without_coverings.judge(row, rule, safety_margin)[1]
        if bare and bare.verdict not in (MET, CANNOT_TELL):
            names = " and ".join(f"'{layer.name}'" for layer in soft)
            is_sure = all(layer.kind == rooms.COVERING or layer is pair.covering for layer in soft)
            advice = "" if is_sure else f". If it is a {rooms.FLOATING}, give it a row of that type under Layers"
            yield judging.soft_covering_warning(names, safety_margin - bare.margin, advice)
