"""The plug-in leaves a program's hooks, weights and settings alone, and heeds its input."""

from collections import Counter
from pathlib import Path
from typing import Any

import pytest
import pythia8mc
from plugin_fixtures import (
    LEP,
    NO_MPI,
    PARTONS,
    PLAIN,
    Card,
    Log,
    Output,
    events,
    has_our_radiation,
    les_houches,
    our_messages,
    reading,
)
from plugin_setup import CARDS, DRELL_YAN, Z, configured, plug_in, started

pytest_plugins = ["plugin_fixtures"]

# u ū → Z → μ⁺μ⁻, with nothing radiated above 5 GeV.
BORN = """<event>
5 1 1 5.0 0.0078 0.2
2 -1 0 0 501 0 0 0 45.6 45.6 0 0 9
-2 -1 0 0 0 501 0 0 -45.6 45.6 0 0 9
23 2 1 2 0 0 0 0 0 91.2 91.2 0 9
13 1 3 3 0 0 45.59987759 0 0 45.6 0.10566 0 9
-13 1 3 3 0 0 -45.59987759 0 0 45.6 0.10566 0 9
</event>
"""
MLM = "<header>\n<MGRunCard>\n1 = ickkw\n</MGRunCard>\n</header>\n"
SAME = "variations.same.coupling.factor = 0.5\n"


class CountingHook(pythia8mc.UserHooks):  # type: ignore[misc]
    def __init__(self) -> None:
        super().__init__()
        self.calls: Counter[str] = Counter()

    def canVetoFragmentation(self) -> bool:  # noqa: N802
        return True

    def doVetoFragmentation(self, *_: Any) -> bool:  # noqa: N802
        self.calls["fragmentation"] += 1
        return False

    def onEndHadronLevel(self, *_: Any) -> bool:  # noqa: N802
        self.calls["hadron level"] += 1
        return True

    def onEndEvent(self, *_: Any) -> None:  # noqa: N802
        self.calls["event"] += 1


class VetoingHook(pythia8mc.UserHooks):  # type: ignore[misc]
    """Asks for the calls that Pythia's jet matching asks for."""

    def canVetoPartonLevelEarly(self) -> bool:  # noqa: N802
        return True


def hooked(settings: list[str], hook: Any) -> Any:
    pythia = configured(settings)
    pythia.setUserHooksPtr(hook)
    assert pythia.init()
    return pythia


def weights(pythia: Any) -> dict[str, float]:
    info = pythia.infoPython()
    return dict(zip(info.weightNameVector(), info.weightValueVector(), strict=True))


def test_a_hook_gets_each_of_its_calls_once() -> None:
    hook = CountingHook()
    assert sum(map(has_our_radiation, events(hooked(Z + LEP, hook), 20))) > 15
    assert hook.calls["event"] == hook.calls["hadron level"] == 20
    assert hook.calls["fragmentation"] > 200


def test_our_weights_come_after_pythias_bands(card: Card) -> None:
    bands = ["UncertaintyBands:doVariations = on", "VariationFrag:List = {wide frag:ptSigma=0.3}"]
    bands += ["UncertaintyBands:List = {final fsr:muRfac=0.5, initial isr:muRfac=2.0}"]
    bands += ["UncertaintyBands:MPIshowers = on", "Beams:eCM = 1000"]
    pythia = started(DRELL_YAN + bands + card(PLAIN + SAME + "variations.up.coupling.factor = 1"))
    info, rows = pythia.infoPython(), []
    labels = [info.weightLabel(place) for place in range(1, 5)]
    assert labels == ["fsr.murfac=0.5", "isr.murfac=2.0", "same", "up"]
    # Pythia's initial-state weights need a further interaction that radiates, which is rare.
    for _ in events(pythia, 100):
        rows.append(weights(pythia))
        assert rows[-1]["same"] == pytest.approx(1) and rows[-1][
            "up"
        ] == pythia.infoPython().weight(4)
        assert rows[-1]["final"] == rows[-1]["fsr.murfac=0.5"]
    for name in "final", "initial", "up", "wide":
        assert [row[name] for row in rows] != pytest.approx([1] * len(rows))


def test_a_files_weights_stay_and_scale_ours(card: Card, tmp_path: Path, capfd: Output) -> None:
    header = "<header>\n<initrwgt>\n<weight id='high'>high</weight>\n</initrwgt>\n</header>\n"
    event = BORN.replace("5 1 1 5.0", "5 1 -1 5.0").replace(
        "</event>", "<rwgt>\n<wgt id='high'>-3</wgt>\n</rwgt>\n</event>"
    )
    text = les_houches(event, header=header).replace(" 3 1\n1 0 1 1", " -3 1\n1 0 1 1")
    file = reading(tmp_path / "weighted.lhe", text)
    pythia = started(file + PARTONS + card(PLAIN + SAME))
    assert pythia.next() and weights(pythia) == pytest.approx(
        {"Weight": -1, "high": -3, "same": -1}
    )
    assert not configured(file + card(PLAIN + "variations.high.coupling.factor = 1")).init()
    assert "name of one of Pythia's weights" in capfd.readouterr().err


def test_each_sub_run_has_its_own_switches() -> None:
    pythia, photons = configured([*Z, "23:onMode = off", "23:onIfAny = 13", *PARTONS, *LEP]), []
    for is_on in True, False, True:
        pythia.readString(f"PartonLevel:FSR = {'on' if is_on else 'off'}")
        assert pythia.init() and pythia.flag("PartonLevel:FSR") == is_on
        photons.append(sum(it.id() == 22 for event in events(pythia, 100) for it in event))
    assert photons[0] == photons[2] > 50 and photons[1] == 0


def test_each_sub_run_has_its_own_cards_weights(card: Card) -> None:
    pythia = configured(Z + PARTONS + card(PLAIN))
    for count in 1, 40, 2:
        names = [f"w{number}" for number in range(count)]
        card(PLAIN + "".join(f"variations.{name}.coupling.factor = 1\n" for name in names))
        assert pythia.init() and pythia.next() and list(weights(pythia)) == ["Weight", *names]


@pytest.mark.parametrize(
    ("event", "is_read"),
    [
        (BORN, False),
        (BORN, True),
        (BORN.replace("1 5.0", "1 90").replace("</event>", "<scales mups='5'/>\n</event>"), True),
        (
            BORN.replace("1 5.0", "1 90").replace("</event>", "<scales pt_start_1='5'/>\n</event>"),
            False,
        ),
        (BORN.replace("</event>", "<scales pt_clust_4='13000'/>\n</event>"), True),
    ],
    ids=["SCALUP", "SCALUP with scales", "mups", "pt_start", "pt_clust"],
)
def test_the_shower_starts_at_a_files_scale(
    card: Card, tmp_path: Path, event: str, is_read: bool
) -> None:
    file = reading(tmp_path / "born.lhe", les_houches(100 * event))
    scales = ["Beams:setProductionScalesFromLHEF = on", "Beams:strictLHEFscale = on"] * is_read
    pythia = started(file + scales + PARTONS + card(PLAIN))
    bosons = [[it for it in its if it.id() == 23][1].pT() for its in events(pythia, 100)]
    assert 4 < max(bosons) < 20
    assert event != BORN or pythia.process.scale() == pythia.infoPython().scalup() == 5


def test_a_file_gets_the_warnings_of_a_run(card: Card, log: Log, tmp_path: Path) -> None:
    path = tmp_path / "events.lhe"
    plain = reading(path, les_houches(BORN))
    assert "was made" not in log(plain + card(PLAIN))
    assert "matching.tree ignores the scale" in log(plain + plug_in(CARDS / "lhc-z.toml"))
    powheg = reading(path, les_houches(BORN, header="<!--\nlhans1 10800\n-->\n"))
    assert f"{path} was made with the parton densities 10800" in log(powheg + card(PLAIN))
    merged = reading(path, les_houches(BORN, header=MLM))
    assert f"{path} was made for MLM merging" in log(merged + card(PLAIN))


def test_the_next_file_of_a_run_is_checked_too(card: Card, tmp_path: Path, capfd: Output) -> None:
    pythia = started(reading(tmp_path / "first.lhe", les_houches(BORN)) + card(PLAIN))
    second = reading(tmp_path / "second.lhe", les_houches(BORN, header=MLM))
    assert all(map(pythia.readString, [*second, "Beams:newLHEFsameInit = on"]))
    assert pythia.init() and pythia.next()
    assert "second.lhe was made for MLM merging" in our_messages(pythia, capfd)


def test_a_header_that_only_pythia_has_read_is_checked(
    card: Card, log: Log, tmp_path: Path
) -> None:
    (tmp_path / "header.lhe").write_text(les_houches("", header=MLM))
    file = reading(tmp_path / "events.lhe", les_houches(BORN))
    assert "MLM merging" in log([*file, f"Beams:LHEFheader = {tmp_path}/header.lhe", *card(PLAIN)])


@pytest.mark.parametrize("by_first_branching", [False, True])
def test_jet_matching_is_enough_unless_it_needs_our_branchings(
    card: Card, tmp_path: Path, capfd: Output, by_first_branching: bool
) -> None:
    file = reading(tmp_path / "events.lhe", les_houches(BORN, header=MLM))
    matching = ["JetMatching:merge = on"] + ["JetMatching:doShowerKt = on"] * by_first_branching
    hook = VetoingHook()
    messages = our_messages(hooked(file + matching + card(PLAIN), hook), capfd)
    assert ("doShowerKt" in messages) == ("MLM merging" in messages) == by_first_branching


def test_densities_other_than_pythias_get_a_warning(card: Card, log: Log, tmp_path: Path) -> None:
    data = Path(configured([]).word("xmlPath")).parent / "pdfdata"
    grid = data / "NNPDF23_lo_as_0130_qed_0000.dat"
    (tmp_path / "own").mkdir()
    (tmp_path / "own/own_0000.dat").symlink_to(grid)
    (tmp_path / "own/own.info").write_text("Format: lhagrid1\nFlavors: [21]\nNumMembers: 1\n")
    process = DRELL_YAN + NO_MPI + card(PLAIN + f"pdf.set = '{tmp_path}/own'")
    assert "another set" not in log(process)
    assert "(PDF:pSet = 8), but is showered with another set" in log([*process, "PDF:pSet = 8"])
