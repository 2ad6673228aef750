"""Add-in calls that Excel tied to the add-in's path on someone's computer."""

import posixpath
import re
from collections.abc import Iterator
from contextlib import suppress
from html import unescape
from pathlib import Path
from urllib.parse import unquote

from xl_acoustics.files.book import Book
from xl_acoustics.files.formula_text import ties, untied
from xl_acoustics.files.package import Package, without_parts
from xl_acoustics.files.sheet_xml import with_formulas_changed


def tied_calls(book: Book, only_elsewhere: bool = False) -> int:
    """Count the formulas that are tied to an add-in's file. `only_elsewhere` leaves out those tied to this
    computer's."""
    sound = set(_sound_links(book)) if only_elsewhere else set()
    return sum(bool(ties(formula.text) - sound) for formula in book.formulas)


def _sound_links(book: Book) -> Iterator[str]:
    """Return the links that need no repair, as formulas write them. One to XLSTART is looked up for each user."""
    links = book.related(book.main_part)
    numbered = re.findall(
        r"""<(?:\w+:)?externalReference\b[^>]*?:id=["']([^"']+)""", book.parts[book.main_part].decode(errors="replace")
    )
    for number, link in enumerate(numbered, 1):
        folder, name = posixpath.split(links.get(link, ("", ""))[1])
        targets = book.parts.get(f"{folder}/_rels/{name}.rels", b"").decode(errors="replace")
        paths = [
            unquote(unescape(target)).removeprefix("file:///") for target in re.findall(r'Target="([^"]*)"', targets)
        ]
        if re.search(r"/xl(?:Alternate)?Startup\b", targets) or any(map(_is_on_this_computer, paths)):
            yield f"[{number}]!"


def _is_on_this_computer(path: str) -> bool:
    with suppress(OSError, ValueError):
        return Path(path).is_absolute() and not path.startswith(("//", "\\")) and Path(path).is_file()
    return False


def with_links_repaired(parts: Package) -> Package:
    """Free the calls from the add-in's path, and drop the links if nothing else uses one."""
    book = Book(parts)
    parts = parts | {sheet.part: with_formulas_changed(parts[sheet.part], untied) for sheet in book.sheets.values()}
    texts = [untied(formula.text) for formula in book.formulas]
    charts = [content.decode(errors="replace") for name, content in parts.items() if "/charts/" in name]
    if any(re.search(r"\[\d+\]", text) for text in (*texts, *book.name_formulas, *charts)):
        return parts
    parts[book.main_part] = re.sub(
        rb"<(\w+:|)externalReferences\b.*?</\1externalReferences>", b"", parts[book.main_part], flags=re.S
    )
    return without_parts(parts, "externalLink")
