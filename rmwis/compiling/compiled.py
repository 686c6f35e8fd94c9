"""The one way in which the package compiles a function. Importing this loads Numba, so small graphs never do."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numpy as np

from rmwis.compiling import store
from rmwis.model.arrays import Bitset
from rmwis.model.budget import CLOCK

with CLOCK.paused():
    import numba
    from llvmlite import ir
    from numba.core import cgutils
    from numba.extending import intrinsic

    if store.is_accelerated():
        from rmwis.compiling.kernel import Kernel as jitted
    else:
        from rmwis.compiling.plain import jitted  # type: ignore[assignment]

_Function = TypeVar("_Function", bound=Callable[..., Any])

ONE = np.uint64(1)


def _jitted(function: _Function, **options: Any) -> _Function:
    with CLOCK.paused():
        return cast(_Function, jitted(function, error_model="numpy", **options))


def compiled(function: _Function) -> _Function:
    """Cached on disk, and free of the interpreter lock so that threads use all cores."""
    return _jitted(function, _nrt=True)


def hot(function: _Function) -> _Function:
    """Compiles a function that creates no array. It skips reference counting, which can halve its time."""
    return _jitted(function, _nrt=False)


def inlined(function: _Function) -> _Function:
    """Compiles a function like `hot`, and merges it into its callers: a call passes a tuple's arrays field by field."""
    return _jitted(function, _nrt=False, forceinline=True)


def _bit_instruction(emit: Callable[[Any, Any, Any], Any]) -> Callable[[Any], int]:
    def typed(_: Any, word: Any) -> Any:
        return numba.int64(numba.uint64), lambda context, builder, _, arguments: emit(context, builder, arguments[0])

    return cast(Callable[[Any], int], intrinsic(typed))


lowest_bit = _bit_instruction(lambda context, builder, word: builder.cttz(word, context.get_constant(numba.boolean, 1)))
"""The position of the lowest set bit of a word that is not 0."""
count_bits = _bit_instruction(lambda _, builder, word: builder.ctpop(word))


def new_random_state(seed: int, stream: int = 0) -> Bitset:
    """The explicit random source of compiled code. A seed gives the same numbers on every machine."""
    return np.random.SeedSequence([seed, stream]).generate_state(1, np.uint64).astype(np.uint64)


@hot
def random_word(state: Bitset) -> np.uint64:
    """SplitMix64 (Steele, Lea and Flood, 2014)."""
    state[0] += np.uint64(0x9E3779B97F4A7C15)
    word = state[0]
    word = (word ^ (word >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    word = (word ^ (word >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return word ^ (word >> np.uint64(31))


@hot
def random_below(state: Bitset, count: int) -> int:
    return int(np.int64(((random_word(state) >> np.uint64(32)) * np.uint64(count)) >> np.uint64(32)))


@hot
def random_share(state: Bitset) -> float:
    """Uniform in [0, 1)."""
    return float(np.int64(random_word(state) >> np.uint64(11))) / 2.0**53


def _typed_gather_bits(_: Any, word: Any, mask: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        if "+bmi2" not in context.codegen().magic_tuple()[2]:
            return context.compile_internal(builder, gather_bits_portably, signature, arguments)
        kind = ir.FunctionType(ir.IntType(64), [ir.IntType(64)] * 2)
        return builder.call(cgutils.get_or_insert_function(builder.module, kind, "llvm.x86.bmi.pext.64"), arguments)

    return numba.uint64(numba.uint64, numba.uint64), emit


gather_bits = cast(Callable[[Any, Any], np.uint64], intrinsic(_typed_gather_bits))
"""The bits of a word that a mask selects, packed to the right. One instruction on most x86 processors."""


def gather_bits_portably(word: np.uint64, mask: np.uint64) -> np.uint64:
    packed, left = np.uint64(0), word & mask
    while left:
        below = (left - ONE) & ~left
        packed |= ONE << np.uint64(count_bits(mask & below))
        left &= left - ONE
    return packed
