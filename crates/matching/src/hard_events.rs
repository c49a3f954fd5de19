use std::sync::Arc;

use kinematics::{Event, Flavour, FourMomentum, Particle, Parton, Status};
use rand::Rng;
use shower::{Origin, Restart, Settings, Start};

use crate::additive::{RealEvents, Subtraction, largest};
use crate::error::positive;
use crate::{MAX_EXTRA_PARTONS, MatchingError, Process, Scheme, Share, Term};

/// Born points from which the size of the one-loop term is taken.
const ONE_LOOP_PILOT: usize = 64;

/// Where the events of a term come from.
enum Source {
    Born,
    /// Born events with the K factors of the central settings and of each variation.
    Total(Vec<f64>),
    /// The one-loop term, and what a weight of 1 stands for, over the Born cross section.
    Virtual(f64),
    Real(RealEvents),
    /// The term is zero everywhere.
    Vanishing,
}

/// The unshowered events of some terms, mixed so that their weights are about equal in size.
///
/// The mean weight is the sum of the terms' integrals. Showering the events gives eq. (17) of the
/// paper.
pub struct HardEvents {
    subtraction: Subtraction,
    shares: Vec<Share>,
    sources: Vec<Source>,
    unit_weight: f64,
    incoming: [Particle; 3],
}

impl HardEvents {
    /// Prepares the terms that match `process` to a shower with these settings and variations.
    /// The sampling adapts here, once, from `rng`.
    ///
    /// # Errors
    /// If the scheme does not fit the shower, or a number is out of range.
    pub fn new(
        process: Arc<dyn Process>,
        shower: &Settings,
        scheme: &Scheme,
        rng: &mut impl Rng,
    ) -> Result<Self, MatchingError> {
        let cross_section = positive("Born cross section", process.cross_section())?;
        let incoming = incoming(process.resonance(), positive("energy", process.energy())?);
        let origin = Origin::of(&process.born(rng));
        let subtraction = Subtraction::new(process, origin, shower, scheme)?;

        let mut terms = scheme.terms.clone();
        terms.sort();
        terms.dedup();
        if terms.is_empty() {
            return Err(MatchingError::NoTerms);
        }
        let sources = if !scheme.k_factor {
            let sources = terms.iter().map(|&term| Source::new(term, &subtraction, rng));
            sources.collect::<Result<_, _>>()?
        } else if terms == [Term::Born] {
            vec![Source::Total(subtraction.k_factors()?)]
        } else {
            return Err(MatchingError::KFactorWithTerms);
        };
        let total: f64 = sources.iter().map(Source::unit).sum();
        let share = |(&term, source): (&Term, &Source)| Share {
            term,
            fraction: if total > 0.0 { source.unit() / total } else { 1.0 / terms.len() as f64 },
            normalisation_error: if let Source::Real(real) = source {
                real.normalisation_error
            } else {
                0.0
            },
        };
        let shares = terms.iter().zip(&sources).map(share).collect();
        Ok(Self { subtraction, shares, sources, unit_weight: cross_section * total, incoming })
    }

    /// The terms in order, with their shares.
    pub fn shares(&self) -> &[Share] {
        &self.shares
    }

    /// The size that most weights have.
    pub fn unit_weight(&self) -> f64 {
        self.unit_weight
    }

    /// Where the shower starts for the events of a term.
    pub fn start(&self, term: Term) -> Start {
        if term.extra_partons() == 0 {
            Start::PhaseSpace
        } else {
            Start::Clusterings(self.subtraction.setup.origin)
        }
    }

    /// Overwrites `event` with the next one, with a named weight for each of the shower's
    /// variations, and gives its term.
    ///
    /// `selector` picks the term, and must be uniform in [0, 1). An evenly spread sequence gives a
    /// smaller error than a random one.
    pub fn generate(&self, mut selector: f64, event: &mut Event, rng: &mut impl Rng) -> Term {
        let mut chosen = 0;
        for (index, share) in self.shares.iter().enumerate() {
            if share.fraction > 0.0 && selector >= 0.0 {
                chosen = index;
            }
            selector -= share.fraction;
        }
        let process = &self.subtraction.setup.process;
        match &self.sources[chosen] {
            Source::Born => self.fill(event, &process.born(rng), std::iter::repeat(1.0)),
            Source::Total(factors) => {
                self.fill(event, &process.born(rng), factors.iter().map(|its| its / factors[0]));
            }
            Source::Vanishing => self.fill(event, &process.born(rng), std::iter::repeat(0.0)),
            Source::Virtual(unit) => {
                let born = process.born(rng);
                self.fill(
                    event,
                    &born,
                    self.subtraction.one_loop(&born).map(|weight| weight / unit),
                );
            }
            Source::Real(real) => match real.generate(&self.subtraction, rng) {
                Some(point) => {
                    self.fill(event, point.configuration.partons(), point.weights.into_iter());
                }
                None => self.fill(event, &process.born(rng), std::iter::repeat(0.0)),
            },
        }
        self.shares[chosen].term
    }

    #[inline]
    fn fill(&self, event: &mut Event, partons: &[Parton], weights: impl Iterator<Item = f64>) {
        let resonance = self.incoming.len() - 1;
        let line =
            |&parton| Particle::from_parton(parton, Status::Final, Some((resonance, resonance)));
        event.particles.clear();
        event.particles.extend_from_slice(&self.incoming);
        event.particles.extend(partons.iter().map(line));

        let mut weights = weights.map(|weight| weight * self.unit_weight);
        event.weight = weights.next().unwrap_or_default();
        event.named_weights.clear();
        event.named_weights.extend(weights.take(self.subtraction.setup.shower.variations.len()));
        event.scale = self.incoming[resonance].mass;
        event.alpha_s = self.subtraction.alpha_s();
    }
}

impl Source {
    fn new(
        term: Term,
        subtraction: &Subtraction,
        rng: &mut impl Rng,
    ) -> Result<Self, MatchingError> {
        let source = match term {
            Term::Born => Self::Born,
            Term::Virtual => {
                let size = |_| largest(subtraction.one_loop(&subtraction.setup.process.born(rng)));
                Self::Virtual(largest((0..ONE_LOOP_PILOT).map(size)))
            }
            Term::Real(count) if !(1..=MAX_EXTRA_PARTONS).contains(&count) => {
                return Err(MatchingError::UnknownTerm(term.to_string()));
            }
            Term::Real(2..) if subtraction.setup.shower.restart != Restart::Markov => {
                return Err(MatchingError::NeedsMarkovRestart);
            }
            Term::Real(count) => Self::Real(RealEvents::new(subtraction, count, rng)),
        };
        match source.unit() {
            0.0 => Ok(Self::Vanishing),
            unit if unit.is_finite() => Ok(source),
            _ => Err(MatchingError::NotFinite(term)),
        }
    }

    /// What a weight of 1 stands for, over the Born cross section.
    fn unit(&self) -> f64 {
        match self {
            Self::Born => 1.0,
            Self::Total(factors) => factors[0],
            Self::Vanishing => 0.0,
            Self::Virtual(unit) => *unit,
            Self::Real(real) => real.unit,
        }
    }
}

/// An electron and a positron that make the resonance. Event files need beams even for a decay.
fn incoming(resonance: Flavour, energy: f64) -> [Particle; 3] {
    let beam = |flavour, direction: f64| {
        Particle::new(
            flavour,
            Status::Incoming,
            FourMomentum::new(1.0, 0.0, 0.0, direction) * (0.5 * energy),
            0.0,
        )
    };
    let mut resonance = Particle::new(
        resonance,
        Status::Resonance,
        FourMomentum::new(energy, 0.0, 0.0, 0.0),
        energy,
    );
    resonance.mothers = Some((0, 1));
    [beam(Flavour::ELECTRON, 1.0), beam(Flavour::POSITRON, -1.0), resonance]
}
