"""Photons and the first jet of a W in the plug-in, for pytest."""

from typing import Any

import numpy as np
import pytest
from plugin_fixtures import MASSES, NO_MPI, PARTONS, Card, Output, card, events
from plugin_setup import CARDS, plug_in, started

__all__ = ["card"]

PHOTONS = MASSES + "process.kind = 'lhe'\npdf.set = 'mstw2008lo'\nshower.photons = 'all'\n"
LEPTONS = ["Beams:idA = 11", "Beams:idB = -11", "PDF:lepton = off", *PARTONS]
Z = [*LEPTONS, "Beams:eCM = 91.19", "WeakSingleBoson:ffbar2gmZ = on", "23:onMode = off"]
W = ["Beams:eCM = 13000", "WeakSingleBoson:ffbar2W = on", "24:onMode = off", "24:onIfAny = 13"]


def photons(event: list[Any]) -> list[Any]:
    return [it for it in event if it.id() == 22 and it.isFinal()]


def test_muons_get_our_photons_and_not_pythias(card: Card) -> None:
    muons, count = [*Z, "23:onIfAny = 13"], 3000
    ours = [photons(event) for event in events(started(muons + card(PHOTONS)), count)]
    assert all(photon.scale() == 0 for event in ours for photon in event)
    # The exact first order has 0.308 photons above 0.1 GeV.
    hard = sum(photon.e() > 0.1 for event in ours for photon in event)
    assert hard == pytest.approx(0.308 * count, abs=4 * np.sqrt(0.308 * count))


def test_tops_with_photons_pass_pythias_checks(card: Card, capfd: Output) -> None:
    tops = ["Beams:eCM = 13000", "Top:gg2ttbar = on", *NO_MPI, "SpaceShower:QEDshowerByQ = off"]
    pythia, mothers = started(tops + card(PHOTONS)), set()
    for event in events(pythia, 300):
        radiated = [
            it for it in event if it.id() == 22 and it.statusAbs() == 51 and it.scale() == 0
        ]
        mothers |= {event[photon.mother1()].idAbs() for photon in radiated}
    assert {2, 11, 13} <= mothers and not mothers & {12, 14, 16}
    pythia.stat()
    assert "check of event revealed" not in capfd.readouterr().out


def test_a_w_has_pythias_tail() -> None:
    def above_100_gev(settings: list[str]) -> int:
        quick = [*NO_MPI, *PARTONS, "PartonLevel:FSR = off", "PartonLevel:Remnants = off"]
        pythia, count = started([*W, *quick, "Check:event = off", *settings]), 0
        for _ in range(60_000):
            assert pythia.next()
            count += pythia.event[pythia.event[5].iBotCopyId()].pT() > 100
        return count

    ours, theirs = above_100_gev(plug_in(CARDS / "lhc-z.toml")), above_100_gev([])
    print(f"W bosons above 100 GeV: {ours}, and {theirs} with Pythia's shower")
    assert theirs > 600 and ours == pytest.approx(theirs, rel=0.25)
