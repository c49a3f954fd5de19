//! Three jets at next-to-leading order in e⁺e⁻ annihilation, as the factor 1 + a k′ on the first
//! branching of unitary matching, with a = αs/(2π).
//!
//! Later branchings are unitary, so a three-parton state must be made at the rate of its loop plus
//! that of all four-parton states which come from it. For a coupling at √s that takes
//!
//! ```text
//! k(u, v) = W + ρ(u, v) + ρ(v, u) + S₂ − 2
//! ```
//!
//! W is the loop with the integrals of some counterterms, and ρ the four-parton states of one antenna
//! less those. S₂ undoes the two-parton Sudakov factor, and 2 the events' weight of 1 + αs/π.

mod analytic;
mod factor;
mod grid;
mod real;

use std::sync::Arc;

pub(crate) use factor::LoopFactor;
use grid::Grid;
use phasespace::{Cutoff, Invariants, Recoil, Variable};
use shower::{Origin, Settings, ShowerKind};

use crate::MatchingError;
use crate::history::Setup;
use crate::process::VectorDecay;

/// The cut over the energy, and the flavours, of the tables that are shipped.
const USUAL: (f64, usize) = (0.1, 5);
/// The sector shower's κ grows without bound, but integrably, where the gluon recoils against both
/// quarks. No headroom would do for that.
const MAX_KAPPA: f64 = 12.0;

/// The one-loop correction to e⁺e⁻ → three jets for one shower, which
/// [`Unitary::with_one_loop`](crate::Unitary::with_one_loop) applies.
///
/// It depends on the shower's kind, its recoil and the number of flavours that gluons split into,
/// and on the matching cut over the energy. Its functions take a point inside the massless phase
/// space of the first branching.
///
/// ```
/// let mut settings = shower::Settings::default();
/// settings.split_masses = vec![0.0; 5];
/// let one_loop = matching::OneLoop::new(&settings, 0.1)?;
/// let work_out = || (0..one_loop.nodes()).map(|node| one_loop.kappa(node)).collect();
/// let kappa: Vec<f64> = one_loop.shipped().unwrap_or_else(work_out);
/// assert!(kappa.iter().all(|kappa| (-1.0..=12.0).contains(kappa)));
/// # Ok::<(), matching::MatchingError>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct OneLoop {
    kind: ShowerKind,
    recoil: Recoil,
    flavours: usize,
    cut: f64,
    grid: Grid,
}

impl OneLoop {
    /// The lowest matching cut over the energy. The table reaches well below the cut, and rounding
    /// would blur its four-parton invariants.
    pub const MIN_CUT: f64 = 1e-3;

    /// The correction for a shower whose matching `cut` is this part of the energy.
    ///
    /// # Errors
    /// Unless it is the global or the sector shower with `pt` ordering, and the cut is from
    /// [`MIN_CUT`](Self::MIN_CUT) to 1.
    pub fn new(shower: &Settings, cut: f64) -> Result<Self, MatchingError> {
        // A quotient's last bits must not choose between two tables.
        let cut = (1e9 * cut).round() / 1e9;
        if !matches!(shower.kind, ShowerKind::Global | ShowerKind::Sector) {
            return Err(MatchingError::OneLoop("it needs the global or the sector shower"));
        } else if shower.ordering != Variable::Pt {
            return Err(MatchingError::OneLoop("its logarithms cancel only with pt ordering"));
        } else if !(Self::MIN_CUT..=1.0).contains(&cut) {
            return Err(MatchingError::OneLoop("the cut must be from 0.001 to 1 times the energy"));
        }
        let (kind, recoil, flavours) = (shower.kind, shower.recoil, shower.split_masses.len());
        Ok(Self { kind, recoil, flavours, cut, grid: Grid::new(cut) })
    }

    /// F, the finite part of the loop of Ellis, Ross and Terrano over the tree, at μ² = s.
    pub fn finite_part(point: Invariants) -> f64 {
        analytic::finite_part(point)
    }

    /// W, the loop plus the integrals of the counterterms.
    pub fn subtracted_loop(&self, point: Invariants) -> f64 {
        analytic::subtracted_loop(point, self.flavours as f64)
    }

    /// An estimate of k, the correction over αs/(2π) for a coupling at √s. Those of different
    /// `seed`s are independent, and have no bias.
    pub fn k(&self, point: Invariants, seed: u32) -> f64 {
        let setup = self.setup();
        let real = |point, side| real::rho(&setup, self.cut, point, seed.wrapping_mul(2) + side);
        self.subtracted_loop(point)
            + real(point, 0)
            + real(point.mirrored(), 1)
            + analytic::sudakov_exponent(point)
            - 2.0
    }

    /// The number of values in the table of κ.
    pub fn nodes(&self) -> usize {
        self.grid.len()
    }

    /// κ = k − β ln(s/p⊥²) − K at one of the [`nodes`](Self::nodes), or NaN past the last. It is
    /// capped at 12 and rounded to 0.001, and is the same each time.
    pub fn kappa(&self, node: usize) -> f64 {
        let Some(point) = self.grid.point(node) else { return f64::NAN };
        let flavours = self.flavours as f64;
        let soft = analytic::cmw(flavours) - analytic::beta(flavours) * (point.u * point.v).ln();
        let kappa = self.k(point, node as u32) - soft;
        (1e3 * kappa.clamp(f64::MIN, MAX_KAPPA)).round() / 1e3
    }

    /// κ between the nodes, given its value at each of them, or `None` if their number is wrong.
    pub fn interpolate(&self, kappa: &[f64], point: Invariants) -> Option<f64> {
        (kappa.len() == self.nodes()).then(|| self.grid.interpolate(kappa, point))
    }

    /// [`kappa`](Self::kappa) at every node, if that comes with this crate. It does for five flavours
    /// and a cut at a tenth of the energy.
    pub fn shipped(&self) -> Option<Vec<f64>> {
        let text = match (self.kind, self.recoil) {
            _ if (self.cut, self.flavours) != USUAL => return None,
            (ShowerKind::Global, Recoil::Ariadne) => include_str!("tables/global-ariadne.txt"),
            (ShowerKind::Global, Recoil::Antenna) => include_str!("tables/global-antenna.txt"),
            (ShowerKind::Global, Recoil::Longitudinal) => {
                include_str!("tables/global-longitudinal.txt")
            }
            (ShowerKind::Sector, Recoil::Ariadne) => include_str!("tables/sector-ariadne.txt"),
            (ShowerKind::Sector, Recoil::Antenna) => include_str!("tables/sector-antenna.txt"),
            (ShowerKind::Sector, Recoil::Longitudinal) => {
                include_str!("tables/sector-longitudinal.txt")
            }
            _ => return None,
        };
        let values = text.lines().filter(|line| !line.starts_with('#'));
        values.flat_map(str::split_whitespace).map(|value| value.parse().ok()).collect()
    }

    /// The matching of a massless shower without a cutoff, in which every state is matched.
    fn setup(&self) -> Setup {
        let mut shower = Settings::default();
        (shower.kind, shower.recoil) = (self.kind, self.recoil);
        shower.cutoff = Cutoff::new(Variable::Pt, 0.0);
        shower.split_masses = vec![0.0; self.flavours];
        let process = Arc::new(VectorDecay);
        Setup { process, origin: Origin::Quarks, shower, extra_partons: 2, cut: 0.0 }
    }
}
