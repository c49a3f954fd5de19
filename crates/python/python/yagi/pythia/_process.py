"""Pythia's record of the hard process, before and after our shower."""

from typing import Any

import numpy as np

from .._events import Events
from ._rows import BEAM, FINAL, INCOMING, RESONANCE, Row

HARD_STATUS = {FINAL: 23, RESONANCE: -22, INCOMING: -21}
_STATUS = {-12: BEAM, -13: BEAM, -21: INCOMING}
# The kinds of junction that a resonance's anticolour, and its colour, end in when it decays.
_ON_ANTICOLOUR, _ON_COLOUR = 3, 4


def as_events(beams: list[Any], hard: list[Any], start: int, **scales: Any) -> Events:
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
    return Events(offsets=[0, len(lines)], **scales, **columns)


def replace(process: Any, hard: list[Any], showered: list[Row], starts: list[float]) -> None:
    """Puts a showered record in place of the `hard` lines at the end of the process.

    Each line gets the scale from which Pythia is to shower it.
    """
    beams = [particle.mother1() for particle in hard[:2]]
    if not (process.hasHVcols() or process.sizeJunction()):
        process.popBack(len(hard))
        _append(process, showered, starts, beams)
        return

    # All but the final partons keep their order in the shower.
    old = [particle for particle in hard if not (particle.isFinal() and _is_parton(particle.id()))]
    new = [i for i, row in enumerate(showered) if row.status != BEAM][: len(old)]
    _retag_junctions(process, old, [showered[index] for index in new])
    dark_tags = {i: (p.colHV(), p.acolHV()) for i, p in zip(new, old, strict=True)}
    # Pythia lists dark colours by line, and keeps them when the line goes.
    for particle in old:
        if particle.colHV() or particle.acolHV():
            particle.colsHV(0, 0)
    process.popBack(len(hard))
    place = _append(process, showered, starts, beams)
    for index, tags in dark_tags.items():
        if any(tags):
            process[place[index]].colsHV(*tags)


def _is_parton(pdg: int) -> bool:
    return abs(pdg) <= 6 or pdg == 21


def _retag_junctions(process: Any, old: list[Any], new: list[Row]) -> None:
    """Lets the junction in a decay follow the tag that its resonance has after the shower."""
    tags = {}
    for particle, row in zip(old, new, strict=True):
        if row.status == RESONANCE:
            tags[_ON_COLOUR, particle.col()] = row.colour
            tags[_ON_ANTICOLOUR, particle.acol()] = row.anticolour
    for junction in range(process.sizeJunction()):
        if tag := tags.get((process.kindJunction(junction), process.colJunction(junction, 0))):
            process.colJunction(junction, 0, tag)


def _append(
    process: Any, showered: list[Row], starts: list[float], beams: list[int]
) -> dict[int, int]:
    """Appends a record by generations, with a particle's daughters side by side, as Pythia needs.

    It gives the line that each row has become.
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
            mothers, own = (beams[incoming.index(index)], 0), daughters[None]
        else:
            mothers = span([row.mother1] if row.mother1 in daughters else incoming)
            own = daughters.get(index, [])
        family, status = (*mothers, *span(own)), HARD_STATUS[row.status]
        tags, momentum = (row.colour, row.anticolour), (row.px, row.py, row.pz, row.e, row.m)
        process.append(row.pdg, status, *family, *tags, *momentum, starts[index], row.spin)
        if row.lifetime:
            process[place[index]].tau(row.lifetime)
    # A decay is where its mother has flown to.
    for index in order:
        if index in daughters and ((mother := process[place[index]]).tau() or mother.hasVertex()):
            for daughter in daughters[index]:
                process[place[daughter]].vProd(mother.vDec())
    return place
