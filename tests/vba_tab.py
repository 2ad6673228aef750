"""Clicks controls of the built add-in's tab, in pyopenvba's interpreter, through xlwings' server and the real runner.

What the interpreter lacks is stood in for: dialogs, OnTime, SaveCopyAs, and the workbook in front.
Each line of input is a click as JSON, with the user's replies and the faults that Excel is to have;
each line of output is what then happened.
"""

import json
import os
import shutil
import sys
import time
from pathlib import Path
from xml.etree import ElementTree

from pyopenvba import ExcelFile
from pyopenvba.interpreter import _values as vba
from pyopenvba.interpreter._objects import VBAObject
from vba_host import RANGES_READ, Dll, excel_with, prepare_to_calculate, shown, to_com, without_declarations

from xl_acoustics.cells.values import CellError
from xl_acoustics.cli import tune_process
from xl_acoustics.files.book import Book
from xl_acoustics.files.package import pack, unpack
from xl_acoustics.files.sheet_xml import Stored, with_changes
from xl_acoustics.hosts.excel import ribbon

STAND_INS = """
Function XlaMessageBox(owner, text, caption, style)
    XlaMessageBox = Desk.Message(text, style)
End Function
Function XlaShellExecute(owner, verb, file, arguments, folder, show)
    XlaShellExecute = Desk.ShellExecute(file)
End Function
Function XlaInputBox(prompt, title, first)
    XlaInputBox = Desk.Typed(prompt)
End Function
"""
KINDS_OF_MESSAGE = {33: "confirm", 48: "refusal", 64: "message"}


class Thing(VBAObject):
    """An object with these members. Functions are its methods."""

    def __init__(self, **members):
        self.members = {name.lower(): value for name, value in members.items()}

    def vba_member(self, name):
        return None

    def vba_get(self, name, args=(), named=None):
        if name.lower() not in self.members:
            raise vba.error(438, name)
        value = self.members[name.lower()]
        value = value(*args) if callable(value) else value
        return vba.EMPTY if value is None else vba.VBAInt(value, "Long") if type(value) is int else value

    def vba_set(self, name, value, args=(), named=None, *, by_ref=False):
        assert name.lower() in self.members, name
        self.members[name.lower()] = value


class Desk(Thing):
    """Excel's Application, with a user in front of it. A reply of None is Cancel."""

    def __init__(self, model):
        super().__init__(Hwnd=0, PathSeparator=os.sep, StatusBar=False, ActiveWorkbook=None, ActiveCell=None)
        self.members |= {
            "message": self.message,
            "typed": self.typed,
            "filedialog": self.dialog,
            "getsaveasfilename": self.name,
            "ontime": self.on_time,
            "shellexecute": self.shell_execute,
            "workbooks": Thing(Open=self.open, Add=self.add),
            "version": "16.0",
            "build": 1,
            "thisworkbook": Thing(FullName="xl_acoustics.xlam"),
            "calculation": -4105,
            "enableevents": True,
            "international": lambda index: {1: 45, 3: ",", 5: ";"}[int(index)],
        }
        self.model, self.timers = model, []

    def prepare(self, replies, book, faults):
        self.replies, self.faults, self.events, self.listings = replies, faults, [], []
        self.members |= {"activeworkbook": vba.NOTHING, "activecell": vba.NOTHING}
        if not book:
            return
        shown = book.get("unsaved") or book["path"]

        def save():
            if "syncs late" not in self.faults:
                shutil.copy(shown, book["path"])
            workbook.members["saved"] = True
            self.note("saved", book["path"])

        workbook = Thing(
            Name=book["path"].replace("\\", "/").rpartition("/")[2],
            FullName=book.get("address", book["path"]),
            Saved=book.get("is_saved", not book.get("unsaved")),
            ReadOnly=book.get("read_only", False),
            SaveCopyAs=lambda path: shutil.copy(shown, path),
            Save=save,
        )
        sheet, row, column = book.get("cursor", ("Summary", 1, 1))
        cell = Thing(Worksheet=Thing(Name=sheet), Row=row, Column=column)
        self.members |= {"activeworkbook": workbook, "activecell": cell}

    def vba_set(self, name, value, *rest, **options):
        if name == "StatusBar" and value:
            self.note("progress", value)
        super().vba_set(name, value)

    def note(self, kind, text):
        self.events.append([kind, text])

    def reply(self, kind, text):
        self.note(kind, text)
        return self.replies.pop(0) if self.replies else None

    def message(self, text, style):
        kind = KINDS_OF_MESSAGE[int(style)]
        if kind == "confirm":
            return 1 if self.reply(kind, text) else 2
        self.note(kind, text)
        return 1

    def typed(self, prompt):
        """A reply names an option by its start."""
        reply = self.reply("choice", prompt) or ""
        numbered = (line.partition("  ") for line in prompt.splitlines())
        return next((number for number, _, option in numbered if reply and option.startswith(reply)), reply)

    def name(self, suggested, kinds, index, title):
        reply = self.reply("name", suggested)
        return suggested if reply is True else reply or False

    def dialog(self, kind):
        def show():
            paths = self.reply("picker", picker.members["title"]) or []
            assert len(paths) < 2 or picker.members["allowmultiselect"]
            picker.members["selecteditems"] = Thing(Count=len(paths), Item=lambda number: paths[int(number) - 1])
            return -1 if paths else 0

        filters = Thing(Clear=None, Add=lambda *_: None)
        picker = Thing(Title="", InitialFileName="", AllowMultiSelect=False, Filters=filters, Show=show)
        return picker

    def on_time(self, _, macro):
        if self.replies or "drops timers" not in self.faults:
            self.timers.append(macro)

    def shell_execute(self, path):
        if "has no Word" in self.faults:
            return 31
        self.note("opened", path)
        self.note("opened by Excel's own process", path)
        return 42

    def open(self, path):
        """Only the workbook of Check the installation is really opened, in the model."""
        if "refuses to open" in self.faults:
            raise vba.error(1004, "Excel is busy")
        if not path.endswith("xl_acoustics check.xlsx"):
            return self.note("opened", path)
        book = self.model.vba_get("Workbooks").vba_get("Open", [path])
        prepare_to_calculate(book, path)
        book.calculator.rebuild()

        def sheet_to_edit(name):
            RANGES_READ.clear()
            return Thing(Range=lambda _: Thing(Value2=None)) if "stays stale" in self.faults else book.sheet_named(name)

        return Thing(
            Worksheets=sheet_to_edit,
            SaveCopyAs=lambda copy: save_values(book, Book.open(Path(path)), Path(copy)),
            Close=lambda saves: book.vba_get("Close", [saves]),
        )

    def add(self, kind):
        book = self.model.vba_get("Workbooks").vba_get("Add", [kind])

        def close(saves):
            self.listings.remove(book)
            book.vba_get("Close", [saves])

        self.listings.append(book)
        return Thing(Worksheets=lambda number: book.vba_get("Worksheets", [number]), Saved=False, Close=close)

    def listed(self):
        for book in self.listings:
            cells = book.vba_get("Worksheets", [1]).vba_get("UsedRange")
            assert cells.vba_get("HasFormula") is False
            values = cells.vba_get("Value2")
            rows = range(1, values.bounds[0][1] + 1)
            yield ["list", "\n".join(vba.to_text(values.get([row, 1])) for row in rows)]


def save_values(model, original, path):
    """Write the original with the values that the model now has."""
    parts = dict(original.parts)
    for name, sheet in original.sheets.items():
        changes = {}
        for place in sheet.calculated:
            value = model.sheet_named(name).vba_get("Cells", list(place)).vba_get("Value2")
            changes[place] = Stored(CellError(shown(value)) if isinstance(value, vba.VBAErrorValue) else to_com(value))
        parts[sheet.part] = with_changes(parts[sheet.part], changes)
    path.write_bytes(pack(parts, compress=False))


def serve(addin):
    dll = Dll()
    app = excel_with(addin, dll)
    others = app.interpreter.host.global_object
    desk = Desk(others("application"))
    app.interpreter.host.global_object = lambda name: desk if name == "desk" else others(name)
    with ExcelFile(addin) as file:
        sources = {name: without_declarations(file.get_module(name)) for name in ("XlaTrial", "XlaMenu")}
    app.add_module(STAND_INS, name="Dialogs")
    for name, source in sources.items():
        app.add_module(source.replace("Application.", "Desk.").replace("InputBox(", "XlaInputBox("), name=name)
    tab = ElementTree.fromstring(unpack(Path(addin).read_bytes())[ribbon.PART])
    callbacks = {button.get("tag"): button.get("onAction") for button in tab.iterfind(".//{*}button")}
    for line in sys.stdin:
        click = json.loads(line)
        desk.prepare(click["replies"], click["book"], click.get("faults", []))
        dll.broken = "cannot start Python" in desk.faults
        app.interpreter.run(callbacks.get(click["key"], ribbon.CALLBACK), [Thing(Tag=click["key"])])
        while desk.timers:
            time.sleep(0.05)  # polling without a pause would take a whole core from the command
            app.interpreter.run(desk.timers.pop().removeprefix("'xl_acoustics.xlam'!"), [])
        is_finished = desk.members["statusbar"] is False or "drops timers" in desk.faults
        assert is_finished and not desk.replies, (desk.replies, desk.events)
        print(json.dumps([*desk.events, *desk.listed()]), flush=True)


if __name__ == "__main__":
    tune_process()
    serve(sys.argv[1])
