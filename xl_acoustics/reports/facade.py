"""The report on a facade."""

from xl_acoustics.calc.facades import is_in_octaves
from xl_acoustics.reports import plots, sections
from xl_acoustics.reports.source import Source
from xl_acoustics.reports.word_report import WordReport
from xl_acoustics.reports.words import NO_FIGURE, Words


def _verdict(report: WordReport, words: Words, source: Source) -> None:
    reasons = list(sections.limit_sentences(words, source, ["airborne"]))
    rules = [source["rule_name"]] if reasons else []
    if source["has_limit"]:
        level, limit = source["result_indoor_LA"], words.decibels(source["indoor_limit_read"])
        key = "sentence most" if isinstance(level, float) else "sentence unknown"
        indoors = words(
            key, descriptor=f"{words('indoor level')} LA", value=f"=\xa0{words.decibels(level)}", limit=limit
        )
        reasons.insert(0 if source["indoor_verdict"] != "met" else len(reasons), indoors)
        rules.append(f"LA ≤ {limit}")
    sections.verdict(report, words, source, reasons, rule="; ".join(rules))


def write(report: WordReport, words: Words, source: Source) -> None:
    sections.head(report, words, source, "facade")
    report.heading(words("result"))
    _verdict(report, words, source)
    rows = [
        list(sections.rating_text(words, source, name).split(" = "))
        for name in ("R'w", "D2m,nT,w")
        if source.rating(name) is not None
    ]
    rows += [
        ["OITC", words.number(source["result_OITC"])],
        [words("outdoor level"), NO_FIGURE if source["has_spectrum"] else words.decibels(source["outdoor_LA_read"])],
        [words("indoor level"), words.decibels(source["result_indoor_LA"])],
        *([words(f"least {group}"), words.decibels(source[f"result_least_{group}"])] for group in ("window", "vent")),
        [f"{words('area')}, {words('facade')}", words.number(source["area_s"], unit="m²")],
        [f"{words('volume')}, {words('receiving')}", words.number(source["receiving_volume_read"], unit="m³")],
        ["T; ΔLfs", f"{words.number(source['T_room'], unit='s')}; {words.decibels(source['facade_shape_read'] or 0)}"],
    ]
    report.table([[label, text] for label, text in rows if text != NO_FIGURE], (3, 2), has_header=False)
    report.heading(words("parts"))
    shares = {
        n: share if isinstance(share, float) else 0.0
        for n, share in enumerate(source.cells("result_shares"), 1)
        if source[f"used_part{n}"] is True
    }
    parts = [
        [
            source.text(f"name_part{n}"),
            source.text(f"construction_part{n}"),
            words.number(source[f"count_part{n}"])
            if source[f"kind_part{n}"] == "vent"
            else words.number(source[f"S_part{n}"], unit="m²"),
            words.share(source.cells("result_shares")[n - 1]),
        ]
        for n in sorted(shares, key=lambda n: -shares[n])
    ]
    report.table([[words(key) for key in ("part", "construction", "amount", "share")], *parts], (4, 5, 3, 2), (2, 3))
    report.heading(words("spectra"))
    spectra = {"R′": source.spectrum("result_R"), "D2m,nT": source.spectrum("result_D2mnT")}
    panels = [
        plots.Panel(
            symbol,
            sections.with_reference(words, symbol, values, None if is_in_octaves(values) else source.rating(name)),
        )
        for (symbol, values), name in zip(spectra.items(), ("R'w", "D2m,nT,w"), strict=True)
    ]
    report.picture(plots.side_by_side(panels, words("frequency"), report.width), report.width)
    sections.band_table(report, words, spectra)
    sections.remarks_section(report, words, {"": source})
    sections.published_data(report, words, [source])
    report.heading(words("method"))
    report.text(f"{words('method facade')} {words('workmanship')}")
    sections.origin(report, words, source)
