"""From a Python function to machine code, in two steps.

Numba gives every function Python and C wrappers, optimises it and makes machine code, and then does it all again in
each caller. Here every function is only translated, to a `Part`. One that Python calls is then linked with the parts
that it calls, and optimised as a whole.
"""

from functools import cache
from typing import Any, NamedTuple

from llvmlite import binding
from numba.core import codegen, compiler, types
from numba.core.environment import Environment
from numba.core.registry import cpu_target


def prepare_process() -> None:
    """Speeds up a process that only compiles kernels: Numba then types `range`, `+` and the like only once."""
    resolve = types.BaseFunction.get_call_type
    resolve_once = cache(lambda function, context, arguments: resolve(function, context, arguments, {}))

    def get_call_type(function: Any, context: Any, arguments: Any, keywords: Any) -> Any:
        if keywords:
            return resolve(function, context, arguments, keywords)
        return resolve_once(function, context, tuple(arguments))

    types.BaseFunction.get_call_type = get_call_type  # type: ignore[method-assign, assignment]
    cpu_target.target_context.refresh()


class _WholeLibrary(codegen.JITCodeLibrary):
    def _optimize_functions(self, module: Any) -> None:
        """The passes over the whole module repeat these."""
        module.data_layout = self._codegen._data_layout


class _PartLibrary(_WholeLibrary):
    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True


class Part(NamedTuple):
    signature: Any
    descriptor: Any
    library: Any

    @classmethod
    def translate(cls, function: Any, argument_types: tuple[Any, ...], options: dict[str, Any]) -> "Part":
        flags: Any = compiler.Flags()
        context = cpu_target.target_context
        cpu_target.options.parse_as_flags(flags, options)
        flags.no_compile = flags.no_cpython_wrapper = flags.no_cfunc_wrapper = True
        library = _PartLibrary(context.codegen(), function.__qualname__)
        result = compiler.compile_extra(
            cpu_target.typing_context, context, function, argument_types, None, flags, {}, library=library
        )
        result.fndesc.typemap = result.fndesc.calltypes = None  # they cannot be pickled
        return cls(result.signature, result.fndesc, library)

    @classmethod
    def restore(cls, signature: Any, descriptor: Any, bitcode: bytes) -> "Part":
        library = _PartLibrary(cpu_target.target_context.codegen(), descriptor.qualname)
        library._shared_module, library._finalized = binding.parse_bitcode(bitcode), True
        return cls(signature, descriptor, library)

    def stored(self) -> tuple[Any, Any, bytes]:
        """The arguments of `restore`."""
        return self.signature, self.descriptor, self.library._get_module_for_linking().as_bitcode()

    @property
    def codegen(self) -> Any:
        return self.library.codegen

    def whole(self, counts_references: bool) -> Any:
        """Machine code that Python can call, which releases the interpreter lock."""
        context = cpu_target.target_context.subtarget(enable_nrt=counts_references)
        library, environment = _WholeLibrary(self.codegen, self.library.name), Environment.from_fndesc(self.descriptor)
        library.enable_object_caching()
        library.add_linking_library(self.library)
        with context.push_code_library(library):
            context.create_cpython_wrapper(library, self.descriptor, environment, None, release_gil=True)
        return compiler.compile_result(
            typing_context=cpu_target.typing_context,
            target_context=context,
            entry_point=context.get_executable(library, self.descriptor, environment),
            library=library,
            signature=self.signature,
            fndesc=self.descriptor,
            environment=environment,
            objectmode=False,
            lifted=(),
        )
