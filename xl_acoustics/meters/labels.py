"""What a spectrum's labels say it is. The words are in data/labels.csv; a new meter is a few rows there."""

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache, lru_cache

from xl_acoustics.data import table

_FACTS = ("quantity", "statistic", "weighting", "room")
_LAST = {"mean": 1, "equivalent": 2}
_PRIMES = str.maketrans("′’´`∆", "''''Δ")


@dataclass(frozen=True)
class Meaning:
    quantity: str = ""
    statistic: str = ""
    weighting: str = ""
    room: str = ""
    is_sure: bool = False  # of the quantity; otherwise the user may say better


@cache
def _table() -> list[tuple[re.Pattern[str], dict[str, str]]]:
    return [(re.compile(row["pattern"], re.IGNORECASE), row) for row in table("labels")]


def _tidy(label: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", label[:200].translate(_PRIMES)).split())


@lru_cache(maxsize=4096)
def _rows_for(label: str) -> list[dict[str, str]]:
    text = _tidy(label)
    return [row for pattern, row in _table() if pattern.search(text)]


def meaning(labels: Iterable[str], headings: Iterable[str] = (), context: Iterable[str] = ()) -> Meaning:
    """A spectrum's own labels go before the headings of its sheet and table, and those before the file's other text."""
    own = [row for label in labels for row in _rows_for(label) if row["where"] == "label"]
    above = [row for heading in headings for row in _rows_for(heading) if row["quantity"] != "other"]
    around = [row for text in context for row in _rows_for(text) if row["where"] == "context"]
    own.sort(key=lambda row: not (row["sure"] and row["quantity"] == "other"))
    facts = {fact: next((row[fact] for row in (*own, *above, *around) if row[fact]), "") for fact in _FACTS}
    # A log's rows are moments whatever they are called, and a mean of maxima is no mean of positions.
    statistics = [row["statistic"] for row in (*above, *around) if row["statistic"] in ("moment", "cycle")]
    statistics += sorted((row["statistic"] for row in own if row["statistic"]), key=lambda name: _LAST.get(name, 0))
    facts["statistic"] = statistics[0] if statistics else facts["statistic"]
    return Meaning(**facts, is_sure=any(row["sure"] and row["quantity"] == facts["quantity"] for row in own))


def without_statistic(label: str) -> str:
    """What is left to tell one measurement from another: nothing of `LZeq [dB]` or `T20 (s)`."""
    text = _tidy(label)
    for pattern, row in _table():
        if row["sure"] and row["statistic"]:
            text = pattern.sub("", text)
    return re.sub(r"[\[(](?:db|s)[\])]", "", text, flags=re.IGNORECASE).strip()
