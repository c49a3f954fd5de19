"""Scores an LHC tune, and draws it against the data: lhc_score.py YAGI DATA SET CARD."""

import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from json import loads
from pathlib import Path
from typing import Any

import numpy as np
from lhc import Data, Simulation
from matplotlib.figure import Figure
from tuning import Array, save

SCORE_EVENTS = 400_000
BAND_EVENTS = 100_000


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
    varies = "scales and initial recoil" if any("initial" in name for name in names) else "scales"
    spectra = np.array([job.result()[0] for job in (central, *varied)])
    save(draw(simulation.data, spectra, varies), simulation.card)


def draw(data: Data, spectra: Array, varies: str) -> Figure:
    figure = Figure(figsize=(7, 5), layout="constrained")
    upper, lower = np.asarray(figure.subplots(2, sharex=True, height_ratios=[2, 1]))
    centres = (data.edges[1:] + data.edges[:-1]) / 2
    for axes, unit in (upper, np.ones_like(data.values)), (lower, data.values):
        band = {"baseline": spectra.min(axis=0) / unit, "fill": True, "alpha": 0.25}
        axes.stairs(spectra.max(axis=0) / unit, data.edges, **band, label=varies)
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
    return figure


def main() -> None:
    yagi, data, densities, card = sys.argv[1:]
    with ProcessPoolExecutor() as pool:
        score(Simulation(yagi, densities, Data(data), card), pool)


if __name__ == "__main__":
    main()
