"""One job, one answer, wherever it is read. What is not measured, or cannot be told, has its cause named."""

import math
import re
from itertools import groupby

import docx
import jobs
import numpy as np
import pytest
from outcomes import (
    TABLES,
    book_and_inputs,
    facade_in_python,
    figures,
    in_python,
    in_template,
    messages_of_pair,
    said_of_pair,
)
from support import changed, numbers, outcome, run, with_inputs

import xl_acoustics as xa
from xl_acoustics.files.book import Book
from xl_acoustics.files.package import pack
from xl_acoustics.messages import Level
from xl_acoustics.project.pairs.inputs import FIELDS

CAUSE_OF_NO_VERDICT = "no verdict|cannot tell|cannot be told"


def rated(*cells):
    return np.nan_to_num(numbers(cells), nan=-1).tolist()


def test_a_room_pair_in_its_workbook_and_in_python():
    for seed in jobs.seeds(2):
        job = jobs.room_pair(seed)
        if seed % 50 == 0:  # L′n is then exactly 0 dB at 3150 Hz
            job |= {name: None for name in FIELDS if name.startswith("flank")} | {"direction": "vertical"}
            job |= {f"flank{n}_{part}": "none" for n in jobs.FLANKS for part in ("junction", *jobs.SIDES)}
            job |= {"sep_element": job["elements"][11][0], "sep_layer_source": "floating-parquet"}
            job |= {"sep_layer_receiving": None, "floor_covering": None}
        found, predicted = in_template("room_pair", job), in_python(job)
        airborne = "Dn,w" if job["direction"] == "diagonal" else "R'w"
        headline = rated(found["Dnw" if airborne == "Dn,w" else "Rw"], found["Lnw"])
        own_model = next(row for row in found["models"] if row[0] == (job["model"] or "nordic"))
        assert headline == rated(*own_model[1:3]) == rated(predicted.rating(airborne), predicted.lnw), seed
        rule = job["requirement"] or "", job["requirements"], job["safety_margin"] or 0
        assert found["verdict"] == own_model[5] == predicted.verdict(*rule), seed
        np.testing.assert_allclose(numbers(found["Ln"]), predicted.ln, atol=1e-6)


def test_a_buildings_rows_and_python():
    for seed in jobs.seeds(1):
        job = jobs.building(seed)
        pairs = [{name: cell for name, cell in pair.items() if cell is not None} for pair in job["pairs"]]
        pairs = [pair if "like" in pair else {"low_bands": job["low_bands"]} | pair for pair in pairs]
        predictions = xa.predict_room_pairs(pairs, *(job[table] for table in TABLES))
        for row, pair, predicted in zip(in_template("building", job)["table"], pairs, predictions, strict=False):
            assert rated(row[1], row[5], row[6]) == rated(predicted.rw, predicted.rating("DnT,w"), predicted.lnw), seed
            if "like" not in pair:
                rule = pair.get("requirement") or job["requirement"] or ""
                assert row[12] == predicted.verdict(rule, job["requirements"], job["safety_margin"] or 0), seed


def test_a_facade_in_its_workbook_and_in_python():
    for seed in jobs.seeds(4):
        job = jobs.facade(seed)
        found, predicted = in_template("facade", job), facade_in_python(job)
        assert found["verdict"] == predicted["verdict"], seed
        assert found["verdict"] != "cannot tell" or re.search(CAUSE_OF_NO_VERDICT, found["said"]), seed
        in_cells, in_arrays = (
            numbers([each["Rw"], each["D2mnTw"], each["indoor_LA"], *each["shares"][: len(job["facade_parts"])]])
            for each in (found, predicted)
        )
        np.testing.assert_allclose(in_cells, in_arrays, atol=1e-6, err_msg=str(seed))


def joined_across_cells(messages):
    """A message with too many places for one cell is repeated in the next."""
    runs = [list(run) for _, run in groupby(messages, lambda each: (each.level, each.topic, each.text))]
    return [run[0]._replace(places=tuple(place for each in run for place in each.places)) for run in runs]


def test_python_says_what_the_checks_sheet_says():
    for seed in jobs.seeds(20):
        job = jobs.room_pair(seed) | {"requirement": None, "safety_margin": None}
        predicted = in_python(job)
        said = joined_across_cells(each for each in messages_of_pair(job) if not each.counted)
        assert predicted.warnings == [each.words for each in said if each.level is Level.WARNING], seed
        assert predicted.notes == [each.words for each in said if each.level > Level.WARNING], seed


def test_what_python_hands_out_is_the_callers_own():
    predicted = in_python(jobs.room_pair(1))
    for spectrum in (predicted.r, predicted.ln, *predicted.airborne_paths.values(), *predicted.impact_paths.values()):
        spectrum += 10
    again = in_python(jobs.room_pair(1))
    for read in (lambda it: it.r, lambda it: it.ln, lambda it: it.airborne_paths["Dd"], lambda it: it.rating("DnT,w")):
        np.testing.assert_equal(read(predicted), read(again))


def test_an_input_is_named_for_what_is_not_measured_or_cannot_be_told():
    for seed in jobs.seeds(60):
        job = jobs.room_pair(seed)
        predicted, said = in_python(job), said_of_pair(job)
        if any(math.isnan(predicted.rating(name)) for name in ("DnT,w+C50-5000", "L'n,w+CI50-2500")):
            all_said = " | ".join(message.text for message in messages_of_pair(job))
            assert re.search("has no|there are no data at|there is no L′n", all_said), seed
        if job["requirement"] and predicted.verdict(job["requirement"], job["requirements"]) == "cannot tell":
            assert re.search(CAUSE_OF_NO_VERDICT, said), seed


@pytest.mark.parametrize("template", ["quick_estimate", "element"])
def test_cannot_tell_names_its_cause(template):
    for seed in jobs.seeds(2):
        found = in_template(template, jobs.GENERATORS[template](seed))
        assert found["verdict"] != "cannot tell" or re.search(CAUSE_OF_NO_VERDICT, found["said"]), seed


@pytest.mark.parametrize(("template", "result"), [("room_pair", "DnTw"), ("facade", "D2mnTw"), ("element", "Rw")])
def test_a_frozen_copy_and_the_report_agree_with_the_workbook(tmp_path, template, result):
    for seed in range(math.ceil(jobs.SCALE / 10)):  # each takes seconds
        book, inputs = book_and_inputs(template, jobs.GENERATORS[template](seed))
        (tmp_path / "job.xlsx").write_bytes(pack(changed(book, with_inputs(book, **inputs))))
        found = outcome(book, **inputs)
        assert run("freeze", tmp_path / "job.xlsx", tmp_path / "frozen.xlsx", "--force").exit_code == 0, seed
        assert figures(outcome(Book.open(tmp_path / "frozen.xlsx"))) == figures(found), seed
        if template != "element" and isinstance(found[result], float):
            assert run("report", tmp_path / "job.xlsx", "-o", tmp_path / "report.docx", "--force").exit_code == 0, seed
            rows = [row for table in docx.Document(tmp_path / "report.docx").tables for row in table.rows]
            lines = [" ".join(cell.text for cell in row.cells) for row in rows]
            assert any(re.search(rf"nT,w.*\b{found[result]:.0f}\b", line) for line in lines), seed
