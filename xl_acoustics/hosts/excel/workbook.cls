Option Explicit

Private WithEvents mExcel As Application

Private Sub Workbook_Open()
    Dim book As Object
    Set mExcel = Application
    For Each book In Application.Workbooks
        XlaOpened book
    Next book
End Sub

Private Sub mExcel_WorkbookOpen(ByVal Wb As Workbook)
    XlaOpened Wb
End Sub

Private Sub mExcel_WorkbookActivate(ByVal Wb As Workbook)
    XlaActivated Wb
End Sub
