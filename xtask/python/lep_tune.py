"""Tunes a LEP card and its Pythia settings, and prints their values: lep_tune.py DATA CARD.

Each bin is fitted by a quadratic in the parameters, from runs at quasi-random points, and χ² is
minimised on those fits. The charged multiplicity is a constraint, which the shapes alone lack.
"""

import sys
from concurrent.futures import ProcessPoolExecutor
from typing import Any

import numpy as np
from lep import EVENTS, Data, simulate
from scipy.optimize import least_squares
from scipy.stats import qmc
from tuning import Array, quadratic_fit

Ranges = dict[str, tuple[float, float]]

RANGES: dict[str, Ranges] = {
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
    "lep-nlo": {
        "coupling.alpha_s": (0.112, 0.128),
        "cutoff.q": (1.5, 3.3),
        "StringZ:aLund": (0.4, 1.2),
        "StringPT:sigma": (0.25, 0.36),
    },
}
POINTS = 32
EVENTS_PER_POINT = 10_000
# The multiplicity counts as this many bins.
MULTIPLICITY_WEIGHT = 4


class Tune:
    """The fits of a card's bins over some ranges, with other keys `changed` throughout."""

    def __init__(self, data: Data, card: str, ranges: Ranges, changed: dict[str, Any]) -> None:
        self.data, self.ranges = data, ranges
        points = qmc.Halton(len(ranges), seed=1).random(POINTS)
        keys = [changed | self.parameters(point) for point in points]
        with ProcessPoolExecutor() as pool:
            jobs = [
                pool.submit(simulate, data, card, "file", EVENTS_PER_POINT, seed, its)
                for seed, its in enumerate(keys, start=100)
            ]
        samples = [job.result() for job in jobs]
        self.fit = quadratic_fit(points, [[*sample.values, sample.charged] for sample in samples])

    def parameters(self, point: Array) -> dict[str, float]:
        ranges = zip(self.ranges.items(), point, strict=True)
        return {key: round(float(low + x * (high - low)), 4) for (key, (low, high)), x in ranges}

    def pulls(self, point: Array) -> Array:
        data, predicted = self.data, self.fit(point)
        errors = np.sqrt(data.values / (data.widths * EVENTS))
        multiplicity = (predicted[-1] - data.charged) / data.charged_error
        return np.append(
            data.pulls(predicted[:-1], errors), MULTIPLICITY_WEIGHT**0.5 * multiplicity
        )

    def report(self, held: dict[str, float]) -> None:
        """Prints the best parameters, with some of them `held` at a value."""
        start = np.full(len(self.ranges), 0.5)
        for place, (key, (low, high)) in enumerate(self.ranges.items()):
            if key in held:
                start[place] = (held[key] - low) / (high - low)
        is_free = np.array([key not in held for key in self.ranges])

        def whole(free: Array) -> Array:
            point = start.copy()
            point[is_free] = free
            return point

        found = least_squares(lambda free: self.pulls(whole(free)), start[is_free], bounds=(0, 1))
        best = whole(found.x)
        for (key, value), x in zip(self.parameters(best).items(), best, strict=True):
            is_at_end = key not in held and not 1e-3 < x < 1 - 1e-3
            print(f"{key} = {value}" + ("  # at the end of its range" if is_at_end else ""))
        score = np.mean(self.pulls(best)[:-1] ** 2)
        print(f"the fits, with their own noise, have a score of {score:.2f}", flush=True)


def main() -> None:
    card = sys.argv[2]
    Tune(Data(sys.argv[1]), card, RANGES[card], {}).report({})


if __name__ == "__main__":
    main()
