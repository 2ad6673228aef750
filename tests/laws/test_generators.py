"""The generators reach every input, so that a new one cannot escape the laws."""

import pytest
from jobs import GENERATORS, building, room_pair

from xl_acoustics.calc.rooms import BUILDS
from xl_acoustics.project.constructions import ELEMENT_COLUMNS, LAYER_COLUMNS
from xl_acoustics.project.facades.parts import PART_COLUMNS
from xl_acoustics.project.library import PRODUCT_COLUMNS, PRODUCT_QUANTITIES, QUANTITIES
from xl_acoustics.project.pairs.inputs import FIELDS, LABEL_FIELDS
from xl_acoustics.workbooks.templates import input_names

COLUMNS = {"elements": ELEMENT_COLUMNS, "layers": LAYER_COLUMNS, "products": PRODUCT_COLUMNS}
SEEDS = range(60)


@pytest.mark.parametrize("template", GENERATORS)
def test_every_input_is_generated(template):
    jobs = [GENERATORS[template](seed) for seed in SEEDS]
    inputs = set(input_names(template)) - {"pair_columns"}
    assert all(job.keys() == inputs for job in jobs), "an input that a job leaves out keeps the example's value"
    assert inputs - {name for job in jobs for name, value in job.items() if value is not None} == set()


def test_every_column_of_a_building_is_generated():
    pairs = [pair for seed in SEEDS for pair in building(seed)["pairs"]]
    assert {name for pair in pairs for name, value in pair.items() if value is not None} == {*FIELDS, *LABEL_FIELDS}


@pytest.mark.parametrize(
    ("template", "table", "columns"),
    [*(("room_pair", table, columns) for table, columns in COLUMNS.items()), ("facade", "facade_parts", PART_COLUMNS)],
)
def test_every_column_of_a_table_is_generated(template, table, columns):
    rows = [row for seed in SEEDS for row in GENERATORS[template](seed)[table]]
    assert {columns[at] for row in rows for at, cell in enumerate(row) if cell is not None} == set(columns)


def test_every_build_and_quantity_is_generated():
    job = room_pair(0)
    assert {row[4] for row in job["elements"]} - {None} == set(BUILDS)
    assert {row[1] for row in job["spectra"]} == set(QUANTITIES)
    assert {row[1] for row in job["products"]} == set(PRODUCT_QUANTITIES)
