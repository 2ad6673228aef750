"""The Basic module, and the extension that carries it."""

import sys
from html import escape
from pathlib import Path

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


def source() -> str:
    """The module's Basic: a fixed core that starts this Python, and a wrapper for each function."""
    python = str(without_console(Path(sys.executable)))
    if '"' in python or "=" in python:
        raise InputError(
            f"LibreOffice cannot start Python from {python}; install xl_acoustics in a plainly named folder"
        )
    program, arguments = python, "-B -E -P -m xl_acoustics.hosts.libreoffice.worker"
    if sys.platform != "win32":
        # LibreOffice puts its own libraries first, and those can break another Python.
        program, arguments = "/usr/bin/env", f'-u LD_LIBRARY_PATH "{python}" {arguments}'
    values = {"PYTHON": _literal(python), "PROGRAM": _literal(program), "ARGUMENTS": _literal(arguments)}
    core = filled(Path(__file__).with_name("core.bas"), **values)
    return "\n".join([core, *map(_wrapper, REGISTRY)])


def module_file(name: str, code: str) -> bytes:
    """The content of an .xba file."""
    start = (
        f'<script:module xmlns:script="http://openoffice.org/2000/script" script:name="{name}" '
        'script:language="StarBasic">'
    )
    return f"{_XML}{start}{escape(code, quote=False)}</script:module>\n".encode()


def library_entry(module: str) -> str:
    """The line that lists a module in its library's script.xlb."""
    return f' <library:element library:name="{module}"/>\n'


def extension() -> bytes:
    """Cells can call only the user's Standard library, so a macro copies the module there when LibreOffice starts."""
    lines = "\n".join(f"    source = source & {_literal(line)} & Chr(10)" for line in source().splitlines())
    library = f"{MODULE}Setup"
    start = (
        f'{_XML}<library:library xmlns:library="http://openoffice.org/2000/library" library:name="{library}" '
        'library:readonly="true" library:passwordprotected="false">'
    )
    macro = f"vnd.sun.star.script:{library}.Setup.Register?language=Basic&amp;location=application"
    files = {
        "description.xml": f'{_XML}<description xmlns="http://openoffice.org/extensions/description/2006">'
        f'<identifier value="{EXTENSION_ID}"/><version value="{VERSION}"/>'
        '<display-name><name lang="en">xl_acoustics</name></display-name></description>',
        "META-INF/manifest.xml": f'{_XML}<manifest:manifest xmlns:manifest="http://openoffice.org/2001/manifest">'
        '<manifest:file-entry manifest:media-type="application/vnd.sun.star.basic-library" '
        f'manifest:full-path="{library}/"/>'
        '<manifest:file-entry manifest:media-type="application/vnd.sun.star.configuration-data" '
        'manifest:full-path="Events.xcu"/>'
        '<manifest:file-entry manifest:media-type="application/vnd.sun.star.configuration-data" '
        'manifest:full-path="Calc.xcu"/>'
        "</manifest:manifest>",
        "Calc.xcu": _XML + EXTENSION_SETTING,
        "Events.xcu": f'{_XML}<oor:component-data xmlns:oor="http://openoffice.org/2001/registry" oor:name="Events" '
        'oor:package="org.openoffice.Office"><node oor:name="ApplicationEvents"><node oor:name="Bindings">'
        f'<node oor:name="OnStartApp" oor:op="replace"><prop oor:name="BindingURL"><value>{macro}</value></prop></node>'
        "</node></node></oor:component-data>",
        f"{library}/script.xlb": f"{start}{library_entry('Setup')}</library:library>",
        f"{library}/dialog.xlb": f"{start}</library:library>",
    }
    setup = module_file("Setup", _SETUP.format(lines=lines, module=MODULE))
    return pack({name: text.encode() for name, text in files.items()} | {f"{library}/Setup.xba": setup})
