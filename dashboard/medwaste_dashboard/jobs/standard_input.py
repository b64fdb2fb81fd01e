"""Lets a thread wait on the pipe from the parent process without stopping the other threads."""

import os
from typing import BinaryIO


def take_standard_input() -> BinaryIO:
    """Moves standard input to a private descriptor, and leaves the null device in its place.

    On Windows, a library such as NumPy cannot load while another thread waits in a read of descriptor 0
    (https://github.com/numpy/numpy/issues/24290).
    """
    private = os.dup(0)
    with open(os.devnull, "rb") as nothing:  # noqa: PTH123
        os.dup2(nothing.fileno(), 0)
    return os.fdopen(private, "rb", buffering=0)
