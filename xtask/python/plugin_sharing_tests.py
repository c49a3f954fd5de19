"""What the plug-in does not shower is showered as in Pythia alone, or the log names the loss."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import pytest
from plugin_fixtures import (
    NO_MPI,
    PARTONS,
    PLAIN,
    SILENT,
    Card,
    Log,
    Output,
    events,
    fingerprint,
    has_our_radiation,
    les_houches,
    our_messages,
    reading,
)
from plugin_setup import DRELL_YAN, Z, started

pytest_plugins = ["plugin_fixtures"]

JETS = ["Beams:eCM = 2000", "HardQCD:all = on", "PhaseSpace:pTHatMin = 100", *NO_MPI]
ELECTRON_PROTON = ["Beams:frameType = 2", "Beams:idB = 11", "Beams:eA = 275", "Beams:eB = 18"]
PHOTOPRODUCTION = [*ELECTRON_PROTON, "PDF:lepton2gamma = on", "PhaseSpace:pTHatMin = 5", *NO_MPI]
PHOTOPRODUCTION += ["HardQCD:all = on", "PhotonParton:all = on"]
DARK = ["HiddenValley:Ngauge = 3", "HiddenValley:FSR = on", "HiddenValley:fragment = on", *NO_MPI]
DARK += ["4900101:m0 = 10", *(f"{pdg}:m0 = 20" for pdg in (4900111, 4900113, 4900211, 4900213))]
MEDIATORS = [*DARK, "HiddenValley:gg2DvDvbar = on", "4900001:m0 = 1000", "4900001:mWidth = 10"]
DARK_Z = [*DARK, "HiddenValley:ffbar2Zv = on", "4900023:onMode = off", "4900023:onIfAny = 4900101"]

JUNCTION = """<event>
5 1 1 1000 0.0078 0.118
-1 -1 0 0 0 501 0 0 500 500 0 0 9
-3 -1 0 0 0 502 0 0 -500 500 0 0 9
1000006 2 1 2 503 0 0 0 0 1000 1000 0 9
-1 1 3 3 0 504 400 0 300 500 0 0 9
-3 1 3 3 0 505 -400 0 -300 500 0 0 9
</event>
"""
SEXTET = """<event>
5 1 1 1600 0.0078 0.118
2 -1 0 0 501 0 0 0 800 800 0 0 9
2 -1 0 0 502 0 0 0 -800 800 0 0 9
9000006 2 1 2 501 -502 0 0 0 1600 1600 0 9
2 1 3 3 501 0 640 0 480 800 0 0 9
2 1 3 3 502 0 -640 0 -480 800 0 0 9
</event>
"""
SEXTET_DATA = ["9000006:new = six sixbar 1 4 3 1600 10"]


def compare(
    process: list[str], ours: list[str], count: int, look: Callable[[list[Any]], float]
) -> None:
    """Asserts that the mean is Pythia's own, and precise enough to tell it from half of that."""
    theirs, with_us = (
        np.array([look(event) for event in events(started(process + more), count)])
        for more in ([], ours)
    )
    error = np.hypot(theirs.std(), with_us.std()) / np.sqrt(count)
    assert abs(with_us.mean() - theirs.mean()) < 4 * error < theirs.mean() / 2


def charged(event: list[Any]) -> int:
    return sum(it.isFinal() and it.isCharged() for it in event)


def dark_mesons(event: list[Any]) -> int:
    return sum(it.idAbs() in (4900111, 4900113, 4900211, 4900213) for it in event)


@pytest.mark.parametrize(
    ("process", "event", "reason"),
    [
        ([], JUNCTION, "colour junction"),
        (SEXTET_DATA, SEXTET, "colour sextet"),
        (MEDIATORS, "", "hidden-valley particle"),
        ([*PHOTOPRODUCTION, "Photon:ProcessType = 1"], "", "resolved photon"),
    ],
    ids=["junction", "sextet", "dark mediator", "resolved photon"],
)
def test_events_that_we_cannot_take_are_exactly_pythias(
    card: Card, capfd: Output, tmp_path: Path, process: list[str], event: str, reason: str
) -> None:
    file = reading(tmp_path / "events.lhe", les_houches(10 * event)) if event else []
    alone, pythia = started(process + file), started(process + file + card(PLAIN))
    for _ in range(10):
        assert alone.next() and pythia.next() and fingerprint(pythia) == fingerprint(alone)
    # A quiet Pythia says it too, and once.
    assert capfd.readouterr().err.count(reason) == 1
    assert any(" 10 " in it and reason in it for it in our_messages(pythia, capfd).splitlines())


@pytest.mark.parametrize(
    ("process", "text", "reason"),
    [
        ([*JETS, "Beams:idA = -211"], "variations.up.coupling.factor = 1", "not those of its beam"),
        ([*JETS, "Beams:idB = 2112"], "", "not those of its beam"),
    ],
    ids=["pion", "neutron"],
)
def test_events_that_our_shower_refuses_get_pythias(
    card: Card, capfd: Output, process: list[str], text: str, reason: str
) -> None:
    compare(process, card(PLAIN + text), 40, charged)
    assert reason in capfd.readouterr().err


@pytest.mark.parametrize("kind", ["LowEnergyQCD", "SoftQCD"])
def test_soft_collisions_are_exactly_pythias(card: Card, kind: str) -> None:
    process = [f"{kind}:all = on", "Beams:eCM = 20", "PartonLevel:FSR = off"]
    alone, pythia = started(process), started(process + card(PLAIN))
    for _ in range(20):
        assert alone.next() and pythia.next() and fingerprint(pythia) == fingerprint(alone)
    assert not pythia.flag("PartonLevel:FSR")


def test_direct_photons_are_ours_beside_resolved_ones(card: Card) -> None:
    pythia = started(PHOTOPRODUCTION + card(PLAIN))
    kinds = {(pythia.infoPython().code() > 200, has_our_radiation(it)) for it in events(pythia, 60)}
    assert (True, True) in kinds and (False, False) in kinds and (False, True) not in kinds


@pytest.mark.parametrize(
    "process", [DARK_Z, [*MEDIATORS, "HiddenValley:FSR = off"]], ids=["Z", "mediators"]
)
def test_dark_quarks_keep_their_shower_and_hadrons(card: Card, process: list[str]) -> None:
    compare(process, card(PLAIN), 50, dark_mesons)
    assert any(map(has_our_radiation, events(started(process + card(PLAIN)), 5)))


def test_an_incoming_photon_evolves_back_to_a_quark(card: Card) -> None:
    def has_evolved(event: list[Any]) -> bool:
        return all(event[event[beam].daughter1()].id() != 22 for beam in (1, 2))

    process = ["PhotonParton:qgm2qg = on", "PhaseSpace:pTHatMin = 30", *NO_MPI, *PARTONS]
    compare(process, card(PLAIN), 200, has_evolved)


def test_a_lepton_that_scatters_on_a_parton_radiates_before(card: Card) -> None:
    def photons(event: list[Any]) -> int:
        return sum(it.statusAbs() == 43 and event[it.mother1()].id() == 11 for it in event)

    process = [*ELECTRON_PROTON, "WeakBosonExchange:ff2ff(t:gmZ) = on", "PhaseSpace:Q2Min = 100"]
    compare(process + PARTONS, card(PLAIN), 400, photons)


def test_incoming_partons_that_the_card_leaves_alone_are_pythias(card: Card) -> None:
    alone = "process.final_state_only = true\n"
    compare(DRELL_YAN + NO_MPI, card(SILENT + alone), 100, charged)
    # Every colour line of these jets runs to an incoming parton.
    quarks = ["Beams:eCM = 2000", "HardQCD:qq2qq = on", "PhaseSpace:pTHatMin = 400", *NO_MPI]
    compare([*quarks, "PartonLevel:ISR = off"], card(SILENT + alone), 100, charged)


def test_pythia_leaves_the_lines_between_final_partons_to_such_a_card(card: Card) -> None:
    process = ["Beams:eCM = 2000", "HardQCD:qqbar2gg = on", "PhaseSpace:pTHatMin = 100"]
    process += [*NO_MPI, *PARTONS, "PartonLevel:ISR = off"]

    def branchings(settings: list[str]) -> float:
        pythia = started(process + settings)
        return float(np.mean([pythia.infoPython().nFSRinProc() for _ in events(pythia, 200)]))

    # Two of the gluons' four ends are joined to each other.
    share = branchings(card(SILENT + "process.final_state_only = true")) / branchings([])
    assert 0.35 < share < 0.65


@pytest.mark.parametrize(
    ("setting", "loss"),
    [
        ("CharmoniumShower:all = on", "onium shower is lost"),
        ("TimeShower:weakShower = on", "weak shower is lost"),
        ("SpaceShower:weakShower = on", "weak shower is lost"),
        ("UncertaintyBands:doVariations = on", "UncertaintyBands vary only"),
        ("TimeShower:interleaveResDec = on", "interleaveResDec is turned off"),
        ("SpaceShower:pTmaxFudge = 0.5", "heed SpaceShower:pTmaxFudge"),
        ("SpaceShower:pTmaxMatch = 2", "heed SpaceShower:pTmaxMatch"),
        ("TimeShower:QCDshower = off", "heed TimeShower:QCDshower"),
        ("PartonLevel:ISR = off", "heed PartonLevel:ISR"),
    ],
)
def test_the_log_names_what_is_lost(card: Card, log: Log, setting: str, loss: str) -> None:
    assert loss in log([*JETS, setting, *card(PLAIN)])


def test_a_plain_run_loses_only_the_photons_of_quarks(card: Card, log: Log) -> None:
    messages = log(Z + ["PartonLevel:ISR = off"] + card(PLAIN + "shower.split_flavours = 5"))
    assert "Warning" not in messages and "radiate no photons" in messages
