"""Prints the bare and the dressed mass of the muons in each event of a file, once Pythia has given
them photons: pythia_line_shape.py EVENTS SETTINGS.
"""

import sys
from typing import Any

import pythia8mc

CONE = 0.1
ONLY_PHOTONS = "Print:quiet=on HadronLevel:all=off PartonLevel:MPI=off PartonLevel:Remnants=off"


def masses(event: Any) -> tuple[float, float]:
    lines = (event[line] for line in range(event.size() - 1, 2, -1))
    finals = [it for it in lines if it.idAbs() > 10 and it.idAbs() != 21 and it.isFinal()]
    muons = [
        max((it for it in finals if it.id() == pdg), key=lambda it: it.pT()).p()
        for pdg in (13, -13)
    ]
    bare = dressed = muons[0] + muons[1]
    for photon in (it.p() for it in finals if it.id() == 22):
        if any(pythia8mc.RRapPhi(photon, muon) < CONE for muon in muons):
            dressed = dressed + photon
    return bare.mCalc(), dressed.mCalc()


def main() -> None:
    pythia = pythia8mc.Pythia("", False)
    settings = [
        *ONLY_PHOTONS.split(),
        "Check:event=off",
        "Beams:frameType=4",
        f"Beams:LHEF={sys.argv[1]}",
    ]
    if not (
        pythia.readFile(sys.argv[2]) and all(map(pythia.readString, settings)) and pythia.init()
    ):
        sys.exit("Pythia refused its settings")
    while (is_made := pythia.next()) or not pythia.infoPython().atEndOfFile():
        if is_made:
            print("masses", *masses(pythia.event))


if __name__ == "__main__":
    main()
