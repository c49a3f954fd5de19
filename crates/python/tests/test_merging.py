"""Merging, POWHEG's veto and event files in place of a card, on each route through Python."""

import warnings
from pathlib import Path

import numpy as np
import pylhe
import pytest
import yagi
import yagi.pythia
from helpers import new_pythia

EXAMPLES = Path(__file__).parents[3] / "docs/examples"
FILES = [EXAMPLES / "z0.lhe", EXAMPLES / "z1.lhe"]
MERGED = {"pdf.set": "mstw2008lo", "merging": {"method": "ckkw-l", "partons": 1, "scale": 15}}
PARTONS = "PartonLevel:MPI = off", "HadronLevel:all = off"


def test_files_and_names_stand_for_cards(capsys):
    results = yagi.run(FILES)
    assert "CKKW-L merging" in capsys.readouterr().err
    shares = [share.value for share in results.multiplicities.values()]
    assert len(shares) == 2 and sum(shares) == pytest.approx(results.cross_section.value)
    assert yagi.run(yagi.card_for(*FILES)).fields == results.fields
    assert yagi.run(EXAMPLES / "powheg.lhe").card["process"]["start"] == "powheg"
    assert yagi.run("lep", events=10).card["process"]["kind"] == "ee-qq"


def test_the_events_that_are_kept_have_the_cross_section():
    expected = yagi.run(FILES).cross_section.value
    (batch,) = yagi.generate(FILES)
    assert len(batch) < 120 and batch.weight.all()
    assert batch.weight.mean() == pytest.approx(expected)

    pythia = new_pythia(*PARTONS)
    yagi.pythia.hadronise(pythia, FILES)
    assert pythia.init() and len(list(yagi.pythia.EventLoop(pythia))) == len(batch)
    assert 1e9 * pythia.infoPython().sigmaGen() == pytest.approx(expected)


def given(path, copies):
    events = list(pylhe.LHEFile.fromfile(path).events) * copies
    lines = [particle for event in events for particle in event.particles]
    names = {"pdg": "id", "colour": "color1", "anticolour": "color2"}
    names |= {name: name for name in ("status", "px", "py", "pz", "e", "m")}
    return yagi.Events(
        offsets=np.cumsum([0, *(len(event.particles) for event in events)]),
        **{ours: [getattr(line, theirs) for line in lines] for ours, theirs in names.items()},
        mother1=[line.mother1 - 1 for line in lines],
        mother2=[line.mother2 - 1 for line in lines],
        weight=[event.eventinfo.weight for event in events],
        scale=[event.eventinfo.scale for event in events],
        alpha_s=[event.eventinfo.aqcd for event in events],
    )


def test_given_events_and_pythias_get_the_weights_of_a_run(tmp_path):
    runs = [yagi.run(FILES, seed=seed, overrides=MERGED | {"cutoff.q": 4}) for seed in range(10)]
    expected = np.mean([run.multiplicities[1].value for run in runs])
    card = {key: runs[0].card[key] for key in ("coupling", "cutoff", "masses")} | MERGED

    showered = yagi.Shower(card | {"process.kind": "pp-z"})(given(FILES[1], 10))
    assert (showered.weight == 0).any()
    assert showered.weight.mean() == pytest.approx(expected, rel=0.15)

    head, _, rest = FILES[1].read_text().partition("<event>")
    body = "<event>" + rest.replace("</LesHouchesEvents>", "")
    (tmp_path / "z1.lhe").write_text(head + 10 * body + "</LesHouchesEvents>\n")
    pythia = new_pythia("Beams:frameType = 4", f"Beams:LHEF = {tmp_path / 'z1.lhe'}", *PARTONS)
    hook = yagi.pythia.replace_shower(pythia, card)
    assert pythia.init()
    with warnings.catch_warnings(action="ignore"):
        weights = [
            hook.weight * pythia.infoPython().weight() for _ in yagi.pythia.EventLoop(pythia)
        ]
    assert 1e9 * pythia.infoPython().sigmaGen() == pytest.approx(sum(weights) / 600, rel=0.02)
    assert sum(weights) / 600 == pytest.approx(expected, rel=0.15)


def test_a_merging_without_its_scale_says_so():
    with pytest.raises(ValueError, match=r"merging\.scale: must be set"):
        yagi.Shower({"process.kind": "pp-z", "merging.method": "ckkw-l"})(given(FILES[0], 1))


def test_a_shower_that_takes_nothing_ends_pythias_run():
    tops = "Beams:idA = 11", "Beams:idB = -11", "Beams:eCM = 500", "PDF:lepton = off"
    pythia = new_pythia(*tops, "Top:ffbar2ttbar(s:gmZ) = on", "6:mayDecay = off", *PARTONS)
    yagi.pythia.replace_shower(pythia, {"shower.kind": "nll"})
    assert pythia.init()
    with warnings.catch_warnings(action="ignore"), pytest.raises(ValueError, match="no part"):
        list(yagi.pythia.EventLoop(pythia, 200))


def test_merged_events_have_pythias_usual_underlying_event(tmp_path):
    def interactions(path, *settings):
        counts = []
        for seed in range(1, 4):
            pythia = new_pythia("HadronLevel:all = off", "Beams:frameType = 4", *settings)
            for setting in f"Beams:LHEF = {path}", "Random:setSeed = on", f"Random:seed = {seed}":
                assert pythia.readString(setting)
            assert pythia.init()
            counts += [pythia.infoPython().nMPI() for _ in yagi.pythia.EventLoop(pythia)]
        return np.mean(counts), np.std(counts) / np.sqrt(len(counts))

    yagi.run(FILES, write=tmp_path / "merged.lhe")
    shipped = (line for line in yagi.card("lhc-z.cmnd").splitlines() if line[:1].isalpha())
    ours, theirs = interactions(tmp_path / "merged.lhe", *shipped), interactions(FILES[0])
    print(f"multiple interactions: {ours}, and {theirs} behind Pythia's shower")
    assert ours[0] == pytest.approx(theirs[0], abs=4 * np.hypot(ours[1], theirs[1])) and ours[0] > 7
