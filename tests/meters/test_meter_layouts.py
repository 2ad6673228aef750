"""A spectrum reads back the same from every meter's layout, and damaged text never gives a traceback."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import run

from xl_acoustics.calc.bands import THIRDS
from xl_acoustics.meters.spectrum_file import read_measurements

QUICK = settings(derandomize=True, max_examples=12, deadline=None, database=None)
LEVELS = st.lists(st.integers(150, 1100).map(lambda tenths: tenths / 10), min_size=21, max_size=21)
TIMES = st.lists(st.integers(20, 300).map(lambda hundredths: hundredths / 100), min_size=21, max_size=21)
LABELS = [f"{band / 1000:g} kHz" if band >= 1000 else f"{band} Hz" for band in THIRDS]


def table(rows, mark):
    return "\n".join(mark.join(map(str, row)) for row in rows) + "\n"


def plus(values, step):
    return [round(value + step, 2) for value in values]


def xl2_report(values):
    rows = [["Band [Hz]", *THIRDS], ["", *["[dB]"] * 21], ["LZFmax", *plus(values, 4)], ["LZeq", *values]]
    return "XL2 Sound Level Meter RTA Reporting:\n\n# RTA Results\n" + table([["", *row] for row in rows], " \t")


def xl2_repeats(values):
    names = ["", "Start", "", "", *["LZFmax"] * 21, "", *["LZeq"] * 21]
    bands = ["", "Date", "Time", "Band [Hz]", *THIRDS, "Band [Hz]", *THIRDS]
    return table(
        [["# RTA Results"], names, bands, ["", "2025-03-11", "10:00:00", "", *plus(values, 4), "", *values]], "\t"
    )


def xl2_with_log(values):
    log = [["", "2025-03-11", f"10:00:0{n}", f"00:00:0{n}", "", *plus(values, n)] for n in range(3)]
    heading = ["", "Date", "Time", "Timer", "Band [Hz]", *THIRDS]
    return xl2_report(values) + table([["# RTA LOG Results LZeq_dt"], heading, *log], "\t")


def norsonic(values):
    bands = [f"{statistic} {label}" for statistic in ("Lfeq", "LfFmin", "LfE") for label in LABELS]
    row = ["Room 1", "11.03.2025 10:10:00", "dB", 51.2, *values, *plus(values, -3), *plus(values, 10)]
    return "\ufeff" + table([["Name", "Start Time", "Unit", "LAeq", *bands], row], ";")


def norsonic_with_commas(values):
    return norsonic(values).replace(".", ",")


def bruel_kjaer(values):
    bands = [f"{statistic} {label.replace(' ', '')}" for statistic in ("LZF90", "LZeq") for label in LABELS]
    return table([["Start Time", *bands], ["11/03/2025 10:00:00", *plus(values, -2), *values]], "\t")


def rion(values):
    rows = [[name, "-.-", 50.3, *plus(values, step), ""] for name, step in (("Leq", 0), ("LE", 14.8), ("LN1", 3))]
    return table([["CSV"], ["Address", 1], ["", "Sub", "Main", *LABELS, ""], *rows], ", ")


def office(values):
    return table([["Hz", "Mic 1", "Average"], *zip(THIRDS, values, values, strict=True)], ";")


def xl2_decays(values):
    rows = [["", band, value, 3.1] for band, value in zip(THIRDS, values, strict=True)]
    return "XL2 RT60 Reporting:\n\n# RT60 Average Results\n\n" + table(rows, "\t") + "\n# End\n"


def svantek(values):
    rows = zip(THIRDS, plus(values, 0.3), values, plus(values, 0.1), plus(values, 0.1), strict=True)
    return table([["Freq", "EDT", "RT20", "RT30", "RTResult"], *rows, ["Total A", 1, 1, 1, 1]], "\t")


def rew(values, mark=" "):
    columns = "freq (Hz), BW (octaves), EDT (s), r, T20 (s), r, T30 (s), r, filter, C50 (dB), TS (s)"
    rows = [
        [band, "1/3", 0.4, -0.9, value, -0.9, 0.7, -0.9, "Zero Phase", 12, 0.04]
        for band, value in zip(THIRDS, values, strict=True)
    ]
    return f"RT60 data saved by REW V5\nMeasurement: hall\n\nFormat is {columns}\n\n" + table(rows, mark)


def rew_with_commas(values):
    return rew(values, ", ")


LAYOUTS = {
    **dict.fromkeys(
        (xl2_report, xl2_repeats, xl2_with_log, norsonic, norsonic_with_commas, bruel_kjaer, rion, office), "level"
    ),
    **dict.fromkeys((xl2_decays, svantek, rew, rew_with_commas), "time"),
}


@pytest.mark.parametrize("layout", LAYOUTS)
@QUICK
@given(data=st.data(), copies=st.integers(1, 2))
def test_it_reads_back_the_same(tmp_path_factory, layout, data, copies):
    values, path = data.draw(TIMES if LAYOUTS[layout] == "time" else LEVELS), tmp_path_factory.getbasetemp() / "a.txt"
    path.write_text(layout(values) * copies, encoding="utf-8")
    used = [(each.quantity, each.values.tolist()) for each in read_measurements(path) if not each.passed_over]
    assert used == [(LAYOUTS[layout], values)] * copies


@settings(QUICK, max_examples=300)
@given(
    st.sampled_from(list(LAYOUTS)), st.floats(0, 1), st.integers(0, 200), st.text('\t\n;, "-.:0159eLk#\0é', max_size=6)
)
def test_damaged_text_is_read_or_refused(tmp_path_factory, layout, share, lost, put):
    text, path = layout([1.5 if LAYOUTS[layout] == "time" else 55.5] * 21), tmp_path_factory.getbasetemp() / "b.txt"
    at = int(share * len(text))
    path.write_text(text[:at] + put + text[at + lost :], encoding="utf-8")
    for command in ("rate", "site"):
        done = run(command, path)
        assert done.exit_code == 0 or "Error: " in done.stderr


def test_what_stands_beside_the_equivalent_levels_does_not_change_them(tmp_path):
    values = plus(range(40, 61), 0.5)
    text = norsonic(values).replace(";51.2;", ";overload;").replace("LfFmin", "LfQ")
    total = ["Total", "", "", "", *values * 3]
    (tmp_path / "a.csv").write_text(text + table([total], ";"), encoding="utf-8")
    assert [each.values.tolist() for each in read_measurements(tmp_path / "a.csv") if not each.passed_over] == [values]
