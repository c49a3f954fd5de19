"""What we do not shower, Pythia showers as it does without us, and it showers nothing else."""

import numpy as np
import pytest
import yagi
from helpers import (
    BEAMS,
    TOPS,
    alone,
    new_pythia,
    pythias_emissions,
    resonance,
    started,
    write_events,
)
from yagi.pythia import EventLoop

ROUTES = ["file", "hadronise", "replace_shower"]
PROTONS = {"beam": 6500, "beams": "2212 2212"}
PARTONS = "PartonLevel:MPI=off", "HadronLevel:all=off"
DARK_SECTOR = """HiddenValley:Ngauge=3 HiddenValley:FSR=on HiddenValley:fragment=on
    HiddenValley:alphaOrder=1 HiddenValley:Lambda=10 HiddenValley:pTminFSR=11 4900101:m0=10
    4900111:m0=20 4900113:m0=20 4900211:m0=20 4900213:m0=20 PartonLevel:MPI=off""".split()


QUARKS = "2 501 0", "-2 0 501"
MUONS = resonance(QUARKS, "23 0 0", ["13 0 0", "-13 0 0"], 0.10566)
DARK_QUARKS = resonance(QUARKS, "4900023 0 0", ["4900101 0 0", "-4900101 0 0"], 10)
JUNCTIONS = resonance(["-1 0 501", "-3 0 502"], "1000006 503 0", ["-1 0 504", "-3 0 505"])
SEXTET = resonance(["2 501 0", "2 502 0"], "9000006 501 -502", ["2 501 0", "2 502 0"])
SEXTET_MODEL = (
    "<slha>\nBLOCK QNUMBERS 9000006 # six\n 1 4\n 2 1\n 3 6\n 4 1\nBLOCK MASS\n 9000006 1000\n"
    "DECAY 9000006 10\n</slha>\n"
)
PHOTON_QUARK = (
    "22 -1 0 0 0 0 0 0 100 100 0 0 9\n2 -1 0 0 501 0 0 0 -100 100 0 0 9\n"
    "2 1 1 2 502 0 80 0 60 100 0 0 9\n21 1 1 2 501 502 -80 0 -60 100 0 0 9\n"
)
LEPTONIC_TOPS = TOPS.replace("\n2 1 6 6 502 0", "\n12 1 6 6 0 0").replace(
    "\n-1 1 6 6 0 502", "\n-11 1 6 6 0 0"
)


def assert_as_without_us(route, card, folder, settings, look):
    """What `look` counts in an event has the same mean as in Pythia alone, and is not rare."""
    pythia = started(route, card, folder, *settings)[0]
    ours, theirs = ([look(e) for e in EventLoop(p)] for p in (pythia, alone(card, *settings)))
    error = np.hypot(*(np.std(counts) / len(counts) ** 0.5 for counts in (ours, theirs)))
    assert len(ours) >= 0.97 * len(theirs) and np.mean(theirs) > 8 * error
    assert np.mean(ours) == pytest.approx(np.mean(theirs), abs=4 * error)


def emitted(pdg):
    return lambda event: sum(its == pdg for _, its in pythias_emissions(event))


@pytest.mark.parametrize("route", ROUTES)
def test_leptons_radiate_photons(route, tmp_path):
    card = write_events(tmp_path / "in.lhe", [MUONS] * 300, **PROTONS)
    settings = *PARTONS, "TimeShower:QEDshowerByQ=off", "SpaceShower:QEDshowerByQ=off"
    assert_as_without_us(route, card, tmp_path, settings, emitted(22))


@pytest.mark.parametrize("route", ROUTES)
def test_beside_leptons_our_partons_stay_as_they_are(route, tmp_path):
    card = write_events(tmp_path / "in.lhe", [MUONS] * 100, **PROTONS)
    pythia = started(route, card, tmp_path, *PARTONS, "TimeShower:QEDshowerByGamma=off")[0]
    found = {emission for event in EventLoop(pythia) for emission in pythias_emissions(event)}
    assert found == {(13, 22)}


@pytest.mark.parametrize("route", ["hadronise", "replace_shower"])
def test_the_leptons_of_a_top_radiate_and_the_top_does_not(route, tmp_path):
    card = write_events(tmp_path / "in.lhe", [LEPTONIC_TOPS] * 100, beam=250)
    settings = *PARTONS, "TimeShower:QEDshowerByGamma=off", "24:onMode=off", "24:onIfAny=11"
    pythia = started(route, card, tmp_path, *settings)[0]
    found = {emission for event in EventLoop(pythia) for emission in pythias_emissions(event)}
    assert found == {(11, 22), (24, 22)}


def test_a_file_with_showered_tops_names_the_leptons_that_it_cannot_leave_to_pythia(tmp_path):
    card = write_events(tmp_path / "in.lhe", [LEPTONIC_TOPS] * 50, beam=250)
    with pytest.warns(match="particles 11, 24 is lost"):
        pythia = started("file", card, tmp_path, *PARTONS, "24:mayDecay=off")[0]
    assert [pythias_emissions(event) for event in EventLoop(pythia)] == [[]] * 50


@pytest.mark.parametrize("route", ROUTES)
def test_dark_quarks_get_their_dark_shower(route, tmp_path):
    card = write_events(tmp_path / "in.lhe", [DARK_QUARKS] * 250, **PROTONS)
    assert_as_without_us(route, card, tmp_path, DARK_SECTOR, emitted(4900021))


def test_dark_mediators_keep_their_dark_colour_and_say_that_it_does_not_radiate():
    process = "HiddenValley:gg2DvDvbar=on", "HiddenValley:spinFv=0", "4900001:m0=1000"
    pythia = new_pythia("Beams:eCM=13000", *DARK_SECTOR, *process, "4900001:mWidth=10")
    yagi.pythia.replace_shower(pythia)
    assert pythia.init()
    loop, mesons = EventLoop(pythia, 30), []
    with pytest.warns(match="4900001 is lost"):
        for event in loop:
            mesons.append(sum(p.idAbs() // 10 in (490011, 490021) for p in event.particles()))
    # Pythia alone has about 8.
    assert loop.failures == 0 and np.mean(mesons) > 6


@pytest.mark.parametrize("route", ROUTES)
def test_jets_on_a_junction_get_pythias_shower(route, tmp_path):
    card = write_events(tmp_path / "in.lhe", [JUNCTIONS] * 100, **PROTONS)
    settings = "PartonLevel:MPI=off", "SpaceShower:pTmaxMatch=1"
    assert_as_without_us(route, card, tmp_path, settings, lambda event: event.nFinal(True))


@pytest.mark.parametrize("route", ["hadronise", "replace_shower"])
def test_a_junction_follows_the_top_that_we_have_showered(route, tmp_path):
    tops = (
        "".join(TOPS.splitlines(keepends=True)[:4])
        + (
            "-5 1 3 3 0 502 60 0 80 100.115134 4.8 0 9\n"
            "-4 1 3 3 0 503 -30 47.07832 50 74.942433 0 0 9\n"
            "-13 1 3 3 0 0 -30 -47.07832 50 74.942433 0 0 9\n"
        )
        + "".join(TOPS.splitlines(keepends=True)[-2:])
    )
    card = write_events(tmp_path / "in.lhe", [tops] * 50, beam=250)
    loop = EventLoop(started(route, card, tmp_path)[0])
    radiators = {radiator for event in loop for radiator, _ in pythias_emissions(event)}
    assert loop.completed == 50 and {4, 5} <= radiators and 6 not in radiators


@pytest.mark.parametrize("route", ROUTES)
def test_silent_tops_and_their_quarks_get_pythias_shower(route, tmp_path):
    tops = LEPTONIC_TOPS.replace("\n-24 1 4 4", "\n-37 1 4 4")
    card = write_events(tmp_path / "in.lhe", [tops] * 200, beam=250)
    card["shower.coloured_resonances"] = "none"
    assert_as_without_us(route, card, tmp_path, [*PARTONS, "37:mayDecay=off"], emitted(21))


@pytest.mark.parametrize("route", ROUTES)
def test_incoming_partons_that_we_leave_alone_get_pythias_shower(route, tmp_path):
    card = write_events(tmp_path / "in.lhe", [MUONS] * 200, **PROTONS)
    card["process"]["final_state_only"] = True
    assert_as_without_us(route, card, tmp_path, [*PARTONS, "SpaceShower:pTmaxMatch=1"], emitted(21))


@pytest.mark.parametrize("route", ROUTES)
def test_an_incoming_photon_evolves(route, tmp_path):
    card = write_events(tmp_path / "in.lhe", [PHOTON_QUARK] * 300, **PROTONS)
    assert_as_without_us(
        route, card, tmp_path, PARTONS, lambda event: event[event[1].daughter1()].id() != 22
    )


@pytest.mark.parametrize("route", ROUTES)
def test_an_incoming_lepton_that_has_lost_energy_radiates(route, tmp_path):
    radiated = (
        BEAMS.replace("100 100", "64 64", 1)
        + "1 1 1 2 501 0 80 0 -18 82 0 0 9\n-1 1 1 2 0 501 -80 0 -18 82 0 0 9\n"
    )
    card = write_events(tmp_path / "in.lhe", [radiated] * 200)
    assert_as_without_us(
        route, card, tmp_path, PARTONS, lambda e: sum(p.statusAbs() == 43 for p in e.particles())
    )


def test_a_gluon_with_one_silent_line_is_named(tmp_path):
    card = write_events(tmp_path / "in.lhe", [PHOTON_QUARK] * 10, **PROTONS)
    card["process"]["final_state_only"] = True
    with pytest.warns(match="particles 21 is lost"):
        yagi.run(card, write=tmp_path / "out.lhe")


def test_a_sextet_is_refused_by_name_or_left_to_pythia(tmp_path):
    card = write_events(tmp_path / "in.lhe", [SEXTET] * 10, SEXTET_MODEL, **PROTONS)
    for name in "out.lhe", "out.hepmc3":
        with pytest.raises(ValueError, match="9000006 is a colour sextet"):
            yagi.run(card, write=tmp_path / name)
    with pytest.raises(ValueError, match="sextet"):
        yagi.pythia.hadronise(new_pythia(), card)
    pythia = started("replace_shower", card, tmp_path, *PARTONS)[0]
    with pytest.warns(match="Pythia's own shower has .* sextet"):
        gluons = [emitted(21)(event) for event in EventLoop(pythia)]
    assert len(gluons) == 10 and np.mean(gluons) > 3
