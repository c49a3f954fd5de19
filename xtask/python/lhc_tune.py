"""Tunes a card and its Pythia settings, and prints their values: lhc_tune.py YAGI DATA SET CARD."""

import sys
from concurrent.futures import ProcessPoolExecutor
from itertools import product

import numpy as np
from lhc import Data, Simulation
from scipy.optimize import least_squares
from tuning import quadratic_fit

GRIDS = {
    "lhc-z": {
        "coupling.alpha_s": (0.110, 0.118, 0.126),
        "BeamRemnants:primordialKThard": (0.8, 1.6, 2.4),
    },
    "lhc-z-nll": {
        "coupling.alpha_s": (0.106, 0.112, 0.118),
        "BeamRemnants:primordialKThard": (1.2, 1.9, 2.6),
    },
}
TUNE_EVENTS = 100_000


def tune(simulation: Simulation, pool: ProcessPoolExecutor) -> None:
    """Fits each bin by a quadratic in the parameters, and minimises χ² on those fits."""
    grid = GRIDS[simulation.card]
    points = list(product(*grid.values()))
    jobs = [
        pool.submit(simulation.spectrum, TUNE_EVENTS, seed, dict(zip(grid, point, strict=True)))
        for seed, point in enumerate(points, start=100)
    ]
    spectra = [job.result()[0] for job in jobs]
    fit = quadratic_fit(points, spectra)
    low, middle, high = np.array(list(grid.values())).T
    best = least_squares(
        lambda point: simulation.data.pulls(fit(point), 0.0),
        middle,
        bounds=(low, high),
        x_scale=high - low,
    )
    for key, value in zip(grid, best.x, strict=True):
        print(f"{key} = {value:.4g}")
    print(f"the fits expect a score of {np.mean(best.fun**2):.2f}")


def main() -> None:
    yagi, data, densities, card = sys.argv[1:]
    with ProcessPoolExecutor() as pool:
        tune(Simulation(yagi, densities, Data(data), card), pool)


if __name__ == "__main__":
    main()
