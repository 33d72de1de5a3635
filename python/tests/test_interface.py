"""The package covers oled.h, and keeps what it has promised."""

import ctypes
import enum
import inspect
import re

from conftest import SOURCE

import oledd
import oledd.luma
from oledd import _library

PACKAGE = SOURCE / "python/oledd"
NUMBERS = {"void": None, "int": ctypes.c_int, "unsigned int": ctypes.c_uint,
           "double": ctypes.c_double, "size_t": ctypes.c_size_t, "int64_t": ctypes.c_int64,
           "oled_warning_handler": _library.WARNING_HANDLER}
POINTERS = {"char": ctypes.c_char_p, "double": ctypes.POINTER(ctypes.c_double),
            "struct oled_box": _library.BOX, "struct oled_point": ctypes.POINTER(_library.CPoint),
            "struct oled_place": _library.PLACE}


def to_ctype(declaration):
    """The type in a declaration such as "const char *name"."""
    parts = re.fullmatch(r"(?:const )?(.*?) (\**)\w+(\[\d+\])?", " ".join(declaration.split()))
    base, stars, array = parts.groups()
    if stars == "**":
        return _library.RESULT
    if stars or array:
        return POINTERS.get(base, ctypes.c_void_p)
    return ctypes.c_int if base.startswith("enum ") else NUMBERS[base]


def read_header():
    header = re.sub(r"/\*.*?\*/", "", (SOURCE / "libclient/oled.h").read_text(), flags=re.S)
    prototypes = {}
    for head, name, parameters in re.findall(r"^([\w *]+\b(oled_\w+))\((.*?)\);", header,
                                             re.M | re.S):
        declarations = [head] if parameters == "void" else [head, *parameters.split(",")]
        prototypes[name] = tuple(map(to_ctype, declarations))
    return prototypes


def test_each_function_of_the_header_is_declared_with_its_types():
    assert _library.PROTOTYPES == read_header()


def test_each_function_of_the_header_is_used():
    code = "".join(path.read_text() for path in PACKAGE.glob("*.py"))
    assert set(read_header()) - set(re.findall(r"\.(oled_\w+)", code)) == set()


def test_each_file_is_installed_and_distributed():
    listed = (SOURCE / "python/Makemodule.am").read_text().split()
    files = [str(path.relative_to(SOURCE)) for path in (SOURCE / "python").glob("*/*.py")]
    assert [file for file in files if file not in listed] == []


def test_the_version_is_the_projects():
    assert f"AC_INIT([oledd], [{oledd.__version__}])" in (SOURCE / "configure.ac").read_text()


def test_the_library_tells_its_version():
    assert oledd.library_version() == oledd.__version__


def describe_function(name, function):
    """A line for the function, and one for each parameter with its place and default."""
    yield name
    for place, parameter in enumerate(inspect.signature(function).parameters.values()):
        if parameter.name not in ("self", "cls"):
            where = "keyword" if parameter.kind is parameter.KEYWORD_ONLY else place
            yield f"{name} {where} {parameter.replace(annotation=parameter.empty)}"


def describe_class(name, cls):
    yield name
    if issubclass(cls, enum.Enum):
        yield from (f"{name}.{member.name} {member.value}" for member in cls)
    elif issubclass(cls, tuple):
        yield from (f"{name}.{field} {place}" for place, field in enumerate(cls._fields))
    else:
        if cls in (oledd.Panel, oledd.AsyncPanel, oledd.luma.device):
            yield from describe_function(name, cls)
        for owner in (base for base in cls.__mro__ if base.__module__.startswith("oledd")):
            for member in [*vars(owner), *vars(owner).get("__annotations__", ())]:
                value = getattr(cls, member, None)
                if member.startswith("_"):
                    continue
                if callable(value):
                    yield from describe_function(f"{name}.{member}", value)
                else:
                    yield f"{name}.{member}"


def describe_package():
    for module in (oledd, oledd.luma):
        for name in module.__all__:
            value = getattr(module, name)
            describe = describe_class if inspect.isclass(value) else describe_function
            yield from describe(f"{module.__name__}.{name}", value)


def test_the_public_names_are_the_recorded_ones():
    recorded = {line for path in (SOURCE / "tests/recorded").glob("python-*.names")
                for line in path.read_text().splitlines() if not line.startswith("#")}
    present = set(describe_package())
    assert sorted(recorded - present) == [], "these were promised"
    assert sorted(present - recorded) == [], "add these to tests/recorded"
