"""Excel for Windows, through the DLL and COM server of open-source xlwings."""
