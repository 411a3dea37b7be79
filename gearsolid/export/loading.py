"""Loading OpenCascade's bindings, which is most of a short program's time.

They make 200,000 objects, and each of Python's searches for garbage among those takes a tenth of a second.
"""

from __future__ import annotations

import atexit
import gc
import os
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager

from gearsolid.solid.collector import uncollected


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
    # This spares the first search at the exit. The later ones run regardless, and finalise all that is left.
    atexit.register(gc.disable)
