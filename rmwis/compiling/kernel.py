"""A Numba function that is compiled once for all processes, and for one signature."""

# Numba's type hints leave out the internals that this overrides.
# mypy: disable-error-code="assignment, attr-defined, override"

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, nullcontext, suppress
from pathlib import Path
from typing import Any

from filelock import FileLock
from numba.core import caching, types, typing
from numba.core.compiler_lock import global_compiler_lock
from numba.core.registry import CPUDispatcher

from rmwis.compiling import processes, store, waiting
from rmwis.compiling.parts import Part
from rmwis.model.budget import CLOCK

_Types = tuple[Any, ...]


class _Locator(caching._CacheLocator):
    def __init__(self, function: Any, file: str) -> None:
        self._py_file, self._module = file, function.__module__

    @classmethod
    def from_function(cls, function: Any, file: str) -> "_Locator":
        return cls(function, file)

    def get_cache_path(self) -> str:
        return str(store.folder())

    def get_source_stamp(self) -> bytes:
        """The folder's name covers the package's own sources, but not a kernel from outside it."""
        return Path(self._py_file).read_bytes() if not self._module.startswith("rmwis.") else b""

    def get_disambiguator(self) -> str:
        return self._module


class _WholeFormat(caching.CompileResultCacheImpl):
    _locator_classes = (_Locator,)


class _PartFormat(_WholeFormat):
    def get_filename_base(self, fullname: str, abiflags: str) -> str:
        return f"part-{super().get_filename_base(fullname, abiflags)}"

    def check_cachable(self, part: Part) -> bool:
        return True

    def reduce(self, part: Part) -> Any:
        return part.stored()

    def rebuild(self, _: Any, stored: Any) -> Part:
        return Part.restore(*stored)


class _WholeCache(caching.Cache):
    _impl_class = _WholeFormat


class _PartCache(caching.Cache):
    _impl_class = _PartFormat


class Kernel(CPUDispatcher):
    def __init__(self, function: Any, **options: Any) -> None:
        super().__init__(function, targetoptions={"nopython": True, **options})
        self._name = f"{function.__module__}.{function.__name__}"
        self.parts: dict[_Types, Part] = {}
        self._is_stored = store.folder() is not None
        self._cache = _WholeCache(function) if self._is_stored else caching.NullCache()
        self._part_cache = _PartCache(function) if self._is_stored else caching.NullCache()

    def compile(self, argument_types: _Types) -> Any:
        """Numba calls this at Python's first call with these types."""
        with nullcontext() if waiting.IS_AHEAD_OF_NEED.get() else CLOCK.paused():
            if self._is_stored and not self._load(argument_types):
                order = self.py_func.__module__, self.py_func.__name__, argument_types
                waiting.wait_for(processes.compile_elsewhere(order))
            self.compile_here(argument_types)
        return self.overloads[argument_types].entry_point

    def compile_here(self, argument_types: _Types) -> None:
        if self._load(argument_types):
            return
        with global_compiler_lock, self._only_process("whole"):
            if not self._load(argument_types):
                whole = self._part(argument_types).whole(self.targetoptions["_nrt"])
                self.add_overload(whole)
                with suppress(OSError):  # a full disk costs only the next start its time
                    self._cache.save_overload(argument_types, whole)

    def get_call_template(self, arguments: _Types, keywords: Any) -> Any:
        """Numba calls this for a call from compiled code."""
        parameters, arguments = self._compiler.fold_argument_types(arguments, keywords)
        signature = self._part(tuple(map(_widened, arguments))).signature
        return typing.make_concrete_template(self._name, self._name, [signature]), parameters, signature.args, {}

    def get_overload(self, argument_types: _Types) -> Any:
        """The key under which a caller finds the part."""
        return self, tuple(argument_types)

    def _load(self, argument_types: _Types) -> bool:
        with global_compiler_lock:
            if argument_types in self.overloads:
                return True
            if whole := self._cache.load_overload(argument_types, self.targetctx):
                self.add_overload(whole)
            return whole is not None

    def _part(self, argument_types: _Types) -> Part:
        if argument_types not in self.parts:
            with self._only_process("part"):
                if (part := self._part_cache.load_overload(argument_types, self.targetctx)) is None:
                    part = Part.translate(self.py_func, argument_types, self.targetoptions)
                    with suppress(OSError):
                        self._part_cache.save_overload(argument_types, part)
            store.mark_done("kernel", self._name)
            self.parts[argument_types] = part
            self.targetctx.insert_user_function(self.get_overload(argument_types), part.descriptor, [part.library])
        return self.parts[argument_types]

    @contextmanager
    def _only_process(self, kind: str) -> Iterator[None]:
        """Another process that wants the same waits, and then finds it in the store."""
        with ExitStack() as held:
            if self._is_stored:
                with suppress(OSError, NotImplementedError):  # without locks, both compile
                    held.enter_context(FileLock(Path(self._cache.cache_path, f"{self._name}.{kind}.lock")))
            yield


def _widened(argument: Any) -> Any:
    """Numba would compile again for each constant, and for an index read from an array of 32 bits."""
    argument = types.unliteral(argument)
    return types.int64 if argument == types.int32 else argument
