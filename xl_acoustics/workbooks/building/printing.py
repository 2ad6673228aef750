"""How much of the Results sheet is printed."""

import re

from xl_acoustics.cells.values import Grid, is_blank
from xl_acoustics.files.book import Book, cells_in

PRINTED_ROWS = "printed_results"
_FEWEST_ROWS = 30  # they fit on the first page, so a small building can grow


def rows_to_print(pairs: Grid) -> int:
    return max([_FEWEST_ROWS, *(number for number, row in enumerate(pairs, 1) if not all(map(is_blank, row)))])


def with_all_pairs_printed(book: Book) -> Book:
    """The same workbook, unless pairs were added below its print area."""
    printed, pairs, results = (book.named(name) for name in (PRINTED_ROWS, "pairs", "pair_results"))
    if not (printed and pairs and results):
        return book
    needed = printed._replace(bottom=results.top + rows_to_print(cells_in(book.stored, pairs)) - 1)
    if needed.bottom <= printed.bottom:
        return book
    # The print area and the name end in the same cell.
    old, new = (area.absolute.rpartition(":")[2] for area in (printed, needed))
    start = rf"{re.escape(printed.sheet)}(?:'|&apos;)?![$\w]+:"
    text = re.sub(rf"({start}){re.escape(old)}(?=<)", rf"\1{new}", book.parts[book.main_part].decode())
    return Book(book.parts | {book.main_part: text.encode()})
