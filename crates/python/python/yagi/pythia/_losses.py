"""What of a Pythia program does not go with our shower."""

import os
import warnings
from typing import Any

from .. import _core

_MERGING = """doMerging doUserMerging doMGMerging doKTMerging doPTLundMerging doCutBasedMerging
    doUMEPSTree doUMEPSSubt doNL3Tree doNL3Loop doNL3Subt doUNLOPSTree doUNLOPSLoop doUNLOPSSubt
    doUNLOPSSubtNLO""".split()
_LOSSES = {
    "TimeShower:weakShower": "the weak shower is lost for the quarks that Yagi showers",
    "SpaceShower:weakShower": "the weak shower is lost for the quarks that Yagi showers",
    "UncertaintyBands:doVariations": "UncertaintyBands vary only Pythia's own showers: "
    "put variations on the card",
    "Enhancements:doEnhance": "Enhancements apply only to Pythia's own showers",
}
# Two interpolations of one grid agree better than this, and two fits do not.
_SAME_DENSITIES = 0.01
_PROTON = 2212


def warn(text: str) -> None:
    warnings.warn(text, stacklevel=3)


def is_on(pythia: Any, flag: str) -> bool:
    """An older Pythia may not have the flag."""
    return bool(pythia.settings.isFlag(flag) and pythia.flag(flag))


def check_settings(pythia: Any) -> None:
    """Refuses the settings under which Pythia would shower our partons again, and names losses."""
    if pythia.mode("PartonShowers:model") != 1:
        raise ValueError("another PartonShowers:model would shower Yagi's partons a second time")
    if any(is_on(pythia, f"Merging:{flag}") for flag in _MERGING):
        raise ValueError("Pythia's merging does not work with Yagi's shower: set merging.method")
    for text in {text for flag, text in _LOSSES.items() if is_on(pythia, flag)}:
        warn(text)


def check_own_process(pythia: Any, beams: tuple[int, int]) -> None:
    """Refuses the runs in which a hook does not get to see the one hard process as it will be."""
    has_ions = any(abs(beam) >= 10**9 for beam in beams) or pythia.mode("HeavyIon:mode") == 2
    refusals = {
        "a second hard process": pythia.flag("SecondHard:generate"),
        "hard diffraction": pythia.flag("Diffraction:doHard"),
        "heavy ions": has_ions,
        "events made with ProcessLevel:all = off": not pythia.flag("ProcessLevel:all"),
    }
    for kind, applies in refusals.items():
        if applies:
            raise ValueError(f"Yagi cannot shower {kind}")


def check_onia(pythia: Any) -> None:
    """Pythia knows only after `init()` whether it has an onium shower."""
    if pythia.infoPython().getOniumShower():
        warn("the onium shower is lost for the partons that Yagi showers: they make no onia")


def check_other_hooks(pythia: Any, ours: Any) -> None:
    """Names what the program's own hooks lose beside ours."""
    hooks = list(getattr(pythia.infoPython().userHooksPtr, "hooks", []))
    others = [hook for hook in hooks if hook is not ours]
    if others and 8.3155 < pythia.parm("Pythia:versionNumber") < 8.3175:
        warn(
            "with several user hooks, Yagi's among them, this Pythia calls each onEndEvent twice, "
            "so that HepMC3Hooks writes every event twice, and never calls onEndHadronLevel"
        )
    if any(hook.canVetoFragmentation() and not hook.canChangeFragPar() for hook in others):
        warn(
            "with several user hooks, Yagi's among them, Pythia calls doVetoFragmentation only "
            "for those whose canChangeFragPar is true"
        )
    vetoes = "ISREmission", "FSREmission", "Step", "PT", "PartonLevelEarly"
    if any(getattr(hook, f"canVeto{veto}")() for hook in others for veto in vetoes):
        warn(
            "user hooks that veto branchings or match jets do not see Yagi's branchings, but find "
            "its partons in the hard process"
        )


def check_input(pythia: Any, shower: _core.Shower, has_partons: bool) -> None:
    """Tells the shower of Pythia's file, and gives the warnings of a run about its input."""
    is_given = pythia.mode("Beams:frameType") >= 4 and hasattr(pythia, "getLHAupPtr")
    if shower.merges and not (is_given and abs(pythia.getLHAupPtr().strategy()) == 4):
        raise ValueError("replace_shower merges only events whose IDWTUP is 4: use hadronise")
    if pythia.mode("Beams:frameType") == 4:
        path = pythia.word("Beams:LHEF")
        # A pipe cannot be read twice, and a file without its header tells nothing.
        if os.path.isfile(path) and pythia.word("Beams:LHEFheader") == "void":
            for text in shower.expect_file(path):
                warn(text)
    elif pythia.mode("Beams:frameType") < 4 and has_partons and shower.hadron == _PROTON:
        theirs = pythia.getPDFPtr(_PROTON, 2 if pythia.flag("PDF:useHard") else 1)
        points = [(pdg, x, 100.0) for pdg in (21, 2) for x in (0.001, 0.01, 0.1, 0.3)]
        pairs = ((shower.density(pdg, x, q), theirs.xf(pdg, x, q * q)) for pdg, x, q in points)
        if theirs and any(abs(own - its) > _SAME_DENSITIES * its for own, its in pairs):
            warn("Pythia's hard processes have other parton densities than the card: see pdf.set")
