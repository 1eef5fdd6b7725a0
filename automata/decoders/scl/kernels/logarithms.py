"""Exponentials and logarithms of quads, as polynomials. Each has an error under 10⁻¹¹."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from llvmlite import ir  # type: ignore[import-untyped]

from automata.decoders.scl.kernels import plain_quads
from automata.decoders.scl.kernels.plain_quads import FAR, QUAD
from automata.decoders.scl.kernels.vectors import Vector, call, instructions

_VECTOR, _WORDS = (ir.VectorType(each, QUAD) for each in (ir.DoubleType(), ir.IntType(64)))
_instruction = instructions(Vector(_VECTOR), plain_quads)


def _words(value: int) -> Any:
    return ir.Constant(_WORDS, [value] * QUAD)


def _doubles(value: float) -> Any:
    return ir.Constant(_VECTOR, [value] * QUAD)


def _times_plus(llvm: Any, a: Any, b: Any, c: Any) -> Any:
    return call(llvm, "llvm.fmuladd.v4f64", a, b, c)


def _polynomial(llvm: Any, x: Any, coefficients: list[float]) -> Any:
    """By Horner's rule in x², whose steps wait less for each other. The constant term comes first."""
    terms, square = list(map(_doubles, coefficients)), llvm.fmul(x, x)
    pairs = [terms[k : k + 2] for k in range(0, len(terms), 2)]
    *lower, value = (_times_plus(llvm, pair[1], x, pair[0]) if pair[1:] else pair[0] for pair in pairs)
    for term in reversed(lower):
        value = _times_plus(llvm, value, square, term)
    return value


def _fitted(function: Callable[[Any], Any], degree: int, low: float, high: float) -> list[float]:
    """The coefficients of a polynomial that is near the function everywhere from `low` to `high`."""
    series = np.polynomial.Chebyshev.interpolate(function, degree, (low, high))
    return [float(each) for each in series.convert(kind=np.polynomial.Polynomial).coef]


def _artanh_over_s(square: Any) -> Any:
    return 2 * np.arctanh(np.sqrt(square)) / np.sqrt(square)


def _twice_artanh(llvm: Any, s: Any) -> Any:
    return llvm.fmul(s, _polynomial(llvm, llvm.fmul(s, s), _fitted(_artanh_over_s, 6, 0, 1 / 9)))


@_instruction
def decay(llvm: Any, a: Any) -> Any:
    """e^−a, to 11 digits, for an `a` that is not negative. NaN and anything past `FAR` count as `FAR`."""
    a = llvm.select(llvm.fcmp_ordered("<", a, _doubles(FAR)), a, _doubles(FAR))
    rounder = _doubles(1.5 * 2**52)  # a sum with it is a whole number, which its lowest bits hold
    rounded = _times_plus(llvm, a, _doubles(-1 / math.log(2)), rounder)
    rest = _times_plus(llvm, llvm.fsub(rounder, rounded), _doubles(math.log(2)), llvm.fneg(a))
    near_1 = llvm.bitcast(_polynomial(llvm, rest, _fitted(np.exp, 8, -0.347, 0.347)), _WORDS)
    return llvm.bitcast(llvm.add(near_1, llvm.shl(llvm.bitcast(rounded, _WORDS), _words(52))), _VECTOR)


@_instruction
def twice_artanh(llvm: Any, s: Any) -> Any:
    """ln((1 + s)/(1 − s)), where |s| is at most 1/3."""
    return _twice_artanh(llvm, s)


@_instruction
def log(llvm: Any, a: Any) -> Any:
    """ln a, for a positive normal double."""
    bits, one = llvm.bitcast(a, _WORDS), _doubles(1.0)
    fraction = llvm.bitcast(llvm.or_(llvm.and_(bits, _words(2**52 - 1)), _words(1023 << 52)), _VECTOR)
    field = llvm.bitcast(llvm.or_(llvm.lshr(bits, _words(52)), _words(1023 + 52 << 52)), _VECTOR)
    exponent = llvm.fsub(field, _doubles(2.0**52 + 1023))
    s = llvm.fdiv(llvm.fsub(fraction, one), llvm.fadd(fraction, one))
    return _times_plus(llvm, exponent, _doubles(math.log(2)), _twice_artanh(llvm, s))
