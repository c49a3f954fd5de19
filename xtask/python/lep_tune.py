"""Tunes a LEP card and its Pythia settings, and prints their values: lep_tune.py DATA CARD.

Each bin is fitted by a quadratic in the parameters, from runs at quasi-random points, and χ² is
minimised on those fits. The charged multiplicity is a constraint, which the shapes alone lack.
"""

import sys
from concurrent.futures import ProcessPoolExecutor

import numpy as np
from lep import EVENTS, Data, Sample, simulate
from scipy.optimize import least_squares
from scipy.stats import qmc
from tuning import Array, quadratic_fit

RANGES = {
    "lep": {
        "coupling.alpha_s": (0.128, 0.148),
        "cutoff.q": (0.8, 2.2),
        "StringZ:aLund": (0.3, 1.1),
        "StringPT:sigma": (0.26, 0.40),
    },
    "lep-nll": {
        "coupling.alpha_s": (0.131, 0.143),
        "cutoff.q": (3.0, 5.0),
        "StringZ:aLund": (0.6, 1.5),
        "StringPT:sigma": (0.22, 0.34),
    },
}
POINTS = 32
EVENTS_PER_POINT = 10_000
# The multiplicity counts as this many bins.
MULTIPLICITY_WEIGHT = 4


def parameters(card: str, point: Array) -> dict[str, float]:
    ranges = zip(RANGES[card].items(), point, strict=True)
    return {key: round(float(low + x * (high - low)), 4) for (key, (low, high)), x in ranges}


def report(data: Data, card: str, points: Array, samples: list[Sample]) -> None:
    outcomes = [[*sample.values, sample.charged] for sample in samples]
    fit = quadratic_fit(points, outcomes)
    errors = np.sqrt(data.values / (data.widths * EVENTS))

    def pulls(point: Array) -> Array:
        predicted = fit(point)
        multiplicity = (predicted[-1] - data.charged) / data.charged_error
        return np.append(
            data.pulls(predicted[:-1], errors), MULTIPLICITY_WEIGHT**0.5 * multiplicity
        )

    best = least_squares(pulls, np.full(points.shape[1], 0.5), bounds=(0, 1)).x
    for key, value in parameters(card, best).items():
        print(f"{key} = {value}")
    print(f"the fits, with their own noise, have a score of {np.mean(pulls(best)[:-1] ** 2):.2f}")


def main() -> None:
    data, card = Data(sys.argv[1]), sys.argv[2]
    points = qmc.Halton(len(RANGES[card]), seed=1).random(POINTS)
    with ProcessPoolExecutor() as pool:
        jobs = [
            pool.submit(
                simulate, data, card, "file", EVENTS_PER_POINT, seed, parameters(card, point)
            )
            for seed, point in enumerate(points, start=100)
        ]
    report(data, card, points, [job.result() for job in jobs])


if __name__ == "__main__":
    main()
