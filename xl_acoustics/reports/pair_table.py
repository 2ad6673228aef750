"""What stands where in a room pair, a row for each part, and the constructions that those rows name."""

from collections.abc import Iterator, Sequence

from xl_acoustics.calc import rooms
from xl_acoustics.calc.layout import flank_words
from xl_acoustics.calc.rooms import FLANKS, SIDES, Flank, Layer, RoomPair
from xl_acoustics.project.pairs.inputs import FIELDS, PairReader
from xl_acoustics.project.pairs.places import opening_place
from xl_acoustics.reports import constructions
from xl_acoustics.reports.constructions import exact, figure, listed, tables_of
from xl_acoustics.reports.source import Source
from xl_acoustics.reports.word_report import WordReport
from xl_acoustics.reports.words import Words


def pair_of(source: Source) -> RoomPair:
    """As the workbook's inputs have it."""
    return PairReader(tables_of(source)).read((name, source[name]) for name in FIELDS).complete_pair()


def _by_room(words: Words, source: str, receiving: str) -> str:
    """Once, if both rooms have the same."""
    if source == receiving:
        return source
    return "\n".join(f"{name} ({words(side)})" for side, name in zip(SIDES, (source, receiving), strict=True) if name)


def _name(layer: Layer) -> str:
    return "" if layer is rooms.NO_LAYER else layer.name


def _layers(words: Words, source: Layer, receiving: Layer, covering: Layer = rooms.NO_LAYER) -> str:
    on_top = " + ".join(filter(None, (_name(source), _name(covering))))
    return _by_room(words, on_top, _name(receiving))


def junction_words(words: Words, flank: Flank) -> str:
    """The junction, and what was typed about its paths and edges."""
    details = []
    for name, path in zip(rooms.FLANK_PATHS, flank.paths, strict=True):
        if path is not rooms.CALCULATED_PATH and (flank.junction or (flank.is_tested_alone and name == "Ff")):
            length = figure(words, "", flank.tested_length(path), "m") if path.kind == rooms.DN_F else ""
            details.append(
                f"{name}: {words.term(path.name) if path is rooms.LEFT_OUT_PATH else path.name}"
                + f" ({length})" * bool(length)
            )
    if flank.junction is None:
        return listed(*details) or words("none")
    alphas = {"far edge": flank.alpha_far, "side edges": flank.alpha_sides / 2}
    details += (figure(words, words(edge), alpha) for edge, alpha in alphas.items() if alpha != rooms.OTHER_EDGE_ALPHA)
    details += [figure(words, "α", flank.alpha_sep), "" if flank.outer_leaf_unbroken else words("outer leaf broken")]
    details.append(words("outer leaf unbroken") if flank.has_outer_leaf_path else "")
    step = f"{words('step')} {words.number(flank.step, unit='m', is_signed=True)}"
    return listed(step if flank.step else words.term(flank.junction.name), *details)


def part_rows(words: Words, pair: RoomPair) -> Iterator[list[str]]:
    """Part, construction, layers, and size or junction."""
    beside = pair.direction == rooms.HORIZONTAL
    layers = _layers(words, pair.source_layer, pair.receiving_layer, rooms.NO_LAYER if beside else pair.covering)
    whole = f"\n{words('whole measured')}: {pair.measured_direct.name}" if pair.measured_direct else ""
    yield [words("separating element"), pair.separating.name + whole, layers, size_words(words, pair)]
    for n, opening in pair.openings.items():
        yield [words.path(opening_place(n, opening)), opening.name, "", exact(words, opening.size, "m²")]
    for n, vent in pair.vents.items():
        yield [words.path(f"vent {n}"), vent.name, "", f"{exact(words, vent.size)} ×"]
    for n, flank in zip(FLANKS, pair.flanks, strict=True):
        if n > 1 and pair.direction == rooms.DIAGONAL:
            break
        halves = (half.name if half else "" for half in (flank.source, flank.receiving))
        source, receiving = (
            layer if half else rooms.NO_LAYER
            for half, layer in ((flank.source, flank.source_layer), (flank.receiving, flank.receiving_layer))
        )
        layers = _layers(words, source, receiving, pair.covering if beside and n == 1 else rooms.NO_LAYER)
        place = f"{words('flank')} {n} ({words.path(flank_words(pair.direction, n).split()[0]).lower()})"
        yield [place, _by_room(words, *halves), layers, junction_words(words, flank)]


def model_words(words: Words, pair: RoomPair) -> str:
    """Names its element model."""
    return f"{words('model')}: {pair.model.name}"


def size_words(words: Words, pair: RoomPair) -> str:
    """What the rooms share."""
    return f"{exact(words, pair.length)} × {exact(words, pair.width, 'm')}"


def _used(words: Words, pair: RoomPair, seen: set[object], models_differ: bool) -> Iterator[list[str]]:
    """Those that are not among the `seen`, since a building repeats few."""
    is_slab = rooms.is_slab(pair.direction, None)
    placed = [(pair.separating, is_slab)]
    for n, flank in zip(FLANKS, pair.flanks, strict=True):
        placed += [(half, rooms.is_slab(pair.direction, n)) for half in (flank.source, flank.receiving) if half]

    def is_new(*key: object) -> bool:
        was_seen = key in seen
        seen.add(key)
        return not was_seen

    for element, lies_flat in placed:
        if is_new(element, lies_flat, pair.model):
            *cells, rating = constructions.element_row(words, element, pair.model, lies_flat)
            yield [*cells, f"{rating}\n{model_words(words, pair)}" if models_differ and element.r is None else rating]
    yield from (constructions.layer_row(words, each) for each in pair.layers if _name(each) and is_new(each))
    inserts = [(each, "R") for each in (pair.measured_direct, *pair.openings.values()) if each]
    for insert, quantity in (*inserts, *((each, "Dn") for each in pair.vents.values())):
        if is_new(insert.name, quantity, pair.model):
            yield constructions.insert_row(words, insert, quantity, pair.model, is_slab)
    paths = (path for flank in pair.flanks for path in flank.paths if flank.junction or flank.is_tested_alone)
    yield from (constructions.path_row(words, path) for path in paths if path.origin and is_new(path))


def constructions_table(report: WordReport, words: Words, pairs: Sequence[RoomPair]) -> None:
    """Each construction once, with what it is and its laboratory ratings."""
    seen: set[object] = set()
    models_differ = len({pair.model for pair in pairs}) > 1
    rows = dict.fromkeys(tuple(row) for pair in pairs for row in _used(words, pair, seen, models_differ))
    report.table([[words(key) for key in ("construction", "properties", "laboratory ratings")], *rows], (4.5, 7, 5.5))


def sizes_sentence(words: Words, pair: RoomPair) -> str:
    """How the rooms lie, and how large they are."""
    depths = (exact(words, depth, "m") for depth in (pair.source_depth, pair.receiving_depth))
    key = "sentence depths" if pair.direction == rooms.HORIZONTAL else "sentence heights"
    sizes = words(key, **dict(zip(SIDES, depths, strict=True)), volume=words.number(pair.volume, 1, "m³"))
    return f"{words.capital(pair.direction)}. {sizes}"


def parts_table(report: WordReport, words: Words, pair: RoomPair) -> None:
    """A row for the separating element, each part of it, and each flank."""
    header = [words(key) for key in ("part", "construction", "layers", "size or junction")]
    report.table([header, *part_rows(words, pair)], (4, 5, 5, 4))
