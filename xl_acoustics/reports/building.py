"""The report on a building."""

from xl_acoustics.calc.requirements import CANNOT_TELL, MET, NOT_MET
from xl_acoustics.cells.scalars import read_name
from xl_acoustics.project.pairs.building import RESULT_COLUMNS, WORD_COLUMNS
from xl_acoustics.reports import sections
from xl_acoustics.reports.sections import KINDS
from xl_acoustics.reports.source import Source
from xl_acoustics.reports.word_report import WordReport
from xl_acoustics.reports.words import NO_FIGURE, Words

_ORDER = (NOT_MET, CANNOT_TELL, MET)
_RATINGS = ("R'w", "DnT,w", "L'n,w", "L'nT,w")


def write(report: WordReport, words: Words, source: Source) -> None:
    rows = (dict(zip(RESULT_COLUMNS, row, strict=True)) for row in source.grid("pair_results"))
    pairs = sorted(
        (row for row in rows if row["verdict"] in _ORDER), key=lambda row: (_ORDER.index(row["verdict"]), row["rank"])
    )
    sections.head(report, words, source, "building")
    report.heading(words("result"))
    counts = {
        field: words.number(source[f"result_{name}"])
        for field, name in (("pairs", "pairs"), ("met", "met"), ("failed", "not_met"), ("unknown", "cannot_tell"))
    }
    has_rule = source["rule_name"] != "none" or any(row["verdict"] != CANNOT_TELL for row in pairs)
    sections.verdict(
        report,
        words,
        source,
        [words("sentence counts", **counts)] if has_rule else [],
        rule=NO_FIGURE if source["rule_name"] == "none" else "",
    )
    report.heading(words("pairs"))
    header = [words("pair"), words("verdict"), *(f"{sections.symbol(name)}\ndB" for name in _RATINGS)]
    header += [*(f"{words('margin')}\n{words(kind)}" for kind in KINDS), words("main paths")]
    lines = [
        [
            read_name(row["name"]),
            words(row["verdict"]),
            *(words.number(row[name]) for name in _RATINGS),
            *(words.decibels(row[f"{kind} margin"], is_signed=True) for kind in KINDS),
            "\n".join(words.path(row[column]).replace("%", "\xa0%") for column in WORD_COLUMNS if row[column]),
        ]
        for row in pairs
    ]
    failures = [at for at, row in enumerate(pairs, 1) if row["verdict"] == NOT_MET]
    report.table(
        [[*row[:-1], "", row[-1]] for row in (header, *lines)],
        (8, 4, 2, 2.4, 2.2, 2.6, 4.2, 4.2, 0.6, 10),
        range(2, 8),
        strong=set(failures),
    )
    report.text(words("airborne meaning"), style="Caption")
    sections.remarks_section(report, words, {"": source})
    sections.published_data(report, words, [source])
    report.heading(words("method"))
    report.text(f"{words('method room_pair')} {words('workmanship')}")
    sections.origin(report, words, source)
