"""Showered events: a card's own, or the caller's."""

import warnings
from collections.abc import Iterator, Mapping

import numpy as np

from . import _card, _core
from ._events import Events, checked, from_columns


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
    are weights are in `weights`; those that need events of their own are left out. Warnings about
    a file's events come at the end.
    """
    native = _card.checked_card(card, overrides, bands)
    stream = _core.Stream(native, _card.selection(events, seed, shard))
    return batches(stream, _card.whole("batch_size", batch_size), record)


def batches(stream: _core.Stream, size: int, record: bool) -> Iterator[Events]:
    warned: set[str] = set()
    warn_once(stream.warnings(), warned)
    try:
        while (columns := stream.next_batch(size, record)) is not None:
            yield from_columns(columns, stream.weight_names)
    finally:
        warn_once(stream.warnings(), warned)


def warn_once(texts: list[str], warned: set[str]) -> None:
    for text in texts:
        if text not in warned:
            warned.add(text)
            warnings.warn(text, stacklevel=3)


class Shower:
    """Showers the caller's partons, as a run showers those of a Les Houches file.

    A card that is a dict without a process or matching gets the defaults of such a run. Each event
    has the next random stream of the seed, however the events are divided into batches.

    Incoming partons radiate too. Their beams are the event's two particles of status -9, or else
    those of a card of the kind `pp-z` or `pp-h`.

    A merging multiplies the weights. Leave out the events whose weight becomes 0, but count them in
    the mean weight, which is the cross section.
    """

    def __init__(
        self, card: _card.Card = None, *, seed: int = 1, overrides: _card.Keys | None = None
    ) -> None:
        if card is None or isinstance(card, Mapping):
            keys = [*_card.assignments(card), *_card.assignments(overrides)]
            keys = [key for key in keys if not key.startswith("matching.decays")]
            if not any(key.startswith(("process.kind", "matching.")) for key in keys):
                overrides = {**(overrides or {}), "process.kind": "lhe"}
        self._card, self._seed = _card.checked_card(card, overrides), _card.whole("seed", seed, 0)
        if self._card.is_matched():
            warnings.warn("the card's matching does not apply to supplied partons", stacklevel=2)
        self._native = _core.Shower(self._card, self._seed)
        self._repeats_original = False
        self._warned: set[str] = set()

    def __call__(self, events: Events, *, record: bool = False, first: int | None = None) -> Events:
        """The final particles after the shower, or with `record` all particles.

        `first` is the place of the batch's first event among all events, counted from 0. With it,
        batches can be showered in any order, and in any process.
        """
        if first is not None:
            self._native.seek(_card.whole("first", first, 0))
        elif self._repeats_original:
            warnings.warn(
                "copies of a Shower all use the same random numbers: "
                "give each batch the place of its first event, as `first`",
                stacklevel=2,
            )
        self._repeats_original = False
        showered, silent = self._shower(events, record)
        if silent:
            warnings.warn(
                "some colour lines did not radiate, because they end in a junction or on a heavy "
                "particle that shower.coloured_resonances keeps silent",
                stacklevel=2,
            )
        return showered

    def _shower(self, events: Events, record: bool) -> tuple[Events, int]:
        """The showered events, and how many of their antennae could not radiate."""
        given = checked(events)
        # With weights of 1 the shower gives its factors, which also apply to the caller's weights.
        weight, given.weight = given.weight, np.ones(len(given))
        columns, silent = self._native.shower(given, record)
        warn_once(self._native.warnings(), self._warned)
        showered = from_columns(columns, self._native.weight_names)
        carried = {name: np.asarray(w) * showered.weight for name, w in events.weights.items()}
        showered.weights = carried | {name: weight * w for name, w in showered.weights.items()}
        showered.weight *= weight
        showered.group = given.group
        return showered, silent

    @property
    def weight_names(self) -> list[str]:
        """The names of the weights that it adds to an event's own."""
        return self._native.weight_names

    def _has_initial_state(self) -> bool:
        return not self._card.is_final_state_only()

    def __getstate__(self) -> tuple[str, int, int]:
        return self._card.text(), self._seed, self._native.position

    def __setstate__(self, state: tuple[str, int, int]) -> None:
        text, self._seed, position = state
        self._card = _card.checked_card(text, None)
        self._native = _core.Shower(self._card, self._seed)
        self._native.seek(position)
        self._repeats_original, self._warned = True, set()
