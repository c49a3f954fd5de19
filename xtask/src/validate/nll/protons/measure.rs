//! The observables of a collision over their resummation, at one coupling.

use std::f64::consts::EULER_GAMMA;

use anyhow::Result;
use observables::Estimate;
use sudakov::resummation::{Partons, Resummation, Shape};

use super::super::limit::{Run, Window};
use super::super::series::{Azimuths, Subject, Tally};
use super::super::variant::born;
use super::{jets, toy};

/// A process and a shower, with its two partons coming in. Each measurement takes αs, and the events
/// and the seed of its run.
#[derive(Clone, Copy)]
pub(super) struct Collision(pub(super) Subject);

impl Collision {
    fn run(self, window: Window, alpha_s: f64) -> Run {
        let Self(subject @ Subject(partons, variant)) = self;
        Run { partons, collides: true, variant, window, alpha_s, log: -subject.lambda() / alpha_s }
    }

    /// ln Σ of the observable that behaves as this shape of a final state does. The densities are at the
    /// k_t of a hard collinear emission that just reaches the limit.
    fn resummed(self, shape: Shape, alpha_s: f64) -> Result<f64> {
        let (partons, lambda) = (self.0.0, self.0.lambda());
        let luminosity = toy::luminosity_ratio(
            partons,
            if shape == Shape::Thrust { 0.5 * lambda } else { lambda },
        );
        Ok(Resummation::new(partons, shape, lambda)?.log_fraction(alpha_s) + luminosity.ln())
    }

    /// The shower over the resummation for the leading jet, Σ p⊥, the boson in b space and the boson's
    /// p⊥. Then ⟨cos Δφ₁₂⟩ itself, for p⊥₁ below the limit and 0.3 < p⊥₂/p⊥₁ < 0.5.
    pub(super) fn transverse(self, alpha_s: f64, sample: (u64, u64)) -> Result<[Estimate; 5]> {
        let run = self.run(Window::Kt { depth: 8.0 }, alpha_s);
        let (limit, mut tallies, mut azimuths) =
            ((-run.log).exp(), [Tally::default(); 4], Vec::new());
        let log_factor = run.showers(sample, |probe, weight| {
            let partons = probe.partons()[2..].iter().map(|parton| parton.momentum);
            let sum: f64 = partons.clone().map(|p| (p.px * p.px + p.py * p.py).sqrt()).sum();
            let [first, second] = jets::two_hardest(partons);
            if first.pt < limit && (0.3..0.5).contains(&(second.pt / first.pt)) {
                azimuths.push((weight, first.azimuth_to(&second)));
            }
            let boson = probe.singlet().px.hypot(probe.singlet().py) / limit;
            let in_b_space = libm::j0(2.0 * (-EULER_GAMMA).exp() * boson);
            let values = [
                f64::from(first.pt < limit),
                f64::from(sum < limit),
                in_b_space,
                f64::from(boson < 1.0),
            ];
            tallies.iter_mut().zip(values).for_each(|(tally, value)| tally.add(weight * value));
        })?;

        // The factors F of the boson under the ceiling k_t < e v, from a separate quadrature.
        let [in_b_space, of_boson]: [f64; 2] = if run.partons == Partons::Gluons {
            [1.246_463, 1.242_43]
        } else {
            [1.303_864, 1.427_71]
        };
        let (jet, sum) = (
            self.resummed(Shape::RootY23, alpha_s)?,
            self.resummed(Shape::FractionalCorrelation, alpha_s)?,
        );
        let resummed = [jet, sum, jet + in_b_space.ln(), jet + of_boson.ln()];
        let ratio =
            |place: usize| tallies[place].mean(sample.0, (log_factor - resummed[place]).exp());
        Ok([ratio(0), ratio(1), ratio(2), ratio(3), Azimuths(azimuths).mean(f64::cos)])
    }

    /// The shower over the resummation for Σ (E − |pz|).
    pub(super) fn beam_thrust(self, alpha_s: f64, sample: (u64, u64)) -> Result<Estimate> {
        let (run, mut tally) = (self.run(Window::Mass { depth: 7.0 }, alpha_s), Tally::default());
        let log_factor = run.events(sample, |momenta, weight| {
            let thrust: f64 = momenta[2..].iter().copied().map(jets::small_component).sum();
            tally.add(if thrust < (-run.log).exp() { weight } else { 0.0 });
        })?;
        Ok(tally.mean(sample.0, (log_factor - self.resummed(Shape::Thrust, alpha_s)?).exp()))
    }

    /// The shower over DGLAP for an incoming parton at the limit: how often it is a gluon, how often
    /// a quark other than the Born one, and its mean x_Born/x.
    pub(super) fn evolution(self, alpha_s: f64, sample: (u64, u64)) -> Result<[Estimate; 3]> {
        let run = self.run(Window::Incoming { depth: 7.0 }, alpha_s);
        let (born, mut tallies) = (born(run.partons, true), [Tally::default(); 3]);
        run.showers(sample, |probe, _| {
            let partons = probe.partons();
            let [first, second] = [0, 1].map(|side| {
                let (own, born) = (partons[side], born[side]);
                let is_other = !own.flavour.is_gluon() && own.flavour != born.flavour;
                [
                    f64::from(own.flavour.is_gluon()),
                    f64::from(is_other),
                    born.momentum.e / own.momentum.e,
                ]
            });
            (0..3).for_each(|place| tallies[place].add(0.5 * (first[place] + second[place])));
        })?;
        // From a separate solution of the equations.
        let expected: [f64; 3] = if run.partons == Partons::Gluons {
            [0.714_341_4, 0.285_658_6, 0.519_552_2]
        } else {
            [0.113_017_4, 0.066_993_5, 0.691_224_3]
        };
        Ok([0, 1, 2].map(|place| tallies[place].mean(sample.0, expected[place].recip())))
    }
}

/// Nearly all of that is in the Born Sudakov factor, which must leave the conversions out too.
#[test]
fn without_conversions_the_jet_veto_is_too_likely_by_the_prototypes_amount() {
    let collision = Collision(Subject(Partons::Quarks, super::Variant::NoConversions));
    let [jet, ..] = collision.transverse(0.0025, (20_000, 1)).unwrap();
    assert!(
        (jet.value - 1.524).abs() < 4.0 * jet.error.hypot(0.012) && jet.error < 0.04,
        "{jet:?}"
    );
}
