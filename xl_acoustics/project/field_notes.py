"""What a rule means for a field test beyond its limits. The test is always judged as it was measured."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from xl_acoustics.calc.requirements import BY_VOLUME, Assessment, Ratings, Requirement
from xl_acoustics.messages import Message, Topic
from xl_acoustics.project.judging import large_room_note
from xl_acoustics.project.remarks import AIRBORNE, IMPACT, Kind, Remark, weigh
from xl_acoustics.project.requirement_table import PUBLISHED_RULES, find_requirement

TOPICS = (Topic.SMALLER_ROOM, Topic.LARGE_ROOM, Topic.TOLERANCE, Topic.COVERING_IN_TEST, Topic.TEST_STANDARD)
_ENGLISH_RULES = tuple(f"England and Wales Part E, {kind}" for kind in ("new build", "conversion"))
_FRENCH_RULE = find_requirement("France order of 30 June 1999", PUBLISHED_RULES)
_FRENCH_TOLERANCE = 3  # dB


class FieldTest(NamedTuple):
    """A field test's rule, its ratings and its rooms. A volume is in m³, and None where it is not given."""

    rule: Requirement
    ratings: Ratings
    direction: str
    source_volume: float | None
    receiving_volume: float | None


def field_note(test: FieldTest, topic: Topic) -> Message | None:
    """Return the note on this topic, if it concerns the test."""
    return next((message for message in weigh(_remarks(test), {}) if message.topic is topic), None)


def _remarks(test: FieldTest) -> Iterator[Remark]:
    judged = test.rule.judge(test.ratings, test.direction, safety_margin=0)
    airborne, impact = (outcome if outcome and not math.isnan(outcome.margin) else None for outcome in judged)
    if airborne:
        for remark in (*_smaller_source_note(test, airborne), *large_room_note(test.rule, test.receiving_volume or 0)):
            yield remark._replace(figures={**remark.figures, "result": AIRBORNE})
    outcomes = {AIRBORNE: airborne, IMPACT: impact}
    yield from _tolerance_note(test.rule, {result: outcome.margin for result, outcome in outcomes.items() if outcome})
    if test.rule.name in _ENGLISH_RULES and (airborne or impact):
        text = "Approved Document E refers to ISO 140-4 and -7 for tests, and this one is evaluated to ISO 16283"
        yield Remark(Kind.NOTE, text, topic=Topic.TEST_STANDARD)
    if impact and impact.margin >= 0 and test.rule.bare_floor:
        text = "this rule does not count soft coverings, so the impact verdict holds only if none lay under the machine"
        yield Remark(Kind.NOTE, text, topic=Topic.COVERING_IN_TEST, figures={"result": IMPACT})


def _smaller_source_note(test: FieldTest, airborne: Assessment) -> Iterator[Remark]:
    limit = test.rule.airborne
    if not (test.rule.both_ways and limit and limit.descriptor in BY_VOLUME):
        return
    if not (test.source_volume and test.receiving_volume):
        return
    lower_by = round(10 * math.log10(test.receiving_volume / test.source_volume), 1)
    if lower_by > 0:
        text = (
            "the smaller room was the source, and this rule holds both ways. The verdict is on what was measured; "
            f"the other way, {limit.descriptor} would be about {lower_by:g} dB lower"
        )
        if 0 <= airborne.margin < lower_by:
            text += ", and could miss the limit"
        figures: dict[str, float | str] = {"descriptor": limit.descriptor, "size": lower_by, "margin": airborne.margin}
        yield Remark(Kind.NOTE, text, topic=Topic.SMALLER_ROOM, figures=figures)


def _tolerance_note(rule: Requirement, margins: dict[str, float]) -> Iterator[Remark]:
    """Note France's tolerance where it matters. The rule is known by its limits, since its name is only a label."""
    is_french = (rule.airborne, rule.impact) == (_FRENCH_RULE.airborne, _FRENCH_RULE.impact)
    within = [result for result, margin in margins.items() if -_FRENCH_TOLERANCE <= margin < 0]
    if is_french and within:
        text = (
            f"the French rule allows a field test {_FRENCH_TOLERANCE} dB of tolerance, and a limit is missed by no "
            "more than that. The tolerance is not applied here"
        )
        figures: dict[str, float | str] = {"size": _FRENCH_TOLERANCE}
        if len(within) == 1:
            figures["result"] = within[0]
        yield Remark(Kind.NOTE, text, topic=Topic.TOLERANCE, figures=figures)
