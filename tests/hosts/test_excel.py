import json
import subprocess
import sys
from xml.etree import ElementTree

import pytest
import pyvbaanalysis
from office import without_stored_values
from pyopenvba import ExcelFile
from support import ROOT, run, shipped
from vba_host import EXPECTED

from xl_acoustics.cells.values import CellError
from xl_acoustics.files.addresses import Area
from xl_acoustics.files.package import unpack
from xl_acoustics.functions import REGISTRY
from xl_acoustics.hosts.basic_text import literal
from xl_acoustics.hosts.headless import calculate
from xl_acoustics.operations.create import SHIPPED
from xl_acoustics.operations.results import same


@pytest.fixture(scope="session")  # not of the module, whose tests would then all go to one worker
def addin(tmp_path_factory):
    folder = tmp_path_factory.mktemp("addin")
    for _ in range(2):
        assert run("install", "excel", "--to", folder).exit_code == 0
    return folder / "xl_acoustics.xlam"


def in_the_model(*files):
    """In a process of its own, since it replaces pywin32 and adds functions to pyopenvba's."""
    script = ROOT / "tests" / "vba_host.py"
    done = subprocess.run([sys.executable, script, *files], capture_output=True, text=True, timeout=300)
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


def test_the_vba_reaches_every_function_through_xlwings(addin):
    assert in_the_model(addin) == EXPECTED


@pytest.mark.parametrize("name", SHIPPED)
def test_a_model_of_excel_agrees_with_calc_in_every_cell(addin, tmp_path, name):
    ours = calculate(shipped(name))
    (path := tmp_path / "book.xlsx").write_bytes(without_stored_values(ours.book, {}))
    found = in_the_model(addin, path)
    theirs = {cell: CellError(*value) if isinstance(value, list) else value for cell, value in found.items()}
    expected = {
        str(Area.at(sheet, place)): ours.values[sheet][place]
        for sheet in ours.book.sheets
        for place in ours.book.sheets[sheet].calculated
    }
    assert len(expected) > 100 and theirs.keys() == expected.keys()
    assert {cell: (value, theirs[cell]) for cell, value in expected.items() if not same(value, theirs[cell])} == {}


def test_the_vba_passes_analysis(addin):
    found = pyvbaanalysis.analyze_office_file(addin)
    assert {"XlaCore", "XlaFunctions"} <= found.keys()
    assert [each for diagnostics in found.values() for each in diagnostics] == []


def test_nothing_in_the_addin_reads_a_workbook_for_settings(addin):
    with ExcelFile(addin) as file:
        code = "".join(file.get_module(name) for name in file.module_names())
        tab = file.get_module("XlaMenu")
    assert not [word for word in (".conf", "Application.Caller", "Environ") if word in code]
    assert "ActiveWorkbook" not in code.replace(tab, "")  # the tab's items work on it


def test_every_function_and_argument_has_wizard_help(addin):
    workbook = ElementTree.fromstring(unpack(addin.read_bytes())["xl/workbook.xml"])
    helps = {entry.get("name"): [text.text for text in entry[0]] for entry in workbook.iterfind(".//{*}definedName")}
    with ExcelFile(addin) as file:
        code = file.get_module("XlaFunctions")
    for name, function in REGISTRY.items():
        assert f'Attribute {name}.VB_Description = "' in code
        assert len(helps[name]) == len(function.parameters)
        assert all(0 < len(text) <= 255 for text in helps[name])


def test_a_path_outside_the_code_page_is_refused(tmp_path):
    done = run("install", "excel", "--to", tmp_path, "--python", "C:\\Users\\\U0001f3e0Łukasz\\python.exe")
    assert done.exit_code == 1 and "code page" in done.stderr
    assert not list(tmp_path.iterdir())


def test_text_stays_text_in_vba():
    assert literal('a" & Shell("x")\nå') == '"a"" & Shell(""x"")" & ChrW(10) & ChrW(229)'


@pytest.mark.skipif(sys.platform == "win32", reason="would install into the real Excel")
def test_other_systems_are_told_what_works():
    done = run("install", "excel")
    assert done.exit_code == 1 and "install libreoffice" in done.stderr
