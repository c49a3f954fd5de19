//! The shower over the resummation at several couplings, and its limit as they vanish.

use std::f64::consts::PI;

use anyhow::Result;
use kinematics::FourMomentum;
use observables::Estimate;
use sudakov::resummation::{Partons, Resummation, Shape, multiplicity};

use super::limit::{Run, Window};
use super::shapes;
use super::variant::Variant;

/// Values at some αs.
#[derive(Clone, Default)]
pub(crate) struct Series(pub(crate) Vec<(f64, Estimate)>);

impl Series {
    /// The straight line through them: its value at αs = 0, and its slope.
    pub(crate) fn fit(&self) -> (Estimate, f64) {
        let sum = |term: fn(f64, f64) -> f64| -> f64 {
            self.0.iter().map(|&(x, y)| term(x, y.value) / y.error.powi(2)).sum()
        };
        let [one, x, xx, y, xy] =
            [sum(|_, _| 1.0), sum(|x, _| x), sum(|x, _| x * x), sum(|_, y| y), sum(|x, y| x * y)];
        let determinant = one * xx - x * x;
        let (value, error) = ((xx * y - x * xy) / determinant, (xx / determinant).sqrt());
        (Estimate { value, error }, (one * xy - x * y) / determinant)
    }
}

/// A sum over events, and that of the squares.
#[derive(Clone, Copy, Default)]
pub(super) struct Tally(f64, f64);

impl Tally {
    pub(super) fn add(&mut self, value: f64) {
        (self.0, self.1) = (self.0 + value, self.1 + value * value);
    }

    /// The mean over this many events, times a factor.
    pub(super) fn mean(self, events: u64, factor: f64) -> Estimate {
        let events = events as f64;
        let spread = (self.1 - self.0 * self.0 / events).sqrt();
        Estimate { value: factor * self.0 / events, error: factor * spread / events }
    }
}

/// The weights of events and their Δψ₁₂, from 0 to π.
pub(crate) struct Azimuths(pub(super) Vec<(f64, f64)>);

impl Azimuths {
    pub(crate) fn mean(&self, of: impl Fn(f64) -> f64) -> Estimate {
        let total: f64 = self.0.iter().map(|&(weight, _)| weight).sum();
        let terms = self.0.iter().map(|&(weight, angle)| (weight / total, of(angle)));
        let value: f64 = terms.clone().map(|(weight, term)| weight * term).sum();
        let variance: f64 = terms.map(|(weight, term)| (weight * (term - value)).powi(2)).sum();
        Estimate { value, error: variance.sqrt() }
    }
}

/// A process and a shower. Each measurement takes αs, and the events and the seed of its run.
#[derive(Clone, Copy)]
pub(crate) struct Subject(pub(crate) Partons, pub(crate) Variant);

impl Subject {
    /// The αs ln v at which shapes are compared.
    pub(crate) fn lambda(self) -> f64 {
        if self.0 == Partons::Gluons { -0.3 } else { -0.5 }
    }

    /// Σ/Σ_NLL for shapes that share a window. `measure` gets an event, its weight and the limit.
    fn ratios<const N: usize>(
        self,
        shapes: [Shape; N],
        depth: f64,
        alpha_s: f64,
        sample: (u64, u64),
        mut measure: impl FnMut(&[FourMomentum], f64, f64) -> [f64; N],
    ) -> Result<[Estimate; N]> {
        let (Self(partons, variant), log) = (self, -self.lambda() / alpha_s);
        let resummed = shapes.iter().map(|&shape| Resummation::new(partons, shape, self.lambda()));
        let resummed = resummed.collect::<Result<Vec<_>, _>>()?;
        let window = match shapes[0] {
            Shape::Thrust => Window::Mass { depth },
            _ => Window::Kt { depth },
        };
        let (limit, mut tallies) = ((-log).exp(), [Tally::default(); N]);
        let run = Run { partons, collides: false, variant, window, alpha_s, log };
        let log_factor = run.events(sample, |momenta, weight| {
            for (tally, value) in tallies.iter_mut().zip(measure(momenta, weight, limit)) {
                tally.add(if value < limit { weight } else { 0.0 });
            }
        })?;
        Ok(std::array::from_fn(|i| {
            tallies[i].mean(sample.0, (log_factor - resummed[i].log_fraction(alpha_s)).exp())
        }))
    }

    /// Σ/Σ_NLL for √y₂₃, and Δψ₁₂ for k_t₁ below the limit and 0.3 < k_t₂/k_t₁ < 0.5.
    pub(crate) fn jets(self, alpha_s: f64, sample: (u64, u64)) -> Result<(Estimate, Azimuths)> {
        let mut azimuths = Vec::new();
        let [ratio] =
            self.ratios([Shape::RootY23], 3.0, alpha_s, sample, |momenta, weight, limit| {
                let (y23, [first, second]) = shapes::cambridge(momenta);
                if first.kt < limit && (0.3..0.5).contains(&(second.kt / first.kt)) {
                    azimuths
                        .push((weight, PI - (PI - (first.azimuth - second.azimuth).abs()).abs()));
                }
                [y23.sqrt()]
            })?;
        Ok((ratio, Azimuths(azimuths)))
    }

    /// Σ/Σ_NLL for FC₁, B_T and B_W. They add up many soft gluons, and so need a deeper window.
    pub(crate) fn sums(self, alpha_s: f64, sample: (u64, u64)) -> Result<[Estimate; 3]> {
        let all = [Shape::FractionalCorrelation, Shape::TotalBroadening, Shape::WideBroadening];
        self.ratios(all, 8.0, alpha_s, sample, |momenta, _, limit| {
            let [a, b] = shapes::broadenings(momenta);
            [
                if a + b < limit { shapes::fractional_correlation(momenta) } else { a + b },
                a + b,
                a.max(b),
            ]
        })
    }

    /// Σ/Σ_NLL for 1 − T.
    pub(crate) fn thrust(self, alpha_s: f64, sample: (u64, u64)) -> Result<Estimate> {
        let measure = |momenta: &[FourMomentum], _, _| [shapes::one_minus_thrust(momenta)];
        Ok(self.ratios([Shape::Thrust], 7.0, alpha_s, sample, measure)?[0])
    }

    /// N/N_NDL at αs L² = 5.
    pub(crate) fn multiplicity(self, alpha_s: f64, sample: (u64, u64)) -> Result<Estimate> {
        let (Self(partons, variant), log) = (self, (5.0 / alpha_s).sqrt());
        let mut tally = Tally::default();
        let run = Run { partons, collides: false, variant, window: Window::Above, alpha_s, log };
        run.events(sample, |momenta, _| tally.add(momenta.len() as f64))?;
        Ok(tally.mean(sample.0, multiplicity(partons, alpha_s, log)?.recip()))
    }
}
