"""All that `calc` has to say of a workbook's inputs."""

from collections.abc import Iterable, Iterator

from xl_acoustics.cells.values import Cell, Grid, flat
from xl_acoustics.errors import InputError
from xl_acoustics.files import fingerprint
from xl_acoustics.files.addresses import Area
from xl_acoustics.files.book import Book, cells_in
from xl_acoustics.hosts.headless import Calculation
from xl_acoustics.messages import UPGRADE, Level, Message, Topic
from xl_acoustics.old_formats import corrections, old_checks, releases
from xl_acoustics.operations import layout
from xl_acoustics.operations.failures import failures
from xl_acoustics.project.labels import in_labels

_REBUILD = f"Choose {UPGRADE}, which builds the workbook again from its inputs"
_LEVELS_OF_FORMAT_1 = {"error": Level.ERROR, "warning": Level.WARNING, "note": Level.NOTE}  # stand in the label's cell


def workbook_messages(calculation: Calculation) -> list[Message]:
    """Return the messages of a workbook's Checks sheet, and those that the sheet cannot know, the gravest first."""
    book, found = calculation.book, _on_checks_sheet(calculation)
    if not fingerprint.is_copy(book):
        version = layout.old_format(book)
        if fingerprint.template_of(book) == "building":
            found += _of_pairs(calculation)
        if version:
            found = [each for each in found if each.topic is not Topic.PERHAPS_OUTDATED]
            found += _of_old_format(calculation, version)
        if version and (lost := fingerprint.shrunken_arrays(book)):  # today's format says so itself
            text = f"this workbook is damaged: {len(lost)} of its array formulas were cut down to one cell. {_REBUILD}"
            found.insert(0, Message(Level.ERROR, text, Topic.OUTDATED))
        found += (Message(Level.WARNING, text) for text in _strays(calculation, version))
    return sorted(found, key=lambda each: (max(each.level, Level.MISSING), each.topic is Topic.ERROR_VALUE))


def refuse_errors(calculation: Calculation, done: str) -> None:
    """Raise the first error of the workbook, if it has any. `done` is what is refused, such as "reported"."""
    errors = [each.words for each in workbook_messages(calculation) if each.level.stops_results]
    if causes := errors or failures(calculation):
        is_damaged = any(fingerprint.typed_over(calculation.book)) and not _tells_of_damage(calculation)
        advice = f". Some of its formulas are not the template's own. {_REBUILD}" if is_damaged else ""
        raise InputError(f"a workbook with errors is not {done}: {causes[0]}{advice}")


def _tells_of_damage(calculation: Calculation) -> bool:
    book, status = calculation.book, calculation.book.named("damaged_sheet_workings")
    return bool(fingerprint.shrunken_arrays(book) or (status and cells_in(calculation.values, status)[0][0]))


def _of_pairs(calculation: Calculation) -> Iterable[Message]:
    """Return all that a building's rows say, each thing once with the pairs that it concerns."""
    alike: dict[object, Message] = {}
    names: dict[object, dict[str, None]] = {}
    for message in (each for each in calculation.messages if each.pairs):
        key = str(message._replace(pairs=())), message.figures.get("spare")  # a report states each pair's own margin
        alike.setdefault(key, message)
        names.setdefault(key, {}).update(dict.fromkeys(message.pairs))
    return (message._replace(pairs=tuple(names[key])) for key, message in alike.items())


def _of_old_format(calculation: Calculation, version: int) -> Iterator[Message]:
    book, template = calculation.book, fingerprint.template_of(calculation.book)
    made_with = releases.layouts(version)[template]
    if version == 1:  # later formats check this themselves
        yield from (Message(Level.ERROR, text) for text in layout.moved_inputs(book, made_with))
    values = {name: cells_in(calculation.values, area) for name in made_with["inputs"] if (area := book.named(name))}
    advice = f"Choose {UPGRADE}, as this workbook's formulas are of format {version} and lack this"
    for text in corrections.differences(version, template, values, lacking_only=True):
        yield Message(Level.WARNING, f"{advice}: {text}", Topic.OUTDATED)


def _strays(calculation: Calculation, version: int | None) -> Iterable[str]:
    book, counts = calculation.book, calculation.book.named(fingerprint.STRAYS)
    if version == 1:
        made_with = releases.layouts(version)[fingerprint.template_of(book)]
    elif counts and any(isinstance(count, float) and count > 0 for count in flat(cells_in(calculation.values, counts))):
        from xl_acoustics.operations.upgrade import carried  # builds a template, which is slow

        made_with = carried(book).made_with
    else:
        return ()
    return layout.strays(Book(calculation.parts()) if calculation.settings else book, made_with)


def _on_checks_sheet(calculation: Calculation) -> list[Message]:
    """Return the messages on a template's Checks sheet; for any other workbook, what its calls warned of."""
    area = calculation.book.named(fingerprint.FINDINGS)
    if area is None:
        return [Message(Level.WARNING, text) for text in calculation.warnings]
    numbered = enumerate(_by_defined_name(calculation, area), area.top)
    subjects = _subjects(calculation.book)
    rows = _in_order([[*row, subjects.get(number)] for number, row in numbered])
    # A cell holds only the words of a function's message. The message itself was kept when the function ran.
    from_functions = {
        tag + in_labels(each.words): each
        for each in calculation.messages
        for tag in (each.level.tag, each.level.calm_tag)
    }
    is_old = layout.old_format(calculation.book) is not None
    found: list[Message] = []
    for label, text, _, subject in (map(_as_text, row) for row in rows):
        if label in _LEVELS_OF_FORMAT_1:
            found.append(Message(_LEVELS_OF_FORMAT_1[label], text))
        elif message := from_functions.get(text) or Message.in_cell(text):
            message = old_checks.as_released(label, message) if is_old else _with_subject(message, subject)
            found += message.counted or [message._replace(places=(label, *message.places)) if label else message]
        elif is_old and text and not label and found and not text.startswith(old_checks.NO_FINDING):
            found[-1] = found[-1]._replace(text=f"{found[-1].text} {text}")
    return found


def _subjects(book: Book) -> dict[int, str]:
    """Return what `Checks.mark` recorded, by the row of the sheet: a kind of sound or nothing, and a topic."""
    marked = ((name, area) for name, area in book.names.items() if name.startswith(fingerprint.SUBJECT_NAMES))
    return {area.top: name.removeprefix(fingerprint.SUBJECT_NAMES).partition("_")[2] for name, area in marked}


def _with_subject(message: Message, subject: str) -> Message:
    """Return the message with its row's kind of sound, and with its row's topic unless it has one of its own."""
    result, _, topic = subject.partition("_")
    if message.topic is Topic.OTHER and topic in list(Topic) and not message.level.stops_results:
        message = message._replace(topic=Topic(topic))
    return message._replace(figures={**message.figures, "result": result}) if result else message


def _by_defined_name(calculation: Calculation, findings: Area) -> Grid:
    """Return the rows of label, finding and order. An input's row has its defined name, as scripts know it."""
    rows = cells_in(calculation.values, findings._replace(right=findings.right + 1))
    if names := calculation.book.named(fingerprint.CHECKED_INPUTS):
        for row, (name,) in zip(rows[names.top - findings.top :], cells_in(calculation.values, names), strict=False):
            row[0] = name
    return rows


def _in_order(rows: Grid) -> Grid:
    """Return the rows of label, finding and order as the Summary has them. Format 1 has no order."""
    if not all(isinstance(order, float) for _, text, order, *_ in rows if Message.in_cell(_as_text(text))):
        return rows
    return sorted(rows, key=lambda row: row[2] if isinstance(row[2], float) else 0)


def _as_text(cell: Cell) -> str:
    return "" if cell is None else str(cell)
