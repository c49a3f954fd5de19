//! Defaults that follow other keys.

use matching::Term;
use observables::Observable;
use shower::{Restart, ShowerKind};

use crate::values::{KEYS, Stated, key};
use crate::{MatchingMethod, Measured, ProcessKind, Values};

/// A value for every key. Each rule sees what the rules above it have set.
pub(crate) fn complete(stated: &Stated) -> Values {
    let mut values = stated.values.clone();
    macro_rules! left_out {
        ($($field:ident).+ = $default:expr) => {
            let name = key!($($field).+);
            debug_assert!(
                KEYS.iter().any(|key| key.name == name && key.default.is_empty()),
                "declare {name} with `like`, or the printed card would stop it from following"
            );
            if !stated.keys.contains(name) {
                values.$($field).+ = $default;
            }
        };
    }

    let energy = match values.process.kind {
        ProcessKind::HiggsDecay | ProcessKind::File => 120.0,
        ProcessKind::Annihilation => 91.1876,
        ProcessKind::DrellYan | ProcessKind::ChargedDrellYan | ProcessKind::GluonFusion => 13_000.0,
    };
    left_out!(process.energy = energy);
    let is_w = values.process.kind == ProcessKind::ChargedDrellYan;
    left_out!(process.mass_range = if is_w { [55.0, 105.0] } else { [66.0, 116.0] });

    let is_nll = values.shower.kind == ShowerKind::Nll;
    let only_gluons = values.process.kind == ProcessKind::HiggsDecay && !is_nll;
    left_out!(shower.split_flavours = if only_gluons { 0 } else { 5 });
    left_out!(coupling.loops = if is_nll { 2 } else { 1 });
    left_out!(coupling.cmw = is_nll);

    let is_global = values.shower.kind == ShowerKind::Global;
    let has_terms = is_global
        && !values.collides_protons()
        && !(values.reads_file() && values.matching.tree > 0);
    let method = if has_terms { MatchingMethod::Additive } else { MatchingMethod::Unitary };
    left_out!(matching.method = method);
    let has_loop = values.matching.terms.contains(&Term::Virtual);
    let extra_partons = values.matching.terms.iter().map(|term| term.extra_partons());
    let most = extra_partons.fold(usize::from(has_loop), usize::max);
    left_out!(matching.tree = most);
    left_out!(matching.r#loop = has_loop);
    left_out!(matching.terms = values.all_terms());
    left_out!(matching.cut = values.process.energy / 10.0);
    let needs_markov = values.matching.tree > 1 && !values.is_unitary();
    left_out!(shower.restart = if needs_markov { Restart::Markov } else { Restart::History });

    let (observables, jet_rates) = if values.collides_protons() {
        (Observable::HADRON_COLLIDER, None)
    } else {
        (&Observable::ALL[..], Some(Measured::JetRates))
    };
    let has_line_shape = values.photons().is_some() && values.process.kind == ProcessKind::DrellYan;
    let leptons = Observable::LEPTON_PAIR.into_iter().filter(|_| has_line_shape);
    let histograms = observables.iter().copied().chain(leptons).map(Measured::Histogram);
    left_out!(analysis.observables = histograms.chain(jet_rates).collect());
    left_out!(analysis.y_cuts = standard_y_cuts());
    values
}

/// From 10⁻⁴ to 0.3.
fn standard_y_cuts() -> Vec<f64> {
    let decades = [1e5, 1e4, 1e3, 1e2]
        .map(|decade| [10.0, 15.0, 20.0, 30.0, 40.0, 60.0].map(|step| step / decade));
    decades.as_flattened()[..22].to_vec()
}
