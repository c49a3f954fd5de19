//! The card that a user's arguments stand for. For event files it is chosen from their headers.

mod header;

use std::path::{Path, PathBuf};

use card::{StartAt, Values};
use header::{Header, is_event_file};
use matching::PowhegDecays;
use phasespace::Variable;
use shower::{PhotonSources, Restart, ShowerKind};
use toml::Value;

use crate::input::{self, Files, run_card};
use crate::{Card, Error};

/// The fit that stands in for densities which are not installed.
const BUILT_IN_FIT: &str = "mstw2008lo";
/// The tables of a shipped card that make its tune.
const TUNED: [&str; 3] = ["coupling.", "cutoff.", "masses."];

impl Card {
    /// The card that some arguments of `yagi run` stand for, after `overrides`: a card's file, the name
    /// of a shipped card if no file has it, or Les Houches files.
    ///
    /// For those it chooses the keys from their headers, and also gives sentences that say what it chose.
    ///
    /// # Errors
    /// If a file cannot be read, or the card is wrong.
    pub fn open(
        paths: &[PathBuf],
        overrides: &[impl AsRef<str>],
    ) -> Result<(Self, Vec<String>), Error> {
        match paths {
            [] => Ok((Self::parse("", overrides)?, Vec::new())),
            [path] if !is_event_file(path) => Ok((Self::named(path, overrides)?, Vec::new())),
            _ => card_for(paths, overrides),
        }
    }

    fn named(path: &Path, overrides: &[impl AsRef<str>]) -> Result<Self, Error> {
        // A name with an ending is a file's, so a lost `lep.toml` does not become the shipped card.
        let name = path.to_str().filter(|name| !path.is_file() && !name.contains(['.', '/']));
        match name.map(Self::shipped) {
            Some(Ok(text)) => Ok(Self::parse(text, overrides)?),
            Some(Err(_)) if !path.exists() => {
                let cards: Vec<_> =
                    Self::shipped_names().filter(|name| !name.contains('.')).collect();
                let text =
                    format!("there is no such file; the shipped cards are {}", cards.join(", "));
                Err(Error::io(path)(std::io::Error::new(std::io::ErrorKind::NotFound, text)))
            }
            _ => Self::read(path, overrides),
        }
    }

    /// The text of the card that a run on these Les Houches files uses, with comments on what was chosen.
    ///
    /// # Errors
    /// If they cannot be read, or do not belong together.
    pub fn text_for(files: &[PathBuf], overrides: &[impl AsRef<str>]) -> Result<String, Error> {
        if files.is_empty() {
            return Err(Error::Option("a card can be chosen only for at least one file".into()));
        }
        let (card, sentences) = card_for(files, overrides)?;
        let (_, card) = Files::of(&card)?;
        let comments = sentences
            .iter()
            .map(|sentence| format!("# {}", sentence.replace(char::is_control, " ")));
        let mut lines: Vec<String> =
            comments.chain([String::new(), "process.kind = \"lhe\"".into()]).collect();
        lines.extend(card.differences(&Card::parse(&lines.join("\n"), &[""; 0])?));
        let short = lines.join("\n") + "\n";
        // Variations, and keys that another's default would move, need the whole card.
        Ok(if Card::parse(&short, &[""; 0]).as_ref() == Ok(&card) {
            short
        } else {
            card.to_string()
        })
    }
}

fn card_for(
    paths: &[PathBuf],
    overrides: &[impl AsRef<str>],
) -> Result<(Card, Vec<String>), Error> {
    let headers: Vec<Header> =
        paths.iter().map(|path| Header::of(path)).collect::<Result<_, _>>()?;
    let first = &headers[0];
    let names = paths.iter().map(|path| Value::from(&*path.to_string_lossy()));
    let mut keys =
        vec!["process.kind=lhe".into(), format!("process.file={}", Value::Array(names.collect()))];

    let tuned = Card::parse(Card::shipped(first.tune())?, &[""; 0])?.differences(&Card::default());
    keys.extend(tuned.into_iter().filter(|key| TUNED.iter().any(|table| key.starts_with(table))));
    for (name, mass) in ["charm", "bottom"].into_iter().zip(first.masses) {
        keys.extend(mass.map(|mass| format!("masses.{name}={mass:?}")));
    }
    if let Some(observables) = first.observables() {
        keys.push(format!("analysis.observables={}", Value::from(observables)));
    }
    if first.has_hadrons {
        keys.push(format!(
            "pdf.set={}",
            Value::from(first.installed.as_deref().unwrap_or(BUILT_IN_FIT))
        ));
    }
    if need_merging(&headers) {
        keys.push("merging.method=ckkw-l".into());
    }
    let with_overrides = |keys: &[String]| {
        let all: Vec<&str> =
            keys.iter().map(String::as_str).chain(overrides.iter().map(AsRef::as_ref)).collect();
        Card::parse("", &all)?.changed(|values| {
            input::complete_from_powheg(&first.preamble, values);
            Ok(())
        })
    };
    // These two are chosen only where they go with the user's own keys.
    let plain = with_overrides(&keys)?;
    let values @ Values { shower, .. } = plain.central();
    if headers.iter().all(|its| its.is_born_boson) && values.leaves_first_jet_to_shower() {
        keys.push("matching.tree=1".into());
    }
    let is_in_pt = (shower.ordering, shower.restart) == (Variable::Pt, Restart::History);
    if is_in_pt && !headers.iter().any(|its| its.has_radiated_photons) {
        let sources = if shower.kind == ShowerKind::Global { "all" } else { "leptons" };
        keys.push(format!("shower.photons={sources}"));
    }
    let card = with_overrides(&keys)?;
    let mut sentences = sentences(first, card.central());
    if !overrides.is_empty() {
        let stated: Vec<&str> = overrides.iter().map(AsRef::as_ref).collect();
        sentences.push(format!("your own keys come on top: {}", stated.join(", ")));
    }
    Ok((card, sentences))
}

/// Whether the files differ in their numbers of partons, or one has several that were cut for a merging.
fn need_merging(headers: &[Header]) -> bool {
    let is_mixed = |its: &Header| {
        // A rare multiplicity may be missing among the first events.
        let may_have_more = its.processes > 1 && its.multiplicities.contains(&0);
        run_card::cut(&its.preamble).is_some() && (its.multiplicities.len() > 1 || may_have_more)
    };
    let differs = |its: &Header| its.multiplicities.is_disjoint(&headers[0].multiplicities);
    headers.iter().all(|its| !its.multiplicities.is_empty())
        && headers.iter().any(|its| is_mixed(its) || differs(its))
}

fn sentences(first: &Header, values: &Values) -> Vec<String> {
    let (collider, tune) = (if first.has_hadrons { "hadron" } else { "lepton" }, first.tune());
    let Values { masses, pdf, process, .. } = values;
    let mut sentences = vec![
        format!(
            "a {collider} collider's observables, and the coupling and cutoff of the tune {tune}, whose Pythia settings are {tune}.cmnd"
        ),
        format!("masses of {} GeV for charm and {} GeV for bottom", masses.charm, masses.bottom),
    ];
    if first.has_hadrons {
        let why = match &first.densities {
            _ if first.installed.as_ref() == Some(&pdf.set) => ", which are the files' own".into(),
            _ if pdf.set != BUILT_IN_FIT => String::new(),
            Some(named) if first.installed.is_none() => {
                format!(", since the files' own ({named}) are not installed")
            }
            Some(_) => String::new(),
            None => ", since the files name none".into(),
        };
        sentences.push(format!("the parton densities {}{why}", pdf.set));
    }
    sentences.push(match (process.start, run_card::cut(&first.preamble)) {
        (_, Some(cut)) if values.merges() => {
            format!("CKKW-L merging, for files with the cut {cut}")
        }
        _ if values.merges() => "CKKW-L merging".into(),
        (StartAt::Powheg, _) if process.powheg_decays.unwrap_or_default() != PowhegDecays::None => {
            "POWHEG's veto, also in decays".into()
        }
        (StartAt::Powheg, _) => "POWHEG's veto".into(),
        _ if values.matching.tree > 0 => {
            "a first jet that is matched to the boson's matrix element".into()
        }
        (StartAt::PhaseSpace, _) => {
            "no merging, and a shower that fills the whole phase space".into()
        }
        _ => "no merging, and a shower that starts at each event's scale".into(),
    });
    let photons = match values.photons().map(|photons| photons.sources) {
        None if first.has_radiated_photons => "no photons, since the files have theirs",
        None => "no photons",
        Some(PhotonSources::Leptons) => "photons from leptons",
        Some(_) => "photons from leptons, quarks and W bosons",
    };
    let decays = if values.matching.decays { ", and exact first gluons in decays" } else { "" };
    sentences.push(format!("{photons}{decays}"));
    sentences
}
