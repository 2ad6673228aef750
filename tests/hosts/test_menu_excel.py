"""What each item of the menu does, from a click on Excel's tab in the VBA interpreter."""

import hashlib
import json
import os
import re
import shutil
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path
from xml.etree import ElementTree

import docx
import pytest
from pyopenvba import ExcelFile
from support import ROOT, TEMPLATES, filled, run, saved, saved_by_excel, shipped

from xl_acoustics._version import VERSION
from xl_acoustics.files import fingerprint, ready, remembered
from xl_acoustics.files.book import Book, cells_in
from xl_acoustics.files.package import unpack
from xl_acoustics.hosts import exchange, menu
from xl_acoustics.hosts.excel import ribbon
from xl_acoustics.hosts.excel.menu_job import MenuJob
from xl_acoustics.menu.actions import ACTIONS
from xl_acoustics.menu.making import QUANTITIES_IN_WORDS
from xl_acoustics.project.library import QUANTITIES
from xl_acoustics.workbooks.building import example as building
from xl_acoustics.workbooks.templates import TEMPLATES as TEMPLATE_NAMES

SITE_FILES = ROOT / "tests/site_files"
AS_SUGGESTED = OK = True
CANCEL = None


class Tab:
    def __init__(self, folder, process):
        self.addin, self.settings, self.process = folder / "xl_acoustics.xlam", folder / "settings.json", process

    def click(self, key, *replies, book=None, faults=(), **state):
        """What happened: the texts of each kind of event, joined."""
        click = {"key": key, "replies": replies, "faults": faults, "book": book and {"path": book, **state}}
        print(json.dumps(click, default=str), file=self.process.stdin, flush=True)
        happened = {}
        for kind, text in json.loads(self.process.stdout.readline()):
            happened[kind] = f"{happened[kind]}\n{text}" if kind in happened else text
        return happened


@contextmanager
def started_tab(folder):
    assert run("install", "excel", "--to", folder).exit_code == 0
    command = [sys.executable, ROOT / "tests/vba_tab.py", folder / "xl_acoustics.xlam"]
    environment = os.environ | {remembered.FILE_VARIABLE: str(folder / "settings.json")}
    environment[ready.FOLDER_VARIABLE] = str(folder / "ready")
    with subprocess.Popen(
        command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True, env=environment
    ) as process:
        yield Tab(folder, process)


@pytest.fixture(scope="module")
def running_tab(tmp_path_factory):
    with started_tab(tmp_path_factory.mktemp("tab")) as tab:
        yield tab


@pytest.fixture
def tab(running_tab):
    running_tab.settings.unlink(missing_ok=True)
    return running_tab


@pytest.fixture
def job(tmp_path):
    (folder := tmp_path / "Łukasz ø").mkdir()
    return folder


@pytest.fixture
def flat(job):
    return Path(shutil.copy(TEMPLATES / "room_pair.xlsx", job / "flat 3.xlsx"))


@pytest.fixture
def edited(tmp_path):
    return filled("room_pair", tmp_path / "edited.xlsx", sep_length=7.25)


def value(path, name):
    book = Book.open(Path(path))
    return cells_in(book.stored, book.named(name))[0][0]


def files(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def words_in(report):
    return "".join(docx.Document(report).element.xpath("//w:t/text()"))


def digest(path):
    return hashlib.sha256(path.read_bytes()).hexdigest()


def test_the_menu_lacks_no_template_action_or_quantity():
    keys = [item.key for item in menu.commands()]
    assert {key.partition(".")[0] for key in keys} == ACTIONS.keys() and len(set(keys)) == len(keys)
    assert {f"new_{kind}.{name}" for kind in ("blank", "example") for name in TEMPLATE_NAMES} <= set(keys)
    assert QUANTITIES_IN_WORDS.keys() == {"", *QUANTITIES}


def test_each_control_has_its_callback(tab):
    parts = unpack(tab.addin.read_bytes())
    assert ribbon.PART in [link.get("Target") for link in ElementTree.fromstring(parts["_rels/.rels"])]
    tree = ElementTree.fromstring(parts[ribbon.PART])
    ids = [each.get("id") for each in tree.iter() if each.get("id")]
    assert len(set(ids)) == len(ids) and all(re.fullmatch(r"[a-z]\w*", each) for each in ids)
    buttons = tree.findall(".//{*}button")
    assert [button.get("tag") for button in buttons] == [item.key for item in menu.commands()]
    with ExcelFile(tab.addin) as file:
        code = file.get_module("XlaMenu")
    assert all(f"Public Sub {button.get('onAction')}(control As Object)" in code for button in buttons)


def test_a_cell_or_a_button_has_nothing_of_the_tab_to_call(tab):
    with ExcelFile(tab.addin) as file:
        code = {name: file.get_module(name) for name in file.module_names()}
    own = code.pop("XlaMenu")
    assert not re.search(r"(?m)^(Public |Private )?Function ", own)
    assert re.findall(r"Public Sub (.*)\r", own) == ["XlaMenuClicked(control As Object)", "XlaMenuPoll()"]
    assert "menu_" not in "".join(code.values())
    assert "another release" in tab.click("new_blank.--help")["refusal"]


@pytest.mark.parametrize("template", TEMPLATE_NAMES)
def test_new(tab, job, template):
    for kind in ("blank", "example"):
        happened = tab.click(f"new_{kind}.{template}", job / kind)
        assert happened["opened"] == str(job / f"{kind}.xlsx") and happened.keys() == {"name", "progress", "opened"}
        assert fingerprint.template_of(Book.open(job / f"{kind}.xlsx")) == template
        assert bool(value(job / f"{kind}.xlsx", "project_subject")) == (kind == "example")


def test_a_field_test_from_meter_files(tab, job):
    folder = shutil.copytree(SITE_FILES / "xl2_site", job / "meter [1]")
    happened = tab.click("site", [folder], AS_SUGGESTED)
    assert happened["opened"] == str(job / "meter [1] field test.xlsx")
    assert "SLM_006" in str(Book.open(Path(happened["opened"])).stored["Measurements"])
    assert "Passed over" not in str(happened) and "Wrote" not in str(happened)


def test_load_spectra(tab, job, flat, edited):
    spectrum = shutil.copy(SITE_FILES / "control_18_bands.csv", job / "-door.csv")
    happened = tab.click("load", "R:", [spectrum], AS_SUGGESTED, book=flat, unsaved=edited)
    made = Book.open(job / "flat 3 with spectra.xlsx")
    assert happened["opened"].endswith("spectra.xlsx") and value(happened["opened"], "sep_length") == 7.25
    names = [
        [row[0] for row in cells_in(book.stored, book.named("spectra")) if row[0]] for book in (made, Book.open(flat))
    ]
    assert names[0] == [*names[1], "R"]


def test_load_spectra_offers_the_input_under_the_cursor_first(tab):
    area = shipped("field_test").named("background")
    happened = tab.click("load", "99", book=TEMPLATES / "field_test.xlsx", cursor=(area.sheet, *area.first))
    assert "\n1  background" in happened["choice"] and "'99' is no number from 1" in happened["refusal"]


@pytest.mark.parametrize("table", ["pairs", "pair_results"])
def test_the_row_is_that_of_the_cursor_whatever_the_pairs_are_called(tab, job, table):
    first, second = (list(row) for row in building.EXAMPLE["pairs"][:2])
    first[0], second[0] = "2", "1"
    book, area = filled("building", job / "block.xlsx", pairs=[first, second]), shipped("building").named(table)
    happened = tab.click("extract", AS_SUGGESTED, book=book, cursor=(area.sheet, area.top + 1, 5))
    assert value(happened["opened"], "project_subject") == "1"
    assert "click a pair's row" in tab.click("extract", book=book, cursor=(area.sheet, area.top - 1, 1))["refusal"]


def test_a_pair_opens_from_the_summarys_list(tab, job):
    book, worst = filled("building", job / "block.xlsx"), shipped("building").named("worst_pairs")
    happened = tab.click("extract", AS_SUGGESTED, book=book, cursor=(worst.sheet, worst.top + 4, 2))
    assert value(happened["opened"], "project_subject") == shipped("building").stored["Summary"][worst.top + 3, 1]


@pytest.mark.parametrize(("key", "words"), [("unfold", "unfolded"), ("freeze", "frozen"), ("upgrade", "upgraded")])
def test_a_copy_has_the_unsaved_edits_and_the_original_stays(tab, job, flat, edited, key, words):
    before = flat.read_bytes()
    happened = tab.click(key, AS_SUGGESTED, book=flat, unsaved=edited)
    assert happened["opened"] == str(job / f"flat 3 {words}.xlsx") and words in happened["progress"]
    assert value(happened["opened"], "sep_length") == 7.25 and flat.read_bytes() == before
    assert fingerprint.is_copy(Book.open(Path(happened["opened"]))) == (key != "upgrade")


def test_repair_links(tab, job, flat):
    tied = saved_by_excel(flat, job / "tied.xlsx", "", "file:///C:/Users/other/xl_acoustics.xlam")
    assert "Repair links frees them" in tab.click("audit", book=tied)["list"]
    happened = tab.click("repair", AS_SUGGESTED, book=tied)
    assert not [formula for formula in Book.open(Path(happened["opened"])).formulas if "[1]!" in formula.text]


def test_a_report_saves_the_edits_first_and_has_that_files_fingerprint(tab, job, flat, edited):
    (job / "~$flat 3.xlsx").touch()
    happened = tab.click("report", OK, AS_SUGGESTED, book=flat, unsaved=edited)
    assert "Save your changes to flat 3.xlsx?" in happened["confirm"] and "message" not in happened
    assert happened["opened"] == str(job / "flat 3.docx") and value(flat, "sep_length") == 7.25
    assert digest(flat) in words_in(job / "flat 3.docx")
    assert "opened by Excel's own process" in happened  # what our Python starts is ended with Excel


@pytest.mark.parametrize("location", ["Book1", "https://example.invalid/flat 3.xlsx"])
def test_a_report_on_what_is_no_file_keeps_a_copy(tab, job, edited, location):
    happened = tab.click("report", OK, job / "kept.xlsx", job / "report", book=location, unsaved=edited)
    text = words_in(job / "report.docx")
    assert "saved" not in happened and "kept.xlsx" in text and digest(job / "kept.xlsx") in text


def test_variants(tab, job, flat, edited):
    assert "the first already" in tab.click("variants", [flat], book=flat)["refusal"]
    text = words_in(tab.click("variants", [flat, edited], AS_SUGGESTED, book=flat)["opened"])
    assert [text.count(digest(path)) for path in (flat, edited)] == [1, 1]


@pytest.mark.parametrize(
    ("key", "replies"),
    [
        ("new_blank.facade", []),
        ("site", []),
        ("site", [[SITE_FILES]]),
        ("load", []),
        ("load", ["R:"]),
        ("load", ["R:", [SITE_FILES / "control_18_bands.csv"]]),
        ("report", []),
        ("report", [OK]),
        ("variants", [[TEMPLATES / "room_pair.xlsx"], OK]),
        ("unfold", []),
        ("choose_setting.language", []),
        ("choose_setting.logo", []),
        ("forget_setting", []),
        ("write_words", []),
    ],
)
def test_cancel_does_nothing(tab, job, flat, edited, key, replies):
    before = files(job)
    happened = tab.click(key, *replies, CANCEL, book=flat, unsaved=edited)
    assert happened.keys() <= {"name", "picker", "confirm", "choice"}
    assert files(job) == before and not tab.settings.exists()


def test_nothing_is_replaced_unasked(tab, job, flat):
    for name in ("other.xlsx", "open.xlsx", "~$open.xlsx", "flat 3 frozen.xlsx"):
        (job / name).write_text("mine")
    before = files(job)
    assert "never replaced" in tab.click("freeze", job / "flat 3", book=flat)["refusal"]
    assert "never replaced" in tab.click("new_blank.element", flat, book=flat)["refusal"]
    assert "it is open" in tab.click("freeze", job / "open.xlsx", book=flat)["refusal"]
    happened = tab.click("freeze", job / "other", CANCEL, book=flat)
    assert happened["confirm"] == f"Replace {job / 'other.xlsx'}?" and happened["name"].endswith("frozen 2.xlsx")
    assert files(job) == before
    tab.click("new_blank.element", job / "other.xlsx", OK, book=flat)
    assert fingerprint.template_of(Book.open(job / "other.xlsx")) == "element"


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no such names")
def test_names_stay_data(tab, job):
    (job / "a b.csv").write_text("mine")
    for name in ("a*.csv", "--force \"$(x)\" 'y';\n%OS% #1.csv"):
        tab.click("write_words", job / name)
        assert "key" in (job / name).read_text(encoding="utf-8")
    assert (job / "a b.csv").read_text() == "mine" and len(files(job)) == 3


def test_a_refusal_names_its_cause_and_no_scratch_file(tab, job):
    book = filled("room_pair", job / "flat 3.xlsx", sep_length=-1)
    happened = tab.click("report", AS_SUGGESTED, book=book)
    assert happened["refusal"].startswith("Not done: flat 3.xlsx: a workbook with errors is not reported")
    assert "sep_length" in happened["refusal"] and "opened" not in happened and len(files(job)) == 1
    assert "open a workbook first" in tab.click("audit")["refusal"]
    assert "not on this computer" in tab.click("write_words", "https://example.invalid/words.csv")["refusal"]
    assert "cannot write" in tab.click("write_words", job / "gone" / "words.csv")["refusal"]


def test_audit_lists_what_calc_says_of_unsaved_edits(tab, tmp_path, flat):
    sound = tab.click("audit", book=flat)["list"]
    assert sound.splitlines()[1] == "The formulas are the template's own."
    assert "No check has a warning" in sound and "The verdict is: met." in sound and "result_" not in sound
    listed = tab.click("audit", book=flat, unsaved=filled("room_pair", tmp_path / "a.xlsx", sep_width=-5))["list"]
    assert listed.startswith("Audit of flat 3.xlsx") and re.search("What is wrong\n.*-5 is outside", listed)


def test_explain(tab, job):
    cells = {"A1": 200, "A2": 0.2, "B1": '=IF(A1>0,RW_717(R_MASS("concrete",A1)),RW_MASS(1))', "C1": "=B1"}
    book = saved(job / "own.xlsx", cells | {"B2": '=R_MASS("concrete",A2)'})
    texts = []
    for row, column in ((1, 3), (2, 2), (1, 1)):
        happened = tab.click("explain", book=book, cursor=("Sheet", row, column))
        texts.append(happened.get("message") or happened["list"])
    assert all(words in texts[0] for words in ("C1 is 59", "comes from Sheet!B1", "Sheet!A1: 200", "ISO 717-1"))
    assert "RW_MASS(mass" not in texts[0] and "Were metres meant?" in texts[1] and "no formula" in texts[2]


def test_help(tab):
    listed = tab.click("help")["list"]
    assert all(item.label.rstrip("…") in listed for item in menu.commands()) and "RW_717(spectrum" in listed


def test_a_refusal_by_excel_or_windows_keeps_its_number_and_text(tab, job):
    book = shutil.copy(TEMPLATES / "facade.xlsx", job)
    happened = tab.click("freeze", AS_SUGGESTED, book=book, faults=["refuses to open"])
    assert "did not open: error 1004: Excel is busy" in happened["message"]
    happened = tab.click("report", AS_SUGGESTED, book=book, faults=["has no Word"])
    assert "ShellExecute gave 31" in " ".join(happened.values()) and (job / "facade.docx").exists()


def test_the_check_calls_opens_and_edits_in_excel(tab, flat):
    listed = tab.click("doctor", book=flat)["list"]
    steps = listed[listed.index("ok       =RW_717") :].partition("\n\n")[0].splitlines()
    assert [line[:2] for line in steps] == ["ok"] * 6, listed
    assert all(words in listed for words in ("Excel 16.0", "decimal mark ,", f"xl_acoustics {VERSION}", "xlwings 0."))
    assert "System: error 438" in listed and "flat 3" not in listed  # the stand-in has no OperatingSystem


@pytest.mark.parametrize(
    ("fault", "words"), [("stays stale", "R′w is 57, and in calc 5"), ("refuses to open", "error 1004: Excel is busy")]
)
def test_the_check_names_what_went_wrong(tab, fault, words):
    listed = tab.click("doctor", faults=[fault])["list"]
    assert listed.startswith("Check of the installation: PROBLEM") and words in listed


def test_a_runner_that_dies_leaves_its_error(monkeypatch):
    monkeypatch.setattr(exchange, "RUNNER_MODULE", "no_such_runner")
    job = MenuJob("help")
    while (question := job.question()) == ["wait"]:
        pass
    assert question[0] == "lost" and "status 1" in question[2] and "No module named no_such_runner" in question[2]


def test_without_python_the_check_still_ends_with_the_error_to_copy(tmp_path):
    with started_tab(tmp_path) as tab:
        happened = tab.click("doctor", faults=["cannot start Python"])
    assert "error 1000: no Python" in happened["refusal"]
    assert all(
        words in happened["list"] for words in ("PROBLEM", "Excel 16.0", "calling Python: error 1000: no Python")
    )


@pytest.mark.parametrize("stops_it", [OK, CANCEL])
def test_there_is_a_way_out_when_excel_drops_the_poll(tab, job, stops_it):
    shutil.rmtree(tab.addin.with_name("ready"), ignore_errors=True)  # copying a ready one would end too soon
    assert "opened" not in tab.click("new_example.room_pair", job / "new.xlsx", faults=["drops timers"])
    happened = tab.click("show_settings", stops_it)
    assert "still at work" in happened["confirm"] and ("opened" in happened) != bool(stops_it)
    assert ("Language" in happened.get("message", "")) == bool(stops_it)


def test_settings_are_remembered_and_flags_overrule_them(tab, job, flat, monkeypatch):
    letterhead = docx.Document()
    letterhead.sections[0].footer.paragraphs[0].text = "Our office"
    letterhead.save(job / "office.docx")
    (job / "words.csv").write_text("key,nb\ndecimal mark,·\n", encoding="utf-8")
    assert "refusal" in tab.click("choose_setting.logo", [job / "words.csv"]) and not tab.settings.exists()
    tab.click("choose_setting.logo", [shutil.copy(ROOT / "docs/summary.png", job)])
    tab.click("choose_setting.letterhead", [job / "office.docx"])
    tab.click("choose_setting.words", [job / "words.csv"])
    tab.click("choose_setting.language", "nb")
    assert "Organisation: Lyd & Søn" in tab.click("choose_setting.organisation", " Lyd & Søn ")["message"]
    assert f"Language: nb\nLetterhead: {job / 'office.docx'}" in tab.click("show_settings")["message"]

    def dress(path):
        section = docx.Document(path).sections[0]
        has_logo = bool(section.header._element.xpath("//w:drawing"))
        return bool(re.search(r"\d·\d", words_in(path))), "Our office" in section.footer._element.xml, has_logo

    assert dress(tab.click("report", AS_SUGGESTED, book=flat)["opened"]) == (True, True, True)
    monkeypatch.setenv(remembered.FILE_VARIABLE, str(tab.settings))
    run("report", flat, "-o", job / "a.docx", "--language", "en")
    run("report", flat, "-o", job / "b.docx", "--no-settings")
    assert [dress(job / "a.docx"), dress(job / "b.docx")] == [(False, True, True), (False, False, False)]
    (job / "summary.png").unlink()
    assert "the remembered logo" in run("report", flat, "-o", job / "c.docx").stderr
    assert "Logo: not chosen" in tab.click("forget_setting", "Logo")["message"]
    assert remembered.recalled().keys() == {"language", "letterhead", "organisation", "words"}


def test_damaged_settings_are_named_and_can_be_forgotten(tab):
    tab.settings.write_text("[")
    assert "cannot be read" in tab.click("show_settings")["refusal"]
    assert "Language: not chosen" in tab.click("forget_setting", "All")["message"]


def test_new_starts_with_the_remembered_library(tab, job):
    office = filled("room_pair", job / "office.xlsx", elements=[["our wall", "brick", 230]])
    wrong = filled("room_pair", job / "wrong.xlsx", elements=[["our wall", "no such stone", 230]])
    assert "no such stone" in tab.click("choose_setting.library", [wrong])["refusal"]
    tab.click("choose_setting.library", [office])
    made = Book.open(Path(tab.click("new_blank.facade", job / "new.xlsx")["opened"]))
    assert cells_in(made.stored, made.named("elements"))[0][0] == "our wall"
