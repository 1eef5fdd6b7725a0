"""A row of whole numbers as one vector, which LLVM splits into as many as the processor needs.

Numba widens small integers to 64 bits, and has no shuffles. So each function here is a few instructions of
LLVM, which only kernels can call. The function of the same name in `plain_rows` says what it does.
"""

from collections.abc import Callable
from typing import Any

import numba
from llvmlite import ir  # type: ignore[import-untyped]

from automata.batch.kernels import plain_rows
from automata.batch.kernels.plain_rows import LINE, PIECE, STRIP

_numba: Any = numba  # whose means of extension have no annotations
_INT, _LONG = ir.IntType(32), ir.IntType(64)


class Row(_numba.types.Type):  # type: ignore[misc]
    """Numba's name for the vector."""

    def __init__(self, lanes: int, bits: int) -> None:
        self.lanes, self.bits = lanes, bits
        super().__init__(f"row({lanes} x int{bits})")


@_numba.extending.register_model(Row)
class _Model(_numba.extending.models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, kind: Row) -> None:
        super().__init__(manager, kind, ir.VectorType(ir.IntType(kind.bits), kind.lanes))


def _row_of(kind: Any) -> Row:
    """The type of a row, or of the rows of an array."""
    if isinstance(kind, Row):
        return kind
    lanes = kind.dtype.typeof("lanes")
    return Row(lanes.shape[0], lanes.dtype.bitwidth)


def _instruction(result: Any = None) -> Callable[[Callable[..., Any]], Any]:
    """The function gets LLVM's builder and the arguments. By default it gives a row like its first one.

    An array of rows comes as a pointer to vectors, and any other array as Numba's structure.
    """

    def lowered(context: Any, llvm: Any, kind: Any, value: Any) -> Any:
        if not isinstance(kind, _numba.types.Array):
            return value
        array = context.make_array(kind)(context, llvm, value)
        if not isinstance(kind.dtype, _numba.types.Record):
            return array
        return llvm.bitcast(array.data, context.get_value_type(_row_of(kind)).as_pointer())

    def define(emit: Callable[..., Any]) -> Any:
        if _numba.config.DISABLE_JIT:
            return getattr(plain_rows, emit.__name__)

        def typed(_: Any, *kinds: Any) -> Any:
            def generate(context: Any, llvm: Any, _: Any, packed: Any) -> Any:
                given = zip(kinds, _numba.core.cgutils.unpack_tuple(llvm, packed[0]), strict=True)
                value = emit(llvm, *(lowered(context, llvm, *each) for each in given))
                return context.get_dummy_value() if value is None else value

            return (result or _row_of(kinds[0]))(_numba.types.StarArgTuple.from_types(kinds)), generate

        return _numba.extending.intrinsic(typed)

    return define


def _call(llvm: Any, name: str, result: Any, *given: Any) -> Any:
    signature = ir.FunctionType(result, [each.type for each in given])
    return llvm.call(_numba.core.cgutils.get_or_insert_function(llvm.module, signature, name), given)


def _shuffled(llvm: Any, a: Any, b: Any, lanes: Any) -> Any:
    return llvm.shuffle_vector(a, b, ir.Constant(ir.VectorType(_INT, len(lanes)), list(lanes)))


@_instruction()
def load(llvm: Any, array: Any, place: Any) -> Any:
    return llvm.load(llvm.gep(array, [place]), align=1)


@_instruction(_numba.types.none)
def store(llvm: Any, array: Any, place: Any, row: Any) -> None:
    llvm.store(row, llvm.gep(array, [place]), align=1)


@_instruction()
def all_of(llvm: Any, array: Any, value: Any) -> Any:
    return _spread(llvm, array.type.pointee, value)


def _spread(llvm: Any, vector: Any, value: Any) -> Any:
    one = llvm.insert_element(ir.Constant(vector, None), llvm.trunc(value, vector.element), _INT(0))
    return _shuffled(llvm, one, one, [0] * vector.count)


@_instruction()
def least(llvm: Any, a: Any, b: Any) -> Any:
    return llvm.select(llvm.icmp_signed("<", a, b), a, b)


@_instruction()
def most(llvm: Any, a: Any, b: Any) -> Any:
    return llvm.select(llvm.icmp_signed(">", a, b), a, b)


@_instruction()
def negated(llvm: Any, a: Any) -> Any:
    return llvm.sub(ir.Constant(a.type, None), a)


@_instruction()
def minus(llvm: Any, a: Any, b: Any) -> Any:
    return llvm.sub(a, b)


@_instruction()
def plus(llvm: Any, a: Any, b: Any) -> Any:
    return _call(llvm, f"llvm.sadd.sat.v{a.type.count}{a.type.element}", a.type, a, b)


@_instruction()
def xor(llvm: Any, a: Any, b: Any) -> Any:
    return llvm.xor(a, b)


@_instruction()
def common(llvm: Any, a: Any, b: Any) -> Any:
    return llvm.and_(a, b)


@_instruction()
def below(llvm: Any, a: Any, b: Any) -> Any:
    return llvm.sext(llvm.icmp_signed("<", a, b), a.type)


@_instruction()
def masked(llvm: Any, a: Any, bits: Any) -> Any:
    return llvm.and_(a, _spread(llvm, a.type, bits))


@_instruction()
def has(llvm: Any, a: Any, bits: Any) -> Any:
    wanted = _spread(llvm, a.type, bits)
    return llvm.sext(llvm.icmp_signed("==", llvm.and_(a, wanted), wanted), a.type)


@_instruction(_numba.types.uint64)
def signs(llvm: Any, a: Any) -> Any:
    negative = llvm.icmp_signed("<", a, ir.Constant(a.type, None))
    return llvm.zext(llvm.bitcast(negative, ir.IntType(a.type.count)), _LONG)


@_instruction(_numba.types.int64)
def find(llvm: Any, values: Any, start: Any, wanted: Any) -> Any:
    vector = ir.VectorType(values.data.type.pointee, LINE)
    line = llvm.load(llvm.bitcast(llvm.gep(values.data, [start]), vector.as_pointer()), align=1)
    found = llvm.icmp_signed("==", line, _spread(llvm, vector, wanted))
    return llvm.cttz(llvm.bitcast(found, _LONG), ir.IntType(1)(0))


class _Tile:
    """A `PIECE` of each block in a `STRIP` of the lanes: one or two squares, side by side."""

    def __init__(
        self, llvm: Any, array: Any, places: Any, blocks: Any, first: Any, lane: Any, column: Any
    ) -> None:
        row = array.type.pointee
        self._llvm, self._array, self._blocks, self._lane = llvm, array, blocks, lane
        self._first, self._places, self._column = (
            llvm.add(first, lane),
            llvm.gep(places.data, [column]),
            column,
        )
        self.lanes, self.side = min(row.count, 8 * STRIP // row.element.width), 8 * PIECE // row.element.width
        self.strip, self._piece = (ir.VectorType(row.element, size) for size in (self.lanes, self.side))

    def row(self, column: int) -> Any:
        llvm = self._llvm
        place = llvm.load(llvm.gep(self._places, [_LONG(column)]))
        start = llvm.bitcast(llvm.gep(self._array, [place]), self.strip.element.as_pointer())
        return llvm.bitcast(llvm.gep(start, [self._lane]), self.strip.as_pointer())

    def piece(self, block: int) -> Any:
        llvm = self._llvm
        start = llvm.mul(llvm.add(self._first, _LONG(block)), llvm.extract_value(self._blocks.shape, 1))
        place = llvm.gep(self._blocks.data, [llvm.add(start, self._column)])
        return llvm.bitcast(place, self._piece.as_pointer())

    def transposed(self, rows: list[Any]) -> list[Any]:
        """Each square by itself, in rounds that interleave the first half of the rows with the second."""
        llvm, half = self._llvm, self.side // 2
        pairs = [start + i for start in range(0, self.lanes, self.side) for i in range(half)]
        masks = [[lane + skip + other for lane in pairs for other in (0, self.lanes)] for skip in (0, half)]
        for _ in range(half.bit_length()):
            rows = [_shuffled(llvm, rows[i], rows[half + i], mask) for i in range(half) for mask in masks]
        return rows


@_instruction(_numba.types.none)
def from_blocks(llvm: Any, *given: Any) -> None:
    tile, rows = _Tile(llvm, *given[:-1]), []
    highest, lowest = (_spread(llvm, tile.strip, each) for each in (given[-1], llvm.neg(given[-1])))
    for start in range(tile.side):
        parts = [llvm.load(tile.piece(block), align=1) for block in range(start, tile.lanes, tile.side)]
        rows.append(_shuffled(llvm, parts[0], parts[-1], range(tile.lanes)))
    for column, row in enumerate(tile.transposed(rows)):
        capped = llvm.select(llvm.icmp_signed("<", row, highest), row, highest)
        clipped = llvm.select(llvm.icmp_signed(">", capped, lowest), capped, lowest)
        llvm.store(clipped, tile.row(column), align=1)


@_instruction(_numba.types.none)
def to_blocks(llvm: Any, *given: Any) -> None:
    tile = _Tile(llvm, *given)
    ones = ir.Constant(tile.strip, [1] * tile.lanes)
    rows = [llvm.and_(llvm.load(tile.row(column), align=1), ones) for column in range(tile.side)]
    for block, row in enumerate(tile.transposed(rows)):
        for start in range(0, tile.lanes, tile.side):
            piece = _shuffled(llvm, row, row, range(start, start + tile.side))
            llvm.store(piece, tile.piece(start + block), align=1)


@_instruction(_numba.types.none)
def prefetch(llvm: Any, blocks: Any, place: Any) -> None:
    address = llvm.bitcast(llvm.gep(blocks.data, [place]), ir.IntType(8).as_pointer())
    _call(llvm, "llvm.prefetch.p0i8", ir.VoidType(), address, _INT(0), _INT(2), _INT(1))
