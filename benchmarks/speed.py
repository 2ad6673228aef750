"""Speed, as ratios within one run. From the checkout: python benchmarks/speed.py

The ratings are compared with phonometry if it is installed, and LibreOffice is timed if it is. `calc` and the edits
are compared with release 1.0, which is taken from git.
"""

import compileall
import itertools
import json
import os
import platform
import random
import subprocess
import sys
import tempfile
import time
import timeit
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from importlib.metadata import version
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import numpy as np
import openpyxl
from libreoffice_edit import edit_time

import xl_acoustics as xa
from xl_acoustics.calc.bands import THIRDS
from xl_acoustics.cli.output import with_progress
from xl_acoustics.hosts.libreoffice import profile
from xl_acoustics.workbooks.kit.examples import NORDIC_HORIZONTAL, NORDIC_VERTICAL
from xl_acoustics.workbooks.room_pair.example import EXAMPLE

Row = tuple[str, str, str]  # what, measured, target
ROOT = Path(__file__).resolve().parent.parent
TEMPLATES = ROOT / "templates"
_FORMAT_1 = "b643481"
_MAKE_BUILDING = """
import json, pathlib, sys
from xl_acoustics.files.package import pack
from xl_acoustics.operations.create import filled_in
try:
    from xl_acoustics.workbooks.building import pair_rows  # where release 1.0 has it
except ImportError:
    from xl_acoustics.workbooks.building.example import pair_rows
pathlib.Path(sys.argv[1]).write_bytes(pack(filled_in("building", {"pairs": pair_rows(json.load(sys.stdin))}).parts()))
"""
_EDITS = (
    ("room_pair", "sep_length"),
    ("room_pair", "safety_margin"),
    ("building", "safety_margin"),
    ("quick_estimate", "sep_length"),
    ("element", "thickness_mm"),
    ("lining_test", "R_with"),
    ("field_test", "background"),
    ("impact_survey", "own_contour"),
)


def best(*timed: tuple[Callable[[], Any], int], rounds: int = 9) -> list[float]:
    """The least time of each call, run so many times a round. They take turns, so that all meet the same noise."""
    times = [
        [timeit.timeit(call, "gc.enable()", number=number) / number for call, number in timed] for _ in range(rounds)
    ]
    return [min(column) for column in zip(*times, strict=True)]


@contextmanager
def both_releases() -> Iterator[tuple[Path, Path]]:
    """This checkout and release 1.0, both compiled, as an installed package is."""
    with tempfile.TemporaryDirectory() as folder:
        (earlier := Path(folder) / _FORMAT_1).mkdir()
        archive = subprocess.run(["git", "archive", _FORMAT_1], cwd=ROOT, capture_output=True, check=True)
        subprocess.run(["tar", "-x", "-C", earlier], input=archive.stdout, check=True)
        for root in (ROOT, earlier):
            compileall.compile_dir(root / "xl_acoustics", quiet=1)
        yield ROOT, earlier


def process(*arguments: object, root: Path = ROOT) -> tuple[float, float]:
    """Seconds and peak megabytes of a Python process.

    A small process starts it, because a child's peak includes that of its parent at the time.
    """
    starter = (
        "import os, subprocess, sys, time; start = time.perf_counter();"
        "child = subprocess.Popen(sys.argv[1:], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL);"
        "_, status, usage = os.wait4(child.pid, 0); print(time.perf_counter() - start, usage.ru_maxrss / 1024);"
        "sys.exit(status != 0)"
    )
    command = [sys.executable, "-c", starter, sys.executable, *map(str, arguments)]
    seconds, megabytes = subprocess.run(command, cwd=root, capture_output=True, check=True).stdout.split()
    return float(seconds), float(megabytes)


def ratings() -> Iterator[Row]:
    block = (np.linspace(35, 65, 16) + np.random.default_rng(1).normal(0, 3, (100_000, 16))).round(1)
    one = itertools.cycle(block[:1000].tolist()).__next__  # never the same twice running

    def three(spectrum: Any) -> None:
        xa.rw_717(spectrum), xa.c_717(spectrum), xa.c_717(spectrum, "Ctr")

    ours = (lambda: three(one()), 1000), (lambda: three(block), 1)
    if not find_spec("phonometry"):
        single, whole = best(*ours)
        yield (
            "Rw, C and Ctr: one spectrum; in a block",
            f"{single * 1e6:.0f} µs; {whole / len(block) * 1e6:.2f} µs",
            "no peer",
        )
        return
    from phonometry import weighted_rating

    single, whole, peer = best(*ours, (lambda: weighted_rating(one()), 1000))
    in_block = whole / len(block)
    against = f"phonometry {version('phonometry')}'s {peer * 1e6:.0f} µs"
    yield (
        "Rw, C and Ctr of one spectrum, three calls",
        f"{single * 1e6:.0f} µs, {peer / single:.1f} × as fast as {against}",
        "2 ×",
    )
    yield "The same on 100,000 spectra, each", f"{in_block * 1e6:.2f} µs, {peer / in_block:.0f} × as fast", "40 ×"


def calc_beside_earlier(what: str, books: dict[Path, Path], rounds: int) -> Row:
    """`books` has each release's own workbook."""
    runs = [
        [process("-m", "xl_acoustics", "calc", book, root=root) for root, book in books.items()] for _ in range(rounds)
    ]
    (now, megabytes), (then, earlier_megabytes) = map(min, zip(*runs, strict=True))
    measured = (
        f"{now:.2f} s, {then / now:.1f} × as fast as {then:.2f} s; {megabytes:.0f} MB against {earlier_megabytes:.0f}"
    )
    return f"`calc` on {what}", measured, "1 ×"


def calc_command() -> Iterator[Row]:
    with both_releases() as roots:
        yield calc_beside_earlier("room_pair.xlsx", {root: root / "templates/room_pair.xlsx" for root in roots}, 15)
    path = TEMPLATES / "room_pair.xlsx"
    opening = ("-c", "import sys, openpyxl; openpyxl.load_workbook(sys.argv[1])", path)
    runs = [(process("-m", "xl_acoustics", "calc", path)[0], process(*opening)[0]) for _ in range(7)]
    ours, theirs = map(min, zip(*runs, strict=True))
    yield "The same beside openpyxl", f"{ours / theirs:.1f} × its {theirs:.2f} s to open the file", "at most 2.5 ×"


def varied_pairs(count: int) -> list[dict[str, Any]]:
    choose = random.Random(1)
    heavy = [row[0] for row in EXAMPLE["elements"][:7]]
    return [
        choose.choice([NORDIC_VERTICAL, NORDIC_HORIZONTAL])
        | {name: choose.uniform(2.5, 6) for name in ("sep_length", "sep_width", "source_depth", "receiving_depth")}
        | {name: choose.choice(heavy) for name in ("sep_element", "flank1_source", "flank2_receiving", "flank3_source")}
        for _ in range(count)
    ]


def many_pairs() -> Iterator[Row]:
    pairs, elements = varied_pairs(10_000), EXAMPLE["elements"]
    whole, singly = best(
        (lambda: xa.predict_room_pairs(pairs, elements), 1),
        (lambda: [xa.predict_room_pair(pair, elements) for pair in pairs[:300]], 1),
        rounds=5,
    )
    together, alone = whole / len(pairs), singly / 300
    yield (
        "10,000 room pairs in Python, each",
        f"{together * 1e6:.0f} µs, {alone / together:.0f} × as fast as {alone * 1e3:.1f} ms alone",
        "20 ×",
    )
    yield "Peak memory of that process", f"{process(__file__, 'only-pairs')[1]:.0f} MB", "under 500 MB"


def buildings() -> Iterator[Row]:
    with both_releases() as roots:
        for count in (200, 1100, 2000):
            books = {root: roots[1] / f"{root.name}-{count}.xlsx" for root in roots}
            pairs = json.dumps({f"pair {n}": pair for n, pair in enumerate(varied_pairs(count))})
            for root, book in books.items():
                subprocess.run([sys.executable, "-c", _MAKE_BUILDING, book], input=pairs.encode(), cwd=root, check=True)
            yield calc_beside_earlier(f"building.xlsx, {count:,} pairs", books, 5)


def copies() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as folder:
        book, out = TEMPLATES / "room_pair.xlsx", Path(folder) / "a.xlsx"
        commands = ("unfold", book, out), ("calc", book, "-o", out)
        runs = [[process("-m", "xl_acoustics", *command, "--force")[0] for command in commands] for _ in range(5)]
    unfolding, storing = map(min, zip(*runs, strict=True))
    yield "`unfold` on room_pair.xlsx", f"{unfolding:.1f} s, {unfolding / storing:.1f} × `calc -o`", "at most 3 ×"


def spectrum_files() -> Iterator[Row]:
    table = "Hz,R\n" + "".join(f"{band},{30.5 + at}\n" for at, band in enumerate(THIRDS))
    with tempfile.TemporaryDirectory() as folder:
        for count in (300, 3000):
            (path := Path(folder) / "a.csv").write_text(table * count)
            seconds = min(process("-m", "xl_acoustics", "rate", path)[0] for _ in range(3))
            yield f"`rate` on {count:,} stacked spectra", f"{seconds:.1f} s", "linear"


def meter_workbook() -> Iterator[Row]:
    """A reverberation workbook of the tests, with its sampled curves as long as a real one's."""
    workbook = openpyxl.load_workbook(next((ROOT / "tests/site_files/ld831").glob("*RT_Data*")))
    curves, choose = workbook.worksheets[-1], random.Random(1)
    for row in range(curves.max_row - 1, 15_000):
        curves.append([row / 200, *(round(choose.uniform(30, 90), 1) for _ in range(22))])
    with tempfile.TemporaryDirectory() as folder:
        path, out = Path(folder) / "meter.xlsx", Path(folder) / "test.xlsx"
        for what, title in (("", curves.title), (", on a sheet of unknown name", "Curves")):
            curves.title = title
            workbook.save(path)
            command = "site", path, "--decays", "*", "-o", out, "--force"
            seconds, megabytes = min(process("-m", "xl_acoustics", *command) for _ in range(3))
            measured = f"{seconds:.1f} s, {megabytes:.0f} MB"
            yield f"`site -o` on a meter's workbook with 15,000 sampled rows{what}", measured, "5 s, 500 MB"


def edits() -> Iterator[Row]:
    if not profile.find_program():
        return
    with both_releases() as roots:
        for edit in _EDITS:
            runs = [[edit_time(root, roots[1].parent, *edit) for root in roots] for _ in range(3)]
            now, then = map(min, zip(*runs, strict=True))
            measured = f"{now:.0f} ms, {then / now:.1f} × as fast as {then:.0f} ms"
            yield f"Editing `{edit[1]}` in {edit[0]}.xlsx", measured, "3 ×" if edit == _EDITS[0] else "1 ×"


def main() -> None:
    if sys.argv[1:] == ["only-pairs"]:
        xa.predict_room_pairs(varied_pairs(10_000), EXAMPLE["elements"])
        return
    groups = [
        group
        for group in (ratings, calc_command, many_pairs, buildings, copies, spectrum_files, meter_workbook, edits)
        if sys.argv[1:] in ([], [group.__name__])
    ]
    rows = [row for group in with_progress(groups, "Timing") for row in group()]
    print(
        f"{time.strftime('%Y-%m-%d')}, {os.cpu_count()} cores, Python {platform.python_version()}, numpy "
        f"{np.__version__}\n"
    )
    print("| What | Measured | Target |\n| --- | --- | --- |")
    print(*(f"| {' | '.join(row)} |" for row in rows), sep="\n")


if __name__ == "__main__":
    main()
