"""Our shower in place of Pythia's."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pythia8mc

from .. import _card
from .._events import Events
from .._shower import Shower
from ._rows import FINAL, INCOMING, RESONANCE, SHOWERED, Row, rows
from ._settings import read

_HARD_STATUS = {FINAL: 23, RESONANCE: -22, INCOMING: -21}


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
        record = [process[index] for index in range(process.size())]
        # The whole system and the beams come before the hard process.
        start = next(i for i, p in enumerate(record) if p.status() == _HARD_STATUS[INCOMING])
        beams = [particle.mother1() for particle in record[start : start + 2]]
        showered = self._shower(_events(record[start:], start, process.scale()), record=True)
        self.weights = {name: float(weight[0]) for name, weight in showered.weights.items()}
        process.popBack(len(record) - start)
        _append(process, rows(showered), beams)
        return False


def _events(hard: list[Any], start: int, scale: float) -> Events:
    """The hard process, which begins at the index `start` of Pythia's record."""

    def row(p: Any) -> Row:
        is_incoming = p.status() == _HARD_STATUS[INCOMING]
        status = FINAL if p.isFinal() else INCOMING if is_incoming else RESONANCE
        first, last = max(p.mother1() - start, -1), max(p.mother2() - start, -1)
        momentum = p.px(), p.py(), p.pz(), p.e(), p.m()
        return Row(p.id(), status, first, last, p.col(), p.acol(), *momentum, p.tau(), p.pol())

    columns: dict[str, Any] = {
        name: np.array(column)
        for name, column in zip(Row._fields, zip(*map(row, hard), strict=True), strict=True)
    }
    return Events(offsets=[0, len(hard)], scale=scale, **columns)


def _append(process: Any, showered: list[Row], beams: list[int]) -> None:
    """Appends a record by generations, with a particle's daughters side by side, as Pythia needs.

    Nothing is taken from the record before the shower, which may have changed any particle.
    """
    incoming = [index for index, row in enumerate(showered) if row.status == INCOMING]
    # The daughters of each resonance, and under None those of the collision.
    daughters: dict[int | None, list[int]] = {}
    for index, row in enumerate(showered):
        if row.status != INCOMING:
            is_decay = row.mother1 >= 0 and showered[row.mother1].status == RESONANCE
            daughters.setdefault(row.mother1 if is_decay else None, []).append(index)
    order = incoming + daughters[None]
    for index in order:
        order.extend(daughters.get(index, ()))
    place = {index: position for position, index in enumerate(order, process.size())}

    def span(indices: list[int]) -> tuple[int, int]:
        first, last = (place[indices[0]], place[indices[-1]]) if indices else (0, 0)
        return first, last if last != first else 0

    for index in order:
        row = showered[index]
        if row.status == INCOMING:
            mothers, own = (beams[incoming.index(index)], 0), daughters[None]
        else:
            mothers = span([row.mother1] if row.mother1 in daughters else incoming)
            own = daughters.get(index, [])
        scale = process.scale() if row.status == INCOMING else SHOWERED
        family, status = (*mothers, *span(own)), _HARD_STATUS[row.status]
        tags, momentum = (row.colour, row.anticolour), (row.px, row.py, row.pz, row.e, row.m)
        process.append(row.pdg, status, *family, *tags, *momentum, scale, row.spin)
        if row.lifetime:
            process[place[index]].tau(row.lifetime)
    # A decay is where its mother has flown to.
    for index in order:
        if index in daughters and ((mother := process[place[index]]).tau() or mother.hasVertex()):
            for daughter in daughters[index]:
                process[place[daughter]].vProd(mother.vDec())


def replace_shower(
    pythia: Any, card: _card.Card = None, *, seed: int = 1, overrides: _card.Keys | None = None
) -> ShowerHook:
    """Makes Pythia shower its own lepton-collider processes with the shower of this card.

    A card that is a dict gets the charm and bottom masses of Pythia, unless it has its own.
    """
    if card is None or isinstance(card, Mapping):
        masses = {
            "masses.charm": pythia.particleData.m0(4),
            "masses.bottom": pythia.particleData.m0(5),
        }
        card = masses | dict(card or {})
    hook = ShowerHook(pythia, Shower(card, seed=seed, overrides=overrides))
    # Pythia has decayed every resonance when it calls the hook, so none is left for its shower.
    read(pythia, "PartonLevel:FSR = off")
    pythia.addUserHooksPtr(hook)
    return hook
