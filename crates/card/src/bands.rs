//! The standard set of variations.

use antenna::FiniteTerms;
use shower::ShowerKind;

use crate::types::Word;
use crate::variation::is_reweighting;
use crate::{Card, CardError, ProcessKind, Values, Variation};

impl Card {
    /// This card with the standard variations: the scale factor up and down by 2, soft and hard
    /// finite terms, the global shower's other ordering and the other recoil maps. Incoming partons
    /// have no other ordering, but a factorisation scale and a recoil of their own. Variations of
    /// the same name stay as they are. A merging has its scale raised by half in place of the ordering.
    ///
    /// A variation that can be a weight becomes one if `has_usable_weights` accepts its values.
    /// All others get events of their own.
    ///
    /// # Errors
    /// If a varied setting is out of range.
    pub fn with_bands(
        &self,
        has_incoming_partons: bool,
        has_usable_weights: impl Fn(&Values) -> bool,
    ) -> Result<Self, CardError> {
        let mut card = self.clone();
        for (name, values) in standard_set(&self.central, has_incoming_partons) {
            if card.variations.iter().all(|variation| variation.name != name) {
                let separate =
                    !(is_reweighting(&values, &self.central) && has_usable_weights(&values));
                card.variations.push(Variation { name, values, separate });
            }
        }
        Self::from_stored(card.to_table())
    }
}

fn standard_set(central: &Values, has_incoming_partons: bool) -> Vec<(String, Values)> {
    let mut set = Vec::new();
    let mut vary = |name: &str, change: &dyn Fn(&mut Values)| {
        let mut values = central.clone();
        change(&mut values);
        set.push((name.to_owned(), values));
    };
    for (direction, factor) in [("up", 2.0), ("down", 0.5)] {
        vary(&format!("scale-{direction}"), &|values| {
            values.coupling.factor *= factor;
            if values.process.kind == ProcessKind::GluonFusion {
                values.matching.factor *= factor;
            }
        });
        if has_incoming_partons {
            vary(&format!("factorisation-{direction}"), &|values| values.pdf.factor *= factor);
        }
    }
    if let Some(scale) = central.merging.scale.filter(|_| central.merges()) {
        vary("merging-scale-up", &|values| values.merging.scale = Some(1.5 * scale));
    }
    // Its own choices are what makes the NLL shower accurate. In a file it can leave systems to the global one.
    let is_nll = central.shower.kind == ShowerKind::Nll;
    if is_nll && !central.reads_file() {
        return set;
    }
    for (name, final_final, crossed) in [("finite-soft", 0.0, -2.0), ("finite-hard", 10.0, 8.0)] {
        vary(name, &|Values { antenna, .. }| {
            if !is_nll {
                [antenna.gg, antenna.qg, antenna.qq] = [FiniteTerms::constant(final_final); 3];
            }
            if has_incoming_partons || central.reads_file() {
                [antenna.ii, antenna.r#if, antenna.rf] = [FiniteTerms::constant(crossed); 3];
            }
        });
    }
    if has_incoming_partons {
        for (word, recoil) in others(central.shower.initial_recoil) {
            vary(&format!("initial-recoil-{word}"), &|values| {
                values.shower.initial_recoil = recoil;
            });
        }
    } else if central.shower.kind == ShowerKind::Global
        && !central.merges()
        && central.photons().is_none()
        && central.matching.loop_partons == 0
    {
        for (word, ordering) in others(central.shower.ordering) {
            vary(&format!("ordering-{word}"), &|values| values.shower.ordering = ordering);
        }
    }
    for (word, recoil) in others(central.shower.recoil).filter(|_| !is_nll) {
        vary(&format!("recoil-{word}"), &|values| values.shower.recoil = recoil);
    }
    set
}

fn others<T: Word>(chosen: T) -> impl Iterator<Item = (String, T)> {
    T::all().into_iter().filter(move |(_, other)| *other != chosen)
}
