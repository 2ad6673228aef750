"""All of a report's words, from one table: a row for each key and a column for each language."""

import csv
import io
import re
from pathlib import Path
from typing import Any

from xl_acoustics import data
from xl_acoustics.cells.scalars import reading
from xl_acoustics.cells.text import unknown_name
from xl_acoustics.errors import InputError
from xl_acoustics.files import disk
from xl_acoustics.files.text_file import decoded

SHIPPED = Path(data.__file__).with_name("report_words.csv")
NO_FIGURE = "–"
_FIELD = re.compile(r"\{(\w*)\}")
_PATH = "path: "
Table = dict[str, dict[str, str]]  # by language, then by key


def _table(path: Path) -> Table:
    content = disk.read_bytes(path)
    with reading(str(path)):
        text = decoded(content)
        if not (separator := re.match(r'"?key"?([,;\t])', text, re.IGNORECASE)):
            raise InputError("is no table of words: its first column must be headed key")
        try:
            header, *rows = csv.reader(io.StringIO(text), delimiter=separator[1])
        except csv.Error as error:
            raise InputError(f"is not a table: {error}") from None
        if long := next((row for row in rows if any(row[len(header) :])), None):
            raise InputError(
                f"the row '{long[0]}' has more cells than there are languages; put quotes around its texts"
            )
    return {
        language.strip().lower(): {row[0].strip(): row[at] for row in rows if len(row) > at and row[at].strip()}
        for at, language in enumerate(header)
        if at and language.strip()
    }


class Words:
    def __init__(self, language: str = "en", own: Path | None = None) -> None:
        shipped, added, code = _table(SHIPPED), _table(own) if own else {}, language.strip().lower()
        if code not in shipped | added:
            raise InputError(f"--language: {unknown_name(language, shipped | added)}")
        english, chosen = shipped["en"], shipped.get(code, {}) | added.get(code, {})
        for key, text in chosen.items():
            wanted = sorted(_FIELD.findall(english.get(key, text)))
            if sorted(_FIELD.findall(text)) != wanted:
                fields = ", ".join(f"{{{field}}}" for field in wanted) or "nothing in braces"
                raise InputError(f"{own}: '{key}' in {code} must hold {fields}, as it does in en")
        self.untranslated = [key for key in english if key not in chosen]
        self._texts = english | chosen

    def __call__(self, key: str, **fields: Any) -> str:
        return _FIELD.sub(lambda match: str(fields[match[1]]), self._texts[key])

    def capital(self, key: str) -> str:
        return _capital(self(key))

    def term(self, code: Any) -> str:
        """One of the add-in's own names, such as a material."""
        return self._texts.get(str(code), str(code))

    def path(self, english: str) -> str:
        phrases = sorted((key.removeprefix(_PATH) for key in self._texts if key.startswith(_PATH)), key=len)[::-1]
        return _capital(
            re.sub("|".join(map(re.escape, phrases)), lambda match: self(_PATH + match[0]), english.lower())
        )

    def number(self, value: Any, decimals: int | None = None, unit: str = "", is_signed: bool = False) -> str:
        """Without `decimals`, as many as it has, up to three."""
        if not isinstance(value, float | int) or value != value:
            return NO_FIGURE
        style = "+" * is_signed + (".10g" if decimals is None else f".{decimals}f")
        text = format(round(value, 3 if decimals is None else decimals) + 0.0, style)
        return text.replace("-", "−").replace(".", self("decimal mark")) + (f"\xa0{unit}" if unit else "")

    def decibels(self, value: Any, is_signed: bool = False) -> str:
        return self.number(round(value, 1) if isinstance(value, float) else value, None, "dB", is_signed)

    def share(self, value: Any) -> str:
        return self.number(100 * value, 0, "%") if isinstance(value, float) else NO_FIGURE


def _capital(text: str) -> str:
    return text[:1].upper() + text[1:]
