//! Which systems got the shower that the card names, and which the global one in its place.

use std::borrow::Cow;

use serde::{Deserialize, Serialize};
use shower::Assignment;

/// How often each sort of system got each shower. It stays empty if the card names the global one.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Showers(Vec<Sort>);

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct Sort {
    /// The PDG code of the resonance without its sign, or `None` for the hard process.
    mother: Option<u32>,
    /// Why the card's shower could not take it, unless it could.
    obstacle: Option<Cow<'static, str>>,
    count: u64,
}

impl Sort {
    fn name(&self) -> String {
        match self.mother {
            None => "the hard process".into(),
            Some(6) => "decays of top quarks".into(),
            Some(23) => "decays of Z bosons".into(),
            Some(24) => "decays of W bosons".into(),
            Some(25) => "decays of Higgs bosons".into(),
            Some(pdg) => format!("decays of the particle {pdg}"),
        }
    }
}

impl Showers {
    /// Counts the systems of an event.
    #[inline]
    pub(crate) fn count(&mut self, assignments: &[Assignment]) {
        for Assignment { mother, obstacle, .. } in assignments {
            let mother = mother.map(|mother| mother.pdg().unsigned_abs());
            self.add_sort(&Sort { mother, obstacle: obstacle.map(Cow::Borrowed), count: 1 });
        }
    }

    pub(crate) fn add(&mut self, other: &Self) {
        other.0.iter().for_each(|sort| self.add_sort(sort));
    }

    fn add_sort(&mut self, new: &Sort) {
        match self
            .0
            .binary_search_by(|it| (it.mother, &it.obstacle).cmp(&(new.mother, &new.obstacle)))
        {
            Ok(place) => self.0[place].count = self.0[place].count.saturating_add(new.count),
            Err(place) => self.0.insert(place, new.clone()),
        }
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Whether the card's shower has taken any system.
    pub(crate) fn has_taken_any(&self) -> bool {
        self.0.iter().any(|sort| sort.obstacle.is_none())
    }

    /// Why these events are refused, if the card's shower was offered systems and took none.
    pub(crate) fn refusal(&self) -> Option<String> {
        let first = self.0.first().filter(|_| !self.has_taken_any())?;
        Some(format!(
            "this shower can take no part of the events: in {} a particle {}. Use the global shower",
            first.name(),
            first.obstacle.as_ref()?
        ))
    }

    /// A sentence for each sort of system that got the global shower, with or without how many did.
    pub(crate) fn warnings(&self, with_counts: bool) -> Vec<String> {
        let named = |sort: &Sort| {
            if with_counts { format!("{} ({})", sort.name(), sort.count) } else { sort.name() }
        };
        let mut warnings: Vec<String> = (self.0.iter())
            .filter_map(|sort| {
                let obstacle = sort.obstacle.as_ref()?;
                Some(format!("the global shower took {}, where a particle {obstacle}", named(sort)))
            })
            .collect();
        let taken: Vec<String> =
            self.0.iter().filter(|sort| sort.obstacle.is_none()).map(named).collect();
        if with_counts && !warnings.is_empty() && !taken.is_empty() {
            warnings.push(format!("the shower of shower.kind took only {}", taken.join(" and ")));
        }
        warnings
    }
}
