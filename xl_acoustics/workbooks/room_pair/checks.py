"""The Checks sheet: problems in words, and one band again in plain formulas."""

from xl_acoustics.workbooks.kit.checks import Checks
from xl_acoustics.workbooks.kit.formulas import check_of, fx, named, when
from xl_acoustics.workbooks.kit.tables import check_rows
from xl_acoustics.workbooks.kit.template import Template
from xl_acoustics.workbooks.kit.verdicts import KINDS
from xl_acoustics.workbooks.room_pair import rework
from xl_acoustics.workbooks.room_pair.design import GAINS, THE_RULE, WHOLE_PAIR
from xl_acoustics.workbooks.room_pair.parts import read


def lay_out(template: Template) -> None:
    """Add the Checks sheet."""
    checks = Checks(template, [8] * (rework.TERMS + 3))
    checks.add_list(fx.PAIR_FINDINGS(*WHOLE_PAIR, named.products, *THE_RULE))
    checks.no_requirement()
    row = checks.figure(fx.IFERROR(fx.MATCH(read.model, fx.INDEX(named.result_models, 0, 1), 0), 0))
    airborne = checks.figure(
        fx.IFERROR(when(named.diagonal, named.Dnw_rated, named.Rw_rated), "")
    )  # calc misreads IF inside ROUND
    checks.calculated_twice(
        (airborne, fx.INDEX(named.result_models, row, 2)), (named.Lnw_rated, fx.INDEX(named.result_models, row, 3))
    )
    checks.calculated_twice(
        *((named[f"{kind}_margin"], fx.INDEX(named.result_models, row, at)) for at, kind in enumerate(KINDS, 4)),
        what="Margins",
    )
    check_rows(checks)
    fails_alone = checks.figure(when(fx.AND(fx.ISNUMBER(named.Dnw_rated), fx.ISERROR(named.result_best_change)), 1, 0))
    checks.add("Design help", when(fails_alone > 0, check_of(GAINS), "ok"))
    disagree = fx.MAX(fx.MAX(named.band_differences), -fx.MIN(named.band_differences)) > 0.001
    wrong = "Error: plain formulas and the add-in disagree; see the end of this sheet"
    checks.add(
        "One band again", when(disagree, wrong, "ok: plain formulas, further down this sheet, agree with the add-in")
    )
    built = ("sep_element", "sep_layer_source", "flank1_source", "flank3_source")
    checks.example_values("the rooms", "sep_length", "sep_width", "source_depth", "receiving_depth", *built)
    checks.example_values("the subject", "project_subject")
    checks.close("Dnw", "DnTw", "Lnw")
    rework.lay_out(checks.page)
