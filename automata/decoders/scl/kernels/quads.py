"""Four lanes of a row as one vector of the processor.

A row of a list is too short for the compiler to vectorize a loop along it. Each function here is a few
instructions of LLVM, which finds their like on any processor. Only kernels can call them. Under
NUMBA_DISABLE_JIT the kernels run as Python, and get the function of the same name from `plain_quads`.
"""

from typing import Any

from llvmlite import ir  # type: ignore[import-untyped]

from automata.decoders.scl.kernels import plain_quads
from automata.decoders.scl.kernels.plain_quads import QUAD as QUAD
from automata.decoders.scl.kernels.vectors import Vector, instructions

_VECTOR = ir.VectorType(ir.DoubleType(), QUAD)
_ZEROS = ir.Constant(_VECTOR, None)
_instruction = instructions(Vector(_VECTOR), plain_quads)


def _four(llvm: Any, array: Any, place: Any) -> Any:
    return llvm.bitcast(llvm.gep(array, [place]), ir.VectorType(array.type.pointee, QUAD).as_pointer())


def _vector(llvm: Any, values: list[Any]) -> Any:
    quad = _ZEROS
    for lane, value in enumerate(values):
        quad = llvm.insert_element(quad, value, ir.IntType(32)(lane))
    return quad


@_instruction
def all_of(llvm: Any, value: Any) -> Any:
    return _vector(llvm, [value] * QUAD)


@_instruction
def load(llvm: Any, array: Any, place: Any) -> Any:
    return llvm.load(_four(llvm, array, place), align=8)


@_instruction
def pick(llvm: Any, array: Any, row: Any, *lanes: Any) -> Any:
    """These four lanes of the row that begins at this place."""
    start = llvm.gep(array, [row])
    return _vector(llvm, [llvm.load(llvm.gep(start, [llvm.zext(lane, row.type)])) for lane in lanes])


@_instruction
def store(llvm: Any, array: Any, place: Any, quad: Any) -> Any:
    llvm.store(quad, _four(llvm, array, place), align=8)
    return quad


@_instruction
def plus(llvm: Any, a: Any, b: Any) -> Any:
    return llvm.fadd(a, b)


@_instruction
def total(llvm: Any, a: Any, b: Any) -> Any:
    """The sum in rule 2: two certainties that disagree leave 0."""
    both = llvm.fadd(a, b)
    return llvm.select(llvm.fcmp_ordered("==", both, both), both, _ZEROS)


@_instruction
def least(llvm: Any, a: Any, b: Any) -> Any:
    return llvm.select(llvm.fcmp_ordered("<", a, b), a, b)


@_instruction
def most(llvm: Any, a: Any, b: Any) -> Any:
    return llvm.select(llvm.fcmp_ordered(">", a, b), a, b)


@_instruction
def signed(llvm: Any, a: Any, by: Any) -> Any:
    """`a`, negated where `by` is negative."""
    return llvm.select(llvm.fcmp_ordered("<", by, _ZEROS), llvm.fneg(a), a)


@_instruction
def turned(llvm: Any, a: Any, bits: Any, place: Any) -> Any:
    """`a`, negated where the four bits from this place on are 1."""
    words = ir.VectorType(ir.IntType(64), QUAD)
    ones = llvm.zext(llvm.load(_four(llvm, bits, place), align=1), words)
    signs = llvm.shl(ones, ir.Constant(words, [63] * QUAD))
    return llvm.bitcast(llvm.xor(llvm.bitcast(a, words), signs), _VECTOR)
