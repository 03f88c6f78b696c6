"""Scratch space laid out for the processor's vector units, and read like plain records.

A block holds each named value for `LANES` designs side by side. `lane(block, j).K` is then
design j's K, and a loop over j compiles to vector instructions.
"""

from collections.abc import Callable, Iterable
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types

from cyclo_opt.jit.records import with_instructions

LANES = 64


def block_type(names: Iterable[str]) -> np.dtype[Any]:
    return np.dtype([(name, np.float64, (LANES,)) for name in names], align=True)


class _Lane:
    """A lane in plain Python, for runs with NUMBA_DISABLE_JIT=1."""

    def __init__(self, block: Any, index: int) -> None:
        self.__dict__.update(block=block, index=index)

    def __getattr__(self, name: str) -> Any:
        return self.block[name][self.index]

    def __setattr__(self, name: str, value: float) -> None:
        self.block[name][self.index] = value


def _typed_lane(typing_context: Any, block: Any, index: Any) -> Any:
    # A record is a pointer to numba. Moved on by `index` floats, its offsets fit that lane.
    # Indexing each row as an array does the same, but is slower to compile.
    fields: Any = [
        (name, {"type": types.float64, "offset": block.offset(name)}) for name in block.fields
    ]
    record = types.Record(fields, block.size, aligned=True)

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        floats = builder.bitcast(arguments[0], context.get_value_type(types.float64).as_pointer())
        shifted = builder.gep(floats, [arguments[1]], inbounds=True)
        return builder.bitcast(shifted, context.get_value_type(record))

    return record(block, types.intp), generate


def _typed_extreme(instruction: str, *flags: str) -> Callable[..., Any]:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        function = builder.module.declare_intrinsic(
            instruction,
            [arguments[0].type],
            ir.FunctionType(ir.DoubleType(), [ir.DoubleType()] * 2),
        )
        return builder.call(function, arguments, fastmath=flags)

    def typed(typing_context: Any, one: Any, other: Any) -> Any:
        return types.float64(types.float64, types.float64), generate

    return typed


lane = with_instructions(_Lane, _typed_lane)
# With the built-in max, `x = max(x, y)` becomes a masked store, which triples the evaluator's
# time on AMD processors. These two ignore a NaN.
larger = with_instructions(np.fmax, _typed_extreme("llvm.maxnum"))
smaller = with_instructions(np.fmin, _typed_extreme("llvm.minnum"))
# The greatest so far in a `summing` loop. Only this one vectorises there, and it takes no NaN.
greatest_of = with_instructions(np.fmax, _typed_extreme("llvm.maxnum", "nnan", "nsz"))
