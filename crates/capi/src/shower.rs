//! The shower for the caller's events.

use std::mem::MaybeUninit;

use generator::{Error, EventShower};
use kinematics::{Event, Flavour};

use crate::card::YagiCard;
use crate::event::YagiEvent;
use crate::failure::{Failure, YagiStatus, guard, required};
use crate::raw::{self, Strings, YagiStrings};

/// A shower for events that the caller supplies.
pub struct YagiShower {
    pub(crate) shower: EventShower,
    hard: Event,
    weights: Vec<f64>,
    names: Strings,
    pub(crate) warnings: Strings,
}

/// Makes the shower of a card. Its tree-level matching applies to events of the card's process, and
/// to the first jet of a vector or Higgs boson.
// SAFETY: names that begin with `yagi_` are ours.
#[unsafe(no_mangle)]
pub extern "C" fn yagi_shower_new(
    card: Option<&YagiCard>,
    seed: u64,
    shower: Option<&mut MaybeUninit<*mut YagiShower>>,
) -> YagiStatus {
    raw::create(shower, "shower", || {
        let shower =
            EventShower::matched(&required(card, "card")?.0, seed).map_err(Failure::card)?;
        Ok(YagiShower {
            hard: Event::default(),
            weights: vec![0.0; shower.weight_names().len()],
            names: Strings::new(formats::weight_names(shower.weight_names())),
            warnings: Strings::new(shower.notes().iter().chain(&shower.warnings())),
            shower,
        })
    })
}

/// Frees a shower, unless it is null.
// SAFETY: names that begin with `yagi_` are ours.
#[unsafe(no_mangle)]
pub extern "C" fn yagi_shower_free(shower: Option<Box<YagiShower>>) {
    raw::free(shower);
}

/// Loads the parton densities, and fails if this shower would refuse incoming partons. Otherwise
/// both wait for the first event that has any.
// SAFETY: names that begin with `yagi_` are ours.
#[unsafe(no_mangle)]
pub extern "C" fn yagi_shower_load_densities(shower: Option<&mut YagiShower>) -> YagiStatus {
    guard(|| {
        let YagiShower { shower, warnings, .. } = required(shower, "shower")?;
        let known = shower.warnings();
        shower.load_densities().map_err(Failure::card)?;
        *warnings = Strings::new(shower.warnings().iter().filter(|its| !known.contains(its)));
        Ok(YagiStatus::Ok)
    })
}

/// Goes on as if it had been given this many events. With the seed, that sets the random numbers.
// SAFETY: names that begin with `yagi_` are ours.
#[unsafe(no_mangle)]
pub extern "C" fn yagi_shower_seek(shower: Option<&mut YagiShower>, position: u64) -> YagiStatus {
    guard(|| {
        required(shower, "shower")?.shower.seek(position);
        Ok(YagiStatus::Ok)
    })
}

/// Showers an event in place. Its final quarks and gluons come out last. All other particles keep
/// their order, and new photons and leptons follow them. After an error the event is as it was, but for `needed`.
///
/// A merging multiplies its weight. If that becomes 0, leave the event out, but count it in the
/// mean weight, which is the cross section.
///
/// # Safety
/// The event's array is null, or has its `capacity`.
// SAFETY: names that begin with `yagi_` are ours.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn yagi_shower_event(
    shower: Option<&mut YagiShower>,
    event: Option<&mut YagiEvent>,
) -> YagiStatus {
    guard(|| {
        let YagiShower { shower, hard, weights, warnings, .. } = required(shower, "shower")?;
        let (event, position) = (required(event, "event")?, shower.position());
        // SAFETY: the caller promises this.
        unsafe { event.read(hard) }?;
        let (showered, silent_antennae) = shower.shower(hard).map_err(|error| match error {
            Error::Event { problem, .. } => Failure(YagiStatus::BadEvent, problem),
            other => Failure::card(other),
        })?;
        // SAFETY: the caller promises this.
        if let Err(failure) = unsafe { event.write(showered) } {
            // The same random numbers, or a longer array would favour events with few partons.
            shower.seek(position);
            return Err(failure);
        }
        weights.clone_from(&showered.named_weights);
        let doubts = [
            (
                shower.has_overshot(),
                "a trial branching was likelier than its bound, and the event's weight makes up for it",
            ),
            (
                shower.was_matched() == Some(false),
                "the card's matching does not apply to this event",
            ),
            (
                silent_antennae > 0,
                "a colour line does not radiate: it ends in a junction, or on a particle that the card keeps silent",
            ),
        ];
        let fallbacks = shower.fallbacks();
        let doubts = doubts.iter().filter(|doubt| doubt.0).map(|doubt| doubt.1);
        *warnings = Strings::new(doubts.chain(fallbacks.iter().map(String::as_str)));
        Ok(YagiStatus::Ok)
    })
}

/// Says whether the card merges, and so changes the cross section of the events.
// SAFETY: names that begin with `yagi_` are ours.
#[unsafe(no_mangle)]
pub extern "C" fn yagi_shower_merges(shower: Option<&YagiShower>) -> bool {
    shower.is_some_and(|shower| shower.shower.merges())
}

/// Says whether it radiates the photons of the final particles with this PDG code, so that no other
/// shower may. For the photon itself, that is whether it radiates any.
// SAFETY: names that begin with `yagi_` are ours.
#[unsafe(no_mangle)]
pub extern "C" fn yagi_shower_has_photons_of(shower: Option<&YagiShower>, pdg: i32) -> bool {
    shower.is_some_and(|shower| shower.shower.has_photons_of(Flavour::from_pdg(pdg)))
}

/// Gives the names of the card's variations that are weights. They last as long as the shower.
// SAFETY: names that begin with `yagi_` are ours.
#[unsafe(no_mangle)]
pub extern "C" fn yagi_shower_weight_names(
    shower: Option<&YagiShower>,
    names: Option<&mut MaybeUninit<YagiStrings>>,
) -> YagiStatus {
    guard(|| required(shower, "shower")?.names.lend(names, "names"))
}

/// Copies the last event's weights of those names. Each can replace its central weight.
///
/// # Safety
/// `weights` is null, or has this `capacity`.
// SAFETY: names that begin with `yagi_` are ours.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn yagi_shower_weights(
    shower: Option<&YagiShower>,
    weights: *mut f64,
    capacity: usize,
) -> YagiStatus {
    guard(|| {
        let values = required(shower, "shower")?.weights.iter().copied();
        // SAFETY: the caller promises this.
        unsafe { raw::write(values, weights, capacity, "weights") }
    })
}

/// Gives the warnings of the last call that made the shower, loaded its densities, checked a file or
/// showered an event. They last until the next such call.
// SAFETY: names that begin with `yagi_` are ours.
#[unsafe(no_mangle)]
pub extern "C" fn yagi_shower_warnings(
    shower: Option<&YagiShower>,
    warnings: Option<&mut MaybeUninit<YagiStrings>>,
) -> YagiStatus {
    guard(|| required(shower, "shower")?.warnings.lend(warnings, "warnings"))
}
