"""Pass a named tuple between kernels as one pointer.

Numba flattens a tuple into its machine words, nine for each matrix, at every call. For the search's state
that would cost more than most kernels do, and make them several times slower to compile.
"""

from typing import TYPE_CHECKING, Any, TypeVar

from numba.core import cgutils, imputils, types
from numba.core.typing import templates
from numba.extending import infer_getattr, intrinsic, lower_getattr_generic, models, register_model

if TYPE_CHECKING:
    Fields = TypeVar("Fields")

    def by_reference(fields: Fields) -> Fields:
        """A stand-in with the same attributes, valid until the calling entry point returns."""

else:

    class Reference(types.Type):
        def __init__(self, target: Any) -> None:
            self.target = target
            super().__init__(name=f"Reference({target.instance_class.__name__})")

        @property
        def key(self) -> Any:
            return self.target

    @register_model(Reference)
    class _Model(models.PrimitiveModel):
        def __init__(self, manager: Any, reference: Reference) -> None:
            super().__init__(
                manager, reference, manager.lookup(reference.target).get_value_type().as_pointer()
            )

    @infer_getattr
    class _Attributes(templates.AttributeTemplate):
        key = Reference

        def generic_resolve(self, reference: Reference, name: str) -> Any:
            return dict(zip(reference.target.fields, reference.target.types, strict=True)).get(name)

    @lower_getattr_generic(Reference)
    def _load_field(context: Any, builder: Any, reference: Reference, pointer: Any, name: str) -> Any:
        index = reference.target.fields.index(name)
        field = builder.load(cgutils.gep_inbounds(builder, pointer, 0, index))
        return imputils.impl_ret_borrowed(context, builder, reference.target[index], field)

    @intrinsic
    def by_reference(_: Any, fields: Any) -> Any:
        def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
            return cgutils.alloca_once_value(builder, arguments[0])

        return Reference(fields)(fields), emit
