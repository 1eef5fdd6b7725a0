"""All that Numba compiles. These modules are imported only by the functions that run them."""
