use std::hint::select_unpredictable;

use crate::{Emission, FiniteTerms, Kind};

/// One emission function for each kind of antenna.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Antennae([Emission; 4]);

impl Default for Antennae {
    /// The functions with their usual finite terms.
    fn default() -> Self {
        Self(Kind::ALL.map(Emission::standard))
    }
}

impl Antennae {
    /// This set with one function replaced. The qg and gq̄ functions stay mirror images.
    pub fn with(mut self, emission: Emission) -> Self {
        self.0[emission.kind() as usize] = emission;
        let image = match emission.kind() {
            Kind::QuarkGluon => Kind::GluonAntiquark,
            Kind::GluonAntiquark => Kind::QuarkGluon,
            _ => return self,
        };
        self.0[image as usize] = Emission::unchecked(image, emission.finite_terms().mirrored());
        self
    }

    /// The function for ends A and B that are or are not gluons.
    ///
    /// Unlike [`of`](Self::of) it looks nothing up, so that a loop over antennae of mixed kinds
    /// compiles to vector instructions.
    #[inline(always)]
    pub fn of_gluon_ends(&self, [a, b]: [bool; 2]) -> Emission {
        let choose = |term: fn(&FiniteTerms) -> f64| {
            let [gg, qg, gq, qq] = [0, 1, 2, 3].map(|kind| term(self.0[kind].finite_terms()));
            select_unpredictable(
                b,
                select_unpredictable(a, gg, qg),
                select_unpredictable(a, gq, qq),
            )
        };
        let finite = FiniteTerms {
            c00: choose(|it| it.c00),
            c10: choose(|it| it.c10),
            c01: choose(|it| it.c01),
            c20: choose(|it| it.c20),
            c11: choose(|it| it.c11),
            c02: choose(|it| it.c02),
        };
        Emission::with_ends([a, b], finite)
    }

    /// The function of this kind.
    #[inline]
    pub fn of(&self, kind: Kind) -> &Emission {
        &self.0[kind as usize]
    }
}
