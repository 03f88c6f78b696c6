"""Named numbers, as compiled code takes them and hands them on."""

from collections.abc import Callable
from typing import Any, TypeAlias, TypeVar

import numba
import numpy as np
from numba import types
from numba.core import cgutils
from numba.core.typing.templates import AttributeTemplate, infer_getattr
from numba.extending import intrinsic, lower_getattr_generic, models, register_model

# One element of an array of a type that `record` makes. numba checks its fields; mypy cannot.
Record: TypeAlias = Any
Value = TypeVar("Value")


class _Fields(np.void):  # type: ignore[misc]
    """As `np.record`, which is ten times as slow to read from Python."""

    def __getattr__(self, name: str) -> Any:
        try:
            return self[name]
        except (KeyError, ValueError):
            raise AttributeError(name) from None

    __setattr__ = np.void.__setitem__


def record(floats: str = "", /, **others: Any) -> np.dtype[Any]:
    """A type with these floats, and then these nested records or arrays."""
    fields: list[Any] = [(name, np.float64) for name in floats.split()]
    return np.dtype((_Fields, [*fields, *others.items()]), align=True)


def with_instructions(plain: Callable[..., Any], typed: Callable[..., Any]) -> Any:
    """`typed` as a numba intrinsic, or `plain` where the JIT is switched off."""
    return plain if numba.config.DISABLE_JIT else intrinsic(typed)  # type: ignore[attr-defined]


def _typed_copy(typing_context: Any, kind: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        copy = cgutils.alloca_once(builder, context.get_data_type(kind))
        copy.align = 8
        cgutils.raw_memcpy(builder, copy, arguments[0], cgutils.intp_t(kind.size), 1, align=8)
        return copy

    return kind(kind), generate


class _Reference(types.Type):
    def __init__(self, target: Any) -> None:
        self.target = target
        super().__init__(f"reference to {target.instance_class.__name__}")

    @property
    def key(self) -> Any:
        return self.target


@register_model(_Reference)
class _ReferenceModel(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: _Reference) -> None:
        super().__init__(manager, kind, manager.lookup(kind.target).get_value_type().as_pointer())


@infer_getattr
class _FieldType(AttributeTemplate):
    key = _Reference

    def generic_resolve(self, kind: _Reference, name: str) -> Any:  # type: ignore[override]
        return dict(zip(kind.target.fields, kind.target, strict=True)).get(name)


@lower_getattr_generic(_Reference)  # type: ignore[untyped-decorator]
def _field(context: Any, builder: Any, kind: _Reference, pointer: Any, name: str) -> Any:
    return builder.load(cgutils.gep_inbounds(builder, pointer, 0, kind.target.fields.index(name)))


def _typed_reference(typing_context: Any, kind: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return cgutils.alloca_once_value(builder, arguments[0])

    return _Reference(kind)(kind), generate


# A copy of a record that no store to an array can change, so that loops around it vectorise
local_copy: Callable[[Record], Record] = with_instructions(lambda each: each, _typed_copy)
# A named tuple of arrays as one pointer. numba would pass seven words for each array in each call.
by_reference: Callable[[Value], Value] = with_instructions(lambda each: each, _typed_reference)
