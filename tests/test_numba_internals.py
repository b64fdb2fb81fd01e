"""Each use of Numba's internals still does what `medwaste.compiling` needs. An upgrade may end that."""

from typing import NamedTuple

import numba
import numpy as np

from medwaste.compiling import kernel
from medwaste.compiling.references import by_reference


class Pair(NamedTuple):
    left: np.ndarray
    right: np.ndarray


def test_the_release_of_numba_is_one_that_these_were_checked_on():
    assert numba.version_info.short in ((0, 62), (0, 68))


def test_a_kernel_is_compiled_once_for_all_integers():
    doubled = kernel(lambda number: 2 * number)
    call = numba.njit(lambda small: doubled(small[0]) + doubled(3) + doubled(4))
    assert call(np.ones(1, np.int16)) == 16
    assert doubled.signatures == [(numba.int64,)]


def test_a_kernel_counts_no_references():
    first = kernel(lambda values: values[1:][0])
    assert numba.njit(lambda values: first(values))(np.arange(3)) == 1
    assert not first.overloads[first.signatures[0]].target_context.enable_nrt


def test_a_kernel_gets_no_machine_code_of_its_own():
    halved = kernel(lambda number: number / 2)
    assert numba.njit(lambda number: halved(number))(3) == 1.5
    compiled = halved.overloads[halved.signatures[0]]
    assert compiled.library.get_pointer_to_function(compiled.fndesc.llvm_func_name) == 0


def test_a_tuple_is_passed_as_one_pointer_to_the_same_arrays():
    @kernel
    def copy_across(pair):
        pair.right[0] = pair.left[0]

    pair = Pair(np.ones(1), np.zeros(1))
    numba.njit(lambda pair: copy_across(by_reference(pair)))(pair)
    ((argument,),) = copy_across.signatures
    assert pair.right[0] == 1 and copy_across.targetctx.get_value_type(argument).is_pointer
