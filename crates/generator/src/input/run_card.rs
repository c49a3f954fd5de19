//! What a generator's own card, in the header of its file, says about the events.

use formats::lhe::{Header, Preamble};

/// The words of each line, without comments and punctuation.
fn lines(preamble: &Preamble) -> impl Iterator<Item = Vec<&str>> {
    preamble.comment().lines().chain(preamble.header().lines()).map(|line| {
        let code = line.split(['#', '!']).next().unwrap_or_default();
        let words = code.split(|c: char| c.is_whitespace() || "=:'\"".contains(c));
        words.filter(|word| !word.is_empty()).collect()
    })
}

/// A setting of MadGraph, which stands before its key.
fn setting<'a>(preamble: &'a Preamble, key: &str) -> Option<&'a str> {
    lines(preamble).find_map(|words| match words[..] {
        [value, its] if its.eq_ignore_ascii_case(key) => Some(value),
        _ => None,
    })
}

/// The merging, subtraction or veto that the events count on in the shower, if any.
pub(super) fn made_for(header: &Header, preamble: &Preamble) -> Option<&'static str> {
    let is_set = |key| {
        setting(preamble, key).and_then(|cut| cut.parse().ok()).is_some_and(|cut: f64| cut > 0.0)
    };
    let is_sherpas = || {
        preamble.header().contains("<SHRunCard")
            && lines(preamble).any(|words| words.first() == Some(&"CKKW"))
    };
    // Only those POWHEG programs that radiate in decays have these keys.
    let has_powheg_decays = || {
        lines(preamble)
            .any(|words| matches!(words[..], ["allrad", _, ..] | ["nlowhich", "0" | "0d0", ..]))
    };
    match setting(preamble, "ickkw") {
        Some("1") => Some("MLM merging"),
        Some("3") => Some("FxFx merging"),
        Some("4") => Some("UNLOPS merging"),
        Some("2") => Some("CKKW merging"),
        _ if is_sherpas() => Some("CKKW merging"),
        _ if setting(preamble, "parton_shower").is_some() => {
            Some("the MC@NLO subtraction of another shower")
        }
        _ if has_powheg_decays() => Some("POWHEG's veto of hard emissions in decays"),
        // With one process, these are only cuts.
        _ if header.processes.len() > 1 && (is_set("ktdurham") || is_set("ptlund")) => {
            Some("CKKW-L merging")
        }
        _ => None,
    }
}

/// The parton densities of hadron beams: their LHAPDF number, or else MadGraph's label.
pub(super) fn densities(header: &Header, preamble: &Preamble) -> Option<String> {
    let [group, set] = header.beams.iter().find(|beam| beam.flavour.is_hadron())?.pdf;
    let powhegs = || {
        lines(preamble)
            .find_map(|words| (words.first() == Some(&"lhans1")).then(|| words.get(1).copied())?)
    };
    let named = || match setting(preamble, "pdlabel") {
        Some("lhapdf") => setting(preamble, "lhaid"),
        label => label.or_else(powhegs),
    };
    // The numbers of LHAPDF begin at 10000. Lower ones count within a group, or a generator.
    if set >= 10_000 {
        Some(set.to_string())
    } else {
        named().map(Into::into).or((set > 0).then(|| format!("{set} of group {group}")))
    }
}
