"""How kernels get their machine code. Only `kernel` and `parts` load Numba, and only they rely on its internals."""
