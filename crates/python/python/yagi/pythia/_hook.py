"""Our shower in place of Pythia's."""

import re
from collections.abc import Mapping
from typing import Any

import pythia8mc

from .. import _card, _core
from .._shower import Shower, warn_once
from . import _losses, _process
from ._rows import INCOMING, check_masses, lines, rows
from ._settings import kept_by, read
from ._taus import TauHook

_PROTON = 2212
_MILLIBARN_PER_PICOBARN = 1e-9


class ShowerHook(TauHook):
    """Showers each hard process in Pythia's record.

    `weight` is the shower's factor on the last event's weight, which is nearly always 1. `weights`
    has the factor of each variation, to be used in its place. A merging's own factor is already in
    Pythia's weight.
    """

    def __init__(self, pythia: Any, shower: Shower) -> None:
        super().__init__(pythia)
        self._use(shower)
        self._takes_incoming = self._is_first_event = False
        # The program's own SpaceShower:pTmaxMatch, while ours stands in its place.
        self._their_limit: int | None = None
        self._warned: set[str] = set()
        self.weight = 1.0
        self.weights: dict[str, float] = {}

    def _use(self, shower: Shower) -> None:
        self._shower, self._handover = shower, _core.Handover(shower._card)

    def initAfterBeams(self) -> bool:
        """Only now are the beams known, if they come from a file."""
        pythia, native = self._pythia, self._shower._native
        beams = _beams(pythia)
        _losses.check_own_process(pythia, beams)
        _losses.check_settings(pythia)
        _losses.check_other_hooks(pythia, self)
        if pythia.mode("Beams:frameType") == 4 and _reads_showered_files(pythia):
            raise ValueError("call replace_shower after Pythia has read Yagi's .cmnd file")

        hadrons = {abs(beam) for beam in beams if pythia.particleData.isHadron(beam)}
        if hadrons:
            native.load_densities()
        self._takes_incoming = hadrons == {native.hadron}
        self._limit_initial_state()
        _losses.check_input(pythia, native, self._takes_incoming)
        self._is_first_event = True
        return super().initAfterBeams()

    def _limit_initial_state(self) -> None:
        """Only a limited shower heeds our partons' scale. A later `init()` may need none."""
        limit = self._pythia.mode("SpaceShower:pTmaxMatch")
        if self._their_limit is not None and limit == 1:
            limit = self._their_limit
        self._their_limit = limit if self._takes_incoming else None
        read(self._pythia, f"SpaceShower:pTmaxMatch = {1 if self._takes_incoming else limit}")

    def canVetoPartonLevel(self) -> bool:
        return self._takes_incoming

    def canVetoProcessLevel(self) -> bool:
        return True

    def doVetoProcessLevel(self, _copy: Any) -> bool:
        if self._is_first_event:
            self._is_first_event = False
            _losses.check_onia(self._pythia)
        self.weight, self.weights = 1.0, dict.fromkeys(self._shower.weight_names, 1.0)
        self._hard_flavours = ()
        if reason := self._shower_process():
            if self._shower._native.merges:
                raise ValueError(f"an event cannot be merged: {reason}")
            warn_once([f"Pythia's own shower has the events in which {reason}"], self._warned)
        if self._shower._native.merges and self.weight != 0:
            self._hand_over_weight()
        # Pythia counts a vetoed event as one of weight 0.
        return self.weight == 0

    def _hand_over_weight(self) -> None:
        """Puts a merging's factor into Pythia's weight, and so into its cross section."""
        info, source = self._pythia.infoPython(), self._pythia.getLHAupPtr()
        info.setWeight(_MILLIBARN_PER_PICOBARN * info.weight() * self.weight, source.strategy())
        # Some versions take the cross section from the source's weight instead.
        scales = source.scale(), source.alphaQED(), source.alphaQCD()
        source.setProcess(source.idProcess(), source.weight() * self.weight, *scales)
        self.weights = {name: weight / self.weight for name, weight in self.weights.items()}
        self.weight = 1.0

    def _shower_process(self) -> str | None:
        """Showers the process, or leaves it as it is and says why."""
        process = self._pythia.process
        record, entering = lines(process), _process.HARD_STATUS[INCOMING]
        # The whole system and the beams come first, and soft collisions have nothing after them.
        start = next((i for i, p in enumerate(record) if p.status() == entering), 0)
        if not start:
            return "there is no hard process, as in soft QCD"
        hard, beams = record[start:], []
        if self._shower._has_initial_state() and (hard[0].colType() or hard[1].colType()):
            beams = [record[particle.mother1()] for particle in hard[:2]]
            sources = [beam for beam, own in zip(beams, hard, strict=False) if own.colType()]
            if not (self._takes_incoming and all(beam.isHadron() for beam in sources)):
                names = " and ".join(beam.name() for beam in sources)
                return f"partons come from {names}, for which the card has no parton densities"
        scales = {"scale": process.scale()}
        if self._shower._native.merges:
            info = self._pythia.infoPython()
            scales |= {"hard_scale": _factorisation_scale(info), "alpha_s": info.alphaS()}
        given = _process.as_events(beams, hard, start, **scales)
        try:
            showered, _ = self._shower._shower(given, record=True)
        except _core.CardError:
            raise
        except ValueError as refusal:
            return re.sub(r"^event \d+: ", "", str(refusal))

        check_masses(showered, self._shower._card)
        self.weight = float(showered.weight[0])
        self.weights = {name: float(weight[0]) for name, weight in showered.weights.items()}
        new, flavours = rows(showered), [particle.id() for particle in hard[:2]]
        if flavours != [row.pdg for row in new[len(beams) :][:2]]:
            self._hard_flavours = flavours
        _process.replace(process, hard, new, self._handover.starts(showered))
        warn_once(self._handover.warnings(), self._warned)
        return None


class _Guard(pythia8mc.BeamShape):  # type: ignore[misc]
    """Pythia's own shape of the beams, which it sets up after its hooks and so can miss ours."""

    def __init__(self, hook: ShowerHook) -> None:
        super().__init__()
        self._hook = hook

    def init(self, settings: Any, random: Any) -> None:
        if not self._hook._is_in_use:
            raise ValueError(
                "another user hook has taken the place of replace_shower: add it with "
                "addUserHooksPtr, or in Init:plugins as LIBRARY::CLASS::add"
            )
        self._hook._is_in_use = False
        super().init(settings, random)


def _factorisation_scale(info: Any) -> float:
    named: float = info.getScalesAttribute("muf")
    return named if named > 0 else info.scalup()


def _beams(pythia: Any) -> tuple[int, int]:
    if pythia.mode("Beams:frameType") < 4:
        return pythia.mode("Beams:idA"), pythia.mode("Beams:idB")
    if not hasattr(pythia, "getLHAupPtr"):
        return _PROTON, _PROTON
    source = pythia.getLHAupPtr()
    return source.idBeamA(), source.idBeamB()


def _reads_showered_files(pythia: Any) -> bool:
    """Whether it has the shipped settings, which would lose the SCALUP of any other file."""
    return all(map(pythia.flag, ("Beams:strictLHEFscale", "Beams:setProductionScalesFromLHEF")))


def replace_shower(
    pythia: Any, card: _card.Card = None, *, seed: int = 1, overrides: _card.Keys | None = None
) -> ShowerHook:
    """Makes Pythia shower its hard processes with the shower of this card.

    A card that is a dict gets the charm and bottom masses of Pythia, unless it has its own. A
    second call for one Pythia gives its hook the new card.
    """
    if card is None or isinstance(card, Mapping):
        masses = {
            "masses.charm": pythia.particleData.m0(4),
            "masses.bottom": pythia.particleData.m0(5),
        }
        card = masses | dict(card or {})
    shower = Shower(card, seed=seed, overrides=overrides)
    kept = kept_by(pythia, "shower")
    if _reads_showered_files(pythia):
        read(pythia, "Beams:strictLHEFscale = off", "Beams:setProductionScalesFromLHEF = off")
    if "shower" in kept:
        hook: ShowerHook = kept["shower"]
        hook._use(shower)
        return hook
    hook = kept["shower"] = ShowerHook(pythia, shower)
    pythia.addUserHooksPtr(hook)
    if pythia.getBeamShapePtr() is None:
        kept["guard"] = _Guard(hook)
        pythia.setBeamShapePtr(kept["guard"])
    return hook
