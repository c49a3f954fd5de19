from collections.abc import Sequence
from os import PathLike
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ._events import Events

_Path: TypeAlias = str | PathLike[str]
_Selection: TypeAlias = tuple[int | None, int, str]
_Columns: TypeAlias = dict[str, NDArray[Any]]

__version__: str

class Card:
    def __init__(self, path: _Path | None, overrides: Sequence[str], bands: bool) -> None: ...
    def is_matched(self) -> bool: ...

class Results:
    @staticmethod
    def read(path: _Path) -> Results: ...
    @staticmethod
    def merge(runs: Sequence[Results]) -> Results: ...
    def json(self) -> str: ...
    def summary(self) -> str: ...
    def save(self, folder: _Path) -> Path: ...

class Stream:
    weight_names: list[str]
    def __init__(self, card: Card, selection: _Selection) -> None: ...
    def next_batch(self, size: int, record: bool) -> _Columns | None: ...

class Shower:
    weight_names: list[str]
    def __init__(self, card: Card, seed: int) -> None: ...
    def shower(self, events: Events, record: bool) -> tuple[_Columns, int]: ...

def run(
    card: Card,
    selection: _Selection,
    threads: int | None,
    write: Sequence[_Path],
    out: _Path | None,
) -> tuple[Results, BaseException | None]: ...
def measure(events: Events) -> dict[str, NDArray[np.float64]]: ...
def read_yoda(path: _Path) -> list[tuple[str, list[list[float]]]]: ...
