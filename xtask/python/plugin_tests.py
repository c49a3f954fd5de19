"""Our shower in the plug-in. Pythia checks each event's momentum, charge and history."""

from pathlib import Path
from typing import Any

import numpy as np
import pytest
import pythia8mc
from plugin_fixtures import (
    LEP,
    NO_MPI,
    PARTONS,
    PLAIN,
    SILENT,
    Card,
    Log,
    Output,
    events,
    final_partons,
    fingerprint,
    has_our_radiation,
    les_houches,
    reading,
)
from plugin_setup import CARDS, DRELL_YAN, LEPTONS, TOPS, Z, configured, plug_in, started

pytest_plugins = ["plugin_fixtures"]

NO_REMNANTS = ["PartonLevel:Remnants = off", "Check:event = off"]

# e⁺e⁻ → τ⁺τ⁻ Z, with a Z that flies before it decays into u ū.
EVENT = """<event>
7 1 1 100 0.01 0.1
11 -1 0 0 0 0 0 0 100 100 0 0 9
-11 -1 0 0 0 0 0 0 -100 100 0 0 9
15 1 1 2 0 0 30 0 40 50.0315669 1.777 0.25 -1
-15 1 1 2 0 0 30 0 -40 50.0315669 1.777 0.5 1
23 2 1 2 0 0 -60 0 0 99.9368662 79.9210687 3 9
2 1 5 5 501 0 -30 39.9605343 0 49.9684331 0 0 -1
-2 1 5 5 0 501 -30 -39.9605343 0 49.9684331 0 0 1
</event>
"""


@pytest.mark.parametrize(
    "process",
    [
        Z,
        TOPS,
        [*TOPS, "PartonLevel:earlyResDec = on", "TimeShower:interleave = off"],
        [*LEPTONS, "Beams:eCM = 240", "HiggsSM:ffbar2HZ = on", "WeakDoubleBoson:ffbar2WW = on"],
        DRELL_YAN,
        ["Top:all = on", "HardQCD:all = on", "PhaseSpace:pTHatMin = 300", "HiggsSM:gg2H = on"],
    ],
    ids=["Z", "tops", "early tops", "ZH and WW", "Drell-Yan", "jets"],
)
def test_pythia_completes_showered_events(card: Card, process: list[str]) -> None:
    pythia, radiated, retries = started(process + card(PLAIN)), 0, 0
    for event in events(pythia, 60):
        radiated += has_our_radiation(event)
        # Pythia's counter of its attempts at what follows the hard process.
        retries += pythia.infoPython().getCounter(14) - 1
        assert all(pythia.process[it].statusAbs() < 30 for it in range(pythia.process.size()))
    assert radiated > 45 and retries < 3


@pytest.mark.parametrize("process", [Z, TOPS, DRELL_YAN + NO_MPI + NO_REMNANTS])
def test_pythia_does_not_shower_again(card: Card, process: list[str]) -> None:
    pythia = started(process + PARTONS + ["TimeShower:QEDshowerByGamma = off"] + card(SILENT))
    for event in events(pythia, 50):
        hard = [pythia.process[line] for line in range(pythia.process.size())]
        assert len(final_partons(event)) == len(final_partons(hard))


def test_multiple_interactions_and_leptons_keep_pythias_showers(card: Card) -> None:
    pythia, counts = started(DRELL_YAN + PARTONS + card(SILENT)), []
    for event in events(pythia, 40):
        info = pythia.infoPython()
        counts.append((info.nISR(), info.nFSRinProc(), info.nFSRinRes()))
        # The boson recoils only as our shower ends, and against the beam remnants.
        assert [it.statusAbs() for it in event if it.id() == 23] == [22, 52, 62]
    assert np.all(np.mean(counts, axis=0) > [3, 10, 0.2])


def test_hadron_decays_keep_pythias_shower() -> None:
    pythia = started(Z + ["511:oneChannel = 1 1 91 1 -1"] + LEP)
    decays = [it for event in events(pythia, 200) for it in event if it.statusAbs() == 51]
    assert any(it.isGluon() and it.scale() > 0 for it in decays)


def test_pythias_switches_leave_our_shower_on() -> None:
    pythia = started(TOPS + PARTONS + ["PartonLevel:FSR = off", "PartonLevel:ISR = off"] + LEP)
    made = [it for event in events(pythia, 50) for it in event if it.isFinal()]
    assert sum(it.isGluon() for it in made) > 200 and not any(it.id() == 22 for it in made)


def test_events_follow_pythias_seed_also_in_parallel() -> None:
    def serial(seed: int) -> list[tuple[int, float]]:
        pythia = started(Z + LEP, seed)
        return [fingerprint(pythia) for _ in events(pythia, 20)]

    threads = ["Parallelism:numThreads = 2", "Parallelism:balanceLoad = on"]
    parallel, found = configured(Z + LEP + threads, 5, pythia8mc.PythiaParallel), []
    assert parallel.init()
    parallel.run(40, lambda pythia: found.append(fingerprint(pythia)))
    assert sorted(found) == sorted(serial(5) + serial(6)) and len(set(found)) == 40


def test_a_named_weight_gives_what_its_card_gives(card: Card) -> None:
    def partons(text: str) -> tuple[list[str], Any, Any]:
        pythia = started(Z + PARTONS + card(text))
        rows = [
            (len(final_partons(event)), pythia.infoPython().weightValueVector()[-1])
            for event in events(pythia, 1500)
        ]
        return pythia.infoPython().weightNameVector(), *np.array(rows).T

    names, central, weights = partons(PLAIN + "variations.'weak one'.coupling.alpha_s = 0.11")
    _, varied, _ = partons(PLAIN + "coupling.alpha_s = 0.11")
    reweighted = np.average(central, weights=weights)
    error = np.hypot(np.std((central - reweighted) * weights), np.std(varied)) / np.sqrt(1500)
    assert names == ["Weight", "weak_one"]
    assert abs(reweighted - varied.mean()) < 4 * error < central.mean() - varied.mean()


def test_a_files_lifetimes_spins_and_vertices_stay(tmp_path: Path) -> None:
    file = reading(tmp_path / "taus.lhe", les_houches(10 * EVENT, "11 -11 100 100 0 0 0 0"))
    kept = ["PDF:lepton = off", "LesHouches:setLifetime = 0", "TimeShower:QEDshowerByL = off"]
    for event in events(started(file + kept + PARTONS + LEP), 10):
        taus = [(it.tau(), it.pol()) for it in event if it.isFinal() and it.idAbs() == 15]
        partons = final_partons(event)
        assert taus == [(0.25, -1), (0.5, 1)]
        assert {(it.id(), it.pol()) for it in partons if it.pol() != 9} == {(2, -1), (-2, 1)}
        assert [it.xProd() for it in partons] == pytest.approx(
            [-3 * 60 / 79.9210687] * len(partons)
        )


@pytest.mark.parametrize(
    ("settings", "text", "reason"),
    [
        (Z, "cutoff.qq = 1", "cutoff.qq"),
        (Z, "variations.Weight.coupling.factor = 1", "name of one of Pythia's weights"),
        (Z + ["Yagi:card = missing.toml"], PLAIN, "missing.toml"),
        (Z + ["PartonShowers:model = 2"], PLAIN, "PartonShowers:model"),
        (Z + ["Yagi:card = leb"], PLAIN, "the shipped cards are"),
        (DRELL_YAN, "pdf.set = 'missing'", "pdf.set"),
    ],
)
def test_a_bad_card_fails_init_with_our_message(
    card: Card, capfd: Output, settings: list[str], text: str, reason: str
) -> None:
    assert not configured(card(text) + settings).init()
    assert reason in capfd.readouterr().err


def test_the_log_names_the_systems_that_get_the_global_shower(card: Card, log: Log) -> None:
    said = log(TOPS + card(PLAIN + "shower.kind = 'sector'"))
    assert "the global shower took decays of top quarks" in said


def test_a_run_ends_if_the_cards_shower_can_take_nothing(card: Card) -> None:
    jets = ["HardQCD:all = on", "PhaseSpace:pTHatMin = 300", "HadronLevel:all = off"]
    pythia = started(jets + card("shower.kind = 'nll'"))
    with pytest.raises(RuntimeError, match="NLL shower"):
        for _ in range(101):
            pythia.next()


def test_the_nll_shower_takes_drell_yan(log: Log) -> None:
    said = log(DRELL_YAN + NO_MPI + plug_in(CARDS / "lhc-z-nll.toml"))
    assert "global shower" not in said and "does not apply to this event" not in said


def test_a_shipped_card_goes_by_its_name() -> None:
    by_path, by_name = started(Z + LEP), started(Z + LEP + ["Yagi:card = lep"])
    assert by_path.next() and by_name.next() and fingerprint(by_path) == fingerprint(by_name)


def test_the_log_says_where_the_matching_does_not_apply(log: Log) -> None:
    unmatched, lhc = "matching does not apply to this event", plug_in(CARDS / "lhc-z.toml")
    assert f"{unmatched} (f fbar -> t tbar" in log(TOPS + LEP)
    assert unmatched not in log(["WeakSingleBoson:ffbar2W = on"] + NO_MPI + lhc)
    assert unmatched not in log(DRELL_YAN + NO_MPI + lhc)
    at_lep = log(Z + LEP)
    assert unmatched not in at_lep and "matching.loop does not apply" in at_lep
