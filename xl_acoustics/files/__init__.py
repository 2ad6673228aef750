"""Reading and writing files: workbooks at the level of their XML, and spectra as people save them."""
