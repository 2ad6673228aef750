"""A building remembers its rows between edits. They must equal fresh ones, and must not pile up."""

import random
from functools import partial

import pytest
from random_pairs import TABLES, random_pair

from xl_acoustics.functions.registry import call_from_cells, collecting_remarks
from xl_acoustics.project.pairs import building
from xl_acoustics.project.pairs.inputs import FIELDS

COLUMNS = ["name", "like", "requirement", *FIELDS]
RULES = [["strict", "R'w", 60, "L'n,w", 45], ["mild", "DnT,w", 35, "L'nT,w", 85]]


def first_job():
    pairs = [random_pair(seed, special=seed > 2) | {"name": f"pair {seed}"} for seed in range(5)]
    pairs += [{"name": "child", "like": "pair 0"}, {}, {"like": "child", "sep_width": 3.0, "requirement": "mild"}]
    pairs[0] |= {"opening1_data": "rated door", "opening1_area": 2.0}
    settings = {"rule": "strict", "rules": RULES, "margin": 0.0, "low_bands": None}
    return TABLES | settings | {"pairs": pairs, "products": [["rated door", "R", 30]]}


def answer(job):
    rows = [[pair.get(name) for name in COLUMNS] for pair in job["pairs"]]
    shared = [job[name] for name in ("elements", "layers", "spectra", "rule", "rules", "margin", "products")]
    with collecting_remarks() as remarks:
        cells = call_from_cells("ROOM_PAIRS", [[COLUMNS], rows, *shared, "yes", "yes", job["low_bands"], "yes"])
    rounded = [[round(cell, 9) if isinstance(cell, float) else cell for cell in row] for row in cells]
    return rounded, [str(each) for each in remarks.messages]


def fresh_answer(job):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(building, "_LATEST", {})
        return answer(job)


def scale(job, table):
    job[table] = [[cell * 1.2 if type(cell) in (int, float) else cell for cell in row] for row in job[table]]


EDITS = {
    "a size": lambda job: job["pairs"][1].update(sep_length=11.0),
    "a model of others": lambda job: job["pairs"][0].update(receiving_depth=12.0),
    "a model's name": lambda job: job["pairs"][0].update(name="renamed"),
    "another model": lambda job: job["pairs"][5].update(like="pair 2"),
    "a bad cell": lambda job: job["pairs"][2].update(sep_width="wide"),
    "a row's rule": lambda job: job["pairs"][1].update(requirement="mild"),
    "a row inserted": lambda job: job["pairs"].insert(0, {}),
    "a row deleted": lambda job: job["pairs"].pop(3),
    "the order": lambda job: job["pairs"].reverse(),
    "the rule": lambda job: job.update(rule="mild"),
    "the margin": lambda job: job.update(margin=20.0),
    "the low bands": lambda job: job.update(low_bands="safe estimate"),
    **{table: partial(scale, table=table) for table in (*TABLES, "products", "rules")},
}


@pytest.mark.parametrize("edit", EDITS)
def test_remembered_rows_equal_fresh_ones_after_an_edit(edit):
    job = first_job()
    before = answer(job)
    EDITS[edit](job)
    assert answer(job) == fresh_answer(job) != before


def test_remembered_rows_equal_fresh_ones_after_many_edits():
    job = first_job()
    job["pairs"] += [random_pair(seed) for seed in (5, 6)]
    for edit in random.Random(1).sample(list(EDITS), len(EDITS)):
        EDITS[edit](job)
        assert answer(job) == fresh_answer(job), edit


def test_true_is_not_taken_for_a_remembered_1():
    job = first_job()
    job["pairs"][1]["sep_length"] = 1.0
    before = answer(job)
    job["pairs"][1]["sep_length"] = True
    assert answer(job) == fresh_answer(job) != before


def test_an_edit_calculates_only_its_own_rows_and_only_the_latest_are_kept(monkeypatch):
    job, calculated, batch = first_job(), [], building.Batch
    answer(job)
    monkeypatch.setattr(building, "Batch", lambda pairs: calculated.append(len(pairs)) or batch(pairs))
    for edited in (1, 1, 0):
        job["pairs"][edited]["receiving_depth"] += 1
        answer(job)
    assert calculated == [1, 1, 3]  # two rows are like the first
    assert [len(each.remembered) for each in building._LATEST.values()] == [7]
    answer(job | {"margin": 1.0})
    assert len(building._LATEST) == 1
