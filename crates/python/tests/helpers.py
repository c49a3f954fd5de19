"""What the tests with Pythia share."""

import numpy as np
import pythia8mc
import yagi
import yagi.pythia

MASSES = {"masses.charm": 1.5, "masses.bottom": 4.8}
NO_PHOTONS = "TimeShower:QEDshowerByL=off", "TimeShower:QEDshowerByOther=off"
BEAMS = "11 -1 0 0 0 0 0 0 100 100 0 0 9\n-11 -1 0 0 0 0 0 0 -100 100 0 0 9\n"
# At 500 GeV: t → b W⁺ → b u d̄, and t̄ → b̄ W⁻ with the W⁻ left undecayed.
TOPS = BEAMS.replace("100", "250") + (
    "6 2 1 2 501 0 0 0 180 250 173.4935 0 9\n-6 2 1 2 0 501 0 0 -180 250 173.4935 0 9\n"
    "5 1 3 3 501 0 60 0 80 100.115134 4.8 0 9\n24 2 3 3 0 0 -60 0 100 149.884866 94.15664 0 9\n"
    "2 1 6 6 502 0 -30 47.07832 50 74.942433 0 0 9\n"
    "-1 1 6 6 0 502 -30 -47.07832 50 74.942433 0 0 9\n"
    "-5 1 4 4 0 501 -60 0 -80 100.115134 4.8 0 9\n-24 1 4 4 0 0 60 0 -100 149.884866 94.15664 0 9\n"
)


def new_pythia(*settings):
    pythia = pythia8mc.Pythia("", False)
    quiet = "Print:quiet=on", "Print:errors=off", "SLHA:verbose=0"
    assert all(pythia.readString(setting) for setting in (*quiet, *settings))
    return pythia


def finals(event):
    return [particle for particle in event.particles() if particle.isFinal()]


def write_events(path, events, header="", beam=100, beams="11 -11", scales=None):
    """Writes a Les Houches file, and gives the card that showers it."""
    blocks = [
        f"<event>\n{len(lines.splitlines())} 1 1 {scale} 0.0078 0.118\n{lines}</event>\n"
        for lines, scale in zip(events, scales or [200] * len(events), strict=True)
    ]
    path.write_text(
        f'<LesHouchesEvents version="3.0">\n<header>\n{header}</header>\n'
        f"<init>\n{beams} {beam} {beam} 0 0 0 0 3 1\n10 0.1 1 1\n</init>\n"
        f"{''.join(blocks)}</LesHouchesEvents>\n"
    )
    return {"process": {"kind": "lhe", "file": path}, **MASSES}


def resonance(incoming, pdg, daughters, mass=0.0):
    """Two incoming lines make a particle of 1 TeV, and that decays. Each is a code and two tags."""

    def line(particle, family, *momentum):
        code, *tags = particle.split()
        return " ".join(map(str, [code, family, *tags, *momentum, 0, 9])) + "\n"

    p = (500**2 - mass**2) ** 0.5
    return (
        "".join(
            line(it, "-1 0 0", 0, 0, z, 500, 0) for it, z in zip(incoming, (500, -500), strict=True)
        )
        + line(pdg, "2 1 2", 0, 0, 0, 1000, 1000)
        + "".join(
            line(it, "1 3 3", 0.8 * q, 0, 0.6 * q, 500, mass)
            for it, q in zip(daughters, (p, -p), strict=True)
        )
    )


def started(route, card, folder, *settings, cmnd="pythia.cmnd"):
    """A Pythia that gets the card's events by a route, and what must be kept with it."""
    pythia, kept = new_pythia(*settings), None
    yagi.pythia.configure(pythia, cmnd)
    if route == "hadronise":
        kept = yagi.pythia.hadronise(pythia, card)
    else:
        if route == "file":
            path = folder / "showered.lhe"
            yagi.run(card, threads=1, write=path)
        else:
            path, kept = card["process"]["file"], yagi.pythia.replace_shower(pythia, card)
        assert pythia.readString("Beams:frameType=4") and pythia.readString(f"Beams:LHEF={path}")
    assert pythia.init()
    return pythia, kept


def radiating_decays(event):
    """For each parton or photon of Pythia's shower, the particle in whose decay it arose."""
    origins = []
    for particle in event.particles():
        if particle.statusAbs() == 51:
            while 50 < particle.statusAbs() < 60:
                particle = event[particle.mother1()]
            origins.append(event[particle.mother1()])
    # Hadrons such as Υ decay into partons, which are Pythia's own.
    return [origin.id() for origin in origins if not origin.isHadron()]


def mean_charged(pythia):
    counts = [event.nFinal(True) for event in yagi.pythia.EventLoop(pythia)]
    return np.mean(counts), np.std(counts) / len(counts) ** 0.5


def alone(card, *settings):
    """A Pythia that reads the card's file without us."""
    pythia = new_pythia("Beams:frameType=4", f"Beams:LHEF={card['process']['file']}", *settings)
    assert pythia.init()
    return pythia


def pythias_emissions(event):
    """The species of radiator and emission in each branching of Pythia's showers before hadrons."""
    found = []
    for index, p in enumerate(event.particles()):
        if p.isHadron() and p.statusAbs() > 80:
            break
        mother = event[p.mother1()]
        if p.statusAbs() == 43 or (p.statusAbs() == 51 and index == mother.daughter2()):
            found.append((mother.idAbs(), p.idAbs()))
    return found
