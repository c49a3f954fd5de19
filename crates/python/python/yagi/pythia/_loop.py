"""A loop over Pythia's events that outlasts its failures."""

import warnings
from collections.abc import Iterator
from typing import Any

from .._card import whole

_MAX_FAILURES_IN_A_ROW = 100


class EventLoop:
    """Gives `pythia.event` for each event that Pythia completes, up to `events` or its input's end.

    `while pythia.next()` would stop at the first event that fails. This loop goes on, and warns at
    its end of what was lost. `completed` counts the events that it gave, `failures` those for which
    `next()` was false, and `skipped` those that Pythia vetoed or replaced without saying so.
    """

    def __init__(self, pythia: Any, events: float | None = None) -> None:
        self._pythia = pythia
        self._wanted = None if events is None else whole("events", events, 0)
        self.completed = self.failures = 0
        self._earlier: int = pythia.infoPython().nSelected()

    @property
    def skipped(self) -> int:
        started: int = self._pythia.infoPython().nSelected() - self._earlier
        return max(started - self.completed - self.failures, 0)

    def __iter__(self) -> Iterator[Any]:
        in_a_row = 0
        while self.completed != self._wanted:
            if self._pythia.next():
                self.completed, in_a_row = self.completed + 1, 0
                yield self._pythia.event
            elif self._pythia.infoPython().atEndOfFile():
                break
            else:
                self.failures, in_a_row = self.failures + 1, in_a_row + 1
                if in_a_row == _MAX_FAILURES_IN_A_ROW:
                    raise RuntimeError(
                        f"Pythia failed {in_a_row} events in a row: check that pythia.init() was "
                        "true, and see the messages of pythia.stat()"
                    )
        if self.failures or self.skipped:
            warnings.warn(
                f"Pythia completed {self.completed} events, failed {self.failures} and skipped "
                f"{self.skipped}: pythia.stat() gives the reasons",
                stacklevel=2,
            )
