"""The Z boson's transverse momentum at 13 TeV: ATLAS's data, and that of a shipped card.

Pythia adds remnants and primordial k⊥, but no multiple interactions and no hadrons. It adds no
photons either, since the data are corrected for those.
"""

import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import awkward
import numpy as np
import pythia8mc
from tuning import ROOT, Array

CARDS = ROOT / "crates/card/cards"
TABLE = "/REF/ATLAS_2019_I1768911/d27-x01-y01"
BATCH = 5000
PARTON_LEVEL = [
    "PartonLevel:MPI = off",
    "HadronLevel:all = off",
    "TimeShower:QEDshowerByL = off",
    "Print:quiet = on",
]


class Data:
    """(1/σ) dσ/dp⊥ of the lepton pair, in the bins that end below 100 GeV."""

    def __init__(self, path: str) -> None:
        text = Path(path).read_text().partition(TABLE)[2].partition("END")[0]
        rows = np.array([line.split() for line in text.splitlines() if line[:1].isdigit()], float)
        x, below, above, self.values, self.errors, _ = rows[rows[:, 0] < 100].T
        self.edges = np.append(x - below, x[-1] + above[-1])

    def pulls(self, values: Array, errors: Array | float) -> Array:
        variances = self.errors**2 + (0.03 * self.values) ** 2 + errors**2
        pulls: Array = (values - self.values) / np.sqrt(variances)
        return pulls


@dataclass
class Simulation:
    yagi: str
    densities: str
    data: Data
    card: str = "lhc-z"

    def run(self, folder: str, *arguments: str) -> None:
        command = [self.yagi, "run", str(CARDS / f"{self.card}.toml"), "--out", folder]
        command += ["--threads", "1", *arguments]
        subprocess.run(
            [*command, "--set", f"pdf.set={self.densities!r}"], check=True, capture_output=True
        )

    def spectrum(self, events: int, seed: int, changes: dict[str, Any]) -> tuple[Array, Array]:
        """Values and errors. Keys of `changes` with a colon are Pythia's, the others the card's."""
        pythia = pythia8mc.Pythia("", False)
        with tempfile.TemporaryDirectory() as folder:
            path = f"{folder}/events.lhe"
            own = [f"--set={key}={value}" for key, value in changes.items() if ":" not in key]
            self.run(
                folder, f"--events={events + BATCH}", f"--seed={seed}", f"--write={path}", *own
            )
            settings = [f"{key} = {value}" for key, value in changes.items() if ":" in key]
            settings += ["Beams:frameType = 4", f"Beams:LHEF = {path}", *PARTON_LEVEL]
            settings += ["Random:setSeed = on", f"Random:seed = {seed}"]
            assert pythia.readFile(str(CARDS / f"{self.card}.cmnd"))
            assert all(pythia.readString(setting) for setting in settings) and pythia.init()
            batches = [fiducial(pythia.nextBatch(BATCH)) for _ in range(events // BATCH)]
        pt, weights = np.concatenate(batches, axis=1)
        sums = [np.histogram(pt, self.data.edges, weights=weights**power)[0] for power in (1, 2)]
        unit = weights.sum() * np.diff(self.data.edges)
        return sums[0] / unit, np.sqrt(sums[1]) / unit


def fiducial(batch: Any) -> Array:
    """The pair's p⊥ and the weight, for the events whose muons ATLAS accepts."""
    muons = batch.prt[(batch.prt.status > 0) & (abs(batch.prt.id) == 13)].p
    px, py, pz, e = (awkward.to_numpy(muons[part][:, :2]) for part in ("px", "py", "pz", "e"))
    pt = np.hypot(px.sum(1), py.sum(1))
    mass = np.sqrt(e.sum(1) ** 2 - pz.sum(1) ** 2 - pt**2)
    is_seen = (np.hypot(px, py) > 27) & (abs(np.arcsinh(pz / np.hypot(px, py))) < 2.5)
    weights = awkward.to_numpy(batch.info.weights[:, 0])
    return np.array([pt, weights])[:, is_seen.all(1) & (mass > 66) & (mass < 116)]
