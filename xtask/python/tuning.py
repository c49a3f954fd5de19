"""What the tunes of both colliders share."""

from collections.abc import Callable, Iterable
from itertools import combinations_with_replacement
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib import rcParams
from matplotlib.figure import Figure
from numpy.typing import NDArray

Array = NDArray[np.float64]
ROOT = Path(__file__).parents[2]


def _monomials(point: Iterable[float]) -> Array:
    return np.array([a * b for a, b in combinations_with_replacement([1.0, *point], 2)])


def quadratic_fit(points: Iterable[Iterable[float]], outcomes: Any) -> Callable[[Array], Array]:
    """Fits each number of the points' outcomes by a quadratic in the parameters."""
    fit = np.linalg.lstsq([_monomials(point) for point in points], outcomes, rcond=None)[0]
    return lambda point: _monomials(point) @ fit


def save(figure: Figure, name: str) -> None:
    """Writes a figure of the docs, with the same bytes each time."""
    rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "yagi"})
    figure.savefig(ROOT / f"docs/figures/{name}.svg", metadata={"Date": None, "Creator": None})
