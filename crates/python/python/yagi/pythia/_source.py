"""Our events as Pythia's input."""

import re
from collections.abc import Iterator
from typing import Any, NamedTuple

import pythia8mc

from .. import _card, _core
from .._events import Events
from .._shower import batches
from ._rows import INCOMING, SHOWERED, Row, check_masses, rows
from ._settings import configure, read

_ENDLESS = 10**15
_BATCH_SIZE = 1000


class _Event(NamedTuple):
    particles: list[Row]
    weight: float
    weights: dict[str, float]
    group: int
    scale: float
    hard_scale: float


def _unpack(batches: Iterator[Events]) -> Iterator[_Event]:
    for batch in batches:
        particles, offsets = rows(batch), batch.offsets.tolist()
        for i, weight in enumerate(batch.weight.tolist()):
            named = {name: float(weights[i]) for name, weights in batch.weights.items()}
            rest = int(batch.group[i]), float(batch.scale[i]), float(batch.hard_scale[i])
            yield _Event(particles[offsets[i] : offsets[i + 1]], weight, named, *rest)


class EventSource(pythia8mc.LHAup):  # type: ignore[misc]
    """Feeds Pythia with showered events. `weight` and `weights` are those of the last one."""

    def __init__(self, batches: Iterator[Events]) -> None:
        super().__init__()
        self._events = _unpack(batches)
        self._next = next(self._events, None)
        first = self._next.particles if self._next else []
        self._beams = [(row.pdg, row.e) for row in first if row.status == INCOMING]
        self._slha = ""
        self._group = 0
        self.weight = 0.0
        self.weights: dict[str, float] = {}

    def setInit(self) -> bool:
        for set_beam, beam in zip((self.setBeamA, self.setBeamB), self._beams, strict=False):
            set_beam(*beam)
        # The mean of the signed weights is the cross section.
        self.setStrategy(-4)
        self.addProcess(1, 1.0, 0.0, 1.0)
        if self._slha:
            self.setInfoHeader("slha", self._slha)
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
        for pdg, status, first, last, *rest in event.particles:
            self.addParticle(pdg, status, first + 1, last + 1, *rest, SHOWERED)
        return True


def attach(
    pythia: Any,
    card: _card.Card,
    events: float | None,
    seed: int,
    overrides: _card.Keys | None,
    bands: bool,
) -> tuple[EventSource, _core.Stream]:
    """Makes a card's events Pythia's input, with the run's beams and SLHA blocks."""
    native = _card.checked_card(card, overrides, bands)
    stream = _core.Stream(native, _card.selection(events, seed, "0/1"))
    stream.drops_beams = True
    showered = batches(stream, _BATCH_SIZE, record=True)
    source = EventSource(check_masses(batch, native) for batch in showered)
    source._beams = stream.beams
    source._slha = "\n".join(re.findall(r"<slha\b[^>]*>(.*?)</slha>", stream.header, re.DOTALL))
    configure(pythia)
    # A file's leptons can have less than the beam's energy, and Pythia then adds the photons.
    read(pythia, "PDF:lepton = on", "Beams:frameType = 5")
    pythia.setLHAupPtr(source)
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
    """Makes Pythia hadronise this card's events, and shower only what it adds itself.

    The events end after `events`, if that is given, or with the card's file.
    """
    return attach(pythia, card, events, seed, overrides, bands)[0]
