"""Answers one LibreOffice over a loopback connection, and ends when that closes.

Started with the URL of a file, it starts the real worker, writes that one's port and password there, and ends:
Basic can wait for a process to end, but cannot read its output.
"""

import gc
import hmac
import os
import secrets
import socket
import subprocess
import sys
from collections.abc import Iterator
from itertools import islice
from typing import Any
from urllib.parse import urlparse
from urllib.request import url2pathname

_NUMBERS = {"#VALUE!": 519, "#N/A": 32767, "#NUM!": 503, "#NAME?": 525}
_SECONDS_TO_CONNECT = 30
_FIELD_END, _MESSAGE_END = "\x1f", b"\x1e"


def answer(request: str) -> str:
    """core.bas describes both."""
    from xl_acoustics.cells.values import CellError
    from xl_acoustics.functions import call_from_cells

    def read(field: str) -> Any:
        return field[1:] if field[0] == "s" else CellError("#VALUE!") if field == "e" else float(field)

    def arguments(fields: Iterator[str]) -> Iterator[Any]:
        for height in fields:
            rows = int(height)
            cells = [
                read(field) if field else None for field in islice(fields, rows * int(next(fields)) if rows else 1)
            ]
            yield [cells[row::rows] for row in range(rows)] if rows else cells[0]

    def written(cell: Any) -> str:
        if isinstance(cell, str):
            return "s" + cell.translate({0x1E: " ", 0x1F: " "})
        return f"e{_NUMBERS[cell.code]}" if isinstance(cell, CellError) else repr(cell)

    name, *fields = request.split(_FIELD_END)[:-1]
    try:
        grid = call_from_cells(name, list(arguments(iter(fields))))
    except (ValueError, LookupError, RuntimeError):  # a text held one of the two control characters
        grid = [[CellError("#VALUE!")]]
    return _FIELD_END.join([str(len(grid)), str(len(grid[0])), *(written(cell) for row in grid for cell in row)])


def _messages(connection: socket.socket) -> Iterator[bytes]:
    """Basic waits for each answer, so a message ends where the bytes that have come end in its mark."""
    parts = []
    while part := connection.recv(2**16):
        parts.append(part)
        if part.endswith(_MESSAGE_END):
            yield b"".join(parts)[:-1]
            parts = []


def _serve() -> None:
    answer(f"FREQUENCIES{_FIELD_END}")  # a broken installation must fail before the port is announced
    gc.freeze()  # or each collection would go through all that was imported
    password = secrets.token_hex(16)
    with socket.create_server(("127.0.0.1", 0)) as listener:
        listener.settimeout(_SECONDS_TO_CONNECT)
        print(listener.getsockname()[1], password, flush=True)
        connection, _ = listener.accept()
    with connection:
        connection.settimeout(_SECONDS_TO_CONNECT)
        with connection.makefile("rb", buffering=0) as greeting:
            given = b"".join(greeting.read(1) or b"" for _ in range(len(password) + 1))
        if not hmac.compare_digest(given, password.encode() + _MESSAGE_END):
            return
        connection.settimeout(None)
        connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        for message in _messages(connection):
            reply = answer(message.decode(errors="replace")).encode(errors="replace") + _MESSAGE_END
            connection.sendall(bytes(len(reply) >> shift & 127 for shift in (21, 14, 7, 0)) + reply)


def _launch(url: str) -> None:
    command = [sys.executable, "-B", "-E", "-P", "-m", __spec__.name]
    worker = subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)
    assert worker.stdout
    if announcement := worker.stdout.readline().strip():
        with os.fdopen(
            os.open(url2pathname(urlparse(url).path), os.O_WRONLY | os.O_CREAT | os.O_EXCL, 0o600), "wb"
        ) as file:
            file.write(announcement)


if __name__ == "__main__":
    if sys.argv[1:]:
        _launch(sys.argv[1])
    else:
        _serve()
