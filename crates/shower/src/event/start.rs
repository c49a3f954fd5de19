use crate::Origin;

/// Where the evolution of an event starts.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Start {
    /// Every antenna has its whole phase space.
    PhaseSpace,
    /// From the smallest scale among the clusterings, as the events of a matching term do.
    Clusterings(Origin),
    /// Nothing is radiated above this transverse momentum, in GeV.
    Pt(f64),
    /// Likewise, except that a decay into two partons has its whole phase space. So does that of a
    /// coloured resonance, unless it has radiated a gluon already.
    PtExceptDecays(f64),
}
