//! Defaults that follow other keys.

use matching::Term;
use observables::Observable;
use shower::{Restart, ShowerKind};

use crate::values::{Stated, key};
use crate::{MatchingMethod, Measured, ProcessKind, Values};

/// A value for every key. Each rule sees what the rules above it have set.
pub(crate) fn complete(stated: &Stated) -> Values {
    let mut values = stated.values.clone();
    macro_rules! left_out {
        ($($field:ident).+ = $default:expr) => {
            if !stated.keys.contains(key!($($field).+)) {
                values.$($field).+ = $default;
            }
        };
    }

    if values.process.kind == ProcessKind::Annihilation {
        left_out!(process.energy = 91.1876);
    }
    if values.collides_protons() {
        left_out!(process.energy = 13_000.0);
    }
    if values.process.kind != ProcessKind::HiggsDecay {
        left_out!(shower.split_flavours = 5);
    }

    if values.shower.kind == ShowerKind::Nll {
        left_out!(shower.split_flavours = 5);
        left_out!(coupling.loops = 2);
        left_out!(coupling.cmw = true);
    }
    if values.shower.kind != ShowerKind::Global || values.collides_protons() {
        left_out!(matching.method = MatchingMethod::Unitary);
    }
    let has_loop = values.matching.terms.contains(&Term::Virtual);
    let extra_partons = values.matching.terms.iter().map(|term| term.extra_partons());
    let most = extra_partons.fold(usize::from(has_loop), usize::max);
    left_out!(matching.tree = most);
    left_out!(matching.r#loop = has_loop);
    left_out!(matching.terms = values.all_terms());
    left_out!(matching.cut = values.process.energy / 10.0);
    if values.matching.tree > 1 && !values.is_unitary() {
        left_out!(shower.restart = Restart::Markov);
    }

    let (observables, jet_rates) = if values.collides_protons() {
        (Observable::HADRON_COLLIDER, None)
    } else {
        (&Observable::ALL[..], Some(Measured::JetRates))
    };
    let histograms = observables.iter().copied().map(Measured::Histogram);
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
