"""Hadronised events as a HepMC3 file."""

import os
from typing import Any

from .. import _card, _core
from ._loop import EventLoop
from ._source import attach

_UNPOLARISED = 9
# HepMC3 reads no more than this from an event, and warns for each that has as many.
_MAX_CROSS_SECTIONS = 1000


def write_hepmc3(
    pythia: Any,
    card: _card.Card,
    path: _card.Path,
    *,
    events: float | None = None,
    seed: int = 1,
    overrides: _card.Keys | None = None,
    bands: bool = False,
) -> int:
    """Has Pythia hadronise the events of `yagi.run` for this card, and writes them with `pyhepmc`.

    Call it after Pythia's other settings, in place of `pythia.init()`. The file has the run's
    weights and their cross sections, and is compressed if its name ends in `.gz`. This gives the
    number of its events.
    """
    try:
        import pyhepmc
    except ImportError as missing:
        raise ImportError("write_hepmc3 needs pyhepmc: pip install pyhepmc") from missing

    source, stream = attach(pythia, card, events, seed, overrides, bands)
    if not pythia.init():
        raise RuntimeError("Pythia did not start: see its messages")

    run = pyhepmc.GenRunInfo()
    run.weight_names = stream.written_weight_names
    run.tools = [
        ("Yagi", _core.__version__, "dipole-antenna parton shower"),
        ("Pythia", f"{pythia.parm('Pythia:versionNumber'):.3f}", "the rest of the event"),
    ]
    loop, last = EventLoop(pythia), None
    with pyhepmc.open(os.fspath(path), "w") as file:
        for event in loop:
            if last is not None:
                file.write(_with_cross_sections(last, stream, is_last=False))
            last = pyhepmc.GenEvent(run)
            last.event_number = source._group
            last.weights = [source.weight, *source.weights.values()]
            _fill(last, event.particles())
        if last is not None:
            file.write(_with_cross_sections(last, stream, is_last=True))
    return loop.completed


def _with_cross_sections(record: Any, stream: _core.Stream, is_last: bool) -> Any:
    import pyhepmc

    found, cross_section = stream.cross_sections(), pyhepmc.GenCrossSection()
    # Outside a record this sets one cross section, and inside one for each weight.
    cross_section.set_cross_section(*found[0])
    record.cross_section = cross_section
    if is_last or len(found) < _MAX_CROSS_SECTIONS:
        cross_section.set_cross_section(*found[0])
        for place, (value, error) in enumerate(found):
            cross_section.set_xsec(place, value)
            cross_section.set_xsec_err(place, error)
    return record


def _fill(record: Any, lines: list[Any]) -> None:
    """Gives the record Pythia's particles. Those with a mother in common leave one vertex."""
    import pyhepmc

    particles = {}
    for index, line in enumerate(lines[1:], 1):
        momentum = pyhepmc.FourVector(line.px(), line.py(), line.pz(), line.e())
        particles[index] = pyhepmc.GenParticle(momentum, line.id(), line.statusHepMC())
        particles[index].generated_mass = line.m()

    ends: dict[int, Any] = {}
    for index, particle in particles.items():
        line = lines[index]
        mothers = [mother for mother in line.motherList() if mother > 0]
        if not mothers:
            continue
        vertex = next((ends[mother] for mother in mothers if mother in ends), None)
        if vertex is None:
            position = pyhepmc.FourVector(line.xProd(), line.yProd(), line.zProd(), line.tProd())
            vertex = pyhepmc.GenVertex(position)
        for mother in mothers:
            if mother not in ends:
                ends[mother] = vertex
                vertex.add_particle_in(particles[mother])
        vertex.add_particle_out(particle)
    record.add_tree(list(particles.values()))

    for index, particle in particles.items():
        line = lines[index]
        for name, tag in ("flow1", line.col()), ("flow2", line.acol()):
            if tag:
                particle.attributes[name] = tag
        if (spin := line.pol()) != _UNPOLARISED:
            particle.attributes["spin"] = f"{spin:g}"
