import json
import random

import numpy as np
import openpyxl
import pytest
from host_cases import BANDS, WALL
from support import TEMPLATES, calc_json, run, saved

from xl_acoustics.calc.bands import THIRDS
from xl_acoustics.cells import spectra
from xl_acoustics.files.book import Book, cells_in
from xl_acoustics.files.package import pack
from xl_acoustics.meters.spectrum_file import read_measurements

METER = [6.3, 8, 10, 12.5, 16, 20, 25, 31.5, 40, *THIRDS, 6300, 8000, 10000, 12500, 16000, 20000]
LABELS = [
    lambda band, n: f"{band:g}",
    lambda band, n: f"{band:g} Hz*",
    lambda band, n: f"{band / 1000:g}k" if band >= 1000 else f"{band:g}",
    lambda band, n: f"{band / 1000:g} kHz" if band >= 1000 else f"{band:g} Hz",
    lambda band, n: f"{band:,g}".replace(",", "\xa0"),
    lambda band, n: f"{10 ** ((n + 8) / 10):.1f}",
]


def lines(rows, separator=","):
    return "\n".join(separator.join(map(str, row)) for row in rows) + "\n"


def clean(values=WALL, bands=BANDS):
    return lines([("Hz", "R"), *zip(bands, values, strict=True)])


def resaved(seed, folder):
    """Spectra saved in a random one of the ways that people do, and what they hold."""
    choose = random.Random(seed)
    spectra = {f"Vägg {n}": [round(choose.uniform(20, 80), 1) for _ in BANDS] for n in range(choose.randint(1, 3))}
    separator = choose.choice([",", ";", "\t", "|", "xlsx"])
    mark, label = choose.choice(".,"), choose.choice(LABELS)
    unit, unmeasured = choose.choice(["", "", " dB", "dB"]), choose.choice(["", "-", "–", "n/a", "0"])
    rows = [
        [label(band, METER.index(band)).replace(".", mark)]
        + [
            f"{values[BANDS.index(band)]}{unit}".replace(".", mark) if band in BANDS else unmeasured
            for values in spectra.values()
        ]
        for band in choose.choice([BANDS, THIRDS, METER])
    ][:: choose.choice([1, -1])]
    rows = [["Frequency", *spectra], *([["Hz", *["[dB]"] * len(spectra)]] * choose.randint(0, 1)), *rows]
    if choose.random() < 0.5:
        rows = [list(column) for column in zip(*rows, strict=True)]
    rows.insert(choose.randrange(len(rows)), [])
    rows = (
        [["Report 100, flat 2"], ["Date", "2026-03-01"], []] * choose.randint(0, 1)
        + rows
        + [[], ["Rw", "59"], ["End"]] * choose.randint(0, 1)
    )
    path = folder / ("a.xlsx" if separator == "xlsx" else "a.txt")
    if separator == "xlsx":
        workbook = openpyxl.Workbook()
        for row in rows:
            workbook.active.append(
                [None, *(float(cell) if cell.replace(".", "").isdigit() and seed % 2 else cell for cell in row)]
            )
        workbook.save(path)
    else:
        text = lines([[f'"{cell}"' if separator in cell else cell for cell in row] for row in rows], separator)
        encoding = choose.choice(["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
        path.write_bytes(text.replace("\n", choose.choice(["\n", "\r\n", "\r"])).encode(encoding))
    return path, spectra


def test_any_resaving_reads_as_the_clean_file(tmp_path):
    for seed in range(400):
        path, expected = resaved(seed, tmp_path)
        found = [each for each in read_measurements(path) if not each.passed_over]
        assert {each.name: each.values[3:19].tolist() for each in found} == expected, seed
        ends = [each.spectrum(spectra.INSULATION)[[0, 1, 2, 19, 20]] for each in found]
        assert np.isnan(ends).all(), seed


def test_damage_is_refused_or_read_and_never_crashes(tmp_path):
    refused = 0
    for seed in range(400):
        path, _ = resaved(seed, tmp_path)
        content, choose = bytearray(path.read_bytes()), random.Random(seed)
        for _ in range(4):
            content[choose.randrange(len(content))] = choose.randrange(256)
        path.write_bytes(content)
        refused += any(each.passed_over for each in read_measurements(path))
    assert refused > 100


def rate(tmp_path, text, *options):
    (tmp_path / "wall.csv").write_text(text, encoding="utf-8")
    return run("rate", tmp_path / "wall.csv", "--json", *options)


ROWS = list(zip(BANDS, WALL, strict=True))


@pytest.mark.parametrize(
    ("text", "count"),
    [
        (lines(ROWS), 1),
        (lines(ROWS, "   "), 1),
        (lines(ROWS, " ").replace(".", ","), 1),
        (lines([(f"{band} Hz", f"{value} dB") for band, value in ROWS], " "), 1),
        (lines([("R", "Hz"), *(row[::-1] for row in ROWS)]), 1),
        (lines([("f (kHz)", "R"), *((band / 1000, value) for band, value in ROWS)]), 1),
        (lines([("", "Hz", "R", "T [s]", "Reference curve"), *((n, *row, 0.6, 50) for n, row in enumerate(ROWS))]), 1),
        (lines([(f'"{band:,}"', value) for band, value in ROWS]), 1),
        (lines(random.Random(1).sample(ROWS, 16)), 1),
        ("sep=;\n" + lines(ROWS, ";"), 1),
        (clean() + "\n" + clean(), 2),
        (lines(ROWS) + lines(ROWS), 2),
        (lines([(*row, "", *row) for row in ROWS]), 2),
        (lines([BANDS, WALL]), 1),
        (lines([(*row, "ok") for row in ROWS]) + "Rw,59\n", 1),
        (lines([(f"{band:,}".replace(",", " "), value) for band, value in ROWS], " "), 1),
        (lines([(f"{band:,}".replace(",", " "), value) for band, value in ROWS], "   "), 1),
        (lines([BANDS, ["Wall A", *WALL]], " "), 1),
        (lines([["Hz", *BANDS], ["Wall 2", *WALL]], "   "), 1),
        (lines([[f"R {band}Hz" for band in BANDS], WALL]), 1),
        (clean() + "Rw,59\n50,m3\n", 1),
        (lines([("id", "Hz", "R"), *((7, *row) for row in ROWS)]), 1),
        (lines([("Name", "Hz", "R"), *((name, *row) for name in "AB" for row in ROWS)]), 2),
        (lines([(f"{band:e}", f"{value:e}") for band, value in ROWS], " "), 1),
    ],
    ids=range(24),
)
def test_ordinary_layouts(tmp_path, text, count):
    done = rate(tmp_path, text)
    assert [(each["Rw"], each["C"], each["Ctr"]) for each in json.loads(done.stdout)] == [(59, -1, -4)] * count, (
        done.stderr
    )


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (lines(ROWS[:8] + ROWS[9:]), "630 Hz is missing"),
        (clean([*WALL[:8], "", *WALL[9:]]), "630 Hz is missing"),
        (clean([*WALL[:8], 0, *WALL[9:]]), "630 Hz is missing"),
        (lines(ROWS[:9] + ROWS[8:]), "630 Hz is given twice"),
        (lines([*ROWS, ROWS[0]]), "100 Hz is given twice"),
        (lines(ROWS[1:]), "not measured at 100 Hz"),
        (clean([-value for value in WALL]), "negative"),
        (clean([*WALL[:8], ">59", *WALL[9:]]), "630 Hz: '>59' is not a number"),
        (clean(bands=[*BANDS[:8], 603, *BANDS[9:]]), "'603' is not a third-octave"),
        (clean().replace(".", ","), "both separator and decimal mark"),
        (lines(ROWS).replace(".", ","), "both separator and decimal mark"),
        (lines([BANDS, WALL]).replace(".", ","), "both separator and decimal mark"),
        (lines([WALL]), "no row or column of frequency bands"),
        (lines([BANDS]), "no values"),
        (lines([(band, f"{value}3") for band, value in ROWS]).replace(".", ","), "both separator and decimal mark"),
        (lines([["Hz", *BANDS], ["Wall 2", *WALL]], " "), "does not line up"),
        (lines([["Hz", *THIRDS], [30, 33, 36, *WALL, 63, 64]], ";"), "does not line up"),
        *((lines([["Hz", *BANDS], ["Wall", 30, *WALL]], mark), "does not line up") for mark in ";\t"),
        ("Report 12, flat 2, wall\n" + lines(ROWS).replace(".", ","), "both separator and decimal mark"),
        (lines([[f"LZeq {band}Hz" for band in BANDS], WALL]), "sound pressure levels, not sound insulation"),
        (clean().replace("Hz,R", "Hz,L′nT"), "add --impact"),
    ],
    ids=range(22),
)
def test_refusals_name_the_cause(tmp_path, text, words):
    done = rate(tmp_path, text)
    assert (done.exit_code, done.stdout) == (1, "[]\n") and words in done.stderr and done.stderr.count("\n") == 1


def test_impact_in_octaves(tmp_path):
    done = rate(tmp_path, clean([65.3, 64.5, 58.0, 55.8, 43.0], [125, 250, 500, 1000, 2000]), "--impact")
    assert json.loads(done.stdout) == [{"name": "R", "Lnw": 54, "CI": 0, "CI50-2500": None, "IIC": None}]


def test_loading_into_a_template(tmp_path):
    text = clean().replace("Hz,R", "Hz,=1+1")
    assert rate(tmp_path, text, "--into", TEMPLATES / "room_pair.xlsx", "-o", tmp_path / "a.xlsx").exit_code == 0
    book = Book.open(tmp_path / "a.xlsx")
    assert cells_in(book.stored, book.named("spectra"))[0] == ["=1+1", "R", None, None, None, *WALL, None, None]
    assert "already" in rate(tmp_path, text, "--into", tmp_path / "a.xlsx", "-o", tmp_path / "b.xlsx").stderr
    assert rate(tmp_path, text, "--into", "lining_test", "--name", "R_with", "-o", tmp_path / "b.xlsx").exit_code == 0
    blank = Book.open(tmp_path / "b.xlsx")
    assert cells_in(blank.stored, blank.named("R_without")) == [[None] * 21]
    rate(tmp_path, text, "--into", TEMPLATES / "lining_test.xlsx", "--name", "R_with", "-o", tmp_path / "d.xlsx")
    assert calc_json(tmp_path / "d.xlsx")["result_dR"][:4] == ["n/a", "n/a", "n/a", pytest.approx(0.8)]
    assert "R_without, R_with" in rate(tmp_path, text, "--into", "lining_test", "-o", tmp_path / "c.xlsx").stderr


@pytest.mark.parametrize("mark", [",", ";", "\t", "   "])
def test_headings_with_none_over_the_bands(tmp_path, mark):
    text = lines([("Wall A", "Wall B"), *((band, value, round(value - 10, 1)) for band, value in ROWS)], mark)
    assert [(row["name"], row["Rw"]) for row in json.loads(rate(tmp_path, text).stdout)] == [
        ("Wall A", 59),
        ("Wall B", 49),
    ]


def test_a_column_is_rated_by_what_it_holds_or_named_as_passed_over(tmp_path):
    text = lines([("Hz", "T30", "Total", "S", "T20"), *((band, value, value, 10.5, 0.6) for band, value in ROWS)])
    done = rate(tmp_path, text)
    assert [row["name"] for row in json.loads(done.stdout)] == ["T30", "Total"] and done.exit_code == 0
    assert "'S': neither" in done.stderr and "(T20): it holds reverberation times" in done.stderr


def test_one_bad_spectrum_or_file_leaves_the_rest(tmp_path):
    (tmp_path / "junk.bin").write_bytes(b"\0\1\2" * 50)
    done = rate(tmp_path, lines([["Hz", *BANDS], ["A", *WALL], ["B", ">9", *WALL[1:]]], ";"), tmp_path / "junk.bin")
    assert [row["name"] for row in json.loads(done.stdout)] == ["A"] and done.stderr.count("Error: ") == 2


def test_a_weighted_bands_are_converted_and_it_is_said(tmp_path):
    (tmp_path / "a.csv").write_text(lines([["Band", *BANDS], ["LAeq", *[50] * 16], ["LCeq", *[50] * 16]]))
    weighted, refused = read_measurements(tmp_path / "a.csv")
    assert weighted.values[[3, 10, 13, 18]].tolist() == [69.1, 53.2, 50, 48.8]  # IEC 61672-1, table 3
    assert "converted" in weighted.remark and "C-weighted" in refused.passed_over


@pytest.mark.parametrize("content", [b"1,2\n" * 1_100_000, b"1," * 1_100_000], ids=["long", "wide"])
def test_an_oversize_text_is_refused(tmp_path, content):
    (tmp_path / "a.csv").write_bytes(content)
    assert "over the limit of 1,000,000 cells" in run("rate", tmp_path / "a.csv").stderr


def test_an_oversize_workbook_is_refused_before_it_is_parsed(tmp_path):
    parts = Book.open(TEMPLATES / "element.xlsx").parts | {"xl/worksheets/sheet1.xml": b"<c r>" * 1_100_000}
    (tmp_path / "a.xlsx").write_bytes(pack(parts))
    for command, *rest in (
        ["rate"],
        ["site"],
        ["calc"],
        *([name, tmp_path / "b.xlsx"] for name in ("freeze", "upgrade")),
    ):
        assert "over the limit of" in run(command, tmp_path / "a.xlsx", *rest).stderr


def test_formulas_count_more_towards_the_limit(tmp_path):
    done = run("calc", saved(tmp_path / "a.xlsx", {"A1:J34000": "=1"}))
    assert done.exit_code == 1 and "each further cell of an array as 4" in done.stderr


def test_a_workbook_too_large_to_freeze_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr("xl_acoustics.operations.freeze._MOST_RECORDED", 2)
    done = run("freeze", saved(tmp_path / "a.xlsx", {"A1": 1, "B1": 2, "C1": "=A1+B1"}), tmp_path / "b.xlsx")
    assert done.exit_code == 1 and "limit of 2 filled cells" in done.stderr and not (tmp_path / "b.xlsx").exists()
