use std::iter::Sum;
use std::ops::{Add, AddAssign, Mul, Neg, Sub};

/// A four-momentum, in GeV.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct FourMomentum {
    /// The energy.
    pub e: f64,
    /// The momentum along x.
    pub px: f64,
    /// The momentum along y.
    pub py: f64,
    /// The momentum along z, the beam axis.
    pub pz: f64,
}

impl FourMomentum {
    /// The four-momentum with these components, energy first.
    #[inline]
    pub const fn new(e: f64, px: f64, py: f64, pz: f64) -> Self {
        Self { e, px, py, pz }
    }

    /// The four-momentum of a particle with this mass and three-momentum.
    #[inline]
    pub fn on_shell(mass: f64, [px, py, pz]: [f64; 3]) -> Self {
        Self::new((mass * mass + px * px + py * py + pz * pz).sqrt(), px, py, pz)
    }

    /// The three-momentum.
    #[inline]
    pub const fn spatial(self) -> [f64; 3] {
        [self.px, self.py, self.pz]
    }

    /// The Minkowski product.
    #[inline]
    pub fn dot(self, other: Self) -> f64 {
        self.e * other.e - self.spatial_dot(other)
    }

    /// The Euclidean product of the three-momenta.
    #[inline]
    pub fn spatial_dot(self, other: Self) -> f64 {
        self.px * other.px + self.py * other.py + self.pz * other.pz
    }

    /// The length of the three-momentum.
    #[inline]
    pub fn spatial_norm(self) -> f64 {
        self.spatial_dot(self).sqrt()
    }

    /// The invariant mass squared, negative for a space-like momentum.
    #[inline]
    pub fn mass_squared(self) -> f64 {
        self.dot(self)
    }

    /// The invariant mass, or zero for a space-like momentum.
    #[inline]
    pub fn mass(self) -> f64 {
        self.mass_squared().max(0.0).sqrt()
    }

    /// Whether no component is infinite or NaN.
    #[inline]
    pub fn is_finite(self) -> bool {
        [self.e, self.px, self.py, self.pz].iter().all(|component| component.is_finite())
    }

    /// Takes a momentum given in the rest frame of the time-like `frame` to where that is `frame`.
    pub fn boost_from_rest_frame(self, frame: Self) -> Self {
        let mass = frame.mass();
        let e = (frame.e * self.e + frame.spatial_dot(self)) / mass;
        let shift = (self.e + e) / (frame.e + mass);
        Self { e, ..self + frame * shift }
    }

    /// This momentum as seen in the rest frame of the time-like `frame`.
    pub fn boost_to_rest_frame(self, frame: Self) -> Self {
        self.boost_from_rest_frame(Self { e: frame.e, ..-frame })
    }

    /// This momentum after the boost, without rotation, that takes `from` to `to`. Those two are
    /// time-like, and have the same mass.
    pub fn boost_along(self, from: Self, to: Self) -> Self {
        let (sum, mass2) = (from + to, from.mass_squared());
        self - sum * (sum.dot(self) / (mass2 + from.dot(to))) + to * (2.0 * from.dot(self) / mass2)
    }
}

impl Add for FourMomentum {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        Self::new(self.e + other.e, self.px + other.px, self.py + other.py, self.pz + other.pz)
    }
}

impl AddAssign for FourMomentum {
    #[inline]
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl Sub for FourMomentum {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Neg for FourMomentum {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        Self::new(-self.e, -self.px, -self.py, -self.pz)
    }
}

impl Mul<f64> for FourMomentum {
    type Output = Self;

    #[inline]
    fn mul(self, factor: f64) -> Self {
        Self::new(self.e * factor, self.px * factor, self.py * factor, self.pz * factor)
    }
}

impl Sum for FourMomentum {
    fn sum<I: Iterator<Item = Self>>(momenta: I) -> Self {
        momenta.fold(Self::default(), Add::add)
    }
}
