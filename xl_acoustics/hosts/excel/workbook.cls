Option Explicit

Private WithEvents mExcel As Application

Private Sub Workbook_Open()
    Dim book As Object
    Set mExcel = Application
    For Each book In Application.Workbooks
        XlaBind book
    Next book
End Sub

Private Sub mExcel_WorkbookOpen(ByVal Wb As Workbook)
    XlaBind Wb
End Sub
