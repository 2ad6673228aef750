Option Explicit
Option Private Module

' Finds our calls in the text of a formula, and frees them of the file that Excel has put before them.

Private Const LOST_MARK As String = "_xludf."
Private Const OWN_FILE As String = "@FILE@"
Private Const BETWEEN_WORDS As String = " ()=+-*/^&<>,;:%{}#@" & vbCr & vbLf

Public Function XlaIsOurFunction(ByVal word As String) As Boolean
    Static known As String
    If known = "" Then
        known = "|"
@NAMES@
    End If
    XlaIsOurFunction = InStr(known, "|" & UCase$(word) & "|") > 0
End Function

' `file` is what stands before the exclamation mark: a link's number, or a name, with or without its folder.
Private Function IsOurFile(ByVal file As String) As Boolean
    If Left$(file, 1) = "[" Then
        IsOurFile = Mid$(file, 2) Like "#]" Or Mid$(file, 2) Like "##]"
    Else
        file = "\" & LCase$(Replace(Replace(file, "'", ""), "/", "\"))
        IsOurFile = Right$(file, Len(OWN_FILE) + 1) = "\" & OWN_FILE
    End If
End Function

' The name of our function that this word calls; empty if it calls another.
Private Function OurFunctionIn(ByVal word As String) As String
    Dim mark As Long
    mark = InStrRev(word, "!")
    If mark > 0 Then
        If Not IsOurFile(Left$(word, mark - 1)) Then Exit Function
        word = Mid$(word, mark + 1)
    End If
    If Left$(word, Len(LOST_MARK)) = LOST_MARK Then word = Mid$(word, Len(LOST_MARK) + 1)
    If XlaIsOurFunction(word) Then OurFunctionIn = word
End Function

' The place after the word that begins at `place`. Texts, quoted sheets and tables' columns may hold any character.
Private Function AfterWord(formula As String, ByVal place As Long) As Long
    Dim letter As String, quote As String, brackets As Long
    Do While place <= Len(formula)
        letter = Mid$(formula, place, 1)
        If quote <> "" Then
            If letter = quote Then quote = ""
        ElseIf letter = "[" Then
            brackets = brackets + 1
        ElseIf brackets > 0 Then
            If letter = "]" Then brackets = brackets - 1
            If letter = "'" Then place = place + 1 ' it takes the next character as plain
        ElseIf letter = """" Or letter = "'" Then
            quote = letter
        ElseIf InStr(BETWEEN_WORDS, letter) > 0 Then
            Exit Do
        End If
        place = place + 1
    Loop
    AfterWord = place
End Function

' The formula with our calls bare; empty if it has none. `tie` is set to what stood before the last one that was not.
Public Function XlaFreed(ByVal formula As String, tie As String) As String
    Dim first As Long, after As Long, word As String, called As String, freed As String, hasCall As Boolean
    tie = ""
    If InStr(formula, "(") = 0 Then Exit Function
    first = 1
    Do While first <= Len(formula)
        after = AfterWord(formula, first)
        word = Mid$(formula, first, after - first)
        If Mid$(formula, after, 1) = "(" Then called = OurFunctionIn(word) Else called = ""
        If called <> "" Then
            hasCall = True
            If word <> called Then tie = Left$(word, Len(word) - Len(called))
            word = called
        End If
        freed = freed & word & Mid$(formula, after, 1)
        first = after + 1
    Loop
    If hasCall Then XlaFreed = freed
End Function
