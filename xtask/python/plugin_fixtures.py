"""What the tests of the plug-in share. They import it before pytest does: PYTEST_DONT_REWRITE"""

from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import pytest
import pythia8mc
from plugin_setup import CARDS, plug_in, started

Card = Callable[[str], list[str]]
Log = Callable[[list[str]], str]
Output = pytest.CaptureFixture[str]

LEP = plug_in(CARDS / "lep.toml")
MASSES = "masses = { charm = 1.5, bottom = 4.8 }\n"
PLAIN = MASSES + "process.kind = 'ee-qq'\n"
# A shower that never branches.
SILENT = MASSES + "process.kind = 'lhe'\ncutoff.q = 1e5\n"
PARTONS = ["HadronLevel:all = off"]
NO_MPI = ["PartonLevel:MPI = off"]

PROTONS = "2212 2212 6500 6500 0 0 0 0"


@pytest.fixture
def card(tmp_path: Path) -> Card:
    def settings(text: str) -> list[str]:
        (tmp_path / "My card.toml").write_text(text)
        return plug_in(tmp_path / "My card.toml")

    return settings


@pytest.fixture
def log(capfd: Output) -> Log:
    """Our messages in a run of one event."""

    def messages(settings: list[str]) -> str:
        pythia = started(settings)
        assert pythia.next()
        return our_messages(pythia, capfd)

    return messages


def our_messages(pythia: Any, capfd: Output) -> str:
    capfd.readouterr()
    pythia.stat()
    return "\n".join(line for line in capfd.readouterr().out.splitlines() if " Yagi: " in line)


def events(pythia: Any, count: int) -> Iterator[list[Any]]:
    for _ in range(count):
        assert pythia.next()
        yield [pythia8mc.Particle(pythia.event[line]) for line in range(pythia.event.size())]


def final_partons(event: list[Any]) -> list[Any]:
    return [particle for particle in event if particle.isFinal() and particle.colType()]


def has_our_radiation(event: list[Any]) -> bool:
    return any(it.statusAbs() in (43, 51) and it.scale() == 0 for it in event)


def fingerprint(pythia: Any) -> tuple[int, float]:
    return pythia.event.size(), pythia.event.back().px()


def les_houches(body: str, beams: str = PROTONS, header: str = "") -> str:
    init = f"<init>\n{beams} 3 1\n1 0 1 1\n</init>\n"
    return f'<LesHouchesEvents version="3.0">\n{header}{init}{body}</LesHouchesEvents>\n'


def reading(path: Path, text: str) -> list[str]:
    path.write_text(text)
    return ["Beams:frameType = 4", f"Beams:LHEF = {path}", *NO_MPI]
