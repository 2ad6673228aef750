Option Explicit
Option Private Module

' Enters our calls again where Excel has not bound them to this add-in, or has tied them to another copy of it.

Private Const ERROR_NAME As Long = 2029
Private Const MANUAL_CALCULATION As Long = -4135
Private Const PART_OF_CELL As Long = 2
Private Const LONGEST_ARRAY_FORMULA As Long = 255
Private Const LOST_MARK As String = "_xludf."

Private Function IsOurFunction(ByVal word As String) As Boolean
    Static known As String
    If known = "" Then
@NAMES@
    End If
    IsOurFunction = InStr(known, "|" & UCase$(word) & "|") > 0
End Function

Private Function IsOurBook(book As Object) As Boolean
    On Error Resume Next
    IsOurBook = Len(book.Names("@TEMPLATE@").RefersTo) > 0
End Function

' Where the word that ends at `last` begins.
Private Function WordStart(text As String, ByVal last As Long) As Long
    WordStart = last + 1
    Do While WordStart > 1
        If Not Mid$(text, WordStart - 1, 1) Like "[A-Za-z0-9_.]" Then Exit Do
        WordStart = WordStart - 1
    Loop
End Function

' The file before a call, with its exclamation mark; `text` ends there.
Private Function FileBefore(text As String) As String
    Dim first As Long
    If Right$(text, 1) <> "!" Then Exit Function
    If Right$(text, 2) = "'!" Then
        first = InStrRev(Replace(Left$(text, Len(text) - 2), "''", "__"), "'")
    ElseIf Right$(text, 2) = "]!" Then
        first = InStrRev(text, "[")
    Else
        first = WordStart(text, Len(text) - 1)
    End If
    If first > 0 Then FileBefore = Mid$(text, first)
End Function

' The formula with our calls bare. `tie` is what stood before the last one, and `count` how many there are.
Private Function Freed(ByVal formula As String, tie As String, count As Long) As String
    Dim pieces() As String, calls() As String, p As Long, c As Long
    Dim done As String, word As String, before As String, first As Long
    tie = ""
    count = 0
    pieces = Split(formula, """")
    ' Every other piece is text in quotes.
    For p = 0 To UBound(pieces) Step 2
        If InStr(pieces(p), "(") > 0 Then
            calls = Split(pieces(p), "(")
            done = ""
            For c = 0 To UBound(calls) - 1
                done = done & calls(c)
                first = WordStart(done, Len(done))
                word = Replace(Mid$(done, first), LOST_MARK, "")
                If IsOurFunction(word) Then
                    before = FileBefore(Left$(done, first - 1))
                    If before = "" Or Left$(before, 1) = "[" Or InStr(LCase$(before), "@FILE@") > 0 Then
                        count = count + 1
                        If Len(before) + Len(done) - first + 1 > Len(word) Then
                            tie = Mid$(done, first - Len(before), Len(before) + Len(done) - first + 1 - Len(word))
                        End If
                        done = Left$(done, first - 1 - Len(before)) & word
                    End If
                End If
                done = done & "("
            Next c
            pieces(p) = done & calls(UBound(calls))
        End If
    Next p
    Freed = Join(pieces, """")
End Function

' The cells with our calls; of an array formula, only the first.
Private Function CallingCells(book As Object) As Collection
    Dim found As New Collection, sheet As Object, formulas As Variant, cell As Object
    Dim r As Long, c As Long, tie As String, count As Long, last As String
    For Each sheet In book.Worksheets
        formulas = sheet.UsedRange.Formula
        If IsArray(formulas) Then
            For r = 1 To UBound(formulas, 1)
                For c = 1 To UBound(formulas, 2)
                    If Left$(formulas(r, c), 1) = "=" Then
                        If formulas(r, c) <> last Then
                            last = formulas(r, c)
                            Freed last, tie, count
                        End If
                        If count > 0 Then
                            Set cell = sheet.UsedRange.Cells(r, c)
                            If IsFirstOfFormula(cell) Then found.Add cell
                        End If
                    End If
                Next c
            Next r
        End If
    Next sheet
    Set CallingCells = found
End Function

Private Function IsFirstOfFormula(cell As Object) As Boolean
    IsFirstOfFormula = cell.HasFormula
    If cell.HasArray Then IsFirstOfFormula = cell.Row = cell.CurrentArray.Row And cell.Column = cell.CurrentArray.Column
End Function

Private Function WholeFormula(cell As Object) As Object
    If cell.HasArray Then Set WholeFormula = cell.CurrentArray Else Set WholeFormula = cell
End Function

Private Function LacksName(cell As Object) As Boolean
    If IsError(cell.Value2) Then LacksName = CLng(cell.Value2) = ERROR_NAME
End Function

' A stored value says nothing, so the first bare call that nothing stands around is calculated.
Private Function AreUnbound(cells As Collection) As Boolean
    Dim cell As Object, formula As String
    For Each cell In cells
        formula = cell.Formula
        If IsOurFunction(Mid$(formula, 2, InStr(formula, "(") - 2)) Then
            WholeFormula(cell).Calculate
            AreUnbound = LacksName(cell)
            Exit Function
        End If
        If LacksName(cell) Then AreUnbound = True
    Next cell
End Function

Private Sub EnterAgain(cell As Object, formula As String, tie As String)
    On Error Resume Next ' a protected sheet stays as it is
    If Not cell.HasArray Then
        cell.Formula = formula
    ElseIf Len(formula) <= LONGEST_ARRAY_FORMULA Then
        cell.CurrentArray.FormulaArray = formula
    ElseIf tie <> "" Then
        cell.CurrentArray.Replace Replace(tie, "~", "~~"), "", PART_OF_CELL
    Else
        cell.CurrentArray.Replace "=", "=", PART_OF_CELL
    End If
End Sub

Public Sub XlaBind(book As Object)
    Dim cells As Collection, cell As Object, formula As String, tie As String, count As Long
    Dim unbound As Boolean, paused As Boolean, calculation As Long
    If Not IsOurBook(book) Then Exit Sub
    On Error GoTo finished
    Set cells = CallingCells(book)
    unbound = AreUnbound(cells)
    For Each cell In cells
        formula = Freed(cell.Formula, tie, count)
        If unbound Or tie <> "" Then
            If Not paused Then
                calculation = book.Application.Calculation
                paused = True
                book.Application.Calculation = MANUAL_CALCULATION
            End If
            EnterAgain cell, formula, tie
        End If
    Next cell
finished:
    If paused Then book.Application.Calculation = calculation
End Sub
