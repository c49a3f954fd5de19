import _thread
import json
import os
import re
import signal
import subprocess
import threading
import time
from contextlib import nullcontext
from pathlib import Path

import fastjet
import hist
import matplotlib.figure
import mplhep
import numpy as np
import pylhe
import pytest
import yagi
from helpers import BEAMS, write_events
from uhi.typing.plottable import PlottableHistogram

CARD = {
    "process": {"kind": "ee-qq"},
    "matching.tree": 1,
    "antenna": {"qq": {"c00": 10}},
    "variations": {"mu 2.0": {"coupling.factor": 1}},
}
PAIR = {"offsets": [0, 2], "pdg": [1, -1], "px": 0, "py": 0, "pz": [45, -45], "e": 45}


def sums(events, column):
    return np.add.reduceat(column, events.offsets[:-1])


def test_events_and_results_are_those_of_the_command_line(tmp_path):
    settings = ["process.kind=ee-qq", "matching.tree=1", "antenna.qq.c00=10"]
    settings.append('variations."mu 2.0".coupling.factor=1')
    command = [os.environ["YAGI"], "run", "--events=300", "--seed=7", "--write=events.lhe"]
    subprocess.run(command + [f"--set={key}" for key in settings], cwd=tmp_path, check=True)

    stored = json.loads((tmp_path / "yagi-out/results.json").read_text())
    assert yagi.run(CARD, events=300, seed=7).fields == stored
    assert yagi.run(stored["card"], events=300, seed=7).fields == stored

    batches = list(yagi.generate(CARD, events=300, seed=7, batch_size=128))
    written = list(pylhe.LHEFile.fromfile(tmp_path / "events.lhe").events)
    assert [len(batch) for batch in batches] == [128, 128, 44]
    finals = [p.px for event in written for p in event.particles if p.status == 1]
    assert np.concatenate([batch.px for batch in batches]).tolist() == finals
    varied = np.concatenate([batch.weights["mu 2.0"] for batch in batches])
    assert varied.tolist() == [event.weights["mu 2.0"] for event in written]


def test_fastjet_takes_a_batch_and_finds_our_distances():
    (events,) = yagi.generate(events=200)
    sequence = fastjet.ClusterSequence(
        events.to_awkward(), fastjet.JetDefinition(fastjet.ee_genkt_algorithm, 4.0, 1.0)
    )
    # Up to this factor, and with so wide a radius, the generalised algorithm is Durham.
    distances = np.asarray(sequence.exclusive_dmerge(2)) * 2 * (3 + np.cos(4.0)) / 120**2
    assert 10 ** yagi.measure(events)["log10_y23"] == pytest.approx(distances, rel=1e-9)


def test_histograms_plot():
    histogram = yagi.run(events=500).histograms["one_minus_thrust"]
    assert isinstance(histogram, PlottableHistogram)
    converted = hist.Hist(histogram)
    assert converted.sum().value == 500
    assert converted.axes[0].edges == pytest.approx(np.linspace(0, 0.5, 26))
    (artists,) = mplhep.histplot(histogram, ax=matplotlib.figure.Figure().subplots())
    assert artists.stairs.get_data().values.tolist() == histogram.values().tolist()


def test_shards_merge_and_results_come_back(tmp_path):
    whole = yagi.run(events=600, out=tmp_path)
    merged = yagi.merge(yagi.run(events=600, shard=f"{k}/2") for k in range(2))
    assert merged.fields["observables"] == whole.fields["observables"]
    assert yagi.Results.read(tmp_path).fields == whole.fields


def test_supplied_partons_shower_like_our_own():
    count = 20_000
    pairs = {"pdg": [1, -1] * count, "pz": [45, -45] * count, "offsets": range(0, 2 * count + 1, 2)}
    showered = yagi.Shower()(yagi.Events(**PAIR | pairs))
    assert sums(showered, showered.e) == pytest.approx(90, abs=1e-9)
    own = yagi.run({"process": {"kind": "ee-qq", "energy": 90}}, events=count)
    mean, error = own.histograms["partons"].mean
    assert np.diff(showered.offsets).mean() == pytest.approx(mean, abs=4 * 2**0.5 * error)


@pytest.mark.parametrize(
    ("call", "kind", "message"),
    [
        (lambda: yagi.run({"shower": {"recoyl": "antenna"}}), ValueError, "`shower.recoil`"),
        (lambda: yagi.run({"cutoff.q": float("nan")}), ValueError, "cutoff.q"),
        (lambda: yagi.run({"cutoff.q": None}), ValueError, "cutoff.q"),
        (lambda: yagi.run(events=-1), ValueError, "events"),
        (lambda: yagi.generate(Path("absent.toml")), FileNotFoundError, "absent.toml"),
        (lambda: yagi.Events(**PAIR | {"e": [1, 2, 3]}), ValueError, "e has the shape"),
        (lambda: yagi.Events(**PAIR | {"e": [45, 45j]}), ValueError, "real numbers"),
        (lambda: yagi.Events(**PAIR | {"pdg": np.inf}), ValueError, "whole numbers"),
        (lambda: yagi.Events(**PAIR | {"pdg": np.uint64(2**64 - 1)}), ValueError, "whole numbers"),
        (lambda: yagi.Events(**PAIR | {"e": np.ma.masked_less([1, 45], 2)}), ValueError, "masked"),
        (lambda: yagi.card("lhc"), ValueError, "lep"),
        (lambda: yagi.Shower()(yagi.Events(**PAIR | {"e": 50})), ValueError, "mass shell"),
        (lambda: yagi.Shower()(yagi.Events(**PAIR | {"pdg": 1})), ValueError, "colour"),
        (lambda: yagi.Shower()(yagi.Events(**PAIR | {"px": np.nan})), ValueError, "not finite"),
    ],
)
def test_bad_input_raises_ordinary_exceptions(call, kind, message):
    with pytest.raises(kind, match=message):
        call()


def test_a_broken_file_gives_its_finished_events_first(tmp_path):
    path = tmp_path / "events.lhe"
    yagi.run(events=10, write=path)
    path.write_text(path.read_text().rpartition("</event>")[0])
    batches = yagi.generate({"process": {"kind": "lhe", "file": path}})
    assert len(next(batches)) == 9
    with pytest.raises(ValueError, match="event 10: the file is truncated"):
        next(batches)


def test_batches_tell_of_groups_and_of_skipped_events(tmp_path):
    pair = BEAMS + "1 1 1 2 501 0 100 0 0 100 0 0 9\n-1 1 1 2 0 501 -100 0 0 100 0 0 9\n"
    path = tmp_path / "in.lhe"
    card = write_events(path, [pair, pair, pair.replace("501 0 100", "501 0 10"), pair])
    first, second, rest = (
        path.read_text().replace("<event>", "<eventgroup>\n<event>", 1).split("</event>", 2)
    )
    path.write_text(f"{first}</event>{second}</event>\n</eventgroup>{rest}")
    with pytest.warns(match="skipped"):
        (events,) = yagi.generate(card, overrides={"process.max_bad_events": 1})
    assert events.group.tolist() == [0, 0, 2]


@pytest.mark.parametrize("is_run", [True, False])
def test_another_thread_can_interrupt(is_run):
    """The thread only gets its turn if the GIL is released."""
    # A shell starts background jobs with Ctrl-C ignored.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Thread(target=lambda: (time.sleep(0.5), _thread.interrupt_main())).start()
    with pytest.raises(KeyboardInterrupt) as caught:
        yagi.run(events=2e7) if is_run else next(yagi.generate(events=1e7, batch_size=10**7))
    assert not is_run or not caught.value.results.complete


def test_shipped_cards_are_those_of_the_command_line():
    assert {"default", "lep", "lep.cmnd", "pythia.cmnd"} <= set(yagi.cards())
    for name in yagi.cards():
        assert yagi.card(name) == subprocess.check_output(
            [os.environ["YAGI"], "card", name], text=True
        )
    results = yagi.run(yagi.card("lep"), events=50, overrides={"masses.charm": 1.4})
    assert results.card["masses"].items() >= {"charm": 1.4, "bottom": 4.8}.items()


@pytest.mark.parametrize("is_broken", [False, True])
def test_a_run_warns_as_the_command_line_does(is_broken, tmp_path):
    path, written = tmp_path / "in.lhe", tmp_path / "out.lhe"
    yagi.run({"process": {"kind": "ee-qq", "flavours": [5]}}, events=20, write=path)
    if is_broken:
        path.write_text(path.read_text().rpartition("</event>")[0])
    card = {"process.kind": "lhe", "process.file": path}
    command = [os.environ["YAGI"], "run", "--events=30", f"--write={written}"]
    command += [f"--set={key}={value}" for key, value in card.items()]
    printed = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True).stderr
    expected = re.findall("^(?:warning|note): (.*)", printed, re.MULTILINE)
    assert len(expected) >= 2 and "massless" in printed

    with pytest.warns() as caught, pytest.raises(ValueError) if is_broken else nullcontext():
        yagi.run(card, events=30, write=written)
    assert [str(warning.message) for warning in caught] == expected
    assert {warning.filename for warning in caught} == {__file__}
