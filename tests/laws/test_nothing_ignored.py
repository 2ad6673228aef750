"""Nothing typed is ignored: a change to a filled input shows in a result or a check, or it is named as unused."""

import random
import re

import jobs
import pytest
from outcomes import TABLES, in_python, in_template, messages_of_pair, spectra_of, with_cell

from xl_acoustics.messages import Topic
from xl_acoustics.project.constructions import Constructions
from xl_acoustics.project.pairs.inputs import FIELDS, PairReader
from xl_acoustics.reports.pair_table import sizes_sentence
from xl_acoustics.reports.words import Words

OTHER_CHOICE = {
    **{"yes": "no", "no": "yes", "wet": "dry", "asphalt": "wet", "wall": "slab", "slab": "wall", "R": "Ln"},
    **{"traffic": "pink", "pink": "traffic", "EN 12354": "DIN 4109-2", "DIN 4109-2": "EN 12354"},
    **{"nordic": "iso", "delta": "iso", "iso": "nordic", "vertical": "horizontal", "horizontal": "vertical"},
    **{"Rigid T": "Rigid cross", "concrete": "lightweight concrete", "brick": "lightweight concrete"},
    **{"sand-lime brick": "lightweight concrete", "floating floor": "covering", "covering": "floating floor"},
}


def other_value(name, value, job):
    if isinstance(value, list):
        return [level and level * 1.1 for level in value]
    if not isinstance(value, str):
        return value + 1 if name.endswith("_count") else value * 1.2 or 0.1
    if name in FIELDS and FIELDS[name].table:
        table = {"elements": "elements", "layers": "layers"}.get(FIELDS[name].table.split()[0])
        return next(row[0] for row in job[table] if row[0] != value) if table else None
    if name.endswith("junction"):
        return "Rigid T" if value not in ("Rigid T", "rigid_t") else "Rigid cross"
    return OTHER_CHOICE.get(value, "wall-steel-122" if name == "catalogue_id" else "another")


def is_named_as_unused(name, said):
    return any(re.search(rf"Not used.*\b{name}\b", text) for text in said.split(" | "))


def reported_sizes(job):
    pair = PairReader(Constructions(*(job[table] for table in TABLES))).read((name, job[name]) for name in FIELDS).pair
    return sizes_sentence(Words(), pair)


def test_in_a_room_pair():
    for seed in jobs.seeds(3):
        job = jobs.room_pair(seed)
        said, spectra = messages_of_pair(job), spectra_of(in_python(job))
        unused = {place for message in said if message.topic is Topic.UNUSED for place in message.places}
        # Among light elements the model and a step's size change nothing. The report shows them.
        for name in (name for name in FIELDS if job[name] is not None and not name.endswith(("model", "step"))):
            if name in unused:
                continue
            other = job | {name: other_value(name, job[name], job)}
            try:
                is_same = spectra_of(in_python(other)) == spectra and messages_of_pair(other) == said
            except ValueError:
                continue
            # A light flank's area cancels out of its paths, so a room's depth may show only in the report.
            is_same = is_same and reported_sizes(other) == reported_sizes(job)
            assert not is_same or -999 in (spectra[2][0], spectra[1][10]) or job[name] == "none", (seed, name)


def changes(template, job, choose):
    """Each filled input, or cell of a table in use, with the job in which it is different."""
    for name, value in job.items():
        if name == "facade_parts":
            row = choose.randrange(len(value))
            yield name, with_cell(job, name, row, 2, value[row][2] + 1)
        elif name == "safety_margin" and not job["requirement"]:
            continue  # the note that no rule is chosen speaks for it
        elif value is not None and not (isinstance(value, list) and isinstance(value[0], list | dict)):
            yield name, job | {name: other_value(name, value, job)}


@pytest.mark.parametrize(("template", "count"), [("quick_estimate", 6), ("facade", 3), ("element", 3)])
def test_in_a_template(template, count):
    for seed in jobs.seeds(1):
        job, choose = jobs.GENERATORS[template](seed), random.Random(seed)
        found, possible = in_template(template, job), list(changes(template, job, choose))
        for name, other in choose.sample(possible, min(count, len(possible))):
            if not name.startswith("catalogue") and not is_named_as_unused(name, found["said"]):
                assert str(in_template(template, other)) != str(found), (seed, name)


def test_in_a_building():
    for seed in jobs.seeds(1):
        job = jobs.building(seed)
        # The first product is never drawn as an opening, so that each of these is a change.
        own = [{"receiving_volume": 400.0}, {"sep_width": 19.0}, {"opening3_data": job["products"][0][0]}]
        other = job | {"pairs": [pair | own[at % 3] for at, pair in enumerate(job["pairs"])]}
        before, after = (in_template("building", each)["table"][: len(job["pairs"])] for each in (job, other))
        assert [
            one[0] for one, two in zip(before, after, strict=True) if str(one) == str(two) and one[5] != "not measured"
        ] == [], seed
