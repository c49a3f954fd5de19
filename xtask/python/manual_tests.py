"""The manual against the program, for pytest. `yagi` and `python` are those on the PATH."""

import gzip
import itertools
import json
import os
import re
import shutil
import subprocess
from pathlib import Path
from typing import Any

import numpy as np
import pyhepmc
import pylhe
import pytest
import tomllib
from manual_pages import PAGES, README, ROOT, anchors, blocks, links, table
from numpy.testing import assert_allclose
from readback_pythia import SHARE_OF_PROTON_EVENTS

EXAMPLE = ROOT / "docs/drell-yan.lhe"
GUIDES = ROOT / "docs/guides"
SAMPLES = [*Path(folder).glob("*mg5.lhe*")] if (folder := os.environ.get("SAMPLES")) else []

LEPTONS = "11 -1 0 0 0 0 0 0 250 250 0\n-11 -1 0 0 0 0 0 0 -250 250 0\n"
PAIR = "{0} {1} 1 2 501 0 {2} 0 0 250 {3}\n-{0} {1} 1 2 0 501 -{2} 0 0 250 {3}\n"
DECAYS = (
    "5 1 3 3 501 0 120 0 0 120 0\n24 2 3 3 0 0 60 0 0 130 115.32563\n"
    "-5 1 4 4 0 501 -120 0 0 120 0\n-24 1 4 4 0 0 -60 0 0 130 115.32563\n"
    "2 1 6 6 502 0 95 0 0 95 0\n-1 1 6 6 0 502 -35 0 0 35 0\n"
)
QUARKS = "2 -1 0 0 501 0 0 0 45 45 0\n-2 -1 0 0 0 501 0 0 -45 45 0\n23 2 1 2 0 0 0 0 0 90 90\n"
# An event for each row of the table that is about files.
EVENTS = {
    "light final partons": LEPTONS + PAIR.format(1, 1, 250, 0),
    "massive b or c": LEPTONS + PAIR.format(5, 1, 249.953916, 4.8),
    "undecayed tops": LEPTONS + PAIR.format(6, 1, 180, 173.4935),
    "decayed tops": LEPTONS + PAIR.format(6, 2, 180, 173.4935) + DECAYS,
    "incoming partons": QUARKS + "1 1 3 3 502 0 45 0 0 45 0\n-1 1 3 3 0 502 -45 0 0 45 0\n",
}
(_, *SHOWERS), *ROWS = table(README, "What goes with what")
CELLS = [
    (kind, row.partition(" with ")[2], re.findall("`(.*?)`", shower)[-1], cell)
    for row, *cells in ROWS
    for kind in re.findall("`(.*?)`", row)
    for shower, cell in zip(SHOWERS, cells, strict=True)
]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_links_lead_somewhere(page: Path) -> None:
    for file, anchor in links(page):
        assert file.exists() and (not anchor or anchor in anchors(file)), (file, anchor)


def test_the_readme_lists_every_page() -> None:
    assert set(ROOT.glob("docs/**/*.md")) <= {file for file, _ in links(README)}


def test_the_table_has_every_process_and_shower() -> None:
    card = subprocess.check_output(["yagi", "card"], text=True)
    kinds = [set(words.split(" | ")) for words in re.findall(r"\nkind = .*# (.*);", card)]
    assert kinds == [{cell[0] for cell in CELLS}, {cell[2] for cell in CELLS}]


def input_file(content: str, folder: Path) -> Path:
    beams = "2212 2212 6500 6500" if content == "incoming partons" else "11 -11 250 250"
    lines = [f"{line} 0 9\n" for line in EVENTS[content].splitlines()]
    (folder / "in.lhe").write_text(
        f'<LesHouchesEvents version="3.0">\n<init>\n{beams} 0 0 0 0 3 1\n1 0.1 1 1\n</init>\n'
        f"<event>\n{len(lines)} 1 1 500 0.0078 0.118\n{''.join(lines)}</event>\n"
        "</LesHouchesEvents>\n"
    )
    return folder / "in.lhe"


@pytest.mark.parametrize(("kind", "content", "shower", "cell"), CELLS)
def test_the_table_is_what_runs(
    kind: str, content: str, shower: str, cell: str, tmp_path: Path
) -> None:
    most = int(found[1]) if (found := re.search(r"`tree` ≤ (\d)", cell)) else 0
    assert most or cell == "no" or cell.startswith("unmatched")
    settings = [f"process.kind={kind}", f"shower.kind={shower}"]
    if content:
        settings += [f"process.file={input_file(content, tmp_path)}", "masses.bottom=4.8"]
    for method, tree, loop in itertools.product(["additive", "unitary"], range(5), [False, True]):
        is_matched = method in cell and 0 < tree <= most and (not loop or "`loop`" in cell)
        is_listed = is_matched or (cell != "no" and tree == 0 and not loop)
        matching = [f"matching.{key}".lower() for key in (f"{method=}", f"{tree=}", f"{loop=}")]
        command = ["yagi", "run", "--events=1", *(f"--set={key}" for key in settings + matching)]
        run = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
        assert run.returncode == (0 if is_listed else 1), (matching, run.stderr)
        # A refusal names a key or the shower, and is not about the test's own event.
        assert is_listed or re.search(r"matching\.|shower", run.stderr), run.stderr


def follow(guide: str, folder: Path) -> None:
    """Runs a guide's commands and programs. Its `console` blocks need what only the reader has."""
    for language, text in blocks(GUIDES / f"{guide}.md"):
        if language != "console":
            program = {"sh": ["bash", "-e"], "python": ["python"]}[language]
            subprocess.run([*program, "-c", text], cwd=folder, check=True)


def test_the_lep_guide_ends_in_reports_and_events(tmp_path: Path) -> None:
    follow("lep", tmp_path)
    assert all("<svg" in (tmp_path / page).read_text() for page in ("lep/report.html", "both.html"))
    assert len(list(pylhe.LHEFile.fromfile(tmp_path / "lep.lhe").events)) == 1000


@pytest.mark.parametrize("guide", ["python", "powheg"])
def test_a_guide_ends_in_its_picture(guide: str, tmp_path: Path) -> None:
    shutil.copy(ROOT / "docs/examples/powheg.lhe", tmp_path / "pwgevents.lhe")
    follow(guide, tmp_path)
    assert "share of the events" in (tmp_path / f"{guide}.svg").read_text()


def test_the_rust_guide_shows_the_examples_and_their_output() -> None:
    shown = [text for language, text in blocks(GUIDES / "rust.md") if language != "console"]
    expected = []
    for crate, name in ("kinematics", "decay_angle"), ("shower", "own_antenna"):
        command = ["cargo", "run", "--quiet", "--example", name]
        expected.append((ROOT / f"crates/{crate}/examples/{name}.rs").read_text())
        expected.append(subprocess.check_output(command, cwd=ROOT, text=True))
    assert shown == expected


def check_hadrons(record: Any, beams: Any) -> int:
    """Checks that the beams became colourless particles, and counts the hadrons among those."""
    table = record.numpy.particles
    final, beam = table.status == 1, table.status == 4
    assert sorted(table.pid[beam]) == sorted([beams.beamA, beams.beamB])
    for part in table.px, table.py, table.pz, table.e:
        assert_allclose(part[final].sum(), part[beam].sum(), atol=1e-5 * beams.energyA)
    assert not np.isin(np.abs(table.pid[final]), [1, 2, 3, 4, 5, 6, 21]).any()
    for particle in record.particles:
        assert bool(particle.parents) == (particle.status != 4)
        assert bool(particle.children) == (particle.status != 1)
    return int(np.sum(np.abs(table.pid[final]) > 100))


def compressed(path: Path, folder: Path) -> Path:
    text, copy = path.read_bytes(), folder / f"{path.name.partition('.lhe')[0]}.lhe.gz"
    copy.write_bytes(text if path.suffix == ".gz" else gzip.compress(text))
    return copy


def test_merged_files_become_hadrons_with_their_cross_section(tmp_path: Path) -> None:
    for name in "z0", "z1":
        hard = compressed(ROOT / f"docs/examples/{name}.lhe", tmp_path)
    follow("madgraph", tmp_path)
    results = json.loads((tmp_path / "yagi-out/results.json").read_text())
    assert list(results["multiplicities"]) == ["0", "1"]
    with pyhepmc.open(tmp_path / "hadrons.hepmc3") as file:
        records = list(file)
    kept = len(list(pylhe.LHEFile.fromfile(tmp_path / "showered.lhe").events))
    assert SHARE_OF_PROTON_EVENTS * kept <= len(records) <= kept < results["events"]
    beams = pylhe.LHEFile.fromfile(hard).init.initInfo
    assert all(check_hadrons(record, beams) >= 2 for record in records)
    assert_allclose(records[-1].cross_section.xsec(), results["cross_section"]["value"])


@pytest.mark.parametrize("path", [EXAMPLE, *sorted(SAMPLES)], ids=lambda path: path.name)
def test_a_madgraph_file_becomes_hadrons(path: Path, tmp_path: Path) -> None:
    hard = compressed(path, tmp_path)
    follow("madgraph", tmp_path)
    results = json.loads((tmp_path / "yagi-out/results.json").read_text())
    if "multiplicities" in results:
        pytest.skip("a merging changes the weights, and has a test of its own")

    given = pylhe.LHEFile.fromfile(hard)
    beams, events = given.init.initInfo, list(given.events)
    with pyhepmc.open(tmp_path / "hadrons.hepmc3") as file:
        records = list(file)
    assert len(records) >= SHARE_OF_PROTON_EVENTS * len(events)

    names = list(events[0].weights)
    for record in records:
        event = events[record.event_number]
        is_coloured = any(particle.color1 for particle in event.particles)
        assert check_hadrons(record, beams) >= (2 if is_coloured else 0)
        assert record.weight_names == ["Default", *names]
        assert_allclose(record.weights, [event.eventinfo.weight, *event.weights.values()])

    showered = pylhe.LHEFile.fromfile(tmp_path / "showered.lhe").events
    assert len(list(showered)) == len(events)
    found = records[-1].cross_section
    for place, prediction in enumerate([results, *map(results["variations"].get, names)]):
        value, error = prediction["cross_section"].values()
        assert_allclose(
            [found.xsec(place), found.xsec_err(place)], [value, error], atol=1e-7 * value
        )
    if path == EXAMPLE:
        assert_allclose(found.xsec(), given.init.procInfo[0].xSection)
        tune = tomllib.loads((ROOT / "crates/card/cards/lhc-z.toml").read_text())
        for name in "coupling", "cutoff", "masses":
            assert tune[name].items() <= results["card"][name].items()
