use kinematics::FourMomentum;

/// The angle of the branching plane around the antenna's axis.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Azimuth {
    cos: f64,
    sin: f64,
}

impl Azimuth {
    /// The azimuth φ, in radians.
    #[inline]
    pub fn from_angle(phi: f64) -> Self {
        let (sin, cos) = phi.sin_cos();
        Self { cos, sin }
    }

    /// The unit space-like vector at this azimuth that is orthogonal to both parents.
    ///
    /// A vector e at right angles to the difference of the parents' velocities is transverse in the
    /// frame where they are collinear. That frame moves with h, the part of either velocity at right
    /// angles to the difference, and boosting e by h is stable however close the parents are.
    #[inline]
    pub(crate) fn transverse(self, [a, b]: [FourMomentum; 2], mass_a: f64) -> FourMomentum {
        let inverse_energy = 1.0 / a.e;
        let velocity = a * inverse_energy;
        let difference = a * b.e - b * a.e;
        let axis = difference * (1.0 / difference.spatial_norm());
        let e = self.around(axis);

        let along = velocity.spatial_dot(axis);
        let h = velocity - axis * along;
        let inverse_gamma = if mass_a == 0.0 {
            along.abs()
        } else {
            (along * along + (mass_a * inverse_energy).powi(2)).sqrt()
        };
        let shift = e.spatial_dot(h) / (inverse_gamma * (1.0 + inverse_gamma));
        FourMomentum { e: shift * (1.0 + inverse_gamma), ..e + h * shift }
    }

    /// The unit three-vector at this azimuth around a unit `axis`.
    #[inline]
    fn around(self, axis: FourMomentum) -> FourMomentum {
        // Reflect (cos, sin, 0) in the plane that takes the farther pole of z to the axis.
        let pole = 1.0_f64.copysign(axis.pz);
        let overlap = self.cos * axis.px + self.sin * axis.py;
        let shift = overlap / (1.0 + axis.pz.abs());
        FourMomentum::new(
            0.0,
            self.cos - shift * axis.px,
            self.sin - shift * axis.py,
            -pole * overlap,
        )
    }
}
