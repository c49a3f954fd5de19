//! Born events of two protons that make one boson.

mod boson;
mod cells;
mod luminosity;

use std::sync::Arc;

use kinematics::{Event, Flavour, FourMomentum, Particle, Parton, Status};
use pdf::Pdf;
use rand::{Rng, RngExt};

use crate::error::{MatchingError, positive};
use crate::term::{Share, Term};
pub use boson::Boson;
use boson::Channel;
use cells::Cells;
pub use luminosity::HardScales;
use luminosity::{AtMass, Luminosity};

const PROTON: i32 = 2212;
/// The largest relative error of the quadrature that is still a result.
const TOLERANCE: f64 = 0.01;

/// The unshowered Born events of a proton collider, whose mean weight is the cross section in pb.
///
/// ```
/// use kinematics::Event;
/// use matching::{Boson, Collision, HardScales};
/// use rand::SeedableRng;
///
/// let (higgs, scales) = (Boson::Higgs { mass: 125.0 }, HardScales::new(1.0, 0.118));
/// let collision = Collision::new(higgs, pdf::Pdf::les_houches(), 13_000.0, scales, &[])?;
/// let mut event = Event::default();
/// collision.generate(&mut event, &mut rand_chacha::ChaCha8Rng::seed_from_u64(1));
/// assert_eq!((event.weight, event.scale), (collision.unit_weight(), 125.0));
/// # Ok::<(), matching::MatchingError>(())
/// ```
pub struct Collision {
    luminosity: Luminosity,
    cells: Cells,
    variations: Vec<Variation>,
    share: [Share; 1],
}

struct Variation {
    /// ln(μ_F²/m²).
    scale_shift: f64,
    /// The ratio of the powers of αs.
    coupling_factor: f64,
}

impl Collision {
    /// The collision at this total `energy`, with a named weight for each of the `variations`.
    ///
    /// # Errors
    /// If a number is out of range, or the parton densities do not reach the process.
    pub fn new(
        boson: Boson,
        pdf: Arc<Pdf>,
        energy: f64,
        scales: HardScales,
        variations: &[HardScales],
    ) -> Result<Self, MatchingError> {
        let masses = boson.masses(positive("energy", energy)?)?;
        let vary = |varied: &HardScales| {
            let ratio = positive("strong coupling", varied.alpha_s)? / scales.alpha_s;
            Ok::<_, MatchingError>(Variation {
                scale_shift: 2.0 * positive("factorisation scale", varied.factorisation)?.ln(),
                coupling_factor: ratio.powi(boson.power_of_alpha_s()),
            })
        };
        let (scale_shift, alpha_s) = (vary(&scales)?.scale_shift, scales.alpha_s);
        let varied = variations.iter().map(vary).collect::<Result<_, _>>()?;
        check_densities(&boson, &pdf, masses, scales, variations)?;

        let ln_energy_squared = 2.0 * energy.ln();
        let luminosity = Luminosity { boson, pdf, ln_energy_squared, alpha_s, scale_shift };
        let cells = Cells::new(boson.edges(masses, energy), |mass_variable| {
            let at_mass = luminosity.at(mass_variable);
            move |fraction| at_mass.rates(fraction).iter().sum()
        });
        positive("Born cross section", cells.integral)?;
        if cells.error > TOLERANCE {
            return Err(MatchingError::NoConvergence);
        }
        let share = [Share { term: Term::Born, fraction: 1.0, normalisation_error: cells.error }];
        Ok(Self { luminosity, cells, variations: varied, share })
    }

    /// The Born term alone, with the error of the quadrature.
    pub fn shares(&self) -> &[Share] {
        &self.share
    }

    /// The cross section in pb, which is each event's weight. Should the sampling ever fall short
    /// of the cross section at a point, that event's weight is larger, to make up for it.
    pub fn unit_weight(&self) -> f64 {
        self.cells.integral
    }

    /// Overwrites `event` with the next one: the partons along +z and −z, the boson, and its leptons.
    pub fn generate(&self, event: &mut Event, rng: &mut impl Rng) {
        let density = |mass_variable, fraction| {
            let at_mass = self.luminosity.at(mass_variable);
            let rates = at_mass.rates(fraction);
            (rates.iter().sum(), (at_mass, fraction, rates))
        };
        let ((at_mass, fraction, rates), excess) = self.cells.draw(density, rng);
        let channel = at_mass.channels()[choose(&rates, rng)];
        self.write_particles(event, &at_mass, fraction, &channel, rng);

        let weight = excess * self.unit_weight();
        let Luminosity { pdf, scale_shift, alpha_s, boson, .. } = &self.luminosity;
        let densities = |shift: f64| {
            let scale = pdf.at_scale(at_mass.ln_mass_squared + shift);
            luminosity::product(
                &at_mass.ln_xs(fraction).map(|ln_x| scale.at(ln_x)),
                channel.partons,
            )
        };
        let varied = |variation: &Variation| {
            let is_central = variation.scale_shift == *scale_shift;
            let ratio = if is_central {
                1.0
            } else {
                densities(variation.scale_shift) / densities(*scale_shift)
            };
            weight * variation.coupling_factor * ratio
        };
        event.named_weights.clear();
        event.named_weights.extend(self.variations.iter().map(varied));
        (event.weight, event.scale, event.alpha_s) = (weight, at_mass.mass, *alpha_s);
        if let Some(electroweak) = boson.electroweak() {
            event.alpha_qed = 1.0 / electroweak.alpha_inverse;
        }
    }

    pub(crate) fn boson(&self) -> &Boson {
        &self.luminosity.boson
    }

    fn write_particles(
        &self,
        event: &mut Event,
        at_mass: &AtMass,
        fraction: f64,
        channel: &Channel,
        rng: &mut impl Rng,
    ) {
        let direction = if rng.random() { 1.0 } else { -1.0 };
        let (boost, half) = (at_mass.rapidity(fraction).exp(), 0.5 * at_mass.mass);
        let closing_tag = if channel.partons[0].is_gluon() { 502 } else { 0 };
        let incoming = |flavour, e: f64, direction: f64, [colour, anticolour]: [u32; 2]| {
            let parton = Parton::new(flavour, FourMomentum::new(e, 0.0, 0.0, direction * e), 0.0);
            Particle::from_parton(parton.with_tags(colour, anticolour), Status::Incoming, None)
        };
        let first = incoming(channel.partons[0], half * boost, direction, [501, closing_tag]);
        let second = incoming(channel.partons[1], half / boost, -direction, [closing_tag, 501]);
        event.particles.clear();
        event.particles.extend(if direction > 0.0 { [first, second] } else { [second, first] });

        let total = first.momentum + second.momentum;
        let mut boson = Particle::new(Flavour::HIGGS, Status::Final, total, at_mass.mass);
        boson.mothers = Some((0, 1));
        if let Boson::Higgs { .. } = self.luminosity.boson {
            event.particles.push(boson);
            return;
        }
        (boson.flavour, boson.status) = (channel.vector_boson().0, Status::Resonance);
        event.particles.push(boson);
        for mut lepton in boson::leptons(&boson, channel, direction, rng) {
            lepton.mothers = Some((2, 2));
            event.particles.push(lepton);
        }
    }
}

/// A random index, in proportion to its rate. Not even rounding picks one whose rate is zero.
#[inline]
fn choose(rates: &[f64], rng: &mut impl Rng) -> usize {
    let (mut drawn, mut chosen) = (rates.iter().sum::<f64>() * rng.random::<f64>(), 0);
    for (index, &rate) in rates.iter().enumerate() {
        if rate > 0.0 && drawn >= 0.0 {
            chosen = index;
        }
        drawn -= rate;
    }
    chosen
}

/// Refuses parton densities that would be used outside their grid, or that lack a flavour which a
/// variation needs. Either would give a wrong number that looks like a prediction.
fn check_densities(
    boson: &Boson,
    pdf: &Pdf,
    [lightest, heaviest]: [f64; 2],
    scales: HardScales,
    variations: &[HardScales],
) -> Result<(), MatchingError> {
    if pdf.particle().pdg() != PROTON {
        return Err(MatchingError::NotProtons(pdf.particle().pdg()));
    }
    let (scale, (low, high)) = (scales.factorisation * lightest, pdf.q_range().into_inner());
    if !(low..=high).contains(&scale) {
        return Err(MatchingError::ScaleOffGrid { scale, low, high });
    }
    let highest = variations.iter().map(|varied| varied.factorisation).fold(0.0, f64::max);
    let (channels, count) = boson.channels(lightest, scales.alpha_s);
    let mut thresholds = channels[..count]
        .iter()
        .flat_map(|channel| channel.partons)
        .map(|parton| pdf.threshold(parton));
    match thresholds.find(|threshold| (scale..highest * heaviest).contains(threshold)) {
        Some(threshold) if highest > scales.factorisation => {
            Err(MatchingError::VariationCrossesThreshold(threshold))
        }
        _ => Ok(()),
    }
}
