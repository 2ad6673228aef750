"""The Basic module, and the extension that carries it."""

import sys
from html import escape
from pathlib import Path
from typing import NamedTuple

from xl_acoustics._version import VERSION
from xl_acoustics.errors import InputError
from xl_acoustics.files.package import pack
from xl_acoustics.functions import REGISTRY
from xl_acoustics.hosts.basic_text import filled, literal, without_console
from xl_acoustics.hosts.libreoffice.recalculation import EXTENSION_SETTING

MODULE, EXTENSION_ID, EXTENSION_FILE = "XlAcoustics", "org.xlacoustics.functions", "xl_acoustics.oxt"
_XML = '<?xml version="1.0" encoding="UTF-8"?>\n'
_SETUP = """Sub Register
    On Error GoTo finished
    Dim source As String, library As Object
{lines}
    GlobalScope.BasicLibraries.loadLibrary("Standard")
    library = GlobalScope.BasicLibraries.getByName("Standard")
    If Not library.hasByName("{module}") Then
        library.insertByName("{module}", source)
    ElseIf library.getByName("{module}") <> source Then
        library.replaceByName("{module}", source)
    End If
finished:
End Sub
"""


def _literal(text: str) -> str:
    return literal(text, "Chr")  # ChrW exists only in VBA mode, and Chr takes any character here


def _wrapper(name: str) -> str:
    return f'Function {name}(ParamArray given())\n    {name} = XlaCall("{name}", given)\nEnd Function\n'


def start_expressions(module: str) -> dict[str, str]:
    """Return Basic's expressions for this Python, and for the program and arguments that run a module in it."""
    python = str(without_console(Path(sys.executable)))
    if '"' in python or "=" in python:
        raise InputError(
            f"LibreOffice cannot start Python from {python}; install xl_acoustics in a plainly named folder"
        )
    program, arguments = python, f"-B -E -P -m {module}"
    if sys.platform != "win32":
        # LibreOffice puts its own libraries first, and those can break another Python.
        program, arguments = "/usr/bin/env", f'-u LD_LIBRARY_PATH "{python}" {arguments}'
    return {"PYTHON": _literal(python), "PROGRAM": _literal(program), "ARGUMENTS": _literal(arguments)}


def source() -> str:
    """Return the module's Basic: a fixed core that starts this Python, and a wrapper for each function."""
    core = filled(Path(__file__).with_name("core.bas"), **start_expressions("xl_acoustics.hosts.libreoffice.worker"))
    return "\n".join([core, *map(_wrapper, REGISTRY)])


def module_file(name: str, code: str) -> bytes:
    """Return the content of an .xba file."""
    start = (
        f'<script:module xmlns:script="http://openoffice.org/2000/script" script:name="{name}" '
        'script:language="StarBasic">'
    )
    return f"{_XML}{start}{escape(code, quote=False)}</script:module>\n".encode()


def library_entry(module: str) -> str:
    """Return the line that lists a module in its library's script.xlb."""
    return f' <library:element library:name="{module}"/>\n'


def library_files(library: str, module: str, code: str) -> dict[str, bytes]:
    """Return the files of a library of one module, by their names."""
    start = (
        f'{_XML}<library:library xmlns:library="http://openoffice.org/2000/library" library:name="{library}" '
        'library:readonly="true" library:passwordprotected="false">'
    )
    return {
        f"{library}/script.xlb": f"{start}{library_entry(module)}</library:library>".encode(),
        f"{library}/dialog.xlb": f"{start}</library:library>".encode(),
        f"{library}/{module}.xba": module_file(module, code),
    }


class ExtensionPart(NamedTuple):
    """A library with its files, and the settings that go with it, by file name."""

    library: str
    files: dict[str, bytes]
    settings: dict[str, str]


def _functions_part() -> ExtensionPart:
    """Return the Basic that copies our module to the Standard library at the start, as cells can call no other."""
    lines = "\n".join(f"    source = source & {_literal(line)} & Chr(10)" for line in source().splitlines())
    library = f"{MODULE}Setup"
    macro = f"vnd.sun.star.script:{library}.Setup.Register?language=Basic&amp;location=application"
    events = (
        '<oor:component-data xmlns:oor="http://openoffice.org/2001/registry" oor:name="Events" '
        'oor:package="org.openoffice.Office"><node oor:name="ApplicationEvents"><node oor:name="Bindings">'
        f'<node oor:name="OnStartApp" oor:op="replace"><prop oor:name="BindingURL"><value>{macro}</value></prop></node>'
        "</node></node></oor:component-data>"
    )
    files = library_files(library, "Setup", _SETUP.format(lines=lines, module=MODULE))
    return ExtensionPart(library, files, {"Events.xcu": events, "Calc.xcu": EXTENSION_SETTING})


def _manifest_entry(kind: str, path: str) -> str:
    return f'<manifest:file-entry manifest:media-type="application/vnd.sun.star.{kind}" manifest:full-path="{path}"/>'


def extension(menu: ExtensionPart) -> bytes:
    """Return the content of the .oxt file, with the functions and the menu."""
    files: dict[str, bytes] = {}
    entries = []
    for part in (_functions_part(), menu):
        files |= part.files | {name: (_XML + text).encode() for name, text in part.settings.items()}
        entries.append(_manifest_entry("basic-library", f"{part.library}/"))
        entries += (_manifest_entry("configuration-data", name) for name in part.settings)
    texts = {
        "description.xml": f'{_XML}<description xmlns="http://openoffice.org/extensions/description/2006">'
        f'<identifier value="{EXTENSION_ID}"/><version value="{VERSION}"/>'
        '<display-name><name lang="en">xl_acoustics</name></display-name></description>',
        "META-INF/manifest.xml": f'{_XML}<manifest:manifest xmlns:manifest="http://openoffice.org/2001/manifest">'
        f"{''.join(entries)}</manifest:manifest>",
    }
    return pack({name: text.encode() for name, text in texts.items()} | files)
