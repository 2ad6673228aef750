"""What `doctor` reports."""

from dataclasses import dataclass

# A call whose answer is known from print: NT TR 425 table 5.1.
TRIAL_FORMULA, TRIAL_ANSWER = 'RW_717(R_MASS("concrete",200))', 59


@dataclass(frozen=True)
class Finding:
    subject: str
    remedy: str = ""  # empty when all is well


def finding(subject: str, is_well: bool, remedy: str) -> Finding:
    return Finding(subject, "" if is_well else remedy)
