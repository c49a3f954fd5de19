"""Tunes a LEP card under other choices, for the spread of its αs: lep_spread.py DATA CARD."""

import sys

from lep import Data
from lep_tune import RANGES, Tune


def main() -> None:
    data, card = Data(sys.argv[1]), sys.argv[2]
    ranges = RANGES[card]
    central = Tune(data, card, ranges, {})
    print("the card as it is")
    central.report({})
    low, high = ranges["cutoff.q"]
    for cutoff in low, high:
        print(f"\nwith the cutoff held at {cutoff} GeV")
        central.report({"cutoff.q": cutoff})

    if card != "lep-nll":
        print("\nwith the sector shower")
        Tune(data, card, ranges, {"shower.kind": "sector"}).report({})

    for factor in 0.5, 2.0:
        print(f"\nwith μ = {factor} p⊥")
        # The cutoff keeps its distance from the coupling's pole, and a higher μ wants a larger αs.
        lowest, highest = (end * factor**0.07 for end in ranges["coupling.alpha_s"])
        moved = {"cutoff.q": (low / factor, high / factor), "coupling.alpha_s": (lowest, highest)}
        Tune(data, card, ranges | moved, {"coupling.factor": 0.5 * factor}).report({})


if __name__ == "__main__":
    main()
