"""Runs the built add-in's own VBA from worksheet formulas, in pyopenvba's interpreter.

Only the two declared DLL calls are stood in for. On Windows or Wine they lead to xlwings' real DLL and COM server;
elsewhere to xlwings' real server code, with pywin32 replaced. Prints what it found as JSON: given the add-in alone,
for the shared cases; given a workbook too, the values of all its formulas.
"""

import ctypes
import datetime
import json
import re
import sys
from functools import cache
from itertools import product
from pathlib import Path
from types import SimpleNamespace
from unittest.mock import MagicMock

from host_cases import CASES, DATA, disagreements
from pyopenvba import ExcelFile
from pyopenvba.apps.excel import ExcelApplication, _arrays, _calc
from pyopenvba.apps.excel._engine_book import ERROR_NUMBERS, EngineBook, scalar
from pyopenvba.apps.excel._model import Range
from pyopenvba.formula._calc import registry as sheet_functions
from pyopenvba.formula._calc import values as sheet
from pyopenvba.formula._calc.functions import logical
from pyopenvba.interpreter import _values as vba
from pyopenvba.interpreter._objects import VBAObject, method

from xl_acoustics.cli import tune_process
from xl_acoustics.files.addresses import Area
from xl_acoustics.files.book import Book
from xl_acoustics.hosts.excel import doctor

ON_WINDOWS = sys.platform == "win32"
RANGES_READ = {}  # the values of ranges, which must be cleared before a cell is edited
STAND_INS = """
Function StrPtr(text)
    StrPtr = text
End Function
Function XlaLoadLibrary(path)
    XlaLoadLibrary = Dll.Load(path)
End Function
Function XLPyDLLActivateAuto(result, command, mode)
    Set result = Dll.Activate(command)
    XLPyDLLActivateAuto = 0
End Function
Sub Enter(cell, formula)
    Range(cell).Formula2 = formula
End Sub
"""


def not_wrapped(_):
    raise ValueError


def server_without_windows():
    sys.modules["matplotlib"] = None  # as in the real server
    import xlwings

    names = [
        "pythoncom",
        "pywintypes",
        "win32api",
        "win32con",
        "win32event",
        "win32gui",
        "win32process",
        "win32timezone",
    ]
    names += ["win32com", "win32com.client", "win32com.server"]
    names += [f"win32com.server.{name}" for name in ("dispatcher", "policy", "util")]
    for name in names:
        sys.modules[name] = MagicMock(__file__=name)
        parent, _, child = name.rpartition(".")
        if parent:
            setattr(sys.modules[parent], child, sys.modules[name])
    sys.modules["pywintypes"].configure_mock(TimeType=datetime.datetime, IID=str, com_error=OSError)
    kinds = {name: type(name, (), {}) for name in ("CDispatch", "CoClassBaseClass", "DispatchBaseClass")}
    sys.modules["win32com.client"].configure_mock(Dispatch=lambda it, **_: it, **kinds)
    sys.modules["win32com.server.util"].unwrap = not_wrapped
    ctypes.windll = ctypes.oledll = ctypes.PyDLL = MagicMock()
    from xlwings import _xlwindows, com_server, udfs

    xlwings.engines.add(xlwings.Engine(impl=_xlwindows.engine))
    xlwings.func, xlwings.arg = udfs.xlfunc, udfs.xlarg
    return com_server.XLPython()


def to_com(value):
    if isinstance(value, vba.VBAArray):
        cells = tuple(item if type(item) in (float, str) else to_com(item) for item in value.items)
        if len(value.bounds) == 1:
            return cells
        height = value.bounds[0][1] - value.bounds[0][0] + 1
        return tuple(cells[row::height] for row in range(height))  # VBA keeps them column by column
    if isinstance(value, vba.VBAErrorValue) or type(value).__name__ == "ExcelError":
        # pywin32 cannot send an error of our choice. It turns one that arrives into this number, so we send that.
        return 0x800A0000 - 2**32 + (getattr(value, "number", None) or ERROR_NUMBERS[value.name])
    return None if value is vba.EMPTY else float(value) if isinstance(value, vba.VBAInt) else value


def to_vba(value):
    if not isinstance(value, list | tuple):
        return vba.EMPTY if value is None else value
    if not isinstance(value[0], list | tuple):
        return vba.VBAArray([(0, len(value) - 1)], items=[to_vba(item) for item in value])
    by_column = [to_vba(item) for column in zip(*value, strict=True) for item in column]
    return vba.VBAArray([(0, len(value) - 1), (0, len(value[0]) - 1)], items=by_column)


class Server(VBAObject):
    def __init__(self, real):
        self.real = real

    @method
    def CallUDF(self, module, function, arguments):
        try:
            return to_vba(self.real.CallUDF(module, function, to_com(arguments)))
        except Exception as error:
            raise vba.error(440, str(error)) from None


class Dll(VBAObject):
    def __init__(self):
        self.commands, self.servers, self.broken = [], [], False
        self.local = None if ON_WINDOWS else server_without_windows()

    @method
    def Load(self, path):
        self.path = Path(path)
        return vba.VBAInt(int(not ON_WINDOWS or self.path.is_file()), "Long")

    @method
    def Activate(self, command):
        self.commands.append(command)
        if self.broken:
            raise vba.error(1000, "no Python")
        self.servers.append(Server(self.local or doctor.activate(self.path, command)))
        return self.servers[-1]

    def end_server(self):
        if ON_WINDOWS:
            doctor.activate(self.path, self.commands[-1], doctor.END)
        else:
            self.servers[-1].real = None


def without_declarations(source):
    return re.sub(r"(?m)^(Private Declare|Attribute \w+\.).*$", "", source)


def excel_with(addin, dll, workbook=None):
    app = ExcelApplication()
    if workbook:
        app.open_workbook(workbook)
    else:
        app.add_workbook()
    other_objects = app.interpreter.host.global_object
    app.interpreter.host.global_object = lambda name: dll if name == "dll" else other_objects(name)
    app.add_module(STAND_INS, name="StandIns")
    with ExcelFile(addin) as file:
        sources = {name: file.get_module(name) for name in ("XlaCore", "XlaFailures", "XlaFunctions")}
    for name, source in sources.items():
        app.add_module(without_declarations(source), name=name)

    def argument(value):
        if isinstance(value, sheet.Reference):
            area, page = value.area, app.workbook.sheet_named(value.area.sheet)
            corners = [
                page.vba_get("Cells", list(place)) for place in ((area.top, area.left), (area.bottom, area.right))
            ]
            return page.vba_get("Range", corners)
        if isinstance(value, sheet.Array):  # in which a blank is Empty, not an argument that is left out
            return to_vba([[None if isinstance(at, sheet.Empty) else argument(at) for at in row] for row in value.rows])
        if isinstance(value, sheet.CellError):
            return vba.VBAErrorValue(ERROR_NUMBERS[value.code])
        return vba.MISSING if isinstance(value, sheet.Empty) else value

    def result(value):
        if not isinstance(value, vba.VBAArray):
            return scalar(value)
        first, *second = (range(low, high + 1) for low, high in value.bounds)
        rows = [[[i, j] for j in second[0]] for i in first] if second else [[[i] for i in first]]
        return sheet.Array([[scalar(value.get(index)) for index in row] for row in rows])

    for name in re.findall(r"Public Function (\w+)", sources["XlaFunctions"]):
        register = sheet_functions.function(name, sheet_functions.R, minimum=0, maximum=60)
        register(lambda _, *values, name=name: result(app.interpreter.run(name, [argument(value) for value in values])))
    return app


def shown(value):
    """As JSON can hold it, with an error as its code."""
    codes = {number: code for code, number in ERROR_NUMBERS.items()}
    return codes[value.number] if isinstance(value, vba.VBAErrorValue) else value


@cache
def name_of_the_workbook(engine, name, page, find=EngineBook.defined_name):
    return None if page else find(engine, name, None)  # no formula of ours uses a sheet's own name


def choose_once(context, index, *choices):
    """The model's own CHOOSE, which would otherwise work a choice out again for each of an array's positions."""
    once = SimpleNamespace(operand=context.operand, number=context.number, array_of=context.array_of)
    once.evaluate = cache(context.evaluate)
    return logical.CHOOSE(once, index, *choices)


def read_once(cells, *, raw, read=Range._values):
    if cells.single:
        return read(cells, raw=raw)
    if (key := (cells.sheet, *cells.areas, raw)) not in RANGES_READ:
        RANGES_READ[key] = read(cells, raw=raw)
    return RANGES_READ[key]


def prepare_to_calculate(book, path):
    """Give the model Excel's ISFORMULA, and spare it searches: in this workbook, no name or cell is added."""
    calculated = {name: set(page.calculated) for name, page in Book.open(Path(path)).sheets.items()}

    def is_formula(_, cells):
        """The model answers for one cell only. Excel answers for each, and counts every cell of an array formula."""
        area = cells.area
        rows, columns = range(area.top, area.bottom + 1), range(area.left, area.right + 1)
        return sheet.Array([[(row, column) in calculated[area.sheet] for column in columns] for row in rows])

    sheet_functions.function("ISFORMULA", sheet_functions.REF)(is_formula)
    as_declared = sheet_functions.R, sheet_functions.LAZY
    sheet_functions.function("CHOOSE", *as_declared, maximum=255, legacy_as_cell=True)(choose_once)
    EngineBook.defined_name = name_of_the_workbook
    arrays = {
        (page.name, *place): (first, area)
        for page in book.sheets_
        for first, area in page.array_formulas.items()
        for place in product(range(area.top, area.bottom + 1), range(area.left, area.right + 1))
    }
    _arrays.array_at = _calc.array_at = lambda page, row, column: arrays.get((page.name, row, column))
    Range._values = read_once
    for page in book.sheets_:
        page.used_bounds = cache(page.used_bounds)


def recalculate(addin, workbook):
    sheets = Book.open(Path(workbook)).sheets
    app = excel_with(addin, Dll(), workbook)
    prepare_to_calculate(app.workbook, workbook)
    app.workbook.calculator.rebuild()
    found = {}
    for name, page in sheets.items():
        for row, column in page.calculated:
            value = app.workbook.sheet_named(name).vba_get("Cells", [row, column]).vba_get("Value2")
            is_error = isinstance(value, vba.VBAErrorValue)
            found[str(Area.at(name, (row, column)))] = [shown(value)] if is_error else to_com(value)
    return found


def try_cases(addin):
    dll = Dll()
    app = excel_with(addin, dll)
    rows = iter(range(1, 100_000, 40))

    def answer(formula):
        cell = f"Z{next(rows)}"
        app.interpreter.run("Enter", [cell, f"={formula}"])
        return shown(app.sheet(1).value(cell))

    for cell, value in DATA.items():
        if str(value).startswith("="):
            app.interpreter.run("Enter", [cell, value])
        else:
            app.sheet(1).set_value(cell, value if isinstance(value, str) else float(value))
    found = {"disagreements": disagreements([answer(formula) for formula in CASES]), "starts": len(dll.commands)}
    found["whole column"] = answer("RW_717(W:W)")
    dll.end_server()
    found["after its end"], found["commands"] = answer("RW_717(A1:P1)"), len(set(dll.commands))
    dll.end_server()
    dll.broken = True
    found["without Python"] = [answer("RW_717(A1:P1)") for _ in range(3)]
    found["failed starts"] = len(dll.commands) - 2
    return found


EXPECTED = {
    "disagreements": {},
    "starts": 1,
    "whole column": "#VALUE!",
    "after its end": 59,
    "commands": 2,
    "without Python": ["#REF!"] * 3,
    "failed starts": 1,
}

if __name__ == "__main__":
    tune_process()
    print(json.dumps(recalculate(*sys.argv[1:]) if sys.argv[2:] else try_cases(sys.argv[1])))
