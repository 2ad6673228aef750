"""Certificates of tests: a table beside a graph at the standard's scale."""

from collections.abc import Mapping

import numpy as np

from xl_acoustics.calc.bands import THIRDS, Array
from xl_acoustics.calc.ratings import AIRBORNE_TERMS
from xl_acoustics.errors import InputError
from xl_acoustics.reports import plots, sections
from xl_acoustics.reports.room_pair import SPECTRA, Quantity
from xl_acoustics.reports.source import Source
from xl_acoustics.reports.word_report import WordReport
from xl_acoustics.reports.words import NO_FIGURE, Words
from xl_acoustics.workbooks.lining_test.inputs import DATES, TEXTS
from xl_acoustics.workbooks.lining_test.workings import FLOORS

_SPECTRA = SPECTRA | {"D2m,nT,w": Quantity("D2m,nT", "D2mnT")}
_ASTM = {"airborne": ("NIC", "NNIC", "ASTC"), "impact": ("AIIC", "NISR")}


def _table_and_graph(
    report: WordReport, words: Words, columns: Mapping[str, list[str]], panel: plots.Panel, note: str = ""
) -> None:
    rows = [["f\nHz", *columns], *([str(band), *cells] for band, *cells in zip(THIRDS, *columns.values(), strict=True))]
    report.table_with_picture(rows, plots.to_scale(panel, words("frequency")))
    report.text(f"{words('to scale')} {note}".strip(), style="Caption")


def _tenths(words: Words, values: Array) -> list[str]:
    return [words.number(value, 1) for value in values.tolist()]


def _field_page(report: WordReport, words: Words, source: Source, kind: str, descriptors: list[str]) -> None:
    short, is_facade = kind.removesuffix("borne"), kind == "airborne" and source["is_facade"]
    direction = source.text("direction_read") if source.text("direction") else ""
    facts = [
        (
            words("standard"),
            f"ISO 16283-{3 if is_facade else 1}; ISO 717-1" if kind == "airborne" else "ISO 16283-2; ISO 717-2",
        ),
        (words("direction"), direction and words(direction)),
        *((words(name), source.text(name)) for name in ("construction", "equipment")),
    ]
    sizes = {f"{words('volume')}, {words(side)}": (f"{side}_volume", "m³") for side in ("source", "receiving")}
    sizes[f"{words('area')}, {words('separating element')}"] = ("sep_area", "m²")
    facts += [
        (label, words.number(source[name], unit=unit) if isinstance(source[name], float) else source.text(name))
        for label, (name, unit) in sizes.items()
    ]
    sections.head(report, words, source, "facade test" if is_facade else f"{kind} test", facts)
    main = _main(source, kind, descriptors)
    spectra = {name: source.spectrum(f"result_{_SPECTRA[name].name}") for name in descriptors}
    if np.isnan(spectra[main]).all():
        raise InputError(f"{source.file_name}: no band of {_SPECTRA[main].symbol} was measured")
    sign, limited = source.text(f"sign_{short}"), source.spectrum(f"limited_{short}") == 1
    mark = "≤" if kind == "impact" else "≥"
    marks = [mark if is_limit else "" for is_limit in limited.tolist()]
    columns = {
        f"{_SPECTRA[name].symbol}\ndB": [mark + text for mark, text in zip(marks, _tenths(words, values), strict=True)]
        for name, values in spectra.items()
    }
    columns["T\ns"] = [words.number(value, 2) for value in source.cells("T_room")]
    curves = sections.with_reference(words, _SPECTRA[main].symbol, spectra[main], source.rating(main), kind == "impact")
    _table_and_graph(
        report, words, columns, plots.Panel(_SPECTRA[main].symbol, curves), words("limited") if limited.any() else ""
    )
    others = [sections.rating_text(words, source, name, sign) for name in descriptors if name != main]
    astm_sign = "=" if sign == "=" else "≥"
    others += [
        f"{name} {astm_sign} {words.number(value)}"
        for name in _ASTM[kind]
        if not is_facade and (value := source.rating(name)) is not None
    ]
    lead = sections.rating_text(words, source, main, sign) or f"{sections.symbol(main)}: {words('no value')}"
    lines = sections.wide_terms(words, source, main), "; ".join(filter(None, others))
    report.text("\n".join(lines).rstrip(), strong=f"{lead}.")
    reasons = list(sections.limit_sentences(words, source, [kind], {kind: source.text(f"{kind}_sign")}))
    rule = source.text("rule_name")
    of_this_kind = rule if rule == "none" or len(_tested(source)) == 1 else f"{rule} ({words(kind)})"
    sections.verdict(report, words, source, reasons, source.text(f"{kind}_final"), of_this_kind)
    if isinstance(uncertainty := source[f"result_{kind}_u"], float):
        report.text(words("uncertainty", value=words.number(uncertainty, 1, "dB")))
    sections.origin(report, words, source)


def _tested(source: Source) -> dict[str, list[str]]:
    """By kind of sound, its descriptors."""
    airborne = ["D2m,nT,w"] if source["is_facade"] else ["R'w" if source["shares_area"] else "Dn,w", "DnT,w"]
    found = {
        "airborne": airborne if source["air_count"] else [],
        "impact": ["L'n,w", "L'nT,w"] if source["impact_count"] else [],
    }
    return {kind: descriptors for kind, descriptors in found.items() if descriptors}


def _main(source: Source, kind: str, descriptors: list[str]) -> str:
    """The rule's descriptor, if it has one."""
    return next((name for name in descriptors if source.text(f"{kind}_descriptor").startswith(name)), descriptors[0])


def field_results(words: Words, source: Source) -> list[str]:
    """The headline of each certificate."""
    signs = {kind: source.text(f"sign_{kind.removesuffix('borne')}") for kind in _tested(source)}
    texts = (
        sections.rating_text(words, source, _main(source, kind, names), signs[kind])
        for kind, names in _tested(source).items()
    )
    return [text or words("no value") for text in texts]


def lining_results(words: Words, source: Source) -> list[str]:
    """The headline of its certificate."""
    return [f"ΔRw,{source.text('result_index')} = {words.decibels(source['result_dRw'])}"]


def field_test(report: WordReport, words: Words, source: Source) -> None:
    """A certificate for each kind of sound that was measured."""
    for kind, descriptors in _tested(source).items():
        _field_page(report, words, source, kind, descriptors)
    if source.findings or source.typed_over:
        sections.remarks_section(report, words, {"": source})


def lining_test(report: WordReport, words: Words, source: Source) -> None:
    improvement = source.spectrum("result_dR")
    if np.isnan(improvement).all():
        raise InputError(f"{source.file_name}: no band was measured both with and without the lining")
    mass = source["basic_mass"]
    basic = words.term(source["basic_read"]) + (
        f"; {words.number(mass, unit='kg/m²')}" if isinstance(mass, float) else ""
    )
    facts = [
        (words("standard"), "ISO 140-16; ISO 717-1"),
        (words("basic element"), basic),
        (words("product"), source.text("product")),
    ]
    sections.head(report, words, source, "lining_test", facts)
    columns = {
        f"R {words(state)}\ndB": _tenths(words, source.spectrum(name))
        for state, name in (("without", "R_bare"), ("with", "R_lined"))
    }
    columns["ΔR\ndB"] = _tenths(words, improvement)
    _table_and_graph(report, words, columns, plots.Panel("ΔR", [plots.Curve("ΔR", improvement)]))
    terms = [
        f"Δ(Rw+{term}) = {words.decibels(source[f'improvement_{at}'])}" for at, term in enumerate(AIRBORNE_TERMS, 1)
    ]
    report.text(
        "; ".join(text for text in terms if NO_FIGURE not in text),
        strong=f"{lining_results(words, source)[0]}.",
    )
    sections.verdict(report, words, source, list(sections.limit_sentences(words, source, ["airborne"])))
    sections.origin(report, words, source)
    report.heading(words("the test"))
    rows = [[words(name), source.text(name)] for name in TEXTS] + [[words(name), source.date(name)] for name in DATES]
    rows += [
        [
            f"Rw {words(state)}",
            sections.rating_text(words, source, f"Rw {state}", table="wall_ratings").partition(" = ")[2],
        ]
        for state in ("without", "with")
    ]
    octaves = zip(THIRDS[1::3], _tenths(words, source.spectrum("result_dR_octaves")), strict=True)
    rows.append(["ΔRoct, dB", "; ".join(f"{band} Hz: {value}" for band, value in octaves)])
    rows += [
        [f"{words('floor covering')}: ΔLw ({floor})", words.decibels(value)]
        for floor, (_, name) in FLOORS.items()
        if isinstance(value := source[f"result_{name}"], float)
    ]
    report.table([[label, text] for label, text in rows if text], (1, 2), has_header=False)
    sections.remarks_section(report, words, {"": source})
