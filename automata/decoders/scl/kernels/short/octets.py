"""Eight whole numbers of 32 bits as one vector of the processor, as `quads` has four doubles.

Octets take the operators +, −, &, |, ^, << and >>, lane by lane. A *mask* has −1 for true and 0 for false.
"""

import operator
from typing import Any

from llvmlite import ir  # type: ignore[import-untyped]

from automata.decoders.scl.kernels.short import plain_octets
from automata.decoders.scl.kernels.short.plain_octets import OCTET as OCTET
from automata.decoders.scl.kernels.vectors import Vector, call, define_operator, has_avx2, instructions

Octet = Any  # a vector in compiled code, and an array in Python

_NUMBER = ir.IntType(32)
_VECTOR = ir.VectorType(_NUMBER, OCTET)
_KIND = Vector(_VECTOR)
_instruction = instructions(_KIND, plain_octets)

for _symbol, _name in {
    operator.add: "add",
    operator.sub: "sub",
    operator.and_: "and_",
    operator.or_: "or_",
    operator.xor: "xor",
    operator.lshift: "shl",
    operator.rshift: "ashr",
}.items():
    define_operator(_KIND, _symbol, _name)


def _row(llvm: Any, array: Any, row: Any) -> Any:
    return llvm.gep(llvm.bitcast(array, _VECTOR.as_pointer()), [row])


def _shuffled(llvm: Any, a: Any, b: Any, lanes: list[int]) -> Any:
    return llvm.shuffle_vector(a, b, ir.Constant(_VECTOR, lanes))


def _least(llvm: Any, a: Any, b: Any) -> Any:
    return llvm.select(llvm.icmp_signed("<", a, b), a, b)


def _most(llvm: Any, a: Any, b: Any) -> Any:
    return llvm.select(llvm.icmp_signed(">", a, b), a, b)


def _partners(llvm: Any, a: Any, flip: int) -> Any:
    return _shuffled(llvm, a, a, [lane ^ flip for lane in range(OCTET)])


def _network(llvm: Any, a: Any, *flips: int) -> Any:
    """Stages of Batcher's bitonic sorter. Each puts every pair of lanes i and i ^ flip in order."""
    for flip in flips:
        other = _partners(llvm, a, flip)
        lanes = [lane + OCTET * (lane > lane ^ flip) for lane in range(OCTET)]
        a = _shuffled(llvm, _least(llvm, a, other), _most(llvm, a, other), lanes)
    return a


@_instruction
def all_of(llvm: Any, value: Any) -> Any:
    narrow = llvm.trunc(value, _NUMBER) if value.type.width > _NUMBER.width else llvm.sext(value, _NUMBER)
    first = llvm.insert_element(ir.Constant(_VECTOR, None), narrow, _NUMBER(0))
    return _shuffled(llvm, first, first, [0] * OCTET)


@_instruction
def counting(llvm: Any) -> Any:
    """The numbers of the lanes."""
    return ir.Constant(_VECTOR, list(range(OCTET)))


@_instruction
def load(llvm: Any, array: Any, row: Any) -> Any:
    """From a flat array that holds an octet in each row."""
    return llvm.load(_row(llvm, array, row), align=4)


@_instruction
def store(llvm: Any, array: Any, row: Any, octet: Any) -> Any:
    llvm.store(octet, _row(llvm, array, row), align=4)
    return octet


@_instruction
def taken(llvm: Any, a: Any, lanes: Any) -> Any:
    """`a[lanes]`, which is one instruction with AVX2."""
    if has_avx2():
        return call(llvm, "llvm.x86.avx2.permd", a, lanes)
    octet = ir.Constant(_VECTOR, None)
    for lane in map(_NUMBER, range(OCTET)):
        octet = llvm.insert_element(octet, llvm.extract_element(a, llvm.extract_element(lanes, lane)), lane)
    return octet


@_instruction
def least(llvm: Any, a: Any, b: Any) -> Any:
    return _least(llvm, a, b)


@_instruction
def most(llvm: Any, a: Any, b: Any) -> Any:
    return _most(llvm, a, b)


@_instruction
def size_of(llvm: Any, a: Any) -> Any:
    return llvm.select(llvm.icmp_signed("<", a, ir.Constant(_VECTOR, None)), llvm.neg(a), a)


@_instruction
def below(llvm: Any, a: Any, b: Any) -> Any:
    """The mask of a < b."""
    return llvm.sext(llvm.icmp_signed("<", a, b), _VECTOR)


@_instruction
def largest(llvm: Any, a: Any) -> Any:
    """In every lane."""
    for flip in (1, 2, 4):
        a = _most(llvm, a, _partners(llvm, a, flip))
    return a


@_instruction
def in_order(llvm: Any, a: Any) -> Any:
    return _network(llvm, a, 1, 3, 1, 7, 2, 1)


@_instruction
def lower_half(llvm: Any, a: Any, b: Any) -> Any:
    """The least eight numbers of two octets that are in order, also in order."""
    return _network(llvm, _least(llvm, a, _partners(llvm, b, 7)), 4, 2, 1)


@instructions(int, plain_octets)
def count(llvm: Any, mask: Any) -> Any:
    """How many lanes are true."""
    bits = llvm.bitcast(llvm.icmp_signed("<", mask, ir.Constant(_VECTOR, None)), ir.IntType(OCTET))
    return llvm.ctpop(llvm.zext(bits, ir.IntType(64)))


@instructions(int, plain_octets)
def first(llvm: Any, a: Any) -> Any:
    return llvm.sext(llvm.extract_element(a, _NUMBER(0)), ir.IntType(64))
