"""Hadron-level event shapes at the Z, and their score against ALEPH's data."""

import tempfile
import warnings
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import awkward
import numpy as np
import pythia8mc
import yagi
import yagi.pythia
from plugin_setup import CARDS, Z
from tuning import Array
from yagi._core import read_yoda

# The table of each observable in ALEPH_2004_S5765862, and the label of its variable.
TABLES = {
    "one_minus_thrust": ("d54", "T"),
    "heavy_jet_mass": ("d62", "heavy jet mass M²/E²"),
    "c_parameter": ("d86", "C"),
    "total_broadening": ("d70", "total broadening"),
    "wide_broadening": ("d78", "wide broadening"),
    "log10_y23": ("d157", "−ln y₂₃"),
    "log10_y34": ("d165", "−ln y₃₄"),
    "log10_y45": ("d173", "−ln y₄₅"),
    "log10_y56": ("d180", "−ln y₅₆"),
}
# The score is defined for this many events, and allows the model this part of each measured value.
EVENTS = 200_000
MODEL_ERROR = 0.01


class Data:
    """Rows of lower edge, upper edge, value and error: for each table, and for all in a row."""

    def __init__(self, path: str) -> None:
        found = {
            name.rpartition("/")[2]: np.array(rows)[:, :4] for name, rows in read_yoda(path) if rows
        }
        self.tables = {name: found[f"{table}-x01-y01"] for name, (table, _) in TABLES.items()}
        low, high, self.values, self.errors = np.concatenate(list(self.tables.values())).T
        self.widths = high - low
        self.is_scored = self.values * self.widths > 1e-3
        # The first point of the first table is the charged multiplicity at the Z.
        self.charged, self.charged_error = found["d01-x01-y01"][0, 2:]

    def pulls(self, values: Array, errors: Array) -> Array:
        variances = self.errors**2 + (MODEL_ERROR * self.values) ** 2 + errors**2
        pulls: Array = (values - self.values)[self.is_scored] / np.sqrt(variances[self.is_scored])
        return pulls

    def score(self, sample: "Sample") -> float:
        """χ² per bin."""
        return float(np.mean(self.pulls(sample.values, sample.errors) ** 2))


@dataclass
class Sample:
    """Densities in the bins of the data, and the mean charged multiplicity."""

    values: Array
    errors: Array
    charged: float


def simulate(
    data: Data, name: str, route: str, events: int, seed: int, changes: dict[str, Any]
) -> Sample:
    """Hadronises the events of a shipped card.

    The `route` is file, hook (`replace_shower`) or pythia (no Yagi, and no card).
    Keys of `changes` with a colon are Pythia's, and the others are the card's.
    """
    warnings.simplefilter("ignore")
    card, overrides = CARDS / f"{name}.toml", {k: v for k, v in changes.items() if ":" not in k}
    settings = [f"{key} = {value}" for key, value in changes.items() if ":" in key]
    settings += ["Print:quiet = on", "Random:setSeed = on", f"Random:seed = {seed}"]
    pythia = pythia8mc.Pythia("", False)
    assert route == "pythia" or pythia.readFile(str(card.with_suffix(".cmnd")))
    with tempfile.TemporaryDirectory() as folder:
        if route == "file":
            path, spare = Path(folder) / "events.lhe", 1.01 * events // 1
            yagi.run(card, events=spare, seed=seed, threads=1, overrides=overrides, write=path)
            settings += ["Beams:frameType = 4", f"Beams:LHEF = {path}"]
        else:
            settings += Z
        assert all(pythia.readString(setting) for setting in settings)
        if route == "hook":
            _keep = yagi.pythia.replace_shower(pythia, card, seed=seed, overrides=overrides)
        assert pythia.init()
        batches = [measure(pythia, 1000) for _ in range(events // 1000)]
    columns = {key: np.concatenate([batch[key] for batch in batches]) for key in batches[0]}
    return histogram(data, columns)


def measure(pythia: Any, events: int) -> dict[str, Array]:
    batch = pythia.nextBatch(events)
    final = batch.prt[batch.prt.status > 0]
    pdg = awkward.to_numpy(awkward.flatten(final.id))
    offsets = np.concatenate([[0], np.cumsum(awkward.to_numpy(awkward.num(final)))])
    px, py, pz, e = (awkward.to_numpy(awkward.flatten(final.p[c])) for c in ("px", "py", "pz", "e"))
    species, places = np.unique(pdg, return_inverse=True)
    is_charged = np.array([pythia.particleData.charge(int(one)) != 0 for one in species])[places]
    return yagi.measure(yagi.Events(offsets=offsets, pdg=pdg, px=px, py=py, pz=pz, e=e)) | {
        "weight": awkward.to_numpy(batch.info.weights[:, 0]),
        "charged": np.add.reduceat(is_charged.astype(float), offsets[:-1]),
    }


def histogram(data: Data, columns: dict[str, Array]) -> Sample:
    weights = columns["weight"] / columns["weight"].sum()
    values, errors = [], []
    for name, table in data.tables.items():
        x = columns[name]
        x = 1 - x if name == "one_minus_thrust" else -np.log(10) * x if "log10" in name else x
        inside = ((table[:, :1] <= x) & (x < table[:, 1:2])) / (table[:, 1:2] - table[:, :1])
        values.append(inside @ weights)
        errors.append(np.sqrt(inside**2 @ weights**2))
    return Sample(np.concatenate(values), np.concatenate(errors), columns["charged"] @ weights)
