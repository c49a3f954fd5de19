"""Prints the cost of Pythia's CKKW-L in µs an input event: pythia_merging.py EVENTS GRID."""

import json
import sys
import tempfile
import time
from itertools import islice
from pathlib import Path

import pythia8mc

TABLE = Path(__file__).parents[1] / "reference/merging/z-merged-pythia.json"
EVENTS = 1500


def main() -> None:
    settings = json.loads(TABLE.read_text())["settings"].split()
    settings += [f"PDF:pSet=LHAGrid1:{sys.argv[2]}", "Print:quiet=on"]
    with open(sys.argv[1]) as lines, tempfile.NamedTemporaryFile("w", suffix=".lhe") as short:
        text = "".join(islice(lines, 30 * EVENTS))
        short.write("</event>".join([*text.split("</event>")[:EVENTS], "\n</LesHouchesEvents>\n"]))
        short.flush()
        pythia = pythia8mc.Pythia("", False)
        settings.append(f"Beams:LHEF={short.name}")
        if not (all(pythia.readString(setting) for setting in settings) and pythia.init()):
            sys.exit("Pythia refused its settings")
        start = time.process_time()
        while pythia.next() or not pythia.infoPython().atEndOfFile():
            pass
        print(1e6 * (time.process_time() - start) / EVENTS)


if __name__ == "__main__":
    main()
