//! Event shapes, normalised to Σ|p|, or for masses to (ΣE)².

use kinematics::FourMomentum;

/// The two sides of the plane at right angles to an axis.
pub(crate) struct Hemispheres {
    pub(crate) thrust: f64,
    pub(crate) masses: [f64; 2],
    pub(crate) broadenings: [f64; 2],
}

pub(crate) fn hemispheres(momenta: &[FourMomentum], axis: FourMomentum) -> Hemispheres {
    let (mut sums, mut transverse) = ([FourMomentum::default(); 2], [0.0; 2]);
    let (mut longitudinal, mut total) = (0.0, 0.0);
    for &momentum in momenta {
        let along = momentum.spatial_dot(axis);
        let side = usize::from(along < 0.0);
        sums[side] += momentum;
        transverse[side] += (momentum - axis * along).spatial_norm();
        longitudinal += along.abs();
        total += momentum.spatial_norm();
    }
    let energy = sums[0].e + sums[1].e;
    Hemispheres {
        thrust: longitudinal / total,
        masses: sums.map(|sum| sum.mass_squared() / (energy * energy)),
        broadenings: transverse.map(|sum| sum / (2.0 * total)),
    }
}

/// 3 (λ₁λ₂ + λ₂λ₃ + λ₃λ₁) of the tensor Σ pᵢpⱼ/|p|, from its minors.
pub(crate) fn c_parameter(momenta: &[FourMomentum]) -> f64 {
    let mut tensor = [0.0; 6];
    for &momentum in momenta {
        let ([x, y, z], inverse) =
            (momentum.spatial(), 1.0 / momentum.spatial_norm().max(f64::MIN_POSITIVE));
        for (sum, product) in tensor.iter_mut().zip([x * x, y * y, z * z, x * y, y * z, z * x]) {
            *sum += product * inverse;
        }
    }
    let [xx, yy, zz, xy, yz, zx] = tensor;
    let minors = xx * yy + yy * zz + zz * xx - xy * xy - yz * yz - zx * zx;
    3.0 * minors.max(0.0) / (xx + yy + zz).powi(2)
}
