"""Lets compiled code work on four neighbouring units at once, with the processor's vector instructions.

A layer is too short for the compiler to do this unasked. Each lane gets exactly the arithmetic that it would get alone,
so results do not change. You need not read this file to follow `steps.py`.
"""

import operator
from typing import Any

from llvmlite import ir
from numba import config, extending, types
from numba.core import cgutils
from numba.extending import models, overload, register_model

intrinsic: Any = (
    extending.intrinsic
)  # its declared type does not drop the first argument, which callers never pass

LANES = 4
_VECTOR = ir.VectorType(ir.DoubleType(), LANES)


class _LanesType(types.Type):
    def __init__(self) -> None:
        super().__init__(name="Lanes")


_LANES = _LanesType()


@register_model(_LanesType)
class _LanesModel(models.PrimitiveModel):
    def __init__(self, manager: Any, own_type: _LanesType) -> None:
        super().__init__(manager, own_type, _VECTOR)


def _address(
    context: Any, builder: Any, array_type: Any, array: Any, index: Any
) -> Any:
    view = context.make_array(array_type)(context, builder, array)
    first = cgutils.get_item_pointer(
        context, builder, array_type, view, cgutils.unpack_tuple(builder, index)
    )
    return builder.bitcast(first, _VECTOR.as_pointer())


def load(array: Any, index: tuple[int, ...]) -> Any:
    """The LANES values from `array[index]` on. The last axis must be long enough: nothing checks it."""
    return array[index[:-1]][index[-1] : index[-1] + LANES]


def store(array: Any, index: tuple[int, ...], values: Any) -> None:
    """The reverse of `load`."""
    load(array, index)[:] = values


@intrinsic
def _load(_typing: Any, array: Any, index: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.load(
            _address(context, builder, signature.args[0], *arguments), align=8
        )

    return _LANES(array, types.UniTuple(types.intp, array.ndim)), generate


@intrinsic
def _store(_typing: Any, array: Any, index: Any, values: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        builder.store(
            arguments[2],
            _address(context, builder, signature.args[0], *arguments[:2]),
            align=8,
        )

    return types.void(array, types.UniTuple(types.intp, array.ndim), values), generate


def _define(operation: Any, instruction: str) -> None:
    """Give lanes an operator, whose right side is lanes too or one number for all of them."""

    @intrinsic
    def apply(_typing: Any, left: Any, right: Any) -> Any:
        def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
            lanes = other = arguments[1]
            if other.type != _VECTOR:
                lanes = ir.Constant(_VECTOR, ir.Undefined)
                for lane in range(LANES):
                    lanes = builder.insert_element(lanes, other, ir.IntType(32)(lane))
            return getattr(builder, instruction)(arguments[0], lanes)

        return _LANES(left, right), generate

    overload(operation)(
        lambda left, right: (
            (lambda left, right: apply(left, right)) if left == _LANES else None
        )
    )


# With NUMBA_DISABLE_JIT=1 the plain ones stay, so that a debugger can step through.
if not config.DISABLE_JIT:  # type: ignore[attr-defined]
    load, store = _load, _store
_define(operator.add, "fadd")
_define(operator.mul, "fmul")
