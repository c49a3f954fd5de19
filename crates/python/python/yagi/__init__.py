"""Yagi, a dipole-antenna parton shower with matrix-element matching.

>>> import yagi
>>> results = yagi.run({"process": {"kind": "ee-qq"}}, events=1000)
>>> round(results.histograms["one_minus_thrust"].mean.value, 1)
0.1

A card is the path of a TOML file, the name of a shipped one such as "lep", its text, or a dict with
the same tables. One Les Houches file, or a list of them, stands for the card that their headers
choose. The plug-in to Pythia 8 is in `yagi.pythia`.
"""

from ._card import card, card_for, cards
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
    "card_for",
    "cards",
    "generate",
    "measure",
    "merge",
    "run",
]
