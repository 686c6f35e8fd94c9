"""How kernels get their machine code. Only `kernel` and `parts` rely on Numba's internals; `plain` stands in."""
