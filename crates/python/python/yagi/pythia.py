"""The plug-in to Pythia 8. It needs `pythia8mc`, which you install yourself.

Call either function after Pythia's other settings and before `pythia.init()`. Then loop over
`pythia.next()` and read `pythia.event` as usual. Keep what the function returns for as long as you
use that Pythia.
"""

import warnings
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from . import _card
from ._events import Events, Shower, generate

try:
    import pythia8mc
except ImportError as missing:
    raise ImportError("yagi.pythia needs Pythia: pip install pythia8mc") from missing

__all__ = ["EventSource", "ShowerHook", "hadronise", "replace_shower"]

_FINAL, _RESONANCE, _INCOMING = 1, 2, -1
# Pythia's record starts with the whole system and the two beams.
_FIRST = 3
_HARD_STATUS = {_FINAL: 23, _RESONANCE: -22, _INCOMING: -21}
_ENDLESS = 10**15


def _rows(events: Events) -> list[tuple[Any, ...]]:
    """The particles, on their way to Pythia."""
    if np.any((events.m == 0) & (np.abs(events.pdg) // 2 == 2)):
        warnings.warn(
            "Pythia drops some events with massless charm or bottom quarks: "
            "set masses.charm = 1.5 and masses.bottom = 4.8",
            stacklevel=2,
        )
    names = "pdg status mother1 mother2 colour anticolour px py pz e m".split()
    return list(zip(*(getattr(events, name).tolist() for name in names), strict=True))


def _configure(pythia: Any, *settings: str) -> None:
    for setting in ("PartonLevel:FSR = off", *settings):
        pythia.readString(setting)


class ShowerHook(pythia8mc.UserHooks):  # type: ignore[misc]
    """Showers each hard process in Pythia's record.

    `weights` has the factor of each variation on the last event's weight.
    """

    def __init__(self, pythia: Any, shower: Shower) -> None:
        super().__init__()
        self._pythia, self._shower = pythia, shower
        self.weights: dict[str, float] = {}

    def canVetoProcessLevel(self) -> bool:
        return True

    def doVetoProcessLevel(self, _copy: Any) -> bool:
        process = self._pythia.process
        hard = [process[index] for index in range(_FIRST, process.size())]
        showered = self._shower(self._events(hard, process.scale()), record=True)
        self.weights = {name: float(weight[0]) for name, weight in showered.weights.items()}
        # The shower keeps the other particles in order, and τ decays need their polarisation.
        spins = [p.pol() for p in hard if not (p.isFinal() and (p.isQuark() or p.isGluon()))]
        process.popBack(len(hard))
        self._append(process, _rows(showered), spins)
        return False

    def _events(self, hard: list[Any], scale: float) -> Events:
        def status(particle: Any) -> int:
            return (
                _FINAL
                if particle.isFinal()
                else _INCOMING
                if particle.status() == -21
                else _RESONANCE
            )

        pdg, state, first, last, colour, anticolour, px, py, pz, e, m = np.array(
            [
                [p.id(), status(p), p.mother1(), p.mother2(), p.col(), p.acol()]
                + [p.px(), p.py(), p.pz(), p.e(), p.m()]
                for p in hard
            ]
        ).T
        return Events(
            offsets=[0, len(hard)],
            pdg=pdg,
            status=state,
            mother1=np.maximum(first - _FIRST, -1),
            mother2=np.maximum(last - _FIRST, -1),
            colour=colour,
            anticolour=anticolour,
            px=px,
            py=py,
            pz=pz,
            e=e,
            m=m,
            scale=scale,
        )

    @staticmethod
    def _append(process: Any, rows: list[tuple[Any, ...]], spins: list[float]) -> None:
        """Appends the record with each particle's daughters side by side, as Pythia needs."""
        order = [index for index, row in enumerate(rows) if row[1] == _INCOMING]
        for mother in order:
            order.extend(index for index, row in enumerate(rows) if row[2] == mother)
        place = {index: _FIRST + position for position, index in enumerate(order)}
        for position, index in enumerate(order):
            pdg, status, first, last, *rest = rows[index]
            mothers = (
                (place[first], place[last] * (last != first)) if first >= 0 else (position + 1, 0)
            )
            daughters = [place[i] for i, row in enumerate(rows) if row[2] <= index <= row[3]] or [0]
            spin = spins[index] if index < len(spins) else 9.0
            family = (*mothers, min(daughters), max(daughters))
            process.append(pdg, _HARD_STATUS[status], *family, *rest, process.scale(), spin)


def replace_shower(
    pythia: Any, card: _card.Card = None, *, seed: int = 1, overrides: _card.Keys | None = None
) -> ShowerHook:
    """Makes Pythia shower its own lepton-collider processes with the shower of this card.

    Unless the card is a file or says otherwise, gluons split into quarks with Pythia's masses.
    """
    if card is None or isinstance(card, Mapping):
        masses = {
            "masses.charm": pythia.particleData.m0(4),
            "masses.bottom": pythia.particleData.m0(5),
        }
        card = masses | dict(card or {})
    hook = ShowerHook(pythia, Shower(card, seed=seed, overrides=overrides))
    _configure(pythia)
    pythia.addUserHooksPtr(hook)
    return hook


class EventSource(pythia8mc.LHAup):  # type: ignore[misc]
    """Feeds Pythia with showered events. `weight` and `weights` are those of the last one."""

    def __init__(self, batches: Iterator[Events]) -> None:
        super().__init__()
        self._events = self._unpack(batches)
        self._next = next(self._events, None)
        self.weight = 0.0
        self.weights: dict[str, float] = {}

    @staticmethod
    def _unpack(batches: Iterator[Events]) -> Iterator[tuple[Any, float, float, dict[str, float]]]:
        for batch in batches:
            rows, offsets = _rows(batch), batch.offsets.tolist()
            for i, (weight, scale) in enumerate(zip(batch.weight, batch.scale, strict=True)):
                named = {name: float(weights[i]) for name, weights in batch.weights.items()}
                yield rows[offsets[i] : offsets[i + 1]], float(weight), float(scale), named

    def setInit(self) -> bool:
        beams = [row for row in self._next[0] if row[1] == _INCOMING] if self._next else []
        for set_beam, beam in zip((self.setBeamA, self.setBeamB), beams, strict=False):
            set_beam(beam[0], beam[9])
        # The mean of the signed weights is the cross section.
        self.setStrategy(-4)
        self.addProcess(1, 1.0, 0.0, 1.0)
        return len(beams) == 2

    def setEvent(self, _process: int = 0) -> bool:
        event, self._next = self._next or next(self._events, None), None
        if event is None:
            return False
        rows, self.weight, scale, self.weights = event
        self.setProcess(1, self.weight, scale)
        for pdg, status, first, last, *rest in rows:
            self.addParticle(pdg, status, first + 1, last + 1, *rest)
        return True


def hadronise(
    pythia: Any,
    card: _card.Card = None,
    *,
    events: float | None = _ENDLESS,
    seed: int = 1,
    overrides: _card.Keys | None = None,
    bands: bool = False,
) -> EventSource:
    """Makes Pythia hadronise this card's own lepton-collider events, matched and showered.

    After `events`, if that is given, `pythia.next()` is false.
    """
    batches = generate(
        card,
        events=events,
        seed=seed,
        overrides=overrides,
        bands=bands,
        batch_size=1000,
        record=True,
    )
    source = EventSource(batches)
    _configure(pythia, "PartonLevel:ISR = off", "PDF:lepton = off", "Beams:frameType = 5")
    pythia.readString("LesHouches:setQuarkMass = 0")
    pythia.setLHAupPtr(source)
    return source
