//! ρ: the four-parton states that come from the quark's antenna in a three-parton state, less the
//! counterterms T. They are made with the shower's own map, and shared by the matching's own paths.
//!
//! ```text
//! ρ(u, v) = Σ_c ∫ du′ dv′ dφ/(2π) [½ u s m_c/M₃ − T_c]
//! ```
//!
//! Here m_c is the part of the four-parton matrix element that the branching c makes.

use std::f64::consts::{FRAC_PI_2, PI};

use kinematics::Flavour;
use phasespace::{Azimuth, Invariants, Variable};
use shower::{Branching, Channel, Configuration, End};

use super::analytic::N;
use crate::history::{History, Setup};
use crate::process::VectorDecay;
use crate::unitary::part_made_by;

/// The Sobol points of an emission. The sector shower gets twice as many, since its integrand has
/// more steps, and is quicker where it vanishes.
const EMISSION_POINTS: u32 = 1024;
const SPLITTING_POINTS: u32 = 256;
/// Below this w, the integrand has rare large values, and the global shower gets eight times the
/// points. The sector shower's κ is at its cap there.
const NARROW: f64 = 2e-3;
/// Invariants below this part of s have too few digits. The integrand vanishes there as a power.
const SMALLEST_INVARIANT: f64 = 1e-12;

const QUARK: usize = 0;
const ANTIQUARK: usize = 1;
const GLUON: usize = 2;
const ADDED: usize = 3;

/// An estimate of ρ for a matching without a cut. Direct branchings make states above this `cut`.
pub(super) fn rho(setup: &Setup, cut: f64, point: Invariants, seed: u32) -> f64 {
    let mut parent = Parent::new(setup, cut, point);
    let points = if setup.is_sector() {
        2
    } else if point.w() < NARROW {
        8
    } else {
        1
    } * EMISSION_POINTS;
    let emissions = parent.integral(points, seed, Parent::emission);
    let has_splittings = !setup.shower.split_masses.is_empty();
    let splittings = if has_splittings {
        parent.integral(SPLITTING_POINTS, !seed, Parent::splitting)
    } else {
        0.0
    };
    emissions + splittings - parent.unordered_terms()
}

/// A three-parton state, at an energy of 1.
struct Parent<'a> {
    setup: &'a Setup,
    cut: f64,
    point: Invariants,
    partons: Configuration,
    matrix_element: f64,
    /// The azimuth at which a gluon leaves the axis of the quark's antenna towards the antiquark.
    towards_antiquark: f64,
    /// Working memory for four partons.
    made: Configuration,
}

impl<'a> Parent<'a> {
    fn new(setup: &'a Setup, cut: f64, point: Invariants) -> Self {
        let emit = |partons: &mut Configuration, ends, point, phi| {
            let (channel, azimuth) = (Channel::Emission, Azimuth::from_angle(phi));
            partons.branch(&Branching { ends, channel, point, azimuth }, setup.shower.recoil);
        };
        // This leaves all three in the plane of x and z, to which the azimuths 0 and π belong.
        let mut partons = Configuration::new(VectorDecay::along([0.0, 0.0, 1.0]));
        emit(&mut partons, [QUARK, ANTIQUARK], point, 0.0);
        let [at_zero, at_pi] = [0.0, PI].map(|phi| {
            let mut made = partons.clone();
            emit(&mut made, [QUARK, GLUON], Invariants::new(0.1, 0.1), phi);
            made.s([ADDED, ANTIQUARK])
        });
        Self {
            setup,
            cut,
            point,
            matrix_element: setup.process.tree(partons.partons()).unwrap_or(f64::NAN),
            partons,
            towards_antiquark: if at_zero < at_pi { 0.0 } else { PI },
            made: Configuration::default(),
        }
    }

    /// The integral of a function of an invariant y, of one of the other two, and of the azimuth.
    ///
    /// Its poles cancel only among eight points: four azimuths, with either of the two.
    fn integral(
        &mut self,
        points: u32,
        seed: u32,
        integrand: fn(&mut Self, f64, f64, f64) -> f64,
    ) -> f64 {
        let Invariants { u, v } = self.point;
        // A narrow pair of quark and antiquark radiates down to z = w y.
        let width = (-self.point.w().ln() - 2.0).max(1.0);
        let mut sum = 0.0;
        for index in 0..points {
            let [first, second, third, _] = sobol_burley::sample_4d(index, 0, seed).map(f64::from);
            let (y, dy) = root_then_log(v, first);
            let (z, dz) = around((v / (y * (1.0 - y))).min(0.5), width, second);
            if dz == 0.0 || u * y.min(z * (1.0 - y)) < SMALLEST_INVARIANT {
                continue;
            }
            // A mirror in the plane of the three partons gives the other half of each quarter turn.
            for turn in 0..4 {
                let phi = FRAC_PI_2 * (0.5 * third + f64::from(turn));
                for share in [z, 1.0 - z] {
                    sum += (1.0 - y) * dy * dz * integrand(self, y, share * (1.0 - y), phi);
                }
            }
        }
        sum / f64::from(4 * points)
    }

    /// The integrand of an emission whose invariants with the gluon and the quark are v and u.
    fn emission(&mut self, v: f64, u: f64, phi: f64) -> f64 {
        let point = Invariants::new(u, v);
        let density = self.density(Channel::Emission, point, phi);
        let share = |x: f64| 1.0 / (1.0 + 2.0 * x - 2.0 * x.sqrt() * phi.cos());
        if self.is_ordered(point) { density - self.emission_term(point, share) } else { density }
    }

    /// The integrand of a splitting into any flavour, with u between the pair.
    fn splitting(&mut self, u: f64, v: f64, phi: f64) -> f64 {
        let (point, flavours) = (Invariants::new(u, v), self.flavours());
        let mut into = |pdg| {
            let (end, quark) = (End::Anticolour, Flavour::from_pdg(pdg));
            self.density(Channel::Splitting { end, quark, mass: 0.0 }, end.view(point), phi)
        };
        let density = into(1) + if flavours > 1.0 { (flavours - 1.0) * into(2) } else { 0.0 };
        if self.is_ordered(point) { density - self.splitting_term(point) } else { density }
    }

    fn flavours(&self) -> f64 {
        self.setup.shower.split_masses.len() as f64
    }

    fn is_ordered(&self, Invariants { u, v }: Invariants) -> bool {
        u * v < self.point.v
    }

    /// T of an emission. The antenna has a `share` of the soft gluons between quark and antiquark,
    /// which is a function of X = v u′/(w v′).
    fn emission_term(&self, point: Invariants, share: impl Fn(f64) -> f64) -> f64 {
        let (Invariants { u, v }, w) = (point, point.w());
        let share = share(self.point.v * u / (self.point.w() * v));
        let leading = 2.0 * w / (u * v) + v / u + w * u / v;
        let subleading = 2.0 * share / (u * v) + (v - 2.0) / u;
        0.5 * (N * leading - subleading / N)
    }

    /// T of the splittings.
    fn splitting_term(&self, point: Invariants) -> f64 {
        self.flavours() * (point.v.powi(2) + point.w().powi(2)) / (4.0 * point.u)
    }

    /// The integral of all T over unordered branchings. Taking it apart from the random points spares
    /// them a large step at the edge of that region.
    fn unordered_terms(&self) -> f64 {
        let least = self.point.v;
        if least >= 0.25 {
            return 0.0;
        }
        let low = 2.0 * least / (1.0 + (1.0 - 4.0 * least).sqrt());
        let mean_share = |x: f64| 1.0 / (1.0 + 4.0 * x * x).sqrt();
        in_logarithm(low, 1.0 - low, |u| {
            in_logarithm(least / u, 1.0 - u, |v| {
                let point = Invariants::new(u, v);
                self.emission_term(point, mean_share) + self.splitting_term(point)
            })
        })
    }

    /// ½ u s m_c/M₃.
    fn density(&mut self, channel: Channel, point: Invariants, phi: f64) -> f64 {
        let (ends, azimuth) = ([QUARK, GLUON], Azimuth::from_angle(self.towards_antiquark + phi));
        self.made.clone_from(&self.partons);
        self.made.branch(&Branching { ends, channel, point, azimuth }, self.setup.shower.recoil);
        let history = History::new(self.setup, &self.made);
        let daughters = if channel == Channel::Emission {
            [QUARK, ADDED, GLUON]
        } else {
            [GLUON, ADDED, QUARK]
        };
        let own = history.steps().iter().find(|step| step.clustering.daughters == daughters);
        let is_hard = history.smallest_scale2(Variable::Pt) > self.cut * self.cut;
        let part = own.and_then(|own| part_made_by(&history, own, is_hard));
        0.5 * self.point.u * part.unwrap_or(0.0) / self.matrix_element
    }
}

/// A number x up to 1 that is drawn evenly in its root below the `knee`, and in its logarithm
/// above, and the dx that it stands for.
fn root_then_log(knee: f64, uniform: f64) -> (f64, f64) {
    let length = knee.recip().sqrt().asinh();
    let angle = length * uniform;
    (knee * angle.sinh().powi(2), knee * length * (2.0 * angle).sinh())
}

/// A number x up to ½ that crowds on either side of the `edge` of the ordered region, where the
/// integrand is largest and has a step, and the dx that it stands for.
fn around(edge: f64, width: f64, uniform: f64) -> (f64, f64) {
    const BELOW: f64 = 0.625;
    const DEPTH: f64 = 14.0;
    let (range, part) =
        if uniform < BELOW { (-DEPTH, BELOW) } else { ((0.5 / edge).ln(), 1.0 - BELOW) };
    // The density in ξ = ln(x/edge) falls as 1/(width + |ξ|)².
    let reach = range / (width + range.abs());
    let drawn = reach * (uniform - BELOW).abs() / part;
    let x = edge * (width * drawn / (1.0 - drawn.abs())).exp();
    (x, x * width * reach.abs() / (part * (1.0 - drawn.abs()).powi(2)))
}

/// The integral of a smooth function, by two-point Gaussian rules in the logarithm.
fn in_logarithm(low: f64, high: f64, function: impl Fn(f64) -> f64) -> f64 {
    const INTERVALS: u32 = 64;
    let (step, offset) = ((high / low).ln() / f64::from(INTERVALS), 0.5 / 3_f64.sqrt());
    let places =
        (0..INTERVALS).flat_map(|i| [0.5 - offset, 0.5 + offset].map(|x| f64::from(i) + x));
    places.map(|place| low * (step * place).exp()).map(|x| 0.5 * step * x * function(x)).sum()
}
