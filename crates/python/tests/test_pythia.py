import numpy as np
import pytest
import yagi
from helpers import BEAMS, finals, new_pythia, started, write_events
from yagi.pythia import EventLoop

PROCESSES = {
    91.1876: ["WeakSingleBoson:ffbar2gmZ=on", "23:onMode=off", "23:onIfAny=1 2 3 4 5"],
    189.0: ["WeakDoubleBoson:ffbar2WW=on"],
    240.0: ["HiggsSM:ffbar2HZ=on"],
    365.0: ["Top:ffbar2ttbar(s:gmZ)=on"],
}
# A long-lived particle decays into quarks, and into a Z that decays into polarised taus.
LONG_LIVED = (
    f"{BEAMS}35 2 1 2 0 0 0 0 64 136 120 30 9\n22 1 1 2 0 0 0 0 -64 64 0 0 -1\n"
    "1 1 3 3 501 0 30 0 16 34 0 0 9\n-1 1 3 3 0 501 -30 0 16 34 0 0 9\n"
    "23 2 3 3 0 0 0 0 32 68 60 0 9\n"
    "15 1 7 7 0 0 0 29.947324 16 34 1.777 0.25 -1\n-15 1 7 7 0 0 0 -29.947324 16 34 1.777 0.5 1\n"
)
PAIR = BEAMS + "1 1 1 2 501 0 100 0 0 100 0 0 9\n-1 1 1 2 0 501 -100 0 0 100 0 0 9\n"


@pytest.mark.parametrize("energy", PROCESSES)
@pytest.mark.parametrize("beams", ["PDF:lepton=off", "PDF:lepton=on"])
def test_pythia_hadronises_its_process_with_our_shower(energy, beams):
    pythia = new_pythia("Beams:idA=11", "Beams:idB=-11", f"Beams:eCM={energy}", beams)
    assert all(pythia.readString(setting) for setting in PROCESSES[energy])
    hook = yagi.pythia.replace_shower(pythia, {"variations.up.coupling.factor": 0.6})
    assert pythia.init()
    gluons, weights = [], []
    for _ in range(300):
        assert pythia.next()
        assert sum(p.e() for p in finals(pythia.event)) == pytest.approx(energy, rel=1e-6)
        assert all(p.colType() == 0 for p in finals(pythia.event))
        for p in pythia.process.particles()[5:]:
            daughters = [pythia.process[index] for index in p.daughterList()]
            assert not daughters or sum(d.e() for d in daughters) == pytest.approx(p.e())
        gluons.append(sum(p.isGluon() for p in finals(pythia.process)))
        weights.append(hook.weights["up"])
    assert np.mean(gluons) > 3
    assert np.mean(weights) == pytest.approx(1, abs=4 * np.std(weights) / 300**0.5)


def test_pythia_hadronises_matched_events_with_their_weights():
    changes = {"antenna.qq.c00": 10, "variations.soft.antenna.qq.c00": 0}
    (ours,) = yagi.generate(yagi.card("lep"), events=300, overrides=changes)
    pythia = new_pythia()
    yagi.pythia.configure(pythia, "lep.cmnd")
    source = yagi.pythia.hadronise(pythia, yagi.card("lep"), events=300, overrides=changes)
    assert pythia.init()
    for weight, soft in zip(ours.weight, ours.weights["soft"], strict=True):
        assert pythia.next()
        assert pythia.infoPython().weight() == pytest.approx(weight)
        assert source.weights == {"soft": soft}
        assert sum(p.e() for p in finals(pythia.event)) == pytest.approx(91.1876, rel=1e-6)
    assert ours.weight.min() < 0
    assert not pythia.next()


def test_pythias_taus_fly_before_they_decay():
    process = "WeakSingleBoson:ffbar2gmZ=on", "23:onMode=off", "23:onIfAny=15"
    pythia = new_pythia("Beams:idA=11", "Beams:idB=-11", "Beams:eCM=91.2", *process)
    _hook = yagi.pythia.replace_shower(pythia)
    assert pythia.init()
    flights = [
        p.vProd().pAbs() * tau.m() / tau.pAbs()
        for event in EventLoop(pythia, 500)
        for p in event.particles()
        if p.idAbs() == 16 and (tau := event[p.mother1()]).idAbs() == 15
    ]
    # cτ = 87 μm, and the spread of an exponential is its mean.
    assert np.mean(flights) == pytest.approx(0.087, rel=4 / len(flights) ** 0.5)


@pytest.mark.parametrize("route", ["file", "hadronise", "replace_shower"])
def test_lifetimes_vertices_and_spins_reach_pythia(route, tmp_path):
    card = write_events(tmp_path / "in.lhe", [LONG_LIVED] * 20)
    pythia, _kept = started(route, card, tmp_path, "LesHouches:setLifetime=0")
    loop, gluons = EventLoop(pythia), 0
    for _ in loop:
        found = {p.id(): p for p in pythia.process.particles()}
        assert [found[pdg].tau() for pdg in (35, 15, -15)] == [30, 0.25, 0.5]
        assert [found[pdg].pol() for pdg in (22, 15, -15)] == [-1, -1, 1]
        for p in finals(pythia.process):
            vertex = (0, 0) if p.id() == 22 else (16, 34)
            assert (p.zProd(), p.tProd()) == pytest.approx(vertex)
        gluons += 21 in found
    assert loop.completed == 20 and gluons > 10


def test_hadronise_takes_the_beams_of_the_run(tmp_path):
    """The first electron has radiated, so it cannot stand for the beam."""
    radiated = (
        BEAMS.replace("100 100", "64 64", 1)
        + "1 1 1 2 501 0 80 0 -18 82 0 0 9\n-1 1 1 2 0 501 -80 0 -18 82 0 0 9\n"
    )
    card = write_events(tmp_path / "in.lhe", [radiated, PAIR] * 5)
    pythia, _kept = started("hadronise", card, tmp_path, cmnd="lep.cmnd")
    energies = [sum(p.e() for p in finals(event)) for event in EventLoop(pythia)]
    assert energies == pytest.approx([200] * 10)


def test_hadronise_takes_beams_that_have_radiated(tmp_path):
    whizard = BEAMS.replace(" -1 0", " -9 0") + (
        "11 -1 1 0 0 0 0 0 64 64 0 0 9\n-11 -1 2 0 0 0 0 0 -100 100 0 0 9\n"
        "22 1 1 0 0 0 0 0 36 36 0 0 9\n"
        "1 1 3 4 501 0 80 0 -18 82 0 0 9\n-1 1 3 4 0 501 -80 0 -18 82 0 0 9\n"
    )
    card = write_events(tmp_path / "in.lhe", [whizard] * 3)
    pythia, _kept = started("hadronise", card, tmp_path)
    photons = [p.pz() for _ in EventLoop(pythia) for p in finals(pythia.process) if p.id() == 22]
    assert photons == pytest.approx([36] * 3)


def test_hadronise_gives_pythia_the_model_of_the_file(tmp_path):
    model = (
        "<slha>\nBLOCK QNUMBERS 2001 # new\n 1 0\n 2 3\n 3 1\n 4 0\nBLOCK MASS\n 2001 120\n"
        "DECAY 2001 0.1\n 1.0 2 13 -13\n</slha>\n"
    )
    event = f"{BEAMS}2001 1 1 2 0 0 0 0 64 136 120 0 9\n22 1 1 2 0 0 0 0 -64 64 0 0 9\n"
    card = write_events(tmp_path / "in.lhe", [event] * 3, model)
    pythia, _kept = started("hadronise", card, tmp_path)
    decays = [{p.id() for p in finals(pythia.process)} for _ in EventLoop(pythia)]
    assert decays == [{22, 13, -13}] * 3


def test_a_source_of_batches_alone_takes_the_beams_of_its_first_event():
    pythia = new_pythia("Beams:frameType=5")
    yagi.pythia.configure(pythia)
    source = yagi.pythia.EventSource(yagi.generate(events=5, record=True))
    assert pythia.setLHAupPtr(source) and pythia.init()
    assert [event[0].e() for event in EventLoop(pythia)] == pytest.approx([120] * 5)


def test_the_loop_goes_on_after_a_failure_and_counts_it(tmp_path):
    # Pythia fails the first, which does not conserve charge, and finds no room for masses in the
    # second, which it replaces without a word.
    charged = PAIR.replace("\n1 1", "\n2 1")
    tight = (
        f"{BEAMS}22 1 1 2 0 0 0 0 -99.98 99.98 0 0 9\n"
        "5 1 1 2 501 0 1.4142 0 49.99 50.01 0 0 9\n-5 1 1 2 0 501 -1.4142 0 49.99 50.01 0 0 9\n"
    )
    write_events(tmp_path / "in.lhe", [PAIR, charged, PAIR, tight, charged, PAIR, PAIR])
    settings = "Beams:frameType=4", f"Beams:LHEF={tmp_path / 'in.lhe'}"
    for wanted, completed in (None, 4), (3, 3):
        pythia = new_pythia(*settings)
        assert pythia.init()
        loop = EventLoop(pythia, wanted)
        with pytest.warns(match=f"completed {completed} events, failed 2 and skipped 1"):
            assert len(list(loop)) == completed
        assert (loop.completed, loop.failures, loop.skipped) == (completed, 2, 1)


def test_the_loop_gives_up_on_a_pythia_that_never_succeeds():
    with pytest.raises(RuntimeError, match="pythia.init"):
        list(EventLoop(new_pythia()))
