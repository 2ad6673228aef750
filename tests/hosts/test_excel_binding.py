"""The VBA that enters calls again, in pyopenvba's interpreter. The workbook is a stand-in for Excel's."""

import re

import pytest
from pyopenvba.apps.excel import ExcelApplication
from support import TEMPLATES, add_in_calls

from xl_acoustics.files.book import Book
from xl_acoustics.hosts.excel.vba import Interpreter, modules

STAND_INS = {
    "Book": """
Public Worksheets As New Collection, Application As Object, Calculation As Long, Known As New Collection
Public RefersTo As String, Entered As String, IsBound As Boolean
Function Names(name)
    Set Names = Known(name)
End Function
""",
    "Sheet": """
Public UsedRange As Object, Formula As Variant, AllCells As New Collection
Function Cells(r, c)
    Set Cells = AllCells(c)
End Function
""",
    "Cell": """
Public Owner As Object, CurrentArray As Object, Text As String, Row As Long, Column As Long
Public HasArray As Boolean, HasFormula As Boolean, Value2 As Variant
Property Get Formula()
    Formula = Text
End Property
Property Let Formula(value)
    Owner.Entered = Owner.Entered & "cell " & value & vbLf
End Property
Property Let FormulaArray(value)
    Owner.Entered = Owner.Entered & "array " & value & vbLf
End Property
Sub Replace(what, by, part)
    Owner.Entered = Owner.Entered & "replace " & what & " by " & by & vbLf
End Sub
Sub Calculate()
    If Not Owner.IsBound Then Value2 = CVErr(2029)
End Sub
""",
}
OPENING = """
Function Opened(formulas, isOurs, isBound)
    Dim book As New Book, sheet As New Sheet, cell As Cell, first As Cell, all(), texts, c As Long
    texts = Split(formulas, vbLf)
    ReDim all(1 To 1, 1 To UBound(texts) + 1)
    For c = 1 To UBound(texts) + 1
        Set cell = New Cell
        cell.HasArray = Left(texts(c - 1), 1) = "{"
        cell.Text = IIf(cell.HasArray, Mid(texts(c - 1), 2), texts(c - 1))
        If c = 1 Then Set first = cell Else If texts(c - 1) <> texts(c - 2) Then Set first = cell
        Set cell.CurrentArray = first
        Set cell.Owner = book
        cell.Column = c
        cell.HasFormula = True
        cell.Value2 = 59
        all(1, c) = cell.Text
        sheet.AllCells.Add cell
    Next c
    sheet.Formula = all
    Set sheet.UsedRange = sheet
    Set book.Application = book
    book.Worksheets.Add sheet
    book.RefersTo = "=About!$B$5"
    book.IsBound = isBound
    book.Calculation = 7
    If isOurs Then book.Known.Add book, "about_template"
    XlaBind book
    Opened = book.Entered & book.Calculation
End Function
"""
OTHERS = ["=SUM(A1)", '="RW_717(x)"', "=Other.xlam!STC(A1)", "=MY_STC(A1)", "text"]
BARE = [
    "=RW_717(A1:P1)",
    '=IFERROR(STC(A1:P1),"a(")',
    '{=IF(x,R_MASS("concrete",200),"")',
    '{=IF(x,R_MASS("concrete",200),"")',
]


@pytest.fixture(scope="module")
def opened():
    app = ExcelApplication()
    app.add_workbook()
    for name, source in STAND_INS.items():
        app.add_module(source, name=name, kind="class")
    app.add_module(modules(Interpreter("python", "dlls"))["XlaBinding"], name="XlaBinding")
    app.add_module(OPENING, name="Opening")

    def entered(formulas, is_ours=True, is_bound=True):
        *lines, calculation = app.interpreter.run("Opened", ["\n".join(formulas), is_ours, is_bound]).split("\n")
        assert calculation == "7"
        return lines

    return entered


def test_nothing_is_done_to_calls_that_work_or_to_another_workbook(opened):
    assert opened(OTHERS + BARE) == []
    assert opened([*BARE, "=[1]!STC(A1)"], is_ours=False, is_bound=False) == []


def test_unbound_calls_are_entered_again_and_no_other_formula(opened):
    assert opened(OTHERS + BARE, is_bound=False) == [f"cell {BARE[0]}", f"cell {BARE[1]}", f"array {BARE[2][1:]}"]


@pytest.mark.parametrize(
    "tie", ["[1]!", "_xludf.", "xl_acoustics.xlam!", r"'C:\Users\O''Neil (IT)\XLSTART\xl_acoustics.xlam'!"]
)
def test_tied_calls_are_freed(opened, tie):
    long = "{=" + tie + "R_APPARENT(" + "A1," * 90 + "A1)"
    found = opened([*OTHERS, BARE[0], f"='My sheet'!A1+{tie}RW_717({tie}R_MASS(B1,200))", long])
    assert found == ["cell ='My sheet'!A1+RW_717(R_MASS(B1,200))", f"replace {tie} by "]


def test_every_template_has_a_bare_call_to_try():
    for path in (*TEMPLATES.glob("*.xlsx"), *TEMPLATES.parent.glob("tests/formats/*.xlsx")):
        assert any(add_in_calls(re.match(r"\w*\(?", each.text)[0]) for each in Book.open(path).formulas), path
