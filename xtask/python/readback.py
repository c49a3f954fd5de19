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
from numpy.testing import assert_allclose, assert_equal
from readback_input import compare_in_pylhe, read_leniently
from readback_pythia import (
    SHARE_OF_PROTON_EVENTS,
    compare_in_pythia,
    hadronise_all,
    hadronised,
    opened,
)

NAME = 'μ < 2 & "more"'
OWN_RUNS = {
    "pp → Z": ["process.kind=pp-z"],
    "pp → H": ["process.kind=pp-h"],
    "H → gg": [],
    "H → gg with quarks, matched": ["shower.split_flavours=5", "matching.tree=2"],
    "e⁺e⁻, massive and matched": [
        "process.kind=ee-qq",
        "matching.tree=1",
        "matching.loop=true",
        "antenna.qq.c00=10",
    ],
}
FIXTURES = Path(__file__).parents[2] / "crates/cli/tests/fixtures/faults"
UNPOLARISED = 9
MAX_CROSS_SECTIONS = 1000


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


def in_hepmc(name: str) -> str:
    return "_".join(name.split(" "))


def attribute(particle: Any, name: str, default: float) -> float:
    return (
        float(particle.attributes[name].astype(float)) if name in particle.attributes else default
    )


def compare_particles(event: Any, record: Any) -> None:
    """An event of the Les Houches file against that of the HepMC3 file."""
    finals = [
        [p.pid, *p.momentum, p.generated_mass]
        + [attribute(p, name, 0) for name in ("flow1", "flow2", "lifetime")]
        + [attribute(p, "spin", UNPOLARISED)]
        for p in record.particles
        if p.status == 1
    ]
    listed = [
        [p.id, p.px, p.py, p.pz, p.e, p.m, p.color1, p.color2, p.lifetime, p.spin]
        for p in event.particles
        if p.status == 1
    ]
    assert_equal(sorted(finals), sorted(listed))
    assert [p.status for p in record.particles].count(4) == 2
    resonances = {(p.id, p.px, p.e): p for p in event.particles if p.status == 2}
    for vertex in record.vertices:
        mother = vertex.particles_in[0]
        # A beam that gives only a part of itself to the collision has no remnant here.
        if len(vertex.particles_in) > 1 or mother.status != 4:
            before = np.sum([list(p.momentum) for p in vertex.particles_in], axis=0)
            after = np.sum([list(p.momentum) for p in vertex.particles_out], axis=0)
            assert_allclose(after, before, atol=1e-4 * before[3])
        if line := resonances.get((mother.pid, mother.momentum.px, mother.momentum.e)):
            flight = np.subtract(list(vertex.position), list(mother.production_vertex.position))
            assert_allclose(flight * line.m, np.multiply(list(mother.momentum), line.lifetime))
            assert attribute(mother, "spin", UNPOLARISED) == line.spin


def compare_event_files(folder: Path, results: dict[str, Any]) -> list[Any]:
    """Les Houches against HepMC3 and results.json. Gives the Les Houches events."""
    assert (
        gzip.decompress((folder / "events.lhe.gz").read_bytes())
        == (folder / "events.lhe").read_bytes()
    )
    events = list(pylhe.LHEFile.fromfile(folder / "events.lhe.gz").events)
    with pyhepmc.open(folder / "events.hepmc3.gz") as file:
        records = list(file)
    assert len({record.event_number for record in records}) == results["events"]
    for event, record in zip(events, records, strict=True):
        compare_particles(event, record)
        assert list(record.weights) == [event.eventinfo.weight, *event.weights.values()]
        assert record.weight(in_hepmc(NAME)) == event.weights[NAME]
    predictions = [results, *(results["variations"][name] for name in events[-1].weights)]
    for place, prediction in enumerate(predictions[:MAX_CROSS_SECTIONS]):
        found = records[-1].cross_section
        assert [found.xsec(place), found.xsec_err(place)] == [*prediction["cross_section"].values()]
    return events


def compare_histograms(folder: Path, results: dict[str, Any]) -> None:
    objects = babyyoda.read(str(folder / "histograms.yoda"))
    for suffix, prediction in [("", results), (f"[{in_hepmc(NAME)}]", results["variations"][NAME])]:
        assert_allclose(objects[f"/_EVTCOUNT{suffix}"].sumW(), prediction["sumw"])
        for name, expected in prediction["observables"].items():
            histogram = objects[f"/YAGI/{name}{suffix}"]
            # Without the overflows, babyyoda sorts a bin that starts at 0 before negative ones.
            bins, count = histogram.bins(includeOverflows=True)[1:-1], prediction["events"]
            assert_allclose(float(histogram.annotation("ScaledBy")), 1 / count)
            assert_allclose([count * entry.sumW() for entry in bins], expected["sumw"])
            assert_allclose([count**2 * entry.sumW2() for entry in bins], expected["sumw2"])


def check(folder: Path) -> tuple[dict[str, Any], list[Any]]:
    results = json.loads((folder / "results.json").read_text())
    compare_histograms(folder, results)
    return results, compare_event_files(folder, results)


def recipe(yagi: str, folder: Path) -> Path:
    """The settings that we ship for Pythia."""
    path = folder / "pythia.cmnd"
    path.write_bytes(subprocess.check_output([yagi, "card", path.name]))
    return path


def cross_section_when_read_again(yagi: str, folder: Path) -> dict[str, float]:
    settings = ["process.kind=lhe", "process.file=events.lhe"]
    command = [yagi, "run", "--out=again", *(f"--set={key}" for key in settings)]
    subprocess.run(command, cwd=folder, check=True, capture_output=True)
    return dict(json.loads((folder / "again/results.json").read_text())["cross_section"])


def own_run(yagi: str, folder: Path, settings: list[str]) -> str:
    has_protons = any("=pp-" in setting for setting in settings)
    count = 100 if has_protons else 1000
    assert not (message := run(yagi, folder, settings, f"--events={count}")), message
    results, events = check(folder)
    cross_section = results["cross_section"]["value"]
    assert_allclose(np.mean([event.eventinfo.weight for event in events]), cross_section)
    header = pylhe.LHEFile.fromfile(folder / "events.lhe").init
    assert_allclose(header.procInfo[0].xSection, cross_section)
    if has_protons:
        taken = hadronised(opened(folder / "events.lhe", recipe(yagi, folder)), count)
        assert taken >= SHARE_OF_PROTON_EVENTS * count, taken
        return f"read back; Pythia hadronises {taken} of {count}"
    hadronise_all(recipe(yagi, folder), folder / "events.lhe", events)
    return "read back and hadronised"


def showered_file(yagi: str, folder: Path, path: Path) -> str:
    settings = ["process.kind=lhe", f"process.file='{path}'"]
    if message := run(yagi, folder, settings):
        assert "ambiguous" in message, message
        return "refused: " + message.strip().rpartition(f"{path.name}: ")[2]
    results, events = check(folder)
    assert cross_section_when_read_again(yagi, folder) == results["cross_section"]
    compare_in_pylhe(read_leniently(path), read_leniently(folder / "events.lhe"))
    before, after = compare_in_pythia(recipe(yagi, folder), path, folder / "events.lhe", events)
    return (
        f"{results['events']} events, {results['cross_section']['value']:.6g} pb, read back; "
        f"Pythia hadronises {before} of the input and {after} of the output"
    )


def main() -> None:
    warnings.filterwarnings("ignore", "Unknown histogram type: YODA_SCATTER")
    yagi, *folders = sys.argv[1:]
    for name, settings in OWN_RUNS.items():
        with tempfile.TemporaryDirectory() as scratch:
            print(f"{name}: {own_run(yagi, Path(scratch), settings)}", flush=True)
    for path in sorted(
        path for folder in [FIXTURES, *map(Path, folders)] for path in folder.glob("*.lhe*")
    ):
        with tempfile.TemporaryDirectory() as scratch:
            print(f"{path.name}: {showered_file(yagi, Path(scratch), path)}", flush=True)


if __name__ == "__main__":
    main()
