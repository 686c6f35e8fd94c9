"""Finds the source code that goes into the kernels' machine code, without importing it or Numba.

Numba bakes in the constants and the kernels that a kernel names, and the fields of its arguments. So the search starts
at each kernel and follows every name in it, annotations included, through the package's imports.
"""

import ast
import re
from collections.abc import Iterator
from importlib.util import resolve_name
from pathlib import Path
from typing import NamedTuple

_DECORATORS = {"compiled", "hot", "inlined"}
_COMPILER = ("compiling.compiled", "compiling.kernel", "compiling.parts", "compiling.plain")
"""These shape all machine code, so they count whole. What they import only stores the code and waits for it."""
_DEFINITIONS = (ast.FunctionDef, ast.AsyncFunctionDef, ast.ClassDef)
_EVERY_NAME = "*"


class Sources(NamedTuple):
    texts: dict[str, str]
    """The statements that count, by module. A module's name is relative to the package."""
    kernel_count: int


class _Module:
    def __init__(self, name: str, path: Path) -> None:
        self.name = name
        self._parent = f"rmwis.{name}" if path.stem == "__init__" else f"rmwis.{name}".rpartition(".")[0]
        self._lines = path.read_text("utf-8").split("\n")
        self.statements = ast.parse("\n".join(self._lines)).body
        self.imported: dict[str, list[tuple[str, str]]] = {}
        """For each imported name, the modules of the package that it may come from, and its name there."""
        for statement in self.statements:
            if not isinstance(statement, _DEFINITIONS):
                for bound, module, original in self.imports_in(statement):
                    self.imported.setdefault(bound, []).append((module, original))

    def imports_in(self, statement: ast.stmt) -> Iterator[tuple[str, str, str]]:
        """The name that each import binds, the module that it reads, and the name that it takes from there."""
        for node in ast.walk(statement):
            if isinstance(node, ast.Import):
                for alias in node.names:
                    yield alias.asname or alias.name.partition(".")[0], alias.name, _EVERY_NAME
            elif isinstance(node, ast.ImportFrom):
                module = resolve_name("." * node.level + (node.module or ""), self._parent.rstrip("."))
                for alias in node.names:
                    yield alias.asname or alias.name, module, alias.name
                    yield alias.asname or alias.name, f"{module}.{alias.name}", _EVERY_NAME  # if it is a module

    def kernels(self) -> list[ast.stmt]:
        """The statements that use one of the decorators, under any name."""
        aliases = {name for name, origins in self.imported.items() if any(each in _DECORATORS for _, each in origins)}

        def is_decorator(node: ast.AST) -> bool:
            return getattr(node, "id", None) in aliases or getattr(node, "attr", None) in _DECORATORS

        def uses_one(statement: ast.stmt) -> bool:
            return any(map(is_decorator, getattr(statement, "decorator_list", None) or ast.walk(statement)))

        return list(filter(uses_one, self.statements))

    def defining(self, name: str) -> list[ast.stmt]:
        """The top-level statements that may give this name its value. Any that is no definition may."""
        return [
            statement
            for statement in self.statements
            if not isinstance(statement, ast.Import | ast.ImportFrom)
            and (name in (_EVERY_NAME, statement.name) if isinstance(statement, _DEFINITIONS) else True)
        ]

    def text_of(self, statement: ast.stmt) -> str:
        first = min(node.lineno for node in [statement, *getattr(statement, "decorator_list", ())])
        return "\n".join(self._lines[first - 1 : statement.end_lineno])


def compiled_sources(package: Path) -> Sources:
    paths = {
        ".".join(path.relative_to(package).with_suffix("").parts).removesuffix("__init__").rstrip("."): path
        for path in package.rglob("*.py")
    }
    search = _Search(paths)
    candidates = [name for name, path in paths.items() if _may_have_kernels(path.read_text("utf-8"))]
    kernels = [(module, kernel) for module in map(search.module, candidates) for kernel in module.kernels()]
    for module, kernel in kernels:
        search.add(module, kernel)
    texts = {name: "\n".join(sorted(found)) for name, found in search.found.items()}
    texts |= {name: paths[name].read_text("utf-8") for name in _COMPILER}
    return Sources(dict(sorted(texts.items())), len(kernels))


def _may_have_kernels(text: str) -> bool:
    """Spares the parser most files."""
    return ("compiling" in text or "from ." in text) and bool(re.search(r"import[\s\S]*(hot|inlined|compiled)", text))


class _Search:
    def __init__(self, paths: dict[str, Path]) -> None:
        self._paths = paths
        self._modules: dict[str, _Module] = {}
        self._followed: set[tuple[str, str]] = set()
        self._added: set[ast.stmt] = set()
        self.found: dict[str, list[str]] = {}

    def module(self, name: str) -> _Module:
        if name not in self._modules:
            self._modules[name] = _Module(name, self._paths[name])
        return self._modules[name]

    def add(self, module: _Module, statement: ast.stmt) -> None:
        """Adds the statement, and all that it names."""
        if statement in self._added or module.name in _COMPILER:
            return
        self._added.add(statement)
        self.found.setdefault(module.name, []).append(module.text_of(statement))
        for name in _names_in(statement):
            self._follow(f"rmwis.{module.name}", name)

    def _follow(self, full_name: str, name: str) -> None:
        package, _, module_name = full_name.partition(".")
        if package != "rmwis" or module_name not in self._paths or (module_name, name) in self._followed:
            return
        self._followed.add((module_name, name))
        module = self.module(module_name)
        for statement in module.defining(name):
            self.add(module, statement)
        for bound, origins in module.imported.items():
            if _EVERY_NAME in (name, bound) or name == bound:
                self.found.setdefault(module_name, []).append(f"{bound} is {origins}")
                for origin in origins:
                    self._follow(*origin)


def _names_in(statement: ast.stmt) -> Iterator[str]:
    for node in ast.walk(statement):
        if isinstance(node, ast.Name):
            yield node.id
        elif isinstance(node, ast.Constant) and isinstance(node.value, str) and node.value.isidentifier():
            yield node.value  # it may be an annotation in quotes
