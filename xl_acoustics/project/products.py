"""What is said of a spectrum that is estimated from ratings or octaves."""

from collections.abc import Mapping

from xl_acoustics.calc import estimates
from xl_acoustics.calc.requirements import Requirement
from xl_acoustics.calc.rooms import Basis
from xl_acoustics.messages import Topic
from xl_acoustics.project.judging import judged_term
from xl_acoustics.project.remarks import AIRBORNE, IMPACT, Kind, Remark

_OF_RATING = {
    ("C", "Ctr"): "its rating and terms",
    ("Ctr",): "its rating and Ctr",
    ("C",): "its rating and C, with a cautious Ctr",
    (): "its rating, without C or Ctr",
}
OF_OCTAVES = "its octaves 125-2000 Hz"


def estimate_doubt(name: str, basis: str, size: Mapping[str, float], paths: frozenset[str]) -> Remark:
    """Return the doubt about a spectrum made from `basis`. `size` is by how much each result can be too good."""
    text = f"the spectrum is made from {basis}, so it can be up to {max(size.values()):g} dB too good"
    figures = {"size": max(size.values())}
    return Remark(
        Kind.DOUBT, text, f"'{name}'", Topic.ESTIMATE, size=size, paths=paths, constructions=(name,), figures=figures
    )


def catalogue_note(entry_id: str) -> Remark:
    """Return the note that an entry of the catalogue has typical values, and no test's."""
    text = "the figures are typical values. Confirm them with the supplier's test before building"
    return Remark(Kind.NOTE, text, f"'{entry_id}'", Topic.CATALOGUE, constructions=(entry_id,))


def insulation_basis(basis: Basis) -> str:
    """Return what an estimated R, Dn,e or Dn,f was made from, in words."""
    return OF_OCTAVES if basis.from_octaves else _OF_RATING[basis.terms]


def insulation_doubt(basis: Basis, term: str, summed_term: str = "") -> float:
    """Return by how much an airborne result that rests on an estimate can be too good, dB.

    `term` is the kind that is judged: C, Ctr or none. `summed_term` is the one with which the result sums data
    sheets' ratings as they stand, if it does.
    """
    if summed_term in basis.terms:
        return estimates.ROUNDING_DOUBT[summed_term]
    return estimates.OCTAVE_DOUBT if basis.from_octaves else estimates.insulation_doubt(term, basis.terms)


def insulation_estimate(
    name: str,
    basis: Basis,
    rule: Requirement,
    paths: frozenset[str],
    carries_impact: bool = True,
    is_bare: bool = False,
) -> Remark:
    """Return the doubt about an estimated R, Dn,e or Dn,f between two rooms.

    `is_bare` says that the paths take the spectrum as it stands, with no layer or other element.
    """
    summed_term = rule.airborne.term if rule.airborne and is_bare else ""
    size = {AIRBORNE: insulation_doubt(basis, judged_term(rule), summed_term)}
    if carries_impact:
        size[IMPACT] = estimates.OCTAVE_IMPACT_DOUBT if basis.from_octaves else estimates.RATING_DOUBT
    return estimate_doubt(name, insulation_basis(basis), size, paths)


def impact_estimate(name: str, basis: Basis, is_covered: bool, is_judged_with_ci: bool) -> Remark:
    """Return the doubt about a floor's estimated Ln."""
    if basis.from_octaves:
        return estimate_doubt(name, OF_OCTAVES, {IMPACT: estimates.OCTAVE_IMPACT_DOUBT}, frozenset())
    size = estimates.COVERED_IMPACT_DOUBT if is_covered else estimates.IMPACT_DOUBT
    if not basis.terms and (is_judged_with_ci or is_covered):
        size += estimates.WITHOUT_CI_DOUBT
    words = "Ln,w and CI" if basis.terms else f"Ln,w, with a CI of {estimates.ASSUMED_CI:+g}"
    return estimate_doubt(name, words, {IMPACT: size}, frozenset())
