"""Proton beams: we shower the hard system, and the rest of the event is Pythia's."""

import functools

import numpy as np
import pytest
import yagi
from helpers import MASSES, NO_PHOTONS, finals, new_pythia, started, write_events
from yagi.pythia import EventLoop

PROCESSES = {
    "drell-yan": "WeakSingleBoson:ffbar2gmZ=on 23:onMode=off 23:onIfAny=13 23:mMin=66 23:mMax=116",
    "dijets": "HardQCD:all=on PhaseSpace:pTHatMin=100",
    "tops": "Top:gg2ttbar=on Top:qqbar2ttbar=on",
}
EVENTS = 200


def colliding(process, *settings):
    return new_pythia("Beams:eCM=13000", *PROCESSES[process].split(), *settings)


def hard_events(pythia, events):
    """The lines and the scale of each."""
    blocks, scales = [], []
    assert pythia.init()
    for _ in EventLoop(pythia, events):
        lines = [
            [p.id(), 1 if p.isFinal() else -1 if p.status() == -21 else 2]
            + [max(p.mother1() - 2, 0), max(p.mother2() - 2, 0), p.col(), p.acol()]
            + [p.px(), p.py(), p.pz(), p.e(), p.m(), 0, 9]
            for p in pythia.process.particles()[3:]
        ]
        blocks.append("".join(" ".join(map(str, line)) + "\n" for line in lines))
        scales.append(pythia.process.scale())
    return blocks, scales


def write_process(process, path, events):
    """Writes Pythia's hard events, and gives the card that showers them."""
    blocks, scales = hard_events(colliding(process, "PartonLevel:all=off"), events)
    return write_events(path, blocks, beam=6500, beams="2212 2212", scales=scales)


def summary(pythia, events):
    """For each event: charged particles, emissions of Pythia's in all, and those in decays."""
    counts = []
    for event in EventLoop(pythia, events):
        info = pythia.infoPython()
        counts.append((event.nFinal(True), info.nISR() + info.nFSRinProc(), info.nFSRinRes()))
    return np.array(counts).T


@functools.cache
def charged_with_pythia_alone(process):
    pythia = colliding(process)
    assert pythia.init()
    return summary(pythia, EVENTS)[0].mean()


def attached(route, process, folder, events):
    if route == "replace_shower":
        pythia = colliding(process, *NO_PHOTONS)
        hook = yagi.pythia.replace_shower(pythia)
        assert pythia.init()
        return pythia, hook
    return started(route, write_process(process, folder / "in.lhe", events), folder, *NO_PHOTONS)


@pytest.mark.parametrize("process", PROCESSES)
@pytest.mark.parametrize("route", ["file", "replace_shower"])
def test_an_event_ends_with_pythias_own_multiplicity(route, process, tmp_path):
    pythia, _kept = attached(route, process, tmp_path, EVENTS)
    charged, emissions, in_decays = summary(pythia, EVENTS)
    assert len(charged) >= 0.95 * EVENTS
    assert charged.mean() == pytest.approx(charged_with_pythia_alone(process), rel=0.2)
    assert emissions.mean() > 20 and not in_decays.any()


@pytest.mark.parametrize("route", ["file", "hadronise", "replace_shower"])
def test_without_multiple_interactions_pythia_has_nothing_to_shower(route, tmp_path):
    card = write_process("tops", tmp_path / "in.lhe", 30)
    pythia, _kept = started(route, card, tmp_path, "PartonLevel:MPI=off", *NO_PHOTONS)
    _, emissions, in_decays = summary(pythia, 30)
    assert len(emissions) == 30 and not emissions.any() and not in_decays.any()
    assert sum(p.e() for p in finals(pythia.event)) == pytest.approx(13000)


@pytest.mark.parametrize("is_own", [False, True])
def test_hadronise_gives_the_events_of_the_file_route(is_own, tmp_path):
    card = (
        {"process.kind": "pp-z", **MASSES}
        if is_own
        else write_process("dijets", tmp_path / "in.lhe", 10)
    )
    yagi.run(card, events=10, write=tmp_path / "out.lhe")
    from_file = new_pythia("Beams:frameType=4", f"Beams:LHEF={tmp_path / 'out.lhe'}")
    yagi.pythia.configure(from_file)
    from_source = new_pythia()
    with pytest.warns(match="no fit"):
        _source = yagi.pythia.hadronise(from_source, card, events=10)
        assert from_file.init() and from_source.init()
        counts = [summary(pythia, None).tolist() for pythia in (from_file, from_source)]
    assert counts[0] == counts[1] and np.mean(counts[0][1]) > 20


@pytest.mark.parametrize("final_state_only", [False, True])
def test_one_of_the_two_radiates_from_the_incoming_partons(final_state_only):
    pythia = colliding("drell-yan", "PartonLevel:MPI=off", "HadronLevel:all=off")
    _hook = yagi.pythia.replace_shower(pythia, {"process.final_state_only": final_state_only})
    assert pythia.init()
    ours, theirs = np.mean(
        [(pythia.process.size() - 8, pythia.infoPython().nISR()) for _ in EventLoop(pythia, 50)], 0
    )
    assert (ours == 0 and theirs > 1) if final_state_only else (ours > 1 and theirs == 0)


def test_supplied_incoming_partons_radiate_like_our_own():
    card, count = {"process": {"kind": "pp-h"}}, 4000
    # Nothing radiates above this cutoff, but the scale must be put back.
    (born,) = yagi.generate(card | {"cutoff.q": 12_000}, events=count, record=True)
    born.scale = born.hard_scale
    with pytest.warns(match="no fit"):
        showered = yagi.Shower(card, seed=2)(born, record=True)
    measured = yagi.measure(showered, hadron_collider=True)["log10_boson_pt"]
    mean, error = yagi.run(card, events=count).histograms["log10_boson_pt"].mean
    assert np.nanmean(measured) == pytest.approx(mean, abs=4 * 2**0.5 * error)


def test_a_supplied_target_at_rest_radiates_as_in_any_frame():
    def target_fractions(rapidity):
        mass, up, down = 0.93827, np.exp(rapidity), np.exp(-rapidity)
        # Light-cone momenta of the beams, their partons at x = 0.2 and 0.5, and the boson.
        plus = np.array([14000, mass, 2800, 0, 2800]) * up
        minus = np.array([mass**2 / 14000, mass, 0, mass / 2, mass / 2]) * down
        columns = {
            "pdg": [2212, 2212, 2, -2, 23],
            "status": [-9, -9, -1, -1, 1],
            "pz": (plus - minus) / 2,
            "e": (plus + minus) / 2,
            "m": np.sqrt(plus * minus),
        }
        tiled = {name: np.tile(column, 1000) for name, column in columns.items()}
        hard = yagi.Events(offsets=np.arange(1001) * 5, px=0, py=0, scale=36, **tiled)
        with pytest.warns(match="no fit"):
            showered = yagi.Shower()(hard, record=True)
        return (showered.e - showered.pz)[showered.offsets[:-1] + 3] / minus[1]

    at_rest, moving = target_fractions(0), target_fractions(-4)
    assert at_rest.mean() > 0.51 and at_rest.max() < 1
    assert at_rest.mean() == pytest.approx(moving.mean(), abs=4 * moving.std() * (2 / 1000) ** 0.5)


@pytest.mark.parametrize("route", ["file", "hadronise", "replace_shower"])
@pytest.mark.parametrize("beams", ["11 2212", "2212 11"])
def test_a_lepton_that_scatters_off_a_proton_keeps_its_momentum(route, beams, tmp_path):
    first, second = beams.split()
    settings = f"Beams:idA={first} Beams:idB={second} Beams:eCM=300 PDF:lepton=off".split()
    settings += ["WeakBosonExchange:ff2ff(t:gmZ)=on", "PhaseSpace:Q2Min=100", *NO_PHOTONS]
    if route == "replace_shower":
        pythia = new_pythia(*settings)
        _kept = yagi.pythia.replace_shower(pythia)
        assert pythia.init()
    else:
        blocks, scales = hard_events(new_pythia(*settings, "PartonLevel:all=off"), 50)
        card = write_events(tmp_path / "in.lhe", blocks, beam=150, beams=beams, scales=scales)
        pythia, _kept = started(route, card, tmp_path, *NO_PHOTONS, "SpaceShower:QEDshowerByL=off")
    loop = EventLoop(pythia, 50)
    for event in loop:
        (lepton,) = (p for p in finals(pythia.process) if p.id() == 11)
        assert any(p.id() == 11 and p.pT() == pytest.approx(lepton.pT()) for p in finals(event))
    assert loop.completed >= 48 and loop.failures + loop.skipped <= 2
