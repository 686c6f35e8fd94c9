import numba
import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from rmwis.compiling.compiled import gather_bits, gather_bits_portably

WORDS = st.integers(0, 2**64 - 1)
on_this_processor = numba.njit(lambda word, mask: gather_bits(word, mask))
on_any_processor = numba.njit(gather_bits_portably)


@given(WORDS, WORDS)
def test_gathering_bits_packs_the_selected_ones_to_the_right(word, mask):
    selected = [word >> place & 1 for place in range(64) if mask >> place & 1]
    expected = sum(bit << place for place, bit in enumerate(selected))
    for gather in (on_this_processor, on_any_processor):
        assert gather(np.uint64(word), np.uint64(mask)) == expected
