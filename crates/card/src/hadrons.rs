//! What the values of a card mean at a hadron collider.

use std::sync::Arc;

use kinematics::Event;
use matching::{Boson, FirstJet, HardScales};
use pdf::Pdf;
use shower::InitialState;

use crate::{CardError, ProcessKind, StartAt, Values};

impl Values {
    /// Whether the card's own process is a collision of protons.
    pub fn collides_protons(&self) -> bool {
        self.boson().is_some()
    }

    /// What the protons make, if the card's own process has any.
    pub fn boson(&self) -> Option<Boson> {
        match self.process.kind {
            ProcessKind::DrellYan => Some(Boson::DrellYan {
                electroweak: self.electroweak(),
                mass_range: self.process.mass_range,
                flavours: self.process.flavours.len(),
            }),
            ProcessKind::ChargedDrellYan => Some(Boson::W {
                electroweak: self.electroweak(),
                mass_range: self.process.mass_range,
                flavours: self.process.flavours.len(),
            }),
            ProcessKind::GluonFusion => Some(Boson::Higgs { mass: self.masses.higgs }),
            _ => None,
        }
    }

    /// The correction for the first jet of an event from elsewhere, if it is a Born event that gets one.
    pub fn first_jet(&self, event: &Event) -> Option<FirstJet> {
        (self.matching.tree > 0 && self.leaves_first_jet_to_shower())
            .then(|| FirstJet::of(event, &self.electroweak()))?
    }

    /// Whether the shower may fill the whole phase space of incoming partons. It may not if a merging or
    /// POWHEG has made the first jet.
    pub fn leaves_first_jet_to_shower(&self) -> bool {
        matches!(self.process.start, StartAt::Auto | StartAt::PhaseSpace)
            && !self.merges()
            && !self.process.final_state_only
    }

    /// The factorisation scale and the coupling of a collision's Born process.
    ///
    /// # Errors
    /// As for [`radiation`](Self::radiation).
    pub fn hard_scales(&self) -> Result<HardScales, CardError> {
        let is_higgs = self.process.kind == ProcessKind::GluonFusion;
        let mu = self.matching.factor
            * if is_higgs { self.masses.higgs } else { self.electroweak.z_mass };
        // A fixed-order cross section has its coupling in MS-bar.
        let alpha_s = self.radiation()?.coupling.with_cmw(false).at(mu * mu);
        Ok(HardScales::new(self.pdf.factor, alpha_s))
    }

    /// How incoming partons radiate with these densities, which are those of `pdf.set`.
    pub fn initial_state(&self, pdf: Arc<Pdf>) -> InitialState {
        let mut initial = InitialState::new(pdf);
        (initial.flavours, initial.recoil) =
            (self.shower.initial_flavours, self.shower.initial_recoil);
        initial
    }
}
