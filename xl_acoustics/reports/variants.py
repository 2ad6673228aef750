"""Several room pairs, side by side."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from string import ascii_uppercase

from xl_acoustics.reports import plots, room_pair, sections
from xl_acoustics.reports.differences import differences
from xl_acoustics.reports.room_pair import SPECTRA, spectrum
from xl_acoustics.reports.sections import KINDS
from xl_acoustics.reports.source import Source
from xl_acoustics.reports.word_report import WordReport
from xl_acoustics.reports.words import NO_FIGURE, Words

Variants = Mapping[str, Source]  # by letter


def _are_named_by_subject(sources: Iterable[Source]) -> bool:
    subjects = [source.text("project_subject") for source in sources]
    return all(subjects) and len(set(subjects)) == len(subjects)


def _names(variants: Variants) -> dict[str, str]:
    """By their subjects, if those tell them apart, and else by their files."""
    if _are_named_by_subject(variants.values()):
        return {letter: f"{letter}: {source.text('project_subject')}" for letter, source in variants.items()}
    return {letter: f"{letter}: {Path(source.file_name).stem}" for letter, source in variants.items()}


def _margin(words: Words, source: Source, kind: str) -> str:
    """That of a bound is at least so large."""
    text = words.decibels(source[f"{kind}_margin"], is_signed=True)
    return text if room_pair.value_signs(source)[kind] == "=" else f"≥\xa0{text}"


def _results(words: Words, variants: Variants, descriptors: Sequence[str]) -> Iterator[list[str]]:
    def row(label: str, text: Callable[[Source], str]) -> list[str]:
        return [label, *(text(source) or NO_FIGURE for source in variants.values())]

    def limit(source: Source, kind: str) -> str:
        descriptor = sections.symbol(source.text(f"{kind}_descriptor")).replace(" and ", f" {words('and')} ")
        value = source[f"{kind}_limit"]
        return (
            f"{descriptor} {'≤' if descriptor.startswith('L') else '≥'} {words.decibels(value)}"
            if isinstance(value, float)
            else ""
        )

    yield row(words("verdict"), lambda source: words(source["result_verdict"]) if source["rule_name"] != "none" else "")
    yield row(words("requirement"), lambda source: source["rule_name"] if source["rule_name"] != "none" else "")
    for name in descriptors:
        texts = (
            sections.rating_text(words, source, name).partition(" = ")
            for source in variants.values()
            if name in room_pair.descriptors_of(source)
        )
        label = next((symbol for symbol, _, _ in texts if symbol), sections.symbol(name))
        yield [
            label,
            *(
                sections.rating_text(words, source, name).partition(" = ")[2]
                if name in room_pair.descriptors_of(source)
                else NO_FIGURE
                for source in variants.values()
            ),
        ]
    for kind in KINDS:
        sources = variants.values()
        yield [f"{words(kind)}: {words('requirement')}", *(limit(source, kind) or NO_FIGURE for source in sources)]
        yield [
            f"{words(kind)}: {words('margin')}",
            *(_margin(words, source, kind) for source in sources),
        ]
        yield [
            f"{words(kind)}: {words('chance')}",
            *(room_pair.chance(words, source[f"{kind}_chance"]) for source in sources),
        ]


def write(report: WordReport, words: Words, sources: Sequence[Source]) -> None:
    """The whole report. The first variant is also described in full."""
    variants = dict(zip(ascii_uppercase, sources, strict=False))
    names, shares = _names(variants), (4, *[10 / len(sources)] * len(sources))
    descriptors = [name for name in SPECTRA if any(name in room_pair.descriptors_of(source) for source in sources)]
    sections.head(report, words, sources[0], "variants", with_subject=False)
    report.heading(words("result"))
    passing = ", ".join(letter for letter, source in variants.items() if source["result_verdict"] == "met")
    lead = words("sentence best", names=passing) if passing else words("sentence none best")
    margins = {letter: source["safety_margin"] for letter, source in variants.items() if source["safety_margin"]}
    safety = [
        f"{letter}: {words('sentence safety', margin=words.decibels(value))}" for letter, value in margins.items()
    ]
    if any(map(sections.has_warnings, sources)):
        safety.append(words("sentence warnings"))
    report.text(" ".join(safety), strong=lead)
    rows = [row for row in _results(words, variants, descriptors) if set(row[1:]) != {NO_FIGURE}]
    report.table([[words("variant"), *names.values()], *rows], shares, strong=[1])
    report.text(words("airborne meaning"), style="Caption")
    report.heading(words("differences"))
    if rows := differences(words, sources, stated=["project_subject"] if _are_named_by_subject(sources) else []):
        report.table([[words("part"), *names.values()], *rows], shares)
    else:
        report.text(words("no differences"))
    report.heading(words("spectra"))
    plotted = list(
        {name.startswith("L"): name for source in sources[::-1] for name in room_pair.plotted(source)}.values()
    )
    panels = [
        plots.Panel(
            SPECTRA[name].symbol,
            [
                plots.Curve(names[letter], spectrum(source, name), at)
                for at, (letter, source) in enumerate(variants.items())
            ],
        )
        for name in plotted
    ]
    report.picture(plots.side_by_side(panels, words("frequency"), report.width), report.width)
    sections.band_table(
        report,
        words,
        {
            f"{letter}: {SPECTRA[name].symbol}": spectrum(source, name)
            for name in plotted
            for letter, source in variants.items()
        },
    )
    report.heading(words("paths"))
    for letter, source in variants.items():
        report.heading(names[letter], 2)
        room_pair.paths(report, words, source)
    report.heading(words("in full", name="A"))
    room_pair.rooms(report, words, sources[0])
    for letter, source in variants.items():
        if source.grid("drawing_labels") != sources[0].grid("drawing_labels"):
            report.heading(names[letter], 2)
            room_pair.drawing(report, words, source)
    sections.remarks_section(report, words, variants)
    sections.published_data(report, words, sources)
    report.heading(words("method"))
    report.text(f"{words('method room_pair')} {words('workmanship')}")
    for letter, source in variants.items():
        report.text("\n".join(room_pair.method_sentences(words, source)), strong=f"{letter}:")
    for letter, source in variants.items():
        sections.origin(report, words, source, letter)
