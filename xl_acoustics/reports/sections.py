"""The parts that all reports have."""

import re
from collections.abc import Iterable, Mapping, Sequence
from datetime import date

import numpy as np

from xl_acoustics._version import VERSION
from xl_acoustics.calc import ratings
from xl_acoustics.calc.bands import THIRDS, Array
from xl_acoustics.reports import notes
from xl_acoustics.reports.plots import Curve, Panel, side_by_side
from xl_acoustics.reports.source import Source
from xl_acoustics.reports.verdicts import symbol
from xl_acoustics.reports.word_report import WordReport
from xl_acoustics.reports.word_text import unbroken
from xl_acoustics.reports.words import Words

Facts = Sequence[tuple[str, str]]  # labels, each with its text
_FACT_SHARES = (3, 5.5, 3, 5.5)
_DAY = re.compile(r"\d{4}-\d\d-\d\d")
_TEST_DATES = {"field_test": ("test_date",), "lining_test": ("test_date", "date_test_without", "date_test_with")}


def organisation(source: Source) -> str:
    """Return the organisation that the workbook names, or else the one that is remembered."""
    return source.text("project_organisation") or source.usual_organisation


def _is_before_a_test(day: str, sources: Sequence[Source]) -> bool:
    tested = (source.date(name) for source in sources for name in _TEST_DATES.get(source.template, ()))
    return bool(_DAY.fullmatch(day)) and any(day < other for other in tested if _DAY.fullmatch(other))


def _typed_dates_of_issue(source: Source) -> list[str]:
    has_own = source.template == "lining_test" and not source.left_from_example(["date_issued"])
    return [source.date(name) for name in ["date_issued"] * has_own + ["project_date"] if source.text(name)]


def date_of_issue(words: Words, source: Source, chapters: Sequence[Source] = ()) -> str:
    """Return the date that the workbook gives for its report, or else today's. A date before a test is passed over."""
    days = (*_typed_dates_of_issue(source), date.today().isoformat())
    return words.date(next((day for day in days if not _is_before_a_test(day, [source, *chapters])), ""))


def early_date_notes(words: Words, source: Source, chapters: Sequence[Source] = ()) -> list[str]:
    """Return the sentence that says so, if the date of issue that was entered lies before a test."""
    early = (day for day in _typed_dates_of_issue(source)[:1] if _is_before_a_test(day, [source, *chapters]))
    return [words("issued before the test", date=words.date(day)) for day in early]


def project_facts(words: Words, source: Source) -> list[tuple[str, str]]:
    """Return who reports to whom, on which project, and under which number."""
    return [
        (words("project_number"), source.text("project_number")),
        (words("project_organisation"), organisation(source)),
        (words("project_name"), source.text("project_name")),
        (words("project_client"), source.text("project_client")),
    ]


def facts_table(report: WordReport, facts: Facts, long_facts: Facts = ()) -> None:
    """Write facts two to a row, and then the long ones with a row each."""
    cells = [cell for fact in facts for cell in fact]
    cells += [""] * (len(cells) % 4)
    rows = [cells[at : at + 4] for at in range(0, len(cells), 4)]
    if rows or long_facts:
        table = report.table(
            [*rows, *([*fact, "", ""] for fact in long_facts)],
            _FACT_SHARES,
            has_header=False,
            stays_with_next=bool(report.chapter),
        )
        for row in range(len(rows), len(rows) + len(long_facts)):
            table.cell(row, 1).merge(table.cell(row, 3))


def running_title(report: WordReport, source: Source, title: str = "") -> None:
    """Put the report's number, its project and its title at the foot of each page."""
    report.running_title(" · ".join(filter(None, (source.text("project_number"), source.text("project_name"), title))))


def head(
    report: WordReport,
    words: Words,
    source: Source,
    kind: str,
    with_subject: bool = True,
    chapters: Sequence[Source] = (),
) -> None:
    """Write the title and the project's facts. A chapter repeats none that the first page has.

    `chapters` are the further workbooks of a project, whose tests its date must not precede.
    """
    title, subject = words(f"title {kind}"), source.text("project_subject") if with_subject else ""
    report.title(title, str(report.chapter or ""), subject)
    facts = [(words("project_subject"), subject)]
    if not report.chapter:
        facts = [*project_facts(words, source), *facts, (words("project_date"), date_of_issue(words, source, chapters))]
        running_title(report, source, title)
        facts_table(report, [(label, text) for label, text in facts if text])
        for text in early_date_notes(words, source, chapters):
            report.caption(text)
    else:
        facts_table(report, [], [(label, text) for label, text in facts if text])


def rating_parts(words: Words, source: Source, descriptor: str, table: str = "ratings") -> tuple[str, str]:
    """Return the two sides of R′w (C; Ctr) = 62 (−2; −7) dB. The second is empty where there is no rating."""
    value = source.rating(descriptor, table=table)
    terms = ("CI",) if descriptor.startswith("L") else ("C", "Ctr")
    figures = "; ".join(words.number(source.rating(descriptor, term, table)) for term in terms)
    label = unbroken(f"{symbol(descriptor)} ({'; '.join(terms)})")
    return label, "" if value is None else unbroken(f"{words.number(value)} ({figures}) dB")


def rating_text(words: Words, source: Source, descriptor: str, sign: str = "=") -> str:
    """Return a rating with its terms, such as R′w (C; Ctr) = 62 (−2; −7) dB, or say that it has no value."""
    label, figures = rating_parts(words, source, descriptor)
    return f"{label}\xa0{sign}\xa0{figures}" if figures else f"{symbol(descriptor)}: {words('no value')}"


def with_reference(
    words: Words, label: str, values: Array, rating: float | None, is_impact: bool = False
) -> list[Curve]:
    """Return the spectrum's curve, and the shifted reference curve if there is a rating."""
    if rating is None:
        return [Curve(label, values)]
    contour = ratings.IMPACT if is_impact else ratings.AIRBORNE
    return [Curve(label, values), Curve(words("curve"), contour.shifted(rating), 1, is_reference=True)]


def graphs_and_bands(report: WordReport, words: Words, panels: Sequence[Panel], spectra: Mapping[str, Array]) -> None:
    """Draw the graphs, and write the spectra with their bands running across, in two halves."""
    report.picture(side_by_side(panels, words("frequency"), report.width), report.width)
    shown = {name: values for name, values in spectra.items() if not np.isnan(values).all()}
    rows: list[list[str]] = []
    for start in (0, 11):
        half, pad = slice(start, start + 11), [""] if start else []
        rows.append(["Hz", *(str(band) for band in THIRDS[start : start + 11]), *pad])
        rows += [
            [f"{name}, dB", *(words.number(value, 1) for value in values[half].tolist()), *pad]
            for name, values in shown.items()
        ]
    report.table(rows, (2, *[1] * 11), range(1, 12), strong=[len(rows) // 2])


def remedies(report: WordReport, words: Words, sentences: Iterable[str]) -> None:
    """Write what would mend a design that fails, if there is anything to say."""
    for at, sentence in enumerate(sentences):
        if not at:
            report.heading(words("remedies"), 2)
        report.text(sentence)


def origin_text(words: Words, source: Source) -> str:
    """Return the line that says which file and version the report was made from."""
    return words("origin", name=source.file_name, fingerprint=source.fingerprint, version=VERSION)


def signatures(report: WordReport, words: Words, source: Source) -> None:
    """Write who prepared the report and who checked it, with room for each to sign."""
    people = ("project_author", "project_checker")
    report.signatures([f"{words(name)}: {source.text(name)}" for name in people], words("signature"))


def closing(report: WordReport, words: Words, sources: notes.Sources, method: Iterable[str]) -> None:
    """Write the assumptions, the method, the files' origins and the signatures, so that none is alone on a page."""
    notes.write_assumptions(report, words, sources)
    report.heading(words("method"))
    for paragraph in method:
        report.text(paragraph, stays_with_next=True)
    origins = (f"{letter}: " * bool(letter) + origin_text(words, source) for letter, source in sources.items())
    report.caption("\n".join(origins), stays_with_next=not report.chapter)
    if not report.chapter:  # a project's report is signed on its first page
        signatures(report, words, next(iter(sources.values())))
