"""Yagi, a dipole-antenna parton shower with matrix-element matching.

>>> import yagi
>>> results = yagi.run({"process": {"kind": "ee-qq"}}, events=1000)
>>> round(results.histograms["one_minus_thrust"].mean.value, 1)
0.1

A card is the path of a TOML file, its text, such as `yagi.card("lep")`, or a dict with the same
tables. The plug-in to Pythia 8 is in `yagi.pythia`.
"""

from ._card import card, cards
from ._core import __version__
from ._events import Events, measure
from ._histogram import Estimate, Histogram
from ._results import Prediction, Results, merge, run
from ._shower import Shower, generate

__all__ = [
    "Estimate",
    "Events",
    "Histogram",
    "Prediction",
    "Results",
    "Shower",
    "__version__",
    "card",
    "cards",
    "generate",
    "measure",
    "merge",
    "run",
]
