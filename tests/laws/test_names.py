"""Never guess: a name is a label, so renaming changes no number, and two different names never merge."""

import pytest
from jobs import GENERATORS, ODD_NAMES, room_pair, seeds
from outcomes import figures, in_python, in_template, spectra_of

from xl_acoustics.cells.text import name_key

JOBS = {"room_pair": 1, "building": 1, "facade": 2, "quick_estimate": 1, "element": 1}


def test_different_names_stay_apart_and_spellings_of_one_name_meet():
    assert len({name_key(name) for name in ODD_NAMES}) == len(ODD_NAMES)
    assert len({name_key(name) for name in ("Flat 1-2", "flat 1 - 2", "FLAT_1_2", "flat-1 2")}) == 1


def test_renaming_changes_no_room_pair():
    for seed in seeds(40):
        assert spectra_of(in_python(room_pair(seed))) == spectra_of(in_python(room_pair(seed, naming=1))), seed


@pytest.mark.parametrize("template", JOBS)
def test_renaming_changes_no_result(template):
    for seed in seeds(JOBS[template]):
        one, other = (in_template(template, GENERATORS[template](seed, naming)) for naming in (0, 1))
        assert not any(text.startswith("Error") for text in one["said"].split(" | ")), seed
        assert figures(one) == figures(other), seed
