//! The k⊥ and anti-k⊥ algorithms, in rapidity and azimuth, with four-momenta added.
//!
//! A jet's distance is its hardness, p⊥² or 1/p⊥², times ΔR²/R² to its nearest neighbour, or times
//! 1 to the beam. Keeping each jet's neighbour makes the whole clustering quadratic.

use std::f64::consts::TAU;

use kinematics::FourMomentum;

const RADIUS: f64 = 0.4;
/// The neighbour of a jet that has none within the radius.
const BEAM: usize = usize::MAX;

#[inline]
pub(crate) fn pt_squared(momentum: FourMomentum) -> f64 {
    momentum.px * momentum.px + momentum.py * momentum.py
}

/// It avoids E − |pz|, which loses all its digits near the beam.
#[inline]
pub(crate) fn rapidity(momentum: FourMomentum) -> f64 {
    let transverse_mass_squared = pt_squared(momentum) + momentum.mass_squared().max(0.0);
    let forward = momentum.e + momentum.pz.abs();
    (0.5 * (forward * forward / transverse_mass_squared).ln()).copysign(momentum.pz)
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Jet {
    momentum: FourMomentum,
    pub(crate) pt_squared: f64,
    pub(crate) rapidity: f64,
    azimuth: f64,
    neighbour: usize,
    /// ΔR² to that neighbour, or R² to the beam.
    separation: f64,
}

impl Jet {
    fn new(momentum: FourMomentum) -> Self {
        Self {
            momentum,
            pt_squared: pt_squared(momentum),
            rapidity: rapidity(momentum),
            azimuth: momentum.py.atan2(momentum.px),
            neighbour: BEAM,
            separation: RADIUS * RADIUS,
        }
    }

    #[inline]
    pub(crate) fn azimuth_from(&self, other: &Self) -> f64 {
        let apart = (self.azimuth - other.azimuth).abs();
        if apart < TAU - apart { apart } else { TAU - apart }
    }

    #[inline]
    fn separation_from(&self, other: &Self) -> f64 {
        (self.rapidity - other.rapidity).powi(2) + self.azimuth_from(other).powi(2)
    }

    #[inline]
    fn consider(&mut self, neighbour: usize, separation: f64) {
        if separation < self.separation {
            (self.neighbour, self.separation) = (neighbour, separation);
        }
    }
}

/// What one step of a clustering did.
pub(crate) struct Step {
    pub(crate) distance: f64,
    pub(crate) jets_left: usize,
    /// The jet, if it went to the beam and so is final.
    pub(crate) finished: Option<Jet>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Clustering {
    particles: Vec<Jet>,
    jets: Vec<Jet>,
    /// Each jet's distance times R².
    distances: Vec<f64>,
}

impl Clustering {
    /// Takes the particles for any number of clusterings. Those along the beam are left out.
    pub(crate) fn load(&mut self, momenta: impl Iterator<Item = FourMomentum>) {
        self.particles.clear();
        for mut new in momenta.map(Jet::new) {
            if new.pt_squared.is_normal() && new.rapidity.is_finite() {
                let place = self.particles.len();
                for (index, old) in self.particles.iter_mut().enumerate() {
                    let separation = old.separation_from(&new);
                    old.consider(place, separation);
                    new.consider(index, separation);
                }
                self.particles.push(new);
            }
        }
    }

    /// No jet has a larger p⊥ than this.
    pub(crate) fn scalar_pt(&self) -> f64 {
        self.particles.iter().map(|particle| particle.pt_squared.sqrt()).sum()
    }

    /// Clusters until nothing is left, with a jet's `hardness` as a function of its p⊥².
    pub(crate) fn run(&mut self, hardness: impl Fn(f64) -> f64, mut observe: impl FnMut(Step)) {
        let distance = |jet: &Jet| hardness(jet.pt_squared) * jet.separation;
        let Self { particles, jets, distances } = self;
        jets.clone_from(particles);
        distances.clear();
        distances.extend(jets.iter().map(distance));

        while !jets.is_empty() {
            let least = distances.iter().fold(f64::INFINITY, |a, &b| if b < a { b } else { a });
            let closest = distances.iter().position(|&its| its == least).unwrap_or_default();
            let jet = jets[closest];
            // A jet that goes to the beam is too far from all others to be their neighbour.
            let (kept, gone) = match jet.neighbour {
                BEAM => (None, closest),
                other => (Some(closest.min(other)), closest.max(other)),
            };
            let removed = jets.swap_remove(gone);
            distances.swap_remove(gone);
            if let Some(kept) = kept {
                jets[kept] = Jet::new(jets[kept].momentum + removed.momentum);
                renew_neighbours(jets, kept, gone);
                distances.clear();
                distances.extend(jets.iter().map(distance));
            } else if jets.get(gone).is_some_and(|moved| moved.neighbour != BEAM) {
                let moved = jets.len();
                for jet in jets.iter_mut().filter(|jet| jet.neighbour == moved) {
                    jet.neighbour = gone;
                }
            }
            let finished = kept.is_none().then_some(jet);
            observe(Step { distance: least / (RADIUS * RADIUS), jets_left: jets.len(), finished });
        }
    }
}

/// After the jet at `gone` has joined that at `kept`, and the last jet has taken its place.
fn renew_neighbours(jets: &mut [Jet], kept: usize, gone: usize) {
    let (moved, mut new) = (jets.len(), jets[kept]);
    for index in (0..jets.len()).filter(|&index| index != kept) {
        let mut jet = jets[index];
        if jet.neighbour == kept || jet.neighbour == gone {
            (jet.neighbour, jet.separation) = (BEAM, RADIUS * RADIUS);
            for (other, its) in jets.iter().enumerate().filter(|&(other, _)| other != index) {
                jet.consider(other, jet.separation_from(its));
            }
        } else if jet.neighbour == moved {
            jet.neighbour = gone;
        }
        let separation = jet.separation_from(&new);
        jet.consider(kept, separation);
        new.consider(index, separation);
        (jets[index].neighbour, jets[index].separation) = (jet.neighbour, jet.separation);
    }
    jets[kept] = new;
}
