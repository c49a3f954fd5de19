"""Histograms that follow the Unified Histogram Interface."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray


class Estimate(NamedTuple):
    """A value with its standard deviation."""

    value: float
    error: float


class Traits(NamedTuple):
    circular: bool = False
    discrete: bool = False


@dataclass(frozen=True)
class Axis:
    """Equal bins, as a sequence of their lower and upper edges."""

    name: str
    low: float
    high: float
    bins: int

    @property
    def traits(self) -> Traits:
        return Traits()

    @property
    def label(self) -> str:
        return self.name

    @property
    def edges(self) -> NDArray[np.float64]:
        return np.linspace(self.low, self.high, self.bins + 1)

    def __len__(self) -> int:
        return self.bins

    def __iter__(self) -> Iterator[tuple[float, float]]:
        edges = self.edges.tolist()
        return zip(edges[:-1], edges[1:], strict=True)

    def __getitem__(self, index: int) -> tuple[float, float]:
        return list(self)[index]


class Histogram:
    """The sums of weights in the bins of an observable, for `mplhep.histplot` or `hist.Hist`.

    `mean` includes the entries outside the bins, and is NaN if there are no entries.
    """

    kind = "COUNT"

    def __init__(self, name: str, fields: dict[str, Any]) -> None:
        self._sumw = np.array(fields["sumw"], dtype=np.float64)
        self._sumw2 = np.array(fields["sumw2"], dtype=np.float64)
        self.axes = (Axis(name, fields["low"], fields["high"], len(self._sumw)),)
        mean = np.array([fields["mean"], fields["mean_error"]], dtype=np.float64)
        self.mean = Estimate(*mean.tolist())

    def values(self) -> NDArray[np.float64]:
        """Σw in each bin."""
        return self._sumw.copy()

    def variances(self) -> NDArray[np.float64]:
        """Σw² in each bin."""
        return self._sumw2.copy()

    def counts(self) -> NDArray[np.float64]:
        """The effective number of entries in each bin."""
        return self._sumw**2 / np.where(self._sumw2 > 0, self._sumw2, 1.0)

    def _to_boost_histogram_(self) -> Any:
        import boost_histogram as bh

        (axis,) = self.axes
        regular = bh.axis.Regular(axis.bins, axis.low, axis.high, underflow=False, overflow=False)
        regular.label = axis.label
        histogram = bh.Histogram(regular, storage=bh.storage.Weight())
        histogram[...] = np.stack([self._sumw, self._sumw2], axis=-1)
        return histogram
