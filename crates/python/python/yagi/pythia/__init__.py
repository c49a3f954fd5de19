"""The plug-in to Pythia 8. It needs `pythia8mc`, which you install yourself.

Call `replace_shower` or `hadronise` after Pythia's other settings and before `pythia.init()`.
Then go through `EventLoop(pythia)`. `write_hepmc3` does all of that for a card's events, and writes
the hadrons to a file.
"""

try:
    import pythia8mc  # noqa: F401
except ImportError as missing:
    raise ImportError("yagi.pythia needs Pythia: pip install pythia8mc") from missing

from ._hepmc3 import write_hepmc3
from ._hook import ShowerHook, replace_shower
from ._loop import EventLoop
from ._settings import configure
from ._source import EventSource, hadronise

__all__ = [
    "EventLoop",
    "EventSource",
    "ShowerHook",
    "configure",
    "hadronise",
    "replace_shower",
    "write_hepmc3",
]
