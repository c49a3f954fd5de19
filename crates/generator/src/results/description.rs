//! What was run, in a line.

use card::{ProcessKind, StartAt, Values};
use shower::ShowerKind;

use super::Results;
use super::sample::term_names;

impl Results {
    /// The process, the shower and the matching, in a few words.
    pub fn description(&self) -> String {
        let values = self.card.central();
        let shower = match values.shower.kind {
            ShowerKind::Sector => "sector",
            ShowerKind::Nll => "NLL",
            _ => "global",
        };
        let photons = if values.photons().is_some() { " with photons" } else { "" };
        let process = match values.process.kind {
            ProcessKind::HiggsDecay => "H → gg",
            ProcessKind::Annihilation => "e⁺e⁻ → qq̄",
            ProcessKind::DrellYan => "pp → γ*/Z → μ⁺μ⁻",
            ProcessKind::ChargedDrellYan => "pp → W → μν",
            ProcessKind::GluonFusion => "pp → H",
            _ => {
                return format!(
                    "{}, {shower} shower{photons}{}",
                    self.file_names(),
                    hard_jets(values)
                );
            }
        };
        format!(
            "{process} at {} GeV, {shower} shower{photons}, {}",
            values.process.energy,
            matching(values)
        )
    }

    fn file_names(&self) -> String {
        let readings = self.input.iter().flat_map(|input| &input.readings);
        let mut paths: Vec<&str> = readings.map(|reading| &*reading.source.path).collect();
        paths.sort_unstable();
        paths.dedup();
        let name = |path: &str| match std::path::Path::new(path).file_name() {
            Some(name) if name != "-" => name.to_string_lossy().into_owned(),
            _ => "standard input".into(),
        };
        match paths[..] {
            [] => "given events".into(),
            [only] => name(only),
            [first, second] => format!("{} and {}", name(first), name(second)),
            [first, ..] => format!("{} and {} more files", name(first), paths.len() - 1),
        }
    }
}

/// Where the hard jets of files come from, if they are not the shower's.
fn hard_jets(values: &Values) -> String {
    match values.merging() {
        Ok(Some(merging)) => {
            format!(
                ", CKKW-L merging of 0 to {} extra partons at {} GeV",
                merging.partons, merging.scale
            )
        }
        _ if values.process.start == StartAt::Powheg => ", POWHEG's veto".into(),
        _ if values.matching.tree > 0 => ", first jet matched".into(),
        _ => String::new(),
    }
}

fn matching(values: &Values) -> String {
    let matching = &values.matching;
    if values.all_terms().iter().any(|term| !matching.terms.contains(term)) {
        return format!("only the terms {}", term_names(&matching.terms));
    }
    let tree = match matching.tree {
        0 => None,
        1 => Some("1 extra parton".to_owned()),
        partons => Some(format!("{partons} extra partons")),
    };
    let orders: Vec<_> = tree.into_iter().chain(matching.r#loop.then(|| "1 loop".into())).collect();
    if orders.is_empty() {
        return "unmatched".into();
    }
    let method = if values.is_unitary() { "unitary" } else { "additive" };
    let jets = if matching.loop_partons > 0 { ", also for three jets" } else { "" };
    format!("{method} matching to {}{jets}", orders.join(" and "))
}
