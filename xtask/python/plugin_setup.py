"""Pythia's settings for the tests and the measurements of the plug-in."""

from pathlib import Path
from typing import Any

import pythia8mc

CARDS = Path(__file__).parents[2] / "crates/card/cards"

LEPTONS = ["Beams:idA = 11", "Beams:idB = -11"]
Z = [*LEPTONS, "Beams:eCM = 91.1876", "PDF:lepton = off", "WeakSingleBoson:ffbar2gmZ = on"]
Z += ["23:onMode = off", "23:onIfAny = 1 2 3 4 5"]
TOPS = [*LEPTONS, "Beams:eCM = 365", "PDF:lepton = off", "Top:ffbar2ttbar(s:gmZ) = on"]
DRELL_YAN = ["Beams:eCM = 13000", "WeakSingleBoson:ffbar2gmZ = on", "23:onMode = off"]
DRELL_YAN += ["23:onIfAny = 13", "PhaseSpace:mHatMin = 66", "PhaseSpace:mHatMax = 116"]
LEP_SETTINGS = (CARDS / "lep.cmnd").read_text().splitlines()


def plug_in(card: Path) -> list[str]:
    return ["Init:plugins = {libyagi_pythia8.so::Yagi}", f"Yagi:card = {{{card}}}"]


def configured(settings: list[str], seed: int = 1, kind: Any = pythia8mc.Pythia) -> Any:
    pythia = kind("", False)
    for setting in "Print:quiet = on", "Random:setSeed = on", f"Random:seed = {seed}", *settings:
        if not pythia.readString(setting):
            raise ValueError(f"Pythia does not take `{setting}`")
    return pythia


def started(settings: list[str], seed: int = 1) -> Any:
    pythia = configured(settings, seed)
    if not pythia.init():
        raise RuntimeError("Pythia did not start")
    return pythia
