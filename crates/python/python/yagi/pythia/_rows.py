"""Particles on their way to Pythia."""

import warnings
from typing import Any, NamedTuple

import numpy as np

from .. import _core
from .._events import Events

FINAL, RESONANCE, INCOMING, BEAM = 1, 2, -1, -9


class Row(NamedTuple):
    """A line of a Les Houches event, with mothers that count from 0."""

    pdg: int
    status: int
    mother1: int
    mother2: int
    colour: int
    anticolour: int
    px: float
    py: float
    pz: float
    e: float
    m: float
    lifetime: float
    spin: float


def rows(events: Events) -> list[Row]:
    return list(map(Row, *(getattr(events, name).tolist() for name in Row._fields)))


def lines(record: Any) -> list[Any]:
    """The particles of one of Pythia's records themselves, and no copies."""
    return [record[index] for index in range(record.size())]


def check_masses(events: Events, card: _core.Card) -> Events:
    """The same events, with a warning if masses on the card would save some from Pythia."""
    is_massless = (events.m == 0) & (np.abs(events.pdg) // 2 == 2) & (events.status == FINAL)
    if is_massless.any() and not card.has_quark_masses():
        warnings.warn(
            "Pythia fails a few events with massless charm or bottom quarks: "
            "set masses.charm = 1.5 and masses.bottom = 4.8",
            stacklevel=2,
        )
    return events
