"""Reads our outputs back with the field's readers: readback.py YAGI [FOLDER OF EVENT FILES]."""

import gzip
import json
import subprocess
import sys
import tempfile
import warnings
from pathlib import Path
from typing import Any

import babyyoda
import numpy as np
import pyhepmc
import pylhe
import pythia8mc
from numpy.testing import assert_allclose, assert_equal

NAME = 'μ < 2 & "more"'
OWN_RUNS = {
    "H → gg": [],
    "H → gg with quarks, matched": ["shower.split_flavours=5", "matching.tree=2"],
    "e⁺e⁻, massive and matched": [
        "process.kind=ee-qq",
        "matching.tree=1",
        "matching.loop=true",
        "antenna.qq.c00=10",
    ],
}
LEPTONS = {11, -11}


def run(yagi: str, folder: Path, settings: list[str], *options: str) -> str:
    """Runs yagi, and gives its message if it fails."""
    settings = [
        *settings,
        "masses.charm=1.5",
        "masses.bottom=4.8",
        f"variations.'{NAME}'.coupling.factor=0.6",
    ]
    files = ["--write=events.lhe", "--write=events.lhe.gz", "--write=events.hepmc3.gz"]
    command = [yagi, "run", "--out=.", *files, *options, *(f"--set={key}" for key in settings)]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    return f"{done.returncode}: {done.stderr}" if done.returncode else ""


def rows(particles: list[Any]) -> list[list[float]]:
    return [[p.id, p.px, p.py, p.pz, p.e] for p in particles]


def in_hepmc(name: str) -> str:
    return "_".join(name.split(" "))


def compare_event_files(folder: Path, results: dict[str, Any]) -> list[Any]:
    """Les Houches against HepMC3 and results.json. Gives the Les Houches events."""
    assert (
        gzip.decompress((folder / "events.lhe.gz").read_bytes())
        == (folder / "events.lhe").read_bytes()
    )
    events = list(pylhe.LHEFile.fromfile(folder / "events.lhe.gz").events)
    with pyhepmc.open(folder / "events.hepmc3.gz") as file:
        records = list(file)
    assert len(events) == results["events"]
    for event, record in zip(events, records, strict=True):
        finals = [p for p in record.particles if p.status == 1]
        listed = [p for p in event.particles if p.status == 1]
        assert_equal(sorted([p.pid, *p.momentum] for p in finals), sorted(rows(listed)))
        flows = [p.attributes["flow1"].astype(int) for p in finals if "flow1" in p.attributes]
        assert sorted(flows) == sorted(p.color1 for p in listed if p.color1)
        assert record.weight() == event.eventinfo.weight and NAME in event.weights
        assert all(record.weight(in_hepmc(name)) == w for name, w in event.weights.items())
        assert [p.status for p in record.particles].count(4) == 2
        for vertex in record.vertices:
            # A beam that gives only a part of itself to the collision has no remnant here.
            if len(vertex.particles_in) > 1 or vertex.particles_in[0].status != 4:
                before = np.sum([list(p.momentum) for p in vertex.particles_in], axis=0)
                after = np.sum([list(p.momentum) for p in vertex.particles_out], axis=0)
                assert_allclose(after, before, atol=1e-4 * before[3])
    assert records[-1].cross_section.xsec() == results["cross_section"]["value"]
    return events


def compare_histograms(folder: Path, results: dict[str, Any]) -> None:
    objects = babyyoda.read(str(folder / "histograms.yoda"))
    for suffix, prediction in [("", results), (f"[{in_hepmc(NAME)}]", results["variations"][NAME])]:
        assert_allclose(objects[f"/_EVTCOUNT{suffix}"].sumW(), prediction["sumw"])
        for name, expected in prediction["observables"].items():
            bins, count = objects[f"/YAGI/{name}{suffix}"].bins(), prediction["events"]
            assert_allclose([count * entry.sumW() for entry in bins], expected["sumw"])
            assert_allclose([count**2 * entry.sumW2() for entry in bins], expected["sumw2"])


def hadronise(folder: Path, events: list[Any], *more: str) -> None:
    """Pythia must take every event, with its weight."""
    pythia = pythia8mc.Pythia("", False)
    settings = "Print:quiet=on Beams:frameType=4 PartonLevel:FSR=off PartonLevel:ISR=off"
    for setting in [
        *settings.split(),
        *more,
        "PDF:lepton=off",
        f"Beams:LHEF={folder / 'events.lhe'}",
    ]:
        assert pythia.readString(setting)
    assert pythia.init()
    for event in events:
        assert pythia.next()
        assert_allclose(pythia.infoPython().eventWeightLHEF, event.eventinfo.weight)
        finals = [p for p in pythia.event.particles() if p.isFinal()]
        energy = sum(p.e for p in event.particles if p.status == 1)
        assert_allclose(sum(p.e() for p in finals), energy, rtol=1e-5)
        assert all(p.colType() == 0 for p in finals)


def compare_with_input(path: Path, events: list[Any]) -> None:
    raw = path.read_bytes()
    text = (gzip.decompress(raw) if raw[:2] == b"\x1f\x8b" else raw).decode("latin-1")
    # pylhe needs XML, which the header and the tail of a real file need not be.
    start = min(text.find(tag) % len(text) for tag in ("<init>", "<init "))
    body = text[start : text.index("</LesHouchesEvents>")]
    for given, event in zip(body.split("</event>")[:-1], events, strict=True):
        lines = given[given.rindex("<event") :].split(">", 1)[1].strip().splitlines()
        numbers = [line.upper().replace("D", "E").split() for line in lines]
        assert float(numbers[0][2]) == event.eventinfo.weight
        table = np.array(numbers[1 : 1 + int(numbers[0][0])], dtype=float)
        is_showered = (table[:, 1] == 1) & ((abs(table[:, 0]) <= 6) | (table[:, 0] == 21))
        kept = table[~is_showered][:, [0, 6, 7, 8, 9]]
        assert_equal(rows(event.particles[: len(kept)]), kept)
        total = np.sum(rows([p for p in event.particles if p.status == 1]), axis=0)[1:]
        assert_allclose(total, table[table[:, 1] == 1][:, 6:10].sum(axis=0), atol=1e-6 * total[3])


def check(folder: Path) -> tuple[dict[str, Any], list[Any]]:
    results = json.loads((folder / "results.json").read_text())
    compare_histograms(folder, results)
    return results, compare_event_files(folder, results)


def own_run(yagi: str, folder: Path, settings: list[str]) -> str:
    assert not (message := run(yagi, folder, settings, "--events=1000")), message
    results, events = check(folder)
    cross_section = results["cross_section"]["value"]
    assert_allclose(np.mean([event.eventinfo.weight for event in events]), cross_section)
    header = pylhe.LHEFile.fromfile(folder / "events.lhe").init
    assert_allclose(header.procInfo[0].xSection, cross_section)
    hadronise(folder, events)
    return "read back and hadronised"


def showered_file(yagi: str, folder: Path, path: Path) -> str:
    settings = ["process.kind=lhe", f"process.file='{path}'", "process.final_state_only=true"]
    if message := run(yagi, folder, settings):
        assert "ambiguous" in message or "junction" in message, message
        return "refused: " + message.strip().rpartition(f"{path.name}: ")[2]
    results, events = check(folder)
    compare_with_input(path, events)
    outcome = f"{len(events)} events, {results['cross_section']['value']:.6g} pb"
    has_partons = any(p.color1 for event in events for p in event.particles)
    if not has_partons or {p.id for p in events[0].particles if p.status == -1} != LEPTONS:
        return outcome + ", read back"
    # Other generators leave charm and bottom quarks massless.
    hadronise(folder, events, "LesHouches:setQuarkMass=0")
    return outcome + ", read back and hadronised"


def main() -> None:
    warnings.filterwarnings("ignore", "Unknown histogram type: YODA_SCATTER")
    yagi, *folders = sys.argv[1:]
    for name, settings in OWN_RUNS.items():
        with tempfile.TemporaryDirectory() as scratch:
            print(f"{name}: {own_run(yagi, Path(scratch), settings)}", flush=True)
    for path in sorted(path for folder in folders for path in Path(folder).glob("*.lhe*")):
        with tempfile.TemporaryDirectory() as scratch:
            print(f"{path.name}: {showered_file(yagi, Path(scratch), path)}", flush=True)


if __name__ == "__main__":
    main()
