"""What a spectrum's labels say it is. The words are in data/labels.csv; a new meter is a few rows there."""

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache, lru_cache

from xl_acoustics.data import table

_FACTS = ("quantity", "statistic", "weighting", "room", "unit")
_LAST = {"mean": 1, "equivalent": 2}
_PRIMES = str.maketrans("′’´`∆", "''''Δ")
_FILLER = re.compile(r"[\[(](?:db|m?s|sr)[\])]|\b1/[13](?: oct\w*)?", re.IGNORECASE)
_NUMBERING = re.compile(r"\d+|\b[^\W\d]\b")
Row = dict[str, str]


@dataclass(frozen=True)
class Meaning:
    """What labels say of a spectrum. An empty text is something that they do not say."""

    quantity: str = ""
    statistic: str = ""
    weighting: str = ""
    room: str = ""
    unit: str = ""
    is_sure: bool = False  # of the quantity; otherwise the user may say better
    is_own: bool = False  # the quantity is in its own labels, and not only in a title


@cache
def _table() -> list[tuple[re.Pattern[str], Row]]:
    return [(re.compile(row["pattern"], re.IGNORECASE), row) for row in table("labels")]


def _tidy(label: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", label[:200].translate(_PRIMES)).split())


@lru_cache(maxsize=4096)
def _rows_for(label: str) -> list[Row]:
    text = _tidy(label)
    return [row for pattern, row in _table() if pattern.search(text)]


def meaning(
    labels: Iterable[str], headings: Iterable[str] = (), context: Iterable[str] = (), ruled_out: Iterable[str] = ()
) -> Meaning:
    """A spectrum's own labels go before the headings of its sheet and table, and those before the file's other text.

    `ruled_out` has the quantities that its numbers contradict.
    """

    def rows(texts: Iterable[str]) -> list[Row]:
        return [row for text in texts for row in _rows_for(text) if row["quantity"] not in ruled_out]

    own = [row for row in rows(labels) if row["where"] == "label"]
    above = [row for row in rows(headings) if row["quantity"] != "other" or row["where"] == "context"]
    around = [row for row in rows(context) if row["where"] == "context"]
    if any(row["quantity"] == "other" for row in above):
        return Meaning("other", is_sure=True)
    own.sort(key=lambda row: (not row["sure"], row["quantity"] != "other"))
    facts = {fact: next((row[fact] for row in (*own, *above, *around) if row[fact]), "") for fact in _FACTS}
    facts["statistic"] = _statistic(own, above, around) or facts["statistic"]
    naming = [row for row in own if row["quantity"] and row["quantity"] == facts["quantity"]]
    return Meaning(**facts, is_sure=any(row["sure"] for row in naming), is_own=bool(naming))


def _statistic(own: list[Row], above: list[Row], around: list[Row]) -> str:
    """A log's rows are moments whatever they are called, and a mean of maxima is no mean of positions."""
    found = [row["statistic"] for row in (*above, *around) if row["statistic"] in ("moment", "cycle")]
    stated = [row for row in own if row["statistic"]]
    symbols = [row for row in stated if row["sure"]] or [row for row in above if row["sure"] and row["statistic"]]
    if symbols:  # beside Leq, a Max in a name is only a name
        stated = symbols + [row for row in stated if row["statistic"] == "mean"]
    found += sorted((row["statistic"] for row in stated), key=lambda name: _LAST.get(name, 0))
    return found[0] if found else ""


@lru_cache(maxsize=4096)
def without_statistic(label: str) -> str:
    """What is left to tell one measurement from another: nothing of `1/3 LZeq [dB]` or `T20 (s)`."""
    text = _tidy(label)
    for pattern, row in _table():
        if row["sure"] and row["statistic"]:
            text = pattern.sub("", text)
    return _FILLER.sub("", text).strip()


def is_numbered(name: str) -> bool:
    """As `Pos 2` and `Kitchen B` are."""
    return bool(_NUMBERING.search(_FILLER.sub("", name)))


def stem(name: str) -> str:
    """What the names in one series have in common."""
    return " ".join(_NUMBERING.sub("", name).casefold().split())
