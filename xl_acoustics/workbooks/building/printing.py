"""Where a building's results stand, and how much of them is printed."""

import re

from xl_acoustics.cells.values import Grid, is_blank
from xl_acoustics.files.book import Book, cells_in

PRINTED_ROWS, PRINTED_RANKS = "printed_results", "printed_ranks"
ROWS_BY_RANK, WORST_PAIRS = "rows_by_rank", "worst_pairs"  # defined names
ROWS_A_WORST_PAIR = 3  # on the Summary
_FEWEST_ROWS = 30  # they fit on the first page, so a small building can grow


def rows_to_print(pairs: Grid) -> int:
    """Return how many rows of results are printed for these pairs."""
    return max([_FEWEST_ROWS, *(number for number, row in enumerate(pairs, 1) if not all(map(is_blank, row)))])


def with_all_pairs_printed(book: Book) -> Book:
    """Return the same workbook, with a longer print area if pairs were added below it."""
    printed, pairs, results = (book.named(name) for name in (PRINTED_ROWS, "pairs", "pair_results"))
    if not (printed and pairs and results):
        return book
    bottom = results.top + rows_to_print(cells_in(book.stored, pairs)) - 1
    if bottom <= printed.bottom:
        return book
    text, start = book.parts[book.main_part].decode(), rf"{re.escape(printed.sheet)}(?:'|&apos;)?![$\w]+:"
    for area in filter(None, (printed, book.named(PRINTED_RANKS))):  # the print area ends in the first one's last cell
        old, new = (each.absolute.rpartition(":")[2] for each in (area, area._replace(bottom=bottom)))
        text = re.sub(rf"({start}){re.escape(old)}(?=<)", rf"\1{new}", text)
    return Book(book.parts | {book.main_part: text.encode()})
