"""`replace_shower` in a Pythia program that has hooks, beams, showers and runs of its own."""

import gc
import importlib
import sys

import pytest
import pythia8mc
import yagi
from helpers import BEAMS, new_pythia, pythias_emissions, write_events
from yagi.pythia import EventLoop, hadronise, replace_shower

LEP = (
    "Beams:idA=11 Beams:idB=-11 Beams:eCM=91.2 WeakSingleBoson:ffbar2gmZ=on PDF:lepton=off".split()
)
QUARKS = *LEP, "23:onMode=off", "23:onIfAny=1 2 3", "HadronLevel:all=off"
JETS = "HardQCD:all=on PhaseSpace:pTHatMin=10 PartonLevel:MPI=off HadronLevel:all=off".split()
PHOTOPRODUCTION = (
    "Beams:frameType=2 Beams:idB=11 Beams:eA=275 Beams:eB=18 PDF:lepton2gamma=on Photon:Q2max=1"
).split()


def emissions(pythia, events=10):
    return [pythias_emissions(event) for event in EventLoop(pythia, events)]


def test_a_hook_that_takes_our_place_is_an_error_and_one_that_is_added_is_not():
    pythia, mine = new_pythia(*QUARKS), pythia8mc.UserHooks()
    replace_shower(pythia)
    pythia.setUserHooksPtr(mine)
    with pytest.raises(ValueError, match="addUserHooksPtr"):
        pythia.init()
    pythia = new_pythia(*QUARKS)
    replace_shower(pythia)
    pythia.addUserHooksPtr(mine)
    with pytest.warns(match="onEndEvent twice"):
        assert pythia.init()
    assert emissions(pythia) == [[]] * 10


def test_an_earlier_hook_sees_the_hard_process_and_is_told_what_it_misses():
    class Earlier(pythia8mc.UserHooks):
        def canVetoProcessLevel(self):
            return True

        canVetoFragmentation = canVetoFSREmission = canVetoProcessLevel

        def doVetoProcessLevel(self, process):
            sizes.append(process.size())
            return False

    pythia, earlier, sizes = new_pythia(*QUARKS), Earlier(), []
    pythia.setUserHooksPtr(earlier)
    replace_shower(pythia)
    with pytest.warns(match="doVetoFragmentation"), pytest.warns(match="do not see"):
        assert pythia.init()
    assert emissions(pythia) == [[]] * 10 and sizes == [8] * 10


def test_the_hook_need_not_be_kept_and_a_second_call_changes_its_card():
    pythia = new_pythia(*QUARKS)
    replace_shower(pythia)
    gc.collect()
    assert pythia.init() and emissions(pythia) == [[]] * 10 and pythia.process.size() > 8
    replace_shower(pythia, {"cutoff.q": 100})
    assert pythia.init() and emissions(pythia) == [[]] * 10 and pythia.process.size() == 8


def test_a_later_run_has_the_programs_own_settings():
    pythia = new_pythia("Beams:eCM=200", "WeakSingleBoson:ffbar2gmZ=on", "PartonLevel:MPI=off")
    replace_shower(pythia)
    assert pythia.init() and pythia.mode("SpaceShower:pTmaxMatch") == 1
    replace_shower(pythia, {"process.final_state_only": True})
    assert pythia.init() and pythia.mode("SpaceShower:pTmaxMatch") == 0
    assert sum(pdg == 21 for event in emissions(pythia) for _, pdg in event) > 10


@pytest.mark.parametrize(
    ("settings", "reason"),
    [
        ([*JETS, "Beams:eCM=200", "Beams:idA=211"], r"pi\+"),
        ([*JETS, "Beams:eCM=200", "Beams:idB=2112"], "n0"),
        ([*JETS, *PHOTOPRODUCTION, "Photon:ProcessType=1"], "gamma"),
        (["SoftQCD:nonDiffractive=on", "Beams:eCM=200", "HadronLevel:all=off"], "soft QCD"),
    ],
)
def test_what_we_cannot_shower_is_pythias_own_event(settings, reason):
    ours, theirs = new_pythia(*settings), new_pythia(*settings)
    replace_shower(ours)
    assert ours.init() and theirs.init()
    with pytest.warns(match=f"Pythia's own shower has .*{reason}"):
        found = emissions(ours)
    assert found == emissions(theirs) and any(found)


@pytest.mark.parametrize(
    ("setting", "word"),
    [
        ("TimeShower:weakShower=on", "weak shower"),
        ("CharmoniumShower:all=on", "onium shower"),
        ("UncertaintyBands:doVariations=on", "UncertaintyBands"),
    ],
)
@pytest.mark.parametrize("attach", [replace_shower, hadronise])
def test_showers_that_miss_our_partons_are_named(attach, setting, word):
    pythia = new_pythia(*(QUARKS if attach is replace_shower else []), setting)
    attach(pythia)
    with pytest.warns(match=word):
        assert pythia.init() and pythia.next()


@pytest.mark.parametrize(
    ("setting", "word"),
    [
        ("PartonShowers:model=2", "second time"),
        ("Merging:doKTMerging=on", "merging"),
        ("Diffraction:doHard=on", "hard diffraction"),
        ("SecondHard:generate=on", "second hard"),
    ],
)
def test_what_would_be_showered_twice_or_not_at_all_is_refused(setting, word):
    pythia = new_pythia(*JETS, setting)
    replace_shower(pythia)
    with pytest.raises(ValueError, match=word):
        pythia.init()


def test_our_own_events_are_not_showered_again():
    pythia = new_pythia()
    hadronise(pythia)
    with pytest.raises(ValueError, match="twice"):
        replace_shower(pythia)


def test_it_gives_the_warnings_of_a_run_about_files_and_densities(tmp_path):
    neutrinos = BEAMS + "12 1 1 2 0 0 100 0 0 100 0 0 9\n-12 1 1 2 0 0 -100 0 0 100 0 0 9\n"
    header = " 1 = ickkw\n nn23lo1 = pdlabel\n"
    write_events(tmp_path / "in.lhe", [neutrinos], header, beams="2212 2212")
    pythia = new_pythia("Beams:frameType=4", f"Beams:LHEF={tmp_path / 'in.lhe'}", *JETS[2:])
    replace_shower(pythia)
    with pytest.warns(match="MLM merging"), pytest.warns(match="densities nn23lo1"):
        assert pythia.init()
    pythia = new_pythia(*JETS)
    replace_shower(pythia)
    with pytest.warns(match="other parton densities"):
        assert pythia.init()


def test_settings_for_showered_files_do_not_take_the_scale_of_another(tmp_path):
    write_events(tmp_path / "in.lhe", [])
    pythia = new_pythia("Beams:frameType=4", f"Beams:LHEF={tmp_path / 'in.lhe'}")
    replace_shower(pythia)
    yagi.pythia.configure(pythia)
    with pytest.raises(ValueError, match="after Pythia has read"):
        pythia.init()


def test_a_pythia_that_takes_no_events_from_python_can_be_imported(monkeypatch):
    monkeypatch.delattr(pythia8mc, "LHAup")
    monkeypatch.delitem(sys.modules, "yagi.pythia._source")
    monkeypatch.delattr(yagi.pythia, "_source")
    source = importlib.import_module("yagi.pythia._source")
    with pytest.raises(ImportError, match="later pythia8mc"):
        source.hadronise(new_pythia())
