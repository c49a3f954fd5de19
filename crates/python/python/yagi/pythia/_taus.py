"""The polarisation of taus, which Pythia works out from the flavours that made their mother."""

from collections.abc import Sequence
from typing import Any
from weakref import proxy

import pythia8mc

from ._rows import lines

_TAU, _INCOMING = 15, -21


class TauHook(pythia8mc.UserHooks):  # type: ignore[misc]
    """Gives the incoming lines their flavours from before our shower, for as long as taus decay."""

    def __init__(self, pythia: Any) -> None:
        super().__init__()
        self._pythia = proxy(pythia)
        self._is_in_use = False
        # Those of the event at hand, if our shower has changed them.
        self._hard_flavours: Sequence[int] = ()
        self._showered: dict[int, tuple[int, int, int]] = {}

    def initAfterBeams(self) -> bool:
        self._is_in_use = True
        return True

    def canVetoPartonLevel(self) -> bool:
        return True

    def doVetoPartonLevel(self, _copy: Any) -> bool:
        self._showered = {}
        process = lines(self._pythia.process) if self._hard_flavours else []
        if any(line.idAbs() == _TAU for line in process):
            incoming = [index for index, line in enumerate(process) if line.status() == _INCOMING]
            for index, flavour in zip(incoming, self._hard_flavours, strict=False):
                line = self._pythia.event[index]
                self._showered[index] = line.id(), line.col(), line.acol()
                line.id(flavour)
                # Pythia checks that every line has the tags of its flavour.
                tag, kind = line.col() or line.acol(), line.colType()
                line.cols(tag if kind > 0 else 0, tag if kind in (-1, 2) else 0)
        return False

    def _restore(self, _status: Any) -> None:
        event = self._pythia.event
        for index, (flavour, *tags) in self._showered.items():
            if index < event.size():
                event[index].id(flavour)
                event[index].cols(*tags)
        self._showered = {}

    # An older Pythia cannot pass the status to Python, and so keeps the hard flavours.
    if hasattr(pythia8mc, "PhysicsBase"):
        onEndEvent = _restore
