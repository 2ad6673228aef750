import sys
import sysconfig

import pytest
from support import run

from xl_acoustics.hosts.excel import defender

INTUNE = r"SOFTWARE\Policies\Microsoft\Windows Defender\Policy Manager"
POLICY = r"SOFTWARE\Policies\Microsoft\Windows Defender\Windows Defender Exploit Guard\ASR"
CHILD, WIN32 = "d4f940ab-401b-4efc-aadc-ad5f3c50688a", "92e97fa1-2edf-4476-bdd6-9dd0b4dddc7b"
BOTH = {"asrrules": f"{CHILD}=1|{WIN32}=6"}


@pytest.mark.parametrize(
    ("registry", "blocked"),
    [
        ({}, [False, False]),
        ({INTUNE: BOTH}, [True, True]),
        ({INTUNE: {"asrrules": f"{CHILD}=2|{WIN32}=1"}}, [False, True]),
        ({INTUNE: BOTH | {"asronlyexclusions": r"d:\x|c:\xl_acoustics"}}, [False, True]),
        ({INTUNE: BOTH | {"asronlyexclusions": r"c:\xl"}}, [True, True]),
        ({INTUNE: BOTH, rf"{POLICY}\ASROnlyExclusions": {r"c:\users\*\xlstart\xl_acoustics.xlam": "0"}}, [True, False]),
        ({INTUNE: BOTH, rf"{POLICY}\Rules": {CHILD: "0"}}, [False, True]),
    ],
)
def test_defenders_rules_and_exclusions(registry, blocked):
    paths = r"C:\xl_acoustics\Scripts\pythonw.exe", r"C:\Users\a\XLSTART\xl_acoustics.xlam"
    assert [bool(each.remedy) for each in defender.check_rules(*paths, lambda key: registry.get(key, {}))] == blocked


@pytest.mark.parametrize(
    ("platform", "prefix", "words"),
    [
        ("win-amd64", r"C:\Program Files\WindowsApps\PythonSoftwareFoundation.Python.3.12", "Microsoft Store"),
        ("win-arm64", r"C:\Python", "ARM64"),
        ("win32", r"C:\Python", "32-bit"),
    ],
)
def test_a_python_that_cannot_serve_is_refused(monkeypatch, tmp_path, platform, prefix, words):
    monkeypatch.setattr(sysconfig, "get_platform", lambda: platform)
    monkeypatch.setattr(sys, "base_prefix", prefix)
    for done in (run("install", "excel", "--to", tmp_path), run("doctor")):
        assert done.exit_code == 1 and words in done.output and "python.org" in done.output
    assert not list(tmp_path.iterdir())
