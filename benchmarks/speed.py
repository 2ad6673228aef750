"""How long users wait, beside a peer or a plain baseline. From the checkout: python benchmarks/speed.py [NAME…]

The names are those of GROUPS, and without any, all run. LibreOffice and phonometry are timed if they are installed.
"""

import compileall
import os
import platform
import random
import shutil
import subprocess
import sys
import tempfile
import time
import timeit
from collections.abc import Callable, Iterator, Sequence
from functools import cache, partial
from importlib.metadata import version
from importlib.util import find_spec
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import openpyxl
from libreoffice_edit import waits

import xl_acoustics as xa
from xl_acoustics.files import ready
from xl_acoustics.files.book import Book, cells_in
from xl_acoustics.files.package import pack
from xl_acoustics.functions.registry import call_from_cells
from xl_acoustics.hosts.libreoffice import profile
from xl_acoustics.operations.create import filled_in
from xl_acoustics.workbooks.building.example import pair_rows
from xl_acoustics.workbooks.kit.examples import NORDIC_HORIZONTAL, NORDIC_VERTICAL
from xl_acoustics.workbooks.room_pair.example import EXAMPLE

ROOT = Path(__file__).resolve().parent.parent
TEMPLATES, SITE_FILES = ROOT / "templates", ROOT / "tests/site_files"
ROOM_PAIR = TEMPLATES / "room_pair.xlsx"
_ROUNDS = 2
_OPEN = "import sys, openpyxl; book = openpyxl.load_workbook(sys.argv[1])"


class Row(NamedTuple):
    """One line of the table. Times are in seconds."""

    what: str
    time: float
    baseline: str = ""
    baseline_time: float | None = None


def least_times(*calls: Callable[[], object], rounds: int = _ROUNDS) -> list[float]:
    """Return each call's least time. The calls take turns, so that all meet the same noise."""
    times = [[timeit.timeit(call, "gc.enable()", number=1) for call in calls] for _ in range(rounds)]
    return [min(column) for column in zip(*times, strict=True)]


def python(*arguments: object) -> Callable[[], object]:
    """Return a call that runs a whole Python process."""
    return partial(subprocess.run, [sys.executable, *map(str, arguments)], cwd=ROOT, capture_output=True, check=True)


def command(*arguments: object) -> Callable[[], object]:
    """Return a call that runs xl-acoustics."""
    return python("-m", "xl_acoustics", *arguments)


def beside(
    what: str, ours: Callable[[], object], baseline: str, theirs: Callable[[], object], rounds: int = _ROUNDS
) -> Row:
    """Time our call and its baseline."""
    own_time, baseline_time = least_times(ours, theirs, rounds=rounds)
    return Row(what, own_time, baseline, baseline_time)


def varied_pairs(count: int) -> list[dict[str, Any]]:
    """Return heavy room pairs, no two alike."""
    choose = random.Random(1)
    heavy = [name for name, *_ in EXAMPLE["elements"][:7]]
    return [
        choose.choice([NORDIC_VERTICAL, NORDIC_HORIZONTAL])
        | {name: choose.uniform(2.5, 6) for name in ("sep_length", "sep_width", "source_depth", "receiving_depth")}
        | {name: choose.choice(heavy) for name in ("sep_element", "flank1_source", "flank2_receiving", "flank3_source")}
        for _ in range(count)
    ]


@cache
def large_building(scratch: Path) -> Path:
    """Write a building of 1,000 pairs, and return its path."""
    pairs = pair_rows({f"pair {n}": pair for n, pair in enumerate(varied_pairs(1000))})
    (building := scratch / "building.xlsx").write_bytes(pack(filled_in("building", {"pairs": pairs}).parts()))
    return building


def edit(scratch: Path) -> Iterator[Row]:
    """Time an edit of one row among 1,000 pairs: Python's part of it, and all of it in LibreOffice."""
    book = Book.open(large_building(scratch))
    names = ("pair_columns", "pairs", "elements", "layers", "spectra", "requirement", "requirements", "safety_margin")
    inputs = {name: cells_in(book.stored, book.names[name]) for name in (*names, "products")}
    column = inputs["pair_columns"][0].index("sep_length")

    def adding_to(name: str, column: int) -> None:
        row: list[Any] = inputs[name][0]
        row[column] = (row[column] or 0) + 0.1
        results = call_from_cells("ROOM_PAIRS", [*inputs.values(), "yes", "yes", None, "yes"])
        assert isinstance(results[0][3], float), results[0]

    every_row, one_row = least_times(partial(adding_to, "safety_margin", 0), partial(adding_to, "pairs", column))
    yield Row("Editing one row among 1,000 pairs, in Python", one_row, "An edit that concerns every row", every_row)
    if profile.find_program():
        yield Row("The same in LibreOffice", waits(large_building(scratch), "pairs", scratch, column).edit)


def libreoffice(scratch: Path) -> Iterator[Row]:
    """Time opening and editing the templates in LibreOffice."""
    if not profile.find_program():
        return
    others = {
        f"`{name}` in {book}": waits(TEMPLATES / book, name, scratch)
        for book, name in (("field_test.xlsx", "background"), ("building.xlsx", "safety_margin"))
    }
    # By now LibreOffice has made its profile, which would count as opening.
    command("unfold", ROOM_PAIR, copy := scratch / "unfolded.xlsx")()
    ours, plain = waits(ROOM_PAIR, "sep_length", scratch), waits(copy, "sep_length", scratch)
    baseline = "Its unfolded copy, in plain formulas"
    yield Row("Opening and calculating room_pair.xlsx", ours.opening, baseline, plain.opening)
    yield Row("Editing `sep_length` in room_pair.xlsx", ours.edit, baseline, plain.edit)
    for what, found in others.items():
        yield Row(f"Editing {what}", found.edit)


def calc(scratch: Path) -> Iterator[Row]:
    """Time `calc` on a small and on a large workbook."""
    building = large_building(scratch)
    for what, book in (("room_pair.xlsx", ROOM_PAIR), ("a building of 1,000 pairs", building)):
        yield beside(f"`calc` on {what}", command("calc", book), "openpyxl opens it", python("-c", _OPEN, book))


def new(scratch: Path) -> Iterator[Row]:
    """Time `new` when it has to make the workbook, and when that is ready."""
    ours = command("new", "room_pair", scratch / "new.xlsx", "--force")
    copying = python("-c", f"{_OPEN}; book.save(sys.argv[2])", ROOM_PAIR, scratch / "saved.xlsx")
    shutil.rmtree(os.environ[ready.FOLDER_VARIABLE], ignore_errors=True)
    yield Row("`new room_pair`, the first time after an installation", least_times(ours, rounds=1)[0])
    yield beside("`new room_pair`", ours, "openpyxl opens and saves it", copying)


def report(scratch: Path) -> Iterator[Row]:
    """Time the report of a room pair."""
    ours = command("report", ROOM_PAIR, "-o", scratch / "report.docx", "--force")
    importing = python("-c", "import docx, matplotlib.figure")
    yield beside("`report` on room_pair.xlsx", ours, "Importing python-docx and matplotlib", importing)


def unfold(scratch: Path) -> Iterator[Row]:
    """Time unfolding a room pair."""
    out = scratch / "copy.xlsx"
    ours, storing = command("unfold", ROOM_PAIR, out, "--force"), command("calc", ROOM_PAIR, "-o", out, "--force")
    yield beside("`unfold` on room_pair.xlsx", ours, "`calc -o`", storing)


def site(scratch: Path) -> Iterator[Row]:
    """Time making a field test from small files, and from a large one."""
    output = "-o", scratch / "test.xlsx", "--force"
    chosen = "--source 3-4 --receiving 5-6 --background 9 --decays 1-2 --set sep_area=11.5 --set receiving_volume=42"
    ours = command("site", SITE_FILES / "xl2_site", *chosen.split(), *output)
    storing = command("calc", TEMPLATES / "field_test.xlsx", *output)
    yield beside("`site -o` on ten meter files", ours, "`calc -o` on field_test.xlsx", storing)
    # A reverberation workbook of the tests, with its sampled curves as long as a real one's.
    workbook = openpyxl.load_workbook(next((SITE_FILES / "ld831").glob("*RT_Data*")))
    curves, choose = workbook.worksheets[-1], random.Random(1)
    for row in range(curves.max_row - 1, 15_000):
        curves.append([row / 200, *(round(choose.uniform(30, 90), 1) for _ in range(22))])
    workbook.save(meter := scratch / "meter.xlsx")
    ours, opening = command("site", meter, "--decays", "*", *output), python("-c", _OPEN, meter)
    yield beside("`site -o` on a meter's workbook of 15,000 rows", ours, "openpyxl opens it", opening, rounds=1)


def _with_terms(spectra: Any) -> object:
    return xa.rw_717(spectra), xa.c_717(spectra), xa.c_717(spectra, "Ctr")


def _each(call: Callable[[Any], object], items: Sequence[Any]) -> Callable[[], object]:
    return lambda: [call(item) for item in items]


def ratings(scratch: Path) -> Iterator[Row]:
    """Time rating spectra in Python, singly and in a block."""
    block = (np.linspace(35, 65, 16) + np.random.default_rng(1).normal(0, 3, (100_000, 16))).round(1)
    some = block[:500].tolist()
    calls: list[Callable[[], object]] = [_each(_with_terms, some), partial(_with_terms, block)]
    peer = ""
    if find_spec("phonometry"):
        from phonometry import weighted_rating

        calls.append(_each(weighted_rating, some))
        peer = f"phonometry {version('phonometry')}"
    singly, together, *of_peer = least_times(*calls, rounds=9)
    peer_time = of_peer[0] / len(some) if peer else None
    yield Row("Rw, C and Ctr of one spectrum, in Python", singly / len(some), peer, peer_time)
    yield Row("The same for each of 100,000 in a block", together / len(block), peer, peer_time)


def pairs(scratch: Path) -> Iterator[Row]:
    """Time predicting room pairs in Python, together and singly."""
    many, elements = varied_pairs(10_000), EXAMPLE["elements"]
    few = many[:200]
    together, singly = least_times(
        partial(xa.predict_room_pairs, many, elements), _each(lambda pair: xa.predict_room_pair(pair, elements), few)
    )
    yield Row("Each of 10,000 room pairs, in Python", together / len(many), "One at a time", singly / len(few))


GROUPS = {group.__name__: group for group in (libreoffice, edit, calc, new, report, unfold, site, ratings, pairs)}


def _shown(seconds: float | None) -> str:
    if seconds is None:
        return ""
    if seconds >= 0.5:
        return f"{seconds:.2f} s"
    return f"{seconds * 1e3:.3g} ms" if seconds >= 0.5e-3 else f"{seconds * 1e6:.3g} µs"


def main() -> None:
    """Print the table for the groups that the arguments name."""
    names = sys.argv[1:] or list(GROUPS)
    if unknown := [name for name in names if name not in GROUPS]:
        sys.exit(f"{unknown[0]} is not known. There are: {', '.join(GROUPS)}")
    compileall.compile_dir(ROOT / "xl_acoustics", quiet=1)  # as an installed package is
    machine = f"{os.cpu_count()} cores, Python {platform.python_version()}, numpy {np.__version__}"
    print(f"Measured on {time.strftime('%Y-%m-%d')}, with {machine}.\n")
    print("| Name | What | Time | Baseline | Its time |\n| --- | --- | --- | --- | --- |")
    with tempfile.TemporaryDirectory() as scratch:
        os.environ[ready.FOLDER_VARIABLE] = str(Path(scratch, "cache"))  # not the user's own
        for name in names:
            for row in GROUPS[name](Path(scratch)):
                cells = f"`{name}`", row.what, _shown(row.time), row.baseline, _shown(row.baseline_time)
                print(f"| {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main()
