"""All that is said of a facade, weighed against its limits."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from xl_acoustics.calc import din, estimates, facades
from xl_acoustics.calc.bands import NOMINAL, OCTAVES, THIRDS, Array, insulation_sum, level_sum
from xl_acoustics.calc.din import ROOM_USES
from xl_acoustics.calc.models import MODELS
from xl_acoustics.calc.requirements import CANNOT_TELL, FACADE
from xl_acoustics.calc.rooms import Basis
from xl_acoustics.messages import Message, Topic
from xl_acoustics.project import catalogue, conditions, judging, plausibility, remarks
from xl_acoustics.project.construction_checks import element_faults, element_limits, perforation_doubts
from xl_acoustics.project.entered import Entered
from xl_acoustics.project.facades.facade import DIN_FIELDS, Facade, Part
from xl_acoustics.project.facades.parts import AREA, DOOR, VENT, WINDOW
from xl_acoustics.project.gaps import RATED, Gap, gap_remarks, in_words, lacking
from xl_acoustics.project.library import PRODUCT
from xl_acoustics.project.products import catalogue_note, estimate_doubt, insulation_basis, insulation_doubt
from xl_acoustics.project.remarks import AIRBORNE, IMPACT, Kind, Remark, Stake, faults, note, unused

INDOOR, DIN = "indoor", "DIN 4109"
_MOST_ASKED_BY_DIN = 50  # dB of R′w,ges (DIN 4109-1 clause 7.1, from memory)
_LEAST_DEPTH_BEHIND_A_WINDOW = 2  # m; the room's volume over the window's area
_MOST_MISTAKEN_FOR_A_NUMBER = 6  # m²
_SHORTEST_TIME, _LONGEST_TIME_A_METRE = 0.2, 0.55  # s; the second times ∛V, which is an empty room with hard faces
_LIKE_A_WEIGHTED = 7  # dB by which the octave at 125 Hz lies under that at 1 kHz
_UNLIKE_ISO_717 = 4  # dB by which a band of the noise stands over both of its spectra
_MASS_LAW_A_BAND = 2  # dB
_FLANKING_COUNTS_FROM = 40  # dB of R′w,ges
_BY_FLANKING = 3  # dB that a heavy wall loses by its flanking paths; a convention
_FRAME = 2  # dB that a whole window can be worse than its glazing; a convention


def facade_messages(facade: Facade, entered: Entered) -> list[Message]:
    """Return the faults, then the doubts that could turn a verdict, then notes."""
    stakes = _stakes(facade)
    found = [
        *judging.rule_remarks(facade.rule, FACADE, ("R'w", "D2m,nT,w", "OITC")),
        *_room_faults(facade),
        *_noise_remarks(facade, entered),
        *(remark for number, part in enumerate(facade.parts) for remark in _part_remarks(facade, number, part)),
        *_side_remarks(facade),
        *_din_remarks(facade, entered),
        *_gaps(facade),
        *remarks.beyond_the_method(facade.rating("R'w")),
    ]
    if any(part.data is None for part in facade.parts):
        in_models = {name: _goodness(replace(facade, model=model)) for name, model in MODELS.items()}
        found += remarks.model_doubts(facade.model.name, in_models, stakes)
    else:
        found += unused(entered.filled("model"), "no wall is calculated from its material")
    return remarks.weigh(found, stakes)


def _stakes(facade: Facade) -> dict[str, Stake]:
    shares = {str(number): share for number, share in enumerate(facade.shares)}
    judged = {
        result: outcome for result, outcome in zip((AIRBORNE, INDOOR, DIN), facade.outcomes, strict=True) if outcome
    }
    if not judged:
        return {AIRBORNE if math.isnan(facade.indoor_level) else INDOOR: Stake(None, shares)}
    return {result: judging.stake_of(outcome, facade.safety_margin, shares) for result, outcome in judged.items()}


def _goodness(facade: Facade) -> dict[str, float]:
    of_rule, _, by_din = facade.outcomes
    found = {AIRBORNE: of_rule.margin if of_rule else facade.rating("R'w"), INDOOR: -round(facade.indoor_level, 1)}
    return found | {DIN: by_din.margin} if by_din else found


def _room_faults(facade: Facade) -> Iterator[Remark]:
    yield from faults("Shape term", plausibility.unusual("shape term", facade.shape))
    longest = max(_LONGEST_TIME_A_METRE * facade.volume ** (1 / 3), 1)
    if not _SHORTEST_TIME <= facade.time <= longest:
        text = f"{facade.time:g} s is outside the {_SHORTEST_TIME} to {longest:.1f} s of a room of {facade.volume:g} m³"
        yield Remark(Kind.FAULT, text, "Reverberation time")


def _noise_remarks(facade: Facade, entered: Entered) -> Iterator[Remark]:
    place, spectrum = "The noise", facade.outdoor_spectrum
    if spectrum is None:
        if facade.outdoor_level is None and facade.indoor_limit is not None:
            yield Remark(Kind.FAULT, "there is an indoor limit, and no outdoor level, so there is no verdict", place)
        return
    yield from unused(entered.filled("outdoor_LA"), "there is an outdoor spectrum", Kind.FAULT)
    yield from unused(entered.filled("noise"), "the outdoor spectrum is the noise, whatever its kind")
    weighted = spectrum + facades.a_weighting(NOMINAL)
    if np.isnan(weighted).all():
        yield Remark(
            Kind.FAULT, "the outdoor spectrum has no levels, so there is no verdict on the indoor level", place
        )
        return
    total = round(float(level_sum(weighted[~np.isnan(weighted)], axis=-1)), 1)
    yield from faults(place, (*plausibility.unusual("outdoor level", total), *plausibility.spikes(spectrum)))
    octaves = facades.in_octaves(spectrum, is_level=True)
    if (under := octaves[THIRDS.index(1000)] - octaves[THIRDS.index(125)]) >= _LIKE_A_WEIGHTED:
        text = f"it is {under:.0f} dB lower at 125 Hz than at 1 kHz, as A-weighted levels are. Give them unweighted"
        yield Remark(Kind.FAULT, text, "Outdoor spectrum")
    if missing := lacking(spectrum) & (set(OCTAVES) if facades.is_in_octaves(spectrum) else RATED):
        lost = "no indoor level and no verdict" if math.isnan(facade.indoor_level) else "too low an indoor level"
        text, figures = f"there are no data at {in_words(missing)}, which gives {lost}", {"bands": in_words(missing)}
        yield Remark(Kind.WARNING, text, "Outdoor spectrum", Topic.NOISE_LACKS_BANDS, figures=figures)
    yield from faults("Outdoor spectrum", _misplaced_octaves(spectrum))
    yield from _bands_left_out(facade, weighted)


def _misplaced_octaves(spectrum: Array) -> Iterator[str]:
    known = np.flatnonzero(~np.isnan(spectrum))
    if len(OCTAVES) <= len(known) <= len(facades.ALL_OCTAVES) + 1 and known[-1] - known[0] == len(known) - 1:
        yield f"it has {len(known)} values side by side. If these are octaves, put each under its own frequency"


def _carried_on(values: Array) -> Array:
    """Return an R in all bands: falling by the mass law below those that it has, and level above them."""
    known = np.flatnonzero(~np.isnan(values))
    below = np.maximum(known[0] - np.arange(len(THIRDS)), 0)
    return np.interp(np.arange(len(THIRDS)), known, values[known]) - _MASS_LAW_A_BAND * below


def _bands_left_out(facade: Facade, weighted: Array) -> Iterator[Remark]:
    """Yield the doubt about bands of the outdoor spectrum in which some part has no data."""
    if math.isnan(facade.indoor_level):
        return
    is_used = ~np.isnan(facade.outdoors - facade.spectra["R'w"])
    if facade.by_octaves:
        is_used = is_used | np.roll(is_used, 1) | np.roll(is_used, -1)
    left_out = ~np.isnan(weighted) & ~is_used
    if not left_out.any():
        return
    passed = weighted - insulation_sum(np.array([_carried_on(each) for each in facade.path_indices]))
    more = float(
        level_sum(passed[~np.isnan(passed)], axis=-1) - level_sum(passed[is_used & ~np.isnan(passed)], axis=-1)
    )
    bands = frozenset(THIRDS[at] for at in np.flatnonzero(left_out))
    text = f"its bands at {in_words(bands)} are left out of the indoor level, as some part has no data there"
    text += f"; they could add {more:.1f} dB"
    figures: dict[str, float | str] = {"bands": in_words(bands), "size": round(more, 1)}
    yield Remark(Kind.DOUBT, text, "Outdoor spectrum", Topic.NOISE_LEFT_OUT, size={INDOOR: more}, figures=figures)


def _part_remarks(facade: Facade, number: int, part: Part) -> Iterator[Remark]:
    place, paths = f"Part '{part.name}'", frozenset([str(number)])
    if element := part.element:
        yield from faults(f"Element '{element.name}'", element_faults(element))
        yield from perforation_doubts(element, (AIRBORNE, INDOOR, DIN), paths)
        for text in element_limits(element, facade.model):
            size = dict.fromkeys((AIRBORNE, INDOOR, DIN), remarks.UNKNOWN)
            yield Remark(
                Kind.DOUBT,
                text,
                f"Element '{element.name}'",
                Topic.METHOD_RANGE,
                size=size,
                paths=paths,
                constructions=(element.name,),
            )
    elif part.entry:
        yield from _entry_remarks(part, place, paths)
    elif part.data is not None:
        quantity = {VENT: "Dn", WINDOW: "door", DOOR: "door"}.get(part.kind, "R")
        values = part.data[facades.OCTAVE_PLACES] if facades.is_in_octaves(part.data) else part.data
        yield from faults(place, plausibility.unlike_its_quantity(quantity, values, part.origin == PRODUCT))
    if part.data is not None:
        yield from faults(place, _misplaced_octaves(part.data))
    yield from faults(place, _size_faults(facade, part))
    if part.kind == AREA and not part.typed.has("kind") and part.element is None:
        yield note(
            "its kind is blank. If it is a window, choose that kind, so that the least window includes it", place
        )
    if part.entry:
        yield catalogue_note(part.data_name)
        yield from conditions.part_remarks(part.entry, part.size, paths, (AIRBORNE, INDOOR, DIN))
    else:
        yield from conditions.hidden_entry_faults(part.data_name)
    if part.element:
        yield from conditions.hidden_entry_faults(part.element.name, part.data_name if part.entry else "")
    if part.basis:
        yield estimate_doubt(part.data_name, insulation_basis(part.basis), _estimate_sizes(facade, part.basis), paths)


def _estimate_sizes(facade: Facade, basis: Basis) -> dict[str, float]:
    """Return by how much each result can be too good. In octaves, a data sheet's term is not summed exactly."""
    sizes = {INDOOR: _indoor_doubt(facade, basis)}
    if limit := facade.rule.airborne:
        summed_term = "" if facade.by_octaves else limit.term
        sizes[AIRBORNE] = insulation_doubt(basis, judging.judged_term(facade.rule), summed_term)
    return sizes


def _entry_remarks(part: Part, place: str, paths: frozenset[str]) -> Iterator[Remark]:
    assert part.entry
    kind = part.entry.kind
    if kind == catalogue.GLAZING:
        text = f"it is the glazing alone; a frame, its seals and a larger size can make a window {_FRAME} dB worse"
        size = dict.fromkeys((AIRBORNE, INDOOR, DIN), _FRAME)
        yield Remark(Kind.DOUBT, text, place, Topic.GLAZING_ALONE, size=size, paths=paths, figures={"size": _FRAME})
    elif part.kind == WINDOW and kind in (catalogue.WALL, catalogue.ROOF, catalogue.FLOOR):
        yield Remark(Kind.FAULT, f"it is marked as a window, and '{part.data_name}' is a {kind}", place)


def _side_remarks(facade: Facade) -> Iterator[Remark]:
    if all(part.quieter for part in facade.parts):
        text = (
            "every part is on a quieter side. Give the level of the loudest side, and leave its parts' last column "
            "blank"
        )
        yield Remark(Kind.FAULT, text, "Parts")
    elif any(part.quieter for part in facade.parts):
        text = "parts on quieter sides count as so much better, so R′ and D2m,nT refer to the loudest side"
        yield note(text, "Parts", Topic.QUIETER_SIDES)
    for part in facade.parts:
        yield from faults(f"Part '{part.name}'", plausibility.unusual("quieter side", part.quieter))


def _din_remarks(facade: Facade, entered: Entered) -> Iterator[Remark]:
    room = facade.din_room
    if room is None:
        yield from unused(entered.filled(*DIN_FIELDS), "DIN 4109-1's requirement needs din_La", Kind.FAULT)
        return
    yield from faults("din_La", plausibility.unusual("outdoor level", room.level))
    height = round(facade.volume / room.floor_area, 1)
    yield from faults(
        "floor_area", (f"volume over floor area: {text}" for text in plausibility.unusual("room height", height))
    )
    if facade.outdoor_level is not None and room.level < facade.outdoor_level:
        text = f"{room.level:g} dB is under the outdoor LA. DIN's decisive level adds 3 dB, and more for the night"
        yield Remark(Kind.FAULT, text, "din_La")
    if room.level - ROOM_USES[room.use].allowance > _MOST_ASKED_BY_DIN:
        text = f"DIN 4109-1 would ask over {_MOST_ASKED_BY_DIN} dB here, and leaves such a limit to be set locally"
        yield judging.misfit(text, "set locally", Kind.WARNING)
    yield _flanking_doubt(facade)


def _flanking_doubt(facade: Facade) -> Remark:
    """Say how DIN's rating is summed. Where it is high, DIN asks for the flanking paths of heavy walls as well."""
    text = "the parts' single numbers are summed, with no flanking and no shape term"
    heavy = sum(
        share for part, share in zip(facade.parts, facade.shares, strict=True) if part.element and part.element.heavy
    )
    if not (heavy and facade.din_rating - din.FACADE_MARGIN > _FLANKING_COUNTS_FROM):
        return note(text, DIN, Topic.SINGLE_NUMBERS_SUMMED)
    size = remarks.loss({"": heavy}, lambda _: _BY_FLANKING)
    text += (
        f". Over {_FLANKING_COUNTS_FROM} dB, DIN 4109-2 asks for the flanking paths of heavy walls, which can cost "
        f"{size:.1f} dB"
    )
    return Remark(Kind.DOUBT, text, DIN, Topic.SINGLE_NUMBERS_SUMMED, size={DIN: size})


def _indoor_doubt(facade: Facade, basis: Basis) -> float:
    if facade.outdoor_spectrum is None:
        return insulation_doubt(basis, facade.noise_term, "" if facade.by_octaves else facade.noise_term)
    doubt = max(insulation_doubt(basis, term) for term in ("C", "Ctr"))
    standard = np.maximum(*(facades.standard_noise(term, facade.by_octaves) for term in ("C", "Ctr")))
    is_rated = ~np.isnan(standard - facade.outdoors)
    if not is_rated.any():
        return doubt
    over = facade.outdoors[is_rated] - level_sum(facade.outdoors[is_rated], axis=-1) - standard[is_rated]
    # Ratings say little of single bands, and such a noise lies in few.
    return max(doubt, estimates.BAND_DOUBT) if over.max() > _UNLIKE_ISO_717 else doubt


def _size_faults(facade: Facade, part: Part) -> Iterator[str]:
    if part.kind == VENT:
        yield from _vent_faults(facade, part)
    elif part.element is None:
        yield from _bought_part_faults(facade, part)
    elif part.kind == WINDOW and part.element.heavy:
        yield f"it is marked as a window, and '{part.element.name}' is a heavy element"


def _vent_faults(facade: Facade, vent: Part) -> Iterator[str]:
    if not vent.typed.has("size"):
        yield "the number of vents is blank, and is taken as 1"
    yield from plausibility.odd_vents(vent.size, facade.area)
    if not (vent.typed.has("kind") or vent.entry) and all(part.kind == VENT or part.element for part in facade.parts):
        yield "the facade has vents and no window. If this is a window, it needs an R; if a vent, choose that kind"


def _bought_part_faults(facade: Facade, part: Part) -> Iterator[str]:
    if part.kind in (WINDOW, DOOR, AREA) and facade.volume / part.size < _LEAST_DEPTH_BEHIND_A_WINDOW:
        yield f"{part.size:g} m² is very large for a room of {facade.volume:g} m³"
    if part.kind == DOOR:
        yield from plausibility.small_door(part.size)
    could_be_a_number = part.size == round(part.size) <= _MOST_MISTAKEN_FOR_A_NUMBER
    has_glazing = any(other.element is None for other in facade.parts if other is not part)
    if part.kind == AREA and could_be_a_number and has_glazing and not facade.has(VENT):
        yield f"it counts as {part.size:g} m². If these are vents, their quantity is Dn,e; if not, choose its kind"


def _gaps(facade: Facade) -> Iterator[Remark]:
    needed = judging.bands_in_question(facade.rule, FACADE, {AIRBORNE: facade.outcomes.rule, IMPACT: None})
    gaps, in_octaves = [], []
    for part in (part for part in facade.parts if part.data is not None):
        assert part.data is not None
        bands = lacking(part.data)
        if facades.is_in_octaves(part.data):
            bands &= set(OCTAVES)
            in_octaves.append(f"'{part.data_name}'")
        if bands:
            gaps.append(Gap(part.data_name, "Dn,e" if part.kind == VENT else "R", bands, [AIRBORNE]))
    of_rule = needed.get(AIRBORNE, frozenset())
    _, *other_outcomes = facade.outcomes
    is_untold = any(outcome and outcome.verdict == CANNOT_TELL for outcome in other_outcomes)
    yield from gap_remarks(gaps, {AIRBORNE: of_rule | RATED if is_untold else of_rule}, [AIRBORNE])
    if facade.outdoor_spectrum is not None and facades.is_in_octaves(facade.outdoor_spectrum):
        in_octaves.append("Outdoor spectrum")
    kind, text = Kind.NOTE, "it is given in octaves, so all is calculated in octaves, with no OITC or wider terms"
    if of_rule - RATED:
        kind, text = Kind.WARNING, f"{text}, and no verdict"
    yield from (Remark(kind, text, place, Topic.IN_OCTAVES) for place in in_octaves)
