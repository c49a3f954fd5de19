"""What Pythia makes of our Les Houches files, and of those that they came from."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import pythia8mc
from numpy.testing import assert_allclose

# Pythia cannot find remnants for every event whose partons have radiated down to our cutoff.
SHARE_OF_PROTON_EVENTS = 0.95


def opened(path: Path, recipe: Path | None, *settings: str) -> Any:
    pythia = pythia8mc.Pythia("", False)
    assert pythia.readString("Print:quiet = on")
    assert recipe is None or pythia.readFile(str(recipe))
    for setting in [
        "Print:errors = off",
        "SLHA:verbose = 0",
        "Beams:frameType = 4",
        f"Beams:LHEF = {path}",
        *settings,
    ]:
        assert pythia.readString(setting), setting
    assert pythia.init(), path
    return pythia


def attempts(pythia: Any) -> Iterator[bool]:
    """Goes through the file, and says for each event whether Pythia has taken it."""
    while True:
        try:
            is_taken = bool(pythia.next())
        except IndexError:
            # This is what beams of status -9 do to it.
            is_taken = False
        if not is_taken and pythia.infoPython().atEndOfFile():
            return
        yield is_taken


def hadronised(pythia: Any, offered: int) -> int:
    """With IDWTUP = ±1 or ±2, Pythia first drops events at random. Those are no failures."""
    outcomes = [
        is_taken and all(p.colType() == 0 for p in pythia.event.particles() if p.isFinal())
        for is_taken in attempts(pythia)
    ]
    info, count = pythia.infoPython(), sum(outcomes)
    if count and abs(info.lhaStrategy()) <= 2:
        return offered - (max(len(outcomes), int(info.nSelected())) - count)
    return count


def hadronise_all(recipe: Path, path: Path, events: list[Any]) -> None:
    """Pythia must take every event, with its weight."""
    pythia = opened(path, recipe)
    for event in events:
        assert pythia.next()
        assert_allclose(pythia.infoPython().eventWeightLHEF, event.eventinfo.weight)
        finals = [p for p in pythia.event.particles() if p.isFinal()]
        energy = sum(p.e for p in event.particles if p.status == 1)
        assert_allclose(sum(p.e() for p in finals), energy, rtol=1e-5)
        assert all(p.colType() == 0 for p in finals)


def spin(particle: Any) -> float:
    """Taus may gain theirs, and pylhe has compared those that had one."""
    return 0.0 if particle.idAbs() == 15 else float(particle.pol())


def seen(path: Path, event: Any) -> tuple[dict[str, str], list[Any], float]:
    """The header, each event before any shower, and the cross section. `event` names the fields."""
    settings = ["PartonLevel:all", "ProcessLevel:resonanceDecays", "Check:event"]
    masses = [
        "LesHouches:setQuarkMass = 0",
        "LesHouches:setLeptonMass = 0",
        "LesHouches:setLifetime = 0",
    ]
    pythia = opened(path, None, *masses, *(f"{name} = off" for name in settings))
    info = pythia.infoPython()
    header = {key: info.header(key) for key in info.headerKeys()}
    events = []
    for _ in filter(None, attempts(pythia)):
        info = pythia.infoPython()
        lines = [p for p in pythia.process.particles() if abs(p.status()) in (22, 23)]
        events.append(
            (
                info.eventWeightLHEF,
                info.codeSub(),
                [info.getEventAttribute(name, True) for name in event.attributes],
                sorted((p.id(), p.m(), p.tau(), spin(p)) for p in lines if p.colType() == 0),
                pythia.process.sizeJunction(),
            )
        )
    return header, events, pythia.infoPython().sigmaGen()


def compare_in_pythia(recipe: Path, given: Path, ours: Path, events: list[Any]) -> tuple[int, int]:
    """How many events Pythia hadronises: of the input by itself, and of ours by the recipe."""
    (header, before, sigma), (our_header, after, our_sigma) = (
        seen(path, events[0]) for path in (given, ours)
    )
    for key, text in header.items():
        assert our_header[key].startswith(text), key
    if before:
        assert after == before
        assert_allclose(our_sigma, sigma)
    counts = (
        hadronised(opened(given, None, "PartonLevel:MPI = off"), len(events)),
        hadronised(opened(ours, recipe), len(events)),
    )
    has_partons = any(p.status == -1 and (p.color1 or p.color2) for p in events[0].particles)
    assert counts[1] >= (SHARE_OF_PROTON_EVENTS * len(events) if has_partons else counts[0]), counts
    assert counts[1] == len(events) or "#beam-line" not in ours.read_text(), counts
    return counts
