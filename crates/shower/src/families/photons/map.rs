//! The momenta after a photon's emission or splitting, by the maps of the coloured antennae.

use kinematics::FourMomentum;
use phasespace::{Azimuth, DecayMap, Invariants, Recoil};

use crate::Channel;
use crate::families::crossed::Daughters;

/// The ends A and B of an antenna, and how they branch.
pub(crate) struct Parents {
    pub(super) momenta: [FourMomentum; 2],
    pub(super) masses: [f64; 2],
    /// Whether A is the mother, so that all else recoils.
    pub(super) has_mother: bool,
    pub(super) channel: Channel,
    pub(super) point: Invariants,
}

impl Parents {
    pub(super) fn daughters(&self, azimuth: Azimuth) -> Daughters {
        let Self { momenta, masses: [m_a, m_b], has_mother, channel, point } = *self;
        // At a TeV, an electron's squared mass is only a thousand times the rounding of one step.
        let on_shell = |mass, p: FourMomentum| FourMomentum::on_shell(mass, p.spatial());
        if has_mother {
            let ([r, b], recoil) = DecayMap::emission(m_a, m_b).branch(momenta, point, azimuth);
            return Daughters::global([momenta[0], on_shell(0.0, r), on_shell(m_b, b)], recoil);
        }
        let [a, r, b] = channel.map(Recoil::Ariadne, [m_a, m_b]).0.branch(momenta, point, azimuth);
        let [m_a, m_r] =
            if let Channel::Splitting { mass, .. } = channel { [mass; 2] } else { [m_a, 0.0] };
        Daughters::local([on_shell(m_a, a), on_shell(m_r, r), on_shell(m_b, b)])
    }
}
