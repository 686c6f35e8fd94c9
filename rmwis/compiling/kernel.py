"""A Numba function that is compiled once for all processes, and for one signature."""

# Numba's type hints leave out the internals that this overrides.
# mypy: disable-error-code="assignment, attr-defined, override"

import pickle
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, nullcontext, suppress
from pathlib import Path
from typing import Any

from filelock import FileLock, SoftFileLock, Timeout
from numba.core import compiler, serialize, types, typing
from numba.core.compiler_lock import global_compiler_lock
from numba.core.registry import CPUDispatcher

from rmwis.compiling import processes, store, waiting
from rmwis.compiling.parts import Part
from rmwis.model.budget import CLOCK

_Types = tuple[Any, ...]


class Kernel(CPUDispatcher):
    def __init__(self, function: Any, **options: Any) -> None:
        super().__init__(function, targetoptions={"nopython": True, **options})
        self._name = f"{function.__module__}.{function.__name__}"
        self.parts: dict[_Types, Part] = {}
        self._is_stored = store.folder() is not None
        # The folder's name covers the package's own sources, but not a kernel from outside it.
        self._stamp = (
            "" if function.__module__.startswith("rmwis.") else Path(function.__code__.co_filename).read_text()
        )

    def compile(self, argument_types: _Types) -> Any:
        """Numba calls this at Python's first call with these types."""
        with nullcontext() if waiting.IS_AHEAD_OF_NEED.get() else CLOCK.paused():
            if self._is_stored and not processes.IS_SHORT_OF_MEMORY and not self._load(argument_types):
                order = self.py_func.__module__, self.py_func.__name__, argument_types
                waiting.wait_for(processes.compile_elsewhere(order))
            self.compile_here(argument_types)
        return self.overloads[argument_types].entry_point

    def compile_here(self, argument_types: _Types) -> None:
        if self._load(argument_types):
            return
        with global_compiler_lock, self._only_process("whole", argument_types):
            if not self._load(argument_types):
                whole = self._part(argument_types).whole(self.targetoptions["_nrt"])
                self.add_overload(whole)
                self._save("whole", argument_types, whole._reduce)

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
            if stored := self._stored("whole", argument_types):
                self.add_overload(compiler.CompileResult._rebuild(self.targetctx, *stored))
            return stored is not None

    def _part(self, argument_types: _Types) -> Part:
        if argument_types not in self.parts:
            with self._only_process("part", argument_types):
                if stored := self._stored("part", argument_types):
                    part = Part.restore(*stored)
                else:
                    part = Part.translate(self.py_func, argument_types, self.targetoptions)
                    self._save("part", argument_types, part.stored)
            store.mark_done("kernel", self._name)
            self.parts[argument_types] = part
            self.targetctx.insert_user_function(self.get_overload(argument_types), part.descriptor, [part.library])
        return self.parts[argument_types]

    def _file_name(self, kind: str, argument_types: _Types) -> str:
        processor = self.targetctx.codegen().magic_tuple()
        return f"{store.digest(self._name, self._stamp, list(map(str, argument_types)), processor)}.{kind}"

    def _stored(self, kind: str, argument_types: _Types) -> Any:
        self.targetctx.refresh()
        content = store.load(self._file_name(kind, argument_types)) if self._is_stored else None
        return content and pickle.loads(content)

    def _save(self, kind: str, argument_types: _Types, reduced: Callable[[], Any]) -> None:
        if self._is_stored:
            store.save(self._file_name(kind, argument_types), serialize.dumps(reduced()))

    @contextmanager
    def _only_process(self, kind: str, argument_types: _Types) -> Iterator[None]:
        """Makes another process that wants the same code wait, and then find it in the store."""
        with ExitStack() as held:
            if folder := store.folder():
                lock = FileLock(folder / f"{self._file_name(kind, argument_types)}.lock")
                with suppress(OSError, NotImplementedError):  # without locks, both compile
                    with suppress(Timeout):
                        held.enter_context(lock.acquire(blocking=False))
                    # Without flock a lock is a mere file, which a killed process leaves behind for ever.
                    if not (lock.is_locked or isinstance(lock, SoftFileLock)):
                        held.enter_context(lock)
            yield


def _widened(argument: Any) -> Any:
    """The type that a kernel is compiled for, given an argument's own.

    Numba would compile again for each constant, and for an index read from an array of 32 bits.
    """
    argument = types.unliteral(argument)
    return types.int64 if argument == types.int32 else argument
