//! What a file of a merging holds, and whether two such files go together.

use std::collections::BTreeSet;

use kinematics::Event;
use serde::{Deserialize, Serialize};

use super::run_card::Cut;

/// How many kinds of final state are kept, to tell one process from another.
const MAX_FINAL_STATES: usize = 64;

/// What a file of a merging holds.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Contents {
    /// The numbers of extra partons among its events.
    pub(crate) multiplicities: BTreeSet<usize>,
    pub(super) cut: Option<Cut>,
    /// What its events have besides light partons, as PDG codes without their signs.
    final_states: BTreeSet<Vec<u32>>,
}

impl Contents {
    /// Those of a file with this cut, before any of its events is known.
    pub(super) fn new(cut: Option<Cut>) -> Self {
        Self { cut, ..Self::default() }
    }

    pub(super) fn note_final_state(&mut self, event: &Event, codes: &mut Vec<u32>) {
        let others = event.final_state().filter(|particle| !particle.flavour.is_light_parton());
        codes.clear();
        codes.extend(others.map(|particle| particle.flavour.pdg().unsigned_abs()));
        codes.sort_unstable();
        if self.final_states.len() < MAX_FINAL_STATES && !self.final_states.contains(codes) {
            self.final_states.insert(codes.clone());
        }
    }

    /// Why two files cannot be in one merging, if they cannot.
    pub(super) fn difference(&self, other: &Self) -> Option<String> {
        let (own, its) = (&self.multiplicities, &other.multiplicities);
        if let Some((a, b)) = self.cut.zip(other.cut).filter(|(a, b)| a != b) {
            Some(format!("one has the cut {a}, and the other {b}"))
        } else if self.final_states.is_disjoint(&other.final_states) {
            Some("they are different processes, which have no final state in common".into())
        } else if own != its && !own.is_disjoint(its) {
            Some(format!(
                "one has {} extra partons, and the other {}, so they can be neither averaged nor added",
                listed(own),
                listed(its)
            ))
        } else {
            None
        }
    }
}

/// Some numbers in a sentence.
pub(crate) fn listed<'a>(numbers: impl IntoIterator<Item = &'a usize>) -> String {
    let mut words: Vec<String> = numbers.into_iter().map(usize::to_string).collect();
    let last = words.pop().unwrap_or_default();
    if words.is_empty() { last } else { format!("{} and {last}", words.join(", ")) }
}
