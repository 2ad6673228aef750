"""Clicks controls of the built add-in's tab, in pyopenvba's interpreter, through xlwings' server and the real runner.

What the interpreter lacks is stood in for: dialogs, OnTime, and the workbook in front. Each line of input is a click as
JSON, with the user's replies; each line of output is what then happened.
"""

import json
import os
import shutil
import sys
from pathlib import Path
from xml.etree import ElementTree

from pyopenvba import ExcelFile
from pyopenvba.interpreter import _values as vba
from pyopenvba.interpreter._objects import VBAObject
from vba_host import Dll, excel_with, without_declarations

from xl_acoustics.files.package import unpack
from xl_acoustics.hosts.excel import ribbon

STAND_INS = """
Function XlaMessageBox(owner, text, caption, style)
    XlaMessageBox = Desk.Message(text, style)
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
            "ontime": lambda _, macro: self.timers.append(macro),
            "workbooks": Thing(Open=lambda path: self.note("opened", path), Add=self.add),
        }
        self.model, self.timers = model, []

    def prepare(self, replies, book):
        self.replies, self.events, self.listings = replies, [], []
        self.members |= {"activeworkbook": vba.NOTHING, "activecell": vba.NOTHING}
        if not book:
            return
        shown = book.get("unsaved") or book["path"]

        def save():
            shutil.copy(shown, book["path"])
            workbook.members["saved"] = True
            self.note("saved", book["path"])

        workbook = Thing(
            Name=book["path"].replace("\\", "/").rpartition("/")[2],
            FullName=book["path"],
            Saved=not book.get("unsaved"),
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

    def add(self, kind):
        self.listings.append(self.model.vba_get("Workbooks").vba_get("Add", [kind]))
        return self.listings[-1]

    def listed(self):
        for book in self.listings:
            cells = book.vba_get("Worksheets", [1]).vba_get("UsedRange")
            assert cells.vba_get("HasFormula") is False
            values = cells.vba_get("Value2")
            rows = range(1, values.bounds[0][1] + 1)
            yield ["list", "\n".join(vba.to_text(values.get([row, 1])) for row in rows)]


def serve(addin):
    app = excel_with(addin, Dll())
    others = app.interpreter.host.global_object
    desk = Desk(others("application"))
    app.interpreter.host.global_object = lambda name: desk if name == "desk" else others(name)
    with ExcelFile(addin) as file:
        source = without_declarations(file.get_module("XlaMenu"))
    app.add_module(STAND_INS, name="Dialogs")
    app.add_module(source.replace("Application.", "Desk.").replace("InputBox(", "XlaInputBox("), name="XlaMenu")
    os.startfile = lambda path: desk.note("opened", path)
    tab = ElementTree.fromstring(unpack(Path(addin).read_bytes())[ribbon.PART])
    callbacks = {button.get("tag"): button.get("onAction") for button in tab.iterfind(".//{*}button")}
    for line in sys.stdin:
        click = json.loads(line)
        desk.prepare(click["replies"], click["book"])
        app.interpreter.run(callbacks.get(click["key"], ribbon.CALLBACK), [Thing(Tag=click["key"])])
        while desk.timers:
            app.interpreter.run(desk.timers.pop().removeprefix("'xl_acoustics.xlam'!"), [])
        assert desk.members["statusbar"] is False and not desk.replies, (desk.replies, desk.events)
        print(json.dumps([*desk.events, *desk.listed()]), flush=True)


if __name__ == "__main__":
    serve(sys.argv[1])
