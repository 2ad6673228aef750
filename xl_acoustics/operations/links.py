"""Add-in calls that Excel tied to the add-in's path on someone's computer."""

import re

from xl_acoustics.files.book import Book
from xl_acoustics.files.formula_text import untied
from xl_acoustics.files.package import Parts, without_parts
from xl_acoustics.files.sheet_xml import with_formulas_changed


def tied_calls(book: Book) -> int:
    return sum(untied(formula.text) != formula.text for formula in book.formulas)


def with_links_repaired(parts: Parts) -> Parts:
    """Frees the calls, and drops the links if nothing else uses one."""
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
