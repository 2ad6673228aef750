"""Says what was passed over in files, in a few lines however much it is."""

from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from xl_acoustics.meters.measurements import Measurement

_MOST_NAMED, _MOST_LINES = 8, 12


class _Finding(NamedTuple):
    kind: str
    reason: str


def account(found: Sequence[Measurement], damage: str = "Error") -> Iterator[str]:
    """A line for each sheet or file and reason; where those are many, a line for each reason, with a count.

    `damage` starts the line for what cannot be read.
    """
    by_place: dict[tuple[Path, str, _Finding], list[Measurement]] = {}
    by_reason: dict[_Finding, list[Measurement]] = {}
    for each in found:
        if each.passed_over or each.remark:
            kind = damage if each.is_damaged else "Passed over" if each.passed_over else "Note"
            finding = _Finding(kind, each.passed_over or each.remark)
            by_place.setdefault((each.file, each.sheet, finding), []).append(each)
            by_reason.setdefault(finding, []).append(each)
    if len(by_place) <= _MOST_LINES:
        yield from (_line(finding, alike) for (_, _, finding), alike in by_place.items())
        return
    ordered = sorted(by_reason.items(), key=lambda item: not item[1][0].is_damaged)
    yield from (_line(finding, alike) for finding, alike in ordered[: 3 * _MOST_LINES])
    if rest := ordered[3 * _MOST_LINES :]:
        yield f"… and {sum(len(alike) for _, alike in rest):,} more, for {len(rest):,} other reasons"


def _line(finding: _Finding, alike: list[Measurement]) -> str:
    files = list(dict.fromkeys(each.file for each in alike))
    if len(files) > 1:
        where = [f"{len(alike):,} in {len(files):,} files ({_some((file.name for file in files), 2)})"]
    else:
        sheets = _some(each.sheet for each in alike)
        where = [str(files[0]), sheets and f"sheet {sheets}"]
    parts = (finding.kind, *where, _some(map(_called, alike)), finding.reason)
    return " ".join(": ".join(filter(None, parts)).split())


def _some(names: Iterable[str], most: int = _MOST_NAMED) -> str:
    distinct = list(dict.fromkeys(filter(None, names)))
    return ", ".join(distinct[:most]) + (f" and {len(distinct) - most:,} more" if len(distinct) > most else "")


def _called(each: Measurement) -> str:
    estimate = each.meaning.statistic if each.meaning.statistic in ("T20", "T30") else ""
    return f"'{each.name}'" + (f" ({estimate})" if estimate not in each.name else "") if each.name else each.place
