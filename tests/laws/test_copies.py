"""A copy is live or void: with any of its numbers scaled, each result equals the add-in's, or shows an error."""

import datetime
import math
import os
import random
from functools import cache

import pytest
from random_pairs import TABLES, random_pair, with_steps
from reused_engine import recalculate
from support import changed, shipped, with_inputs, workbook_bytes

from xl_acoustics.cells.values import CellError
from xl_acoustics.errors import InputError
from xl_acoustics.files import fingerprint
from xl_acoustics.files import formula_tree as tree
from xl_acoustics.files.book import Book
from xl_acoustics.files.package import unpack
from xl_acoustics.functions import REGISTRY
from xl_acoustics.operations.unfold import unfolded
from xl_acoustics.workbooks.templates import TEMPLATES

SCALE = float(os.environ.get("XL_ACOUSTICS_LAW_SCALE", "1"))
TODAY = datetime.date(2026, 1, 1)
# Each job's template, its inputs, and how many edits are tried.
JOBS = {
    **{name: (name, {}, 8) for name in TEMPLATES if name not in ("room_pair", "building", "impact_survey")},
    "room_pair": ("room_pair", {}, 3),
    "unusual pair": ("room_pair", TABLES | random_pair(3), 2),
    "stepped pair": ("room_pair", TABLES | with_steps(random_pair(1, special=False), 1), 2),
}


def times(count):
    return range(max(1, round(count * SCALE)))


def factor(choose):
    """0.1 to 4, the ends included."""
    return choose.choice([0.1, 4, round(0.1 * 40 ** choose.random(), 3), round(choose.uniform(0.8, 1.25), 3)])


def scaled(book, groups, choose):
    """The settings that scale each group of cells by a factor of its own."""
    settings = {}
    for group in groups:
        by = factor(choose)
        for sheet, place in group:
            settings.setdefault(sheet, {})[place] = book.stored[sheet][place] * by
    return settings


def is_same(found, expected):
    if isinstance(found, float) and isinstance(expected, float):
        return math.isclose(found, expected, rel_tol=1e-6, abs_tol=1e-6)
    return found == expected


@cache
def original_and_copy(job):
    template, inputs, _ = JOBS[job]
    original = Book(changed(shipped(template), with_inputs(shipped(template), **inputs)))
    return original, Book(unfolded(original, TODAY))


def typed_rows(book):
    """The numbers of each row of each input."""
    areas = fingerprint.input_areas(book).values()
    rows = (
        [(area.sheet, at) for at in area.row(row).places() if isinstance(book.stored[area.sheet].get(at), float)]
        for area in areas
        for row in range(area.height)
    )
    return [row for row in rows if row]


def edits(book, count, choose):
    """Of one number, of a whole row, and of several at once. Each input row has its turn before any has a second."""
    waiting = []
    for _ in times(count):
        groups = []
        for _ in range(choose.choice([1, 1, 3])):
            waiting = waiting or choose.sample(typed_rows(book), len(typed_rows(book)))
            row = waiting.pop()
            groups.append(row if choose.random() < 0.4 else [choose.choice(row)])
        yield scaled(book, groups, choose)


def stale_results(original, copy, settings):
    """The results that show a number or a verdict which the add-in does not give."""
    expected, found = recalculate(original, settings).values, recalculate(copy, settings).values
    is_void = found["Unfolded"][2, 1].startswith("VOID")
    stale = []
    for name, area in original.names.items():
        for at in area.places() if name.startswith("result_") else ():
            shown, right = found[area.sheet].get(at), expected[area.sheet].get(at)
            says_something = isinstance(shown, float) or shown in ("met", "not met")
            # A copy that does not call itself void may hold back only what it has stored.
            is_due = isinstance(right, float) and not is_void and not is_stored(name)
            # Checks in words are void in a changed copy, so an input that only they refuse leaves "not met" standing.
            is_withheld = (shown, right) == ("not met", "cannot tell")
            if (says_something or is_due) and not is_same(shown, right) and not is_withheld:
                stale.append((name, shown, right))
    return stale


def is_stored(name):
    return any(word in name for word in ("models", "best_change", "least", "joint", "gains", "chance"))


@pytest.mark.parametrize("job", [pytest.param(job, marks=pytest.mark.xdist_group(f"copy of {job}")) for job in JOBS])
def test_a_template_is_live_or_void(job):
    original, copy = original_and_copy(job)
    for settings in edits(original, JOBS[job][2], random.Random(job)):
        assert not stale_results(original, copy, settings), settings


@pytest.mark.xdist_group("copy of quick_estimate")
def test_a_mass_that_the_add_in_refuses_gives_no_rating():
    original, copy = original_and_copy("quick_estimate")
    mass, rating = original.named("sep_mass"), original.named("result_Rw")
    values = recalculate(copy, {mass.sheet: {mass.first: 48.4}}).values
    assert not isinstance(values[rating.sheet][rating.first], float)
    assert "must be 50 to 2000 kg/m²" in values["Unfolded"][2, 1]


@pytest.mark.xdist_group("copy of field_test")
def test_a_room_that_becomes_too_small_for_its_positions_gives_no_low_bands():
    original, copy = original_and_copy("field_test")
    volume = original.named("source_volume")
    assert not stale_results(original, copy, {volume.sheet: {volume.first: 20.0}})


# A user's own sheet: typed cells, and the pieces that its formulas are drawn from.
TYPED = {"A1": 200, "A2": 120, "A3": 2, "A4": 48, "A5": "concrete", "D1": 100, "D2": 200, "D3": 300}
TYPED |= {"E1": 150, "E2": 220, "E3": 90, "F1": "brick", "F2": "concrete", "F3": "aerated concrete"}
TYPED |= {f"H{row}": 30 + 2 * row for row in range(1, 17)}
NUMBERS = (
    "{n}*1.1",
    "{n}+{n}/4",
    "MAX({n},{n})",
    "ROUND({n},-1)",
    "IF({n}>150,{n},{n})",
    "IFERROR(VLOOKUP({n},D1:E3,2,FALSE),100)",
    "IFERROR(VLOOKUP({n},D1:E3,2),{n})",
    "INDEX(E1:E3,MATCH({n},D1:D3))",
    "CHOOSE(A3,{n},{n})",
    "IF(ISNUMBER(MATCH({n},D1:D3,0)),{n},{n})",
    '100+20*COUNTIF(D1:D3,">"&{n})',
    "SURFACE_MASS({m},{n})",
    "3*{r}",
)
MATERIALS = ("A5", '"brick"', 'IF({n}>150,"concrete","brick")', "VLOOKUP({n},D1:F3,3)")
SPECTRA = ("R_MASS({m},{n})", "R_MASS({m},{n})", "H1:H16", "{s}-{n}/50", "IF({n}>150,{s},{s})", "R_DIRECT({s})")
RESULTS = (
    "RW_MASS({n})",
    "RW_MASS({n})",
    "RW_717({s})",
    "MAX({s})",
    "IFERROR({r},0)",
    "IFERROR({r},{r})",
    "IFERROR(RW_MASS(A4),{r})",
    "IF({n}>150,{r},{r})",
    "IF({r}>50,{r},40)",
    "IF(ISNUMBER({r}),{r},45)",
    "CHOOSE(A3,{r},{r},7)",
    "COUNT({r},{r})",
    "IF(ISNUMBER(MATCH({r},H1:H16,0)),50,60)",
    "RW_DIRECT({r},A3)",
)


def own_cells(choose):
    """Later cells also use the numbers, materials and results of earlier ones."""
    earlier = {"n": ["A1", "A2", "A1", "D2"], "m": ["A5"], "s": ["H1:H16"], "r": ["RW_MASS(A1)"]}
    pieces = {"n": NUMBERS, "m": MATERIALS, "s": SPECTRA, "r": RESULTS}

    def drawn(kind, depth):
        if depth <= 0 or (depth < 3 and choose.random() < 0.3):
            return choose.choice(earlier[kind])
        first, *rest = choose.choice(pieces[kind]).split("{")
        return first + "".join(drawn(part[0], depth - 1) + part[2:] for part in rest)

    cells = {}
    for row, kind in enumerate("nmrrnrrr", 1):
        cells[f"J{row}"] = "=" + drawn(kind, choose.choice([1, 2, 3]))
        earlier[kind].append(f"J{row}")
    return TYPED | cells


def test_a_users_own_cells_are_live_or_void():
    tried = live = 0
    for seed in times(25):
        choose = random.Random(seed)
        cells = own_cells(choose)
        original = Book(unpack(workbook_bytes(cells)))
        try:
            copy = Book(unfolded(original, TODAY))
        except InputError as error:
            assert "with errors" in str(error), (cells, error)
            continue
        numbers = [("Sheet", at) for at, value in original.stored["Sheet"].items() if isinstance(value, float)]
        main = [cell for cell in numbers if cell[1][1] == 1]
        changes = [{}, *(scaled(original, [[choose.choice(pool)]], choose) for pool in (main, main, main, numbers))]
        before = None
        for settings in changes:
            expected, found = (recalculate(book, settings).values["Sheet"] for book in (original, copy))
            before = before or expected  # the first has no change
            for at in original.sheets["Sheet"].calculated:
                may_be_void = settings and isinstance(found[at], CellError)
                assert may_be_void or is_same(found[at], expected[at]), (seed, cells[f"J{at[0]}"], settings)
                tried += expected[at] != before[at]
                live += expected[at] != before[at] and not may_be_void
    assert live > tried / 4  # a copy that is always void would keep the law, and be of no use


def with_numbers_in_cells(node, cells):
    """The formula with each number in a cell of column A, which is added to `cells`."""
    if node.kind != tree.NUMBER:
        return node._replace(parts=tuple(with_numbers_in_cells(part, cells) for part in node.parts))
    cells[cell := f"A{len(cells) + 1}"] = float(node.text)
    return tree.Node(tree.REFERENCE, cell)


@pytest.mark.parametrize("name", [name for name, function in REGISTRY.items() if not function.is_advice])
def test_each_functions_example_is_live_or_void(name):
    cells, example, choose = {}, REGISTRY[name].example, random.Random(name)
    call = with_numbers_in_cells(tree.parsed(f"{name}({example.arguments})"), cells)
    formula = f"=IFERROR(INDEX({call},{example.row},{example.column}),0)"
    original = Book(unpack(workbook_bytes(cells | {"B1": formula})))
    copy = Book(unfolded(original, TODAY))
    numbers = [("Sheet", (row, 1)) for row in range(1, len(cells) + 1)]
    for settings in [{}, *(scaled(original, [[choose.choice(numbers)]], choose) for _ in times(2) if numbers)]:
        expected, found = (recalculate(book, settings).values["Sheet"][1, 2] for book in (original, copy))
        assert is_same(found, expected) or (settings and isinstance(found, CellError)), settings
