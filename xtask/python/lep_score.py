"""Scores the LEP tunes by several routes, and draws them against the data: lep_score.py DATA."""

import sys
from concurrent.futures import ProcessPoolExecutor
from typing import Any

import numpy as np
import yagi
from lep import EVENTS, TABLES, Data, Sample, simulate
from matplotlib.figure import Figure
from plugin_setup import CARDS
from tuning import Array, save

TUNES = "lep", "lep-nll"
ROUTES = {
    ("lep", "file"): "lep, through a Les Houches file",
    ("lep", "hook"): "lep, on Pythia's process by replace_shower",
    ("lep-nll", "file"): "lep-nll, through a Les Houches file",
    ("lep-nlo", "file"): "lep-nlo, through a Les Houches file",
    ("lep-nlo", "hook"): "lep-nlo, on Pythia's process by replace_shower",
    ("", "pythia"): "Pythia's own shower and tune",
}
BAND_EVENTS = 40_000


def standard_variations(card: str) -> list[dict[str, Any]]:
    tables = yagi.run(CARDS / f"{card}.toml", events=100, bands=True).card["variations"].values()
    return [{key: value for key, value in table.items() if key != "separate"} for table in tables]


def draw(data: Data, samples: dict[str, list[Sample]]) -> Figure:
    """Each tune has its central sample, and then its variations."""
    figure = Figure(figsize=(13, 12), layout="constrained")
    panels, start = np.asarray(figure.subfigures(3, 3)).flat, 0
    for (name, table), panel in zip(data.tables.items(), panels, strict=True):
        shown = np.flatnonzero(data.is_scored[start : start + len(table)])
        bins, start = start + shown, start + len(table)
        low, high, values, errors = table[shown].T
        edges = np.append(low, high[-1])
        upper, lower = panel.subplots(2, sharex=True, height_ratios=[3, 2])
        for axes, unit in (upper, np.ones_like(values)), (lower, values):
            for place, (card, all_of_it) in enumerate(samples.items()):
                ours: Array = np.array([sample.values[bins] for sample in all_of_it]) / unit
                band = {"baseline": ours.min(axis=0), "fill": True, "alpha": 0.2}
                axes.stairs(ours.max(axis=0), edges, **band, color=f"C{place}", linewidth=0)
                axes.stairs(ours[0], edges, baseline=None, color=f"C{place}", label=card)
            axes.errorbar(
                (low + high) / 2, values / unit, errors / unit, fmt="k.", ms=3, label="ALEPH"
            )
        upper.set(yscale="log", ylabel="1/σ dσ/dx")
        lower.set(ylim=(0.6, 1.4), ylabel="over data", xlabel=TABLES[name][1])
    upper.legend(loc="lower center", frameon=False)
    return figure


def main() -> None:
    data = Data(sys.argv[1])
    with ProcessPoolExecutor() as pool:
        routes = {key: pool.submit(simulate, data, *key, EVENTS, 1, {}) for key in ROUTES}
        jobs = {card: [routes[card, "file"]] for card in TUNES}
        for card in TUNES:
            for keys in standard_variations(card):
                jobs[card].append(pool.submit(simulate, data, card, "file", BAND_EVENTS, 1, keys))
    print(
        f"χ² per bin in {data.is_scored.sum()} bins; the data have {data.charged} charged particles"
    )
    for key, job in routes.items():
        print(f"{data.score(job.result()):.2f}, with {job.result().charged:.2f}: {ROUTES[key]}")
    figure = draw(data, {card: [job.result() for job in its] for card, its in jobs.items()})
    save(figure, "lep")


if __name__ == "__main__":
    main()
