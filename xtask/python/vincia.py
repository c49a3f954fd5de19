"""Prints the cost of Vincia's shower in µs an event: vincia.py CARD EVENTS."""

import sys
import time

import pythia8mc

COMMON = """
    Beams:idA=11 Beams:idB=-11 PDF:lepton=off HadronLevel:all=off PartonLevel:ISR=off
    PartonLevel:MPI=off Check:event=off Print:quiet=on PartonShowers:model=2 Vincia:ewMode=0
    Vincia:sectorShower=off Vincia:nGluonToQuark=0 Vincia:kineMapFFemit=1 Vincia:cutoffScaleFF=0.5
    Vincia:useCMW=off Vincia:alphaSorder=1 Vincia:alphaSvalue=0.118 Vincia:alphaSnfmax=5
    Vincia:alphaSmuFreeze=0 Vincia:renormMultFacEmitF=1
""".split()
PROCESSES = {
    "hgg-running": "Beams:eCM=120, HiggsSM:ffbar2H=on, 25:m0=120, 25:onMode=off, "
    "25:onIfMatch=21 21",
    "zqq-emission": "Beams:eCM=91.1876, WeakSingleBoson:ffbar2gmZ=on, 23:onMode=off, "
    "23:onIfAny=1 2 3, 1:m0=0, 2:m0=0, 3:m0=0",
}


def seconds(settings: list[str], events: int) -> float:
    """The time of the event loop alone."""
    pythia = pythia8mc.Pythia("", False)
    if not (all(pythia.readString(setting) for setting in settings) and pythia.init()):
        sys.exit("Pythia refused its settings")
    start = time.perf_counter()
    for _ in range(events):
        pythia.next()
    return time.perf_counter() - start


def main() -> None:
    settings, events = COMMON + PROCESSES[sys.argv[1]].split(", "), int(sys.argv[2])
    shower = seconds(settings, events) - seconds([*settings, "PartonLevel:FSR=off"], events)
    print(1e6 * shower / events)


if __name__ == "__main__":
    main()
