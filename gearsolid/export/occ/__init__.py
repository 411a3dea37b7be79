"""Everything that needs OpenCascade. Importing it gives a plain message where that cannot load."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager

from gearsolid.errors import SetupError
from gearsolid.export.loading import lightly

try:
    with lightly():
        from OCP.Message import Message, Message_Gravity
except ImportError as error:
    if "libGL" in str(error) or "libX" in str(error):
        raise SetupError(
            f"OpenCascade needs the system's OpenGL library, libGL, and cannot load it ({error}). "
            "Install it: `sudo apt install libgl1` on Debian and Ubuntu, "
            "`sudo dnf install mesa-libGL` on Fedora."
        ) from None
    raise SetupError(f"OpenCascade cannot be loaded ({error}). Run `pip install cadquery`.") from None


@contextmanager
def quiet() -> Iterator[None]:
    """Keep OpenCascade's messages off standard output."""
    printers = [(printer, printer.GetTraceLevel()) for printer in Message.DefaultMessenger_s().Printers()]
    for printer, _ in printers:
        printer.SetTraceLevel(Message_Gravity.Message_Fail)
    try:
        yield
    finally:
        for printer, level in printers:
            printer.SetTraceLevel(level)
