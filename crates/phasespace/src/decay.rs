use kinematics::FourMomentum;

use crate::{Azimuth, Invariants};

/// A branching between a resonance A, which keeps its momentum, and its decay product B, which
/// becomes r and b. The other decay products, X, recoil together and keep their mass.
///
/// The point is u = 2 pA·pr/S and v = 1 − s/S, where S = 2 pA·(pr + pb).
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct DecayMap {
    resonance: f64,
    parent: f64,
    r: f64,
    b: f64,
}

/// A branching in the resonance's rest frame, in which X keeps its direction.
struct RestFrame {
    /// The energies of r and b.
    energies: [f64; 2],
    /// Their momenta along B.
    along: [f64; 2],
    /// Their momentum across it.
    across: f64,
}

impl DecayMap {
    /// The emission of a gluon r between a resonance and a decay product with these masses.
    #[inline]
    pub const fn emission(resonance_mass: f64, mass_b: f64) -> Self {
        Self { resonance: resonance_mass, parent: mass_b, r: 0.0, b: mass_b }
    }

    /// The splitting of the gluon B into the quarks r and b.
    #[inline]
    pub const fn splitting(resonance_mass: f64, quark_mass: f64) -> Self {
        Self { resonance: resonance_mass, parent: 0.0, r: quark_mass, b: quark_mass }
    }

    /// The largest S in an antenna with this `s`. It leaves X at rest, and there v is 1 − s/S.
    #[inline]
    pub fn largest_s(&self, s: f64) -> f64 {
        2.0 * self.resonance * (self.resonance - self.recoiler_mass2(s).sqrt())
    }

    /// The factor on the measure du dv.
    #[inline]
    pub fn measure(&self, s: f64, point: Invariants) -> f64 {
        let threshold = 2.0 * self.resonance * self.parent;
        s / ((1.0 - point.v).powi(3) * ((s - threshold) * (s + threshold)).sqrt())
    }

    /// Whether `point` lies inside the phase space of an antenna with this `s`.
    #[inline]
    pub fn contains(&self, s: f64, point: Invariants) -> bool {
        let frame = self.rest_frame(s, point);
        s < (1.0 - point.v) * self.largest_s(s) && frame.energies[1] > self.b && frame.across > 0.0
    }

    /// The daughters r and b at a point that the map [contains](Self::contains), and the boost
    /// that moves each member of X.
    pub fn branch(
        &self,
        [resonance, parent]: [FourMomentum; 2],
        point: Invariants,
        azimuth: Azimuth,
    ) -> ([FourMomentum; 2], impl Fn(FourMomentum) -> FourMomentum + use<>) {
        let time = resonance * (1.0 / self.resonance);
        let energy = parent.dot(time);
        let momentum = ((energy - self.parent) * (energy + self.parent)).sqrt();
        let axis = (parent - time * energy) * (1.0 / momentum);
        let RestFrame { energies: [e_r, e_b], along: [l_r, l_b], across } =
            self.rest_frame(2.0 * resonance.dot(parent), point);
        let transverse = azimuth.transverse([parent, resonance], self.parent) * across;
        let daughters =
            [time * e_r + axis * l_r + transverse, time * e_b + axis * l_b - transverse];

        // On the light cone the boost is a plain scaling, which also serves a massless X.
        let scaling =
            (self.resonance - e_r - e_b + l_r + l_b) / (self.resonance - energy + momentum);
        let (with, against) = (time - axis, time + axis);
        let recoil = move |p: FourMomentum| {
            p + with * (0.5 * (scaling - 1.0) * p.dot(against))
                + against * (0.5 * (1.0 / scaling - 1.0) * p.dot(with))
        };
        (daughters, recoil)
    }

    #[inline]
    fn recoiler_mass2(&self, s: f64) -> f64 {
        (self.resonance * self.resonance + self.parent * self.parent - s).max(0.0)
    }

    /// Outside phase space, `across` is not a number.
    #[inline]
    fn rest_frame(&self, s: f64, Invariants { u, v }: Invariants) -> RestFrame {
        let energy = s / (2.0 * self.resonance * (1.0 - v));
        let energies @ [e_r, e_b] = [u * energy, (1.0 - u) * energy];
        // In terms of pr·pb nothing cancels, even in the dead cone of an electron.
        let (r2, b2, pair2) =
            (self.r * self.r, self.b * self.b, self.parent.powi(2) + v * s / (1.0 - v));
        let product = 0.5 * (v * s / (1.0 - v) + (self.parent.powi(2) - b2 - r2));
        let cross2 = product * (2.0 * e_r * e_b - product) - e_r * e_r * b2 - (e_b * e_b - b2) * r2;
        let p = (energy * energy - pair2).sqrt();
        let along = (e_r * energy - r2 - product) / p;
        RestFrame { energies, along: [along, p - along], across: cross2.sqrt() / p }
    }
}
