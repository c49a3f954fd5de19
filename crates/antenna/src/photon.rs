//! The radiation of a photon k by a pair of charges i and j.
//!
//! An emission has the probability α/(4π) · C · f du dv, with C = −2 Qi Qj and f = s A.

/// A pair of charges and a photon. Each invariant is twice the product of two momenta.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pair {
    /// The invariants of the photon with i and with j.
    pub with_photon: [f64; 2],
    /// That of i with j.
    pub across: f64,
    /// The masses of i and j.
    pub masses: [f64; 2],
    /// Whether i is the mother of the decay in which j and the photon arise.
    pub has_mother: bool,
}

impl Pair {
    /// A, in GeV⁻². It is exact for Z → f f̄ γ and W → f f̄′ γ, but for masses in its last term.
    pub fn function(&self) -> f64 {
        let Self { with_photon: [s_ik, s_jk], across: s_ij, masses: [m_i, m_j], has_mother } =
            *self;
        let eikonal = 2.0 * (s_ij / (s_ik * s_jk) - (m_i / s_ik).powi(2) - (m_j / s_jk).powi(2));
        let hard = if has_mother {
            let rest = s_ik - s_jk;
            rest * (rest * rest + s_jk * s_jk) / (s_ik * s_ik * s_jk * (s_ij + rest))
        } else {
            (s_ik / s_jk + s_jk / s_ik) / (s_ij + s_ik + s_jk)
        };
        eikonal + hard
    }
}
