//! The cards that come with Yagi, and the Pythia settings that go with them.

use crate::{CardError, DEFAULT_TEXT};

macro_rules! embed {
    ($name:literal) => {
        ($name, include_str!(concat!("../cards/", $name)))
    };
}

const FILES: &[(&str, &str)] = &[
    ("default.toml", DEFAULT_TEXT),
    embed!("ee-four-jets.toml"),
    embed!("hgg-hard.toml"),
    embed!("hgg-mass-ordered.toml"),
    embed!("lep.toml"),
    embed!("lep.cmnd"),
    embed!("lep-nll.toml"),
    embed!("lep-nll.cmnd"),
    embed!("lep-nlo.toml"),
    embed!("lep-nlo.cmnd"),
    embed!("lhc-z.toml"),
    embed!("lhc-z.cmnd"),
    embed!("lhc-z-nll.toml"),
    embed!("lhc-z-nll.cmnd"),
    embed!("pythia.cmnd"),
];

/// The names that [`shipped`] knows. Those that end in `.cmnd` are settings for Pythia.
pub fn shipped_names() -> impl Iterator<Item = &'static str> {
    FILES.iter().map(|(file, _)| file.strip_suffix(".toml").unwrap_or(file))
}

/// The text of a shipped card, named with or without `.toml`, or its Pythia settings `NAME.cmnd`.
/// Those are `pythia.cmnd` for a card that has none of its own.
///
/// # Errors
/// If there is none of this name.
pub fn shipped(name: &str) -> Result<&'static str, CardError> {
    let text = |name: &str| FILES.iter().find(|(file, _)| *file == name).map(|(_, text)| *text);
    let card = |name: &str| text(&format!("{name}.toml"));
    let lowercase = name.to_lowercase();
    let common = || lowercase.strip_suffix(".cmnd").and_then(card).and(text("pythia.cmnd"));
    let unknown = || CardError::UnknownName { name: name.into(), known: shipped_names().collect() };
    text(&lowercase).or_else(|| card(&lowercase)).or_else(common).ok_or_else(unknown)
}
