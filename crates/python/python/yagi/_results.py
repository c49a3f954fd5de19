"""Whole runs and their results."""

import json
import os
import warnings
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from . import _card, _core
from ._histogram import Estimate, Histogram


class Prediction:
    """The central prediction or a variation. `fields` is its part of `results.json`.

    In a merging, `multiplicities` has the cross section for each number of extra partons.
    """

    def __init__(self, fields: dict[str, Any]) -> None:
        self.fields = fields
        self.cross_section = Estimate(**fields["cross_section"])
        self.events: int = fields["events"]
        self.effective_events: float = fields["effective_events"]
        self.multiplicities = {
            int(partons): Estimate(its["value"], its["error"])
            for partons, its in fields.get("multiplicities", {}).items()
        }
        self.histograms = {name: Histogram(name, h) for name, h in fields["observables"].items()}


class Results(Prediction):
    """The central prediction of a run, with its variations."""

    def __init__(self, native: _core.Results) -> None:
        super().__init__(json.loads(native.json()))
        self._native = native
        self.card: dict[str, Any] = self.fields["card"]
        self.complete: bool = self.fields["complete"]
        self.warnings: list[str] = self.fields["warnings"]
        self.variations = {name: Prediction(v) for name, v in self.fields["variations"].items()}

    @classmethod
    def read(cls, path: _card.Path) -> "Results":
        """The results in a folder that `save` or the command line wrote."""
        return cls(_core.Results.read(path))

    def save(self, folder: _card.Path) -> Path:
        """Writes results.json, histograms.yoda and report.html, and gives their folder."""
        return self._native.save(folder)

    def __str__(self) -> str:
        return self._native.summary()

    def __getstate__(self) -> str:
        return self._native.json()

    def __setstate__(self, text: str) -> None:
        Results.__init__(self, _core.Results.from_json(text))


def run(
    card: _card.Card = None,
    *,
    events: float | None = None,
    seed: int = 1,
    threads: int | None = None,
    overrides: _card.Keys | None = None,
    bands: bool = False,
    shard: str = "0/1",
    write: _card.Path | Iterable[_card.Path] = (),
    out: _card.Path | None = None,
) -> Results:
    """Runs a card as `yagi run` does, but saves the results only if `out` is given.

    What the command line prints as warnings and notes comes as Python warnings.

    If Ctrl-C or a broken input event ends the run, what was finished is saved all the same, and is
    the `results` attribute of the exception.
    """
    native, notes, failure = _core.run(
        _card.checked_card(card, overrides, bands),
        _card.selection(events, seed, shard),
        None if threads is None else _card.whole("threads", threads),
        [write] if isinstance(write, str | os.PathLike) else list(write),
        out,
    )
    results = Results(native)
    if out is not None:
        results.save(out)
    _warn([*results.warnings, *notes])
    if failure is not None:
        vars(failure)["results"] = results
        raise failure
    return results


def merge(runs: Iterable[Results]) -> Results:
    """Averages runs of the same terms or multiplicities and adds others, as `yagi merge` does."""
    merged = Results(_core.Results.merge([results._native for results in runs]))
    _warn(merged.warnings)
    return merged


def _warn(texts: list[str]) -> None:
    for text in texts:
        warnings.warn(text, stacklevel=3)
