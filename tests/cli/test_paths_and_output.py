"""What the commands do about Windows' shells, its code pages, and files that are open. Wine runs the real thing."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import click
import pytest
from support import ROOT, TEMPLATES, run

from xl_acoustics.cli.paths import PATH, paths_argument
from xl_acoustics.errors import InputError

FILES = ("b.csv", "a.csv", "~$a.csv", ".a.csv", "Job [2]/x 1.csv", "Job [2]/x [1].csv", "Job 2/y.csv", "Job 2/in/z.csv")


@pytest.fixture
def folder(tmp_path, monkeypatch):
    for name in FILES:
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).touch()
    monkeypatch.chdir(tmp_path)
    for variable in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(variable, str(tmp_path))
    return tmp_path


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("*.csv", ["a.csv", "b.csv"]),
        ("[bc].csv", ["b.csv"]),
        ("Job [2]/*.csv", ["Job [2]/x 1.csv", "Job [2]/x [1].csv"]),
        ("Job [2]/x [1].csv", ["Job [2]/x [1].csv"]),
        ("Job*/?.csv", ["Job 2/y.csv"]),
        ("Job 2/**/*.csv", ["Job 2/y.csv", "Job 2/in/z.csv"]),
        ("*.txt", ["*.txt"]),
        ("a.csv/*", ["a.csv/*"]),
        ("~$a.csv", ["~$a.csv"]),
    ],
)
def test_patterns_for_paths(folder, typed, meant):
    command = click.command()(paths_argument("paths", "PATH...")(lambda paths: paths))
    assert command([typed], standalone_mode=False) == tuple(map(Path, meant))


def test_a_single_path_is_never_guessed(folder):
    assert [PATH(text) for text in ("b*", "[a].csv", "~/b*")] == [Path("b.csv"), Path("[a].csv"), folder / "b.csv"]
    with pytest.raises(InputError, match="matches 2 files"):
        PATH("*.csv")
    assert "name one" in run("calc", "*.csv").stderr


@pytest.mark.parametrize("lock", ["~$book.xlsx", ".~lock.book.xlsx#"])
@pytest.mark.parametrize(
    ("source", "arguments"),
    [
        (TEMPLATES / "facade.xlsx", "calc book.xlsx --json"),
        (TEMPLATES / "facade.xlsx", "report book.xlsx -o out.docx --force"),
        (TEMPLATES / "element.xlsx", "freeze book.xlsx out.xlsx --force"),
        (TEMPLATES / "lining_test.xlsx", "unfold book.xlsx out.xlsx --force"),
        (TEMPLATES / "element.xlsx", "upgrade book.xlsx out.xlsx --force"),
        (TEMPLATES / "element.xlsx", "extract book.xlsx 1 out.xlsx"),
        (ROOT / "tests/site_files/library.xlsx", "rate book.xlsx"),
        (ROOT / "tests/site_files/office_workbook.xlsx", "site ."),
    ],
)
def test_reading_an_open_workbook_is_said_once(tmp_path, monkeypatch, source, arguments, lock):
    monkeypatch.chdir(tmp_path)
    shutil.copy(source, "book.xlsx")
    Path("~$another.xlsx").touch()
    closed = run(*arguments.split())
    Path(lock).touch()
    opened = run(*arguments.split())
    assert "last saved" not in closed.stderr and opened.stderr.count("book.xlsx is open") == 1
    assert (opened.exit_code, opened.stdout) == (closed.exit_code, closed.stdout)


def test_redirected_output_is_utf_8_whatever_the_code_page():
    command, environment = [sys.executable, "-m", "xl_acoustics"], os.environ | {"PYTHONIOENCODING": "cp1252"}
    page = subprocess.run([*command, "functions"], capture_output=True, env=environment).stdout.decode()
    refusal = subprocess.run([*command, "calc", "ΔR′ ≥ 5.xlsx"], capture_output=True, env=environment).stderr.decode()
    assert "′" in page and "Δ" in page and "ΔR′ ≥ 5.xlsx" in refusal


@pytest.mark.parametrize("choice", [r"east\*", r".\east\door.csv", "east/door.csv"])
def test_a_choice_of_measurements_may_be_written_with_backslashes(tmp_path, monkeypatch, choice):
    monkeypatch.chdir(tmp_path)
    for side in ("east", "west"):
        Path(side).mkdir()
        shutil.copy(ROOT / "tests/site_files/control_18_bands.csv", f"{side}/door.csv")
    assert run("rate", "*/door.csv", "--take", choice).stdout == run("rate", "east/door.csv").stdout != ""
