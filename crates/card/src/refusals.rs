//! Combinations of keys that are refused, each with its reason.

use antenna::{FiniteTerms, Kind};
use matching::{MatchingError, Term};
use phasespace::{Recoil, Variable};
use shower::{
    ColouredResonances, InitialRecoil, MAX_MASS_OVER_CUTOFF, Method, Restart, Scale, ShowerKind,
};

use crate::values::key;
use crate::{CardError, PhotonsFrom, ProcessKind, RegulatorKind, StartAt, Values};

/// If the condition holds, returns an error about the key, with a message as for `format!`.
macro_rules! refuse {
    ($($field:ident).+ if $condition:expr, $($message:tt)+) => {
        if $condition {
            return Err(CardError::value(key!($($field).+), format_args!($($message)+)));
        }
    };
}

mod one_loop;

pub(crate) fn check(values: &Values) -> Result<(), CardError> {
    if values.matching.loop_partons > 0 {
        one_loop::check(values)?;
    }
    if values.shower.kind == ShowerKind::Sector {
        check_sector(values)?;
    }
    if values.shower.kind == ShowerKind::Nll {
        check_nll(values)?;
    }
    if values.merges() {
        check_merging(values)?;
    }
    if values.photons().is_some() {
        check_photons(values)?;
    }
    if values.reads_file() {
        check_file(values)?;
        values.radiation().map(drop)
    } else if values.collides_protons() {
        check_process(values)?;
        check_collision(values)?;
        values.radiation().map(drop)
    } else {
        check_process(values)?;
        if values.is_unitary() { check_unitary(values) } else { check_additive(values) }?;
        values.radiation().and(values.hard_process().map(drop))
    }
}

fn check_photons(Values { shower, .. }: &Values) -> Result<(), CardError> {
    let in_pt = "with shower.photons, which compete with gluons in p⊥";
    refuse!(shower.ordering if shower.ordering != Variable::Pt, "must be pt {in_pt}");
    refuse!(shower.restart if shower.restart != Restart::History, "must be history {in_pt}");
    refuse!(
        shower.photons if shower.photons == PhotonsFrom::All && shower.kind != ShowerKind::Global,
        "can be leptons, but not all, with the sector and the NLL shower: only the global one interleaves photons with gluons"
    );
    Ok(())
}

fn check_file(values @ Values { matching, .. }: &Values) -> Result<(), CardError> {
    let unknown = "events from a file cannot be matched beyond the first jet of a boson, because their matrix elements are not known";
    refuse!(matching.tree if matching.tree > 1, "{unknown}");
    refuse!(matching.r#loop if matching.r#loop, "{unknown}");
    refuse!(matching.method if matching.tree == 1 && !values.is_unitary(), "must be unitary: events from a file cannot be matched by additive terms");
    refuse!(matching.terms if matching.terms != [Term::Born], "{unknown}");
    Ok(())
}

fn check_merging(
    Values { process, shower, cutoff, merging, .. }: &Values,
) -> Result<(), CardError> {
    refuse!(shower.kind if shower.kind == ShowerKind::Nll, "cannot be nll with merging, which has no inverse of that shower's map");
    let in_pt = "with merging, whose histories are ordered in p⊥";
    refuse!(shower.ordering if shower.ordering != Variable::Pt, "must be pt {in_pt}");
    refuse!(shower.restart if shower.restart != Restart::History, "must be history {in_pt}");
    refuse!(process.start if process.start != StartAt::Auto, "must be auto with merging, in which an event's history says where its shower starts");
    let all = "with merging, whose Sudakov factors need all the radiation of the hard process";
    refuse!(process.final_state_only if process.final_state_only, "must be false {all}");
    refuse!(shower.coloured_resonances if shower.coloured_resonances != ColouredResonances::All, "must be all {all}");
    refuse!(
        merging.scale if merging.scale.is_some_and(|scale| scale < 0.5 * cutoff.q),
        "must not lie below the p⊥ at which the shower ends, which is {} GeV",
        0.5 * cutoff.q
    );
    Ok(())
}

fn check_process(Values { process, cutoff, .. }: &Values) -> Result<(), CardError> {
    let (energy, q) = (process.energy, cutoff.q);
    refuse!(process.file if !process.file.is_empty(), "is only read with process.kind = \"lhe\"");
    refuse!(cutoff.q if q >= energy, "{q} GeV must be below process.energy, which is {energy} GeV");
    refuse!(
        cutoff.q if energy > MAX_MASS_OVER_CUTOFF * q,
        "process.energy over the cutoff is {:e}, past the limit of {MAX_MASS_OVER_CUTOFF:e}",
        energy / q
    );
    Ok(())
}

fn check_collision(values: &Values) -> Result<(), CardError> {
    let Values { process, shower, cutoff, coupling, matching, .. } = values;
    let backwards = "with proton beams, whose partons follow their densities down in p⊥";
    refuse!(shower.kind if shower.kind == ShowerKind::Sector, "must be global or nll with proton beams: the sector shower has no initial-state antennae");
    refuse!(shower.ordering if shower.ordering != Variable::Pt, "must be pt {backwards}");
    refuse!(cutoff.variable if cutoff.variable != Variable::Pt, "must be pt {backwards}");
    refuse!(shower.restart if shower.restart != Restart::History, "must be history {backwards}");
    refuse!(coupling.scale if coupling.scale != Scale::Evolution, "must be evolution {backwards}");
    refuse!(process.final_state_only if process.final_state_only, "would leave nothing to radiate: this process has no final partons");
    refuse!(
        process.flavours if process.kind != ProcessKind::GluonFusion
            && (process.flavours.is_empty() || !process.flavours.iter().copied().eq(1..=process.flavours.len())),
        "must be the lightest flavours for pp-z and pp-w, without a gap, such as [1, 2, 3]"
    );
    refuse!(matching.terms if matching.terms != [Term::Born], "is for the additive method, which has no terms for proton beams");
    refuse!(matching.r#loop if matching.r#loop, "is not built for proton beams: their totals are at leading order");
    refuse!(matching.tree if matching.tree > 1, "can be 1 at most with proton beams: only the first jet has its matrix elements");
    if matching.tree == 1 {
        refuse!(matching.method if !values.is_unitary(), "must be unitary with proton beams, for which there are no additive terms");
        refuse!(process.start if process.start == StartAt::Scalup, "cannot be scalup with matching, whose first jet fills the whole phase space");
    }
    Ok(())
}

fn check_sector(values: &Values) -> Result<(), CardError> {
    let Values { shower, matching, .. } = values;
    refuse!(
        matching.method if matching.tree > 0 && !values.is_unitary(),
        "must be unitary for the sector shower: the additive terms subtract the global shower"
    );
    refuse!(
        shower.ordering if shower.ordering != Variable::Pt,
        "must be pt for the sector shower, whose sectors are drawn in transverse momentum"
    );
    refuse!(
        shower.restart if shower.restart != Restart::History,
        "must be history for the sector shower, in which a configuration has only one history"
    );
    refuse!(
        shower.method if shower.method != Method::Overestimate,
        "must be overestimate for the sector shower: the table has no primitive for its poles"
    );
    Ok(())
}

fn check_nll(values: &Values) -> Result<(), CardError> {
    let Values { shower, cutoff, antenna, matching, .. } = values;
    let in_kt = "must be pt for the NLL shower, whose accuracy rests on ordering in k_t";
    refuse!(shower.ordering if shower.ordering != Variable::Pt, "{in_kt}");
    refuse!(cutoff.variable if cutoff.variable != Variable::Pt, "{in_kt}");
    refuse!(
        shower.recoil if shower.recoil != Recoil::default(),
        "does not apply to the NLL shower, in which the whole event takes the recoil"
    );
    refuse!(
        matching.method if matching.tree > 0 && !values.is_unitary(),
        "must be unitary for the NLL shower: the additive terms subtract the global shower"
    );
    refuse!(matching.tree if matching.tree > 1, "the NLL shower matches only its first branching");
    refuse!(
        shower.restart if shower.restart != Restart::History,
        "must be history for the NLL shower: any other restart loses logarithms"
    );
    refuse!(
        shower.method if shower.method != Method::Overestimate,
        "must be overestimate for the NLL shower, whose densities depend on the whole event"
    );
    let own = "does not apply to the NLL shower, which has densities of its own";
    // A file may have systems that get the global shower, to which these apply.
    if values.collides_protons() {
        refuse!(shower.initial_recoil if shower.initial_recoil != InitialRecoil::default(), "does not apply to the NLL shower, in which the boson takes the recoil");
        refuse!(antenna.ii if antenna.ii != FiniteTerms::default(), "{own}");
        refuse!(antenna.r#if if antenna.r#if != FiniteTerms::default(), "{own}");
    }
    refuse!(antenna.gg if antenna.gg != Kind::GluonGluon.standard_terms(), "{own}");
    refuse!(antenna.qg if antenna.qg != Kind::QuarkGluon.standard_terms(), "{own}");
    refuse!(antenna.qq if antenna.qq != Kind::QuarkAntiquark.standard_terms(), "{own}");
    Ok(())
}

fn check_unitary(Values { process, shower, matching, .. }: &Values) -> Result<(), CardError> {
    refuse!(
        matching.terms if matching.terms != [Term::Born],
        "is for the additive method: unitary matching makes all its events from the Born term"
    );
    refuse!(
        matching.r#loop if matching.r#loop && matching.tree == 0,
        "needs matching.tree = 1 or more: next-to-leading order includes the first extra parton"
    );
    if matching.tree > 0 {
        refuse!(
            shower.restart if shower.restart != Restart::History,
            "must be history for unitary matching, which sums over the paths that are ordered by it"
        );
        refuse!(
            shower.method if shower.method != Method::Overestimate,
            "must be overestimate for unitary matching: the table's trials vanish with the antenna \
             function, and so cannot cover the matrix element"
        );
    }
    if matching.tree > 1 {
        refuse!(
            matching.regulator if matching.regulator != RegulatorKind::Cut,
            "must be cut for unitary matching, whose branchings have the shower's own Sudakov factor"
        );
        refuse!(matching.cut if matching.cut >= process.energy, "must be below process.energy");
    }
    Ok(())
}

fn check_additive(values: &Values) -> Result<(), CardError> {
    let Values { process, shower, matching, .. } = values;
    refuse!(
        matching.r#loop if matching.r#loop && matching.tree == 0,
        "needs matching.tree = 1 or more: the one-loop term holds the integral of the shower's \
         finite terms, which only the three-parton term cancels"
    );
    refuse!(matching.terms if matching.terms.is_empty(), "lists no term");
    for term in &matching.terms {
        refuse!(
            matching.terms if !values.all_terms().contains(term),
            "{term} is beyond what matching.tree and matching.loop ask for"
        );
    }
    if matching.tree > 1 {
        refuse!(
            shower.restart if shower.restart != Restart::Markov,
            "cannot be history: {}",
            MatchingError::NeedsMarkovRestart
        );
        refuse!(
            matching.cut if matching.regulator == RegulatorKind::Cut && matching.cut >= process.energy,
            "must be below process.energy"
        );
    }
    Ok(())
}
