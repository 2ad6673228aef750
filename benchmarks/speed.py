"""How long users wait, beside a peer or a plain baseline. From the checkout: python benchmarks/speed.py [NAME…]

The names are those of GROUPS, and without any, all run. LibreOffice and phonometry are timed if they are installed.
"""

import compileall
import os
import platform
import random
import subprocess
import sys
import tempfile
import time
import timeit
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from importlib.metadata import version
from importlib.util import find_spec
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import openpyxl
from libreoffice_edit import waits

import xl_acoustics as xa
from xl_acoustics.files.package import pack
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
    """Times are in seconds."""

    what: str
    time: float
    baseline: str = ""
    baseline_time: float | None = None


def least_times(*calls: Callable[[], object], rounds: int = _ROUNDS) -> list[float]:
    """The calls take turns, so that all meet the same noise."""
    times = [[timeit.timeit(call, "gc.enable()", number=1) for call in calls] for _ in range(rounds)]
    return [min(column) for column in zip(*times, strict=True)]


def python(*arguments: object) -> Callable[[], object]:
    """A call that runs a whole Python process."""
    return partial(subprocess.run, [sys.executable, *map(str, arguments)], cwd=ROOT, capture_output=True, check=True)


def command(*arguments: object) -> Callable[[], object]:
    """A call that runs xl-acoustics."""
    return python("-m", "xl_acoustics", *arguments)


def beside(
    what: str, ours: Callable[[], object], baseline: str, theirs: Callable[[], object], rounds: int = _ROUNDS
) -> Row:
    """Times both."""
    own_time, baseline_time = least_times(ours, theirs, rounds=rounds)
    return Row(what, own_time, baseline, baseline_time)


def varied_pairs(count: int) -> list[dict[str, Any]]:
    """Heavy room pairs, no two alike."""
    choose = random.Random(1)
    heavy = [name for name, *_ in EXAMPLE["elements"][:7]]
    return [
        choose.choice([NORDIC_VERTICAL, NORDIC_HORIZONTAL])
        | {name: choose.uniform(2.5, 6) for name in ("sep_length", "sep_width", "source_depth", "receiving_depth")}
        | {name: choose.choice(heavy) for name in ("sep_element", "flank1_source", "flank2_receiving", "flank3_source")}
        for _ in range(count)
    ]


def libreoffice(scratch: Path) -> Iterator[Row]:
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
    pairs = pair_rows({f"pair {n}": pair for n, pair in enumerate(varied_pairs(1000))})
    (building := scratch / "building.xlsx").write_bytes(pack(filled_in("building", {"pairs": pairs}).parts()))
    for what, book in (("room_pair.xlsx", ROOM_PAIR), ("a building of 1,000 pairs", building)):
        yield beside(f"`calc` on {what}", command("calc", book), "openpyxl opens it", python("-c", _OPEN, book))


def new(scratch: Path) -> Iterator[Row]:
    ours = command("new", "room_pair", scratch / "new.xlsx", "--force")
    copying = python("-c", f"{_OPEN}; book.save(sys.argv[2])", ROOM_PAIR, scratch / "saved.xlsx")
    yield beside("`new room_pair`", ours, "openpyxl opens and saves it", copying)


def report(scratch: Path) -> Iterator[Row]:
    ours = command("report", ROOM_PAIR, "-o", scratch / "report.docx", "--force")
    importing = python("-c", "import docx, matplotlib.figure")
    yield beside("`report` on room_pair.xlsx", ours, "Importing python-docx and matplotlib", importing)


def unfold(scratch: Path) -> Iterator[Row]:
    out = scratch / "copy.xlsx"
    ours, storing = command("unfold", ROOM_PAIR, out, "--force"), command("calc", ROOM_PAIR, "-o", out, "--force")
    yield beside("`unfold` on room_pair.xlsx", ours, "`calc -o`", storing)


def site(scratch: Path) -> Iterator[Row]:
    output = "-o", scratch / "test.xlsx", "--force"
    chosen = "--source 3-4 --receiving 5-6 --background 9 --decays 1-2 --set sep_area=11.5 --set receiving_volume=42"
    ours = command("site", SITE_FILES / "xl2_site", *chosen.split(), *output)
    yield beside("`site -o` on ten meter files", ours, "`new field_test`", command("new", "field_test", *output[1:]))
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
    many, elements = varied_pairs(10_000), EXAMPLE["elements"]
    few = many[:200]
    together, singly = least_times(
        partial(xa.predict_room_pairs, many, elements), _each(lambda pair: xa.predict_room_pair(pair, elements), few)
    )
    yield Row("Each of 10,000 room pairs, in Python", together / len(many), "One at a time", singly / len(few))


GROUPS = {group.__name__: group for group in (libreoffice, calc, new, report, unfold, site, ratings, pairs)}


def _shown(seconds: float | None) -> str:
    if seconds is None:
        return ""
    if seconds >= 0.5:
        return f"{seconds:.2f} s"
    return f"{seconds * 1e3:.3g} ms" if seconds >= 0.5e-3 else f"{seconds * 1e6:.3g} µs"


def main() -> None:
    names = sys.argv[1:] or list(GROUPS)
    if unknown := [name for name in names if name not in GROUPS]:
        sys.exit(f"{unknown[0]} is not known. There are: {', '.join(GROUPS)}")
    compileall.compile_dir(ROOT / "xl_acoustics", quiet=1)  # as an installed package is
    machine = f"{os.cpu_count()} cores, Python {platform.python_version()}, numpy {np.__version__}"
    print(f"Measured on {time.strftime('%Y-%m-%d')}, with {machine}.\n")
    print("| Name | What | Time | Baseline | Its time |\n| --- | --- | --- | --- | --- |")
    with tempfile.TemporaryDirectory() as scratch:
        for name in names:
            for row in GROUPS[name](Path(scratch)):
                cells = f"`{name}`", row.what, _shown(row.time), row.baseline, _shown(row.baseline_time)
                print(f"| {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main()
