use std::f64::consts::FRAC_PI_2;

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

    /// The azimuth that is twice that of the point (x, y), which must not be the origin. For points
    /// spread evenly over a disc, this is uniform and needs no trigonometry.
    #[inline]
    pub fn doubling(x: f64, y: f64) -> Self {
        let norm = 1.0 / (x * x + y * y);
        Self { cos: (x * x - y * y) * norm, sin: 2.0 * x * y * norm }
    }

    /// The random azimuth 2π (`uniform` − ½), for a `uniform` number from 0 to 1.
    ///
    /// It is exact to 1e-11, and calls no trigonometric function, so that a loop over it compiles
    /// to vector instructions.
    #[inline(always)]
    pub fn from_uniform(uniform: f64) -> Self {
        // A convergent of Lambert's continued fraction gives the tangent of a quarter of the angle.
        let x = FRAC_PI_2 * (uniform - 0.5);
        let y = x * x;
        let sin = x * (135_135.0 + y * (-17_325.0 + y * (378.0 - y)));
        let cos = 135_135.0 + y * (-62_370.0 + y * (3150.0 - 28.0 * y));
        Self::doubling(cos * cos - sin * sin, 2.0 * sin * cos)
    }

    /// cos φ and sin φ.
    #[inline]
    pub fn cos_sin(self) -> [f64; 2] {
        [self.cos, self.sin]
    }

    /// The unit space-like vector at this azimuth that is orthogonal to both parents.
    ///
    /// A vector e at right angles to the difference of the parents' velocities is transverse in the
    /// frame where they are collinear. That frame moves with h, the part of either velocity at right
    /// angles to the difference, and boosting e by h is stable however close the parents are.
    #[inline(always)]
    pub(crate) fn transverse(self, [a, b]: [FourMomentum; 2], mass_a: f64) -> FourMomentum {
        let (inverse_energy, difference) = (1.0 / a.e, a * b.e - b * a.e);
        let (velocity, length2) = (a * inverse_energy, difference.spatial_dot(difference));
        let (length, along) = (length2.sqrt(), velocity.spatial_dot(difference));
        let h = velocity - difference * (along / length2);
        // The length over γ of the boost. With it, the divisions below need not wait for each other.
        let shortened = if mass_a == 0.0 {
            along.abs()
        } else {
            (along * along + length2 * (mass_a * inverse_energy).powi(2)).sqrt()
        };
        let (time_part, space_part) =
            (length / shortened, length2 / (shortened * (length + shortened)));

        let e = self.around(difference, length);
        let overlap = e.spatial_dot(h);
        FourMomentum { e: overlap * time_part, ..e + h * space_part * overlap }
    }

    /// The unit three-vector at this azimuth around an `axis` of this `length`.
    #[inline(always)]
    fn around(self, axis: FourMomentum, length: f64) -> FourMomentum {
        // Reflect (cos, sin, 0) in the plane that takes the farther pole of z to the axis.
        let overlap = self.cos * axis.px + self.sin * axis.py;
        let shift = overlap / (length * (length + axis.pz.abs()));
        FourMomentum::new(
            0.0,
            self.cos - shift * axis.px,
            self.sin - shift * axis.py,
            -overlap / length.copysign(axis.pz),
        )
    }
}

#[test]
fn the_azimuth_is_the_part_of_a_turn() {
    for uniform in (0..=1000).map(|step| f64::from(step) / 1000.0) {
        let exact = Azimuth::from_angle(std::f64::consts::TAU * (uniform - 0.5)).cos_sin();
        let found = Azimuth::from_uniform(uniform).cos_sin();
        assert!((found[0] - exact[0]).hypot(found[1] - exact[1]) < 1e-11);
    }
}
