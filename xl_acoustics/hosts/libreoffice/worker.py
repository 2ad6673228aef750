"""Answers one LibreOffice over a loopback connection, and ends when that closes.

Started with the URL of a file, it starts the real worker, writes that one's port and password there, and ends:
Basic can wait for a process to end, but cannot read its output.
"""

import hmac
import os
import secrets
import socket
import subprocess
import sys
from collections.abc import Iterator
from typing import Any
from urllib.parse import unquote, urlparse
from urllib.request import url2pathname

_NUMBERS = {"#VALUE!": 519, "#N/A": 32767, "#NUM!": 503, "#NAME?": 525}
_SECONDS_TO_CONNECT = 30


def answer(request: str) -> str:
    """Both are fields with tabs between; core.bas describes them."""
    from xl_acoustics.cells.values import CellError
    from xl_acoustics.functions import call_from_cells

    def read(field: str) -> Any:
        kind, text = field[:1], field[1:]
        return float(text) if kind == "n" else unquote(text) if kind == "s" else CellError("#VALUE!") if kind else None

    def arguments(fields: Iterator[str]) -> Iterator[Any]:
        for height in fields:
            rows, columns = int(height), int(next(fields))
            yield [[read(next(fields)) for _ in range(columns)] for _ in range(rows)] if rows else read(next(fields))

    def written(cell: Any) -> str:
        if isinstance(cell, str):
            return "s" + cell.replace("%", "%25").replace("\t", "%09")
        return f"e{_NUMBERS[cell.code]}" if isinstance(cell, CellError) else f"n{cell!r}"

    name, *fields = request.split("\t")[:-1]
    grid = call_from_cells(name, list(arguments(iter(fields))))
    return "\t".join([str(len(grid)), str(len(grid[0])), *(written(cell) for row in grid for cell in row)])


def _serve() -> None:
    answer("FREQUENCIES\t")  # a broken installation must fail before the port is announced
    password = secrets.token_hex(16)
    with socket.create_server(("127.0.0.1", 0)) as listener:
        listener.settimeout(_SECONDS_TO_CONNECT)
        print(listener.getsockname()[1], password, flush=True)
        connection, _ = listener.accept()
    with connection, connection.makefile("rb") as lines:
        connection.settimeout(_SECONDS_TO_CONNECT)
        if not hmac.compare_digest(lines.readline(100).strip(), password.encode()):
            return
        connection.settimeout(None)
        connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        for line in lines:
            reply = answer(line.decode(errors="replace").removesuffix("\n")).encode(errors="replace")
            connection.sendall(b"%010d" % len(reply) + reply)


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
