"""On every route, a lepton has its photons from us or from Pythia, and never from both."""

import warnings
from pathlib import Path

import numpy as np
import pytest
import yagi
import yagi.pythia
from helpers import started

EXAMPLE = Path(__file__).parents[3] / "docs/examples/z0.lhe"
COPIES = 25
# The exact first order of Z → μμ has so many photons above 0.1 GeV.
PHOTONS = 0.308


def photons_of_the_z(event):
    lines = [event[line] for line in range(event.size())]

    def is_from_z(particle):
        return particle.id() == 23 or (
            particle.mother1() > 2 and is_from_z(lines[particle.mother1()])
        )

    boson = next(it for it in reversed(lines) if it.id() == 23)
    photons = [it for it in lines if it.id() == 22 and it.isFinal() and is_from_z(it)]
    return sum(photon.p() * boson.p() > 0.1 * boson.m() for photon in photons)


@pytest.mark.parametrize("route", ["file", "hadronise", "replace_shower"])
@pytest.mark.parametrize("photons", ["none", "all"])
def test_muons_have_one_shower(route, photons, tmp_path):
    head, _, rest = EXAMPLE.read_text().partition("<event>")
    body = "<event>" + rest.replace("</LesHouchesEvents>", "")
    (tmp_path / "z.lhe").write_text(head + COPIES * body + "</LesHouchesEvents>\n")
    card = {
        "process": {"kind": "lhe", "file": str(tmp_path / "z.lhe")},
        "shower.photons": photons,
        "pdf.set": "mstw2008lo",
        "cutoff.q": 10,
    }
    with warnings.catch_warnings(action="ignore"):
        pythia, _kept = started(route, card, tmp_path, "PartonLevel:MPI=off", "HadronLevel:all=off")
        counts = [photons_of_the_z(event) for event in yagi.pythia.EventLoop(pythia)]
    assert len(counts) > 0.95 * 60 * COPIES
    assert np.mean(counts) == pytest.approx(PHOTONS, abs=4 * np.sqrt(PHOTONS / len(counts)))
