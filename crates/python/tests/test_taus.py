"""Taus are polarised as without us, although our shower changes the incoming flavours."""

import numpy as np
import pytest
import yagi
from helpers import new_pythia, resonance, started, write_events
from yagi.pythia import EventLoop

EVENTS = 200
DOWN_QUARKS, TAUS = ["1 501 0", "-1 0 501"], ["15 0 0", "-15 0 0"]
PROCESSES = {
    "Z": resonance(DOWN_QUARKS, "23 0 0", TAUS, 1.77682),
    "Z'": resonance(DOWN_QUARKS, "32 0 0", TAUS, 1.77682),
    "W": resonance(["1 501 0", "-2 0 501"], "-24 0 0", ["15 0 0", "-16 0 0"]),
    "H": resonance(["21 501 502", "21 502 501"], "25 0 0", TAUS, 1.77682),
}
# The Z' is far away, so that both bosons stand for photon and Z.
HEAVY = "32:m0=100000"
TO_PIONS = [
    *"PartonLevel:MPI=off HadronLevel:Hadronize=off TimeShower:QEDshowerByL=off".split(),
    *("Check:event=off", "15:onMode=off", "15:onIfMatch=16 211"),
]


def written(boson, folder, events=EVENTS):
    return write_events(
        folder / "in.lhe", [PROCESSES[boson]] * events, beam=6500, beams="2212 2212"
    )


def polarisations(pythia):
    """For each event's taus, a number from the pion's energy whose mean is its polarisation."""
    found = []
    for event in EventLoop(pythia):
        pions = [p for p in event.particles() if p.idAbs() == 211]
        taus = [event[pion.mother1()] for pion in pions]
        boson = event[event[taus[0].iTopCopyId()].mother1()].p()
        shares = [(pi.p() * boson) / (tau.p() * boson) for pi, tau in zip(pions, taus, strict=True)]
        found.append([6 * (share - 0.5) for share in shares])
    return np.array(found)


def assert_mean(values, expected):
    assert values.mean() == pytest.approx(expected, abs=3.5 * values.std() / len(values) ** 0.5)


def of_photon_and_z():
    """The polarisation in dd̄ → τ⁻τ⁺ at cos θ = 0.6, far above the Z, whose own is -0.15."""
    sin2 = 0.2315
    tau, quark = np.array([sin2 - 0.5, sin2]), np.array([sin2 / 3 - 0.5, sin2 / 3])
    amplitudes = (1 / 3 + np.outer(tau, quark) / (sin2 * (1 - sin2))) * [[1.6, 0.4], [0.4, 1.6]]
    left, right = (amplitudes**2).sum(1)
    return (right - left) / (right + left)


@pytest.mark.parametrize("boson", ["Z", "Z'"])
@pytest.mark.parametrize("route", ["hadronise", "replace_shower"])
def test_pairs_far_above_the_z_have_the_polarisation_of_photon_and_z(route, boson, tmp_path):
    pythia = started(route, written(boson, tmp_path), tmp_path, *TO_PIONS, HEAVY)[0]
    assert_mean(polarisations(pythia).mean(1), of_photon_and_z())


def test_a_file_gives_the_taus_spins_and_names_the_setting_that_reads_them(tmp_path):
    card = written("Z", tmp_path, 1000)
    with pytest.warns(match="TauDecays:externalMode = 0"):
        pythia = started("file", card, tmp_path, *TO_PIONS, "TauDecays:externalMode=0")[0]
    found = polarisations(pythia)
    assert_mean(found.mean(1), of_photon_and_z())
    # A vector boson gives both taus the same chirality.
    assert_mean(found.prod(1), 1)


def test_spins_are_added_only_where_incoming_quarks_radiate(tmp_path):
    card = written("Z", tmp_path, 1)
    card["process"]["final_state_only"] = True
    pythia = started("file", card, tmp_path, *TO_PIONS)[0]
    assert pythia.next() and {p.pol() for p in pythia.process.particles()} == {9}


@pytest.mark.parametrize("route", ["file", "replace_shower"])
def test_a_w_gives_left_handed_taus_and_a_higgs_boson_opposite_ones(route, tmp_path, recwarn):
    def found(boson, events):
        card = written(boson, tmp_path, events)
        return polarisations(started(route, card, tmp_path, *TO_PIONS)[0])

    assert_mean(found("W", 200), -1)
    assert_mean(found("H", 400).prod(1), -1)
    assert not any("tau" in str(warning.message) for warning in recwarn)


def test_the_finished_event_has_the_flavours_of_our_shower_and_passes_pythias_checks():
    process = "WeakSingleBoson:ffbar2gmZ=on 23:onMode=off 23:onIfAny=15"
    pythia = new_pythia("Beams:eCM=13000", "PartonLevel:MPI=off", *process.split())
    yagi.pythia.replace_shower(pythia)
    assert pythia.init()
    loop = EventLoop(pythia, 30)
    flavours = [(event[line].id(), pythia.process[line].id()) for event in loop for line in (3, 4)]
    assert loop.failures == 0 and (21, 21) in flavours and all(a == b for a, b in flavours)
