"""Prints the cost of Vincia's shower in µs an event: vincia.py CARD EVENTS [HARD_EVENTS GRID]."""

import sys
import time

import pythia8mc

COMMON = """
    HadronLevel:all=off PartonLevel:MPI=off Check:event=off Print:quiet=on PartonShowers:model=2
    Vincia:ewMode=0 Vincia:sectorShower=off Vincia:nGluonToQuark=0 Vincia:kineMapFFemit=1
    Vincia:useCMW=off Vincia:alphaSorder=1 Vincia:alphaSvalue=0.118 Vincia:alphaSnfmax=5
    Vincia:alphaSmuFreeze=0 Vincia:renormMultFacEmitF=1
""".split()
LEPTONS = (
    "Beams:idA=11, Beams:idB=-11, PDF:lepton=off, PartonLevel:ISR=off, Vincia:cutoffScaleFF=0.5"
)
# Three flavours convert, and no final gluon splits. The two heavy masses only keep Vincia's windows
# in the scale out of the way.
PROTONS = ", ".join(
    """
    Beams:frameType=4 PartonLevel:Remnants=off BeamRemnants:primordialKT=off
    LesHouches:setLeptonMass=0 LesHouches:setQuarkMass=0 1:m0=0 2:m0=0 3:m0=0 13:m0=0 5:m0=1.9
    6:m0=1e8 Vincia:helicityShower=off Vincia:modeSLC=2 Vincia:octetPartitioning=0
    Vincia:interleaveResDec=off Vincia:kineMapIF=1 Vincia:nFlavZeroMass=5 Vincia:alphaSmax=2
    Vincia:renormMultFacEmitI=1 Vincia:renormMultFacSplitI=1 Vincia:renormMultFacConvI=1
    Vincia:cutoffScaleFF=2 Vincia:cutoffScaleIF=2 Vincia:cutoffScaleII=2 Vincia:nGluonToQuark=3
    Vincia:GXSplitFF:chargeFactor=0 Vincia:XGSplitIF:chargeFactor=0
""".split()
)
PROCESSES = {
    "hgg-running": f"{LEPTONS}, Beams:eCM=120, HiggsSM:ffbar2H=on, 25:m0=120, 25:onMode=off, "
    "25:onIfMatch=21 21",
    "zqq-emission": f"{LEPTONS}, Beams:eCM=91.1876, WeakSingleBoson:ffbar2gmZ=on, 23:onMode=off, "
    "23:onIfAny=1 2 3, 1:m0=0, 2:m0=0, 3:m0=0",
    "z-photons": f"{LEPTONS}, Beams:eCM=91.1876, WeakSingleBoson:ffbar2gmZ=on, 23:onMode=off, "
    "23:onIfAny=13, Vincia:ewMode=2",
    "z-conv": f"{PROTONS}, Vincia:pTmaxMatch=2",
    "jj-conv": f"{PROTONS}, Vincia:pTmaxMatch=1",
}
PROCESSES["hgg-sector"] = (
    PROCESSES["hgg-running"] + ", Vincia:sectorShower=on, Vincia:kineMapFFemit=3"
)


def seconds(settings: list[str], events: int) -> float:
    """The time of the event loop alone."""
    pythia = pythia8mc.Pythia("", False)
    if not (all(pythia.readString(setting) for setting in settings) and pythia.init()):
        sys.exit("Pythia refused its settings")
    start = time.process_time()
    completed = sum(pythia.next() for _ in range(events))
    if completed < 0.99 * events:
        sys.exit(f"Pythia completed only {completed} of {events} events")
    return time.process_time() - start


def main() -> None:
    settings, events = COMMON + PROCESSES[sys.argv[1]].split(", "), int(sys.argv[2])
    if len(sys.argv) > 3:
        settings = ["Vincia:Tune=-1", *settings]
        settings += [f"Beams:LHEF={sys.argv[3]}", f"PDF:pSet=LHAGrid1:{sys.argv[4]}"]
    unshowered = [*settings, "PartonLevel:FSR=off", "PartonLevel:ISR=off"]
    if sys.argv[1] == "z-photons":
        unshowered = [*settings, "Vincia:ewMode=0"]
    print(1e6 * (seconds(settings, events) - seconds(unshowered, events)) / events)


if __name__ == "__main__":
    main()
