"""What a Pythia is given: the shipped settings, and our objects."""

from typing import Any
from weakref import WeakKeyDictionary

from .._card import card

# Pythia holds only the C++ half of a Python object, whose methods would go without a word.
_KEPT: WeakKeyDictionary[Any, dict[str, Any]] = WeakKeyDictionary()


def kept_by(pythia: Any, role: str) -> dict[str, Any]:
    """The objects that live as long as this Pythia, which can have our shower in only one role."""
    kept = _KEPT.setdefault(pythia, {})
    if kept and role not in kept:
        raise ValueError("hadronise and replace_shower together would shower each event twice")
    return kept


def configure(pythia: Any, name: str = "pythia.cmnd") -> None:
    """Gives Pythia shipped settings: those for any of our events, or a card's, as `lep.cmnd`."""
    read(pythia, *card(name.removesuffix(".cmnd") + ".cmnd").splitlines())


def read(pythia: Any, *lines: str) -> None:
    for line in lines:
        if not pythia.readString(line):
            raise ValueError(f"this Pythia does not take the setting `{line}`")
