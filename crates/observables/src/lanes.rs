//! Four numbers, and four momenta, side by side, in a form that compiles to vector instructions.
//!
//! Every sum has a fixed order, so that results do not depend on which instructions those are.

use std::array::from_fn;
use std::ops::{Add, AddAssign, Mul, Sub};

use kinematics::FourMomentum;
use kinematics::numerics::{larger, smaller};

pub(crate) const LANES: usize = 4;

#[derive(Clone, Copy, Debug, Default)]
#[repr(align(32))]
pub(crate) struct Lanes(pub(crate) [f64; LANES]);

impl Lanes {
    #[inline(always)]
    pub(crate) fn all(value: f64) -> Self {
        Self([value; LANES])
    }

    #[inline(always)]
    pub(crate) fn map(self, function: impl Fn(f64) -> f64) -> Self {
        Self(from_fn(|lane| function(self.0[lane])))
    }

    #[inline(always)]
    pub(crate) fn zip(self, other: Self, function: impl Fn(f64, f64) -> f64) -> Self {
        Self(from_fn(|lane| function(self.0[lane], other.0[lane])))
    }

    #[inline(always)]
    pub(crate) fn min(self, other: Self) -> Self {
        other.zip(self, smaller)
    }

    /// Gives the other's value where its own is not a number.
    #[inline(always)]
    pub(crate) fn max(self, other: Self) -> Self {
        self.zip(other, larger)
    }

    /// The same numbers. Having to store them as one vector keeps the compiler from working them
    /// out one by one, as it otherwise may after a long chain of steps.
    #[inline(always)]
    pub(crate) fn whole(self) -> Self {
        std::hint::black_box(self)
    }

    /// Bit by bit.
    #[inline(always)]
    pub(crate) fn or(self, other: Self) -> Self {
        self.zip(other, |a, b| f64::from_bits(a.to_bits() | b.to_bits()))
    }

    #[inline(always)]
    pub(crate) fn smallest(self) -> f64 {
        let [a, b, c, d] = self.0;
        smaller(smaller(d, b), smaller(c, a))
    }

    #[inline(always)]
    pub(crate) fn sum(self) -> f64 {
        let [a, b, c, d] = self.0;
        (a + c) + (b + d)
    }
}

/// Spatial vectors.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Vectors(pub(crate) [Lanes; 3]);

impl Vectors {
    #[inline(always)]
    pub(crate) fn all(vector: FourMomentum) -> Self {
        Self([Lanes::all(vector.px), Lanes::all(vector.py), Lanes::all(vector.pz)])
    }

    #[inline(always)]
    pub(crate) fn get(&self, lane: usize) -> FourMomentum {
        let [x, y, z] = &self.0;
        FourMomentum::new(0.0, x.0[lane], y.0[lane], z.0[lane])
    }

    #[inline(always)]
    pub(crate) fn set(&mut self, lane: usize, vector: FourMomentum) {
        let [x, y, z] = &mut self.0;
        [x.0[lane], y.0[lane], z.0[lane]] = vector.spatial();
    }

    #[inline(always)]
    pub(crate) fn dot(self, other: Self) -> Lanes {
        let (Self([a, b, c]), Self([x, y, z])) = (self, other);
        a * x + b * y + c * z
    }

    #[inline(always)]
    pub(crate) fn norm(self) -> Lanes {
        self.dot(self).map(f64::sqrt)
    }

    #[inline(always)]
    pub(crate) fn sum(self) -> FourMomentum {
        let [x, y, z] = self.0;
        FourMomentum::new(0.0, x.sum(), y.sum(), z.sum())
    }
}

macro_rules! lane_by_lane {
    ($($name:ident $method:ident),*) => {$(
        impl $name for Lanes {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                self.zip(other, f64::$method)
            }
        }
    )*};
}
lane_by_lane!(Add add, Sub sub, Mul mul);

impl AddAssign for Lanes {
    #[inline(always)]
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl AddAssign for Vectors {
    #[inline(always)]
    fn add_assign(&mut self, Self([x, y, z]): Self) {
        let [a, b, c] = self.0;
        self.0 = [a + x, b + y, c + z];
    }
}

impl Sub for Vectors {
    type Output = Self;

    #[inline(always)]
    fn sub(self, Self([x, y, z]): Self) -> Self {
        let [a, b, c] = self.0;
        Self([a - x, b - y, c - z])
    }
}

impl Mul<Lanes> for Vectors {
    type Output = Self;

    #[inline(always)]
    fn mul(self, factors: Lanes) -> Self {
        let [x, y, z] = self.0;
        Self([x * factors, y * factors, z * factors])
    }
}

/// Four momenta. Lanes past the last one of a list are zero.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Block {
    pub(crate) energies: Lanes,
    pub(crate) vectors: Vectors,
    pub(crate) norms: Lanes,
}

impl Block {
    /// Overwrites the `blocks` with these momenta.
    #[inline(always)]
    pub(crate) fn load(blocks: &mut Vec<Self>, momenta: &[FourMomentum]) {
        blocks.clear();
        blocks.resize(momenta.len().div_ceil(LANES), Self::default());
        for (index, &momentum) in momenta.iter().enumerate() {
            let block = &mut blocks[index / LANES];
            block.energies.0[index % LANES] = momentum.e;
            block.vectors.set(index % LANES, momentum);
        }
        for block in blocks {
            block.norms = block.vectors.norm();
        }
    }

    /// Unit vectors, or zero for momenta at rest.
    #[inline(always)]
    pub(crate) fn directions(&self) -> Vectors {
        self.vectors * self.norms.map(|norm| 1.0 / (norm + f64::MIN_POSITIVE))
    }
}

/// ΣE and Σ|p|.
#[inline(always)]
pub(crate) fn totals(blocks: &[Block]) -> [f64; 2] {
    let (mut energy, mut momentum) = (Lanes::default(), Lanes::default());
    for block in blocks {
        energy += block.energies;
        momentum += block.norms;
    }
    [energy.sum(), momentum.sum()]
}
