use kinematics::FourMomentum;

use crate::recoil::Angle;
use crate::{Azimuth, Invariants, Recoil};

/// A map from two on-shell momenta to three with the same sum, and back.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Map {
    /// `None` for a splitting, in which b keeps its direction.
    recoil: Option<Recoil>,
    parent_a: f64,
    a: f64,
    r: f64,
    b: f64,
}

/// A branching in the antenna's rest frame.
struct RestFrame {
    mass: f64,
    parent_energies: [f64; 2],
    parent_momentum: f64,
    /// The energies of a and b, their momenta, and their angles to A and B.
    energies: [f64; 2],
    momenta: [f64; 2],
    angles: [Angle; 2],
}

impl Map {
    /// The emission of a gluon r between two partons with these masses.
    #[inline]
    pub const fn emission(recoil: Recoil, mass_a: f64, mass_b: f64) -> Self {
        Self { recoil: Some(recoil), parent_a: mass_a, a: mass_a, r: 0.0, b: mass_b }
    }

    /// The splitting of the gluon A into the quarks a and r, against the recoiler B.
    #[inline]
    pub const fn splitting(quark_mass: f64, mass_b: f64) -> Self {
        Self { recoil: None, parent_a: 0.0, a: quark_mass, r: quark_mass, b: mass_b }
    }

    #[inline]
    fn is_massless(&self) -> bool {
        self.a == 0.0 && self.b == 0.0
    }

    /// Whether `point` lies inside the phase space of an antenna with this `s`.
    #[inline]
    pub fn contains(&self, s: f64, point: Invariants) -> bool {
        if self.is_massless() {
            return point.w() > 0.0;
        }
        // The Gram determinant is also positive in unphysical regions below the pair thresholds.
        s * point.u > 2.0 * self.a * self.r
            && s * point.v > 2.0 * self.r * self.b
            && s * self.y_ab(s, point) > 2.0 * self.a * self.b
            && self.gram(s, point) > 0.0
    }

    /// The factor s/√λ by which masses enlarge the measure du dv: eq. (9) over eq. (10).
    #[inline]
    pub fn measure(&self, s: f64) -> f64 {
        let threshold = 2.0 * self.parent_a * self.b;
        if threshold == 0.0 { 1.0 } else { s / ((s - threshold) * (s + threshold)).sqrt() }
    }

    /// The `s` of the antenna that branched into a, r and b, and the point at which it did.
    #[inline]
    pub fn invariants(&self, [a, r, b]: [FourMomentum; 3]) -> (f64, Invariants) {
        let (s_ar, s_rb) = (2.0 * a.dot(r), 2.0 * r.dot(b));
        let s = s_ar + s_rb + 2.0 * a.dot(b) + 2.0 * self.r * self.r;
        (s, Invariants::new(s_ar / s, s_rb / s))
    }

    /// The daughters a, r, b of the parents A, B, at a point that the map [contains](Self::contains).
    /// This is the map of eqs. (5) to (8), with the energies and angles of eqs. (39) and (40).
    #[inline(always)]
    pub fn branch(
        &self,
        parents: [FourMomentum; 2],
        point: Invariants,
        azimuth: Azimuth,
    ) -> [FourMomentum; 3] {
        let transverse = azimuth.transverse(parents, self.parent_a);
        if self.is_massless() {
            self.branch_massless(parents, point, transverse)
        } else {
            self.branch_massive(parents, point, transverse)
        }
    }

    /// The parents A, B of the daughters a, r, b: the inverse of [`branch`](Self::branch), eq. (24).
    pub fn cluster(&self, daughters: [FourMomentum; 3]) -> [FourMomentum; 2] {
        let (s, point) = self.invariants(daughters);
        let frame = self.rest_frame(s, point);
        let total: FourMomentum = daughters.into_iter().sum();
        let time = total * (1.0 / frame.mass);
        let along_a = (daughters[0] - time * frame.energies[0]) * (1.0 / frame.momenta[0]);
        let along_b = (daughters[2] - time * frame.energies[1]) * (1.0 / frame.momenta[1]);

        let [psi_a, psi_b] = frame.angles;
        let sin_chi = psi_a.sin * psi_b.cos + psi_a.cos * psi_b.sin;
        let axis = if sin_chi > 0.0 {
            (along_a * psi_b.sin - along_b * psi_a.sin) * (1.0 / sin_chi)
        } else {
            along_a
        };
        let parent_a = time * frame.parent_energies[0] + axis * frame.parent_momentum;
        [parent_a, total - parent_a]
    }

    /// Each daughter is α pA + β pB + k n with k² = α β s, which needs no boost.
    #[inline(always)]
    fn branch_massless(
        &self,
        [parent_a, parent_b]: [FourMomentum; 2],
        point: Invariants,
        transverse: FourMomentum,
    ) -> [FourMomentum; 3] {
        let Invariants { u, v } = point;
        let half_chi = Angle::half_chi(point);
        let half_a = match self.recoil {
            Some(recoil) => recoil.half_psi(point, half_chi),
            None => half_chi,
        };
        let half_b = half_chi.minus(half_a);

        let (x_a, x_b) = (1.0 - v, 1.0 - u);
        let (b_in_a, k_a) = (x_a * half_a.sin * half_a.sin, x_a * half_a.sin * half_a.cos);
        let (a_in_b, k_b) = (x_b * half_b.sin * half_b.sin, x_b * half_b.sin * half_b.cos);
        let transverse = transverse * (2.0 * parent_a.dot(parent_b)).sqrt();
        let daughter = |alpha, beta, k| parent_a * alpha + parent_b * beta + transverse * k;
        [
            daughter(x_a - b_in_a, b_in_a, k_a),
            daughter(v + b_in_a - a_in_b, u + a_in_b - b_in_a, -k_a - k_b),
            daughter(a_in_b, x_b - a_in_b, k_b),
        ]
    }

    #[inline(never)]
    fn branch_massive(
        &self,
        [parent_a, parent_b]: [FourMomentum; 2],
        point: Invariants,
        transverse: FourMomentum,
    ) -> [FourMomentum; 3] {
        let frame = self.rest_frame(2.0 * parent_a.dot(parent_b), point);
        let total = parent_a + parent_b;
        let time = total * (1.0 / frame.mass);
        let [e_a, e_b] = frame.parent_energies;
        let axis = (parent_a * e_b - parent_b * e_a) * (1.0 / (frame.mass * frame.parent_momentum));
        let daughter = |end: usize, axis: FourMomentum| {
            let Angle { sin, cos } = frame.angles[end];
            time * frame.energies[end] + (axis * cos + transverse * sin) * frame.momenta[end]
        };
        let (a, b) = (daughter(0, axis), daughter(1, -axis));
        [a, total - a - b, b]
    }

    /// The energies of eq. (39), and the angles of eqs. (40) to (46).
    fn rest_frame(&self, s: f64, point: Invariants) -> RestFrame {
        let [parent_a2, a2, b2] = [self.parent_a, self.a, self.b].map(|mass| mass * mass);
        let mass = (s + parent_a2 + b2).sqrt();
        let y_ab = self.y_ab(s, point);
        let e_a = (a2 + 0.5 * s * (point.u + y_ab)) / mass;
        let e_b = (b2 + 0.5 * s * (point.v + y_ab)) / mass;

        let cross = (s * self.gram(s, point).max(0.0)).sqrt() * s / (2.0 * mass);
        let chi = cross.atan2(0.5 * s * y_ab - e_a * e_b);
        let psi = chi * self.recoil.map_or(1.0, |recoil| recoil.share(point, e_a, e_b));
        RestFrame {
            mass,
            parent_energies: [(parent_a2 + 0.5 * s) / mass, (b2 + 0.5 * s) / mass],
            parent_momentum: 0.5 * s / (self.measure(s) * mass),
            energies: [e_a, e_b],
            momenta: [e_a * e_a - a2, e_b * e_b - b2].map(|p2| p2.max(0.0).sqrt()),
            angles: [Angle::new(psi), Angle::new(chi - psi)],
        }
    }

    /// 2 pa·pb / s.
    #[inline]
    fn y_ab(&self, s: f64, point: Invariants) -> f64 {
        if self.r == 0.0 { point.w() } else { point.w() - 2.0 * self.r * self.r / s }
    }

    /// Four times the daughters' Gram determinant, over s³.
    fn gram(&self, s: f64, point: Invariants) -> f64 {
        let (Invariants { u, v }, w) = (point, self.y_ab(s, point));
        let [a, r, b] = [self.a, self.r, self.b].map(|mass| mass * mass / s);
        u * v * w - a * v * v - b * u * u - r * w * w + 4.0 * a * r * b
    }
}
