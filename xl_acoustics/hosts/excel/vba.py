"""The add-in's VBA: a fixed core, and a wrapper for each registered function."""

import sys
import textwrap
import unicodedata
from dataclasses import dataclass
from importlib.metadata import version
from pathlib import Path, PureWindowsPath

from xl_acoustics._version import VERSION
from xl_acoustics.cells.values import MOST_CELLS_IN_RANGE
from xl_acoustics.errors import InputError
from xl_acoustics.files import fingerprint
from xl_acoustics.functions import REGISTRY
from xl_acoustics.functions.registry import Function
from xl_acoustics.hosts.basic_text import filled, literal, without_console
from xl_acoustics.hosts.menu import TITLE

SERVER_MODULE, LAUNCH_MODULE = "xl_acoustics.hosts.excel.server", "xl_acoustics.hosts.excel.launch"
FILE_NAME, OWN_WORKBOOK = "xl_acoustics.xlam", "ThisWorkbook"
FUNCTION_GROUP = 20  # the first after Excel's own 19
_RESERVED = {"name", "step", "type", "width"}
_SPELLED = str.maketrans({"Δ": "delta ", "σ": "sigma", "η": "eta", "α": "alpha", "′": "'", "×": "x", "−": "-"})


@dataclass(frozen=True)
class Interpreter:
    """The Python that Excel starts, and the folder that holds xlwings' DLLs."""

    python: str
    dll_folder: str

    @classmethod
    def running(cls) -> "Interpreter":
        """Return the interpreter of this process."""
        import site

        folders = [folder for folder in (sys.prefix, site.getuserbase()) if (Path(folder) / dll_name(64)).is_file()]
        return cls(_launchable(str(without_console(Path(sys.executable)))), folders[0] if folders else sys.prefix)

    @classmethod
    def at(cls, python: str) -> "Interpreter":
        """Return an interpreter on another computer, given by its Windows path."""
        folder = PureWindowsPath(python).parent
        return cls(_launchable(python), str(folder.parent if folder.name.lower() == "scripts" else folder))

    @property
    def command(self) -> str:
        """The command line that starts the COM server."""
        # -E and -P keep the environment and a workbook's folder from supplying modules.
        return f'"{self.python}" -B -E -P -c "from {LAUNCH_MODULE} import serve; serve(\'$(CLSID)\')"'


def dll_name(bits: int) -> str:
    """Return the file name of xlwings' DLL for an Excel of 32 or 64 bits."""
    return f"xlwings{bits}-{version('xlwings')}.dll"


def _survives_launch(path: str) -> bool:
    """Tell whether a command passes xlwings' DLL unchanged, which takes it in the ANSI code page and expands $(…)."""
    encoding = "mbcs" if sys.platform == "win32" else "cp1252"
    return (
        path.encode(encoding, "replace").decode(encoding) == path
        and path.isprintable()
        and '"' not in path
        and "$(" not in path
    )


def _launchable(path: str) -> str:
    if sys.platform == "win32" and not _survives_launch(path):
        import ctypes

        short = ctypes.create_unicode_buffer(1024)
        if ctypes.windll.kernel32.GetShortPathNameW(path, short, len(short)) and _survives_launch(short.value):
            return short.value
    if not _survives_launch(path):
        raise InputError(
            f"Excel cannot start Python from {path}: the path has a character outside the Windows code page, "
            "a quote or $(. "
            r"Install xl_acoustics in a plainly named folder, such as C:\xl_acoustics"
        )
    return path


def _ascii(text: str) -> str:
    return unicodedata.normalize("NFKD", text.translate(_SPELLED)).encode("ascii", "ignore").decode()


def _variable(name: str) -> str:
    """Return an argument's name in VBA, which takes neither its own words nor a function's name for one."""
    return f"{name}_" if name in _RESERVED or name.upper() in REGISTRY else name


def _wrapper(function: Function) -> str:
    name = function.name
    declared, values = [], [f'"{name}"']
    for parameter in function.parameters:
        if not parameter.repeats:
            variable = _variable(parameter.name)
            declared.append(f"Optional {variable} As Variant" if parameter.optional else f"{variable} As Variant")
            values.append(f"XlaArg({variable})")
    body = [f"    {name} = XlaCall(Array({', '.join(values)}))"]
    if function.parameters[-1].repeats:
        rest = function.parameters[-1].name
        declared.append(f"ParamArray {rest}() As Variant")
        body = [
            "    Dim request() As Variant, i As Long",
            f"    ReDim request(0 To UBound({rest}) + {len(values)})",
            *(f"    request({at}) = {value}" for at, value in enumerate(values)),
            f"    For i = 0 To UBound({rest})",
            f"        request(i + {len(values)}) = XlaArg({rest}(i))",
            "    Next i",
            f"    {name} = XlaCall(request)",
        ]
    head = [
        f"Public Function {name}({', '.join(declared)}) As Variant",
        f"Attribute {name}.VB_Description = {literal(_ascii(function.summary)[:255])}",
        f'Attribute {name}.VB_ProcData.VB_Invoke_Func = " \\n{FUNCTION_GROUP}"',
    ]
    return "\n".join([*head, *body, "End Function\n"])


def modules(interpreter: Interpreter) -> dict[str, str]:
    """Return the source of each VBA module, by its name."""
    core = filled(
        Path(__file__).with_name("core.bas"),
        XLWINGS=version("xlwings"),
        MOST_CELLS=str(MOST_CELLS_IN_RANGE),
        DLL_FOLDER=literal(interpreter.dll_folder),
        COMMAND=literal(interpreter.command),
        SERVER=SERVER_MODULE,
    )
    functions = "\n".join(["Option Explicit\n", *map(_wrapper, REGISTRY.values())])
    # A line of VBA may not be long enough for all the names.
    lines = textwrap.wrap(" ".join(REGISTRY), 200)
    names = "\n".join(f'        known = known & "{line.replace(" ", "|")}|"' for line in lines)
    sources = {
        "XlaCore": core,
        "XlaFunctions": functions,
        "XlaFailures": filled(Path(__file__).with_name("failures.bas")),
        "XlaTrial": filled(Path(__file__).with_name("trial.bas"), VERSION=VERSION),
        "XlaCalls": filled(Path(__file__).with_name("calls.bas"), NAMES=names, FILE=FILE_NAME),
        "XlaBinding": filled(Path(__file__).with_name("binding.bas"), TEMPLATE=fingerprint.TEMPLATE),
        "XlaMenu": filled(Path(__file__).with_name("menu.bas"), TITLE=TITLE, SERVER=SERVER_MODULE, FILE=FILE_NAME),
        OWN_WORKBOOK: filled(Path(__file__).with_name("workbook.cls")),
    }
    return {name: source.replace("\n", "\r\n") for name, source in sources.items()}
