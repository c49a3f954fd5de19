//! What a card does to the accuracy of the NLL shower.

use shower::{Scale, ShowerKind};

use crate::Values;

/// Down to this k_t, in GeV, the coupling's freezing and cap may change it by this part at most.
const PERTURBATIVE: (f64, f64) = (2.0, 0.05);

impl Values {
    /// The keys that spoil the accuracy of the NLL shower, in sentences. Other showers have none.
    pub fn accuracy_warnings(&self) -> Vec<String> {
        if self.shower.kind != ShowerKind::Nll {
            return Vec::new();
        }
        let (coupling, flavours) = (&self.coupling, self.shower.split_flavours);
        let masses = self.quark_masses();
        let faults = [
            (coupling.loops != 2, "coupling.loops is not 2"),
            (!coupling.cmw, "coupling.cmw is false"),
            (coupling.scale != Scale::Evolution, "coupling.scale is not evolution"),
            (
                self.is_bent(),
                "coupling.freeze or coupling.max changes the coupling above k_t = 2 GeV",
            ),
            (
                masses[flavours..].contains(&0.0),
                "shower.split_flavours leaves out a massless flavour that the coupling runs with",
            ),
        ];
        let doubts = [
            (
                coupling.scale == Scale::Evolution && coupling.factor != 0.5,
                "coupling.factor is not 0.5, so the coupling is not taken at k_t: the NLL accuracy \
                 rests on a compensating term, as in a scale variation",
            ),
            (
                masses[..flavours].iter().any(|&mass| mass > 0.0),
                "the NLL shower splits gluons into charm and bottom as if they had no mass, and so \
                 makes too many: shower.split_flavours = 3 leaves them out",
            ),
        ];
        let lost = |(applies, fault)| (applies, format!("the shower is not NLL accurate: {fault}"));
        let all = faults.map(lost).into_iter().chain(doubts.map(|(is, text)| (is, text.into())));
        all.filter_map(|(applies, text)| applies.then_some(text)).collect()
    }

    fn is_bent(&self) -> bool {
        let mut free = self.clone();
        free.coupling.max = 10.0;
        let kt2 = PERTURBATIVE.0.max(0.5 * self.cutoff.q).powi(2);
        self.radiation().ok().zip(free.radiation().ok()).is_some_and(|(own, free)| {
            let ratio = own.coupling.at(kt2 + own.freeze.powi(2)) / free.coupling.at(kt2);
            ratio < 1.0 - PERTURBATIVE.1
        })
    }
}
