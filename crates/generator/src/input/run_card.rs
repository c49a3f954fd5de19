//! What a generator's own card, in the header of its file, says about the events.

use formats::lhe::{Header, Preamble};
use matching::PowhegDecays;
use serde::{Deserialize, Serialize};

/// The names in [`made_for`] of what a merging serves, and of what POWHEG's veto does.
pub(super) const MERGEABLE: [&str; 2] = ["MLM merging", "CKKW-L merging"];
pub(super) const POWHEG_DECAYS: &str = "POWHEG's veto of hard emissions in decays";

/// The cut with which MadGraph keeps partons apart, for a merging.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum Cut {
    KtDurham { scale: f64, radius: f64 },
    Xqcut(f64),
    PtLund(f64),
}

impl std::fmt::Display for Cut {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::KtDurham { scale, radius } => {
                write!(formatter, "ktdurham = {scale} with D = {radius}")
            }
            Self::Xqcut(scale) => write!(formatter, "xqcut = {scale}"),
            Self::PtLund(scale) => write!(formatter, "ptlund = {scale}"),
        }
    }
}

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

/// A number of Fortran's, which may have a `d` before its exponent.
fn number(text: &str) -> Option<f64> {
    text.replace(['d', 'D'], "e").parse().ok().filter(|number: &f64| number.is_finite())
}

/// A setting of POWHEG, which stands after its key.
fn powheg_setting<'a>(preamble: &'a Preamble, key: &str) -> Option<&'a str> {
    lines(preamble)
        .find_map(|words| (words.first() == Some(&key)).then(|| words.get(1).copied())?)
}

/// Whether we have written the file, and so showered its events.
pub(crate) fn is_showered(preamble: &Preamble) -> bool {
    preamble.header().contains("<yagi>")
}

pub(crate) fn cut(preamble: &Preamble) -> Option<Cut> {
    let positive = |key| setting(preamble, key).and_then(number).filter(|&value| value > 0.0);
    if setting(preamble, "ickkw") == Some("1") {
        return positive("xqcut").map(Cut::Xqcut);
    }
    let radius = positive("dparameter").unwrap_or(0.4);
    let kt = positive("ktdurham").map(|scale| Cut::KtDurham { scale, radius });
    kt.or_else(|| positive("ptlund").map(Cut::PtLund))
}

/// What has radiated in decays, if the events are POWHEG's and have yet to be showered.
pub(crate) fn powheg(preamble: &Preamble) -> Option<PowhegDecays> {
    let says_so = |text: &str| text.contains("generated with POWHEG");
    let is_powheg = says_so(preamble.comment()) || says_so(preamble.header());
    (is_powheg && !is_showered(preamble)).then(|| powheg_decays(preamble))
}

/// Only those POWHEG programs that radiate in decays have these keys.
pub(super) fn powheg_decays(preamble: &Preamble) -> PowhegDecays {
    let value = |key| powheg_setting(preamble, key).and_then(number);
    match (value("allrad"), value("nlowhich")) {
        (_, Some(1.0)) | (None, None) => PowhegDecays::None,
        (Some(1.0), _) => PowhegDecays::Each,
        _ => PowhegDecays::Hardest,
    }
}

/// The mass of a particle in the header's SLHA block, if it has one.
pub(crate) fn mass(preamble: &Preamble, pdg: &str) -> Option<f64> {
    let is_block = |words: &Vec<&str>| {
        words.first().is_some_and(|word| ["block", "decay"].contains(&&*word.to_lowercase()))
    };
    let is_of_masses = |words: &Vec<&str>| {
        is_block(words) && words.get(1).is_some_and(|name| name.eq_ignore_ascii_case("mass"))
    };
    let block = lines(preamble).skip_while(|words| !is_of_masses(words)).skip(1);
    let line =
        block.take_while(|words| !is_block(words)).find(|words| words.first() == Some(&pdg))?;
    number(line.get(1)?).filter(|&mass| mass > 0.0)
}

/// The merging, subtraction or veto that the events count on in the shower, if any.
pub(super) fn made_for(header: &Header, preamble: &Preamble) -> Option<&'static str> {
    let is_sherpas = || {
        preamble.header().contains("<SHRunCard")
            && lines(preamble).any(|words| words.first() == Some(&"CKKW"))
    };
    match setting(preamble, "ickkw") {
        Some("1") => Some(MERGEABLE[0]),
        Some("3") => Some("FxFx merging"),
        Some("4") => Some("UNLOPS merging"),
        Some("2") => Some("CKKW merging"),
        _ if is_sherpas() => Some("CKKW merging"),
        _ if setting(preamble, "parton_shower").is_some() => {
            Some("the MC@NLO subtraction of another shower")
        }
        _ if powheg_decays(preamble) != PowhegDecays::None => Some(POWHEG_DECAYS),
        // With one process, it is only a cut.
        _ if header.processes.len() > 1 && cut(preamble).is_some() => Some(MERGEABLE[1]),
        _ => None,
    }
}

/// The parton densities of hadron beams: their LHAPDF number, or else MadGraph's label.
pub(super) fn densities(header: &Header, preamble: &Preamble) -> Option<String> {
    let [group, set] = header.beams.iter().find(|beam| beam.flavour.is_hadron())?.pdf;
    let named = || match setting(preamble, "pdlabel") {
        Some("lhapdf") => setting(preamble, "lhaid"),
        label => label.or_else(|| powheg_setting(preamble, "lhans1")),
    };
    // The numbers of LHAPDF begin at 10000. Lower ones count within a group, or a generator.
    if set >= 10_000 {
        Some(set.to_string())
    } else {
        named().map(Into::into).or((set > 0).then(|| format!("{set} of group {group}")))
    }
}
