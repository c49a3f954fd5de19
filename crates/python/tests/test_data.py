"""Arrays in any layout, and objects on their way between processes."""

import copy
import multiprocessing
import pickle
from concurrent.futures import ProcessPoolExecutor

import numpy as np
import pytest
import yagi
from helpers import TOPS
from numpy.testing import assert_equal

CARD = {"process.kind": "ee-qq", "variations": {"µ up": {"coupling.factor": 1}}}


def field(array):
    """Its stride is no multiple of its entries, and they are not aligned."""
    table = np.zeros(len(array), [("flag", "i1"), ("value", array.dtype), ("rest", "f4")])
    table["value"] = array
    return table["value"]


def unaligned(array):
    return np.frombuffer(b"\0" + array.tobytes(), array.dtype, offset=1)


def swapped(array):
    return array.astype(array.dtype.newbyteorder())


LAYOUTS = {
    "field": field,
    "unaligned": unaligned,
    "big-endian": swapped,
    "big-endian field": lambda array: field(swapped(array)),
    "strided": lambda array: np.repeat(array, 3)[::3],
    "reversed": lambda array: array[::-1].copy()[::-1],
    "narrow integers": lambda array: array.astype("i4") if array.dtype == np.int64 else array,
    "floats": lambda array: array.astype(np.longdouble),
    "list": np.ndarray.tolist,
}


def partons(count=50):
    (events,) = yagi.generate(CARD | {"cutoff.q": 20}, events=count, record=True)
    events.scale[:] = 10
    return events


@pytest.mark.parametrize("is_assigned", [False, True])
@pytest.mark.parametrize("layout", LAYOUTS)
def test_any_layout_gives_the_same_events(layout, is_assigned):
    plain = partons()
    columns = {k: LAYOUTS[layout](array) for k, array in vars(plain).items() if k != "weights"}
    if is_assigned:
        other = copy.copy(plain)
        vars(other).update(columns)
    else:
        other = yagi.Events(**columns, weights=plain.weights)
    assert_equal(yagi.measure(other), yagi.measure(plain))
    assert_equal(vars(yagi.Shower()(other, record=True)), vars(yagi.Shower()(plain, record=True)))


def test_lifetimes_and_spins_pass_through_a_shower():
    given = {"pdg": [15, 1, -1], "pz": [0, 45, -45], "e": [2, 45, 45], "m": [2, 0, 0]}
    events = yagi.Events(offsets=[0, 3], px=0, py=0, lifetime=[0.1, 0, 0], spin=[-1, 9, 9], **given)
    showered = yagi.Shower()(events)
    assert (showered.pdg[0], showered.lifetime[0], showered.spin[0]) == (15, 0.1, -1)


@pytest.mark.filterwarnings("error")
def test_tops_radiate_and_keep_their_masses():
    table = np.tile(np.loadtxt(TOPS.splitlines()), (50, 1))
    table[:, 2:4] -= 1
    names = "pdg status mother1 mother2 colour anticolour px py pz e m lifetime spin".split()
    tops = yagi.Events(offsets=range(0, 501, 10), **dict(zip(names, table.T, strict=True)))
    after = yagi.Shower()(tops, record=True)
    momenta = np.stack([after.e, after.px, after.py, after.pz], axis=1)
    mothers = after.mother1 + np.repeat(after.offsets[:-1], np.diff(after.offsets))
    places = np.flatnonzero(abs(after.pdg) == 6)
    for top in places:
        total = momenta[(mothers == top) & (after.mother1 >= 0)].sum(axis=0)
        assert total == pytest.approx(momenta[top], abs=1e-4)
        assert (total[0] ** 2 - total[1:] @ total[1:]) ** 0.5 == pytest.approx(173.4935, abs=1e-3)
    assert np.count_nonzero(np.isin(mothers, places) & (after.pdg == 21)) > len(places)
    assert np.mean(after.e[places]) < 249


def test_results_come_back_whole_from_a_pickle(tmp_path):
    results = yagi.run(CARD, events=200, bands=True)
    again = pickle.loads(pickle.dumps(results))
    assert (again.fields, str(again)) == (results.fields, str(results))
    assert yagi.Results.read(again.save(tmp_path)).fields == results.fields
    variation = pickle.loads(pickle.dumps(results.variations["µ up"]))
    assert_equal(
        variation.histograms["partons"].values(),
        results.variations["µ up"].histograms["partons"].values(),
    )


def test_a_copy_of_a_shower_continues_its_events_and_says_so():
    shower, events = yagi.Shower({"variations.up.coupling.factor": 1}, seed=5), partons()
    shower(events)
    again = pickle.loads(pickle.dumps(shower))
    with pytest.warns(match="same random numbers"):
        assert_equal(vars(again(events)), vars(shower(events)))


def test_other_processes_give_the_results_of_one(tmp_path):
    broken, shower, events = tmp_path / "events.lhe", yagi.Shower(seed=3), partons()
    yagi.run(events=10, write=broken)
    broken.write_text(broken.read_text().rpartition("</event>")[0])
    with ProcessPoolExecutor(2, multiprocessing.get_context("spawn")) as pool:
        shards = [pool.submit(yagi.run, CARD, events=400, shard=f"{k}/2") for k in range(2)]
        batches = [pool.submit(shower, events, first=k * len(events)) for k in range(2)]
        failed = pool.submit(yagi.run, {"process": {"kind": "lhe", "file": broken}})

    merged = yagi.merge(shard.result() for shard in shards)
    assert merged.fields["observables"] == yagi.run(CARD, events=400).fields["observables"]
    for batch in batches:
        assert_equal(vars(batch.result()), vars(shower(events)))
    assert failed.exception().results.events == 9
