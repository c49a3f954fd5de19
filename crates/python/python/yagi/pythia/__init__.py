"""The plug-in to Pythia 8. It needs `pythia8mc`, which you install yourself.

Call `replace_shower` or `hadronise` after Pythia's other settings and before `pythia.init()`, and
keep what it returns for as long as you use that Pythia. Then go through `EventLoop(pythia)`.
"""

try:
    import pythia8mc  # noqa: F401
except ImportError as missing:
    raise ImportError("yagi.pythia needs Pythia: pip install pythia8mc") from missing

from ._hook import ShowerHook, replace_shower
from ._loop import EventLoop
from ._settings import configure
from ._source import EventSource, hadronise

__all__ = ["EventLoop", "EventSource", "ShowerHook", "configure", "hadronise", "replace_shower"]
