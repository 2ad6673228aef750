"""The runner. Its argument is the URL of the folder that `hosts/exchange.py` describes."""

import sys
from contextlib import suppress
from pathlib import Path
from urllib.parse import urlparse
from urllib.request import url2pathname

from xl_acoustics.errors import InputError
from xl_acoustics.menu.actions import run_item
from xl_acoustics.menu.program import ProgramGoneError, connected

with suppress(ProgramGoneError, InputError), connected(Path(url2pathname(urlparse(sys.argv[1]).path))) as program:
    run_item(program, program.answer()[0])
