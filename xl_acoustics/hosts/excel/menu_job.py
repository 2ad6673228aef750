"""Excel's end of the talk with the menu's runner. It lives in the COM server, so that the VBA handles no files."""

import os
import subprocess
import tempfile
import time
from collections.abc import Sequence
from pathlib import Path

from xl_acoustics.hosts import exchange

_SECONDS_TO_WAIT = 0.4  # Excel stands still meanwhile, and can then ask again only after a second


class MenuJob:
    """One click on the tab."""

    def __init__(self, item: str) -> None:
        self._scratch = tempfile.TemporaryDirectory(prefix="xl_acoustics-", ignore_cleanup_errors=True)
        self._folder, self._answered = Path(self._scratch.name), 0
        self.answer(["ok", item])
        self._runner = subprocess.Popen(
            [*exchange.PYTHON, exchange.RUNNER_MODULE, self._folder.as_uri()],
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            creationflags=exchange.NO_WINDOW,
        )

    def answer(self, fields: Sequence[str]) -> None:
        """To the last question."""
        exchange.leave(self._folder / f"answer-{self._answered}", fields)
        self._answered += 1

    def question(self) -> list[str]:
        """The next one; `wait` if there is none yet, and `lost` if the runner has died."""
        deadline = time.monotonic() + _SECONDS_TO_WAIT
        while time.monotonic() < deadline:
            has_ended = self._runner.poll() is not None
            fields = exchange.take(self._folder / f"question-{self._answered}")
            if has_ended:
                self._scratch.cleanup()
                return fields or ["lost"]
            if fields and fields[0] == "open_document":
                self._open_document(fields[1])
            elif fields and fields[0] != "end":
                return fields
            time.sleep(0.02)
        return ["wait"]

    def _open_document(self, path: str) -> None:
        """Excel's own FollowHyperlink would take a # in the path for a bookmark."""
        try:
            os.startfile(path)  # type: ignore[attr-defined, unused-ignore]  # only Windows has it
        except OSError as error:
            self.answer(["failed", error.strerror or str(error)])
        else:
            self.answer(["ok"])
