' Written by xl-acoustics, and replaced when it is installed again.
Option Explicit

Global XlaConnection As Object
Global XlaFailedAt As Double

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

Private Function XlaCell(value) As String
    If IsEmpty(value) Then
        XlaCell = ""
    ElseIf VarType(value) = 8 Then
        XlaCell = "s" & Replace(Replace(Replace(value, "%", "%25"), Chr(9), "%09"), Chr(10), "%0A")
    Else
        XlaCell = "n" & Str(CDbl(value))
    End If
End Function

' Rows, columns and cells, with tabs between. One cell has 0 rows; a missing argument is empty.
Private Function XlaArg(Optional value) As String
    Dim r As Long, c As Long, n As Long, rows As Long, columns As Long
    If IsMissing(value) Then Exit Function
    If Not IsArray(value) Then
        XlaArg = "0" & Chr(9) & "0" & Chr(9) & XlaCell(value)
        Exit Function
    End If
    rows = UBound(value, 1)
    columns = UBound(value, 2)
    If CDbl(rows) * columns > @MOST_CELLS@ Then
        XlaArg = "0" & Chr(9) & "0" & Chr(9) & "e"
        Exit Function
    End If
    Dim cells(rows * columns - 1) As String
    For r = 1 To rows
        For c = 1 To columns
            cells(n) = XlaCell(value(r, c))
            n = n + 1
        Next c
    Next r
    XlaArg = rows & Chr(9) & columns & Chr(9) & Join(cells, Chr(9))
End Function

Private Sub XlaSend(text As String)
    Dim pipe As Object, writer As Object, bytes()
    pipe = createUnoService("com.sun.star.io.Pipe")
    writer = createUnoService("com.sun.star.io.TextOutputStream")
    writer.setOutputStream(pipe)
    writer.writeString(text & Chr(10))
    pipe.readBytes(bytes, pipe.available())
    XlaConnection.write(bytes)
End Sub

Private Function XlaReceive(size As Long) As String
    Dim pipe As Object, reader As Object, bytes()
    If XlaConnection.read(bytes, size) <> size Then Exit Function
    pipe = createUnoService("com.sun.star.io.Pipe")
    pipe.writeBytes(bytes)
    pipe.closeOutput()
    reader = createUnoService("com.sun.star.io.TextInputStream")
    reader.setInputStream(pipe)
    XlaReceive = reader.readString(Array(), False)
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
    XlaSend(words(1))
End Sub

' Empty if Python does not answer. An error that escaped from here would open a dialog for every cell.
Private Function XlaAsk(request As String) As String
    Dim size As Long, answer As String
    On Error GoTo failed
    If IsNull(XlaConnection) Then XlaStart
    If IsNull(XlaConnection) Then GoTo failed
    XlaSend(request)
    size = Val(XlaReceive(10))
    If size > 0 Then answer = XlaReceive(size)
    If answer = "" Then GoTo failed
    XlaAsk = answer
    Exit Function
failed:
    XlaConnection = Nothing
    XlaAsk = ""
End Function

Private Function XlaValue(cell As String)
    Select Case Left(cell, 1)
    Case "n"
        XlaValue = Val(Mid(cell, 2))
    Case "s"
        XlaValue = Replace(Replace(Mid(cell, 2), "%09", Chr(9)), "%25", "%")
    Case Else
        XlaValue = XlaError(CLng(Mid(cell, 2)))
    End Select
End Function

' #REF! means that Python does not answer.
Private Function XlaCall(parts)
    Dim request As String, answer As String, wasRunning As Boolean, cells, r As Long, c As Long, n As Long
    On Error GoTo failed
    ' Without a pause, each of a workbook's cells would wait for its own failed start.
    If Abs(CDbl(Now) * 86400 - XlaFailedAt) < SECONDS_BETWEEN_STARTS Then GoTo failed
    For n = 0 To UBound(parts)
        If parts(n) <> "" Then request = request & parts(n) & Chr(9)
    Next n
    wasRunning = Not IsNull(XlaConnection)
    answer = XlaAsk(request)
    If answer = "" And wasRunning Then answer = XlaAsk(request)
    If answer = "" Then
        XlaFailedAt = CDbl(Now) * 86400
        GoTo failed
    End If
    cells = Split(answer, Chr(9))
    If UBound(cells) = 2 Then
        XlaCall = XlaValue(cells(2))
        Exit Function
    End If
    Dim grid(CLng(cells(0)) - 1, CLng(cells(1)) - 1)
    n = 2
    For r = 0 To UBound(grid, 1)
        For c = 0 To UBound(grid, 2)
            grid(r, c) = XlaValue(cells(n))
            n = n + 1
        Next c
    Next r
    XlaCall = grid
    Exit Function
failed:
    XlaCall = XlaError(ERROR_REF)
End Function
