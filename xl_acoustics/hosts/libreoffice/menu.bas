' Written by xl-acoustics, and replaced when it is installed again.
' It answers the questions of the menu's runner. There is no Function here, since a cell could call one.
Option Explicit

Private Const TITLE = "@TITLE@"
Private Const XLSX = "Calc MS Excel 2007 XML"
Private Const MILLISECONDS_BETWEEN_LOOKS = 50
Private Const LOOKS_WITHOUT_LIFE = 1200

' The workbook of Check the installation.
Private trial As Object

Sub Clicked(item As String)
    Dim book As Object, files As Object, bar As Object, folder As String, question, answer, number As Long
    On Error GoTo failed
    If Not FileExists(ConvertToURL(@PYTHON@)) Then
        MsgBox "Python is no longer at " & @PYTHON@ & ". Install xl_acoustics again.", 48, TITLE
        Exit Sub
    End If
    book = ThisComponent
    ' After a report has opened, ThisComponent stays that document until a cell is clicked.
    If Not book.supportsService("com.sun.star.sheet.SpreadsheetDocument") Then
        MsgBox "Click in the workbook, and choose this again.", 48, TITLE
        Exit Sub
    End If
    ' The cell that is being typed would otherwise be missing from a copy.
    createUnoService("com.sun.star.frame.DispatchHelper").executeDispatch(book.CurrentController.Frame, ".uno:AcceptFormula", "", 0, Array())
    bar = book.CurrentController.Frame.createStatusIndicator()
    files = createUnoService("com.sun.star.ucb.SimpleFileAccess")
    folder = createUnoService("com.sun.star.io.TempFile").Uri & ".menu"
    files.createFolder(folder)
    LeaveAnswer files, folder, 0, Array("ok", item)
    Shell(ConvertToURL(@PROGRAM@), 0, @ARGUMENTS@ & " " & folder, False)
    Do
        number = number + 1
        AwaitQuestion files, folder, number, bar, question
        If question(0) = "end" Then Exit Do
        ShowProgress bar, question
        Respond book, question, answer
        LeaveAnswer files, folder, number, answer
    Loop
    Finish files, folder, bar
    Exit Sub
failed:
    MsgBox "Not done: error " & Err & ": " & Error$, 48, TITLE
    Finish files, folder, bar
End Sub

Private Sub Finish(files, folder, bar)
    On Error Resume Next
    bar.end()
    If folder <> "" Then files.kill(folder)
End Sub

' The window may have been closed meanwhile.
Private Sub ShowProgress(bar, question)
    On Error Resume Next
    bar.end()
    If question(0) = "progress" Then bar.start(question(1), 100)
End Sub

Private Sub MoveProgress(bar, looks)
    On Error Resume Next
    bar.setValue(Int(100 * looks / (looks + 60)))
End Sub

Private Sub LeaveAnswer(files, folder, number, answer)
    Dim writer As Object
    writer = createUnoService("com.sun.star.io.TextOutputStream")
    writer.setOutputStream(files.openFileWrite(folder & "/draft"))
    writer.writeString(Join(answer, Chr(0)))
    writer.closeOutput()
    files.move(folder & "/draft", folder & "/answer-" & number)
End Sub

' Wait lets Calc work meanwhile. Shell tells nothing of the runner's end, so the runner keeps making the file "alive".
Private Sub AwaitQuestion(files, folder, number, bar, question)
    Dim url As String, reader As Object, looks As Long, lastLife As Long
    url = folder & "/question-" & number
    Do Until files.exists(url)
        Wait MILLISECONDS_BETWEEN_LOOKS
        looks = looks + 1
        MoveProgress bar, looks
        If files.exists(folder & "/alive") Then
            ForgetLife files, folder
            lastLife = looks
        ElseIf looks - lastLife > LOOKS_WITHOUT_LIFE Then
            MsgBox "Not done: Python has given no sign of life for a minute. Install xl_acoustics again, or run xl-acoustics doctor to see why.", 48, TITLE
            question = Array("end")
            Exit Sub
        End If
    Loop
    reader = createUnoService("com.sun.star.io.TextInputStream")
    reader.setInputStream(files.openFileRead(url))
    question = Split(reader.readString(Array(), False), Chr(0))
    reader.closeInput()
End Sub

' Windows refuses while the runner has the file open.
Private Sub ForgetLife(files, folder)
    On Error Resume Next
    files.kill(folder & "/alive")
End Sub

Private Sub Respond(book, question, answer)
    On Error GoTo failed
    answer = Array("ok")
    Select Case question(0)
    Case "book"
        DescribeBook book, answer
    Case "copy"
        StoreCopy book, question(1)
    Case "save"
        book.store()
    Case "profile"
        Dim user As String
        user = createUnoService("com.sun.star.util.PathSubstitution").substituteVariables("$(user)", True)
        answer = Array("ok", ConvertFromURL(user))
    Case "pick_file", "pick_files", "pick_name"
        PickFiles question, answer
    Case "pick_folder"
        PickFolder question, answer
    Case "choose"
        ChooseOption question, answer
    Case "enter"
        EnterText question, answer
    Case "confirm"
        If MsgBox(question(1), 33, TITLE) <> 1 Then answer = Array("cancel")
    Case "say"
        MsgBox question(1), 64, TITLE
    Case "refuse"
        MsgBox question(1), 48, TITLE
    Case "list"
        ShowList question
    Case "open_book", "open_document"
        If IsNull(StarDesktop.loadComponentFromURL(ConvertToURL(question(1)), "_blank", 0, Array())) Then
            answer = Array("failed", "LibreOffice cannot show it")
        End If
    Case Else
        RespondInTrial question, answer
    End Select
    Exit Sub
failed:
    answer = Array("failed", "error " & Err & ": " & Error$)
End Sub

Private Sub StoreCopy(book, path)
    Dim saving(0) As New com.sun.star.beans.PropertyValue
    saving(0).Name = "FilterName"
    saving(0).Value = XLSX
    book.storeToURL(ConvertToURL(path), saving())
End Sub

' A selection may be a range or a chart, so the cursor is read from the view's own record.
Private Sub DescribeBook(book, answer)
    Dim sheet As Object, views, cursor, location As String
    sheet = book.CurrentController.ActiveSheet
    views = Split(book.CurrentController.ViewData, ";")
    cursor = Split(Replace(views(3 + sheet.RangeAddress.Sheet), "+", "/"), "/")
    If Left(book.URL, 5) = "file:" Then location = ConvertFromURL(book.URL)
    answer = Array("ok", book.Title, location, IIf(book.isModified(), "yes", "no"), IIf(book.isReadonly(), "yes", "no"), _
        sheet.Name, CStr(CLng(cursor(1)) + 1), CStr(CLng(cursor(0)) + 1))
End Sub

Private Sub PickFiles(question, answer)
    Dim picker As Object, urls, n As Long
    picker = createUnoService("com.sun.star.ui.dialogs.FilePicker")
    If question(0) = "pick_name" Then
        picker.initialize(Array(com.sun.star.ui.dialogs.TemplateDescription.FILESAVE_SIMPLE))
    Else
        picker.initialize(Array(com.sun.star.ui.dialogs.TemplateDescription.FILEOPEN_SIMPLE))
        picker.setMultiSelectionMode(question(0) = "pick_files")
    End If
    picker.setTitle(question(1))
    picker.setDisplayDirectory(ConvertToURL(question(2)))
    picker.appendFilter(question(3), question(3))
    If question(0) = "pick_name" Then picker.setDefaultName(question(4))
    answer = Array("cancel")
    If picker.execute() <> 1 Then Exit Sub
    urls = picker.getSelectedFiles()
    If UBound(urls) < 0 Then Exit Sub
    Dim fields(UBound(urls) + 1) As String
    fields(0) = "ok"
    For n = 0 To UBound(urls)
        fields(n + 1) = ConvertFromURL(urls(n))
    Next n
    answer = fields
End Sub

Private Sub PickFolder(question, answer)
    Dim picker As Object
    picker = createUnoService("com.sun.star.ui.dialogs.FolderPicker")
    picker.setTitle(question(1))
    picker.setDisplayDirectory(ConvertToURL(question(2)))
    answer = Array("cancel")
    If picker.execute() = 1 Then answer = Array("ok", ConvertFromURL(picker.getDirectory()))
End Sub

Private Sub AddControl(model, kind, name, place)
    Dim control As Object
    control = model.createInstance("com.sun.star.awt.UnoControl" & kind & "Model")
    control.PositionX = place(0)
    control.PositionY = place(1)
    control.Width = place(2)
    control.Height = place(3)
    model.insertByName(name, control)
End Sub

Private Sub AddButton(model, label, x, kind)
    Dim button As Object
    AddControl model, "Button", label, Array(x, 128, 50, 14)
    button = model.getByName(label)
    button.Label = label
    button.PushButtonType = kind
    button.DefaultButton = (kind = com.sun.star.awt.PushButtonType.OK)
End Sub

Private Sub EnterText(question, answer)
    Dim typed As String
    typed = InputBox(question(1), TITLE, question(2))
    If typed = "" Then answer = Array("cancel") Else answer = Array("ok", typed)
End Sub

Private Sub ChooseOption(question, answer)
    Dim model As Object, dialog As Object, n As Long
    model = createUnoService("com.sun.star.awt.UnoControlDialogModel")
    model.Title = question(1)
    model.Width = 212
    model.Height = 148
    AddControl model, "ListBox", "options", Array(6, 6, 200, 116)
    For n = 2 To UBound(question)
        model.getByName("options").insertItemText(n - 2, question(n))
    Next n
    AddButton model, "Cancel", 100, com.sun.star.awt.PushButtonType.CANCEL
    AddButton model, "OK", 156, com.sun.star.awt.PushButtonType.OK
    dialog = createUnoService("com.sun.star.awt.UnoControlDialog")
    dialog.setModel(model)
    dialog.createPeer(createUnoService("com.sun.star.awt.Toolkit"), Nothing)
    dialog.getControl("options").selectItemPos(0, True)
    answer = Array("cancel")
    If dialog.execute() = 1 Then answer = Array("ok", CStr(dialog.getControl("options").getSelectedItemPos() + 1))
    dialog.dispose()
End Sub

' setString keeps a line text, whatever it starts with.
Private Sub ShowList(question)
    Dim listing As Object, sheet As Object, n As Long
    listing = StarDesktop.loadComponentFromURL("private:factory/scalc", "_blank", 0, Array())
    listing.Title = question(1)
    listing.CurrentController.ShowGrid = False
    sheet = listing.Sheets.getByIndex(0)
    sheet.Columns.getByIndex(0).CharHeight = 11
    sheet.getCellByPosition(0, 0).CharHeight = 15
    sheet.Columns.getByIndex(0).Width = 27000
    For n = 1 To UBound(question)
        sheet.getCellByPosition(0, n - 1).setString(Replace(question(n), Chr(9), ""))
        If n = 1 Or Left(question(n), 1) = Chr(9) Then sheet.getCellByPosition(0, n - 1).CharWeight = 150 ' bold
    Next n
    listing.setModified(False)
End Sub
