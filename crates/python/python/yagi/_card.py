"""The shipped cards, and cards and options as the native code takes them."""

import json
import os
import sys
from collections.abc import Iterable, Iterator, Mapping, Sequence
from numbers import Integral, Real
from typing import Any, TypeAlias

import numpy as np

from . import _core

Path: TypeAlias = str | os.PathLike[str]
Keys: TypeAlias = Mapping[str, Any]
Card: TypeAlias = Path | Sequence[Path] | Keys | None


def card(name: str = "default") -> str:
    """The text of a shipped card, which any function takes in place of a path.

    With a name that ends in `.cmnd`, it is the settings for Pythia.
    """
    return _core.shipped(name)


def card_for(*files: Path) -> str:
    """The text of the card that a run chooses for these Les Houches files."""
    return _core.card_for(files)


def cards() -> list[str]:
    """The names that `card` takes."""
    return _core.shipped_names()


def checked_card(card: Card, overrides: Keys | None, bands: bool = False) -> _core.Card:
    if card is None or isinstance(card, Mapping):
        return _core.Card([], "", [*assignments(card), *assignments(overrides)], bands)
    if isinstance(card, str) and "\n" in card:
        return _core.Card([], card, list(assignments(overrides)), bands)
    paths = [card] if isinstance(card, str | os.PathLike) else list(card)
    if not paths:
        raise ValueError("the list of event files is empty")
    native = _core.Card(paths, "", list(assignments(overrides)), bands)
    if choices := native.choices():
        print("chosen from the files' headers:", *choices, sep="\n  ", file=sys.stderr)
    return native


def assignments(keys: Keys | None, prefix: str = "") -> Iterator[str]:
    """Nested or dotted keys, as the command line's KEY=VALUE."""
    for name, value in (keys or {}).items():
        # Only a variation's name is free text, in which a dot is no separator.
        key = prefix + (_toml(prefix, name) if prefix == "variations." else str(name))
        if not isinstance(value, Mapping):
            yield f"{key}={_toml(key, value)}"
        elif value:
            yield from assignments(value, f"{key}.")
        else:
            yield f"{key}={{}}"


def _toml(key: str, value: object) -> str:
    if isinstance(value, bool | np.bool_):
        return "true" if value else "false"
    if isinstance(value, Real):
        return repr(int(value)) if isinstance(value, Integral) else repr(float(value))
    if isinstance(value, str | os.PathLike):
        return json.dumps(os.fspath(value), ensure_ascii=False)
    if isinstance(value, Iterable):
        return f"[{', '.join(_toml(key, item) for item in value)}]"
    raise ValueError(f"{key}: a card cannot hold {value!r}")


def whole(name: str, value: float, least: int = 1) -> int:
    """A count, which may be written as 1e6."""
    if not (least <= value < 2**64 and value == int(value)):
        raise ValueError(f"{name} must be a whole number from {least} up, not {value!r}")
    return int(value)


def selection(events: float | None, seed: int, shard: str) -> tuple[int | None, int, str]:
    return None if events is None else whole("events", events), whole("seed", seed, 0), shard
