"""Scores the LEP card through the plug-in and through replace_shower: plugin_score.py DATA."""

import sys

import numpy as np
import yagi.pythia
from lep import Data, Sample, histogram, measure
from plugin_setup import CARDS, LEP_SETTINGS, Z, configured, plug_in

BATCHES, BATCH = 200, 1000


def simulate(data: Data, is_native: bool) -> Sample:
    card = CARDS / "lep.toml"
    pythia = configured(LEP_SETTINGS + Z + (plug_in(card) if is_native else []), 1 + is_native)
    _hook = None if is_native else yagi.pythia.replace_shower(pythia, card)
    assert pythia.init()
    batches = [measure(pythia, BATCH) for _ in range(BATCHES)]
    return histogram(
        data, {key: np.concatenate([its[key] for its in batches]) for key in batches[0]}
    )


def main() -> None:
    data = Data(sys.argv[1])
    native, hook = simulate(data, True), simulate(data, False)
    for route, sample in ("the plug-in", native), ("replace_shower", hook):
        print(f"χ² per bin {data.score(sample):.2f}, and {sample.charged:.2f} charged: {route}")
    differences = (native.values - hook.values)[data.is_scored]
    pulls = differences / np.hypot(native.errors, hook.errors)[data.is_scored]
    print(f"χ² per bin {np.mean(pulls**2):.2f} between the two, in {pulls.size} bins")


if __name__ == "__main__":
    main()
