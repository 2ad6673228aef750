"""What is said of a product that is known by its ratings alone."""

from collections.abc import Collection, Mapping

from xl_acoustics.calc import estimates
from xl_acoustics.project.remarks import AIRBORNE, IMPACT, Kind, Remark

_BASIS = {
    ("C", "Ctr"): "its rating and terms",
    ("Ctr",): "its rating and Ctr",
    ("C",): "its rating and C, with a cautious Ctr",
    (): "its rating, without C or Ctr",
}


def estimate_doubt(name: str, basis: str, size: Mapping[str, float], paths: frozenset[str]) -> Remark:
    """`basis` is what the spectrum was made from, and `size` by how much each result can be too good."""
    text = f"the spectrum is made from {basis}, so the result can be up to {max(size.values()):g} dB too good"
    return Remark(Kind.DOUBT, text, f"'{name}'", "Estimate", size, paths)


def insulation_basis(known_terms: Collection[str]) -> str:
    """What an estimated R or Dn,e was made from, in words."""
    return _BASIS[tuple(known_terms)]


def insulation_estimate(name: str, known_terms: Collection[str], judged_term: str, paths: frozenset[str]) -> Remark:
    """The doubt about an estimated R or Dn,e between two rooms."""
    size = {AIRBORNE: estimates.insulation_doubt(judged_term, known_terms), IMPACT: estimates.RATING_DOUBT}
    return estimate_doubt(name, insulation_basis(known_terms), size, paths)
