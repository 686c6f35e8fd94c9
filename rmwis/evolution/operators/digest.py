"""A digest of what a function does, by which a resumed experiment notices that an operator has changed.

It covers the bytecode, the defaults, and the variables and the user's other functions that the code names. Comments,
docstrings and line numbers do not count. Installed libraries count by name only.
"""

import dis
import hashlib
import site
import sys
import sysconfig
from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from numbers import Number
from pathlib import PurePath
from types import CodeType, FunctionType, MethodType, ModuleType, SimpleNamespace
from typing import Any

import numpy as np

_DEEPEST = 40
"""Objects nested deeper than this count by their type alone, so that a long chain cannot exhaust the stack."""


def code_digest(function: object) -> str:
    return hashlib.blake2b(repr(_described(function, {}, 0)).encode(), digest_size=8).hexdigest()


def _described(value: Any, seen: dict[int, Any], depth: int) -> Any:
    """Nested lists of plain values, which are the same in every process."""
    if value is None or isinstance(value, Number | str | bytes | range | PurePath | np.generic):
        return value
    if isinstance(value, np.ndarray) and value.dtype != object:
        return [value.dtype.str, value.shape, hashlib.blake2b(value.tobytes()).hexdigest()]
    if isinstance(value, set | frozenset):  # their order varies between processes
        return sorted(repr(_described(item, dict(seen), depth + 1)) for item in value)
    if id(value) in seen or depth > _DEEPEST:
        return type(value).__name__
    if not isinstance(value, tuple):  # equal tuples may or may not be one object
        seen[id(value)] = value
    return [_described(part, seen, depth + 1) for part in _parts(value)]


def _parts(value: Any) -> list[Any]:
    if isinstance(value, list | tuple):
        return list(value)
    if isinstance(value, dict):
        return list(value.items())
    if isinstance(value, partial):
        return [value.func, value.args, value.keywords]
    if isinstance(value, MethodType):
        return [value.__func__, value.__self__]
    if isinstance(value, property):
        return [value.fget]
    if isinstance(value, CodeType):
        return [(step.opname, step.argval) for step in dis.get_instructions(value)]
    if isinstance(value, ModuleType):
        return [value.__name__]
    if isinstance(value, FunctionType) and _is_users(value.__globals__):
        return [value.__code__, value.__defaults__, value.__kwdefaults__, *_variables_of(value)]
    if wrapped := getattr(value, "__wrapped__", None):  # under a decorator, such as Numba's or a cache
        return [wrapped]
    if isinstance(value, type) and _is_users_class(value):
        kept = [(name, part) for name, part in vars(value).items() if callable(part) or not name.startswith("__")]
        return [kept, value.__bases__]
    if isinstance(value, type | FunctionType):
        return [value.__module__, value.__qualname__]
    if isinstance(value, SimpleNamespace) or _is_users_class(type(value)):
        return [type(value), getattr(value, "__dict__", None)]
    if isinstance(value, np.ndarray):
        return value.tolist() if value.ndim else [value.item()]
    return [type(value), np.asarray(value) if hasattr(value, "__array__") else None]  # a DataFrame, for instance


def _variables_of(function: FunctionType) -> Iterator[Any]:
    for cell in function.__closure__ or ():
        with suppress(ValueError):  # not assigned yet
            yield cell.cell_contents
    steps = list(_instructions(function.__code__))
    attributes = sorted({step.argval for step in steps if step.opname in ("LOAD_ATTR", "LOAD_METHOD")})
    for name in sorted({step.argval for step in steps if step.opname in ("LOAD_GLOBAL", "LOAD_NAME")}):
        yield (value := function.__globals__.get(name))
        if isinstance(value, ModuleType) and _is_users(vars(value)):
            yield [vars(value).get(attribute) for attribute in attributes if not attribute.startswith("__")]


def _instructions(code: CodeType) -> Iterator[dis.Instruction]:
    yield from dis.get_instructions(code)
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _instructions(constant)


def _is_users_class(kind: type) -> bool:
    return _is_users(getattr(sys.modules.get(kind.__module__), "__dict__", {}))


def _is_users(namespace: dict[str, Any]) -> bool:
    """Whether these are the variables of a user's own module, and not of Python, an installed library or this
    package.
    """
    package = str(namespace.get("__name__")).partition(".")[0]
    libraries = (sysconfig.get_path("stdlib"), *site.getsitepackages(), site.getusersitepackages())
    is_installed = str(namespace.get("__file__")).startswith(libraries)
    return not is_installed and package not in {*sys.stdlib_module_names, "rmwis"}
