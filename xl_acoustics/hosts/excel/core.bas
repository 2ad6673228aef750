Option Explicit
Option Private Module

Private Declare PtrSafe Function XlaLoadLibrary Lib "kernel32" Alias "LoadLibraryW" (ByVal path As LongPtr) As LongPtr
#If Win64 Then
Private Declare PtrSafe Function XLPyDLLActivateAuto Lib "xlwings64-@XLWINGS@.dll" (ByRef result As Variant, ByVal config As String, ByVal mode As Long) As Long
Private Const DLL_NAME As String = "xlwings64-@XLWINGS@.dll"
#Else
Private Declare PtrSafe Function XLPyDLLActivateAuto Lib "xlwings32-@XLWINGS@.dll" (ByRef result As Variant, ByVal config As String, ByVal mode As Long) As Long
Private Const DLL_NAME As String = "xlwings32-@XLWINGS@.dll"
#End If

Private Const ERROR_VALUE As Long = 2015
Private Const ERROR_REF As Long = 2023
Private Const SECONDS_BETWEEN_STARTS As Double = 5

Private mServer As Object
Private mStarts As Long
Private mHasFailed As Boolean
Private mFailedAt As Double
Private mErrorNumber As Long
Private mErrorText As String

' A Range would cost many calls back into Excel, so only its values are passed.
Public Function XlaArg(Optional value As Variant) As Variant
    If IsMissing(value) Then
        XlaArg = Empty
    ElseIf Not IsObject(value) Then
        XlaArg = value
    ElseIf value.Areas.Count > 1 Then
        XlaArg = CVErr(ERROR_VALUE)
    ElseIf CDbl(value.Rows.Count) * value.Columns.Count > @MOST_CELLS@ Then
        XlaArg = CVErr(ERROR_VALUE)
    Else
        XlaArg = value.Value2
    End If
End Function

' The command is fixed here: nothing in a workbook has a say in what runs.
Private Sub StartServer()
    Dim result As Variant, dllPath As String
    dllPath = @DLL_FOLDER@ & "\" & DLL_NAME
    If XlaLoadLibrary(StrPtr(dllPath)) = 0 Then Err.Raise 1000, Description:="Cannot load " & dllPath & " (Windows error " & Err.LastDllError & ")"
    ' The DLL starts a new process only for a command that it has not seen before.
    mStarts = mStarts + 1
    If XLPyDLLActivateAuto(result, @COMMAND@ & " " & mStarts, 1) <> 0 Then Err.Raise 1000, Description:=result
    Set mServer = result
End Sub

Private Function TryCall(request As Variant, answer As Variant) As Boolean
    On Error GoTo failed
    If mServer Is Nothing Then StartServer
    answer = mServer.CallUDF("@SERVER@", "call", request)
    If VarType(answer) = vbString Then
        If answer = Chr$(1) & "ASK" Then
            answer = mServer.CallUDF("@SERVER@", "call_with_errors", request)
            DecodeEach answer
        Else
            answer = Decoded(answer)
        End If
    End If
    TryCall = True
    Exit Function
failed:
    mErrorNumber = Err.Number
    mErrorText = Err.Description
    XlaNoteFailure "calling Python", mErrorNumber, mErrorText
    Set mServer = Nothing
    TryCall = False
End Function

' Gives the menu a server that answers, or raises the error that says why there is none.
Public Sub XlaConnect(server As Object)
    XlaCall Array("FREQUENCIES")
    If mHasFailed Then Err.Raise mErrorNumber, Description:=mErrorText
    Set server = mServer
End Sub

Private Function Decoded(value As Variant) As Variant
    Decoded = value
    If VarType(value) = vbString Then
        If Left$(value, 4) = Chr$(1) & "ERR" Then Decoded = CVErr(CLng(Mid$(value, 5)))
    End If
End Function

Private Function IsBlock(value As Variant) As Boolean
    On Error Resume Next
    IsBlock = UBound(value, 2) >= LBound(value, 2)
End Function

Private Sub DecodeEach(answer As Variant)
    Dim i As Long, j As Long
    If IsBlock(answer) Then
        For i = LBound(answer, 1) To UBound(answer, 1)
            For j = LBound(answer, 2) To UBound(answer, 2)
                answer(i, j) = Decoded(answer(i, j))
            Next j
        Next i
    Else
        For i = LBound(answer) To UBound(answer)
            answer(i) = Decoded(answer(i))
        Next i
    End If
End Sub

' request holds the function's name, then its arguments. #REF! means that Python does not answer.
Public Function XlaCall(request As Variant) As Variant
    Dim answer As Variant, answered As Boolean, wasRunning As Boolean
    XlaCall = CVErr(ERROR_REF)
    ' Without a pause, each of a workbook's cells would wait for its own failed start.
    If mHasFailed And Abs(Timer - mFailedAt) < SECONDS_BETWEEN_STARTS Then Exit Function
    wasRunning = Not mServer Is Nothing
    answered = TryCall(request, answer)
    If wasRunning And Not answered Then answered = TryCall(request, answer)
    mHasFailed = Not answered
    If mHasFailed Then
        mFailedAt = Timer
    Else
        XlaCall = answer
    End If
End Function
