use crate::{Emission, Kind};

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

    /// The function of this kind.
    #[inline]
    pub fn of(&self, kind: Kind) -> &Emission {
        &self.0[kind as usize]
    }
}
