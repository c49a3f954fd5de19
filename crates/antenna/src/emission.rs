use kinematics::numerics::larger;
use phasespace::Invariants;
use thiserror::Error;

use crate::colour::between;
use crate::{Charge, FiniteTerms, Laurent, maximum};

/// Larger finite terms are no longer a correction, and would slow the veto algorithm to a halt.
const MAX_COEFFICIENT: f64 = 1000.0;

/// The two ends of an antenna, the one that carries its colour first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    /// Two gluons.
    GluonGluon,
    /// A quark and a gluon.
    QuarkGluon,
    /// A gluon and an antiquark.
    GluonAntiquark,
    /// A quark and an antiquark.
    QuarkAntiquark,
}

impl Kind {
    /// Every kind, each at the index that it casts to.
    pub const ALL: [Self; 4] =
        [Self::GluonGluon, Self::QuarkGluon, Self::GluonAntiquark, Self::QuarkAntiquark];

    /// The kind whose ends A and B are or are not gluons.
    #[inline]
    pub const fn from_gluon_ends([a, b]: [bool; 2]) -> Self {
        match !a as u8 + 2 * !b as u8 {
            0 => Self::GluonGluon,
            1 => Self::QuarkGluon,
            2 => Self::GluonAntiquark,
            _ => Self::QuarkAntiquark,
        }
    }

    /// Whether the ends A and B are gluons.
    #[inline]
    pub const fn gluon_ends(self) -> [bool; 2] {
        [self as u8 & 1 == 0, self as u8 & 2 == 0]
    }

    /// The usual finite terms. They make H → ggg and Z → qgq̄ exact.
    pub fn standard_terms(self) -> FiniteTerms {
        match self {
            Self::GluonGluon => FiniteTerms::constant(8.0 / 3.0),
            Self::QuarkGluon => FiniteTerms { c01: -0.5, ..FiniteTerms::constant(2.5) },
            Self::GluonAntiquark => Self::QuarkGluon.standard_terms().mirrored(),
            Self::QuarkAntiquark => FiniteTerms::default(),
        }
    }
}

/// Why finite terms were refused.
#[derive(Clone, Debug, Error, PartialEq)]
#[non_exhaustive]
pub enum AntennaError {
    /// The function would be a negative probability.
    #[error(
        "the finite terms make the antenna function negative: it is {value:.3e} at \
         y_ar = {:.4}, y_rb = {:.4}", place.u, place.v
    )]
    Negative {
        /// Its lowest value.
        value: f64,
        /// Where it has that value.
        place: Invariants,
    },
    /// A coefficient is huge or not a number.
    #[error("finite terms must lie between -{MAX_COEFFICIENT} and {MAX_COEFFICIENT}, not at {0}")]
    OutOfRange(f64),
}

pub(crate) fn check_range(finite: FiniteTerms) -> Result<(), AntennaError> {
    let FiniteTerms { c00, c10, c01, c20, c11, c02 } = finite;
    let allowed = -MAX_COEFFICIENT..=MAX_COEFFICIENT;
    let wild = [c00, c10, c01, c20, c11, c02].into_iter().find(|c| !allowed.contains(c));
    wild.map_or(Ok(()), |wild| Err(AntennaError::OutOfRange(wild)))
}

/// The function f and the colour factor C for emitting a gluon from an antenna.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Emission {
    kind: Kind,
    finite: FiniteTerms,
    /// 1 for an end that is a gluon, and 0 for a quark: numbers, so that f needs no branch.
    gluon_ends: [f64; 2],
    colour_factors: [f64; 2],
}

impl Emission {
    /// The function of this kind with these finite terms.
    ///
    /// # Errors
    /// If the function is negative anywhere, or a coefficient is out of range.
    pub fn new(kind: Kind, finite: FiniteTerms) -> Result<Self, AntennaError> {
        check_range(finite)?;
        let emission = Self::unchecked(kind, finite);
        let (depth, place) = maximum(|point| -emission.value(point));
        // Functions that touch zero, as the soft ones do, may miss it by rounding.
        if depth > 1e-12 {
            Err(AntennaError::Negative { value: -depth, place })
        } else {
            Ok(emission)
        }
    }

    /// The function of this kind with its [usual finite terms](Kind::standard_terms).
    pub fn standard(kind: Kind) -> Self {
        Self::unchecked(kind, kind.standard_terms())
    }

    pub(crate) fn unchecked(kind: Kind, finite: FiniteTerms) -> Self {
        Self::with_ends(kind.gluon_ends(), finite)
    }

    #[inline(always)]
    pub(crate) fn with_ends(ends: [bool; 2], finite: FiniteTerms) -> Self {
        let colour_factor =
            |is_gluon| if is_gluon { Charge::Octet } else { Charge::Triplet }.colour_factor();
        Self {
            kind: Kind::from_gluon_ends(ends),
            finite,
            gluon_ends: ends.map(f64::from),
            colour_factors: ends.map(colour_factor),
        }
    }

    /// The ends of the antenna.
    pub fn kind(&self) -> Kind {
        self.kind
    }

    /// The finite terms.
    #[inline]
    pub fn finite_terms(&self) -> &FiniteTerms {
        &self.finite
    }

    /// C, which moves to the colour factor of an end as the gluon becomes collinear to it.
    #[inline]
    pub fn colour_factor(&self, point: Invariants) -> f64 {
        between(self.colour_factors, point)
    }

    /// The largest value of C.
    pub fn max_colour_factor(&self) -> f64 {
        self.colour_factors[0].max(self.colour_factors[1])
    }

    /// f for massless ends. For two gluons it is the bracket of eq. (48), and with the usual finite
    /// terms that of eq. (47).
    #[inline]
    pub fn value(&self, point: Invariants) -> f64 {
        let (Invariants { u, v }, w) = (point, larger(point.w(), 0.0));
        // A gluon shares its collinear pole with its other antenna, which leaves the factor w.
        let [near_a, near_b] = self.gluon_ends.map(|gluon| gluon * w + (1.0 - gluon));
        (2.0 * w + near_a * v * v + near_b * u * u) / (u * v) + self.finite.value(point)
    }

    /// f for ends with these masses, in an antenna with this `s`.
    #[inline]
    pub fn massive_value(&self, point: Invariants, s: f64, [m_a, m_b]: [f64; 2]) -> f64 {
        if m_a == 0.0 && m_b == 0.0 {
            return self.value(point);
        }
        self.value(point) - 2.0 / s * ((m_a / point.u).powi(2) + (m_b / point.v).powi(2))
    }

    /// f for massless ends, term by term.
    pub fn laurent(&self) -> Laurent {
        let eikonal = Laurent::new(&[(2.0, -1, -1), (-2.0, 0, -1), (-2.0, -1, 0)]);
        let collinear = |gluon: f64| Laurent::new(&[(1.0, -1, 1), (-gluon, 0, 1), (-gluon, -1, 2)]);
        let [a, b] = self.gluon_ends;
        eikonal + collinear(a) + collinear(b).mirrored() + self.finite.laurent()
    }
}
