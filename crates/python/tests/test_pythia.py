from pathlib import Path

import numpy as np
import pytest
import pythia8mc
import yagi
import yagi.pythia

CARDS = Path(__file__).parents[2] / "cli/cards"
PROCESSES = {
    91.1876: ["WeakSingleBoson:ffbar2gmZ=on", "23:onMode=off", "23:onIfAny=1 2 3 4 5"],
    189.0: ["WeakDoubleBoson:ffbar2WW=on"],
    240.0: ["HiggsSM:ffbar2HZ=on"],
}


def new_pythia(*settings):
    pythia = pythia8mc.Pythia("", False)
    assert all(pythia.readString(setting) for setting in ("Print:quiet=on", *settings))
    return pythia


def finals(event):
    return [particle for particle in event.particles() if particle.isFinal()]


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
    (ours,) = yagi.generate(CARDS / "lep.toml", events=300, overrides=changes)
    pythia = new_pythia()
    assert pythia.readFile(str(CARDS / "lep.cmnd"))
    source = yagi.pythia.hadronise(pythia, CARDS / "lep.toml", events=300, overrides=changes)
    assert pythia.init()
    for weight, soft in zip(ours.weight, ours.weights["soft"], strict=True):
        assert pythia.next()
        assert pythia.infoPython().weight() == pytest.approx(weight)
        assert source.weights == {"soft": soft}
        assert sum(p.e() for p in finals(pythia.event)) == pytest.approx(91.1876, rel=1e-6)
    assert ours.weight.min() < 0
    assert not pythia.next()
