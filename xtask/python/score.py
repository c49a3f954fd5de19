"""Scores the LEP tune by each route, and draws it against the data: score.py DATA."""

import sys
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any

import numpy as np
import yagi
from lep import CARDS, TABLES, Data, Sample, simulate
from matplotlib import rcParams
from matplotlib.figure import Figure

EVENTS = 50_000
ROUTES = {
    "file": "our matched events, through a Les Houches file",
    "plug-in": "our matched events, through the plug-in",
    "hook": "Pythia's process with our shower, through the plug-in",
    "pythia": "Pythia's own shower and tune",
}
FIGURE = Path(__file__).parents[2] / "docs/figures/lep.svg"


def standard_variations() -> list[dict[str, Any]]:
    tables = yagi.run(CARDS / "lep.toml", events=100, bands=True).card["variations"].values()
    return [{key: value for key, value in table.items() if key != "separate"} for table in tables]


def draw(data: Data, central: Sample, varied: list[Sample]) -> None:
    rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "yagi"})
    figure = Figure(figsize=(14, 8), layout="constrained")
    panels, start = np.asarray(figure.subfigures(2, 4)).flat, 0
    every = np.array([sample.values for sample in (central, *varied)])
    for (name, table), panel in zip(data.tables.items(), panels, strict=False):
        bins, start = slice(start, start + len(table)), start + len(table)
        shown = np.flatnonzero(data.is_scored[bins])
        (low, high, values, errors), ours = table[shown].T, every[:, bins][:, shown]
        edges = np.append(low, high[-1])
        upper, lower = panel.subplots(2, sharex=True, height_ratios=[2, 1])
        for axes, unit in (upper, np.ones_like(values)), (lower, values):
            band = {"baseline": ours.min(axis=0) / unit, "fill": True, "alpha": 0.25}
            axes.stairs(ours.max(axis=0) / unit, edges, **band, label="standard variations")
            axes.stairs(ours[0] / unit, edges, baseline=None, color="C0", label="Yagi + Pythia")
            axes.errorbar(
                (low + high) / 2, values / unit, errors / unit, fmt="k.", ms=3, label="ALEPH"
            )
        upper.set(yscale="log", ylabel="1/σ dσ/dx")
        lower.set(ylim=(0.5, 1.5), ylabel="over data", xlabel=TABLES[name][1])
    next(panels).legend(*upper.get_legend_handles_labels(), loc="center", frameon=False)
    figure.savefig(FIGURE, metadata={"Date": None, "Creator": None})


def main() -> None:
    data = Data(sys.argv[1])
    with ProcessPoolExecutor() as pool:
        routes = {route: pool.submit(simulate, data, route, EVENTS, 1, {}) for route in ROUTES}
        varied = [pool.submit(simulate, data, "file", EVENTS, 1, v) for v in standard_variations()]
    print(
        f"χ² per bin in {data.is_scored.sum()} bins; the data have {data.charged} charged particles"
    )
    for route, job in routes.items():
        print(f"{data.score(job.result()):.2f}, with {job.result().charged:.2f}: {ROUTES[route]}")
    draw(data, routes["file"].result(), [job.result() for job in varied])


if __name__ == "__main__":
    main()
