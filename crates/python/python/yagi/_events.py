"""Batches of events as flat arrays."""

import warnings
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _card, _core

_PER_PARTICLE = ("pdg", "px", "py", "pz", "e", "m", "colour", "anticolour", "status")


class Events:
    """Events in columns: event i has the particles from `offsets[i]` up to `offsets[i + 1]`.

    `status` is the Les Houches one: 1 final, 2 resonance, -1 incoming. `mother1` and `mother2`
    count from 0 within the event, and are -1 for none. `weight`, `scale` and each array of
    `weights` have one entry for each event. `scale` is the transverse momentum from which a shower
    starts, or 0 for the whole phase space.

    A single number stands for a whole column. Colour tags may be left out where the flow is
    unambiguous.
    """

    def __init__(
        self,
        *,
        offsets: ArrayLike,
        pdg: ArrayLike,
        px: ArrayLike,
        py: ArrayLike,
        pz: ArrayLike,
        e: ArrayLike,
        m: ArrayLike = 0.0,
        colour: ArrayLike = 0,
        anticolour: ArrayLike = 0,
        status: ArrayLike = 1,
        mother1: ArrayLike = -1,
        mother2: ArrayLike = -1,
        weight: ArrayLike = 1.0,
        scale: ArrayLike = 0.0,
        weights: Mapping[str, ArrayLike] | None = None,
    ) -> None:
        self.offsets = _integers("offsets", offsets, np.size(offsets))
        if len(self.offsets) == 0:
            raise ValueError("offsets must start at 0")
        size, count = int(self.offsets[-1]), len(self)
        self.pdg = _integers("pdg", pdg, size)
        self.px = _numbers("px", px, size)
        self.py = _numbers("py", py, size)
        self.pz = _numbers("pz", pz, size)
        self.e = _numbers("e", e, size)
        self.m = _numbers("m", m, size)
        self.colour = _integers("colour", colour, size)
        self.anticolour = _integers("anticolour", anticolour, size)
        self.status = _integers("status", status, size)
        self.mother1 = _integers("mother1", mother1, size)
        self.mother2 = _integers("mother2", mother2, size)
        self.weight = _numbers("weight", weight, count)
        self.scale = _numbers("scale", scale, count)
        self.weights = {name: _numbers(name, w, count) for name, w in (weights or {}).items()}

    def __len__(self) -> int:
        return len(self.offsets) - 1

    def to_awkward(self) -> Any:
        """The particles as an Awkward Array that FastJet takes, without copying them."""
        import awkward

        fields = {"E" if name == "e" else name: getattr(self, name) for name in _PER_PARTICLE}
        # Vector would take a field called m as a second energy coordinate.
        fields["generated_mass"] = fields.pop("m")
        return awkward.unflatten(awkward.zip(fields, with_name="Momentum4D"), np.diff(self.offsets))


def _numbers(name: str, values: ArrayLike, size: int) -> NDArray[np.float64]:
    return _sized(name, np.asarray(values, dtype=np.float64), size)


def _integers(name: str, values: ArrayLike, size: int) -> NDArray[np.int64]:
    given = np.asarray(values)
    if given.dtype.kind not in "iu" and not np.all(given == np.round(given)):
        raise ValueError(f"{name} must hold whole numbers")
    return _sized(name, given.astype(np.int64, copy=False), size)


def _sized(name: str, array: NDArray[Any], size: int) -> NDArray[Any]:
    if array.ndim == 0:
        return np.full(size, array)
    if array.shape != (size,):
        raise ValueError(f"{name} has the shape {array.shape}, but the offsets need ({size},)")
    return array


def _from_columns(columns: dict[str, NDArray[Any]], names: list[str]) -> Events:
    table = columns.pop("named_weights").reshape(len(columns["weight"]), len(names))
    return Events(**columns, weights=dict(zip(names, table.T.copy(), strict=True)))


def generate(
    card: _card.Card = None,
    *,
    events: float | None = None,
    seed: int = 1,
    batch_size: int = 10_000,
    overrides: _card.Keys | None = None,
    bands: bool = False,
    shard: str = "0/1",
    record: bool = False,
) -> Iterator[Events]:
    """The events that `yagi run` writes for the same card and seed, in batches.

    They hold the final particles, or with `record` also the beams and resonances. Variations that
    are weights are in `weights`; those that need events of their own are left out.
    """
    checked = _card.checked_card(card, overrides, bands)
    stream = _core.Stream(checked, _card.selection(events, seed, shard))
    size = _card.whole("batch_size", batch_size)
    batches = iter(lambda: stream.next_batch(size, record), None)
    return (_from_columns(columns, stream.weight_names) for columns in batches)


class Shower:
    """Showers the caller's partons, as a run showers those of a Les Houches file.

    A card that is a dict without a process or matching gets the defaults of such a run. Each event
    has the next random stream of the seed, however the events are divided into batches.
    """

    def __init__(
        self, card: _card.Card = None, *, seed: int = 1, overrides: _card.Keys | None = None
    ) -> None:
        if card is None or isinstance(card, Mapping):
            keys = [*_card.assignments(card), *_card.assignments(overrides)]
            if not any(key.startswith(("process.kind", "matching.")) for key in keys):
                overrides = {**(overrides or {}), "process.kind": "lhe"}
        checked = _card.checked_card(card, overrides)
        if checked.is_matched():
            warnings.warn("the card's matching does not apply to supplied partons", stacklevel=2)
        self._native = _core.Shower(checked, _card.whole("seed", seed, 0))

    def __call__(self, events: Events, *, record: bool = False) -> Events:
        """The final particles after the shower, or with `record` all particles."""
        columns, silent = self._native.shower(events, record)
        if silent:
            warnings.warn(
                "antennae that join the decays of different resonances do not radiate", stacklevel=2
            )
        showered = _from_columns(columns, self._native.weight_names)
        showered.weights = events.weights | showered.weights
        return showered


def measure(events: Events) -> dict[str, NDArray[np.float64]]:
    """The event shapes and Durham distances of each event's final particles, or NaN for too few."""
    return _core.measure(events)
