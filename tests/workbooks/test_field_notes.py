"""What a field test says of its rule beyond the limits. Expected values are by hand."""

import pytest
from support import outcome

import xl_acoustics as xa
from xl_acoustics.project.requirement_table import PUBLISHED_REQUIREMENTS

AUSTRIA, FRANCE, US = "Austria OIB 5", "France order of 30 June 1999", "US IBC 1206, field"
DENMARK = "Denmark BR18 (DS 490 class C)"


def noted(topic, rule, airborne=56, impact=45, volumes=(40, 40)):
    ratings = [["", "rating", "C"], *([name, airborne, -1] for name in ("DnT,w", "R'w")), ["NNIC", airborne, None]]
    ratings += [[name, impact, None] for name in ("L'nT,w", "L'n,w")]
    return xa.rule_note(topic, rule, PUBLISHED_REQUIREMENTS, ratings, "vertical", *volumes)


def test_the_smaller_room_as_the_source():
    assert noted("smaller room", AUSTRIA, volumes=(30, 60)).endswith("about 3 dB lower, and could miss the limit")
    assert noted("smaller room", AUSTRIA, airborne=58, volumes=(30, 60)).endswith("about 3 dB lower")
    assert [noted("smaller room", AUSTRIA, volumes=each) for each in ((60, 30), (40, 40), (None, 60))] == ["ok"] * 3
    assert noted("smaller room", DENMARK, volumes=(30, 60)) == "ok"  # R′ is the same both ways


def test_a_large_room_under_nnic():
    assert "prefers NIC" in noted("large room", US, volumes=(200, 150))
    assert noted("large room", US, volumes=(200, 149)) == noted("large room", AUSTRIA, volumes=(200, 150)) == "ok"


@pytest.mark.parametrize(
    ("airborne", "impact", "matters"),
    [(54, 58, False), (53, 58, True), (51, 58, True), (50, 58, False), (54, 61, True), (54, 62, False)],
)
def test_the_french_tolerance(airborne, impact, matters):
    assert ("3 dB of tolerance" in noted("tolerance", FRANCE, airborne, impact)) == matters
    assert noted("tolerance", AUSTRIA, airborne, impact) == "ok"


def test_soft_coverings():
    assert "soft coverings" in noted("covering in test", AUSTRIA)
    assert noted("covering in test", AUSTRIA, impact=None) == noted("covering in test", DENMARK) == "ok"
    assert noted("covering in test", AUSTRIA, impact=49) == "ok"  # without a covering it would fail by more


def test_part_e_names_another_standard_for_tests():
    assert "ISO 140-4" in noted("test standard", "England and Wales Part E, conversion")
    assert noted("test standard", DENMARK) == "ok"


def test_the_workbook_judges_what_was_measured_and_has_the_notes():
    found = outcome("field_test", requirement=AUSTRIA, source_volume=30)
    assert "Note: Requirement: the smaller room was the source" in found["said"] and "soft coverings" in found["said"]
    assert found["DnTw"] == outcome("field_test")["DnTw"]
