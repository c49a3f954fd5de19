"""What pylhe sees in a file that we showered, against what it sees in our output."""

import gzip
import math
import xml.etree.ElementTree as ET
from pathlib import Path
from typing import Any

import numpy as np
import pylhe
from numpy.testing import assert_allclose

BEAM, INCOMING, FINAL = -9, -1, 1
UNPOLARISED = 9


def read_leniently(path: Path) -> Any:
    """pylhe needs XML, which the tail of a real file need not be, and nor need its header."""
    raw = path.read_bytes()
    text = (gzip.decompress(raw) if raw[:2] == b"\x1f\x8b" else raw).decode(errors="replace")
    end = "</LesHouchesEvents>"
    text = text[: text.index(end)] + end
    try:
        ET.fromstring(text)
    except ET.ParseError:
        start = min(text.find(tag) % len(text) for tag in ("<init>", "<init "))
        text = f"<LesHouchesEvents>{text[start:]}"
    return pylhe.LHEFile.fromstring(text, generator=False)


def is_parton(particle: Any) -> bool:
    return bool(abs(particle.id) <= 6 or particle.id == 21)


def is_final_muon(particle: Any) -> bool:
    return bool(abs(particle.id) == 13 and particle.status == FINAL)


def may_get_spin(particle: Any) -> bool:
    return bool(abs(particle.id) == 15 and particle.spin == UNPOLARISED)


def is_coloured(particle: Any) -> bool:
    return is_parton(particle) or bool(particle.color1 or particle.color2)


def compare_headers(given: Any, ours: Any) -> None:
    assert ours.init == given.init
    assert given.comment in (None, ours.comment)
    if given.header:
        before, after = (
            [ET.tostring(element) for element in file.header.extra_elements]
            for file in (given, ours)
        )
        assert after[:-1] == before
        groups = given.header.initrwgt.entries
        assert ours.header.initrwgt.entries[: len(groups)] == groups


def compare_particles(given: list[Any], ours: list[Any]) -> None:
    """All but the final partons keep their order, and what does not recoil keeps its momentum."""

    def kept(particles: list[Any]) -> list[Any]:
        return [p for p in particles if p.status > 0 and not (p.status == FINAL and is_parton(p))]

    def total(particles: list[Any]) -> Any:
        return np.sum([[p.px, p.py, p.pz, p.e] for p in particles if p.status == FINAL], axis=0)

    has_partons = any(p.status == INCOMING and is_parton(p) for p in given)
    is_heavy = [abs(p.id) >= 6 and p.id not in (21, 22) for p in given if is_coloured(p)]
    may_recoil = has_partons or any(is_heavy)
    for before, after in zip(kept(given), kept(ours), strict=True):
        fields = ["id", "status", "m", "lifetime"] + ([] if may_get_spin(before) else ["spin"])
        for name in fields if may_recoil else [*fields, "px", "py", "pz", "e"]:
            assert getattr(after, name) == getattr(before, name), (name, before, after)
    if has_partons:
        incoming = np.sum([[p.px, p.py, p.pz, p.e] for p in ours if p.status == INCOMING], axis=0)
        assert_allclose(total(ours), incoming, atol=1e-5 * incoming[3])
        return
    assert_allclose(total(ours), total(given), atol=1e-5 * total(given)[3])

    # Beams that have radiated take the place of the incoming particles.
    enters = BEAM if any(p.status == BEAM for p in given) else INCOMING
    before, after = (
        [p for p in all_ if p.status == its] for all_, its in ((given, enters), (ours, INCOMING))
    )
    assert [(p.id, p.pz, p.e, p.spin) for p in after] == [(p.id, p.pz, p.e, p.spin) for p in before]
    assert all(p.status != BEAM for p in ours)


def compare_notes(given: Any, ours: Any) -> None:
    assert ours.attributes == given.attributes
    comments = [line for line in given.optional if not line.startswith("# ")]
    renamed = [line.replace("#hard-pdf", "#pdf") for line in ours.optional]
    assert [line for line in renamed if line in comments] == comments
    for name, value in given.scales.items():
        if name == "mups":
            assert ours.scales[name] == min(value, ours.eventinfo.scale)
        elif "_" not in name:
            assert ours.scales[name] == value
    starts = {name: value for name, value in ours.scales.items() if "_" in name}
    outer = {
        f"pt_start_{line}": p for line, p in enumerate(ours.particles, 1) if abs(p.status) == FINAL
    }
    if list(starts.values()) != [1e-9]:
        assert starts.keys() == outer.keys()
        assert all(starts[name] > 1e-9 for name, p in outer.items() if is_final_muon(p))


def compare_in_pylhe(given: Any, ours: Any) -> None:
    compare_headers(given, ours)
    for before, after in zip(given.events, ours.events, strict=True):
        for name in ("pid", "weight", "aqed", "aqcd"):
            assert getattr(after.eventinfo, name) == getattr(before.eventinfo, name)
        for name, weight in before.weights.items():
            assert after.weights[name] == (
                before.eventinfo.weight if math.isnan(weight) else weight
            )
        compare_particles(before.particles, after.particles)
        compare_notes(before, after)
