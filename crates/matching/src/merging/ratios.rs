//! The ratios of parton densities that backward evolution would have given a state.

use kinematics::{Flavour, Parton};
use pdf::Pdf;
use shower::{Beam, Configuration};

/// As in the shower, a density counts for at least this in a denominator, a ratio for at most this, and
/// a heavy quark's density is taken no closer to its threshold than this factor in the scale.
const FLOOR: f64 = 1e-10;
const MAX_RATIO: f64 = 20.0;
const ABOVE_THRESHOLD: f64 = 1.1;

/// A scale at which densities are taken, in GeV.
#[derive(Clone, Copy)]
pub(super) enum Factorisation {
    Fixed(f64),
    /// A branching's p⊥ and the factor on it, which the shower does not apply to a heavy quark.
    Branching {
        pt: f64,
        factor: f64,
    },
}

/// The product of the densities of a state's incoming partons at one scale, over that at another.
pub(super) fn density_ratio(
    pdf: &Pdf,
    beams: [Beam; 2],
    state: &Configuration,
    scales: [Factorisation; 2],
) -> f64 {
    let ratio = |parton: &Parton| {
        let beam = beams[usize::from(parton.momentum.pz < 0.0)];
        let is_conjugate = beam.flavour != pdf.particle() && !parton.flavour.is_gluon();
        let flavour = Flavour::from_pdg(parton.flavour.pdg() * if is_conjugate { -1 } else { 1 });
        let is_heavy = matches!(flavour.pdg().abs(), 4 | 5);
        let lowest = if is_heavy { ABOVE_THRESHOLD * pdf.threshold(flavour) } else { 0.0 };
        let [upper, lower] = scales.map(|scale| {
            let mu = match scale {
                Factorisation::Branching { pt, factor } if !is_heavy => factor * pt,
                Factorisation::Branching { pt: mu, .. } | Factorisation::Fixed(mu) => mu,
            };
            pdf.xf(flavour, parton.momentum.e / beam.energy, mu.max(lowest)).max(FLOOR)
        });
        (upper / lower).min(MAX_RATIO)
    };
    state.partons()[state.crossed()].iter().map(ratio).product()
}
