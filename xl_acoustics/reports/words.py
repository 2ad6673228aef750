"""All of a report's words, from one table: a row for each key and a column for each language."""

import csv
import io
import math
import re
from pathlib import Path
from typing import Any

from xl_acoustics import data
from xl_acoustics.cells.scalars import reading
from xl_acoustics.cells.text import plain, unknown_name
from xl_acoustics.errors import InputError
from xl_acoustics.files import disk
from xl_acoustics.files.package import is_office_file
from xl_acoustics.files.text_file import decoded

SHIPPED = Path(data.__file__).with_name("report_words.csv")
NO_FIGURE = "–"
_FIELD = re.compile(r"\{(\w*)\}")
_TYPED_PRIME = re.compile(r"(?<=\b[RL])'(?=w\b|nT?,w|A,1)")
_LOST_CHARACTER = re.compile(r"\?[\w?]|(?<!\S)\?(?!$)|\ufffd")
Table = dict[str, dict[str, str]]  # by language, then by key


def _rows(text: str) -> list[list[str]]:
    """Return the headings and the rows below, with the keys first. A title or a `sep=` line may stand above."""
    for separator in ",;\t|":
        try:
            rows = list(csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True))
        except csv.Error as error:
            raise InputError(f"is not a table: {error}") from None
        for top, row in enumerate(rows):
            headings = [plain(cell) for cell in row]
            if "key" in headings and len(headings) > 1:
                at = headings.index("key")
                filled = ([cell.strip() for cell in row] for row in [headings, *rows[top + 1 :]])
                return [[*(row[at : at + 1] or [""]), *row[:at], *row[at + 1 :]] for row in filled]
    raise InputError("is no table of words: it needs a column headed key, and one for each language")


def _table(path: Path) -> Table:
    content = disk.read_bytes(path)
    with reading(str(path)):
        if is_office_file(content):
            raise InputError("is a workbook; save the table of words as CSV UTF-8")
        header, *rows = _rows(decoded(content))
        if twice := next((code for code in header if code and header.count(code) > 1), None):
            raise InputError(f"two columns are headed {twice}")
        if long := next((row for row in rows if any(row[len(header) :])), None):
            raise InputError(
                f"the row '{long[0]}' has more cells than there are languages; put quotes around its texts"
            )
    return {
        code: {row[0]: row[at] for row in rows if len(row) > at and row[0] and row[at]}
        for at, code in enumerate(header)
        if at and code
    }


def languages(own: Path | None = None) -> list[str]:
    """Return the codes of the languages that are shipped, and of those in the user's own table."""
    return list(_table(SHIPPED) | (_table(own) if own else {}))


def _is_damaged(text: str, english: str) -> bool:
    """Tell whether a text lost characters. A Windows code page has no ≥, and Excel saves ? or = in its place."""
    has_lost_sign = any(sign in english and sign not in text for sign in "≥≤") and "=" in re.sub("[<>]=", "", text)
    return has_lost_sign or bool(_LOST_CHARACTER.search(text))


class Words:
    """The texts and the way of writing numbers of one language. `words(key, **fields)` gives a text."""

    def __init__(self, language: str = "en", own: Path | None = None) -> None:
        shipped, added, code = _table(SHIPPED), _table(own) if own else {}, language.strip().lower()
        if code not in shipped | added:
            raise InputError(f"language: {unknown_name(language, shipped | added)}")
        english, typed = shipped["en"], added.get(code, {})
        self.damaged = [key for key, text in typed.items() if _is_damaged(text, english.get(key, ""))]
        chosen = shipped.get(code, {}) | {key: text for key, text in typed.items() if key not in self.damaged}
        for key, text in chosen.items():
            wanted = sorted(_FIELD.findall(english.get(key, text)))
            if sorted(_FIELD.findall(text)) != wanted:
                fields = ", ".join(f"{{{field}}}" for field in wanted) or "nothing in braces"
                raise InputError(f"{own}: '{key}' in {code} must hold {fields}, as it does in en")
        self.untranslated = [key for key in english if key not in chosen]
        self.is_english = chosen.get("locale", code).startswith("en")
        self._texts, self._chosen = english | chosen, chosen
        self._phrases: dict[str, str] = {}  # by kind, a pattern that finds the longest first

    def __call__(self, key: str, **fields: Any) -> str:
        """Return a text, with these fields in its braces. The table spells R′w as R'w, which any code page has."""
        return _FIELD.sub(lambda match: str(fields[match[1]]), _TYPED_PRIME.sub("′", self._texts[key]))

    def has(self, key: str) -> bool:
        """Tell whether the language itself has a text for this key."""
        return key in self._chosen

    def knows(self, key: str) -> bool:
        """Tell whether the language or English has a text for this key."""
        return key in self._texts

    def fields(self, key: str) -> set[str]:
        """Return the names in the braces of a text."""
        return set(_FIELD.findall(self._texts[key]))

    def capital(self, key: str) -> str:
        """Return a text with a capital first letter."""
        return capital(self(key))

    def term(self, code: Any, kind: str = "") -> str:
        """Return the word for one of the add-in's own names, such as a material; or the name, if there is none."""
        return self._texts.get(f"{kind}: {code}" if kind else str(code), str(code))

    def phrases(self, text: str, kind: str) -> str:
        """Return the text with each phrase replaced that has a key of this kind, such as "path: floor"."""
        if kind not in self._phrases:
            known = [key.removeprefix(f"{kind}: ") for key in self._texts if key.startswith(f"{kind}: ")]
            self._phrases[kind] = "|".join(map(re.escape, sorted(known, key=len, reverse=True)))
        return re.sub(rf"\b(?:{self._phrases[kind]})(?!\w)", lambda match: self.term(match[0], kind), text)

    def path(self, english: str) -> str:
        """Return a path's name, such as "Floor → wall 3", in this language."""
        return capital(self.phrases(english.lower(), "path"))

    def quoted(self, english: str) -> str:
        """Return an English text that has no translation, marked as a quotation unless the report is in English."""
        return english if self.is_english else self("quoted", text=english)

    def number(self, value: Any, decimals: int | None = None, unit: str = "", is_signed: bool = False) -> str:
        """Return a number with its unit. Without `decimals`, it gets as many as it has, up to three."""
        if not isinstance(value, float | int) or value != value:
            return NO_FIGURE
        sign = "+" if is_signed and value else ""
        style = f"{sign}.10g" if decimals is None else f"{sign}.{decimals}f"
        text = format(round(value, 3 if decimals is None else decimals) + 0.0, style)
        return text.replace("-", "−").replace(".", self("decimal mark")) + (f"\xa0{unit}" if unit else "")

    def decibels(self, value: Any, is_signed: bool = False) -> str:
        """Return a level in dB, with at most one decimal."""
        return self.number(round(value, 1) if isinstance(value, float) else value, None, "dB", is_signed)

    def area(self, value: Any) -> str:
        """Return an area that was worked out, with at most two decimals."""
        return self.number(round(value, 2) if isinstance(value, float) else value, unit="m²")

    def share(self, value: Any) -> str:
        """Return a share in whole per cent, rounded as a spreadsheet rounds it."""
        return self.number(math.floor(100 * value + 0.5), 0, "%") if isinstance(value, float) else NO_FIGURE

    def date(self, text: str) -> str:
        """Return a date that is given as year-month-day in this language's order, and any other text as it is."""
        match = re.fullmatch(r"(?P<year>\d{4})-(?P<month>\d\d)-(?P<day>\d\d)", text)
        return self("date order", **match.groupdict()) if match else text


def capital(text: str) -> str:
    """Return the text with a capital first letter, and the rest as it is."""
    return text[:1].upper() + text[1:]
