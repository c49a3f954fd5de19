"""The Z boson's transverse momentum at 13 TeV, against ATLAS's data: lhc.py YAGI TASK DATA SET.

`tune` fits lhc-z.toml and lhc-z.cmnd and prints the values to put there, and `score` scores and
draws them. Pythia adds remnants and primordial k⊥, but no multiple interactions and no hadrons.
"""

import subprocess
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from itertools import combinations_with_replacement, product
from json import loads
from pathlib import Path
from typing import Any

import awkward
import numpy as np
import pythia8mc
from matplotlib import rcParams
from matplotlib.figure import Figure
from numpy.typing import NDArray
from scipy.optimize import least_squares

Array = NDArray[np.float64]
ROOT = Path(__file__).parents[2]
CARD = ROOT / "crates/card/cards/lhc-z.toml"
TABLE = "/REF/ATLAS_2019_I1768911/d27-x01-y01"
GRID = {
    "coupling.alpha_s": (0.110, 0.118, 0.126),
    "BeamRemnants:primordialKThard": (0.8, 1.6, 2.4),
}
TUNE_EVENTS = 100_000
SCORE_EVENTS = 400_000
BAND_EVENTS = 100_000
BATCH = 5000
PARTON_LEVEL = ["PartonLevel:MPI = off", "HadronLevel:all = off", "Print:quiet = on"]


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

    def run(self, folder: str, *arguments: str) -> None:
        command = [self.yagi, "run", str(CARD), "--out", folder, "--threads", "1", *arguments]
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
            assert pythia.readFile(str(CARD.with_suffix(".cmnd")))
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


def monomials(point: Any) -> Array:
    return np.array([a * b for a, b in combinations_with_replacement([1.0, *point], 2)])


def tune(simulation: Simulation, pool: ProcessPoolExecutor) -> None:
    """Fits each bin by a quadratic in the parameters, and minimises χ² on those fits."""
    points = list(product(*GRID.values()))
    jobs = [
        pool.submit(simulation.spectrum, TUNE_EVENTS, seed, dict(zip(GRID, point, strict=True)))
        for seed, point in enumerate(points, start=100)
    ]
    spectra = [job.result()[0] for job in jobs]
    fit = np.linalg.lstsq([monomials(point) for point in points], spectra, rcond=None)[0]
    low, middle, high = np.array(list(GRID.values())).T
    best = least_squares(
        lambda point: simulation.data.pulls(monomials(point) @ fit, 0.0),
        middle,
        bounds=(low, high),
        x_scale=high - low,
    )
    for key, value in zip(GRID, best.x, strict=True):
        print(f"{key} = {value:.4g}")
    print(f"the fits expect a score of {np.mean(best.fun**2):.2f}")


def dotted(table: dict[str, Any]) -> dict[str, Any]:
    return {f"{name}.{key}": value for name, keys in table.items() for key, value in keys.items()}


def score(simulation: Simulation, pool: ProcessPoolExecutor) -> None:
    with tempfile.TemporaryDirectory() as folder:
        simulation.run(folder, "--events=100", "--bands")
        standard = loads(Path(folder, "results.json").read_text())["card"]["variations"]
    # The finite terms and the recoil of final-final antennae hardly touch the boson.
    names = [name for name in standard if name.startswith(("scale", "factorisation", "initial"))]
    changes = [
        dotted({k: v for k, v in standard[name].items() if k != "separate"}) for name in names
    ]
    central = pool.submit(simulation.spectrum, SCORE_EVENTS, 1, {})
    varied = [pool.submit(simulation.spectrum, BAND_EVENTS, 1, its) for its in changes]
    pulls = simulation.data.pulls(*central.result())
    print(f"χ² per bin in {len(pulls)} bins: {np.mean(pulls**2):.2f}")
    draw(simulation.data, np.array([job.result()[0] for job in (central, *varied)]))


def draw(data: Data, spectra: Array) -> None:
    rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "yagi"})
    figure = Figure(figsize=(7, 5), layout="constrained")
    upper, lower = np.asarray(figure.subplots(2, sharex=True, height_ratios=[2, 1]))
    centres = (data.edges[1:] + data.edges[:-1]) / 2
    for axes, unit in (upper, np.ones_like(data.values)), (lower, data.values):
        band = {"baseline": spectra.min(axis=0) / unit, "fill": True, "alpha": 0.25}
        axes.stairs(
            spectra.max(axis=0) / unit, data.edges, **band, label="scales and initial recoil"
        )
        axes.stairs(spectra[0] / unit, data.edges, baseline=None, color="C0", label="Yagi + Pythia")
        axes.errorbar(
            centres, data.values / unit, data.errors / unit, fmt="k.", label="ATLAS, 13 TeV"
        )
    upper.set(yscale="log", ylabel="1/σ dσ/dp⊥ [1/GeV]")
    upper.legend(frameon=False)
    lower.set(
        xlim=(0, data.edges[-1]),
        ylim=(0.6, 1.4),
        ylabel="over data",
        xlabel="p⊥ of the lepton pair [GeV]",
    )
    figure.savefig(ROOT / "docs/figures/lhc-z.svg", metadata={"Date": None, "Creator": None})


def main() -> None:
    yagi, task, data, densities = sys.argv[1:]
    with ProcessPoolExecutor() as pool:
        {"tune": tune, "score": score}[task](Simulation(yagi, densities, Data(data)), pool)


if __name__ == "__main__":
    main()
