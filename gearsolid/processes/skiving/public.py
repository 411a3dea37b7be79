"""What other processes may use of skiving, besides its tables."""

from gearsolid.processes.skiving.contact import flattened, slid, touching
from gearsolid.processes.skiving.cutting import on_rake_face
from gearsolid.processes.skiving.machine import Machine, Setting, swivel_for

__all__ = ["Machine", "Setting", "flattened", "on_rake_face", "slid", "swivel_for", "touching"]
