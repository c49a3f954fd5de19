"""Our events as Pythia's input."""

import re
from collections import deque
from collections.abc import Iterator
from typing import Any, NamedTuple
from weakref import ref

import numpy as np
import pythia8mc

from .. import _card, _core
from .._events import Events
from .._shower import batches, warn_once
from . import _losses
from ._rows import FINAL, INCOMING, Row, check_masses, rows
from ._settings import configure, kept_by, read
from ._taus import TauHook

_ENDLESS = 10**15
_BATCH_SIZE = 1000
# The tau, and the bosons that Pythia may decay into a pair of them.
_MAY_GIVE_TAUS = 15, 23, 32
_LOST_POLARISATION = (
    "tau pairs from a Z or photon get the wrong polarisation without the user hook of hadronise, "
    f"which another has replaced, or which none of the first {_BATCH_SIZE} events needed"
)


class _Event(NamedTuple):
    particles: list[Row]
    # The scale from which Pythia is to shower each.
    starts: list[float]
    weight: float
    weights: dict[str, float]
    group: int
    scale: float
    hard_scale: float


def _unpack(batches: Iterator[Events], card: _core.Card) -> Iterator[_Event]:
    handover = _core.Handover(card)
    warned: set[str] = set()
    for batch in batches:
        particles, starts, offsets = rows(batch), handover.starts(batch), batch.offsets.tolist()
        warn_once(handover.warnings(), warned)
        for i, weight in enumerate(batch.weight.tolist()):
            own = slice(offsets[i], offsets[i + 1])
            named = {name: float(weights[i]) for name, weights in batch.weights.items()}
            rest = int(batch.group[i]), float(batch.scale[i]), float(batch.hard_scale[i])
            yield _Event(particles[own], starts[own], weight, named, *rest)


class _NoInput:
    def __init__(self) -> None:
        raise ImportError("this Pythia takes no events from Python: install a later pythia8mc")


class EventSource(getattr(pythia8mc, "LHAup", _NoInput)):  # type: ignore[misc]
    """Feeds Pythia with showered events. `weight` and `weights` are those of the last one."""

    def __init__(self, batches: Iterator[Events]) -> None:
        super().__init__()
        self._events = _unpack(batches, self._showered_with())
        self._next = next(self._events, None)
        first = self._next.particles if self._next else []
        self._beams = [(row.pdg, row.e) for row in first if row.status == INCOMING]
        self._group = 0
        self.weight = 0.0
        self.weights: dict[str, float] = {}

    def _showered_with(self) -> _core.Card:
        return _card.checked_card(None, None)

    def setInit(self) -> bool:
        for set_beam, beam in zip((self.setBeamA, self.setBeamB), self._beams, strict=False):
            set_beam(*beam)
        # The mean of the signed weights is the cross section.
        self.setStrategy(-4)
        self.addProcess(1, 1.0, 0.0, 1.0)
        return len(self._beams) == 2

    def setEvent(self, _process: int = 0) -> bool:
        event, self._next = self._next or next(self._events, None), None
        if event is None:
            return False
        self.weight, self.weights, self._group = event.weight, event.weights, event.group
        self.setProcess(1, event.weight, event.scale)
        if event.hard_scale > 0:
            # Multiple interactions start from here.
            self.setScaleShowers(event.hard_scale, event.hard_scale)
        for row, start in zip(event.particles, event.starts, strict=True):
            pdg, status, first, last, *rest = row
            self.addParticle(pdg, status, first + 1, last + 1, *rest, start)
        return True


class _RunSource(EventSource):
    """The events of a run, with its beams and SLHA blocks, and its flavours before the shower."""

    def __init__(self, pythia: Any, card: _core.Card, stream: _core.Stream) -> None:
        self._pythia, self._card, self._stream = ref(pythia), card, stream
        self._hard_flavours: deque[list[int]] = deque()
        self._taus: TauHook | None = None
        self._is_first_event = True
        super().__init__(self._batches())
        self._beams = stream.beams

    def _showered_with(self) -> _core.Card:
        return self._card

    def _batches(self) -> Iterator[Events]:
        for batch in batches(self._stream, _BATCH_SIZE, record=True):
            changed = self._stream.hard_flavours
            self._hard_flavours.extend(changed)
            # A hook has its price, so only the runs that need this one get it.
            finals = np.abs(batch.pdg[batch.status == FINAL])
            if any(changed) and self._taus is None and np.isin(finals, _MAY_GIVE_TAUS).any():
                self._taus = TauHook(self._pythia())
                if self._is_first_event:
                    self._taus._pythia.addUserHooksPtr(self._taus)
            yield check_masses(batch, self._card)

    def setInit(self) -> bool:
        _losses.check_settings(self._pythia())
        blocks = re.findall(r"<slha\b[^>]*>(.*?)</slha>", self._stream.header, re.DOTALL)
        if blocks:
            self.setInfoHeader("slha", "\n".join(blocks))
        return super().setInit()

    def setEvent(self, _process: int = 0) -> bool:
        if self._is_first_event:
            self._is_first_event = False
            _losses.check_onia(self._pythia())
            if self._taus and self._taus._is_in_use:
                _losses.check_other_hooks(self._pythia(), self._taus)
        if not super().setEvent():
            return False
        flavours = self._hard_flavours.popleft()
        if self._taus:
            self._taus._hard_flavours = flavours
            if not self._taus._is_in_use:
                _losses.warn(_LOST_POLARISATION)
        return True


def attach(
    pythia: Any,
    card: _card.Card,
    events: float | None,
    seed: int,
    overrides: _card.Keys | None,
    bands: bool,
) -> tuple[EventSource, _core.Stream]:
    """Makes a card's events Pythia's input."""
    kept, native = kept_by(pythia, "source"), _card.checked_card(card, overrides, bands)
    stream = _core.Stream(native, _card.selection(events, seed, "0/1"))
    stream.drops_beams = True
    source = _RunSource(pythia, native, stream)
    configure(pythia)
    # A file's leptons can have less than the beam's energy, and Pythia then adds the photons.
    read(pythia, "PDF:lepton = on", "Beams:frameType = 5")
    pythia.setLHAupPtr(source)
    kept["source"] = source
    return source, stream


def hadronise(
    pythia: Any,
    card: _card.Card = None,
    *,
    events: float | None = _ENDLESS,
    seed: int = 1,
    overrides: _card.Keys | None = None,
    bands: bool = False,
) -> EventSource:
    """Makes Pythia hadronise this card's events, and shower only what we have not.

    The events end after `events`, if that is given, or with the card's file.
    """
    return attach(pythia, card, events, seed, overrides, bands)[0]
