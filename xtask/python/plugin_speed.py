"""The CPU time of whole events with the plug-in, with Pythia's own shower and with Vincia."""

import os
import time
from pathlib import Path
from statistics import median

from plugin_setup import CARDS, DRELL_YAN, LEP_SETTINGS, TOPS, Z, plug_in, started

# The showers take turns this often, and the median of the ratios within a turn counts.
ROUNDS = 15
MEMORY_EVENTS = 1_000_000
VINCIA = ["PartonShowers:model = 2", "Print:verbosity = 0"]


def compare(name: str, process: list[str], ours: list[str], events: int, target: str = "") -> None:
    """Vincia, which is slow, makes a quarter of the events of a turn."""
    showers = [(ours, events), ([], events), (VINCIA, events // 4)]
    runs = [(started(process + settings), count) for settings, count in showers]
    turns, failures = [], [0] * len(runs)
    for _ in range(ROUNDS):
        turn = []
        for place, (pythia, count) in enumerate(runs):
            start = time.process_time()
            failures[place] += sum(not pythia.next() for _ in range(count))
            turn.append(1e6 * (time.process_time() - start) / count)
        turns.append(turn)
    times = [median(column) for column in zip(*turns, strict=True)]
    for place, other, goal in (1, "Pythia's shower", target), (2, "Vincia", ""):
        ratio = median(turn[0] / turn[place] for turn in turns)
        what = f"plug-in / {other}, {name}"
        print(f"{what:<52}{times[0]:>9.0f} µs {times[place]:>9.0f} µs {ratio:>8.2f}   {goal}")
    print(f"    with the plug-in, Pythia failed {failures[0]} of {ROUNDS * events} events")


def resident_megabytes() -> float:
    return int(Path("/proc/self/statm").read_text().split()[1]) * os.sysconf("SC_PAGE_SIZE") / 1e6


def memory(settings: list[str]) -> None:
    pythia, failures, sizes = started(settings), 0, []
    for _ in range(10):
        failures += sum(not pythia.next() for _ in range(MEMORY_EVENTS // 10))
        sizes.append(resident_megabytes())
    print(
        f"memory is {sizes[0]:.1f} MB after a tenth of {MEMORY_EVENTS:,} Z events, and "
        f"{sizes[-1]:.1f} MB after all (target: flat); Pythia failed {failures} (target: < 0.2%)"
    )


def main() -> None:
    lep = plug_in(CARDS / "lep.toml")
    compare("Z at LEP", Z, LEP_SETTINGS + lep, 2000, "≤ 0.9")
    compare("top pairs at 365 GeV", TOPS, lep, 600)
    compare("Drell-Yan at 13 TeV", DRELL_YAN, plug_in(CARDS / "lhc-z.toml"), 100)
    memory(Z + LEP_SETTINGS + lep)


if __name__ == "__main__":
    main()
