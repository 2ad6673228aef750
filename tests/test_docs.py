import doctest
import re

from host_cases import agrees
from support import ROOT, headless, run

README = (ROOT / "README.md").read_text(encoding="utf-8")


def test_the_function_reference_is_current():
    """If this fails, run: xl-acoustics functions > docs/functions.md"""
    assert run("functions").stdout == (ROOT / "docs/functions.md").read_text(encoding="utf-8")


def test_the_readmes_formulas():
    examples = re.findall(r"\| `(=.*?)` \| (\S+) \|", README)
    values = headless({f"A{row}": formula for row, (formula, _) in enumerate(examples, 1)})
    assert [agrees(values[row, 1], expected) for row, (_, expected) in enumerate(examples, 1)] == [True] * 4


def test_the_python_page():
    failed, tried = doctest.testfile(str(ROOT / "docs/python.md"), module_relative=False, encoding="utf-8")
    assert failed == 0 and tried > 5


def test_ci_runs_the_readmes_test_command():
    command = next(line for line in README.splitlines() if line.endswith("pytest"))
    assert command in (ROOT / ".ci/run").read_text(encoding="utf-8")


def test_links_lead_somewhere():
    pages = [ROOT / "README.md", *(ROOT / "docs").glob("*.md")]
    links = [
        page.parent / link
        for page in pages
        for link in re.findall(r'(?:\]\(|src=")([\w./-]+)', page.read_text(encoding="utf-8"))
    ]
    assert [link for link in links if not link.exists()] == []
    assert set(pages[1:]) <= set(links)
