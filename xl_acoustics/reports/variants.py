"""Several room pairs, side by side."""

import zlib
from collections.abc import Callable, Iterator, Mapping, Sequence
from pathlib import Path
from string import ascii_uppercase

from xl_acoustics.cells.text import name_key
from xl_acoustics.reports import plots, room_pair, sections
from xl_acoustics.reports.pair_facts import pair_facts, with_like_halves_joined
from xl_acoustics.reports.paper import Paper
from xl_acoustics.reports.room_pair import SPECTRA, spectrum
from xl_acoustics.reports.sections import KINDS
from xl_acoustics.reports.source import Source
from xl_acoustics.reports.words import NO_FIGURE, Words

Variants = Mapping[str, Source]  # by letter


def _names(variants: Variants) -> dict[str, str]:
    """By their subjects, if those tell them apart."""
    subjects = [source.text("project_subject") for source in variants.values()]
    names = (
        subjects
        if all(subjects) and len(set(subjects)) == len(subjects)
        else [Path(source.file_name).stem for source in variants.values()]
    )
    return {letter: f"{letter}: {name}" for letter, name in zip(variants, names, strict=True)}


def _used_data(words: Words, source: Source) -> Iterator[tuple[str, str]]:
    """The pasted spectra and products that it uses; two of one name may differ."""
    used = {name_key(str(cell)) for cell in source.cells("pair_entered")}
    for table, column in (("elements", 1), ("layers", 5)):
        used |= {name_key(str(row[column])) for row in source.grid(table) if name_key(str(row[0])) in used}
    for table in ("products", "spectra"):
        for name, quantity, *cells in source.grid(table):
            if name and name_key(str(name)) in used:
                numbers = [words.number(cell) for cell in cells]
                shown = (
                    "; ".join(numbers)
                    if table == "products"
                    else f"500 Hz: {numbers[10]} dB (#{zlib.crc32(str(cells).encode()):08x})"
                )
                yield f"{words('changed data')} {name} ({quantity})", shown


def _differences(words: Words, variants: Variants) -> list[list[str]]:
    facts = [
        {part: "\n".join(filter(None, texts)) if texts[0] else "" for part, *texts in pair_facts(words, source)}
        | {words("model"): source["used_model"], words("requirement"): source["rule_name"]}
        | dict(_used_data(words, source))
        for source in variants.values()
    ]
    rows = [
        [part, *(each[part] or NO_FIGURE for each in facts)] for part in facts[0] if all(part in each for each in facts)
    ]
    return with_like_halves_joined(words, [row for row in rows if len(set(row[1:])) > 1])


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
        label = next((text[0] for text in texts if text[0]), sections.symbol(name))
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
            *(words.decibels(source[f"{kind}_margin"], True) for source in sources),
        ]
        yield [
            f"{words(kind)}: {words('chance')}",
            *(room_pair.chance(words, source[f"{kind}_chance"]) for source in sources),
        ]


def write(paper: Paper, words: Words, sources: Sequence[Source]) -> None:
    variants = dict(zip(ascii_uppercase, sources, strict=False))
    names, shares = _names(variants), (4, *[10 / len(sources)] * len(sources))
    descriptors = [name for name in SPECTRA if any(name in room_pair.descriptors_of(source) for source in sources)]
    sections.head(paper, words, sources[0], "variants", with_subject=False)
    paper.heading(words("result"))
    passing = ", ".join(letter for letter, source in variants.items() if source["result_verdict"] == "met")
    lead = words("sentence best", names=passing) if passing else words("sentence none best")
    margins = {letter: source["safety_margin"] for letter, source in variants.items() if source["safety_margin"]}
    safety = [
        f"{letter}: {words('sentence safety', margin=words.decibels(value))}" for letter, value in margins.items()
    ]
    paper.text(
        " ".join([*safety, *[words("sentence warnings")] * any(map(sections.has_warnings, sources))]),
        strong=lead,
    )
    rows = [row for row in _results(words, variants, descriptors) if set(row[1:]) != {NO_FIGURE}]
    paper.table([[words("variant"), *names.values()], *rows], shares, strong=[1])
    paper.text(words("airborne meaning"), style="Caption")
    paper.heading(words("differences"))
    if rows := _differences(words, variants):
        paper.table([[words("part"), *names.values()], *rows], shares)
    else:
        paper.text(words("no differences"))
    paper.heading(words("spectra"))
    plotted = list({name[0] == "L": name for source in sources[::-1] for name in room_pair.plotted(source)}.values())
    panels = [
        plots.Panel(
            SPECTRA[name][0],
            [
                plots.Curve(names[letter], spectrum(source, name), at)
                for at, (letter, source) in enumerate(variants.items())
            ],
        )
        for name in plotted
    ]
    paper.picture(plots.side_by_side(panels, words("frequency"), paper.width), paper.width)
    sections.band_table(
        paper,
        words,
        {
            f"{letter}: {SPECTRA[name][0]}": spectrum(source, name)
            for name in plotted
            for letter, source in variants.items()
        },
    )
    paper.heading(words("paths"))
    for letter, source in variants.items():
        paper.heading(names[letter], 2)
        room_pair.paths(paper, words, source)
    paper.heading(words("in full", name="A"))
    room_pair.rooms(paper, words, sources[0])
    for letter, source in variants.items():
        if source.grid("drawing_labels") != sources[0].grid("drawing_labels"):
            paper.heading(names[letter], 2)
            room_pair.drawing(paper, words, source)
    sections.findings(paper, words, variants)
    paper.heading(words("method"))
    paper.text(f"{words('method room_pair')} {words('workmanship')}")
    for letter, source in variants.items():
        paper.text(" ".join(room_pair.method_sentences(words, source)), strong=f"{letter}:")
    for letter, source in variants.items():
        sections.origin(paper, words, source, letter)
