"""Kernels: loops that Numba compiles on their first use."""

from typing import Any

import numba


def kernel(function: Any = None, **options: Any) -> Any:
    """`numba.njit` with this package's options."""
    return numba.njit(function, nogil=True, error_model="numpy", **options)
