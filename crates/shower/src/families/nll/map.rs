//! The map, on spinors: they keep an angle however small it is.
//!
//! No parent changes its direction. The event as a whole takes the transverse recoil, and a
//! rescaling of the three daughters keeps its mass.

use kinematics::FourMomentum;
use num_complex::Complex64;
use phasespace::Azimuth;

/// A massless momentum: E + pz = |λ₀|², E − pz = |λ₁|², and px + i py = λ₁ λ₀*.
#[derive(Clone, Copy, Debug, Default)]
pub struct Spinor(pub [Complex64; 2]);

impl Spinor {
    pub(crate) fn new(FourMomentum { e, px, py, pz }: FourMomentum) -> Self {
        let large = (e + pz.abs()).sqrt();
        let small = Complex64::new(px, py) / large.max(f64::MIN_POSITIVE);
        Self(if pz >= 0.0 { [large.into(), small] } else { [small.conj(), large.into()] })
    }

    #[inline(always)]
    pub(crate) fn momentum(self) -> FourMomentum {
        let Self([up, down]) = self;
        from_light_cone(up.norm_sqr(), down.norm_sqr(), down * up.conj())
    }

    #[inline(always)]
    pub(crate) fn energy(self) -> f64 {
        0.5 * (self.0[0].norm_sqr() + self.0[1].norm_sqr())
    }

    /// ⟨ij⟩, whose squared size is 2 pi·pj. It loses no digits if one of the two is on the z axis.
    #[inline(always)]
    pub(crate) fn product(self, Self([c, d]): Self) -> Complex64 {
        self.0[0] * d - self.0[1] * c
    }

    #[inline(always)]
    fn times(self, factor: f64) -> Self {
        Self(self.0.map(|part| part * factor))
    }

    /// What the momentum of the sum of two spinors has beyond the sum of their momenta.
    #[inline(always)]
    fn interference(self, Self([c, d]): Self) -> FourMomentum {
        let Self([a, b]) = self;
        let (plus, minus) = (2.0 * (a * c.conj()).re, 2.0 * (b * d.conj()).re);
        from_light_cone(plus, minus, b * c.conj() + d * a.conj())
    }
}

#[inline(always)]
fn from_light_cone(plus: f64, minus: f64, transverse: Complex64) -> FourMomentum {
    FourMomentum::new(0.5 * (plus + minus), transverse.re, transverse.im, 0.5 * (plus - minus))
}

/// The new parton is a pi + b pj + k⊥, with k_t² = a b s.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Fractions {
    pub(crate) a: f64,
    pub(crate) b: f64,
    pub(crate) roots: [f64; 2],
}

impl Fractions {
    #[inline(always)]
    pub(crate) fn from_roots(roots: [f64; 2]) -> Self {
        Self { a: roots[0] * roots[0], b: roots[1] * roots[1], roots }
    }

    /// The factors by which the first branching of a Born event raises both incoming momenta.
    #[inline(always)]
    pub(super) fn born_growths(self) -> [f64; 2] {
        let transverse_mass = (1.0 + self.a * self.b).sqrt();
        [self.a + transverse_mass, self.b + transverse_mass]
    }
}

/// An antenna in its event, whose momentum is Q.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Shape {
    /// 2 pi·pj.
    pub(crate) s: f64,
    /// 2 pi·Q and 2 pj·Q.
    pub(crate) s_i: f64,
    pub(crate) s_j: f64,
}

/// The result of a branching.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Daughters {
    /// The colour end i, the new parton k, and the anticolour end j.
    pub(crate) spinors: [Spinor; 3],
    /// The s of (i, k) and of (k, j).
    pub(crate) s: [f64; 2],
    /// The factors on the momenta of i and j.
    pub(crate) scaling: [f64; 2],
    /// What the event's momentum gains.
    pub(crate) recoil: FourMomentum,
    /// exp(iφ).
    pub(crate) phase: Complex64,
}

/// The new parton before any rescaling, which both maps start from.
pub(super) struct Emitted {
    spinor: Spinor,
    /// k⊥.
    pub(super) transverse: FourMomentum,
    phase: Complex64,
}

impl Emitted {
    #[inline(always)]
    pub(super) fn new([i, j]: [Spinor; 2], roots: [f64; 2], azimuth: Azimuth) -> Self {
        let [cos, sin] = azimuth.cos_sin();
        let phase = Complex64::new(cos, sin);
        let of_j = phase * roots[1];
        let (from_i, from_j) = (i.times(roots[0]), Spinor(j.0.map(|part| part * of_j)));
        let spinor = Spinor([from_i.0[0] + from_j.0[0], from_i.0[1] + from_j.0[1]]);
        Self { spinor, transverse: from_i.interference(from_j), phase }
    }

    /// The daughters if the parents keep the parts `kept`, and all three are then rescaled by r.
    #[inline(always)]
    pub(super) fn daughters(
        &self,
        ([i, j], s): ([Spinor; 2], f64),
        Fractions { a, b, .. }: Fractions,
        (kept, r): ([f64; 2], f64),
        recoil: FourMomentum,
    ) -> Daughters {
        let scaling = [r * kept[0], r * kept[1]];
        let k = self.spinor.times(r.sqrt());
        Daughters {
            spinors: [i.times(scaling[0].sqrt()), k, j.times(scaling[1].sqrt())],
            s: [scaling[0] * r * b * s, scaling[1] * r * a * s],
            scaling,
            recoil,
            phase: self.phase,
        }
    }
}

/// The map within a colour singlet whose momentum is `total`.
#[inline(always)]
pub(crate) fn branch(
    [i, j]: [Spinor; 2],
    Shape { s, s_i, s_j }: Shape,
    total: FourMomentum,
    fractions @ Fractions { a, b, roots }: Fractions,
    azimuth: Azimuth,
) -> Daughters {
    let emitted = Emitted::new([i, j], roots, azimuth);

    // The root of s (1 − ab) r² + m r = n, which says that Q² stays as it is.
    let n = s_i + s_j - s;
    let m = n - s + 2.0 * emitted.transverse.dot(total);
    let r = 2.0 * n / (m + (m * m + 4.0 * s * (1.0 - a * b) * n).sqrt());

    let recoil = (i.momentum() + j.momentum()) * (r - 1.0) + emitted.transverse * r;
    emitted.daughters(([i, j], s), fractions, ([1.0 - a, 1.0 - b], r), recoil)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn assert_close(found: FourMomentum, [px, py, pz, e]: [f64; 4]) {
        let miss = found - FourMomentum::new(e, px, py, pz);
        assert!(miss.spatial_norm().max(miss.e.abs()) < 1e-8, "{found:?}");
    }

    /// The figures are those of a separate prototype.
    #[test]
    fn two_branchings_give_the_momenta_of_the_prototype() {
        let mut total = FourMomentum::new(1.0, 0.0, 0.0, 0.0);
        let mut step = |parents: [Spinor; 2], s, fractions: [f64; 2], phi| {
            let [s_i, s_j] = parents.map(|parent| 2.0 * parent.momentum().dot(total));
            let fractions = Fractions::from_roots(fractions.map(f64::sqrt));
            let daughters =
                branch(parents, Shape { s, s_i, s_j }, total, fractions, Azimuth::from_angle(phi));
            total += daughters.recoil;
            let [i, k, j] = daughters.spinors.map(Spinor::momentum);
            assert!((2.0 * i.dot(k) - daughters.s[0]).abs() < 1e-15);
            assert!((2.0 * k.dot(j) - daughters.s[1]).abs() < 1e-15);
            assert!((total.mass() - 1.0).abs() < 1e-15);
            (daughters, total)
        };

        let born = [0.5, -0.5].map(|pz| Spinor::new(FourMomentum::new(0.5, 0.0, 0.0, pz)));
        let (first, after) = step(born, 1.0, [0.3, 0.2], 0.0);
        let [i, k, _] = first.spinors;
        assert_close(k.momentum(), [0.252_645_576, 0.0, 0.051_571_062, 0.257_855_312]);
        assert_close(after, [0.252_645_576, 0.0, 0.0, 1.031_421_246]);

        let (second, after) = step([i, k], first.s[0], [0.4, 0.1], 1.0);
        let [i, k, _] = second.spinors;
        assert_close(i.momentum(), [0.0, 0.0, 0.202_600_589, 0.202_600_589]);
        assert_close(k.momentum(), [0.062_639_683, 0.060_751_159, 0.187_665_573, 0.206_960_867]);
        assert_close(after, [0.275_325_997, 0.060_751_159, 0.021_112_076, 1.039_202_015]);
    }
}
