//! Event shapes, normalised to Σ|p|, or for masses to (ΣE)².

use kinematics::FourMomentum;

use crate::lanes::{Block, Lanes, Vectors};

/// The two sides of the plane at right angles to an axis.
pub(crate) struct Hemispheres {
    pub(crate) thrust: f64,
    pub(crate) masses: [f64; 2],
    pub(crate) broadenings: [f64; 2],
}

#[inline(always)]
pub(crate) fn hemispheres(
    blocks: &[Block],
    [energy, total]: [f64; 2],
    axis: FourMomentum,
) -> Hemispheres {
    let (axis, mut longitudinal) = (Vectors::all(axis), Lanes::default());
    let mut sides = [(Lanes::default(), Vectors::default(), Lanes::default()); 2];
    for block in blocks {
        let along = block.vectors.dot(axis);
        let across = (block.vectors - axis * along).norm();
        let behind = along.map(|along| if along < 0.0 { 1.0 } else { 0.0 });
        for ((energy, vector, transverse), inside) in
            sides.iter_mut().zip([Lanes::all(1.0) - behind, behind])
        {
            *energy += block.energies * inside;
            *vector += block.vectors * inside;
            *transverse += across * inside;
        }
        longitudinal += along.map(f64::abs);
    }
    let mut shape =
        Hemispheres { thrust: longitudinal.sum() / total, masses: [0.0; 2], broadenings: [0.0; 2] };
    for (side, (energies, vectors, transverse)) in sides.into_iter().enumerate() {
        let sum = FourMomentum { e: energies.sum(), ..vectors.sum() };
        shape.masses[side] = sum.mass_squared() / (energy * energy);
        shape.broadenings[side] = transverse.sum() / (2.0 * total);
    }
    shape
}

/// 3 (λ₁λ₂ + λ₂λ₃ + λ₃λ₁) of the tensor Σ pᵢpⱼ/|p|, from its minors.
#[inline(always)]
pub(crate) fn c_parameter(blocks: &[Block]) -> f64 {
    let (mut diagonal, mut beside) = (Vectors::default(), Vectors::default());
    for block in blocks {
        let (Vectors([x, y, z]), Vectors([a, b, c])) = (block.vectors, block.directions());
        diagonal += Vectors([x * a, y * b, z * c]);
        beside += Vectors([x * b, y * c, z * a]);
    }
    let ([xx, yy, zz], [xy, yz, zx]) = (diagonal.sum().spatial(), beside.sum().spatial());
    let minors = xx * yy + yy * zz + zz * xx - xy * xy - yz * yz - zx * zx;
    3.0 * minors.max(0.0) / (xx + yy + zz).powi(2)
}
