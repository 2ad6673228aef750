"""One table of formulas and answers that every host must give. Needs nothing but the functions, to run under Wine."""

from xl_acoustics.functions import REGISTRY
from xl_acoustics.operations.reference import example_formula

WALL = [40.8, 42.9, 47.3, 52.1, 56.6, 53.2, 55.8, 57.8, 59.3, 59.3, 58.6, 59.3, 59.2, 59.8, 61.6, 62.6]  # 59 (−1; −4)
BANDS = [100, 125, 160, 200, 250, 315, 400, 500, 630, 800, 1000, 1250, 1600, 2000, 2500, 3150]
_ROWS = {
    1: WALL,
    2: [value + 3 for value in WALL],
    3: [],
    4: [None, None, None, *WALL, None, None],
    5: ["n/a", "N/A", "n/a", *WALL, "n/a", "-"],
    6: [f"{value} dB".replace(".", ",") for value in WALL],
    7: [*WALL[:8], None, *WALL[9:]],
    8: [*WALL[:8], "=1/0", *WALL[9:]],
    9: [0, 0, 0, *WALL, 0, 0],
    10: WALL[::-1],
    11: BANDS[::-1],
    12: [2300, 3500, 0.006, "=NA()", "Łódź 100%\tΔ", "concrete", 200],
}
DATA = {f"{chr(65 + c)}{r}": value for r, row in _ROWS.items() for c, value in enumerate(row) if value is not None}
DATA |= {f"W{r}": value for r, value in enumerate(WALL, 1)}

CASES = {
    "RW_717(A1:P1)": "59",
    "RW_717(W1:W16)": "59",
    "INDEX(RW_717(A1:P2),2,1)": "62",
    "INDEX(RW_717(A1:P3),3,1)": "#N/A",
    "INDEX(RW_717(A1:P3),1,1)": "59",
    "RW_717(A4:U4)": "59",
    "RW_717(A5:U5)": "59",
    "RW_717(A6:P6)": "59",
    "RW_717(A7:P7)": "#N/A",
    "RW_717(A8:P8)": "#DIV/0!",
    "RW_717(A9:U9)": "59",
    "RW_717(A10:P10,A11:P11)": "59",
    "RW_717(A1:O1)": "#VALUE!",
    'C_717(A9:U9,"C50-3150")': "#N/A",
    'C_717(A1:P1,"c tr")': "-4",
    "C_717(A1:P1,A3)": "-1",
    "RW_717({31,34,37,40,43,46,49,50,51,52,53,54,54,54,54,54},,0.1)": "52.00",
    "INDEX(R_APPARENT(A1:P3),1,1)": "n/a",
    "INDEX(R_APPARENT(A1:P1,A3:P3,W1:W16),1,11)": "54.79",
    'INDEX(R_MASS("Concrete","200",,460),1,11)': "55.7",
    "INDEX(R_MASS(A12:C12,200),1,11)": "55.7",
    'R_MASS("concrete",-200)': "#VALUE!",
    'R_MASS("concrete",0.2)': "#VALUE!",
    'R_MASS("concret",200)': "#VALUE!",
    'R_MASS("concrete",A3)': "#VALUE!",
    'R_MASS("concrete",D12)': "#N/A",
    'IF(ISERROR(R_MASS("x",1)),"caught","missed")': "caught",
    'NUMBERS_READ("−3,5")': "-3.5",
    # LibreOffice sends a whole number in as few bytes as it fits, and a long text with a longer count.
    "NUMBERS_READ(-100)+NUMBERS_READ(200)": "100",
    'NUMBERS_READ(70000,"volume")': "70000",
    'LEN(INDEX(ROOM_PAIRS("name",REPT("å",200),E12:G12),1,1))': "200",
    "RW_717(A3:P3)": "#N/A",
    "INDEX(DR_LINING(9,100,TRUE),1,21)": "9.0",
    'CATALOGUE("floating-boards","dR")': "#N/A",
    'ROOM_PAIRS("name",E12,E12:G12)': "Łódź 100%\tΔ",
    'LEFT(EXPLAIN("KIJ"),8)': "KIJ(junc",
} | {example_formula(function): function.example.gives for function in REGISTRY.values()}


def agrees(got, expected):
    """A number must round to what is expected; errors are compared by their code."""
    try:
        number = float(expected)
    except ValueError:
        return str(got) == expected
    return isinstance(got, int | float) and abs(got - number) <= 0.5 * 10 ** -len(expected.partition(".")[2]) + 1e-9


def disagreements(answers):
    return {
        formula: (got, expected)
        for (formula, expected), got in zip(CASES.items(), answers, strict=True)
        if not agrees(got, expected)
    }
