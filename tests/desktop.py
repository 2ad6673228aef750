"""A real LibreOffice window on a screen of its own, worked with mouse and keys."""

import os
import signal
import subprocess
import time
from contextlib import contextmanager, suppress

from xl_acoustics.hosts.libreoffice.profile import find_program
from xl_acoustics.hosts.menu import GROUPS

WIDTH, HEIGHT = 1280, 800
_SECONDS = 120
_QUIET = {
    "/org.openoffice.Office.Common/Misc": {"ShowTipOfTheDay": "false", "FirstRun": "false"},
    "/org.openoffice.Setup/Product": {"ooSetupLastVersion": "99.9"},
}


class Desktop:
    """There is no window manager, so this gives the focus itself."""

    def __init__(self, display):
        self.environment = os.environ | {"DISPLAY": display, "LC_ALL": "C.UTF-8"}

    def xdotool(self, *arguments):
        done = subprocess.run(["xdotool", *map(str, arguments)], env=self.environment, capture_output=True, text=True)
        return done.stdout.strip()

    def windows(self):
        """The visible ones that have a title, by title."""
        found = self.xdotool("search", "--onlyvisible", "--name", ".").split()
        return {self.xdotool("getwindowname", window): window for window in found}

    def until(self, condition, what):
        deadline = time.monotonic() + _SECONDS
        while not (found := condition()):
            assert time.monotonic() < deadline, f"waited for {what}, and there is {list(self.windows())}"
            time.sleep(0.2)
        return found

    def focus(self, start):
        """Waits for the window whose title starts so, and brings it to the front."""
        found = self.until(lambda: [id for title, id in self.windows().items() if title.startswith(start)], start)
        self.xdotool("windowraise", found[0], "windowfocus", found[0], "sleep", 0.5)
        return found[0]

    def keys(self, *keys):
        self.xdotool("key", "--delay", 60, *keys)

    def type(self, text):
        self.xdotool("type", "--delay", 25, "--", text)

    def answer(self, title, *keys, text=""):
        """Types in a dialog, and presses keys that close it."""
        window = self.focus(title)
        if text:
            self.keys("ctrl+a")
            self.type(text)
            time.sleep(0.4)
        self.keys(*keys)
        self.until(lambda: window not in self.windows().values(), f"{title} to close")

    def go_to(self, book, cell):
        """Puts the cursor on Sheet.A1 or a defined name."""
        self.focus(book)
        self.keys("ctrl+shift+F5")
        self.type(f"{cell}\n")

    def open_menu(self, book):
        self.focus(book)
        self.keys("F10", "Left", "Left", "Left")

    def click(self, book, key):
        """Chooses the item with this key, in the window of that workbook."""
        items = [item for group in GROUPS.values() for item in group]
        for at, item in enumerate(items):
            inner = [each.key for each in item.items]
            if key == item.key or key in inner:
                self.open_menu(book)
                self.keys(*["Down"] * (at + 1))
                self.keys(*(["Right", *["Down"] * inner.index(key)] if inner else []), "Return")
                return
        raise KeyError(key)

    def screenshot(self, path):
        subprocess.run(["import", "-window", "root", path], env=self.environment, check=True)


def _quieten(profile):
    settings = profile / "user/registrymodifications.xcu"
    items = "".join(
        f'<item oor:path="{path}"><prop oor:name="{name}" oor:op="fuse"><value>{value}</value></prop></item>\n'
        for path, values in _QUIET.items()
        for name, value in values.items()
    )
    settings.write_bytes(settings.read_bytes().replace(b"</oor:items>", f"{items}</oor:items>".encode()))


@contextmanager
def libreoffice_on_screen(profile, *books, **variables):
    """Ends what it started."""
    _quieten(profile)
    quiet = {"stdin": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    size = f"{WIDTH}x{HEIGHT}x24"
    with subprocess.Popen(["Xvfb", "-displayfd", "1", "-screen", "0", size], stdout=subprocess.PIPE, **quiet) as screen:
        desktop = Desktop(f":{screen.stdout.readline().decode().strip()}")
        command = [find_program(), f"-env:UserInstallation={profile.as_uri()}", "--norestore", "--nologo", *books]
        environment = desktop.environment | {"SAL_USE_VCLPLUGIN": "gtk3", "NO_AT_BRIDGE": "1"} | variables
        office = subprocess.Popen(command, env=environment, stdout=subprocess.DEVNULL, start_new_session=True, **quiet)
        try:
            yield desktop
        finally:
            with suppress(ProcessLookupError):
                os.killpg(office.pid, signal.SIGKILL)
            office.wait()
            screen.terminate()
