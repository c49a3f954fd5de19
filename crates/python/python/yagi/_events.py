"""Batches of events as flat arrays."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

from . import _core

_PER_PARTICLE = "pdg px py pz e m colour anticolour status lifetime spin".split()
_COLUMNS = [
    *_PER_PARTICLE,
    "mother1",
    "mother2",
    "offsets",
    "weight",
    "scale",
    "hard_scale",
    "alpha_s",
    "group",
]


class Events:
    """Events in columns: event i has the particles from `offsets[i]` up to `offsets[i + 1]`.

    `status` is the Les Houches one: 1 final, 2 resonance, -1 incoming, -9 beam. `mother1` and
    `mother2` count from 0 within the event, and are -1 for none. `lifetime` is cτ in mm, and `spin`
    the helicity, or 9 if unknown.

    `weight`, `scale`, `hard_scale`, `alpha_s`, `group` and each array of `weights` have one entry
    for each event. `scale` is the transverse momentum from which a shower starts, or 0 for the
    whole phase space. A shower lowers it, and keeps the first value as `hard_scale`. A merging
    takes that for the factorisation scale, and needs the hard process's coupling in `alpha_s`.
    `group` numbers the events: those of a file's `<eventgroup>` share a number, and count as one.

    Arrays may have any layout, and a single number stands for a whole column. Colour tags may be
    left out where the flow is unambiguous.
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
        lifetime: ArrayLike = 0.0,
        spin: ArrayLike = 9.0,
        weight: ArrayLike = 1.0,
        scale: ArrayLike = 0.0,
        hard_scale: ArrayLike = 0.0,
        alpha_s: ArrayLike = -1.0,
        group: ArrayLike | None = None,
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
        self.lifetime = _numbers("lifetime", lifetime, size)
        self.spin = _numbers("spin", spin, size)
        self.weight = _numbers("weight", weight, count)
        self.scale = _numbers("scale", scale, count)
        self.hard_scale = _numbers("hard_scale", hard_scale, count)
        self.alpha_s = _numbers("alpha_s", alpha_s, count)
        self.group = _integers("group", np.arange(count) if group is None else group, count)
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
    return _sized(name, _real(name, values), size, np.float64)


def _integers(name: str, values: ArrayLike, size: int) -> NDArray[np.int64]:
    given = _real(name, values)
    if given.dtype.kind != "i" and not np.all((given == np.round(given)) & (abs(given) < 2.0**63)):
        raise ValueError(f"{name} must hold whole numbers")
    return _sized(name, given, size, np.int64)


def _real(name: str, values: ArrayLike) -> NDArray[Any]:
    """Refuses what NumPy would convert by dropping a part of it."""
    if np.ma.is_masked(values):
        raise ValueError(f"{name} has masked entries")
    given = np.asarray(values)
    if given.dtype.kind == "c":
        raise ValueError(f"{name} must hold real numbers")
    return given if given.dtype.kind in "iuf" else given.astype(np.float64)


def _sized(name: str, array: NDArray[Any], size: int, dtype: DTypeLike) -> NDArray[Any]:
    """The array in the one layout that the native code reads, copied only if it has another."""
    if array.ndim == 0:
        return np.full(size, array, dtype)
    if array.shape != (size,):
        raise ValueError(f"{name} has the shape {array.shape}, but the offsets need ({size},)")
    column = np.asarray(array, dtype)
    return column if column.flags.c_contiguous and column.flags.aligned else column.copy()


def checked(events: Events) -> Events:
    """The same events, with any column that the caller has replaced checked and laid out anew."""
    return Events(**{name: getattr(events, name) for name in _COLUMNS if hasattr(events, name)})


def from_columns(columns: dict[str, NDArray[Any]], names: list[str]) -> Events:
    table = columns.pop("named_weights").reshape(len(columns["weight"]), len(names))
    return Events(**columns, weights=dict(zip(names, table.T.copy(), strict=True)))


def measure(events: Events, *, hadron_collider: bool = False) -> dict[str, NDArray[np.float64]]:
    """The event shapes and Durham distances of each event's final particles, or NaN for too few.

    For a `hadron_collider` it gives the observables of such a run: the boson's, which need the
    whole record, and those of the final partons' jets.
    """
    return _core.measure(checked(events), hadron_collider)
