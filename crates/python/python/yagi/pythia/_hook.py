"""Our shower in place of Pythia's."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pythia8mc

from .. import _card
from .._events import Events
from .._shower import Shower
from ._rows import BEAM, FINAL, INCOMING, RESONANCE, SHOWERED, Row, check_masses, rows
from ._settings import read

_HARD_STATUS = {FINAL: 23, RESONANCE: -22, INCOMING: -21}
_STATUS = {-12: BEAM, -21: INCOMING}


class ShowerHook(pythia8mc.UserHooks):  # type: ignore[misc]
    """Showers each hard process in Pythia's record.

    `weight` is the shower's factor on the last event's weight, which is nearly always 1. `weights`
    has the factor of each variation, to be used in its place.
    """

    def __init__(self, pythia: Any, shower: Shower) -> None:
        super().__init__()
        self._pythia, self._shower = pythia, shower
        self._has_hadron_beam = False
        self.weight = 1.0
        self.weights: dict[str, float] = {}

    def initAfterBeams(self) -> bool:
        """Only now are the beams known, if they come from a file."""
        self._has_hadron_beam = any(map(self._pythia.particleData.isHadron, _beams(self._pythia)))
        if self._pythia.flag("SecondHard:generate"):
            raise ValueError("Yagi cannot shower a second hard process")
        if not self._has_hadron_beam:
            # Pythia has decayed every resonance when it calls the hook: nothing is left for it.
            read(self._pythia, "PartonLevel:FSR = off")
        elif self._shower._has_initial_state():
            # Its showers stay on for the multiple interactions, and must heed our partons' scale.
            read(self._pythia, "SpaceShower:pTmaxMatch = 1")
        return True

    def canVetoProcessLevel(self) -> bool:
        return True

    def doVetoProcessLevel(self, _copy: Any) -> bool:
        process = self._pythia.process
        record = [process[index] for index in range(process.size())]
        # The whole system and the beams come first, and soft collisions have nothing after them.
        start = next((i for i, p in enumerate(record) if p.status() == _HARD_STATUS[INCOMING]), 0)
        self.weight, self.weights = 1.0, dict.fromkeys(self._shower.weight_names, 1.0)
        if not start:
            return False
        beams = record[1:3] if self._has_hadron_beam else []
        hard = _events(beams, record[start:], start, process.scale())
        showered = check_masses(self._shower(hard, record=True), self._shower._card)
        self.weight = float(showered.weight[0])
        self.weights = {name: float(weight[0]) for name, weight in showered.weights.items()}

        origins = [self._origin(particle) for particle in record[start : start + 2]]
        process.popBack(len(record) - start)
        _append(process, rows(showered), origins)
        return False

    def _origin(self, incoming: Any) -> tuple[int, float]:
        """Its mother, and the scale from which Pythia may radiate from it."""
        is_ours = incoming.colType() != 0 and self._shower._has_initial_state()
        return incoming.mother1(), SHOWERED if is_ours else incoming.scale()


def _beams(pythia: Any) -> tuple[int, int]:
    if pythia.mode("Beams:frameType") < 4:
        return pythia.mode("Beams:idA"), pythia.mode("Beams:idB")
    source = pythia.getLHAupPtr()
    return source.idBeamA(), source.idBeamB()


def _events(beams: list[Any], hard: list[Any], start: int, scale: float) -> Events:
    """Any beams, and the hard process, which begins at the index `start` of Pythia's record."""

    def place(mother: int) -> int:
        return mother - start + len(beams) if mother >= start else -1

    def row(p: Any) -> Row:
        status = FINAL if p.isFinal() else _STATUS.get(p.status(), RESONANCE)
        mothers, tags = (place(p.mother1()), place(p.mother2())), (p.col(), p.acol())
        momentum = p.px(), p.py(), p.pz(), p.e(), p.m()
        return Row(p.id(), status, *mothers, *tags, *momentum, p.tau(), p.pol())

    lines = [row(particle) for particle in (*beams, *hard)]
    columns: dict[str, Any] = {
        name: np.array(column)
        for name, column in zip(Row._fields, zip(*lines, strict=True), strict=True)
    }
    return Events(offsets=[0, len(lines)], scale=scale, **columns)


def _append(process: Any, showered: list[Row], origins: list[tuple[int, float]]) -> None:
    """Appends a record by generations, with a particle's daughters side by side, as Pythia needs.

    Nothing is taken from the record before the shower, which may have changed any particle.
    """
    incoming = [index for index, row in enumerate(showered) if row.status == INCOMING]
    # The daughters of each resonance, and under None those of the collision.
    daughters: dict[int | None, list[int]] = {}
    for index, row in enumerate(showered):
        if row.status not in (INCOMING, BEAM):
            is_decay = row.mother1 >= 0 and showered[row.mother1].status == RESONANCE
            daughters.setdefault(row.mother1 if is_decay else None, []).append(index)
    if [bool(showered[i].colour or showered[i].anticolour) for i in incoming] == [True, False]:
        # Pythia looks for a scattered lepton two lines after the incoming one.
        daughters[None].insert(1, daughters[None].pop(0))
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
            beam, scale = origins[incoming.index(index)]
            mothers, own = (beam, 0), daughters[None]
        else:
            mothers = span([row.mother1] if row.mother1 in daughters else incoming)
            own, scale = daughters.get(index, []), SHOWERED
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
    """Makes Pythia shower its hard processes with the shower of this card.

    A card that is a dict gets the charm and bottom masses of Pythia, unless it has its own.
    """
    if card is None or isinstance(card, Mapping):
        masses = {
            "masses.charm": pythia.particleData.m0(4),
            "masses.bottom": pythia.particleData.m0(5),
        }
        card = masses | dict(card or {})
    hook = ShowerHook(pythia, Shower(card, seed=seed, overrides=overrides))
    if pythia.flag("Beams:strictLHEFscale"):
        # The shipped settings are for showered files, and would lose the SCALUP of any other.
        read(pythia, "Beams:setProductionScalesFromLHEF = off")
    pythia.addUserHooksPtr(hook)
    return hook
