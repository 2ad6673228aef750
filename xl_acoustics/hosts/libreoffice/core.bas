' Written by xl-acoustics, and replaced when it is installed again.
Option Explicit

Global XlaConnection As Object
Global XlaFailedAt As Double
Global XlaPipe As Object
Global XlaWriter As Object
Global XlaReader As Object

Private Const ERROR_REF = 524
Private Const SECONDS_BETWEEN_STARTS = 5

' Calc holds an error as a NaN that carries its number.
Private Function XlaError(number As Long) As Double
    Dim pipe As Object, writer As Object, reader As Object
    pipe = createUnoService("com.sun.star.io.Pipe")
    writer = createUnoService("com.sun.star.io.DataOutputStream")
    reader = createUnoService("com.sun.star.io.DataInputStream")
    writer.setOutputStream(pipe)
    reader.setInputStream(pipe)
    writer.writeLong(&H7FF80000)
    writer.writeLong(number)
    XlaError = reader.readDouble()
End Function

' Rows, columns and the cells down each column, each ended by Chr(31). One cell has 0 rows and no columns; a missing argument is empty.
' A text starts with s, and a blank is empty. Basic is slow at calls, so the loop makes none of its own.
Private Function XlaArg(Optional value) As String
    If IsMissing(value) Then Exit Function
    If Not IsArray(value) Then
        If IsEmpty(value) Then
            XlaArg = "0" & Chr(31) & Chr(31)
        ElseIf VarType(value) = 8 Then
            XlaArg = "0" & Chr(31) & "s" & value & Chr(31)
        Else
            XlaArg = "0" & Chr(31) & Str(CDbl(value)) & Chr(31)
        End If
        Exit Function
    End If
    If CDbl(UBound(value, 1)) * UBound(value, 2) > @MOST_CELLS@ Then
        XlaArg = "0" & Chr(31) & "e" & Chr(31)
        Exit Function
    End If
    Dim cell, n As Long
    Dim cells(UBound(value, 1) * UBound(value, 2)) As String
    For Each cell In value
        Select Case VarType(cell)
            Case 0
            Case 8: cells(n) = "s" & cell
            Case Else: cells(n) = Str(cell)
        End Select
        n = n + 1
    Next cell
    XlaArg = UBound(value, 1) & Chr(31) & UBound(value, 2) & Chr(31) & Join(cells, Chr(31))
End Function

' Chr(30) ends a message.
Private Sub XlaSend(text As String)
    Dim bytes()
    XlaWriter.writeString(text & Chr(30))
    XlaPipe.readBytes(bytes, XlaPipe.available())
    XlaConnection.write(bytes)
End Sub

' The answer's length comes first, in four digits of base 128.
Private Function XlaReceive() As String
    Dim bytes(), size As Long
    If XlaConnection.read(bytes, 4) <> 4 Then Exit Function
    size = ((CLng(bytes(0)) * 128 + bytes(1)) * 128 + bytes(2)) * 128 + bytes(3)
    If XlaConnection.read(bytes, size) <> size Then Exit Function
    XlaPipe.writeBytes(bytes)
    XlaReceive = XlaReader.readString(Array(30), True)
End Function

' The worker leaves its port and a password in a file in LibreOffice's private temporary folder.
Private Sub XlaStart()
    Dim note As Object, url As String, files As Object, reader As Object, words
    If Not FileExists(ConvertToURL(@PYTHON@)) Then Exit Sub
    note = createUnoService("com.sun.star.io.TempFile")
    url = note.Uri & ".xla"
    Shell(ConvertToURL(@PROGRAM@), 0, @ARGUMENTS@ & " " & url, True)
    files = createUnoService("com.sun.star.ucb.SimpleFileAccess")
    If Not files.exists(url) Then Exit Sub
    reader = createUnoService("com.sun.star.io.TextInputStream")
    reader.setInputStream(files.openFileRead(url))
    words = Split(reader.readLine(), " ")
    reader.closeInput()
    files.kill(url)
    XlaConnection = createUnoService("com.sun.star.connection.Connector").connect("socket,host=127.0.0.1,tcpNoDelay=1,port=" & words(0))
    XlaPipe = createUnoService("com.sun.star.io.Pipe")
    XlaWriter = createUnoService("com.sun.star.io.TextOutputStream")
    XlaWriter.setOutputStream(XlaPipe)
    XlaReader = createUnoService("com.sun.star.io.TextInputStream")
    XlaReader.setInputStream(XlaPipe)
    XlaSend(words(1))
End Sub

' Empty if Python does not answer. An error that escaped from here would open a dialog for every cell.
Private Function XlaAsk(request As String) As String
    Dim answer As String
    On Error GoTo failed
    If IsNull(XlaConnection) Then XlaStart
    If IsNull(XlaConnection) Then GoTo failed
    XlaSend(request)
    answer = XlaReceive()
    If answer = "" Then GoTo failed
    XlaAsk = answer
    Exit Function
failed:
    XlaConnection = Nothing
    XlaAsk = ""
End Function

' Of a cell that is no number.
Private Function XlaValue(cell As String)
    If Left(cell, 1) = "s" Then XlaValue = Mid(cell, 2) Else XlaValue = XlaError(CLng(Mid(cell, 2)))
End Function

' #REF! means that Python does not answer.
Private Function XlaCall(request As String)
    Dim answer As String, wasRunning As Boolean, cell As String, cells, r As Long, c As Long, n As Long
    On Error GoTo failed
    ' Without a pause, each of a workbook's cells would wait for its own failed start.
    wasRunning = Not IsNull(XlaConnection)
    If Not wasRunning Then
        If Abs(CDbl(Now) * 86400 - XlaFailedAt) < SECONDS_BETWEEN_STARTS Then GoTo failed
    End If
    answer = XlaAsk(request)
    If answer = "" And wasRunning Then answer = XlaAsk(request)
    If answer = "" Then
        XlaFailedAt = CDbl(Now) * 86400
        GoTo failed
    End If
    cells = Split(answer, Chr(31))
    If UBound(cells) = 2 Then
        cell = cells(2)
        If cell < "e" Then XlaCall = Val(cell) Else XlaCall = XlaValue(cell)
        Exit Function
    End If
    Dim grid(CLng(cells(0)) - 1, CLng(cells(1)) - 1)
    n = 2
    For r = 0 To UBound(grid, 1)
        For c = 0 To UBound(grid, 2)
            cell = cells(n)
            If cell < "e" Then grid(r, c) = Val(cell) Else grid(r, c) = XlaValue(cell)
            n = n + 1
        Next c
    Next r
    XlaCall = grid
    Exit Function
failed:
    XlaCall = XlaError(ERROR_REF)
End Function
