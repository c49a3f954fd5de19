//! What the header and the first events of a file say about it.

use std::collections::BTreeSet;
use std::io::Read;
use std::path::Path;

use itertools::Itertools;
use kinematics::{Event, Flavour};
use matching::{Electroweak, FirstJet, Merging};
use observables::{Analyser, Observable};
use pdf::Identity;

use crate::Error;
use crate::input::{self, File, run_card};

const BOSON: [Observable; 3] =
    [Observable::BosonPt, Observable::Log10BosonPt, Observable::BosonRapidity];

/// Whether a path is that of Les Houches events, by its name or else by how it begins.
pub(super) fn is_event_file(path: &Path) -> bool {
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

/// What the start of a file says.
pub(super) struct Header {
    pub(super) preamble: formats::lhe::Preamble,
    pub(super) has_hadrons: bool,
    pub(super) processes: usize,
    /// The observables of bosons and leptons that its first events have.
    measured: Vec<Observable>,
    /// Whether they are all Born events of a vector or Higgs boson.
    pub(super) is_born_boson: bool,
    /// Whether it has been showered, or its events differ in their numbers of photons.
    pub(super) has_radiated_photons: bool,
    /// Those of charm and bottom.
    pub(super) masses: [Option<f64>; 2],
    /// The parton densities that it names, and their `pdf.set` if they are installed.
    pub(super) densities: Option<String>,
    pub(super) installed: Option<String>,
    /// The numbers of extra partons among its first events, if it can be merged.
    pub(super) multiplicities: BTreeSet<usize>,
}

impl Header {
    pub(super) fn of(path: &Path) -> Result<Self, Error> {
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
    pub(super) fn observables(&self) -> Option<Vec<&'static str>> {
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

    pub(super) fn tune(&self) -> &'static str {
        if self.has_hadrons { "lhc-z" } else { "lep" }
    }
}
