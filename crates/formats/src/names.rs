//! The one rule for the names of weights in HepMC3 and YODA files.

use std::collections::HashSet;

/// The name of the central weight, which Rivet recognises.
pub const CENTRAL_WEIGHT: &str = "Default";

/// A weight's name with `_` for white space, at which HepMC3 splits names, and for brackets, in
/// which YODA paths hold them.
pub fn weight_name(name: &str) -> String {
    let is_unfit = |c: char| c.is_whitespace() || c.is_control() || "[]".contains(c);
    if name.is_empty() { "_".into() } else { name.replace(is_unfit, "_") }
}

/// The [`weight_name`] of each, with `_2`, `_3`, … after one that an earlier weight or the central
/// weight has taken.
///
/// ```
/// let names = formats::weight_names(["a b", "a_b", "Default", "a_b_2"]);
/// assert_eq!(names, ["a_b", "a_b_3", "Default_2", "a_b_2"]);
/// ```
pub fn weight_names(names: impl IntoIterator<Item = impl AsRef<str>>) -> Vec<String> {
    let cleaned = names.into_iter().map(|name| weight_name(name.as_ref()));
    unique([CENTRAL_WEIGHT.into()].into_iter().chain(cleaned).collect()).split_off(1)
}

/// Numbers the repeated names, without taking one that comes later.
pub(crate) fn unique(mut names: Vec<String>) -> Vec<String> {
    let (mut taken, mut seen): (HashSet<String>, _) =
        (names.iter().cloned().collect(), HashSet::new());
    for name in names.iter_mut().filter(|name| !seen.insert((*name).clone())) {
        let mut candidates = (2..usize::MAX).map(|number| format!("{name}_{number}"));
        *name = candidates.find(|candidate| taken.insert(candidate.clone())).unwrap_or_default();
    }
    names
}
