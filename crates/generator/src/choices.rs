//! The card for some event files, chosen from their headers.

use std::collections::BTreeSet;
use std::io::Read;
use std::path::{Path, PathBuf};

use card::{StartAt, Values};
use itertools::Itertools;
use kinematics::{Event, Flavour};
use matching::{Electroweak, FirstJet, Merging, PowhegDecays};
use observables::{Analyser, Observable};
use pdf::Identity;
use phasespace::Variable;
use shower::{PhotonSources, Restart, ShowerKind};
use toml::Value;

use crate::input::{self, File, Files, run_card};
use crate::{Card, Error};

/// The fit that stands in for densities which are not installed.
const BUILT_IN_FIT: &str = "mstw2008lo";
/// The tables of a shipped card that make its tune.
const TUNED: [&str; 3] = ["coupling.", "cutoff.", "masses."];

const BOSON: [Observable; 3] =
    [Observable::BosonPt, Observable::Log10BosonPt, Observable::BosonRapidity];

/// Whether a path is that of Les Houches events, by its name or else by how it begins.
pub(crate) fn is_event_file(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    let mut start = Vec::new();
    if path.is_file() {
        // A file that cannot be read is reported as a card.
        let _ = std::fs::File::open(path).and_then(|file| file.take(256).read_to_end(&mut start));
    }
    let first = start.iter().find(|byte| byte.is_ascii_graphic());
    [".lhe", ".lhe.gz", ".lhef", ".lhef.gz"].iter().any(|ending| name.ends_with(ending))
        || start.starts_with(&[0x1f, 0x8b])
        || first == Some(&b'<')
}

pub(crate) fn card_for(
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

pub(crate) fn text_for(paths: &[PathBuf], overrides: &[impl AsRef<str>]) -> Result<String, Error> {
    if paths.is_empty() {
        return Err(Error::Option("a card can be chosen only for at least one file".into()));
    }
    let (card, sentences) = card_for(paths, overrides)?;
    let (_, card) = Files::of(&card)?;
    let comments =
        sentences.iter().map(|sentence| format!("# {}", sentence.replace(char::is_control, " ")));
    let mut lines: Vec<String> =
        comments.chain([String::new(), "process.kind = \"lhe\"".into()]).collect();
    lines.extend(card.differences(&Card::parse(&lines.join("\n"), &[""; 0])?));
    let short = lines.join("\n") + "\n";
    // Variations, and keys that another's default would move, need the whole card.
    Ok(if Card::parse(&short, &[""; 0]).as_ref() == Ok(&card) { short } else { card.to_string() })
}

/// What the start of a file says.
struct Header {
    preamble: formats::lhe::Preamble,
    has_hadrons: bool,
    processes: usize,
    /// The observables of bosons and leptons that its first events have.
    measured: Vec<Observable>,
    /// Whether they are all Born events of a vector or Higgs boson.
    is_born_boson: bool,
    /// Whether it has been showered, or its events differ in their numbers of photons.
    has_radiated_photons: bool,
    /// Those of charm and bottom.
    masses: [Option<f64>; 2],
    /// The parton densities that it names, and their `pdf.set` if they are installed.
    densities: Option<String>,
    installed: Option<String>,
    /// The numbers of extra partons among its first events, if it can be merged.
    multiplicities: BTreeSet<usize>,
}

impl Header {
    fn of(path: &Path) -> Result<Self, Error> {
        if path.exists() && !path.is_dir() && !input::is_regular(path) {
            return Err(Error::file(
                path,
                "a pipe can be read only once, so its events need a card",
            ));
        } else if path.is_file() && !is_event_file(path) {
            return Err(Error::file(
                path,
                "it has no Les Houches events: give one card, or only event files",
            ));
        }
        let file = File::open(path)?;
        let (source, header, preamble) =
            (file.source(), file.reader.header(), file.reader.preamble());
        let can_be_merged = !run_card::is_showered(preamble)
            && input::check_mergeable(&source, run_card::powheg(preamble).is_some()).is_ok();
        let records = file.reader.upcoming().flat_map(|group| &group.records);
        let events: Vec<&Event> = records.map(|record| &record.event).collect();
        let optional = [Observable::BosonPt].into_iter().chain(Observable::LEPTON_PAIR);
        let mut analyser = Analyser::new(&optional.clone().collect_vec());
        let measurements = events.iter().map(|event| analyser.measure(event)).collect_vec();
        let photons =
            |event: &&Event| event.final_state().filter(|it| it.flavour == Flavour::PHOTON).count();
        let identity = source.densities.as_deref().and_then(Identity::of);
        Ok(Self {
            preamble: preamble.clone(),
            has_hadrons: header.beams.iter().any(|beam| beam.flavour.is_hadron()),
            processes: header.processes.len(),
            measured: optional
                .filter(|&it| measurements.iter().any(|its| its.value(it).is_some()))
                .collect(),
            is_born_boson: can_be_merged
                && events
                    .iter()
                    .all(|event| FirstJet::of(event, &Electroweak::default()).is_some())
                && !events.is_empty(),
            has_radiated_photons: run_card::is_showered(preamble)
                || !events.iter().map(photons).all_equal(),
            masses: ["4", "5"].map(|pdg| run_card::mass(preamble, pdg)),
            installed: identity.filter(|its| its.is_installed).map(
                |Identity { name, member, .. }| {
                    if member == 0 { name } else { format!("{name}/{member}") }
                },
            ),
            densities: source.densities,
            multiplicities: (events.iter().filter(|_| can_be_merged))
                .filter_map(|event| Merging::extra_partons(event).ok())
                .collect(),
        })
    }

    /// The names of the observables that suit it, unless those are the default ones.
    fn observables(&self) -> Option<Vec<&'static str>> {
        let has = |it: &Observable| self.measured.contains(it);
        let leptons = Observable::LEPTON_PAIR.into_iter().filter(has).map(Observable::name);
        if self.has_hadrons {
            // The numbers of partons have the bins of a lepton collider.
            let hadronic =
                Observable::HADRON_COLLIDER.iter().filter(|it| !Observable::ALL.contains(it));
            Some(
                hadronic
                    .filter(|it| has(&Observable::BosonPt) || !BOSON.contains(it))
                    .map(|it| it.name())
                    .chain(leptons)
                    .collect(),
            )
        } else {
            let usual = Observable::ALL.map(Observable::name).into_iter().chain(["jet_rates"]);
            has(&Observable::LeptonPairMass).then(|| usual.chain(leptons).collect())
        }
    }

    fn tune(&self) -> &'static str {
        if self.has_hadrons { "lhc-z" } else { "lep" }
    }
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
