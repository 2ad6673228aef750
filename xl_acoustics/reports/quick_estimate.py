"""The report on a quick estimate."""

from collections.abc import Iterator

from xl_acoustics.calc.layout import flank_words
from xl_acoustics.calc.rooms import FLANKS, INSERTS, SIDES
from xl_acoustics.project.choices import TWIN_SITUATION
from xl_acoustics.project.quick.estimate import TOTALS
from xl_acoustics.reports import sections
from xl_acoustics.reports.constructions import exact, figure, listed
from xl_acoustics.reports.sections import KINDS
from xl_acoustics.reports.source import Source
from xl_acoustics.reports.word_report import WordReport
from xl_acoustics.reports.words import Words


def results(words: Words, source: Source) -> list[str]:
    """Each descriptor that it gives, as it is judged."""
    found = {name: source.rating(name) for name in TOTALS}
    return [
        f"{sections.symbol(name)}\xa0=\xa0{words.decibels(value)}" for name, value in found.items() if value is not None
    ]


def _typed(words: Words, source: Source, label: str, name: str, unit: str = "dB") -> str:
    """With the published name that stands for it, if any."""
    text, cell = figure(words, label, source[f"{name}_read"], unit), source[name]
    return f"{text} ({cell})" if text and isinstance(cell, str) and any(map(str.isalpha, cell)) else text


def _layers(words: Words, source: Source, prefix: str) -> str:
    found = {side: _typed(words, source, "ΔRw", f"{prefix}_dRw_{side}") for side in SIDES}
    return "\n".join(f"{text} ({words(side)})" for side, text in found.items() if text)


def _separating(words: Words, source: Source) -> list[str]:
    mass, is_twin = _typed(words, source, "", "sep_mass", "kg/m²"), source["is_twin"] is True
    if is_twin:
        twin = _typed(words, source, words("second leaf"), "sep_second_mass", "kg/m²")
        joint = figure(words, words("joint"), source["joint_mm_read"] or 30, "mm")
        construction = listed(words("twin wall"), mass, twin, joint, words(TWIN_SITUATION(source["twin_situation"])))
    else:
        material = words.term(source["sep_material_read"]) if source.text("sep_material") else ""
        construction = listed(material, mass, _typed(words, source, "Rw", "sep_Rw"))
    size = f"{exact(words, source['sep_length_read'])} × {exact(words, source['sep_width_read'], 'm')}"
    return [words("separating element"), construction, "" if is_twin else _layers(words, source, "sep"), size]


def _floor(words: Words, source: Source) -> list[str]:
    stiffness = source["screed_stiffness"]
    screed = listed(
        words("floating floor"),
        figure(words, "", source["screed_mass"], "kg/m²") or source.text("screed_mass"),
        figure(words, "s′", stiffness, "MN/m³") or source.text("screed_stiffness"),
    )
    finishes = [screed * (source["floats"] is True), _typed(words, source, "ΔLw", "floor_dLw")]
    finishes.append(words("ceiling") * (source["suspended_ceiling_read"] == "yes"))
    bare = listed(figure(words, "", source["m_walked"], "kg/m²"), _typed(words, source, "Ln,eq,w", "floor_Lnw"))
    position = (
        f"{words(source['impact_position_read'])}; K_T = {words.decibels(source['K_T_din'])}"
        if source["has_KT"] is True
        else ""
    )
    return [words("floor walked on"), bare, "\n".join(filter(None, finishes)), position]


def _part_rows(words: Words, source: Source) -> Iterator[list[str]]:
    yield _separating(words, source)
    for n in INSERTS:
        if rating := _typed(words, source, "Rw", f"opening{n}_Rw"):
            yield [f"{words('part')} {n}", rating, "", _typed(words, source, "", f"opening{n}_area", "m²")]
        if rating := _typed(words, source, "Dn,e,w", f"vent{n}_Dnew"):
            yield [words.path(f"vent {n}"), rating, "", f"{exact(words, source[f'vent{n}_count_read'] or 1)} ×"]
    for n in (n for n in FLANKS if source[f"present_flank{n}"] is True):
        place = f"{words('flank')} {n} ({words.path(flank_words(source['direction_read'], n).split()[0]).lower()})"
        if source[f"massive_flank{n}"] is not True:
            yield [place, _typed(words, source, "Dn,f,w", f"flank{n}_Dnfw"), "", ""]
            continue
        material = words.term(source[f"flank{n}_material_read"]) if source.text(f"flank{n}_material") else ""
        built = listed(
            material, _typed(words, source, "", f"flank{n}_mass", "kg/m²"), _typed(words, source, "Rw", f"flank{n}_Rw")
        )
        own = (_typed(words, source, f"K_{path}", f"flank{n}_K_{path}") for path in ("Ff", "Fd"))
        is_joined = source[f"solid_flank{n}"] is True
        junction = listed(words.term(source[f"flank{n}_junction_read"]), *own) if is_joined else ""
        yield [place, built, _layers(words, source, f"flank{n}") * is_joined, junction]
    if source["has_floor"] is True:
        yield _floor(words, source)


def write(report: WordReport, words: Words, source: Source) -> None:
    """The whole report."""
    sections.head(report, words, source, "quick_estimate")
    report.heading(words("result"))
    sections.verdict(report, words, source, list(sections.limit_sentences(words, source, KINDS)))
    report.text("\n".join(results(words, source)))
    report.text(words("airborne meaning"), style="Caption")
    report.heading(words("rooms"))
    depths = {side: exact(words, source[f"{side}_depth_read"], "m") for side in SIDES}
    key = "sentence depths" if source["horizontal"] else "sentence heights"
    sizes = words(key, **depths, volume=words.number(source["V_receiving"], 1, "m³"))
    report.text(f"{words.capital(source['direction_read'])}. {sizes}")
    header = [words(key) for key in ("part", "construction", "layers", "size or junction")]
    report.table([header, *_part_rows(words, source)], (4, 6, 5, 4))
    sections.remarks_section(report, words, {"": source})
    sections.published_data(report, words, [source])
    report.heading(words("method"))
    airborne, impact = (
        "DIN 4109-2:2018" if source[name] is True else "EN 12354" for name in ("by_din", "impact_by_din")
    )
    report.text(f"{words('method quick_estimate', airborne=airborne, impact=impact)} {words('workmanship')}")
    sections.origin(report, words, source)
