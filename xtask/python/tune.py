"""Tunes lep.toml and lep.cmnd to a data file, and prints the values to put there: tune.py DATA.

Each bin is fitted by a quadratic in the parameters, from runs at quasi-random points, and χ² is
minimised on those fits. The charged multiplicity is a constraint, which the shapes alone lack.
"""

import sys
from concurrent.futures import ProcessPoolExecutor
from itertools import combinations_with_replacement

import numpy as np
from lep import Array, Data, simulate
from scipy.optimize import least_squares
from scipy.stats import qmc

RANGES = {
    "coupling.alpha_s": (0.128, 0.148),
    "cutoff.q": (0.8, 2.2),
    "StringZ:aLund": (0.3, 1.1),
    "StringPT:sigma": (0.26, 0.40),
}
POINTS = 48
EVENTS = 12_000
# The multiplicity counts as this many bins.
MULTIPLICITY_WEIGHT = 4


def parameters(point: Array) -> dict[str, float]:
    ranges = zip(RANGES.items(), point, strict=True)
    return {key: round(float(low + x * (high - low)), 4) for (key, (low, high)), x in ranges}


def monomials(point: Array) -> Array:
    return np.array([a * b for a, b in combinations_with_replacement([1.0, *point], 2)])


def main() -> None:
    data, points = Data(sys.argv[1]), qmc.Halton(len(RANGES), seed=1).random(POINTS)
    with ProcessPoolExecutor() as pool:
        jobs = [
            pool.submit(simulate, data, "file", EVENTS, seed, parameters(point))
            for seed, point in enumerate(points, start=100)
        ]
    outcomes = [[*job.result().values, job.result().charged] for job in jobs]
    fit = np.linalg.lstsq([monomials(point) for point in points], outcomes, rcond=None)[0]

    def pulls(point: Array) -> Array:
        predicted = monomials(point) @ fit
        multiplicity = (predicted[-1] - data.charged) / data.charged_error
        return np.append(data.pulls(predicted[:-1], 0.0), MULTIPLICITY_WEIGHT**0.5 * multiplicity)

    best = least_squares(pulls, np.full(len(RANGES), 0.5), bounds=(0, 1)).x
    for key, value in parameters(best).items():
        print(f"{key} = {value}")
    print(f"the fits expect a score of {np.mean(pulls(best)[:-1] ** 2):.2f}")


if __name__ == "__main__":
    main()
