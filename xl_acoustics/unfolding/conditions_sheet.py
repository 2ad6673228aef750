"""The sheet Unfolded: on what conditions the copy holds, and the inputs as they were."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from xl_acoustics.cells.values import Cell
from xl_acoustics.files import fingerprint
from xl_acoustics.files.addresses import Area, Place, address
from xl_acoustics.files.book import cells_in
from xl_acoustics.files.sheet_xml import Written
from xl_acoustics.unfolding.precedents import Precedents

SHEET, UNCHANGED, NOTICE = "Unfolded", "unfolded_unchanged", "unfolded_notice"
HEADING_ROW, _FIRST_ROW = 9, 10
_WORDS, _ON_INPUTS, _ON_WORKINGS, _CHANGES, _TEXTS, _COPIES = 1, 2, 3, 4, 6, 8  # columns
NAMES = {
    NOTICE: Area.at(SHEET, (2, 1)),
    fingerprint.UNFOLDED: Area.at(SHEET, (5, 2)),
    UNCHANGED: Area.at(SHEET, (6, 2)),
}


class Conditions:
    def __init__(self) -> None:
        self.cells: dict[Place, Written] = {}
        self._rows: dict[str, int] = {}
        self._texts: dict[Cell, str] = {}
        self.last_row = _FIRST_ROW - 1

    def _line(self, words: str) -> int:
        self.last_row += 1
        self.cells[self.last_row, _WORDS] = Written(words)
        return self.last_row

    def add(self, formula: str, words: str, is_on_inputs: bool) -> str:
        """Gives the cell that is true while it holds."""
        column = _ON_INPUTS if is_on_inputs else _ON_WORKINGS
        if formula not in self._rows:
            self._rows[formula] = self._line(words)
            self.cells[self.last_row, column] = Written(
                True, f"IFERROR({formula},FALSE)", address((self.last_row, column)) * ("SUMPRODUCT" in formula)
            )
        return f"{SHEET}!{address((self._rows[formula], column))}"

    def kept(self, text: str) -> str:
        """A cell that holds this text, so that a formula need not."""
        if text not in self._texts:
            place = (_FIRST_ROW + len(self._texts), _TEXTS)
            self.cells[place], self._texts[text] = Written(text), f"{SHEET}!{address(place)}"
        return self._texts[text]

    def hold_inputs(self, precedents: Precedents, fixed: Sequence[Area], watched: Sequence[Area]) -> None:
        """In `fixed`, only numbers may change. Any change in `watched` voids what is stored."""
        names, top = {area: name for name, area in fingerprint.input_areas(precedents.book).items()}, _FIRST_ROW
        for whole in dict.fromkeys((*fixed, *watched)):
            for area in _typed_parts(whole, precedents):
                copy = Area(SHEET, top, _COPIES, top + area.height - 1, _COPIES + area.width - 1)
                values = (cell for line in cells_in(precedents.values, area) for cell in line)
                pairs = zip(copy.places(), values, strict=True)
                self.cells |= {place: Written(value) for place, value in pairs if value not in (None, "")}
                now, then, name = names.get(area, area.absolute), copy.local, names.get(area, str(area))
                kinds = f"SUMPRODUCT(--(ISNUMBER({now})<>ISNUMBER({then})))"
                if whole in fixed:
                    words = f"{name}: choices and blanks must stay as they were"
                    self.add(f"{kinds}+SUMPRODUCT((1-ISNUMBER({then}))*({now}<>{then}))=0", words, is_on_inputs=True)
                else:
                    self._line(f"{name}: only stored advice rests on it")
                self.cells[self.last_row, _CHANGES] = Written(
                    0.0,
                    f"IFERROR(SUM(IF(ISNUMBER({then}),1*(({now}-{then})^2>1E-18),1*({now}<>{then}))),1)",
                    address((self.last_row, _CHANGES)),
                )
                top += area.height

    def with_heading(self, stamp: str, altered: Sequence[str]) -> dict[Place, Written]:
        def column(number: int) -> str:
            return Area(SHEET, _FIRST_ROW, number, max(self.last_row, _FIRST_ROW), number).local

        def failing(number: int) -> str:
            return f"INDEX({column(_WORDS)},MATCH(FALSE,{column(number)},0))"

        changed = self.kept("Unfolded copy. Numbers were changed since, so stored advice and checks in words are void.")
        remedy = self.kept(". Undo that, or unfold again.")
        state = f'IF(B7="",IF({UNCHANGED},{self.kept(stamp)},{changed}),"VOID: "&B7&{remedy})'
        first_failing = f'IFERROR({failing(_ON_INPUTS)},IFERROR({failing(_ON_WORKINGS)},""))'
        lines = [
            (Written("Unfolded copy"),),
            (Written(stamp, state),),
            (Written("Numbers may be changed, and everything follows. Choices are fixed, and their cells are grey."),),
            (Written("Design advice and checks in words are stored text, and hold for the numbers as they were."),),
            (
                Written("The choices are unchanged, and all numbers are within range"),
                Written(True, f"COUNTIF({column(_ON_INPUTS)},FALSE)=0"),
            ),
            (Written("No number is changed"), Written(True, f"AND({fingerprint.UNFOLDED},SUM({column(_CHANGES)})=0)")),
            (Written("The first condition that fails"), Written("", first_failing)),
            (Written("Altered before unfolding: " + "; ".join(altered) if altered else None),),
            tuple(
                map(
                    Written,
                    ("Condition", "On inputs", "On workings", "Changes", None, "Texts", None, "Inputs as unfolded"),
                )
            ),
        ]
        return self.cells | {(r, c): cell for r, line in enumerate(lines, 1) for c, cell in enumerate(line, 1)}


def _typed_parts(area: Area, precedents: Precedents) -> Iterator[Area]:
    """An input may hold a user's formula, which is unfolded and not compared."""
    if all(precedents.is_typed((area.sheet, place)) for place in area.places()):
        yield area
        return
    for (row, is_typed), run in groupby(area.places(), lambda at: (at[0], precedents.is_typed((area.sheet, at)))):
        columns = [column for _, column in run]
        if is_typed:
            yield Area(area.sheet, row, columns[0], row, columns[-1])
