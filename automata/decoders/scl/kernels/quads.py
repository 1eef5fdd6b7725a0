"""Four lanes of a row as one vector of the processor, which takes the operators +, −, * and /.

A row of a list is too short for the compiler to vectorize a loop along it. Each function here is a few
instructions of LLVM, which finds their like on any processor. Only kernels can call them. Under
NUMBA_DISABLE_JIT the kernels run as Python, and get the function of the same name from `plain_quads`.
"""

import operator
from typing import Any

from llvmlite import ir  # type: ignore[import-untyped]

from automata.decoders.scl.kernels import plain_quads
from automata.decoders.scl.kernels.plain_quads import QUAD as QUAD
from automata.decoders.scl.kernels.vectors import Vector, call, define_operator, has_avx2, instructions

_VECTOR = ir.VectorType(ir.DoubleType(), QUAD)
_ZEROS = ir.Constant(_VECTOR, None)
_WORDS = ir.VectorType(ir.IntType(64), QUAD)
_KIND = Vector(_VECTOR)
_instruction = instructions(_KIND, plain_quads)

for _symbol, _name in {
    operator.add: "fadd",
    operator.sub: "fsub",
    operator.mul: "fmul",
    operator.truediv: "fdiv",
}.items():
    define_operator(_KIND, _symbol, _name)


def _four(llvm: Any, array: Any, place: Any) -> Any:
    return llvm.bitcast(llvm.gep(array, [place]), ir.VectorType(array.type.pointee, QUAD).as_pointer())


def _vector(llvm: Any, values: list[Any]) -> Any:
    quad = _ZEROS
    for lane, value in enumerate(values):
        quad = llvm.insert_element(quad, value, ir.IntType(32)(lane))
    return quad


def _picked(llvm: Any, array: Any, row: Any, lanes: Any) -> Any:
    start = llvm.gep(array, [row])
    return _vector(llvm, [llvm.load(llvm.gep(start, [llvm.zext(lane, row.type)])) for lane in lanes])


def _words(value: int) -> Any:
    return ir.Constant(_WORDS, [value] * QUAD)


@_instruction
def all_of(llvm: Any, value: Any) -> Any:
    return _vector(llvm, [value] * QUAD)


@_instruction
def load(llvm: Any, array: Any, place: Any) -> Any:
    return llvm.load(_four(llvm, array, place), align=8)


@_instruction
def pick(llvm: Any, array: Any, row: Any, *lanes: Any) -> Any:
    """These four lanes of the row that begins at this place."""
    return _picked(llvm, array, row, lanes)


@_instruction
def pick_of_eight(llvm: Any, array: Any, row: Any, *lanes: Any) -> Any:
    """As `pick`, from a row of eight. With AVX2 both halves of the row are shuffled as floats."""
    if not has_avx2():
        return _picked(llvm, array, row, lanes)
    floats, numbers = (ir.VectorType(each, 8) for each in (ir.FloatType(), ir.IntType(32)))
    order = ir.Constant(_WORDS, None)
    for place, lane in enumerate(lanes):
        order = llvm.insert_element(order, llvm.zext(lane, row.type), ir.IntType(32)(place))
    pairs = llvm.bitcast(llvm.add(llvm.mul(order, _words(2**33 + 2)), _words(2**32)), numbers)
    halves = (llvm.load(_four(llvm, array, llvm.add(row, row.type(start))), align=8) for start in (0, QUAD))
    low, high = (call(llvm, "llvm.x86.avx2.permps", llvm.bitcast(each, floats), pairs) for each in halves)
    is_low = llvm.icmp_signed("<", order, _words(QUAD))
    return llvm.select(is_low, llvm.bitcast(low, _VECTOR), llvm.bitcast(high, _VECTOR))


@_instruction
def store(llvm: Any, array: Any, place: Any, quad: Any) -> Any:
    llvm.store(quad, _four(llvm, array, place), align=8)
    return quad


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
    ones = llvm.zext(llvm.load(_four(llvm, bits, place), align=1), _WORDS)
    signs = llvm.shl(ones, _words(63))
    return llvm.bitcast(llvm.xor(llvm.bitcast(a, _WORDS), signs), _VECTOR)


@_instruction
def size_of(llvm: Any, a: Any) -> Any:
    return call(llvm, "llvm.fabs.v4f64", a)


@_instruction
def with_signs(llvm: Any, a: Any, y: Any, z: Any) -> Any:
    """The size of `a`, with the product of the signs of `y` and `z`."""
    signs = llvm.xor(llvm.bitcast(y, _WORDS), llvm.bitcast(z, _WORDS))
    return call(llvm, "llvm.copysign.v4f64", a, llvm.bitcast(signs, _VECTOR))


@_instruction
def where_negative(llvm: Any, by: Any, a: Any, b: Any) -> Any:
    """`a` where `by` is negative, and `b` elsewhere."""
    return llvm.select(llvm.fcmp_ordered("<", by, _ZEROS), a, b)


@instructions(int, plain_quads)
def shuffle_bytes(llvm: Any, array: Any, row: Any, lanes: Any, place: Any) -> Any:
    """Reorder the eight bytes that begin at `row` by the eight `lanes` that begin at `place`."""
    eight, number = ir.VectorType(ir.IntType(8), 8), ir.IntType(32)
    target = llvm.bitcast(llvm.gep(array, [row]), eight.as_pointer())
    order = llvm.load(llvm.bitcast(llvm.gep(lanes, [place]), eight.as_pointer()), align=1)
    result = given = llvm.load(target, align=1)
    if has_avx2():
        wide, narrow = (ir.Constant(ir.VectorType(number, size), list(range(size))) for size in (16, 8))
        both = (llvm.shuffle_vector(each, ir.Constant(eight, ir.Undefined), wide) for each in (given, order))
        result = call(llvm, "llvm.x86.ssse3.pshuf.b.128", *both)
        result = llvm.shuffle_vector(result, result, narrow)
    else:
        for lane in map(number, range(8)):
            byte = llvm.extract_element(given, llvm.extract_element(order, lane))
            result = llvm.insert_element(result, byte, lane)
    llvm.store(result, target, align=1)
    return row


@instructions(int, plain_quads)
def rank_sixteen(llvm: Any, array: Any, ranks: Any) -> Any:
    """Fill `ranks` with the places of 16 doubles in a stable sort. None is negative, and NaN comes last."""
    word = ir.IntType(64)
    sixteen = ir.VectorType(word, 16)
    keys = llvm.load(llvm.bitcast(array, sixteen.as_pointer()), align=8)  # whose bits are in the same order
    counts = ir.Constant(sixteen, None)
    for k in range(16):
        key = llvm.load(llvm.gep(llvm.bitcast(array, word.as_pointer()), [word(k)]))
        first = llvm.insert_element(ir.Constant(sixteen, None), key, word(0))
        other = llvm.shuffle_vector(first, first, ir.Constant(ir.VectorType(ir.IntType(32), 16), None))
        other = llvm.sub(other, ir.Constant(sixteen, [int(k < each) for each in range(16)]))
        counts = llvm.sub(counts, llvm.sext(llvm.icmp_signed("<", other, keys), sixteen))
    llvm.store(counts, llvm.bitcast(ranks, sixteen.as_pointer()), align=8)
    return word(0)
