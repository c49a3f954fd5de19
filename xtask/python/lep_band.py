"""Draws the thrust of lep-nlo and its scale band, with and without the loop: lep_band.py DATA."""

import sys
from concurrent.futures import ProcessPoolExecutor

import numpy as np
from lep import EVENTS, Data, Sample, simulate
from matplotlib.figure import Figure
from tuning import Array, save

LOOP_PARTONS = {"without the correction": 0, "lep-nlo": 1}
# μ over Q, which is 2 p⊥: the central one, and then the ends of the band.
FACTORS = 0.5, 0.25, 1.0
# The range of 1 − T in which the widths are given.
THREE_JETS = 0.1, 0.2


def report(table: Array, label: str, samples: list[Sample]) -> None:
    """Prints the band of the share of events in the three-jet range. Thrust is the first table."""
    low, high = table[:, :2].T
    middle = 1 - (low + high) / 2
    widths = (high - low) * ((THREE_JETS[0] < middle) & (middle < THREE_JETS[1]))
    shares = np.array([widths @ sample.values[: len(table)] for sample in samples])
    width, error = np.ptp(shares) / shares[0], np.sqrt(2 * (1 - shares[0]) / (shares[0] * EVENTS))
    ratios = ", ".join(f"{share:.3f}" for share in shares / (widths @ table[:, 2]))
    print(f"{label}: the band is {width:.1%} ± {error:.1%} wide; over the data, {ratios}")


def draw(data: Data, samples: dict[str, list[Sample]]) -> Figure:
    table = data.tables["one_minus_thrust"]
    shown = np.flatnonzero(data.is_scored[: len(table)])
    low, high, values, errors = table[shown].T
    edges = 1 - np.append(low, high[-1])
    figure = Figure(figsize=(7, 6), layout="constrained")
    upper, lower = figure.subplots(2, sharex=True, height_ratios=[1, 1])
    for axes, unit in (upper, np.ones_like(values)), (lower, values):
        for colour, (label, all_of_it) in zip(("C1", "C0"), samples.items(), strict=True):
            ours: Array = np.array([sample.values[shown] for sample in all_of_it]) / unit
            band = {"baseline": ours.min(axis=0), "fill": True, "alpha": 0.3, "linewidth": 0}
            axes.stairs(ours.max(axis=0), edges, **band, color=colour)
            axes.stairs(ours[0], edges, baseline=None, color=colour, label=label)
        middle = 1 - (low + high) / 2
        axes.errorbar(middle, values / unit, errors / unit, fmt="k.", ms=3, label="ALEPH")
    upper.set(yscale="log", ylabel="1/σ dσ/dT")
    upper.legend(frameon=False, title="bands: μ from p⊥/2 to 2 p⊥")
    lower.set(xlim=(0, edges.max()), ylim=(0.6, 1.4), ylabel="over data", xlabel="1 − T")
    return figure


def main() -> None:
    data = Data(sys.argv[1])
    with ProcessPoolExecutor() as pool:
        jobs = {
            label: [
                pool.submit(simulate, data, "lep-nlo", "file", EVENTS, 1, keys)
                for keys in (
                    {"matching.loop_partons": partons, "coupling.factor": factor}
                    for factor in FACTORS
                )
            ]
            for label, partons in LOOP_PARTONS.items()
        }
    samples = {label: [job.result() for job in its] for label, its in jobs.items()}
    for label, its in samples.items():
        report(data.tables["one_minus_thrust"], label, its)
    save(draw(data, samples), "lep-nlo")


if __name__ == "__main__":
    main()
