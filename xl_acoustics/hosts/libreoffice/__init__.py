"""LibreOffice Calc: a Basic module that talks to a worker process. LibreOffice's own Python is never loaded."""
