"""One report on several workbooks: a first page of verdicts, then a chapter each."""

from collections.abc import Callable, Sequence
from pathlib import Path

from xl_acoustics.calc.requirements import CANNOT_TELL, MET, NOT_MET
from xl_acoustics.reports import building, certificates, facade, quick_estimate, room_pair, sections
from xl_acoustics.reports.source import Source
from xl_acoustics.reports.word_report import WordReport
from xl_acoustics.reports.words import NO_FIGURE, Words

Writer = Callable[[WordReport, Words, Source], None]
WRITERS: dict[str, Writer] = {
    "room_pair": room_pair.write,
    "building": building.write,
    "facade": facade.write,
    "quick_estimate": quick_estimate.write,
    "field_test": certificates.field_test,
    "lining_test": certificates.lining_test,
}
_RESULTS: dict[str, Callable[[Words, Source], list[str]]] = {
    "room_pair": room_pair.results,
    "building": building.results,
    "facade": facade.results,
    "quick_estimate": quick_estimate.results,
    "field_test": certificates.field_results,
    "lining_test": certificates.lining_results,
}


def _rule(words: Words, source: Source) -> str:
    """Empty where nothing is required."""
    if source.template == "facade":
        return "\n".join(facade.rules(words, source))
    if source.template == "building":
        return "\n".join(building.rules(source))
    return "" if source["rule_name"] == "none" else source.text("rule_name")


def _reasons(words: Words, source: Source) -> list[str]:
    """The values that were judged, against their limits. A building's and a facade's are in their chapters."""
    if source.template in ("building", "facade"):
        return sections.safety_sentences(words, source)
    signs = {kind: source.text(f"{kind}_sign") for kind in sections.KINDS} if source.template == "field_test" else {}
    if source.template == "room_pair":
        signs = room_pair.value_signs(source)
    judged = sections.limit_sentences(words, source, sections.KINDS, signs)
    return [*judged, *sections.safety_sentences(words, source)]


def _row(words: Words, number: int, source: Source, rule: str) -> list[str]:
    subject = source.text("project_subject") or Path(source.file_name).stem
    verdict = words(source["result_verdict"]) if rule else NO_FIGURE
    return [
        str(number),
        f"{subject}\n{words(f'kind {source.template}')}",
        "\n".join(_RESULTS[source.template](words, source)),
        "\n".join([rule, *_reasons(words, source)]) if rule else NO_FIGURE,
        verdict + f"\n({words('with warnings')})" * sections.has_warnings(source),
    ]


def write(report: WordReport, words: Words, sources: Sequence[Source]) -> None:
    """The chapters keep the order in which the workbooks were given."""
    are_tests = all(source.template == "field_test" for source in sources)
    sections.head(report, words, sources[0], "field tests" if are_tests else "project", with_subject=False)
    report.heading(words("result"))
    ruled = [(source, _rule(words, source)) for source in sources]
    verdicts = [source["result_verdict"] for source, rule in ruled if rule]
    counts = {name: verdicts.count(it) for name, it in (("met", MET), ("failed", NOT_MET), ("unknown", CANNOT_TELL))}
    lead = words("sentence chapters", count=len(verdicts), **counts) if verdicts else words("sentence no rule")
    report.text(words("sentence warnings") * any(map(sections.has_warnings, sources)), strong=lead)
    rows = [_row(words, number, source, rule) for number, (source, rule) in enumerate(ruled, 1)]
    failures = [int(row[0]) for row, it in zip(rows, sources, strict=True) if it["result_verdict"] == NOT_MET]
    header = ["", *(words(key) for key in ("project_subject", "result", "requirement", "verdict"))]
    report.table([header, *rows], (0.7, 3.8, 6.2, 5.6, 2.3), strong=failures)
    report.text(words("airborne meaning"), style="Caption")
    if len(projects := dict.fromkeys(filter(None, (source.text("project_name") for source in sources)))) > 1:
        report.text(words("sentence projects", names="; ".join(projects)))
    for number, source in enumerate(sources, 1):
        report.chapter = number
        WRITERS[source.template](report, words, source)
