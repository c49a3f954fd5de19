"""Merging and POWHEG's veto in the plug-in, for pytest."""

import re
from pathlib import Path

import numpy as np
import pytest
from plugin_fixtures import MASSES, NO_MPI, PARTONS, Card, card, final_partons
from plugin_setup import configured, started

__all__ = ["card"]

EXAMPLES = Path(__file__).parents[2] / "docs/examples"
PROTONS = MASSES + "process.kind = 'lhe'\npdf.set = 'mstw2008lo'\ncutoff.q = 4.0\n"
MERGED = PROTONS + "merging = { method = 'ckkw-l', partons = 1 }\n"


def repeated(name: str, folder: Path, strategy: int = -4) -> list[str]:
    """The settings that read each event of an example ten times."""
    head, _, rest = (EXAMPLES / name).read_text().partition("<event>")
    body = "<event>" + rest.replace("</LesHouchesEvents>", "")
    text = head.replace(" -4 1\n", f" {strategy} 1\n") + 10 * body + "</LesHouchesEvents>\n"
    (folder / name).write_text(text)
    return ["Beams:frameType = 4", f"Beams:LHEF = {folder / name}", *NO_MPI, *PARTONS]


@pytest.mark.parametrize(("name", "strategy"), [("z0.lhe", -4), ("z0.lhe", 3), ("z1.lhe", -4)])
def test_pythias_cross_section_is_the_merged_one(
    name: str, strategy: int, card: Card, tmp_path: Path
) -> None:
    pythia, weights = started(repeated(name, tmp_path, strategy) + card(MERGED)), []
    while pythia.next():
        weights.append(pythia.infoPython().weight())
    header = re.search(r"<init>\n.*\n(\S+)", (EXAMPLES / name).read_text())
    assert header and len(weights) == 600 and 30 < weights.count(0) < 400
    unmerged, merged = float(header[1]), 1e9 * pythia.infoPython().sigmaGen()
    assert merged == pytest.approx(np.mean(weights) * (unmerged if strategy == 3 else 1), rel=1e-5)
    assert 0.4 < merged / unmerged < 0.97 or name == "z1.lhe"


def test_a_file_that_does_not_suit_the_merging_is_refused(
    card: Card, tmp_path: Path, capfd: pytest.CaptureFixture[str]
) -> None:
    for keys, reason in [
        ("partons = 1, scale = 10.0", "below the files' cut"),
        ("scale = 20.0", "no event has 0 extra partons"),
    ]:
        text = PROTONS + f"merging = {{ method = 'ckkw-l', {keys} }}\n"
        assert not configured(repeated("z1.lhe", tmp_path) + card(text)).init()
        assert reason in capfd.readouterr().err


def test_the_header_of_a_powheg_file_turns_the_veto_on(card: Card, tmp_path: Path) -> None:
    def showers(start: str) -> list[int]:
        text = PROTONS + f"process.start = '{start}'\n"
        pythia = started(repeated("powheg.lhe", tmp_path) + card(text))
        return [len(final_partons(pythia.event.particles())) for _ in range(100) if pythia.next()]

    assert showers("auto") == showers("powheg") != showers("scalup")
