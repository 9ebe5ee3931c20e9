"""Keeps freed memory while work goes on, and gives it back to the system afterwards.

Left to itself, glibc returns each large array at once, and the next must fault every page in again.
And Python looks for garbage many times in one edit of a thousand tracks.
"""

import ctypes
import gc
import sys

_M_TRIM_THRESHOLD, _M_MMAP_MAX, _M_ARENA_MAX = -1, -4, -8  # from malloc.h
_OBJECTS_A_COLLECTION = 100_000


def _call_glibc(name: str, *arguments: int) -> None:
    if sys.platform == "linux" and (function := getattr(ctypes.CDLL(None), name, None)):
        function(*arguments)


def keep_freed_memory() -> None:
    """In one heap for all threads, until `trim_heap`."""
    gc.set_threshold(_OBJECTS_A_COLLECTION)
    for option, value in ((_M_TRIM_THRESHOLD, 2**31 - 1), (_M_MMAP_MAX, 0), (_M_ARENA_MAX, 1)):
        _call_glibc("mallopt", option, value)


def trim_heap() -> None:
    _call_glibc("malloc_trim", 0)


def free_all_garbage() -> None:
    """Only on the window's thread, because the garbage may hold Qt's objects."""
    gc.collect()
    trim_heap()
