"""Pythia showers its own decays, and nothing of ours."""

import numpy as np
import pytest
import yagi
from helpers import (
    BEAMS,
    MASSES,
    NO_PHOTONS,
    TOPS,
    finals,
    mean_charged,
    new_pythia,
    radiating_decays,
    started,
    write_events,
)
from yagi.pythia import EventLoop

HIGGS = "25 1 1 2 0 0 0 0 0 125 125 0 9\n"
QUARKS = "1 1 {0} 501 0 37.5 0 0 37.5 0 0 9\n-1 1 {0} 0 501 -37.5 0 0 37.5 0 0 9\n"
UNDECAYED = BEAMS + HIGGS + QUARKS.format("1 2")
# Quarks from the collision and from a listed Z, beside a Higgs boson that is not decayed.
MIXED = (
    f"{BEAMS}{HIGGS}23 2 1 2 0 0 0 0 0 50 50 0 9\n"
    "2 1 4 4 502 0 0 25 0 25 0 0 9\n-2 1 4 4 0 502 0 -25 0 25 0 0 9\n"
) + QUARKS.format("1 2").replace("37.5", "12.5")
ROUTES = ["file", "hadronise"]


@pytest.mark.parametrize("route", [*ROUTES, "replace_shower"])
def test_an_undecayed_higgs_boson_gets_its_shower(route, tmp_path):
    """Pythia alone has 41.9 ± 0.6 charged particles, and 31.4 if nobody showers the decay."""
    card = write_events(tmp_path / "in.lhe", [UNDECAYED] * 1000)
    pythia, _kept = started(route, card, tmp_path)
    assert mean_charged(pythia)[0] == pytest.approx(40, abs=2.5)


@pytest.mark.parametrize("cmnd", ["pythia.cmnd", "lep.cmnd"])
@pytest.mark.parametrize("route", [*ROUTES, "replace_shower"])
def test_in_a_mixed_event_only_pythias_own_decay_radiates(route, cmnd, tmp_path):
    # So high a cutoff leaves Pythia much room below it.
    card = write_events(tmp_path / "in.lhe", [MIXED] * 100) | {"cutoff.q": 4}
    pythia, _kept = started(route, card, tmp_path, "25:onMode=off", "25:onIfAny=5", cmnd=cmnd)
    loop = EventLoop(pythia)
    origins = [origin for event in loop for origin in radiating_decays(event)]
    assert loop.completed == 100
    if route == "replace_shower":
        assert origins == []
    else:
        assert set(origins) == {25} and len(origins) > 1000


@pytest.mark.parametrize("route", [*ROUTES, "replace_shower"])
def test_decayed_tops_have_our_shower_alone(route, tmp_path):
    card = write_events(tmp_path / "in.lhe", [TOPS] * 100, beam=250)
    pythia, _kept = started(route, card, tmp_path, *NO_PHOTONS)
    loop, origins, sources = EventLoop(pythia), [], []
    for event in loop:
        origins += radiating_decays(event)
        process = pythia.process
        sources += [process[p.mother1()].id() for p in finals(process) if p.isGluon()]
    assert loop.completed == 100
    assert set(origins) == (set() if route == "replace_shower" else {-24})
    # The collision, both tops and the W⁺ have each radiated more than a gluon in an event.
    assert all(sources.count(pdg) > 100 for pdg in (11, 6, -6, 24))


@pytest.mark.parametrize("route", ROUTES)
def test_undecayed_tops_radiate_with_us_and_decay_with_pythia(route, tmp_path):
    tops = "".join(TOPS.splitlines(keepends=True)[:4]).replace("6 2 1 2", "6 1 1 2")
    card = write_events(tmp_path / "in.lhe", [tops] * 100, beam=250)
    pythia, _kept = started(route, card, tmp_path)
    loop, origins, gluons = EventLoop(pythia), [], 0
    for event in loop:
        origins += radiating_decays(event)
        gluons += sum(p.isGluon() for p in finals(pythia.process))
    assert loop.completed == 100 and gluons > 100
    assert set(origins) == {6, -6, 24, -24}


@pytest.mark.parametrize("kind", ["ee-qq", "h-gg"])
def test_our_own_events_become_the_hadrons_of_a_pythia_without_showers(kind, tmp_path):
    card = {"process.kind": kind, "cutoff.q": 3, **MASSES}
    yagi.run(card, events=200, write=tmp_path / "own.lhe")
    file = "Beams:frameType=4", f"Beams:LHEF={tmp_path / 'own.lhe'}"
    without = new_pythia(*file, "PartonLevel:FSR=off", "PartonLevel:ISR=off")
    from_file, from_source = new_pythia(*file), new_pythia()
    yagi.pythia.configure(from_file)
    _source = yagi.pythia.hadronise(from_source, card, events=200)
    assert without.init() and from_file.init() and from_source.init()
    expected = mean_charged(without)
    assert mean_charged(from_file) == expected
    origins = [origin for event in EventLoop(from_source) for origin in radiating_decays(event)]
    assert origins == []


@pytest.mark.parametrize("route", ROUTES)
def test_pythia_takes_massless_charm_and_bottom(route, tmp_path):
    """With its default settings it would skip 40% of these."""
    yagi.run({"process.kind": "ee-qq", "cutoff.q": 90}, events=1000, write=tmp_path / "in.lhe")
    card = {"process": {"kind": "lhe", "file": tmp_path / "in.lhe", "start": "phase-space"}}
    with pytest.warns(match="massless charm"):
        pythia, _kept = started(route, card, tmp_path)
    gluons = [sum(p.isGluon() for p in finals(pythia.process)) for _ in EventLoop(pythia)]
    assert len(gluons) > 980 and np.mean(gluons) > 3
