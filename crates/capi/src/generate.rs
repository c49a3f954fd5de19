//! A card's own events.

use std::mem::MaybeUninit;

use generator::{EventStream, Options};
use kinematics::Event;

use crate::card::YagiCard;
use crate::event::YagiEvent;
use crate::failure::{Failure, YagiStatus, guard, required};
use crate::raw::{self, Strings, YagiStrings};

/// The events of a card's process or files, showered and matched, as `yagi run` makes them.
pub struct YagiGenerator {
    stream: EventStream,
    /// The last event, and whether it still waits for an array that is long enough.
    event: Event,
    is_waiting: bool,
    names: Strings,
    warnings: Strings,
}

/// Makes the generator of a card. It ends with the card's files, and otherwise never.
// SAFETY: names that begin with `yagi_` are ours.
#[unsafe(no_mangle)]
pub extern "C" fn yagi_generator_new(
    card: Option<&YagiCard>,
    seed: u64,
    generator: Option<&mut MaybeUninit<*mut YagiGenerator>>,
) -> YagiStatus {
    raw::create(generator, "generator", || {
        let (YagiCard(card), mut options) = (required(card, "card")?, Options::default());
        options.events = (!card.central().reads_file()).then_some(u64::MAX);
        options.seed = seed;
        let stream = EventStream::new(card, &options).map_err(Failure::card)?;
        let mut event = Event::default();
        event.named_weights.resize(stream.weight_names().len(), 0.0);
        let names = Strings::new(formats::weight_names(stream.weight_names()));
        Ok(YagiGenerator { stream, event, is_waiting: false, names, warnings: Strings::default() })
    })
}

/// Frees a generator, unless it is null.
// SAFETY: names that begin with `yagi_` are ours.
#[unsafe(no_mangle)]
pub extern "C" fn yagi_generator_free(generator: Option<Box<YagiGenerator>>) {
    raw::free(generator);
}

/// Overwrites an event with the next one. Only its `particles` and `capacity` are read.
///
/// # Safety
/// The event's array is null, or has its `capacity`.
// SAFETY: names that begin with `yagi_` are ours.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn yagi_generator_next(
    generator: Option<&mut YagiGenerator>,
    event: Option<&mut YagiEvent>,
) -> YagiStatus {
    guard(|| {
        let (generator, event) = (required(generator, "generator")?, required(event, "event")?);
        if !generator.is_waiting {
            match generator.stream.next_event() {
                Ok(Some(next)) => generator.event.clone_from(next),
                Ok(None) => return Ok(YagiStatus::End),
                Err(error) => return Err(Failure(YagiStatus::BadEvent, error.to_string())),
            }
        }
        // SAFETY: the caller promises this.
        let written = unsafe { event.write(&generator.event) };
        generator.is_waiting = written.is_err();
        written
    })
}

/// Gives the last event's place in the sequence, from 0. The events of a file's group share theirs.
// SAFETY: names that begin with `yagi_` are ours.
#[unsafe(no_mangle)]
pub extern "C" fn yagi_generator_index(
    generator: Option<&YagiGenerator>,
    index: Option<&mut MaybeUninit<u64>>,
) -> YagiStatus {
    guard(|| {
        required(index, "index")?.write(required(generator, "generator")?.stream.index());
        Ok(YagiStatus::Ok)
    })
}

/// Gives the names of a file's weights, and then of the card's variations that are weights. They
/// last as long as the generator.
// SAFETY: names that begin with `yagi_` are ours.
#[unsafe(no_mangle)]
pub extern "C" fn yagi_generator_weight_names(
    generator: Option<&YagiGenerator>,
    names: Option<&mut MaybeUninit<YagiStrings>>,
) -> YagiStatus {
    guard(|| required(generator, "generator")?.names.lend(names, "names"))
}

/// Copies the last event's weights of those names. Each can replace its central weight.
///
/// # Safety
/// `weights` is null, or has this `capacity`.
// SAFETY: names that begin with `yagi_` are ours.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn yagi_generator_weights(
    generator: Option<&YagiGenerator>,
    weights: *mut f64,
    capacity: usize,
) -> YagiStatus {
    guard(|| {
        let values = required(generator, "generator")?.event.named_weights.iter().copied();
        // SAFETY: the caller promises this.
        unsafe { raw::write(values, weights, capacity, "weights") }
    })
}

/// Gives the cross section of the events so far, and its error: in pb for a collision, and over
/// the Born width for a decay.
// SAFETY: names that begin with `yagi_` are ours.
#[unsafe(no_mangle)]
pub extern "C" fn yagi_generator_cross_section(
    generator: Option<&YagiGenerator>,
    value: Option<&mut MaybeUninit<f64>>,
    error: Option<&mut MaybeUninit<f64>>,
) -> YagiStatus {
    guard(|| {
        let estimate = required(generator, "generator")?.stream.cross_section();
        let (value, error) = (required(value, "value")?, required(error, "error")?);
        value.write(estimate.value);
        error.write(estimate.error);
        Ok(YagiStatus::Ok)
    })
}

/// Says what is doubtful about the events so far. The sentences last until this is called again.
// SAFETY: names that begin with `yagi_` are ours.
#[unsafe(no_mangle)]
pub extern "C" fn yagi_generator_warnings(
    generator: Option<&mut YagiGenerator>,
    warnings: Option<&mut MaybeUninit<YagiStrings>>,
) -> YagiStatus {
    guard(|| {
        let generator = required(generator, "generator")?;
        generator.warnings = Strings::new(generator.stream.warnings());
        generator.warnings.lend(warnings, "warnings")
    })
}
