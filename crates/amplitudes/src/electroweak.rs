use std::f64::consts::PI;

use kinematics::Flavour;
use num_complex::Complex64;

/// The electroweak inputs. Start from the default, and assign to the fields.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Electroweak {
    /// 1/α.
    pub alpha_inverse: f64,
    /// The Z mass, in GeV.
    pub z_mass: f64,
    /// The Z width, in GeV. It does not run.
    pub z_width: f64,
    /// sin²θ_W.
    pub sin2_theta_w: f64,
    /// The W mass, in GeV.
    pub w_mass: f64,
    /// The W width, in GeV. It does not run.
    pub w_width: f64,
}

impl Default for Electroweak {
    /// The Particle Data Group's 2024 values, with α and sin²θ_W in MS-bar at the Z mass.
    fn default() -> Self {
        Self {
            alpha_inverse: 127.93,
            z_mass: 91.188,
            z_width: 2.4955,
            sin2_theta_w: 0.23129,
            w_mass: 80.369,
            w_width: 2.085,
        }
    }
}

impl Electroweak {
    /// The cross section of qq̄ → γ*/Z → ℓ⁻ℓ⁺ at this s, in GeV⁻², averaged over spins and colours.
    ///
    /// Its two parts go as (1 + cos θ)² and (1 − cos θ)², with θ between quark and ℓ⁻.
    #[inline]
    pub fn drell_yan(&self, quark: Flavour, s: f64) -> [f64; 2] {
        let [[ll, lr], [rl, rr]] = self.exchange(quark, s);
        [[ll, rr], [lr, rl]].map(|[a, b]| s * (a.norm_sqr() + b.norm_sqr()) / (144.0 * PI))
    }

    /// The cross section of q q̄′ → W → ℓν likewise, without the quarks' mixing. It goes as (1 + cos θ)²,
    /// with θ between the quark and the lepton that is no antiparticle.
    #[inline]
    pub fn charged_drell_yan(&self, s: f64) -> f64 {
        let coupling = 2.0 * PI / (self.alpha_inverse * self.sin2_theta_w);
        let pole2 = (s - self.w_mass.powi(2)).powi(2) + (self.w_mass * self.w_width).powi(2);
        s * coupling * coupling / (144.0 * PI * pole2)
    }

    /// The two parts of [`drell_yan`](Self::drell_yan) for a left-handed ℓ⁻, and for a right-handed one.
    pub fn drell_yan_by_helicity(&self, quark: Flavour, s: f64) -> [[f64; 2]; 2] {
        let [[ll, lr], [rl, rr]] = self.exchange(quark, s);
        [[ll, lr], [rr, rl]].map(|parts| parts.map(|part| s * part.norm_sqr() / (144.0 * PI)))
    }

    /// Couplings times propagators of photon and Z, for a left- and a right-handed electron (first
    /// index) and quark (second index).
    #[inline]
    pub(crate) fn exchange(&self, quark: Flavour, s: f64) -> [[Complex64; 2]; 2] {
        let (charge, isospin) =
            if quark.pdg() % 2 == 0 { (2.0 / 3.0, 0.5) } else { (-1.0 / 3.0, -0.5) };
        let sin2 = self.sin2_theta_w;
        let to_z = |charge: f64, isospin: f64| [isospin - charge * sin2, -charge * sin2];
        let e2 = 4.0 * PI / self.alpha_inverse;
        let pole = Complex64::new(s - self.z_mass.powi(2), self.z_mass * self.z_width);
        let (z, photon) =
            (pole.conj() * (e2 / (pole.norm_sqr() * sin2 * (1.0 - sin2))), -charge * e2 / s);
        let ([left, right], quark) = (to_z(-1.0, -0.5), to_z(charge, isospin));
        let row = |electron: f64| {
            [z * (electron * quark[0]) + photon, z * (electron * quark[1]) + photon]
        };
        [row(left), row(right)]
    }
}
