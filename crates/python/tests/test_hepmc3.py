"""Hadronised events in a HepMC3 file."""

import warnings
from pathlib import Path

import numpy as np
import pyhepmc
import pytest
import yagi
from helpers import BEAMS, MASSES, TOPS, finals, new_pythia, write_events
from numpy.testing import assert_allclose
from yagi.pythia import EventLoop, hadronise, write_hepmc3

FAULTS = Path(__file__).parents[2] / "cli/tests/fixtures/faults"
MUONS = "13 1 1 2 0 0 100 0 0 100 0 0 9\n-13 1 1 2 0 0 -100 0 0 100 0 0 9\n"


def written(card, path, *settings, **options):
    count = write_hepmc3(new_pythia(*settings), card, path, **options)
    with pyhepmc.open(path) as file:
        records = list(file)
    assert len(records) == count
    return records


def assert_cross_sections(record, results):
    predictions = [results, *(results.variations[name] for name in record.weight_names[1:])]
    found = record.cross_section
    for place, prediction in enumerate(predictions):
        value, error = prediction.cross_section
        assert found.xsec(place) == pytest.approx(value, rel=1e-7)
        assert found.xsec_err(place) == pytest.approx(error, rel=1e-5, abs=1e-7 * value)


def test_the_file_has_pythias_record(tmp_path):
    card = write_events(tmp_path / "in.lhe", [TOPS] * 10, beam=250)
    records, pythia = written(card, tmp_path / "out.hepmc3.gz"), new_pythia()
    _source = hadronise(pythia, card)
    assert pythia.init()
    for record, event in zip(records, EventLoop(pythia), strict=True):
        assert len(record.particles) == event.size() - 1
        found = [
            (p.pid, p.momentum.px, p.production_vertex.position.z)
            for p in record.particles
            if p.status == 1
        ]
        expected = [(p.id(), p.px(), p.zProd()) for p in finals(event)]
        assert_allclose(sorted(found), sorted(expected), atol=1e-9)


def test_weights_of_the_shower_come_with_their_cross_sections(tmp_path):
    card = {"process.kind": "pp-z", "variations": {"a b": {"pdf.factor": 2}}, **MASSES}
    with pytest.warns(match="no fit") as caught:
        records = written(card, tmp_path / "out.hepmc3", "PartonLevel:MPI=off", events=50)
        results, (events,) = yagi.run(card, events=50), yagi.generate(card, events=50)
    # Incoming quarks leave massless ones behind, about which the card can do nothing.
    assert np.any((np.abs(events.pdg) == 4) & (events.m == 0))
    assert not any("set masses" in str(warning.message) for warning in caught)
    for record in records:
        assert record.weight("a_b") == pytest.approx(events.weights["a b"][record.event_number])
    found = records[-1].cross_section
    assert_allclose([found.xsec(1), found.xsec_err(1)], results.variations["a b"].cross_section)


def test_groups_count_as_one_event_across_batches_and_the_header_gives_the_scale(tmp_path):
    def event(weight):
        named = f"<rwgt><wgt id='v'>{weight**2}</wgt></rwgt>"
        return f"<event>\n4 1 {weight} 200 0.0078 0.118\n{BEAMS}{MUONS}{named}\n</event>\n"

    weights = np.random.default_rng(1).uniform(-1, 3, (400, 3))
    groups = "".join(f"<eventgroup>\n{''.join(map(event, w))}</eventgroup>\n" for w in weights)
    card = write_events(tmp_path / "in.lhe", [])
    text = (tmp_path / "in.lhe").read_text()
    (tmp_path / "in.lhe").write_text(text.replace("</init>\n", f"</init>\n{groups}"))
    records = written(card, tmp_path / "out.hepmc3")
    assert [record.event_number for record in records] == np.repeat(range(400), 3).tolist()
    assert records[-1].cross_section.xsec() == pytest.approx(10)
    assert_cross_sections(records[-1], yagi.run(card))


@pytest.mark.parametrize("name", ["hepmc-variation-xs", "weight-missing"])
def test_a_files_weights_have_the_cross_sections_of_a_run(name, tmp_path):
    card = {"process": {"kind": "lhe", "file": FAULTS / f"{name}.lhe"}, **MASSES}
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        assert_cross_sections(written(card, tmp_path / "out.hepmc3")[-1], yagi.run(card))


def test_spins_and_lifetimes_are_kept(tmp_path):
    decay = (
        "23 2 1 2 0 0 0 0 0 200 200 0.25 9\n"
        "13 1 3 3 0 0 100 0 0 100 0 0 -1\n-13 1 3 3 0 0 -100 0 0 100 0 0 1\n"
    )
    (record,) = written(write_events(tmp_path / "in.lhe", [BEAMS + decay]), tmp_path / "out.hepmc3")
    muon = next(particle for particle in record.particles if particle.pid == 13)
    assert muon.attributes["spin"].astype(int) == -1
    assert muon.production_vertex.position.t == pytest.approx(0.25)


def test_of_very_many_weights_only_the_last_event_lists_the_cross_sections(tmp_path):
    card = write_events(tmp_path / "in.lhe", [BEAMS + MUONS] * 3)
    named = "".join(f"<wgt id='{factor}'>{factor}</wgt>" for factor in range(1, 1200))
    text = (tmp_path / "in.lhe").read_text()
    (tmp_path / "in.lhe").write_text(text.replace("</event>", f"<rwgt>{named}</rwgt></event>"))
    records = written(card, tmp_path / "out.hepmc3")
    assert [record.cross_section.xsec(900) for record in records] == [10, 10, 9000]
