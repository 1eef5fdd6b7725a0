"""What makes the processor's vectors known to Numba, for `quads` and `octets`."""

from collections.abc import Callable
from types import ModuleType
from typing import Any

import numba
from llvmlite import ir  # type: ignore[import-untyped]

_numba: Any = numba  # whose means of extension have no annotations


class Vector(_numba.types.Type):  # type: ignore[misc]
    """Numba's name for one of LLVM's types of vector."""

    def __init__(self, llvm_type: Any) -> None:
        self.llvm_type = llvm_type
        super().__init__(str(llvm_type))


@_numba.extending.register_model(Vector)
class _Model(_numba.extending.models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, kind: Vector) -> None:
        super().__init__(manager, kind, kind.llvm_type)


def instructions(result: Vector | type[int], plain: ModuleType) -> Callable[[Callable[..., Any]], Any]:
    """A decorator for functions that get LLVM's builder and the arguments, with a pointer for each array.

    Under NUMBA_DISABLE_JIT it gives the function of the same name in `plain`.
    """
    returned = result if isinstance(result, Vector) else _numba.types.int64

    def instruction(emit: Callable[..., Any]) -> Any:
        if _numba.config.DISABLE_JIT:
            return getattr(plain, emit.__name__)

        def typed(_: Any, *kinds: Any) -> Any:
            def generate(context: Any, builder: Any, _: Any, packed: Any) -> Any:
                given = list(_numba.core.cgutils.unpack_tuple(builder, packed[0]))
                for place, kind in enumerate(kinds):
                    if isinstance(kind, _numba.types.Array):
                        given[place] = context.make_array(kind)(context, builder, given[place]).data
                return emit(builder, *given)

            return returned(_numba.types.StarArgTuple.from_types(kinds)), generate

        return _numba.extending.intrinsic(typed)

    return instruction


def has_avx2() -> bool:
    """Whether the processor that Numba compiles for has AVX2."""
    _, _, features = _numba.core.registry.cpu_target.target_context.codegen().magic_tuple()
    return "+avx2" in features.split(",")


def call(llvm: Any, name: str, *vectors: Any) -> Any:
    """Call a built-in function of LLVM whose result has the type of its first argument."""
    kind = ir.FunctionType(vectors[0].type, [each.type for each in vectors])
    return llvm.call(_numba.core.cgutils.get_or_insert_function(llvm.module, kind, name), vectors)


def define_operator(kind: Vector, symbol: Callable[[Any, Any], Any], name: str) -> None:
    """Let a binary operator on two such vectors be the method of LLVM's builder that has this name."""

    def result(a: Any, b: Any) -> Vector | None:
        return kind if a == b == kind else None

    def generate(_: Any, builder: Any, __: Any, given: Any) -> Any:
        return getattr(builder, name)(*given)

    _numba.extending.type_callable(symbol)(lambda _: result)
    _numba.extending.lower_builtin(symbol, kind, kind)(generate)
