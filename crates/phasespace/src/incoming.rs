//! Branchings that trace a massless incoming parton back towards its beam, which runs along ±z.

use kinematics::FourMomentum;

use crate::{Azimuth, Invariants};

/// A branching between the incoming partons A and B, which become the incoming a and b and the
/// outgoing r. Everything else recoils together, and keeps its mass and its rapidity.
///
/// The point is u = 2 pa·pr/S and v = 2 pr·pb/S, where S = 2 pa·pb = s/(1 − u − v).
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct InitialInitialMap;

impl InitialInitialMap {
    /// x_a/x_A and x_b/x_B, the factors by which the two momentum fractions grow. The parton
    /// densities can be taken from them before any momentum is made.
    #[inline]
    pub fn x_ratios(point: Invariants) -> [f64; 2] {
        let (u_bar, v_bar) = (1.0 - point.u, 1.0 - point.v);
        let common = (u_bar * v_bar * point.w()).sqrt().recip();
        [u_bar * common, v_bar * common]
    }

    /// The daughters a, r, b, and the Lorentz transformation that moves each other final particle.
    #[inline]
    pub fn branch(
        parents: [FourMomentum; 2],
        point: Invariants,
        azimuth: Azimuth,
    ) -> ([FourMomentum; 3], impl Fn(FourMomentum) -> FourMomentum + use<>) {
        let Invariants { u, v } = point;
        let ratios = Self::x_ratios(point);
        let [a, b] = [0, 1].map(|end| parents[end] * ratios[end]);
        let r = a * v + b * u + azimuth.transverse(parents, 0.0) * (2.0 * u * v * a.dot(b)).sqrt();
        let (before, after) = (parents[0] + parents[1], a + b - r);
        let recoil =
            move |p: FourMomentum| p.boost_to_rest_frame(before).boost_from_rest_frame(after);
        ([a, r, b], recoil)
    }

    /// The parents A, B of the daughters a, r, b, and the transformation that moves each other final
    /// particle back: the inverse of [`branch`](Self::branch).
    pub fn cluster(
        [a, r, b]: [FourMomentum; 3],
    ) -> ([FourMomentum; 2], impl Fn(FourMomentum) -> FourMomentum + use<>) {
        let after = a + b - r;
        let (z, asymmetry) = (after.mass_squared() / (2.0 * a.dot(b)), after.dot(b) / after.dot(a));
        let parents = [a * (z * asymmetry).sqrt(), b * (z / asymmetry).sqrt()];
        let before = parents[0] + parents[1];
        (parents, move |p: FourMomentum| p.boost_to_rest_frame(after).boost_from_rest_frame(before))
    }
}

/// A branching between the incoming A and the final B, which become the incoming a and the final r
/// and b.
///
/// The point is u = 2 pa·pr/S and v = 1 − s/S, where S = 2 pa·(pr + pb).
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct InitialFinalMap {
    /// The mass of B, and that of the quarks if it splits.
    parent: f64,
    quark: f64,
}

impl InitialFinalMap {
    /// A branching in which r is massless, and b has the mass of B.
    #[inline]
    pub const fn emission(mass_b: f64) -> Self {
        Self { parent: mass_b, quark: 0.0 }
    }

    /// The splitting of the gluon B into the quarks r and b.
    #[inline]
    pub const fn splitting(quark_mass: f64) -> Self {
        Self { parent: 0.0, quark: quark_mass }
    }

    /// Whether `point` lies inside the phase space of an antenna with this `s`.
    #[inline]
    pub fn contains(&self, s: f64, point: Invariants) -> bool {
        point.u < 1.0 && self.transverse2(s, point) > 0.0
    }

    /// The daughters a, r, b if nothing but B recoils.
    #[inline]
    pub fn branch(
        &self,
        parents @ [parent_a, parent_b]: [FourMomentum; 2],
        point: Invariants,
        azimuth: Azimuth,
    ) -> [FourMomentum; 3] {
        let (Invariants { u, v }, s) = (point, 2.0 * parent_a.dot(parent_b));
        let (gain, shift) = (v / (1.0 - v), 2.0 * u * self.parent * self.parent / s);
        let transverse =
            azimuth.transverse(parents, 0.0) * self.transverse2(s, point).max(0.0).sqrt();
        [
            parent_a * (1.0 + gain),
            parent_a * ((1.0 - u) * gain - shift) + parent_b * u + transverse,
            parent_a * (u * gain + shift) + parent_b * (1.0 - u) - transverse,
        ]
    }

    /// The daughters a, r, b if the event recoils in place of B, and the Lorentz transformation that
    /// moves each other final particle. It exists for a massless B and u < (1 − v)/2, where r is
    /// on the side of A.
    #[inline]
    pub fn branch_globally(
        &self,
        parents @ [parent_a, parent_b]: [FourMomentum; 2],
        point @ Invariants { u, v }: Invariants,
        azimuth: Azimuth,
    ) -> Option<([FourMomentum; 3], impl Fn(FourMomentum) -> FourMomentum + use<>)> {
        let z = 1.0 - v;
        if !self.is_global_at(point) {
            return None;
        }
        let (alpha, beta) = ((1.0 - u) / (z - u), u * v / (z * (z - u)));
        let transverse =
            azimuth.transverse(parents, 0.0) * (2.0 * alpha * beta * parent_a.dot(parent_b)).sqrt();
        let a = parent_a * alpha + parent_b * beta + transverse;
        let r = parent_a * (v / (z - u)) + parent_b * (beta + u / z) + transverse;

        let (on_beam, recoil) = back_onto_beam(a, parent_a);
        Some(([on_beam, recoil(r), recoil(parent_b * ((z - u) / z))], recoil))
    }

    /// The S of the daughters a, r, b, and the point at which they were made.
    pub fn invariants(&self, [a, r, b]: [FourMomentum; 3]) -> (f64, Invariants) {
        let large_s = 2.0 * a.dot(r + b);
        let gained_mass2 = (r + b).mass_squared() - self.parent * self.parent;
        (large_s, Invariants::new(2.0 * a.dot(r) / large_s, gained_mass2 / large_s))
    }

    /// The parents A, B of the daughters a, r, b: the inverse of [`branch`](Self::branch).
    pub fn cluster(&self, daughters @ [a, r, b]: [FourMomentum; 3]) -> [FourMomentum; 2] {
        let (_, Invariants { v, .. }) = self.invariants(daughters);
        [a * (1.0 - v), r + b - a * v]
    }

    /// The inverse of [`branch_globally`](Self::branch_globally), wherever that exists.
    pub fn cluster_globally(
        &self,
        daughters @ [a, r, b]: [FourMomentum; 3],
    ) -> Option<([FourMomentum; 2], impl Fn(FourMomentum) -> FourMomentum + use<>)> {
        self.is_global_at(self.invariants(daughters).1).then(|| {
            // B is the multiple of b that leaves A massless.
            let transfer = a - r - b;
            let parent_b = b * (-0.5 * transfer.mass_squared() / transfer.dot(b));
            let (on_beam, recoil) = back_onto_beam(transfer + parent_b, a);
            ([on_beam, recoil(parent_b)], recoil)
        })
    }

    #[inline]
    fn is_global_at(&self, Invariants { u, v }: Invariants) -> bool {
        self.parent == 0.0 && self.quark == 0.0 && 2.0 * u < 1.0 - v
    }

    #[inline]
    fn transverse2(&self, s: f64, Invariants { u, v }: Invariants) -> f64 {
        u * (1.0 - u) * s * v / (1.0 - v) - (u * self.parent).powi(2) - self.quark * self.quark
    }
}

/// An incoming momentum that has been `tilted`, once it is back on the `beam`, and the Lorentz
/// transformation which does that and leaves the other beam alone.
#[inline]
fn back_onto_beam(
    tilted: FourMomentum,
    beam: FourMomentum,
) -> (FourMomentum, impl Fn(FourMomentum) -> FourMomentum + Copy + use<>) {
    let other = FourMomentum::new(1.0, 0.0, 0.0, -beam.pz.signum());
    let tilt = FourMomentum::new(0.0, tilted.px, tilted.py, 0.0) * (-1.0 / tilted.dot(other));
    let transformation = move |p: FourMomentum| {
        let along = p.dot(other);
        p + tilt * along - other * (p.dot(tilt) + 0.5 * tilt.mass_squared() * along)
    };
    (beam * (tilted.dot(other) / beam.dot(other)), transformation)
}
