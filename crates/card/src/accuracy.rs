//! What a card does to the accuracy of the NLL shower, and where its coupling rests on a cap.

use shower::{MAX_SHIFT, Scale, ShowerKind};

use crate::Values;

/// Down to this k_t, in GeV, the coupling's freezing and cap may change it by this part at most.
const PERTURBATIVE: (f64, f64) = (2.0, 0.05);
/// Below this k_t, in GeV, a coupling is expected to need `coupling.max`.
const NEAR_THE_POLE: f64 = 1.0;
/// Caps are looked for up to this k_t, in GeV.
const HIGHEST_KT: f64 = 1e4;

impl Values {
    /// The keys that spoil the accuracy of the NLL shower, and the caps that set the coupling of any
    /// shower, in sentences.
    pub fn accuracy_warnings(&self) -> Vec<String> {
        let is_nll = self.shower.kind == ShowerKind::Nll;
        let mut warnings = if is_nll { self.nll_warnings() } else { Vec::new() };
        // The warning of a bent coupling names `coupling.max` already.
        let capped = self.at_max_up_to().filter(|&kt| kt >= NEAR_THE_POLE);
        if let Some(kt) = capped.filter(|_| !(is_nll && self.is_bent())) {
            warnings.push(format!(
                "the coupling rests on a cap: it is coupling.max = {} {}",
                self.coupling.max,
                up_to(kt)
            ));
        }
        warnings
    }

    fn nll_warnings(&self) -> Vec<String> {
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
            (
                self.shower.initial_flavours < 5 && (self.collides_protons() || self.reads_file()),
                "shower.initial_flavours is not 5",
            ),
        ];
        let capped = self.at_max_shift_up_to().map_or_else(String::new, |kt| {
            format!(
                ". The coupling also rests on a cap, which keeps it within {MAX_SHIFT} of the one \
                 at k_t, and acts {}",
                up_to(kt)
            )
        });
        let doubts = [
            (
                coupling.scale == Scale::Evolution && coupling.factor != 0.5,
                &*format!(
                    "coupling.factor is not 0.5, so the coupling is not taken at k_t: the NLL \
                     accuracy rests on a compensating term, as in a scale variation{capped}"
                ),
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

    /// The highest k_t above the cutoff at which the couplings at μ and at k_t meet a condition.
    /// With `coupling.scale = "antenna-mass"`, μ is the lowest that this k_t allows.
    fn highest_kt(&self, condition: impl Fn(f64, f64) -> bool) -> Option<f64> {
        let radiation = self.radiation().ok()?;
        let at = |mu: f64| radiation.coupling.at(mu * mu + radiation.freeze.powi(2));
        let steps = std::iter::successors(Some(0.5 * self.cutoff.q), |kt| Some(1.01 * kt));
        let meets = |&kt: &f64| condition(at(2.0 * radiation.factor * kt), at(kt));
        steps.take_while(|&kt| kt > 0.0 && kt < 1.01 * HIGHEST_KT).filter(meets).last()
    }

    fn at_max_up_to(&self) -> Option<f64> {
        self.highest_kt(|own, _| own >= self.coupling.max)
    }

    /// A splitting or a hard gluon has no compensating term, and so is the first to meet this cap.
    fn at_max_shift_up_to(&self) -> Option<f64> {
        let is_compensated =
            self.shower.kind == ShowerKind::Nll && self.coupling.scale == Scale::Evolution;
        self.highest_kt(|own, at_kt| is_compensated && (own - at_kt).abs() > MAX_SHIFT)
    }
}

fn up_to(kt: f64) -> String {
    if kt < HIGHEST_KT { format!("up to k_t = {kt:.1} GeV") } else { "at every scale".into() }
}

#[cfg(test)]
mod tests {
    use crate::{Card, shipped, shipped_names};

    fn warnings(keys: &str) -> Vec<String> {
        let keys: Vec<&str> = keys.split_whitespace().collect();
        Card::parse("", &keys).unwrap().central().accuracy_warnings()
    }

    #[test]
    fn no_shipped_card_rests_on_a_cap_or_a_frozen_coupling() {
        for name in shipped_names().filter(|name| !name.contains('.')) {
            let card = Card::parse(shipped(name).unwrap(), &[""; 0]).unwrap();
            let values = card.central();
            assert_eq!(values.coupling.freeze, 0.0, "{name}");
            assert_eq!([values.at_max_up_to(), values.at_max_shift_up_to()], [None; 2], "{name}");
            assert_eq!(values.accuracy_warnings(), [""; 0], "{name}");
        }
    }

    /// The scales are from a separate solution of the running coupling.
    #[test]
    fn a_central_coupling_on_a_cap_gets_a_warning_with_its_reach() {
        for (keys, reach) in [
            ("shower.kind=nll coupling.factor=0.067 coupling.freeze=0.8", "up to k_t = 33."),
            ("shower.kind=nll coupling.factor=1", "up to k_t = 2.1 GeV"),
            ("shower.kind=nll coupling.alpha_s=0.137", "max = 2 up to k_t = 1.4 GeV"),
            ("coupling.max=0.118", "max = 0.118 up to k_t = 9"),
            ("coupling.loops=0 coupling.max=0.1", "at every scale"),
        ] {
            let names_it = |text: &String| text.contains("rests on a cap") && text.contains(reach);
            assert!(warnings(keys).iter().any(names_it), "{keys}: {:?}", warnings(keys));
        }
        for keys in ["shower.kind=nll coupling.factor=1 cutoff.q=6", "coupling.factor=0.25"] {
            assert!(!warnings(keys).concat().contains("cap"), "{keys}");
        }
    }
}
