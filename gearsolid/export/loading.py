"""Loading and unloading OpenCascade's bindings, which is most of a short program's time.

They make 200,000 objects, and each of Python's searches for garbage among those takes a tenth of a second.
"""

from __future__ import annotations

import atexit
import ctypes
import gc
import os
import sys
from collections import deque
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager

from gearsolid.solid.collector import uncollected

_METHODS = ("instancemethod", "staticmethod")


@contextmanager
def lightly() -> Iterator[None]:
    """Import with no such search, and bind a library's functions only as they are called."""
    with uncollected(), ExitStack() as afterwards:
        if sys.platform == "linux":
            afterwards.callback(sys.setdlopenflags, flags := sys.getdlopenflags())
            sys.setdlopenflags(flags & ~os.RTLD_NOW | os.RTLD_LAZY)
        yield
        if not gc.get_freeze_count():
            # This makes all objects old at once. Left frozen, the caller's own would never be finalised.
            gc.freeze()
            gc.unfreeze()
    if sys.implementation.name == "cpython":
        atexit.register(_leave_the_classes)


def _leave_the_classes() -> None:
    """At the exit, hide the bindings' classes and methods from the collector, and leave them to the system.

    `gc.freeze` would hide the program's own objects too, and a file that it left open would not be flushed.
    Nor would it be after `gc.disable`: the exit's first search puts such a file's layers in order.
    """
    if gc.get_freeze_count():
        return
    modules = [module for name, module in list(sys.modules.items()) if name.startswith("OCP.OCP.")]
    classes = [item for module in modules for item in vars(module).values() if isinstance(item, type)]
    tables = [item for item in gc.get_referents(*classes) if type(item) in (dict, tuple)]
    members = gc.get_referents(*tables)
    wrappers = {kind for kind in set(map(type, members)) if kind.__name__ in _METHODS}
    methods = [item for item in members if type(item) in wrappers]
    hidden = list(filter(gc.is_tracked, [*classes, *tables, *methods, *gc.get_referents(*methods)]))
    hidden.append(hidden)
    signature = ctypes.PYFUNCTYPE(None, ctypes.py_object)
    signature(("Py_IncRef", ctypes.pythonapi))(hidden)  # one that is hidden must never be freed
    deque(map(signature(("PyObject_GC_UnTrack", ctypes.pythonapi)), hidden), maxlen=0)
