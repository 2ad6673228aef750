"""What `doctor` reports."""

from typing import NamedTuple

# A call whose answer is known from print: NT TR 425 table 5.1.
TRIAL_FORMULA, TRIAL_ANSWER = 'RW_717(R_MASS("concrete",200))', 59


class Finding(NamedTuple):
    subject: str
    remedy: str = ""  # empty when all is well


def finding(subject: str, is_well: bool, remedy: str) -> Finding:
    return Finding(subject, "" if is_well else remedy)
